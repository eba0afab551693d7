r"""
Affine curves with one place at infinity, given by an ideal and the pole orders of the variables.

Geil and Pellikaan ("On the structure of order domains") say when weights are pole orders: under an
order that compares weights first, the standard monomials have distinct weights, and each element
of the Gröbner basis has exactly two monomials of its highest weight.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from math import gcd
from operator import mul
from typing import Protocol, runtime_checkable

import numpy as np
from sage.rings.polynomial import polynomial_ring_constructor
from sage.rings.polynomial.term_order import TermOrder

from sage_bms._arguments.integers import read_integer
from sage_bms._arguments.lists import listed
from sage_bms._arguments.points import read_points
from sage_bms._types import (
    Array,
    Exponent,
    FieldElement,
    PointsLike,
    Polynomial,
    PolynomialLike,
    PolynomialRing,
)
from sage_bms.codes.families.curves.term_basis import MAX_LENGTH, Generators, TermBasis, check_length
from sage_bms.groebner.ideals import ideal_basis
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, from_terms, terms
from sage_bms.monomials.staircase import standard_exponents
from sage_bms.points.conditions import to_elements

#: The search for points tries about this many candidates at a time.
_CANDIDATES = 1 << 20

#: The decoder's table grows with the least weight and with the genus, even where there are few points.
_MAX_STEP, _MAX_GENUS = 128, 1 << 13


def evaluate(A: Arithmetic, f: Mapping[Exponent, FieldElement], coordinates: Sequence[Array]) -> Array:
    r"""Return the values of the polynomial with these terms, where the coordinates' arrays broadcast."""
    total = A.zeros(np.broadcast_shapes(*(values.shape for values in coordinates)))
    for exponent, coefficient in f.items():
        term = A.full((1,) * total.ndim, A.scalar(coefficient))
        for values, power in zip(coordinates, exponent, strict=False):
            if power:
                term = A.mul(term, A.power(values, power))
        total = A.add(total, term)
    return total


