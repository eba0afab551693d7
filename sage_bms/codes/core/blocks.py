r"""
The methods for blocks and streams that the codes share whose words begin with their message.
"""

from typing import NamedTuple

import numpy as np
from sage.coding.decoder import DecodingError

from sage_bms._arguments.erasures import read_shared_erasures
from sage_bms._arguments.integers import read_count
from sage_bms._types import Array, BatchLike, CompiledObject, ElementLike, ErasuresLike, WordLike
from sage_bms.codes.core.encoder import VectorMessageEncoder
from sage_bms.codes.core.forms import BlockForm
from sage_bms.codes.core.streams import STREAM_BYTES, Stream
from sage_bms.kernels.confinement import cached_property


class MessageFirstEncoder(VectorMessageEncoder):
    r"""
    Encodes a message as itself followed by its parity, without a generator matrix.

    EXAMPLES::

        sage: from sage_bms import SystematicReedSolomonCode
        sage: E = SystematicReedSolomonCode(6, 2, field_size=7).encoder(); E
        Message-first encoder for [6, 2, 5] Systematic Reed-Solomon Code over GF(7)
        sage: E.unencode(E.encode(vector(GF(7), [1, 2])))
        (1, 2)
        sage: E.generator_matrix()
        [1 0 1 2 5 5]
        [0 1 2 5 5 1]
    """

    _name = "Message-first"
    _reduces_integers = _follows_field = True

    def _encode_block(self, messages: Array) -> Array:
        return self.code().decoder("BMS")._encode_block(messages)

    def _unencode(self, codeword: Array) -> Array:
        return codeword[: self.code().dimension()]


class Repair(NamedTuple):
    r"""What ``repair_block`` found."""

    message: WordLike
    block: WordLike
    places: list[int]
    values: list[ElementLike]


