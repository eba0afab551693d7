"""Reed-Solomon codes as standards send them.

``real_blocks.json`` holds blocks made by standards and by other encoders, each with its source.
Its fields are the arguments of ``SystematicReedSolomonCode``; the binary BCH words also have
``symbol_field_size`` and ``designed_distance``, and there ``field_size`` is that of the roots.
"""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from codes.alternant.noisy_words import damage, damage_within
from sage.coding.bch_code import BCHCode
from sage.coding.decoder import DecodingError
from sage.coding.encoder import EncodingError
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as Suite
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_bms import InterleavedCode
from sage_bms import SystematicReedSolomonCode as Code
from sage_bms._arguments.elements import read_element
from sage_bms.codes.core.symbols import field_with_modulus

BLOCKS = {
    block["name"]: block for block in json.loads(Path(__file__).with_name("real_blocks.json").read_text())
}
BINARY = [name for name, block in BLOCKS.items() if "designed_distance" in block]
ARGUMENTS = ("n", "k", "field_size", "modulus", "generator", "first_root", "root_step", "dual_basis")
PRESETS = {
    "qr": lambda b: Code.qr(b["n"], b["k"]),
    "datamatrix": lambda b: Code.data_matrix(b["n"], b["k"]),
    "aztec": lambda b: Code.aztec(b["n"], b["k"], b["field_size"]),
    "pdf417": lambda b: Code.pdf417(b["n"], b["k"]),
    "dvb": lambda b: Code.dvb(),
    "ccsds": lambda b: Code.ccsds(b["n"], b["k"], b["dual_basis"]),
}


