r"""
Jensen's bound, from the code's structure as a concatenation of its constituents with cyclic codes.

Of the constituents in which a codeword is not zero, take one with the largest distance `d`. Then `d` blocks
or more are not zero, and each vanishes at the roots of all constituents that are zero or have a larger distance.
"""

from itertools import combinations
from math import comb

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.cyclic.rectangles import best_rectangle
from sage_bms.codes.cyclic.roots import RootsOfUnity
from sage_bms.codes.cyclic.zeros import CyclicZeros
from sage_bms.codes.distance.listing import least_weight, listing_cost
from sage_bms.codes.families.quasi_cyclic.eigencode import Eigencode
from sage_bms.codes.families.quasi_cyclic.structure import QuasiCyclicStructure
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.subfield import Subfield
from sage_bms.linear.dependencies import left_kernel
from sage_bms.univariate.polynomials import from_roots, to_sage
from sage_bms.univariate.triangular_basis import TriangularBasis

#: All constituents together try about so many sets of places for each weight; in Python, fewer.
_SUPPORTS, _PYTHON_FACTOR = 4000, 20
#: The words of an inner code are listed if that costs no more than this.
_LISTING = 1 << 24


def _outer_distance(A: Arithmetic, generator: Array, supports: int) -> int:
    r"""Return the distance of the span of independent rows, or a lower bound if it takes too many ``supports``."""
    k, n = generator.shape
    if k in (1, n):
        return int(generator.astype(bool).sum()) if k == 1 else 1
    if comb(n, k - 1) > supports:
        return int(Eigencode(Subfield(A, A), left_kernel(A, generator.T), supports).distance)
    # A lightest word is the only one, up to a factor, that vanishes at some k - 1 places.
    messages = np.stack([left_kernel(A, generator[:, list(s)])[0] for s in combinations(range(n), k - 1)])
    return int(A.matmul(messages, generator).astype(bool).sum(axis=1).min())


def _inner_distance(basis: TriangularBasis, roots: RootsOfUnity, nonzeros: Array) -> int:
    r"""Return the distance of the words that vanish outside a mask of roots, or the bound of Hartmann and Tzeng."""
    A, m, k, zeros = roots.subfield.small, basis.m, int(nonzeros.sum()), np.flatnonzero(~nonzeros)
    if listing_cost(A, k, m) > _LISTING:
        distance = CyclicZeros(roots, zeros).distance
        rectangle = best_rectangle(zeros, m, roots.q % m, distance)
        return rectangle.distance(m) if rectangle else distance
    check = roots.subfield.restrict(from_roots(roots.arithmetic, roots.roots[nonzeros]))
    assert check is not None
    generator = A.encode((basis.modulus // to_sage(A, check, basis.ring)).padded_list(m))
    return least_weight(A, np.stack([np.roll(generator, shift) for shift in range(k)]))


def jensen_bound(structure: QuasiCyclicStructure) -> int:
    r"""Return the least product of a constituent's distance and that of the inner code up to it."""
    basis, roots = structure.basis, structure.roots
    A, outer = roots.arithmetic, np.zeros(basis.m, np.int64)
    supports = max(basis.index, _SUPPORTS // len(roots.leaders) // (1 if A.kernel else _PYTHON_FACTOR))
    for leader in roots.leaders.tolist():
        if len(generator := structure.eigenspaces.constituent(leader)):
            outer[leader] = _outer_distance(A, generator, supports)
    outer = outer[roots.orbits.leaders]
    products = (
        d * _inner_distance(basis, roots, (outer > 0) & (outer <= d)) for d in set(outer.tolist()) - {0}
    )
    return min(products, default=basis.m * basis.index + 1)
