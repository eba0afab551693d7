r"""
A relation that linear algebra proposes: weighing the evidence for it, lifting it, and checking it exactly.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from math import log2
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import gcd, mpz
from sage.rings.rational_field import QQ

from sage_bms._types import Array, Exponent
from sage_bms.guessing.oracle import UnluckyPrime
from sage_bms.guessing.tables.entries import Entries, index_scalars
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.lifting import Lifting, RationalVector
from sage_bms.monomials.staircase import minus, plus

#: An unknown of an ansatz: the shift `s` and the exponent `e` of the term `i^e u_{i+s}`.
Unknown: TypeAlias = tuple[Exponent, Exponent]

#: The evidence that the first ansatz needs, in bits. The ansatz number `t` needs `2 \log_2 t` more.
_BITS = 18
#: What one equation may count in characteristic zero, where small entries make coincidences common.
_MOST_BITS = 6
#: What it counts at least in a sequence, for constant coefficients: they have no roots with which to fit long runs.
_STEADY_BITS = 3


class Candidate(NamedTuple):
    r"""The nonzero terms of a relation, the leading one last, and how many equations confirm it."""

    unknowns: list[Unknown]
    scalars: Array
    spare: int

    def shifts(self) -> list[Exponent]:
        r"""Return the shifts that occur, in order."""
        return sorted({s for s, _ in self.unknowns})

    def degree(self) -> int:
        r"""Return the total degree of the coefficients."""
        return sum(self.unknowns[-1][1])

    def translations(self, shifts: list[Exponent]) -> list[Exponent]:
        r"""Return the steps that move all shifts of the relation into the given ones."""
        own, allowed = self.shifts(), set(shifts)
        return [t for t in (minus(s, own[0]) for s in shifts) if all(plus(s, t) in allowed for s in own)]


class Trial:
    r"""
    A search in one field: the table's own, or for a rational table the first of ``primes``.

    It raises ``UnluckyPrime`` if the rationals turn out to behave otherwise than that field.
    """

    def __init__(self, entries: Entries, primes: Iterator[Arithmetic], show: Callable[[str], None]) -> None:
        self.entries, self.show, self._primes = entries, show, primes
        self.arithmetic = next(primes) if entries.field is QQ else entries.arithmetic
        self.values = entries.image(self.arithmetic)
        self._bits, self._is_plain = _surprise(self.arithmetic, self.values, entries)
        #: The number of ansätze so far.
        self.tried = 0

    def bounded(self, degree: int) -> int:
        r"""Return the degree, lowered to where powers of an index stop being new functions."""
        p = int(self.arithmetic.field.characteristic())
        return min(degree, p - 1) if p else degree

    def budget(self, compiled: int, finite: int, infinite: int) -> int:
        r"""Choose a limit by the cost of the arithmetic."""
        A = self.arithmetic
        return compiled if A.kernel is not None else finite if A.field.is_finite() else infinite

    def is_confirmed(self, needed: int, spare: int, choices: int = 1, is_steady: bool = False) -> bool:
        r"""Return whether ``spare`` equations confirm one of ``choices`` relations that ``needed`` determine."""
        if spare < (max(4, 2 * needed) if self._is_plain else 4 + needed // 16):
            return False
        bits = max(self._bits, _STEADY_BITS) if is_steady and self.entries.field is QQ else self._bits
        return spare * bits >= _BITS + log2(self.tried**2 * choices)

    def failures(self, candidate: Candidate) -> Iterator[Array]:
        r"""Yield in portions the indices at which a relation fails in the field of the search."""
        A, shifts = self.arithmetic, candidate.shifts()
        for starts, places in self.entries.all_windows(shifts):
            products = A.mul(coefficient_values(A, candidate, starts), self.values[places])
            yield starts[A.matmul(A.full((1, len(shifts)), A.one), products)[0].astype(bool)]

    def holds(self, candidate: Candidate) -> bool:
        r"""Return whether a relation holds in the field of the search, wherever its entries are known."""
        return not any(map(len, self.failures(candidate)))

    def exact(self, candidate: Candidate, solve: Callable[[Arithmetic], Array]) -> Candidate:
        r"""Return a relation that :meth:`holds` with the table's own elements; ``solve`` gives further images."""
        A, scalars = self.arithmetic, candidate.scalars
        if self.entries.field is not QQ:
            return candidate._replace(scalars=np.fromiter(A.decode(scalars), object))
        lifting = Lifting()
        while (lifted := lifting.add(int(A.field.order()), [A.to_integers(scalars)])) is None:
            self.show("lifting a relation to the rationals")
            A = next(self._primes)
            scalars = solve(A)
        self.show("checking a relation exactly")
        for starts, places in self.entries.all_windows(candidate.shifts()):
            if not _holds_exactly(self.entries, candidate, lifted[0], starts, places):
                raise UnluckyPrime
        return candidate._replace(scalars=lifted[0].entries())


