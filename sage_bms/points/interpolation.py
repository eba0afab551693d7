r"""
Polynomial and rational interpolation in several variables, after Farr and Gao's Theorems 4 and 5.

Both look for pairs `(v, u)` with `v + r u = 0` at the points, where `r` stands for the given values.
These pairs form a module, and the term order decides which of them its Gröbner basis shows.
"""

from collections.abc import Callable, Iterable
from functools import cache
from numbers import Integral
from typing import cast

import numpy as np
from sage.rings.ideal import Ideal_generic

from sage_bms._arguments.integers import read_count
from sage_bms._arguments.series import is_series, read_fraction, read_series
from sage_bms._types import Array, Exponent, PointsLike, Polynomial, PolynomialLike, PolynomialRing
from sage_bms.groebner.ideals import ideal_basis
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.dependencies import IndependentVectors
from sage_bms.linear.lifting import RationalVector, guesses, is_lifted, is_relation
from sage_bms.monomials.dense import polynomials
from sage_bms.monomials.ideals import ideal_with_basis
from sage_bms.monomials.module_order import Term, term_rows
from sage_bms.monomials.named_orders import balanced_order, second_above_first, unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, from_terms, is_univariate, terms
from sage_bms.monomials.staircase import is_finite, standard_exponents
from sage_bms.points.conditions import ValueLike, arranged, conditions_at, read_values
from sage_bms.points.rational import members
from sage_bms.points.series import series_approximant


def interpolate(
    points: PointsLike, values: Iterable[ValueLike], ring: PolynomialRing, algorithm: str | None = None
) -> Polynomial:
    r"""
    Return the smallest polynomial that takes ``values`` at ``points``.

    It is the only one whose monomials are all standard for the ideal of the points,
    and no other interpolant has a smaller leading monomial.

    INPUT:

    - ``points``, ``ring`` -- as for :func:`~sage_bms.vanishing_ideal`
    - ``values`` -- one entry for each point `a`: a field element, or a dictionary from exponents
      `e` to the coefficients of `(x - a)^e` in the Taylor expansion, with the lower exponents of each
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import interpolate
        sage: R.<x,y> = QQ[]
        sage: interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [1, 2, 3, 5], R)
        x*y + x + 2*y + 1

    Hermite's problem, with the value and the slope at two points::

        sage: interpolate([0, 1], [{0: 0, 1: 0}, {0: 1, 1: 0}], QQ["t"])
        -2*t^3 + 3*t^2

    A point may be repeated, but only with the same value::

        sage: interpolate([(1, 2), (1, 2)], [3, 4], R)
        Traceback (most recent call last):
        ...
        ValueError: at the point (1, 2): the values 3 and 4 conflict
    """
    order = check_ring(ring)
    A = arithmetic(ring.base_ring(), algorithm)
    data = read_values(A, order.variables, points, values)
    conditions = conditions_at(A, order.variables, arranged(order, data), data)
    # The largest member is (-f, 1).
    basis = members(A, algorithm, second_above_first(order), conditions, lambda leading: [len(leading) - 1])
    [f] = polynomials(ring, A, basis.staircase[:, 1:], A.neg(basis.tails))
    return f if basis.denominators is None else f * ~basis.denominators[0]


