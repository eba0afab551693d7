r"""
The ways to prove that a code has no light word. Each tells what it would cost, and works a moment at a time.
"""

from collections.abc import Iterator
from math import inf, log
from typing import NamedTuple, Protocol

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.clusters import cluster_arrays, cluster_job
from sage_bms.codes.distance.combinations import combination_cost, level_job
from sage_bms.codes.distance.flats import FlatTally, flats_cost, light_words, light_words_cost
from sage_bms.codes.distance.information_sets import InformationSets
from sage_bms.codes.distance.jobs import MOST_RANKS, Crew, Enumeration
from sage_bms.codes.distance.listing import WeightTally, dual_weight_counts, listing_cost
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.distance.symmetry import place_orbits
from sage_bms.codes.distance.systematic import SystematicForm


class Advance(NamedTuple):
    r"""What a moment's work has cost and found. Every word lighter than ``bound`` has been met by now."""

    cost: float
    words: list[Array]
    bound: int = 1
    #: Whether that is the minimum distance.
    is_exact: bool = False


class Method(Protocol):
    def cost(self, weight: int) -> float:
        r"""Return what is left to pay for meeting every word of at most this weight."""

    def advance(self, crew: Crew, weight: int, most: int) -> Advance:
        r"""Work towards that, and keep the words of weight at most ``most``."""


def search_level(form: SystematicForm, job: Enumeration, crew: Crew, level: int, most: int) -> Advance:
    r"""Go on with the codewords that have the weight ``level`` on an information set."""
    before, found = job.spent, crew.advance(job, level, max(0, most - level))
    return Advance(
        job.spent - before, [form.encode(message[None])[0] for message in found if message is not None]
    )


class ByInformationSets:
    r"""
    The algorithm of Brouwer and Zimmermann: all words with 1, 2, ... symbols on each of some information sets.

    The sets are the best of a few attempts, for the words of at most this ``weight``;
    they take a small part of the ``budget``.
    """

    def __init__(self, data: CodeData, weight: int, rng: np.random.Generator, budget: float = inf) -> None:
        self._data, self._most, self._totals = data, weight, [0.0]
        #: The level that each set has begun, and the rests of levels that :meth:`_short_plan` has.
        self._jobs: dict[int, Enumeration] = {}
        self._rests: dict[int, Enumeration] = {}
        orbits, least, self.spent = place_orbits(data.symmetries, data.n), None, 0.0
        for _ in range(20):
            sets = InformationSets(data.form, orbits, rng)
            self.spent += len(sets.forms) * data.form.moving_cost()
            cost = sets.plan(weight, lambda _, level: self._total(level))[0]
            if least is None or cost < least:
                least, self._sets = cost, sets
            if self.spent > min(least / 100, budget / 10, 1e8):
                break
        self._levels = [0] * len(self._sets.forms)

    def _total(self, level: int) -> float:
        r"""Return the cost of all levels up to this one."""
        A, (k, r) = self._data.A, self._data.form.rows.shape
        while len(self._totals) <= min(level, k) and self._totals[-1] < inf:
            self._totals.append(
                self._totals[-1] + 5e4 + combination_cost(A, k, r, len(self._totals), True, self._most)[0]
            )
        return self._totals[min(level, len(self._totals) - 1)]

    def _left(self, j: int, level: int) -> float:
        if level <= self._levels[j]:
            return 0
        return (
            self._total(level)
            - self._total(self._levels[j])
            - (self._jobs[j].spent if j in self._jobs else 0)
        )

    def _short_plan(self, weight: int) -> tuple[float, list[int]]:
        r"""
        Return the cost and the level if the first set does without its last place, which may spare it a level.

        Of the next level it then needs only the words that are not zero there.
        """
        level = int(self._sets.short_capacity[weight])
        if self._total(level + 1) > MOST_RANKS / 100:
            return inf, []
        rest = (self._total(level + 1) - self._total(level)) * (level + 1) / self._data.k
        spent = self._rests[level].spent if level in self._rests else 0
        return self._left(0, level) + max(1, rest - spent), [level]

    def cost(self, weight: int) -> float:
        return min(self._sets.plan(weight, self._left)[0], self._short_plan(weight)[0])

    def advance(self, crew: Crew, weight: int, most: int) -> Advance:
        whole, short = self._sets.plan(weight, self._left), self._short_plan(weight)
        is_short = short[0] < whole[0]
        plan = (short if is_short else whole)[1]
        step = Advance(0, [])
        if behind := [j for j, level in enumerate(plan) if self._levels[j] < level]:
            j = min(behind, key=self._levels.__getitem__)
            form, level = self._sets.forms[j], self._levels[j] + 1
            job = self._jobs[j] = self._jobs.get(j) or level_job(form, level, most=self._most)
            step = search_level(form, job, crew, level, most)
            if not job.ranks_left():
                self._levels[j] = level
                del self._jobs[j]
        elif is_short:
            form, level = self._sets.forms[0], plan[0]
            job = self._rests[level] = self._rests.get(level) or level_job(form, level + 1, True, self._most)
            step = search_level(form, job, crew, level + 1, most)
            if not job.ranks_left():
                del self._rests[level]
                step = step._replace(bound=int(np.searchsorted(self._sets.short_capacity, level + 1)))
        return Advance(step.cost + 5e4, step.words, max(step.bound, self._sets.bound(self._levels)))


