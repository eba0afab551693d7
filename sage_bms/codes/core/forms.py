r"""
The form in which the blocks of a systematic code are sent, and batches of them.
"""

from collections.abc import Callable

import numpy as np

from sage_bms._arguments.erasures import read_erasures
from sage_bms._arguments.words import read_batch
from sage_bms._types import Array, BatchLike, CompiledObject, ErasuresLike, WordLike
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.symbols import Symbols


class BlockForm:
    r"""
    Blocks that are sent as integers, the *units*: `k` of the message, then ``n - k`` of the parity.

    Here a unit is a symbol. A subclass may pack ``width`` symbols into one, or know quicker ways.

    INPUT:

    - ``decoder`` -- one whose ``_encode_block`` puts the message first
    - ``symbols`` -- how the units are read and written

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms import SystematicReedSolomonCode
        sage: form = SystematicReedSolomonCode(6, 2, 7)._form
        sage: form.encode(np.array([[1, 2]])).tolist()
        [[1, 2, 5, 5, 1, 0]]
    """

    width = 1

    def __init__(self, decoder: BatchDecoder, symbols: Symbols) -> None:
        self.decoder, self.symbols = decoder, symbols
        #: The numbers of symbols in a block and in its message.
        self.length, self.dimension = int(decoder.code().length()), int(decoder.code().dimension())
        self.n, self.k = self.length, self.dimension
        self._rows = 2 * self.width * decoder._block_rows()

    def read(self, block: WordLike, name: str) -> Array:
        r"""Return the scalars of a ``"message"`` or a ``"block"``."""
        return self._checked(self.symbols.read_integers(block, name), name)

    def read_damaged(self, block: WordLike, erasures: ErasuresLike) -> tuple[Array, Array | None]:
        r"""Return the scalars of a block and its mask. Zeros stand in for a missing end that is erased."""
        units = self.symbols.read_integers(block, "block")
        if self._may_be_cut(len(units)):
            erased = read_erasures(erasures, self.length)
            if erased is not None and erased[len(units) :].all():
                units = np.concatenate([units, np.zeros(self.n - len(units), units.dtype)])
                return self._checked(units, "block"), erased
        return self._checked(units, "block"), read_erasures(erasures, self.length)

    def _may_be_cut(self, size: int) -> bool:
        return self.k <= size < self.n and self.width == 1

    def _checked(self, units: Array, name: str) -> Array:
        size, count = (self.k, self.dimension) if name == "message" else (self.n, self.length)
        if len(units) != size:
            subject = f"the {name}" if self.width == 1 else f"a packed {name} of {count} bits"
            raise ValueError(
                f"{subject} must have length {size}, but has length {len(units)}{self._advice(name, len(units))}"
            )
        return self._scalars(units[None], count)[0]

    def _advice(self, name: str, size: int) -> str:
        if name == "message":
            return "; encode_stream takes any length"
        if self._may_be_cut(size):
            return (
                f"; if the end of its parity was not sent, give erasures=range({size}, {self.n}), "
                "and if its message is a shorter one, use decode_stream"
            )
        if self.symbols.arithmetic.field.order() != 2:
            return "; decode_stream takes a shortened block, or several"
        return "; a list holds one bit in each entry and no padding, and packed bits are given as bytes"

    def write_like(self, model: WordLike, scalars: Array) -> WordLike:
        r"""Return a message or a block in the kind of ``model``."""
        return self.symbols.write_like(model, scalars)

    def read_rows(self, batch: BatchLike, name: str) -> Array:
        r"""Return the units of ``"messages"`` or of ``"blocks"``, which are checked when they are used."""
        size = self.k if name == "messages" else self.n
        return read_batch(self.symbols.arithmetic, batch, size, name, self.symbols.write)

    def encode(self, messages: Array) -> Array:
        r"""Return the units of the blocks for those of the messages."""
        blocks = self._new_rows(messages, self.n)
        self.decoder._run_blocks(
            lambda rows: self._encode_rows(messages[rows], blocks[rows]), len(messages), 1, self._rows
        )
        return blocks

    def decode(
        self, blocks: Array, erased: Callable[[slice], Array | None], threads: int | None
    ) -> tuple[Array, Array]:
        r"""Return the messages and the counts. ``erased`` gives a mask for each of some rows, or one for all."""
        messages, corrected = self._new_rows(blocks, self.k), np.empty(len(blocks), np.int32)

        def decode(rows: slice) -> None:
            self._decode_rows(blocks[rows], erased(rows), messages[rows], corrected[rows])

        self.decoder._run_blocks(decode, len(blocks), threads, self._rows)
        return messages, corrected

    def byte_coder(self) -> CompiledObject:
        r"""Return the kernel's object with the methods ``encode_bytes`` and ``decode_bytes``, or ``None``."""
        return None

    def _new_rows(self, model: Array, size: int) -> Array:
        return np.empty((len(model), size), self.symbols.dtype)

    def _scalars(self, units: Array, count: int) -> Array:
        r"""Return a new array of the ``count`` scalars in each row."""
        return self.symbols.read(units)

    def _units(self, scalars: Array) -> Array:
        return self.symbols.write(scalars)

    def _encode_rows(self, messages: Array, blocks: Array) -> None:
        blocks[:] = self._units(self.decoder._encode_block(self._scalars(messages, self.dimension)))

    def _decode_rows(self, blocks: Array, erased: Array | None, messages: Array, corrected: Array) -> None:
        words = self._scalars(blocks, self.length)
        if erased is not None:
            erased = np.ascontiguousarray(np.broadcast_to(erased, words.shape))
        corrected[:] = self.decoder._decode_block(words, erased)
        messages[:] = self._units(words[:, : self.dimension])
