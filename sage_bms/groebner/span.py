r"""
The span of some vectors, with its Gröbner bases, its syzygies and the operations that follow from them.
"""

from collections.abc import Collection, Sequence
from functools import cache, cached_property

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_bms._types import SageMatrix
from sage_bms.groebner.basis import normal_forms, reduced_basis
from sage_bms.groebner.fglm import LARGEST_DIMENSION, fglm, finite_staircase
from sage_bms.groebner.forms import Deferred
from sage_bms.groebner.frame import Frame, combination, leading_terms, repositioned
from sage_bms.groebner.frame_complex import Minimal, Problem
from sage_bms.groebner.graded import minimal_generators
from sage_bms.groebner.grading import Grading, leveling_shifts
from sage_bms.groebner.koszul import has_codimension, koszul_complex
from sage_bms.groebner.resolver import DEFAULTS, Options, has_engine, resolved
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector, term_divides
from sage_bms.monomials.named_orders import eliminating, graded_order, stacked


class Span:
    r"""
    The submodule of a :class:`~sage_bms.groebner.frame.Frame` that ``vectors`` generate.

    It keeps one reduced basis for each order asked for. Over a quotient ring, that is the basis of the
    preimage over the polynomial ring, so it takes in the frame's relations.

    EXAMPLES::

        sage: from sage_bms.groebner.frame import Frame
        sage: from sage_bms.groebner.affine_algebra import AffineAlgebra
        sage: from sage_bms.groebner.span import Span
        sage: R.<x,y> = QQ[]
        sage: frame = Frame(AffineAlgebra(R), (0, 0))
        sage: left, right = Span(frame, [frame.algebra.vector([x, x])]), Span(frame, [frame.algebra.vector([y, y])])
        sage: left.intersection(right).rows()
        [[x*y, x*y]]
    """

    def __init__(self, frame: Frame, vectors: Sequence[Vector]) -> None:
        self.frame = frame
        self._given = vectors if isinstance(vectors, Deferred) else list(vectors)
        self.bases: dict[ModuleOrder, list[Vector]] = {}

    @property
    def vectors(self) -> list[Vector]:
        r"""The generators."""
        if not isinstance(self._given, list):
            self._given = list(self._given)
        return self._given

    @staticmethod
    def of_basis(frame: Frame, basis: list[Vector]) -> "Span":
        r"""Return the span of a reduced basis for the graded order, on minimal generators if it is graded."""
        span = Span(frame, [])
        span.bases[frame.graded_order] = basis
        if frame.is_homogeneous(basis):
            span._given = minimal_generators(frame, frame.graded_order, basis, basis[::-1], frame.relations)
        else:
            span._given = frame.visible(basis, frame.graded_order)[::-1]
        return span

    def within(self, frame: Frame) -> "Span":
        r"""Return this span in a frame with another order or grading; the two share their bases."""
        if frame is self.frame:
            return self
        span = Span(frame, self._given)
        span.bases = self.bases
        return span

    def basis(self, order: ModuleOrder, algorithm: str | None = None) -> list[Vector]:
        r"""Return the reduced basis; one that is known is computed anew if an algorithm is named."""
        if algorithm is not None or order not in self.bases:
            vectors = [*filter(None, self.vectors), *self.frame.relations]
            self.bases[order] = reduced_basis(self.frame.field, vectors, order, algorithm)
        return self.bases[order]

    def convert_basis(self, order: ModuleOrder, algorithm: str | None = None) -> None:
        r"""Find the basis for ``order``: by FGLM if that is named or pays, and else as :meth:`basis` does."""
        if algorithm == "fglm" or (algorithm is None and order not in self.bases and order.variables > 1):
            known = self.some_order()
            stairs = finite_staircase(self.leads(known), known)
            if stairs is None and algorithm:
                raise ValueError(f"FGLM needs a quotient of finite dimension, at most {LARGEST_DIMENSION}")
            if stairs is not None and known != order:
                self.bases[order] = fglm(self.frame.field, self.basis(known), known, stairs, order)
            algorithm = None
        self.basis(order, algorithm)

    def has_basis(self, vectors: Sequence[Vector]) -> bool:
        r"""Return whether some normalized vectors are a Gröbner basis for the order of the frame."""
        order = self.frame.order
        leads = leading_terms([*filter(None, vectors), *self.frame.relations_basis], order)
        has_leads = all(any(term_divides(s, t) for s in leads) for t in self.leads(order))
        return has_leads and self.contains(vectors)

    def some_order(self) -> ModuleOrder:
        r"""Return an order whose basis is known, or else cheap."""
        graded = self.frame.graded_order
        return graded if graded in self.bases else next(iter(self.bases), graded)

    def leads(self, order: ModuleOrder) -> list[Term]:
        r"""Return the leading terms of the reduced basis."""
        return leading_terms(self.basis(order), order)

    def normalized(self) -> list[Vector]:
        r"""Return the vectors, reduced by the relations of the ring."""
        return self.frame.normalized(self.vectors)

    def combination(self, coefficients: Vector) -> Vector:
        r"""Return the sum of the vectors, each times its entry of ``coefficients``."""
        return combination(coefficients, self.vectors)

    def times(self, polynomials: Sequence[Vector]) -> "Span":
        r"""Return the span of the products with each of ``polynomials``, which are vectors of rank 1."""
        return Span(self.frame, [combination(f, [v]) for f in polynomials for v in self.vectors])

    def matrix(self) -> SageMatrix:
        r"""Return the matrix whose rows are the vectors."""
        return self.frame.algebra.matrix(self.vectors, self.frame.rank)

    def rows(self) -> list[list[RingElement]]:
        r"""Return the entries of each vector."""
        return list(map(self.frame.entries, self.vectors))

    def generators(self) -> list[Vector]:
        r"""Return what best starts another computation, the relations of the ring included."""
        return self.bases.get(self.frame.graded_order) or [*self.vectors, *self.frame.relations]

    def reduce(self, vectors: Sequence[Vector], order: ModuleOrder) -> list[Vector]:
        r"""Return the normal forms."""
        return normal_forms(self.frame.field, vectors, self.basis(order), order)

    def contains(self, vectors: Sequence[Vector]) -> bool:
        r"""Return whether all the vectors lie in the span."""
        if not any(vectors) or self.has_unit_vectors:
            return True
        return not any(self.reduce(vectors, self.some_order()))

    def first_outside(self, vectors: Sequence[Vector]) -> int:
        r"""Return the place of the first vector that is not in the span; there must be one."""
        return next(k for k, v in enumerate(vectors) if not self.contains([v]))

    def includes(self, other: "Span") -> bool:
        r"""Return whether ``other`` lies in this span."""
        return self.bases is other.bases or self.contains(other.vectors)

    @cached_property
    def has_unit_vectors(self) -> bool:
        r"""Whether the vectors are the generators of the frame, in their order."""
        return self.vectors == self.frame.units()

    @cached_property
    def is_homogeneous(self) -> bool:
        r"""Whether the ring is graded and each vector has terms of one degree only."""
        return self.frame.is_homogeneous(self.vectors)

    def is_graded(self) -> bool:
        r"""Return whether homogeneous vectors generate the span, which then make up any reduced basis."""
        return self.is_homogeneous or self.frame.is_homogeneous(self.basis(self.some_order()))

    def minimal_generators(self, modulo: Sequence[Vector] = ()) -> list[Vector]:
        r"""Return the fewest vectors that generate a graded span with ``modulo``; its own if they can."""
        frame, order = self.frame, self.some_order()
        basis = self.basis(order)
        candidates = self.vectors if self.is_homogeneous else basis[::-1]
        return minimal_generators(frame, order, basis, candidates, [*modulo, *frame.relations])

    def __add__(self, other: "Span") -> "Span":
        return Span(self.frame, self.vectors + other.vectors) if other.vectors else self

    def intersection(self, other: "Span") -> "Span":
        r"""Return the vectors in both spans."""
        frame = self.frame
        return Graph(frame.graded_order, self.vectors, other.generators(), frame, self.vectors).null_space()

    def transporter(self, source: Frame, maps: Sequence[Sequence[Vector]]) -> "Span":
        r"""
        Return the vectors of ``source`` that each of several maps sends into this span.

        A map is given by the images of the generators, of which the first is not zero.
        """
        rank, generators = self.frame.rank, self.generators()
        images: list[Vector] = [{} for _ in range(source.rank)]
        degrees, modulo = [], []
        for k, columns in enumerate(maps if source.rank else ()):
            raised = self.frame.degree(columns[0]) - source.degrees[0]
            degrees += [degree - raised for degree in self.frame.degrees]
            modulo += [repositioned(g, k * rank) for g in generators]
            for image, column in zip(images, columns, strict=True):
                image.update(repositioned(column, k * rank))
        return Graph(graded_order(source.algebra.weights, degrees), images, modulo, source).null_space()

    def colon(self, polynomials: Sequence[Vector]) -> "Span":
        r"""Return the vectors that all ``polynomials``, nonzero vectors of rank 1, send into the span."""
        frame = self.frame
        return self.transporter(frame, [[repositioned(f, i) for i in range(frame.rank)] for f in polynomials])

    def eliminate(self, variables: Collection[int], positions: Collection[int]) -> "Span":
        r"""Return the span of the vectors in which none of the variables and positions occurs."""
        frame = self.frame
        row = [int(k in variables) for k in range(frame.algebra.variables)]
        order = frame.graded_order
        if variables:
            order = eliminating(order, row, [0] * frame.rank)
        if positions:
            order = eliminating(order, [0] * len(row), [int(i in positions) for i in range(frame.rank)])
        kept = [
            g
            for g in reversed(self.basis(order))
            if not any(i in positions or any(a[k] for k in variables) for i, a in g)
        ]
        return Span(frame, [g for g, rest in zip(kept, frame.normalized(kept), strict=True) if rest])

    def resolved(self, length: int, options: Options, keep_given: bool = False) -> Minimal:
        r"""Return ``length`` levels of the minimal resolution of homogeneous vectors over a polynomial ring."""
        frame, order = self.frame, self.frame.graded_order
        degrees = [frame.term_degree(next(iter(v))) if v else 0 for v in self.vectors]
        basis = self.bases[order] if order in self.bases else lambda: self.basis(order)
        grading = Grading(frame.algebra.weights, frame.degrees)
        return resolved(
            Problem(frame.field, grading, order, (), self.vectors, degrees, keep_given),
            basis,
            length,
            options,
        )

    def is_regular_sequence(self) -> bool:
        r"""Return whether this is a proper ideal of a polynomial ring with as many generators as its codimension."""
        algebra, size, order = self.frame.algebra, sum(map(bool, self.vectors)), self.some_order()
        if algebra.relations or self.frame.rank != 1 or not 0 < size <= algebra.variables:
            return False
        leads = [a for _, a in self.leads(order)]
        return all(map(any, leads)) and has_codimension(leads, size)

    def _ungraded_syzygies(self, options: Options) -> Sequence[Vector]:
        r"""Return those of the vectors made homogeneous by a new variable, which is then set to 1."""
        frame, vectors, weights = self.frame, self.vectors, self.frame.algebra.weights
        shifts = leveling_shifts(vectors, frame.rank, weights) or frame.degrees
        grading = Grading(weights, shifts)
        given, degrees = grading.homogenized_vectors(vectors)
        taller, order = grading.homogenized(graded_order(weights, shifts))
        problem = Problem(frame.field, taller, order, (), given, degrees, True)
        found = resolved(problem, cache(lambda: reduced_basis(frame.field, given, order)), 2, options)
        assert found.maps is not None
        return [{(i, a[:-1]): c for (i, a), c in v.items()} for v in found.maps[0]]

    def syzygies(self, options: Options = DEFAULTS) -> "Span":
        r"""Return the coefficients of the combinations that are zero, minimally generated if they are graded."""
        frame, algorithm, vectors = self.frame, options.algorithm, self.vectors
        if frame.algebra.relations and algorithm not in (None, "groebner"):
            raise ValueError(f"algorithm={algorithm!r} needs a polynomial ring, not a quotient of one")
        suits = algorithm != "groebner" and not frame.algebra.relations and any(vectors)
        if not suits or (algorithm is None and (frame.algebra.variables == 1 or not has_engine(frame.field))):
            return self.graph().null_space()
        if self.is_homogeneous:
            found = self.resolved(2, options, keep_given=True)
            assert found.maps is not None
            return Span(Frame(frame.algebra, found.degrees[0]), found.maps[0])
        source = Frame(frame.algebra, list(map(frame.degree, vectors)))
        if algorithm is None and all(vectors) and self.is_regular_sequence():
            return Span(source, koszul_complex(vectors, source.degrees, 2)[1][1])
        if algorithm is None and frame.field is not QQ:  # where the basis of pairs needs no new variable
            return self.graph().null_space()
        return Span(source, self._ungraded_syzygies(options))

    def graph(self, modulo: "Span | None" = None) -> "Graph":
        r"""Return the graph of the map that takes coefficients to their combination of the vectors."""
        frame = self.frame
        source = Frame(frame.algebra, [frame.degree(v) for v in self.vectors])
        return Graph(
            frame.graded_order, self.vectors, modulo.generators() if modulo else frame.relations, source
        )


