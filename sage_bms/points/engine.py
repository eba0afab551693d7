r"""
Farr and Gao's algorithm: the reduced Gröbner basis of the vectors of polynomials that satisfy conditions
at points.

A *condition* is a linear form `L` on `R^r` that belongs to a point `a`: a weighted sum of
the values of the components at `a`, or a derivative of such a sum. Let `g` be the smallest element of
the basis with `L(g) \neq 0`. Imposing `L` takes a multiple of `g` from each larger element, moves the leading
term of `g` into the staircase, and puts the normal forms of the products `(x_k - a_k) g` in the place of `g`.

The paper finds those normal forms by long division, which can take exponential time. Here each term that
a division meets lies on the border of the staircase, and gets a *row*: the element of the module that is
this term plus standard terms. Rows are made on demand from smaller rows, and are updated along with the
basis for as long as they are in use. So `n` conditions in `m` variables take a number of operations that
is polynomial in both.

EXAMPLES::

    sage: from sage_bms.kernels.arithmetic import arithmetic
    sage: from sage_bms.monomials.named_orders import unshifted_order
    sage: from sage_bms.monomials.orders import MonomialOrder
    sage: from sage_bms.points.conditions import Conditions
    sage: from sage_bms.points.engine import Basis
    sage: A = arithmetic(GF(7))
    sage: order = unshifted_order(MonomialOrder([[1, 1], [1, 0]]))
    sage: points = A.encode([0, 0, 1, 1, 0, 1]).reshape(3, 2)
    sage: basis = Basis.whole(A, order).impose(Conditions.simple(A, points))
    sage: basis.staircase[:, 1:].tolist(), basis.leading[:, 1:].tolist()
    ([[0, 0], [0, 1], [1, 0]], [[0, 2], [1, 1], [2, 0]])
    sage: basis.tails.tolist()
    [[0, 6, 0], [0, 0, 6], [0, 0, 6]]
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sage_bms._types import Array, Scalar
from sage_bms.kernels.arithmetic import Arithmetic, kernel_limits
from sage_bms.kernels.loader import compiled
from sage_bms.monomials.module_order import ModuleOrder, Term, moved_term, term_rows, terms_in_rows
from sage_bms.points.conditions import Conditions

_TOO_HEAVY = "the weights of the order do not fit the kernel's words"


@dataclass(frozen=True, eq=False)
class Basis:
    r"""
    The reduced Gröbner basis of a submodule of finite codimension.

    ``staircase`` lists the standard terms in the order of their arrival, ``leading`` the leading terms
    from small to large, and ``tails[i, j]`` is the coefficient of the standard term `j` in element `i`.
    A term is a row ``(position, *exponent)``. With ``denominators``, each row of ``tails`` is still to be
    divided by its own, and no more conditions can be imposed.
    """

    arithmetic: Arithmetic
    order: ModuleOrder
    staircase: Array
    leading: Array
    tails: Array
    denominators: Array | None = None

    @staticmethod
    def whole(arithmetic: Arithmetic, order: ModuleOrder) -> "Basis":
        r"""Return the basis before any condition: the unit vectors."""
        units = sorted(((p, (0,) * order.variables) for p in range(order.rank)), key=order.term_key)
        leading = term_rows(units, order.variables)
        return Basis(arithmetic, order, leading[:0], leading, arithmetic.zeros((order.rank, 0)))

    def impose(self, conditions: Conditions) -> "Basis":
        r"""
        Return the basis of those elements that also satisfy ``conditions``, of which some may hold
        already.
        """
        assert self.denominators is None
        A, capacity = self.arithmetic, len(self.staircase) + len(conditions.points)
        if A.kernel is not None:
            with kernel_limits(A):
                largest_weight, state = self._for_kernel
                if largest_weight * (capacity + 2) >> 63:
                    raise OverflowError(_TOO_HEAVY)
                arrays = compiled("points").impose(A.kernel, *state, *map(np.ascontiguousarray, conditions))
                return Basis(A, self.order, *arrays)
        return Basis(A, self.order, *_FarrGao(self, capacity).impose(conditions))

    @cached_property
    def _for_kernel(self) -> tuple[int, tuple[Array, ...]]:
        r"""The largest weight of the order, and the order and the basis as the kernel takes them."""
        columns, size = self.order.columns(), len(self.staircase)
        if (largest := max(abs(entry) for column in columns for entry in column)) >> 63:
            raise OverflowError(_TOO_HEAVY)
        terms = terms_in_rows(np.concatenate([self.staircase, self.leading]))
        places = {term: place for place, term in enumerate(terms[:size])}
        origins = np.array([_origin(term, places) for term in terms], np.int32)
        ascending = np.array(self.order.monomials.ascending_variables(), np.int32)
        return largest, (np.array(columns, np.int64), ascending, origins[:size], origins[size:], self.tails)


def interpolant(start: Basis, data: Conditions) -> tuple[Array, Array]:
    r"""
    Return the exponents and coefficients of the smallest interpolant; ``start`` has an eliminating order.
    """
    basis = start.impose(data)
    return basis.staircase[:, 1:], basis.arithmetic.neg(basis.tails[-1])  # the largest element is (-f, 1)


def _quotients(term: Term) -> Iterator[tuple[int, Term]]:
    return ((k, moved_term(term, k, -1)) for k, e in enumerate(term[1]) if e)


def _origin(term: Term, places: dict[Term, int]) -> tuple[int, int]:
    r"""
    Return the place of a standard term and the variable whose product is ``term``, or -1 and its
    position.
    """
    return next(((places[below], k) for k, below in _quotients(term) if below in places), (-1, term[0]))


@dataclass
class _Row:
    tail: Array
    is_corner: bool
    cost: int  # how many vector operations made it
    used: int  # the size of the staircase when it was last needed


class _FarrGao:
    r"""
    The algorithm over any field. The rows of the corners are the reduced Gröbner basis.
    """

    def __init__(self, basis: Basis, capacity: int) -> None:
        self.arithmetic, self.order, self.capacity = basis.arithmetic, basis.order, capacity
        self.ascending = self.order.monomials.ascending_variables()
        self.staircase = terms_in_rows(basis.staircase)
        self.places = {term: place for place, term in enumerate(self.staircase)}
        self.origins = [_origin(term, self.places) for term in self.staircase]
        self.rows: dict[Term, _Row] = {}
        for term, tail in zip(terms_in_rows(basis.leading), basis.tails, strict=True):
            self.rows[term] = _Row(self.arithmetic.zeros(capacity), True, 0, 0)
            self.rows[term].tail[: len(tail)] = tail

    def impose(self, conditions: Conditions) -> tuple[Array, Array, Array]:
        A = self.arithmetic
        values: dict[int, list[Scalar]] = {}  # of the conditions at the current point, on the standard terms

        def value(i: int, parent: int, k: int) -> Scalar:
            if parent < 0:
                return conditions.weights[i, k]
            product, back = A.mul(conditions.points[i, k], values[i][parent]), int(conditions.lower[i, k])
            return A.add(product, values[i - back][parent]) if back else product

        for i, point in enumerate(conditions.points):
            if not conditions.lower[i].any():
                values.clear()
            values[i] = []
            for j, known in values.items():
                for origin in self.origins[len(known) :]:
                    known.append(value(j, *origin))
            standard, size = A.array(values[i]), len(self.staircase)
            discrepancies = {
                term: A.add(value(i, *_origin(term, self.places)), A.dot(row.tail[:size], standard))
                for term, row in self.rows.items()
            }
            self.step(point, discrepancies)

        leading = sorted((term for term, row in self.rows.items() if row.is_corner), key=self.order.term_key)
        tails = np.array([self.rows[term].tail[: len(self.staircase)] for term in leading], A.dtype)
        variables = self.order.variables
        return term_rows(self.staircase, variables), term_rows(leading, variables), tails

    def step(self, point: Array, discrepancies: dict[Term, Scalar]) -> None:
        r"""Impose one condition, given by its point and its value on each row."""
        A = self.arithmetic
        failing = [term for term, row in self.rows.items() if row.is_corner and discrepancies[term]]
        if not failing:
            return
        lead = min(failing, key=self.order.term_key)
        self.origins.append(_origin(lead, self.places))
        self.places[lead] = len(self.staircase)
        self.staircase.append(lead)
        size = len(self.staircase)
        pivot = self.rows.pop(lead).tail[:size]
        pivot[-1] = A.one

        factor = A.neg(A.inv(discrepancies[lead]))
        for term, row in self.rows.items():
            A.axpy(row.tail[:size], A.mul(discrepancies[term], factor), pivot)
        for k in self.ascending:
            term = moved_term(lead, k)
            if all(below in self.places for _, below in _quotients(term)):
                if term not in self.rows:
                    self.make_rows([product for product, _ in self.products(pivot[:-1], k)])
                    self.rows[term] = self.multiply(pivot[:-1], k)
                    A.axpy(self.rows[term].tail[:size], A.neg(point[k]), pivot)
                self.rows[term].is_corner = True
        # A row goes once it has cost more to keep up to date than it would to make again.
        self.rows = {
            t: row for t, row in self.rows.items() if row.is_corner or size - row.used <= row.cost + 8
        }

    def products(self, tail: Array, k: int) -> list[tuple[Term, Scalar]]:
        r"""Return the terms of `x_k` times a tail, with their coefficients."""
        return [(moved_term(term, k), c) for term, c in zip(self.staircase, tail, strict=False) if c]

    def multiply(self, tail: Array, k: int) -> _Row:
        r"""Return the normal form of `x_k` times a tail, whose terms on the border all have their rows."""
        A, size = self.arithmetic, len(self.staircase)
        result = _Row(A.zeros(self.capacity), False, 0, size)
        for term, c in self.products(tail, k):
            if term in self.places:
                result.tail[self.places[term]] = A.add(result.tail[self.places[term]], c)
            else:
                A.axpy(result.tail[:size], A.neg(c), self.rows[term].tail[:size])
                self.rows[term].used = size
                result.cost += 1
        return result

    def make_rows(self, wanted: list[Term]) -> None:
        r"""Give a row to those of these terms that are on the border; each needs only smaller ones."""

        def is_ready(term: Term) -> bool:
            return term in self.places or term in self.rows

        while wanted:
            term = wanted[-1]
            if is_ready(term):
                wanted.pop()
                continue
            ways = [(k, below) for k, below in _quotients(term) if below not in self.places]
            k, source = min(ways, key=lambda way: (way[1] not in self.rows, self.ascending.index(way[0])))
            if source not in self.rows:
                wanted.append(source)
            elif missing := [t for t, _ in self.products(self.rows[source].tail, k) if not is_ready(t)]:
                wanted += missing
            else:
                self.rows[term] = self.multiply(self.rows[source].tail, k)
