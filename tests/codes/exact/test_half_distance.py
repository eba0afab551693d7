"""Decoding to half the distance, against one word from every coset; and the default decoder."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from itertools import combinations, product

import numpy as np
import pytest
from codes.distance.small_codes import all_words, listed_distance, random_code, random_twisted_code
from codes.published_codes import PUBLISHED, published_code
from interruption import interrupted_after
from sage.coding import codes_catalog as codes
from sage.coding.channel import ErrorErasureChannel
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer as Z

from sage_bms import AbelianCode, HermitianCode, HyperbolicAbelianCode, QuasiCyclicCode, simulate
from sage_bms.codes.distance import reading
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.exact import half_distance
from sage_bms.codes.exact.correctors import CorrectorPlanner, CosetTable, SpanSearch
from sage_bms.kernels.arithmetic import arithmetic

SMALL = {
    "Golay": lambda: published_code("double circulant Golay"),
    "QR": lambda: LinearCode(published_code("QR 17").generator_matrix()),
    "random binary": lambda: random_code(2, 18, 6, 3),
    "ternary Golay": lambda: codes.GolayCode(GF(3)),
    "negacyclic blocks": lambda: random_twisted_code(3, 4, 3, 2),
    "twisted quaternary": lambda: random_twisted_code(4, 3, 3, 2),
    "Reed-Solomon": lambda: codes.GeneralizedReedSolomonCode(list(GF(7)), 3),
}


def nearest(codewords, words, erased=None):
    """For each word, the first codeword that differs at the fewest places that are not erased, and that number."""
    kept = np.ones(words.shape, bool) if erased is None else ~erased
    distances = np.array(
        [((codewords != word) & mask).sum(axis=1) for word, mask in zip(words, kept, strict=True)]
    )
    return codewords[distances.argmin(axis=1)], distances.min(axis=1), (distances == 0).sum(axis=1)


@pytest.mark.parametrize("name", SMALL)
def test_one_word_from_every_coset(name):
    code, rng = SMALL[name](), np.random.default_rng(0)
    data, codewords, radius = CodeData(code), all_words(code), (listed_distance(code) - 1) // 2
    A, form = data.A, data.form
    words = A.zeros((data.q ** (data.n - data.k), data.n))
    words[:, form.redundancy] = list(product(range(data.q), repeat=data.n - data.k))
    words = A.add(words, codewords[rng.integers(len(codewords), size=len(words))])
    best, distances, _ = nearest(codewords, words)
    expected, changed = (
        np.where((distances <= radius)[:, None], best, words),
        np.where(distances <= radius, distances, -1),
    )
    few = np.concatenate([np.flatnonzero(changed == count)[:4] for count in range(-1, radius + 1)])

    def views(data, symmetries):
        planner = CorrectorPlanner(data.form, symmetries)
        return planner._views(radius, planner._sets.plan(radius, partial(planner._views_cost, radius))[1])

    generic = CodeData(code, "generic")
    assert radius
    for B, corrector, rows in (
        (A, CosetTable(form, radius), slice(None)),
        (A, views(data, data.symmetries), slice(None)),
        (A, views(data, []), slice(None)),
        (A, SpanSearch(form, radius), few),
        (generic.A, views(generic, generic.symmetries), few),
    ):
        block = B.from_integers(words[rows].copy())
        assert (corrector.correct(block) == changed[rows]).all() and (
            B.to_integers(block) == expected[rows]
        ).all()


@pytest.mark.parametrize("name", SMALL)
def test_erasures_against_the_list_of_words(name):
    code, rng = SMALL[name](), np.random.default_rng(1)
    A, codewords, d, n = (
        arithmetic(code.base_field()),
        all_words(code),
        listed_distance(code),
        int(code.length()),
    )
    sent = codewords[rng.integers(len(codewords), size=200)]
    erased = rng.random(sent.shape) < rng.random((200, 1)) * (d + 2) / n
    is_hit = erased | (rng.random(sent.shape) < rng.random((200, 1)) * d / n)
    words = np.where(is_hit, rng.integers(int(A.field.order()), size=sent.shape), sent)
    best, errors, exact = nearest(codewords, words, erased)
    is_due = (2 * errors + erased.sum(axis=1) < d) | (exact == 1)
    for algorithm, rows in ((None, slice(None)), ("generic", slice(8))):
        decoded, changed = code.decoder("HalfDistance", algorithm=algorithm).decode_many(
            words[rows], erased[rows]
        )
        assert (decoded == np.where(is_due[:, None], best, words)[rows]).all()
        assert (changed == np.where(is_due, (best != words).sum(axis=1), -1)[rows]).all()
    assert 0 < is_due.sum() < 200


@pytest.mark.parametrize("name", [name for name, entry in PUBLISHED.items() if entry["nkd"][0] <= 210])
def test_the_default_decoder_of_a_published_code_reaches_half_the_distance(name):
    code, rng = published_code(name), np.random.default_rng(2)
    decoder, n = code.decoder(), int(code.length())
    radius = decoder.decoding_radius()
    assert radius == ((PUBLISHED[name]["nkd"][2] or code.minimum_distance()) - 1) // 2
    A, sent = decoder._arithmetic, decoder._arithmetic.encode(sum(code.generator_matrix().rows()[::3]))
    errors = A.zeros((300, n))
    for i, error in enumerate(errors):
        places = [rng.choice(n, radius, replace=False), (i + np.arange(radius)) % n][i % 2]
        error[places] = rng.integers(1, int(A.field.order()), radius)
    decoded, changed = decoder.decode_many(A.add(errors, sent))
    assert (decoded == sent).all() and (changed == radius).all()


def test_every_error_of_a_code_too_large_for_a_table():
    decoder = published_code("bivariate bicycle 144").decoder("HalfDistance")
    errors = np.zeros((144 * 143 // 2, 144), np.uint8)
    np.put_along_axis(errors, np.array(list(combinations(range(144), 2))), 1, axis=1)
    assert not decoder.decode_many(errors)[0].any()


def test_sages_codes():
    F, hamming = GF(8, "a"), codes.HammingCode(GF(2), 4)
    grs = codes.GeneralizedReedSolomonCode(list(F), 3)
    for code in (
        hamming,
        grs,
        codes.ExtendedCode(hamming),
        codes.PuncturedCode(grs, 1),
        codes.SubfieldSubcode(codes.GeneralizedReedSolomonCode(list(F), 5), GF(2)),
        codes.BCHCode(GF(2), Z(15), Z(5)),
        codes.GoppaCode(F["z"]([1, 1, 1]), list(F)),
        codes.ReedMullerCode(GF(2), 1, 4),
        codes.ReedMullerCode(GF(3), 1, 2),
        codes.ParityCheckCode(GF(3), 4),
    ):
        decoder, word = code.decoder("HalfDistance"), code.generator_matrix()[0]
        assert (
            decoder.designed_distance() == listed_distance(code)
            and code._default_decoder_name != "HalfDistance"
        )
        noise = sum(code.ambient_space().gens()[: decoder.decoding_radius()], 0 * word)
        assert code.encode(decoder.decode_to_message(word + noise)) == word


@pytest.mark.parametrize("p", [65537, 2**61 - 1])
def test_a_large_field(p):
    code = LinearCode(matrix(GF(p), 4, 11, lambda i, j: (j + 1) ** i))
    decoder, sent = code.decoder("HalfDistance"), sum(code.generator_matrix().rows())
    word = [p - 5, sent[1], 77, sent[3], 12345, *sent[5:]]
    assert decoder.decode_to_code(word) == sent == decoder.decode_to_code(word, erasures=[0, 1, 9])
    with pytest.raises(DecodingError):
        decoder.decode_to_code([*word[:-1], 0])


def test_a_given_distance():
    code = published_code("802.11n")
    decoder = code.decoder("HalfDistance", distance=15)
    assert decoder.decode_to_code([int(i % 100 == 1) for i in range(648)]).is_zero()
    assert loads(dumps(decoder)) == decoder and decoder.decoding_radius() == 7
    with interrupted_after(0.05):
        decoder.decode_many(np.random.default_rng(0).integers(2, size=(1000, 648)))
    golay = codes.GolayCode(GF(2))
    assert golay.decoder("HalfDistance", distance=5).decoding_radius() == 2
    for distance, message in ((9, "word of weight 8"), (0, "from 1 to 13"), (14, "from 1 to 13")):
        with pytest.raises(ValueError, match=message):
            golay.decoder("HalfDistance", distance=distance)
    with pytest.raises(ValueError, match="could take about"):
        codes.BCHCode(GF(2), Z(511), Z(61)).decoder("HalfDistance", distance=61)


def test_the_zero_code_and_the_whole_space():
    x = GF(3)["x"].gen()
    zero, whole = (QuasiCyclicCode([[g]], 5).decoder("HalfDistance") for g in (0 * x, x))
    assert zero.decode_to_code([1, 2, 0, 0, 0]).is_zero()
    assert list(whole.decode_to_code([1, 2, 0, 0, 0])) == [1, 2, 0, 0, 0]


def test_the_choice_of_default():
    golay = published_code("double circulant Golay")
    assert (
        golay.decoder() is golay.decoder() == golay.decoder("HalfDistance") == loads(dumps(golay.decoder()))
    )
    assert golay.decoder("BMS").decoding_radius() < 3
    assert golay.decoder(bounded=True) == golay.decoder("BMS", bounded=True)
    for code in HermitianCode(4, 37), published_code("QR 17"), HyperbolicAbelianCode(GF(2), (31, 31), 9):
        assert code.decoder() == code.decoder("BMS")


def test_the_default_keeps_the_methods_of_bms():
    code = AbelianCode(GF(2), (47,), [1])
    algebraic = code.decoder("BMS")
    for decoder in code.decoder(), loads(dumps(code.decoder())):
        assert decoder.decoding_radius() == 5 > algebraic.decoding_radius()
        assert (decoder.shift(), decoder.known_indices()) == (algebraic.shift(), algebraic.known_indices())
        assert not hasattr(decoder, "block_radii")
    assert not hasattr(code.decoder("HalfDistance"), "shift")
    assert code.decoder(inference=False) == code.decoder("BMS", inference=False)


def test_the_default_leaves_to_bms_the_erasures_that_it_can_do(monkeypatch):
    code, rng = AbelianCode(GF(3), (26,), [1, 2, 5, 8, 14, 17]), np.random.default_rng(0)
    decoder, codewords = code.decoder(), all_words(code)
    assert decoder != code.decoder("BMS")
    sent, ranks = codewords[rng.integers(len(codewords), size=20)], rng.random((20, 26)).argsort(axis=1)
    for distance in decoder.designed_distance(), code.decoder("BMS").designed_distance():
        words = np.where(ranks < distance - 2, (sent + 1) % 3, sent)
        assert (decoder.decode_many(words, ranks < distance - 3)[0] == sent).all()
        monkeypatch.setattr(decoder, "_decode_punctured", None)


def test_the_default_does_not_depend_on_earlier_calls(monkeypatch):
    monkeypatch.setattr(half_distance, "_QUICK_MAKING", 1e7)
    fresh, searched = published_code("Tanner 155"), published_code("Tanner 155")
    searched.minimum_distance()
    assert fresh.decoder().decoding_radius() == searched.decoder().decoding_radius() < 9


@pytest.mark.parametrize("pool", [nullcontext, ThreadPoolExecutor])
def test_simulations_fill_erasures_as_the_decoder_does(pool):
    code = HermitianCode(3, 6)
    channel = ErrorErasureChannel(code.ambient_space(), 0, 21)
    with pool() as executor:
        filling, plain = (
            simulate(decoder, channel, max_words=300, executor=executor, seed=0)[0]
            for decoder in (code.decoder(), code.decoder("BMS"))
        )
    assert filling.failures < 10 and plain.failures == plain.words


def test_erasures_that_were_not_tried_are_not_called_ambiguous(monkeypatch):
    monkeypatch.setattr(reading, "DENSE_BYTES", 10)
    with pytest.raises(DecodingError, match="more than the 20 it can fill"):
        HermitianCode(3, 6).decoder().decode_to_code([0] * 27, erasures=range(21))


@pytest.mark.parametrize(
    "make", [lambda: HermitianCode(3, 6), lambda: HyperbolicAbelianCode(GF(2), (3, 5), 4)]
)
def test_the_default_fills_what_linear_algebra_can(make):
    code, rng = make(), np.random.default_rng(3)
    codewords = all_words(code)
    sent = codewords[rng.integers(len(codewords), size=100)]
    erased = rng.random(sent.shape).argsort(axis=1) < code.length() - code.dimension()
    words = np.where(erased, 1, sent)
    is_unique = nearest(codewords, words, erased)[2] == 1
    for decoder in code.decoder(), loads(dumps(code.decoder())):
        decoded, changed = decoder.decode_many(words, erased)
        assert ((changed >= 0) == is_unique).all() and (decoded == sent)[is_unique].all()
    assert 0 < is_unique.sum() < 100 and (code.decoder("BMS").decode_many(words, erased)[1] < 0).all()
