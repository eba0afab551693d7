r"""
Schreyer's resolution of a graded module over any field, and the minimal resolution inside it.

Level 1 is a reduced Gröbner basis. By Schreyer's theorem the leading terms of each further level follow from
those of the level before, and division *lifts* each to a syzygy. As Eröcal, Motsak, Schreyer and Steenpaß
observe ("Refined algorithms to compute syzygies"), it may drop each term that no leading term divides.

The given generators join level 1, each with a syzygy that writes it in the basis. Then each pivot among the
constant entries of a map cancels two generators. The basis goes first, so what stays in level 1 was given.

The kernel in ``src/schreyer`` takes the same pivots, and so finds the same maps.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from operator import add
from typing import NamedTuple

from sage_bms._types import Exponent, Field, FieldElement
from sage_bms.groebner.buchberger import add_multiple, leading_term
from sage_bms.groebner.grading import Grading
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector
from sage_bms.monomials.staircase import divides, minimal_exponents, minus


class Problem(NamedTuple):
    r"""Homogeneous generators with their degrees, and the reduced basis of their span for an order."""

    field: Field
    grading: Grading
    order: ModuleOrder
    basis: Sequence[Vector]
    given: Sequence[Vector]
    degrees: Sequence[int]
    #: Whether needless generators stay.
    keep_given: bool


class Minimal(NamedTuple):
    r"""The start of the minimal resolution of a span."""

    #: The places of the given generators that stay.
    chosen: list[int]
    #: The degrees of those, of their syzygies, and so on.
    degrees: list[list[int]]
    #: The syzygies, their syzygies and so on, if they were asked for.
    maps: Sequence[Sequence[Vector]] | None = None


class _Level:
    r"""Generators, each with its image and degree, and the term of the free module to which it leads down."""

    def __init__(self) -> None:
        self.images: list[Vector] = []
        self.degrees: list[int] = []
        self.bottoms: list[Term] = []
        self.leads: list[Term] = []
        #: For each generator of the level below, those that lead there.
        self.children: dict[int, list[int]] = defaultdict(list)

    def add(self, lead: Term, image: Vector, below: "_Level", grading: Grading) -> None:
        position, exponent = below.bottoms[lead[0]]
        self.children[lead[0]].append(len(self.leads))
        self.leads.append(lead)
        self.images.append(image)
        self.bottoms.append((position, tuple(map(add, exponent, lead[1]))))
        self.degrees.append(grading.degree(self.bottoms[-1]))


def _lift(level: _Level, lead: Term, one: FieldElement, order: ModuleOrder) -> Vector:
    r"""Return the syzygy of a level's images that has this leading term."""
    syzygy = {lead: one}
    waiting: list[tuple[tuple[int, ...], Term]] = [((), lead)]  # the largest term comes first
    while waiting:
        source = heappop(waiting)[1]
        for (place, a), c in level.images[source[0]].items() if syzygy[source] else ():
            a = tuple(map(add, a, source[1]))
            j = next((j for j in level.children[place] if divides(level.leads[j][1], a)), None)
            if j is None or (term := (j, minus(a, level.leads[j][1]))) == source:
                continue
            if term not in syzygy:
                position, exponent = level.bottoms[j]
                key = order.key(position, tuple(map(add, exponent, term[1])))
                heappush(waiting, (tuple(-k for k in (*key, j)), term))
            syzygy[term] = syzygy.get(term, 0) - syzygy[source] * c
    return {term: c for term, c in syzygy.items() if c}


def _levels(problem: Problem, top: int, show: Callable[[str], None]) -> list[_Level]:
    r"""Return levels 0 to ``top``, but for the given generators."""
    field, grading, order, basis = problem[:4]
    origin = (0,) * order.variables

    def precedence(term: Term) -> tuple[int, int, Exponent]:
        return term[0], grading.degree((0, term[1])), term[1][::-1]

    levels = [_Level() for _ in range(top + 1)]
    levels[0].bottoms = [(position, origin) for position in range(order.rank)]
    members = {leading_term(g, order): g for g in basis}
    for lead in sorted(members, key=precedence):
        levels[1].add(lead, members[lead], levels[0], grading)
    for k in range(2, top + 1):
        show(f"lifting map {k}")
        below = levels[k - 1]
        for i, (place, a) in enumerate(below.leads):
            earlier = (below.leads[j][1] for j in below.children[place] if j < i)
            colon = minimal_exponents(minus(tuple(map(max, a, b)), a) for b in earlier)
            for lead in sorted(((i, b) for b in colon), key=precedence):
                levels[k].add(lead, _lift(below, lead, field.one(), order), below, grading)
    return levels


