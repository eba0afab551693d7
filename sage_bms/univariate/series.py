r"""
Products of polynomials that are arrays of scalars, lowest degree first, and inverses of series.
"""

import numpy as np

from sage_bms._types import Array, Polynomial, PolynomialRing
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.crossovers import crossovers
from sage_bms.univariate.word_transform import quickest_product


def trimmed(f: Array) -> Array:
    r"""Return a view of `f` that ends with its leading coefficient; it is empty if `f` is zero."""
    if not len(f) or f[-1]:
        return f
    nonzero = f[::-1].astype(bool)
    return f[: len(f) - int(nonzero.argmax()) if nonzero.any() else 0]


def to_sage(A: Arithmetic, f: Array, ring: PolynomialRing = None) -> Polynomial:
    r"""Return `f` as an element of one of Sage's rings, by default that in the variable `t`."""
    is_prime = A.kernel is not None and A.field.degree() == 1  # integers are read far sooner than elements
    return (A.field["t"] if ring is None else ring)(f.tolist() if is_prime else A.decode(f))


def multiply(A: Arithmetic, f: Array, g: Array) -> Array:
    r"""
    Return the ``len(f) + len(g) - 1`` coefficients of a product, or none if a factor has none.

    EXAMPLES::

        sage: from sage_bms.univariate.series import multiply
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: A.decode(multiply(A, A.encode([-2, 1]), A.encode([-3, 1, 0])))
        [6, -5, 1, 0]
    """
    short, long = (f, g) if len(f) <= len(g) else (g, f)
    if A.kernel or len(short) > crossovers(A).product:
        return quickest_product(A, f[None, None], g[None, None])[0, 0]
    product = A.zeros(len(f) + len(g) - 1 if len(short) else 0)
    for shift, c in enumerate(short.tolist()):
        if c:
            A.axpy(product[shift : shift + len(long)], c, long)
    return product


def correlate(A: Arithmetic, values: Array, f: Array, count: int) -> Array:
    r"""
    Return `\sum_i f_i v_{i + j}` for `0 \le j <` ``count``, where zeros follow the values `v`.

    EXAMPLES::

        sage: from sage_bms.univariate.series import correlate
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: A.decode(correlate(A, A.encode([1, 4, 9]), A.encode([-1, 1]), 3))
        [3, 5, -9]
    """
    f = f[: len(values)]
    if not len(f):
        return A.zeros(count)
    if A.kernel or min(len(f), count) > crossovers(A).product:
        return quickest_product(A, values[None, None], f[None, None, ::-1], len(f) - 1, len(f) - 1 + count)[
            0, 0
        ]
    return A.array(A.dot(window := values[j : j + len(f)], f[: len(window)]) for j in range(count))


def inverse_series(A: Arithmetic, f: Array, length: int) -> Array:
    r"""
    Return the first terms of the power series `1/f`, by Newton's iteration; `f_0` must not be zero.

    EXAMPLES::

        sage: from sage_bms.univariate.series import inverse_series
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: A.decode(inverse_series(A, A.encode([1, -1, -1]), 7))
        [1, 1, 2, 3, 5, 8, 13]
    """
    if length <= 1:
        return A.inv(f[:length])
    known = inverse_series(A, f, (length + 1) // 2)
    missing = length - len(known)
    excess = correlate(A, f[1:], known[::-1], missing)  # the terms of f times known that follow 1, 0, ..., 0
    return np.concatenate([known, A.neg(multiply(A, excess, known[:missing])[:missing])])
