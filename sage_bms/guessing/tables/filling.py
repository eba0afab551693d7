r"""
Filling a table's holes, and the indices before it, by solving its relations for whichever entries are unknown.

The equations are taken in layers, from the table outwards, and eliminated as sparse rows. So an entry is found
if it follows from its neighbours on any side, or only together with other unknown ones.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from sage.rings.rational import Rational

from sage_bms._types import Exponent, FieldElement, Polynomial
from sage_bms.monomials.staircase import minus, plus

#: The most terms that one filling reads and combines. A rational one counts once more for each 1,024 bits.
MAX_WORK = 5 * 10**5

#: A linear combination of unknown entries; the key ``()`` holds its constant term.
_Form: TypeAlias = dict[Exponent, FieldElement]
#: Says which shifts of the relation with a given number are read at an index; ``None`` if it does not apply there.
Reader: TypeAlias = Callable[[int, Exponent], list[Exponent] | None]


class Filling:
    r"""
    What relations determine around a table, at the places where ``reader`` lets them apply.

    EXAMPLES:

    Neither hole follows from its neighbours alone::

        sage: from sage_bms.guessing.tables.filling import Filling
        sage: one, table = QQ["n"](1), {(0,): QQ(2), (3,): QQ(8)}
        sage: rule = {(0,): one, (1,): one, (2,): -one}
        sage: Filling(table, [rule], lambda number, start: list(rule) if 0 <= start[0] < 2 else None).values
        {(1,): 3, (2,): 5}
    """

    def __init__(
        self,
        table: Mapping[Exponent, FieldElement],
        relations: Sequence[Mapping[Exponent, Polynomial]],
        reader: Reader,
    ) -> None:
        self._table, self._relations, self._reader = table, relations, reader
        #: The entries that are determined.
        self.values: dict[Exponent, FieldElement] = {}
        #: For each entry that is tied to a contradiction, an entry at which that shows.
        self.conflicts: dict[Exponent, Exponent] = {}
        #: The equations that wait for an entry whose coefficient vanishes: zero times a pole is not zero.
        self.waiting: dict[Exponent, list[_Form]] = defaultdict(list)
        self._solved: dict[Exponent, _Form] = {}
        #: For each free entry, the solved ones that depend on it.
        self._users: dict[Exponent, set[Exponent]] = defaultdict(set)
        #: For each unknown entry, the equations that read it.
        self._equations: dict[Exponent, list[_Form]] = defaultdict(list)
        self._work = MAX_WORK
        self._run()

    def is_finished(self) -> bool:
        r"""Return whether all equations were solved within the limit."""
        return self._work > 0

    def _run(self) -> None:
        table, seen = self._table, set[tuple[int, Exponent]]()
        steps = {
            minus(a, b)
            for r in self._relations
            for pair in pairwise(sorted(r))
            for a, b in (pair, pair[::-1])
        }
        layer = [e for e in table if any(plus(e, step) not in table for step in steps)]
        while layer:
            equations, layer = sorted(self._around(layer, seen), key=len), []
            for equation in equations:
                for e in filter(None, equation):
                    if e not in self._equations:
                        layer.append(e)
                    self._equations[e].append(equation)
                queue = [equation]
                while queue and self.is_finished():
                    queue += self._impose(queue.pop())
        self._spread_conflicts()

    def _around(self, layer: list[Exponent], seen: set[tuple[int, Exponent]]) -> Iterator[_Form]:
        r"""Yield the new equations that read one of these entries, and an unknown one."""
        for number, relation in enumerate(self._relations):
            for start in (minus(e, s) for e in layer for s in relation):
                if (number, start) in seen or not self.is_finished():
                    continue
                seen.add((number, start))
                reads = {plus(start, s): relation[s] for s in self._reader(number, start) or ()}
                self._work -= len(reads)
                if equation := {e: c(*start) for e, c in reads.items() if e not in self._table}:
                    known = (c(*start) * self._table[e] for e, c in reads.items() if e in self._table)
                    yield equation | {(): sum(known)}

    def _impose(self, equation: _Form) -> list[_Form]:
        r"""Solve an equation for one of its free entries, and return those that have waited for the result."""
        for e, c in equation.items():
            if e and not c and e not in self.values:
                self.waiting[e].append(equation)
                return []
        form: _Form = {}
        for e, c in equation.items():
            self._add(form, c, self._solved.get(e, {e: 1}))
        if not (free := list(filter(None, form))):
            if form:
                self.conflicts[max(equation)] = max(equation)
            return []
        pivot = min(free, key=lambda e: len(self._users[e]))
        scale = -~form.pop(pivot)
        self._solved[pivot], woken = {pivot: scale.parent().one()}, []
        form = {e: c * scale for e, c in form.items()}
        for user in [*self._users.pop(pivot), pivot]:
            if pivot in (solution := self._solved[user]):
                self._add(solution, solution.pop(pivot), form)
                for e in filter(None, form):
                    self._users[e].add(user)
                if not any(solution):
                    self.values[user] = solution.get((), 0 * scale)
                    woken += self.waiting.pop(user, [])
        return woken

    def _add(self, form: _Form, factor: FieldElement, other: _Form) -> None:
        self._work -= len(other)
        for e, c in other.items():
            form[e] = form.get(e, 0) + factor * c
            if not form[e]:
                del form[e]
        if isinstance(constant := form.get(()), Rational):
            self._work -= constant.height().nbits() >> 10

    def _spread_conflicts(self) -> None:
        stack = list(self.conflicts)
        while stack:
            self.values.pop(e := stack.pop(), None)
            for other in {
                a for equation in self._equations[e] for a in equation if a and a not in self.conflicts
            }:
                self.conflicts[other] = self.conflicts[e]
                stack.append(other)
