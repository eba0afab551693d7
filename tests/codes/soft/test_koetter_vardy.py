"""Koetter and Vardy's decoder against its condition for success, and against published rates."""

import pickle
from itertools import product

import numpy as np
import pytest
from sage.coding.decoder import DecodingError
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import FSKChannel, SystematicReedSolomonCode, simulate
from sage_bms.kernels.arithmetic import arithmetic


@pytest.mark.parametrize(
    ("q", "k", "algorithm", "trials"),
    [(8, 3, None, 60), (11, 2, None, 60), (9, 4, None, 60), (7, 1, None, 20), (7, 2, "generic", 8)],
)
def test_no_codeword_of_high_score_is_likelier_than_the_answer(q, k, algorithm, trials):
    code, rng = GeneralizedReedSolomonCode(list(GF(q, "a")), k), np.random.default_rng(q)
    A, decoder = (
        arithmetic(code.base_field()),
        code.decoder("KoetterVardy", multiplicity=5, algorithm=algorithm),
    )
    messages = A.from_integers(np.array(list(product(range(q), repeat=k))))
    codewords = A.to_integers(A.matmul(messages, A.encode(code.generator_matrix().list()).reshape(k, q)))
    places, promised = np.arange(q), 0
    for _ in range(trials):
        chances = rng.random((q, q)) ** 12
        chances[places, codewords[rng.integers(len(codewords))]] += rng.random(q)
        chances /= chances.sum(axis=1, keepdims=True)
        m = (5.99 * chances).astype(int)
        conditions, weight = (m * (m + 1) // 2).sum(), max(k - 1, 1)
        degree = next(d for d in range(1000) if sum(range(d + 1, 0, -weight)) > conditions)
        if len(sure := codewords[m[places, codewords].sum(axis=1) > degree]):
            answer = A.to_integers(A.encode(decoder.decode_soft(chances)))
            assert (codewords == answer).all(axis=1).any()
            assert chances[places, answer].prod() >= chances[places, sure].prod(axis=1).max() * (1 - 1e-9)
            promised += 1
    assert promised >= trials // 4


def test_few_likely_symbols_or_none():
    decoder = SystematicReedSolomonCode(15, 5, 16).decoder("KoetterVardy")
    chances = 1 + np.random.default_rng(1).random((15, 16))
    with pytest.raises(DecodingError):
        decoder.decode_soft(chances)
    chances[:2, 3] = 1000
    decoded, changed = decoder.decode_soft_many([chances])
    assert changed[0] < 0 or decoder.decode_many(decoded)[1][0] == 0
    chances[:5, 3] = 1000
    assert len(set(decoder.decode_soft(chances)[:5])) == 1


def test_jt65():
    # Franke and Taylor decode 0.6% with hard decisions at 5.1 dB, and 89.8% with multiplicities up to 15.
    code = SystematicReedSolomonCode(63, 12, 64)
    decoder = code.decoder("KoetterVardy", multiplicity=8)
    (rates,) = simulate(decoder, FSKChannel(code, 5.1), max_words=100, seed=1, progress=False)
    assert rates.word_error_rate().estimate < 0.3


def test_arguments_and_pickles():
    code = SystematicReedSolomonCode(255, 63)
    with pytest.raises(ValueError, match="multiplicity 60 would cost about"):
        code.decoder("KoetterVardy", multiplicity=60)
    with pytest.raises(ValueError, match="multiplicity"):
        code.decoder("KoetterVardy", multiplicity=0)
    decoder = code.decoder("KoetterVardy", multiplicity=3)
    assert pickle.loads(pickle.dumps(decoder)) == decoder != code.decoder("KoetterVardy")
