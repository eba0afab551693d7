r"""
Normal forms, kernels, approximants and interpolants for Sage's polynomial matrices.

All work row-wise, and return the shifted Popov form that Sage's own methods give with ``normal_form=True``.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import SupportsIndex

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import Matrix

from sage_bms._arguments.integers import read_integer, read_integers
from sage_bms._arguments.lists import listed
from sage_bms._arguments.words import is_sequence
from sage_bms._types import Array, ElementLike, IndexLike, PolynomialRing, SageMatrix
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.univariate.approximation import approximant_rows, kernel_rows, vanishing_rows
from sage_bms.univariate.conversion import coefficient_arrays, sage_polynomials
from sage_bms.univariate.popov import popov_rows, popov_solutions
from sage_bms.univariate.shifts import keys_of_shifts

#: The most coefficients that a matrix may have, if each entry is counted as long as the longest, or the order.
MOST_COEFFICIENTS = 1 << 28

Shifts = Iterable[SupportsIndex] | None


def _arithmetic_of(F: SageMatrix, algorithm: str | None) -> Arithmetic:
    if not isinstance(F, Matrix):
        raise TypeError(f"F must be a matrix of polynomials, not of type {type(F).__name__}")
    if not isinstance(F.base_ring(), PolynomialRing_commutative):
        raise TypeError(
            f"F must be a matrix over a polynomial ring in one variable, not over {F.base_ring()}"
        )
    return arithmetic(F.base_ring().base_ring(), algorithm)


def _keys(shifts: Shifts, count: int) -> Array:
    return keys_of_shifts([0] * count if shifts is None else read_integers("shifts", shifts, count))


def _zero_matrix(A: Arithmetic, F: SageMatrix, length: int) -> Array:
    if max(F.nrows(), 1) * max(F.ncols(), 1) * length > MOST_COEFFICIENTS:
        raise ValueError(
            f"a {F.nrows()} x {F.ncols()} matrix with {length} coefficients in each entry "
            "is past the limit of 2^28 coefficients"
        )
    return A.zeros((F.nrows(), F.ncols(), length))


def _read_matrix(A: Arithmetic, F: SageMatrix, orders: Sequence[int] | None = None) -> Array:
    r"""Return the array of `F`. With ``orders``, each column is cut at its own, and moved up to end at the largest."""
    entries = F.list()
    length = (
        1 + max((int(f.degree()) for f in entries), default=-1) if orders is None else max(orders, default=0)
    )
    array = _zero_matrix(A, F, length)
    cuts = [length] * len(entries) if orders is None else list(orders) * F.nrows()
    # Cutting copies an entry, so a few terms too many are read instead.
    entries = [f.truncate(d) if f.degree() > d + d // 8 else f for f, d in zip(entries, cuts, strict=True)]
    targets = array.reshape(len(entries), length)
    for target, d, terms in zip(targets, cuts, coefficient_arrays(A, entries), strict=True):
        target[length - d :][: len(terms)] = terms[:d]
    return array


def _sage_matrix(A: Arithmetic, ring: PolynomialRing, array: Array, rows: int | None = None) -> SageMatrix:
    r"""Return Sage's matrix for an array, with rows of zeros below it if there are to be more."""
    count, columns, length = array.shape
    rows = count if rows is None else rows
    entries = sage_polynomials(A, ring, array.reshape(count * columns, length))
    return MatrixSpace(ring, rows, columns)(entries + [ring.zero()] * ((rows - count) * columns))


def approximant_basis(
    F: SageMatrix,
    order: IndexLike,
    shifts: Shifts = None,
    *,
    algorithm: str | None = None,
) -> SageMatrix:
    r"""
    Return the basis in shifted Popov form of the rows `p` with `pF \equiv 0` modulo `x^{order}`.

    It equals ``F.minimal_approximant_basis(order, shifts, normal_form=True)``.

    INPUT:

    - ``F`` -- a matrix of polynomials in one variable over an exact field
    - ``order`` -- an integer, or a list with one for each column; one that is not positive asks nothing
    - ``shifts`` -- (default: zeros) an integer for each row of ``F``, which is added to degrees in that position
    - ``algorithm`` -- (default: ``None``) ``"kernel"`` or ``"generic"`` forces the compiled or the Python path

    EXAMPLES:

    The second row holds the Padé approximant `(x + 2)/(2 - x)` of the exponential::

        sage: from sage_bms import approximant_basis
        sage: R.<x> = QQ[]
        sage: approximant_basis(matrix([[-1], [1 + x + x^2/2]]), 3)
        [x^2 + 2*x + 2             2]
        [       -x - 2         x - 2]
    """
    A = _arithmetic_of(F, algorithm)
    columns, keys = F.ncols(), _keys(shifts, F.nrows())
    orders = (
        read_integers("order", order, columns)
        if is_sequence(order)
        else [read_integer("order", order)] * columns
    )
    series = _read_matrix(A, F, [max(d, 0) for d in orders])
    solve = partial(approximant_rows, A, series, series.shape[2])
    return _sage_matrix(A, F.base_ring(), popov_solutions(A, solve, keys))


