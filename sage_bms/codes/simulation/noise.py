r"""
Sage's channels, acting on a whole batch of words.

Symbols are the integers below `q`. Adding a random nonzero element replaces a symbol
by any other with equal chance, which needs no field arithmetic.
"""

import numpy as np
from sage.coding.channel import Channel, ErrorErasureChannel, QarySymmetricChannel, StaticErrorRateChannel

from sage_bms._types import Array
from sage_bms.codes.soft.channels import BPSKChannel, FSKChannel, GaussianChannel
from sage_bms.kernels.loader import compiled


def is_batched(channel: Channel) -> bool:
    r"""Return whether :func:`transmit` knows the channel; a subclass may behave otherwise, so it does not count."""
    return type(channel) in (
        QarySymmetricChannel,
        StaticErrorRateChannel,
        ErrorErasureChannel,
        BPSKChannel,
        FSKChannel,
    )


def symbols(rng: np.random.Generator, bound: int, count: int) -> Array:
    r"""Return uniform integers below ``bound``."""
    if bound > 256:
        return rng.integers(bound, size=count, dtype=np.uint32 if bound <= 1 << 32 else np.uint64)
    # Random bytes, of which those past the bound are drawn again, cost a fraction of that.
    raw = rng.bit_generator.random_raw(count // 8 + 1).astype("<u8", copy=False)
    drawn = raw.view(np.uint8)[:count] & np.uint8((1 << (bound - 1).bit_length()) - 1)
    again = np.flatnonzero(drawn > bound - 1)
    drawn[again] = rng.integers(bound, size=len(again))
    return drawn


def _independent_places(rng: np.random.Generator, size: int, probability: float) -> Array:
    r"""Return the places below ``size`` that are hit, each with this probability, by drawing the gaps."""
    if probability in (0, 1):
        return np.arange(size if probability else 0)
    found, last = [], -1
    while last < size:
        gaps = rng.standard_exponential(int((size - last) * probability * 1.02) + 16)
        gaps *= -1 / np.log1p(-probability)
        steps = np.minimum(gaps, size, out=gaps).astype(np.int64)
        steps += 1
        steps[0] += last
        found.append(np.cumsum(steps, out=steps))
        last = found[-1][-1]
    places = found[0] if len(found) == 1 else np.concatenate(found)
    return places[: np.searchsorted(places, size)]


def _distinct_places(rng: np.random.Generator, n: int, numbers: Array) -> Array:
    r"""Return so many distinct places of each row, as flat indices, by partial shuffles of one list."""
    fractions = rng.bit_generator.random_raw(int(numbers.sum()))
    if compiled("noise"):
        return compiled("noise").shuffled_places(n, numbers, fractions)
    order, places, draws = list(range(n)), [], iter(fractions.tolist())
    for row, number in enumerate(numbers.tolist()):
        for j in range(number):
            k = j + ((next(draws) >> 24) * (n - j) >> 40)
            order[j], order[k] = order[k], order[j]
            places.append(row * n + order[j])
    return np.array(places, np.int64)


def _numbers(rng: np.random.Generator, bounds: tuple[int, int], count: int) -> Array:
    return rng.integers(int(bounds[0]), int(bounds[1]) + 1, count)


def transmit(channel: Channel, words: Array, rng: np.random.Generator) -> tuple[Array, Array | None]:
    r"""
    Return the received words, and where they are erased if the channel erases; of likelihoods, the hard decisions.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.simulation.noise import transmit
        sage: channel = channels.StaticErrorRateChannel(GF(7)^6, 2)
        sage: received, _ = transmit(channel, np.zeros((3, 6), np.uint8), np.random.default_rng())
        sage: np.count_nonzero(received, axis=1).tolist()
        [2, 2, 2]
    """
    if isinstance(channel, GaussianChannel):
        return channel._observe(words, rng).hard, None
    received, erased, order = words.copy(), None, int(channel.input_space().base_ring().order())
    flat, (count, n) = received.ravel(), words.shape
    if isinstance(channel, QarySymmetricChannel):
        places = _independent_places(rng, words.size, float(channel.error_probability()))
    elif isinstance(channel, ErrorErasureChannel):
        erasures = _numbers(rng, channel.number_erasures(), count)
        numbers = erasures + _numbers(rng, channel.number_errors(), count)
        places, erased = _distinct_places(rng, n, numbers), np.zeros(words.shape, bool)
        first = np.arange(len(places)) < np.repeat(np.cumsum(numbers) - numbers + erasures, numbers)
        flat[places[first]], erased.ravel()[places[first]] = 0, True
        places = places[~first]
    else:
        places = _distinct_places(rng, n, _numbers(rng, channel.number_errors(), count))
    others = symbols(rng, order - 1, len(places)).astype(flat.dtype)
    if compiled("noise"):
        compiled("noise").replace(flat, places, others)
    else:
        flat[places] = others + (others >= flat[places])
    return received, erased
