r"""
The shortest recurrence of one sequence: the Berlekamp--Massey algorithm.

Write `\Lambda` for the reversed minimal polynomial and `B` for the reversed auxiliary one, suitably
shifted. A step multiplies `(\Lambda, B)` by a `2 \times 2` matrix over `k[z]`, and which matrix it is for
each of the next `m` steps depends only on `m` coefficients of the products of `\Lambda` and `B` with the
sequence. Over a finite field, halving `m` and multiplying the matrices by fast transforms takes
quasi-linear time. Every path gives the very polynomials that the BMS engine does in one variable.
"""

from functools import partial

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.crossovers import crossovers
from sage_bms.univariate.products import trimmed_matrix
from sage_bms.univariate.series import trimmed
from sage_bms.univariate.word_transform import quickest_product


def shortest_recurrence(A: Arithmetic, values: Array) -> tuple[Array, Array]:
    r"""
    Return the coefficients of a monic minimal polynomial of a finite sequence, and of the auxiliary one.

    The auxiliary polynomial is the last of lower degree, scaled to fail with discrepancy 1; it is empty for
    a sequence of zeros. If there are twice as many values as the minimal polynomial's degree, it is the
    inverse, modulo that polynomial, of :func:`~sage_bms.univariate.polynomials.numerator`.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.recurrence import shortest_recurrence
        sage: A = arithmetic(QQ)
        sage: [A.decode(f) for f in shortest_recurrence(A, A.encode([0, 1, 1, 2, 3]))]
        [[-1, -1, 1], [1]]
    """
    count = len(values)
    if count <= crossovers(A).recurrence or (
        A.kernel is None and not A.field.is_finite()
    ):  # there coefficients would swell
        if A.kernel:
            return compiled("sequence").stepwise(A.kernel, np.ascontiguousarray(values))
        return _stepwise(A, values)
    residuals = A.zeros((2, 1, count))
    residuals[0, 0] = values  # and B begins as zero
    matrix, length = _steps(A, residuals, 0, 0)
    return _reversed(A, matrix[0, 0], length), trimmed(_reversed(A, matrix[1, 0], count + 1 - length))


def _stepwise(A: Arithmetic, values: Array) -> tuple[Array, Array]:
    minimal, auxiliary, span = A.array([A.one]), A.zeros(0), -1
    for end in range(1, len(values) + 1):
        shift = end - len(minimal)
        if discrepancy := A.dot(minimal, values[shift:end]):
            mended = np.concatenate([A.zeros(max(0, shift - span)), minimal])
            start = max(0, span - shift)
            A.axpy(mended[start : start + len(auxiliary)], A.neg(discrepancy), auxiliary)
            if shift > span:
                auxiliary, span = A.mul(minimal, A.inv(discrepancy)), shift
            minimal = mended
    return minimal, auxiliary


def _steps(A: Arithmetic, residuals: Array, start: int, length: int) -> tuple[Array, int]:
    r"""Return the matrix of a step for each coefficient of the column ``residuals``, and the new length."""
    count = residuals.shape[2]
    if count <= crossovers(A).block:
        take = partial(compiled("sequence").transition, A.kernel) if A.kernel else partial(_transition, A)
        entries, length = take(residuals[:, 0], length, start)
        return trimmed_matrix(entries.reshape(2, 2, -1)), length
    half = count // 2
    first, length = _steps(A, residuals[:, :, :half], start, length)
    second, length = _steps(A, quickest_product(A, first, residuals, half, count), start + half, length)
    return trimmed_matrix(quickest_product(A, second, first)), length


def _transition(A: Arithmetic, residuals: Array, length: int, start: int) -> tuple[Array, int]:
    r"""Do :func:`_steps` one at a time. Each of the two polynomials has a residual and a row of the matrix."""
    count = residuals.shape[1]
    f, g = A.zeros((2, count + 1, 3))
    f[:count, 0], g[:count, 0] = residuals
    f[0, 1] = g[0, 2] = A.one
    for i in range(count):
        if discrepancy := f[i, 0]:
            before = f.copy()
            A.axpy(f[i:, 0], A.neg(discrepancy), g[i:, 0])
            A.axpy(f[: i + 1, 1:], A.neg(discrepancy), g[: i + 1, 1:])
            if 2 * length <= start + i:
                g, length = A.mul(before, A.inv(discrepancy)), start + i + 1 - length
        g = np.concatenate([A.zeros((1, 3)), g[:-1]])
    return np.concatenate([f[:, 1:].T, g[:, 1:].T]), length


def _reversed(A: Arithmetic, f: Array, degree: int) -> Array:
    r"""Return `z^{degree} f(1/z)`."""
    f = f[: degree + 1]
    return np.concatenate([A.zeros(degree + 1 - len(f)), f[::-1]])
