r"""
The search for the minimum distance: two bounds, closed by whichever method is cheapest.
"""

from collections.abc import Callable, Iterator
from math import inf

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.combinations import combination_cost, level_job
from sage_bms.codes.distance.divisibility import WeightResidues, weight_residues
from sage_bms.codes.distance.jobs import Crew
from sage_bms.codes.distance.methods import (
    Advance,
    ByClusters,
    ByCounting,
    ByFlats,
    ByInformationSets,
    Method,
    search_level,
)
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.distance.systematic import hamming_weights

#: A code that is listed for less is listed at once.
_TRIFLE = 2e6
#: The code's algebra, which may be slow too, is asked for a bound once so much is spent and more is needed.
_LONG = 2e8


class DistanceSearch:
    r"""
    Bounds on the minimum distance: ``lower`` is proved, and ``upper`` is the weight of ``word``.

    While no word is known, ``upper`` is Singleton's bound, or the distance if that is known.

    INPUT:

    - ``data`` -- a code that is not zero
    - ``wants_word`` -- (default: ``False``) whether to go on until a word of the least weight is known

    EXAMPLES::

        sage: from sage_bms.codes.distance.jobs import Crew
        sage: from sage_bms.codes.distance.reading import CodeData
        sage: from sage_bms.codes.distance.search import DistanceSearch
        sage: search = DistanceSearch(CodeData(codes.GolayCode(GF(2))))
        sage: _ = list(search.steps(Crew()))
        sage: search.lower, search.upper
        (8, 8)
    """

    def __init__(self, data: CodeData, wants_word: bool = False) -> None:
        if not data.k:
            raise ValueError("the zero code has no minimum distance")
        self.data, self._wants_word, known = data, wants_word, data.known_distance()
        self.lower, self.upper = known or 1, data.n + 1 if wants_word else known or data.n - data.k + 1
        self.word: Array | None = None
        #: The cost so far, the part of it that went on luck, and the cost foreseen.
        self.spent, self._gambled, self.needed = 0.0, 0.0, 0.0
        self._residues, self._rng = WeightResidues(), np.random.default_rng(0)
        self._has_asked = False

    def _note(self, step: Advance) -> None:
        self.spent += step.cost
        for word in step.words:
            if (weight := int(hamming_weights(word))) < self.upper:
                self.upper, self.word = weight, word
        if step.is_exact and not self._wants_word:
            self.upper = step.bound
        self.lower = min(self.upper, self._residues.round(max(self.lower, step.bound), 1))

    def ask_algebra(self) -> bool:
        r"""Take the bound of the code's algebra, once, and return whether it is better. Sparse codes have none."""
        data, before = self.data, self.lower
        if not (self._has_asked or (data.checks and data.q <= ByClusters.ORDER)):
            self._has_asked = True
            self._note(Advance(0, [], data.distance_floor()))
        return self.lower > before

    def _gamble(self, crew: Crew) -> Iterator[None]:
        r"""Try the words with few symbols on a random information set, as Lee and Brickell do."""
        data, before = self.data, self.spent
        form = data.form.along(self._rng.permutation(data.n))
        self._note(Advance(form.moving_cost(), [form.lightest_row()]))
        for level in range(2, min(data.k, self.upper - 1) + 1):
            if (
                combination_cost(data.A, *form.rows.shape, level, True, self.upper)[0]
                > 3 * form.moving_cost()
            ):
                break
            job = level_job(form, level, most=self.upper)
            while job.ranks_left() and self.lower < self.upper:
                yield
                self._note(search_level(form, job, crew, level, self.upper - 1))
        self._gambled += self.spent - before

    def _prepare(self, crew: Crew, methods: list[Method], affordable: Callable[[], float]) -> Iterator[None]:
        r"""Find a first word and make the methods, the quickest things first."""
        data = self.data
        if data.is_dense:
            self._note(Advance(data.form.moving_cost(), [data.form.lightest_row()]))
            counting = ByCounting(data)
            while counting.cost() < _TRIFLE and self.lower < self.upper:
                self._note(counting.advance(crew))
            yield
            self._residues = weight_residues(data.form)
            yield from self._gamble(crew)
            yield
            sets = ByInformationSets(data, self.upper - 1, self._rng, affordable())
            self.spent += sets.spent
            methods += [sets, counting, ByFlats(data.form)]
        else:
            self._note(Advance(0, [data.A.encode(data.code.encode((data.A.field**data.k).gen(0)))]))
        if data.checks and data.q <= ByClusters.ORDER:
            methods.append(ByClusters(data))

    def steps(
        self, crew: Crew, affordable: Callable[[], float] = lambda: inf, only_proves: bool = False
    ) -> Iterator[None]:
        r"""
        Close the bounds, yielding after each moment's work; stop early only if no method applies.

        If the end costs more than is ``affordable``, the work is split between the next lower bound and lighter words.
        If it ``only_proves``, all goes to the lower bound, and it stops once the next one is not affordable.
        """
        methods: list[Method] = []
        preparing = self._prepare(crew, methods, affordable)
        while self.lower < self.upper and next(preparing, True) is None:
            yield
        while self.lower < self.upper:
            most = weight = self._residues.round(self.upper - 1, -1)
            costs = [method.cost(weight) for method in methods]
            self.needed = min(costs, default=inf)
            if (not methods or min(self.spent, self.needed / 5) > _LONG) and self.ask_algebra():
                continue
            if not methods:
                return
            if is_far := self.needed >= affordable():
                weight = self.lower
                costs = [method.cost(weight) for method in methods]
                if only_proves and min(costs) > affordable():
                    return
            stake = self.spent / 2 if is_far else min(self.needed / 50, self.spent / 2)
            if self.data.is_dense and self._gambled < stake and not (is_far and only_proves):
                yield from self._gamble(crew)
            else:
                self._note(methods[costs.index(min(costs))].advance(crew, weight, most))
            yield

    def spend(self, cost: float, least: int = 0, enough: float = inf, only_proves: bool = False) -> None:
        r"""Work in this thread until that is spent, a word weighs less than ``least``, or ``enough`` is proved."""
        for _ in self.steps(Crew(), lambda: cost - self.spent, only_proves):
            if self.spent >= cost or self.upper < least or self.lower >= enough:
                break
