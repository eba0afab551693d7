r"""
Hom, the tensor product, Ext and Tor of presentations over one ring.

For a free module `F` of rank `s`, both `\mathrm{Hom}(F, N)` and `F \otimes N` are `N^s`. So each functor is a
kernel, a cokernel or a homology of such sums. The frames of the results carry the degrees that grade them if
both arguments have a grading; otherwise those degrees only guide the engines.
"""

from collections.abc import Sequence
from functools import cached_property

from sage_bms.groebner.frame import Frame, combination, repositioned
from sage_bms.groebner.span import Graph, Span
from sage_bms.homology.maps import PresentedMap
from sage_bms.homology.presentation import Presentation
from sage_bms.homology.pruning import cokernel_of, pruned
from sage_bms.homology.resolution import Resolution, resolve
from sage_bms.monomials.module_order import Vector


def _homogeneous_parts(span: Span, frame: Frame) -> Span:
    r"""Return a graded span in the frame that grades it, on the homogeneous parts of its vectors."""
    if frame.is_homogeneous(span.vectors):
        return span.within(frame)
    parts: dict[tuple[int, int], Vector] = {}
    for k, vector in enumerate(span.vectors):
        for term, c in vector.items():
            parts.setdefault((k, frame.term_degree(term)), {})[term] = c
    return Span(frame, [parts[key] for key in sorted(parts)])


def _homogeneous_form(module: Presentation) -> Presentation:
    r"""Return a module that has a grading in the frame of that grading, on homogeneous vectors."""
    frame, spans = module.grading, (module.generators, module.relations)
    if frame is None or (frame is module.frame and all(frame.is_homogeneous(s.vectors) for s in spans)):
        return module
    generators, relations = (_homogeneous_parts(span, frame) for span in spans)
    return Presentation(generators, relations)


def _copies(module: Presentation, degrees: Sequence[int]) -> Presentation:
    r"""Return a direct sum of copies of a module, each raised by one of the ``degrees``."""
    rank = module.frame.rank
    frame = Frame(module.algebra, [d + e for d in degrees for e in module.frame.degrees])
    generators, relations = (
        Span(frame, [repositioned(v, k * rank) for k in range(len(degrees)) for v in span.vectors])
        for span in (module.generators, module.relations)
    )
    return Presentation(generators, relations)


def _induced(rows: Sequence[Vector], module: Presentation, target: Presentation) -> list[Vector]:
    r"""Return the images of the generators under the map that a matrix induces into copies of a module."""
    count = len(module.generators.vectors)
    twins = [target.generators.vectors[j::count] for j in range(count)]
    return [combination(row, copies) for row in rows for copies in twins]


def _columns(rows: Sequence[Vector], rank: int) -> list[Vector]:
    columns: list[Vector] = [{} for _ in range(rank)]
    for r, row in enumerate(rows):
        for (position, a), c in row.items():
            columns[position][r, a] = c
    return columns


def _cycles(
    source: Presentation,
    module: Presentation,
    rows: Sequence[Vector],
    degrees: Sequence[int],
    is_graded: bool,
) -> Span:
    r"""
    Return the kernel of the map that a matrix induces from copies of a module to those of these degrees.

    If the copies are quotients of their frame, it includes their relations.
    """
    target, frame = _copies(module, degrees), source.frame
    images = _induced(rows, module, target)
    if not any(images):
        return source.generators
    if not (is_graded and module.generators.has_unit_vectors):
        return PresentedMap(source, target, images).inverse_image()
    # The callers choose generators modulo more than the ring's relations, so none are chosen here.
    basis = Graph(target.frame.graded_order, images, target.relations.generators(), frame).null_basis()
    cycles = Span(frame, basis[::-1])
    cycles.bases[frame.graded_order] = basis
    return cycles


def _negated(degrees: Sequence[int]) -> list[int]:
    return [-d for d in degrees]


