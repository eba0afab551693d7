r"""
Sparse interpolation of a polynomial that is given as a black box.

On a geometric progression of points, each term of a polynomial is a geometric sequence. So the values form a
recurrent array whose ideal has a point for each term; the point gives the exponent, and its weight the coefficient.

REFERENCES:

- Ben-Or and Tiwari, *A deterministic algorithm for sparse multivariate polynomial interpolation*
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, product
from math import ceil, log2, prod
from random import Random

import numpy as np
from sage.arith.misc import primes_first_n
from sage.groups.generic import bsgs
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from sage_bms._arguments.elements import read_element
from sage_bms._arguments.integers import read_count
from sage_bms._arguments.lists import listed
from sage_bms._arguments.notices import warn
from sage_bms._types import (
    Array,
    Exponent,
    Field,
    FieldElement,
    IndexLike,
    Polynomial,
    PolynomialRing,
)
from sage_bms.groebner.quotient import Quotient
from sage_bms.guessing.confirmation import SearchOptions
from sage_bms.guessing.driver import make_guess
from sage_bms.guessing.oracle import BlackBox, Oracle, call_checked
from sage_bms.guessing.relations import default_size
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, from_terms
from sage_bms.monomials.staircase import divides
from sage_bms.univariate.polynomials import to_sage

#: Over a finite field, a wrong answer passes the comparison with a chance of 2 to the minus this.
_CERTAINTY = 20


_Point = Sequence[FieldElement]
_Terms = dict[Exponent, FieldElement]


class _NoPolynomial(Exception):
    r"""The values do not come from a polynomial of the kind that is looked for."""


class _Primes:
    r"""In characteristic zero: one progression whose ratios are primes, so that a root's factors are the exponent."""

    def __init__(self, field: Field, variables: int) -> None:
        self._primes = primes_first_n(variables)
        #: For each direction of the array, what a step multiplies each coordinate by.
        self.ratios = [[field(p) for p in self._primes]]

    def exponent(self, point: _Point) -> Exponent:
        if point[0] not in ZZ or ZZ(point[0]) < 1:
            raise _NoPolynomial
        exponent = tuple(int(ZZ(point[0]).valuation(p)) for p in self._primes)
        if prod(map(pow, self._primes, exponent)) != point[0]:
            raise _NoPolynomial
        return exponent


