r"""
Gaussian elimination, one vector at a time.
"""

import numpy as np

from sage_bms._types import (
    Array,
)
from sage_bms.kernels.arithmetic import Arithmetic


class Echelon:
    r"""
    The span of vectors that arrive one by one.

    Pivots are taken among the first ``width`` entries only. Any further ``extra`` entries
    are carried along: a unit vector placed there records how a row was combined.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.linear.echelon import Echelon
        sage: A = arithmetic(QQ)
        sage: span = Echelon(A, 2, extra=2)
        sage: span.add(A.encode([2, 4, 1, 0]))
        True
        sage: A.decode(span.reduce(A.encode([1, 2, 0, 1])))
        [0, 0, -1/2, 1]
    """

    def __init__(self, arithmetic: Arithmetic, width: int, extra: int = 0) -> None:
        self._arithmetic = arithmetic
        self._width = width
        self._rows = arithmetic.zeros((4, width + extra))
        self._pivots = np.zeros(4, np.int64)
        self._rank = 0

    def __len__(self) -> int:
        return self._rank

    def pivots(self) -> Array:
        r"""Return each row's pivot, in the order of arrival."""
        return self._pivots[: self._rank]

    def rows(self) -> Array:
        r"""Return the rows; each is 1 at its pivot and 0 at the pivots of those before it."""
        return self._rows[: self._rank]

    def reduce(self, vector: Array) -> Array:
        r"""Return the vector that is zero at every pivot and differs from ``vector`` by one in the span."""
        vector = vector.copy()
        self._arithmetic.eliminate(vector, self.rows(), self.pivots())
        return vector

    def add(self, vector: Array) -> bool:
        r"""Extend the span by ``vector``, and return whether it grew."""
        return self.add_reduced(self.reduce(vector))

    def add_reduced(self, vector: Array) -> bool:
        r"""Do as :meth:`add` with a vector that :meth:`reduce` has just returned."""
        nonzero = np.flatnonzero(vector[: self._width])
        if not len(nonzero):
            return False
        if self._rank == len(self._rows):
            more = self._rank // 2
            self._rows = np.concatenate([self._rows, self._arithmetic.zeros((more, len(vector)))])
            self._pivots = np.concatenate([self._pivots, np.zeros(more, np.int64)])
        self._rows[self._rank] = self._arithmetic.mul(vector, self._arithmetic.inv(vector[nonzero[0]]))
        self._pivots[self._rank] = nonzero[0]
        self._rank += 1
        return True

    def keep(self, chosen: Array) -> None:
        r"""Forget the rows that are not marked."""
        rank = int(np.count_nonzero(chosen))
        self._rows[:rank], self._pivots[:rank] = self.rows()[chosen], self.pivots()[chosen]
        self._rank = rank

    def truncate(self, rank: int) -> None:
        r"""Forget all but the first ``rank`` rows."""
        self._rank = min(rank, self._rank)
