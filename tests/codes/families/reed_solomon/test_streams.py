"""Streams, reports of repairs, parity that is not sent, and the kernel's quick ways with bytes."""

import hashlib
import mmap
import pickle
import tracemalloc

import numpy as np
import pytest
from codes.alternant.noisy_words import damage
from interruption import interrupted_after
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCode
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_bms import SystematicReedSolomonCode as Code
from sage_bms.codes.core import streams
from sage_bms.kernels.loader import compiled

#: A code's arguments, a size, and the SHA-256 of what ``RSCodec.encode`` of reedsolo 1.7.0 gives for ``text``.
REEDSOLO = [
    ((255, 225), 226, "e24fc9888d94c407"),
    ((255, 225), 1, "ab676ca548a483ed"),
    ((255, 223), 446, "ba61e8058c661608"),
    ((255, 245), 20000, "02ba081b8c8c85cf"),
    ((26, 19), 100, "67b16138e7aa35fd"),
    ((60, 36, 256, 0x12D, 2, 1), 5000, "667c650cfb846c0e"),
]


@pytest.fixture(params=compiled("field").available_simd())
def simd(request, monkeypatch):
    monkeypatch.setenv("SAGE_BMS_SIMD", request.param)


def text(size):
    return hashlib.shake_128(b"sage_bms").digest(size)


def spoiled(data, places):
    result = bytearray(data)
    for place in places:
        result[place] ^= 1 + place % 255
    return bytes(result)


@pytest.mark.parametrize("arguments, size, digest", REEDSOLO)
def test_streams_are_those_of_reedsolo(arguments, size, digest):
    code = Code(*arguments)
    for kind in (bytes, bytearray, memoryview, list, lambda data: np.frombuffer(data, np.uint8)):
        stream = code.encode_stream(kind(text(size)))
        assert hashlib.sha256(bytes(stream)).hexdigest()[:16] == digest
        decoded = code.decode_stream(kind(spoiled(bytes(stream), range(0, len(stream), 53))))
        assert bytes(decoded) == text(size) and type(decoded) is type(stream)


def test_streams_of_other_symbols():
    code, data = Code(9, 5, 1024, 0x409), [1000, 2, 3, 4, 5, 600, 7]
    stream = [1000, 2, 3, 4, 5, 780, 608, 209, 597, 600, 7, 579, 509, 334, 175]  # reedsolo, with c_exp=10
    assert code.encode_stream(data) == stream and code.decode_stream([0, *stream[1:-2], 0, 0]) == data
    for code in (Code(6, 2, 7), Code(6, 2, 2**89 - 1, None, 3)):
        data = vector(code.base_field(), [1, -2, 3])
        assert code.decode_stream(code.encode_stream(data, 2), [0, 1], 2) == data
    assert Code(5, 3).encode_stream(b"") == b"" == Code(5, 3).decode_stream(b"", depth=4)
    assert Code(5, 5).decode_stream(Code(5, 5).encode_stream(b"no parity", 2), depth=2) == b"no parity"


