"""Products of polynomial matrices, against the schoolbook's on the field's own vector routines."""

import numpy as np
import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.univariate.products import matrix_product, polynomial_product

BINARY = [2, 4, 8, 16, 32, 128, 256, 2**9, 2**12, 2**16]
ODD = [3, 17, 257, 12289, 65537, 2013265921, 2**31 - 1, 2**32 + 15, 2**61 - 1, 9, 3**7, 251**2]
SHAPES = [(1, 1, 1, 1500, 700), (2, 2, 2, 257, 257), (9, 5, 11, 33, 40), (3, 4, 1, 9, 300), (5, 6, 7, 8, 9)]


def random_array(A, rng, *shape):
    return A.from_integers(rng.integers(0, int(A.field.order()), shape, dtype=np.uint64))


def schoolbook(A, left, right):
    (rows, inner, a), (_, columns, b) = left.shape, right.shape
    out = A.zeros((rows, columns, a + b - 1))
    for t in range(a):
        term = A.matmul(left[:, :, t], right.reshape(inner, -1)).reshape(rows, columns, b)
        out[:, :, t : t + b] = A.add(out[:, :, t : t + b], term)
    return out


@pytest.mark.parametrize("q", [*BINARY, *ODD])
def test_products_and_their_windows(q):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(q)
    shapes = SHAPES + [(*rng.integers(1, 7, 3), *rng.integers(1, 200, 2)) for _ in range(6)]
    for rows, inner, columns, a, b in shapes if A.kernel else shapes[4:5]:
        left, right = random_array(A, rng, rows, inner, a), random_array(A, rng, inner, columns, b)
        left[0, 0, a // 3 :], right[-1, 1:2] = A.zero, A.zero
        expected = schoolbook(A, left, right)
        assert np.array_equal(matrix_product(A, left, right), expected)
        padded = np.concatenate([expected, A.zeros((rows, columns, 9))], axis=2)
        start, stop = sorted(rng.integers(0, a + b + 8, 2).tolist())
        assert np.array_equal(matrix_product(A, left, right, start, stop), padded[:, :, start:stop])


@pytest.mark.parametrize("q", [2, 32, 256, 2**9, 2**16, 3, 257, 65537, 2**31 - 1, 2**61 - 1, 2**64 - 59, 25])
def test_long_products_of_the_largest_elements(q):
    """The sums over the integers are as large as they can be. A random factor is checked by sampling."""
    A, rng, n = arithmetic(GF(q, "a")), np.random.default_rng(1), 70001
    if A.kernel is None:
        n = 50
    f = A.from_integers(np.full(n, q - 1, np.uint64))
    for g in (f, random_array(A, rng, n)):
        h = polynomial_product(A, f, g)
        for t in [0, n - 1, *rng.integers(0, n, 10)]:
            assert h[t] == A.dot(f[: t + 1], g[t::-1]) and h[n - 1 + t] == A.dot(f[t:], g[t:][::-1])


@pytest.mark.parametrize("field", [GF(7), GF(4, "a"), QQ])
def test_empty_and_zero_factors(field):
    A = arithmetic(field)
    for left, right, shape in [
        ((2, 0, 3), (0, 4, 2), (2, 4, 4)),
        ((0, 2, 3), (2, 1, 2), (0, 1, 4)),
        ((2, 2, 0), (2, 2, 5), (2, 2, 0)),
        ((1, 1, 90), (1, 1, 90), (1, 1, 179)),
    ]:
        assert np.array_equal(matrix_product(A, A.zeros(left), A.zeros(right)), A.zeros(shape))


def test_the_generic_path_agrees():
    A, B, rng = arithmetic(GF(9, "a")), arithmetic(GF(9, "a"), "generic"), np.random.default_rng(2)
    left, right = (rng.integers(0, 9, shape) for shape in [(2, 3, 7), (3, 2, 5)])
    products = (
        C.to_integers(matrix_product(C, C.from_integers(left), C.from_integers(right), 2, 14)) for C in (A, B)
    )
    assert np.array_equal(*products)
