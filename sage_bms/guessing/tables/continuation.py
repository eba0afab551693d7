r"""
Continuing a table by its relations.

Each relation is solved for its greatest shift in a lexicographic order, so that a value depends on smaller
indices only. No index below the table's is computed, and so every descent ends. Nor is one outside a triangle
or a cone: the relations were never seen there, and they often contradict each other there.
"""

from collections.abc import Generator, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from sage_bms._types import Exponent, FieldElement, Polynomial
from sage_bms.monomials.staircase import minus, plus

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
        for relation in sorted(relations, key=len):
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
        (last,) = max(self._values, default=self._high)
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
    return OverflowError(
        f"{entry_text(index)} takes more than {MAX_STEPS} steps; with constant coefficients, far_term takes few"
    )
