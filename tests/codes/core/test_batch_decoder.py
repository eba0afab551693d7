"""What all decoders share: the forms of words and erasures, batches and threads."""

import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from codes.alternant.noisy_words import are_codewords, damage_within
from sage.categories.cartesian_product import cartesian_product
from sage.coding.bch_code import BCHCode
from sage.coding.channel import ErrorErasureChannel
from sage.coding.decoder import DecodingError
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.misc.randstate import seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from sage_bms import InterleavedCode, SystematicReedSolomonCode, simulate
from sage_bms.codes.alternant.decoders import GRSDecoder
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.threads import paused_collector

F = GF(7)
CODE = GeneralizedReedSolomonCode(list(F)[1:], 2)
SENT, DAMAGED = [5, 0, 2, 4, 6, 1], [5, 0, 3, 4, 6, 0]
BYTES = GeneralizedReedSolomonCode(list(GF(256))[:200], 180)


@pytest.fixture(params=[None, "generic"])
def decoder(request):
    return CODE.decoder("BMS", algorithm=request.param)


def test_the_forms_of_a_word(decoder):
    frozen, marks = vector(F, DAMAGED), [0, 0, 1, 0, 0, 1]
    frozen.set_immutable()
    words = [DAMAGED, tuple(DAMAGED), bytes(DAMAGED), np.array(DAMAGED), frozen.list(), frozen]
    words += [vector(ZZ, DAMAGED), vector(F, DAMAGED, sparse=True)]
    words += [(frozen, m) for m in (marks, np.array(marks, bool), vector(GF(2), marks), vector(F, marks))]
    words.append(cartesian_product([F**6, GF(2) ** 6])((frozen, vector(GF(2), marks))))
    for word in words:
        decoded = decoder.decode_to_code(word)
        assert decoded.list() == SENT and decoded.parent() is CODE.ambient_space() and decoded.is_mutable()
    assert frozen.list() == DAMAGED


def test_sages_erasure_channel(decoder):
    with seed(0):
        for errors, erasures in ((2, 0), (1, 2), (0, 4)):
            received = ErrorErasureChannel(CODE.ambient_space(), errors, erasures)(vector(F, SENT))
            assert decoder.decode_to_code(received).list() == SENT
            assert CODE.decode_to_code(received, "BMS").list() == SENT
            assert decoder.decoding_radius(erasures) == errors


def test_sages_defaults_stay():
    assert CODE.decoder() == CODE.decoder("Gao")
    assert "error-erasure" in CODE.decoder("BMS").decoder_type()
    assert "error-erasure" not in GRSDecoder.decoder_type()


@pytest.mark.parametrize(
    "word, error, cause",
    [
        (SENT[1:], ValueError, "has length 5"),
        (vector(F, SENT + [0]), ValueError, "has length 7"),
        ([7, *SENT[1:]], ValueError, "symbol 7 lies outside"),
        (vector(ZZ, [-2, *SENT[1:]]), ValueError, "symbol -2 lies outside"),
        ([0.5, *SENT[1:]], ValueError, "floating-point"),
        ([None, *SENT[1:]], ValueError, "no element"),
        ("abcdef", ValueError, "no element"),
        (vector(GF(11), SENT), ValueError, "lies in Finite Field of size 11"),
        (set(range(6)), TypeError, "not set"),
        (5, TypeError, "not int"),
        ((SENT, [0] * 5), ValueError, "erasure vector must have length 6"),
        ((SENT, [2] + [0] * 5), ValueError, "marked by 0 and 1"),
        ((SENT, [1] * 5 + [0]), DecodingError, "5 erasures"),
    ],
)
def test_bad_words(decoder, word, error, cause):
    for method in (decoder.decode_to_code, decoder.decode_to_message):
        with pytest.raises(error, match=cause):
            method(word)


