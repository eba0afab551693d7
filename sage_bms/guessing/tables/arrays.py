r"""
The recurrences of a table in several dimensions, by elimination on ansätze of growing size.

This follows Berthomieu and Faugère, "Guessing linear recurrence relations of sequence tuples and P-recursive
sequences with linear algebra": the columns `i^e u_{i+s}` are taken in a term order, one that depends on those
before it gives a relation, and the multiples of that relation's leading term are passed over.

The equations are sorted from the inside of the table to its far sides. Those that confirm a relation lie in
layers further out than all that determine it, so that it has foretold a whole new slice in each direction.
Symmetries and simple edges, which make equations repeat, then confirm nothing.
"""

from collections.abc import Iterator
from functools import partial
from heapq import heappop, heappush
from itertools import product
from math import comb, prod

import numpy as np

from sage_bms._types import Array, Exponent
from sage_bms.guessing.oracle import UnluckyPrime
from sage_bms.guessing.tables.candidates import (
    Candidate,
    Trial,
    Unknown,
    coefficient_values,
    exponents_within,
    monomial_values,
)
from sage_bms.guessing.tables.consequences import follows
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.dependencies import left_kernel
from sage_bms.linear.echelon import Echelon
from sage_bms.monomials.staircase import moved, plus

#: The most unknowns of an ansatz that ``order`` and ``degree`` ask for.
MAX_UNKNOWNS = 4000
#: A larger table gives a sample of its equations; what they suggest is still checked on all.
_MOST_EQUATIONS = 20000


def _columns(
    A: Arithmetic, starts: Array, windows: dict[Exponent, Array], unknowns: list[Unknown]
) -> Iterator[Array]:
    exponents = sorted({e for _, e in unknowns})
    monomials = dict(zip(exponents, monomial_values(A, starts, exponents), strict=True))
    return (A.mul(monomials[e], windows[s]) if any(e) else windows[s] for s, e in unknowns)


def _has_late_break(starts: Array, is_tested: Array) -> bool:
    r"""Return whether a whole slice of equations is excused beyond the first third of an axis."""
    for column in () if is_tested.all() else starts.T:
        slices, counts = np.unique(column, return_counts=True)
        excused = np.flatnonzero(~np.isin(slices, column[is_tested]) & (counts > 2))
        if 3 * excused.max(initial=0) >= len(slices):
            return True
    return False


