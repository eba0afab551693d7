r"""
Approximants and interpolants: the rows of polynomials whose product with a matrix vanishes at given points.

The conditions are imposed one by one, after Beckermann and Labahn, and Kötter. The least row that fails
a condition at the point `a` mends the others, and is then multiplied by `x - a`. So row `i` is always monic
and leads in position `i`. For `r` rows and `N` conditions this takes `O(r N^2)` operations, if the degrees
stay near `N / r`. The kernel takes the same steps in quasi-linear time: it finds a basis for half of the
conditions, then one for what that leaves of the others, and multiplies the two.

Matrices are those of :mod:`.products`. The functions take the ``keys`` of :mod:`.shifts`, and return with
a basis the keys of its leading terms.
"""

from collections.abc import Sequence

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.dependencies import identity
from sage_bms.monomials.module_order import ModuleOrder
from sage_bms.univariate.polynomials import divide, from_roots
from sage_bms.univariate.products import matrix_engine, matrix_product, trimmed_matrix
from sage_bms.univariate.shifts import keys_of_order, keys_of_subset

#: The kernel interpolates without halving at so many points of a column.
STEPWISE_POINTS = 96

#: Without the kernel, approximants of a higher order are found by halves.
STEPWISE_ORDER = 32


def approximants(A: Arithmetic, expansions: Array, order: ModuleOrder, points: Array | None = None) -> Array:
    r"""
    Return a basis of the rows `p` with `\sum_i p_i F_{ij} \equiv 0` modulo `(x - a_j)^d` for each column `j`.

    INPUT:

    - ``A`` -- an arithmetic
    - ``expansions`` -- an array whose entry ``[i, t, j]`` is the coefficient of `(x - a_j)^t` in `F_{ij}`,
      for `t < d`
    - ``order`` -- an order on the rows `p`
    - ``points`` -- (default: zeros) the `a_j`

    OUTPUT: an array whose entry ``[k, i, t]`` is the coefficient of `x^t` in `p_i` for row `k` of a monic
    Gröbner basis. The leading terms rise, so the first row is that of the reduced basis.

    EXAMPLES:

    The Padé approximant `(x + 2)/(2 - x)` of the exponential::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.approximation import approximants
        sage: from sage_bms.monomials.named_orders import term_over_position
        sage: A = arithmetic(QQ)
        sage: F = A.encode([-1, 0, 0] + [1, 1, 1/2]).reshape(2, 3, 1)
        sage: basis = approximants(A, F, term_over_position(((1,),), [0, 1], [0, 0]))
        sage: [A.decode(f) for f in basis[0]]
        [[2, 1, 0], [2, -1, 0]]
    """
    rank, precision, columns = expansions.shape
    keys = keys_of_order(order)
    if points is None:
        basis, keys = approximant_rows(A, expansions.transpose(0, 2, 1), precision, keys)
    else:
        values = expansions.reshape(rank, precision * columns)
        basis, keys = interpolant_rows(A, values, [columns] * precision, np.tile(points, precision), keys)
    return basis[keys.argsort()]


def interpolant_rows(
    A: Arithmetic, values: Array, widths: Sequence[int] | Array, points: Array | None, keys: Array
) -> tuple[Array, Array]:
    r"""
    Return a basis of the rows `p` for which each `\sum_i p_i F_{ij}` is a multiple of `\prod_t (x - a_{tj})`.

    INPUT:

    - ``A`` -- an arithmetic
    - ``values`` -- for each `i`, and then each condition `(t, j)`, coefficient `t` of `F_{ij}` in Newton's basis
      `1, x - a_{0j}, \dots`. If a column has one point throughout, this is the Taylor series
    - ``widths`` -- the conditions are listed by `t`, each for the first ``widths[t]`` columns; these do not rise
    - ``points`` -- `a_{tj}` for each condition, or ``None`` for zeros
    - ``keys`` -- the order

    EXAMPLES:

    The polynomials `p_0(x) + p_1(x) y` that vanish at `(1, 2)`, with their derivative by `x`, and at `(3, 4)`::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.approximation import interpolant_rows
        sage: from sage_bms.univariate.shifts import keys_of_shifts
        sage: A = arithmetic(GF(7))
        sage: values = A.encode([1, 1, 0,  2, 4, 0]).reshape(2, 3)
        sage: basis, keys = interpolant_rows(A, values, [2, 1], A.encode([1, 3, 1]), keys_of_shifts([0, 0]))
        sage: basis[keys.argmin()].tolist()
        [[6, 5, 0], [4, 1, 0]]
    """
    keys = keys.copy()
    if A.kernel:
        points = None if points is None else np.ascontiguousarray(points)
        arguments = np.ascontiguousarray(values), np.asarray(widths, np.uintp), points, keys
        return matrix_engine(A).interpolants(*arguments), keys
    rank, count = values.shape
    # A row holds by how much it fails each condition; then its coefficients, that of x^t e_i at t * rank + i.
    rows, end = np.concatenate([values, identity(A, rank)], axis=1), count + rank
    first, zero = int(widths[0]) if count else 0, A.zeros(1)
    before = np.arange(first, count) - np.repeat(widths[:-1], widths[1:]).astype(int)  # condition (t - 1, j)
    for k in range(count):
        failures = rows[:, k].tolist()
        if not (failing := [i for i, c in enumerate(failures) if c]):
            continue
        pivot = min(failing, key=keys.__getitem__)
        if end == rows.shape[1]:
            rows = np.concatenate([rows, A.zeros((rank, end - count))], axis=1)
        row, scale = rows[pivot], A.neg(A.inv(failures[pivot]))
        old = row[:end].copy()
        for i in failing:
            if i != pivot:
                A.axpy(rows[i, k:end], A.mul(failures[i], scale), old[k:])
        # Times x - a, each part moves up by one power and gains a multiple of what it was.
        row[:first] = row[count : count + rank] = zero
        row[first:count], row[count + rank : end + rank] = old[before], old[count:]
        if points is not None:
            A.axpy(row[k:count], A.one, A.mul(old[k:count], A.sub(points[k:], points[k])))
            A.axpy(row[count:end], A.neg(points[k]), old[count:])
        if any(old[-rank:].tolist()):
            end += rank
        keys[pivot] += rank
    length = (end - count) // rank if rank else 0
    return rows[:, count:end].reshape(rank, length, rank).transpose(0, 2, 1), keys


