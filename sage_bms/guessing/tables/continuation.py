r"""
Continuing a table by its relations.

Each relation is solved for its greatest shift in a lexicographic order, so that a value depends on smaller
indices only. No index below the table's is computed, and so every descent ends.
"""

from collections.abc import Generator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from sage_bms._types import Exponent, FieldElement, Polynomial
from sage_bms.monomials.staircase import minus, plus

#: The most values that one call computes.
MAX_STEPS = 2 * 10**6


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
        self._seed = min((index for index, c in table.items() if c), default=None)
        self._rules, edges = [], self._edges() if len(self._low) > 1 and not first else []
        for relation in sorted(relations, key=len):
            lead = max(relation, key=lambda s: s[first:] + s[:first])
            rule = _Rule(lead, -relation[lead], [item for item in relation.items() if item[0] != lead], [])
            crossed = [edge for edge in edges if self._may_cross(rule, [edge])]
            self._rules.append(
                rule._replace(edges=crossed) if crossed and self._may_cross(rule, crossed) else rule
            )

    def _edges(self) -> list[_Edge]:
        r"""Return where the table could be zero: below its least indices, and right of a triangle's rows."""
        axes = np.eye(len(self._low), dtype=int)
        edges = [(tuple((-axis).tolist()), -low) for axis, low in zip(axes, self._low, strict=True)]
        if len(self._low) == 2:
            ends = sorted({n: (n, k) for (n, k), c in sorted(self._table.items()) if c}.values())[-4:]
            if (
                len(ends) == 4
                and len(steps := {minus(b, a) for a, b in zip(ends, ends[1:], strict=False)}) == 1
            ):
                (down, right), (n, k) = steps.pop(), ends[-1]
                edges += [((-right, down), down * k - right * n)] * (right > 0)
        return edges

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
        for rule in self._rules if all(a >= b for a, b in zip(index, self._low, strict=True)) else ():
            start, total = minus(index, rule.lead), self._field.zero()
            if not (divisor := rule.divisor(*start)):
                gaps.append(_Gap(index, True))
                continue
            for shift, polynomial in rule.others:
                e = plus(start, shift)
                if e not in self._table and _is_past(rule.edges, e):
                    continue
                c, value = polynomial(*start), self._table[e] if e in self._table else (yield e)
                if not isinstance(value, _Gap):
                    total += c * value
                elif c or value.is_singular:  # zero times a pole is not zero
                    is_inside = all(a >= b for a, b in zip(value.place, self._low, strict=True))
                    gaps.append(value if is_inside else _Gap(index, False))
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
