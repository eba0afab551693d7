r"""
Products of polynomials and of their matrices, in quasi-linear time over every field of the kernel.

A polynomial matrix is an array of scalars whose entry ``[i, j, t]`` is the coefficient of `x^t` in row `i`
and column `j`. It may end in zeros. The kernel transforms each entry once, multiplies the matrices of values,
and transforms back; short factors are multiplied term by term.
"""

from functools import lru_cache

import numpy as np

from sage_bms._types import Array, CompiledField, CompiledObject
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import chosen_simd, compiled


@lru_cache(maxsize=64)
def matrix_engine(A: Arithmetic) -> CompiledObject:
    r"""Return the compiled engine of an arithmetic that has a kernel. Other kernels may be handed it."""
    p, degree = int(A.field.characteristic()), int(A.field.degree())
    helper: CompiledField = A.kernel
    if p == 2 and degree <= 4:
        helper = compiled("field").Field(2, 8, 0x1D, chosen_simd())
    elif p > 2 and degree > 1:
        helper = compiled("field").Field(p, 1, 0, chosen_simd())
    return compiled("matrices").Engine(A.kernel, helper)


def trimmed_matrix(matrix: Array) -> Array:
    r"""Return a view of a polynomial matrix without the powers past its degree."""
    if not matrix.shape[2] or matrix[:, :, -1].astype(bool).any():
        return matrix
    powers = np.flatnonzero(matrix.astype(bool).any(axis=(0, 1)))
    return matrix[:, :, : powers[-1] + 1 if len(powers) else 0]


def matrix_product(
    A: Arithmetic, left: Array, right: Array, start: int = 0, stop: int | None = None
) -> Array:
    r"""
    Return the coefficients of a product of polynomial matrices, from `x^{start}` up to before `x^{stop}`.

    By default they end where the lengths of the factors let them. Terms of the factors that do not reach
    the coefficients asked for cost nothing.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.products import matrix_product
        sage: A = arithmetic(GF(7))
        sage: m = A.encode([1, 0,  0, 3,  0, 0,  2, 0]).reshape(2, 2, 2)  # [[1, 3x], [0, 2]]
        sage: matrix_product(A, m, m).tolist()
        [[[1, 0, 0], [0, 2, 0]], [[0, 0, 0], [4, 0, 0]]]
    """
    (rows, inner, a), (_, columns, b) = left.shape, right.shape
    length = max(0, ((a + b - 1 if a and b else 0) if stop is None else stop) - start)
    if A.kernel:
        return matrix_engine(A).product(
            np.ascontiguousarray(left), np.ascontiguousarray(right), start, length
        )
    out = A.zeros((rows, columns, length))
    ring = A.field["x"]
    x, y = ([[ring(f[: start + length].tolist()) for f in row] for row in m] for m in (left, right))
    for i, j in np.ndindex(rows, columns):
        terms = sum((x[i][k] * y[k][j] for k in range(inner)), ring.zero()).list()[start : start + length]
        out[i, j, : len(terms)] = A.array(terms)
    return out


def polynomial_product(A: Arithmetic, f: Array, g: Array, start: int = 0, stop: int | None = None) -> Array:
    r"""
    Return :func:`matrix_product` for two polynomials.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.products import polynomial_product
        sage: A = arithmetic(QQ)
        sage: A.decode(polynomial_product(A, A.encode([1, 2, 1]), A.encode([1, 1]), 1, 6))
        [3, 3, 1, 0, 0]
    """
    return matrix_product(A, f[None, None], g[None, None], start, stop)[0, 0]
