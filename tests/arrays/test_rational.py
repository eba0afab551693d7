"""``bms`` over the rationals and large prime fields, against the readable engine."""

import pickle
from itertools import islice
from math import comb, prod
from random import Random

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import bms
from sage_bms.arrays import rational
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.linear import lifting
from sage_bms.linear.lifting import lifting_primes

P = prod(islice(lifting_primes(), 4))


def check(table, ring):
    found, expected = bms(table, ring), bms(table, ring, algorithm="generic")
    assert repr(found) == repr(expected)
    assert found.polynomials() == expected.polynomials()
    assert pickle.loads(pickle.dumps(found)).auxiliary_polynomials() == expected.auxiliary_polynomials()


@pytest.mark.parametrize("count", [24, 25])
@pytest.mark.parametrize(
    "term",
    [
        lambda n: 0,
        lambda n: P * 2**n,
        lambda n: P * 2**n + 3**n,
        lambda n: 1 + (P + 1) ** n,
        lambda n: QQ(2) ** n / P + n,
        lambda n: 2**n + P * (n == 23),
        lambda n: comb(2 * n, n) // (n + 1),
        lambda n: QQ(Random(n).randint(-9, 9)) / (n + 1),
    ],
)
def test_sequences(term, count):
    check(list(map(term, range(count))), QQ["x"])


@pytest.mark.parametrize("shape", ["triangle", "square", "ragged"])
@pytest.mark.parametrize(
    "term",
    [
        lambda i, j: 0,
        lambda i, j: comb(i, j),
        lambda i, j: P * comb(i + j, j),
        lambda i, j: P * 2**i + 3**j + QQ(i * j) / 7,
        lambda i, j: 2**i * 3**j + P * (i == j == 3),
        lambda i, j: Random(9 * i + j).randrange(3),
    ],
)
def test_arrays(term, shape):
    length = {"triangle": lambda i: 7 - i, "square": lambda i: 5, "ragged": lambda i: i + 1}[shape]
    check([[term(i, j) for j in range(length(i))] for i in range(5 if shape == "square" else 7)], QQ["x,y"])


@pytest.mark.parametrize("factor", [next(lifting_primes()), P])
def test_a_column_that_the_first_primes_divide(factor):
    table = [[None] + [factor * 2**j for j in range(1, 12)], [2**j for j in range(12)]]
    assert bms(table, QQ["x,y"]).footprint() == [(0, 0)]
    check(table, QQ["x,y"])


def test_votes_that_the_first_primes_divide():
    check([None if n % 4 == 1 else 2**n + P * 3**n + (P + 5) ** n for n in range(29)], QQ["x"])


def test_an_unlucky_trial_prime_leads_to_no_false_claim(monkeypatch):
    monkeypatch.setattr(rational, "_trial_field", lambda values: arithmetic(GF(5)))
    rng, ring = Random(1), QQ["x,y"]
    for _ in range(8):
        a, b, c = (rng.choice([1, 2, 5, 6]) for _ in range(3))
        table = [[a ** (2 - i) * 2**j + b * c**j * (i == 1) for j in range(12)] for i in range(2)]
        table[0][rng.randrange(3)] = None
        found, expected = bms(table, ring), bms(table, ring, algorithm="generic")
        assert not found.is_minimal() or (expected.is_minimal() and found.footprint() == expected.footprint())
        assert not found.is_unique() or (expected.is_unique() and found == expected)


def test_a_few_long_entries_with_holes_take_few_primes(monkeypatch):
    monkeypatch.setattr(lifting, "lifting_primes", lambda: islice(lifting_primes(), 60))
    rng = Random(1)
    terms = [1, 2, 3, None, *(rng.getrandbits(200) for _ in range(20))]
    terms[12] = terms[18] = None
    check(terms, QQ["x"])


@pytest.mark.parametrize("p", [2**64 + 13, 2**127 - 1, 2**255 - 19])
def test_large_primes(p):
    rng, ring = Random(p), GF(p)["x"]
    for count in (1, 2, 17, 40, 75):
        check([rng.randrange(p) for _ in range(count)], ring)
        check([int(rng.random() < 0.1) for _ in range(count)], ring)
        check([0] * count + [p - 1] * count, ring)
        check([pow(3, n, p) + (n == count) for n in range(count + 9)], ring)
