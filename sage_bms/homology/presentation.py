r"""
Modules given by generators and relations inside a free module.
"""

from collections.abc import Sequence
from functools import cached_property

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.infinity import Infinity, PlusInfinity
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_bms._types import Ideal, SageMatrix
from sage_bms.groebner.frame import Frame, combination, repositioned
from sage_bms.groebner.grading import leveling_shifts
from sage_bms.groebner.ideals import certain_ideal
from sage_bms.groebner.span import Graph, Span
from sage_bms.homology.hilbert import signed, standard_series, terms_between
from sage_bms.monomials.module_order import Term, Vector, term_divides
from sage_bms.monomials.named_orders import graded_order
from sage_bms.monomials.staircase import minus


class Presentation:
    r"""
    The module `(U + W)/W` for two spans in one frame. Its elements are vectors of the frame.

    INPUT:

    - ``generators``, ``relations`` -- the spans `U` and `W`
    - ``infers_degrees`` -- (default: ``False``) whether other degrees than the frame's may grade it

    EXAMPLES::

        sage: from sage_bms.groebner.affine_algebra import AffineAlgebra
        sage: from sage_bms.groebner.frame import Frame
        sage: from sage_bms.groebner.span import Span
        sage: from sage_bms.homology.presentation import Presentation
        sage: R.<x,y> = QQ[]
        sage: line = Frame(AffineAlgebra(R), [0])
        sage: U, W = (Span(line, line.algebra.ideal_generators(I)) for I in ([x], [x^3, y]))
        sage: module = Presentation(U, W)
        sage: module.dimension(), module.hilbert_series(line), module.syzygies.rows()
        (2, t^2 + t, [[y], [x^2]])
    """

    def __init__(self, generators: Span, relations: Span, infers_degrees: bool = False) -> None:
        self.generators, self.relations, self.infers_degrees = generators, relations, infers_degrees
        self.frame = generators.frame
        self.algebra = self.frame.algebra

    @staticmethod
    def of_nested(outer: Span, inner: Span) -> "Presentation":
        r"""Return `U/W` for a span `U` that is known to include `W`, so that its bases serve again."""
        module = Presentation(outer, inner)
        module.cover = outer
        return module

    @cached_property
    def cover(self) -> Span:
        r"""The span `U + W`."""
        return self.generators if self.generators.has_unit_vectors else self.generators + self.relations

    @cached_property
    def _graph(self) -> Graph:
        return self.generators.graph(self.relations)

    @cached_property
    def syzygies(self) -> Span:
        r"""The coefficients of the combinations of the generators that are zero."""
        return self.relations if self.generators.has_unit_vectors else self._graph.null_space()

    # Elements

    def is_zero(self) -> bool:
        r"""Return whether zero is the only element."""
        return self.relations.includes(self.generators)

    def outside(self, vector: Vector) -> ValueError:
        r"""Return the error for a vector that is no element."""
        return ValueError(f"the vector {self.frame.written(vector)} does not lie in the module")

    def checked(self, span: Span) -> Span:
        r"""Return ``span``, or raise an error unless all its vectors are elements."""
        if not self.cover.includes(span):
            raise self.outside(span.vectors[self.cover.first_outside(span.vectors)])
        return span

    def coefficients(self, vectors: Sequence[Vector]) -> list[Vector]:
        r"""Return the coefficients that combine the generators to each of the vectors."""
        if self.generators.has_unit_vectors:
            return list(vectors)
        found = self._graph.preimages(vectors)
        if None in found:
            raise self.outside(vectors[found.index(None)])
        return [c for c in found if c is not None]

    def coefficient_matrix(self, vectors: Sequence[Vector]) -> SageMatrix:
        r"""Return the :meth:`coefficients` as the rows of a matrix."""
        return self.algebra.matrix(self.coefficients(vectors), len(self.generators.vectors))

    def monomial_basis(self, degree: int | None = None) -> list[Vector]:
        r"""Return a basis over the field, or its part of one degree, in normal form and in ascending order."""
        order, one = self.frame.order, self.frame.field.one()
        inner, outer = self.relations.leads(order), self.cover.leads(order)
        if degree is None and self.dimension() == Infinity:
            raise ValueError("the module has infinite dimension, so ask for the basis in one degree")
        vectors, basis = [], self.cover.basis(order)
        for term in sorted(terms_between(self.frame, inner, outer, degree), key=order.term_key):
            k = next(k for k, lead in enumerate(outer) if term_divides(lead, term))
            vectors.append(combination({(k, minus(term[1], outer[k][1])): one}, basis))
        return self.relations.reduce(vectors, order)

    # Other modules

    def shares_vectors_with(self, other: "Presentation") -> bool:
        r"""Return whether the frames differ at most in their orders and degrees."""
        return self.frame.rank == other.frame.rank and self.algebra.matches(other.algebra)

    def translated(self, other: "Presentation") -> "Presentation | None":
        r"""Return ``other`` in vectors that suit this frame, if it has this rank and a ring like this."""
        if self.shares_vectors_with(other):
            return other
        if self.frame.rank != other.frame.rank or not self.algebra.is_alike(other.algebra):
            return None
        generators, relations = (
            Span(self.frame, list(map(self.algebra.read_vector, span.rows())))
            for span in (other.generators, other.relations)
        )
        return Presentation(generators, relations)

    def comparable_cover(self, other: "Presentation") -> Span | None:
        r"""Return the cover of ``other`` if it lies in the same free module or quotient of one."""
        found, mine = self.translated(other), self.relations
        if found and mine.includes(found.relations) and found.relations.includes(mine):
            return found.cover
        return None

    def projected(self, other: "Presentation") -> Span | None:
        r"""Return the generators of ``other``, if each of its classes lies within one class of this module's."""
        found = self.translated(other)
        if found and self.relations.includes(found.relations):
            return found.generators.within(self.frame)
        return None

    def direct_sum(self, other: "Presentation", frame: Frame) -> "Presentation":
        r"""Return the direct sum in a frame that has the positions of this module, then those of ``other``."""
        generators, relations = (
            Span(frame, [*mine.vectors, *(repositioned(v, self.frame.rank) for v in theirs.vectors)])
            for mine, theirs in [(self.generators, other.generators), (self.relations, other.relations)]
        )
        return Presentation(generators, relations)

    def saturation(self, polynomials: Sequence[Vector]) -> tuple[Span, int]:
        r"""Return the span at which the repeated colons of the cover stop growing, and their number."""
        span, steps = self.cover, 0
        while not span.includes(larger := span.colon(polynomials)):
            span, steps = larger, steps + 1
        return larger, steps

    def _ideal_into(self, target: Span, span: Span) -> Ideal:
        line = Frame(self.algebra, [0])
        found = target.transporter(line, [[v] for v in span.vectors if v]).vectors
        return certain_ideal(self.algebra.ring, [line.entries(f)[0] for f in found or [{}]])

    def colon_ideal(self, span: Span) -> Ideal:
        r"""Return the ideal of the ring elements that send ``span`` into the module."""
        return self._ideal_into(self.cover, span)

    def annihilator(self) -> Ideal:
        r"""Return the ideal of the ring elements that send the module to zero."""
        return self._ideal_into(self.relations, self.generators)

    # Gradings

    def is_graded(self) -> bool:
        r"""Return whether the degrees of the frame grade the module."""
        return self.relations.is_graded() and self.cover.is_graded()

    @cached_property
    def grading(self) -> Frame | None:
        r"""The frame that grades the module: its own, or if it may infer degrees, the least that will do."""
        if self.is_graded():
            return self.frame
        if not self.infers_degrees:
            return None
        # A reduced basis is homogeneous for every grading that its module has.
        vectors = [g for span in (self.relations, self.cover) for g in span.basis(span.some_order())]
        shifts = leveling_shifts(vectors, self.frame.rank, self.algebra.weights)
        return Frame(self.algebra, shifts) if shifts and self.frame.is_homogeneous([]) else None

    def required_grading(self, what: str) -> Frame:
        r"""Return the :attr:`grading`, or raise an error that says ``what`` needs one."""
        if self.grading is None:
            raise ValueError(
                f"only a graded module has {what}, and this one is not homogeneous for its shifts"
            )
        return self.grading

    def minimal_generators(self) -> list[Vector]:
        r"""Return the fewest vectors that generate a graded module; its own generators if they can."""
        frame = self.required_grading("minimal generators")
        relations = self.relations.within(frame)
        modulo = relations.vectors if relations.is_homogeneous else relations.basis(relations.some_order())
        if self.generators.has_unit_vectors:  # only constant entries make one needless
            modulo = [{term: c for term, c in v.items() if not any(term[1])} for v in modulo]
            if not any(modulo) and all(any(a) for f in self.algebra.relations for _, a in f):
                return self.generators.vectors
        return self.cover.within(frame).minimal_generators(modulo)

    # Sizes

    def _leads(self) -> tuple[list[Term], list[Term]]:
        r"""Return the leading terms of the relations and of the cover, for one order."""
        order = (self.relations if self.cover.has_unit_vectors else self.cover).some_order()
        return self.relations.leads(order), self.cover.leads(order)

    def _series(self, weights: Sequence[int], degrees: Sequence[int]) -> FractionFieldElement:
        inner, outer = self._leads()
        return standard_series(inner, weights, degrees) - standard_series(outer, weights, degrees)

    def hilbert_series(self, grading: Frame) -> FractionFieldElement:
        r"""Return the Hilbert series for a frame that grades the module."""
        return signed(self._series(self.algebra.weights, grading.degrees))

    @cached_property
    def _growth(self) -> FractionFieldElement:
        r"""The count of a basis over the field, by the plain degrees of its leading terms."""
        return self._series((1,) * self.algebra.variables, (0,) * self.frame.rank)

    def dimension(self) -> Integer | PlusInfinity:
        r"""Return the dimension over the field."""
        return Infinity if self._growth.denominator().degree() else Integer(self._growth(1))

    def krull_dimension(self) -> Integer:
        r"""Return the dimension of the support, and `-1` for the zero module."""
        return Integer(self._growth.denominator().degree() if self._growth else -1)

    def multiplicity(self) -> Integer | Rational:
        r"""Return the leading coefficient at 1 of the Hilbert series of the leading terms, by degree."""
        if self.grading is not None:
            series = self.hilbert_series(self.grading)
        else:
            order, weights, degrees = self.frame.graded_order, self.algebra.weights, self.frame.degrees
            inner, outer = (
                standard_series(s.leads(order), weights, degrees) for s in (self.relations, self.cover)
            )
            series = inner - outer
        below = series.denominator()
        factor = 1 - below.parent().gen()
        value = series.numerator()(1) / (below // factor ** below.valuation(factor))(1)
        return value.numerator() if value.denominator() == 1 else value

    def cardinality(self) -> Integer | PlusInfinity:
        r"""Return the number of elements."""
        dimension, size = self.dimension(), self.frame.field.cardinality()
        if not dimension:
            return Integer(1)
        return Infinity if Infinity in (dimension, size) else size**dimension

    def rank(self) -> Integer:
        r"""Return the largest number of independent elements, over a domain."""
        algebra = self.algebra
        if not algebra.is_domain:
            raise ValueError(f"the rank is defined only over a domain, and {algebra.ring} is none")
        if not (algebra.relations and self.frame.rank):
            inner, outer = self._leads()
            return Integer(len({i for i, _ in outer} - {i for i, _ in inner}))

        def growth(span: Span) -> FractionFieldElement:
            ones, zeros = (1,) * algebra.variables, (0,) * span.frame.rank
            return standard_series(span.leads(graded_order(ones, zeros)), ones, zeros)

        # By degree, a module of rank r grows r times as fast as the ring.
        ring = Span(Frame(algebra, [0]), [])
        return Integer(((growth(self.relations) - growth(self.cover)) / growth(ring))(1))
