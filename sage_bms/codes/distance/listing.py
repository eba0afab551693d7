r"""
The weights of a small code, by listing its words, and those of its dual.
"""

from collections.abc import Iterator
from math import comb, inf

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.combinations import as_cost, sliced_size
from sage_bms.codes.distance.jobs import MOST_RANKS, Crew, Enumeration
from sage_bms.codes.distance.systematic import hamming_weights, symbol_cost
from sage_bms.kernels.arithmetic import Arithmetic

#: The most machine words in the table of a subcode.
_TABLE = 1 << 13


class Listing:
    r"""
    The engine that counts the words of each weight in cosets of the span of the first ``spanned`` rows.

    The digits of a coset's rank are its coefficients of the other rows.
    """

    def __init__(self, A: Arithmetic, rows: Array, spanned: int) -> None:
        self._A, self._q, self._others = A, int(A.field.order()), rows[spanned:]
        self._span = np.array([self._word(rows[:spanned], rank) for rank in range(self._q**spanned)])

    def _word(self, rows: Array, rank: int) -> Array:
        digits = np.array([[rank // self._q**i % self._q for i in range(len(rows))]], np.int64)
        return self._A.matmul(self._A.from_integers(digits), rows)[0]

    def run(self, start: int, stop: int, steps: int) -> tuple[int, int, Array]:
        stop = min(stop, start + steps)
        counts = np.zeros(self._span.shape[1] + 1, np.int64)
        for rank in range(start, stop):
            weights = hamming_weights(self._span != self._word(self._others, rank))
            counts += np.bincount(weights, minlength=len(counts))
        return stop, stop - start, counts


def _cosets(A: Arithmetic, k: int, n: int) -> tuple[int, float]:
    r"""Return how many rows to span in a table, and the cost of a coset."""
    q, size = int(A.field.order()), sliced_size(A, n)
    spanned = max(i for i in range(min(k // 2, 13) + 1) if not i or q**i * size <= _TABLE)
    each = 0.4 + 0.3 * size if A.kernel else n * 100
    return spanned, q**spanned * each + 30 + 6 * size + (k - spanned) * (10 + n * symbol_cost(A))


def listing_cost(A: Arithmetic, dimension: int, length: int) -> float:
    r"""Return the cost of listing a code's words up to a factor."""
    q, (spanned, each) = int(A.field.order()), _cosets(A, dimension, length)
    return inf if dimension > 1000 else as_cost((q ** (dimension - spanned) - 1) // (q - 1) + 1) * each


class WeightTally:
    r"""
    The listing of the combinations of independent rows, a moment at a time.
    """

    def __init__(self, A: Arithmetic, generator: Array) -> None:
        self._q, (k, n) = int(A.field.order()), generator.shape
        spanned, each = _cosets(A, k, n)
        # Up to a factor, the rank of a coset other than the subcode has the leading digit 1.
        spans = [(self._q**i, 2 * self._q**i) for i in range(k - spanned) if self._q**i <= MOST_RANKS]
        self._job = Enumeration(A, Listing, (np.ascontiguousarray(generator), spanned), spans, each)
        self._subcode = self._job.engine.run(0, 1, 1)[2].astype(object)
        self._others = np.zeros(n + 1, np.int64)
        self.spent = 0.0

    def advance(self, crew: Crew) -> list[int] | None:
        r"""Go on, and at the end return how many words have each weight."""
        if self._job.ranks_left():
            self._others += sum(crew.advance(self._job))
            self.spent = self._job.spent
        if self._job.ranks_left():
            return None
        return (self._subcode + self._others.astype(object) * (self._q - 1)).tolist()


def weight_counts(A: Arithmetic, generator: Array) -> list[int]:
    r"""
    Return how many combinations of independent rows have each weight.

    EXAMPLES::

        sage: from sage_bms.codes.distance.listing import dual_weight_counts, weight_counts
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(3))
        sage: counts = weight_counts(A, A.encode([1, 1, 1])[None]); counts
        [1, 0, 0, 2]
        sage: list(dual_weight_counts(counts, 3))
        [1, 0, 6, 2]
    """
    tally, crew = WeightTally(A, generator), Crew()
    while (counts := tally.advance(crew)) is None:
        pass
    return counts


def least_weight(A: Arithmetic, generator: Array) -> int:
    r"""Return the least weight of a nonzero combination of independent rows, or the length if there is none."""
    return next((w for w, count in enumerate(weight_counts(A, generator)) if w and count), generator.shape[1])


def dual_weight_counts(counts: list[int], q: int) -> Iterator[int]:
    r"""Yield the dual code's counts, by MacWilliams's identity and the recurrence of Krawtchouk's polynomials."""
    n, size = len(counts) - 1, sum(counts)
    terms = {w: (0, count) for w, count in enumerate(counts) if count}
    for j in range(n + 1):
        yield sum(term for _, term in terms.values()) // size
        terms = {
            w: (term, (((n - j) * (q - 1) + j - q * w) * term - (q - 1) * (n - j + 1) * last) // (j + 1))
            for w, (last, term) in terms.items()
        }


def separable_weight_counts(q: int, n: int, k: int) -> list[int]:
    r"""Return the counts of a code that meets Singleton's bound."""
    d = n - k + 1
    counts, per_support = [1] + [0] * (d - 1), 0
    for w in range(d, n + 1):
        per_support = (q - 1) * (per_support + (-1) ** (w - d) * comb(w - 2, w - d) if w > d else 1)
        counts.append(comb(n, w) * per_support)
    return counts