def test_a_word_over_a_field_with_another_modulus():
    other = GF(256, "b", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
    with pytest.raises(ValueError, match="lies in Finite Field in b"):
        BYTES.decoder("BMS").decode_to_code(vector(other, 200))


def test_the_forms_of_a_batch(decoder):
    rows = [DAMAGED, SENT, [0, 1, 1, 2, 0, 0]]
    frozen = np.array(rows, np.uint16)
    frozen.flags.writeable = False
    batches = [rows, frozen, np.asfortranarray(frozen), np.repeat(frozen, 2, axis=1)[:, ::2]]
    batches += [frozen.astype(dtype) for dtype in ("i1", "u8", ">i4", ">u2", object)]
    for batch in batches:
        decoded, corrected = decoder.decode_many(batch, np.zeros((6, 3), int).T)
        assert decoded.tolist() == [SENT, SENT, rows[2]] and corrected.tolist() == [2, 0, -1]
        assert np.array(batch).tolist() == rows
    assert [part.shape for part in decoder.decode_many(frozen[:0])] == [(0, 6), (0,)]


def test_a_narrow_type_is_widened():
    decoder = BYTES.decoder("BMS")
    sent = decoder._encode_block(np.array([[200] + [0] * 179], np.uint8))
    decoded, _ = decoder.decode_many(np.where(sent < 128, sent, 0).astype(np.int8), sent >= 128)
    assert np.array_equal(decoded, sent)


@pytest.mark.parametrize(
    "arguments, error, cause",
    [
        ((SENT,), ValueError, r"shape \(count, 6\)"),
        (([SENT, SENT[1:]],), ValueError, r"shape \(count, 6\)"),
        ((np.zeros((2, 6)),), TypeError, "must be integers, not float64"),
        ((np.full((2, 6), 7),), ValueError, "symbol 7 lies outside"),
        ((np.full((2, 6), -1),), ValueError, "symbol -1 lies outside"),
        (([[2**70] * 6],), ValueError, "lies outside"),
        (([SENT], np.zeros((2, 6), bool)), ValueError, "erasures have shape"),
        (([SENT], [[9] * 6]), ValueError, "marked by 0 and 1"),
        (([SENT], None, 0), ValueError, "threads must be at least 1"),
        (([SENT], None, 1.5), TypeError, "threads must be an integer"),
    ],
)
def test_bad_batches(decoder, arguments, error, cause):
    with pytest.raises(error, match=cause):
        decoder.decode_many(*arguments)


def test_threads_give_the_same_answers_and_pass_on_errors():
    decoder, rng = BYTES.decoder("BMS"), np.random.default_rng(0)
    sent = decoder._encode_block(rng.integers(0, 256, (500, 180), np.uint8))
    words, erased = damage_within(sent, 256, 21, rng)
    sent, words, erased = (np.tile(array, (25, 1)) for array in (sent, words, erased))
    running = threading.active_count()
    for threads in (1, 2, 1000, None):
        decoded, corrected = decoder.decode_many(words, erased, threads)
        assert np.array_equal(decoded, sent) and np.array_equal(corrected, (words != sent).sum(axis=1))
    words = words.astype(np.int16)
    words[-1, -1] = 256
    with pytest.raises(ValueError, match="symbol 256"):
        decoder.decode_many(words, threads=3)
    assert threading.active_count() == running


def test_ctrl_c_does_not_wait_for_the_other_threads():
    decoder, begun, release, finished = GRSDecoder(BYTES), threading.Event(), threading.Event(), []
    others = set()

    def stall(words, erasures):
        if threading.current_thread() is not threading.main_thread():
            others.add(threading.current_thread())
            begun.set()
            finished.append(release.wait(60))
        elif len(words):
            begun.wait(60)
            raise KeyboardInterrupt
        return np.zeros(len(words), np.int32)

    decoder._decode_block, decoder._block_rows = stall, lambda: 1
    with pytest.raises(KeyboardInterrupt):
        decoder.decode_many(np.zeros((9, 200), np.uint8), threads=2)
    assert not finished
    release.set()
    others.pop().join()
    assert finished == [True]


@pytest.mark.parametrize("name", ["BMS", "GroebnerKeyEquation"])
def test_the_callers_own_threads_work_or_are_refused(name):
    large = GeneralizedReedSolomonCode([GF(3**11).gen() ** i for i in range(8)], 4)
    with paused_collector(), ThreadPoolExecutor(1) as pool:  # no PARI garbage may be freed in the thread
        assert pool.submit(CODE.decoder(name).decode_many, [DAMAGED]).result()[0].tolist() == [SENT]
        for code in (large, BCHCode(GF(3), ZZ(23), ZZ(3))):
            decoder, word = code.decoder(name), [1] + [0] * (code.length() - 1)
            for method, argument in ((decoder.decode_many, [word]), (decoder.decode_to_code, word)):
                with pytest.raises(RuntimeError, match="main thread"):
                    pool.submit(method, argument).result()
            assert decoder.decode_many([word] * 3, threads=2)[1].tolist() == [1] * 3


def test_the_kernel_is_refused_where_the_checks_lie_outside_it():
    for name in ("BMS", "GroebnerKeyEquation", "HartmannTzeng"):
        with pytest.raises(ValueError, match="kernel does not compute"):
            BCHCode(GF(3), ZZ(23), ZZ(3)).decoder(name, algorithm="kernel")


def test_decoders_outlive_the_cache_of_arithmetics():
    bch, row = BCHCode(GF(4), ZZ(15), ZZ(5)), SystematicReedSolomonCode.ccsds(40, 8)
    codes = [bch, row, InterleavedCode(bch, 2), InterleavedCode(row, 2)]
    living = [code.decoder("BMS") for code in codes] + [bch.decoder("HartmannTzeng")]
    for p in filter(lambda p: ZZ(p).is_prime(), range(1000, 2000)):
        arithmetic(GF(p))
    for old in living:
        code = old.code()
        message = vector(code.base_field(), [code.base_field().gen()] * code.dimension())
        for decoder in (old, type(old)(code)):
            assert decoder.decode_to_message(code.encode(message) + code.ambient_space().gen(0)) == message


def test_words_over_a_copy_of_the_field_are_answered_over_it():
    field, copy = GF(9, "a"), GF(9, "a", impl="pari_ffelt")
    code = InterleavedCode(GeneralizedReedSolomonCode(list(field)[:6], 2), 2)
    message = vector(copy, [copy.gen() ** i for i in range(4)])
    sent = code.encode(message)
    assert sent.base_ring() is copy and sent in code and code.unencode(sent) == message
    assert code.decode_to_message(sent + sent.parent().gen(3)) == message
    (rates,) = simulate(code.decoder(), ErrorErasureChannel(sent.parent(), 1, 2), max_words=9)
    assert (rates.words, rates.failures, rates.miscorrections) == (9, 0, 0)


def test_working_memory_does_not_grow_with_the_batch():
    def working_memory(count):
        words, erasures = np.zeros((2, count, 200), np.int16)
        tracemalloc.start()
        result = BYTES.decoder("BMS").decode_many(words, erasures, threads=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - sum(part.nbytes for part in result)

    assert working_memory(50_000) < 1.1 * working_memory(5_000)


def test_the_default_encoding_and_unencoding(decoder):
    A = decoder._arithmetic
    words = BatchDecoder._encode_block(decoder, A.from_integers(np.array([[1, 0], [3, 2]])))
    assert are_codewords(CODE, A.to_integers(words))
    assert [BatchDecoder._unencode(decoder, word).list() for word in words] == [[1, 0], [3, 2]]
