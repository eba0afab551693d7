r"""
Popov forms of the matrices of :mod:`.products`, for the keys of :mod:`.shifts`.

A basis is in *weak* Popov form if its rows lead in rising positions, and in Popov form if it is also the
reduced, monic Gröbner basis.
"""

from collections.abc import Callable

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.module_basis import ModuleBasis
from sage_bms.univariate.polynomials import to_sage
from sage_bms.univariate.reduction import reduced_in_kernel
from sage_bms.univariate.shifts import keys_of_shifts, order_of_keys

#: So many degrees too many are taken from a column by row operations, rather than by a second basis.
DIRECT_EXCESS = 8


def popov_rows(A: Arithmetic, rows: Array, keys: Array, normal: bool = True) -> Array:
    r"""
    Return the Popov basis of the span of any rows. Unless ``normal``, it may be a weak one, which is monic.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.popov import popov_rows
        sage: from sage_bms.univariate.shifts import keys_of_shifts
        sage: A = arithmetic(GF(7))
        sage: rows = A.encode([6, 0, 1,  1, 2, 1]).reshape(2, 1, 3)  # x^2 - 1 and (x + 1)^2
        sage: popov_rows(A, rows, keys_of_shifts([0])).tolist()
        [[[1, 1]]]
    """
    if A.kernel:
        return reduced_in_kernel(A, rows, keys, normal)
    if not rows.size:
        return A.zeros((0, rows.shape[1], 0))
    basis = ModuleBasis(order_of_keys(keys))
    for row in rows:
        basis.insert(basis.remainder([to_sage(A, f) for f in row]))
        basis.reduced()  # which keeps degrees and coefficients from swelling
    members = basis.by_position()
    length = 1 + max((f.degree() for row in members for f in row), default=-1)
    terms = (c for row in members for f in row for c in f.padded_list(length))
    return A.array(terms).reshape(len(members), len(keys), length)


def popov_solutions(A: Arithmetic, solve: Callable[[Array], tuple[Array, Array]], keys: Array) -> Array:
    r"""
    Return the Popov form of the square basis that ``solve(keys)`` returns, as :mod:`.approximation` does.

    If the diagonal has the degrees `d`, the basis for the shifts `-d` is that form times a constant matrix:
    see Jeannerod, Neiger, Schost and Villard, "Fast computation of minimal interpolation bases in Popov form
    for arbitrary shifts".
    """
    basis, leading = solve(keys)
    degrees = ((leading - keys) // max(len(keys), 1)).tolist()
    if any(basis[:, j, d + 1 + DIRECT_EXCESS :].astype(bool).any() for j, d in enumerate(degrees)):
        keys = keys_of_shifts([-d for d in degrees])
        basis = solve(keys)[0]
    return popov_rows(A, basis, keys)
