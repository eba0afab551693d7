r"""
Holding a search's answer against spare values, and sending the search on when one disagrees.

If an array is first nonzero at `e`, the divisors of `X^e` are independent modulo its recurrences, so its
staircase has at least `\prod (e_i + 1)` monomials: the *level* of `e`. The difference of the true array
and the guessed one thus shows at a level no higher than the sum of their sizes. Spare values are therefore
taken by level, which in the end is a proof, and far away, where most wrong guesses fail at once. A value
speaks only for the relations whose leading terms divide it, so each of those cones needs evidence of its own.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, count, islice, takewhile
from math import ceil, log2
from random import Random
from typing import NamedTuple

from sage_bms._types import Exponent
from sage_bms.groebner.quotient import Quotient
from sage_bms.guessing.evidence import holds_where_known, is_plain
from sage_bms.guessing.oracle import BoundReached, EndOfData
from sage_bms.guessing.probes import Probes, by_level, faces, level
from sage_bms.guessing.recurrent_array import RecurrentArray
from sage_bms.guessing.search import Search
from sage_bms.monomials.staircase import divides, minus, moved, plus, predecessors, successors

#: The default asks for spare values until their agreement would have this many bits of surprise.
_EVIDENCE = 32
#: Of those, the multiples of each leading term need this many, and each face of the orthant the second.
_CONE_EVIDENCE, _FACE_EVIDENCE = 12, 8
#: The most bits that a zero counts, and all that it counts for the cones in which it lies.
_ZERO_BITS = 1 / 4
#: After a stop at a bound, a relation is tested at no more shifts than this in each direction.
_ROUNDS = 24
#: The same for a plain table, and at how many places on walls a complete guess for one is tested.
_PLAIN_ROUNDS = 128
#: A table is called plain only if it still seems so at each of these numbers of values.
_SAMPLES = 32, 128
#: At how many new shifts the early relations are tested while the staircase grows.
_AUDITS = 6
#: How many spare values a table must show before it is called zero.
_ZEROS = 1000
#: After this many spare values that the function does not have, no more are tried.
_ABSENT = 200


class SearchOptions(NamedTuple):
    r"""The options of ``guess_relations``."""

    max_size: int
    max_values: int
    spare: int | None = None
    horizon: int = 32
    proof: bool = False
    #: The part of ``max_values`` that building the staircase may use; the rest is kept for confirmation.
    share: float = 0.9
    #: Whether to test each face and each cone by itself, which a caller with a check of its own can do without.
    everywhere: bool = True
    #: Whether to test and keep the relations of a search that stops at a bound.
    salvage: bool = True


def needed_exponents(staircase: list[Exponent], corners: Iterable[Exponent]) -> set[Exponent]:
    r"""Return the places of the staircase's Hankel matrix and of its corners' columns."""
    inside = set(staircase)
    # The sum of two staircases is the union of the boxes under the sums of their maximal members.
    tops = [s for s in staircase if inside.isdisjoint(successors(s))]
    needed = {plus(a, b) for a in tops for b in tops}
    layer = needed
    while layer:
        layer = {a for b in layer for a in predecessors(b)} - needed
        needed |= layer
    return needed | {plus(m, s) for m in corners for s in staircase}


class Confirmation:
    r"""Drives a search until its answer agrees with every value asked for, and with enough spare ones."""

    def __init__(self, search: Search, options: SearchOptions) -> None:
        self._search, self._options = search, options
        self._table, self._oracle = search.table, search.table.oracle
        self._variables = search.order.variables
        self._random, self._pause = Random(0), max(min(32, options.max_size), 1)
        #: A guess and a value that refutes it, until the relation at fault has fallen.
        self._refuted: tuple[RecurrentArray, Exponent] | None = None
        #: Whether the spare values gave the evidence that was asked for, before the data or the budget ended.
        self.is_confirmed = False
        #: If the data end before a proof does, the largest ``max_size`` for which they make one.
        self.proved_size: int | None = None
        field = search.arithmetic.field
        self._field_bits = log2(min(int(field.order()), 1 << 20)) if field.is_finite() else 20

    def run(self) -> None:
        r"""Leave the search at a confirmed Gröbner basis, or raise :class:`BoundReached`."""
        search, oracle, budget = self._search, self._oracle, self._options.max_values
        was_wrong, oracle.limit = False, ceil(budget * self._options.share)
        while True:
            self._advance()
            if was_wrong and self._look_for_failure(list(search.tails)):
                continue
            quotient = Quotient.of_exponents(search.arithmetic, search.order, search.staircase, search.tails)
            if quotient.is_groebner():
                array = RecurrentArray(
                    quotient, search.arithmetic.array(map(self._table.at, search.staircase))
                )
                oracle.limit = budget
                places = chain(list(oracle.values), self._spare_exponents())
                if (wrong := next((e for e in places if self._table.at(e) != array[e]), None)) is None:
                    return
                oracle.limit = ceil(budget * self._options.share)
                self._refuted = array, wrong
                self._trace(array, wrong)
            else:
                self._look_for_failure(self._further_shifts())
            was_wrong = True

    def _advance(self) -> None:
        r"""
        Advance, and test the early relations at new shifts each time that the staircase has doubled.

        The shifts in use avoid the multiples of a false relation's leading term, so it could stand for ever.
        """
        search = self._search
        while self._options.everywhere and not search.advance(self._pause):
            early = [m for m, tail in search.tails.items() if 4 * len(tail) <= self._pause]
            shifts = islice((t for t in by_level(self._variables) if t not in search.shifts), _AUDITS)
            if not any(search.use_shift(t) for t in shifts if any(search.fails(m, t) for m in early)):
                self._pause *= 2
        search.advance()

    def trusted_corners(self) -> list[Exponent]:
        r"""Return the corners of an unfinished search whose relations have been well tested, and never failed."""
        search = self._search
        self._oracle.limit = self._options.max_values
        enough = max(8, _EVIDENCE / self._field_bits)
        trusted = [m for m, tail in search.tails.items() if len(search.shifts) - len(tail) >= enough]
        if not trusted or not self._options.salvage:
            return []
        if self._refuted is not None:
            try:
                self._fault(*self._refuted)  # asks for the values at which the relation is seen to fail
            except BoundReached:
                return []
        trusted = self._survivors(trusted)
        return [m for m in trusted if holds_where_known(self._table, search.staircase, m, search.tails[m])]

    def _survivors(self, corners: list[Exponent]) -> list[Exponent]:
        r"""Return the corners whose relations hold in every direction; a first round of tests is a must."""
        search, probes = self._search, self._new_probes()
        plain = self._is_plain()
        common: list[Iterator[Exponent]] = [(t for t in probes.around() if t not in search.shifts)]
        common += [probes.along(face) for face in faces(self._variables) if self._options.horizon]
        common += [self._next_on_axis(i) for i in range(self._variables)]
        support = self._support()
        own = {m: probes.onto_walls(m, support) for m in corners if self._options.horizon}
        each = _EVIDENCE if plain else _CONE_EVIDENCE
        wanted: list[float] = [2 * _EVIDENCE, *[each] * (len(common) + 2)]
        lacking = {m: wanted.copy() for m in corners}
        passed: list[Exponent] = []
        with suppress(BoundReached):
            for turn in range(_PLAIN_ROUNDS if plain else _ROUNDS):
                shifts = [next(supply) for supply in common]
                for m, bits in list(lacking.items()):
                    for k, t in enumerate([*shifts, *islice(own.get(m, ()), 3)]):
                        if t in search.shifts or bits[k] <= 0:
                            continue
                        with suppress(EndOfData):
                            if search.fails(m, t):
                                del lacking[m]
                                break
                            worth = 1 if plain else self._field_bits
                            bits[k] -= worth if self._table.at(plus(m, t)) else _ZERO_BITS
                    if not turn:
                        passed.append(m)
            return list(lacking)
        # Only zeros speak for a monomial, so it needs all the rounds.
        return [m for m in passed if m in lacking and search.support(m)]

    def _is_plain(self) -> bool:
        r"""Return whether values say little here. A sequence also shows that by a false relation that seemed sure."""
        has_misled = self._variables == 1 and self._search.longest_run * self._field_bits >= _EVIDENCE
        return self._options.everywhere and (has_misled or is_plain(self._table, self._field_bits))

    def _support(self) -> list[Exponent]:
        return [e for e, value in self._oracle.values.items() if value]

    def _next_on_axis(self, variable: int) -> Iterator[Exponent]:
        axis = (moved((0,) * self._variables, variable, k) for k in count())
        return (t for t in axis if t not in self._search.shifts)

    def _new_probes(self) -> Probes:
        return Probes(self._search.shifts, self._variables, self._options.horizon, self._random)

    def _spare_exponents(self) -> Iterator[Exponent]:
        r"""Yield new exponents, each of which has agreed if the next is asked for."""
        options, known, search = self._options, self._oracle.values, self._search
        staircase = search.staircase
        needed = needed_exponents(staircase, search.tails)
        seen = Counter(map(self._table.at, known))
        worth = {e: self._surprise(e, seen) for e in known if e not in needed}
        start, probes = len(known), self._new_probes()
        is_thorough = options.everywhere and options.spare is None and self._variables > 1

        def ask(places: Iterable[Exponent], is_enough: Callable[[], bool]) -> Iterator[Exponent]:
            absent = 0
            for e in places:
                if absent >= _ABSENT or is_enough() or start < len(known) >= options.max_values:
                    return
                if e not in known:
                    try:
                        seen[self._table.at(e)] += 1
                    except EndOfData:
                        absent += 1
                        continue
                    yield e
                    worth[e] = self._surprise(e, seen)

        def gather(
            base: Exponent, shifts: Iterable[Exponent], bits: float, least: float
        ) -> Iterator[Exponent]:
            r"""Ask at shifts of ``base`` for so many bits, where each value counts ``least`` or more."""
            new: list[Exponent] = []
            places = (plus(base, t) for t in shifts)
            for e in ask(places, lambda: sum(max(worth[a], least) for a in new) >= bits):
                new.append(e)
                yield e

        def has_enough() -> bool:
            taken = len(known) - start
            if options.spare is not None:
                return len(worth) >= options.spare and (taken > 0 or not options.spare)
            if not staircase:
                return len(worth) >= _ZEROS
            least = 4 if self._variables == 1 else 1
            affordable = len(known) < max(12, len(needed) * 6 // 5) and taken < 8
            return taken >= least and sum(worth.values()) >= _EVIDENCE and not affordable

        if is_thorough and options.horizon:
            # The least exponent that is past the staircase in every variable lies in the cones of all corners.
            past = tuple(map(max, zip(*search.tails, strict=True)))
            for face in faces(self._variables):
                base = tuple(0 if i in face else entry for i, entry in enumerate(past))
                yield from gather(base, islice(probes.along(face), _ROUNDS), _FACE_EVIDENCE, 1)
            # Common values far out say little about the entries near the origin.
            worth.update({e: 0 for e in islice(known, start, None) if worth[e] < _FACE_EVIDENCE})
        yield from ask(self._by_level_and_far(probes), has_enough)
        for m in search.tails if is_thorough else ():
            lacking = _CONE_EVIDENCE - sum(
                max(bits, _ZERO_BITS) for e, bits in worth.items() if bits and divides(m, e)
            )
            yield from gather(m, probes.around(), lacking, _ZERO_BITS)
        plain = options.spare is None and self._is_plain()
        for size in _SAMPLES:  # the first values of most tables are small, and repeat by chance
            if plain and len(known) < size:
                new = (e for e in probes.near_origin() if e not in known)
                yield from ask(islice(new, size - len(known)), lambda: False)
                plain = self._is_plain()
        if plain:
            yield from ask(self._sweep(probes), lambda: False)
            worth = {e: min(bits, 1) for e, bits in worth.items() if len(known) < options.max_values}
        is_as_asked = options.spare is not None and len(worth) >= options.spare
        self.is_confirmed = is_as_asked or sum(worth.values()) >= _EVIDENCE
        if options.proof:
            yield from self._proof_exponents()

    def _sweep(self, probes: Probes) -> Iterator[Exponent]:
        r"""Yield the places that a plain table must show: all near the origin, and some on the walls in each cone."""
        yield from probes.near_origin()
        corners, support = self._search.tails, self._support()
        for m in corners if self._variables > 1 and self._options.horizon else ():
            shifts = islice(probes.onto_walls(m, support), ceil(_PLAIN_ROUNDS / len(corners)))
            yield from (plus(m, t) for t in shifts)

    def _proof_exponents(self) -> Iterator[Exponent]:
        options, size = self._options, len(self._search.staircase)
        top = options.max_size + size
        low = takewhile(lambda e: level(e) <= top, by_level(self._variables))
        places = list(islice(low, options.max_values + 1))
        if len(self._oracle.values.keys() | places) > options.max_values:
            raise ValueError(
                f"a proof for max_size={options.max_size} takes more than max_values={options.max_values}"
            )
        for e in places:
            try:
                self._table.at(e)
            except EndOfData:
                if size < options.max_size:  # else no other array is small enough
                    self.proved_size = max(level(e) - 1 - size, size)
                    return
                break
            yield e
        self.is_confirmed = True

    def _surprise(self, e: Exponent, seen: Counter) -> float:
        r"""Return the bits that foretelling a value is worth: few if the table is full of it, or the field small."""
        value = self._table.at(e)
        rarity = log2(len(self._oracle.values) / seen[value])
        if not value:
            return min(max(rarity, _EVIDENCE / _ZEROS), _ZERO_BITS)
        return self._field_bits if seen[value] == 1 else min(max(rarity, 1), self._field_bits)

    def _by_level_and_far(self, probes: Probes) -> Iterator[Exponent]:
        r"""Yield new exponents: by level, but at first every fourth far away, in turn beyond all and aside."""
        known, aside = self._oracle.values, probes.across()
        reach = [max((e[i] for e in known), default=0) for i in range(self._variables)]
        near = (e for e in by_level(self._variables) if e not in known)
        for turn in count():
            if self._options.horizon and turn % 4 == 0 and turn < 128:
                distance = self._options.horizon * (16 + turn) // 16
                far = tuple(r + self._random.randint(distance // 2 + 1, distance) for r in reach)
                yield next(aside) if turn % 8 and self._variables > 1 else far
            else:
                yield next(near)

    def _trace(self, array: RecurrentArray, e: Exponent) -> None:
        r"""Follow a value that disagrees down to a relation that fails, and fell it."""
        search = self._search
        e = next(a for a in self._divisors(e, len(search.staircase)) if self._table.at(a) != array[a])
        corner, shift = self._fault(array, e)
        first = next(t for t in self._divisors(shift) if search.fails(corner, t))
        for t in by_level(self._variables, first):
            if search.use_shift(t):
                self._refuted = None

    def _fault(self, array: RecurrentArray, e: Exponent) -> tuple[Exponent, Exponent]:
        r"""Return a corner and a shift at which its relation fails, given a value that disagrees."""
        search = self._search
        while True:
            # The guessed array obeys the relation, so if the true one does too, they differ at a smaller term.
            corner = next(m for m in search.tails if divides(m, e))
            if search.fails(corner, shift := minus(e, corner)):
                return corner, shift
            terms = (plus(shift, s) for s in search.support(corner))
            e = next(a for a in terms if self._table.at(a) != array[a])

    def _divisors(self, e: Exponent, more: int = 0) -> Iterator[Exponent]:
        r"""Yield the divisors by level, as far as a staircase within the bound, and ``more``, could need."""
        for a in by_level(self._variables, e):
            if level(a) > self._options.max_size + more:
                raise BoundReached("max_size")
            yield a

    def _further_shifts(self) -> Iterator[Exponent]:
        r"""Yield the shifts that are not in use, the nearest to those in use first."""
        layer = seen = set(self._search.shifts)
        while True:
            layer = {b for a in layer for b in successors(a)} - seen
            seen |= layer
            yield from sorted(layer, key=self._search.order.key)

    def _look_for_failure(self, shifts: Iterable[Exponent]) -> bool:
        search = self._search
        return any(search.use_shift(t) for t in shifts if any(search.fails(m, t) for m in search.tails))