def test_a_mapped_file(tmp_path):
    code = Code(255, 223)
    (tmp_path / "stream").write_bytes(spoiled(code.encode_stream(text(1000)), [5]))
    with (
        open(tmp_path / "stream", "rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped,
    ):
        assert code.decode_stream(mapped) == text(1000)


@pytest.mark.parametrize("kind", [bytes, memoryview])
def test_an_erasure_belongs_to_the_block_at_its_place(kind):
    code = Code(255, 225)
    stream = code.encode_stream(text(226))
    assert len(stream) == 286
    damaged = kind(spoiled(stream, range(225, 285)))
    for erasures in (
        range(225, 285),
        list(map(Integer, range(225, 285))),
        np.abs(np.arange(286) - 254.5) < 30,
    ):
        assert code.decode_stream(damaged, erasures) == text(226)
    with pytest.raises(DecodingError, match=r"block 1 \(of 2") as failure:
        code.decode_stream(damaged, range(225, 286))
    assert failure.value.blocks == [1] and failure.value.data == text(225) + damaged[255:256]


def test_a_frame_is_that_of_ccsds():
    code, data = Code.ccsds(), text(5 * 223 + 5 * 100)
    full, short = (np.frombuffer(part, np.uint8).reshape(-1, 5).T for part in (data[:1115], data[1115:]))
    frames = code.encode_blocks(full).T.tobytes() + Code.ccsds(132, 100).encode_blocks(short).T.tobytes()
    assert code.encode_stream(data, depth=5) == frames


@pytest.mark.parametrize("depth", [1, 2, 5])
def test_every_length_survives_every_burst(monkeypatch, depth):
    monkeypatch.setattr(streams, "_PIECE", 20)
    code = Code(7, 3)
    for size in range(1, 6 * depth + 3, 1 + depth // 2):
        stream = code.encode_stream(text(size), depth)
        for start in range(len(stream) - 2 * depth + 1):
            assert code.decode_stream(spoiled(stream, range(start, start + 2 * depth)), depth=depth) == text(
                size
            )
        burst = range(len(stream) - 4 * depth, len(stream))
        assert code.decode_stream(memoryview(spoiled(stream, burst)), burst, depth) == text(size)


def test_a_failure_names_the_blocks_and_keeps_the_rest(monkeypatch):
    monkeypatch.setattr(streams, "_PIECE", 100)
    code, data = Code(40, 20), text(145)
    lost = [
        *range(1, 35, 3),
        *range(240, 275, 3),
    ]  # in the second block of one frame, and the first of the last
    with pytest.raises(DecodingError, match=r"blocks 1, 6 \(of 9") as failure:
        code.decode_stream(spoiled(code.encode_stream(data, 3), [*lost, 0, 130, 241]), depth=3)
    error = pickle.loads(pickle.dumps(failure.value))
    wrong = [i for i in range(145) if error.data[i] != data[i]]
    assert error.blocks == [1, 6] and wrong == [*range(1, 35, 3), *range(120, 145, 3)]
    with pytest.raises(DecodingError, match="9 and 15 more"):
        code.decode_stream(text(1000))


def test_a_truncated_stream_is_not_taken_for_a_shorter_one():
    code = Code(255, 223)
    stream = code.encode_stream(text(446))
    for cut in (1, 16, 100):  # a block that lacks its end is near a codeword, but not a shortened one
        with pytest.raises(DecodingError, match="may be truncated") as failure:
            code.decode_stream(stream[:-cut])
        assert failure.value.data == text(446 - cut)
    with pytest.raises(ValueError, match="truncated.*length 32"):
        code.decode_stream(stream[:287])


def test_a_long_stream_needs_little_memory_and_can_be_interrupted():
    code, data = Code(255, 223), bytes(40_000_000)
    tracemalloc.start()
    stream = code.encode_stream(data, 4)
    decoded = code.decode_stream(stream, [7, len(stream) - 1], 4, threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert decoded == data and peak < len(stream) + len(data) + 16_000_000
    with interrupted_after(0.02):
        code.decode_stream(np.broadcast_to(np.uint8(1), 255 * 10**7), threads=1)


def test_parity_that_is_not_sent():
    full, code = Code(47, 31), pickle.loads(pickle.dumps(Code(47, 31, unsent=8)))
    block = code.encode_block(text(31))
    assert block == full.encode_block(text(31))[:39] and code.minimum_distance() == 9
    damaged = spoiled(block, [0, 9, 30, 38])
    assert code.decode_block(damaged) == text(31) == full.decode_block(damaged + bytes(8), range(39, 47))
    with pytest.raises(DecodingError):
        code.decode_block(spoiled(damaged, [20]))
    with pytest.raises(ValueError, match="has length 39; .*not sent"):
        full.decode_block(damaged)
    assert code.decode_stream(spoiled(code.encode_stream(text(40)), range(35, 43))) == text(40)
    assert Code(6, 2, 7, unsent=1) == LinearCode(Code(6, 2, 7).generator_matrix()[:, :5])


@pytest.mark.parametrize("code", [Code(40, 8), Code.ccsds(40, 8)], ids=["plain", "dual basis"])
def test_a_repair_is_reported(code):
    block = code.encode_block(text(8))
    damaged = spoiled(block, [2, 7, 39])
    assert code.repair_block(damaged) == (text(8), block, [2, 7, 39], [3, 8, 40])
    assert code.repair_block(list(damaged), [2, 3], 2) == (list(text(8)), list(block), [2, 7, 39], [3, 8, 40])
    assert code.repair_block(block, max_errors=0).places == []
    with pytest.raises(DecodingError, match="at least 2 errors, and max_errors is 1"):
        code.repair_block(damaged, [2, 3], max_errors=1)


def test_correction_is_traded_for_detection():
    code, rng = Code(6, 2, 7), np.random.default_rng(0)
    repair = code.repair_block(vector(GF(7), [0, 0, 5, 0, 0, 0]))
    assert repair.places == [2] and repair.values == [GF(7)(5)] and repair.block == 0
    words = damage(np.zeros((300, 6), int), 7, 3, 0, rng)[0]
    assert (code.decode_blocks(words)[1] > 0).any()
    for word in words:
        with pytest.raises(DecodingError):
            code.repair_block(word, max_errors=1)


CODES = {
    "2 + 1": lambda: Code(3, 2),
    "1 + 3": lambda: Code(4, 1),
    "10 + 4": lambda: Code(14, 10),
    "16 + 17": lambda: Code(33, 16),
    "223 + 32": lambda: Code(255, 223),
    "20 + 235": lambda: Code(255, 20),
    "dual basis": lambda: Code.ccsds(50, 34),
    "GF(16)": lambda: Code(15, 6, 16),
    "unsent": lambda: Code(47, 31, unsent=8),
    "protected": lambda: Code.qr(26, 19, True),
}


@pytest.mark.parametrize("name", CODES)
def test_the_quick_ways_agree_with_the_engine(simd, name):
    code, rng = CODES[name](), np.random.default_rng(0)
    n, k, q, form = int(code.length()), int(code.dimension()), int(code.base_field().order()), code._form
    budget, count = code.decoder().designed_distance() - 1, k + 83
    messages = rng.integers(0, q, (count, k), np.uint8)
    sent = code.encode_blocks(messages)
    assert (
        np.array_equal(sent[:, :k], messages) and not code.decoder()._syndromes(form.symbols.read(sent)).any()
    )
    for size in (1, 7, 8, 32, 47, 48, 64, 80):
        for batch in (messages[:size], np.asfortranarray(messages)[:size], messages[:size].astype(int)):
            assert np.array_equal(code.encode_blocks(batch), sent[:size])
    for lost in {1, budget // 2, budget, budget + 1}:
        places = rng.choice(n, lost, replace=False).tolist()
        mask = np.isin(np.arange(n), places)
        words = damage(sent, q, np.maximum(rng.integers(-12, 4, count), 0), 0, rng)[0]
        words[::2, mask] = 0
        expected, masks = form.symbols.read(words), np.tile(mask, (count, 1))
        changed = code.decoder()._decode_block(expected, masks)
        expected = form.symbols.write(expected)[:, :k]
        for batch in (words, np.asfortranarray(words)):
            for erasures in (set(places), mask, masks, np.broadcast_to(mask, masks.shape)):
                found, corrected = code.decode_blocks(batch, erasures)
                assert np.array_equal(found, expected) and np.array_equal(corrected, changed)
        for i in range(12):
            assert code.encode_block(messages[i].tobytes()) == sent[i].tobytes()
            if changed[i] >= 0:
                assert code.decode_block(words[i].tobytes(), places) == expected[i].tobytes()
            else:
                with pytest.raises(DecodingError):
                    code.decode_block(words[i].tobytes(), places)


def test_shards_in_threads():
    code = Code(14, 10)
    data = np.random.default_rng(0).integers(0, 256, (10, 2 * 37440 + 1), np.uint8)
    shards = code.encode_blocks(data.T).T.copy()
    shards[[0, 5, 12]] = 0
    shards[1, 40000] ^= 1
    found, corrected = Code(14, 10).decode_blocks(shards.T, [0, 5, 12], threads=2)
    assert np.flatnonzero(corrected < 0).tolist() == [40000]
    assert np.flatnonzero((data != found.T).any(axis=0)).tolist() == [40000] and found.T.flags.c_contiguous


@pytest.mark.parametrize(
    "call, error, cause",
    [
        (lambda: Code(5, 3, unsent=3), ValueError, "unsent must be from 0 to 2"),
        (lambda: Code(5, 3).encode_stream("text"), TypeError, "must be bytes"),
        (lambda: Code(5, 3).encode_stream(5), TypeError, "must be bytes"),
        (lambda: Code(5, 3).encode_stream([b"abc"]), ValueError, "one dimension"),
        (lambda: Code(5, 3).encode_stream([1, 256]), ValueError, "symbol 256"),
        (lambda: Code(5, 3, 16).encode_stream(b"abcd"), ValueError, "lies outside"),
        (lambda: Code(5, 3, 16).decode_block(b"abcde"), ValueError, "lies outside"),
        (lambda: Code.pdf417(5, 3).encode_stream(b"abcd"), TypeError, "bytes cannot hold"),
        (lambda: Code(5, 3).encode_stream(b"abc", 0), ValueError, "depth must be at least 1"),
        (lambda: Code(5, 3).encode_stream(b"abc", 1.0), TypeError, "depth must be an integer"),
        (lambda: Code(5, 3).decode_stream(bytes(14), depth=2), ValueError, "last frame has length 4"),
        (lambda: Code(5, 3).decode_stream(bytes(8), [8]), ValueError, "place 8 does not lie between 0 and 7"),
        (lambda: Code(5, 3).decode_stream(bytes(8), [True] * 5), ValueError, "must have length 8"),
        (lambda: Code(5, 3).decode_stream(bytes(8), threads=0), ValueError, "threads"),
        (lambda: Code(5, 3).decode_blocks([bytes(5)], [5]), ValueError, "place 5"),
        (lambda: Code(5, 3).repair_block(bytes(5), max_errors=2), ValueError, "from 0 to 1"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("form", [bytes, list, np.uint64])
def test_a_block_may_lack_the_end_that_is_erased(form):
    code, message = Code(47, 31), bytes(range(31))
    block = code.encode_block(message)
    cut = form([*b"????", *block[4:39]])
    assert list(code.decode_block(cut, range(39, 47))) == list(message)
    assert list(code.repair_block(cut, iter([0, 1, *range(39, 47)]), max_errors=2).block) == list(block)
    for erasures in ((), range(40, 47)):
        with pytest.raises(ValueError, match=r"erasures=range\(39, 47\)"):
            code.decode_block(cut, erasures)


@pytest.mark.parametrize("order", [2**16, 2**64 - 2**32 + 1, 2**89 - 1])
def test_blocks_need_no_vector_of_the_points(order):
    code = Code(40, 20, order)
    assert code.decode_block([1, *code.encode_block([0] * 20)[1:]]) == [0] * 20
    assert code == Code(40, 20, order) != Code(40, 20, order, first_root=1)
    assert code.decoder("BMS", algorithm="generic").decode_to_code([1] + [0] * 39) == 0
    assert not {"_evaluation_points", "_column_multipliers"} & set(vars(code))
    assert code.evaluation_points().is_immutable() and code.evaluation_points()[-1] == 1
