r"""
Generating arrays from recurrences (Sakata's Algorithm 1), and finding where a table contradicts them.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from sage_bms._arguments.tables import check_size
from sage_bms._types import Array, CompiledObject, Exponent
from sage_bms.arrays.engine import AuxiliarySet, Relation
from sage_bms.arrays.ordered_table import OrderedTable, box_strides, cells_at
from sage_bms.arrays.schedule import usual_step
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.echelon import Echelon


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


def _stretches(offsets: Array) -> Array:
    r"""Return the start and the length of each stretch of consecutive offsets."""
    firsts = np.flatnonzero(np.diff(offsets, prepend=offsets[:1] - 2) != 1)
    return np.c_[offsets[firsts], np.diff(firsts, append=len(offsets))]


def _form(arithmetic: Arithmetic, offsets: Array, coefficients: Array) -> CompiledObject:
    rising = np.argsort(offsets, kind="stable")
    return compiled("generation").Form(arithmetic.kernel, offsets[rising], coefficients[rising])


def _recur(
    arithmetic: Arithmetic, arrays: Array, places: Array, chosen: Array, rules: dict[int, tuple[Array, Array]]
) -> None:
    r"""In each of the arrays, set each place in turn by its chosen rule, a pair of offsets and coefficients."""
    if arithmetic.kernel is None:
        for values in arrays:
            for place, k in zip(places.tolist(), chosen.tolist(), strict=True):
                values[place] = arithmetic.dot(values[place + rules[k][0]], rules[k][1])
        return
    kernel, packed = compiled("generation"), {}
    for k, (offsets, coefficients) in rules.items():
        near = (offsets < 0) & (offsets > -kernel.NEAR)
        packed[k] = [_form(arithmetic, offsets[part], coefficients[part]) for part in (~near, near)]
    for values in arrays:
        kernel.recur(arithmetic.kernel, values, places, chosen, packed)


def _layout(terms: Array, shape: Sequence[int]) -> tuple[Array, int, int]:
    r"""
    Return the strides, the place of the origin and the size of a flat array for rising terms of a box.

    Where it pays, the box is sheared, so that most terms lie next to the one before.
    """
    size = int(np.prod(shape))
    step = usual_step(np.diff(terms, axis=0)) if len(terms) > 1024 else np.zeros(1)
    for axis in np.flatnonzero(np.abs(step) == 1)[-1:]:
        units = np.eye(len(shape), dtype=np.int64)
        along = units[axis] * step[axis]
        shear = np.c_[np.delete(units - np.outer(along, step), axis, axis=1), along]
        moved = (terms @ shear).T.copy()
        least, sides = moved.min(axis=1), np.ptp(moved, axis=1) + 1
        if np.prod(sides, dtype=object) <= 2 * size:
            return shear @ box_strides(sides), -int(least @ box_strides(sides)), int(np.prod(sides))
    return box_strides(shape), 0, size


class _Rules:
    r"""
    Monic relations as rules for a term's value: the steps to earlier terms, and their coefficients.

    ``settled``, if given, marks on a box the terms that need no rule.
    """

    def __init__(
        self, table: OrderedTable, relations: Sequence[Relation], settled: Array | None = None
    ) -> None:
        self._table, self._relations = table, relations
        self._settled = None if settled is None else np.pad(settled, [(0, 1)] * settled.ndim)
        self._made: dict[int, tuple[Array, Array]] = {}

    def __getitem__(self, k: int) -> tuple[Array, Array]:
        if k not in self._made:
            (position, exponent), terms, coefficients = self._relations[k]
            steps = terms - (position, *exponent)
            tail = steps.any(axis=1)
            self._made[k] = steps[tail], self._table.arithmetic.neg(coefficients[tail])
        return self._made[k]

    def choose(self, terms: Array) -> Array:
        r"""Return the first rule that applies to each term, or -1 if it is settled or in the footprint."""
        chosen, left, columns = np.full(len(terms), -1), np.arange(len(terms)), np.ascontiguousarray(terms.T)
        if self._settled is not None:
            edge = np.array(self._settled.shape)[:, None] - 1
            left = left[~self._settled[tuple(np.minimum(columns, edge))]]
            columns = columns[:, left]
        for k, (position, lead) in enumerate(f.lead for f in self._relations):
            if not len(left):
                break
            applies = columns[0] == position
            for column, least in zip(columns[1:], lead, strict=True):
                applies &= column >= least
            chosen[left[applies]] = k
            left, columns = left[~applies], columns.compress(~applies, axis=1)
        return chosen

    def closure(self, terms: Array) -> Array:
        r"""Return which terms are needed for these, as booleans on a box; the rules may lead out of theirs."""
        shape = (self._table.positions, *(terms[:, 1:].max(axis=0) + 1))
        check_size(shape)
        needed = np.zeros(shape, bool)
        needed[tuple(terms.T)] = True
        terms = np.argwhere(needed)  # each once
        while len(terms):
            chosen = self.choose(terms)
            ruled = [(terms[chosen == k], self[k][0]) for k in np.unique(chosen[chosen >= 0]).tolist()]
            reach = [rows.max(axis=0) + steps.max(axis=0, initial=0) + 1 for rows, steps in ruled]
            shape = tuple(np.max([needed.shape, *reach], axis=0))
            check_size(shape)
            needed = np.pad(needed, [(0, new - old) for new, old in zip(shape, needed.shape, strict=True)])
            strides, edges = box_strides(shape), np.zeros(needed.size + 1, np.int32)
            for pair in ruled:
                # A stretch of places and a stretch of steps reach one stretch together.
                few, many = sorted((_stretches(np.sort(rows @ strides)) for rows in pair), key=len)
                starts, lengths = many.T
                for start, length in few.tolist():
                    edges[starts + start] += 1
                    edges[starts + lengths + (start + length - 1)] -= 1
            reached = (np.cumsum(edges[:-1]) > 0).reshape(shape)
            terms = np.argwhere(reached & ~needed)
            needed |= reached
        return needed


def generate(
    table: OrderedTable,
    relations: Sequence[Relation],
    array: int,
    wanted: Array | None = None,
    settled: Array | None = None,
) -> Generated:
    r"""
    Generate one array at its given terms and at the rows ``(position, *exponent)`` of ``wanted``.

    Each value outside the footprint comes from the first relation that applies. Initial values that
    are not given are carried along as unknowns, and solved for from the given values further out.
    The given terms that ``settled`` marks on a box are taken as they are. Without ``wanted``, only
    the conflict is found.
    """
    A, mine = table.arithmetic, table.cells[:, 0] == array
    rules = _Rules(table, relations, settled)
    given, given_values = table.cells[mine, 1:], table.values[mine]
    needed = rules.closure(given if wanted is None else np.concatenate([given, wanted]))
    terms = np.argwhere(needed)
    terms = terms[table.order.argsort(terms[:, 0], terms[:, 1:])]
    strides, origin, size = _layout(terms, needed.shape)
    places, given_places = terms @ strides + origin, given @ strides + origin
    chosen, flat_values, is_given = rules.choose(terms), A.zeros(size), np.zeros(size, bool)
    flat_values[given_places], is_given[given_places] = given_values, True

    def term_at(place: int) -> tuple[int, ...]:
        return tuple(terms[np.argmax(places == place)].tolist())

    # Row k says what each value gains from unknown k; the last row is the value if they are all zero.
    unknown, ruled = places[(chosen < 0) & ~is_given[places]], chosen >= 0
    check_size((len(unknown) + 1, *needed.shape))
    forms = np.concatenate([A.zeros((len(unknown), size)), flat_values[None]])
    forms[np.arange(len(unknown)), unknown] = A.full(len(unknown), A.one)
    flat = {k: (rules[k][0] @ strides, rules[k][1]) for k in np.unique(chosen[ruled]).tolist()}
    _recur(A, forms, places[ruled], chosen[ruled], flat)

    checked = places[is_given[places]]
    equations = forms[:, checked].T.copy()
    equations[:, -1] = A.sub(equations[:, -1], flat_values[checked])
    span, conflict = Echelon(A, len(unknown), 1), None
    for k in np.flatnonzero(equations.astype(bool).any(axis=1)).tolist():
        if not span.add_reduced(rest := span.reduce(equations[k])) and rest[-1]:
            conflict = term_at(checked[k])
            break
    if wanted is None:
        return Generated(A.zeros(needed.shape), np.zeros_like(needed), conflict, None)
    # Substituting each solved unknown leaves the free ones, which are taken as zero.
    for row, pivot in zip(span.rows(), span.pivots().tolist(), strict=True):
        forms = A.sub(forms, A.matmul(row[:, None], forms[pivot][None]))
    open_places = unknown[forms[:-1, wanted @ strides + origin].astype(bool).any(axis=1)]
    values = A.zeros(needed.shape)
    values[tuple(terms.T)] = forms[-1, places]
    return Generated(values, needed, conflict, term_at(open_places[0]) if len(open_places) else None)


def short_sides_first(
    table: OrderedTable, relations: Sequence[Relation], box: Sequence[int]
) -> list[Relation]:
    r"""
    Return the relations that lead with a power of one variable, from a box's shortest side on, and then the others.

    A rule trades the degree in its variable for degree in the rest. So the first rule leads out of the
    box by as much as its side is long.
    """
    lengths = [weight * side for weight, side in zip(table.order.matrix[0], box, strict=True)]

    def rank(f: Relation) -> tuple[int, int]:
        sides = list(compress(lengths, f.lead[1]))
        return len(sides), sum(sides)

    return sorted(relations, key=rank)


def within_reach(table: OrderedTable, relations: Sequence[Relation], wanted: Array) -> OrderedTable:
    r"""Return the table without the entries outside the box that generating ``wanted`` fills."""
    box = _Rules(table, relations).closure(wanted).shape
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
        form = _form(arithmetic, offsets, coefficients)
        compiled("generation").correlate(arithmetic.kernel, sums, values, form)
    else:
        for offset, c in zip(offsets.tolist(), coefficients, strict=True):
            arithmetic.axpy(sums, c, values[offset : offset + count])
    return sums


def discrepancies(arithmetic: Arithmetic, f: Relation, values: Array, known: Array) -> tuple[Array, Array]:
    r"""Return the discrepancy of `f` in one array at each shift inside the box, and where it reads no hole."""
    strides, room = box_strides(values.shape), np.array(values.shape[1:]) - f.terms[:, 1:].max(axis=0)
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
    if any(first_violation(table, [f], values[j], known[j]) for j in arrays for f in relations):
        return False
    return all(generate(table, relations, j).conflict is None for j in arrays)


def _is_groebner(table: OrderedTable, leads: Array, top: Exponent) -> bool:
    r"""
    Return whether the segment is long enough to prove that its minimal polynomials are a Gröbner basis.

    ``top`` is the largest exponent of the footprint. The remainder of an S-polynomial holds wherever the multiples of
    its least common multiple lie in the segment. If that is at every shift in the footprint, it holds on the whole
    segment, since the other shifts reduce to those. It has only terms of the footprint, so it is zero.
    """
    leads = leads[np.lexsort(leads.T)]
    for k in range(1, len(leads)):
        multiples = np.maximum(leads[:k], leads[k])
        while len(multiples):  # Schreyer's pairs, those whose multiple no other divides, are enough
            least = multiples[multiples.sum(axis=1).argmin()]
            if table.is_untested((0, tuple(least.tolist())), 0, top):
                return False
            multiples = multiples[(multiples < least).any(axis=1)]
    return True


def segment_explains(
    table: OrderedTable, relations: Sequence[Relation], auxiliary: AuxiliarySet | None
) -> bool:
    r"""
    Do as :func:`explains` for the minimal and the auxiliary polynomials of the table's initial segment.

    What a Gröbner basis generates obeys all of it, whichever relation gives each value. So it is enough to
    continue the segment, by few relations, and to compare.
    """
    if not auxiliary or not table.is_plain():
        return explains(table, relations)
    _, top = max(auxiliary, key=table.key)  # the spans cover the footprint
    if not _is_groebner(table, np.array([f.lead[1] for f in relations]), top):
        return explains(table, relations)
    values, known = table.grid(table.box)
    # Values that stray from the table can grow very long, so one relation looks for a contradiction first.
    if table.arithmetic.kernel is None and first_violation(table, relations[:1], values[0], known[0]):
        return False
    settled = np.zeros_like(known[0])
    settled[tuple(table.cells[table.segment[0], 1:].T)] = True
    rules = short_sides_first(table, relations, table.box)
    return generate(table, rules, 0, settled=settled).conflict is None
