r"""
A table together with the order of its terms: what every variation hands to the methods.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from math import prod

import numpy as np

from sage_bms._arguments.tables import Table, check_size
from sage_bms._types import Array, Exponent
from sage_bms.arrays.engine import Relation
from sage_bms.arrays.schedule import reading_order
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector, term_divides, term_rows
from sage_bms.monomials.named_orders import eliminating
from sage_bms.monomials.staircase import (
    divides,
    exponents_up_to,
    plus,
    predecessors,
    staircase_under,
    successors,
)


def row_numbers(*blocks: Array) -> list[Array]:
    r"""Return an integer for each row of each block, the same for equal rows and for no others."""
    sides = np.max([block.max(axis=0, initial=0) for block in blocks], axis=0) + 1
    strides = np.cumprod([1, *sides.tolist()], dtype=object)
    dtype = np.int64 if strides[-1] < 1 << 63 else object
    return [block.astype(dtype) @ strides[:-1].astype(dtype) for block in blocks]


def box_strides(shape: Sequence[int]) -> Array:
    r"""Return how far a step along each axis moves in a flattened box."""
    return np.cumprod([1, *shape[:0:-1]])[::-1]


def cells_at(place: tuple[int, ...], rows: Array) -> Array:
    r"""Return the rows with ``place`` in front of each: an array, or an array and a position."""
    return np.concatenate([np.broadcast_to(place, (len(rows), len(place))), rows], axis=1)


class OrderedTable:
    r"""
    Known cells ``(array, position, *exponent)`` with their values, and the order of the terms.

    INPUT:

    - ``arithmetic`` -- that of the field
    - ``order`` -- the order of the terms
    - ``parts`` -- a table for each array and position, numbered from 0
    - ``generators`` -- minimal terms whose multiples alone the relations may use; by default the unit vectors
    - ``algorithm`` -- the caller's choice of path, which the arithmetic does not tell where there is no kernel
    """

    def __init__(
        self,
        arithmetic: Arithmetic,
        order: ModuleOrder,
        parts: Mapping[tuple[int, int], Table],
        generators: Sequence[Term] | None = None,
        algorithm: str | None = None,
    ) -> None:
        self.algorithm = algorithm
        self.arithmetic, self.order, self.key, self.parts = arithmetic, order, order.term_key, parts
        self.arrays, self.positions, self.variables = max(parts)[0] + 1, order.rank, order.variables
        self.generators = list(generators or [(i, (0,) * order.variables) for i in range(order.rank)])
        self.cells = np.concatenate([cells_at(place, part.exponents) for place, part in parts.items()])
        self.values = np.concatenate([part.values for part in parts.values()])

    def with_cells(self, cells: Array, values: Array) -> "OrderedTable":
        r"""Return a table of the same kind with other cells."""
        places = {place: (cells[:, :2] == place).all(axis=1) for place in self.parts}
        parts = {place: Table(cells[rows, 2:], values[rows]) for place, rows in places.items()}
        return OrderedTable(self.arithmetic, self.order, parts, self.generators, self.algorithm)

    def graded(self) -> "OrderedTable":
        r"""Return this table under the order that compares the total degree first."""
        order = eliminating(self.order, [1] * self.variables, [0] * self.positions)
        return OrderedTable(self.arithmetic, order, self.parts, self.generators, self.algorithm)

    def is_graded(self) -> bool:
        r"""Return whether a positive weight on each variable is compared first."""
        return all(self.order.matrix[0])

    def has_generators(self) -> bool:
        r"""Return whether some terms are not allowed."""
        return self.generators != [(i, (0,) * self.variables) for i in range(self.positions)]

    def is_plain(self) -> bool:
        r"""Return whether this is one array of scalars, as :func:`~sage_bms.bms` takes it."""
        return self.arrays == self.positions == 1 and not self.has_generators()

    def relation(self, f: Vector) -> Relation:
        r"""Return a vector in the engine's form."""
        return Relation.of_vector(self.arithmetic, f, self.key)

    def monic(self, f: Vector) -> Relation:
        r"""Do the same, and scale it to the leading coefficient 1."""
        scale = ~f[max(f, key=self.key)]
        return self.relation({term: scale * c for term, c in f.items()})

    def allowed(self, terms: Array) -> Array:
        r"""Return which rows ``(position, *exponent)`` are multiples of the generators."""
        found = np.zeros(len(terms), bool)
        for position, exponent in self.generators:
            found |= (terms[:, 0] == position) & (terms[:, 1:] >= exponent).all(axis=1)
        return found

    def ascending(self, leads: Collection[Term]) -> Iterator[Term]:
        r"""Yield the allowed terms that none of ``leads`` divides; the caller may add the latest to ``leads``."""
        waiting, inside = [(self.key(term), term) for term in self.generators], set()
        heapify(waiting)

        def passed(term: Term) -> bool:
            return term in inside or not any(term_divides(g, term) for g in self.generators)

        while waiting:
            _, term = heappop(waiting)
            if term not in leads:
                yield term
            if term not in leads:
                inside.add(term)
                for b in successors(term[1]):
                    if all(passed((term[0], a)) for a in predecessors(b)):
                        heappush(waiting, (self.key((term[0], b)), (term[0], b)))

    def is_finite(self, leads: Collection[Term]) -> bool:
        r"""Return whether ``leads`` divide all but finitely many allowed terms."""
        return all(
            any(i == j and divides(b[:k] + b[k + 1 :], a[:k] + a[k + 1 :]) for j, b in leads)
            for i, a in self.generators
            for k in range(self.variables)
        )

    def footprint(self, leads: Collection[Term]) -> list[Term]:
        r"""Return the finitely many allowed terms that none of ``leads`` divides, from small to large."""
        if self.variables > 1 and self.positions == 1 and not self.has_generators():
            return [(0, a) for a in staircase_under(self.order.monomials, [a for _, a in leads], 1 << 40)]
        if self.variables > 1 or self.positions > 1:
            return list(self.ascending(leads))
        ((_, (first,)),), ((_, (last,)),) = self.generators, leads
        return [(0, (k,)) for k in range(first, last)]

    @cached_property
    def box(self) -> Exponent:
        r"""The shape of the smallest box that holds every cell."""
        return tuple((self.cells[:, 2:].max(axis=0, initial=0) + 1).tolist())

    def grid(self, box: Sequence[int]) -> tuple[Array, Array]:
        r"""Return the values and whether each is known, indexed by cell, in a box no smaller than :attr:`box`."""
        shape = (self.arrays, self.positions, *box)
        check_size(shape)
        values, known = self.arithmetic.zeros(shape), np.zeros(shape, bool)
        values[tuple(self.cells.T)], known[tuple(self.cells.T)] = self.values, True
        return values, known

    def finder(self) -> Callable[[Array], Array]:
        r"""Return the function that gives the index of each of some cells, or -1 for a hole."""
        check_size(shape := (self.arrays, self.positions, *self.box))
        sides, strides = np.array(shape), box_strides(shape)
        indices = np.full(prod(shape) + 1, -1, np.int32)
        indices[self.cells @ strides] = np.arange(len(self.cells))
        return lambda cells: indices[np.where((cells < sides).all(axis=-1), cells @ strides, -1)]

    def in_reading_order(self, cells: Array) -> Array:
        r"""Return the cells sorted as the engine must meet them."""
        return cells[reading_order(self.order, cells)]

    @cached_property
    def segment(self) -> tuple[Array, list[list[int]]]:
        r"""
        The largest initial segment: the indices of its cells in reading order, and the offsets of the arrays.

        Arrays of different lengths are aligned at their ends; only so is the result minimal.
        """
        starts = [(j, i, *exponent) for j in range(self.arrays) for i, exponent in self.generators]
        steps = np.eye(2 + self.variables, dtype=np.int64)[2:]
        border = np.concatenate([np.array(starts), *(self.cells + step for step in steps)])
        numbers, known = row_numbers(border, self.cells)
        missing = self.in_reading_order(border[~np.isin(numbers, known)])
        ends = missing[np.unique(missing[:, 0], return_index=True)[1]]
        offsets = [[-entry for entry in self.key((i, tuple(b)))] for _, i, *b in ends.tolist()]
        order = reading_order(self.order, np.concatenate([self.cells, ends]), offsets)
        return order[: np.argmax(order >= len(self.cells))], offsets

    @cached_property
    def enclosing(self) -> Array | None:
        r"""
        In reading order, the cells up to the degree of each array's last, which serve from other origins too.

        There are none unless the order is graded, or if they are far more than the table's.
        """
        weights, blocks = self.order.matrix[0], []
        if not self.is_graded() or max(weights) >> 24:
            return None
        ordered = self.in_reading_order(self.cells)[::-1]
        for j, i, *b in ordered[np.unique(ordered[:, 0], return_index=True)[1]].tolist():
            for position, (shift, *_) in enumerate(self.order.offsets):
                bound = self.key((i, tuple(b)))[0] - shift
                if (exponents := exponents_up_to(weights, bound, 4096 + 32 * len(self.cells))) is None:
                    return None
                blocks.append(cells_at((j, position), exponents))
        cells = np.concatenate(blocks)
        return self.in_reading_order(cells[self.allowed(cells[:, 1:])])

    def is_segment(self) -> bool:
        r"""Return whether each array's cells are all those below some term."""
        return len(self.segment[0]) == len(self.cells)

    def is_untested(self, lead: Term, array: int, shift: Exponent) -> bool:
        r"""Return whether the initial segment ends before a relation with this lead would be tested at a shift."""
        key = self.key((lead[0], plus(lead[1], shift)))
        return plus(key, tuple(self.segment[1][array])) >= (0,) * len(key)

    def missing(self, terms: Sequence[Term]) -> int:
        r"""Return how many cells the arrays lack at these terms."""
        given, needed = row_numbers(self.cells[:, 1:], term_rows(terms, self.variables))
        return self.arrays * len(terms) - int(np.isin(given, needed).sum())
