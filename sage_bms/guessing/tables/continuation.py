r"""
Continuing a table by its relations.

Each relation is solved for its greatest shift in a lexicographic order, so that a value depends on smaller
indices only. No index below the table's is computed, and so every descent ends. Nor is one outside a triangle
or a cone: the relations were never seen there, and they often contradict each other there.

What that leaves open, in holes and before the table, comes from :mod:`~sage_bms.guessing.tables.filling`, and the
descent then starts again from the filled table.
"""

from collections.abc import Generator, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, partial
from itertools import combinations, product
from typing import NamedTuple, TypeAlias

import numpy as np

from sage_bms._types import Exponent, FieldElement, Polynomial
from sage_bms.guessing.tables.filling import Filling
from sage_bms.monomials.staircase import divides, minus, plus, successors

#: The most values that one call computes.
MAX_STEPS = 2 * 10**6
#: The most rows after which the steps of a slanted edge repeat.
_PERIOD = 6


class _Gap(NamedTuple):
    r"""Why a value cannot be had: the index to blame, and whether a leading coefficient vanishes there."""

    place: Exponent
    is_singular: bool


#: The half-space of the indices whose product with the first member is above the second.
_Edge: TypeAlias = tuple[Exponent, int]


class _Rule(NamedTuple):
    lead: Exponent
    divisor: Polynomial
    others: list[tuple[Exponent, Polynomial]]
    #: The rule may read zeros past these.
    edges: list[_Edge]


def _is_past(edges: list[_Edge], index: Exponent) -> bool:
    return any(sum(a * b for a, b in zip(normal, index, strict=True)) > bound for normal, bound in edges)


