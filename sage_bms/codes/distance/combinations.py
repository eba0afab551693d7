r"""
The combinations of a few rows of a matrix: how many there are, what they cost, and the lightest.
"""

from functools import lru_cache
from math import comb, inf

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.jobs import MOST_RANKS, Enumeration
from sage_bms.codes.distance.systematic import SystematicForm, hamming_weights, symbol_cost
from sage_bms.kernels.arithmetic import Arithmetic

#: The most bytes in a table of tails.
TABLE_BYTES = 1 << 22


def as_cost(count: int) -> float:
    r"""Return a count as a float, which is infinite where it would overflow."""
    return float(count) if count < 1e250 else inf


def sliced_size(A: Arithmetic, n: int) -> int:
    r"""Return in how many machine words the kernel holds the bit planes of `n` symbols."""
    return max(1, -(-n // 64)) * (int(A.field.order()) - 1).bit_length()


def combination_count(q: int, k: int, weight: int, is_projective: bool) -> int:
    r"""Return the number of combinations of ``weight`` rows, or of those whose last coefficient is 1."""
    return comb(k, weight) * (q - 1) ** (weight - is_projective)


@lru_cache(maxsize=4096)
def combination_cost(
    A: Arithmetic, k: int, r: int, weight: int, is_projective: bool, most: int = 0, room: int = TABLE_BYTES
) -> tuple[float, int]:
    r"""
    Return the cost of weighing those combinations of `k` rows of length `r`, and the best length of tail.

    The greater the weight ``most`` that is sought, the more symbols it takes to rule a sum out.
    """
    q, size = int(A.field.order()), sliced_size(A, r)
    count = as_cost(combination_count(q, k, weight, is_projective))
    if not A.kernel:
        return count * (weight + 1) * (r + 4) * symbol_cost(A), 0
    each = 25 + 6 * size + r * symbol_cost(A)
    choices = []
    for tail in range(min(weight - is_projective, 8) + 1):
        entries = combination_count(q, k, tail, False)
        if tail and 8 * size * entries > room:
            break
        heads = as_cost(combination_count(q, k - tail, weight - tail, is_projective))
        # A decoder, which takes all coefficients, makes its table once for many words.
        choices.append(((heads + entries * (1 if is_projective else 0.001)) * each, tail))
    cost, tail = min(choices)
    read = sliced_size(A, min(r, max(128, 4 * most)))
    return cost + count * (0.15 + (0.05 if read <= sliced_size(A, 128) else 0.3) * read), tail


def ranked_combinations(
    A: Arithmetic, rows: Array, weight: int, ranks: Array, is_projective: bool
) -> tuple[Array, Array]:
    r"""
    Return the coefficients and the sums of the combinations that have these ranks.

    They are ranked by their last row, then by its coefficient, then likewise by the rest.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.distance.combinations import ranked_combinations
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(3))
        sage: ranked_combinations(A, A.zeros((3, 1)), 2, np.arange(4), True)[0].tolist()
        [[1, 1, 0], [2, 1, 0], [1, 0, 1], [2, 0, 1]]
    """
    q, (k, r) = int(A.field.order()), rows.shape
    messages, sums = A.zeros((len(ranks), k)), A.zeros((len(ranks), r))
    for left in range(weight, 0, -1):
        is_last = is_projective and left == weight
        before, each = (
            np.array([min(combination_count(q, i, *shape), MOST_RANKS) for i in range(k)])
            for shape in ((left, is_last), (left - 1, False))
        )
        chosen = np.searchsorted(before, ranks, side="right") - 1
        digits, ranks = np.divmod(ranks - before[chosen], each[chosen])
        messages[np.arange(len(ranks)), chosen] = factors = A.from_integers(digits + 1)
        sums = A.add(sums, A.mul(factors[:, None], rows[chosen]))
    return messages, sums


class Combinations:
    r"""
    The engine that finds the coefficients of a lightest sum of ``weight`` rows, if it weighs at most ``most``.

    The kernel's twin takes the first ``tail`` rows of each combination from a table.
    """

    def __init__(self, A: Arithmetic, rows: Array, tail: int) -> None:
        self.A, self.rows = A, rows

    def run(self, start: int, stop: int, steps: int, weight: int, most: int) -> tuple[int, int, Array | None]:
        stop = min(stop, start + steps)
        messages, sums = ranked_combinations(self.A, self.rows, weight, np.arange(start, stop), True)
        weights = hamming_weights(sums)
        return stop, stop - start, messages[weights.argmin()] if weights.min() <= most else None


def level_job(form: SystematicForm, weight: int, needs_last: bool = False, most: int = 0) -> Enumeration:
    r"""
    Return the enumeration, up to a factor, of the codewords that have this weight on the information set.

    With ``needs_last``, it takes only those that are not zero at the last place of the set.
    Its cost is that of looking for the weight ``most``.
    """
    A, (k, r) = form.A, form.rows.shape
    count = combination_count(int(A.field.order()), k, weight, True)
    cost, tail = combination_cost(A, k, r, weight, True, most)
    start = combination_count(int(A.field.order()), k - 1, weight, True) if needs_last else 0
    spans = [(start, min(count, 2 * MOST_RANKS))]  # nobody lives to see the end of a longer one
    return Enumeration(A, Combinations, (form.rows, tail), spans, cost / count)
