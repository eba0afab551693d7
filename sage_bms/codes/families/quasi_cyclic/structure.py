r"""
What a quasi-cyclic code, its encoders and its decoders know of it: the basis, and all that follows from that.
"""

from math import gcd

import numpy as np
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer

from sage_bms._types import Array, FieldElement, Polynomial
from sage_bms.codes.core.layout import Layout, row_weights
from sage_bms.codes.cyclic.roots import FIELD_BITS, RootsOfUnity, field_extension, root_of_unity
from sage_bms.codes.cyclic.twisted import TwistedRoots, twisted_degree
from sage_bms.codes.cyclic.zeros import CyclicZeros
from sage_bms.codes.families.quasi_cyclic.eigenspaces import Eigenspaces
from sage_bms.codes.families.quasi_cyclic.encoding import Encoding
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.univariate.circulants import Circulants
from sage_bms.univariate.triangular_basis import TriangularBasis, binomial

#: A code is regrouped into at most so many blocks.
_REGROUPED_INDEX = 128
#: A group of a code's blocks is searched for several runs of eigenvalues if it has at most so many symbols.
_GROUP_LENGTH = 128


def check_coprime(basis: TriangularBasis) -> None:
    r"""Raise an error unless `x^m - a` has no repeated root."""
    if gcd(basis.m, p := int(basis.ring.characteristic())) > 1:
        raise ValueError(f"m = {basis.m} is not coprime to the characteristic {p}")


def _roots_are_near(m: int, twist: FieldElement) -> bool:
    degree, q = twisted_degree(m, twist), int(twist.parent().order())
    return degree == 1 or (degree <= FIELD_BITS and q**degree <= 1 << FIELD_BITS)


class CyclicComponent(CyclicZeros):
    r"""The constacyclic code of a divisor ``generator`` of `x^m - a`, decoded up to its BCH bound."""

    def __init__(self, roots: RootsOfUnity, generator: Polynomial, twist: FieldElement) -> None:
        super().__init__(roots, roots.zeros(generator))
        self.twist = twist
        #: The check polynomial.
        self.cofactor = (generator.parent().gen() ** roots.order - twist) // generator

    @cached_property
    def _further_checks(self) -> Circulants | None:
        if self.is_alternant():
            return None
        return Circulants(self.roots.subfield.small, [[self.cofactor]], self.roots.order, self.twist)

    def correct(self, words: Array, erasures: Array | None) -> Array:
        r"""Correct the rows in place, and return for each whether it is a codeword now."""
        found = self.engine.correct(words, None if erasures is None else np.ascontiguousarray(erasures)) >= 0
        if self._further_checks is not None:
            found &= row_weights(self.engine.symbols, self._further_checks.times(words)) == 0
        return found


class QuasiCyclicStructure:
    r"""
    A basis and a layout, with the tables that one ``algorithm`` needs for them, each made when it is first used.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: structure = QuasiCyclicCode([[1, x + 1]], 15)._structure()
        sage: structure.component(x^8 + x^7 + x^6 + x^4 + 1).distance
        5
    """

    def __init__(
        self,
        basis: TriangularBasis,
        layout: Layout,
        algorithm: str | None = None,
        whole: "QuasiCyclicStructure | None" = None,
    ) -> None:
        self.basis, self.layout, self._algorithm = basis, layout, algorithm
        #: The structure of a code that has these blocks among others, and lends its roots.
        self._whole = whole
        self._field = basis.ring.base_ring()
        self.encoding = Encoding(arithmetic(self._field, algorithm), basis)
        #: The largest divisor of `m` that is coprime to the characteristic.
        self.coprime_size = int(Integer(basis.m).prime_to_m_part(self._field.characteristic()))

    def is_same(self, other: "QuasiCyclicStructure") -> bool:
        r"""Return whether the two have the same field, blocks, layout and basis."""
        ours, theirs = self.basis, other.basis
        alike = (self._field, ours.m, self.layout.name) == (other._field, theirs.m, other.layout.name)
        return (
            alike
            and ours.twist == theirs.twist
            and ours.rows == [[ours.ring(entry) for entry in row] for row in theirs.rows]
        )

    def encode(self, messages: Array) -> Array:
        r"""Return the words of :meth:`Encoding.encode` in the layout."""
        return self.layout.join(self.encoding.encode(messages))

    def unencode(self, codeword: Array) -> Array:
        r"""Return the message of one codeword in the layout."""
        return self.encoding.complete(self.layout.split(codeword[None]))[0][0]

    def has_roots(self) -> bool:
        r"""Return whether the roots of unity, of the regrouped code if need be, are within the limits."""
        size, m = self.coprime_size, self.basis.m
        few = size == m or self.basis.index * m <= size * _REGROUPED_INDEX
        return few and _roots_are_near(size, self.basis.twist)

    @cached_property
    def roots(self) -> RootsOfUnity:
        r"""The roots of `x^m - a`, which must be distinct and within the limit."""
        if self._whole:
            return self._whole.roots
        check_coprime(self.basis)
        m, q, twist = self.basis.m, int(self._field.order()), self.basis.twist
        degree = twisted_degree(m, twist)
        if not _roots_are_near(m, twist):
            raise ValueError(
                f"the roots of {binomial(m, twist)} lie in GF({q}^{degree}), "
                f"which has more than 2^{FIELD_BITS} elements"
            )
        if twist != 1:
            return TwistedRoots(m, twist, self._algorithm)
        large, embedding = field_extension(self._field, degree)
        return RootsOfUnity(self._field, root_of_unity(large, m), m, embedding, self._algorithm)

    @cached_method
    def component(self, generator: Polynomial) -> CyclicComponent:
        r"""Return the cyclic code of a divisor of `x^m - a`."""
        if self._whole:
            return self._whole.component(generator)
        return CyclicComponent(self.roots, generator, self.basis.twist)

    @cached_property
    def eigenspaces(self) -> Eigenspaces:
        r"""The eigenspaces of the basis, if :meth:`Eigenspaces.fits` allows them."""
        is_short = self.basis.m * self.basis.index <= _GROUP_LENGTH
        return Eigenspaces(self.basis, self.roots, self._whole is None or is_short)

    def regrouped_rows(self) -> list[list[Polynomial]]:
        r"""Return generators of the code in which each block is dealt out to blocks of :attr:`coprime_size`."""
        basis, parts = self.basis, self.basis.m // self.coprime_size
        shifts = [
            [(g.shift(k) % basis.modulus).padded_list(basis.m) for g in basis.rows[i]]
            for i in basis.active or [0]
            for k in range(parts)
        ]
        return [[basis.ring(block[j::parts]) for block in row for j in range(parts)] for row in shifts]
