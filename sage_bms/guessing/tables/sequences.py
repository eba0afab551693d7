r"""
The recurrence of least order of a sequence.

The relations of order `r` that hold at given indices form a module over the polynomials. Its basis is kept up
to date as in :mod:`sage_bms.univariate.approximation`, one index at a time, so that one pass tries every degree
in `O(r N^2)` operations. Once the least row fails at no later index, it is the one relation that the earlier
indices determine, and it has foretold the rest.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array, Exponent
from sage_bms.guessing.oracle import UnluckyPrime
from sage_bms.guessing.tables.candidates import Candidate, Trial, Unknown, coefficient_values
from sage_bms.guessing.tables.entries import index_scalars
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.dependencies import identity
from sage_bms.univariate.recurrence import shortest_recurrence

#: Up to this many terms every order is tried.
_SHORT = 200


def _impose(A: Arithmetic, rows: Array, points: Array, most: int) -> tuple[int, int, int]:
    r"""
    Return the least row's position and degree, and the number of points that it took to find it.

    A row holds by how much it fails at each point, and then perhaps its coefficients, that of `n^t u_{n+i}` at
    ``t * rank + i``. Rows are given up past the degree ``most``, and the work ends when the least fails nowhere.
    """
    if A.kernel is not None:
        return compiled("ansatz").impose(A.kernel, rows, points, most)
    rank, count = len(rows), len(points)
    degrees, least = [0] * rank, 0
    for k in range(count):
        if degrees[least] > most or not any(rows[least, k:count]):
            return least, degrees[least], k
        if not (failing := [i for i in range(rank) if degrees[i] <= most and rows[i, k]]):
            continue
        pivot = min(failing, key=degrees.__getitem__)
        row, scale = rows[pivot], A.neg(A.inv(rows[pivot, k]))
        for i in failing:
            if i != pivot:
                A.axpy(rows[i, k:], A.mul(rows[i, k], scale), row[k:])
        row[k:count] = A.mul(row[k:count], A.sub(points[k:], points[k]))
        row[count:] = A.sub(np.roll(row[count:], rank), A.mul(row[count:], points[k]))
        degrees[pivot] += 1
        least = degrees.index(min(degrees))
    return least, degrees[least], count


class _Solution(NamedTuple):
    r"""A confirmed relation in the field of the search, and the equations that determine it."""

    candidate: Candidate
    starts: Array
    places: Array


def _least_row(A: Arithmetic, starts: Array, windows: Array, degree: int) -> Array:
    r"""Return the coefficients of the least relation at these indices, up to the leading one, which is 1."""
    rank, count = windows.shape
    rows = np.concatenate([windows, identity(A, rank), A.zeros((rank, (degree + 1) * rank))], axis=1)
    rows = np.ascontiguousarray(rows)
    least, found, _ = _impose(A, rows, index_scalars(A, starts[:, 0]), degree)
    return rows[least, count : count + found * rank + least + 1]


class SequenceSearch:
    r"""The search in one dimension. Orders are counted in steps of the lattice on which the sequence lives."""

    def __init__(self, trial: Trial, order: int | None, degree: int | None) -> None:
        self._trial, entries = trial, trial.entries
        self._step = int(entries.lattice[0][0]) if entries.lattice else 1
        self._first = entries.indices[entries.is_nonzero.argmax()]
        length = int(((entries.indices - self._first) % self._step == 0).sum())
        self._order = length // 2 if order is None else min(length // 2, order // self._step)
        self._degree = trial.bounded(length if degree is None else min(length, degree))
        self._is_short = length <= _SHORT
        self._equations, self._reach = trial.budget(2000, 300, 24), self._order
        if order is None or not degree:
            asked = 0 if order is None or degree == 0 else self._equations // 3
            self._reach = min(self._order, max(asked, trial.budget(128, 16, 8)))
        else:
            self._equations = max(self._equations, (self._order + 1) * (self._degree + 2) + 32)
        #: The largest shift and the degree of each ansatz that has no solution.
        self.ruled_out: list[tuple[Exponent, int]] = []

    def run(self) -> list[Candidate]:
        r"""Return the relation, if there is one."""
        below = 0
        while below < self._reach:
            order = min(self._reach, below + 1 + (0 if self._is_short else below // 4))
            # A solution may be the multiple of a shorter one, so the orders that were passed over get their turn.
            solutions, next_below = [], order
            while order > below and (solution := self._attempt(order)) is not None:
                shifts = solution.candidate.shifts()
                span = (shifts[-1][0] - shifts[0][0]) // self._step
                solutions += [solution] * (span == order)
                order = min(span, order - 1)
            for solution in reversed(solutions):
                if self._trial.holds(solution.candidate):
                    return [self._trial.exact(solution.candidate, partial(self._solve, solution))]
            below = next_below
        return self._long_and_constant() if self._reach < self._order else []

    def _shifts(self, order: int) -> list[Exponent]:
        return [(k * self._step,) for k in range(order + 1)]

    def _attempt(self, order: int) -> _Solution | None:
        trial, A, shifts = self._trial, self._trial.arithmetic, self._shifts(order)
        trial.show(f"trying order {shifts[-1][0]}")
        trial.tried += 1
        starts, places = trial.entries.first_windows(shifts, self._equations)
        rows = np.ascontiguousarray(trial.values[places])
        _, degree, needed = _impose(A, rows, index_scalars(A, starts[:, 0]), self._degree)
        if degree:
            self.ruled_out.append((shifts[-1], degree - 1))
        rest = len(starts) if len(starts) < self._equations else len(trial.entries)
        if (
            degree > self._degree
            or needed == len(starts)
            or not trial.is_confirmed(needed + order, rest - needed, order)
        ):
            return None
        row = _least_row(A, starts[:needed], trial.values[places[:, :needed]], degree)
        support = np.flatnonzero(row)
        powers, used = np.divmod(support, order + 1)
        spare = self._spare([shifts[i] for i in np.unique(used)], starts[needed, 0])
        if not trial.is_confirmed(needed + order, spare, order):
            return None
        unknowns: list[Unknown] = [
            (shifts[i], (t,)) for i, t in zip(used.tolist(), powers.tolist(), strict=True)
        ]
        candidate = Candidate(unknowns, row[support], spare)
        if spare < 2 * self._exceptions(candidate, starts):
            return None
        # Two more equations let a further prime show that the first was unlucky.
        return _Solution(candidate, starts[: needed + 2], places[:, : needed + 2])

    def _exceptions(self, candidate: Candidate, starts: Array) -> int:
        r"""
        Return how many equations there are up to the last in which a relation foretells nothing.

        A factor `n - a` excuses any failure at `a`, and a sequence that has needed excuses may need more.
        Modulo a small prime, a leading coefficient has roots by chance, and only those of all coefficients count.
        """
        values = coefficient_values(self._trial.arithmetic, candidate, starts)
        if not self._trial.entries.field.characteristic():
            values = values[-1:]
        return int(np.flatnonzero(~values.astype(bool).any(axis=0)).max(initial=-1)) + 1

    def _spare(self, shifts: list[Exponent], first: int) -> int:
        r"""Count the equations from an index on in which a relation with these shifts reads more than zeros."""
        return sum(int((starts >= first).sum()) for starts, _ in self._trial.entries.all_windows(shifts))

    def _solve(self, solution: _Solution, A: Arithmetic) -> Array:
        candidate, starts, places = solution
        row = _least_row(A, starts, self._trial.entries.image(A, places), candidate.degree())
        return _on_support(row, [t * len(places) + s // self._step for (s,), (t,) in candidate.unknowns])

    def _long_and_constant(self) -> list[Candidate]:
        r"""Look past the orders tried for constant coefficients, which Berlekamp and Massey find more cheaply."""
        trial, entries = self._trial, self._trial.entries
        line = entries.places(self._first + self._step * np.arange(trial.budget(1 << 17, 2000, 24))[:, None])
        line = line[: np.append(line, -1).argmin()]
        minimal, _ = shortest_recurrence(trial.arithmetic, trial.values[line])
        order, support = len(minimal) - 1, np.flatnonzero(minimal)
        if order > 1:
            self.ruled_out.append(((self._step * (min(order - 1, self._order)),), 0))
        trial.tried += 1
        if order > self._order or not minimal[0] or not trial.is_confirmed(2 * order, len(line) - 2 * order):
            return []
        shifts: list[Exponent] = [(self._step * k,) for k in support.tolist()]
        spare = self._spare(shifts, entries.indices[line[order], 0])
        candidate = Candidate([(s, (0,)) for s in shifts], minimal[support], spare)
        if not trial.is_confirmed(2 * order, candidate.spare) or not trial.holds(candidate):
            return []

        def solve(A: Arithmetic) -> Array:
            return _on_support(
                shortest_recurrence(A, entries.image(A, line[: 2 * order + 2]))[0], support.tolist()
            )

        return [trial.exact(candidate, solve)]


def _on_support(row: Array, support: list[int]) -> Array:
    r"""Return the entries of a solution modulo a further prime, which must have no terms but those of the first."""
    if len(row) != support[-1] + 1 or np.delete(row, support).any():
        raise UnluckyPrime
    return row[support]
