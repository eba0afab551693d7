r"""
A code in systematic form, which moves from one information set to another.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.dependencies import IndependentVectors, identity
from sage_bms.linear.echelon import Echelon


def symbol_cost(A: Arithmetic) -> float:
    r"""Return the cost of one product and sum in a long row."""
    if not A.kernel:
        return 400
    is_vectorized = A.field.characteristic() == 2 or A.field.degree() == 1
    return 0.04 * A.dtype.itemsize**2 if is_vectorized else 2


def elimination_cost(A: Arithmetic, rank: int, n: int) -> float:
    r"""Return the cost of bringing so many rows of length `n` to systematic form."""
    return 5e4 + rank * (1e4 + 8 * n + rank * (5 + n * symbol_cost(A)))


def hamming_weights(words: Array) -> Array:
    r"""Return the number of nonzero scalars along the last axis."""
    return np.count_nonzero(words.astype(bool), axis=-1)


def _reduced(A: Arithmetic, matrix: Array, order: Array) -> tuple[Array, Array, Array]:
    r"""Return the first independent columns in this order, the others, and those of the reduced echelon form."""
    span = Echelon(A, len(order))
    for row in matrix:
        span.add(row[order])
    rows, pivots = span.rows(), span.pivots()
    for i, row in enumerate(rows[:-1], 1):
        A.eliminate(row, rows[i:], pivots[i:])
    others = np.delete(np.arange(len(order)), pivots)
    return order[pivots], order[others], rows.take(others, axis=1)


class SystematicForm(NamedTuple):
    r"""
    The code of the words that have any `m` at the places ``information``, and `m` times ``rows`` at ``redundancy``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.distance.systematic import SystematicForm
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(3))
        sage: form = SystematicForm.spanned(A, A.encode([1, 1, 1, 0, 0, 1, 2, 1]).reshape(2, 4))
        sage: form.along(np.array([3, 2, 1, 0])).generator().tolist()
        [[1, 2, 0, 1], [1, 1, 1, 0]]
    """

    A: Arithmetic
    information: Array
    redundancy: Array
    rows: Array

    @staticmethod
    def spanned(A: Arithmetic, generator: Array) -> "SystematicForm":
        r"""Return the span of rows, which may be dependent."""
        return SystematicForm(A, *_reduced(A, generator, np.arange(generator.shape[1])))

    def length(self) -> int:
        return sum(self.rows.shape)

    def dual(self) -> "SystematicForm":
        return SystematicForm(self.A, self.redundancy, self.information, self.A.neg(self.rows.T.copy()))

    def is_high_rate(self) -> bool:
        return len(self.information) > len(self.redundancy)

    def smaller(self) -> "SystematicForm":
        r"""Return the smaller of the code and its dual."""
        return self.dual() if self.is_high_rate() else self

    def _joined(self, information: Array, redundancy: Array) -> Array:
        words = self.A.zeros((len(information), self.length()))
        words[:, self.information], words[:, self.redundancy] = information, redundancy
        return words

    def encode(self, messages: Array) -> Array:
        return self._joined(messages, self.A.matmul(messages, self.rows))

    def generator(self, start: int = 0, stop: int | None = None) -> Array:
        r"""Return the generator matrix, or a slice of its rows."""
        rows = self.rows[start:stop]
        units = self.A.zeros((len(rows), len(self.rows)))
        units[:, start : start + len(rows)] = identity(self.A, len(rows))
        return self._joined(units, rows)

    def generator_blocks(self) -> Iterator[Array]:
        r"""Yield the rows of the generator matrix, a few at a time."""
        return (self.generator(start, start + 256) for start in range(0, len(self.rows), 256))

    def syndromes(self, words: Array) -> Array:
        return self.A.sub(words[:, self.redundancy], self.A.matmul(words[:, self.information], self.rows))

    def lightest_row(self) -> Array:
        i = int(hamming_weights(self.rows).argmin())
        return self.generator(i, i + 1)[0]

    def along(self, order: Array) -> "SystematicForm":
        r"""Return the form whose information set takes each place, in this order, that it can."""
        if self.is_high_rate():
            return self.dual().along(order[::-1]).dual()
        return SystematicForm(self.A, *_reduced(self.A, self.generator(), order))

    def preferring(self, is_wanted: Array) -> "SystematicForm":
        r"""Return a form whose information set has as many as it can of the places of a mask."""
        return self.along(np.argsort(~is_wanted, kind="stable"))

    def moving_cost(self) -> float:
        r"""Return the cost of :meth:`along`."""
        return elimination_cost(self.A, min(self.rows.shape), self.length())

    def fill(self, word: Array, erased: Array) -> Array | None:
        r"""Return the codeword that agrees with a word outside a mask, if there is exactly one."""
        A, lost, kept = self.A, erased[self.information], ~erased[self.redundancy]
        word = np.where(erased, A.zeros(1), word)
        unknowns = IndependentVectors(A, int(kept.sum()), int(lost.sum()))
        if any(unknowns.add(row[kept]) is not None for row in self.rows[lost]):
            return None
        if (values := unknowns.add(self.syndromes(word[None])[0, kept])) is None:
            return None
        word[self.information[lost]] = values
        return self.encode(word[None, self.information])[0]