class Graph:
    r"""
    The graph of the map from a span in ``source`` to a free module modulo the vectors ``modulo``.

    It is generated by the pairs ``(images[k], arguments[k])`` and ``(modulo[k], 0)``, and its basis is
    taken for an order in which the first part, ordered by ``order``, outweighs the second. So the members
    `(0, s)` are the reduced basis of the null space, and `(v, 0)` reduces to `(0, -c)` just if `c` maps to `v`.

    By default the ``arguments`` are the generators of ``source``, and ``source_order`` is its graded order,
    as :meth:`null_space` needs.
    """

    def __init__(
        self,
        order: ModuleOrder,
        images: Sequence[Vector],
        modulo: Sequence[Vector],
        source: Frame,
        arguments: Sequence[Vector] | None = None,
        source_order: ModuleOrder | None = None,
    ) -> None:
        self.source = source
        self._rank = rank = order.rank
        self._order = stacked(order, source_order or source.graded_order)
        arguments = source.units() if arguments is None else arguments
        vectors = [{**v, **repositioned(a, rank)} for v, a in zip(images, arguments, strict=True)]
        vectors += [*modulo, *(repositioned(r, rank) for r in source.relations)]
        self._basis = reduced_basis(source.field, list(filter(None, vectors)), self._order)

    def _is_argument(self, vector: Vector) -> bool:
        return not vector or min(vector)[0] >= self._rank

    def null_basis(self) -> list[Vector]:
        r"""Return the reduced basis of the null space."""
        return [repositioned(g, -self._rank) for g in self._basis if self._is_argument(g)]

    def null_space(self) -> Span:
        r"""Return the vectors that map to zero."""
        return Span.of_basis(self.source, self.null_basis())

    def preimages(self, vectors: Sequence[Vector]) -> list[Vector | None]:
        r"""Return for each vector one that maps to it, or ``None``."""
        negatives = [{term: -c for term, c in v.items()} for v in vectors]
        rests = normal_forms(self.source.field, negatives, self._basis, self._order)
        return [repositioned(rest, -self._rank) if self._is_argument(rest) else None for rest in rests]