def pade(
    points: PointsLike | PolynomialLike,
    values: Iterable[ValueLike] | Ideal_generic | int,
    ring: PolynomialRing = None,
    numerator_terms: int | None = None,
    denominator_terms: int | None = None,
    algorithm: str | None = None,
) -> tuple[Polynomial, Polynomial]:
    r"""
    Return a numerator `b` and a denominator `a \neq 0` with `a f \equiv b` modulo a zero-dimensional ideal.

    Call it as ``pade(points, values, ring)`` for the ideal of the points and a function `f` with those
    values, or as ``pade(f, ideal)``. For a series in one variable, ``pade(f, m, n)`` is the `[m/n]` approximant:
    `\deg b \le m`, `\deg a \le n`, and the ideal is that of `x^{m + n + 1}`.

    INPUT:

    - ``points`` -- as for :func:`interpolate`; or `f`, a polynomial or a rational function with no pole at the
      ideal's zeros. A power series, lazy or not, will do if all monomials beyond its precision lie in the ideal.
      With degrees, so will a list of coefficients, or a symbolic expression whose Taylor coefficients are rational
    - ``values`` -- as for :func:`interpolate`; or any zero-dimensional ideal; or the degree `m`
    - ``ring`` -- (default: that of the ideal) a polynomial ring; or the degree `n`
    - ``numerator_terms``, ``denominator_terms`` -- `b` and `a` are combinations of the first so many of
      the ideal's `n` standard monomials, two numbers that add up to `n + 1`. Give either;
      by default they are equal, or the numerator has one more
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    Of all such pairs the result is the smallest in the order of Farr and Gao's Theorem 4, scaled so that
    `a` is monic. In several variables other pairs may give another fraction.

    As with any Padé approximant, `a` and `b` may both vanish at a point; `b / a` need not take the given
    value there.

    OUTPUT: the pair ``(b, a)``

    EXAMPLES:

    Six values give a quotient of two linear functions back::

        sage: from sage_bms import pade
        sage: R.<x,y> = QQ[]
        sage: points = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
        sage: pade(points, [(u - v) / (u + 2*v + 1) for u, v in points], R)
        (x - y, x + 2*y + 1)

    The classical approximant of the exponential series::

        sage: S.<t> = QQ[]
        sage: pade(sum(t^i / factorial(i) for i in range(5)), S.ideal(t^5))
        (t^2 + 6*t + 12, t^2 - 6*t + 12)
        sage: pade(1 + t + t^2/2, S.ideal(t^3), numerator_terms=1)
        (2, t^2 - 2*t + 2)

    By degrees::

        sage: pade(QQ[["t"]].gen().exp(), 1, 2)
        (2*t + 6, t^2 - 4*t + 6)
        sage: pade([0, 1, 1, 2, 3, 5], 2, 3)
        (-x, x^2 + x - 1)
        sage: pade(1 / (1 - t)^3, 1, 1)
        (-1/2*t - 1/2, t - 1/2)
    """
    if isinstance(values, Integral) or isinstance(ring, Integral):
        if numerator_terms is not None or denominator_terms is not None:
            raise ValueError("give either the two degrees or the numbers of terms")
        if not (isinstance(values, Integral) and isinstance(ring, Integral)):
            raise TypeError(
                "pade(series, m, n) takes two integers, the degrees of the numerator and the denominator"
            )
        m, n = read_count("m", values, 0), read_count("n", ring, 0)
        f = read_series(points, m + n + 1)
        return series_approximant(arithmetic(f.base_ring(), algorithm), algorithm, f, m, n)
    ideal = None
    if isinstance(values, Ideal_generic):
        ideal = cast(Ideal_generic, values)
        if ring is not None and ring is not ideal.ring():
            raise ValueError(f"the ideal lies in {ideal.ring()}, not in {ring}")
        ring = ideal.ring()
    order = check_ring(ring)
    A = arithmetic(ring.base_ring(), algorithm)
    if ideal is not None and is_univariate(ring) and ideal.gen().is_term():
        above, below = _split(size := int(ideal.gen().degree()), numerator_terms, denominator_terms)
        return series_approximant(A, algorithm, read_series(points, size, ring), above - 1, below - 1)
    if ideal is not None:
        ideal = ideal_with_basis(ring, ideal_basis(ideal))
        footprint = _footprint(ideal, order)
        fraction = _read_function(points, ideal, len(footprint))
    else:
        data = read_values(A, order.variables, points, cast(Iterable[ValueLike], values))
        pairs = arranged(order, data)
        zeros = conditions_at(A, order.variables, pairs)
        basis = members(A, algorithm, unshifted_order(order), zeros, lambda leading: [])
        footprint = sorted(map(tuple, basis.staircase[:, 1:].tolist()), key=order.key)
    above, below = _split(len(footprint), numerator_terms, denominator_terms)
    balanced = balanced_order(order, footprint[above - 1], footprint[below - 1])
    allowed = [(0, e) for e in footprint[:above]] + [(1, e) for e in footprint[:below]]
    if ideal is not None:
        allowed.sort(key=balanced.term_key)
        row = _first_dependency(A, algorithm, fraction, ideal, footprint, allowed)
        support = term_rows(allowed[: len(row)], order.variables)
    else:
        wanted, conditions = set(allowed), conditions_at(A, order.variables, pairs, data)

        def first(leading: list[Term]) -> list[int]:
            return [i for i, term in enumerate(leading) if term in wanted][:1]

        basis = members(A, algorithm, balanced, conditions, first)
        support = np.concatenate([basis.staircase, basis.leading])
        row = np.concatenate(
            [basis.tails[0], A.array([A.one]) if basis.denominators is None else basis.denominators]
        )
    parts = (support[:, 0] == position for position in (0, 1))
    v, u = (polynomials(ring, A, support[part, 1:], row[None, part])[0] for part in parts)
    scale = ~terms(u)[_leading(u, order)]
    return -v * scale, u * scale


