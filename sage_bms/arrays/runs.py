r"""
A table laid out for the engine: its initial segment, or the infinite array that repeats or pads it.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from sage_bms._arguments.tables import check_size
from sage_bms._types import Array, Exponent
from sage_bms.arrays.engine import Engine, FinalState, Relation
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.sakata import Sakata
from sage_bms.arrays.schedule import STORE, VISIT, Schedule
from sage_bms.monomials.module_order import term_rows


class PreparedRun(NamedTuple):
    r"""The engine's input, to be finished or followed step by step."""

    table: OrderedTable
    schedule: Schedule
    symbols: Array
    reduce_each_step: bool = False

    def engine(self, limit: int | None = None) -> Engine:
        return Engine(self.table.arithmetic, self.schedule, limit, self.reduce_each_step)

    def _initial(self) -> list[Relation] | None:
        table, A = self.table, self.table.arithmetic
        if not table.has_generators():
            return None
        return [Relation(g, term_rows([g], table.variables), A.array([A.one])) for g in table.generators]

    def finish(self, limit: int | None = None, longest: int | None = None) -> FinalState | None:
        r"""Return the end of the run, unless the footprint passes ``limit`` or a symbol is longer than ``longest``."""
        return self.engine(limit).run(self.symbols, self._initial(), longest=longest)

    def finish_on(self, engine: Engine, limit: int) -> FinalState | None:
        r"""Do the same with the engine of a run that differs only in its roles and symbols."""
        return engine.with_roles(self.schedule, limit).run(self.symbols, self._initial())

    def readable(self) -> Sakata:
        return self.engine().readable(self.symbols, self._initial())


def scheduled(table: OrderedTable, cells: Array) -> Schedule:
    r"""Return the schedule that visits allowed cells in reading order, after it stores any others that it needs."""
    fillers = cells[:0]
    if depth := max(exponent[-1] for _, exponent in table.generators):
        # The engine wants whole lines. It only multiplies these cells by zero.
        lines = np.unique(cells[:, :-1], axis=0)
        fillers = np.c_[np.repeat(lines, depth, axis=0), np.tile(np.arange(depth), len(lines))]
        fillers = fillers[~table.allowed(fillers[:, 1:])]
    roles = np.repeat([STORE, VISIT], [len(fillers), len(cells)])
    return Schedule(table.order, np.concatenate([fillers, cells]), roles)


def with_roles(schedule: Schedule, roles: Array) -> Schedule:
    r"""Return a schedule with other roles, without sorting and checking its cells again."""
    schedule = copy(schedule)
    schedule.roles = roles
    return schedule


def segment_run(table: OrderedTable) -> PreparedRun:
    r"""Return the run on the largest initial segment of the table."""
    chosen = table.segment[0]
    schedule = scheduled(table, table.cells[chosen])
    fillers = table.arithmetic.zeros(len(schedule.cells) - len(chosen))
    return PreparedRun(table, schedule, np.concatenate([fillers, table.values[chosen]]))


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


def box_run(table: OrderedTable, periods: Exponent | None) -> PreparedRun:
    r"""
    Return the run on the infinite array that has these periods, or else is zero outside the table, under any order.

    No leading exponent passes the period, and a shift past it repeats an earlier one or meets only
    zeros. So the points of twice the period are enough (Sakata's Theorem 3), and polynomials
    that are kept reduced read no further than three times the period.
    """
    period = table.grid(table.box)[0] if periods is None else _period(table, periods)
    sides = np.array(period.shape[2:])
    start = np.max([exponent for _, exponent in table.generators], axis=0)
    shape = (*period.shape[:2], *(3 * sides + start))
    check_size((len(shape), *shape))
    cells = table.in_reading_order(np.indices(shape).reshape(len(shape), -1).T)
    symbols = period[(*cells[:, :2].T, *(cells[:, 2:] % sides).T)]
    if periods is None:
        outside = (cells[:, 2:] >= sides).any(axis=1)
        symbols[outside] = table.arithmetic.zeros(int(outside.sum()))
    visited = (cells[:, 2:] < 2 * sides + start).all(axis=1) & table.allowed(cells[:, 1:])
    schedule = Schedule(table.order, cells, np.where(visited, VISIT, STORE))
    return PreparedRun(table, schedule, symbols, reduce_each_step=True)
