r"""
The methods that find the relations of a table, and the choice among them.

Sakata's algorithm needs an initial segment of the order. For any other table the relations must
*explain* it: no entry contradicts one, and they generate every entry from values on the footprint.
The methods below are tried in turn, and the first two prove that their answer is minimal.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from math import isqrt
from typing import NamedTuple

import numpy as np

from sage_bms._arguments.tables import check_size
from sage_bms._types import Array, Exponent
from sage_bms.arrays.engine import AuxiliarySet, Engine, FinalState, Relation
from sage_bms.arrays.generation import explains, generated
from sage_bms.arrays.hankel import relations_among, smallest_relations
from sage_bms.arrays.ordered_table import OrderedTable, cells_at, row_numbers
from sage_bms.arrays.rational import lifted_relations, lifted_run, lifted_votes, of_sequence, trial_table
from sage_bms.arrays.sakata import Sakata
from sage_bms.arrays.schedule import STORE, VISIT, Schedule
from sage_bms.linear.lifting import is_lifted
from sage_bms.monomials.module_order import Term, term_divides, term_rows, terms_in_rows
from sage_bms.monomials.staircase import exponents_up_to, moved
from sage_bms.univariate.large_primes import is_large_prime_field

#: Sequences of more terms than this are handed over once their linear complexity passes an eighth of it.
LONG_SEQUENCE = 1 << 14

#: Up to so many rational entries, fractions are faster than primes.
_FEW_FRACTIONS = 20

#: Under a graded order, linear algebra may take about this many operations before voting is tried instead.
_HANKEL_WORK = 10**11

#: From how many origins voting is tried, when holes near the first may have misled it.
_ORIGINS = 24


class Solution(NamedTuple):
    r"""
    The relations of a table, and how they were found.

    ``method`` is ``"segment"``, ``"periodic"``, ``"hankel"``, ``"voting"``, ``"shifted"`` or ``"padded"``.
    ``auxiliary`` is ``None`` unless the relations come from a run on the table itself.
    """

    method: str
    minimal: list[Relation]
    auxiliary: AuxiliarySet | None = None


def solve(table: OrderedTable, periods: Exponent | None = None) -> Solution:
    r"""Return minimal relations that explain the table, or the array that has these periods."""
    if periods is not None:
        return _solution("periodic", prepared_run(table, "periodic", periods).finish())
    first = _on_segment(table)
    if table.is_segment() or explains(table, first.minimal):
        return first
    count = len(table.cells)
    graded = table.is_graded()
    if (relations := _by_hankel(table, isqrt(_HANKEL_WORK // count) if graded else count)) is not None:
        return Solution("hankel", relations)
    found = _by_voting(table) if graded else _through_graded_order(table)
    if found:
        return found
    kept = None if graded else _keeping_graded_relations(table)
    # If the last entry of the box is not zero, padding leaves the whole box as the footprint.
    if kept and table.grid(table.box)[0].ravel()[-1] and _size(table, kept.minimal) < count:
        return kept
    padded = _solution("padded", prepared_run(table, "padded").finish())
    return kept if kept and _size(table, kept.minimal) < _size(table, padded.minimal) else padded


def _by_hankel(table: OrderedTable, limit: int) -> list[Relation] | None:
    r"""Return the relations that linear algebra finds, if they explain the table."""

    def found(over: OrderedTable) -> list[Relation] | None:
        relations = smallest_relations(over, limit)
        return relations if relations is not None and explains(over, relations) else None

    if len(table.cells) > _FEW_FRACTIONS and is_lifted(table.arithmetic, table.algorithm):
        if (expected := found(trial := trial_table(table))) is None:
            return None
        leads = {f.lead for f in expected}
        # Columns that are independent modulo a prime are so over the rationals, which proves minimality.
        # It is not enough that each lies outside the span of those before it, since holes can make those dependent.
        if not relations_among(trial, table.footprint(leads), []):
            for relations in islice(lifted_relations(table, partial(smallest_relations, limit=limit)), 3):
                if {f.lead for f in relations} == leads and explains(table, relations):
                    return relations
    return found(table)


def _size(table: OrderedTable, relations: list[Relation]) -> int:
    return len(table.footprint({f.lead for f in relations}))


def _solution(method: str, state: FinalState | None) -> Solution:
    assert state is not None, "a run without a limit reaches its end"
    return Solution(method, state.minimal, state.auxiliary)


def _box_size(table: OrderedTable) -> int:
    r"""Return a bound on the footprint of the table padded with zeros."""
    return table.arrays * table.positions * int(np.prod(table.box, dtype=object))


def _on_segment(table: OrderedTable) -> Solution:
    r"""Return the relations of the largest initial segment; one plain array has quicker ways than the engine alone."""
    A, chosen = table.arithmetic, table.segment[0]
    if _is_modular(table, len(chosen)):
        return Solution("segment", *lifted_run(table.order, table.cells[chosen], table.values[chosen]))
    is_sequence = _is_plain(table) and table.variables == 1
    if not (is_sequence and is_large_prime_field(A) and table.algorithm is None):
        is_long = (
            is_sequence and len(chosen) > LONG_SEQUENCE and A.kernel is not None and A.field.degree() == 1
        )
        if state := _segment_run(table, LONG_SEQUENCE // 8 if is_long else None).finish():
            return _solution("segment", state)
    return Solution("segment", *of_sequence(A, table.values[chosen]))


def _is_plain(table: OrderedTable) -> bool:
    return table.arrays == 1 and table.generators == [(0, (0,) * table.variables)]


def _is_modular(table: OrderedTable, count: int) -> bool:
    r"""Return whether a run on so many cells is best made modulo primes."""
    return count > _FEW_FRACTIONS and _is_plain(table) and is_lifted(table.arithmetic, table.algorithm)


class PreparedRun:
    r"""
    The engine with its input, to be finished or followed step by step.

    ``limit`` and ``reduce_each_step`` are the engine's. With ``longest``, it gives up at a longer symbol.
    """

    def __init__(
        self,
        table: OrderedTable,
        schedule: Schedule,
        symbols: Array,
        limit: int | None = None,
        reduce_each_step: bool = False,
        longest: int | None = None,
    ) -> None:
        A = table.arithmetic
        self.engine = Engine(A, schedule, limit, reduce_each_step)
        self._symbols, self._longest, one = symbols, longest, A.array([A.one])
        self._initial = [Relation(g, term_rows([g], table.variables), one) for g in table.generators]
        self._is_modular = _is_modular(table, len(symbols))

    def finish(self) -> FinalState | None:
        if self._is_modular and self._longest is not None:
            # A prime adds about seven digits. A few long entries are worked sooner in fractions than by many primes.
            needed, affordable = self._longest // 7 + 8, len(self._symbols) ** 2 // 32 + 8
            state = lifted_votes(self.engine, self._symbols, min(needed, affordable))
            if state or needed <= affordable:
                return state
        return self.engine.run(self._symbols, self._initial, longest=self._longest)

    def readable(self) -> Sakata:
        return self.engine.readable(self._symbols, self._initial)


def prepared_run(table: OrderedTable, method: str, periods: Exponent | None = None) -> PreparedRun:
    r"""Return the run of a method if it has its own, and else that on the initial segment."""
    if periods is not None:
        return _box_run(table, _period(table, periods), True)
    if method == "padded":
        return _box_run(table, table.grid(table.box)[0], False)
    return (method == "voting" and _voting_run(table, _box_size(table))) or _segment_run(table)


def _scheduled(
    table: OrderedTable, cells: Array, values: Array, voted: Array | None = None
) -> tuple[Schedule, Array]:
    r"""Return the schedule and the symbols for allowed cells in reading order; ``voted`` marks unknown ones."""
    fillers = cells[:0]
    if depth := max(exponent[-1] for _, exponent in table.generators):
        # The engine wants whole lines. It only multiplies these cells by zero.
        lines = np.unique(cells[:, :-1], axis=0)
        fillers = np.c_[np.repeat(lines, depth, axis=0), np.tile(np.arange(depth), len(lines))]
        fillers = fillers[~table.allowed(fillers[:, 1:])]
    roles = np.repeat([STORE, VISIT], [len(fillers), len(cells)])
    if voted is not None:
        voters = len(fillers) + np.flatnonzero(voted)
        roles[voters] = voters
    schedule = Schedule(table.order, np.concatenate([fillers, cells]), roles)
    return schedule, np.concatenate([table.arithmetic.zeros(len(fillers)), values])


def _segment_run(table: OrderedTable, limit: int | None = None) -> PreparedRun:
    r"""Return the run on the largest initial segment of the table."""
    chosen = table.segment[0]
    return PreparedRun(table, *_scheduled(table, table.cells[chosen], table.values[chosen]), limit)


def _period(table: OrderedTable, periods: Exponent) -> Array:
    r"""Return one period of the table, which must give each of its entries, and always the same value."""
    folded = np.c_[table.cells[:, :2], table.cells[:, 2:] % periods]
    values, known = table.with_cells(folded[::-1], table.values[::-1]).grid(periods)
    if len(wrong := np.flatnonzero(values[tuple(folded.T)] != table.values)):
        index = tuple(table.cells[wrong[0], 2:].tolist())
        raise ValueError(f"the table does not have the periods {periods}: the entry at {index} differs")
    if not known.all():
        index = tuple(np.argwhere(~known)[0, 2:].tolist())
        raise ValueError(f"the table lacks the entry at {index} of its period")
    return values


def _box_run(table: OrderedTable, period: Array, periodic: bool) -> PreparedRun:
    r"""
    Return the run on the infinite array that repeats ``period``, or is zero outside it, under any order.

    No leading exponent passes the period, and a shift past it repeats an earlier one or meets only
    zeros. So the points of twice the period are enough (Sakata's Theorem 3), and polynomials
    that are kept reduced read no further than three times the period.
    """
    sides = np.array(period.shape[2:])
    start = np.max([exponent for _, exponent in table.generators], axis=0)
    shape = (*period.shape[:2], *(3 * sides + start))
    check_size((len(shape), *shape))
    cells = table.in_reading_order(np.indices(shape).reshape(len(shape), -1).T)
    symbols = period[(*cells[:, :2].T, *(cells[:, 2:] % sides).T)]
    if not periodic:
        outside = (cells[:, 2:] >= sides).any(axis=1)
        symbols[outside] = table.arithmetic.zeros(int(outside.sum()))
    visited = (cells[:, 2:] < 2 * sides + start).all(axis=1) & table.allowed(cells[:, 1:])
    schedule = Schedule(table.order, cells, np.where(visited, VISIT, STORE))
    return PreparedRun(table, schedule, symbols, reduce_each_step=True)


def _enclosing(table: OrderedTable) -> Array | None:
    r"""
    Return in reading order the cells up to the degree of each array's last, which serve for its views too.

    There are none unless the order is graded, or if they are far more than the table's.
    """
    weights, blocks = table.order.matrix[0], []
    if not table.is_graded() or max(weights) >> 24:
        return None
    ordered = table.in_reading_order(table.cells)[::-1]
    for j, i, *b in ordered[np.unique(ordered[:, 0], return_index=True)[1]].tolist():
        for position, (shift, *_) in enumerate(table.order.offsets):
            bound = table.key((i, tuple(b)))[0] - shift
            if (exponents := exponents_up_to(weights, bound, 4096 + 32 * len(table.cells))) is None:
                return None
            blocks.append(cells_at((j, position), exponents))
    cells = np.concatenate(blocks)
    return table.in_reading_order(cells[table.allowed(cells[:, 1:])])


def _voting_run(table: OrderedTable, limit: int, cells: Array | None = None) -> PreparedRun | None:
    r"""Return the run on the least initial segment that holds the table, among ``cells``, with a vote at each hole."""
    if cells is None and (cells := _enclosing(table)) is None:
        return None

    def located(cells: Array) -> tuple[Array, Array]:
        numbers, given = row_numbers(cells, table.cells)
        by_number = np.argsort(given)
        source = by_number[np.minimum(np.searchsorted(given[by_number], numbers), len(given) - 1)]
        return source, given[source] == numbers

    source, known = located(cells)
    last = np.full(table.arrays, -1)
    np.maximum.at(last, cells[known, 0], np.flatnonzero(known))
    kept = np.arange(len(cells)) <= last[cells[:, 0]]
    cells, source, known = cells[kept], source[kept], known[kept]
    if table.arrays > 1:  # they are aligned at their ends
        completed = table.with_cells(cells, table.arithmetic.zeros(len(cells)))
        source, known = located(cells := completed.cells[completed.segment[0]])
    schedule, symbols = _scheduled(table, cells, table.values[source], ~known)
    # Votes that the table does not determine are computed from one another, and their lengths explode.
    longest = None if table.arithmetic.field.is_finite() else 200 + 2 * sum(len(str(u)) for u in table.values)
    return PreparedRun(table, schedule, symbols, limit, longest=longest)


def _seen_from(table: OrderedTable, origin: Array) -> OrderedTable | None:
    r"""Return the table as seen from another origin, unless nothing is left of it."""
    cells = table.cells - (0, 0, *origin)
    kept = table.allowed(cells[:, 1:])
    return table.with_cells(cells[kept], table.values[kept]) if kept.any() else None


def _origins(table: OrderedTable, enclosing: Array | None) -> Iterator[tuple[Array, OrderedTable]]:
    r"""Yield other origins with their views of the table, those with the longest initial segments first."""
    candidates = np.unique(table.cells[:, 2:], axis=0)
    candidates = candidates[table.order.monomials.argsort(candidates)][: 4 * _ORIGINS]
    known = np.pad(table.grid(table.box)[1][0], [(0, 0)] + [(0, 1)] * table.variables)

    def segment_length(origin: Array) -> int:
        if table.arrays > 1 or enclosing is None:
            return len(view.segment[0]) if (view := _seen_from(table, origin)) else 0
        first = enclosing[: len(table.cells) + 1]
        return int(known[(first[:, 1], *np.minimum(first[:, 2:] + origin, table.box).T)].argmin())

    ranked = sorted(candidates[candidates.any(axis=1)], key=segment_length, reverse=True)
    return islice(((origin, view) for origin in ranked if (view := _seen_from(table, origin))), _ORIGINS)


def _by_voting(table: OrderedTable) -> Solution | None:
    r"""Return the smallest answer that voting on the holes gives."""
    best, limit, enclosing = None, _box_size(table), _enclosing(table)

    def voted(view: OrderedTable | None) -> FinalState | None:
        run = view and _voting_run(view, limit, enclosing)
        return run.finish() if run else None

    if state := voted(table):
        best, limit = _solution("voting", state), state.size - 1
    if len(table.cells) == _box_size(table):
        return best
    trial = trial_table(table)  # most origins lead nowhere, which a prime shows sooner
    for origin, view in _origins(trial, enclosing):
        limit = min(limit, len(view.cells) // 2)
        if not ((state := voted(view)) and explains(trial, state.minimal)):
            continue
        if trial is table or ((state := voted(_seen_from(table, origin))) and explains(table, state.minimal)):
            best, limit = Solution("shifted", state.minimal), state.size - 1
    return best


def _through_graded_order(table: OrderedTable) -> Solution | None:
    r"""Return the answer for the array that the relations under a graded order generate."""
    graded = table.graded()
    if len(table.cells) == _box_size(table):
        found = _on_segment(graded)
        if not explains(graded, found.minimal):
            return None
    else:
        found = solve(graded)
    size = _size(graded, found.minimal)
    if 2 * size > len(table.cells):
        return None
    # The footprint under the table's own order may be far longer in one direction.
    sides = np.array(table.box)
    while True:
        larger = generated(graded, found.minimal, sides)
        if (relations := smallest_relations(table.with_cells(larger.cells, larger.values), size)) is None:
            return None
        short = 2 * np.max([f.lead[1] for f in relations], axis=0) > sides
        if not short.any():
            return Solution("shifted", relations) if explains(table, relations) else None
        sides[short] *= 2


def _keeping_graded_relations(table: OrderedTable) -> Solution | None:
    r"""
    Return those relations under a graded order that still explain the table, with monomials beyond the table.

    This serves a table such as Pascal's, whose rule alone leaves an infinite footprint.
    """
    rules = [table.monic(f.vector(table.arithmetic)) for f in solve(table.graded()).minimal]
    # A rule may lead out of the box, and then needs initial values there.
    for sides in (table.box, [2 * sum(table.box)] * table.variables):
        ends = {
            (i, moved(a, k, max(0, side - a[k]))) for i, a in table.generators for k, side in enumerate(sides)
        }
        kept: list[Relation] = []
        found = None
        for f in rules:
            if (trial := _closed(table, [*kept, f], ends)) and explains(table, trial):
                kept, found = [*kept, f], trial
        if found:
            return Solution("shifted", found)
    return None


def _closed(table: OrderedTable, rules: list[Relation], ends: set[Term]) -> list[Relation] | None:
    r"""Return the rules with those of the monomials that they leave standard, if together they are reduced."""
    leads, one = {f.lead for f in rules}, table.arithmetic.field.one()
    ends = {m for m in ends if not any(term_divides(lead, m) for lead in leads | (ends - {m}))}
    relations = rules + [table.relation({m: one}) for m in sorted(ends)]
    for f in rules:
        if any(g is not f and term_divides(g.lead, t) for t in terms_in_rows(f.terms) for g in relations):
            return None
    return sorted(relations, key=lambda f: (f.lead[0], table.key(f.lead)))
