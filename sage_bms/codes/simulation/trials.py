r"""
Sending numbered batches of words. A batch's noise depends on the seed and its number alone.
"""

import pickle
from collections.abc import Generator, Iterable, Iterator
from math import isqrt
from typing import NamedTuple

import numpy as np
from sage.coding.channel import Channel, ErrorErasureChannel
from sage.coding.decoder import Decoder, DecodingError
from sage.misc.randstate import seed as sage_seed
from sage.modules.free_module_element import FreeModuleElement, zero_vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.sets.cartesian_product import CartesianProduct

from sage_bms._compat import decoder_tags
from sage_bms._types import Array, SageVector
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.simulation import noise
from sage_bms.codes.soft.channels import GaussianChannel
from sage_bms.codes.soft.decoder import SoftDecoder
from sage_bms.kernels.arithmetic import arithmetic as arithmetic_of

#: Batches start at this many words, so that a short study stays short, and then double.
_FIRST_BATCH = 16

#: The most symbols in a batch: its arrays should stay in the processor's cache.
_BATCH_SYMBOLS = 1 << 19


class Tally(NamedTuple):
    r"""Counts of words; ``symbols`` sums each word's wrong symbols, and ``squares`` their squares."""

    words: int = 0
    failures: int = 0
    miscorrections: int = 0
    symbols: int = 0
    squares: int = 0

    def plus(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(self, other, strict=True)))


def _tally(words: int, failures: int, wrong: Array | list[int]) -> Tally:
    r"""Return the tally, given the number of wrong symbols in each word that was not recovered."""
    wrong = np.asarray(wrong, np.int64)
    return Tally(words, failures, len(wrong) - failures, int(wrong.sum()), int(wrong @ wrong))


