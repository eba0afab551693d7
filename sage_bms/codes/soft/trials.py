r"""
Soft decoders that run a decoder of errors and erasures many times, on changed copies of the hard decisions.
"""

from collections.abc import Iterator
from math import log, sqrt

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from sage_bms._arguments.integers import read_count
from sage_bms._types import Array
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.layout import row_weights
from sage_bms.codes.soft.decoder import SoftDecoder
from sage_bms.codes.soft.search import SoftSearch

#: About so many symbols of trial words are held at a time.
_TRIAL_SYMBOLS = 1 << 20

#: Chase's decoder tries two symbols at no more places than this.
_MOST_POSITIONS = 24


def _rounds(search: SoftSearch, first: int, stop: int, size: int) -> Iterator[tuple[Array, Array]]:
    r"""
    Yield open rows with the numbers of the trials to make for them, in rounds that grow from ``size`` trials.

    The rounds do not depend on the batch, and so neither does a word's result.
    """
    most = max(1, _TRIAL_SYMBOLS // search.best.shape[1])
    while first < stop and len(search.open):
        numbers = np.arange(first, min(stop, first + min(size, most)))
        rows, step = search.open, most // len(numbers)
        for start in range(0, len(rows), step):
            yield rows[start : start + step], numbers
        search.close_proved()
        first, size = first + len(numbers), min(4 * size, most)


class GMDDecoder(SoftDecoder):
    r"""
    Forney's generalized minimum distance decoder: it erases more and more of the least reliable symbols.

    That takes at most `(d + 3)/2` hard decodings.

    INPUT:

    - ``code`` -- a linear code
    - ``decoder`` -- (default: ``None``) the hard decoder or its name, as for :class:`~.SoftDecoder`
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: codes.GolayCode(GF(2)).decoder("GMD").decode_soft(llrs=[-0.1] * 7 + [1] * 17).is_zero()
        True
    """

    _name = "GMD"

    def __init__(
        self,
        code: AbstractLinearCode,
        decoder: BatchDecoder | str | None = None,
        algorithm: str | None = None,
    ) -> None:
        super().__init__(code, decoder, algorithm)

    def _explore(self, search: SoftSearch) -> None:
        most = min(self.designed_distance() - 1, self._length)
        for rows, numbers in _rounds(search, 0, (most + 1) // 2, 8):
            sizes = 2 * numbers + 2 - most % 2  # an erasure fewer would leave room for no more errors
            ranks = np.full((len(rows), self._length), most)
            np.put_along_axis(ranks, search.weakest[rows, :most], np.arange(most)[None], axis=1)
            erasures = (ranks[:, None] < sizes[:, None]).reshape(-1, self._length)
            owners = np.repeat(rows, len(numbers))
            search.attempt(owners, search.beliefs.hard[owners], erasures)


class ChaseDecoder(SoftDecoder):
    r"""
    Chase's second decoder: it tries both the first and the second choice at each of the least reliable places.

    That takes at most `2^p` hard decodings for `p` places. Those whose result is known beforehand are left out.

    INPUT:

    - ``code`` -- a linear code
    - ``positions`` -- (default: 8) the number `p`, up to 24; a shorter code uses all of its places
    - ``decoder`` -- (default: ``None``) the hard decoder or its name, as for :class:`~.SoftDecoder`
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: D = codes.GolayCode(GF(2)).decoder("Chase", positions=4)
        sage: D.decode_soft(llrs=[-0.1] * 7 + [1] * 17).is_zero()
        True
    """

    _name = "Chase"

    def __init__(
        self,
        code: AbstractLinearCode,
        positions: int = 8,
        decoder: BatchDecoder | str | None = None,
        algorithm: str | None = None,
    ) -> None:
        positions = read_count("positions", positions, 0, _MOST_POSITIONS)
        super().__init__(code, decoder, algorithm, positions=positions)
        self._places = min(positions, self._length)

    def _explore(self, search: SoftSearch) -> None:
        beliefs, radius = search.beliefs, self.decoding_radius()
        for rows, numbers in _rounds(search, 1, 1 << self._places, 15):
            takes_second = (numbers[:, None] >> np.arange(self._places) & 1).astype(bool)
            places = search.weakest[rows, : self._places]
            hard, second, best = (
                a[rows[:, None], places] for a in (beliefs.hard, beliefs.second, search.best)
            )
            # A trial within the radius of the best codeword would only find that again.
            steps = (best != second).astype(np.float32) - (best != hard)
            slack = np.where(search.costs[rows] < np.inf, radius - search.errors(rows), -self._places - 1)
            which, trial = np.nonzero(steps @ takes_second.T.astype(np.float32) > slack[:, None])
            words = beliefs.hard[rows[which]]
            words[np.arange(len(which))[:, None], places[which]] = np.where(
                takes_second[trial], second[which], hard[which]
            )
            search.attempt(rows[which], words)


class RandomErasuresDecoder(SoftDecoder):
    r"""
    Erases symbols at random, the doubtful ones most often, after Franke and Taylor. It suits codes of low rate.

    It stops early at a codeword that is a million times likelier than chance would make all the others together.

    INPUT:

    - ``code`` -- a linear code
    - ``trials`` -- (default: 10000) the most hard decodings of a word, beside that of the hard decisions
    - ``seed`` -- (default: 0) a nonnegative integer that fixes the random choices
    - ``decoder`` -- (default: ``None``) the hard decoder or its name, as for :class:`~.SoftDecoder`
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import FSKChannel, SystematicReedSolomonCode
        sage: C = SystematicReedSolomonCode(63, 12, 64)
        sage: sent = C.random_element()
        sage: C.decoder("RandomErasures").decode_soft(FSKChannel(C, 7.5)(sent)) == sent
        True
    """

    _name = "RandomErasures"

    def __init__(
        self,
        code: AbstractLinearCode,
        trials: int = 10000,
        seed: int = 0,
        decoder: BatchDecoder | str | None = None,
        algorithm: str | None = None,
    ) -> None:
        self._trials, self._seed = read_count("trials", trials, 0), read_count("seed", seed, 0)
        super().__init__(code, decoder, algorithm, trials=self._trials, seed=self._seed)

    def _soft_rows(self, width: int) -> int:
        return max(
            1, min(super()._soft_rows(width), 16 * _TRIAL_SYMBOLS // (self._length * self._trials + 1))
        )

    def _explore(self, search: SoftSearch) -> None:
        checks, surprises = self.designed_distance() - 1, search.beliefs.surprises()
        # All words together have the probability 1, and at most one in q^checks of them is a codeword.
        convincing = checks * log(self._order) - surprises.sum(axis=1) - log(10**6)
        search.close(np.flatnonzero(search.costs < convincing))
        if not len(search.open):
            return
        chances = _erasure_chances(surprises, checks - sqrt(checks))
        thresholds, spare = (
            np.clip(256 * chances, 1, 255).astype(np.uint8),
            np.abs(chances - 0.5).argmin(axis=1),
        )
        for rows, numbers in _rounds(search, 0, self._trials, 64):
            rng = np.random.default_rng([self._seed, numbers[0]])
            draws = rng.integers(256, size=(len(numbers), self._length), dtype=np.uint8)
            erasures = (draws < thresholds[rows, None]).reshape(-1, self._length)
            owners = np.repeat(rows, len(numbers))
            # With the wrong parity, one more erasure is free, and one fewer leaves room for an error.
            odd = np.flatnonzero((checks - row_weights(self._arithmetic, erasures)) % 2)
            erasures[odd, spare[owners[odd]]] ^= True
            search.attempt(owners, search.beliefs.hard[owners], erasures)
            search.close(rows[search.costs[rows] < convincing[rows]])


def _erasure_chances(surprises: Array, mean: float) -> Array:
    r"""
    Return how often to erase each symbol, so that a trial has ``mean`` erasures on average.

    The odds of an erasure are the odds of an error to the power 3/2, times a factor that bisection finds for each word.
    That power, and a mean that is a square root short of the checks, fared best on the (63,12) code.
    """
    scores = 1.5 * np.log(np.expm1(surprises) + 1e-30)
    shifts = np.zeros((len(scores), 1))
    for step in 64 / 2 ** np.arange(14):
        chances = (1 + np.tanh((scores + shifts) / 2)) / 2
        shifts += np.where(chances.sum(axis=1, keepdims=True) < mean, step, -step)
    return chances
