r"""
The zeros of a cyclic code, and the alternant code that their longest run defines.
"""

import numpy as np
from sage.coding.cyclic_code import CyclicCode
from sage.rings.integer import Integer

from sage_bms._compat import knows_defining_set, splitting_embedding
from sage_bms._types import Array
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.cyclic.bch import longest_run
from sage_bms.codes.cyclic.orbits import splitting_degree, unit_steps
from sage_bms.codes.cyclic.roots import FIELD_BITS, RootsOfUnity, field_extension, root_of_unity
from sage_bms.kernels.confinement import cached_property


class CyclicZeros:
    r"""
    The ``exponents``, a union of orbits, of the ``roots`` at which the words of a cyclic code vanish.

    EXAMPLES::

        sage: from sage_bms.codes.cyclic.zeros import CyclicZeros
        sage: x = polygen(GF(2))
        sage: zeros = CyclicZeros.of_code(codes.CyclicCode(generator_pol=(x^4 + x + 1) * (x^2 + x + 1), length=15))
        sage: zeros.exponents.tolist()
        [1, 2, 4, 5, 8, 10]
        sage: zeros.run.exponents(15), zeros.distance, zeros.is_alternant()
        ([1, 2], 3, False)
    """

    def __init__(self, roots: RootsOfUnity, exponents: Array) -> None:
        self.roots, self.exponents, n = roots, exponents, roots.order
        self.run = longest_run(exponents, n, unit_steps(n, roots.q % n))
        #: The BCH bound.
        self.distance = self.run.distance(n)

    @staticmethod
    def of_code(code: CyclicCode, algorithm: str | None = None) -> "CyclicZeros":
        r"""
        Return the ``defining_set`` of one of Sage's codes, with its ``primitive_root`` and ``field_embedding``.

        For a code given by its generator polynomial they are found here by evaluation,
        since Sage's discrete logarithms fail in many large fields.
        """
        field, n = code.base_field(), int(code.length())
        if knows_defining_set(code):
            roots = RootsOfUnity(field, code.primitive_root(), n, splitting_embedding(code), algorithm)
            return CyclicZeros(roots, np.array(sorted({int(j) % n for j in code.defining_set()}), np.int64))
        degree = splitting_degree(n, int(field.order()))
        if field.order() ** degree <= 1 << FIELD_BITS:
            large, embedding = field.extension(Integer(degree), map=True)
            root = large.zeta(n)
        else:  # Sage's own choices of that field and root would factor its order less one
            large, embedding = field_extension(field, degree)
            root = root_of_unity(large, n)
        roots = RootsOfUnity(field, root, n, embedding, algorithm)
        return CyclicZeros(roots, roots.zeros(code.generator_polynomial()))

    @cached_property
    def engine(self) -> AlternantEngine:
        r"""The engine of the longest run."""
        return self.roots.engines(self.run)[0]

    def is_alternant(self) -> bool:
        r"""Return whether the zeros of the longest run imply all the others."""
        orbits, conjugates = self.roots.orbits, [np.array(self.run.exponents(self.roots.order), np.int64)]
        while len(conjugates) < orbits.degree:
            conjugates.append(orbits.conjugates(conjugates[-1]))
        return len(np.unique(conjugates)) == len(self.exponents)