class ByClusters:
    r"""
    The clusters of 1, 2, ... places. The cost of the next is foretold from the growth of the last two.
    """

    #: The searches recurse, and try every symbol.
    _DEPTH, ORDER = 200, 1 << 12

    def __init__(self, data: CodeData) -> None:
        assert data.checks
        self._A, self._arrays = data.A, cluster_arrays(data.checks, place_orbits(data.symmetries, data.n))
        self._job, self._costs = cluster_job(self._A, self._arrays), [0.0]
        self._branching = max(2, (data.q - 1) * len(data.checks.rows) / max(1, data.checks.height))

    def cost(self, weight: int) -> float:
        costs, spent = self._costs, self._job.spent
        if weight > self._DEPTH:
            return inf
        if costs[-1] + spent < 1e5 and len(costs) < 8:
            return 0  # too little to foretell from, and soon done
        growth = (
            min(self._branching, max(1.1, (costs[-1] / costs[-3]) ** 0.5))
            if len(costs) > 3
            else self._branching
        )
        done = 1 - self._job.ranks_left() / MOST_RANKS
        present = max(costs[-1] * growth, spent / max(done, 0.5) * 1.01)
        steps = weight - len(costs)
        return (
            inf if steps * log(growth) > 500 else sum(present * growth**i for i in range(steps + 1)) - spent
        )

    def advance(self, crew: Crew, weight: int, most: int) -> Advance:
        before, found = self._job.spent, crew.advance(self._job, len(self._costs))
        cost, words = self._job.spent - before, [word for word in found if word is not None]
        if not (words or self._job.ranks_left()):
            self._costs.append(self._job.spent)
            self._job = cluster_job(self._A, self._arrays)
        return Advance(cost + 5e4, words, len(self._costs))


class ByFlats:
    r"""
    The spans of sets of columns, whose number does not grow with the field.
    """

    def __init__(self, form: SystematicForm) -> None:
        self._form, self._weight, self._spent = form, 0, 0.0
        self._steps: Iterator[tuple[float, Array | None]] = iter(())

    def _is_at(self, weight: int) -> bool:
        r"""Return whether the search that has begun is still the best way to this weight."""
        return weight <= self._weight and self._left() <= self._whole(weight)

    def _whole(self, weight: int) -> float:
        k, r = self._form.rows.shape
        return light_words_cost(self._form.A, k, r, weight)[0]

    def _left(self) -> float:
        return max(0, self._whole(self._weight) - self._spent)

    def cost(self, weight: int) -> float:
        return self._left() if self._is_at(weight) else self._whole(weight)

    def advance(self, crew: Crew, weight: int, most: int) -> Advance:
        if not self._is_at(weight):
            self._weight, self._spent, self._steps = weight, 0, light_words(self._form, weight)
        if (step := next(self._steps, None)) is None:
            return Advance(0, [], self._weight + 1)
        self._spent += step[0]
        return Advance(step[0] + 5e4, [] if step[1] is None else [step[1]])


class ByCounting:
    r"""
    The whole weight distribution, from that of the smaller of the code and its dual. It finds no word.
    """

    def __init__(self, data: CodeData) -> None:
        self._data, k = data, min(data.k, data.n - data.k)
        by_flats = flats_cost(data.A, k, data.n, k - 1) if k else inf
        self._cost, self._by_flats = min((listing_cost(data.A, k, data.n), False), (by_flats, True))
        self._tally: WeightTally | FlatTally | None = None
        self._counts: list[int] | None = None
        self.spent = 0.0

    def cost(self, weight: int = 0) -> float:
        return inf if self.is_done() else max(0, self._cost - self.spent)

    def is_done(self) -> bool:
        return self._counts is not None

    def counts(self) -> Iterator[int]:
        r"""Yield how many words have each weight, once it :meth:`is_done`."""
        assert self._counts
        return (
            dual_weight_counts(self._counts, self._data.q)
            if self._data.form.is_high_rate()
            else iter(self._counts)
        )

    def advance(self, crew: Crew, weight: int = 0, most: int = 0) -> Advance:
        if self._tally is None:
            form = self._data.form.smaller()
            self._tally = FlatTally(form) if self._by_flats else WeightTally(form.A, form.generator())
        before, self._counts = self.spent, self._tally.advance(crew)
        self.spent = self._tally.spent
        if not (self.is_done() and self._data.k):
            return Advance(self.spent - before, [])
        return Advance(
            self.spent - before, [], next(w for w, count in enumerate(self.counts()) if w and count), True
        )
