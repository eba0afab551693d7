"""Transforms, product trees and Newton's division, against Sage's polynomials and the quadratic methods."""

import random

import numpy as np
import pytest
from sage.misc.misc_c import prod
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms.kernels.arithmetic import KernelArithmetic, arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.polynomials import Points, divide, from_roots, multiply, to_sage
from sage_bms.univariate.power_table import PowerTable, linear_product
from sage_bms.univariate.product_tree import ProductTree
from sage_bms.univariate.products import matrix_product
from sage_bms.univariate.progression import Progression
from sage_bms.univariate.series import correlate, inverse_series
from sage_bms.univariate.word_transform import quickest_product, transform

BABY_BEAR, GOLDILOCKS = 15 * 2**27 + 1, 2**64 - 2**32 + 1
BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617
SMALL = [GF(97), GF(64, "a"), GF(81, "a")]
LARGE = [GF(BABY_BEAR), GF(GOLDILOCKS), GF(BN254), GF(257**2, "a")]


def sample(A, count, seed=0):
    rng, order = random.Random(seed), int(A.field.order()) if A.field.is_finite() else 9
    return A.encode([rng.randrange(order) for _ in range(count)])


def root(field, order):
    candidates = (field(k) ** (field.order() // order) for k in range(2, 99))
    return (
        field.multiplicative_generator() ** (field.order() // order)
        if field.order() < 2**20
        else next(w for w in candidates if w ** (order // 2) != 1)
    )


def point_sets(field):
    """Lists of distinct points, each with whether a progression holds it."""
    rng = random.Random(1)
    if field is QQ:
        yield [QQ(3) / 2**i for i in range(20)], True
        yield list(map(QQ, range(-9, 12))), False
    elif field.order() < 200:
        group = [field.multiplicative_generator() ** i for i in range(field.order() - 1)]
        yield from (
            (points, True) for points in (group, group[5:40], list(field), [0, *rng.sample(group, 40)])
        )
        yield rng.sample(group, 13), False
    else:
        coset = [5 * root(field, 32) ** i for i in range(32)]
        yield from ((points, True) for points in (coset, coset[:31], [*rng.sample(coset, 19), 0]))
        yield [*coset[:20], 1], False
        yield list(range(37)), False


@pytest.mark.parametrize("field", [*SMALL, *LARGE, QQ], ids=lambda field: str(field.order())[:20])
def test_each_method_against_sage(field, hurry):
    hurry()
    A, x = arithmetic(field), field["t"].gen()
    for given, has_transform in point_sets(field):
        scalars, n = A.encode(given), len(given)
        points, elements, values = Points(A, scalars, 1), A.decode(scalars), sample(A, n)
        assert type(points.fast_method(n)) is (Progression if has_transform else ProductTree)
        assert to_sage(A, points.product) == prod(x - a for a in elements)
        assert list(map(to_sage(A, points.interpolate(values)), elements)) == A.decode(values)
        for length in (0, 1, 2, 7, n, 2 * n + 1):
            f = sample(A, length, length)
            assert A.decode(points.evaluate(f)) == list(map(to_sage(A, f), elements))
            expected = PowerTable(A, scalars, 9).power_sums(values[None], length)
            assert np.array_equal(points.power_sums(values[None], length), expected)


@pytest.mark.parametrize("p, n", [(3, 2), (17, 16), (12289, 4096), (BABY_BEAR, 4096), (3 * 2**30 + 1, 64)])
def test_a_subgroup_of_a_narrow_field_takes_one_transform(p, n):
    A = arithmetic(GF(p))
    coset = A.mul(A.powers(A.scalar(root(A.field, n)), n), 2)
    fast, table = Progression.around(A, coset), PowerTable(A, coset, 64)
    assert fast._chirps is None
    for f in (A.zeros(n), A.full(n, p - 1), sample(A, n // 2), sample(A, n + 3)):
        assert np.array_equal(fast.evaluate(f), table.evaluate(f))


def test_repeated_points_take_no_short_cut():
    A = arithmetic(GF(257))
    for scalars in (A.powers(4, 3000), A.full(3000, 5), A.zeros(3000), sample(A, 3000)):
        f, points, table = sample(A, 3000, 1), Points(A, scalars, 1), PowerTable(A, scalars, 99)
        assert np.array_equal(from_roots(A, scalars), linear_product(A, scalars))
        assert np.array_equal(points.evaluate(f), table.evaluate(f))
        assert np.array_equal(points.power_sums(f[None], 3000), table.power_sums(f[None], 3000))


@pytest.mark.parametrize("order", [12289, BABY_BEAR, 2**31 - 1, GOLDILOCKS, 2**64 - 59, 2**16, 3**9])
def test_long_input_against_the_quadratic_methods(order):
    A, n = arithmetic(GF(order, "a")), 4500
    f, progression = sample(A, n, 1), A.powers(A.scalar(A.field.multiplicative_generator()), n)
    for method, scalars in ((ProductTree, sample(A, n)), (Progression.around, progression)):
        fast, table = method(A, scalars), PowerTable(A, scalars, 64)
        assert np.array_equal(fast.evaluate(f), table.evaluate(f))
        assert np.array_equal(fast.power_sums(f, 1500), table.power_sums(f[None], 1500)[0])
        assert np.array_equal(from_roots(A, scalars), linear_product(A, scalars))


@pytest.mark.parametrize("field", [GF(2), GF(BABY_BEAR), GF(GOLDILOCKS), GF(2**16, "a"), GF(BN254)], ids=str)
def test_division_and_series(field, hurry):
    hurry()
    A = arithmetic(field)
    for length, degree in ((300, 130), (300, 9), (140, 130), (30, 30)):
        rows = sample(A, 2 * length).reshape(2, -1)
        divisor = np.concatenate([sample(A, degree, 1), A.array([A.one])])
        for row, quotient, rest in zip(rows, *divide(A, rows, divisor), strict=True):
            assert (to_sage(A, quotient), to_sage(A, rest)) == to_sage(A, row).quo_rem(to_sage(A, divisor))
        product = multiply(A, inverse_series(A, divisor[::-1], length), divisor[::-1])
        assert to_sage(A, product[:length]) == 1


@pytest.mark.parametrize("order", [BABY_BEAR, GOLDILOCKS, 2**16])
def test_correlations_at_the_edges_of_a_transform(order):
    A = arithmetic(GF(order, "a"))
    for size, length, count in (
        (2048, 1025, 1024),
        (2049, 1025, 1025),
        (1500, 1500, 1500),
        (900, 2000, 3000),
    ):
        values, f = sample(A, size), sample(A, length, 1)
        filled = np.concatenate([values, A.zeros(length + count)])
        assert correlate(A, values, f, count).tolist() == [
            A.dot(filled[j : j + length], f) for j in range(count)
        ]


@pytest.mark.parametrize("simd", compiled("field").available_simd())
@pytest.mark.parametrize("p", [GOLDILOCKS, 2**64 - 2**40 + 1, 3 * 2**30 + 1, 2**64 - 2**10 + 1])
def test_the_transform_of_whole_words(p, simd):
    A, rng = KernelArithmetic(GF(p), simd), random.Random(2)
    edges = [0, 1, p - 1, p - 2, p // 2, 2**32 % p, (2**32 - 1) % p, p - 2**31]

    def entries(*shape):
        scalars = [rng.choice([*edges, rng.randrange(p)]) for _ in range(prod(shape))]
        return A.encode(scalars).reshape(shape)

    for size in (2, 4, 8, 16, 1024):
        w, f = A.scalar(root(A.field, size)), entries(rng.choice([size // 2, size, 2 * size + 1]))
        assert np.array_equal(transform(A, f, w, size), PowerTable(A, A.powers(w, size), 9).evaluate(f))
    for a, b in ((16, 16), (17, 17), (33, 40), (33, 41), (20, 129), (256, 257), (2050, 2049), (700, 4096)):
        left, right = entries(2, 3, a), entries(3, 1, b)
        left[1, 0], right[2, 0, 5:] = 0, 0
        for window in ((), (a - 1, b), (b - 16, a + b + 9), (0, 20), (a + b - 1, 9999), (a + b - 3, 9999)):
            assert np.array_equal(
                quickest_product(A, left, right, *window), matrix_product(A, left, right, *window)
            )
