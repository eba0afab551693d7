r"""
Roots of unity over a finite field, and the fields in which they lie.

A defining set means nothing without its roots, so the choices made here must never change.
"""

from itertools import count

import numpy as np
from sage.arith.misc import prime_divisors
from sage.categories.morphism import Morphism
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_bms._compat import element_from_integer, integer_from_element
from sage_bms._types import Array, Field, FieldElement, Polynomial, Scalar
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.cyclic.orbits import Orbits
from sage_bms.codes.cyclic.rectangles import Rectangle
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.subfield import Subfield
from sage_bms.univariate.polynomials import Points

#: Past two to this power elements, a field of roots is costly to find and to compute in.
FIELD_BITS = 256


def has_order(element: FieldElement, order: int) -> bool:
    r"""Return whether ``element`` is a primitive root of unity of this order."""
    return element**order == 1 and all(element ** (order // p) != 1 for p in prime_divisors(order))


def root_of_unity(field: Field, order: int) -> FieldElement:
    r"""
    Return a primitive root of unity: a power of the field's generator, if that is primitive.

    The order of the field's group is not factored.

    EXAMPLES::

        sage: from sage_bms.codes.cyclic.roots import root_of_unity
        sage: root_of_unity(GF(16, "a"), 5), root_of_unity(GF(7), 6)
        (a^3, 3)
    """
    element, cofactor = element_from_integer(field), (field.order() - 1) // order
    first = int(field.characteristic()) if field.degree() > 1 else 1
    return next(root for i in count(first) if has_order(root := element(i) ** cofactor, order))


def field_extension(field: Field, degree: int) -> tuple[Field, Morphism | None]:
    r"""Return the extension of a finite field that has this degree, and the embedding or ``None``."""
    if degree == 1:
        return field, None
    return field.extension(Integer(degree), f"z{degree * field.degree()}", map=True)


def default_embedding(small: Field, large: Field) -> Morphism | None:
    r"""Return Sage's coercion if there is one, else the map on which Conway's polynomials agree, else a fixed one."""
    if small is large or small.degree() == 1:
        return None
    if large.has_coerce_map_from(small):
        return large.coerce_map_from(small)
    image = large.gen() ** ((large.order() - 1) // (small.order() - 1))
    modulus = PolynomialRing(large, "x")([int(c) for c in small.modulus()])
    if modulus(image):
        image = min(modulus.roots(multiplicities=False), key=integer_from_element(large))
    return small.hom([image], large)


class RootsOfUnity:
    r"""
    The powers of a primitive root of unity `\alpha`, at which words over a subfield are evaluated.

    INPUT:

    - ``field`` -- the finite field of the words
    - ``root``, ``order`` -- `\alpha`, in an extension of ``field``, and its order
    - ``embedding`` -- the map to that extension; ``None`` is the identity, or the only map from a prime field
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms.codes.cyclic.roots import RootsOfUnity
        sage: x = polygen(GF(2))
        sage: RootsOfUnity(GF(2), GF(16).gen(), 15r).zeros(x^4 + x + 1).tolist()
        [1, 2, 4, 8]
    """

    def __init__(
        self,
        field: Field,
        root: FieldElement,
        order: int,
        embedding: Morphism | None = None,
        algorithm: str | None = None,
    ) -> None:
        self.root, self.order, self.q = root, order, int(field.order())
        self.embedding, self._algorithm = embedding, algorithm
        self.arithmetic = arithmetic(root.parent(), algorithm)
        self.subfield = Subfield(arithmetic(field, algorithm), self.arithmetic, embedding)

    @cached_property
    def powers(self) -> Array:
        r"""The scalars of `1, \alpha, \alpha^2, \dots`."""
        return self.arithmetic.powers(self.arithmetic.scalar(self.root), self.order)

    @cached_property
    def orbits(self) -> Orbits:
        r"""The exponents, in their classes of conjugate roots."""
        return Orbits((self.order,), self.q)

    @property
    def roots(self) -> Array:
        r"""The root that each exponent stands for."""
        return self.powers

    def unit_character(self, exponent: int) -> Array:
        r"""Return the values of `1, x, x^2, \dots` at one power of `\alpha`."""
        return self.powers[np.arange(self.order) * (exponent % self.order) % self.order]

    def character(self, exponent: int) -> Array:
        r"""Return the values of `1, x, x^2, \dots` at one of the :attr:`roots`."""
        return self.unit_character(exponent)

    def characters(self, exponents: list[int], places: Array) -> Array:
        r"""Return for each exponent a row with the values of its :meth:`character` at some places."""
        return self.powers[np.outer(exponents, places) % self.order]

    def traces(self, factor: Scalar, exponents: Array, degree: int) -> Array:
        r"""Return the traces of ``factor`` times some powers of `\alpha`, from the field of this degree."""
        A, total = self.arithmetic, self.arithmetic.zeros(len(exponents))
        for _ in range(degree):
            A.axpy(total, factor, self.powers[exponents])
            factor = factor if factor == A.one else A.power(factor, self.q)
            exponents = exponents * (self.q % self.order) % self.order
        return total

    @cached_property
    def leaders(self) -> Array:
        r"""The least exponent of each class of conjugate roots."""
        return self.orbits.representatives()

    @cached_property
    def _points(self) -> Points:
        return Points(self.arithmetic, self.roots[self.leaders], min(self.order, 256))

    def at_leaders(self, polynomial: Polynomial) -> Array:
        r"""Return the values of a Sage polynomial at the :attr:`leaders`."""
        return self._points.evaluate(self.subfield.lift(self.subfield.small.encode(polynomial.list() or [0])))

    def zeros(self, polynomial: Polynomial) -> Array:
        r"""Return the exponents of the roots at which a Sage polynomial vanishes."""
        return np.flatnonzero(self.orbits.closure(self.leaders[~self.at_leaders(polynomial).astype(bool)]))

    def engines(self, rectangle: Rectangle) -> list[AlternantEngine]:
        r"""Return for each run the engine whose syndromes are the values of a word there."""
        first, step, length, shift, runs = rectangle
        field, locators = self.arithmetic.field, self.unit_character(step)
        symbols = self.subfield.small.field, self.embedding, self._algorithm
        return [
            AlternantEngine(field, locators, self.character(first + j * shift), length, *symbols)
            for j in range(runs)
        ]
