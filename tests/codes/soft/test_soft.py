"""The soft decoders, against their definitions carried out on a list of all codewords."""

from itertools import product

import numpy as np
import pytest
from interruption import interrupted_after
from sage.coding import codes_catalog as codes
from sage.coding.decoder import DecodingError
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer as Z
from sage.rings.rational_field import QQ

from sage_bms import HermitianCode, SystematicReedSolomonCode
from sage_bms.codes.soft.beliefs import BitBeliefs, SymbolBeliefs
from sage_bms.kernels.arithmetic import arithmetic

CODES = {
    "RS over GF(8)": lambda: SystematicReedSolomonCode(7, 3, 8),
    "RS over GF(7)": lambda: codes.ReedSolomonCode(GF(7), Z(6), Z(3)),
    "BCH": lambda: codes.BCHCode(GF(2), Z(15), Z(5)),
    "Reed-Muller": lambda: codes.BinaryReedMullerCode(1, 3),
    "Hermitian": lambda: HermitianCode(2, 4),
    "ternary Golay": lambda: codes.GolayCode(GF(3), extended=False),
}


def all_codewords(code):
    A, k = arithmetic(code.base_field()), int(code.dimension())
    messages = np.indices([int(A.field.order())] * k).reshape(k, -1).T.astype(A.dtype)
    return A.matmul(messages, A.encode(code.generator_matrix().list()).reshape(k, -1))


def noisy(listed, q, count):
    rng = np.random.default_rng(15)
    sent = listed[rng.integers(len(listed), size=count)]
    return np.exp(rng.normal(size=(*sent.shape, q)) + 2 * (sent[..., None] == np.arange(q)))


def trials(name, likelihoods, distance):
    """The words and erasures that the definition of a decoder tries."""
    ranked = np.argsort(-likelihoods, axis=1)
    hard, second, each = ranked[:, 0], ranked[:, 1], np.arange(len(ranked))
    weakest = np.argsort(likelihoods[each, hard] / likelihoods[each, second])
    if name == "GMD":
        return [(hard, np.isin(each, weakest[:s])) for s in range(distance)]
    chosen = (np.isin(each, weakest[:5][list(bits)]) for bits in product([False, True], repeat=5))
    return [(np.where(mask, second, hard), each < 0) for mask in chosen]


@pytest.mark.parametrize("name", ["GMD", "Chase"])
@pytest.mark.parametrize("family", CODES)
def test_the_result_is_the_likeliest_that_any_trial_finds(family, name):
    code = CODES[family]()
    options = {"positions": 5} if name == "Chase" else {}
    decoder, listed = code.decoder(name, **options), all_codewords(code)
    distance, batch = decoder.designed_distance(), noisy(listed, int(code.base_field().order()), 60)
    decoded, changed = decoder.decode_soft_many(batch)
    for likelihoods, answer, count in zip(batch, decoded, changed, strict=True):
        found = np.zeros(len(listed), bool)
        for word, erased in trials(name, likelihoods, distance):
            found |= 2 * ((listed != word) & ~erased).sum(axis=1) + erased.sum() < distance
        odds = likelihoods[np.arange(len(answer)), listed].prod(axis=1) * found
        expected = listed[odds.argmax()] if found.any() else likelihoods.argmax(axis=1)
        assert answer.tolist() == expected.tolist()
        assert count == ((answer != likelihoods.argmax(axis=1)).sum() if found.any() else -1)
    assert changed.max() > decoder.decoding_radius()
    generic = code.decoder(name, algorithm="generic", **options).decode_soft_many(batch[:4])
    assert generic[0].tolist() == decoded[:4].tolist()


@pytest.mark.parametrize("family", CODES)
def test_random_erasures_find_the_likeliest_codeword_of_a_small_code(family):
    code = CODES[family]()
    decoder, listed = code.decoder("RandomErasures", trials=2000, seed=3), all_codewords(code)
    batch = noisy(listed, int(code.base_field().order()), 30)
    decoded, _ = decoder.decode_soft_many(batch, threads=2)
    likeliest = listed[batch[:, np.arange(listed.shape[1]), listed].prod(axis=2).argmax(axis=1)]
    assert (decoded == likeliest).all(axis=1).sum() >= 29
    for likelihoods, answer in zip(batch[:5], decoded, strict=False):
        assert (
            arithmetic(code.base_field()).encode(decoder.decode_soft(likelihoods)).tolist() == answer.tolist()
        )


@pytest.mark.parametrize("name", ["GMD", "Chase", "RandomErasures"])
def test_llrs_mean_the_same_as_their_probabilities(name):
    decoder = SystematicReedSolomonCode(15, 9, 16).decoder(name)
    llrs = np.random.default_rng(2).normal(3.3, 2.4, (40, 15, 4))
    bits = np.arange(16)[:, None] >> np.arange(4) & 1
    decoded, changed = decoder.decode_soft_many(np.exp(-llrs @ bits.T))
    for given in (llrs, llrs.reshape(40, 60)):
        assert decoder.decode_soft_many(llrs=given)[0].tolist() == decoded.tolist()
    assert changed.max() > 3


