r"""
The kernel's quick ways with the blocks of a Reed--Solomon code whose symbols fit in bytes.
"""

import numpy as np
from sage.rings.integer import Integer

from sage_bms._types import Array, CompiledObject
from sage_bms.codes.core.forms import BlockForm
from sage_bms.codes.families.reed_solomon.systematic_coders import MessageFirstDecoder
from sage_bms.kernels.loader import compiled

#: The matrix for a pattern of erasures is made for no fewer blocks than this.
_FEWEST_BLOCKS = 64


class ByteForm(BlockForm):
    r"""
    Encodes, and restores blocks that all lack the same places, by a product with a matrix.

    A batch that lies place by place, as the transpose of an array of shards does, is answered by such a one.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms import SystematicReedSolomonCode
        sage: shards = np.array([[1, 2, 3], [4, 5, 6]], np.uint8)
        sage: SystematicReedSolomonCode(3, 2).encode_blocks(shards.T).T.tolist()
        [[1, 2, 3], [4, 5, 6], [5, 7, 5]]
    """

    decoder: MessageFirstDecoder

    def byte_coder(self) -> CompiledObject:
        decoder, tables = self.decoder, (self.symbols.from_sent, self.symbols.to_sent)
        budget, integers = decoder.designed_distance() - 1, (int, Integer, np.intp)
        return compiled("alternant").ByteCoder(decoder._parity_pattern, budget, tables, integers)

    def _lies_by_places(self, units: Array) -> bool:
        return self.k > 1 and units.strides[0] == 1 < units.strides[1] and self.symbols.are_scalars(units)

    def _new_rows(self, model: Array, size: int) -> Array:
        return np.empty(
            (len(model), size), np.uint8, "F" if len(model) > 1 and self._lies_by_places(model) else "C"
        )

    def _fill(self, pattern: CompiledObject, units: Array, results: Array, corrected: Array | None) -> bool:
        r"""Write the units of the filled blocks, and return whether any has errors too."""
        if self.symbols.are_scalars(units):
            by_places = self._lies_by_places(results)
            return pattern.fill(
                units if by_places else np.ascontiguousarray(units), results, corrected, by_places
            )
        has_errors = pattern.fill(self.symbols.read(units), results, corrected, False)
        results[:] = self.symbols.write(results)
        return has_errors

    def _encode_rows(self, messages: Array, blocks: Array) -> None:
        self._fill(self.decoder._parity_pattern, messages, blocks, None)

    def _shared_pattern(self, erased: Array | None, count: int) -> CompiledObject:
        if erased is None or count < _FEWEST_BLOCKS:
            return None
        if erased.ndim > 1:
            if not compiled("alternant").has_equal_rows(np.ascontiguousarray(erased)):
                return None
            erased = erased[0]
        is_within = 0 < np.count_nonzero(erased) < self.decoder.designed_distance()
        return self.decoder._pattern(erased.tobytes()) if is_within else None

    def _decode_rows(self, blocks: Array, erased: Array | None, messages: Array, corrected: Array) -> None:
        pattern = self._shared_pattern(erased, len(blocks))
        if erased is None or pattern is None:
            super()._decode_rows(blocks, erased, messages, corrected)
        elif self._fill(pattern, blocks, messages, corrected):
            rows = np.flatnonzero(corrected < 0)
            found = messages[rows], corrected[rows]
            super()._decode_rows(blocks[rows], erased[0] if erased.ndim > 1 else erased, *found)
            messages[rows], corrected[rows] = found
