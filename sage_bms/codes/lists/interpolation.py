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
from sage_bms.univariate.approximation import approximant_rows, interpolant_rows
from sage_bms.univariate.polynomials import divide, from_roots, multiply


@lru_cache(maxsize=16)
def _pascal(A: Arithmetic, rows: int, columns: int) -> Array:
    table, p = np.zeros((rows, columns), object), int(A.field.characteristic())
    table[0] = 1
    for b in range(1, rows):
        table[b, 1:] = table[b - 1, :-1].cumsum() % p
    return A.encode(table.ravel().tolist()).reshape(rows, columns)


def binomials(A: Arithmetic, rows: int, columns: int) -> Array:
    r"""Return the scalars `\binom{j}{b}` at ``[b, j]``, which must not be changed."""
    return _pascal(A, 1 << int(rows).bit_length(), 1 << int(columns).bit_length())[:rows, :columns]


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


def interpolant_by_halves(
    A: Arithmetic, graph: Array, points: Array, multiplicity: int, weights: Array, zeros: int
) -> Array:
    r"""
    Return the least `Q` that has one ``multiplicity`` `s` at the values of a polynomial ``graph`` at the ``points``.

    The powers of `y` have the ``weights``, from 0 up, and some such `Q` must weigh less than ``zeros``.
    If `G` vanishes at the points, the coefficient of `y^b` in `Q(x, graph + y)` is a multiple `u_b G^{s - b}`.
    The degrees in these equations are bounded, so an approximant of a higher order solves them exactly.

    EXAMPLES:

    The line through `(1, 2)` and `(3, 4)`, which lie on `y = x^2 + 4x + 4`::

        sage: import numpy as np
        sage: from sage_bms.codes.lists.interpolation import interpolant_by_halves
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(7))
        sage: q = interpolant_by_halves(A, A.encode([4, 4, 1]), A.encode([1, 3]), 1, np.arange(2), 2)
        sage: A.mul(q, A.inv(q[1, 0])).tolist()
        [[6, 6], [1, 0]]
    """
    s, rank, moduli = multiplicity, len(weights), [from_roots(A, points)]
    for _ in range(s - 1):
        moduli.insert(0, multiply(A, moduli[0], moduli[-1]))
    length = len(moduli[0]) - 1
    system, table = A.zeros((rank + s, s, length + 1)), binomials(A, s, rank)
    powers = A.zeros((rank, length))
    powers[0, :1] = A.array([A.one])
    for j in range(1, rank):
        powers[j] = divide(A, multiply(A, powers[j - 1], graph)[None], moduli[0])[1][0]
    for b, modulus in enumerate(moduli):
        if b < rank:
            powers = divide(A, powers[: rank - b], modulus)[1]
            system[b:rank, b, : powers.shape[1]] = A.mul(powers, table[b, b:, None])
        system[rank + b, b, : len(modulus)] = modulus
    keys = keys_of_weights(np.concatenate([weights, np.zeros(s, int)]), 1)
    basis, leading = approximant_rows(A, system, length + zeros, keys)
    return basis[leading.argmin(), :rank, :zeros]
