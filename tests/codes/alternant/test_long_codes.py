"""Long codes decode as the quadratic kernel does, and the fast encoder is Sage's map."""

import random

import numpy as np
import pytest
from sage.coding import codes_catalog as codes
from sage.coding.decoder import DecodingError
from sage.coding.encoder import EncodingError
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_bms import GRSFastEvaluationEncoder, SystematicReedSolomonCode
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.kernels.arithmetic import arithmetic

BABY_BEAR, GOLDILOCKS = 15 * 2**27 + 1, 2**64 - 2**32 + 1


def symbols(order, shape, seed=0, least=0):
    return np.random.default_rng(seed).integers(least, min(order, 2**64), shape, np.uint64)


def damaged(A, word, errors, erasures, seed=0):
    places = np.random.default_rng(seed).permutation(len(word))[: errors + erasures]
    received, erased = word.copy(), np.zeros(len(word), bool)
    received[places] = A.add(word[places], A.encode(symbols(int(A.field.order()), len(places), seed, 1)))
    erased[places[errors:]] = True
    return received, erased


def make_points(field, kind, n):
    A, order = arithmetic(field), int(field.order())
    generator = A.scalar(field.multiplicative_generator())
    if kind == "any":
        return A.encode(range(n))
    if kind == "progression":
        return A.powers(generator, n)
    coset = A.mul(A.powers(A.power(generator, order // n), n), generator)
    return coset if kind == "coset" else np.random.default_rng(0).permutation(coset)


@pytest.mark.parametrize(
    "order, kind, n, k",
    [
        (BABY_BEAR, "coset", 2**14, 2**13),
        (BABY_BEAR, "any", 12000, 3001),
        (GOLDILOCKS, "shuffled", 2**13, 2**11),
        (GOLDILOCKS, "any", 6000, 1),
        (2**64 - 59, "progression", 5000, 2500),
        (2**13, "any", 2**13, 2**12),
        (3**8, "any", 3**8, 3000),
        (2**127 - 1, "any", 280, 10),
        (2**20, "progression", 200, 60),
    ],
)
def test_errors_and_erasures_at_the_radius(order, kind, n, k):
    field = GF(order, "a")
    A, multipliers = arithmetic(field), symbols(order, n, 1, 1)
    code = codes.GeneralizedReedSolomonCode(
        A.decode(make_points(field, kind, n)), k, A.decode(A.encode(multipliers))
    )
    encoder, decoder, message = GRSFastEvaluationEncoder(code), code.decoder("BMS"), symbols(order, k)
    sent = A.from_integers(encoder.encode_many([message])[0])
    f = field["x"](A.decode(A.encode(message)))
    for i in (0, 1, n // 3, n - 1):
        assert A.element(sent[i]) == code.column_multipliers()[i] * f(code.evaluation_points()[i])
    for erasures in (0, 1, (n - k) // 2, n - k):
        received, erased = damaged(A, sent, decoder.decoding_radius(erasures), erasures)
        decoded, corrected = decoder.decode_many(A.to_integers(received)[None], erased[None])
        assert np.array_equal(decoded[0], A.to_integers(sent)) and corrected[0] == (received != sent).sum()
    assert decoder.decode_to_message(A.vector(received), erased).list() == f.padded_list(k)
    with pytest.raises(DecodingError):
        decoder.decode_to_code(A.vector(damaged(A, sent, decoder.decoding_radius() + 1, 0)[0]))


@pytest.mark.parametrize(
    "order, suborder, n", [(7, 7, 7), (16, 16, 15), (16, 2, 16), (27, 3, 27), (101, 101, 9)]
)
def test_the_fast_steps_answer_any_word_as_the_kernel_does(order, suborder, n, hurry):
    arguments = GF(order, "a"), range(n), symbols(order, n, 0, 1), 4, GF(suborder, "a")
    quadratic, fast = AlternantEngine(*arguments), AlternantEngine(*arguments)
    assert quadratic.releases_gil()
    hurry()
    assert not fast.releases_gil()
    rng = np.random.default_rng(n)
    words = fast.symbols.from_integers(symbols(suborder, (100, n)) * (rng.random((100, n)) < 3 / n))
    erased, expected = rng.random((100, n)) < 2 / n, words.copy()
    changed = quadratic.correct(expected, erased).tolist()
    assert fast.correct(words, erased).tolist() == changed and np.array_equal(words, expected)
    assert {-1, 0, 1, 2} <= set(changed)


@pytest.mark.parametrize("order, n, k", [(GOLDILOCKS, 2**13, 2**12), (2**12, 4000, 1100)])
def test_systematic_codes(order, n, k):
    code, message = SystematicReedSolomonCode(n, k, order), symbols(order, k)
    A, block = arithmetic(code.base_field()), code.encode_block(message)
    assert np.array_equal(block[:k], message)
    roots = code.generator_polynomial()
    assert (
        roots.degree() == n - k and roots.parent()(A.decode(block[::-1]))(code.evaluation_points()[-2]) == 0
    )
    received, erased = damaged(A, block, (n - k) // 4, (n - k) // 2)
    assert np.array_equal(code.decode_block(received, np.flatnonzero(erased)), message)


@pytest.mark.parametrize("order", [2, 9, 16, GOLDILOCKS, 2**70])
def test_the_encoder_is_sages(order):
    field, rng = GF(order, "a"), random.Random(0)
    A, n = arithmetic(field), min(order, 9)
    multipliers = A.decode(A.encode([rng.randrange(1, order) for _ in range(n)]))
    code = codes.GeneralizedReedSolomonCode(A.decode(A.encode(range(n))), n // 2, multipliers)
    encoder, message = GRSFastEvaluationEncoder(code), A.vector(A.encode(symbols(order, n // 2)))
    word = encoder.encode(message)
    assert word == code.encode(message)
    assert encoder.generator_matrix() == code.generator_matrix() and loads(dumps(encoder)) == encoder
    assert encoder.unencode(word) == message == encoder.unencode_nocheck(word)
    assert encoder.encode_many([message]).tolist() == [A.to_integers(A.encode(word)).tolist()]
    assert encoder.encode_many([]).shape == (0, n)
    with pytest.raises(EncodingError, match="not in the code"):
        encoder.unencode(word + code.ambient_space().gen(0))
    with pytest.raises(ValueError, match="must have shape"):
        encoder.encode_many([[0] * n])
    with pytest.raises(ValueError, match="lies outside"):
        encoder.encode_many(np.full((1, n // 2), -1))


def test_the_encoder_on_our_codes():
    code, message = SystematicReedSolomonCode(12, 5, 16), [1, 2, 3, 4, 5]
    encoder = GRSFastEvaluationEncoder(code)
    assert encoder.generator_matrix() == code.generator_matrix("EvaluationVector")
    assert encoder.unencode(encoder.encode(message)) == encoder.unencode_nocheck(encoder.encode(message))
    assert loads(dumps(encoder)) == encoder
    with pytest.raises(ValueError, match="must be a GeneralizedReedSolomonCode"):
        GRSFastEvaluationEncoder(codes.HammingCode(GF(2), Integer(3)))
