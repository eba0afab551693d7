r"""
Depth and projective dimension.
"""

from collections.abc import Sequence

from sage.rings.infinity import Infinity, PlusInfinity
from sage.rings.integer import Integer

from sage_bms.groebner.affine_algebra import AffineAlgebra
from sage_bms.groebner.frame import Frame
from sage_bms.groebner.span import Span
from sage_bms.homology.functors import Resolved
from sage_bms.homology.presentation import Presentation
from sage_bms.homology.pruning import cokernel_of, ring_as_module
from sage_bms.homology.resolution import resolve
from sage_bms.monomials.module_order import Vector


def over_polynomial_ring(module: Presentation) -> Presentation:
    r"""Return a module over `P/I` as one over `P`."""
    if not module.algebra.relations:
        return module
    frame = Frame(AffineAlgebra(module.algebra.cover), module.frame.degrees)
    relations = Span(frame, [*module.relations.vectors, *module.frame.relations])
    return Presentation(Span(frame, module.generators.vectors), relations, module.infers_degrees)


def module_depth(module: Presentation, ideal: Sequence[Vector] | None = None) -> Integer | PlusInfinity:
    r"""
    Return the length of the longest regular sequences on `M` in an ideal `J`, by default that of the variables.

    That does not depend on the ring, so it is found over the polynomial ring `P`: as the first `i` with
    `\mathrm{Ext}^i(P/J, M) \ne 0`, or for a graded module by the formula of Auslander and Buchsbaum.
    """
    module = over_polynomial_ring(module)
    algebra, n = module.algebra, module.algebra.variables
    if ideal is None and module.grading is not None:
        return Infinity if module.is_zero() else n - projective_dimension(module)
    ideal = algebra.ideal_generators(list(algebra.cover.gens())) if ideal is None else ideal
    if (module.relations + module.generators.times(ideal)).includes(module.generators):
        return Infinity
    resolved = Resolved(cokernel_of(Span(Frame(algebra, [0]), ideal)), n + 1)
    return Integer(next(i for i in range(n + 1) if not resolved.ext(i, module).is_zero()))


def projective_dimension(module: Presentation) -> Integer | PlusInfinity:
    r"""
    Return the least length of a projective resolution, and `-1` for the zero module.

    If it is finite, it is the last `i` with `\mathrm{Ext}^i(M, R) \ne 0`, and at most the dimension `d` of
    `R`. It is finite just if `\mathrm{Ext}^{d+1}(M, K) = 0` for the image `K` of `F_{d+1}` in `F_d`.
    """
    if module.is_zero():
        return Integer(-1)
    algebra, ring = module.algebra, ring_as_module(module.algebra)
    if module.grading is not None:
        length = module_depth(ring) - module_depth(module) if algebra.relations else None
        if length is not None:
            return length if length >= 0 and resolve(module, length).is_complete else Infinity
        return Integer(len(resolve(module).degrees or ()) - 1)
    d = int(ring.krull_dimension())
    resolved = Resolved(module, d + 2)
    if algebra.relations:
        frame = Frame(algebra, resolved.degrees(d))
        image = Presentation(Span(frame, resolved.rows(d + 1)), Span(frame, []))
        if not resolved.ext(d + 1, image).is_zero():
            return Infinity
    return Integer(next((i for i in range(d, 0, -1) if not resolved.ext(i, ring).is_zero()), 0))
