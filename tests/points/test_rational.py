"""Work modulo primes against work with fractions, and Padé approximants against linear algebra."""

import pickle
from itertools import islice, product
from math import factorial, prod
from random import Random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms import interpolate, pade, simultaneous_pade, vanishing_ideal
from sage_bms.linear.lifting import lifting_primes

PRIMES = list(islice(lifting_primes(), 4))
P = prod(PRIMES)
T = QQ["t"]
t = T.gen()


def fraction(rng):
    return QQ(rng.randint(-20, 20)) / rng.randint(1, 6)


def samples():
    rng = Random(0)
    line = [(i, 2 * i) for i in range(9)]
    return {
        "fractions": [(fraction(rng), fraction(rng)) for _ in range(12)],
        "points that meet": [*line, (P, 0), (1, 2 + P)],
        "nearly on a line": [*line, (10, 20 + P)],
        "nearly on a parabola": [(i, i * i + P * (i == 3)) for i in range(11)],
        "primes in denominators": [*line, *((QQ(1) / p, 3) for p in PRIMES)],
        "a grid": list(product(range(3), range(4))),
    }


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("name", samples())
def test_points(name, order):
    ring, points, rng = PolynomialRing(QQ, "x,y", order=order), samples()[name], Random(1)
    ideal, expected = (vanishing_ideal(points, ring, algorithm=a) for a in (None, "generic"))
    assert ideal.gens() == expected.gens() == pickle.loads(pickle.dumps(ideal)).gens()
    assert list(map(str, ideal.gens())) == list(map(str, expected.gens()))
    assert ideal.footprint() == expected.footprint()
    assert ideal.add_points(points[:2], 2).add_points([]).gens() == expected.add_points(points[:2], 2).gens()
    for values in ([fraction(rng) for _ in points], [P * (i == 1) + u for i, (u, _) in enumerate(points)]):
        for function in (interpolate, pade):
            assert function(points, values, ring) == function(points, values, ring, algorithm="generic")


def test_derivatives():
    rng, ring = Random(2), QQ["x,y"]
    points, orders = samples()["fractions"][:4], [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0)]
    values = [{order: fraction(rng) for order in orders} for _ in points]
    assert vanishing_ideal(points, ring, 3).gens() == vanishing_ideal(points, ring, 3, "generic").gens()
    for function in (interpolate, pade):
        assert function(points, values, ring) == function(points, values, ring, algorithm="generic")


def test_pade_modulo_an_ideal():
    ring = QQ["x,y"]
    x, y = ring.gens()
    for f in (sum((x + 2 * y) ** i / factorial(i) for i in range(5)), 1 + P * x * y, x + y**2 / P):
        for ideal in (ring.ideal(x, y) ** 5, ring.ideal(x**3 - P * y - 1, y**2 - x / 3)):
            assert pade(f, ideal) == pade(f, ideal, algorithm="generic")


def by_kernels(f, m, n):
    for degree in range(n + 1):
        rows = [[f[k - j] if k >= j else 0 for k in range(m + 1, m + n + 1)] for j in range(degree + 1)]
        if basis := matrix(f.base_ring(), degree + 1, n, rows).left_kernel().basis():
            a = f.parent()(list(basis[0])).monic()
            return (a * f).truncate(m + n + 1), a
    raise AssertionError


def test_every_short_binary_series():
    ring = GF(2)["t"]
    for size in range(1, 6):
        for f, m in product(map(ring, map(list, product((0, 1), repeat=size))), range(size)):
            assert pade(f, m, size - 1 - m) == by_kernels(f, m, size - 1 - m)


@pytest.mark.parametrize("field", [QQ, GF(2**127 - 1), GF(9, "a")])
def test_pade_by_degrees(field):
    rng, ring = Random(3), field["t"]
    for _ in range(40):
        m, n = rng.randrange(7), rng.randrange(7)
        f = ring([rng.choice([0, 0, 1, 2, P, 1 + P]) for _ in range(14)])
        expected = by_kernels(f, m, n)
        assert pade(f, m, n) == pade(f, m, n, algorithm="generic") == expected
        assert pade(f, ring.ideal(ring.gen() ** (m + n + 1)), numerator_terms=m + 1) == expected


def test_the_approximant_of_exp_has_its_closed_form():
    b = T([QQ(factorial(60 - k)) / factorial(k) / factorial(30 - k) for k in range(31)]).monic()
    assert pade(QQ[["t"]].gen().exp(61), 30, 30) == (b, b(-t))


def test_forms_of_a_series():
    for series in ([1, 1, 2, 3], (ZZ(1), 1, QQ(2), 3), ZZ["x"]([1, 1, 2, 3]), ZZ[["x"]]([1, 1, 2, 3], 4)):
        assert str(pade(series, 1, 2)) == "(-1, x^2 + x - 1)"
    assert pade([GF(5)(1), 1, 2, 3], 1, 2)[1].base_ring() is GF(5)
    for arguments, error, message in [
        (([1, 1, 2], 1, 2), ValueError, "3 coefficients"),
        ((QQ[["t"]].gen().exp(3), 2, 2), ValueError, "known only below degree 3"),
        ((t, -1, 2), ValueError, "m"),
        ((t, 1), TypeError, "two integers"),
        ((t, 1, 1, 2), ValueError, "either"),
        ((QQ["x,y"].gen(), 1, 1), TypeError, "give an ideal"),
        (([1.0, 0.5], 0, 1), ValueError, "floating-point"),
    ]:
        with pytest.raises(error, match=message):
            pade(*arguments)


def test_simultaneous_pade():
    rng = Random(4)
    for _ in range(25):
        series = [
            T([rng.choice([0, 1, P, QQ(1) / PRIMES[1], fraction(rng)]) for _ in range(8)]) for _ in range(2)
        ]
        shifts = [rng.randrange(4) for _ in range(3)]
        found, expected = (
            simultaneous_pade(series, 8, shifts=shifts, algorithm=a) for a in (None, "generic")
        )
        assert found == expected