@pytest.mark.parametrize("name", [name for name in BLOCKS if name not in BINARY])
def test_real_blocks_are_encoded_and_repaired(name):
    block, rng = BLOCKS[name], np.random.default_rng(0)
    n, k, order, sent = block["n"], block["k"], block["field_size"], block["codeword"]
    code = Code(**{argument: block[argument] for argument in ARGUMENTS})
    assert PRESETS[name.split("-")[0]](block).encode_block(sent[:k]) == sent
    for form in (list, bytes) if order <= 256 else (list,):
        assert code.encode_block(form(sent[:k])) == form(sent)
        for erasures in (0, (n - k) // 2, n - k):
            words, erased = damage(np.array([sent]), order, (n - k - erasures) // 2, erasures, rng)
            assert code.decode_block(form(words[0].tolist()), np.flatnonzero(erased)) == form(sent[:k])
    assert code.encode_blocks([sent[:k]] * 5).tolist() == [sent] * 5
    words, erased = damage_within(np.array([sent] * 40), order, n - k + 1, rng)
    messages, corrected = code.decode_blocks(words, erased)
    assert messages.tolist() == [sent[:k]] * 40
    assert np.array_equal(corrected, (words != sent).sum(axis=1))


@pytest.mark.parametrize("name", BINARY)
def test_real_binary_words_are_encoded_and_repaired(name):
    block = BLOCKS[name]
    n, k, distance, sent = block["n"], block["k"], block["designed_distance"], block["codeword"][::-1]
    root = read_element(field_with_modulus(block["field_size"], block["modulus"]), block["generator"])
    code = BCHCode(GF(2), n, distance, root, block["first_root"], block["root_step"])
    words, erased = damage_within(np.array([sent] * 200), 2, distance, np.random.default_rng(0))
    assert code.decoder("BMS").decode_many(words, erased)[0].tolist() == [sent] * 200
    shifted = GF(2)["x"]([0] * (n - k) + sent[n - k :])
    assert (shifted - shifted % code.generator_polynomial()).padded_list(n) == sent


@pytest.mark.parametrize(
    "arguments",
    [
        (10, 4),
        (5, 5, 7),
        (1, 1, 2),
        (8, 1, 9),
        (9, 4, 256, 0x11B, 3, -5, -7),
        (7, 3, 27, 34, None, 2, 1),
        (8, 4, 2**20),
        (8, 4, 2**89 - 1, None, 3, 1),
        (40, 8, 256, 0x187, 2, 112, 11, True),
    ],
)
def test_it_is_the_sage_code_that_its_roots_define(arguments):
    code = Code(*arguments)
    n, k, _, _, generator, first, step, _ = code.__reduce__()[1]
    F, plain = (
        code.base_field(),
        GeneralizedReedSolomonCode(code.evaluation_points(), k, code.column_multipliers()),
    )
    roots = [read_element(F, generator) ** (step * (first + i)) for i in range(n - k)]
    assert code.generator_polynomial().degree() == n - k
    assert not any(map(code.generator_polynomial(), roots))
    assert all(
        F["x"](row.list()[::-1]) % code.generator_polynomial() == 0 for row in plain.generator_matrix()
    )
    assert code == plain and hash(code) == hash(plain)
    assert code.generator_matrix() == plain.generator_matrix().echelon_form()

    message = vector(F, [read_element(F, (3 * i + 1) % F.order()) for i in range(k)])
    word = code.encode(message)
    assert word[:k] == message == code.unencode(word) and word in code
    for place in range((n - k) // 2):
        word[place] += 1
    assert (
        code.decode_to_message(word) == message == code.decoder(algorithm="generic").decode_to_message(word)
    )
    if n > k:
        assert word not in code and [0] not in code
        assert code.syndrome(word) == plain.parity_check_matrix() * word
        assert code.decode_to_message(word, "Gao") == message
        with pytest.raises(EncodingError):
            code.unencode(word)
    for thing in (code, code.encoder(), code.decoder()):
        assert repr(pickle.loads(pickle.dumps(thing))) == repr(thing)
        assert pickle.loads(pickle.dumps(thing)) == thing
        assert "Systematic" in latex(thing)


def test_sages_test_suite():
    code = Code(6, 2, Integer(7))
    for thing in (code, code.encoder(), code.decoder()):
        Suite(thing).run(raise_on_failure=True)


def test_the_default_field_is_conways():
    assert Code(5, 3).base_field() is GF(256) is Code.qr(5, 3).base_field()


def test_a_block_comes_back_in_the_form_it_came_in():
    code, block = Code.aztec(7, 2, 16), [5, 6, 3, 2, 11, 11, 7]
    message = bytearray([5, 6])
    assert code.encode_block(message) == code.encode_block(memoryview(message)) == bytes(block)
    assert code.encode_block((Integer(5), np.int8(6))) == code.encode_block(range(5, 7)) == block
    damaged = np.array([0, *block[1:]], np.uint8)
    assert code.decode_block(damaged).tolist() == [5, 6] and damaged[0] == 0
    assert code.decode_block(damaged, {Integer(0), 1}).dtype == np.uint8


def test_field_elements_are_no_sent_bytes():
    code = Code.ccsds(20, 4)
    message = vector(code.base_field(), [code.base_field().gen() ** i for i in range(4)])
    sent = code.encode(message)
    assert code.encode_block(message) == sent and code.encode_block(list(message)) == list(sent)
    assert code.decode_block(sent + code.ambient_space().gen(0)) == message
    block = code.encode_blocks([message])[0]
    assert block.tolist() == code.encode_block(block[:4].tolist()) != [1, 2, 4, 8]
    assert code.decode_blocks(matrix([sent]))[0].tolist() == [block[:4].tolist()]


def test_the_forms_of_erasures_and_batches():
    code, mask = Code(7, 5), [0, 0, 0, 1, 1, 0, 0]
    block = code.encode_block(b"hello")
    damaged = b"hel??" + block[5:]
    for erasures in ([3, 4], mask, bytes(mask), np.array(mask), np.array(mask, bool), vector(GF(2), mask)):
        assert code.decode_block(damaged, erasures=erasures) == b"hello"
    assert code.decode_block(block, None) == code.decode_block(block, [0] * 7) == b"hello"
    message = vector(code.base_field(), [read_element(code.base_field(), byte) for byte in b"hello"])
    for batch in ([b"hello"] * 2, [message] * 2, matrix([message] * 2), [list(b"hello"), message]):
        assert code.encode_blocks(batch).tobytes() == block * 2
    assert code.decode_blocks([damaged, block], erasures=[mask] * 2)[0].tobytes() == b"hello" * 2
    for empty in ([], (), np.array([])):
        assert code.encode_blocks(empty).shape == (0, 7) and code.decode_blocks(empty, [])[0].shape == (0, 5)
    assert code.encode(b"hello") == code.encode(message) and block in code and damaged not in code
    assert code.unencode(block) == message == code.decode_to_message(damaged, erasures=[3, 4])
    assert code.decoder("GroebnerKeyEquation").steps(damaged, erasures=mask).codeword[:5] == message


def test_a_modulus_may_be_a_polynomial():
    for ring in (GF(2)["t"], Integer(0).parent()["t"]):
        assert Code(5, 3, modulus=ring("t^8 + t^5 + t^3 + t^2 + 1"), first_root=1) == Code.data_matrix(5, 3)


def test_sages_erasure_decoder_gives_the_codes_message():
    code = Code(6, 2, 7)
    decoder, message = pickle.loads(pickle.dumps(code.decoder("ErrorErasure"))), vector(GF(7), [1, 2])
    pair = code.encode(message) + vector(GF(7), [1, 2, 3, 0, 0, 0]), vector(GF(2), [1, 1, 0, 0, 0, 0])
    assert decoder.decode_to_message(pair) == message
    assert decoder.decode_to_code(pair) == decoder.connected_encoder().encode(message)


#: Blocks as ISO/IEC 18004 lists them: length, message length and the errors that are corrected.
QR_BLOCKS = [
    *[(5, 3, 0), (10, 5, 1), (10, 4, 2), (17, 11, 2), (17, 9, 4), (24, 16, 3), (24, 14, 5), (24, 10, 7)],
    *[
        (26, 19, 2),
        (26, 16, 4),
        (26, 13, 6),
        (26, 9, 8),
        (44, 34, 4),
        (44, 28, 8),
        (70, 55, 7),
        (100, 80, 10),
    ],
]


@pytest.mark.parametrize("n, k, radius", QR_BLOCKS)
def test_protected_qr_blocks_are_corrected_as_far_as_the_standard_says(n, k, radius):
    plain, rng = Code.qr(n, k), np.random.default_rng(n + k)
    code = pickle.loads(pickle.dumps(Code.qr(n, k, protect=True).decoder())).code()
    assert code.decoder().decoding_radius() == radius and plain.decoder().decoding_radius() == (n - k) // 2
    assert (code.decoder() == plain.decoder()) == (2 * radius == n - k)
    sent = code.encode_blocks(rng.integers(0, 256, (5, k)))
    assert np.array_equal(sent, plain.encode_blocks(sent[:, :k]))
    for erasures in range(n - k + 1):
        for errors in range((n - k - erasures) // 2 + 1):
            words, erased = damage(sent, 256, errors, erasures, rng)
            messages, corrected = code.decode_blocks(words, erased if erasures else None)
            is_allowed = 2 * errors + erasures <= 2 * radius
            assert np.array_equal(messages, (sent if is_allowed else words)[:, :k])
            assert ((corrected >= 0) == is_allowed).all()


def test_no_decoder_gets_round_the_protection():
    code, block = Code.qr(5, 3, protect=True), bytes.fromhex("214380bd5d")
    assert Code.qr(5, 3).decode_block(block).hex() == "214382" and "Gao" in Code.qr(5, 3).decoders_available()
    for decode in (
        code.decode_block,
        code.decode_to_code,
        code.decoder(algorithm="generic").decode_to_message,
    ):
        with pytest.raises(DecodingError):
            decode(block)
    assert code.decoders_available() == ["BMS"]
    with pytest.raises(ValueError, match="misdecode protection"):
        InterleavedCode(code, 2)


@pytest.mark.parametrize("arguments", [(6, 2, 7), (7, 4, 8), (3, 3, 4), (4, 1, 5), (8, 3, 9, None, None, 2)])
def test_weights_and_duals_are_those_of_the_listed_words(arguments):
    code = Code(*arguments)
    space = code.generator_matrix().row_space()
    weights = [word.hamming_weight() for word in space]
    assert code.weight_distribution() == [weights.count(w) for w in range(code.length() + 1)]
    assert code.dual_code().generator_matrix().row_space() == space.complement()
    assert code == LinearCode(space) == code


def test_the_longest_code_of_two_byte_symbols():
    code, rng = Code(65535, 65279, 65536), np.random.default_rng(0)
    message = rng.integers(0, 65536, 65279)
    block = damage(code.encode_block(message)[None], 65536, 128, 0, rng)[0][0]
    assert np.array_equal(code.decode_block(block), message)


@pytest.mark.parametrize(
    "call, error, cause",
    [
        (lambda: Code(5, 6), ValueError, "1 <= k <= n"),
        (lambda: Code(5, 0), ValueError, "1 <= k <= n"),
        (lambda: Code(5.0, 3), TypeError, "integer"),
        (lambda: Code(GF(256), 255, 223), TypeError, r"write SystematicReedSolomonCode\(n, k, field_size"),
        (lambda: Code(256, 255, 223), ValueError, "n, k and field_size, in this order"),
        (lambda: Code(5, 3, modulus="x^8"), TypeError, "the modulus must be an integer"),
        (lambda: Code(5, 3).decode_block([bytes(5)] * 5), ValueError, "decode_blocks"),
        (lambda: Code(5, 3).encode_block(np.zeros((1, 3), int)), ValueError, "encode_blocks"),
        (lambda: Code(5, 3).encode_block(vector(GF(7), 3)), ValueError, "lies in Finite Field of size 7"),
        (lambda: Code(10**12, 3), ValueError, "at most 255 symbols"),
        (lambda: Code(5, 3, 100), ValueError, "prime power"),
        (lambda: Code(5, 3, -7), ValueError, "prime power"),
        (lambda: Code(5, 3, modulus=0x1D), ValueError, "monic of degree 8"),
        (lambda: Code(5, 3, modulus=0x101), ValueError, "not irreducible"),
        (lambda: Code(5, 3, 7, modulus=11), ValueError, "takes no modulus"),
        (lambda: Code(60, 30, modulus=0x11B), ValueError, "has order 51"),
        (lambda: Code(5, 3, root_step=85), ValueError, "has order 3"),
        (lambda: Code(5, 3, generator=0), ValueError, "generator must lie"),
        (lambda: Code(5, 3, 16, dual_basis=True), ValueError, "256 elements only"),
        (lambda: Code(3, 1, generator=214, dual_basis=True), ValueError, "no dual basis"),
        (lambda: Code.aztec(5, 3, 32), ValueError, "not 32"),
        (lambda: Code.ccsds(255, 200), ValueError, "not 55"),
        (lambda: Code(5, 3).encode_block(b"ab"), ValueError, "must have length 3"),
        (lambda: Code(5, 3).encode_block("abc"), TypeError, "bytes or a sequence of integers"),
        (lambda: Code(5, 3).encode_block([1, 2, 0.5]), TypeError, "bytes or a sequence of integers"),
        (lambda: Code(5, 3).encode_block([1, 2, 256]), ValueError, "symbol 256 lies outside"),
        (lambda: Code(5, 3, 16).encode_block(b"abc"), ValueError, "lies outside"),
        (lambda: Code.pdf417(5, 3).encode_block([1, 2, -1]), ValueError, "symbol -1 lies outside"),
        (lambda: Code.pdf417(5, 3).encode_block(b"abc"), TypeError, "bytes cannot hold"),
        (lambda: Code(5, 3).encode_blocks([[1, 2]]), ValueError, r"shape \(count, 3\)"),
        (lambda: Code(5, 3).encode([1, 2]), ValueError, "must have length 3"),
        (lambda: Code(5, 3).decode_block(bytes(6)), ValueError, "must have length 5"),
        (lambda: Code(5, 3).decode_block(bytes(5), [-1]), ValueError, "place -1"),
        (lambda: Code(5, 3).decode_block(bytes(5), [True] * 4), ValueError, "mask of erasures"),
        (lambda: Code(5, 3).decode_block(bytes(5), [0, 1, 2]), DecodingError, "3 erasures"),
        (lambda: Code(5, 3).decode_blocks([[0, 0, 0, 0, 256]]), ValueError, "lies outside"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
