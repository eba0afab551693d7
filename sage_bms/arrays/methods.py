r"""
The methods that find the relations of a table, and the choice among them.

Sakata's algorithm needs an initial segment of the order. For any other table the relations must
*explain* it: no entry contradicts one, and they generate every entry from values on the footprint.
The methods below are tried in turn, and the first two prove that their answer is minimal.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from math import isqrt, prod
from typing import NamedTuple

import numpy as np

from sage_bms._types import Exponent
from sage_bms.arrays.engine import AuxiliarySet, FinalState, Relation
from sage_bms.arrays.generation import explains, generated, segment_explains
from sage_bms.arrays.hankel import eliminate, is_undetermined, relations_among, smallest_relations
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.rational import (
    are_congruent,
    lifted_box,
    lifted_relations,
    lifted_segment,
    of_sequence,
    takes_primes,
    trial_tables,
)
from sage_bms.arrays.runs import PreparedRun, box_run, segment_run
from sage_bms.arrays.voting import Voting
from sage_bms.monomials.module_order import Term, term_divides, terms_in_rows
from sage_bms.monomials.staircase import moved
from sage_bms.univariate.large_primes import is_large_prime_field

#: Sequences of more terms than this are handed over once their linear complexity passes an eighth of it.
LONG_SEQUENCE = 1 << 14

#: Under a graded order, linear algebra may take about this many operations before voting is tried instead.
_HANKEL_WORK = 10**11


class Solution(NamedTuple):
    r"""
    The relations of a table, and how they were found.

    ``method`` is ``"segment"``, ``"periodic"``, ``"hankel"``, ``"voting"``, ``"shifted"`` or ``"padded"``.
    ``auxiliary`` is ``None`` unless the relations come from a run on the table itself.
    """

    method: str
    minimal: list[Relation]
    auxiliary: AuxiliarySet | None = None


def solve(table: OrderedTable, periods: Exponent | None = None, is_final: bool = True) -> Solution:
    r"""
    Return minimal relations that explain the table, or the array that has these periods.

    Unless the answer ``is_final``, more is computed from it, and so it must not have very long coefficients.
    """
    if periods is not None:
        return _on_box(table, periods)
    first = _on_segment(table)
    if table.is_segment() or segment_explains(table, first.minimal, first.auxiliary):
        return first
    count, graded, trials = len(table.cells), table.is_graded(), trial_tables(table)
    if (
        relations := _by_hankel(table, trials, isqrt(_HANKEL_WORK // count) if graded else count)
    ) is not None:
        return Solution("hankel", relations)
    if graded:
        voted = _by_voting(table, trials, is_final)
        if voted and not _may_pad_below(table, trials, _size(table, voted.minimal)):
            return voted
        return _smallest(table, voted, _on_box(table))
    under_grading = cache(partial(solve, table.graded(), is_final=False))
    if found := _through_graded_order(table, under_grading):
        return found
    kept = _keeping_graded_relations(table, under_grading())
    # If the last entry of the box is not zero, padding leaves the whole box as the footprint.
    if kept and table.grid(table.box)[0].ravel()[-1] and _size(table, kept.minimal) < count:
        return kept
    return _smallest(table, _on_box(table), kept)


def prepared_run(table: OrderedTable, method: str, periods: Exponent | None = None) -> PreparedRun:
    r"""Return the run of a method if it has its own, and else that on the initial segment."""
    if periods is not None or method == "padded":
        return box_run(table, periods)
    return (method == "voting" and Voting(table, []).run()) or segment_run(table)


def _size(table: OrderedTable, relations: list[Relation]) -> int:
    return len(table.footprint({f.lead for f in relations}))


def _smallest(table: OrderedTable, *solutions: Solution | None) -> Solution:
    r"""Return the first of those with the smallest footprint."""
    return min(filter(None, solutions), key=lambda solution: _size(table, solution.minimal))


def _solution(method: str, state: FinalState | None) -> Solution:
    assert state is not None, "a run without a limit reaches its end"
    return Solution(method, state.minimal, state.auxiliary)


def _box_size(table: OrderedTable) -> int:
    r"""Return a bound on the footprint of the table padded with zeros."""
    return table.arrays * table.positions * prod(table.box)


def _on_segment(table: OrderedTable) -> Solution:
    r"""Return the relations of the largest initial segment; one plain array has quicker ways than the engine alone."""
    A, chosen = table.arithmetic, table.segment[0]
    if takes_primes(table, len(chosen)):
        return Solution("segment", *lifted_segment(table.order, table.cells[chosen], table.values[chosen]))
    is_sequence = table.is_plain() and table.variables == 1
    if not (is_sequence and is_large_prime_field(A) and table.algorithm is None):
        is_long = (
            is_sequence and len(chosen) > LONG_SEQUENCE and A.kernel is not None and A.field.degree() == 1
        )
        if state := segment_run(table).finish(LONG_SEQUENCE // 8 if is_long else None):
            return _solution("segment", state)
    return Solution("segment", *of_sequence(A, table.values[chosen]))


def _on_box(table: OrderedTable, periods: Exponent | None = None) -> Solution:
    r"""Return the Gröbner basis for the array that has these periods, or else is zero outside the table."""
    method, run = "padded" if periods is None else "periodic", box_run(table, periods)
    if takes_primes(table, len(run.symbols)):
        return Solution(method, *lifted_box(run))
    return _solution(method, run.finish())


def _by_hankel(table: OrderedTable, trials: list[OrderedTable], limit: int) -> list[Relation] | None:
    r"""Return the relations that linear algebra finds, if they explain the table. Primes may spare the fractions."""
    failures = []
    for trial in trials:
        expected = (elimination := eliminate(trial, limit)).relations
        if expected is None or not explains(trial, expected):
            failures.append(elimination)
        # Columns that are independent modulo a prime are so over the rationals, which proves minimality.
        # It is not enough that each lies outside the span of those before it, since holes can make those dependent.
        elif not relations_among(trial, table.footprint({f.lead for f in expected}), []):
            for relations in islice(lifted_relations(table, partial(smallest_relations, limit=limit)), 3):
                if are_congruent(relations, expected, trial.arithmetic) and explains(table, relations):
                    return relations
    if trials and len(failures) == len(trials) and is_undetermined(table, trials[0], failures[0]):
        return None
    found = smallest_relations(table, limit)
    return found if found is not None and explains(table, found) else None


def _by_voting(table: OrderedTable, trials: list[OrderedTable], is_final: bool) -> Solution | None:
    r"""Return the smallest answer that voting on the holes gives."""
    voting, whole = Voting(table, trials), _box_size(table)
    own = voting.from_own_origin(whole)
    if len(table.cells) < whole and (other := voting.from_other_origins(own.size - 1 if own else whole)):
        return Solution("shifted", other.minimal)
    if not own and is_final:
        own = voting.with_long_votes(whole)
    return own and _solution("voting", own)


def _may_pad_below(table: OrderedTable, trials: list[OrderedTable], size: int) -> bool:
    r"""Return whether padding with zeros promises a footprint below a size, as it may in a sparse table."""
    if 3**table.variables * _box_size(table) > min(1 << 20, 4096 + 64 * len(table.cells)):
        return False
    # Padding seldom leaves less than the box under a nonzero entry, and no prime raises the rank that it leaves.
    boxes = (table.cells[table.values.astype(bool), 2:] + 1).prod(axis=1)
    return boxes.max(initial=0) < size and bool(box_run([*trials, table][0], None).finish(size - 1))


def _through_graded_order(table: OrderedTable, under_grading: Callable[[], Solution]) -> Solution | None:
    r"""Return the answer for the array that the relations under a graded order generate."""
    graded = table.graded()
    if len(table.cells) == _box_size(table):
        found = _on_segment(graded)
        if not explains(graded, found.minimal):
            return None
    else:
        found = under_grading()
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


def _keeping_graded_relations(table: OrderedTable, graded: Solution) -> Solution | None:
    r"""
    Return those relations under a graded order that still explain the table, with monomials beyond the table.

    This serves a table such as Pascal's, whose rule alone leaves an infinite footprint.
    """
    rules = [table.monic(f.vector(table.arithmetic)) for f in graded.minimal]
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
