r"""
Disjoint groups of blocks that each determine the codeword.

No group of a nonzero codeword is zero, so the bounds of the groups add up, whatever the other blocks hold.
That is how a further block, which may spoil the eigenspaces of the whole code, does no harm.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations

from sage_bms.univariate.triangular_basis import TriangularBasis

#: The numbers of some blocks.
Group = tuple[int, ...]

#: A group has at most so many blocks, and all groups are tried among so many first blocks.
_LARGEST, _FIRST = 8, 4
#: With longer blocks than this, only consecutive groups that are as small as can be are tried.
_SIZE = 255


def _packings(blocks: Group) -> Iterator[list[Group]]:
    r"""Yield all sets of disjoint groups of these blocks."""
    if not blocks:
        yield []
        return
    yield from _packings(blocks[1:])
    for size in range(len(blocks)):
        for others in combinations(blocks[1:], size):
            for rest in _packings(tuple(j for j in blocks[1:] if j not in others)):
                yield [(blocks[0], *others), *rest]


def best_groups(
    basis: TriangularBasis, bound: Callable[[Group, int], int], beaten: int = 0
) -> tuple[int, list[Group]]:
    r"""
    Return the largest sum of the bounds of groups that the search finds, and the groups; none has all blocks.

    If no sum is above ``beaten``, return that and no group. In the same way ``bound(group, beaten)``
    may save its effort: where it cannot pass its second argument, any true bound will do.
    What is tried for a code is also tried once blocks are appended to it.

    EXAMPLES::

        sage: from sage_bms.codes.families.quasi_cyclic.groups import best_groups
        sage: from sage_bms.univariate.triangular_basis import TriangularBasis
        sage: R.<x> = GF(2)[]
        sage: best_groups(TriangularBasis(R, 3, 5, [[x, x + 1, x^2 + x + 1, x^2, x + 1]]), lambda *_: 1)
        (3, [(0,), (1, 2), (3,)])
    """
    dimension = sum(basis.dimensions)

    @cache
    def determines(group: Group) -> bool:
        fits = 0 < dimension <= len(group) * basis.m and len(group) < basis.index
        return fits and sum(basis.projection(group).dimensions) == dimension

    consecutive: list[Group] = []
    group: Group = ()
    for block in range(basis.index):
        if determines(group := (*group[1 - _LARGEST :], block)):
            consecutive, group = [*consecutive, group], ()
    plans = [consecutive]
    if basis.m <= _SIZE:
        plans += [[tuple(range(size))] for size in range(_FIRST + 1, min(basis.index, _LARGEST + 1))]
        plans += _packings(tuple(range(min(basis.index, _FIRST))))
    bound, best = cache(bound), []
    for plan in plans:
        if plan and all(map(determines, plan)):
            *others, largest = sorted(plan, key=len)
            total = sum(bound(other, 0) for other in others)
            total += bound(largest, beaten - total)
            if total > beaten:
                beaten, best = total, plan
    return beaten, best
