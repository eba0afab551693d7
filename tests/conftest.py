import pytest

import sage_bms  # noqa: F401  (starts Sage, so that tests may import its modules in any order)
from sage_bms.univariate.crossovers import MEASURED, Crossovers


@pytest.fixture
def hurry(monkeypatch):
    """A function after which the quasi-linear methods take even the shortest input."""

    def lower():
        for kind in MEASURED:
            monkeypatch.setitem(MEASURED, kind, Crossovers(0, 0, 0, 0, leaf=3, recurrence=2, block=3))

    return lower