class BlockMethods:
    r"""
    Encoding and repairing blocks and streams as they are sent.

    A code that inherits these methods has the attribute ``_form``. If its blocks come in several
    forms, it overrides :meth:`_form_of` and :meth:`_stream_form`.
    """

    _form: BlockForm

    def _form_of(self, data: WordLike | BatchLike, is_message: bool) -> BlockForm:
        r"""Return the form of one or more messages or blocks."""
        return self._form

    def _stream_form(self, is_bytes: bool) -> BlockForm:
        r"""Return the form of the blocks of a stream."""
        return self._form

    @cached_property
    def _byte_coder(self) -> CompiledObject:
        r"""The kernel's way from a few bytes to bytes, if any. It answers ``None`` to all that is not plain."""
        return self._form_of(b"", False).byte_coder()

    def encode_block(self, message: WordLike) -> WordLike:
        r"""
        Return the `k` symbols of ``message`` followed by their parity.

        INPUT:

        - ``message`` -- bytes, a NumPy array or a vector over the field, which give a result of their
          own kind; or another sequence of integers or of field elements, which gives a list of such.
          For a :class:`~sage_bms.SystematicBCHCode`, each byte holds eight symbols

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(6, 2).encode_block(b"hi").hex()
            '68694bc070fa'
        """
        if (coder := self._byte_coder) and (block := coder.encode_bytes(message, False)):
            return block
        form = self._form_of(message, True)
        return form.write_like(message, form.decoder._encode_block(form.read(message, "message")[None])[0])

    def decode_block(self, block: WordLike, erasures: ErasuresLike = ()) -> WordLike:
        r"""
        Return the message of a damaged block, or raise ``DecodingError``.

        INPUT:

        - ``block`` -- `n` symbols, in any form that :meth:`encode_block` takes; the result has that form.
          Unless it is packed, the end of its parity may be left out if those places are among the erasures
        - ``erasures`` -- (default: none) the places, from 0, of the symbols known
          to be unreliable, or a mask of length `n`

        Any `e` errors beside `s` erasures are corrected when `2e + s` is less than
        ``self.decoder("BMS").designed_distance()``.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: C = SystematicReedSolomonCode(15, 11)
            sage: block = b"????o world" + C.encode_block(b"hello world")[11:]
            sage: C.decode_block(block, erasures=range(4))
            b'hello world'
            sage: C.decode_block(block)
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within distance 2 of the word
        """
        if (coder := self._byte_coder) and (message := coder.decode_bytes(block, erasures, False)):
            return message
        form = self._form_of(block, False)
        decoded = form.decoder._correct(*form.read_damaged(block, erasures))
        return form.write_like(block, decoded[: form.dimension])

    def repair_block(
        self, block: WordLike, erasures: ErasuresLike = (), max_errors: int | None = None
    ) -> Repair:
        r"""
        Repair a block and say what was wrong with it, or raise ``DecodingError``.

        INPUT:

        - ``block``, ``erasures`` -- (default for ``erasures``: none) as for :meth:`decode_block`
        - ``max_errors`` -- (default: ``None``, for the decoding radius) the most errors to correct beside
          the erasures. With the designed distance `d` and `s` erasures, any more are then detected
          as long as they are fewer than ``d - s - max_errors``

        OUTPUT: a named tuple. Its ``message`` and ``block`` are repaired, and have the form of the given
        block. ``places`` lists the symbols that changed, erased or not, and ``values`` each one's error:
        what was received less what was sent, in the field. For bytes that is their exclusive or.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: C = SystematicReedSolomonCode(15, 11)
            sage: block = b"Hello worle" + C.encode_block(b"hello world")[11:]
            sage: repair = C.repair_block(block)
            sage: repair.message, repair.places, repair.values
            (b'hello world', [0, 10], [32, 1])
            sage: C.repair_block(block, max_errors=1)
            Traceback (most recent call last):
            ...
            DecodingError: the block has at least 2 errors, and max_errors is 1
        """
        form = self._form_of(block, False)
        if max_errors is not None:
            max_errors = read_count("max_errors", max_errors, 0, form.decoder.decoding_radius())
        received, erased = form.read_damaged(block, erasures)
        decoded = form.decoder._correct(received, erased)
        places = np.flatnonzero(received != decoded)
        errors = len(places) if erased is None else int(np.count_nonzero(~erased[places]))
        if max_errors is not None and errors > max_errors:
            raise DecodingError(
                f"the block has at least {errors} error{'s' * (errors > 1)}, and max_errors is {max_errors}"
            )
        values = form.decoder._block_arithmetic().sub(received[places], decoded[places])
        message, repaired = (form.write_like(block, part) for part in (decoded[: form.dimension], decoded))
        return Repair(message, repaired, places.tolist(), self._form.symbols.list_like(block, values))

    def encode_blocks(self, messages: BatchLike) -> Array:
        r"""
        Return the array that has a row for the block of each message of a batch.

        INPUT:

        - ``messages`` -- an array with a message in each row, a Sage matrix, or a list of bytes, lists or vectors

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.aztec(7, 2, 16).encode_blocks([[5, 6], [0, 0]]).tolist()
            [[5, 6, 3, 2, 11, 11, 7], [0, 0, 0, 0, 0, 0, 0]]
        """
        form = self._form_of(messages, True)
        return form.encode(form.read_rows(messages, "messages"))

    def decode_blocks(
        self, blocks: BatchLike, erasures: BatchLike = None, threads: int | None = None
    ) -> tuple[Array, Array]:
        r"""
        Decode a batch of blocks as they were sent.

        INPUT:

        - ``blocks`` -- an array with a block in each row, a Sage matrix, or a list of bytes, lists or vectors
        - ``erasures`` -- (default: ``None``) booleans of shape ``(count, n)``, true at the erased places;
          or one list of places, or one mask, for all blocks
        - ``threads`` -- (default: ``None``, for one on each processor) the most threads to use

        OUTPUT: a pair ``(messages, corrected)`` of new arrays. ``corrected[i]`` is the number of
        symbols that changed in block `i`, or -1 if it could not be decoded and its message is as received.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: C = SystematicReedSolomonCode.aztec(7, 2, 16)
            sage: messages, corrected = C.decode_blocks([[0, 6, 3, 2, 11, 11, 0], [1, 1, 1, 0, 0, 0, 0]])
            sage: messages.tolist(), corrected.tolist()
            ([[5, 6], [1, 1]], [2, -1])
        """
        form = self._form_of(blocks, False)
        blocks = form.read_rows(blocks, "blocks")
        return form.decode(blocks, read_shared_erasures(erasures, (len(blocks), form.length)), threads)

    def encode_stream(self, data: WordLike, depth: int = 1, progress: bool | None = None) -> WordLike:
        r"""
        Cut data of any length into messages, and return their blocks in a row; the last is shortened.

        INPUT:

        - ``data`` -- bytes or a memory-mapped file, which give bytes; or symbols, as for :meth:`encode_block`
        - ``depth`` -- (default: 1) how many blocks are interleaved. A frame is ``depth`` messages' worth of
          the data, in order, and then its parity; its symbols belong to the blocks in turn, as in CCSDS
        - ``progress`` -- (default: ``None``, for in a terminal or a notebook) whether long work shows how far it is

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: C = SystematicReedSolomonCode(255, 225)
            sage: len(C.encode_stream(bytes(226))), len(C.encode_stream(bytes(226), depth=4))
            (286, 346)
        """
        coder = self._byte_coder if type(depth) is int and depth == 1 else None
        if coder and (stream := coder.encode_bytes(data, True)):
            return stream
        return Stream(self._stream_form(isinstance(data, STREAM_BYTES)), data, depth, progress).encode()

    def decode_stream(
        self,
        data: WordLike,
        erasures: ErasuresLike = (),
        depth: int = 1,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> WordLike:
        r"""
        Return the data of a damaged stream, or raise ``DecodingError``.

        INPUT:

        - ``data`` -- what :meth:`encode_stream` gave, damaged but with nothing left out
        - ``erasures`` -- (default: none) the places in the stream, from 0, of the symbols known
          to be unreliable, or a mask with an entry for each symbol
        - ``depth``, ``progress`` -- (default: 1 and ``None``) as for :meth:`encode_stream`
        - ``threads`` -- (default: ``None``, for one on each processor) the most threads to use

        The error's attribute ``blocks`` lists the blocks that could not be repaired, counted from 0 in the
        order in which they begin. Its attribute ``data`` is the data, with those blocks as they were received.

        EXAMPLES::

            sage: from sage_bms import DecodingError, SystematicReedSolomonCode
            sage: C = SystematicReedSolomonCode(9, 5)
            sage: stream = C.encode_stream(b"hello world").replace(b"he", b"??").replace(b"wor", b"???")
            sage: C.decode_stream(stream, erasures=[10, 11, 12])
            b'hello world'
            sage: try:
            ....:     C.decode_stream(stream)
            ....: except DecodingError as error:
            ....:     print(error.blocks, error.data)
            [1] b'hello ???ld'
        """
        coder = self._byte_coder if type(depth) is int and depth == 1 and threads is None else None
        if coder and (decoded := coder.decode_bytes(data, erasures, True)):
            return decoded
        stream = Stream(self._stream_form(isinstance(data, STREAM_BYTES)), data, depth, progress)
        return stream.decode(erasures, threads)