def _pivots(rows: dict[int, Vector], origin: Exponent, limit: int) -> dict[int, tuple[int, Vector]]:
    r"""Return an echelon form of the constant entries before column ``limit``: by column, a row and its vector."""
    pivots: dict[int, tuple[int, Vector]] = {}
    for i in sorted(rows, reverse=True):
        row = dict(rows[i])
        while (column := min((j for j, a in row if a == origin), default=limit)) in pivots:
            add_multiple(row, -row[column, origin], origin, pivots[column][1])
        if column < limit:
            inverse = ~row[column, origin]
            pivots[column] = i, {term: inverse * c for term, c in row.items()}
    return pivots


def _rewritten(row: Vector, pivots: dict[int, tuple[int, Vector]], degrees: Sequence[int]) -> Vector:
    r"""Return the vector that equals ``row`` modulo the pivots, and has no entry in their columns."""
    row = dict(row)
    while columns := {j for j, _ in row} & pivots.keys():
        column = min(columns, key=lambda j: (-degrees[j], j))
        for a, c in [(a, c) for (j, a), c in row.items() if j == column]:
            add_multiple(row, -c, a, pivots[column][1])
    return row


def generic_minimal(problem: Problem, length: int, with_maps: bool, show: Callable[[str], None]) -> Minimal:
    r"""
    Return ``length`` levels of the minimal resolution, and at least one.

    EXAMPLES::

        sage: from sage_bms.groebner.frame_complex import Problem, generic_minimal
        sage: from sage_bms.groebner.grading import Grading
        sage: grading, x, y = Grading((1, 1), (0,)), {(0, (1, 0)): QQ(1)}, {(0, (0, 1)): QQ(1)}
        sage: problem = Problem(QQ, grading, grading.reverse_order(), [x, y], [x, x, y], [1, 1, 1], False)
        sage: chosen, degrees, (syzygies,) = generic_minimal(problem, 2, True, lambda text: None)
        sage: chosen, degrees, sorted(syzygies[0].items())
        ([0, 2], [[1, 1], [2]], [((0, (0, 1)), -1), ((1, (1, 0)), 1)])
    """
    levels, origin = _levels(problem, length + 1, show), (0,) * problem.order.variables
    first, second, members = levels[1], levels[2], len(problem.basis)
    for vector, degree in zip(problem.given[::-1], problem.degrees[::-1], strict=True):
        first.images.append(vector)
        first.degrees.append(degree)
        second.images.append(
            _lift(first, (len(first.images) - 1, origin), problem.field.one(), problem.order)
        )
        second.degrees.append(degree)
    kept, pivots = [set(range(len(level.images))) for level in levels], {}
    for k in range(length + 1, 1, -1):
        show(f"cancelling in map {k}")
        is_whole = with_maps and k <= length
        rows = {
            i: {t: c for t, c in levels[k].images[i].items() if is_whole or t[1] == origin} for i in kept[k]
        }
        pivots[k] = _pivots(rows, origin, members if k == 2 and problem.keep_given else len(kept[k - 1]))
        kept[k] -= {i for i, _ in pivots[k].values()}
        kept[k - 1] -= pivots[k].keys()
    stay = [sorted(kept[1], reverse=True)]
    stay += [sorted(sorted(kept[k]), key=levels[k].degrees.__getitem__) for k in range(2, length + 1)]
    maps = []
    for k in range(2, length + 1 if with_maps else 0):
        show(f"minimizing map {k}")
        names = {j: name for name, j in enumerate(stay[k - 2])}
        found = (_rewritten(levels[k].images[i], pivots[k], levels[k - 1].degrees) for i in stay[k - 1])
        maps.append([{(names[j], a): c for (j, a), c in row.items() if j in names} for row in found])
    degrees = [[level.degrees[i] for i in places] for level, places in zip(levels[1:], stay, strict=False)]
    return Minimal([len(first.images) - 1 - i for i in stay[0]], degrees, maps if with_maps else None)
