r"""
Row reduction in the kernel, for the matrices of :mod:`.products` and the keys of :mod:`.shifts`.

Short rows are reduced term by term, as :mod:`.module_basis` describes. Long ones are first brought close to
their Popov form in quasi-linear time, by a method that for one column is the half-gcd.
"""

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.products import matrix_engine, matrix_product, trimmed_matrix

#: From entries of so many bytes on, the kernel reduces rows by halving, down to so many rounds.
LEAST_HALVED_BYTES, STEPWISE_ROUNDS = 1 << 13, 128


def is_quasi_linear(keys: Array, length: int) -> bool:
    r"""Return whether the shifts are close enough for the kernel to halve rows of this length."""
    return int(np.ptp(keys)) <= 2 * length * len(keys)


def reduced_in_kernel(A: Arithmetic, rows: Array, keys: Array, normal: bool = True) -> Array:
    r"""Do as :func:`~sage_bms.univariate.popov.popov_rows`, for an arithmetic that has a kernel."""
    length = rows.shape[2]
    if rows.size and length * rows.itemsize >= LEAST_HALVED_BYTES and is_quasi_linear(keys, length):
        rows = _row_reduced(A, rows, keys // len(keys) - keys.min() // len(keys))
    return matrix_engine(A).reduce(np.ascontiguousarray(rows), keys, normal)


def _row_reduced(A: Arithmetic, rows: Array, shifts: Array) -> Array:
    r"""
    Return a basis whose coefficients at each row's shifted degree are independent, for shifts from 0 up.

    Each row is reversed: it is read as a series in `z = 1/x` from its degree down. In a *round*, the constant
    terms are put in echelon form, each by rows of no higher degree. A row whose term vanishes is divided by `z`,
    and its degree falls. So `k` rounds depend on `k` coefficients, and can be halved as approximants are.
    """
    count, columns, length = rows.shape
    top = length + int(shifts.max())
    series, degrees = A.zeros((count, columns, top)), np.full(count, top - 1, np.int64)
    for j, shift in enumerate(shifts.tolist()):
        series[:, j, top - length - shift : top - shift] = rows[:, j, ::-1]
    is_reduced = False
    while True:
        is_term: Array = np.asarray(series.any(axis=1))
        kept = np.flatnonzero(is_term.any(axis=1))
        series, degrees = series[kept], degrees[kept]
        if is_reduced or not len(kept):
            break
        for i, gap in enumerate(is_term[kept].argmax(axis=1).tolist()):
            series[i], degrees[i] = np.roll(series[i], -gap, axis=1), degrees[i] - gap
        step, is_reduced = _rounds(A, series, int(degrees.max()) + 1, degrees)
        series = _after_step(A, step, series, series.shape[2])
    rows = A.zeros((len(series), columns, int(degrees.max(initial=0)) + 1))
    for i, j in np.ndindex(*rows.shape[:2]):
        size = max(0, int(degrees[i] - shifts[j]) + 1)
        rows[i, j, :size] = series[i, j, :size][::-1]
    return rows


def _rounds(A: Arithmetic, series: Array, count: int, degrees: Array) -> tuple[Array, bool]:
    r"""Return the matrix in `x` of so many rounds, and whether they are known to be the last; lower the degrees."""
    series = np.ascontiguousarray(series[:, :, :count])
    if count <= STEPWISE_ROUNDS:
        before = int(degrees.sum())
        step = matrix_engine(A).lower_degrees(series, count, degrees)
        return trimmed_matrix(step), before - int(degrees.sum()) < count
    first, is_reduced = _rounds(A, series, count // 2, degrees)
    if is_reduced:
        return first, True
    rest = count - count // 2
    second, is_reduced = _rounds(A, _after_step(A, first, series, rest), rest, degrees)
    return trimmed_matrix(matrix_product(A, second, first)), is_reduced


def _after_step(A: Arithmetic, step: Array, series: Array, length: int) -> Array:
    r"""Return the first coefficients of a matrix in `x` times one in `z = 1/x`."""
    degree = step.shape[2] - 1
    return matrix_product(A, step[:, :, ::-1], series, degree, degree + length)
