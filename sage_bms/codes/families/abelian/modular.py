r"""
Abelian codes with a period that the characteristic divides. They have no zeros, and are held as matrices.
"""

from collections.abc import Iterable

import numpy as np
from sage.rings.integer import Integer

from sage_bms._types import Array, SageMatrix
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.encoder import sage_matrix
from sage_bms.codes.core.layout import decoding_costs, row_weights
from sage_bms.codes.families.abelian.algebra import GroupAlgebra
from sage_bms.codes.families.abelian.ideal import Ideal
from sage_bms.kernels.confinement import cached_property
from sage_bms.linear.dependencies import left_kernel
from sage_bms.linear.echelon import Echelon

#: The greatest length.
_LENGTH = 1 << 12


class ModularIdeal(Ideal):
    r"""
    The span of all shifts of some words.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: x = polygen(GF(2))
        sage: ideal = AbelianCode(GF(2), (4,), generators=[x^2 + 1])._structure()
        sage: ideal.dimension, ideal.basis.tolist()
        (2, [[1, 0, 1, 0], [0, 1, 0, 1]])
    """

    def __init__(self, algebra: GroupAlgebra, words: Iterable[Array]) -> None:
        if algebra.length > _LENGTH:
            raise ValueError(
                f"with a period that the characteristic divides, the length may be {_LENGTH}, not "
                f"{algebra.length}; QuasiCyclicCode takes longer blocks"
            )
        self.algebra, self._generators, span = algebra, [], Echelon(algebra.symbols, algebra.length)
        for word in words:
            closed = len(span)
            if span.add(word):
                self._generators.append(word)
            while closed < len(span):
                row, closed = span.rows()[closed].reshape(algebra.periods), closed + 1
                for axis in range(algebra.variables):
                    span.add(np.roll(row, 1, axis).ravel())
        self.basis, self.dimension = span.rows(), len(span)

    @cached_property
    def _checks(self) -> Array:
        return left_kernel(self.algebra.symbols, self.basis.T)

    def generators(self) -> list[Array]:
        return self._generators

    def contains(self, words: Array) -> Array:
        return np.count_nonzero(self.algebra.symbols.matmul(self._checks, words.T), axis=0) == 0

    def dual(self) -> "ModularIdeal":
        return ModularIdeal(self.algebra, self._checks)

    def check_matrix(self) -> SageMatrix:
        return sage_matrix(self.algebra.symbols, self._checks)

    @cached_property
    def cosets(self) -> Array:
        r"""The places of the cosets of the largest subgroup of an order prime to `p`; each has its periods as shape."""
        p, periods = self.algebra.field.characteristic(), self.algebra.periods
        coprime = [int(Integer(r).prime_to_m_part(p)) for r in periods]
        shape = [side for r, part in zip(periods, coprime, strict=True) for side in (part, r // part)]
        axes = [*range(1, len(shape), 2), *range(0, len(shape), 2)]
        return np.arange(self.algebra.length).reshape(shape).transpose(axes).reshape(-1, *coprime)


class CosetDecoder(BatchDecoder):
    r"""
    The ``"BMS"`` decoder of an abelian code with a period that the characteristic `p` divides.

    The places fall into the cosets of the largest subgroup whose order is prime to `p`. On each coset, the
    codewords lie in one abelian code that has a defining set, and its ``"BMS"`` decoder is used on them all.

    INPUT:

    - ``code`` -- such a code
    - ``inference``, ``algorithm`` -- (default: ``True`` and ``None``) passed on to that decoder

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: x, y = GF(2)["x, y"].gens()
        sage: D = AbelianCode(GF(2), (14, 7), generators=[(x^3 + x + 1)^2 * (y^3 + y + 1)]).decoder("BMS"); D
        Coset decoder for [98, 32] abelian code with periods (14, 7) over GF(2)
        sage: D.decoding_radius()
        4
    """

    _name = "Coset"

    def __init__(self, code: BaseCode, inference: bool = True, algorithm: str | None = None) -> None:
        self._inner = code._coset_code().decoder("BMS", inference=inference, algorithm=algorithm)
        super().__init__(code, algorithm, inference=bool(inference))
        self._ideal: ModularIdeal = code._structure()
        self._cosets = self._ideal.cosets.reshape(len(self._ideal.cosets), -1)

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: x = polygen(GF(2))
            sage: AbelianCode(GF(2), (14,), generators=(x^3 + x + 1)^2).decoder("BMS").designed_distance()
            3
        """
        return self._inner.designed_distance()

    def _releases_gil(self) -> bool:
        return False

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        A, symbols, size = self._arithmetic, self._ideal.algebra.symbols, self._cosets.shape[1]
        parts = words.take(self._cosets, axis=1).reshape(-1, size)
        self._inner._decode_block(
            parts, None if erasures is None else erasures.take(self._cosets, axis=1).reshape(-1, size)
        )
        codewords = words.copy()
        codewords[:, self._cosets.ravel()] = parts.reshape(words.shape)
        differs = codewords != words
        found = decoding_costs(A, differs, erasures) < self.designed_distance()
        found &= self._ideal.contains(symbols.from_integers(A.to_integers(codewords)))
        words[found] = codewords[found]
        return np.where(found, row_weights(A, differs), -1)
