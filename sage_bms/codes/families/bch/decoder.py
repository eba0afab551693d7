r"""
The decoder of a binary BCH code whose words begin with their message.
"""

import numpy as np

from sage_bms._types import Array, CompiledObject, SageVector
from sage_bms.codes.alternant.decoders import AlternantDecoder
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.families.bch.design import CodeWithDesign, Design
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.polynomials import divide


class SystematicBCHDecoder(AlternantDecoder):
    r"""
    The ``"BMS"`` decoder of a :class:`~sage_bms.SystematicBCHCode`, for errors and erasures.

    INPUT:

    - ``code`` -- such a code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import SystematicBCHCode
        sage: D = SystematicBCHCode(15, 5).decoder("BMS"); D
        BMS decoder for [15, 5] Systematic BCH Code over GF(2) with designed distance 7
        sage: D.decode_to_message([1, 1, 0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 1, 0, 0])
        (0, 0, 1, 0, 1)
    """

    _code_class = CodeWithDesign
    _encoder_name = "MessageFirst"
    _design: Design

    def _make_engine(self) -> AlternantEngine:
        design = self._design = self.code()._bch_design()
        A = arithmetic(design.field, self._algorithm)
        locators = A.powers(A.scalar(design.field.gen()), design.n)[::-1]
        return AlternantEngine(
            design.field, locators, locators, 2 * design.radius, self._arithmetic.field, None, self._algorithm
        )

    def _packed_coder(self, block_bytes: int) -> CompiledObject:
        r"""Return the kernel for packed blocks of so many bytes, or ``None`` where it does not apply."""
        design, field = self._design, self._engine.arithmetic.kernel
        if field is None or design.radius > compiled("bch").LARGEST_RADIUS:
            return None
        return compiled("bch").PackedCoder(field, design.generator, design.k, design.radius, block_bytes)

    @cached_property
    def _packed(self) -> CompiledObject:
        return self._packed_coder(-(-self._length // 8))

    def _releases_gil(self) -> bool:
        return self._arithmetic.kernel is not None

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        if self._packed is None or (erasures is not None and erasures.any()):
            return super()._decode_block(words, erasures)
        received = np.packbits(words, axis=1)
        decoded = np.empty_like(received)
        changed = self._packed.decode(received, decoded, True)
        words[changed > 0] = np.unpackbits(decoded[changed > 0], axis=1, count=self._length)
        return changed

    def _encode_block(self, messages: Array) -> Array:
        if self._packed is not None:
            blocks = np.empty((len(messages), -(-self._length // 8)), np.uint8)
            self._packed.encode(np.ascontiguousarray(np.packbits(messages, axis=1)), blocks)
            return np.unpackbits(blocks, axis=1, count=self._length)
        A, k = self._arithmetic, self._design.k
        words = A.zeros((len(messages), self._length))
        words[:, :k] = messages
        words[:, k:] = divide(A, words[:, ::-1], A.encode(self._design.generator[::-1]))[1][:, ::-1]
        return words

    def _unencode(self, codeword: Array) -> SageVector:
        return self._vector(codeword[: self._design.k])
