r"""
Generating arrays from recurrences (Sakata's Algorithm 1), and finding where a table contradicts them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_bms._arguments.tables import check_size
from sage_bms._types import Array
from sage_bms.arrays.engine import Relation
from sage_bms.arrays.ordered_table import OrderedTable, cells_at
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.echelon import Echelon
from sage_bms.monomials.module_order import term_rows


class Generated(NamedTuple):
    r"""
    One array, indexed by position and exponent: its ``values`` where ``known``.

    ``conflict`` is the first term whose given value cannot be met, and ``free`` an initial
    term that the given values leave open and that a wanted value depends on.
    """

    values: Array
    known: Array
    conflict: tuple[int, ...] | None
    free: tuple[int, ...] | None


def _strides(shape: Sequence[int]) -> Array:
    return np.cumprod([1, *shape[:0:-1]])[::-1]


def _stretches(offsets: Array) -> Array:
    r"""Return the start and the length of each stretch of consecutive offsets."""
    firsts = np.flatnonzero(np.diff(offsets, prepend=offsets[:1] - 2) != 1)
    return np.c_[offsets[firsts], np.diff(firsts, append=len(offsets))]


def _recur(
    arithmetic: Arithmetic, values: Array, places: Array, chosen: Array, rules: list[tuple[Array, Array]]
) -> None:
    r"""Set each place in turn by its chosen rule, a pair of offsets and coefficients."""
    if arithmetic.kernel is None:
        for place, k in zip(places.tolist(), chosen.tolist(), strict=True):
            values[place] = arithmetic.dot(values[place + rules[k][0]], rules[k][1])
    else:
        packed = [(_stretches(offsets), coefficients) for offsets, coefficients in rules]
        compiled("generation").recur(arithmetic.kernel, values, places, chosen, packed)


class _Rules:
    r"""Monic relations as rules for a term's value: the steps to earlier terms, and their coefficients."""

    def __init__(self, arithmetic: Arithmetic, variables: int, relations: Sequence[Relation]) -> None:
        self.leads = term_rows((f.lead for f in relations), variables)
        tails = [(f.terms != lead).any(axis=1) for f, lead in zip(relations, self.leads, strict=True)]
        self.steps = [
            f.terms[tail] - lead for f, tail, lead in zip(relations, tails, self.leads, strict=True)
        ]
        self.coefficients = [arithmetic.neg(f.coefficients[t]) for f, t in zip(relations, tails, strict=True)]
        self.reach = np.zeros_like(self.leads)
        for row, steps in zip(self.reach, self.steps, strict=True):
            row[:] = steps.max(axis=0, initial=0)

    def choose(self, terms: Array) -> Array:
        r"""Return the first rule that applies to each term, or -1 in the footprint."""
        chosen, columns = np.full(len(terms), -1), np.ascontiguousarray(terms.T)
        for k, (position, *lead) in reversed(list(enumerate(self.leads.tolist()))):
            applies = columns[0] == position
            for column, least in zip(columns[1:], lead, strict=True):
                applies &= column >= least
            chosen[applies] = k
        return chosen

    def closure(self, terms: Array, positions: int) -> Array:
        r"""Return which terms are needed for these, as booleans on a box; the rules may lead out of theirs."""
        shape = (positions, *(terms[:, 1:].max(axis=0) + 1))
        check_size(shape)
        needed = np.zeros(shape, bool)
        needed[tuple(terms.T)] = True
        terms = np.argwhere(needed)  # each once
        while len(terms):
            chosen = self.choose(terms)
            terms, chosen = terms[chosen >= 0], chosen[chosen >= 0]
            shape = tuple(np.maximum(needed.shape, (terms + self.reach[chosen]).max(axis=0, initial=0) + 1))
            check_size(shape)
            needed = np.pad(needed, [(0, new - old) for new, old in zip(shape, needed.shape, strict=True)])
            strides, edges = _strides(shape), np.zeros(needed.size + 1, np.int32)
            for k in np.unique(chosen).tolist():
                places, steps = (
                    _stretches(np.sort(rows @ strides)) for rows in (terms[chosen == k], self.steps[k])
                )
                # A stretch of places and a stretch of steps reach one stretch together.
                few, many = sorted((places, steps), key=len)
                starts, lengths = many.T
                for start, length in few.tolist():
                    edges[starts + start] += 1
                    edges[starts + lengths + (start + length - 1)] -= 1
            reached = (np.cumsum(edges[:-1]) > 0).reshape(shape)
            terms = np.argwhere(reached & ~needed)
            needed |= reached
        return needed


