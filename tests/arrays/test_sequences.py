"""The subquadratic form against the engine."""

import random

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import bms
from sage_bms.arrays import methods


@pytest.mark.parametrize("p", [2, 3, 2**31 - 1, 2**61 - 1])
def test_long_sequences_get_the_same_answer(p, monkeypatch, hurry):
    rng, R = random.Random(6), GF(p)["x"]
    tables = [
        [rng.randrange(p) if rng.random() < density else 0 for _ in range(rng.randint(20, 200))] + [1]
        for density in (1, 1, 1, 0.5, 0.05, 0.01, 0)
    ]
    tables.append(tables[0][:17] * 9)
    direct = [bms(table, R) for table in tables]
    monkeypatch.setattr(methods, "LONG_SEQUENCE", 4)
    hurry()
    for table, expected in zip(tables, direct, strict=True):
        result = bms(table, R)
        assert result == expected and result.auxiliary_polynomials() == expected.auxiliary_polynomials()
