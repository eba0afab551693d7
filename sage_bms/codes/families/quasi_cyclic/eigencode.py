r"""
The eigencode of a space of eigenvectors: the columns over the small field that are orthogonal to it.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations
from math import comb, inf

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.listing import least_weight, listing_cost
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.subfield import Subfield
from sage_bms.linear.dependencies import RowSpace, identity, left_kernel
from sage_bms.linear.echelon import Echelon

#: At most so many sets of places are tried, in finding the distance and in decoding a column.
_SUPPORTS = 2000
#: The words of an eigencode are listed if that costs no more than this.
_LISTING = 1 << 22


class Eigencode:
    r"""
    The words `c` over ``subfield.small`` with `\sum v_i c_i = 0` for each row `v` of ``vectors``.

    Such a word is also orthogonal to the conjugates of the rows, and they span its dual code.

    EXAMPLES::

        sage: from sage_bms.codes.families.quasi_cyclic.eigencode import Eigencode
        sage: from sage_bms.codes.cyclic.roots import RootsOfUnity
        sage: subfield = RootsOfUnity(GF(2), GF(8).gen(), 7r).subfield
        sage: [Eigencode(subfield, subfield.large.encode(v)[None]).distance for v in ([1, 2, 3], [1, 2, 4])]
        [3, inf]
    """

    def __init__(self, subfield: Subfield, vectors: Array, supports: int = _SUPPORTS) -> None:
        self._supports = supports
        self._subfield, self._arithmetic, self._length = subfield, subfield.large, vectors.shape[1]
        self._q = int(subfield.small.field.order())
        span, checks = Echelon(self._arithmetic, self._length), []
        #: The rows that are needed, each with how many of its conjugates are.
        self.needed: dict[int, int] = {}
        for i, vector in enumerate(vectors):
            while len(span) < self._length and span.add(vector):
                checks.append(vector)
                self.needed[i] = self.needed.get(i, 0) + 1
                vector = self._arithmetic.power(vector, self._q)
        self._checks = np.stack(checks) if checks else vectors[:0]
        self.is_zero = len(checks) == self._length
        self._solver = lru_cache(2 * _SUPPORTS)(self._make_solver)

    @cached_property
    def distance(self) -> float:
        r"""The minimum distance, infinite for the zero code; a lower bound if both ways to it are too long."""
        A, n, rank = self._arithmetic, self._length, len(self._checks)
        if self.is_zero:
            return inf
        if listing_cost(self._subfield.small, n - rank, n) <= _LISTING:
            generator = self._subfield.restrict(left_kernel(A, self._checks.T).ravel())
            assert generator is not None
            return least_weight(self._subfield.small, generator.reshape(-1, n))
        for weight in range(1, rank + 1):
            supports = combinations(range(n), weight)
            if comb(n, weight) > self._supports or any(
                len(left_kernel(A, self._checks.T[list(s)])) for s in supports
            ):
                return weight
        return rank + 1

    @cached_property
    def designed_distance(self) -> float:
        r"""The distance up to which :meth:`solve` works."""
        if self.is_zero:
            return inf
        radius = 0
        while 2 * radius + 2 < self.distance and comb(self._length, radius + 1) <= _SUPPORTS:
            radius += 1
        return min(self.distance, 2 * radius + 2)

    @cached_property
    def _conjugate(self) -> Callable[[Array], Array]:
        r"""The `q`-th power, which the kernel's fields look up."""
        A = self._arithmetic
        if A.kernel:
            return A.power(np.arange(int(A.field.order()), dtype=A.dtype), self._q).take
        return lambda values: A.power(values, self._q)

    def _make_solver(self, support: tuple[int, ...]) -> Array:
        r"""Return the matrix that takes a syndrome to what the support leaves unexplained, and the error."""
        A, rank = self._arithmetic, len(self._checks)
        columns, solver = RowSpace(A, self._checks.T[list(support)]), A.zeros((rank + self._length, rank))
        places = [rank + place for place in support]
        for k, unit in enumerate(identity(A, rank)):
            solver[places, k], solver[:rank, k] = columns.split(unit)
        return solver

    def solve(self, products: Array, erasures: Array | None, distance: int) -> tuple[Array, Array]:
        r"""
        Return the errors of columns, in the large field, and for each whether it was found.

        INPUT:

        - ``products`` -- for each column, the products of its error with the :attr:`needed` rows
        - ``erasures`` -- for each column, a boolean for each symbol; or ``None``
        - ``distance`` -- unless the code is zero, only `e` errors and `s` erasures
          with `2e + s` below this are looked for
        """
        A, n, rank = self._arithmetic, self._length, len(self._checks)
        conjugates: list[Array] = []
        for values, number in zip(products.T, self.needed.values(), strict=True):
            for k in range(number):
                conjugates.append(self._conjugate(conjugates[-1]) if k else values)
        syndromes, count = np.stack(conjugates), len(products)
        if self.is_zero:
            return A.matmul(self._solver(tuple(range(n)))[rank:], syndromes).T, np.ones(count, bool)
        errors, found = A.zeros((count, n)), np.zeros(count, bool)
        kinds, kind_of = np.zeros((1, n), bool), np.zeros(count, np.int64)
        if erasures is not None:
            kinds, kind_of = np.unique(erasures, axis=0, return_inverse=True)
        for kind, marks in enumerate(kinds):
            pending, erased = np.flatnonzero(kind_of.ravel() == kind), np.flatnonzero(marks).tolist()
            sizes = range((distance - 1 - len(erased)) // 2 + 1)
            for support in (s for size in sizes for s in combinations(np.flatnonzero(~marks).tolist(), size)):
                if not len(pending):
                    break
                solutions = A.matmul(self._solver((*erased, *support)), syndromes[:, pending])
                fits = ~solutions[:rank].astype(bool).any(axis=0)
                errors[pending[fits]], found[pending[fits]] = solutions[rank:, fits].T, True
                pending = pending[~fits]
        return errors, found
