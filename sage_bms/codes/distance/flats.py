r"""
Weights over large fields, from the spans of sets of columns: the work does not grow with the field.

The words that vanish on a set of places form a space, whose dimension the rank of those columns of the generator matrix
gives. The supports of the least words are the least dependent sets of columns of the check matrix.
"""

from collections.abc import Iterator
from math import comb, inf
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.combinations import as_cost
from sage_bms.codes.distance.systematic import SystematicForm, hamming_weights
from sage_bms.kernels.arithmetic import Arithmetic

#: So many scalars are eliminated at a time.
_BATCH = 1 << 16


class Flats(NamedTuple):
    r"""Sets of independent columns, all of one size, and for each the matrix modulo their span."""

    chosen: Array
    quotients: Array
    #: How many columns before the last chosen one are not chosen, but spanned by the chosen ones before them.
    passed: Array

    def spanned(self) -> Array:
        r"""Return the mask of the columns in each span."""
        return np.logical_not(self.quotients.astype(bool).any(axis=1))

    def later(self) -> Array:
        r"""Return the mask of the columns after the last chosen one."""
        return np.arange(self.quotients.shape[2]) > self.chosen.max(axis=1, initial=-1)[:, None]


def _extensions(A: Arithmetic, flats: Flats, depth: int) -> Iterator[Flats]:
    yield flats
    if not depth:
        return
    spanned, later = flats.spanned(), flats.later()
    passed = flats.passed[:, None] + np.cumsum(spanned & later, axis=1)
    pairs, size = np.argwhere(later & ~spanned), max(1, _BATCH // max(1, flats.quotients[0].size))
    for start in range(0, len(pairs), size):
        parents, columns = pairs[start : start + size].T
        matrices, each = flats.quotients[parents], np.arange(len(parents))
        rows = matrices[each, :, columns].astype(bool).argmax(axis=1)
        pivots = matrices[each, rows]
        matrices[each, rows] = matrices[:, 0]
        factors = A.mul(matrices[each, 1:, columns], A.neg(A.inv(pivots[each, columns]))[:, None])
        quotients = A.add(matrices[:, 1:], A.mul(factors[:, :, None], pivots[:, None]))
        chosen = np.column_stack([flats.chosen[parents], columns])
        yield from _extensions(A, Flats(chosen, quotients, passed[parents, columns]), depth - 1)


def column_flats(form: SystematicForm, depth: int) -> Iterator[Flats]:
    r"""Yield, in batches, every independent set of at most ``depth`` columns of the generator matrix."""
    root = Flats(np.zeros((1, 0), np.int64), form.generator()[None], np.zeros(1, np.int64))
    return _extensions(form.A, root, depth)


def flat_cost(A: Arithmetic, scalars: int) -> float:
    r"""Return the cost of making so many scalars of quotients."""
    return as_cost(scalars) * (4 + 2 * A.dtype.itemsize if A.kernel else 800)


def flats_cost(A: Arithmetic, k: int, n: int, depth: int) -> float:
    r"""Return the cost of :func:`column_flats` on a code of dimension `k`."""
    if depth > 200:
        return inf
    return 1e5 * depth + flat_cost(A, sum(comb(n, j) * (k - j) * n for j in range(depth + 1)))


def light_words_cost(A: Arithmetic, k: int, r: int, weight: int) -> tuple[float, bool]:
    r"""Return the cost of :func:`light_words`, and whether it goes by the columns of the check matrix."""
    return min((flats_cost(A, k, k + r, k - 1), False), (flats_cost(A, r, k + r, min(r, weight - 1)), True))


def light_words(form: SystematicForm, weight: int) -> Iterator[tuple[float, Array | None]]:
    r"""
    Yield, step by step, a cost and a word or ``None``; the last word is a least one, if any has at most this weight.

    EXAMPLES::

        sage: from sage_bms.codes.distance.flats import light_words
        sage: from sage_bms.codes.distance.reading import CodeData
        sage: form = CodeData(LinearCode(matrix(GF(101), [[1, 0, 5, 7, 1], [0, 1, 10, 14, 2]]))).form
        sage: [word.tolist() for _, word in light_words(form, 3) if word is not None]
        [[99, 1, 0, 0, 0]]
    """
    k, r = form.rows.shape
    by_checks = light_words_cost(form.A, k, r, weight)[1]
    for flats in column_flats(form.dual(), min(r, weight - 1)) if by_checks else column_flats(form, k - 1):
        word, size = None, flats.chosen.shape[1]
        if by_checks and size < weight and len(found := np.argwhere(flats.spanned() & flats.later())):
            is_outside = np.ones(form.length(), bool)
            is_outside[[*flats.chosen[found[0, 0]], found[0, 1]]] = False
            word = form.preferring(is_outside).lightest_row()
        elif not by_checks and size == k - 1:
            word = flats.quotients[hamming_weights(flats.quotients[:, 0]).argmin(), 0]
        is_light = word is not None and hamming_weights(word) <= weight
        if word is not None and is_light:
            weight = int(hamming_weights(word)) - 1
        yield flat_cost(form.A, flats.quotients.size), word if is_light else None


class FlatTally:
    r"""
    The weight distribution from the ranks of all sets of columns, a moment at a time.

    A set has the first basis `B` just if its other columns are among the `f` that the columns of `B` before them span.
    By Greene's identity, `\sum_{w > 0} A_w u^{n - w}` is then the sum of `(q^{k - |B|} - 1) (u - 1)^{|B|} u^f`.
    """

    def __init__(self, form: SystematicForm) -> None:
        self._q, self._form, k = int(form.A.field.order()), form, len(form.rows)
        self._flats, self.spent = column_flats(form, k - 1), 0.0
        self._bases = np.zeros((k, form.length() + 1), np.int64)

    def advance(self, crew: object) -> list[int] | None:
        r"""Go on, and at the end return how many words have each weight."""
        k, n = len(self._bases), self._form.length()
        if (flats := next(self._flats, None)) is not None:
            free = flats.passed + (flats.spanned() & flats.later()).sum(axis=1)
            self._bases[flats.chosen.shape[1]] += np.bincount(free, minlength=n + 1)
            self.spent += flat_cost(self._form.A, flats.quotients.size)
            return None
        total = np.zeros(n + 1, object)
        for size in reversed(range(k)):
            total = np.roll(total, 1) - total + self._bases[size].astype(object) * (self._q ** (k - size) - 1)
        return [1, *total[-2::-1].tolist()]