@pytest.mark.parametrize(
    "kind, values", [(SymbolBeliefs, [0, -0.0, 1, 2]), (BitBeliefs, [0, -0.0, 1, -1, -np.inf])]
)
def test_both_paths_break_ties_alike(kind, values):
    numbers = np.random.default_rng(0).choice(values, (20, 30, 4))
    fast, slow = kind(numbers), kind(numbers, uses_kernel=False)
    for name in ("hard", "second", "gaps"):
        assert getattr(fast, name).tolist() == getattr(slow, name).tolist()
    assert fast.weakest(5).tolist() == fast.weakest(30)[:, :5].tolist()
    probabilities = fast.probabilities(slice(None))
    assert np.allclose(probabilities.sum(axis=2), 1)
    assert np.allclose(probabilities.max(axis=2), np.exp(-fast.surprises()))


@pytest.mark.parametrize("name", ["GMD", "Chase", "RandomErasures"])
def test_zeros_and_ties_are_errors_and_erasures(name):
    code = SystematicReedSolomonCode(10, 3, 11)
    decoder, sent = code.decoder(name), code.encode([1, 2, 3])
    likelihoods = np.eye(11, dtype=int)[[int(a) for a in sent]]
    likelihoods[:2], likelihoods[2], likelihoods[3:5] = np.roll(likelihoods[:2], 1, axis=1), 0, 7
    before = likelihoods.copy()
    for given in (likelihoods, likelihoods.tolist(), matrix(QQ, likelihoods.tolist())):
        assert decoder.decode_soft(given) == sent
    assert (likelihoods == before).all()
    assert decoder.decode_to_message(sent + code.ambient_space().gen(0)).list() == [1, 2, 3]
    assert loads(dumps(decoder)) == decoder
    assert decoder.decode_soft_many([])[0].shape == (0, 10)


def test_a_named_hard_decoder_and_a_large_field():
    code = codes.GeneralizedReedSolomonCode([GF(2**20, "a").gen() ** i for i in range(6)], Z(2))
    llrs = np.full((6, 20), np.inf)
    llrs[:4, 19] = -1
    assert code.decoder("GMD", decoder="GroebnerKeyEquation").decode_soft(llrs=llrs).is_zero()


def test_failure_is_reported():
    decoder = SystematicReedSolomonCode(20, 4).decoder("Chase", positions=2)
    with pytest.raises(DecodingError, match="no trial"):
        decoder.decode_soft(np.random.default_rng(0).random((20, 256)))


@pytest.mark.parametrize("algorithm", [None, "generic"])
@pytest.mark.parametrize(
    "arguments, message",
    [
        ({}, "either the likelihoods"),
        ({"likelihoods": np.full((7, 8), np.nan)}, "hold NaN"),
        ({"likelihoods": -np.eye(7, 8)}, "negative"),
        ({"likelihoods": np.full((7, 8), np.inf)}, "infinite"),
        ({"likelihoods": np.ones((8, 7))}, r"shape \(7, 8\), not \(8, 7\)"),
        ({"likelihoods": np.ones((7, 8), complex)}, "real numbers"),
        ({"likelihoods": [[1] * 8] * 6 + [[1]]}, "rows of one length"),
        ({"likelihoods": matrix(GF(7), 7, 8)}, "not elements of"),
        ({"likelihoods": [[GF(7).one()] * 8] * 7}, "not elements of"),
        ({"llrs": [GF(2).one()] * 21}, "not elements of"),
        ({"llrs": [10**400] * 21}, "too large"),
        ({"llrs": np.ma.masked_equal(range(21), 3)}, "masked"),
        ({"llrs": [np.nan] * 21}, "hold NaN"),
        ({"llrs": [1] * 7}, r"shape \(7, 3\) or \(21,\)"),
    ],
)
def test_bad_numbers_are_named(arguments, message, algorithm):
    with pytest.raises((TypeError, ValueError), match=message):
        SystematicReedSolomonCode(7, 3, 8).decoder("Chase", algorithm=algorithm).decode_soft(**arguments)


def test_bad_options_are_named():
    code = CODES["RS over GF(7)"]()
    with pytest.raises(ValueError, match="2\\^m elements"):
        code.decoder("GMD").decode_soft(llrs=[1] * 12)
    with pytest.raises(ValueError, match="from 0 to 24"):
        code.decoder("Chase", positions=40)
    with pytest.raises(ValueError, match="one of this package's decoders"):
        code.decoder("GMD", decoder="Gao")
    with pytest.raises(ValueError, match="another code"):
        code.decoder("GMD", decoder=codes.ReedSolomonCode(GF(7), Z(6), Z(2)).decoder("BMS"))


def test_a_long_search_can_be_interrupted():
    decoder = SystematicReedSolomonCode(63, 12, 64).decoder("RandomErasures", trials=10**12)
    with interrupted_after(0.2):
        decoder.decode_soft(np.random.default_rng(0).random((63, 64)))