def generate(table: OrderedTable, relations: Sequence[Relation], array: int, wanted: Array) -> Generated:
    r"""
    Generate one array at its given terms and at the rows ``(position, *exponent)`` of ``wanted``.

    Each value outside the footprint comes from the first relation that applies. Initial values that
    are not given are carried along as unknowns, and solved for from the given values further out.
    """
    A, mine = table.arithmetic, table.cells[:, 0] == array
    rules = _Rules(A, table.variables, relations)
    given, given_values = table.cells[mine, 1:], table.values[mine]
    needed = rules.closure(np.concatenate([given, wanted]), table.positions)
    terms, strides = np.argwhere(needed), _strides(needed.shape)
    terms = terms[table.order.argsort(terms[:, 0], terms[:, 1:])]
    places, chosen = terms @ strides, rules.choose(terms)
    flat_values, is_given = A.zeros(needed.size), np.zeros(needed.size, bool)
    flat_values[given @ strides], is_given[given @ strides] = given_values, True

    # Row k says what each value gains from unknown k; the last row is the value if they are all zero.
    unknown = places[(chosen < 0) & ~is_given[places]]
    check_size((len(unknown) + 1, *needed.shape))
    forms = np.concatenate([A.zeros((len(unknown), needed.size)), flat_values[None]])
    forms[np.arange(len(unknown)), unknown] = A.full(len(unknown), A.one)
    flat = [(steps @ strides, c) for steps, c in zip(rules.steps, rules.coefficients, strict=True)]
    for form in forms:
        _recur(A, form, places[chosen >= 0], chosen[chosen >= 0], flat)

    checked = places[is_given[places]]
    equations = forms[:, checked].T.copy()
    equations[:, -1] = A.sub(equations[:, -1], flat_values[checked])
    span, conflict = Echelon(A, len(unknown), 1), None
    for k in np.flatnonzero(equations.astype(bool).any(axis=1)).tolist():
        if not span.add_reduced(rest := span.reduce(equations[k])) and rest[-1]:
            conflict = tuple(map(int, np.unravel_index(checked[k], needed.shape)))
            break
    # Substituting each solved unknown leaves the free ones, which are taken as zero.
    for row, pivot in zip(span.rows(), span.pivots().tolist(), strict=True):
        forms = A.sub(forms, A.matmul(row[:, None], forms[pivot][None]))
    open_places = unknown[forms[:-1, wanted @ strides].astype(bool).any(axis=1)]
    free = tuple(map(int, np.unravel_index(open_places[0], needed.shape))) if len(open_places) else None
    return Generated(forms[-1].reshape(needed.shape), needed, conflict, free)


def within_reach(table: OrderedTable, relations: Sequence[Relation], wanted: Array) -> OrderedTable:
    r"""Return the table without the entries outside the box that generating ``wanted`` fills."""
    box = _Rules(table.arithmetic, table.variables, relations).closure(wanted, table.positions).shape
    inside = (table.cells[:, 1:] < box).all(axis=1)
    return table.with_cells(table.cells[inside], table.values[inside])


def generated(table: OrderedTable, relations: Sequence[Relation], sides: Array) -> OrderedTable:
    r"""Return the table whose arrays are those that the relations generate, at the allowed terms of a box."""
    wanted = np.argwhere(np.ones((table.positions, *sides), bool))
    wanted = wanted[table.allowed(wanted)]
    cells = [cells_at((j,), wanted) for j in range(table.arrays)]
    values = [generate(table, relations, j, wanted).values[tuple(wanted.T)] for j in range(table.arrays)]
    return table.with_cells(np.concatenate(cells), np.concatenate(values))


def _correlate(
    arithmetic: Arithmetic, values: Array, offsets: Array, coefficients: Array, count: int
) -> Array:
    sums = arithmetic.zeros(count)
    if arithmetic.kernel is not None:
        compiled("generation").correlate(
            arithmetic.kernel, sums, values, offsets, np.ascontiguousarray(coefficients)
        )
    else:
        for offset, c in zip(offsets.tolist(), coefficients, strict=True):
            arithmetic.axpy(sums, c, values[offset : offset + count])
    return sums


def discrepancies(arithmetic: Arithmetic, f: Relation, values: Array, known: Array) -> tuple[Array, Array]:
    r"""Return the discrepancy of `f` in one array at each shift inside the box, and where it reads no hole."""
    strides, room = _strides(values.shape), np.array(values.shape[1:]) - f.terms[:, 1:].max(axis=0)
    if room.min() <= 0:
        return arithmetic.zeros((0,) * len(room)), np.zeros((0,) * len(room), bool)
    offsets, starts = f.terms @ strides, np.tensordot(strides[1:], np.indices(room), 1)
    sums = _correlate(arithmetic, values.ravel(), offsets, f.coefficients, int(starts.max()) + 1)
    holes, whole = np.r_[0, np.cumsum(~known.ravel())], np.ones(room, bool)
    for start, length in _stretches(np.sort(offsets)).tolist() if holes[-1] else ():
        whole &= holes[starts + start + length] == holes[starts + start]
    return sums[starts], whole


def first_violation(
    table: OrderedTable, relations: Sequence[Relation], values: Array, known: Array
) -> tuple[int, ...] | None:
    r"""Return the first term of one array at which a relation fails although all its entries are known."""
    found = []
    for f in relations:
        sums, whole = discrepancies(table.arithmetic, f, values, known)
        shifts = np.argwhere(whole & sums.astype(bool))
        found.append(cells_at(f.lead[:1], shifts + f.lead[1]))
    if not any(map(len, found)):
        return None
    terms = np.concatenate(found)
    return tuple(terms[table.order.argsort(terms[:, 0], terms[:, 1:])[0]].tolist())


def explains(table: OrderedTable, relations: Sequence[Relation]) -> bool:
    r"""Return whether no entry contradicts a relation, and the relations generate every entry."""
    values, known = table.grid(table.box)
    arrays = np.unique(table.cells[:, 0]).tolist()
    return all(first_violation(table, relations, values[j], known[j]) is None for j in arrays) and all(
        generate(table, relations, j, table.cells[:0, 1:]).conflict is None for j in arrays
    )