class _Logarithms:
    r"""
    In a finite field: ratios that are powers of a primitive element, so that logarithms give the exponent.

    Variables share a direction as long as their exponents fit into one logarithm as its digits. If that takes
    several directions, a last one with random ratios tells most terms apart, which keeps the staircase a line.
    """

    def __init__(self, field: Field, degrees: list[int], random: Random) -> None:
        self._base, self._period = field.multiplicative_generator(), int(field.order()) - 1
        self._logarithm = cache(self._find_logarithm)
        self._digits: list[tuple[int, int, int]] = []  # for each variable: direction, place value, radix
        direction, place = 0, 1
        for degree in degrees:
            if place * (degree + 1) > self._period:
                direction, place = direction + 1, 1
            self._digits.append((direction, place, degree + 1))
            place *= degree + 1
        self.ratios = [
            [self._base ** (place * (k == j)) for k, place, _ in self._digits] for j in range(direction + 1)
        ]
        if direction:
            self.ratios.append([self._base ** random.randrange(self._period) for _ in degrees])

    def exponent(self, point: _Point) -> Exponent:
        return tuple(self._logarithm(point[k]) // place % radix for k, place, radix in self._digits)

    def _find_logarithm(self, root: FieldElement) -> int:
        if not root:
            raise _NoPolynomial
        if self._period >> 32:  # small logarithms are quick to find even where most are out of reach
            for bits in (8, 16, 24, 32) if self._period >> 64 else (8, 16):
                with suppress(ValueError):
                    return int(bsgs(self._base, root, (ZZ(0), ZZ(1 << bits))))
        return int(root.log(self._base))


def _points(quotient: Quotient, state: Array, variable: int) -> Iterator[tuple[_Point, FieldElement]]:
    r"""Yield the ratios up to ``variable`` and the weight of each geometric array in a sum of such."""
    A = quotient.arithmetic
    if variable < 0:
        yield (), A.element(state[0])
        return
    shifted, k = quotient.shift(state, variable), np.flatnonzero(state)[0]
    ratio = A.mul(shifted[k], A.inv(state[k]))
    if (shifted == A.mul(state, ratio)).all():
        parts = [(A.element(ratio), state)]
    else:
        minimal, states = quotient.minimal_polynomial(state, variable)
        roots = to_sage(A, minimal).roots(multiplicities=False)
        if len(roots) < len(states):
            raise _NoPolynomial
        # Synthetic division gives the Lagrange polynomials of the roots, and Horner's rule their scales.
        at, lagrange = A.encode(roots), A.zeros((len(roots), len(roots)))
        column = scales = A.zeros(len(roots))
        for degree in reversed(range(len(roots))):
            column = lagrange[:, degree] = A.add(A.mul(column, at), minimal[degree + 1])
            scales = A.add(A.mul(scales, at), column)
        kept = states if variable else states[:, :1]
        parts = list(zip(roots, A.mul(A.matmul(lagrange, kept), A.inv(scales)[:, None]), strict=True))
    for root, part in parts:
        for point, weight in _points(quotient, part, variable - 1):
            yield (*point, root), weight


def sparse_interpolate(
    f: BlackBox,
    ring: PolynomialRing,
    degree: IndexLike | None = None,
    *,
    max_terms: int | None = None,
    algorithm: str | None = None,
) -> Polynomial:
    r"""
    Return the polynomial that a black box evaluates, from a number of calls that follows its number of terms.

    INPUT:

    - ``f`` -- a function of one field element for each variable
    - ``ring`` -- a polynomial ring over a finite field, or over an exact field of characteristic zero
    - ``degree`` -- a bound on the degree in each variable, or a list of such bounds. Over a field of `q`
      elements it saves calls, and is `q - 2` by default. Over a prime field it may be larger:
      ``f`` is then called on elements of an extension
    - ``max_terms`` -- give up beyond this many terms; by default 1000 over `\QQ` and the
      fields of the compiled kernel, and 100 over others
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel where it applies

    A polynomial of `t` terms takes about `2t` calls in characteristic zero, or if there are fewer than `q`
    monomials within the bounds; otherwise `t` more for each variable at most, if `q` is well above `t^2`.
    The result is compared with ``f`` at random points, and a ``ValueError`` is raised if they differ.
    Where the degrees come near `q`, a polynomial can vanish at most points, and the comparison takes up
    to 16 calls for each of ``max_terms``. Over a field of `2^{10}` elements or more, those calls are
    spared if neither bound is given, and a warning says that a part may have been missed.

    EXAMPLES::

        sage: from sage_bms import sparse_interpolate
        sage: R.<x,y,z> = QQ[]
        sage: sparse_interpolate(lambda a, b, c: matrix.vandermonde([a, b, c]).det(), R)
        -x^2*y + x*y^2 + x^2*z - y^2*z - x*z^2 + y*z^2
        sage: sparse_interpolate(lambda a, b: (a^5000 + b) * (b^60000 - 7), GF(65521)["x,y"], max_terms=9)
        x^5000*y^60000 + y^60001 - 7*x^5000 - 7*y
        sage: sparse_interpolate(lambda a, b: (a + b)^10, GF(2)["x,y"], degree=10)
        x^10 + x^8*y^2 + x^2*y^8 + y^10
        sage: sparse_interpolate(lambda a, b, c: a / b, R)
        Traceback (most recent call last):
        ...
        ValueError: the function is no polynomial
    """
    if not callable(f):
        raise TypeError(f"expected a function, not {type(f).__name__}")
    check_ring(ring)
    variables, random = ring.ngens(), Random(0)
    degrees = _read_degrees(ring, degree)
    field = _field_for(ring.base_ring(), degrees)
    size = default_size(field) if max_terms is None else read_count("max_terms", max_terms, 0)
    scheme: _Primes | _Logarithms
    if field.is_finite():
        assert degrees is not None
        scheme, q = _Logarithms(field, degrees, random), int(field.order())
    else:
        scheme, q = _Primes(field, variables), 1 << 20

    def random_point(least: int) -> _Point:
        return [read_element(field, random.randrange(least, q)) for _ in range(variables)]

    def value(point: _Point) -> FieldElement:
        return read_element(field, call_checked(f, point))

    start = random_point(1)
    points = [random_point(0) for _ in range(1 + 32 // q.bit_length())]
    if degree is None and field.is_finite():
        # Only where a variable vanishes does its power q - 1 differ from 1.
        points += [[*start[:i], field.zero(), *start[i + 1 :]] for i in range(variables)]
        points.append([field.zero()] * variables)
    checks = [(point, value(point)) for point in points]

    def takes_own_degrees(found: _Terms) -> bool:
        r"""Return whether the degrees of ``found`` stand in for a bound, to save thousands of calls."""
        return field.is_finite() and degree is None and max_terms is None and q >> (10 if found else 20) > 0

    def further_points(found: _Terms) -> Iterator[_Point]:
        r"""Yield enough points to tell ``found`` from any other polynomial that is looked for."""
        assert degrees is not None
        bounds = degrees
        if takes_own_degrees(found):
            bounds = [max((e[i] for e in found), default=0) for i in range(variables)]
        # This share of the nonzero points, at least, shows a difference: by its degrees, or by its terms.
        share = max(prod(1 - d / (q - 1) for d in bounds), 1 / (size + len(found) + 1))
        count = ceil(_CERTAINTY / -log2(max(1 - share, 2.0**-_CERTAINTY)))
        least = 0 if degree is None else 1
        if prod(d + 2 - least for d in degrees) <= count:
            yield from map(
                list, product(*([read_element(field, k) for k in range(least, d + 2)] for d in degrees))
            )
        elif count > 1:
            yield from (random_point(1) for _ in range(count))
            yield from (random_point(0) for _ in range(0 if least or q >> 10 else count // 8))

    seems_zero = q >> 10 and not any(b for _, b in checks)
    budget = 4 * (size + 32) ** 2 * len(scheme.ratios)
    options = SearchOptions(size, budget, spare=8 if seems_zero else None, everywhere=False, salvage=False)
    # A polynomial that is mostly zero can hide from few values. The second search starts where it showed.
    for _ in range(2 if field.is_finite() else 1):
        with suppress(_NoPolynomial):
            found = _terms(value, scheme, start, options, algorithm)
            if not all(
                c in ring.base_ring() and (degrees is None or divides(e, tuple(degrees)))
                for e, c in found.items()
            ):
                raise _NoPolynomial
            further = ((a, value(a)) for a in further_points(found)) if field.is_finite() else ()
            pairs = chain(checks, further)
            wrong = next(
                (a for a, b in pairs if sum(c * _monomial(a, e) for e, c in found.items()) != b), None
            )
            if wrong is None:
                if takes_own_degrees(found):
                    warn(
                        "a part of high degree that vanishes at most points may have been missed; "
                        "give degree or max_terms to rule that out"
                    )
                return from_terms(ring, {e: ring.base_ring()(c) for e, c in found.items()})
            start = wrong if all(wrong) else start
        options = options._replace(spare=2 * size)
    within = "" if degrees is None else f" over {ring.base_ring()} with degrees at most {degrees}"
    raise ValueError(f"the function is no polynomial{within}")


def _terms(
    value: Callable[[_Point], FieldElement],
    scheme: _Primes | _Logarithms,
    start: _Point,
    options: SearchOptions,
    algorithm: str | None,
) -> _Terms:
    r"""Return the terms that the values on the progression from ``start`` show."""
    directions, columns = len(scheme.ratios), list(zip(start, *scheme.ratios, strict=True))

    def on_progression(*e: int) -> FieldElement:
        return value(
            [prod((r**k for r, k in zip(column, e, strict=True)), start=a) for a, *column in columns]
        )

    oracle = Oracle(on_progression, start[0].parent(), directions)
    found = make_guess(oracle, MonomialOrder(np.eye(directions, dtype=int).tolist()), options, algorithm)
    if oracle.absent:
        raise next(iter(oracle.absent.values()))
    if found.bound:
        raise ValueError(f"the function is no polynomial of at most max_terms={options.max_size} terms")
    state = found.arithmetic.encode([oracle[s] for s in found.staircase])
    points = _points(found.quotient(), state, directions - 1) if len(state) else ()
    weights = {scheme.exponent(point): weight for point, weight in points}
    return {e: weight / _monomial(start, e) for e, weight in weights.items()}


def _monomial(point: _Point, exponent: Exponent) -> FieldElement:
    return prod(map(pow, point, exponent))


def _read_degrees(ring: PolynomialRing, degree: IndexLike | None) -> list[int] | None:
    if degree is None:
        return [int(ring.base_ring().order()) - 2] * ring.ngens() if ring.base_ring().is_finite() else None
    degrees = (
        listed(degree, "bounds on the degree") if hasattr(degree, "__len__") else [degree] * ring.ngens()
    )
    if len(degrees) != ring.ngens():
        raise ValueError(f"expected one bound on the degree or {ring.ngens()}, not {len(degrees)}")
    return [read_count("degree", d, 0) for d in degrees]


def _field_for(field: Field, degrees: list[int] | None) -> Field:
    r"""Return the field to evaluate in, where the monomials within the bounds differ on nonzero points."""
    if not field.is_finite():
        if field.characteristic():
            raise NotImplementedError("an infinite field must have characteristic zero")
        return field
    assert degrees is not None
    if max(degrees) + 2 <= field.order():
        return field
    if field.degree() > 1:
        raise ValueError(f"over {field} the degrees can be at most {field.order() - 2}")
    p = field.order()
    return GF(p ** max(ZZ(max(degrees) + 1).exact_log(p) + 1, ZZ(1 << 16).exact_log(p)), "a")
