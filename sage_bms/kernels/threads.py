r"""
Sharing work on arrays among threads, while Sage's objects stay in the main one.

PARI, which computes in large finite fields, crashes when another thread calls it or frees one
of its objects. So threads get work on arrays only, the garbage collector runs in no other thread
while they work, and they never hold the last reference to anything of Sage's.
"""

import gc
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from sage_bms.kernels.confinement import NeedsMainThread, arrays_only

#: How many seconds an interrupted caller waits for the threads that are still at work.
PATIENCE = 0.2

#: How many seconds a thread first waits after it had to hand a job back.
_FIRST_PAUSE = 0.001

#: What such threads use, each with the test of whether they still do.
_lent: list[tuple[Callable[[], bool], object]] = []

#: Whether the automatic collector is off at our request.
_paused = False


def in_main_thread() -> bool:
    r"""Return whether Sage may compute here."""
    return threading.current_thread() is threading.main_thread()


def processor_count() -> int:
    r"""Return how many processors this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def keep_while(is_used: Callable[[], bool], held: object) -> None:
    r"""Keep ``held`` alive while another thread uses it; a later call frees it, in the caller's thread."""
    _lent[:] = [loan for loan in [*_lent, (is_used, held)] if loan[0]()]


def collect_garbage() -> None:
    r"""Do in this thread what the paused collector would have done by now."""
    if _paused:
        young, _, older = gc.get_count()
        if young > gc.get_threshold()[0]:
            gc.collect(2 if older > 100 else 1)


def _resume() -> None:
    global _paused
    if _paused:
        _paused = False
        gc.enable()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume)


@contextmanager
def paused_collector() -> Iterator[None]:
    r"""
    Keep the garbage collector from starting by itself, which it does in whatever thread is running.

    EXAMPLES::

        sage: import gc
        sage: from sage_bms.kernels.threads import paused_collector
        sage: with paused_collector():
        ....:     gc.isenabled()
        False
        sage: gc.isenabled()
        True
    """
    global _paused
    if not (gc.isenabled() and in_main_thread()):
        yield
        return
    try:
        _paused = True
        gc.disable()
        yield
        collect_garbage()
    finally:
        _resume()


def share(work: Callable[[int], None], jobs: range, threads: int) -> None:
    r"""
    Do each job in one of ``threads`` threads, this one among them; the first error stops them all.

    The others are for arrays only: a job that needs Sage there goes back to the head of the queue,
    to be begun again by this thread, or by another once this one has made the missing table.
    After Ctrl-C the others may still be finishing their jobs when this returns.

    EXAMPLES::

        sage: from sage_bms.kernels.threads import share
        sage: done = []
        sage: share(done.append, range(5), 2)
        sage: sorted(done)
        [0, 1, 2, 3, 4]
    """
    waiting, is_over = deque(jobs), threading.Event()
    errors: list[BaseException] = []

    def taken() -> Iterator[int]:
        with suppress(IndexError):
            while not errors:
                yield waiting.popleft()

    def assist() -> None:
        pause = _FIRST_PAUSE
        for job in taken():
            try:
                with arrays_only():
                    work(job)
                pause = _FIRST_PAUSE
            except NeedsMainThread:
                waiting.appendleft(job)
                if is_over.wait(pause):
                    return
                pause *= 2
            except Exception as error:
                errors.append(error)

    def run() -> None:
        try:
            for job in taken():
                work(job)
        except Exception as error:
            errors.append(error)

    others = [threading.Thread(target=assist, daemon=True) for _ in range(threads - 1)]
    with paused_collector():
        try:
            for thread in others:
                thread.start()
            run()
            is_over.set()
            for thread in others:
                while thread.is_alive():  # a signal that another thread caught would not end a plain join
                    thread.join(PATIENCE / 4)
            run()  # what they handed back at the last
        except BaseException as error:  # Ctrl-C, or a thread that could not start
            errors.append(error)
            is_over.set()
            for thread in filter(threading.Thread.is_alive, others):
                thread.join(PATIENCE / len(others))
            raise
        finally:
            # An interrupted ``join`` may mark a running thread as stopped, but leaves it listed.
            keep_while(lambda: not set(others).isdisjoint(threading.enumerate()), assist)
    if errors:
        raise errors[0]
