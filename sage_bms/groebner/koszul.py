r"""
Regular sequences, which their Koszul complex resolves, and the same for vectors.

The cokernel of `n` vectors of rank `r` has codimension at most `n - r + 1`, unless it is zero. If it has that
much, the complex of Buchsbaum and Rim resolves it. Its place `k \ge 2` has a generator for each choice of
`r + k - 1` vectors and, with repetition, of `k - 2` positions. The second map is Cramer's rule, and the later
ones hold the given entries again. For `r = 1` it is Koszul's complex.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations, combinations_with_replacement, product, repeat
from operator import neg

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_bms._types import Exponent, FieldElement, Polynomial
from sage_bms.groebner.forms import Deferred, row_of_vector
from sage_bms.monomials.module_order import Vector
from sage_bms.monomials.polynomials import terms

_Choice = tuple[int, ...]


def _can_meet(sets: list[int], size: int) -> bool:
    r"""Return whether some ``size`` elements meet each of these sets of bits."""
    if not sets or not size:
        return not sets
    choices = min(sets, key=int.bit_count)
    while choices:
        bit = choices & -choices
        if _can_meet([s for s in sets if not s & bit], size - 1):
            return True
        choices, sets = choices ^ bit, [s & ~bit for s in sets]
    return False


def has_codimension(leads: Iterable[Exponent], least: int) -> bool:
    r"""
    Return whether an ideal with these leading monomials has at least this codimension, which is positive.

    EXAMPLES::

        sage: from sage_bms.groebner.koszul import has_codimension
        sage: has_codimension([(2, 0), (1, 1)], 2), has_codimension([(2, 0), (1, 1), (0, 3)], 2)
        (False, True)
    """
    return not _can_meet(list({sum(1 << i for i, e in enumerate(a) if e) for a in leads}), least - 1)


def _omitted(choice: _Choice) -> list[_Choice]:
    return [choice[:k] + choice[k + 1 :] for k in range(len(choice))]


def _maximal_minors(vectors: Sequence[Vector], rank: int) -> dict[_Choice, Polynomial]:
    r"""Expand them by Laplace's rule, which shares the smaller ones."""
    (_, exponent), c = next(iter(vectors[0].items()))
    ring = PolynomialRing(c.parent(), len(exponent), "x")
    rows = [row_of_vector(ring, rank, v) for v in vectors]
    minors: dict[_Choice, Polynomial] = {(): ring.one()}
    for i in range(rank):
        smaller, minors = minors, {}
        for choice in combinations(range(len(rows)), i + 1):
            parts = [rows[j][i] * smaller[rest] for j, rest in zip(choice, _omitted(choice), strict=True)]
            minors[choice] = sum(parts[::2], ring.zero()) - sum(parts[1::2], ring.zero())
    return minors


def koszul_complex(
    vectors: Sequence[Vector],
    degrees: Sequence[int],
    length: int,
    shifts: Sequence[int] = (0,),
    at_once: bool = False,
) -> tuple[list[list[int]], list[Sequence[Vector]]]:
    r"""
    Return the degrees in the places 1 to ``length``, and the maps from those, for some nonzero vectors.

    The minors are computed ``at_once``, or else when the second map is looked at.

    EXAMPLES::

        sage: from sage_bms.groebner.koszul import koszul_complex
        sage: x, y, z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
        sage: band = [{(0, x): 1/1}, {(0, y): 1/1, (1, x): 1/1}, {(0, z): 1/1, (1, y): 1/1}, {(1, z): 1/1}]
        sage: koszul_complex(band, [1, 1, 1, 1], 3, (0, 0))[0]
        [[1, 1, 1, 1], [3, 3, 3, 3], [4, 4]]
    """
    rank, numbers = len(shifts), range(len(vectors))

    def degree(generator: tuple[_Choice, _Choice]) -> int:
        return sum(map(degrees.__getitem__, generator[0])) - sum(map(shifts.__getitem__, generator[1])) - base

    def cramer() -> list[Vector]:
        minors: dict[_Choice, dict[Exponent, FieldElement]]
        if rank == 1:
            minors = {(j,): {a: c for (_, a), c in v.items()} for j, v in enumerate(vectors)}
        else:
            minors = {choice: terms(f) for choice, f in (known or _maximal_minors(vectors, rank)).items()}
        signed = {choice: (list(map(neg, f.values())), f.values()) for choice, f in minors.items()}
        images: list[Vector] = [{} for _ in levels[0]]
        for image, (choice, _) in zip(images, levels[0], strict=True):
            for k, rest in enumerate(_omitted(choice)):
                image.update(zip(zip(repeat(choice[k]), minors[rest]), signed[rest][k % 2], strict=True))
        return images

    def later(level: int) -> list[Vector]:
        places = {generator: place for place, generator in enumerate(levels[level - 1])}
        return [
            {
                (places[rest, fewer[i]], a): -c if k % 2 else c
                for k, rest in enumerate(_omitted(choice))
                for (i, a), c in vectors[choice[k]].items()
                if i in fewer
            }
            for choice, positions in levels[level]
            for fewer in [dict(zip(positions, _omitted(positions), strict=True))]
        ]

    known = _maximal_minors(vectors, rank) if at_once and rank > 1 else None
    base, levels = sum(shifts), []
    for k in range(length - 1):
        choices = list(combinations(numbers, rank + k + 1))
        positions = combinations_with_replacement(range(rank), k) if choices else ()
        levels.append(sorted(product(choices, positions), key=degree))
    maps = [Deferred(len(level), partial(later, k) if k else cramer) for k, level in enumerate(levels)]
    return [list(degrees), *(list(map(degree, level)) for level in levels)], [list(vectors), *maps]
