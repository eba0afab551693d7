"""Orbits, runs of zeros and roots of unity, against their definitions."""

from itertools import product
from math import gcd
from random import Random

import numpy as np
import pytest
from sage.coding.cyclic_code import CyclicCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import AbelianCode, QuasiCyclicCode
from sage_bms.codes.cyclic.bch import bch_bounds, longest_run
from sage_bms.codes.cyclic.orbits import Orbits, unit_steps
from sage_bms.codes.cyclic.zeros import CyclicZeros


@pytest.mark.parametrize(
    ("q", "periods"), [(2, (1,)), (2, (21,)), (3, (4, 10)), (4, (3, 1, 7)), (11, (5, 2))]
)
def test_orbits(q, periods):
    orbits, indices = Orbits(periods, q), list(product(*map(range, periods)))
    for place, m in enumerate(indices):
        multiples = [
            tuple(a * q**j % r for a, r in zip(m, periods, strict=True)) for j in range(len(indices))
        ]
        members = set(map(indices.index, multiples))
        assert set(orbits.orbit(place)) == members == set(np.flatnonzero(orbits.closure([place])))
        assert (orbits.leaders[place], orbits.orbit_sizes[place]) == (min(members), len(members))
        assert orbits.times(min(members), q ** int(orbits.turns[place])) == place


def run_length(zeros, n, first, step):
    return next((i for i in range(n) if (first + i * step) % n not in zeros), n)


@pytest.mark.parametrize(("q", "n"), [(2, 31), (2, 45), (3, 26), (13, 12)])
def test_the_bch_bound_is_that_of_an_exhaustive_search(q, n):
    random, orbits = Random(n), Orbits((n,), q)
    for _ in range(12):
        mask = orbits.closure(random.sample(range(1, n), random.randrange(n // 2)))
        zeros, steps = set(np.flatnonzero(mask).tolist()), [k for k in range(1, n) if gcd(k, n) == 1]
        lengths = {step: max(run_length(zeros, n, first, step) for first in range(n)) for step in steps}
        run = longest_run(np.flatnonzero(mask), n, unit_steps(n, q))
        assert run.length == max(lengths.values()) and set(run.exponents(n)) <= zeros
        assert all(bch_bounds(~mask, 0, step).tolist() == [lengths[step] + 1] for step in steps)


@pytest.mark.parametrize(("q", "n"), [(2, 21), (3, 13), (4, 15), (7, 6)])
def test_a_generator_polynomial_has_the_zeros_that_sage_finds(q, n):
    x = GF(q)["x"].gen()
    for factor, _ in (x**n - 1).factor():
        code = CyclicCode(generator_pol=(x**n - 1) // factor, length=n)
        zeros = CyclicZeros.of_code(code)
        assert (zeros.exponents.tolist(), zeros.roots.root) == (code.defining_set(), code.primitive_root())


@pytest.mark.parametrize(
    ("q", "n", "abelian", "quasi_cyclic"),
    [
        (2, 5, "a^3", "z4^3"),
        (3, 4, "a + 1", "z2 + 1"),
        (4, 5, "a^3", "z4^3"),
        (7, 3, "4", "4"),
        (17, 16, "3", "3"),
    ],
)
def test_default_roots_stay_as_released(q, n, abelian, quasi_cyclic):
    # Another root would make a stored defining set mean another code.
    assert str(AbelianCode(GF(q), (n,), []).roots()[0]) == abelian
    assert str(QuasiCyclicCode([[1]], n, field=GF(q))._structure().roots.root) == quasi_cyclic


def test_zeros_in_a_field_whose_group_is_too_hard_to_factor():
    """The roots of unity of order 1019 lie in GF(2^1018)."""
    x = GF(2)["x"].gen()
    repetition = CyclicCode(length=1019, generator_pol=(x**1019 + 1) // (x + 1))
    assert repetition.decoder("BMS").designed_distance() == 1019
