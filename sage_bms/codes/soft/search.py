r"""
The likeliest codeword so far, for each word of a batch.
"""

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.layout import row_weights
from sage_bms.codes.soft.beliefs import Beliefs


class SoftSearch:
    r"""
    ``best`` holds for each row of the ``beliefs`` the likeliest codeword found, and ``costs`` its cost.

    Until one is found they hold the hard decisions and infinity. ``open`` lists the rows that may have a likelier
    one, and ``weakest`` their least reliable places: as many as the designed distance, or ``places`` if that is more.
    """

    def __init__(self, decoder: BatchDecoder, beliefs: Beliefs, places: int = 0) -> None:
        self._decoder, self.beliefs, self._distance = decoder, beliefs, decoder.designed_distance()
        count, n = beliefs.hard.shape
        self.best, self.costs, self.open = beliefs.hard.copy(), np.full(count, np.inf), np.arange(count)
        self.weakest = beliefs.weakest(min(n, max(self._distance, places)))
        self._is_changed = np.zeros(count, bool)

    def attempt(self, owners: Array, words: Array, erasures: Array | None = None) -> None:
        r"""Decode and overwrite trial ``words``, and :meth:`offer` each result to the row that ``owners`` names."""
        if len(owners):
            A = self._decoder._block_arithmetic()
            block = A.from_integers(words)
            is_found = self._decoder._decode_block(block, erasures) >= 0
            self.offer(owners[is_found], A.to_integers(block[is_found]))

    def offer(self, owners: Array, codewords: Array) -> None:
        r"""Keep each codeword that is likelier than what its row has; of equals, the first stays."""
        costs = self.beliefs.costs(owners, codewords)
        better = np.flatnonzero(costs < self.costs[owners])
        better = better[np.lexsort((costs[better], owners[better]))]
        better = better[np.diff(owners[better], prepend=-1) > 0]
        rows = owners[better]
        self.best[rows], self.costs[rows], self._is_changed[rows] = codewords[better], costs[better], True

    def errors(self, rows: Array) -> Array:
        r"""Return at how many places the best codewords of some rows differ from the hard decisions."""
        return row_weights(self._decoder._block_arithmetic(), self.best[rows] != self.beliefs.hard[rows])

    def close_proved(self) -> None:
        r"""
        Close the rows whose best codeword is provably the likeliest of the whole code.

        If it has `e` errors, any other codeword differs from the hard decisions at `d - e` or more of its other
        places, and so costs at least their `d - e` least gaps (Taipale and Pursley).
        """
        rows = self.open[self._is_changed[self.open]]
        self._is_changed[rows] = False
        at = rows[:, None], self.weakest[rows]
        agrees = self.best[at] == self.beliefs.hard[at]
        agrees &= agrees.cumsum(axis=1) <= (self._distance - self.errors(rows))[:, None]
        self.close(rows[self.costs[rows] <= (self.beliefs.gaps[at] * agrees).sum(axis=1)])

    def close(self, rows: Array) -> None:
        r"""Look no further in these rows."""
        self.open = np.setdiff1d(self.open, rows, assume_unique=True)
