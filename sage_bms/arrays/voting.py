r"""
Sakata's algorithm with a majority vote at each hole, from the table's own origin and from others.

A hole near the origin can mislead every later vote, while a view from further in may have no such hole.
"""

from functools import cache, cached_property
from math import prod

import numpy as np

from sage_bms._types import Array
from sage_bms.arrays.engine import Engine, FinalState
from sage_bms.arrays.generation import explains, generate
from sage_bms.arrays.ordered_table import OrderedTable, cells_at, row_numbers
from sage_bms.arrays.rational import lifted_votes, takes_primes
from sage_bms.arrays.runs import PreparedRun, scheduled, with_roles
from sage_bms.arrays.schedule import STORE, VISIT, Schedule

#: From how many other origins voting is tried.
_ORIGINS = 24

#: A run on so few cells can afford votes of so many characters, and a larger one less by the cube of its size.
_FEW_CELLS, _LONG_VOTE = 80, 10_000


class _View:
    r"""The table from one origin, on the cells of a schedule: ``sources`` has the index of each one's entry, or -1."""

    def __init__(self, cells: Schedule, sources: Array) -> None:
        self._cells, self.known = cells, (sources >= 0) & (cells.roles != STORE)
        self._sources, self.half = np.where(self.known, sources, -1), int(np.count_nonzero(self.known)) // 2

    @cached_property
    def _schedule(self) -> Schedule:
        r"""A vote at each hole before the last entry."""
        places = np.arange(len(self.known))
        is_hole = (self._cells.roles != STORE) & (places < places[self.known].max(initial=0))
        return with_roles(self._cells, np.where(self.known, VISIT, np.where(is_hole, places, STORE)))

    def run(self, table: OrderedTable) -> PreparedRun:
        symbols = np.concatenate([table.values, table.arithmetic.zeros(1)])[self._sources]
        return PreparedRun(table, self._schedule, symbols)

    def longest_vote(self, table: OrderedTable) -> int:
        r"""Return the most characters for a vote. Those that the table leaves open grow from one another."""
        return 400 + 3 * sum(len(str(u)) for u in table.values[self._sources[self.known]])

    def before_holes(self) -> "_View":
        return _View(
            self._cells, np.where(np.maximum.accumulate(self._schedule.roles) < 0, self._sources, -1)
        )

    def covers(self, other: "_View") -> bool:
        r"""Return whether another view on the same cells has a hole wherever this one has."""
        return self._cells is other._cells and not np.count_nonzero(other.known > self.known)


