"""The adapter to the package ldpc."""

import sys
from copy import copy

import numpy as np
import pytest
from codes.published_codes import published_code
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCode
from sage.misc.persist import dumps, loads


def test_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ldpc", None)
    with pytest.raises(ImportError, match=r"extra \[ldpc\]"):
        published_code("Tanner 21").decoder("BeliefPropagation")


def test_bad_input():
    code = published_code("Tanner 21")
    checks = code._sparse_checks()[:5]
    checks.set_immutable()
    for options, message in (
        ({"error_rate": 0.5}, "error_rate"),
        ({"iterations": 0}, "iterations"),
        ({"checks": checks}, "kernel"),
        ({"checks": 3}, "matrix"),
    ):
        with pytest.raises(ValueError, match=message):
            code.decoder("BeliefPropagation", **options)
    for name, message in (("QR 17", "sparse checks"), ("quaternary, in GUAVA's manual", "binary")):
        with pytest.raises(ValueError, match=message):
            published_code(name).decoder("BeliefPropagation")


def test_it_returns_a_codeword_or_fails():
    pytest.importorskip("ldpc")
    code, rng = published_code("802.11n"), np.random.default_rng(0)
    decoder = code.decoder("BeliefPropagation", error_rate=0.03, iterations=30)
    sent = np.array(list(map(int, code.encode([1, 0, 1] * 108))), np.uint8)
    words = sent ^ (rng.random((10, 648)) < 0.03)
    decoded, changed = decoder.decode_many(words)
    assert (decoded == sent).all() and (changed == (words != sent).sum(axis=1)).all()
    erased = rng.random((10, 648)) < 0.3
    assert (decoder.decode_many(np.where(erased, 0, sent), erased)[0] == sent).all()
    assert list(loads(dumps(decoder)).decode_to_code(words[0])) == sent.tolist()
    with pytest.raises(DecodingError, match="30 iterations"):
        decoder.decode_to_code(rng.integers(2, size=648))


def test_checks_for_a_plain_code():
    pytest.importorskip("ldpc")
    checks = published_code("Tanner 155")._sparse_checks()
    checks.set_immutable()
    decoder = LinearCode(checks.dense_matrix()).dual_code().decoder("BeliefPropagation", checks=checks)
    assert decoder.decode_to_code([1] * 3 + [0] * 152).is_zero()


def test_checks_may_change_after_they_are_given():
    pytest.importorskip("ldpc")
    code = published_code("Tanner 21")
    checks = copy(code.parity_check_matrix())
    decoder = code.decoders_available(True)["BeliefPropagation"](code, checks=checks)
    checks[0, 0] += 1
    assert loads(dumps(decoder)) == decoder