def _leading(f: Polynomial, order: MonomialOrder) -> Exponent:
    return max(terms(f), key=order.key)


def _read_function(f: PolynomialLike, ideal: Ideal_generic, size: int) -> tuple[Polynomial, Polynomial]:
    r"""Read a fraction, or a series that is known far enough to be determined modulo ``ideal``."""
    ring, precision = ideal.ring(), None
    if is_series(f) and not any(ideal.reduce(x**size) for x in ring.gens()):
        precision, outside = 0, {ring.one()}
        while outside := {m for m in outside if ideal.reduce(m)}:
            precision, outside = precision + 1, {m * x for m in outside for x in ring.gens()}
    top, bottom = read_fraction(ring, f, precision)
    if not bottom.is_unit() and not ideal_basis(ring.ideal([bottom, *ideal.gens()]))[0].is_unit():
        raise ValueError(f"the denominator of {f} vanishes at a zero of the ideal")
    return top, bottom


def _split(size: int, numerator_terms: int | None, denominator_terms: int | None) -> tuple[int, int]:
    if not size:
        raise ValueError("there is nothing to approximate: no point is given, or the ideal is the whole ring")
    below = None if denominator_terms is None else read_count("denominator_terms", denominator_terms, 0)
    if numerator_terms is None:
        above = size // 2 + 1 if below is None else size + 1 - below
    else:
        above = read_count("numerator_terms", numerator_terms, 0)
    below = size + 1 - above if below is None else below
    if min(above, below) < 1 or above + below != size + 1:
        raise ValueError(
            f"the numbers of terms must be positive and add up to {size + 1}, not be {above} and {below}"
        )
    return above, below


def _footprint(ideal: Ideal_generic, order: MonomialOrder) -> list[Exponent]:
    leading = {_leading(g, order) for g in ideal.gens() if g}
    if not is_finite(leading, order.variables):
        raise ValueError("the ideal must be zero-dimensional")
    return list(standard_exponents(order, leading))


def _first_dependency(
    A: Arithmetic,
    algorithm: str | None,
    fraction: tuple[Polynomial, Polynomial],
    ideal: Ideal_generic,
    footprint: list[Exponent],
    support: list[Term],
) -> Array:
    r"""
    Return the first linear relation modulo ``ideal`` among the terms of ``support``, where position 1
    stands for a fraction whose denominator is a unit modulo ``ideal``.

    The zeros of the ideal need not be rational, so this is elimination on normal forms.
    Forms that are independent modulo a prime are so over `\QQ`, where a lifted relation that holds is thus the first.
    """
    ring, size = ideal.ring(), len(footprint)
    places = {e: place for place, e in enumerate(footprint)}
    factors = [ideal.reduce(f) for f in reversed(fraction)]

    def normal_form(k: int) -> Array:
        position, exponent = support[k]
        form = terms(ideal.reduce(from_terms(ring, {exponent: A.field.one()}) * factors[position]))
        vector = A.zeros(size)
        vector[[places[e] for e in form]] = A.encode(form.values())
        return vector

    def relation(B: Arithmetic, form: Callable[[int], Array]) -> Array:
        forms = IndependentVectors(B, size)
        combination = next(c for k in range(len(support)) if (c := forms.add(form(k))) is not None)
        return np.concatenate([B.neg(combination), B.array([B.one])])

    if not is_lifted(A, algorithm):
        return relation(A, normal_form)
    exact = cache(lambda k: RationalVector.of(normal_form(k)))

    def image(B: Arithmetic) -> tuple[int, list[Array]]:
        row = relation(B, lambda k: exact(k).modulo(B))
        return len(row), [B.to_integers(row[::-1])]

    rows = (RationalVector(row.numerators[::-1], row.denominator) for _, [row] in guesses(image))
    return next(
        row for row in rows if is_relation(row.numerators, map(exact, range(len(row.numerators))))
    ).entries()
