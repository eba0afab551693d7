r"""
Data of any length, cut into frames of interleaved blocks.

A frame is ``depth * k`` units of the data and then their parity. Its units belong to the ``depth`` blocks
in turn. The last frame is shortened: it is coded with zeros before it, which are not sent.
"""

from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from mmap import mmap

import numpy as np
from sage.coding.decoder import DecodingError

from sage_bms._arguments.erasures import read_erased_places
from sage_bms._arguments.integers import read_count
from sage_bms._arguments.words import BYTES
from sage_bms._progress import StatusLine
from sage_bms._types import Array, ErasuresLike, WordLike
from sage_bms.codes.core.forms import BlockForm
from sage_bms.codes.core.layout import Layout

STREAM_BYTES = BYTES | mmap

#: A stream is worked through in pieces of about this many units, which bounds the working memory.
_PIECE = 1 << 21
#: An error message names at most so many blocks.
_MOST_NAMED = 10


class Stream:
    r"""
    Data that a user gives, to be encoded or decoded.

    EXAMPLES::

        sage: from sage_bms import SystematicReedSolomonCode
        sage: from sage_bms.codes.core.streams import Stream
        sage: Stream(SystematicReedSolomonCode(6, 2, 7)._form, [1, 2, 1], 1, False).encode()
        [1, 2, 5, 5, 1, 0, 1, 2, 5, 5, 1]
    """

    def __init__(self, form: BlockForm, data: WordLike, depth: int, progress: bool | None) -> None:
        self._form, self._depth, self._progress = form, read_count("depth", depth, 1), progress
        self._model = memoryview(data) if isinstance(data, mmap) else data
        self._units = form.symbols.read_integers(self._model, "stream")
        if form.symbols.arithmetic.field.order() == 2 and self._units.max(initial=0) > 1:
            raise ValueError("a list or an array is a stream of bits, 0 and 1: give packed bits as bytes")
        self._parity = self._depth * (form.n - form.k)

    def _pieces(self, size: int) -> Iterator[tuple[int, int, int]]:
        r"""Yield runs of frames whose blocks have ``size`` units: the start, the end, and the zeros not sent."""
        frame, total = self._depth * size, len(self._units)
        whole, step = total - total % frame, frame * max(1, _PIECE // (self._depth * self._form.n))
        with closing(StatusLine(self._progress, delay=1)) as line:
            for start in range(0, whole, step):
                line.show(f"{start / total:.0%} of the stream")
                yield start, min(start + step, whole), 0
        if whole < total:
            yield whole, total, whole + frame - total

    def _split(self, units: Array, lead: int, size: int) -> Array:
        r"""Return the blocks, of this size, of the frames that ``lead`` zeros and ``units`` make."""
        frames = (np.concatenate([np.zeros(lead, units.dtype), units]) if lead else units).reshape(
            -1, self._depth * size
        )
        return Layout("interleaved", self._depth, size).split(frames).reshape(-1, size)

    def _join(self, blocks: Array) -> Array:
        size = blocks.shape[1]
        return Layout("interleaved", self._depth, size).join(blocks.reshape(-1, self._depth, size)).ravel()

    def _collect(self, pieces: Iterator[Array], size: int) -> WordLike:
        r"""Return ``size`` units in the kind of the data, without a second copy of them."""
        symbols, start = self._form.symbols, 0
        if isinstance(self._model, BYTES):
            output = BytesIO(bytes(size))
            output.writelines(piece.data for piece in pieces)
            return output.getvalue()
        units = np.empty(size, symbols.dtype)
        for piece in pieces:
            units[start : start + len(piece)] = piece
            start += len(piece)
        if isinstance(self._model, np.ndarray) and self._model.dtype != object:
            return units
        return symbols.write_like(self._model, symbols.read(units))

    def encode(self) -> WordLike:
        r"""Return the frames."""
        form, total = self._form, len(self._units)
        pieces = (
            self._join(form.encode(self._split(self._units[start:stop], lead, form.k)))[lead:]
            for start, stop, lead in self._pieces(form.k)
        )
        return self._collect(pieces, total + -(-total // (self._depth * form.k)) * self._parity)

    def decode(self, erasures: ErasuresLike, threads: int | None) -> WordLike:
        r"""Return the data of the frames, or raise a ``DecodingError`` that has ``blocks`` and ``data``."""
        form, depth, total = self._form, self._depth, len(self._units)
        frames, rest = -(-total // (depth * form.n)), total % (depth * form.n)
        if 0 < rest <= self._parity:
            raise ValueError(
                f"the stream is truncated, or has another code or depth: its last {'frame' if depth > 1 else 'block'} "
                f"has length {rest}, and the parity alone has length {self._parity}"
            )
        places = read_erased_places(erasures, form.width * total)
        failed: list[int] = []

        def decode_piece(start: int, stop: int, lead: int) -> Array:
            blocks = self._split(self._units[start:stop], lead, form.n)
            erased = None if places is None else self._masks(places, start, stop, lead)
            messages, corrected = form.decode(
                blocks, lambda rows: None if erased is None else erased[rows], threads
            )
            if lead:  # a block that was "repaired" among the zeros is no shortened block
                wrong = np.flatnonzero(self._join(messages)[:lead]) % depth
                messages[wrong], corrected[wrong] = blocks[wrong, : form.k], -1
            failed.extend((start // form.n + np.flatnonzero(np.roll(corrected, -lead) < 0)).tolist())
            return self._join(messages)[lead:]

        pieces = (decode_piece(*piece) for piece in self._pieces(form.n))
        data = self._collect(pieces, total - frames * self._parity)
        if failed:
            raise _stream_failure(
                failed, data, frames * depth, rest > 0 and failed[-1] >= (frames - 1) * depth
            )
        return data

    def _masks(self, places: Array, start: int, stop: int, lead: int) -> Array | None:
        r"""Return a mask for each block of a piece, or ``None`` if none of the sorted ``places`` is in it."""
        width, n = self._form.width, self._form.n
        low, high = np.searchsorted(places, [width * start, width * stop])
        if low == high:
            return None
        units, parts = np.divmod(places[low:high] - width * (start - lead), width)
        frames, offsets = np.divmod(units, self._depth * n)
        masks = np.zeros(((lead + stop - start) // n, width * n), bool)
        masks[frames * self._depth + offsets % self._depth, offsets // self._depth * width + parts] = True
        return masks[:, : self._form.length]


def _stream_failure(blocks: list[int], data: WordLike, count: int, may_be_cut: bool) -> DecodingError:
    names = ", ".join(map(str, blocks[:_MOST_NAMED]))
    if len(blocks) > _MOST_NAMED:
        names += f" and {len(blocks) - _MOST_NAMED} more"
    error = DecodingError(
        f"could not repair block{'s' * (len(blocks) > 1)} {names} (of {count}, counted from 0); "
        f"{'the stream may be truncated; ' * may_be_cut}this error's attribute 'data' keeps what was repaired"
    )
    error.blocks, error.data = blocks, data
    return error
