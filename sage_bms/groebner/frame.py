r"""
A graded free module as the engines see it, where a vector is a dictionary of terms.
"""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from operator import mul
from typing import Any

from sage.structure.element import RingElement

from sage_bms.groebner.affine_algebra import AffineAlgebra
from sage_bms.groebner.basis import normal_forms, reduced_basis
from sage_bms.groebner.buchberger import add_multiple, divide_vector
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector, term_divides, term_rows
from sage_bms.monomials.named_orders import graded_order
from sage_bms.monomials.polynomials import from_terms


def repositioned(vector: Vector, by: int) -> Vector:
    r"""Return the vector with ``by`` added to each position."""
    return {(position + by, a): c for (position, a), c in vector.items()}


def combination(coefficients: Vector, vectors: Sequence[Vector]) -> Vector:
    r"""Return the sum of ``vectors``, each times its entry of ``coefficients``."""
    total: Vector = {}
    for (position, a), c in coefficients.items():
        add_multiple(total, c, a, vectors[position])
    return total


def leading_terms(vectors: Sequence[Vector], order: ModuleOrder) -> list[Term]:
    r"""Return the leading term of each of some nonzero vectors; a term that they share is weighed once."""
    terms = list(set().union(*vectors))
    keys: dict[Term, Any]
    if len(terms) > 20 and max(max(a) for _, a in terms) < 1 << 31:
        rows = term_rows(terms, order.variables)
        keys = {terms[k]: height for height, k in enumerate(order.argsort(rows[:, 0], rows[:, 1:]).tolist())}
    else:
        keys = {term: order.key(*term) for term in terms}
    return [max(vector, key=keys.__getitem__) for vector in vectors]


class Frame:
    r"""
    The free module over ``algebra`` whose generators have the given ``degrees``.

    Over a ring `P/I` the vectors have entries in `P`, and :attr:`relations` generate `I P^m`.

    EXAMPLES::

        sage: from sage_bms.groebner.frame import Frame
        sage: from sage_bms.groebner.affine_algebra import AffineAlgebra
        sage: R.<x,y> = QQ[]
        sage: frame = Frame(AffineAlgebra(R), (0, 1))
        sage: v = frame.algebra.vector([x*y, 2*y]); v
        {(0, (1, 1)): 1, (1, (0, 1)): 2}
        sage: frame.degree(v), frame.is_homogeneous([v]), frame.entries(v)
        (2, True, [x*y, 2*y])
    """

    def __init__(
        self, algebra: AffineAlgebra, degrees: Sequence[int], order: ModuleOrder | None = None
    ) -> None:
        self.algebra = algebra
        self.field = algebra.field
        self.degrees = tuple(degrees)
        self.rank = len(self.degrees)
        #: The order for questions whose answer depends on none.
        self.graded_order = graded_order(algebra.weights, self.degrees)
        #: The order that users see.
        self.order = order or self.graded_order

    @cached_property
    def relations(self) -> list[Vector]:
        r"""Generators of the vectors that are zero over a quotient ring."""
        return [repositioned(f, position) for position in range(self.rank) for f in self.algebra.relations]

    @cached_property
    def relations_basis(self) -> list[Vector]:
        r"""The reduced basis of :attr:`relations` for :attr:`order`."""
        return reduced_basis(self.field, self.relations, self.order) if self.relations else []

    def units(self) -> list[Vector]:
        r"""Return the generators."""
        return [{(position, self.algebra.origin): self.field.one()} for position in range(self.rank)]

    def normalized(self, vectors: Sequence[Vector]) -> list[Vector]:
        r"""Return the representatives of least leading term, which are zero for the zero vector."""
        if not self.relations:
            return list(vectors)
        return normal_forms(self.field, vectors, self.relations_basis, self.order)

    def nonzero(self, vectors: Sequence[Vector]) -> list[Vector]:
        r"""Return those of the :meth:`normalized` vectors that are not zero."""
        return list(filter(None, self.normalized(vectors)))

    def visible(self, basis: Sequence[Vector], order: ModuleOrder) -> list[Vector]:
        r"""Drop the members of a Gröbner basis that the relations of a quotient ring make needless."""
        if not self.relations:
            return list(basis)
        is_known = order == self.order
        relations = self.relations_basis if is_known else reduced_basis(self.field, self.relations, order)
        hidden, headed = leading_terms(relations, order), zip(leading_terms(basis, order), basis, strict=True)
        return [g for lead, g in headed if not any(term_divides(t, lead) for t in hidden)]

    def divide(self, vector: Vector, divisors: Sequence[Vector]) -> tuple[list[RingElement], Vector]:
        r"""Return the quotients, as elements of the ring, and the remainder."""
        relations, algebra = self.relations_basis, self.algebra
        quotients, remainder = divide_vector(vector, [*relations, *divisors], self.order)
        return [algebra.residue(from_terms(algebra.cover, q)) for q in quotients[len(relations) :]], remainder

    def entries(self, vector: Vector) -> list[RingElement]:
        r"""Return the entries of a vector, in the ring."""
        return self.algebra.entries(vector, self.rank)

    def written(self, vector: Vector) -> str:
        r"""Return a vector as Sage prints it."""
        return f"({', '.join(map(repr, self.entries(vector)))})"

    def term_degree(self, term: Term) -> int:
        r"""Return the degree of `x^a e_i`."""
        return self.degrees[term[0]] + sum(map(mul, self.algebra.weights, term[1]))

    def degree(self, vector: Vector) -> int:
        r"""Return the largest degree of a term, and 0 for the zero vector."""
        return max(map(self.term_degree, vector), default=0)

    def is_homogeneous(self, vectors: Iterable[Vector]) -> bool:
        r"""Return whether the ring is graded and each vector has terms of one degree only."""
        is_standard = set(self.algebra.weights) == {1}
        degree = (
            (lambda term: self.degrees[term[0]] + sum(term[1])) if is_standard else cache(self.term_degree)
        )
        return all(len(set(map(degree, v))) < 2 for v in (*self.relations, *vectors))
