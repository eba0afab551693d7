r"""
Presentations with few generators and relations, and the Fitting ideals that are read off them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import comb

from sage.matrix.constructor import matrix

from sage_bms._types import Ideal, Polynomial
from sage_bms.groebner.affine_algebra import AffineAlgebra
from sage_bms.groebner.buchberger import add_multiple
from sage_bms.groebner.forms import row_of_vector, vector_of_row
from sage_bms.groebner.frame import Frame
from sage_bms.groebner.ideals import certain_ideal
from sage_bms.groebner.span import Span
from sage_bms.homology.presentation import Presentation
from sage_bms.monomials.module_order import Term, Vector
from sage_bms.monomials.named_orders import eliminating


def cokernel_of(relations: Span) -> Presentation:
    r"""Return the frame of a span modulo that span."""
    return Presentation(Span(relations.frame, relations.frame.units()), relations)


def ring_as_module(algebra: AffineAlgebra) -> Presentation:
    r"""Return the free module of rank 1."""
    return cokernel_of(Span(Frame(algebra, [0]), []))


def _constant_entry(row: Vector) -> Term | None:
    r"""Return the term of the last entry that is a nonzero constant."""
    varying = {position for position, a in row if any(a)}
    return max((term for term in row if term[0] not in varying), default=None)


def _without(vectors: Iterable[Vector], kept: Sequence[int]) -> list[Vector]:
    r"""Return the vectors with only the entries at the positions ``kept``."""
    places = {old: new for new, old in enumerate(kept)}
    return [{(places[i], a): c for (i, a), c in v.items() if i in places} for v in vectors]


def cancel_units(algebra: AffineAlgebra, maps: list[list[Vector]], k: int) -> None:
    r"""
    Split off the summands `R \to R` that constant entries reveal in ``maps[k]``, a list of images.

    Each image that can be solved for a generator is dropped with it, the shortest first.
    """
    frame = Frame(algebra, [0] * len(maps[k - 1]))
    rows, gone = dict(enumerate(map(dict, frame.normalized(maps[k])))), set()
    while pivots := [(len(row), r, term) for r, row in rows.items() if (term := _constant_entry(row))]:
        _, r, term = min(pivots)
        pivot = rows.pop(r)
        gone.add(term[0])
        for row in rows.values():
            for a, c in [(a, c) for (position, a), c in row.items() if position == term[0]]:
                add_multiple(row, -c / pivot[term], a, pivot)
        rows = dict(zip(rows, frame.normalized(list(rows.values())), strict=True))
    kept = [i for i in range(frame.rank) if i not in gone]
    maps[k - 1], maps[k] = [maps[k - 1][i] for i in kept], _without(rows.values(), kept)
    if k + 1 < len(maps):
        maps[k + 1] = _without(maps[k + 1], list(rows))


def _solved(generators: Sequence[Vector], relations: Span) -> tuple[list[Vector], Span]:
    r"""Drop each generator for which a relation can be solved."""
    algebra, maps = relations.frame.algebra, [list(generators), relations.vectors]
    cancel_units(algebra, maps, 1)
    return maps[0], Span(Frame(algebra, [0] * len(maps[0])), list(filter(None, maps[1])))


def pruned(module: Presentation) -> tuple[list[Vector], Span]:
    r"""
    Return generators of a module, and their relations. If it has a grading, both are as few as can be.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: from sage_bms.homology.pruning import pruned
        sage: R.<x,y> = QQ[]
        sage: generators, relations = pruned((PolynomialModule(R, 2) / [(x, 1), (0, y)])._presentation_())
        sage: generators, relations.rows()
        ([{(0, (0, 0)): 1}], [[x*y]])
    """
    if (frame := module.grading) is not None:
        chosen = Span(frame, module.minimal_generators())
        relations = Presentation(chosen, module.relations.within(frame)).syzygies
        if chosen.has_unit_vectors:  # any other syzygies come minimal
            minimal = Span(frame, relations.minimal_generators())
            minimal.bases = relations.bases
            return chosen.vectors, minimal
        return chosen.vectors, relations
    kept, relations = _solved(module.generators.vectors, module.syzygies)
    while True:  # a basis may show constants that the relations hide
        frame = relations.frame
        order = frame.graded_order
        if frame.algebra.variables == 1:  # Hermite's form, which has most of its diagonal constant
            order = eliminating(order, [0], range(frame.rank))
        fewer, rest = _solved(kept, Span(frame, relations.basis(order)))
        if len(fewer) == len(kept):
            return kept, min(relations, rest, key=lambda span: len(span.vectors))
        kept, relations = fewer, rest


def _minors(
    rows: Sequence[dict[int, Polynomial]], size: int, above: dict[int, Polynomial]
) -> Iterator[Polynomial]:
    r"""
    Yield the nonzero minors that ``size`` of the sparse ``rows`` add to some earlier rows.

    The minors of those are ``above``, keyed by the bits of their columns, so each is computed only once.
    """
    if not size:
        yield from above.values()
        return
    for k in range(len(rows) - size + 1):
        wedge: dict[int, Polynomial] = defaultdict(int)
        for columns, minor in above.items():
            for j, entry in rows[k].items():
                if not columns >> j & 1:
                    wedge[columns | 1 << j] += (-entry if (columns >> j).bit_count() % 2 else entry) * minor
        if nonzero := {columns: minor for columns, minor in wedge.items() if minor}:
            yield from _minors(rows[k + 1 :], size - 1, nonzero)


def fitting_ideal(module: Presentation, i: int) -> Ideal:
    r"""Return the ideal of the minors of size `s - i` of the relations of `s` generators."""
    algebra, (generators, relations) = module.algebra, pruned(module)
    rank, line = len(generators), Frame(algebra, [0])
    rows = [
        {j: f for j, f in enumerate(row_of_vector(algebra.cover, rank, v)) if f} for v in relations.vectors
    ]
    size = max(rank - i, 0)
    minors: Iterable[Polynomial] = ()
    if 0 < comb(len(rows), size) * comb(rank, size) * size**3 < 2**size >> 4:  # a few large ones
        entries = {(r, j): f for r, row in enumerate(rows) for j, f in row.items()}
        minors = matrix(algebra.cover, len(rows), rank, entries, sparse=False).minors(size)
    elif i >= 0:
        minors = _minors(rows, size, {0: algebra.cover.one()})
    distinct: dict[Polynomial, Polynomial] = {}
    for v in line.nonzero([vector_of_row([f]) for f in dict.fromkeys(minors)]):
        (f,) = row_of_vector(algebra.cover, 1, v)
        distinct.setdefault(f * ~v[max(v)], f)
    return certain_ideal(algebra.ring, list(map(algebra.residue, distinct.values())) or [algebra.ring.zero()])
