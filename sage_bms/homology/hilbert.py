r"""
Hilbert series, which count the terms that lead an element of a module and no relation.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from sage.arith.misc import binomial
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.hilbert import first_hilbert_series
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms._types import Exponent, Polynomial
from sage_bms.groebner.frame import Frame
from sage_bms.monomials.module_order import Term, term_divides
from sage_bms.monomials.staircase import successors


def standard_series(
    leads: Sequence[Term], weights: Sequence[int], degrees: Sequence[int]
) -> FractionFieldElement:
    r"""
    Return the rational function in `t` that counts, by degree, the terms that none of ``leads`` divides.

    EXAMPLES::

        sage: from sage_bms.homology.hilbert import standard_series
        sage: standard_series([(0, (2, 0)), (0, (0, 1)), (1, (0, 0))], (1, 1), (3, 0))
        t^4 + t^3
    """
    t = ZZ["t"].fraction_field().gen()
    ring = PolynomialRing(ZZ, len(weights), "x", implementation="generic")  # its exponents are not 16 bits
    exponents: dict[int, list[Exponent]] = defaultdict(list)
    for position, a in leads:
        exponents[position].append(a)
    series = 0 * t
    summands = Counter((frozenset(exponents[position]), degree) for position, degree in enumerate(degrees))
    for (corners, degree), count in summands.items():
        if not corners:
            series += count * t**degree
        elif all(map(any, corners)):
            ideal = ring.ideal([ring({a: 1}) for a in corners])
            series += count * t**degree * first_hilbert_series(ideal, grading=weights)
    for weight in weights:
        series /= 1 - t**weight
    return series


def signed(series: FractionFieldElement) -> FractionFieldElement:
    r"""Return a series with the signs that make the lowest term of its denominator positive, as in `1 - t`."""
    p, q = series.numerator(), series.denominator()
    return series if q[q.valuation()] > 0 else type(series)(series.parent(), -p, -q, reduce=False)


def series_coefficient(series: FractionFieldElement, degree: int) -> Integer:
    r"""
    Return a coefficient of the Laurent expansion at 0 of what :func:`standard_series` returns.

    Each step halves the degree, as in Bostan and Mori's "A simple and fast algorithm for computing the N-th
    term of a linearly recurrent sequence": `q(t) q(-t)` is even, so one half of `p(t) q(-t)` is enough.

    EXAMPLES::

        sage: from sage_bms.homology.hilbert import series_coefficient, standard_series
        sage: series_coefficient(standard_series([], (1, 2), (0,)), 10^9)
        500000001
    """
    p, q = series.numerator(), series.denominator()
    ring, degree, q = q.parent(), degree + q.valuation(), q >> q.valuation()
    while degree > 0:
        mirror = ring([-c if k % 2 else c for k, c in enumerate(q.list()[: degree + 1])])
        p, q = (
            ring((p * mirror).list()[degree % 2 : degree + 1 : 2]),
            ring((q * mirror).list()[: degree + 1 : 2]),
        )
        degree //= 2
    return ZZ.zero() if degree else p[0] // q[0]


def eventual_polynomial(series: FractionFieldElement, variables: int) -> Polynomial:
    r"""Return the polynomial that gives all late coefficients of a series in variables of degree 1."""
    n, t, poles = variables, QQ["t"].gen(), series.denominator().valuation()
    numerator = QQ["t"](series * t**poles * (1 - t) ** n)
    return sum((c * binomial(t - d + poles + n - 1, n - 1) for d, c in numerator.dict().items()), 0 * t)


def terms_between(
    frame: Frame, inner: Sequence[Term], outer: Sequence[Term], degree: int | None = None
) -> Iterator[Term]:
    r"""Yield the terms, of this ``degree`` if given, that one of ``outer`` divides and none of ``inner``."""
    waiting, seen = list(outer), set(outer)
    while waiting:
        term = waiting.pop()
        excess = 0 if degree is None else frame.term_degree(term) - degree
        if excess > 0 or any(term_divides(s, term) for s in inner):
            continue
        if not excess:
            yield term
        new = {(term[0], a) for a in successors(term[1])} - seen
        seen |= new
        waiting += new
