r"""
Information sets that cover the places evenly, and what a search of them proves.

Let `c` have a weight above `w_j` on every image of the set `I_j` under a group of automorphisms. The mean over
the group gives `\sum_j (w_j + 1) \le \sum_{c_i \ne 0} a_i`, where the *cover* `a_i` of a place sums, over
the sets, the share of its orbit that lies in each. So `c` has at least as many symbols as the greatest covers need
to reach that sum. Without a group this is the bound of Brouwer and Zimmermann, and for a cyclic code it is Chen's.
"""

from collections.abc import Callable, Iterator
from math import lcm

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.systematic import SystematicForm

#: The most sets, and the most bytes in all of them.
_SETS, _BYTES = 64, 1 << 25


class InformationSets:
    r"""
    Systematic forms of one code; each takes its information from the orbits that those before it cover least.

    INPUT:

    - ``form`` -- the code
    - ``orbits`` -- a label for the orbit of each place
    - ``rng`` -- NumPy's generator, which breaks ties
    - ``most`` -- (default: 64) the most sets

    EXAMPLES:

    In the cyclic Golay code, a word that no shift gives fewer than 3 information symbols weighs 6 or more::

        sage: import numpy as np
        sage: from sage_bms.codes.distance.information_sets import InformationSets
        sage: from sage_bms.codes.distance.reading import CodeData
        sage: form = CodeData(codes.GolayCode(GF(2), False)).form
        sage: InformationSets(form, np.zeros(23, int), np.random.default_rng(int(0))).bound([2])
        6
    """

    def __init__(
        self, form: SystematicForm, orbits: Array, rng: np.random.Generator, most: int = _SETS
    ) -> None:
        n, self._k = form.length(), len(form.rows)
        _, orbits, sizes = np.unique(orbits, return_inverse=True, return_counts=True)
        unit = lcm(*sizes.tolist())
        shares = np.array([unit // size for size in sizes.tolist()], np.int64 if unit < 1 << 32 else object)

        def capacity(taken: Array) -> Array:
            greatest = np.sort((taken * shares)[orbits])[::-1]
            return (np.cumsum(np.append(0, greatest)) // unit).astype(np.int64)

        taken = np.zeros(len(sizes), np.int64)
        self.forms: list[SystematicForm] = []
        #: For the first 1, 2, ... sets, the most symbols in all that they see, in the mean, of a word of each weight.
        self._capacities: list[Array] = []
        for _ in range(
            max(1, min(-(-n // max(1, self._k)), most, _SETS, _BYTES // max(1, form.rows.nbytes)))
        ):
            places = np.lexsort((rng.random(n), orbits))
            turns = np.arange(1, n + 1) - (np.cumsum(sizes) - sizes)[orbits[places]]
            covers = (taken[orbits[places]] + turns) / sizes[orbits[places]]
            self.forms.append(form.along(places[np.lexsort((rng.random(n), covers))]))
            taken += np.bincount(orbits[self.forms[-1].information], minlength=len(sizes))
            self._capacities.append(capacity(taken))
            if len(set((taken * shares).tolist())) == 1:
                break
        #: The same for the first set without its last place.
        self.short_capacity = capacity(
            np.bincount(orbits[self.forms[0].information[:-1]], minlength=len(sizes))
        )

    def bound(self, levels: list[int]) -> int:
        r"""Return the least weight of a word that has more than ``levels[j]`` symbols on all images of each set `j`."""
        seen = np.cumsum(np.add(levels, 1))
        return max(
            int(np.searchsorted(most, total)) for most, total in zip(self._capacities, seen, strict=True)
        )

    def _plans(self, weight: int) -> Iterator[list[int]]:
        for count, capacity in enumerate(self._capacities, 1):
            total = int(capacity[min(weight, len(capacity) - 1)])
            yield [(total - j) // count for j in range(min(count, total + 1))]

    def plan(self, weight: int, cost: Callable[[int, int], float]) -> tuple[float, list[int]]:
        r"""
        Return the least cost, and the levels, of a search that meets every word of at most this weight.

        ``cost(j, level)`` is that of searching the set `j` up to a level.
        """
        return min(
            ((sum(map(cost, range(len(levels)), levels)), levels) for levels in self._plans(weight)),
            key=lambda plan: plan[0],
        )
