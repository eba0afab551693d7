r"""
Degrees of terms, which decide in what sequence the engines take their pairs.
"""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from sage_bms.monomials.module_order import ModuleOrder, Term, Vector
from sage_bms.monomials.named_orders import eliminating


class Grading(NamedTuple):
    r"""The degree ``weights * a + shifts[i]`` of the term `x^a e_i`; the weights are positive."""

    weights: tuple[int, ...]
    shifts: tuple[int, ...]

    def degree(self, term: Term) -> int:
        r"""Return the degree of a term."""
        return sum(map(mul, self.weights, term[1])) + self.shifts[term[0]]

    def reverse_order(self) -> ModuleOrder:
        r"""Return the order by degree, then reverse lexicographic, then by position."""
        n = len(self.weights)
        reverse = [[-int(i == j) for j in range(n)] for i in range(n - 1, 0, -1)]
        offsets = [[shift] + [0] * (n - 1) for shift in self.shifts]
        return ModuleOrder(len(self.shifts), [self.weights, *reverse], offsets)

    def homogenized(self, order: ModuleOrder) -> tuple["Grading", ModuleOrder]:
        r"""Return the grading with a new last variable, and the order by degree and then as ``order``."""
        weights = (*self.weights, 1)
        offsets = [(shift, *offset) for shift, offset in zip(self.shifts, order.offsets, strict=True)]
        rows = [weights, *((*row, 0) for row in order.matrix)]
        return Grading(weights, self.shifts), ModuleOrder(order.rank, rows, offsets)

    def homogenized_vectors(self, vectors: Sequence[Vector]) -> tuple[list[Vector], list[int]]:
        r"""Return vectors made homogeneous by that variable, and their degrees."""
        degrees = [max(map(self.degree, v), default=0) for v in vectors]
        return [
            {(i, (*a, degree - self.degree((i, a)))): c for (i, a), c in v.items()}
            for v, degree in zip(vectors, degrees, strict=True)
        ], degrees


def leading_grading(order: ModuleOrder) -> Grading | None:
    r"""
    Return the degree that ``order`` compares before all else, if there is one.

    EXAMPLES::

        sage: from sage_bms.groebner.grading import leading_grading
        sage: from sage_bms.monomials.module_order import ModuleOrder
        sage: leading_grading(ModuleOrder(2, [(1, 2), (1, 0)], [(0, 0), (5, 0)]))
        Grading(weights=(1, 2), shifts=(0, 5))
        sage: leading_grading(ModuleOrder(1, [(1, 0), (0, 1)], [(0, 0)])) is None
        True
    """
    rows = zip(order.matrix, zip(*order.offsets, strict=True), strict=True)
    row, shifts = next((row, shifts) for row, shifts in rows if any(row) or len(set(shifts)) > 1)
    return Grading(row, shifts) if all(row) else None


def fitted_grading(vectors: Sequence[Vector], order: ModuleOrder) -> tuple[Grading, bool]:
    r"""
    Return a grading that suits some vectors, and whether it makes them homogeneous.

    The weights are those of the order, or ones. The shifts level the entries of each vector where they can.

    EXAMPLES::

        sage: from sage_bms.groebner.grading import fitted_grading
        sage: from sage_bms.monomials.module_order import ModuleOrder
        sage: pot = ModuleOrder(2, [(0, 0), (1, 0), (0, 1)], [(1, 0, 0), (0, 0, 0)])
        sage: fitted_grading([{(0, (2, 1)): 1, (1, (0, 1)): 1}], pot)
        (Grading(weights=(1, 1), shifts=(0, 2)), True)
    """
    own = [row for row in order.matrix if min(row) > 0][:1]
    fits = [_fit(vectors, order.rank, weights) for weights in dict.fromkeys([*own, (1,) * order.variables])]
    return next((fit for fit in fits if fit[1]), fits[0])


def degree_first(vectors: Sequence[Vector], order: ModuleOrder) -> ModuleOrder:
    r"""
    Return an order with the same Gröbner bases for these vectors, which goes by degree if they are homogeneous.

    Terms of a homogeneous vector tie in their degree, and pairs are best taken by it.
    """
    grading, homogeneous = fitted_grading(vectors, order)
    return eliminating(order, *grading) if homogeneous else order


def leveling_shifts(vectors: Sequence[Vector], rank: int, weights: tuple[int, ...]) -> tuple[int, ...] | None:
    r"""
    Return the least natural shifts that make the vectors homogeneous, or ``None`` if none do.

    EXAMPLES::

        sage: from sage_bms.groebner.grading import leveling_shifts
        sage: leveling_shifts([{(0, (1, 0)): 1, (1, (0, 3)): 1}], 3, (1, 1))
        (2, 0, 0)
    """
    grading, homogeneous = _fit(list(filter(None, vectors)), rank, weights)
    return grading.shifts if homogeneous else None


def _fit(vectors: Sequence[Vector], rank: int, weights: tuple[int, ...]) -> tuple[Grading, bool]:
    homogeneous = True
    tops: list[dict[int, int]] = []  # the degree of each entry
    is_standard = set(weights) == {1}
    for vector in vectors:
        top: dict[int, int] = {}
        for position, exponent in vector:
            degree = sum(exponent if is_standard else map(mul, weights, exponent))
            if top.setdefault(position, degree) != degree:
                homogeneous = False
                top[position] = max(top[position], degree)
        tops.append(top)
    shifts = _level(tops, rank)
    if homogeneous and all(len({d + shifts[i] for i, d in top.items()}) == 1 for top in tops):
        return Grading(weights, shifts), True
    # A position that one vector alone uses only records it, and may as well have that vector's degree.
    users: dict[int, int] = {}
    for top in tops:
        for position in top:
            users[position] = users.get(position, 0) + 1
    raised = [0] * rank
    for top in tops:
        degree = max((d for i, d in top.items() if users[i] > 1), default=max(top.values()))
        for position in top:
            if users[position] == 1:
                raised[position] = max(0, degree - top[position])
    return Grading(weights, tuple(raised)), False


def _level(tops: Sequence[dict[int, int]], rank: int) -> tuple[int, ...]:
    r"""Return the least natural shifts that give the entries of each vector one degree, if any do."""
    users: list[list[int]] = [[] for _ in range(rank)]
    for k, top in enumerate(tops):
        for position in top:
            users[position].append(k)
    shifts: dict[int, int] = {}
    seen: set[int] = set()
    for root in range(rank):
        if root in shifts:
            continue
        shifts[root], waiting, linked = 0, [root], []
        while waiting:
            linked.append(known := waiting.pop())
            for k in set(users[known]) - seen:
                seen.add(k)
                for position in tops[k].keys() - shifts.keys():
                    shifts[position] = shifts[known] + tops[k][known] - tops[k][position]
                    waiting.append(position)
        least = min(map(shifts.__getitem__, linked))
        shifts.update({position: shifts[position] - least for position in linked})
    return tuple(shifts[position] for position in range(rank))
