r"""
The recurrence of least order of a sequence.

The relations of order `r` that hold at given indices form a module over the polynomials. Its basis is kept up
to date as in :mod:`sage_bms.univariate.approximation`, one index at a time, so that one pass tries every degree
in `O(r N^2)` operations. Once the least row fails at no later index, it is the one relation that the earlier
indices determine, and it has foretold the rest.
"""

from functools import partial
from math import prod
from typing import NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ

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
#: A rule that has broken is watched up to this many times as far as its last break.
_MOST_GROWTH = 12
#: The most exceptions to a rule with constant coefficients, each of which costs a degree.
_MOST_EXCEPTIONS = 64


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


def _candidate(row: Array, shifts: list[Exponent]) -> Candidate:
    r"""Return the relation whose coefficient of `n^t` at the shift number `i` is at ``t * len(shifts) + i``."""
    support = np.flatnonzero(row)
    unknowns: list[Unknown] = [(shifts[k % len(shifts)], (k // len(shifts),)) for k in support.tolist()]
    return Candidate(unknowns, row[support], 0)


def _price(is_exception: Array) -> int:
    r"""
    Return how many spare equations make up for the exceptions to a rule.

    A sequence that has needed excuses may need more: the more so if its rule had held before it broke, as that
    of a number's length does at each power of ten.
    """
    head = int(np.flatnonzero(is_exception).max(initial=-1)) + 1
    return head * min(2 + head - int(is_exception.sum()), _MOST_GROWTH)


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
        return self._constant()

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
            or not trial.is_confirmed(needed + order, rest - needed, order, not degree)
        ):
            return None
        row = _least_row(A, starts[:needed], trial.values[places[:, :needed]], degree)
        candidate = _candidate(row, shifts)
        candidate = candidate._replace(spare=self._spare(candidate.shifts(), starts[needed, 0]))
        if (
            not trial.is_confirmed(needed + order, candidate.spare, order, not degree)
            or candidate.spare < self._price_of_roots(candidate, starts)
            or candidate.spare < self._price_of_a_head(order, degree, starts, places)
        ):
            return None
        # Two more equations let a further prime show that the first was unlucky.
        return _Solution(candidate, starts[: needed + 2], places[:, : needed + 2])

    def _price_of_roots(self, candidate: Candidate, starts: Array) -> int:
        r"""
        Return how many spare equations make up for those in which a relation foretells nothing.

        A factor `n - a` excuses any failure at `a`. Modulo a small prime, a leading coefficient has roots by
        chance, and only those of all coefficients count.
        """
        is_zero = ~coefficient_values(self._trial.arithmetic, candidate, starts).astype(bool)
        is_excused = np.logical_and.reduce(is_zero)
        is_singular = is_excused if self._trial.entries.field.characteristic() else is_zero[-1]
        return max(2 * int(np.flatnonzero(is_singular).max(initial=-1)) + 2, _price(is_excused))

    def _price_of_a_head(self, order: int, degree: int, starts: Array, places: Array) -> int:
        r"""
        Return the price of the exceptions to a simpler rule that the later half obeys, if there is one.

        Shifts of that rule can be added up to fit its exceptions, with no root in a coefficient to show it.
        """
        trial, A, half = self._trial, self._trial.arithmetic, len(starts) // 2
        for less in range(1, order + 1) if degree and self._is_short else ():
            most, late = ((order + 1) * (degree + 1) - 1) // (less + 1) - 1, places[: less + 1, half:]
            rows = np.ascontiguousarray(trial.values[late])
            _, found, needed = _impose(A, rows, index_scalars(A, starts[half:, 0]), most)
            if found <= most and needed and len(starts) - half - needed >= 4:
                row = _least_row(A, starts[half:], trial.values[late], found)
                failures = np.concatenate(list(trial.failures(_candidate(row, self._shifts(less)))))
                return _price(np.isin(starts[:, 0], failures))
        return 0

    def _spare(self, shifts: list[Exponent], first: int) -> int:
        r"""Count the equations from an index on in which a relation with these shifts reads more than zeros."""
        return sum(int((starts >= first).sum()) for starts, _ in self._trial.entries.all_windows(shifts))

    def _solve(self, solution: _Solution, A: Arithmetic) -> Array:
        candidate, starts, places = solution
        row = _least_row(A, starts, self._trial.entries.image(A, places), candidate.degree())
        return _on_support(row, [t * len(places) + s // self._step for (s,), (t,) in candidate.unknowns])

    def _constant(self) -> list[Candidate]:
        r"""
        Find by Berlekamp and Massey's algorithm the constant coefficients that the passes cannot afford.

        These have a high order, or first terms that are exceptions: a factor `n - a` for each costs one unknown here.
        """
        trial, entries = self._trial, self._trial.entries
        count = min(len(entries), trial.budget(1 << 17, 2000, 24))
        line = entries.places(self._first + self._step * np.arange(count)[:, None])
        line = line[: np.append(line, -1).argmin()]
        minimal, _ = shortest_recurrence(trial.arithmetic, trial.values[line])
        length, support = len(minimal) - 1, np.flatnonzero(minimal)
        head, order = int(support[0]), length - int(support[0])
        if length > 1 and self._reach < self._order:
            self.ruled_out.append(((self._step * (min(length - 1, self._order)),), 0))
        trial.tried += 1
        is_left = 0 < order <= self._order and (
            not entries.field.characteristic() if head else order > self._reach
        )
        if not is_left or not trial.is_confirmed(length + order, len(line) - length - order):
            return []
        rule = _candidate(minimal[head:], self._shifts(order))
        spare = self._spare(rule.shifts(), entries.indices[line[length], 0])
        roots = np.concatenate(list(trial.failures(rule)))[:, 0]
        starts, _ = entries.first_windows(rule.shifts(), len(entries))
        if (
            len(roots) > (min(self._degree, _MOST_EXCEPTIONS) if head else 0)
            or spare < _price(np.isin(starts[:, 0], roots))
            or not trial.is_confirmed(length + order, spare)
        ):
            return []
        n = ZZ["n"].gen()
        factor = sorted(prod((n - a for a in roots.tolist()), start=n**0).dict().items())

        def multiplied(A: Arithmetic, scalars: Array) -> Array:
            return A.mul(A.encode([A.field(c) for _, c in factor])[:, None], scalars[None]).ravel()

        def solve(A: Arithmetic) -> Array:
            image, _ = shortest_recurrence(A, entries.image(A, line[: 2 * length + 2]))
            return multiplied(A, _on_support(image, support.tolist()))

        unknowns: list[Unknown] = [(s, (int(t),)) for t, _ in factor for s in rule.shifts()]
        return [trial.exact(Candidate(unknowns, multiplied(trial.arithmetic, rule.scalars), spare), solve)]


def _on_support(row: Array, support: list[int]) -> Array:
    r"""Return the entries of a solution modulo a further prime, which must have no terms but those of the first."""
    if len(row) != support[-1] + 1 or np.delete(row, support).any():
        raise UnluckyPrime
    return row[support]
