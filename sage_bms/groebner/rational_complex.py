r"""
Minimal resolutions over the rationals, modulo primes and with a proof.

The Gröbner basis is certain, so all primes that leave its leading terms alone have one frame, and the ranks of
the constant parts can only fall. A rank that falls raises the Betti numbers of its degree in two neighbouring
places. So a table that has no such neighbours is the table over the rationals.

Otherwise, and when they are asked for, the maps are reconstructed. Each product of two is zero modulo all
primes with which they agree, and so it is zero once the modulus exceeds a bound on its numerators. A graded
complex that is exact modulo a prime is exact, and it is minimal if no entry is constant.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import pairwise

import numpy as np
from gmpy2 import lcm, mpz

from sage_bms._types import Array
from sage_bms.groebner.compiled_complex import Found
from sage_bms.groebner.forms import Deferred, Sparse
from sage_bms.groebner.frame_complex import Minimal
from sage_bms.linear.lifting import Lifting, RationalVector
from sage_bms.monomials.module_order import Vector

#: Given a length and whether to find maps, it yields primes, each with the resolution modulo it.
Images = Callable[[int, bool], Iterator[tuple[int, Found]]]


def _product_bound(maps: Sequence[Sequence[RationalVector]]) -> mpz:
    r"""Return a bound on the numerators in the product of any two neighbouring maps."""
    bound = mpz(0)
    for lower, upper in pairwise(maps):
        if upper:
            common = reduce(lcm, (row.denominator for row in lower))
            largest = max(abs(row.numerators).max(initial=0) * (common // row.denominator) for row in lower)
            bound = max(bound, largest * max(abs(row.numerators).sum() for row in upper))
    return bound


def _agrees(rows: Sequence[RationalVector], prime: int, images: Sequence[Array]) -> bool:
    return all(
        (scale := int(row.denominator % prime))
        and np.array_equal(
            (row.numerators % prime).astype(np.uint64), image * np.uint64(scale) % np.uint64(prime)
        )
        for row, image in zip(rows, images, strict=True)
    )


class _Candidate:
    r"""The images of the maps for the primes that give them the same terms."""

    def __init__(self) -> None:
        self._lifting = Lifting()
        self._images: list[tuple[int, list[Array]]] = []
        self._guess: list[RationalVector] | None = None

    def add(
        self, prime: int, maps: Sequence[Sparse], first: list[RationalVector]
    ) -> list[list[RationalVector]] | None:
        r"""Take in one more image, and return the maps that follow ``first`` if they are proved."""
        image = [sparse.coefficients[part] for sparse in maps for part in sparse.slices()]
        self._images.append((prime, image))
        if (guess := self._lifting.add(prime, image)) is not None:
            self._guess, self._checked, self._modulus = guess, 0, mpz(1)
            ends = np.cumsum([0, *(len(sparse.starts) - 1 for sparse in maps)]).tolist()
            self._maps = [guess[start:end] for start, end in pairwise(ends)]
            self._bound = _product_bound([first, *self._maps])
        while self._guess is not None and self._checked < len(self._images):
            # A prime may take other pivots and still give the same terms. It just does not count.
            if _agrees(self._guess, *self._images[self._checked]):
                self._modulus *= self._images[self._checked][0]
            self._checked += 1
            if self._modulus > max(self._bound, 1):
                return self._maps
        return None


def _deferred(sparse: Sparse, rows: list[RationalVector]) -> Sequence[Vector]:
    def vectors() -> list[Vector]:
        remaining = iter(rows)
        return sparse.vectors(lambda _: next(remaining).entries())

    return Deferred(len(rows), vectors)


def _lifted(images: Iterator[tuple[int, Found]], given: Sparse) -> Minimal:
    candidates: dict[object, _Candidate] = defaultdict(_Candidate)
    generators = [RationalVector(given.coefficients[part], mpz(1)) for part in given.slices()]
    while True:
        prime, (chosen, degrees, exports) = next(images)
        maps = [export() for export in exports]
        shape = (*chosen, *(array.tobytes() for sparse in maps for array in sparse[:3]))
        if (proved := candidates[shape].add(prime, maps, [generators[i] for i in chosen])) is not None:
            return Minimal(chosen, degrees, list(map(_deferred, maps, proved)))


def lifted_maps(images: Images, given: Sparse, degrees: list[list[int]]) -> Minimal:
    r"""Return the maps between generators whose ``degrees`` are certain; ``given`` has integer coefficients."""
    wanted = list(map(sorted, degrees))
    lucky = (image for image in images(len(degrees), True) if list(map(sorted, image[1].degrees)) == wanted)
    return _lifted(lucky, given)


def certain_degrees(images: Images, given: Sparse, length: int) -> Minimal:
    r"""Return ``length`` levels of the minimal resolution, with their maps if the proof took those."""
    chosen, degrees, _ = next(images(length + 1, False))[1]
    if all(set(lower).isdisjoint(upper) for lower, upper in pairwise(degrees)):
        return Minimal(chosen, degrees[:length])
    chosen, degrees, maps = _lifted(images(length + 1, True), given)
    return Minimal(chosen, degrees[:length], maps and maps[: length - 1])
