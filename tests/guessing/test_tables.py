"""``guess``: what it finds is true far beyond the table, and where there is nothing it finds nothing."""

import pickle
import warnings
from contextlib import suppress
from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import islice, product
from math import comb, factorial, gcd, isqrt, prod
from random import Random

import numpy as np
import pytest
from guessing import classical_tables as classical
from guessing.classical_tables import catalan, cube, triangle
from interruption import interrupted_after
from sage.arith.misc import primes_first_n
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_bms import guess
from sage_bms.guessing.tables.sequences import _impose
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.linear.dependencies import identity
from sage_bms.linear.lifting import lifting_primes


def assert_true(found, f, side):
    """Each relation holds on a cube of values that are computed anew."""
    f = cache(f)
    assert found
    for relation in found.relations():
        for i in product(range(side), repeat=len(next(iter(relation)))):
            assert not sum(c(*i) * f(*map(sum, zip(i, s, strict=True))) for s, c in relation.items()), (
                relation,
                i,
            )


def size(found):
    (relation,) = found.relations()
    return max(relation)[0], max(c.degree() for c in relation.values())


def planted(field, order, degree, count, seed=0):
    rng, ring = Random(seed), field["n"]
    polynomials = [ring([rng.randrange(1, 50) for _ in range(degree + 1)]) for _ in range(order)]
    terms = [field(rng.randrange(1, 50)) for _ in range(order)]
    for n in range(count - order):
        terms.append(sum(c(n) * u for c, u in zip(polynomials, terms[n:], strict=True)))
    return terms


@pytest.mark.parametrize(
    ("f", "count", "expected"),
    [
        (catalan, 10, (1, 1)),
        (classical.motzkin, 14, (2, 1)),
        (classical.apery, 20, (2, 3)),
        (classical.derangements, 14, (2, 1)),
        (classical.kreweras, 36, (3, 2)),
        (lambda n: QQ(1) / factorial(n), 10, (1, 1)),
        (lambda n: sum(QQ(1) / k for k in range(1, n + 1)), 14, (2, 1)),
        (lambda n: catalan(n - 20) if n >= 20 else 0, 36, (1, 2)),
        (lambda n: 2**n if n else 7, 14, (1, 1)),
        (lambda n: n**2, 14, (1, 2)),
        (lambda n: (-1) ** n, 20, (1, 0)),
    ],
)
def test_sequences(f, count, expected):
    found = guess(cube(f, count, 1))
    assert size(found) == expected
    assert_true(found, f, 50)
    assert [found.term(n) for n in (60, 3, 45, 46, 59)] == list(map(f, (60, 3, 45, 46, 59)))


@pytest.mark.parametrize(
    ("f", "table", "rule"),
    [
        (comb, triangle(comb, 8), "u(n + 1, k + 1) = u(n, k + 1) + u(n, k)"),
        (comb, cube(comb, 9), "u(n + 1, k + 1) = u(n, k + 1) + u(n, k)"),
        (
            classical.delannoy,
            cube(classical.delannoy, 8),
            "u(n + 1, k + 1) = u(n + 1, k) + u(n, k + 1) + u(n, k)",
        ),
        (classical.stirling1, triangle(classical.stirling1, 10), "u(n + 1, k + 1) = n*u(n, k + 1) + u(n, k)"),
        (
            classical.stirling2,
            triangle(classical.stirling2, 10),
            "u(n + 1, k + 1) = (k + 1)*u(n, k + 1) + u(n, k)",
        ),
        (
            classical.stirling2,
            cube(classical.stirling2, 10),
            "u(n + 1, k + 1) = (k + 1)*u(n, k + 1) + u(n, k)",
        ),
        (
            classical.eulerian,
            triangle(classical.eulerian, 10),
            "u(n + 1, k + 1) = (k + 2)*u(n, k + 1) + (n - k)*u(n, k)",
        ),
    ],
)
def test_triangles_and_squares(f, table, rule):
    found = guess(table)
    assert str(found.relations()[0]) == rule
    assert len(found.relations()) == (2 if f in (comb, classical.delannoy) else 1)
    assert_true(found, f, 20)
    assert [found.term(30, k) for k in range(31)] == [f(30, k) for k in range(31)]


@pytest.mark.parametrize(
    ("f", "side", "count"),
    [(classical.kreweras, 10, 1), (classical.trinomial, 7, 3), (classical.multinomial, 6, 3)],
)
def test_three_dimensions(f, side, count):
    found = guess(cube(f, side, 3))
    assert len(found.relations()) == count
    assert len(found.relations()[0]) == 4 and all(c.is_constant() for c in found.relations()[0].values())
    assert_true(found, f, side + 3)
    assert found.term(20, 3, 4) == f(20, 3, 4) != 0


