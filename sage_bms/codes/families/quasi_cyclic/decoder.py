r"""
What the decoders of quasi-cyclic codes share.
"""

import numpy as np

from sage_bms._types import Array, SageVector
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.layout import row_weights
from sage_bms.codes.families.quasi_cyclic.structure import QuasiCyclicStructure


class QuasiCyclicDecoder(BatchDecoder):
    r"""
    A decoder that proposes a codeword for each word, from its blocks.

    If the erasures are too many for that and it is not ``bounded``, linear algebra
    looks for the only codeword that has all the other symbols.

    INPUT:

    - ``code`` -- a quasi-cyclic code
    - ``bounded`` -- (default: ``False``) whether to refuse every codeword outside the decoding radius
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies
    """

    def __init__(
        self, code: BaseCode, bounded: bool = False, algorithm: str | None = None, **options: int | None
    ) -> None:
        if not hasattr(code, "block_size"):
            raise ValueError(f"the code must be a QuasiCyclicCode, and {code} is not")
        if bounded not in (False, True):
            raise ValueError(f"bounded must be True or False, not {bounded!r}")
        super().__init__(code, algorithm, bounded=bool(bounded), **options)
        self._structure: QuasiCyclicStructure = code._structure(algorithm)
        self._bounded, self._basis, self._encoding = bounded, self._structure.basis, self._structure.encoding
        if algorithm == "kernel" and not self._encoding.releases_gil():
            raise ValueError(f"the compiled kernel does not multiply blocks of size {self._basis.m}")
        if not bounded:
            self._decoder_type = self._decoder_type - {"unique"} | {"might-error"}

    def _propose(self, blocks: Array, erasures: Array | None) -> tuple[Array, Array]:
        r"""
        Return new words, and for each whether it is the codeword that the decoder arrives at.

        All words and the erasures have the shape ``(count, index, m)``, and are contiguous.
        """
        raise NotImplementedError

    def _radii(self, erased: Array) -> Array:
        r"""Return the decoding radius for each number of erasures, negative if they are too many."""
        return (self.designed_distance() - 1 - erased) // 2

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        A, layout = self._arithmetic, self._structure.layout
        codewords, found = self._propose(
            layout.split(words), None if erasures is None else layout.split(erasures)
        )
        codewords = layout.join(codewords)
        differs = codewords != words
        changed = row_weights(A, differs)
        if self._bounded and erasures is None:
            found &= changed <= self.decoding_radius()
        elif erasures is not None and self._bounded:
            found &= row_weights(A, differs > erasures) <= self._radii(row_weights(A, erasures))
        elif erasures is not None:
            for row in np.flatnonzero(~found & (row_weights(A, erasures) >= self.designed_distance())):
                filled = self._encoding.fill(*(layout.split(part[row, None]) for part in (words, erasures)))
                if filled is not None:
                    codewords[row], found[row] = layout.join(filled)[0], True
                    changed[row] = np.count_nonzero(codewords[row] != words[row])
        if found.all():
            words[...] = codewords
        else:
            words[found] = codewords[found]
        return np.where(found, changed, -1)

    def _releases_gil(self) -> bool:
        return self._encoding.releases_gil() and self._structure.roots.arithmetic.kernel is not None

    def _identity(self) -> tuple[object, ...]:
        return self.code(), self._basis.m, self._basis.twist, self._structure.layout.name

    def _encode_block(self, messages: Array) -> Array:
        return self._structure.encode(messages)

    def _unencode(self, codeword: Array) -> SageVector:
        return self._vector(self._structure.unencode(codeword))