def few_generators(module: Presentation) -> Span:
    r"""Return minimal generators if there is a grading, and else those that are not zero."""
    if module.grading is not None:
        return Span(module.frame, module.minimal_generators())
    rests = module.relations.reduce(module.generators.vectors, module.relations.some_order())
    return Span(module.frame, list(filter(None, rests)))


class Homomorphisms:
    r"""
    The module `\mathrm{Hom}(M, N)`, in which a map is the list of its values on generators of `M`.

    Those are the given generators, or their homogeneous parts if `M` has a grading.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: from sage_bms.homology.functors import Homomorphisms
        sage: R.<x,y> = QQ[]
        sage: L = PolynomialModule(R, 1)
        sage: Homomorphisms((L / [x])._presentation_(), (L / [x*y])._presentation_()).generators.rows()
        [[y]]
    """

    def __init__(self, domain: Presentation, codomain: Presentation) -> None:
        self._given = domain.generators.vectors
        self._domain, self._codomain = _homogeneous_form(domain), _homogeneous_form(codomain)
        self._is_graded = domain.grading is not None and codomain.grading is not None
        self._degrees = list(map(self._domain.frame.degree, self._domain.generators.vectors))
        #: All lists of values, whether they define a map or not.
        self.values = _copies(self._codomain, _negated(self._degrees))

    def _by_pruning(self) -> list[Vector] | None:
        r"""Return generators by way of the pruned modules, unless those are no smaller."""
        domain, codomain = self._domain, self._codomain
        (kept, relations), (images, target) = pruned(domain), pruned(codomain)
        if len(kept) + len(images) == len(domain.generators.vectors) + len(codomain.generators.vectors):
            return None
        small = Homomorphisms(cokernel_of(relations), cokernel_of(target))
        rows = Presentation(Span(domain.frame, kept), domain.relations).coefficients(
            domain.generators.vectors
        )
        maps = ([combination(v, images) for v in small.images(f)] for f in small.generators.vectors)
        zero, order = codomain.relations, codomain.relations.some_order()
        found = (zero.reduce([combination(row, values) for row in rows], order) for values in maps)
        return [self._listed(values) for values in found if any(values)]

    @cached_property
    def generators(self) -> Span:
        r"""Generators of the maps; as few as can be, with a grading."""
        if not self._is_graded and (found := self._by_pruning()) is not None:
            return Span(self.values.frame, found)
        syzygies, values = self._domain.syzygies, self.values
        rows = list(filter(None, syzygies.vectors))
        degrees = _negated(list(map(syzygies.frame.degree, rows)))
        maps = _cycles(values, self._codomain, _columns(rows, len(self._degrees)), degrees, self._is_graded)
        if maps.has_unit_vectors and not values.relations.vectors:
            return maps
        present = Presentation.of_nested if values.generators.has_unit_vectors else Presentation
        return few_generators(present(maps, values.relations))

    def images(self, element: Vector) -> list[Vector]:
        r"""Return the values of a map on the given generators of `M`."""
        values: list[Vector] = [{} for _ in self._degrees]
        for (position, a), c in element.items():
            k, i = divmod(position, self._codomain.frame.rank)
            values[k][i, a] = c
        if self._given == self._domain.generators.vectors:
            return values
        return PresentedMap(self._domain, self._codomain, values).apply(self._given)

    def _values(self, f: PresentedMap) -> list[Vector]:
        generators = self._domain.generators.vectors
        return f.images.vectors if generators == f.domain.generators.vectors else f.apply(generators)

    def _listed(self, values: Sequence[Vector]) -> Vector:
        rank = self._codomain.frame.rank
        return {(k * rank + i, a): c for k, v in enumerate(values) for (i, a), c in v.items()}

    def element(self, f: PresentedMap) -> Vector:
        r"""Return the vector for a map from `M` to `N`."""
        return self._listed(self._values(f))

    def pulled_back(self, f: PresentedMap, dual: "Homomorphisms", forms: Sequence[Vector]) -> list[Vector]:
        r"""Return in this dual of the domain of `f` its products with ``forms`` in the dual of its codomain."""
        columns = _columns(dual._domain.coefficients(self._values(f)), len(dual._degrees))
        return [combination(form, columns) for form in forms]

    def common_kernel(self) -> Span:
        r"""Return the elements of `M` that all of this dual sends to zero."""
        domain, forms = self._domain, self.generators.vectors
        if not forms:
            return domain.generators
        frame = Frame(domain.algebra, _negated(list(map(self.values.frame.degree, forms))))
        images = _columns(forms, len(self._degrees))
        return PresentedMap(domain, cokernel_of(Span(frame, [])), images).inverse_image()