class ArraySearch:
    r"""The search in two or more dimensions."""

    def __init__(self, trial: Trial, order: int | None, degree: int | None) -> None:
        self._trial, self._entries, self._dimension = trial, trial.entries, trial.entries.dimension
        self._extents = (self._entries.high - self._entries.low).tolist()
        self._box = tuple(side if order is None else min(side, order) for side in self._extents)
        self._degree = max(self._extents) if degree is None else min(degree, max(self._extents))
        self._degree = min(self._degree, self._dimension * trial.bounded(self._degree))
        self._is_asked = order is not None and degree is not None
        if self._is_asked and min(len(self._entries), self._size(self._box, self._degree)) > MAX_UNKNOWNS:
            raise ValueError(f"order={order} and degree={degree} make more than {MAX_UNKNOWNS} unknowns")
        #: What the search may still spend, in columns of a small table.
        self._work = trial.budget(12000, 1200, 150)
        #: Each relation in the field of the search, and exactly. None is a multiple of an earlier one.
        self._found: list[tuple[Candidate, Candidate]] = []
        #: The largest shift and the degree of each ansatz that has no solution.
        self.ruled_out: list[tuple[Exponent, int]] = []

    def run(self) -> list[Candidate]:
        r"""Return the relations, the simplest first."""
        trial = self._trial
        largest = trial.budget(400, 60, 16)
        for box, degree in self._ansatze():
            size = self._size(box, degree)
            if self._work <= 0 or size > len(self._entries) or size > largest * len(self._cosets(box)):
                break
            self._work -= 10
            if not (degree and self._is_finite()):
                self._try(box, degree)
        if self._is_asked and not self._is_finite():
            self._try(self._box, self._degree)
        return [exact for _, exact in self._found]

    def essential(self) -> list[int]:
        r"""Return the numbers of the relations that remain when those that follow from the others are dropped."""
        images, kept = [image for image, _ in self._found], list[int]()
        for k, image in enumerate(images):
            if not follows(self._trial, image, [images[j] for j in kept]):
                kept.append(k)
        for k in kept[-2::-1]:
            if follows(self._trial, images[k], [images[j] for j in kept if j != k]):
                kept.remove(k)
        return kept

    def _size(self, box: Exponent, degree: int) -> int:
        return prod(side + 1 for side in box) * comb(degree + self._dimension, degree)

    def _ansatze(self) -> Iterator[tuple[Exponent, int]]:
        r"""Yield each box of shifts with each degree, by the number of unknowns."""
        origin = (0,) * self._dimension
        # A relation that spans most of a side is seen at too few places along it: the exclusive or of
        # two indices has a period until their sum is three times that.
        widest = np.minimum(self._box, [max(min(2, extent // 2), extent // 3) for extent in self._extents])
        heap, seen = [(1, 0, origin)], set()
        while heap:
            _, degree, box = heappop(heap)
            yield box, degree
            larger = [(moved(box, i, 1), degree) for i, side in enumerate(widest) if box[i] < side]
            for ansatz in larger + [(box, degree + 1)] * (degree < self._degree):
                if ansatz not in seen:
                    seen.add(ansatz)
                    heappush(heap, (self._size(*ansatz), ansatz[1], ansatz[0]))

    def _is_finite(self) -> bool:
        r"""Return whether each axis has a recurrence of its own."""
        spans = [np.ptp(image.shifts(), axis=0) for image, _ in self._found]
        return all(
            any(span.sum() == span[i] for span in spans) for i, side in enumerate(self._extents) if side
        )

    def _cosets(self, box: Exponent) -> list[list[Exponent]]:
        r"""Split a box by the lattice of the nonzero entries: shifts of different classes never meet."""
        shifts = list(product(*(range(side + 1) for side in box)))
        rests, classes = np.array(shifts), dict[Exponent, list[Exponent]]()
        for row in self._entries.lattice:
            axis = np.flatnonzero(row)[0]
            rests -= np.outer(rests[:, axis] // row[axis], row)
        for s, rest in zip(shifts, rests.tolist(), strict=True):
            classes.setdefault(tuple(rest), []).append(s)
        return list(classes.values())

    def _try(self, box: Exponent, degree: int) -> None:
        r"""Solve one ansatz, class by class."""
        self._trial.show(f"trying shifts up to {box} and degree {degree}")
        exponents = exponents_within(self._dimension, degree, self._trial.bounded(degree))
        is_empty, cosets = True, self._cosets(box)
        for shifts in cosets:
            # A class that does not fill the box is a translate of one in a smaller box.
            if tuple(np.ptp(shifts, axis=0)) == box or (
                self._is_asked and (box, degree) == (self._box, self._degree)
            ):
                is_empty &= self._eliminate(shifts, exponents)
        smaller = [(moved(box, i, -1), degree) for i in range(self._dimension) if box[i]]
        if is_empty and not self._found and (len(cosets) == 1 or all(a in self.ruled_out for a in smaller)):
            self.ruled_out.append((box, degree))

    def _layers(self, starts: Array) -> Array:
        r"""Return how far inside each equation lies, from the far end of each axis and of their sum."""
        heights = np.c_[starts[:, np.flatnonzero(self._extents)], starts.sum(axis=1)]
        return (heights.max(axis=0) - heights).min(axis=1)

    def _multiples(self, relation: Candidate, shifts: list[Exponent], degree: int) -> set[Unknown]:
        r"""Return the leading terms of the multiples of a relation that lie in an ansatz."""
        s, e = relation.unknowns[-1]
        if degree < sum(e):
            return set()
        factors = exponents_within(self._dimension, degree - sum(e), degree)
        return {(plus(s, t), plus(e, m)) for t in relation.translations(shifts) for m in factors}

    def _eliminate(self, shifts: list[Exponent], exponents: list[Exponent]) -> bool:
        r"""Note the confirmed relations on these shifts, and return whether there is no solution at all."""
        trial, A, degree = self._trial, self._trial.arithmetic, sum(exponents[-1])
        passed = set().union(*(self._multiples(image, shifts, degree) for image, _ in self._found))
        unknowns = [(s, e) for e in exponents for s in shifts if (s, e) not in passed]
        if not unknowns:
            return False
        # Most ansätze have no solution, which a sample of the equations shows.
        starts, places = self._entries.some_windows(shifts, 4 * len(unknowns) + 400)
        self._work -= len(unknowns) + len(shifts) // 4
        if len(starts) > (count := 3 * len(unknowns) // 2 + 16):
            sample = np.random.default_rng(0).choice(len(starts), count, replace=False)
            windows = dict(zip(shifts, trial.values[places[:, sample]], strict=True))
            if all(map(Echelon(A, count).add, _columns(A, starts[sample], windows, unknowns))):
                trial.tried += 1
                return True
        if len(self._entries) > 4 * len(unknowns) + 400:
            starts, places = self._entries.some_windows(shifts, _MOST_EQUATIONS)
            self._work -= (
                len(unknowns) * len(starts) // 1000
                + len(shifts) * min(len(self._entries), _MOST_EQUATIONS) // 1000
            )
        if not len(starts) or (len(starts) < len(unknowns) and not self._is_asked):
            return False
        trial.tried += 1
        layers = self._layers(starts)
        order = np.argsort(-layers, kind="stable")
        starts, places, layers, count = starts[order], places[:, order], layers[order], len(starts)
        windows = dict(zip(shifts, trial.values[places], strict=True))
        span, kept = Echelon(A, count, len(unknowns)), list[Unknown]()
        for unknown, column in zip(unknowns, _columns(A, starts, windows, unknowns), strict=True):
            if unknown in passed:
                continue
            row = np.concatenate([column, A.zeros(len(unknowns))])
            row[count + len(kept)] = A.one
            if span.add_reduced(row := span.reduce(row)):
                kept.append(unknown)
                continue
            support, pivots = np.flatnonzero(row[count:]), span.pivots()
            terms = [(*kept, unknown)[k] for k in support.tolist()]
            candidate = Candidate(terms, row[count + support], 0)
            if self._is_vacuous(candidate):
                passed |= self._multiples(candidate, shifts, degree)
                continue
            own = places[[shifts.index(s) for s in candidate.shifts()]]
            is_live = self._entries.is_nonzero[own].any(axis=0)
            is_spare = is_live & (layers < layers[pivots].min(initial=layers[0] + 1))
            if len(own) > 1:  # a common factor of the coefficients excuses any failure where it vanishes
                is_tested = np.count_nonzero(coefficient_values(A, candidate, starts), axis=0) > 0
                is_spare &= is_tested & (not _has_late_break(starts, is_tested))
            candidate = candidate._replace(spare=int(is_spare.sum()))
            if not self._is_confirmed(int(is_live.sum()) - candidate.spare, layers[is_spare]):
                return False  # later solutions could hold a multiple of this one
            if trial.holds(candidate):
                rows = np.r_[pivots, np.flatnonzero(is_spare)[-4:]]
                solve = partial(
                    self._solve, candidate, starts[rows], dict(zip(shifts, places[:, rows], strict=True))
                )
                self._found.append((candidate, trial.exact(candidate, solve)))
            passed |= self._multiples(candidate, shifts, degree)
        return len(kept) == len(unknowns)

    def _is_vacuous(self, candidate: Candidate) -> bool:
        r"""Return whether a relation says only where the table lies, as `k u = 0` does of a single column."""
        (shift, *more), indices = candidate.shifts(), self._entries.indices
        return not more and not np.count_nonzero(
            coefficient_values(self._trial.arithmetic, candidate, indices - shift)
        )

    def _is_confirmed(self, needed: int, spare: Array) -> bool:
        r"""
        Return whether the spare equations, given by their layers, confirm a relation.

        Once a relation is known, most of a layer follows from the one before, so that further ones need more.
        """
        layers, share = (3, 1) if self._found else (2, 1 / 2)
        is_deep = len(np.unique(spare)) >= layers and len(spare) >= share * needed
        return is_deep and self._trial.is_confirmed(needed, len(spare))

    def _solve(
        self, candidate: Candidate, starts: Array, places: dict[Exponent, Array], A: Arithmetic
    ) -> Array:
        windows = {s: self._entries.image(A, places[s]) for s in candidate.shifts()}
        kernel = left_kernel(A, np.stack(list(_columns(A, starts, windows, candidate.unknowns))))
        if len(kernel) != 1 or not kernel[0, -1]:
            raise UnluckyPrime
        return kernel[0]
