r"""
The least polynomial `Q(x, y)` that passes through given points with given multiplicities.

`Q` has the multiplicity `m` at `(a, c)` if, for each `b < m`, the coefficient of `y^b` in `Q(x, c + y)` vanishes
to the order `m - b` at `a`. Each such pair of a point and `b` is a *column* of conditions for the engine of
:mod:`sage_bms.univariate.approximation`, whose rows are the powers of `y`.
"""

from functools import lru_cache

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.approximation import interpolant_rows


@lru_cache(maxsize=16)
def _pascal(A: Arithmetic, rows: int, columns: int) -> Array:
    table, p = np.zeros((rows, columns), object), int(A.field.characteristic())
    table[0] = 1
    for b in range(1, rows):
        table[b, 1:] = table[b - 1, :-1].cumsum() % p
    return A.encode(table.ravel().tolist()).reshape(rows, columns)


def binomials(A: Arithmetic, rows: int, columns: int) -> Array:
    r"""Return the scalars `\binom{j}{b}` at ``[b, j]``, which must not be changed."""
    return _pascal(A, 1 << rows.bit_length(), 1 << columns.bit_length())[:rows, :columns]


def shifted_powers(A: Arithmetic, values: Array, degree: int, depth: int) -> Array:
    r"""Return at ``[j, b, i]`` the coefficient of `y^b` in `(c_i + y)^j`, for ``j <= degree`` and ``b < depth``."""
    result = A.zeros((degree + 1, depth, len(values)))
    powers = result[:, 0]
    powers[0] = A.array([A.one])
    for j in range(degree):
        powers[j + 1] = A.mul(powers[j], values) if j else values
    for b in range(1, min(depth, degree + 1)):
        result[b:, b] = A.mul(powers[:-b], binomials(A, depth, degree + 1)[b, b:, None])
    return result


def keys_of_weights(weights: Array, unit: int) -> Array:
    r"""Return the keys for rows of these weights, where `x` has the weight ``unit``."""
    shifts, ties = np.divmod(weights.astype(np.int64), unit)
    return shifts * len(weights) + ties.argsort(kind="stable").argsort()


def least_interpolant(
    A: Arithmetic, factors: Array, series: Array | None, points: Array, depths: Array, keys: Array
) -> Array:
    r"""
    Return the least row of polynomials `q` for which each `\sum_j q_j F_{jbi}` vanishes deeply enough.

    INPUT:

    - ``A`` -- an arithmetic
    - ``factors``, ``series`` -- `F_{jbi}` is ``factors[j, b, i]`` times the series whose coefficient of
      `(x - a_i)^t` is ``series[j, t, i]``, or times 1 for ``None``
    - ``points`` -- the `a_i`
    - ``depths`` -- at ``[b, i]`` the order to which the sum must vanish at `a_i`
    - ``keys`` -- the order on the rows

    EXAMPLES:

    The line through `(1, 2)` and `(3, 4)`::

        sage: import numpy as np
        sage: from sage_bms.codes.lists.interpolation import keys_of_weights, least_interpolant, shifted_powers
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(7))
        sage: factors, keys = shifted_powers(A, A.encode([2, 4]), 1, 1), keys_of_weights(np.arange(2), 1)
        sage: least_interpolant(A, factors, None, A.encode([1, 3]), np.ones((1, 2), int), keys).tolist()
        [[6, 6, 0], [1, 0, 0]]
    """
    values, depths = factors.reshape(len(keys), -1), depths.ravel()
    falling = np.argsort(-depths, kind="stable")
    levels, columns = np.nonzero(np.arange(depths.max(initial=0))[:, None] < depths[falling])
    columns, widths = falling[columns], np.bincount(levels)
    places = columns % max(len(points), 1)
    values, points = values.take(columns, axis=1), points[places]
    if series is None:
        values[:, widths[0] :] = A.zeros(1)
    else:
        values = A.mul(values, series[:, levels, places])
    basis, leading = interpolant_rows(A, values, widths, points, keys)
    return basis[leading.argmin()]
