"""Binary BCH codes as hardware sends them."""

import hashlib
import json
import pickle
from fractions import Fraction
from math import prod
from pathlib import Path

import numpy as np
import pytest
from codes.alternant.noisy_words import coset_representatives, damage, search
from interruption import interrupted_after
from sage.coding.bch_code import BCHCode
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCode
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as Suite
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_bms import SystematicBCHCode as Code
from sage_bms.kernels.loader import compiled

REAL = json.loads((Path(__file__).parents[1] / "reed_solomon/real_blocks.json").read_text())

#: Bytes in a page, t, and the length and the SHA-256 of the ``ecc`` that bchlib 2.1.3 gives for ``page``.
BCHLIB = [
    (2, 2, 2, "187355b101e4d1f6"),
    (4, 3, 3, "d507ba33b4c35c4a"),
    (8, 5, 5, "2fcfbae4961222bf"),
    (16, 9, 9, "8ce02eab3e1f2772"),
    (32, 4, 5, "15e5010fc40d40ad"),
    (64, 17, 22, "ac5c107266cc5a00"),
    (128, 4, 6, "fb235eeda9abfc43"),
    (256, 4, 6, "f56a0921a5d49d2f"),
    (512, 4, 7, "21fd2c6114a94bd8"),
    (512, 8, 13, "c9363ff190ce3b92"),
    (512, 40, 65, "68715911a9f37b08"),
    (1024, 8, 14, "54283793853c08e8"),
    (1024, 40, 70, "2bba89de2c8b6c61"),
    (2048, 24, 45, "7c15f754cc7b2656"),
]

#: The factors of DVB-S2's generators, lowest power first, and t for each rate: ETSI EN 302 307-1, Tables 5
#: and 6, as GNU Radio's gr-dtv lists them.
DVB_S2 = {
    "normal": (
        "10110100000000001 11001110100000001 10111101111100001 10101010010110101 11110100111110001 "
        "10101101111011111 10100110111101011 11100110110011101 10000101011100001 11100101101011101 "
        "10110100010111001 11000111010110001",
        "1/4 16008 12, 1/3 21408 12, 2/5 25728 12, 1/2 32208 12, 3/5 38688 12, 2/3 43040 10, 3/4 48408 12, "
        "4/5 51648 12, 5/6 53840 10, 8/9 57472 8, 9/10 58192 8",
    ),
    "short": (
        "110101000000001 100000101001001 111000100110001 100010011010101 101010101101011 100100011100011 "
        "101001110011011 100001001111001 111100000110001 100100100101101 100010000001101 111101111010011",
        "1/4 3072 12, 1/3 5232 12, 2/5 6312 12, 1/2 7032 12, 3/5 9552 12, 2/3 10632 12, 3/4 11712 12, "
        "4/5 12432 12, 5/6 13152 12, 8/9 14232 12",
    ),
}


def page(size):
    return hashlib.shake_128(b"sage_bms").digest(size)


