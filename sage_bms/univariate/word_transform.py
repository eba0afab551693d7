r"""
Transforms in a prime field itself, where `p - 1` has enough factors of 2, on words of eight bytes.

One evaluates at a subgroup. In a field as large as that of `2^{64} - 2^{32} + 1` they also multiply,
and replace several transforms modulo small primes.
"""

from functools import lru_cache

import numpy as np

from sage_bms._types import Array, Scalar
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.products import matrix_product

#: A shorter factor is multiplied term by term.
_SHORTEST = 16


@lru_cache(maxsize=64)
def _roots(A: Arithmetic) -> tuple[int, int]:
    r"""Return the longest transform of an arithmetic, or 0; and an element that is no square."""
    is_prime = A.kernel and (A.dtype.itemsize == 8 or A.field.degree() == 1)
    if not is_prime or (p := int(A.neg(A.one)) + 1) == 2:
        return 0, 0
    return (p - 1) & (1 - p), next(a for a in range(2, p) if pow(a, p // 2, p) != 1)


def has_transform(A: Arithmetic, root: Scalar, size: int) -> bool:
    r"""Return whether :func:`transform` takes this root, for a power of two ``size``."""
    return 1 < size <= _roots(A)[0] and A.power(root, size // 2) == A.neg(A.one)


def transform(A: Arithmetic, f: Array, root: Scalar, size: int) -> Array:
    r"""Return the values of a polynomial at the powers of a root of unity of order ``size``."""
    values = A.zeros(size)
    for start in range(0, len(f), size):
        A.axpy(values[: len(f) - start], A.one, f[start : start + size])
    words = values.astype(np.uint64, copy=False)
    compiled("transform").transform(A.kernel, words, root)
    return words.astype(A.dtype, copy=False)


def quickest_product(
    A: Arithmetic, left: Array, right: Array, start: int = 0, stop: int | None = None
) -> Array:
    r"""
    Return :func:`~sage_bms.univariate.products.matrix_product`, by the field's own transform if it has one.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.word_transform import quickest_product
        sage: A = arithmetic(GF(2^64 - 2^32 + 1))
        sage: f = A.full((1, 1, 100), 1)
        sage: quickest_product(A, f, f, 98, 102).tolist()
        [[[99, 100, 99, 98]]]
    """
    longest, nonsquare = _roots(A) if A.dtype.itemsize == 8 else (0, 0)  # narrower ones multiply in vectors
    a, b = left.shape[2], right.shape[2]
    stop = a + b - 1 if stop is None else stop
    if min(a, b, stop - start) < _SHORTEST or not start < a + b <= longest:
        return matrix_product(A, left, right, start, stop)
    left, right = np.ascontiguousarray(left[:, :, :stop]), np.ascontiguousarray(right[:, :, :stop])
    return compiled("transform").product(A.kernel, nonsquare, left, right, start, stop)
