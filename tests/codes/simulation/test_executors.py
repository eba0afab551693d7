"""Sage computes in main threads only, whatever the executor, and a lost worker loses no finished work."""

import gc
import multiprocessing
import os
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import pytest
from sage.coding.bch_code import BCHCode
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import SystematicReedSolomonCode, simulate
from sage_bms.codes.simulation.trials import Trials
from sage_bms.kernels.threads import paused_collector

SMALL = GeneralizedReedSolomonCode(list(GF(5))[1:], 2)
FORK = multiprocessing.get_context("fork")


def studies(executor=None):
    """The first two compute with PARI, in the field of 3^11 elements."""
    field = GF(3**11, "a")
    large = GeneralizedReedSolomonCode([field.gen() ** i for i in range(8)], 4)
    options = {"seed": 1, "executor": executor}
    return [
        simulate(BCHCode(GF(3), 23, 3).decoder("BMS"), 0.05, max_words=40, **options),
        simulate(large.decoder("BMS"), 0.2, max_words=40, **options),
        simulate(SMALL.decoder("Gao"), 0.3, max_words=40, **options),
        simulate(SystematicReedSolomonCode.dvb().decoder(), [0.013, 0.03], errors=150, **options),
    ]


@pytest.fixture(scope="module")
def alone():
    return studies()


@pytest.mark.filterwarnings("error:the executor failed")
def test_pools(alone):
    for pool in (ProcessPoolExecutor(1, FORK), ThreadPoolExecutor(2)):
        with pool:
            assert studies(pool) == alone
    assert gc.isenabled()


@pytest.mark.filterwarnings("error:the executor failed")
@pytest.mark.parametrize("processes", [False, True])
def test_dask(alone, processes):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    options |= {"protocol": "tcp://", "worker_dashboard_address": "127.0.0.1:0"}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        paused_collector(),  # between the simulations, Dask's own threads would free PARI's objects
        distributed.LocalCluster(processes=processes, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert studies(client.get_executor()) == alone


def test_threads_get_arrays_only_and_collect_no_garbage(monkeypatch):
    seen, run = set(), Trials.run

    def recording(trials, *arguments):
        seen.add((trials._length, threading.current_thread() is threading.main_thread(), gc.isenabled()))
        return run(trials, *arguments)

    monkeypatch.setattr(Trials, "run", recording)
    with ThreadPoolExecutor(2) as pool:
        studies(pool)
    assert seen == {(23, True, False), (8, True, False), (4, True, False), (204, False, False)}


def test_forked_workers_collect_their_garbage():
    with ProcessPoolExecutor(1, FORK) as pool:
        simulate(SMALL.decoder("BMS"), 0.3, executor=pool)
        assert pool.submit(gc.isenabled).result()


class FatalChannel(StaticErrorRateChannel):
    """Ends any process but the one that made it."""

    def transmit_unsafe(self, message):
        if os.getpid() != self.owner:
            os._exit(1)
        return super().transmit_unsafe(message)


def test_a_worker_that_dies():
    fatal = FatalChannel(SMALL.ambient_space(), 2)
    fatal.owner = os.getpid()
    arguments, options = (SMALL.decoder("BMS"), [0.3, fatal, 0.2]), {"seed": 2, "max_words": 50}
    with ProcessPoolExecutor(1, FORK) as pool, pytest.warns(RuntimeWarning, match="BrokenProcessPool"):
        assert simulate(*arguments, executor=pool, **options) == simulate(*arguments, **options)


class LosesItsThirdTask(Executor):
    submitted = 0

    def submit(self, function, *arguments):
        future, self.submitted = Future(), self.submitted + 1
        if self.submitted == 3:
            future.set_exception(BrokenProcessPool("lost"))
        else:
            future.set_result(function(*arguments))
        return future


def test_finished_batches_are_not_run_again(monkeypatch):
    numbers, run = [], Trials.run
    monkeypatch.setattr(Trials, "batches", lambda _, point, words: enumerate([16] * (words // 16)))
    options = {"seed": 3, "errors": 10**6, "max_words": 16 * 200}
    expected = simulate(SMALL.decoder("BMS"), 0.3, **options)
    monkeypatch.setattr(Trials, "run", lambda *given: numbers.append(given[3]) or run(*given))
    with pytest.warns(RuntimeWarning, match="lost"):
        assert simulate(SMALL.decoder("BMS"), 0.3, executor=LosesItsThirdTask(), **options) == expected
    assert sorted(numbers) == list(range(200))


def test_what_cannot_be_pickled():
    class Local(StaticErrorRateChannel):
        pass

    arguments, options = (SMALL.decoder("BMS"), Local(SMALL.ambient_space(), 1)), {"max_words": 5}
    with ProcessPoolExecutor(1, FORK) as pool, pytest.warns(RuntimeWarning, match="cannot be pickled"):
        assert simulate(*arguments, executor=pool, **options)[0].words == 5


def test_an_error_of_the_channel_is_raised():
    class Faulty(StaticErrorRateChannel):
        def transmit_unsafe(self, message):
            raise KeyError("faulty")

    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyError, match="faulty"):
        simulate(SMALL.decoder("BMS"), Faulty(SMALL.ambient_space(), 1), executor=pool)
    assert gc.isenabled()


def test_executors_that_are_refused():
    with pytest.raises(TypeError, match="executor, not 4"):
        simulate(SMALL.decoder("BMS"), 0.1, executor=4)
    pool = ThreadPoolExecutor(1)
    pool.shutdown()
    with pytest.raises(RuntimeError, match="shutdown"):
        simulate(SMALL.decoder("BMS"), 0.1, executor=pool)
