r"""
The weights of a small code, by listing its words, and those of its dual.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic

#: So many symbols of codewords are held at a time.
_TABLE = 1 << 22


def listing_cost(A: Arithmetic, dimension: int, length: int) -> int:
    r"""Return about how many symbols :func:`least_weight` compares."""
    q = int(A.field.order())
    per_symbol = 1 if A.kernel else 200
    return (
        (q ** min(dimension, 64) - 1)
        // (q - 1)
        * (length * per_symbol + (10_000 if q * length > _TABLE else 8))
    )


def least_weight(A: Arithmetic, generator: Array) -> int:
    r"""
    Return the least weight of a nonzero combination of independent rows.

    EXAMPLES::

        sage: from sage_bms.codes.distance.listing import least_weight
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(3))
        sage: least_weight(A, A.encode([1, 1, 1, 1, 0, 1, 1, 2]).reshape(2, 4))
        2
    """
    return min((int(weights.min()) for weights in _weights(A, generator)), default=generator.shape[1])


def weight_counts(A: Arithmetic, generator: Array) -> list[int]:
    r"""
    Return how many combinations of the rows have each weight.

    EXAMPLES::

        sage: from sage_bms.codes.distance.listing import dual_weight_counts, weight_counts
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(3))
        sage: counts = weight_counts(A, A.encode([1, 1, 1])[None]); counts
        [1, 0, 0, 2]
        sage: list(dual_weight_counts(counts, 3))
        [1, 0, 6, 2]
    """
    counts = np.zeros(generator.shape[1] + 1, np.int64)
    for weights in _weights(A, generator):
        counts += np.bincount(weights, minlength=len(counts))
    return [count * (int(A.field.order()) - 1) + (w == 0) for w, count in enumerate(counts.tolist())]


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


def _weights(A: Arithmetic, generator: Array) -> Iterator[Array]:
    r"""Yield, in batches, the weights of the combinations whose last nonzero coefficient is fixed."""
    q, (count, n) = int(A.field.order()), generator.shape
    span, spanned = A.zeros((1, n)), 0
    for i, row in enumerate(generator):
        # Up to a factor, the new words are this row plus a combination of those before it.
        for digits in product(range(q), repeat=i - spanned) if i > spanned else [()]:
            word = A.add(row, A.matmul(A.encode(digits)[None], generator[spanned:i])[0])
            yield np.count_nonzero(span != word, axis=1)
        if spanned == i < count - 1 and span.size * q <= _TABLE:
            multiples = A.mul(A.from_integers(np.arange(q))[:, None], row)
            span, spanned = A.add(multiples[:, None], span).reshape(-1, n), i + 1
