"""The "BMS" decoders of derived codes, against a search through all codewords."""

import numpy as np
import pytest
from sage.coding import codes_catalog as codes
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer as Z

from sage_bms import HermitianCode, QuasiCyclicCode, SystematicReedSolomonCode
from sage_bms.kernels.arithmetic import arithmetic


def rs(q, n, k):
    return codes.ReedSolomonCode(GF(q, "a"), Z(n), Z(k))


def bch(q, n, d, **options):
    return codes.BCHCode(GF(q), Z(n), Z(d), **options)


def cyclic(q, n, coefficients):
    polynomial = GF(q)["x"](coefficients)
    return LinearCode(QuasiCyclicCode([[polynomial]], n).generator_matrix())


# Each with the distance that its decoder states.
CODES = {
    "punctured RS": (lambda: rs(16, 15, 3).punctured([0, 7]), 11),
    "twice punctured": (lambda: rs(11, 10, 3).punctured([1]).punctured([1, 8]), 5),
    "punctured BCH": (lambda: bch(2, 15, 7).punctured([14]), 6),
    "punctured Hermitian": (lambda: codes.PuncturedCode(HermitianCode(2, 3), [2]), 4),
    "punctured systematic": (lambda: codes.PuncturedCode(SystematicReedSolomonCode(7, 2, 8), [5, 6]), 4),
    "extended BCH": (lambda: bch(2, 15, 5).extended_code(), 6),
    "extended BCH of even words": (lambda: bch(2, 15, 6, offset=Z(0)).extended_code(), 6),
    "extended ternary BCH": (lambda: bch(3, 8, 4).extended_code(), 5),
    "extended BCH over GF(4)": (lambda: bch(4, 15, 10).extended_code(), 11),
    "extended RS": (lambda: rs(8, 7, 3).extended_code(), 6),
    "extended short RS": (lambda: rs(11, 5, 2).extended_code(), 5),
    "extended GRS": (lambda: codes.GeneralizedReedSolomonCode(list(GF(7))[:5], Z(2)).extended_code(), 4),
    "extended Hamming": (lambda: codes.HammingCode(GF(2), Z(3)).extended_code(), 4),
    "extended Golay": (lambda: codes.GolayCode(GF(2), extended=False).extended_code(), 8),
    "binary subcode": (lambda: codes.SubfieldSubcode(rs(16, 15, 9), GF(2)), 7),
    "subcode over GF(4)": (lambda: codes.SubfieldSubcode(rs(16, 15, 8), GF(4)), 8),
    "Hamming": (lambda: codes.HammingCode(GF(2), Z(4)), 3),
    "ternary Hamming": (lambda: codes.HammingCode(GF(3), Z(2)), 3),
    "Hamming over GF(4)": (lambda: codes.HammingCode(GF(4, "w"), Z(2)), 3),
    "Golay 23": (lambda: codes.GolayCode(GF(2), extended=False), 7),
    "Golay 24": (lambda: codes.GolayCode(GF(2)), 8),
    "Golay 11": (lambda: codes.GolayCode(GF(3), extended=False), 5),
    "Golay 12": (lambda: codes.GolayCode(GF(3)), 6),
    "dual BCH": (lambda: bch(2, 31, 5).dual_code(), 10),
    "plain RS": (lambda: LinearCode(rs(8, 7, 3).generator_matrix()), 5),
    "repeated roots": (lambda: cyclic(2, 14, [1, 0, 1, 0, 0, 0, 1]), 3),
}


