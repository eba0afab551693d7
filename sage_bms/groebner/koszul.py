r"""
Regular sequences, which their Koszul complex resolves.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations

from sage_bms._types import Exponent
from sage_bms.groebner.forms import Deferred
from sage_bms.monomials.module_order import Vector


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


def koszul_complex(
    polynomials: Sequence[Vector], degrees: Sequence[int], length: int
) -> tuple[list[list[int]], list[Sequence[Vector]]]:
    r"""Return the degrees in the places 1 to ``length``, and the maps from those, for some vectors of rank 1."""

    def degree(subset: tuple[int, ...]) -> int:
        return sum(map(degrees.__getitem__, subset))

    def images(size: int) -> list[Vector]:
        places = {subset: place for place, subset in enumerate(subsets[size - 1])}
        return [
            {
                (places[subset[:k] + subset[k + 1 :]], a): -c if k % 2 else c
                for k, j in enumerate(subset)
                for (_, a), c in polynomials[j].items()
            }
            for subset in subsets[size]
        ]

    subsets = [list(combinations(range(len(polynomials)), size)) for size in range(length + 1)]
    for level in subsets[2:]:
        level.sort(key=degree)
    maps = [Deferred(len(subsets[size]), partial(images, size)) for size in range(1, length + 1)]
    return [list(map(degree, level)) for level in subsets[1:]], list(maps)
