r"""
Measured error rates, with confidence intervals, as tables and curves.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sage.coding.channel import Channel, ErrorErasureChannel, QarySymmetricChannel, StaticErrorRateChannel
from sage.structure.sage_object import SageObject

from sage_bms._display import TableDisplay
from sage_bms.codes.simulation.plots import Curve, plot_curves
from sage_bms.codes.soft.channels import GaussianChannel

_EBN0 = "Eb/N0 in dB"


class Rate(NamedTuple):
    r"""An estimated probability, and the ends of its confidence interval."""

    estimate: float
    low: float
    high: float


def _interval(hits: float, trials: float, confidence: float) -> Rate:
    r"""Return Clopper and Pearson's interval."""
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = betaincinv(hits, trials - hits + 1, tail) if hits > 0 else 0
    high = betaincinv(hits + 1, trials - hits, 1 - tail) if hits < trials else 1
    return Rate(hits / trials, float(low), float(high))


class ErrorRates(NamedTuple):
    r"""
    What happened to the words that went over one channel.

    A *failure* is a word that the decoder gave up on, and a *miscorrection* one that it turned into
    another word than was sent. ``wrong_symbols`` counts over both, a failure by its errors and erasures;
    ``wrong_squares`` sums the squares of the words' counts. Each rate is a triple ``(estimate, low, high)``.

    EXAMPLES::

        sage: from sage_bms import simulate
        sage: C = codes.ReedSolomonCode(GF(7), 6, 2)
        sage: rates, = simulate(C.decoder("BMS"), channels.StaticErrorRateChannel(C.ambient_space(), 2), max_words=1000)
        sage: rates.words, rates.failures, rates.miscorrections
        (1000, 0, 0)
        sage: rates.word_error_rate()
        Rate(estimate=0.0, low=0.0, high=0.00368...)
    """

    channel: Channel
    length: int
    confidence: float
    words: int
    failures: int
    miscorrections: int
    wrong_symbols: int
    wrong_squares: int

    def word_error_rate(self) -> Rate:
        r"""
        Return the share of words that were not recovered.

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: rates, = simulate(codes.BinaryReedMullerCode(1, 3).decoder("BMS"), 1, max_words=100)
            sage: rates.word_error_rate().estimate
            1.0
        """
        return _interval(self.failures + self.miscorrections, self.words, self.confidence)

    def failure_rate(self) -> Rate:
        r"""
        Return the share of words that the decoder gave up on.

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: rates, = simulate(codes.BinaryReedMullerCode(1, 3).decoder("BMS"), 1, max_words=100)
            sage: rates.failure_rate().estimate
            0.0
        """
        return _interval(self.failures, self.words, self.confidence)

    def miscorrection_rate(self) -> Rate:
        r"""
        Return the share of words that were decoded to another word.

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: rates, = simulate(codes.BinaryReedMullerCode(1, 3).decoder("BMS"), 1, max_words=100)
            sage: rates.miscorrection_rate().estimate
            1.0
        """
        return _interval(self.miscorrections, self.words, self.confidence)

    def symbol_error_rate(self) -> Rate:
        r"""
        Return the share of the codewords' symbols that are wrong after decoding.

        They come in clusters, so the interval is that of as many independent
        trials as would vary alike, and is approximate.

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: rates, = simulate(codes.BinaryReedMullerCode(1, 3).decoder("BMS"), 1, max_words=100)
            sage: rates.symbol_error_rate().estimate
            1.0
        """
        total, symbols = self.wrong_symbols, self.words * self.length
        spread = self.words * self.wrong_squares - total**2
        trials = min(symbols, self.words * total * (symbols - total) / spread) if spread else self.words
        return _interval(total / symbols * trials, trials, self.confidence)

    def noise(self) -> float | None:
        r"""
        Return the channel's error probability, its `E_b/N_0`, or its mean number of errors plus half its erasures.

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: rates, = simulate(codes.BinaryReedMullerCode(1, 3).decoder("BMS"), 1, max_words=100)
            sage: rates.noise()
            1.0
        """
        if isinstance(self.channel, GaussianChannel):
            return self.channel.ebn0()
        if isinstance(self.channel, QarySymmetricChannel):
            return float(self.channel.error_probability())
        if isinstance(self.channel, ErrorErasureChannel):
            return float(sum(self.channel.number_errors()) / 2 + sum(self.channel.number_erasures()) / 4)
        if isinstance(self.channel, StaticErrorRateChannel):
            return float(sum(self.channel.number_errors()) / 2)
        return None

    def _latex_(self) -> str:
        return Simulation([self], 0)._latex_()

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"


