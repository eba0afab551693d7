r"""
Free resolutions of presentations.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import index

from sage.matrix.constructor import matrix

from sage_bms.groebner.frame import Frame
from sage_bms.groebner.frame_complex import Problem
from sage_bms.groebner.grading import Grading
from sage_bms.groebner.koszul import koszul_complex
from sage_bms.groebner.resolver import DEFAULTS, Options, resolved
from sage_bms.groebner.span import Span
from sage_bms.homology.presentation import Presentation
from sage_bms.homology.pruning import cancel_units, ring_as_module
from sage_bms.monomials.module_order import Vector


class Resolution:
    r"""
    The start of an exact sequence `0 \leftarrow Q \leftarrow F_0 \leftarrow F_1 \leftarrow \cdots`.

    INPUT:

    - ``images`` -- those of the generators of each `F_i`, which may be computed when they are looked at
    - ``degrees`` -- the degrees of those generators, or ``None`` without a grading
    - ``is_complete`` -- whether the sequence ends here
    """

    def __init__(
        self, images: Sequence[Sequence[Vector]], degrees: list[tuple[int, ...]] | None, is_complete: bool
    ) -> None:
        self.images, self.degrees, self.is_complete = images, degrees, is_complete

    @cached_property
    def maps(self) -> list[list[Vector]]:
        r"""The images, all computed."""
        return list(map(list, self.images))


def _minimal_maps(span: Span) -> Iterator[list[Vector]]:
    r"""Yield minimal generators of a graded span, then of their syzygies, and so on."""
    span = Span(span.frame, span.minimal_generators())
    while span.vectors:
        yield span.vectors
        span = span.graph().null_space()


def _dehomogenized_maps(span: Span, count: int, options: Options) -> list[list[Vector]]:
    r"""
    Return ``count`` maps that resolve a nonzero span over a polynomial ring, from its generators on.

    They are the minimal ones of its homogenization, with the new variable set to 1. That variable is no zero
    divisor, so they stay exact, and there are no more of them than old variables.
    """
    frame, own = span.frame, Grading(span.frame.algebra.weights, span.frame.degrees)
    members = span.basis(frame.graded_order)
    (grading, order), (basis, degrees) = own.homogenized(frame.graded_order), own.homogenized_vectors(members)
    found = resolved(Problem(frame.field, grading, order, (), basis, degrees, False), basis, count, options)
    later = [[{(i, a[:-1]): c for (i, a), c in v.items()} for v in images] for images in found.maps or ()]
    return [[members[i] for i in found.chosen], *later]


def _ungraded_maps(
    generators: Sequence[Vector], relations: Span, count: int, prune: bool, options: Options
) -> list[list[Vector]]:
    r"""Return the generators and up to ``count`` maps; only the first may keep units, if not ``prune``."""
    algebra, maps = relations.frame.algebra, [list(generators)]
    if not algebra.relations and options.algorithm != "groebner":
        if any(relations.vectors):
            maps += _dehomogenized_maps(relations, min(count, algebra.variables) + 1, options)
        for k in range(1 if prune else 2, len(maps)):
            cancel_units(algebra, maps, k)
        return maps[: count + 1]
    rows = relations.vectors
    for k in range(1, count + 2):
        maps.append(rows)
        if prune or k > 1:
            cancel_units(algebra, maps, k)
        frame = Frame(algebra, [0] * len(maps[k - 1]))
        maps[k] = frame.nonzero(maps[k])
        if k > count or not maps[k]:
            break
        rows = Span(frame, maps[k]).graph().null_space().vectors
    return maps[: count + 1]


def _graded_start(module: Presentation, grading: Frame, keep_generators: bool) -> tuple[Span, Span]:
    r"""Return generators of a graded module, and their relations."""
    generators, relations = module.generators.within(grading), module.relations.within(grading)
    is_minimal = generators.has_unit_vectors and all(any(a) for v in relations.generators() for _, a in v)
    if not (keep_generators or is_minimal):
        generators = Span(grading, module.minimal_generators())
    return generators, Presentation(generators, relations).syzygies


def _graded_resolution(
    generators: Sequence[Vector], relations: Span, count: int, options: Options
) -> Resolution:
    r"""Return up to ``count`` maps over a polynomial ring, from Schreyer's frame."""
    frame, order = relations.frame, relations.frame.graded_order
    images: list[Sequence[Vector]] = [generators]
    if not (count and any(relations.vectors)):
        return Resolution(images, [frame.degrees], not any(relations.vectors))
    if not relations.is_homogeneous:
        bases, relations = relations.bases, Span(frame, relations.basis(order)[::-1])
        relations.bases = bases
    most = frame.algebra.variables
    chosen, degrees, maps = relations.resolved(min(count, most), options)
    length = sum(map(bool, degrees))
    images += [[relations.vectors[i] for i in chosen], *(maps or ())][:length]
    # The last map is injective just if the ranks add up to that of the relations.
    is_complete = length < count or length == most
    if not is_complete:
        rank = 1 if frame.rank == 1 else len({position for position, _ in relations.leads(order)})
        is_complete = rank == sum((-1) ** k * len(level) for k, level in enumerate(degrees))
    return Resolution(images, [frame.degrees, *map(tuple, degrees[:length])], is_complete)


