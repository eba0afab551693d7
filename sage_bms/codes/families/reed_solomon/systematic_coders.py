r"""
The decoders of a Reed--Solomon code whose words begin with their message.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from operator import methodcaller

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode, GRSErrorErasureDecoder
from sage.misc.latex import latex

from sage_bms._moved import moved_from
from sage_bms._types import Array, CompiledObject, SageVector
from sage_bms.codes.alternant.decoders import GRSDecoder
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.core.layout import decoding_costs
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.polynomials import from_roots, lagrange_weights

__getattr__ = moved_from(__name__)


def _erasure_pattern(engine: AlternantEngine, mask: bytes) -> CompiledObject:
    r"""Return the kernel's map that fills the places marked in ``mask``, and checks the others."""
    erased, k = np.frombuffer(mask, bool), engine.length - engine.checks
    kept = np.flatnonzero(~erased)
    places = np.concatenate([kept[:k], np.flatnonzero(erased), kept[k:]])
    # By Lagrange's formula, the symbol at x_j takes from syndrome l the coefficient of x^l in its polynomial.
    A, r, points = engine.arithmetic, engine.checks, engine.locators[places[k:]]
    scales = A.mul(lagrange_weights(A, points), A.inv(engine.multipliers[places[k:]]))
    hankel = np.pad(from_roots(A, points)[1:], (0, r))[np.add.outer(np.arange(r), np.arange(r))]
    shares = A.matmul(hankel, A.mul(A.powers(points, r), scales))
    return compiled("alternant").Pattern(engine._kernel, places.tolist(), erased.sum(), shares)


class MessageFirstDecoder(GRSDecoder):
    r"""
    The ``"BMS"`` decoder of a :class:`~sage_bms.SystematicReedSolomonCode`.

    INPUT:

    - ``code`` -- such a code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import SystematicReedSolomonCode
        sage: SystematicReedSolomonCode(6, 2, field_size=7).decoder().decode_to_message([0, 0, 5, 5, 1, 0])
        (1, 2)
    """

    _encoder_name = "MessageFirst"

    def designed_distance(self) -> int:
        r"""
        Return `n - k + 1`, less the parity symbols that the code reserves against misdecoding.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: [SystematicReedSolomonCode.qr(26, 19, p).decoder().designed_distance() for p in (False, True)]
            [8, 5]
        """
        return super().designed_distance() - self.code()._reserved_checks()

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        if not self.code()._reserved_checks():
            return super()._decode_block(words, erasures)
        decoded = words.copy()
        changed = super()._decode_block(decoded, erasures)
        changed[decoding_costs(self._arithmetic, decoded != words, erasures) >= self.designed_distance()] = -1
        words[changed > 0] = decoded[changed > 0]
        return changed

    @cached_property
    def _pattern(self) -> Callable[[bytes], CompiledObject]:
        r"""The map for a mask of at most `n - k` erasures; the last few are kept."""
        return lru_cache(maxsize=16)(partial(_erasure_pattern, self._engine))

    @cached_property
    def _parity_pattern(self) -> CompiledObject:
        r"""The map that encodes, or ``None`` unless the kernel holds a symbol in a byte and there is parity."""
        if self._arithmetic.dtype != np.uint8 or not self._engine.checks:
            return None
        checks = self._engine.checks
        return _erasure_pattern(self._engine, bytes(self._length - checks) + b"\1" * checks)

    def _encode_block(self, messages: Array) -> Array:
        if self._parity_pattern is None:
            return super()._encode_block(messages)
        words = np.empty((len(messages), self._length), np.uint8)
        self._parity_pattern.fill(np.ascontiguousarray(messages, np.uint8), words, None, False)
        return words

    def _syndromes(self, words: Array) -> Array:
        r"""Return the products of the words with the code's parity-check matrix."""
        return self._engine.syndromes(words)

    def _unencode(self, codeword: Array) -> SageVector:
        return self._vector(codeword[: self._length - self._engine.checks])


class MessageFirstErasureDecoder(GRSErrorErasureDecoder):
    r"""
    Stands in for Sage's ``"ErrorErasure"`` decoder, whose messages would be those of another encoder.

    EXAMPLES::

        sage: from sage_bms import SystematicReedSolomonCode
        sage: D = SystematicReedSolomonCode(6, 2, field_size=7).decoder("ErrorErasure")
        sage: D.decode_to_message((vector(GF(7), [0, 0, 5, 5, 1, 0]), vector(GF(2), [1, 1, 0, 0, 0, 0])))
        (1, 2)
    """

    def __init__(self, code: GeneralizedReedSolomonCode) -> None:
        super().__init__(code)
        self._connected_encoder_name = "MessageFirst"

    def __reduce__(self) -> tuple[methodcaller, tuple[GeneralizedReedSolomonCode]]:
        return methodcaller("decoder", "ErrorErasure"), (self.code(),)

    def _latex_(self) -> str:
        return rf"\text{{Error-Erasure decoder for }}{latex(self.code())}"

    def decode_to_code(self, r: tuple[SageVector, SageVector]) -> SageVector:
        r"""Return the codeword for a vector, or for a pair of that and an erasure vector."""
        # Sage 9.5 reads the erased symbols when only `k` others are left.
        return self.code().decoder("BMS").decode_to_code(self.code()._as_input(r))

    def decode_to_message(self, r: tuple[SageVector, SageVector]) -> SageVector:
        r"""Return the first `k` entries of :meth:`decode_to_code`."""
        return self.decode_to_code(r)[: self.code().dimension()]