@cache
def exponents_within(dimension: int, degree: int, most: int) -> list[Exponent]:
    r"""Return the exponents up to a total degree with no entry above ``most``, in a graded order."""
    found: list[Exponent] = [()]
    for _ in range(dimension):
        found = [(*e, k) for e in found for k in range(min(most, degree - sum(e)) + 1)]
    return sorted(found, key=lambda e: (sum(e), e))


def monomial_values(A: Arithmetic, starts: Array, exponents: list[Exponent]) -> Array:
    r"""Return a row for each exponent `e`, with `i^e` for each row `i` of ``starts``."""
    factors = [
        A.powers(index_scalars(A, column), max(powers) + 1)[list(powers)]
        for column, powers in zip(starts.T, zip(*exponents, strict=True), strict=True)
    ]
    while len(factors) > 1:
        factors.append(A.mul(factors.pop(), factors.pop()))
    return factors[0]


def coefficient_values(A: Arithmetic, candidate: Candidate, starts: Array) -> Array:
    r"""Return a row for each shift of a relation, with its coefficient at each row of ``starts``."""
    shifts, exponents = candidate.shifts(), sorted({e for _, e in candidate.unknowns})
    rows, columns = ({key: k for k, key in enumerate(keys)} for keys in (shifts, exponents))
    weights = A.zeros((len(shifts), len(exponents)))
    weights[tuple(zip(*((rows[s], columns[e]) for s, e in candidate.unknowns), strict=True))] = (
        candidate.scalars
    )
    return A.matmul(weights, monomial_values(A, starts, exponents))


def _holds_exactly(
    entries: Entries, candidate: Candidate, vector: RationalVector, starts: Array, places: Array
) -> bool:
    indices, powers = starts.astype(object) * mpz(1), {}
    weights = {s: np.zeros(len(starts), object) for s in candidate.shifts()}
    for (s, e), c in zip(candidate.unknowns, vector.numerators, strict=True):
        if e not in powers:
            powers[e] = (indices ** np.array(e, object)).prod(axis=1)
        weights[s] += powers[e] * c
    tops, bottoms = entries.fractions
    for row, window in zip(zip(*weights.values(), strict=True), places.T, strict=True):
        # The sum is never reduced: neighbouring denominators share most factors, so their gcd is cheap.
        total, common = 0, bottoms[window[0]]
        for c, top, bottom in zip(row, tops[window], bottoms[window], strict=True):
            if bottom != common:
                shared = gcd(bottom, common)
                factor = bottom // shared
                total, c, common = total * factor, c * (common // shared), common * factor
            total += c * top
        if total:
            return False
    return True


def _surprise(A: Arithmetic, values: Array, entries: Entries) -> tuple[float, bool]:
    r"""
    Return how many bits an equation counts, and whether the table is plain.

    An equation holds by chance about as often as two entries are equal, or two of their differences of one
    order. In a small field that says little, and it is stretches of entries that are compared.
    """
    size = int(entries.field.order()) if entries.field.is_finite() else 0
    if 0 < size < 32:
        line = A.to_integers(values[entries.is_nonzero.argmax() :][:4096]).tolist()
        width = int(2 * log2(len(line)) / log2(size)) + 2
        stretches = [tuple(line[k : k + width]) for k in range(len(line) - width + 1)]
        is_plain = 4 * len(set(stretches)) < 3 * len(stretches)
        return (1 if is_plain else log2(size)), is_plain
    line, chance = values[entries.is_nonzero][-4096:], 0.0
    for _ in range(4):
        late = line[len(line) // 2 :].tolist()
        if len(late) < 3:
            break
        if len(set(line.tolist())) == 1:  # a polynomial hides nothing, but the pattern of zeros in it may
            chance = max(chance, float(np.diff(np.flatnonzero(entries.is_nonzero), 2).any()))
            break
        pairs = sum(count * (count - 1) for count in Counter(late).values())
        if pairs > 2:  # one coincidence, like the two ones of Fibonacci, shows no habit
            chance = max(chance, pairs / len(late) / (len(late) - 1))
        line = A.sub(line[1:], line[:-1])
    most = min(16, log2(size)) if size else _MOST_BITS
    return (max(1, min(most, -log2(chance))) if chance else most), chance > 1 / 5
