"""The decoder "BMS" on the package's own codes on curves."""

from itertools import combinations, product
from math import comb

import numpy as np
import pytest
from codes.families.curves.curve_samples import (
    FAMILIES,
    all_codewords,
    assert_corrects,
    assert_full_radius,
    cab,
    codewords,
    marks,
    plane,
    scalars,
)
from interruption import interrupted_after
from sage.coding.decoder import DecodingError
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import CabCode, HermitianCode, KleinCode, NormTraceCode, TwoPointHermitianCode
from sage_bms.kernels.arithmetic import arithmetic


@pytest.fixture
def rng():
    return np.random.default_rng(4)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_every_hermitian_code_decodes_at_its_radius(q, rng):
    for m in range(-1, q**3 + q * (q - 1) + 1):
        assert_full_radius(HermitianCode(q, m).decoder("BMS"), rng, 40)


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_and_its_duals_decode_at_their_radius(name, rng):
    first = FAMILIES[name](0)
    stop = first.length() + 2 * first.genus() + 1
    for m in range(-1, stop, 1 + stop // 16):
        code = FAMILIES[name](m)
        for decoder in (code.decoder("BMS"), code.dual_code().decoder("BMS")):
            assert decoder.decoding_radius() == (decoder.code().order_bound() - 1) // 2
            assert_full_radius(decoder, rng, 20, 4)


@pytest.mark.parametrize("m", range(10))
def test_all_words_of_length_eight_against_exhaustive_search(m):
    code = HermitianCode(2, m)
    words = np.array(list(product(range(4), repeat=8)), np.uint8)
    radius = code.decoder("BMS").decoding_radius()
    expected, changes = words.copy(), np.full(len(words), -1)
    sent = all_codewords(code)
    for error in words[np.count_nonzero(words, axis=1) <= radius]:
        numbers = (sent ^ error) @ 4 ** np.arange(7, -1, -1)
        expected[numbers], changes[numbers] = sent, np.count_nonzero(error)
    decoded, corrected = code.decoder("BMS").decode_many(words)
    assert (decoded == expected).all() and (corrected == changes).all()


@pytest.mark.parametrize("m", range(9))
def test_every_pattern_of_errors_and_erasures_of_length_eight(m, rng):
    decoder = HermitianCode(2, m).decoder("BMS")
    patterns = np.array(list(product(range(3), repeat=8)))
    patterns = patterns[patterns.sum(axis=1) < decoder.designed_distance()]
    assert_corrects(decoder, patterns == 2, rng, patterns == 1)


@pytest.mark.parametrize(
    "make",
    [
        lambda: HermitianCode(3, 18),
        lambda: HermitianCode(3, 20),
        lambda: HermitianCode(3, 22),
        lambda: HermitianCode(4, 59),
        lambda: KleinCode(12),
        lambda: KleinCode(13).dual_code(),
        lambda: NormTraceCode(2, 3, 26),
        lambda: NormTraceCode(2, 3, 22).dual_code(),
        lambda: TwoPointHermitianCode(3, 20, -3),
        lambda: TwoPointHermitianCode(4, 61, -2),
        lambda: FAMILIES["few points"](9),
    ],
)
def test_every_pattern_of_positions_within_the_radius(make, rng):
    decoder = make().decoder("BMS")
    n, radius = decoder.code().length(), decoder.decoding_radius()
    assert radius >= 2 and comb(n, radius) < 50000
    wrong = marks(n, [p for size in range(radius + 1) for p in combinations(range(n), size)])
    assert_corrects(decoder, wrong, rng)


def lightest_hermitian_word(code, q, m):
    """For m = qi + (q + 1)j, a product of i vertical and j horizontal lines that meet at no point."""
    j = m % q
    i = (m - (q + 1) * j) // q
    field = code.base_field()
    heights = [b for b in field if b**q + b == 1][:j]
    places = [a for a in field if a ** (q + 1) != 1][:i]
    word = [
        np.prod([1, *(x - a for a in places), *(y - b for b in heights)]) for x, y in code.evaluation_points()
    ]
    assert vector(field, word) in code
    return arithmetic(field).encode(word)


@pytest.mark.parametrize(("q", "m"), [(4, 37), (4, 54), (4, 14), (5, 62), (5, 103), (8, 283), (8, 451)])
def test_patterns_that_are_hard_for_voting(q, m, rng):
    code = HermitianCode(q, m)
    decoder, A, n = code.decoder("BMS"), arithmetic(code.base_field()), q**3
    radius = decoder.decoding_radius()
    x, y = (A.encode(values) for values in zip(*code.evaluation_points(), strict=True))
    # Sorting by the value of a function fills one of its fibres after another: x, y, other lines, a conic.
    functions = [x, y, *(A.add(y, A.mul(x, slope)) for slope in (1, 2, 3)), A.add(y, A.mul(x, x))]
    orders = [np.argsort(rng.permutation(q * q)[f], kind="stable") for f in functions for _ in range(4)]
    wrong = marks(
        n, [order[:size] for order in orders for size in (radius, min(q, radius), min(q + 1, radius))]
    )
    assert_corrects(decoder, wrong, rng)
    assert_corrects(decoder, wrong, rng, errors=np.ones(wrong.shape, int))
    erased = marks(
        n, [order[radius // 2 : decoder.designed_distance() - 1 - radius // 2] for order in orders]
    )
    assert_corrects(decoder, marks(n, [order[: radius // 2] for order in orders]), rng, erased)

    # Half of a lightest codeword is as near to a second codeword as an error can be.
    lightest = lightest_hermitian_word(code, q, m)
    support = np.flatnonzero(lightest)
    assert len(support) == code.minimum_distance()
    halves = [support[:radius], support[-radius:], *(rng.permutation(support)[:radius] for _ in range(20))]
    assert_corrects(decoder, marks(n, halves), rng, errors=lightest)
    assert_corrects(decoder, marks(n, halves), rng)


@pytest.mark.parametrize(
    "make",
    [
        lambda: HermitianCode(7, 150),
        lambda: HermitianCode(16, 2167),
        lambda: NormTraceCode(3, 3, 130),
        lambda: NormTraceCode(2, 4, 70).dual_code(),
        lambda: TwoPointHermitianCode(8, 200, 83),
        lambda: KleinCode(100, GF(256)),
        lambda: HermitianCode(4, 30, GF(16, "b", modulus=[1, 1, 1, 1, 1])),
    ],
)
def test_long_codes_and_other_fields(make, rng):
    assert_full_radius(make().decoder("BMS"), rng, 3, 2)


@pytest.mark.parametrize("field", [GF(2**17), GF(2**31 - 1), GF(2**89 - 1)], ids=str)
def test_given_points_over_large_fields(field):
    x, y = plane(field)
    parameters = (
        [field.gen() ** k + k for k in range(2, 14, 1)] if field.degree() > 1 else map(field, range(2, 14))
    )
    code = CabCode(y**2 - x**3 - x**2, 5, [(t**2 - 1, t**3 - t) for t in parameters])
    for C in (code, code.dual_code()):
        sent = C.encode([field.gen() + k for k in range(C.dimension())])
        radius = C.decoder("BMS").decoding_radius()
        noise = vector(field, [1] * radius + [0] * (12 - radius))
        assert radius >= 2 and C.decode_to_code(sent + noise) == sent
        assert C.decode_to_code((sent + noise, [1, 1] + [0] * 10)) == sent


@pytest.mark.parametrize(
    "make",
    [
        lambda: HermitianCode(3, 14),
        lambda: KleinCode(9).dual_code(),
        lambda: TwoPointHermitianCode(3, 9, 6),
        lambda: cab(13, lambda x, y: y**2 - x**3 - 5)(7),
    ],
)
def test_beyond_the_radius_both_paths_give_a_near_codeword_or_nothing(make, rng):
    code = make()
    A, n, d = arithmetic(code.base_field()), code.length(), code.order_bound()
    shape = (40, n)
    noise = rng.integers(code.base_field().order(), size=shape) * (rng.random(shape) < 0.45 * d / n)
    words = A.add(codewords(code, 40, rng), A.from_integers(noise))
    erased = rng.random(shape) < rng.choice([0, 0, 0.1, 0.6], (40, 1))
    decoded, corrected = code.decoder("BMS", algorithm="kernel").decode_many(words, erased)
    slow = code.decoder("BMS", algorithm="generic").decode_many(words, erased)
    assert (decoded == slow[0]).all() and (corrected == slow[1]).all()
    good = corrected >= 0
    assert 5 < good.sum() < 35 and (decoded[~good] == words[~good]).all()
    assert not A.matmul(decoded[good], scalars(code.generator_matrix().right_kernel_matrix().T)).any()
    assert (2 * ((decoded != words) & ~erased).sum(axis=1) + erased.sum(axis=1) < d)[good].all()


def test_seeded_curves_on_seeded_points(rng):
    for size, a, b in 3 * [(7, 3, 4), (9, 2, 7), (16, 4, 5), (16, 5, 3), (8, 3, 7), (27, 5, 6)]:
        x, y = plane(size)
        elements = list(x.base_ring())
        lighter = [x**i * y**j for i, j in product(range(b), range(a)) if 0 < a * i + b * j < a * b]
        equation = y**a - x**b + sum(elements[rng.integers(size)] * term for term in lighter)
        points = CabCode(equation, 0).evaluation_points()
        points = [points[i] for i in rng.permutation(len(points))[: len(points) - len(points) // 5]]
        code = CabCode(equation, int(rng.integers(len(points) + a * b // 2)), points)
        assert_full_radius(code.decoder("BMS"), rng, 50, 30)
        assert_full_radius(code.dual_code().decoder("BMS"), rng, 50, 30)


def test_an_interrupt_leaves_the_decoder_usable(rng):
    decoder = HermitianCode(8, 283).decoder("BMS")
    words = rng.integers(64, size=(20000, 512), dtype=np.uint8)
    voter, words[-1] = decoder._voter, np.arange(512) == 0
    with interrupted_after(0.02):
        voter.correct(words, None)
    assert words[-1, 0] == 1  # the kernel stopped before it came to this error
    assert_full_radius(decoder, rng)


def test_threads_share_a_decoder(rng):
    decoder = HermitianCode(5, 70).decoder("BMS")
    words = rng.integers(25, size=(900, 125)) * (rng.random((900, 125)) < 0.2)
    erased = rng.random(words.shape) < 0.002
    one, two = (decoder.decode_many(words, erased, threads=threads) for threads in (1, 2))
    assert (one[0] == two[0]).all() and (one[1] == two[1]).all()
    assert (one[1] > 20).any() and (one[1] < 0).any()


def test_single_words_messages_and_failures():
    code = HermitianCode(3, 12)
    decoder, field = code.decoder("BMS"), code.base_field()
    message = vector(field, [field.gen() ** k for k in range(10)])
    word = code.encode(message) + vector(field, [1] * 7 + [0] * 20)
    before = list(word)
    assert decoder.decode_to_message(word) == code.decode_to_message(word) == message and list(word) == before
    with pytest.raises(DecodingError, match="within distance 7"):
        decoder.decode_to_code(code.encode(message) + vector(field, [1] * 8 + [0] * 19))
    with pytest.raises(DecodingError, match="15 erasures"):
        decoder.decode_to_code((code.encode(message), [1] * 15 + [0] * 12))
    assert decoder.decode_many(np.zeros((0, 27), int))[1].shape == (0,)