def tensor_product(left: Presentation, right: Presentation) -> Presentation:
    r"""Return `M \otimes N`, whose generator `it + j` is the product of generator `i` and generator `j` of `t`."""
    first, second = (_homogeneous_form(module).syzygies for module in (left, right))
    factor = cokernel_of(second)
    product = _copies(factor, first.frame.degrees)
    return cokernel_of(Span(product.frame, _induced(first.vectors, factor, product)) + product.relations)


class Resolved:
    r"""
    A free resolution of `M` up to place ``last``, which gives Ext and Tor in the places before that.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: from sage_bms.homology.functors import Resolved
        sage: R.<x,y> = QQ[]
        sage: k = (PolynomialModule(R, 1) / [x, y])._presentation_()
        sage: [Resolved(k, 3).tor(i, k).dimension() for i in range(3)]
        [1, 2, 1]
    """

    def __init__(self, module: Presentation, last: int) -> None:
        algebra = module.algebra
        self._module, self._last = module, last if algebra.relations else min(last, algebra.variables + 1)

    @cached_property
    def _found(self) -> Resolution:
        return resolve(self._module, self._last)

    def rows(self, i: int) -> list[Vector]:
        r"""Return the images of the generators of `F_i` in `F_{i-1}`."""
        return list(self._found.images[i]) if 0 < i < len(self._found.images) else []

    def degrees(self, i: int) -> Sequence[int]:
        r"""Return the degrees of the generators of `F_i`."""
        if not 0 <= i < len(self._found.images):
            return ()
        return (0,) * len(self._found.images[i]) if self._found.degrees is None else self._found.degrees[i]

    def ext(self, i: int, other: Presentation) -> Presentation:
        r"""Return the homology of `\mathrm{Hom}(F, N)` in place `i`."""
        return self._homology(i, other, -1)

    def tor(self, i: int, other: Presentation) -> Presentation:
        r"""Return the homology of `F \otimes N` in place `i`."""
        return self._homology(i, other, 1)

    def _homology(self, i: int, other: Presentation, sign: int) -> Presentation:
        r"""Return the homology in place `i` of the product of `N` with `F`, or for ``sign`` -1 with its dual."""
        is_graded = self._module.grading is not None and other.grading is not None
        other = cokernel_of(pruned(other)[1])
        if is_graded and _is_vector_space(other):  # the entries of minimal maps kill it
            return _copies(other, [sign * d for d in Resolved(self._module, i).degrees(i)])
        here, after = ([sign * d for d in self.degrees(k)] for k in (i, i - sign))
        incoming, outgoing = self.rows(i + 1), self.rows(i)
        if sign < 0:
            incoming, outgoing = _columns(outgoing, len(self.degrees(i - 1))), _columns(incoming, len(here))
        middle = _copies(other, here)
        boundaries = Span(middle.frame, list(filter(None, _induced(incoming, other, middle))))
        cycles = _cycles(middle, other, outgoing, after, is_graded)
        return Presentation.of_nested(cycles, middle.relations + boundaries)


def _is_vector_space(module: Presentation) -> bool:
    r"""Return whether the variables kill a pruned graded module."""
    leads = module.relations.leads(module.relations.some_order())
    return sum(sum(a) == 1 for _, a in leads) == module.frame.rank * module.algebra.variables