def noisy(code, distance, count):
    """All codewords as integers, and words on both sides of the distance with their erasures."""
    A, rng = arithmetic(code.base_field()), np.random.default_rng(17)
    q, n, k = int(A.field.order()), int(code.length()), int(code.dimension())
    messages = np.indices([q] * k).reshape(k, -1).T.astype(A.dtype)
    listed = A.matmul(messages, A.encode(code.generator_matrix().list()).reshape(k, n))
    words, erased = listed[rng.integers(len(listed), size=count)], np.zeros((count, n), bool)
    for word, mask in zip(words, erased, strict=True):
        s = int(rng.integers(distance + 1)) * int(rng.random() < 0.7)
        e = max((distance - 1 - s) // 2, 0) + int(rng.random() < 0.3)
        places = rng.permutation(n)
        mask[places[:s]], word[places[:s]] = True, rng.integers(q, size=s)
        wrong = places[s : s + e]
        word[wrong] = (word[wrong] + rng.integers(1, q, size=len(wrong))) % q
    return listed, words, erased


@pytest.mark.parametrize("algorithm", [None, "generic"])
@pytest.mark.parametrize("name", CODES)
def test_the_decoder_finds_what_a_search_does(name, algorithm):
    build, distance = CODES[name]
    code = build()
    decoder = code.decoder("BMS", algorithm=algorithm)
    assert decoder.designed_distance() == distance
    listed, words, erased = noisy(code, distance, 8 if algorithm else 300)
    assert np.count_nonzero(listed[1:], axis=1).min() >= distance
    decoded, changed = decoder.decode_many(words, erased)
    for word, mask, answer, count in zip(words, erased, decoded, changed, strict=True):
        near = listed[2 * ((listed != word) & ~mask).sum(axis=1) + mask.sum() < distance]
        expected = (near[0], (near[0] != word).sum()) if len(near) else (word, -1)
        assert (answer.tolist(), count) == (expected[0].tolist(), expected[1])
    assert algorithm or changed.min() == -1 < changed.max()


@pytest.mark.parametrize("name", CODES)
def test_messages_and_pickles(name):
    code = CODES[name][0]()
    decoder, message = code.decoder("BMS"), (code.base_field() ** code.dimension()).gen(0)
    word = code.encode(message) + code.ambient_space().gen(1)
    assert decoder.decode_to_message(word) == message
    assert (opened := loads(dumps(decoder))) == decoder
    assert opened.decode_to_message(word) == message


@pytest.mark.parametrize("name", ["BMS", "Chase", "HalfDistance"])
def test_every_saved_decoder_keeps_the_embedding(name):
    subcode = codes.SubfieldSubcode(rs(16, 15, 8), GF(4, "b"))
    for code in (subcode, subcode.extended_code(), codes.PuncturedCode(subcode, [2])):
        sent = code.generator_matrix()[-1]
        opened = loads(dumps(code.decoder(name)))
        assert opened.decode_to_code(sent + code.ambient_space().gen(1)) == sent


def test_the_perfect_codes_decode_every_word():
    words = np.random.default_rng(1).integers(2, size=(2000, 23))
    changed = codes.GolayCode(GF(2), extended=False).decoder("BMS").decode_many(words)[1]
    assert changed.min() >= 0 and changed.max() == 3


def test_roots_in_huge_fields_are_not_sought():
    def repetition(n):
        return LinearCode(matrix(GF(2), [[1] * n]))

    assert repetition(131).decoder("BMS").designed_distance() == 131
    with pytest.raises(ValueError, match=r"2\^1018 elements"):
        repetition(1019).decoder("BMS")
    assert repetition(269).decoder("GMD").decode_soft(llrs=[-1] * 130 + [1] * 139).is_zero()


def test_decoders_differ_where_sage_holds_their_codes_equal():
    assert bch(2, 15, 5).extended_code().decoder("BMS") != bch(2, 15, 7).extended_code().decoder("BMS")


def test_refusals_name_the_cause():
    plain = LinearCode(codes.HammingCode(GF(2), Z(3)).generator_matrix())
    with pytest.raises(ValueError, match="needs a cyclic one"):
        plain.decoder("BMS")
    with pytest.raises(ValueError, match="needs a cyclic one"):
        plain.extended_code().decoder("BMS")
    with pytest.raises(ValueError, match="has no 'BMS' decoder"):
        codes.ParityCheckCode(GF(2), Z(5)).extended_code().decoder("BMS")
    with pytest.raises(ValueError, match="3 punctured places are more than the 2"):
        rs(7, 6, 4).punctured([0, 1, 2]).decoder("BMS")
    with pytest.raises(DecodingError, match="within distance 3"):
        codes.GolayCode(GF(2)).decoder("BMS").decode_to_code([1] * 4 + [0] * 20)


def test_sage_keeps_its_defaults():
    code = codes.GolayCode(GF(2), extended=False).punctured([0])
    assert type(code.decoder()).__module__.startswith("sage.")
    assert type(code.decoder().original_decoder()).__module__.startswith("sage.")