def interpolant_basis(
    F: SageMatrix,
    points: Iterable[ElementLike] | Iterable[Iterable[ElementLike]],
    shifts: Shifts = None,
    *,
    algorithm: str | None = None,
) -> SageMatrix:
    r"""
    Return the basis in shifted Popov form of the rows `p` for which `pF` vanishes at the given points.

    It is the basis that recent versions of Sage define as ``F.minimal_interpolant_basis(points, shifts,
    normal_form=True)``.

    INPUT:

    - ``F`` -- a matrix of polynomials in one variable over an exact field
    - ``points`` -- a list of elements of the field, or such a list for each column. A point that is listed
      `s` times must be a root of multiplicity `s`
    - ``shifts`` -- (default: zeros) an integer for each row of ``F``, which is added to degrees in that position
    - ``algorithm`` -- (default: ``None``) ``"kernel"`` or ``"generic"`` forces the compiled or the Python path

    EXAMPLES:

    The fraction `(3x + 1)/(x + 2)` agrees with `f` at three points::

        sage: from sage_bms import interpolant_basis
        sage: R.<x> = GF(11)[]
        sage: f = R.lagrange_polynomial([(a, (3*a + 1) / (a + 2)) for a in map(GF(11), [0, 1, 2])])
        sage: interpolant_basis(matrix([[-1], [f]]), [0, 1, 2])[1]
        (3*x + 1, x + 2)
    """
    A = _arithmetic_of(F, algorithm)
    keys, given = _keys(shifts, F.nrows()), listed(points, "points", any_order=True)
    nested = [is_sequence(roots) for roots in given]
    if any(nested) and not all(nested):
        raise TypeError("points must be a list of elements, or a list of such lists, and not a mixture")
    if any(nested) and len(given) != F.ncols():
        raise ValueError(f"points must have one list for each of the {F.ncols()} columns, not {len(given)}")
    roots = [A.encode(roots) for roots in given] if any(nested) else [A.encode(given)] * F.ncols()
    solve = partial(vanishing_rows, A, _read_matrix(A, F), roots)
    return _sage_matrix(A, F.base_ring(), popov_solutions(A, solve, keys))


def kernel_basis(F: SageMatrix, shifts: Shifts = None, *, algorithm: str | None = None) -> SageMatrix:
    r"""
    Return the basis in shifted Popov form of the rows `p` with `pF = 0`.

    It equals ``F.minimal_kernel_basis(shifts, normal_form=True)``.

    INPUT:

    - ``F`` -- a matrix of polynomials in one variable over an exact field
    - ``shifts`` -- (default: zeros) an integer for each row of ``F``, which is added to degrees in that position
    - ``algorithm`` -- (default: ``None``) ``"kernel"`` or ``"generic"`` forces the compiled or the Python path

    EXAMPLES::

        sage: from sage_bms import kernel_basis
        sage: R.<x> = GF(7)[]
        sage: kernel_basis(matrix([[x^2], [x], [1]]))
        [6 x 0]
        [0 6 x]
    """
    A = _arithmetic_of(F, algorithm)
    keys = _keys(shifts, F.nrows())
    return _sage_matrix(A, F.base_ring(), popov_rows(A, kernel_rows(A, _read_matrix(A, F), keys), keys))


def popov_form(F: SageMatrix, shifts: Shifts = None, *, algorithm: str | None = None) -> SageMatrix:
    r"""
    Return the shifted Popov form of a matrix of any shape and rank, with its rows of zeros at the bottom.

    It equals ``F.popov_form(shifts=shifts)``.

    INPUT:

    - ``F`` -- a matrix of polynomials in one variable over an exact field
    - ``shifts`` -- (default: zeros) an integer for each column of ``F``, which is added to its degrees
    - ``algorithm`` -- (default: ``None``) ``"kernel"`` or ``"generic"`` forces the compiled or the Python path

    EXAMPLES:

    Shifts that are far apart give the Hermite form::

        sage: from sage_bms import popov_form
        sage: R.<x> = GF(7)[]
        sage: F = matrix([[x^2, x + 1], [x^3 + 1, x^2 + 2*x]])
        sage: popov_form(F)
        [x^2 + 6       1]
        [      1       x]
        sage: popov_form(F, shifts=[100, 0])
        [            1             x]
        [            0 x^3 + 6*x + 6]
    """
    A = _arithmetic_of(F, algorithm)
    keys = _keys(shifts, F.ncols())
    return _sage_matrix(A, F.base_ring(), popov_rows(A, _read_matrix(A, F), keys), F.nrows())
