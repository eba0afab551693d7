r"""
Running a simulation: the stopping rule, the workers and the progress bar.
"""

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing

from sage.coding.channel import Channel, ErrorErasureChannel, QarySymmetricChannel, StaticErrorRateChannel
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.prandom import getrandbits

from sage_bms._arguments.elements import is_same_field
from sage_bms._arguments.integers import read_run_count
from sage_bms._compat import symmetric_channel
from sage_bms._progress import StatusLine
from sage_bms.codes.simulation.noise import is_batched
from sage_bms.codes.simulation.rates import ErrorRates, Simulation
from sage_bms.codes.simulation.trials import Tally, Trials
from sage_bms.codes.simulation.workers import Workers
from sage_bms.codes.soft.channels import GaussianChannel
from sage_bms.kernels.threads import paused_collector


def simulate(
    decoder: Decoder,
    channels: Channel | float | Iterable[Channel | float],
    *,
    errors: int = 100,
    max_words: int = 10**6,
    confidence: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    in_flight: int = 16,
    progress: bool | None = None,
) -> Simulation:
    r"""
    Measure how often a decoder loses words and symbols.

    Random codewords go over each channel in batches, until ``errors`` words are lost or ``max_words`` are sent.

    INPUT:

    - ``decoder`` -- any Sage decoder of a linear code. With this package's, over its channels or Sage's three
      standard ones, nothing is done word by word. Of a list decoder's answers the nearest counts.
    - ``channels`` -- a Sage channel or a list of them; a number stands for
      the symmetric channel with that error probability. Over a :class:`~sage_bms.BPSKChannel` or an
      :class:`~sage_bms.FSKChannel`, a soft decoder gets the likelihoods, and any other the hard decisions
    - ``errors``, ``max_words`` -- (default: 100 and `10^6`) the stopping rule, looked at after each batch
    - ``confidence`` -- (default: 0.95) the level of the intervals
    - ``seed`` -- a nonnegative integer; by default one is drawn from Sage's random state
    - ``executor`` -- (default: none) a ``concurrent.futures`` executor that runs the batches. The result
      does not depend on it. If it fails, a warning says so and the calling process does the rest.
    - ``in_flight`` -- (default: 16) how many tasks the executor holds at a time; twice its workers is enough
    - ``progress`` -- whether to show a progress bar; by default in a terminal or a notebook

    EXAMPLES::

        sage: from sage_bms import simulate
        sage: C = codes.BinaryReedMullerCode(1, 4)
        sage: rates, = simulate(C.decoder("BMS"), 0.1, errors=1000, seed=1)
        sage: exact = 1 - rates.channel.probability_of_at_most_t_errors(3)
        sage: rates.word_error_rate().low < exact < rates.word_error_rate().high
        True
    """
    if not isinstance(decoder, Decoder):
        raise TypeError(f"expected a decoder, such as C.decoder('BMS'), not {decoder!r}")
    errors, max_words = read_run_count("errors", errors, 1), read_run_count("max_words", max_words, 1)
    in_flight = read_run_count("in_flight", in_flight, 1)
    seed = read_run_count("seed", getrandbits(63) if seed is None else seed, 0)
    if not 0 < confidence < 1:
        raise ValueError(f"the confidence must lie between 0 and 1, not {confidence}")
    if isinstance(executor, type) or not (executor is None or callable(getattr(executor, "submit", None))):
        raise TypeError(f"expected a concurrent.futures executor, not {executor!r}")
    listed = (
        [channels] if isinstance(channels, Channel | str) or not hasattr(channels, "__iter__") else channels
    )
    channels = [_read_channel(decoder, channel) for channel in listed]
    if not channels:
        raise ValueError("the list of channels is empty")
    points, bar = [], StatusLine(progress)
    with ExitStack() as stack:
        if executor is None:
            tallies_of = (trials := Trials(decoder, channels)).tallies
        else:
            stack.enter_context(paused_collector())
            trials = Trials(decoder, channels)
            tallies_of = stack.enter_context(closing(Workers(trials, executor, in_flight))).tallies
        for point, channel in enumerate(channels):
            total = Tally()
            with closing(tallies_of(seed, point, trials.batches(point, max_words))) as tallies, closing(bar):
                for tally in tallies:
                    total = total.plus(tally)
                    lost = total.failures + total.miscorrections
                    filled = "#" * int(20 * min(max(lost / errors, total.words / max_words), 1))
                    counts = f"{total.words:,} words, {lost:,} lost"
                    bar.show(f"channel {point + 1}/{len(channels)} [{filled:<20}] {counts}")
                    if lost >= errors:
                        break
            points.append(ErrorRates(channel, int(decoder.code().length()), float(confidence), *total))
    return Simulation(points, seed)


def _read_channel(decoder: Decoder, channel: Channel | float) -> Channel:
    space = decoder.code().ambient_space()
    if not isinstance(channel, Channel):
        if isinstance(channel, str) or not hasattr(channel, "__float__"):
            raise TypeError(f"expected a channel or an error probability, not {channel!r}")
        if not 0 <= float(channel) <= 1:
            raise ValueError(f"an error probability must lie between 0 and 1, not {channel}")
        channel = symmetric_channel(space, float(channel))
    given = channel.input_space()
    length = given.length() if isinstance(given, AbstractLinearCode) else given.degree()
    is_copy = given.base_ring() != space.base_ring()  # such as a field that another Sage saved
    if (
        is_copy and not (is_batched(channel) and is_same_field(space.base_ring(), given.base_ring()))
    ) or length != space.degree():
        raise ValueError(f"the channel takes words of {given}, but the code lies in {space}")
    if (
        isinstance(channel, GaussianChannel)
        or not is_batched(channel)
        or (not is_copy and not isinstance(given, AbstractLinearCode) and given.is_full())
    ):
        return channel
    # Built on a code, Sage's channels take its dimension for the number of places.
    if isinstance(channel, QarySymmetricChannel):
        return symmetric_channel(space, channel.error_probability())
    if isinstance(channel, ErrorErasureChannel):
        return ErrorErasureChannel(space, channel.number_errors(), channel.number_erasures())
    return StaticErrorRateChannel(space, channel.number_errors())