def flipped(block, places):
    result = bytearray(block)
    for place in places:
        result[place // 8] ^= 128 >> place % 8
    return bytes(result)


@pytest.mark.parametrize("block", [b for b in REAL if "designed_distance" in b], ids=lambda b: b["name"])
def test_real_blocks(block):
    code, sent = Code(block["n"], block["k"], block["field_size"], block["modulus"]), block["codeword"]
    assert code.designed_distance() == block["designed_distance"]
    assert code.encode_block(sent[: block["k"]]) == sent
    assert code.encode_block(np.packbits(sent[: block["k"]]).tobytes()) == np.packbits(sent).tobytes()


def test_padding_is_ignored():
    code = Code(31, 16)
    for block in ("aac950e9", "aac950e8"):
        assert code.decode_block(bytes.fromhex(block)).hex() == "abcd"
        assert code.decode_blocks([bytes.fromhex(block)])[0].tobytes().hex() == "abcd"
        assert code.repair_block(bytes.fromhex(block)).block == code.encode_block(b"\xab\xcd")
    with pytest.warns(UserWarning, match="first 5 bits"):
        assert Code(15, 5).encode_block(b"\x2f").hex() == "29b8"
    with pytest.warns(UserWarning, match="first 5 bits"):
        assert Code(15, 5).encode_blocks([b"\x2f"]).tobytes().hex() == "29b8"


@pytest.mark.parametrize("word", ["7cd215d8", "7a89c197"], ids=["sync", "idle"])
def test_pocsag(word):
    code, block = pickle.loads(pickle.dumps(Code.pocsag())), bytes.fromhex(word)
    message = code.decode_block(flipped(block, [3, 29, 31]))
    assert message == block[:2] + bytes([block[2] & 0xF8])
    assert code.encode_block(message) == block == code.encode_blocks([message]).tobytes()


@pytest.mark.parametrize("size, t, length, digest", BCHLIB)
def test_flash_pages_are_those_of_bchlib(size, t, length, digest):
    code = pickle.loads(pickle.dumps(Code.flash(size, t)))
    block = code.encode_block(page(size))
    assert (len(block) - size, hashlib.sha256(block[size:]).hexdigest()[:16]) == (length, digest)
    places = sorted(np.random.default_rng(t).choice(int(code.length()), t, replace=False).tolist())
    assert code.decode_block(flipped(block, places)) == page(size)
    assert code.repair_block(flipped(block, places)) == (page(size), block, places, [1] * t)
    assert code.encode_stream(page(size) * 2) == block * 2
    assert code.decode_stream(flipped(block, places) * 2, places) == page(size) * 2


@pytest.mark.parametrize("frame", DVB_S2)
def test_dvb_s2(frame):
    factors = [GF(2)["x"](list(map(int, digits))) for digits in DVB_S2[frame][0].split()]
    for rate, k, t in map(str.split, DVB_S2[frame][1].split(",")):
        code, k, t = Code.dvb_s2(rate, frame), int(k), int(t)
        assert (code.dimension(), code.designed_distance()) == (k, 2 * t + 1)
        assert code.generator_polynomial() == prod(factors[:t])
        block = code.encode_block(page(k // 8))
        places = [0, *range(code.length() - 1, 0, -251)][:t]
        assert code.decode_block(flipped(block, places)) == page(k // 8)
    assert GF(2)["x"](np.unpackbits(np.frombuffer(block, np.uint8))[::-1].tolist()) % prod(factors[:t]) == 0
    assert code.decode_block(flipped(block, range(2 * t - 1)), range(1, 2 * t - 1)) == page(k // 8)
    assert (
        Code.dvb_s2(Fraction(1, 4), frame) == Code.dvb_s2(0.25, frame) == Code.dvb_s2(1 / Integer(4), frame)
    )


@pytest.mark.parametrize("n, k", [(3, 1), (7, 1), (7, 4), (15, 5), (15, 7), (12, 2), (19, 9)])
def test_every_coset_against_a_search(n, k):
    code, rng = Code(n, k), np.random.default_rng(n)
    words = coset_representatives(code)
    for erased in (np.zeros(words.shape, bool), rng.random(words.shape) < 0.15):
        expected, changed = search(code, code.designed_distance(), words, erased)
        decoded, corrected = code.decoder("BMS").decode_many(words, erased)
        assert np.array_equal(decoded, expected) and np.array_equal(corrected, changed)
        decoded, corrected = code.decoder("BMS", algorithm="generic").decode_many(words[-20:], erased[-20:])
        assert np.array_equal(decoded, expected[-20:]) and np.array_equal(corrected, changed[-20:])
        messages, corrected = code.decode_blocks([bytes(row) for row in np.packbits(words, axis=1)], erased)
        assert np.array_equal(messages, np.packbits(expected[:, :k], axis=1))
        assert np.array_equal(corrected, changed)


@pytest.mark.parametrize("simd", compiled("field").available_simd())
@pytest.mark.parametrize(
    "arguments",
    [
        *[(250, 202), (255, 9), (23, 12, None, 0xAE3), (257, 230), (511, 10), (600, 205, 2**10), (513, 493)],
        *[
            (1023, 11),
            (1023, 1),
            (700, 60, 2**16),
            (2100, 1076, 2**16),
            *((300 + i, 264 + i) for i in range(8)),
        ],
    ],
    ids=str,
)
def test_packed_blocks_against_the_alternant_engine(monkeypatch, simd, arguments):
    monkeypatch.setenv("SAGE_BMS_SIMD", simd)
    code, rng, (n, k) = Code(*arguments), np.random.default_rng(0), arguments[:2]
    t, messages = code.decoder("BMS").decoding_radius(), rng.integers(0, 2, (24, k))
    sent = code.encode_blocks(messages)
    assert np.array_equal(sent[:, :k], messages) and not code.decoder("BMS")._engine.syndromes(sent).any()
    packed = code.encode_blocks([bytes(row) for row in np.packbits(messages, axis=1)])
    assert np.array_equal(packed, np.packbits(sent, axis=1))
    errors = np.array([0, 1, t // 2, t, t, t + 1, t + 2, n // 2] * 3)
    words = damage(sent, 2, errors, 0, rng)[0]
    expected = words.copy()
    changed = code.decoder("BMS")._engine.correct(expected)
    assert np.array_equal(expected[errors <= t], sent[errors <= t])
    assert np.array_equal(code.decoder("BMS").decode_many(words)[0], expected)
    padded = np.packbits(np.pad(words, ((0, 0), (0, -n % 8)), constant_values=1), axis=1)
    found, corrected = code.decode_blocks(np.asfortranarray(padded))
    assert np.array_equal(found, np.packbits(expected[:, :k], axis=1)) and np.array_equal(corrected, changed)


def test_it_is_the_sage_code_backwards():
    code = Code(31, 16)
    theirs = BCHCode(GF(2), Integer(31), Integer(7), GF(32).gen())
    assert code.generator_polynomial() == theirs.generator_polynomial()
    assert code == LinearCode(theirs.generator_matrix()[:, ::-1]) and code.minimum_distance() == 7
    assert code == Code(31, 16, 32, GF(32).modulus()) != Code(31, 16, modulus=0x29)
    word = code.encode([1, 0] * 8)
    assert word in code and code.encode_block(word[:16]) == word
    word[3] += 1
    assert word not in code and code.syndrome(word) == code.parity_check_matrix() * word != 0
    assert code.decode_to_message(word) == vector(GF(2), [1, 0] * 8) == code.decode_block(word)
    generic = code.decoder("BMS", algorithm="generic")
    message = generic._block_arithmetic().encode(word[:16])[None]
    assert generic._encode_block(message)[0].tolist() == code.encode(word[:16]).list()
    assert (code.generator_matrix() * code.parity_check_matrix().T).is_zero()
    for thing in (code, code.encoder(), code.decoder()):
        assert pickle.loads(pickle.dumps(thing)) == thing and "BCH" in latex(thing)
    for thing in (Code(7, 4), Code(7, 4).encoder(), Code(7, 4).decoder()):
        Suite(thing).run(raise_on_failure=True)


@pytest.mark.parametrize("depth", [1, 3])
def test_streams_of_bytes_and_of_bits(depth):
    code, data = Code(250, 202), page(90)  # 25 whole bytes in a block, and 6 of parity
    stream = code.encode_stream(data, depth)
    assert len(stream) == 90 + 6 * (4 if depth == 1 else 6)
    parity = code.encode_block([0, 0, *np.unpackbits(np.frombuffer(data[: 25 * depth : depth], np.uint8))])[
        202:
    ]
    assert stream[25 * depth : 31 * depth : depth] == np.packbits(parity).tobytes()
    assert (
        code.decode_stream(
            flipped(stream, [*range(6), *range(8 * len(stream) - 6, 8 * len(stream))]), depth=depth
        )
        == data
    )
    burst = range(8 * 31 * depth + 2, 8 * 31 * depth + 14)
    assert code.decode_stream(flipped(stream, burst), burst, depth) == data
    bits = np.unpackbits(np.frombuffer(data, np.uint8)).tolist()
    stream = code.encode_stream(bits, depth)
    stream[100 : 100 + 6 * depth] = [1 - bit for bit in stream[100 : 100 + 6 * depth]]
    assert code.decode_stream(stream, depth=depth) == bits


def test_threads_and_interruption():
    code = Code.flash(512, 8)
    blocks = np.tile(np.frombuffer(flipped(code.encode_block(page(512)), range(8)), np.uint8), (3000, 1))
    messages, corrected = Code.flash(512, 8).decode_blocks(blocks, threads=2)
    assert messages.tobytes() == page(512) * 3000 and set(corrected) == {8}
    noise = np.broadcast_to(np.frombuffer(page(525), np.uint8), (10**6, 525))
    with interrupted_after(0.05):
        code.decode_blocks(noise, threads=1)


@pytest.mark.parametrize(
    "call, error, cause",
    [
        (lambda: Code(31, 31), ValueError, "1 <= k < n"),
        (lambda: Code(31, 17), ValueError, "n - k = 14 .* k can be 16 or 21; .*field_size=128"),
        (lambda: Code(16200, 16008), ValueError, "field_size=65536"),
        (lambda: Code(31, 16, 16), ValueError, "order 15"),
        (lambda: Code(31, 16, 27), ValueError, "not 27"),
        (lambda: Code(31, 16, GF(32)), TypeError, "field_size must be an integer"),
        (lambda: Code(31, 16, 64, 0x25), ValueError, "monic of degree 6"),
        (lambda: Code(31, 16, modulus=0x21), ValueError, "not irreducible"),
        (lambda: Code(10**12, 16), ValueError, r"at most 2\^16"),
        (lambda: Code.dvb_s2("9/10", "short"), ValueError, "rates of short frames"),
        (lambda: Code.dvb_s2("1/2", "medium"), ValueError, "'normal' or 'short'"),
        (lambda: Code.flash(1024, 8, 0x201B), ValueError, "do not fit in a block of 8191"),
        (lambda: Code.flash(512, 10**9), ValueError, "do not fit"),
        (lambda: Code.flash(512, 0), ValueError, "t must be at least 1"),
        (
            lambda: Code(31, 16).decode_block(bytes(31)),
            ValueError,
            "packed block of 31 bits must have length 4",
        ),
        (lambda: Code(31, 16).encode_block(bytes(3)), ValueError, "must have length 2"),
        (lambda: Code(31, 16).encode_block([2] * 16), ValueError, "symbol 2 lies outside"),
        (lambda: Code(31, 16).decode_block([0] * 4), ValueError, "must have length 31.*given as bytes"),
        (lambda: Code(31, 16).decode_stream(np.full(8, 0xAA, "u1")), ValueError, "stream of bits"),
        (lambda: Code.pocsag().decode_stream(bytes.fromhex("7cd215d8")), ValueError, "give decode_blocks"),
        (lambda: Code(31, 16).decode_block(bytes(4), [31]), ValueError, "place 31"),
        (lambda: Code(31, 16).decode_blocks([bytes(4), bytes(3)]), ValueError, "row 1 has length 3"),
        (lambda: Code(31, 16).decode_blocks([bytes(4), [256, 0, 0, 0]]), ValueError, "symbol 256"),
        (lambda: Code(31, 16).decode_block(bytes(4), range(7)), DecodingError, "7 erasures"),
        (lambda: Code(250, 202).decode_block(page(32)), DecodingError, "within distance 6"),
        (lambda: Code(15, 5).encode_stream(b"abc"), ValueError, "holds no byte"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
