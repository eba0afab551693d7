r"""
The minimum distance, a word of that weight, and the weight distribution of any linear code.
"""

import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from numbers import Real

from sage.coding.linear_code import AbstractLinearCode
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_bms._progress import StatusLine
from sage_bms._types import SageVector
from sage_bms.codes.distance.jobs import Crew
from sage_bms.codes.distance.listing import separable_weight_counts
from sage_bms.codes.distance.methods import ByCounting
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.distance.search import DistanceSearch
from sage_bms.kernels.threads import paused_collector

#: For so many seconds, lighter words may still turn a search that looks hopeless into a short one.
_GRACE = 3.0


def rough_duration(seconds: float) -> str:
    r"""Return an estimate in words."""
    if not seconds < 1e100:
        return "more than 1e+90 years"
    units = (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60), ("seconds", 1))
    name, size = next((unit for unit in units if seconds >= 2 * unit[1]), units[-1])
    return f"about {float(f'{seconds / size:.2g}'):g} {name}"


class _Watch:
    r"""The time allowed to a run, its speed so far, and the line that shows them."""

    def __init__(self, seconds: float, progress: bool | None) -> None:
        if not (isinstance(seconds, Real) or seconds is Infinity):
            raise TypeError(f"seconds must be a real number, not {seconds!r}")
        if not seconds >= 0:
            raise ValueError(f"seconds must be at least 0, not {seconds}")
        self.seconds, self._start, self.line = float(seconds), time.monotonic(), StatusLine(progress, delay=1)

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def pace(self, spent: float) -> float:
        r"""Return the seconds that a unit of cost takes; until much is spent, they are near the nominal ones."""
        return (self.elapsed() + 0.1) / (spent + 1e8)

    def report(self, text: str, spent: float, needed: float) -> float:
        r"""Show the text and the time still needed, and return that."""
        seconds = needed * self.pace(spent)
        self.line.show(f"{text}; {rough_duration(seconds)} to go")
        return seconds

    def lacks(self, seconds: float) -> bool:
        return self.elapsed() + seconds > self.seconds

    def refuse(self, text: str, seconds: float, advice: str = "") -> None:
        r"""Give up if so many more seconds are not allowed."""
        if self.lacks(seconds):
            raise NotImplementedError(
                f"{text} would take {rough_duration(seconds)}; allow more than seconds={self.seconds:g}{advice}"
            )


@contextmanager
def _running(
    seconds: float, threads: int | None, executor: Executor | None, progress: bool | None
) -> Iterator[tuple[Crew, _Watch]]:
    watch = _Watch(seconds, progress)
    with ExitStack() as stack:
        stack.enter_context(closing(watch.line))
        if executor is not None:
            stack.enter_context(paused_collector())
        yield stack.enter_context(closing(Crew(threads, executor))), watch


def _search(search: DistanceSearch, crew: Crew, watch: _Watch, must_end: bool) -> None:
    r"""Close the bounds. When time runs short, raise if the search ``must_end``, and else use it up."""

    def affordable() -> float:
        return (watch.seconds - watch.elapsed()) / watch.pace(search.spent)

    def known() -> str:
        return f"the minimum distance is from {search.lower} to {search.upper}"

    for _ in search.steps(crew, affordable):
        if search.lower == search.upper:
            return
        seconds = watch.report(f"{search.lower} <= d <= {search.upper}", search.spent, search.needed)
        if not must_end and watch.elapsed() >= watch.seconds:
            search.ask_algebra()
            return
        is_judged = must_end and search.needed and watch.elapsed() >= min(_GRACE, watch.seconds)
        if is_judged and watch.lacks(seconds) and not search.ask_algebra():
            watch.refuse(f"{known()}, and the rest of the search", seconds, ", or call distance_bounds()")
    if must_end and search.lower < search.upper:
        raise NotImplementedError(f"{known()}, and {search.data.too_large()}")


