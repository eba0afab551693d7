r"""
Relations by linear algebra on the multi-Hankel matrix of a table of any shape.

The matrix has a column for each term and a row for each array and shift. A relation is
a dependency among columns, on the rows in which all of those columns are known.
"""

from collections.abc import Sequence
from itertools import starmap
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array
from sage_bms.arrays.engine import AuxiliarySet, Relation
from sage_bms.arrays.generation import generate
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.linear.dependencies import RowSpace, left_kernel
from sage_bms.linear.holes import IndependentWhereKnown
from sage_bms.linear.lifting import RationalVector, integer_matrix
from sage_bms.monomials.module_order import Term, term_divides, term_rows


class Hankel:
    r"""The columns of the matrix on some ``rows``, each an array, a zero and a shift."""

    def __init__(self, table: OrderedTable, rows: Array) -> None:
        self.table, self.rows = table, rows
        self._find, self._values = table.finder(), np.concatenate([table.values, table.arithmetic.zeros(1)])

    @staticmethod
    def where_known(table: OrderedTable, term: Term) -> "Hankel":
        r"""Return the matrix on the rows in which a term is known, the smallest first."""
        cells = table.cells[(table.cells[:, 1] == term[0]) & (table.cells[:, 2:] >= term[1]).all(axis=1)]
        return Hankel(table, table.in_reading_order(cells) - (0, term[0], *term[1]))

    def column(self, term: Term) -> tuple[Array, Array]:
        r"""Return a term's column, zero where it is unknown, and where it is known."""
        found = self._find(self.rows + (0, term[0], *term[1]))
        return self._values[found], found >= 0


class Elimination(NamedTuple):
    r"""
    The ``relations`` of :func:`smallest_relations`, and what was seen while the footprint's columns were independent.

    Until then the table determines each relation. ``determined`` has their leading terms.
    ``dependent`` has the arguments of :func:`relations_among` for them, and for that end of independence.
    """

    relations: list[Relation] | None
    determined: set[Term]
    dependent: list[tuple[list[Term], list[Term]]]


def eliminate(table: OrderedTable, limit: int) -> Elimination:
    r"""Go through the terms; one joins the footprint if no combination with it holds where all are known."""
    relations, determined, dependent, is_regular = [], set(), [], True
    leads: set[Term] = set()
    footprint: list[Term] = []
    for term in table.ascending(leads):
        if not footprint:
            hankel = Hankel.where_known(table, term)
            columns = IndependentWhereKnown(table.arithmetic, len(hankel.rows), min(limit, len(table.cells)))
        coefficients = columns.add(*hankel.column(term))
        if is_regular and not (is_regular := columns.is_regular):
            dependent.append((footprint.copy(), [term]))
        if coefficients is not None:
            leads.add(term)
            relations.append(Relation.of_coefficients([*footprint, term], coefficients))
            if is_regular:
                determined.add(term)
                dependent.append(([*footprint, term], []))
        elif len(footprint) == limit:
            return Elimination(None, determined, dependent)
        else:
            footprint.append(term)
    return Elimination(sorted(relations, key=lambda f: f.lead[0]), determined, dependent)


def smallest_relations(table: OrderedTable, limit: int) -> list[Relation] | None:
    r"""Return the relations whose leading terms come earliest, or ``None`` if the footprint passes ``limit``."""
    return eliminate(table, limit).relations


def is_undetermined(table: OrderedTable, trial: OrderedTable, modular: Elimination) -> bool:
    r"""
    Return whether the elimination on a rational table's image proves that no relations which it determines explain it.

    Columns that are independent modulo the prime are so over the rationals. If those that were dependent are so too,
    both eliminations agree for as long as relations are determined. These may leave too large a footprint. Or they
    may generate a conflict with no initial value left open, which a rank modulo the prime then proves.
    """

    def are_dependent(terms: list[Term], others: list[Term]) -> bool:
        columns = _columns(table, terms, others)[1]
        if columns.shape[1] < len(terms):
            return True
        numerators = RationalVector.of(columns.flat).numerators.reshape(columns.shape)
        return bool(integer_matrix(numerators).rank(algorithm="flint") < len(terms))

    if modular.relations is not None and table.is_finite(modular.determined):
        relations = [f for f in modular.relations if f.lead in modular.determined]
        footprint = term_rows(table.footprint(modular.determined), table.variables)
        arrays = (generate(trial, relations, j, footprint) for j in np.unique(table.cells[:, 0]).tolist())
        if not any(array.conflict and not array.free for array in arrays):
            return False
    return all(starmap(are_dependent, modular.dependent))


def _columns(table: OrderedTable, terms: Sequence[Term], others: Sequence[Term] = ()) -> tuple[Array, Array]:
    r"""Return the rows where ``terms`` and ``others`` are all known, and the columns of ``terms`` there."""
    hankel = Hankel.where_known(table, terms[-1])
    for term in [*others, *reversed(terms)]:
        hankel.rows = hankel.rows[hankel.column(term)[1]]
    return hankel.rows, np.stack([hankel.column(term)[0] for term in terms])


def relations_among(table: OrderedTable, terms: Sequence[Term], others: Sequence[Term]) -> list[Relation]:
    r"""Return a basis of the relations among ``terms``, on the rows where they and ``others`` are all known."""
    found = left_kernel(table.arithmetic, _columns(table, terms, others)[1]) if terms else ()
    return [Relation.of_coefficients(terms, coefficients) for coefficients in found]


def first_failures(table: OrderedTable, footprint: Sequence[Term]) -> AuxiliarySet:
    r"""Return for the largest pivot rows a combination that holds in the rows before, and has discrepancy 1 there."""
    rows, columns = _columns(table, footprint)
    space = RowSpace(table.arithmetic, columns)
    places = [(j, tuple(shift)) for j, _, *shift in rows[space.pivots()].tolist()]
    return {
        place: Relation.of_coefficients(footprint, coefficients)
        for place, coefficients in zip(places, space.pivot_combinations(), strict=True)
        if not any(place != other and term_divides(place, other) for other in places)
    }
