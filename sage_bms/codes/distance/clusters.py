r"""
Light words of a code with sparse checks, by the connected clusters of Dumer, Kovalev and Pryadko.

Part of a least word fails some check, and the word has another symbol in that check. So it can be grown from
one place, with only the few places of a failing check to choose from at each step.
"""

import numpy as np

from sage_bms._types import Array, Scalar
from sage_bms.codes.distance.jobs import MOST_RANKS, Enumeration
from sage_bms.codes.distance.reading import SparseEntries
from sage_bms.kernels.arithmetic import Arithmetic


class Clusters:
    r"""
    The engine that finds a nonzero word of at most some weight.

    It takes the check matrix by columns, its support by rows, and the number of each place's orbit.
    The orbits share the ranks evenly. The kernel's twin divides them further, and can pause within one.
    """

    def __init__(self, A: Arithmetic, *arrays: Array) -> None:
        column_starts, column_checks, entries, row_starts, row_places, self._orbit = arrays
        self._columns = [
            list(zip(checks.tolist(), scalars.tolist(), strict=True))
            for checks, scalars in zip(
                np.split(column_checks, column_starts[1:-1]),
                np.split(entries, column_starts[1:-1]),
                strict=True,
            )
        ]
        self._rows = [row.tolist() for row in np.split(row_places, row_starts[1:-1])]
        self._A, self._nodes, self._heaviest = A, 0, 0
        self._units = A.from_integers(np.arange(1, int(A.field.order()))).tolist()

    def run(self, start: int, stop: int, steps: int, weight: int) -> tuple[int, int, Array | None]:
        each, self._nodes = MOST_RANKS // (int(self._orbit.max()) + 1), 0
        orbit = -(-start // each)
        if orbit > self._orbit.max() or orbit * each >= stop:
            return stop, 0, None
        # A word that meets the orbit has an image with 1 at its first place. Those before it are zero.
        first, closed = (
            int((self._orbit == orbit).argmax()),
            set(np.flatnonzero(self._orbit < orbit).tolist()),
        )
        self._heaviest = max(len(column) for i, column in enumerate(self._columns) if i not in closed)
        word = self._extend({}, closed | {first}, first, self._A.one, weight - 1)
        return min(stop, (orbit + 1) * each), self._nodes, word

    def _extend(
        self, failing: dict[int, Scalar], closed: set[int], place: int, c: Scalar, left: int
    ) -> Array | None:
        r"""Put `c` at a place, and return the rest of a word that has at most ``left`` more symbols, none closed."""
        A, self._nodes = self._A, self._nodes + 1
        changed = {i: A.add(failing.get(i, A.zero), A.mul(c, entry)) for i, entry in self._columns[place]}
        failing = {i: value for i, value in (failing | changed).items() if value}
        word = None if failing else A.zeros(len(self._columns))
        if 0 < len(failing) <= left * self._heaviest:
            places = min(
                ([i for i in self._rows[check] if i not in closed] for check in sorted(failing)), key=len
            )
            words = (
                self._extend(failing, closed.union(places[: j + 1]), i, unit, left - 1)
                for j, i in enumerate(places)
                for unit in self._units
            )
            word = next((word for word in words if word is not None), None)
        if word is not None:
            word[place : place + 1] = A.array([c])
        return word


def cluster_arrays(checks: SparseEntries, orbits: Array) -> tuple[Array, ...]:
    r"""Return the arguments of :class:`Clusters`. The places in the most checks come first, and are soonest zero."""
    n = len(orbits)
    degrees = np.bincount(checks.columns, minlength=n)
    heaviest = np.zeros(n, np.int64)
    np.maximum.at(heaviest, orbits, degrees)
    by_column, by_row = np.lexsort((checks.rows, checks.columns)), np.lexsort((checks.columns, checks.rows))
    return (
        np.append(0, np.cumsum(degrees)),
        checks.rows[by_column],
        checks.scalars[by_column],
        np.append(0, np.cumsum(np.bincount(checks.rows, minlength=checks.height))),
        checks.columns[by_row],
        np.unique(orbits - n * heaviest[orbits], return_inverse=True)[1],
    )


def cluster_job(A: Arithmetic, arrays: tuple[Array, ...]) -> Enumeration:
    r"""Return one search of the clusters."""
    step_cost = (20 + 8 * len(arrays[1]) / len(arrays[-1])) * (1 if A.kernel else 300)
    return Enumeration(A, Clusters, arrays, [(0, MOST_RANKS)], step_cost, is_even=False)
