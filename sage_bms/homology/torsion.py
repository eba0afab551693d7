r"""
The elements of a module that are killed by a scalar which is no zero divisor.
"""

from collections.abc import Iterator, Sequence

from sage_bms.groebner.singular import is_singular_field
from sage_bms.groebner.span import Span
from sage_bms.homology.depth import over_polynomial_ring
from sage_bms.homology.functors import Homomorphisms, Resolved, few_generators
from sage_bms.homology.presentation import Presentation
from sage_bms.homology.pruning import ring_as_module
from sage_bms.monomials.module_order import Vector


def _saturated(span: Span, ideal: Sequence[Vector]) -> Span:
    return Presentation(span, span).saturation(ideal)[0]


def _lives_at_embedded_primes(module: Presentation) -> bool:
    r"""Return whether the annihilator lies in no minimal prime: the elements that its powers kill are nilpotent."""
    ring = ring_as_module(module.algebra)
    killed = _saturated(ring.relations, module.algebra.ideal_generators(module.annihilator()))
    return _saturated(ring.relations, killed.frame.nonzero(killed.vectors)).includes(ring.generators)


def _candidate_primes(module: Presentation) -> Iterator[list[Vector]]:
    r"""
    Yield some primes, among which are the associated ones.

    Over the polynomial ring `P`, those of codimension `i` are minimal primes of `\mathrm{Ext}^i(M, P)`: there
    `M` has depth 0, and so projective dimension `i`.
    """
    if not is_singular_field(module.frame.field):
        raise NotImplementedError(
            f"the ring has embedded primes, so this torsion needs a prime decomposition, "
            f"which Singular does not find over {module.frame.field}"
        )
    module = over_polynomial_ring(module)
    algebra = module.algebra
    resolved, ring = Resolved(module, algebra.variables + 1), ring_as_module(algebra)
    for i in range(1, algebra.variables + 1):
        if not (ext := resolved.ext(i, ring)).is_zero():
            yield from map(algebra.ideal_generators, ext.annihilator().minimal_associated_primes())


def _torsion_by_primes(module: Presentation) -> Span:
    r"""Return the elements that are killed by powers of the associated primes that hold a regular scalar."""
    zero, killed = ring_as_module(module.algebra).relations, module.relations
    for prime in _candidate_primes(module):
        if (prime := zero.frame.nonzero(prime)) and zero.includes(zero.colon(prime)):
            killed = _saturated(killed, prime)
    return module.cover.intersection(killed)


def torsion(module: Presentation) -> Span:
    r"""
    Return generators of the elements that a scalar kills which is no zero divisor.

    They form the largest submodule that has no map into the ring. Over a domain, that is the kernel of
    `M \to M^{**}`. Otherwise such kernels are taken repeatedly. Each step shortens the module at a minimal
    prime of the ring, or in its dimension over the field. Where it would do neither, there may be no end,
    and the associated primes decide.
    """
    part, ring = module, ring_as_module(module.algebra)
    while True:
        kernel = Homomorphisms(part, ring).common_kernel().within(module.frame)
        smaller = Presentation(kernel, module.relations, module.infers_degrees)
        if not module.algebra.relations or smaller.cover.includes(part.generators):
            return few_generators(smaller)
        if part is not module and part.krull_dimension() > 0 and _lives_at_embedded_primes(part):
            kernel = _torsion_by_primes(smaller)
            return few_generators(Presentation(kernel, module.relations, module.infers_degrees))
        part = smaller
