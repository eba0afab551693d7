r"""
Running batches on an executor, so that Sage computes in main threads only.

An executor pickles, unpickles and drops its tasks in threads of its own, so a task holds nothing
but strings, bytes and integers. What happens to it depends on where it arrives:

- the main thread of another process opens the pickled trials and runs them;
- any other thread there, as in a Dask worker, passes it to a child process of its own;
- a thread of the caller's process runs it if that touches arrays only, and else hands it back.
"""

import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import nullcontext
from functools import lru_cache
from itertools import count, islice
from typing import BinaryIO, NamedTuple
from uuid import uuid4

from sage_bms.codes.simulation.trials import Tally, Trials
from sage_bms.kernels.confinement import NeedsMainThread, arrays_only
from sage_bms.kernels.threads import PATIENCE, collect_garbage, in_main_thread, keep_while

#: How many batches one task holds, which spreads the cost of sending it.
_TASK_BATCHES = 16

#: The child's answers go to its standard output, and whatever Sage prints to its standard error.
_CHILD = (
    "import os, sys; answers = os.fdopen(os.dup(1), 'wb'); os.dup2(2, 1); sys.path[:] = sys.argv[1:]; "
    f"from {__name__} import serve; serve(sys.stdin.buffer, answers)"
)

#: The running simulations, by name.
_running: dict[str, "Workers"] = {}

_SESSION = uuid4().hex

_this_thread = threading.local()


def _origin() -> str:
    r"""Return how the names of this process's simulations begin, and those of no other, forked or remote."""
    return f"{_SESSION}:{os.getpid()}:"


class Task(NamedTuple):
    r"""Batches on one channel of the simulation ``name``, whose trials are ``stored`` or else could not be."""

    name: str
    stored: bytes | str
    seed: int
    point: int
    batches: list[tuple[int, int]]


class Workers:
    r"""
    An executor at work on one simulation. Once it fails, the caller does what is left.

    INPUT:

    - ``trials`` -- the decoder and the channels
    - ``executor`` -- a ``concurrent.futures`` executor
    - ``in_flight`` -- how many tasks it holds at a time
    """

    def __init__(self, trials: Trials, executor: Executor, in_flight: int) -> None:
        self._trials, self._executor, self._in_flight = trials, executor, in_flight
        self._name, self._has_begun, self._has_failed = _origin() + uuid4().hex, False, False
        self._change, self._busy, self._is_closed = threading.Condition(), 0, False
        self._stored: bytes | str = b""
        if not isinstance(executor, ThreadPoolExecutor):
            try:
                self._stored = trials.dumps()
            except Exception as error:  # no matter, if the workers turn out to be threads
                self._stored = f"the decoder and the channels cannot be pickled: {error}"
        _running[self._name] = self

    def close(self) -> None:
        r"""Stop this process's threads, and take the trials out of their reach."""
        del _running[self._name]
        with self._change:
            self._is_closed = True
            self._change.wait_for(lambda: not self._busy, PATIENCE)
            keep_while(lambda: self._busy > 0, self._trials)
            del self._trials

    def run_here(self, task: Task) -> list[Tally] | None:
        r"""Return the tallies of a task in the caller's process, or ``None`` if this thread must not."""
        with self._change:
            if self._is_closed or not (in_main_thread() or self._trials.suits_threads(task.point)):
                return None
            self._busy += 1
            run = self._trials.run
        try:
            with nullcontext() if in_main_thread() else arrays_only():
                return [run(task.seed, task.point, *batch) for batch in task.batches if not self._is_closed]
        except NeedsMainThread:
            return None
        finally:
            del run
            with self._change:
                self._busy -= 1
                self._change.notify_all()

    def tallies(
        self, seed: int, point: int, batches: Iterable[tuple[int, int]]
    ) -> Generator[Tally, None, None]:
        r"""Yield the batches' tallies in their own order, whoever computes them."""
        pending: deque[tuple[Task, Future[list[Tally] | None] | None]] = deque()
        batches = iter(batches)
        try:
            for finished in count():
                # Few tasks run ahead at first, since an early stop wastes them.
                while len(pending) < min(self._in_flight, 2 + 2 * finished) and (
                    some := list(islice(batches, _TASK_BATCHES))
                ):
                    task = Task(self._name, self._stored, seed, point, some)
                    pending.append((task, self._submit(task)))
                if not pending:
                    return
                yield from self._results(*pending[0])
                pending.popleft()
        finally:
            for _, future in pending:
                if future is not None:
                    future.cancel()

    def _submit(self, task: Task) -> Future[list[Tally] | None] | None:
        if self._has_failed:
            return None
        try:
            future = self._executor.submit(_run, *task)
        except Exception as error:
            if not (self._has_begun or isinstance(error, BrokenExecutor)):
                raise
            self._give_up(error)
            return None
        self._has_begun = True
        return future

    def _results(self, task: Task, future: Future[list[Tally] | None] | None) -> Iterator[Tally]:
        collect_garbage()
        found, failure = None, None
        if future is not None and (future.done() or not self._has_failed):
            try:
                found = future.result()
            except Exception as error:
                failure = error
        elif future is not None:
            future.cancel()
        if found is not None:
            yield from found
            return
        for tally in self._trials.tallies(task.seed, task.point, task.batches):  # the decoder's errors recur
            if failure is not None:
                self._give_up(failure)
            collect_garbage()
            yield tally

    def _give_up(self, error: BaseException) -> None:
        if not self._has_failed:
            self._has_failed = True
            cause = f"{type(error).__name__}: {error}"
            message = f"the executor failed ({cause}); its finished work is kept, and the rest is done here"
            warnings.warn(message, RuntimeWarning, stacklevel=5)


def _run(
    name: str, stored: bytes | str, seed: int, point: int, batches: list[tuple[int, int]]
) -> list[Tally] | None:
    task = Task(name, stored, seed, point, batches)
    if name.startswith(_origin()):
        return workers.run_here(task) if (workers := _running.get(name)) else None
    if isinstance(stored, str):
        raise TypeError(stored)
    if not in_main_thread():
        return _ask_child(task)
    return list(_opened(stored).tallies(seed, point, batches))


@lru_cache(maxsize=2)
def _opened(stored: bytes) -> Trials:
    return Trials(*pickle.loads(stored))


def _ask_child(task: Task) -> list[Tally]:
    r"""Run a task in this thread's child process, which ends when this one closes its pipe."""
    child = getattr(_this_thread, "child", None)
    if child is None or child.poll() is not None:
        command = [sys.executable, "-c", _CHILD, *sys.path]
        child = _this_thread.child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert child.stdin is not None and child.stdout is not None
    try:
        child.stdin.write(pickle.dumps(task))
        child.stdin.flush()
        answer = pickle.load(child.stdout)
    except (EOFError, BrokenPipeError):
        raise RuntimeError(f"a worker's Sage process ended with the status {child.wait()}") from None
    if isinstance(answer, str):
        raise RuntimeError(answer)
    return answer


def serve(tasks: BinaryIO, answers: BinaryIO) -> None:
    r"""Answer each pickled task with its tallies, or with the text of its error, until the pipe closes."""
    while True:
        try:
            task = pickle.load(tasks)
        except EOFError:
            return
        try:
            answer: list[Tally] | str | None = _run(*task)
        except Exception as error:
            answer = f"{type(error).__name__}: {error}"
        try:
            answers.write(pickle.dumps(answer))
            answers.flush()
        except BrokenPipeError:
            os._exit(0)
