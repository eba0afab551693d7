r"""
Cutting an enumeration into pieces, for this thread, for several, or for an executor.

An *engine* has a method ``run(start, stop, steps, *options)``. It works on the ranks from ``start`` for about so many
steps, and returns the rank reached, the steps done and what it found. Each engine is a class in Python, and one
of the same name in the kernel.
"""

from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

from sage_bms._arguments.integers import read_run_count
from sage_bms._arguments.notices import warn
from sage_bms._types import CompiledObject
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import chosen_simd, compiled
from sage_bms.kernels.threads import collect_garbage, processor_count, share

#: The cost of one piece here, and of one task of an executor.
PIECE, TASK = 1e7, 3e8

#: No enumeration has more ranks.
MOST_RANKS = 1 << 62


def make_engine(A: Arithmetic, kind: type, *arguments: object) -> CompiledObject:
    r"""Return an instance of an engine's class, or of its twin in the kernel."""
    return (
        getattr(compiled("distance"), kind.__name__)(A.kernel, *arguments)
        if A.kernel
        else kind(A, *arguments)
    )


def _run_task(field: tuple[int, int, int], name: str, arguments: tuple, *piece: int) -> tuple[int, int, Any]:
    r"""Run a piece anywhere. A task holds integers and arrays only, so that Sage computes in no other thread."""
    kernel = compiled("field").Field(*field, chosen_simd())
    return getattr(compiled("distance"), name)(kernel, *arguments).run(*piece)


class Enumeration:
    r"""
    An engine and the ranks that it still has to do.

    INPUT:

    - ``A``, ``kind``, ``arguments`` -- as for :func:`make_engine`
    - ``spans`` -- pairs of a start and a stop
    - ``step_cost`` -- the cost of one step
    - ``is_even`` -- (default: ``True``) whether each rank is one step
    """

    def __init__(
        self,
        A: Arithmetic,
        kind: type,
        arguments: tuple,
        spans: list[tuple[int, int]],
        step_cost: float,
        is_even: bool = True,
    ) -> None:
        self.A, self.kind, self.arguments = A, kind, arguments
        self.engine = make_engine(A, kind, *arguments)
        self.spans, self.step_cost, self._is_even = spans, step_cost, is_even
        self.lent: dict[Future, tuple[int, int]] = {}
        self.spent = 0.0

    def ranks_left(self) -> int:
        return sum(stop - start for start, stop in (*self.spans, *self.lent.values()))

    def take(self, count: int, cost: float) -> tuple[list[tuple[int, int]], int]:
        r"""Remove up to ``count`` spans, halving the widest to get so many; return also the steps to do of each."""
        steps = max(1, int(cost / self.step_cost))
        while 0 < len(self.spans) < count:
            start, stop = max(self.spans, key=lambda span: span[1] - span[0])
            if stop - start <= (steps if self._is_even else 1):
                break
            self.spans.remove((start, stop))
            self.spans += [(start, (start + stop) // 2), ((start + stop) // 2, stop)]
        self.spans.sort(key=lambda span: span[0] - span[1])
        taken, self.spans = self.spans[:count], self.spans[count:]
        return taken, steps

    def note(self, span: tuple[int, int], outcome: tuple[int, int, Any]) -> Any:
        r"""Take back what a piece has left of its span, and return what it found."""
        reached, steps, found = outcome
        if reached < span[1]:
            self.spans.append((reached, span[1]))
        self.spent += steps * self.step_cost
        return found


class Crew:
    r"""
    Those who work on enumerations: ``threads`` threads, or an executor that holds twice as many tasks.

    An enumeration's first piece is done by the caller, and so are all pieces that need Sage's arithmetic.
    """

    def __init__(self, threads: int | None = 1, executor: Executor | None = None) -> None:
        if isinstance(executor, type) or not (
            executor is None or callable(getattr(executor, "submit", None))
        ):
            raise TypeError(f"expected a concurrent.futures executor, not {executor!r}")
        if threads is None:
            threads = processor_count() if executor is None else 32
        self._threads, self._executor = min(read_run_count("threads", threads, 1), 4096), executor
        self._futures: set[Future] = set()

    def advance(self, job: Enumeration, *options: int) -> list[Any]:
        r"""Work for a moment, and return what the pieces that ended have found."""
        is_shared = job.A.kernel and job.spent
        if job.lent or (is_shared and self._executor is not None):
            return self._collect(job, options)
        threads = self._threads if is_shared else 1
        spans, steps = job.take(8 * threads if threads > 1 else 1, PIECE)
        outcomes: dict[int, tuple[int, int, Any]] = {}

        def work(i: int) -> None:
            outcomes[i] = engine.run(*spans[i], steps, *options)

        engine = job.engine
        if len(spans) > 1:
            share(work, range(len(spans)), min(threads, len(spans)))
        else:
            work(0)
        return [job.note(span, outcomes[i]) for i, span in enumerate(spans)]

    def _collect(self, job: Enumeration, options: tuple[int, ...]) -> list[Any]:
        r"""Keep the executor supplied, and wait a moment for its results. Once it fails, go on without it."""
        A, found = job.A, []
        p, degree = int(A.field.characteristic()), int(A.field.degree())
        field = p, degree, A.neg(A.power(p, degree)) if degree > 1 else 0
        spans, steps = job.take(2 * self._threads - len(job.lent), TASK)
        try:
            while spans and self._executor is not None:
                piece = *spans[-1], steps, *options
                future = self._executor.submit(_run_task, field, job.kind.__name__, job.arguments, *piece)
                self._futures.add(future)
                job.lent[future] = spans.pop()
            for future in wait(job.lent, 0.1, FIRST_COMPLETED).done:
                found.append(job.note(job.lent[future], future.result()))
                self._futures.discard(future)
                del job.lent[future]
        except Exception as error:
            if self._executor is not None:
                warn(f"the executor failed ({error!r}); its finished work is kept, and the rest is done here")
            self.close()
            self._executor, self._threads = None, 1
            spans += job.lent.values()
            job.lent.clear()
        job.spans += spans
        collect_garbage()
        return found

    def close(self) -> None:
        r"""Withdraw the tasks that have not begun."""
        while self._futures:
            self._futures.pop().cancel()
