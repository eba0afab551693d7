"""``bms`` over the rationals and large prime fields, against the readable engine."""

import pickle
from itertools import chain, islice, product
from math import comb, prod
from random import Random

import pytest
from arrays.array_examples import holds
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms import bms
from sage_bms.arrays import methods, rational
from sage_bms.arrays.runs import PreparedRun
from sage_bms.arrays.translator import Translator
from sage_bms.linear import lifting
from sage_bms.linear.lifting import lifting_primes

P = prod(islice(lifting_primes(), 4))


@pytest.fixture(autouse=True)
def primes_for_small_tables(monkeypatch):
    monkeypatch.setattr(rational, "_FEW_FRACTIONS", 8)


def check(table, ring, **options):
    found, expected = bms(table, ring, **options), bms(table, ring, algorithm="generic", **options)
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


def irregular_table(rng):
    """A sum of a few geometric arrays whose ratios and weights collide modulo small primes, with holes."""
    shape = rng.choice([(16,), (20,), (2, 9), (4, 4), (4, 5)])
    parts = [
        [rng.choice([1, 2, 3, 6, 7, -5]) for _ in range(1 + len(shape))] for _ in range(rng.randint(1, 3))
    ]
    share, noise = rng.choice([0.1, 0.2, 0.3]), rng.choice([0, 0, 0.1])
    table = {
        a: sum(c * prod(map(pow, ratios, a)) for c, *ratios in parts) + 6 * (rng.random() < noise)
        for a in product(*map(range, shape))
        if rng.random() > share
    }
    return table, PolynomialRing(QQ, len(shape), "x", order=rng.choice(["degrevlex", "degrevlex", "lex"]))


@pytest.mark.parametrize("seed", range(40))
def test_unlucky_primes(monkeypatch, seed):
    table, ring = irregular_table(Random(seed))
    expected, small = bms(table, ring, algorithm="generic"), [2, 3, 5][seed % 3]
    monkeypatch.setattr(lifting, "lifting_primes", lambda: chain([2, 3, 5, 7], lifting_primes()))
    for primes in ([small, 2**61 - 1], [2**61 - 1, small], [small, small]):
        monkeypatch.setattr(rational, "_trial_primes", lambda values, primes=primes: iter(primes))
        found = bms(table, ring)
        if max(primes) > small or expected.is_unique() or found.is_unique():
            assert found == expected and repr(found) == repr(expected)
        assert not found.is_minimal() or found.footprint() == expected.footprint()
        assert all(holds(f, table) for f in found.polynomials())


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize(
    "term", [lambda i, j: 5 * 2**i + 3**j, lambda i, j: 6**i * 2**j - 2**j, lambda i, j: 5 * (i + j)]
)
def test_a_unique_answer_is_found_when_both_trial_primes_are_unlucky(monkeypatch, term, order):
    monkeypatch.setattr(rational, "_trial_primes", lambda values: iter([5, 5]))
    table = [[None if i + j == 1 else term(i, j) for j in range(6)] for i in range(6)]
    ring = PolynomialRing(QQ, "x,y", order=order)
    assert bms(table, ring).is_unique()
    check(table, ring)


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize(
    "rows", [[[1, 2, 3], [4, 5, 7]], [[P, 0, 2 * P], [1, P + 1, 1]], [[1, 1], [1, 1 + P]], [[0, 0], [0, 0]]]
)
def test_periodic_and_padded_tables(rows, order):
    ring = PolynomialRing(QQ, "x,y", order=order)
    check(rows, ring, periods=(len(rows), len(rows[0])))
    found, expected = (
        methods._on_box(Translator(ring, algorithm).read([rows])).minimal for algorithm in (None, "generic")
    )
    assert Translator(ring).write(found) == Translator(ring).write(expected)


@pytest.mark.parametrize("primes", [(2, 2**61 - 1), (2**61 - 1, 5)])
def test_one_unlucky_prime_rules_out_no_origin(monkeypatch, primes):
    monkeypatch.setattr(rational, "_trial_primes", lambda values: iter(primes))
    band = [[comb(i, j) if i - j < 4 else None for j in range(4)] for i in range(7)]
    assert len(bms(band, QQ["x,y"]).footprint()) == 7
    check(band, QQ["x,y"])


def test_few_origins_are_tried_on_a_triangle_without_a_pattern(monkeypatch):
    rows, runs, finish = [[1]], [], PreparedRun.finish
    while len(rows) < 12:  # Stirling's numbers of the second kind
        rows.append([k * a + b for k, (a, b) in enumerate(zip([*rows[-1], 0], [0, *rows[-1]], strict=True))])
    monkeypatch.setattr(PreparedRun, "finish", lambda *arguments: runs.append(1) or finish(*arguments))
    assert len(bms(rows, QQ["x,y"]).footprint()) == 64
    assert len(runs) < 24


def test_a_small_table_takes_long_votes_rather_than_padding():
    rng = Random(1)
    table = [[None if rng.random() < 0.2 else rng.randrange(5) for _ in range(6)] for _ in range(6)]
    found = bms(table, QQ["x,y"])
    assert len(found.footprint()) < 22
    assert max(len(str(c)) for f in found.polynomials() for c in f.coefficients()) > 1000
    check(table, QQ["x,y"])


@pytest.mark.parametrize("field", [QQ, GF(65521)])
def test_a_sparse_table_is_padded_if_voting_leaves_more(field):
    ones = [(0, 2), (0, 6), (1, 7), (2, 4), (3, 3), (4, 0), (4, 4), (6, 2), (7, 1)]
    table = {a: field(a in ones) for a in product(range(9), repeat=2) if a not in [(2, 1), (3, 0)]}
    found = bms(table, PolynomialRing(field, "x,y", order="deglex"))
    assert len(found.footprint()) == 25
    assert all(holds(f, table) for f in found.polynomials())


def test_a_few_long_entries_with_holes_take_few_primes(monkeypatch):
    monkeypatch.setattr(lifting, "lifting_primes", lambda: islice(lifting_primes(), 60))
    rng = Random(1)
    terms = [1, 2, 3, None, *(rng.getrandbits(200) for _ in range(20))]
    terms[12] = terms[18] = None
    assert bms(terms, QQ["x"]) == bms(terms, QQ["x"], algorithm="generic")


@pytest.mark.parametrize("p", [2**64 + 13, 2**127 - 1, 2**255 - 19])
def test_large_primes(p):
    rng, ring = Random(p), GF(p)["x"]
    for count in (1, 2, 17, 40, 75):
        check([rng.randrange(p) for _ in range(count)], ring)
        check([int(rng.random() < 0.1) for _ in range(count)], ring)
        check([0] * count + [p - 1] * count, ring)
        check([pow(3, n, p) + (n == count) for n in range(count + 9)], ring)