class Simulation(TableDisplay, SageObject):
    r"""
    A sequence of :class:`~sage_bms.ErrorRates`, one for each channel, that prints as a table.

    INPUT:

    - ``points`` -- the error rates
    - ``seed`` -- that with which they were measured

    EXAMPLES::

        sage: from sage_bms import simulate
        sage: C = codes.BinaryReedMullerCode(1, 3)
        sage: simulate(C.decoder("BMS"), [0, 1], max_words=100)
        noise | words | failures | miscorrections | word error rate | symbol error rate
        ------+-------+----------+----------------+-----------------+------------------
        0     | 100   | 0        | 0              | 0 (0 to 0.0362) | 0 (0 to 0.0362)
        1     | 100   | 0        | 100            | 1 (0.964 to 1)  | 1 (0.964 to 1)
    """

    def __init__(self, points: Sequence[ErrorRates], seed: int) -> None:
        self._points, self._seed = list(points), seed
        noise = _EBN0 if self._axis() == _EBN0 else "noise"
        self._HEADER = (noise, "words", "failures", "miscorrections", "word error rate", "symbol error rate")

    def __reduce__(self) -> tuple[object, ...]:
        return Simulation, (self._points, self._seed)

    def __len__(self) -> int:
        return len(self._points)

    def __iter__(self) -> Iterator[ErrorRates]:
        return iter(self._points)

    def __getitem__(self, index: int) -> ErrorRates:
        return self._points[index]

    def __eq__(self, other: object) -> bool:
        # Sage's channels compare by identity.
        return isinstance(other, Simulation) and [(repr(p.channel), *p[1:]) for p in self] == [
            (repr(p.channel), *p[1:]) for p in other
        ]

    def seed(self) -> int:
        r"""
        Return the seed that repeats this simulation.

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: simulate(codes.BinaryReedMullerCode(1, 3).decoder("BMS"), 0.1, seed=7).seed()
            7
        """
        return self._seed

    def _levels(self) -> list[float]:
        return [k if (noise := point.noise()) is None else noise for k, point in enumerate(self)]

    def _axis(self) -> str:
        r"""Return what the levels measure."""
        for kind, name in ((QarySymmetricChannel, "symbol error probability"), (GaussianChannel, _EBN0)):
            if all(isinstance(point.channel, kind) for point in self):
                return name
        return "noise"

    def _curve(self, label: str, rate_of: Callable[[ErrorRates], Rate], shows_bounds: bool = False) -> Curve:
        points = sorted((level, *rate_of(point)) for level, point in zip(self._levels(), self, strict=True))
        return Curve(label, points, shows_bounds)

    def _rows(
        self, show: Callable[[object], str], text: Callable[[str], str]
    ) -> Iterator[list[Sequence[str]]]:
        for level, point in zip(self._levels(), self, strict=True):
            rates = (point.word_error_rate(), point.symbol_error_rate())
            cells = [f"{level:.3g}", point.words, point.failures, point.miscorrections]
            yield [
                [text(str(cell))]
                for cell in [*cells, *("{:.3g} ({:.3g} to {:.3g})".format(*rate) for rate in rates)]
            ]

    def plot(self, **options: object) -> SageObject:
        r"""
        Return the curves of the word error, symbol error and miscorrection rates, on a logarithmic scale.

        Bars show the confidence intervals. A word error rate with no error seen is
        a triangle at its upper bound.

        INPUT:

        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: from sage_bms import simulate
            sage: simulate(codes.BinaryReedMullerCode(1, 4).decoder("BMS"), [0.02, 0.05, 0.1]).plot()
            Graphics object consisting of ... graphics primitives
        """
        curves = [
            self._curve("word errors", ErrorRates.word_error_rate, True),
            self._curve("symbol errors", ErrorRates.symbol_error_rate),
            self._curve("miscorrections", ErrorRates.miscorrection_rate),
        ]
        return plot_curves(curves, (self._axis(), "rate"), self._axis() == _EBN0, options)


def plot_error_rates(simulations: Mapping[str, Simulation], **options: object) -> SageObject:
    r"""
    Return one plot of the word error rates of several simulations, drawn as by :meth:`Simulation.plot`.

    INPUT:

    - ``simulations`` -- a dictionary of results of :func:`~sage_bms.simulate`, keyed by their labels
    - ``options`` -- those of Sage's ``show``

    EXAMPLES::

        sage: from sage_bms import BPSKChannel, plot_error_rates, simulate
        sage: C = codes.ReedSolomonCode(GF(16), 15, 9)
        sage: noise = [BPSKChannel(C, ebn0) for ebn0 in (1, 2, 3)]
        sage: plot_error_rates({name: simulate(C.decoder(name), noise) for name in ("BMS", "GMD")})
        Graphics object consisting of ... graphics primitives
    """
    if not (
        isinstance(simulations, Mapping) and all(isinstance(s, Simulation) for s in simulations.values())
    ):
        raise TypeError("expected a dictionary of results of simulate, keyed by their labels")
    axes = sorted({simulation._axis() for simulation in simulations.values()})
    if len(axes) != 1:
        raise ValueError(f"the simulations must measure the noise in one way, and these have {axes}")
    curves = [s._curve(str(label), ErrorRates.word_error_rate, True) for label, s in simulations.items()]
    return plot_curves(curves, (axes[0], "word error rate"), axes[0] == _EBN0, options)
