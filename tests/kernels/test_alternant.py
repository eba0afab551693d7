"""The alternant engine's C paths, on every instruction set, against its readable steps."""

import numpy as np
import pytest
from codes.alternant.noisy_words import damage
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.categories.homset import Hom
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.polynomials import Points, divide, from_roots, lagrange_weights, numerator


@pytest.fixture(params=compiled("field").available_simd())
def simd(request, monkeypatch):
    monkeypatch.setenv("SAGE_BMS_SIMD", request.param)


def random_engine(order, suborder, n, checks, rng, algorithm=None):
    """Zero is among the locators, and the embedding is the last that Sage lists."""
    field, subfield = GF(order, "a"), GF(suborder, "a")
    locators = rng.permutation([0, *(rng.choice(order - 1, n - 1, replace=False) + 1)])
    embedding = Hom(subfield, field)[-1] if 1 < subfield.degree() < 5 else None
    return AlternantEngine(field, locators, rng.integers(1, order, n), checks, subfield, embedding, algorithm)


def correct_in_steps(engine, word, erased):
    syndromes, places = engine.syndromes(word[None])[0], np.flatnonzero(erased)
    locator = engine.error_locator(syndromes, places)
    return (
        engine.repair(word, syndromes, locator) if 2 * len(locator) - 2 - len(places) <= engine.checks else -1
    )


@pytest.mark.parametrize(
    "order, suborder, n, checks",
    [
        *((2, 2, 2, 1), (4, 4, 4, 2), (8, 8, 8, 0), (8, 2, 8, 11), (16, 16, 15, 4), (16, 4, 16, 3)),
        *((32, 32, 17, 8), (64, 2, 64, 9), (128, 128, 100, 33), (256, 16, 65, 6), (256, 256, 255, 32)),
        *((256, 256, 256, 255), (256, 256, 256, 256), (256, 256, 256, 1), (512, 2, 300, 17), (512, 8, 70, 4)),
        *((1024, 1024, 200, 35), (2**16, 2**16, 33, 16), (81, 9, 81, 4), (81, 3, 50, 7), (929, 929, 99, 12)),
        *((65537, 65537, 40, 9), (2**61 - 1, 2**61 - 1, 20, 6)),
    ],
)
def test_lanes_words_and_steps_agree(simd, order, suborder, n, checks):
    rng, count = np.random.default_rng(n), 70 if checks < 100 else 12
    engine = random_engine(order, suborder, n, checks, rng)
    erasures = np.minimum(rng.integers(0, checks + 2, count) * rng.integers(0, 2, count), n)
    errors = np.clip((checks - erasures) // 2 + rng.integers(-2, 3, count), 0, n - erasures)
    words, erased = damage(engine.symbols.zeros((count, n)), suborder, errors, erasures, rng)
    together, alone, stepped = words.copy(), words.copy(), words.copy()
    changed = engine.correct(together, erased).tolist()
    assert changed == [engine.correct(alone[i : i + 1], erased[i : i + 1])[0] for i in range(count)]
    assert changed == [correct_in_steps(engine, *row) for row in zip(stepped, erased, strict=True)]
    assert np.array_equal(together, alone) and np.array_equal(together, stepped)
    assert not together[2 * errors + erasures <= checks].any()
    assert not engine.syndromes(together[np.array(changed) >= 0]).any()
    plain = words[erasures == 0]
    assert engine.correct(plain).tolist() == np.array(changed)[erasures == 0].tolist()


@pytest.mark.parametrize("order, n, checks", [(2**16, 65536, 140), (2**31 - 1, 100_000, 50)])
def test_codes_too_long_for_whole_tables(simd, order, n, checks):
    rng = np.random.default_rng(0)
    engine = random_engine(order, order, n, checks, rng)
    words, erased = damage(engine.symbols.zeros((1, n)), order, 10, checks - 20, rng)
    assert engine.correct(words, erased)[0] >= 10 and not words.any()


@pytest.mark.parametrize("order", [2, 16, 256, 2**12, 25, 31, 2**31 - 1, 2**61 - 1])
@pytest.mark.parametrize("algorithm", ["kernel", "generic"])
def test_polynomials_against_sages(simd, order, algorithm):
    A, rng = arithmetic(GF(order, "a"), algorithm), np.random.default_rng(0)
    R = A.field["x"]
    points, series = (
        A.encode(rng.choice(order, min(order, 20), replace=False)),
        A.encode(rng.integers(0, order, 70)),
    )
    xs, n, f = A.decode(points), len(points), R(A.decode(series))
    product = from_roots(A, points)
    g = R(A.decode(product))
    assert g.is_monic() and g.degree() == n and not any(map(g, xs))
    assert R(A.decode(numerator(A, product, series))) == (g * R(A.decode(series[:n][::-1]))).shift(-n)
    assert tuple(R(A.decode(part)) for part in divide(A, series[None], product)) == f.quo_rem(g)
    assert A.decode(lagrange_weights(A, points)) == [1 / g.derivative()(x) for x in xs]
    for degree in (0, 3, 100):
        table = Points(A, points, degree)
        assert A.decode(table.evaluate(series)) == list(map(f, xs))
        sums = [sum(w * x**j for w, x in zip(A.decode(series[:n]), xs, strict=True)) for j in range(9)]
        assert A.decode(table.power_sums(series[None, :n], 9)) == sums


def test_an_infinite_field():
    engine = AlternantEngine(QQ, range(6), [1, 2, 3, 1, 2, 3], 4)
    words = engine.symbols.encode([QQ((1, 3)), 0, 0, -7, 0, 0])[None]
    assert engine.correct(words).tolist() == [2] and not any(words[0])


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((GF(7), [1, 1], [1, 1], 1), "distinct"),
        ((GF(7), [1, 2], [1, 0], 1), "nonzero"),
        ((GF(7), [1, 2], [1], 1), "as many multipliers"),
        ((GF(7), [1, 2], [1, 1], -1), "negative"),
        ((GF(7), [1, 2], [1, 1], 1, GF(2)), "no subfield"),
        ((GF(16), [1, 2], [1, 1], 1, GF(4)), "embedding"),
    ],
)
def test_bad_descriptions(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        AlternantEngine(*arguments)


def test_the_kernel_checks_its_arrays():
    engine = AlternantEngine(GF(16), range(8), [1] * 8, 4)
    words = np.zeros((4, 8), np.uint8)
    for arguments in [(words[:, :7].copy(),), (words.astype(int),), (words[::2],), (words, words[1:] > 0)]:
        with pytest.raises(ValueError):
            engine.correct(*arguments)


@pytest.mark.parametrize("checks", [1000, 20_000])
def test_long_work_can_be_interrupted(checks):
    engine = AlternantEngine(GF(2**31 - 1), range(50_000), [1] * 50_000, checks)
    words = engine.symbols.zeros((200, 50_000))
    words[:, 0] = 1
    assert engine.releases_gil() == (checks == 1000)
    with pytest.raises(AlarmInterrupt):
        alarm(0.1)
        engine.correct(words)
    cancel_alarm()
    assert words[-1, 0] == 1
