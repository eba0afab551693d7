r"""
The algebra `F[X_1, \dots, X_n] / (X_1^{r_1} - 1, \dots, X_n^{r_n} - 1)`, for any periods: its words and polynomials.
"""

from math import prod

import numpy as np
from numpy.typing import ArrayLike
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.quotient_ring_element import QuotientRingElement
from sage.structure.element import parent
from sage.structure.parent import Parent

from sage_bms._arguments.elements import read_element
from sage_bms._arguments.integers import read_integer
from sage_bms._arguments.points import is_collection
from sage_bms._arguments.polynomials import read_polynomial
from sage_bms._types import Array, ElementLike, Exponent, Field, FieldElement, IndexLike, PolynomialLike
from sage_bms.codes.cyclic.orbits import Box
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.monomials.dense import polynomials
from sage_bms.monomials.polynomials import terms

MAX_LENGTH, MAX_VARIABLES = 1 << 20, 12

POLYNOMIALS = (Polynomial, MPolynomial, QuotientRingElement, PolynomialQuotientRingElement)


def read_entries(values: IndexLike, length: int, name: str) -> Exponent:
    r"""Return a tuple of ``length`` Python integers; a bare integer is a tuple of one."""
    if isinstance(values, POLYNOMIALS):
        raise TypeError(
            f"{name} must consist of integers, and {values} is a polynomial: "
            "the defining set lists exponents of roots, and polynomials are given as generators=[...]"
        )
    result = tuple(read_integer(f"each entry of {name}", value) for value in as_tuple(values))
    if len(result) != length:
        raise ValueError(f"{name} must have {length} entries, and {values!r} has {len(result)}")
    return result


def as_tuple(values: IndexLike) -> tuple[ElementLike, ...]:
    r"""Return the items of a list, or a tuple of the one thing that is no list."""
    return tuple(values) if is_collection(values) else (values,)


def read_periods(field: Field, periods: IndexLike) -> Exponent:
    r"""Return the periods of an algebra over ``field`` as integers, or say what is wrong with them."""
    if not isinstance(field, FiniteField):
        raise TypeError(f"the base field must be a finite field, not {field!r}")
    periods = read_entries(periods, len(as_tuple(periods)), "the periods")
    if not 1 <= len(periods) <= MAX_VARIABLES or min(periods) < 1:
        raise ValueError(f"expected 1 to {MAX_VARIABLES} positive periods, not {periods}")
    if prod(periods) > MAX_LENGTH:
        raise ValueError(f"the length {prod(periods)} is above the limit of {MAX_LENGTH}")
    return periods


def check_semisimple(field: Field, periods: Exponent) -> None:
    r"""Raise an error unless there are roots of unity for these periods."""
    for period in periods:
        if period % field.characteristic() == 0:
            raise ValueError(
                f"the period {period} shares the factor {field.characteristic()} with q = {field.order()}, "
                f"so no extension of the field has a root of unity of that order; "
                "such a code has generators, but no defining set, syndrome table or idempotent"
            )


class GroupAlgebra(Box):
    r"""
    A finite field and the periods, which :func:`read_periods` has read.

    EXAMPLES::

        sage: from sage_bms.codes.families.abelian.algebra import GroupAlgebra
        sage: algebra = GroupAlgebra(GF(2), (2r, 3r))
        sage: X1, X2 = algebra.ring.gens()
        sage: algebra.word(X1^2 + X1/X2).tolist()
        [1, 0, 0, 0, 0, 1]
    """

    def __init__(self, field: Field, periods: Exponent) -> None:
        Box.__init__(self, periods)
        self.field, self.symbols = field, arithmetic(field)

    def read(self, point: IndexLike, name: str = "an index") -> int:
        r"""Return the place of a user's index, which is taken modulo the periods."""
        point = read_entries(point, self.variables, name)
        return int(self.strides @ [a % r for a, r in zip(point, self.periods, strict=True)])

    def ring_over(self, field: Field, order: str | TermOrder) -> Parent:
        r"""Return the polynomial ring in ``X1``, ``X2``, ... with this field and order."""
        return PolynomialRing(
            field, self.variables, [f"X{i + 1}" for i in range(self.variables)], order=order
        )

    @cached_property
    def ring(self) -> Parent:
        r"""The ring in which words are written."""
        return self.ring_over(self.field, "lex")

    def polynomial(self, places: ArrayLike, scalars: Array) -> MPolynomial:
        r"""Return the polynomial with these scalars at these places."""
        return polynomials(self.ring, self.symbols, self.points(places), scalars[None])[0]

    def polynomial_of(self, word: Array) -> MPolynomial:
        r"""Return the polynomial of a word's scalars."""
        places = np.flatnonzero(word.astype(bool))
        return self.polynomial(places, word[places])

    def read_polynomial(self, polynomial: PolynomialLike) -> MPolynomial | Polynomial:
        r"""Return a user's polynomial, constant or residue class, over the field in its own variables."""
        if isinstance(polynomial, QuotientRingElement | PolynomialQuotientRingElement):
            polynomial = polynomial.lift()
        if not isinstance(polynomial, MPolynomial | Polynomial):
            polynomial = self.ring(read_element(self.field, polynomial))
        ring = polynomial.parent()
        if ring.ngens() != self.variables:
            raise ValueError(
                f"expected a polynomial in {self.variables} variables over {self.field}, not one in {ring}"
            )
        if set(ring.variable_names()) == set(self.ring.variable_names()):
            return read_polynomial(self.ring, polynomial)
        if ring.base_ring() is not self.field:
            polynomial = read_polynomial(ring.change_ring(self.field), polynomial)
        return polynomial

    def check_relations(self, ring: Parent) -> None:
        r"""Raise an error if ``ring`` is a quotient by polynomials that are not zero in the algebra."""
        if isinstance(ring, PolynomialQuotientRing_generic):
            relations = [ring.modulus()]
        elif isinstance(ring, QuotientRing_nc) and isinstance(ring.zero(), QuotientRingElement):
            relations = ring.defining_ideal().gens()
        else:
            return
        for relation in relations:
            if any(self.coefficients(relation).values()):
                raise ValueError(
                    f"the generators are taken modulo {relation}, which is not zero with the periods "
                    f"{self.periods}; QuasiCyclicCode makes constacyclic codes"
                )

    def coefficients(self, polynomial: PolynomialLike) -> dict[int, FieldElement]:
        r"""Return the coefficients by place of a user's polynomial modulo the `X_i^{r_i} - 1`."""
        if isinstance(polynomial, LaurentPolynomial):
            polynomial = polynomial.parent().polynomial_ring().fraction_field()(polynomial)
        if isinstance(parent(polynomial), FractionField_generic):
            denominator = {k: c for k, c in self.coefficients(polynomial.denominator()).items() if c}
            if len(denominator) != 1:
                raise ValueError(f"the denominator of {polynomial} must be a monomial over {self.field}")
            ((lower, divisor),) = denominator.items()
            upper = self.coefficients(polynomial.numerator()).items()
            return {int(self.places(self.points(k) - self.points(lower))): c / divisor for k, c in upper}
        result: dict[int, FieldElement] = {}
        for exponent, coefficient in terms(self.read_polynomial(polynomial)).items():
            place = self.read(exponent)
            result[place] = result.get(place, 0) + coefficient
        return result

    def word(self, polynomial: PolynomialLike) -> Array:
        r"""Return the scalars of a user's polynomial."""
        word, coefficients = self.symbols.zeros(self.length), self.coefficients(polynomial)
        word[list(coefficients)] = self.symbols.encode(coefficients.values())
        return word
