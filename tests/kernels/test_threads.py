"""A job that needs Sage is done by the calling thread, with no care on the part of whoever wrote it."""

import re
import threading
from pathlib import Path

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF

import sage_bms
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.threads import in_main_thread, share

A = arithmetic(GF(7))


class Tables:
    @cached_property
    def table(self):
        return in_main_thread()


STEPS = {
    "table": lambda: Tables().table,
    "element": lambda: A.element(1),
    "scalar": lambda: A.scalar(-1),
    "encode": lambda: A.encode([1]),
    "decode": lambda: A.decode(A.zeros(1)),
    "vector": lambda: A.vector(A.zeros(1)),
    "generic": lambda: arithmetic(A.field, "generic").zeros(1),
}


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("threads", [2, 5])
def test_jobs_that_reach_sage_are_each_done_once_in_the_main_thread(step, threads):
    tried, done = threading.Event(), []

    def work(job):
        assert tried.wait(60) if in_main_thread() else not tried.set()
        STEPS[step]()
        done.append((job, in_main_thread()))

    share(work, range(9), threads)
    assert sorted(done) == [(job, True) for job in range(9)]


def test_the_tables_of_decoders_are_all_guarded():
    root = Path(sage_bms.__file__).parent
    files = [path for layer in ("codes", "kernels", "univariate") for path in (root / layer).rglob("*.py")]
    unguarded = re.compile(r"^from functools import .*cached_property", re.MULTILINE)
    assert files and not [path for path in files if unguarded.search(path.read_text(encoding="utf-8"))]


@pytest.mark.parametrize("kind", [TypeError, ValueError])
def test_a_count_that_is_no_integer_is_caught_as_either_error(kind):
    decoder = sage_bms.HermitianCode(2, 3).decoder()
    with pytest.raises(kind, match="threads must be an integer"):
        decoder.decode_many([[0] * 8], threads=1.5)
    for name in ("errors", "max_words", "in_flight", "seed"):
        with pytest.raises(kind, match=f"{name} must be an integer"):
            sage_bms.simulate(decoder, 0.1, **{name: 1.5})