def _slanted_edges(indices: list[Exponent]) -> Iterator[_Edge]:
    r"""
    Yield the sides of a triangle or a cone, whose rows are numbered by the first index.

    A side that closes in on the later rows from above is where the data end, and no edge.
    The last row may be cut short.
    """
    if not indices or len(indices[0]) > 5:
        return
    points = np.array(sorted(indices))
    rows, firsts = np.unique(points[:, 0], return_index=True)
    for direction in filter(any, product((-1, 0, 1), repeat=points.shape[1] - 1)):
        ends = np.c_[rows, np.maximum.reduceat(points[:, 1:] @ direction, firsts)]
        for period, count in product(range(1, _PERIOD + 1), (len(ends), len(ends) - 1)):
            late = ends[:count][-max(2 * period + 2, count // 2) :]
            steps = late[period:] - late[:-period]
            if len(steps) >= period + 2 and (steps == steps[0]).all():
                down, out = steps[0].tolist()
                if out > 0 or (out and max(direction) <= 0):
                    normal = (-out, *(down * a for a in direction))
                    yield normal, max(down * end - out * n for n, end in late.tolist())
                break


class Continuation:
    r"""The values that relations give from a table, with the axis ``first`` as the most significant."""

    def __init__(
        self,
        table: Mapping[Exponent, FieldElement],
        relations: Sequence[Mapping[Exponent, Polynomial]],
        first: int,
    ) -> None:
        self._table, self._values = table, dict[Exponent, FieldElement | _Gap]()
        self._relations = sorted(relations, key=len)
        self._low, self._high = (tuple(map(end, zip(*table, strict=True))) for end in (min, max))
        self._field = next(iter(table.values())).parent()
        # No rule makes the first nonzero entry from zeros.
        support = [index for index, c in table.items() if c]
        self._seed = min(support, default=None)
        self._walls = list(_slanted_edges(list(table)))
        # A cone that opens downwards has no least index, and yet each of its rows ends.
        opening = [] if first else [np.flatnonzero(a).tolist() for a, _ in self._walls if max(a) <= 0]
        axes = np.eye(len(self._low), dtype=int)
        self._floors = [
            (tuple((-axes[i]).tolist()), -low) for i, low in enumerate(self._low) if [0, i] not in opening
        ]
        self._outside = self._floors + self._walls
        #: Where the table could be zero.
        edges = [] if first or len(axes) == 1 else sorted({*self._outside, *_slanted_edges(support)})
        self._rules: list[_Rule] = []
        for relation in self._relations:
            lead = max(relation, key=lambda s: s[first:] + s[:first])
            rule = _Rule(lead, -relation[lead], [item for item in relation.items() if item[0] != lead], [])
            crossed = [edge for edge in edges if self._may_cross(rule, [edge])]
            self._rules.append(
                rule._replace(edges=crossed) if crossed and self._may_cross(rule, crossed) else rule
            )

    def _may_cross(self, rule: _Rule, edges: list[_Edge]) -> bool:
        r"""Return whether a rule gives the table's entries along edges, four at least, from zeros past them."""
        count = 0
        for index, value in self._table.items():
            start = minus(index, rule.lead)
            reads = [(plus(start, s), c) for s, c in rule.others]
            is_on_edge = index != self._seed and any(_is_past(edges, e) for e, _ in reads)
            if is_on_edge and all(e in self._table or _is_past(edges, e) for e, _ in reads):
                divisor = rule.divisor(*start)
                if divisor * value != sum(c(*start) * self._table.get(e, 0) for e, c in reads):
                    return False
                count += bool(divisor)
        return count >= 4

    def encloses(self, index: Exponent) -> bool:
        r"""Return whether an index lies before some entry in every axis, and within the sides of a triangle."""
        return (
            divides(index, self._high)
            and not _is_past(self._walls, index)
            and any(divides(index, e) for e in self._corners)
        )

    @cached_property
    def _corners(self) -> list[Exponent]:
        return [e for e in self._table if not any(a in self._table for a in successors(e))]

    def lowest(self, index: Exponent, is_ample: bool) -> Exponent:
        r"""Return the corner of a box that holds the table and reaches down to an index, or up to twice as far."""
        bounded = [normal.index(-1) for normal, _ in self._floors]
        depths = [max(0, step) * (i in bounded) for i, step in enumerate(minus(self._low, index))]
        return minus(self._low, tuple(1 << int(d - 1).bit_length() if d and is_ample else d for d in depths))

    def filling(self, low: Exponent, reads_zeros: bool) -> Filling:
        r"""Return what the relations determine from the corner ``low`` to the table's last indices."""
        edges = [own if reads_zeros else [] for own in self._edges_within(low)]
        return Filling(self._table, self._relations, partial(self._reads, low, edges))

    def _edges_within(self, low: Exponent) -> list[list[_Edge]]:
        r"""Return past which sides each rule may read zeros, once the table reaches down to ``low``."""
        is_seen = low[1:] == self._low[1:]
        return [[edge for edge in rule.edges if is_seen and any(edge[0][1:])] for rule in self._rules]

    def _reads(
        self, low: Exponent, edges: list[list[_Edge]], number: int, start: Exponent
    ) -> list[Exponent] | None:
        r"""Return the shifts at which an equation reads more than zeros, or ``None`` if it is not to be used."""
        relation, shifts, crossed = self._relations[number], [], set()
        for i, (step, first) in enumerate(zip(start, self._low, strict=True)):
            # A rule from which the first indices are exceptions says nothing of earlier ones.
            if low[i] <= step < first and (number, i) in self._late_rules:
                return None
        for shift in relation:
            e = plus(start, shift)
            if min(minus(e, low) + minus(self._high, e)) >= 0 and (
                e in self._table or not _is_past(self._walls, e)
            ):
                shifts.append(shift)
                continue
            # The edges were tested only in equations whose greatest shift lies inside them.
            past = [edge for edge in edges[number] if _is_past([edge], e)]
            if not past or e[0] < low[0] or shift == self._rules[number].lead:
                return None
            crossed.update(past)
        # Zeros on opposite sides meet at the tip of a triangle, and its first entries do not come from those.
        return (
            None if any(np.dot(a[1:], b[1:]) < 0 for (a, _), (b, _) in combinations(crossed, 2)) else shifts
        )

    @cached_property
    def _late_rules(self) -> set[tuple[int, int]]:
        r"""The numbers of a relation and an axis, such that all its coefficients vanish at the first index."""
        return {
            (number, i)
            for number, relation in enumerate(self._relations)
            for i, first in enumerate(self._low)
            if not any(c.subs({c.parent().gen(i): first}) for c in relation.values())
        }

    def filled(self, low: Exponent, values: Mapping[Exponent, FieldElement]) -> "Continuation":
        r"""Return the continuation with the same edges, of the table with more values from the corner ``low`` on."""
        other = copy(self)
        other._table, other._values = {**self._table, **values}, {}
        other._outside = [(normal, -low[normal.index(-1)]) for normal, _ in self._floors] + self._walls
        if low != self._low:
            other._rules = [
                r._replace(edges=e) for r, e in zip(self._rules, self._edges_within(low), strict=True)
            ]
        return other

    def _derive(self, index: Exponent) -> Generator[Exponent, FieldElement | _Gap, FieldElement | _Gap]:
        r"""Yield the indices that a value needs, and return it."""
        gaps = []
        for rule in () if _is_past(self._outside, index) else self._rules:
            start, total = minus(index, rule.lead), self._field.zero()
            if not (divisor := rule.divisor(*start)):
                gaps.append(_Gap(index, True))
                continue
            for shift, polynomial in rule.others:
                e = plus(start, shift)
                if e not in self._table:
                    if _is_past(rule.edges, e):
                        continue
                    if _is_past(self._outside, e):  # even with the coefficient zero, for there may be a pole
                        gaps.append(_Gap(index, False))
                        break
                c, value = polynomial(*start), self._table[e] if e in self._table else (yield e)
                if not isinstance(value, _Gap):
                    total += c * value
                elif c or value.is_singular:  # zero times a pole is not zero
                    gaps.append(value)
                    break
            else:
                return total / divisor
        return max(gaps, key=lambda gap: gap.is_singular, default=_Gap(index, False))

    def _descend(self, index: Exponent) -> FieldElement | _Gap:
        if index in self._table:
            return self._table[index]
        stack, value, limit = [(index, self._derive(index))], None, len(self._values) + MAX_STEPS
        while index not in self._values:
            try:
                e = stack[-1][1].send(value)
            except StopIteration as end:
                value = self._values[stack.pop()[0]] = end.value
                continue
            if (value := self._values.get(e)) is None:
                stack.append((e, self._derive(e)))
                if len(stack) + len(self._values) > limit:
                    self._values.clear()
                    raise _too_far(index)
        return self._values[index]

    def _walk(self, index: int) -> None:
        r"""Go along a sequence up to an index, and keep only the last values."""
        (order,), high = self._rules[0].lead, self._high[0]
        if index < high:
            (high,) = max((e for e in self._table if e < (index,)), default=self._low)
        (last,) = max(self._values, default=(high,))
        if index <= last - order:
            self._values.clear()
            last = high
        for n in range(max(last, high) + 1, index):
            self._descend((n,))
            self._values.pop((n - 2 * order - 1,), None)

    def value(self, index: Exponent) -> FieldElement:
        r"""Return a value, or raise a ``ValueError`` that says why there is none."""
        if self._rules and sum(max(0, step) for step in minus(index, self._high)) > MAX_STEPS:
            raise _too_far(index)
        if self._rules and len(index) == 1:
            self._walk(index[0])
        if not isinstance(value := self._descend(index), _Gap):
            return value
        if not _is_past(self._floors, index) and any(_is_past(rule.edges, index) for rule in self._rules):
            return self._field.zero()
        if _is_past(self._walls, index):
            raise ValueError(f"{entry_text(index)} is not determined: it lies outside the triangle or cone")
        place = entry_text(value.place)
        cause = (
            f"the leading coefficient vanishes at {place}"
            if value.is_singular
            else f"no relation gives {place}"
        )
        raise ValueError(f"{entry_text(index)} is not determined: {cause}, which is not in the table")


def entry_text(index: Sequence[object]) -> str:
    r"""Return the entry at an index as it is printed."""
    return f"u({', '.join(map(str, index))})"


def _too_far(index: Exponent) -> OverflowError:
    return OverflowError(f"{entry_text(index)} takes more than {MAX_STEPS} steps")