def minimum_distance(
    code: AbstractLinearCode,
    *,
    seconds: float = 3600,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Integer:
    r"""
    Return the minimum distance of a linear code over a finite field.

    INPUT:

    - ``code`` -- a linear code, ours or Sage's
    - ``seconds`` -- (default: 3600) the time allowed, or ``Infinity``. A search that would take
      longer raises ``NotImplementedError`` within a few seconds, with both bounds and an estimate
    - ``threads`` -- (default: ``None``, for one on each processor) the most threads to use.
      With an executor, the number of its workers, for which ``None`` stands for 32
    - ``executor`` -- (default: ``None``) a ``concurrent.futures`` executor that shares the enumeration
    - ``progress`` -- (default: ``None``, for in a terminal or a notebook) whether to show both bounds as they close

    EXAMPLES::

        sage: from sage_bms import minimum_distance
        sage: x = polygen(GF(2))
        sage: C = codes.CyclicCode(length=71, generator_pol=(x^71 - 1).factor()[1][0])
        sage: minimum_distance(C)
        11
    """
    with _running(seconds, threads, executor, progress) as (crew, watch):
        search = DistanceSearch(CodeData(code))
        _search(search, crew, watch, must_end=True)
    return Integer(search.lower)


def minimum_weight_word(
    code: AbstractLinearCode,
    *,
    seconds: float = 3600,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> SageVector:
    r"""
    Return a nonzero codeword of the least weight.

    INPUT:

    - ``code`` -- a linear code, ours or Sage's
    - ``seconds``, ``threads``, ``executor``, ``progress`` -- with the defaults of :func:`minimum_distance`

    EXAMPLES::

        sage: from sage_bms import minimum_weight_word
        sage: C = codes.GolayCode(GF(3))
        sage: word = minimum_weight_word(C)
        sage: word in C, word.hamming_weight()
        (True, 6)
    """
    with _running(seconds, threads, executor, progress) as (crew, watch):
        search = DistanceSearch(CodeData(code), wants_word=True)
        _search(search, crew, watch, must_end=True)
    assert search.word is not None
    return search.data.A.vector(search.word)


def distance_bounds(
    code: AbstractLinearCode,
    seconds: float = 10,
    *,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> tuple[Integer, Integer, SageVector]:
    r"""
    Return a proved lower bound on the minimum distance, an upper bound, and a codeword of that weight.

    INPUT:

    - ``code`` -- a linear code, ours or Sage's
    - ``seconds`` -- (default: 10) how long to search, unless the bounds meet before. An elimination
      that is begun is finished, and a designed distance is asked for at the latest when time is up
    - ``threads``, ``executor``, ``progress`` -- with the defaults of :func:`minimum_distance`

    EXAMPLES::

        sage: from sage_bms import distance_bounds
        sage: C = codes.BCHCode(GF(2), 63, 11)  # random (Sage 9.5 prints a warning)
        sage: lower, upper, word = distance_bounds(C)
        sage: lower, upper, word.hamming_weight()
        (11, 11, 11)
    """
    with _running(seconds, threads, executor, progress) as (crew, watch):
        search = DistanceSearch(CodeData(code), wants_word=True)
        _search(search, crew, watch, must_end=False)
    assert search.word is not None
    return Integer(search.lower), Integer(search.upper), search.data.A.vector(search.word)


def weight_distribution(
    code: AbstractLinearCode,
    *,
    seconds: float = 3600,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> list[Integer]:
    r"""
    Return how many codewords have each weight from 0 to the length.

    INPUT:

    - ``code`` -- a linear code, ours or Sage's
    - ``seconds``, ``threads``, ``executor``, ``progress`` -- with the defaults of :func:`minimum_distance`

    EXAMPLES::

        sage: from sage_bms import weight_distribution
        sage: weight_distribution(codes.GolayCode(GF(3)))
        [1, 0, 0, 0, 0, 0, 264, 0, 0, 440, 0, 0, 24]
    """
    with _running(seconds, threads, executor, progress) as (crew, watch):
        data = CodeData(code)
        if data.k and data.known_distance() == data.n - data.k + 1:
            return list(map(Integer, separable_weight_counts(data.q, data.n, data.k)))
        counting = ByCounting(data)
        text = (
            f"the code has {data.q}^{data.k} words and its dual {data.q}^{data.n - data.k}, and counting them"
        )
        while not counting.is_done():
            left = watch.report("counting words", counting.spent, counting.cost())
            # Before the speed is measured, only what no cluster of computers could do is refused.
            if watch.elapsed() >= min(_GRACE, watch.seconds) or left > 1e4 * watch.seconds:
                watch.refuse(text, left)
            counting.advance(crew)
    return list(map(Integer, counting.counts()))
