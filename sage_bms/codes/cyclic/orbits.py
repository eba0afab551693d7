r"""
Cyclotomic orbits: the classes `m, qm, q^2m, \dots` of indices modulo one period or several.

The powers `\alpha^m` of roots of unity on one orbit are conjugate over the field of `q` elements.
"""

from functools import lru_cache
from math import gcd, lcm, prod

import numpy as np
from numpy.typing import ArrayLike
from sage.rings.finite_rings.integer_mod import Mod

from sage_bms._types import Array, Exponent
from sage_bms.kernels.confinement import cached_property


def splitting_degree(n: int, q: int) -> int:
    r"""Return the degree over the field of `q` elements of the least one with `n` roots of `x^n - 1`."""
    return int(Mod(q, n).multiplicative_order())


def units(n: int) -> list[int]:
    r"""Return the exponents that take one primitive `n`-th root of unity to another."""
    return [k for k in range(1, max(2, n)) if gcd(k, n) == 1]


@lru_cache(maxsize=16)
def unit_steps(n: int, q: int = 1) -> tuple[int, ...]:
    r"""
    Return the units modulo `n`, up to their sign and to powers of `q`.

    In a union of orbits, the progressions with steps of one such class have the same lengths.

    EXAMPLES::

        sage: from sage_bms.codes.cyclic.orbits import unit_steps
        sage: unit_steps(31, 2)
        (1, 3, 5)
    """
    steps = []
    seen: set[int] = set()
    for step in range(1, max(n // 2, 1) + 1):
        if step not in seen and gcd(step, n) == 1:
            steps.append(step)
            while step not in seen:
                seen.update((step, n - step))
                step = step * q % n
    return tuple(steps)


class Box:
    r"""
    The indices `0 \le m_i < r_i`.

    A *place* is an index as one integer, the last coordinate running fastest; with one period it is the index itself.
    """

    def __init__(self, periods: Exponent) -> None:
        self.periods, self.variables, self.length = periods, len(periods), prod(periods)
        self.strides = np.array([prod(periods[i + 1 :]) for i in range(self.variables)])

    def places(self, points: Array) -> Array:
        r"""Return the places of the indices along the last axis."""
        return points % self.periods @ self.strides

    def points(self, places: ArrayLike) -> Array:
        r"""Undo :meth:`places`."""
        return np.asarray(places, np.int64)[..., None] // self.strides % self.periods

    def indices(self, places: ArrayLike) -> list[Exponent]:
        r"""Return the indices of a list of places as tuples."""
        return list(map(tuple, self.points(places).tolist()))

    def times(self, places: ArrayLike, factors: int | Exponent) -> Array:
        r"""Return the places of the indices times an integer, or times one for each coordinate."""
        return self.places(self.points(places) * factors)

    def rescaled(self, mask: Array, factors: int | Exponent) -> Array:
        r"""Return the mask of the indices that lie in ``mask`` once they are multiplied by ``factors``."""
        return mask[self.times(np.arange(self.length), factors)]


class Orbits(Box):
    r"""
    The indices `0 \le m_i < r_i`, in their orbits under multiplication by a `q` prime to the periods `r_i`.

    The least place of an orbit is its *leader*.

    EXAMPLES::

        sage: from sage_bms.codes.cyclic.orbits import Orbits
        sage: Orbits((7r,), 2r).leaders.tolist()
        [0, 1, 1, 3, 1, 3, 3]
        sage: orbits = Orbits((3r, 5r), 2r)
        sage: orbits.indices(orbits.orbit(6))
        [(1, 1), (2, 2), (1, 4), (2, 3)]
    """

    def __init__(self, periods: Exponent, q: int) -> None:
        super().__init__(periods)
        self.q, self.exponent = q, lcm(*periods)
        #: The size of the largest orbit.
        self.degree = splitting_degree(self.exponent, q)

    def conjugates(self, places: ArrayLike) -> Array:
        r"""Return the places at which a word's values are the `q`-th powers of those at ``places``."""
        return self.times(places, self.q % self.exponent)

    def orbit(self, place: int) -> list[int]:
        r"""Return the places of `m, qm, q^2m, \dots`."""
        orbit = [int(place)]
        while (following := int(self.conjugates(orbit[-1]))) != orbit[0]:
            orbit.append(following)
        return orbit

    @cached_property
    def _leaders_and_turns(self) -> tuple[Array, Array]:
        conjugates = np.arange(self.length)
        frobenius = self.conjugates(conjugates)
        leaders, turns = conjugates.copy(), np.zeros(self.length, np.int64)
        for turn in range(self.degree - 1, 0, -1):
            conjugates = frobenius[conjugates]
            less = conjugates < leaders
            leaders[less], turns[less] = conjugates[less], turn
        return leaders, turns

    @property
    def leaders(self) -> Array:
        r"""For each place, the leader of its orbit."""
        return self._leaders_and_turns[0]

    @property
    def turns(self) -> Array:
        r"""For each place, a `j` such that it is `q^j` times its leader."""
        return self._leaders_and_turns[1]

    @cached_property
    def orbit_sizes(self) -> Array:
        r"""For each place, the size of its orbit."""
        return np.bincount(self.leaders)[self.leaders]

    def conjugating_powers(self, turns: Array) -> Array:
        r"""Return `q^j` for each `j`: the power that takes a word's value at `m` to that at `q^j m`."""
        powers = [self.q**j for j in range(self.degree)]
        return np.array(powers, object if powers[-1] >> 62 else np.int64)[turns % self.degree]

    def closure(self, places: Array | list[int]) -> Array:
        r"""Return the mask of the places whose orbits meet ``places``, which may be a mask too."""
        met = np.zeros(self.length, bool)
        met[self.leaders[places]] = True
        return met[self.leaders]

    def representatives(self, mask: Array | bool = True) -> Array:
        r"""Return the leaders of a union of orbits, by default of all."""
        return np.flatnonzero(mask & (self.leaders == np.arange(self.length)))