def test_cones_and_sublattices():
    def walks(n, k):
        return comb(n, (n + k) // 2) if (n + k) % 2 == 0 and abs(k) <= n else 0

    found = guess({(n, k): walks(n, k) for n in range(12) for k in range(-n, n + 1, 2)})
    assert_true(found, walks, 20)
    assert found.term(20, 4) == walks(20, 4)
    assert_true(guess(cube(walks, 13)), walks, 24)
    for f in (lambda n, k: comb(n, 2 * k + 1)), (lambda n, k: comb(n, 3 * k)), classical.narayana:
        assert_true(guess(cube(f, 16)), f, 30)
    assert guess({2 * n + 5: catalan(n) for n in range(12)}).term(65) == catalan(30)


@cache
def schroeder(n, k):
    return (0 <= k <= n) and (n == 0 or schroeder(n, k - 1) + schroeder(n - 1, k - 1) + schroeder(n - 1, k))


@pytest.mark.parametrize(
    ("f", "rows", "outside"),
    [
        (lambda n, k: int(schroeder(n, k)), 12, {0}),
        (lambda n, k: comb(n + k, n) * (n - k + 1) // (n + 1), 10, {0}),
        (lambda n, k: min(k, n - k) + 1, 12, {0, None}),
        (lambda n, k: comb(n + 2, k + 1), 9, {None}),
        (lambda n, k: QQ((n + k + 2, k + 1)), 10, {None}),
        (lambda n, k: QQ((n + k + 2, n - k + 1)), 10, {None}),
    ],
)
def test_no_value_outside_a_triangle_is_computed_or_used(f, rows, outside):
    def term(n, k):
        with suppress(ValueError):
            return found.term(n, k)

    table = triangle(f, rows)
    for found in guess(table), guess([*table, [f(rows, k) for k in range(3)]]):  # noqa: B007
        assert term(13, 1) == f(13, 1)
        assert all(term(n, k) in (f(n, k), None) for n in (13, 20) for k in range(n + 1))
        assert {term(13, 14), term(13, 15), term(3, 5)} <= outside


def test_edges_of_any_slope():
    found = guess([[comb(n, 2 * k) for k in range(n // 2 + 1)] for n in range(14)])
    assert [found.term(30, k) for k in range(17)] == [comb(30, 2 * k) for k in range(17)]
    found = guess({(n, 2 * k - n): comb(n, k) for n in range(12) for k in range(n + 1)})
    assert [found.term(30, 2 * k - 30) for k in range(32)] == [comb(30, k) for k in range(32)]


@pytest.mark.parametrize(
    ("f", "count"),
    [
        (lambda n: sum(comb(n - k, k) for k in range(n + 1)), 9),
        (lambda n: n // 2, 18),
        (lambda n: n // 3, 24),
        (lambda n: n % 3, 24),
        (lambda n: 3**n + n if n > 3 else 9 * (n == 3), 20),
        (lambda n: QQ((2, 3)) ** n + 5**n if n > 5 else n * n + 1, 26),
    ],
)
def test_few_terms(f, count):
    for offset in 0, 1, -3:
        found = guess(dict(enumerate(cube(f, count, 1), offset)))
        assert found.term(100 + offset) == f(100)
    assert_true(guess(cube(f, count, 1)), f, 60)


def test_exceptions_print_as_a_proviso():
    terms = [7, 7] + [2**n for n in range(20)]
    assert str(guess(terms).relations()) == "[u(n + 1) = 2*u(n) for n not in {0, 1}]"
    assert latex(guess(terms).relations()[0]).endswith(r"n \notin \{0, 1\}")
    assert not guess(terms, degree=0)


def test_a_rule_that_has_broken_once_is_not_trusted():
    for f in (lambda n: len(str(n))), (lambda n: int(str(n + 1) * 2)):
        assert not [count for count in range(12, 80, 6) if guess(cube(f, count, 1))]
    assert guess([min(n, 5) for n in range(60)]).term(1000) == 5


def test_relations_of_digits_are_withheld():
    sums, no_zero = [sum(map(int, str(n))) for n in range(120)], [n for n in range(100) if "0" not in str(n)]
    for terms in sums[:70], sums[:100], no_zero, [int(str(n)[::-1]) for n in range(100)]:
        with pytest.warns(UserWarning, match="decimal digits"):
            assert not guess(terms)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not guess(sums)
        assert guess([n // 10 for n in range(80)], order=11).term(1234) == 123
        for f, count in (lambda n: n % 10, 80), (lambda n: n // 5, 80), (lambda n: n // 10, 120):
            assert guess(cube(f, count, 1)).term(1234) == f(1234)


def test_famous_sequences_have_none_at_any_length():
    bell, primes = cube(classical.bell, 60, 1), primes_first_n(60)
    for terms in primes, classical.partitions(60), bell:
        assert not [count for count in range(1, 61) if guess(terms[:count])]
    assert not guess(classical.partitions(600))


@pytest.mark.parametrize(
    "f", [isqrt, int.bit_length, lambda n: isqrt(2 * n * n), lambda n: int(isqrt(n) ** 2 == n), lambda n: 0]
)
def test_long_runs_and_zeros_confirm_nothing(f):
    assert not [count for count in range(5, 130, 6) if guess(cube(f, count, 1))]


@pytest.mark.parametrize("field", [GF(2), GF(4), QQ])
def test_random_tables_have_none(field):
    rng, elements = Random(0), list(islice(field, 101))
    assert not [count for count in range(2, 120, 2) if guess(rng.choices(elements, k=count), field=field)]
    entry = cache(lambda *index: rng.choice(elements))
    assert not guess(cube(entry, 12))
    assert not guess(cube(lambda n, k: entry(*sorted((n, k))), 10))
    assert not guess(triangle(lambda n, k: entry(n, min(k, n - k)), 12))
    assert not guess(cube(lambda n, k: entry(n, k) * (k <= n and (n + k) % 5 == 0), 12))


def test_tables_of_number_theory_have_none():
    assert not guess(cube(gcd, 12)) and not guess(cube(int.__xor__, 8)) and not guess(cube(int.__xor__, 12))
    assert not guess([[i ^ j for j in range(12 - i)] for i in range(12)])


def test_one_wrong_entry_is_noticed():
    for place in 25, 39:
        terms = cube(catalan, 40, 1)
        terms[place] += 1
        assert all(
            not sum(c(n) * terms[n + s] for (s,), c in relation.items())
            for relation in guess(terms).relations()
            for n in range(40 - max(relation)[0])
        )
    assert not guess(terms)
    rows = triangle(comb, 12)
    rows[11][11] = 2
    assert "u(n + 1, k + 1) = u(n, k + 1) + u(n, k)" in str(guess(rows))
    rows[11][5] += 1
    assert not guess(rows, order=1, degree=1)


@pytest.mark.parametrize(
    ("field", "order", "degree", "count"),
    [
        (QQ, 6, 30, 300),
        (GF(65521), 5, 12, 1000),
        (GF(65521), 150, 0, 400),
        (QQ, 140, 0, 320),
        (GF(2), 1, 0, 30),
        (GF(7), 3, 2, 80),
        (GF(2**61 - 1), 7, 3, 300),
        (GF(2**127 - 1), 2, 3, 30),
    ],
)
def test_planted(field, order, degree, count):
    terms = planted(field, order, degree, count + 20, seed=4) if field.cardinality() != 2 else [field(1)] * 50
    found = guess(terms[:count])
    assert size(found) == (order, degree)
    assert found.term(count + 19) == terms[-1]


def test_other_fields():
    bits = Random(0).choices(range(2), k=17)
    while len(bits) < 120:
        bits.append(bits[-17] ^ bits[-14])
    assert sorted(guess(bits[20:], field=GF(2)).relations()[0]) == [(0,), (3,), (17,)]
    a = GF(49, "a").gen()
    terms = [prod((a + k for k in range(n)), start=a**0) for n in range(50)]
    assert guess(terms[:30]).term(49) == terms[49]
    n = ZZ["n"].gen()
    terms = [prod((n + k for k in range(m)), start=n**0) for m in range(15)]
    assert guess(terms[:10]).term(14) == terms[14]
    assert_true(guess(triangle(classical.stirling2, 16), field=GF(5)), classical.stirling2, 30)


def test_what_is_ruled_out_has_no_solution_in_sage():
    terms = primes_first_n(24)
    for (order,), degree in guess(terms).ruled_out():
        rows = [
            [n**e * u for u in terms[n : n + order + 1] for e in range(degree + 1)] for n in range(24 - order)
        ]
        assert matrix(rows).rank() == len(rows[0]) >= 12
    assert guess(cube(catalan, 30, 1), order=3, degree=0).ruled_out() == [((3,), 0)]
    assert guess(triangle(classical.eulerian, 12), order=2, degree=0).ruled_out() == [((2, 2), 0)]


def test_bounds():
    assert size(guess([n**2 for n in range(20)], degree=0)) == (3, 0)
    assert not guess(cube(classical.motzkin, 40, 1), order=1)
    assert not guess(cube(classical.apery, 40, 1), order=2, degree=2)
    assert size(guess(cube(classical.apery, 40, 1), order=4, degree=5)) == (2, 3)
    assert len(guess(triangle(comb, 12), degree=0).relations()) == 1


def test_unlucky_primes_cost_only_time():
    p, q = islice(lifting_primes(), 2)
    for f in (lambda n: p * catalan(n)), (lambda n: QQ(catalan(n)) / q), (lambda n: 2**n + p * q * 3**n):
        assert_true(guess(cube(f, 20, 1)), f, 30)
    for f in (lambda n, k: (p + 2) ** n * comb(n, k)), (lambda n, k: 1 + p * comb(n, k)):
        assert_true(guess(cube(f, 9), order=2, degree=0), f, 14)


def test_forms_of_input():
    terms, rows = cube(catalan, 12, 1), cube(classical.delannoy, 7)
    expected, series = guess(terms), PowerSeriesRing(QQ, "x")(terms, 12)
    for table in dict(enumerate(terms)), vector(terms), np.array(terms), series, list(map(Fraction, terms)):
        assert guess(table) == expected
    x, y = PowerSeriesRing(QQ, "x,y", default_prec=10).gens()
    kept = deepcopy(rows)
    for table in rows, matrix(rows), np.array(rows), 1 / (1 - x - y - x * y):
        assert guess(table).term(12, 13) == classical.delannoy(12, 13)
    assert rows == kept
    holed = [None if n == 9 else catalan(n) for n in range(16)]
    assert guess(holed).term(9) == catalan(9)
    assert pickle.loads(pickle.dumps(expected)).term(20) == catalan(20)


def test_printing():
    found = guess(cube(classical.apery, 24, 1))
    assert str(found.relations()[0]).startswith("(n + 2)^3*u(n + 2) = ")
    assert r"\left(n + 2\right)^{3} u_{n + 2} = " in latex(found)
    assert found.spare_equations() == [11] and "11 spare" in str(found)
    assert "ruled out" in latex(guess(primes_first_n(20)))


def test_values_that_are_not_determined():
    with pytest.raises(ValueError, match=r"leading coefficient vanishes at u\(15\)"):
        guess([QQ(1) / (15 - n) for n in range(12)]).term(20)
    rng, rows = Random(0), [[1]]
    for _ in range(11):
        rows.append(
            [rng.randrange(99), *map(sum, zip(rows[-1], rows[-1][1:], strict=False)), rng.randrange(99)]
        )
    found = guess(rows)
    assert found.term(12, 5) == rows[11][4] + rows[11][5]
    with pytest.raises(ValueError, match=r"no relation gives u\(12, 0\)"):
        found.term(13, 1)
    for index, message in [((-(10**9),), "limit"), ((10**9,), "steps"), ((1, 2), "1 entries")]:
        with pytest.raises(ValueError, match=message):
            guess(cube(catalan, 12, 1)).term(*index)


@pytest.mark.parametrize(
    ("table", "options", "error", "message"),
    [
        ([], {}, ValueError, "no entries"),
        ([1, 2.5], {}, ValueError, "floating-point"),
        ([1, "a"], {}, ValueError, r"entry at \(1,\)"),
        ([[1], 2], {}, ValueError, "nested"),
        (catalan, {}, TypeError, "values themselves"),
        (5, {}, TypeError, "must be a dictionary"),
        ([GF(5)(1), GF(7)(1)], {}, ValueError, "no field in common"),
        ([Zmod(6)(1)], {}, ValueError, "field"),
        ([1], {"order": -1}, ValueError, "order"),
        ([1], {"degree": 1.5}, TypeError, "degree"),
        ([1], {"field": ZZ}, ValueError, "must be a field"),
        (np.ones((80, 80), int), {"order": 50, "degree": 50}, ValueError, "unknowns"),
    ],
)
def test_refusals(table, options, error, message):
    with pytest.raises(error, match=message):
        guess(table, **options)


@pytest.mark.parametrize("field", [GF(2), GF(9), GF(256), GF(101), GF(2**31 - 1), GF(2**61 - 1)])
def test_the_kernel_does_what_python_does(field):
    rng = np.random.default_rng(0)
    for rank, count, most in (1, 5, 9), (3, 30, 20), (4, 30, 3), (6, 4, 2):
        table, points, results = (
            rng.integers(min(field.order(), 99), size=(rank, count)),
            np.arange(count),
            [],
        )
        for A in arithmetic(field), arithmetic(field, "generic"):
            rows = np.hstack([A.from_integers(table), identity(A, rank), A.zeros((rank, (most + 1) * rank))])
            outcome = _impose(A, rows, A.from_integers(points % int(field.characteristic())), most)
            results.append((outcome, A.decode(rows)))
        assert results[0] == results[1]


def test_interruption():
    table = np.random.default_rng(0).integers(65521, size=40000)
    with interrupted_after(0.3):
        guess(table, order=150, degree=200, field=GF(65521))
    assert guess(cube(catalan, 12, 1))
