r"""
Presentations with few generators and relations, and the Fitting ideals that are read off them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sage_bms._types import Ideal, Polynomial
from sage_bms.groebner.forms import row_of_vector, vector_of_row
from sage_bms.groebner.frame import Frame
from sage_bms.groebner.ideals import certain_ideal
from sage_bms.groebner.span import Span
from sage_bms.homology.presentation import Presentation
from sage_bms.homology.resolution import resolve
from sage_bms.monomials.module_order import Vector


def cokernel_of(relations: Span) -> Presentation:
    r"""Return the frame of a span modulo that span."""
    return Presentation(Span(relations.frame, relations.frame.units()), relations)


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
    algebra = module.algebra
    if (frame := module.grading) is not None:
        chosen = Span(frame, module.minimal_generators())
        relations = Presentation(chosen, module.relations.within(frame)).syzygies
        if chosen.has_unit_vectors:  # any other syzygies come minimal
            minimal = Span(frame, relations.minimal_generators())
            minimal.bases = relations.bases
            return chosen.vectors, minimal
        return chosen.vectors, relations
    if module.is_zero():
        return [], Span(Frame(algebra, []), [])
    generators, *rest = resolve(module, 1).maps
    frame = Frame(algebra, [0] * len(generators))
    choices = [rest[0] if rest else []]
    if generators == module.generators.vectors:  # a resolution may have traded the relations for a basis
        choices.insert(0, module.syzygies.vectors)
    return generators, Span(frame, min(map(frame.nonzero, choices), key=len))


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
    minors = _minors(rows, max(rank - i, 0), {0: algebra.cover.one()}) if i >= 0 else ()
    distinct: dict[Polynomial, Polynomial] = {}
    for v in line.nonzero([vector_of_row([f]) for f in dict.fromkeys(minors)]):
        (f,) = row_of_vector(algebra.cover, 1, v)
        distinct.setdefault(f * ~v[max(v)], f)
    return certain_ideal(algebra.ring, list(map(algebra.residue, distinct.values())) or [algebra.ring.zero()])