class WeightedCurve:
    r"""
    A curve together with the points of a code.

    INPUT:

    - ``ring`` -- a polynomial ring over a finite field
    - ``equations`` -- generators of the curve's ideal
    - ``weights`` -- the pole order of each variable
    - ``points`` -- distinct points of the curve; by default all its rational ones

    EXAMPLES::

        sage: from sage_bms.codes.families.curves.curve import WeightedCurve
        sage: R.<x,y> = GF(5)[]
        sage: curve = WeightedCurve(R, [y^2 - x^3 - 1], (2, 3))
        sage: curve.points, curve.basis.orders.tolist()
        (((0, 1), (0, 4), (2, 2), (2, 3), (4, 0)), [0, 2, 3, 4, 5])
    """

    def __init__(
        self,
        ring: PolynomialRing,
        equations: Iterable[PolynomialLike],
        weights: Iterable[int],
        points: PointsLike = None,
    ) -> None:
        check_ring(ring)
        if not ring.base_ring().is_finite():
            raise ValueError(f"a code needs a finite field, not {ring.base_ring()}")
        self.ring, self.arithmetic = ring, arithmetic(ring.base_ring())
        self.equations = tuple(f for f in map(ring, equations) if f)
        self.weights = tuple(read_integer("a weight", weight) for weight in listed(weights, "weights"))
        if len(self.weights) != ring.ngens() or min(self.weights) < 1 or gcd(*self.weights) != 1:
            raise ValueError(
                f"the weights must be {ring.ngens()} positive integers with no common factor, not {self.weights}"
            )
        if min(self.weights) > _MAX_STEP or max(self.weights) > 2 * _MAX_GENUS:
            raise ValueError(
                f"the weights {self.weights} are above the limit: {_MAX_STEP} for the least, {2 * _MAX_GENUS} for any"
            )
        #: The variables' numbers by falling weight; the last is that of `x`.
        self._falling = sorted(range(ring.ngens()), key=lambda v: (self.weights[v], v), reverse=True)
        #: By weight, then reverse lexicographically, which makes the powers of `x` standard.
        self.order = MonomialOrder([self.weights, *-np.eye(ring.ngens(), dtype=int)[self._falling[::-1]]])
        self._groebner = self._groebner_basis(TermOrder("wdegrevlex", sorted(self.weights, reverse=True)))
        #: The exponents of the ring's basis over `k[x]`, by rising weight.
        self.monomials = self._standard_monomials()
        if self.genus() > _MAX_GENUS:
            raise ValueError(f"the genus {self.genus()} is above the limit of {_MAX_GENUS}")
        #: A row for each variable, with its values at the points.
        self.coordinates = self._all_points() if points is None else self._coordinates_of(points)
        check_length(self.coordinates.shape[1])

    def weight(self, exponent: Exponent) -> int:
        r"""Return the pole order of a monomial."""
        return sum(map(mul, self.weights, exponent))

    def variables(self) -> list[int]:
        r"""Return the numbers of the variables by falling weight, so that the last is that of `x`."""
        return list(self._falling)

    def genus(self) -> int:
        r"""Return how many natural numbers are no pole order."""
        return sum(self.weight(monomial) // len(self.monomials) for monomial in self.monomials)

    @cached_property
    def points(self) -> tuple[tuple[FieldElement, ...], ...]:
        r"""The points, as tuples of field elements."""
        return tuple(zip(*map(self.arithmetic.decode, self.coordinates), strict=True))

    @cached_property
    def basis(self) -> TermBasis:
        r"""The basis that the terms of the curve's own ring give."""
        A, coordinates = self.arithmetic, list(self.coordinates)
        values = np.array([evaluate(A, {monomial: 1}, coordinates) for monomial in self.monomials])
        ring = Generators(values, np.array([self.weight(monomial) for monomial in self.monomials]))
        return TermBasis.of_module(A, coordinates[self._falling[-1]], ring, ring)

    def _exponent(self, order: int) -> Exponent:
        r"""Return the exponent of the standard monomial with this pole order, which must be one."""
        step = len(self.monomials)
        exponent = list(next(e for e in self.monomials if (order - self.weight(e)) % step == 0))
        exponent[self._falling[-1]] = (order - self.weight(tuple(exponent))) // step
        return tuple(exponent)

    def exponents(self, count: int) -> list[Exponent]:
        r"""Return those of the monomials whose values are the first ``count`` vectors of :attr:`basis`."""
        return list(map(self._exponent, self.basis.orders[:count].tolist()))

    def pole_order(self, f: Polynomial) -> int | None:
        r"""Return the pole order of a polynomial, or ``None`` if it vanishes on the whole curve."""
        if self._groebner:
            f = self._moved(f, self._groebner[0].parent()).reduce(self._groebner)
            return max((self.weight(self._restored(e)) for e in terms(f)), default=None)
        return max(map(self.weight, terms(f)), default=None)

    def _moved(self, f: Polynomial, ring: PolynomialRing) -> Polynomial:
        return from_terms(ring, {tuple(e[v] for v in self._falling): c for e, c in terms(f).items()})

    def _restored(self, exponent: Sequence[int]) -> Exponent:
        return tuple(int(e) for _, e in sorted(zip(self._falling, exponent, strict=True)))

    def _groebner_basis(self, order: TermOrder | str) -> list[Polynomial]:
        r"""Return the reduced basis, in a ring whose variables are sorted by falling weight."""
        names = [self.ring.variable_names()[v] for v in self._falling]
        ring = polynomial_ring_constructor.PolynomialRing(
            self.ring.base_ring(), len(names), names, order=order
        )
        equations = [self._moved(f, ring) for f in self.equations]
        return ideal_basis(ring.ideal(equations)) if len(equations) > 1 else equations

    def _standard_monomials(self) -> list[Exponent]:
        r"""Return those free of `x`, after checking that the weights are pole orders."""
        refusal = f"the weights {self.weights} are not the pole orders of a curve with one place at infinity"
        for f in self._groebner:
            weights = [self.weight(self._restored(e)) for e in terms(f)]
            if weights.count(max(weights)) != 2:
                raise ValueError(f"{refusal}: {f} does not have exactly two terms of its highest weight")
        count, step = len(self.weights), min(self.weights)
        leading = {self._restored(f.lm().exponents()[0]) for f in self._groebner}
        x = tuple(int(v == self._falling[-1]) for v in range(count))
        monomials = list(islice(standard_exponents(self.order, leading | {x}), step + 1))
        if any(e[self._falling[-1]] for e in leading) or not (
            len({self.weight(e) % step for e in monomials}) == len(monomials) == step
        ):
            raise ValueError(f"{refusal}: the standard monomials do not have each sum of weights just once")
        return monomials

    def _all_points(self) -> Array:
        r"""Solve for one variable after another, from `x` on, and sort the points as integers."""
        A, size = self.arithmetic, int(self.arithmetic.field.order())
        if size > MAX_LENGTH:
            raise ValueError(f"give the points: they are not searched for in fields larger than {MAX_LENGTH}")
        field, chunk = A.from_integers(np.arange(size)), max(1, _CANDIDATES // size)
        equations = [{e[::-1]: c for e, c in terms(f).items()} for f in self._groebner_basis("lex")]
        found = np.arange(size)[None]
        for known in range(1, len(self.weights)):
            ready = [f for f in equations if not any(any(e[known + 1 :]) for e in f)]
            extended = [np.zeros((known + 1, 0), int)]
            for start in range(0, found.shape[1], chunk):
                partial = found[:, start : start + chunk]
                off = np.zeros((partial.shape[1], size), bool)
                for f in ready:
                    off |= evaluate(A, f, [*field[partial][:, :, None], field[None]]).astype(bool)
                old, new = np.nonzero(~off)
                extended.append(np.vstack([partial[:, old], new]))
            found = np.hstack(extended)
        found = found[np.argsort(self._falling[::-1])]
        return field[found[:, np.lexsort(found[::-1])]]

    def _coordinates_of(self, points: PointsLike) -> Array:
        A = self.arithmetic
        rows = read_points(A, len(self.weights), points)
        check_length(len(rows))
        for row, count in Counter(rows).items():
            if count > 1:
                raise ValueError(f"the point {to_elements(A, row)} occurs twice")
        coordinates = np.array([A.array(column) for column in zip(*rows, strict=True)])
        for f in self.equations:
            if len(off := np.flatnonzero(evaluate(A, terms(f), list(coordinates)))):
                raise ValueError(f"the point {to_elements(A, rows[off[0]])} does not lie on the curve")
        return coordinates


@runtime_checkable
class OnWeightedCurve(Protocol):
    r"""What the polynomial encoder and Farr and Gao's decoder ask of a one-point code."""

    def dimension(self) -> int: ...

    def _weighted_curve(self) -> WeightedCurve:
        r"""Return the curve whose first monomials span the code."""
