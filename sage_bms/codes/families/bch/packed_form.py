r"""
Binary blocks packed into bytes, with the first bit highest.
"""

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms._arguments.notices import warn
from sage_bms._arguments.words import BYTES, is_sequence
from sage_bms._types import Array, BatchLike, CompiledObject, WordLike
from sage_bms.codes.core.forms import BlockForm
from sage_bms.codes.core.symbols import Symbols
from sage_bms.codes.families.bch.decoder import SystematicBCHDecoder
from sage_bms.kernels.arithmetic import arithmetic


def is_packed(data: WordLike | BatchLike, bits: int, size: int) -> bool:
    r"""
    Return whether a word of so many bits, or a batch, is bytes or an array of ``size`` bytes a row.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.families.bch.packed_form import is_packed
        sage: [is_packed(data, 9, 2) for data in (b"ab", [b"ab"], np.zeros(2, "u1"), np.zeros(9, "u1"), [0, 0])]
        [True, True, True, False, False]
    """
    if isinstance(data, np.ndarray) and data.dtype != object:
        return data.dtype == np.uint8 and data.shape[-1:] == (size,) != (bits,)
    if isinstance(data, BYTES):
        return True
    return (
        is_sequence(data)
        and len(data) > 0
        and isinstance(data[0], BYTES | np.ndarray)
        and is_packed(data[0], bits, size)
    )


class PackedForm(BlockForm):
    r"""
    A unit is a byte of eight bits. The parity follows the last bit of the message, and zeros pad the end.

    INPUT:

    - ``decoder`` -- that of the code
    - ``size`` -- the number of bytes in a block
    - ``is_even`` -- whether the first bit of the padding is written so as to make the weight even

    EXAMPLES::

        sage: from sage_bms import SystematicBCHCode
        sage: form = SystematicBCHCode(15, 5)._packed_form
        sage: form.read(bytes([0b00101000]), "message").tolist()
        [0, 0, 1, 0, 1]
    """

    width = 8

    def __init__(self, decoder: SystematicBCHDecoder, size: int, is_even: bool) -> None:
        super().__init__(decoder, Symbols(arithmetic(GF(256)), None))
        self.n, self.k, self._is_even = size, -(-self.dimension // 8), is_even
        self._bits = decoder._block_arithmetic()
        self._kernel = decoder._packed if size == -(-self.length // 8) else decoder._packed_coder(size)

    def byte_coder(self) -> CompiledObject:
        return None if self._is_even else self._kernel

    def read(self, block: WordLike, name: str) -> Array:
        scalars = super().read(block, name)
        if name == "message":
            self._check_padding(self.symbols.read_integers(block, name)[None])
        return scalars

    def write_like(self, model: WordLike, scalars: Array) -> WordLike:
        units = self._units(scalars[None])[0]
        return units.tobytes() if isinstance(model, BYTES) else units

    def read_rows(self, batch: BatchLike, name: str) -> Array:
        units = super().read_rows(batch, name).astype(np.uint8, copy=False)
        if name == "messages":
            self._check_padding(units)
        return units

    def _check_padding(self, messages: Array) -> None:
        if (spare := -self.dimension % 8) and (messages[:, -1] & (1 << spare) - 1).any():
            warn(
                f"a message is the first {self.dimension} bits of its bytes; the ones after those are not sent"
            )

    def _scalars(self, units: Array, count: int) -> Array:
        return self._bits.from_integers(np.unpackbits(units, axis=1, count=count))

    def _units(self, scalars: Array) -> Array:
        bits = self._bits.to_integers(scalars)
        if bits.shape[1] < self.length:
            return np.packbits(bits, axis=1)
        padded = np.zeros((len(bits), 8 * self.n), np.uint8)
        padded[:, : self.length] = bits
        if self._is_even:
            padded[:, self.length] = np.bitwise_xor.reduce(bits, axis=1)
        return np.packbits(padded, axis=1)

    def _encode_rows(self, messages: Array, blocks: Array) -> None:
        if self._kernel is None or self._is_even:
            super()._encode_rows(messages, blocks)
        else:
            self._kernel.encode(np.ascontiguousarray(messages), blocks)

    def _decode_rows(self, blocks: Array, erased: Array | None, messages: Array, corrected: Array) -> None:
        if self._kernel is None or erased is not None:
            super()._decode_rows(blocks, erased, messages, corrected)
        else:
            corrected[:] = self._kernel.decode(np.ascontiguousarray(blocks), messages, False)
