r"""
Linear dependencies among vectors of which some entries are unknown.
"""

import numpy as np

from sage_bms._types import (
    Array,
)
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.echelon import Echelon

#: Rows whose pivots are lost are not worth clearing away until they are more than this.
_SPARE_ROWS = 128


class IndependentWhereKnown:
    r"""
    Those of a stream of vectors that do not depend on the ones kept before, at the places where all are known.

    INPUT:

    - ``arithmetic`` -- the arithmetic of the field
    - ``width`` -- the length of the vectors
    - ``room`` -- how many may be kept before the last one is added

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.linear.holes import IndependentWhereKnown
        sage: A = arithmetic(GF(7))
        sage: kept = IndependentWhereKnown(A, 3, 3)
        sage: kept.add(A.encode([1, 1, 2]), np.array([True, True, True]))
        sage: kept.add(A.encode([0, 3, 6]), np.array([False, True, True])).tolist()
        [4, 1]
    """

    def __init__(self, arithmetic: Arithmetic, width: int, room: int) -> None:
        self._arithmetic, self._width, self._extra = arithmetic, width, room + 1
        self._span, self._count = Echelon(arithmetic, width, self._extra), 0
        self._known = np.ones(width, bool)
        #: Whether those kept before the latest vector are independent even where that one is known too.
        self.is_regular = True

    def add(self, vector: Array, known: Array) -> Array | None:
        r"""Return a relation among those kept and ``vector``, ending in 1; if there is none, keep it."""
        A, span, rank = self._arithmetic, self._span, len(self._span)
        known = self._known & known
        # A lost place is ignored. If it held a pivot, its unit vector joins the span, to the same effect.
        for pivot in [pivot for pivot in span.pivots().tolist() if self._known[pivot] and not known[pivot]]:
            span.add_reduced(self._reduced(A.zeros(self._width), pivot, known))
        self.is_regular = int(known[span.pivots()].sum()) == self._count
        row = self._reduced(vector, self._width + self._count, known)
        if not span.add_reduced(row):
            span.truncate(rank)
            return row[self._width : self._width + self._count + 1]
        self._known, self._count = known, self._count + 1
        # The rows with known pivots span the others at the places that are left.
        if len(span) > 2 * self._count + _SPARE_ROWS:
            span.keep(known[span.pivots()])
        return None

    def _reduced(self, vector: Array, one_at: int, known: Array) -> Array:
        A = self._arithmetic
        row = np.concatenate([vector, A.zeros(self._extra)])
        row[one_at] = A.one
        row = self._span.reduce(row)
        row[: self._width][~known] = A.zeros(int((~known).sum()))
        return row
