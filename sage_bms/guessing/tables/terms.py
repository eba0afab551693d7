r"""
One term of a guessed table: which way leads to it, or why none does.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ

from sage_bms._types import Exponent, FieldElement, Polynomial
from sage_bms.guessing.series import far_term
from sage_bms.guessing.tables.continuation import Continuation, entry_text
from sage_bms.guessing.tables.filling import MAX_WORK

#: Past this many steps for each of its shifts, a rule with constant coefficients is raised to a power.
_FAR = 1000


class Terms:
    r"""
    The values that relations give around a table.

    EXAMPLES::

        sage: from sage_bms.guessing.tables.terms import Terms
        sage: n = QQ["n"].gen()
        sage: terms = Terms({(3,): QQ(6)}, [{(0,): n + 1, (1,): -n^0}])
        sage: terms.value((5,)), terms.value((0,))
        (120, 1)
    """

    def __init__(
        self, table: Mapping[Exponent, FieldElement], relations: Sequence[Mapping[Exponent, Polynomial]]
    ) -> None:
        self._table, self._relations = table, relations
        self._low, self._high = (tuple(map(end, zip(*table, strict=True))) for end in (min, max))
        self._forward = forward = cache(lambda first: Continuation(table, relations, first))
        self._filling = lru_cache(4)(lambda low, reads_zeros: forward(0).filling(low, reads_zeros))
        self._filled = lru_cache(8)(lambda low, filling, first: forward(first).filled(low, filling.values))
        self._seed = min((e for e, c in table.items() if c), default=self._high)

    def value(self, index: Exponent) -> FieldElement:
        r"""Return a value, or raise a ``ValueError`` that says why there is none."""
        if index in self._table:
            return self._table[index]
        if len(index) == 1 and self._relations:
            with suppress(LookupError):
                return self._by_power(index[0])
        try:
            return self._by_steps(index)
        except OverflowError as error:
            raise ValueError(*error.args) from None

    def _by_power(self, n: int) -> FieldElement:
        r"""Return a far term of a sequence with constant coefficients, or raise a ``LookupError``."""
        (relation,), (low,), (high,) = self._relations, self._low, self._high
        (order,) = max(relation)
        if max(low - n, n - high) <= _FAR * (order + 1):
            raise LookupError
        # The exceptions to the rule, which are the roots of a common factor, must not lie on the way.
        common, first = gcd(list(relation.values())), low if n < low else high + 1 - order
        if any(c.degree() > common.degree() for c in relation.values()) or not (
            common.is_constant()
            or (n > high and common.base_ring() is QQ and all(a < first for a, _ in common.roots()))
        ):
            raise LookupError
        rule = common.parent()({s: c.lc() for (s,), c in relation.items()})
        try:
            initial = [self.value((first + s,)) for s in range(order)]
        except ValueError:  # the far term may not depend on this hole
            raise LookupError from None
        return far_term(rule, n - first, initial)

    def _by_steps(self, index: Exponent) -> FieldElement:
        # What lies before an entry of the table is held against the entries on all its sides.
        is_enclosed = self._forward(0).encloses(index)
        if not is_enclosed:
            with suppress(ValueError):
                return self._onwards(index, self._forward)
        low = self._forward(0).lowest(index, False)
        if sum(self._low) - sum(low) > MAX_WORK:
            raise _too_much(index)
        # An ample box serves the next indices too. A contradiction may be its fault, or that of the zeros past an edge.
        for way in (self._forward(0).lowest(index, True), True), (low, True), (low, False):
            if not (filling := self._filling(*way)).conflicts:
                break
        if index in filling.values:
            return filling.values[index]
        if index in filling.conflicts:
            cause = (
                f"the relations and the table contradict each other at {entry_text(filling.conflicts[index])}"
            )
        elif len(index) == 1 and (blocks := [e for e in filling.waiting if index <= e < self._low]):
            cause = (
                f"the trailing coefficient vanishes at {entry_text(max(blocks))}, which is not in the table"
            )
        elif is_enclosed and index < self._seed:  # going forwards would make it from nothing
            cause = "no relation gives it from the entries after it"
        else:
            try:
                is_new = filling.values and not (is_enclosed and low != self._low)
                return self._onwards(index, partial(self._filled, low, filling) if is_new else self._forward)
            except ValueError:
                if filling.is_finished():
                    raise
        if not filling.is_finished():
            raise _too_much(index)
        raise ValueError(f"{entry_text(index)} is not determined: {cause}")

    def _onwards(self, index: Exponent, continuation: Callable[[int], Continuation]) -> FieldElement:
        r"""Return a value from smaller indices, with each axis in turn as the most significant."""
        errors = []
        for first in range(len(index)):
            try:
                return continuation(first).value(index)
            except ValueError as error:
                errors.append(error)
        raise errors[0]


def _too_much(index: Exponent) -> OverflowError:
    return OverflowError(f"{entry_text(index)} is not found within the limit of {MAX_WORK} operations")