class Trials:
    r"""A decoder with its channels."""

    def __init__(self, decoder: Decoder, channels: list[Channel]) -> None:
        self._decoder, self._channels, self._code = decoder, channels, decoder.code()
        self._length, self._order = int(self._code.length()), int(self._code.base_field().order())
        self._ours = isinstance(decoder, BatchDecoder) and self._order < 1 << 64 and self._length < 1 << 24
        self._wants_pairs = isinstance(decoder.input_space(), CartesianProduct)
        self._dimension = 0
        # A clean word shows up a decoder that cannot work.
        if self._ours:
            # The zero word fares like any other under a decoder of syndromes.
            self._dimension = 0 if decoder._avoids_elimination() else int(self._code.dimension())
            decoder._decode_block(self._codewords(np.random.default_rng(0), 1), None)
        else:
            self._decode(self._code.ambient_space().zero(), None)
        if any(isinstance(channel, ErrorErasureChannel) for channel in channels):
            self._check_erasures()
        self._shared = [self._is_batched(k) and decoder._releases_gil() for k in range(len(channels))]

    def _check_erasures(self) -> None:
        refusal = "the channel erases symbols, but the {} takes no erasures"
        if "error-erasure" not in decoder_tags(self._decoder):
            raise ValueError(refusal.format(self._decoder))
        if not self._ours:
            try:  # Sage's decoder of an extended code inherits the tag, and not the ability
                self._decode(self._code.ambient_space().zero(), zero_vector(GF(2), self._length))
            except (AttributeError, TypeError, ValueError, IndexError) as error:
                raise ValueError(refusal.format(self._decoder)) from error

    def dumps(self) -> bytes:
        r"""Return the pickle of the constructor's arguments."""
        return pickle.dumps((self._decoder, self._channels))

    def suits_threads(self, point: int) -> bool:
        r"""Return whether the batches of a channel touch arrays only."""
        return self._shared[point]

    def _is_batched(self, point: int) -> bool:
        return self._ours and noise.is_batched(self._channels[point])

    def batches(self, point: int, words: int) -> Iterator[tuple[int, int]]:
        r"""Yield the number and the size of each batch, until they hold so many words."""
        most = max(1, _BATCH_SYMBOLS // self._length) if self._is_batched(point) else 4 * _FIRST_BATCH
        if isinstance(channel := self._channels[point], GaussianChannel):
            most = max(1, min(most, 4 * _BATCH_SYMBOLS // (self._length * channel._width)))
            if isinstance(self._decoder, SoftDecoder):
                most = min(most, max(_FIRST_BATCH, self._decoder._soft_rows(channel._width)))
        number = 0
        while words:
            size = min(_FIRST_BATCH << min(number, 30), most, words)
            yield number, size
            number, words = number + 1, words - size

    def tallies(
        self, seed: int, point: int, batches: Iterable[tuple[int, int]]
    ) -> Generator[Tally, None, None]:
        r"""Yield the tally of each batch."""
        return (self.run(seed, point, *batch) for batch in batches)

    def run(self, seed: int, point: int, number: int, count: int) -> Tally:
        r"""Return the tally of the batch with this number and size, on one of the channels."""
        rng = np.random.Generator(np.random.PCG64([seed, point, number]))
        send = self._in_batch if self._is_batched(point) else self._one_by_one
        return send(self._channels[point], rng, count)

    def _codewords(self, rng: np.random.Generator, count: int) -> Array:
        r"""Return uniform, pairwise independent codewords: the sums of two short lists, since encoding costs more."""
        arithmetic, side = self._decoder._block_arithmetic(), isqrt(count - 1) + 1
        if not self._dimension:
            return arithmetic.zeros((count, self._length))
        messages = noise.symbols(rng, self._order, 2 * side * self._dimension).reshape(
            2 * side, self._dimension
        )
        encoded = self._decoder._encode_block(arithmetic.from_integers(messages))
        add = np.bitwise_xor if arithmetic.kernel is not None and self._order % 2 == 0 else arithmetic.add
        return add(encoded[:side, None], encoded[None, side:]).reshape(-1, self._length)[:count]

    def _in_batch(self, channel: Channel, rng: np.random.Generator, count: int) -> Tally:
        decoder, arithmetic = self._decoder, self._decoder._block_arithmetic()
        sent = arithmetic.to_integers(self._codewords(rng, count))
        if isinstance(channel, GaussianChannel) and isinstance(decoder, SoftDecoder):
            (decoded, changed), erased = decoder._decode_beliefs(channel._observe(sent, rng)), None
        else:
            received, erased = noise.transmit(channel, sent, rng)
            block = arithmetic.from_integers(received)
            changed, decoded = decoder._decode_or_fill(block, erased), arithmetic.to_integers(block)
        failed, differs = changed < 0, decoded != sent
        if erased is not None:
            differs[failed] |= erased[failed]
        wrong = np.bincount(np.flatnonzero(differs) // self._length, minlength=count)
        return _tally(count, int(failed.sum()), wrong[failed | (wrong > 0)])

    def _decode(self, word: SageVector, erased: SageVector | None) -> SageVector | None:
        if erased is None and self._wants_pairs:
            erased = zero_vector(GF(2), self._length)
        decoded = self._decoder.decode_to_code(word if erased is None else (word, erased))
        if isinstance(decoded, FreeModuleElement):
            return decoded
        return min(decoded, key=lambda candidate: (candidate - word).hamming_weight(), default=None)

    def _one_by_one(self, channel: Channel, rng: np.random.Generator, count: int) -> Tally:
        failures, wrong = 0, []
        for seed in rng.integers(1 << 63, size=count).tolist():
            with sage_seed(seed):
                sent = self._code.random_element()
                if isinstance(channel, GaussianChannel):
                    A = arithmetic_of(self._code.base_field())
                    output = A.vector(A.from_integers(channel._observe_one(sent).hard[0]))
                else:
                    output = channel.transmit(sent)
                word, erased = (output, None) if isinstance(output, FreeModuleElement) else output
                try:
                    decoded = self._decode(word, erased)
                except (DecodingError, ArithmeticError, ValueError):  # Sage's decoders raise all of these
                    decoded = None
            if decoded is None:
                failures += 1
                wrong.append(len({*(word - sent).support(), *(() if erased is None else erased.support())}))
            elif decoded != sent:
                wrong.append((decoded - sent).hamming_weight())
        return _tally(count, failures, wrong)