def approximant_rows(A: Arithmetic, series: Array, order: int, keys: Array) -> tuple[Array, Array]:
    r"""Return a basis of the rows whose product with the matrix ``series`` is a multiple of `x^{order}`."""
    if A.kernel:
        keys = keys.copy()
        return matrix_engine(A).approximants(np.ascontiguousarray(series), order, keys), keys
    rank, columns, length = series.shape
    if order > STEPWISE_ORDER:
        first, keys = approximant_rows(A, series, order // 2, keys)
        rest = matrix_product(A, first, series, order // 2, order)
        second, keys = approximant_rows(A, rest, rest.shape[2], keys)
        return trimmed_matrix(matrix_product(A, second, first)), keys
    values = A.zeros((rank, order, columns))
    values[:, :length] = series[:, :, :order].transpose(0, 2, 1)
    return interpolant_rows(A, values.reshape(rank, order * columns), [columns] * order, None, keys)


def vanishing_rows(A: Arithmetic, matrix: Array, points: Sequence[Array], keys: Array) -> tuple[Array, Array]:
    r"""Return a basis of the rows whose product with column `j` has the roots ``points[j]``, which may repeat."""
    depth = max(map(len, points), default=0)
    remainders = A.zeros((len(matrix), len(points), depth))
    for j, roots in enumerate(points):
        rest = (
            matrix[:, j]
            if matrix.shape[2] <= len(roots)
            else divide(A, matrix[:, j], from_roots(A, roots))[1]
        )
        remainders[:, j, : rest.shape[1]] = rest
    if A.kernel is None or depth <= STEPWISE_POINTS:
        return interpolant_rows(A, *_newton_conditions(A, remainders, points), keys)
    half = depth // 2
    first, keys = vanishing_rows(A, remainders, [roots[:half] for roots in points], keys)
    product = matrix_product(A, first, remainders)
    quotients = A.zeros((*product.shape[:2], max(0, product.shape[2] - half)))
    for j, roots in enumerate(points):
        if len(roots) > half:
            quotients[:, j] = divide(A, product[:, j], from_roots(A, roots[:half]))[0]
    second, keys = vanishing_rows(A, quotients, [roots[half:] for roots in points], keys)
    return trimmed_matrix(matrix_product(A, second, first)), keys


def _newton_conditions(A: Arithmetic, matrix: Array, points: Sequence[Array]) -> tuple[Array, Array, Array]:
    r"""Return the values, widths and points for :func:`interpolant_rows`."""
    rank, columns, depth = matrix.shape
    counts = np.array([len(roots) for roots in points], int)
    by_count = np.argsort(-counts, kind="stable")
    nodes, values = A.zeros((depth, columns)), A.zeros((rank, depth, columns))
    for place, j in enumerate(by_count):
        nodes[: counts[j], place] = points[j]
    powers = A.zeros((depth, depth, columns))  # x^k in each column's basis
    powers[:1, :1] = A.full(1, A.one)
    for k in range(1, depth):
        powers[k, 1 : k + 1] = powers[k - 1, :k]
        A.axpy(powers[k, :k], A.one, A.mul(powers[k - 1, :k], nodes[:k]))
    for place, j in enumerate(by_count):
        values[:, :, place] = A.matmul(matrix[:, j], powers[:, :, place])
    is_asked = np.arange(depth)[:, None] < counts[by_count]
    return values[:, is_asked], is_asked.sum(axis=1), nodes[is_asked]


def kernel_rows(A: Arithmetic, matrix: Array, keys: Array) -> Array:
    r"""
    Return a basis of the rows whose product with a matrix is zero, in weak Popov form unless the keys are far apart.

    Approximants of high order include such a basis. A row that is seen to belong to it is set aside, as by
    Zhou, Labahn and Storjohann, and the order is raised until the products of the others, divided by that power
    of `x`, are independent at zero.
    """
    residual = trimmed_matrix(matrix)
    rank, columns, length = residual.shape
    rows, found = identity(A, rank)[:, :, None], []
    # This order is enough for a random matrix.
    order = length + (-(-columns * (length - 1) // (rank - columns)) if rank > columns else 0)
    if rank and np.ptp(keys) > 4 * order * rank:  # the order would have to make up for the gaps
        keys = np.arange(rank)
    while True:
        is_left = np.asarray(residual.astype(bool).any(axis=(1, 2)))
        found.append(rows[~is_left])
        rows, residual = rows[is_left], trimmed_matrix(residual[is_left])
        keys = keys_of_subset(keys, is_left)
        if len(rows) <= columns and (approximant_rows(A, residual[:, :, :1], 1, keys)[1] > keys).all():
            break
        step, keys = approximant_rows(A, residual, order, keys)
        residual = matrix_product(A, step, residual, order)
        rows, order = (
            trimmed_matrix(matrix_product(A, step, rows)),
            max(length, rows.shape[2] + step.shape[2]),
        )
    basis, done = A.zeros((sum(map(len, found)), rank, max(part.shape[2] for part in found))), 0
    for part in found:
        basis[done : done + len(part), :, : part.shape[2]] = part
        done += len(part)
    return trimmed_matrix(basis)
