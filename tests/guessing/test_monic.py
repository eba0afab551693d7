"""``extend_array`` and ``far_term`` over the integers and modulo a composite number."""

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_bms import extend_array, far_term

RINGS = [ZZ, Zmod(4), Zmod(7), Zmod(10**9), Zmod(6**40)]


def fibonacci(ring, n):
    step = matrix(ring, [[1, 1], [1, 0]] if n >= 0 else [[0, 1], [1, -1]])
    return (step ** abs(n))[0, 1]


@pytest.mark.parametrize("ring", RINGS)
def test_one_variable(ring):
    t = ring["t"].gen()
    values = extend_array(1 + t - t**2, [0, 1], 60)
    assert values == [fibonacci(ring, n) for n in range(60)] and values[-1].parent() is ring
    for n in 0, 1, -7, 1000 if ring is ZZ else 10**30:
        value = far_term(1 + t - t**2, n, [0, 1])
        assert value == fibonacci(ring, n) and value.parent() is ring


@pytest.mark.parametrize("ring", RINGS)
def test_two_variables(ring):
    x, y = ring["x,y"].gens()
    basis = [x - y - 1, y**2 - y - 1]
    assert extend_array(basis, [[0, 1]], (5, 6)) == [
        [fibonacci(ring, 2 * i + j) for j in range(6)] for i in range(5)
    ]
    assert far_term(basis, (500, -3), [[0, 1]]) == fibonacci(ring, 997)


def test_refusals():
    t, s, (x, y) = ZZ["t"].gen(), Zmod(12)["s"].gen(), Zmod(12)["x,y"].gens()
    for call, message in [
        (lambda: extend_array(2 * t - 1, [4], 3), "monic"),
        (lambda: far_term(2 * s - 1, 5, [1]), "monic"),
        (lambda: far_term(t - 2, -1, [1]), "no integer"),
        (lambda: extend_array(t - 2, [QQ(1) / 2], 3), "no integer"),
        (lambda: far_term(s - 2, -1, [1]), "backwards"),
        (lambda: extend_array(s - 2, [1, 3], 3), "conflict"),
        (lambda: extend_array(s - 2, [None, 2], 3), "initial values"),
        (lambda: far_term([x - 2], (3, 3), [[1]]), "infinitely many"),
        (lambda: far_term([x**2 - 1, x * y - 2, y**2 - 1], (3, 3), [[0, 0], [0]]), "Gröbner"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