def _cut(maps: Sequence[Sequence[Vector]], count: int, frame: Frame | None) -> Resolution:
    r"""Return up to ``count`` maps, given one more unless they end before, and the frame that grades them."""
    end = next((k for k in range(1, len(maps)) if not maps[k]), len(maps))
    maps, degrees = maps[: min(end, count + 1)], []
    for images in maps if frame else ():
        assert frame is not None
        frame = Frame(frame.algebra, list(map(frame.degree, images)))
        degrees.append(frame.degrees)
    return Resolution(maps, degrees or None, end <= count + 1)


def _resolution(module: Presentation, count: int, keep_generators: bool, options: Options) -> Resolution:
    r"""Return up to ``count`` maps."""
    grading = module.grading
    if grading is None:
        vectors, syzygies = module.generators.vectors, module.syzygies
        if options.algorithm is None and syzygies.is_regular_sequence():
            sequence = list(filter(None, syzygies.vectors))
            maps = koszul_complex(sequence, [0] * len(sequence), min(count + 1, len(sequence)))[1]
            return _cut([vectors, *maps], count, None)
        return _cut(_ungraded_maps(vectors, syzygies, count + 1, not keep_generators, options), count, None)
    has_frame = not module.algebra.relations and options.algorithm != "groebner"
    if (
        has_frame
        and not (keep_generators or any(module.relations.vectors))
        and any(module.generators.vectors)
    ):
        found = _graded_resolution([], module.generators.within(grading), count + 1, options)  # a submodule
        return Resolution(found.images[1:], found.degrees and found.degrees[1:], found.is_complete)
    generators, relations = _graded_start(module, grading, keep_generators)
    if has_frame:
        return _graded_resolution(generators.vectors, relations, count, options)
    steps = _minimal_maps(relations)
    maps = [generators.vectors, *islice(steps, count)]
    # One that ends has no more maps than the dimension of the ring; that spares the next, the largest of all.
    if len(maps) > count > max(ring_as_module(module.algebra).krull_dimension(), 0):
        found = _cut(maps, count, grading)
        return Resolution(found.images, found.degrees, False)
    return _cut([*maps, *islice(steps, 1)], count, grading)


def resolve(
    module: Presentation,
    length: int | None = None,
    keep_generators: bool = False,
    options: Options = DEFAULTS,
) -> Resolution:
    r"""
    Return a free resolution, which is the minimal one if the module has a grading.

    INPUT:

    - ``module`` -- a presentation
    - ``length`` -- (default: all) the number of maps between free modules after which to stop
    - ``keep_generators`` -- (default: ``False``) whether `F_0` has all the generators, needless ones too
    - ``options`` -- (default: the fastest engine, in one thread) how to compute

    EXAMPLES::

        sage: from sage_bms.groebner.affine_algebra import AffineAlgebra
        sage: from sage_bms.groebner.frame import Frame
        sage: from sage_bms.groebner.span import Span
        sage: from sage_bms.homology.presentation import Presentation
        sage: from sage_bms.homology.resolution import resolve
        sage: R.<x,y> = QQ[]
        sage: line = Frame(AffineAlgebra(R), [0])
        sage: ideal = Span(line, line.algebra.ideal_generators([x, y^2]))
        sage: resolve(Presentation(Span(line, line.units()), ideal)).degrees
        [(0,), (1, 2), (3,)]
    """
    if length is not None and index(length) < 0:
        raise ValueError(f"the length must not be negative, and {length} is")
    if module.algebra.relations and options.algorithm not in (None, "groebner"):
        raise ValueError(f"algorithm={options.algorithm!r} needs a polynomial ring, not a quotient of one")
    # Over a graded quotient too, a finite minimal resolution has at most as many maps as there are variables.
    count = module.algebra.variables + 1 if length is None else index(length)
    found = _resolution(module, count, keep_generators, options)
    if length is None and not found.is_complete:
        where = "over this quotient ring" if module.algebra.relations else "by this algorithm"
        raise ValueError(f"{where} the resolution goes on beyond {count} maps, so give a length")
    return found


def needless_degrees(module: Presentation, degrees: Sequence[int]) -> Counter[int]:
    r"""Count those ``degrees`` of `F_0` whose generators the constants in the relations make needless."""
    if not module.generators.has_unit_vectors or len(degrees) != module.frame.rank:
        return Counter()
    rows = module.relations.vectors
    constants = {(r, i): c for r, row in enumerate(rows) for (i, a), c in row.items() if not any(a)}
    pivots = matrix(module.frame.field, len(rows), len(degrees), constants).pivots() if constants else ()
    return Counter(degrees[i] for i in pivots)