class Voting:
    r"""
    The runs with votes on one table.

    ``trials`` are the table's :func:`~.rational.trial_tables`. Most origins lead nowhere, which those show sooner.
    """

    def __init__(self, table: OrderedTable, trials: list[OrderedTable]) -> None:
        self._table, self._trials, self._find = table, trials, table.finder()
        self._engines: dict[OrderedTable, Engine] = {}  # on the shared cells, for each trial

    def run(self) -> PreparedRun | None:
        r"""Return the run on the least initial segment that holds the table, unless that is far larger."""
        view = self._view()
        return view.run(self._table) if view else None

    def from_own_origin(self, limit: int) -> FinalState | None:
        r"""Return the end of :meth:`run`, unless its footprint passes the limit or its votes explode."""
        view = self._view()
        return self._finish(self._table, view, limit) if view else None

    def with_long_votes(self, limit: int) -> FinalState | None:
        r"""Do the same with votes as long as a small table can afford, for when nothing but padding is left."""
        table = self._table
        if table.arithmetic.field.is_finite() or not (view := self._view()):
            return None
        longest = min(_LONG_VOTE, _LONG_VOTE * _FEW_CELLS**3 // len(view.known) ** 3)
        return view.run(table).finish(limit, longest) if longest > view.longest_vote(table) else None

    def from_other_origins(self, limit: int) -> FinalState | None:
        r"""
        Return the smallest answer within the limit that explains the table, and is at most half its view.

        A view whose footprint passes that half shows no pattern. Later views that have all its holes are not tried.
        """
        table, best, views = self._table, None, list(filter(None, map(self._view, self._origins())))
        barren: list[_View] = []
        others: list[_View] = []
        least, beaten = cache(lambda: self._least(views[0])), limit
        for view in views:
            if beaten < view.half and beaten < least():
                break
            limit = min(limit, view.half)
            if any(earlier.covers(view) for earlier in barren):
                continue
            reach = view.half if view.half <= 2 * limit else limit
            ends = [(trial, self._finish(trial, view, reach)) for trial in self._trials or [table]]
            state = next((end for trial, end in ends if self._is_answer(trial, end, limit)), None)
            # What a prime suggests is confirmed exactly, and so is that no earlier view was barren.
            if state and self._trials:
                state = self._finish(table, view, limit)
                is_tried = (self._finish(table, other, other.half) for other in others if other.covers(view))
                state = state if self._is_answer(table, state, limit) and all(is_tried) else None
            if state:
                best, limit, beaten = state, state.size - 1, state.size - 1
            if reach == view.half:
                (others if any(end for _, end in ends) else barren).append(view)
        return best

    def _finish(self, table: OrderedTable, view: _View, limit: int) -> FinalState | None:
        run = view.run(table)
        if table.arithmetic.field.is_finite():
            if self._shared is None or (run.schedule.roles < 0).all():
                return run.finish(limit)  # a run without votes has a quicker engine of its own
            if table not in self._engines:
                self._engines[table] = run.engine()
            return run.finish_on(self._engines[table], limit)
        longest = view.longest_vote(table)
        if self._trials and takes_primes(table, len(run.symbols)):
            expected = [(trial.arithmetic, self._finish(trial, view, limit)) for trial in self._trials]
            if state := lifted_votes(run, expected, longest):
                return state
        return run.finish(limit, longest)

    def _is_answer(self, table: OrderedTable, state: FinalState | None, limit: int) -> bool:
        if state is None or state.size > limit:
            return False
        # No relation leads out of a segment. Generating a small one shows a conflict sooner than the full check.
        cells = self._table.enclosing if table.arithmetic.kernel is not None else None
        is_small = cells is not None and prod((cells.max(axis=0) + 1).tolist()) <= 4096
        if cells is not None and is_small and generate(table, state.minimal, 0, cells[:, 1:]).conflict:
            return False
        return explains(table, state.minimal)

    def _least(self, view: _View) -> int:
        r"""Return a lower bound on every answer, which must hold on the cells before a view's first hole."""
        runs = map(view.before_holes().run, self._trials or [self._table])
        return min(state.size for run in runs if (state := run.finish()))

    def _seen_from(self, origin: Array | int) -> OrderedTable:
        cells = self._table.cells - origin
        kept = self._table.allowed(cells[:, 1:])
        return self._table.with_cells(cells[kept], self._table.values[kept])

    @cached_property
    def _shared(self) -> Schedule | None:
        r"""The cells of every view, if there is one array."""
        if self._table.arrays > 1 or self._table.enclosing is None:
            return None
        return scheduled(self._table, self._table.enclosing)

    def _view(self, origin: Array | int = 0) -> _View | None:
        r"""Return a view on an initial segment that holds it, unless that is far larger."""
        if (schedule := self._shared) is None:
            table, cells = self._table, self._table.enclosing
            if cells is None and (cells := self._seen_from(origin).enclosing) is None:
                return None
            known, last = np.flatnonzero(self._find(cells + origin) >= 0), np.full(table.arrays, -1)
            np.maximum.at(last, cells[known, 0], known)
            cells = cells[np.arange(len(cells)) <= last[cells[:, 0]]]
            completed = table.with_cells(cells, table.arithmetic.zeros(len(cells)))
            aligned = completed.cells[completed.segment[0]]  # at the ends of the arrays
            schedule = scheduled(table, aligned)
        return _View(schedule, self._find(schedule.cells + origin))

    def _origins(self) -> Array:
        r"""Return other origins as cells, those whose views have the longest initial segments first."""
        table, exponents = self._table, self._table.cells[:, 2:]
        origins = exponents[np.unique(row_numbers(exponents)[0], return_index=True)[1]]
        origins = origins[table.order.monomials.argsort(origins)][: 4 * _ORIGINS]
        origins = cells_at((0, 0), origins[origins.any(axis=1)])
        if table.has_generators():
            origins = origins[[table.allowed((table.cells - origin)[:, 1:]).any() for origin in origins]]
        if table.arrays > 1 or self._table.enclosing is None:
            lengths = np.array([len(self._seen_from(origin).segment[0]) for origin in origins])
        else:
            first = self._table.enclosing[: len(table.cells) + 1]
            batches = np.array_split(origins[:, None], 1 + len(first) // 1000)
            lengths = np.concatenate([(self._find(first + batch) < 0).argmax(axis=1) for batch in batches])
        return origins[np.argsort(-lengths, kind="stable")[:_ORIGINS]]
