r"""
The roots `y(x)` of a polynomial `Q(x, y)`, given as an array whose row `j` is the coefficient of `y^j`.

Both functions return a few candidates, among which are all the roots. A decoder checks its answers anyway.
"""

from collections.abc import Iterator

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.approximation import approximant_rows
from sage_bms.univariate.polynomials import to_sage


def series_roots(A: Arithmetic, polynomial: Array, precision: int) -> Array:
    r"""
    Return rows among which are the first ``precision`` terms of each power series that is a root.

    This is Roth and Ruckenstein's search. If `x` does not divide `Q`, the first term `c` is a root of `Q(0, y)`,
    and the others form a root of `Q(x, c + xy)`. The power of `x` that divides that is at most the multiplicity
    of `c`, and bounds the next degree. So there are at most `\deg_y Q` rows, and few terms of `Q` matter.

    EXAMPLES:

    The roots of `y^2 - (1 + x)`::

        sage: from sage_bms.codes.lists.roots import series_roots
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(7))
        sage: sorted(series_roots(A, A.encode([6, 6,  0, 0,  1, 0]).reshape(3, 2), 3).tolist())
        [[1, 4, 6], [6, 3, 1]]
    """
    if A.kernel:
        return compiled("lists").series_roots(A.kernel, np.ascontiguousarray(polynomial), precision)
    found, branches = [], [(polynomial, A.zeros(0))]
    while branches:
        q, series = branches.pop()
        q = q[:, q.astype(bool).any(axis=0).argmax() :]
        lowest = to_sage(A, q[:, 0])
        q = q[:, : lowest.degree() * (precision - len(series) - 1) + 1]
        for c in lowest.roots(multiplicities=False):
            longer = np.concatenate([series, A.array([c])])
            if len(longer) == precision:
                found.append(longer)
                continue
            moved = q.copy()
            for i in range(len(q) - 1):
                for j in reversed(range(i, len(q) - 1)):
                    A.axpy(moved[j], c, moved[j + 1])
            branches.append((_sheared(A, moved, 1), longer))
    return np.array(found, A.dtype).reshape(-1, precision)


def _sheared(A: Arithmetic, polynomial: Array, step: int) -> Array:
    r"""Return `Q(x, x^{step} y)`, times the power of `x` that a negative step calls for."""
    rows, length = polynomial.shape
    result = A.zeros((rows, length + abs(step) * (rows - 1)))
    for j, row in enumerate(polynomial):
        result[j, step * (j if step > 0 else j + 1 - rows) :][:length] = row
    return result


def rational_roots(A: Arithmetic, polynomial: Array, below: int, above: int) -> Iterator[Array]:
    r"""
    Yield pairs of rows `(a, b)`, among which is each root `b/a` in lowest terms with
    ``deg a - below >= deg b - above`` and ``deg a <= below``.

    Such a root is `x^{above - below}` times a power series in `1/x`, of which it is a Padé approximant.
    """
    precision, length = below + above + 1, max(below, above) + 1
    keys = np.array([2 * above, 2 * below + 1], np.int64)
    for series in series_roots(A, _sheared(A, polynomial[:, ::-1], below - above), precision):
        column = A.zeros((2, 1, precision))
        column[0, 0], column[1, 0, 0] = series, A.neg(A.one)
        basis, leading = approximant_rows(A, column, precision, keys)
        pair = A.zeros((2, length))
        for row, reverse, degree in zip(pair, basis[leading.argmin()], (below, above), strict=True):
            row[degree::-1][: len(reverse)] = reverse[: degree + 1]
        yield pair[:, pair.T.nonzero()[0][0] :]
