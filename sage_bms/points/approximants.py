r"""
Two least rows of a module over `k[x]`: simultaneous Padé approximation and Sudan's interpolation step.
"""

from collections.abc import Sequence
from itertools import count

import numpy as np
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring_element import PowerSeries

from sage_bms._arguments.elements import warn_of_digits
from sage_bms._arguments.integers import read_count, read_integers
from sage_bms._arguments.lists import listed
from sage_bms._arguments.polynomials import read_polynomial
from sage_bms._types import Array, ElementLike, PolynomialLike, PolynomialRing
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.lifting import RationalVector, guesses, is_lifted
from sage_bms.monomials.module_order import ModuleOrder
from sage_bms.monomials.named_orders import term_over_position
from sage_bms.monomials.polynomials import check_ring, common_ring, from_terms, is_univariate
from sage_bms.points.conditions import warn_of_pairing
from sage_bms.univariate.approximation import approximants
from sage_bms.univariate.module_basis import BY_DEGREE
from sage_bms.univariate.polynomials import to_sage, trimmed


def simultaneous_pade(
    series: Sequence[PolynomialLike],
    precision: int,
    *,
    shifts: Sequence[int] | None = None,
    algorithm: str | None = None,
) -> tuple[Polynomial, list[Polynomial]]:
    r"""
    Return `q \ne 0` and the `p_j` of least degree with `q f_j \equiv p_j` modulo `x^{precision}`.

    INPUT:

    - ``series`` -- the `f_j`: univariate polynomials or power series over an exact field
    - ``precision`` -- how many coefficients must agree
    - ``shifts`` -- (default: ``None``, for zeros) integers to add to the degrees of `q, p_1, \dots, p_m`;
      the largest sum is made least
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    OUTPUT: the monic `q`, and the list of the `p_j`

    EXAMPLES:

    Two series with one denominator need fewer terms than either alone::

        sage: from sage_bms import simultaneous_pade
        sage: S.<x> = QQ[[]]
        sage: simultaneous_pade([(1 + x^2)/(1 - x - x^2), x^2/(1 - x - x^2)], 4)
        (x^2 + x - 1, [-x^2 - 1, -x^2])
    """
    precision = read_count("precision", precision, 1)
    if isinstance(series, Polynomial | PowerSeries | LaurentSeries):
        raise TypeError("the series must be given as a list, even if there is only one")
    series = listed(series, "series")
    ring, _ = common_ring(map(_polynomial_like, series))
    if not is_univariate(ring):
        raise ValueError("the series must be in one variable")
    warn_of_digits(ring.base_ring(), series)
    series = [read_polynomial(ring, f, precision) for f in series]
    rank = len(series) + 1
    shifts = [0] * rank if shifts is None else read_integers("shifts", shifts, rank)
    A = arithmetic(ring.base_ring(), algorithm)
    order = term_over_position(BY_DEGREE, range(rank), shifts)
    series = [f.truncate(precision) for f in series]
    rows = [A.encode(f.padded_list(precision)) for f in series]
    if not is_lifted(A, algorithm):
        q, *numerators = (to_sage(A, f, ring) for f in _least_row(A, rows, order))
        return q, numerators
    exact = list(map(RationalVector.of, rows))

    def image(B: Arithmetic) -> tuple[tuple[int, ...], list[Array]]:
        least = _least_row(B, [f.modulo(B) for f in exact], order)
        return tuple(len(f) - 1 for f in least[1:]) + (len(least[0]),), [B.to_integers(least[0][::-1])]

    # Modulo a prime the least leading term can only fall, so a rational row with the same degrees is the least.
    for degrees, [denominator] in guesses(image):
        q = ring(denominator.entries()[::-1].tolist())
        numerators = [(q * f).truncate(precision) for f in series]
        if tuple(p.degree() for p in numerators) == degrees[:-1]:
            break
    return q, numerators


def _least_row(A: Arithmetic, series: list[Array], order: ModuleOrder) -> list[Array]:
    r"""Return the coefficients of the monic denominator and of the numerators."""
    precision = len(series[0])
    # Column j is the condition on q f_j - p_j.
    expansions = A.zeros((len(series) + 1, precision, len(series)))
    for j, f in enumerate(series):
        expansions[0, :, j] = f
        expansions[j + 1, :1, j] = A.encode([-A.field.one()])
    # The rows before the first with a denominator span some of the x^precision e_j, so cutting reduces it.
    least = next(row for row in approximants(A, expansions, order) if len(trimmed(row[0])))
    scale = A.inv(trimmed(least[0])[-1])
    return [A.mul(trimmed(f), scale) for f in (least[0], *least[1:, :precision])]


def _polynomial_like(f: PolynomialLike) -> PolynomialLike:
    r"""Return for a series a polynomial in the same variables over the same ring."""
    if isinstance(f, LaurentSeries):
        f = f.valuation_zero_part()
    return f.polynomial() if isinstance(f, PowerSeries) else f


def sudan_interpolation(
    points: Sequence[ElementLike],
    values: Sequence[ElementLike],
    dimension: int,
    ring: PolynomialRing,
    *,
    algorithm: str | None = None,
) -> Polynomial:
    r"""
    Return a nonzero `Q(x, y)` of least `(1, k - 1)`-weighted degree that vanishes at each point with its value.

    This is the first step of Sudan's list decoder for a Reed--Solomon code of dimension `k`: if `f` has degree
    below `k` and takes the values at more points than that weighted degree, then `y - f(x)` divides `Q`.

    INPUT:

    - ``points`` -- distinct field elements
    - ``values`` -- the received word
    - ``dimension`` -- `k`, at least 2
    - ``ring`` -- the polynomial ring in `x` and `y`
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES:

    Six errors in a code of distance 11::

        sage: from sage_bms import sudan_interpolation
        sage: R.<x,y> = GF(13)[]
        sage: word = [2*a + 1 for a in range(6)] + [5*a for a in range(6, 12)]
        sage: sudan_interpolation(range(12), word, 2, R) == (y - 2*x - 1)*(y - 5*x)
        True
    """
    check_ring(ring)
    if ring.ngens() != 2:
        raise ValueError(f"the ring must have two variables, not {ring.ngens()}")
    A, weight = arithmetic(ring.base_ring(), algorithm), read_count("dimension", dimension, 2) - 1
    warn_of_pairing(points, "values")
    points = points if isinstance(points, np.ndarray) else listed(points, "points", any_order=True)
    values = values if isinstance(values, np.ndarray) else listed(values, "values")
    xs, ys = A.encode(points), A.encode(values)
    warn_of_digits(A.field, [*points, *values])
    if len(xs) != len(ys) or not len(xs):
        raise ValueError(f"there are {len(xs)} points and {len(ys)} values, but each point needs one")
    if len(set(xs.tolist())) < len(xs):
        raise ValueError("the points must be distinct")
    # Q has at most the first degree with more monomials than points. Its row holds the coefficients of the y^i.
    degree = next(d for d in count() if sum(range(d + 1, 0, -weight)) > len(xs))
    shifts = range(0, degree + 1, weight)
    order = term_over_position(BY_DEGREE, range(len(shifts))[::-1], shifts)
    least = approximants(A, A.powers(ys, len(shifts))[:, None], order, xs)[0]
    rows = (A.decode(trimmed(f)) for f in least)
    return from_terms(ring, {(a, i): c for i, row in enumerate(rows) for a, c in enumerate(row) if c})
