from fractions import Fraction
from itertools import islice, product
from math import comb, factorial, isqrt
from random import Random

import numpy as np
import pytest
from guessing.guessing_tables import (
    basis_by_linear_algebra,
    delannoy,
    fibonacci,
    hankel_count,
    on_grid,
    random_recurrent,
    ring_of,
    staircase,
)
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_bms.arrays.extension import extend_array
from sage_bms.guessing.evidence import is_refuted
from sage_bms.guessing.relations import guess_relations
from sage_bms.guessing.series import far_term
from sage_bms.linear.lifting import prime_fields

R = ring_of(QQ, 2)
x, y = R.gens()
T = QQ["t"]
t = T.gen()


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("shape", ["rectangle", "L", "simplex"])
@pytest.mark.parametrize(("variables", "d"), [(2, 4), (2, 9), (3, 3), (3, 5)])
def test_few_values_are_asked_for(order, shape, variables, d):
    exponents, calls = staircase(shape, variables, d), []
    f = on_grid(exponents, 65521, Random(d))
    result = guess_relations(lambda *e: calls.append(e) or f(*e), ring_of(GF(65521), variables, order))
    assert sorted(result.footprint()) == exponents
    assert result.values_asked() == len(calls) == len(set(calls))
    assert len(calls) <= 1.2 * hankel_count(exponents) + 2**variables - 1  # one for each face
    assert result.spare_values() == len(calls) - hankel_count(exponents) > 0
    assert result.table() == {e: f(*e) for e in calls}


@pytest.mark.parametrize("field", [GF(2), GF(3), GF(4, "a"), GF(9, "a"), GF(101), QQ], ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "deglex", "lex"])
def test_against_linear_algebra_where_hankel_blocks_are_singular(field, order):
    random = Random(f"{field} {order}")
    for variables, degree in [(1, 9), (2, 2), (2, 3), (2, 4), (3, 2)]:
        for density in (1, 0.5):
            ring = ring_of(field, variables, order)
            f = random_recurrent(ring, degree, random, density)
            result = guess_relations(f, ring)
            assert result.is_complete() and result.is_unique()
            assert result.polynomials() == basis_by_linear_algebra(f, ring, degree + 1)


@pytest.mark.parametrize(
    ("p", "order", "f", "side"),
    [
        (2, "deglex", lambda i, j: i == 3 and (j == 1 or (j > 3 and j % 2 == 0)), 6),
        (3, "lex", lambda i, j, k: i < 2 and j == 1 and k % 2, 3),
        (
            3,
            "degrevlex",
            lambda *e: e in [(0, 0, 2), (0, 1, 0), (1, 0, 1), (1, 0, 2), (2, 1, 0), (2, 2, 2)],
            4,
        ),
    ],
)
def test_zeros_confirm_little_in_a_table_that_is_full_of_them(p, order, f, side):
    ring = ring_of(GF(p), 2 if side == 6 else 3, order)
    assert guess_relations(f, ring).polynomials() == basis_by_linear_algebra(
        lambda *e: int(f(*e)), ring, side
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_proof_finds_every_array_within_the_bound(seed):
    random = Random(seed)
    ring = ring_of(GF(2 + seed % 2), 2, ["degrevlex", "lex", "deglex"][seed % 3])
    f = random_recurrent(ring, 4, random, 0.2)
    result = guess_relations(f, ring, max_size=16, spare=0, proof=True)
    assert result.is_complete() and result.polynomials() == basis_by_linear_algebra(f, ring, 5)


@pytest.mark.parametrize("seed", range(30))
def test_even_a_hasty_answer_is_a_groebner_basis_that_gives_every_value_asked_for(seed):
    random, ring = Random(seed), ring_of(GF(2), 2)
    result = guess_relations(lambda i, j: i + j < 8 and random.randrange(2), ring, spare=1, horizon=0)
    table = result.table()
    assert ring.ideal(result.polynomials()).vector_space_dimension() == len(result.footprint())
    side = max(map(max, table)) + 1
    array = extend_array(result.polynomials(), {s: table[s] for s in result.footprint()}, (side, side))
    assert all(array[i][j] == value for (i, j), value in table.items())


@pytest.mark.parametrize("field", [GF(7), GF(16, "a"), GF(2**61 - 1), QQ], ids=str)
def test_both_paths_ask_and_answer_alike(field):
    ring = ring_of(field, 2)
    f = random_recurrent(ring, 3, Random(1), 0.7)
    assert guess_relations(f, ring, algorithm="generic") == guess_relations(f, ring, algorithm="kernel")


@pytest.mark.parametrize(
    "field", [QuadraticField(2, "r"), GF(2**20, "a"), GF(2**89 - 1), QQ["s"].fraction_field()], ids=str
)
def test_fields_without_a_kernel(field):
    a, ring = field.gen() ** 3 + field.gen() ** 2 + 1, ring_of(field, 2)
    u, v = ring.gens()
    result = guess_relations(lambda i, j: a ** (i + j) + a**i * field(j), ring)
    assert result.polynomials() == [u - a, (v - a) * (v - 1) ** 2]


@pytest.mark.parametrize(
    ("f", "side"),
    [
        (lambda i, j: fibonacci(i) * fibonacci(j), 3),
        (lambda i, j: fibonacci(i) + fibonacci(j), 4),
        (lambda i, j: fibonacci(i + j) ** 2 + fibonacci(2 * i) * j, 6),
        (lambda i, j: comb(i, 3) * comb(j, 2), 5),
        (lambda i, j: comb(i + j, 4), 6),
        (lambda i, j: int(i % 5 == 4 and j % 3 == 2), 6),
        (lambda i, j: min(i, 6) * 2**j, 8),
        (lambda i, j: np.int64(i * j - 3), 3),
        (lambda i, j: 1, 2),
    ],
)
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_tables_that_people_bring(f, side, order):
    ring = ring_of(QQ, 2, order)
    assert guess_relations(f, ring).polynomials() == basis_by_linear_algebra(
        lambda *e: int(f(*e)), ring, side
    )


def test_fractions_and_large_coefficients():
    big = QQ((3**200, 7**150))
    result = guess_relations(lambda i, j: Fraction(3**200, 7**150) ** i * Fraction(-1, 2) ** j, R)
    assert result.polynomials() == [y + QQ((1, 2)), x - big]


def test_unlucky_primes():
    p, q, r = (A.field.order() for A in islice(prime_fields(), 3))
    assert guess_relations(lambda n: p * q * 2**n + 3**n, T).polynomials() == [(t - 2) * (t - 3)]
    assert guess_relations(lambda n: p * 2**n, T).polynomials() == [t - 2]
    assert guess_relations(lambda n: q * 2**n + 3**n / r, T).polynomials() == [(t - 2) * (t - 3)]
    assert guess_relations(lambda n: p**-n, T).polynomials() == [t - 1 / p]
    assert guess_relations(lambda n: (1 + p * q * r) ** n, T).polynomials() == [t - 1 - p * q * r]


def test_tables_that_begin_with_many_zeros():
    assert guess_relations(lambda n: fibonacci(n - 300), T).polynomials() == [t**300 * (t**2 - t - 1)]
    assert guess_relations(lambda i, j: (i, j) == (9, 11), R).polynomials() == [x**10, y**12]
    late = guess_relations(lambda i, j: fibonacci(i - 7) * fibonacci(j - 5), R)
    assert late.polynomials() == [y**5 * (y**2 - y - 1), x**7 * (x**2 - x - 1)]


def test_the_zero_table():
    result = guess_relations(lambda i, j: 0, R)
    assert (result.polynomials(), result.footprint()) == ([1], []) and result.spare_values() >= 1000
    assert guess_relations(lambda i, j: 0, R, spare=5).values_asked() == 5
    assert guess_relations(lambda i, j: 0, R, max_values=50).polynomials() == [1]


def test_a_sequence_that_only_begins_like_a_power_of_two():
    assert guess_relations(lambda n: sum(comb(n, k) for k in range(13)), T).polynomials() == [(t - 1) ** 13]


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("field", [QQ, GF(65521)], ids=str)
def test_infinite_staircases(field, order):
    ring = ring_of(field, 2, order)
    u, v = ring.gens()
    for f, relation in [
        (comb, u * v - v - 1),
        (delannoy, u * v - u - v - 1),
        (lambda i, j: factorial(i + j), u - v),
    ]:
        result = guess_relations(f, ring, max_size=40)
        assert result.polynomials() == [relation] and result.ideal() == ring.ideal(relation)
        assert not result.is_complete() and not result.is_unique() and "max_size=40" in repr(result)
    assert guess_relations(delannoy, ring, max_values=700).polynomials() == [u * v - u - v - 1]


def test_lex_falls_back_on_a_graded_search_when_values_are_short():
    ring = ring_of(GF(65521), 2, "lex")
    f = on_grid([(k, 3 * k % 11) for k in range(11)], 65521, Random(3))
    plenty = guess_relations(f, ring)
    short = guess_relations(f, ring, max_values=2 * hankel_count(plenty.footprint()) - 2)
    assert short.is_complete() and short.table() != plenty.table()
    assert (short.polynomials(), short.footprint()) == (plenty.polynomials(), plenty.footprint())


@pytest.mark.parametrize("field", [GF(2), GF(65521), QQ], ids=str)
@pytest.mark.parametrize(("variables", "order"), [(1, "lex"), (2, "degrevlex"), (2, "lex"), (3, "deglex")])
def test_a_table_without_a_recurrence_stops_at_the_bound(field, variables, order):
    ring = ring_of(field, variables, order)
    for bound, value in [("max_size", 50), ("max_values", 300)]:
        random = Random(5)
        result = guess_relations(lambda *e, random=random: random.randrange(10**6), ring, **{bound: value})
        assert result.polynomials() == [] and not result.is_complete()
        assert repr(result).startswith(f"No recurrence within the bound {bound}={value}")
        assert (len(result.footprint()) if bound == "max_size" else result.values_asked()) <= value


def test_a_relation_that_only_holds_on_an_axis_is_not_reported():
    assert guess_relations(lambda i, j: factorial(i) * (j % 3 == 0), R, max_size=30).polynomials() in (
        [],
        [y**3 - 1],
    )


def test_the_bound_on_the_size_is_sharp():
    f = on_grid(staircase("simplex", 2, 4), 65521, Random(0))
    ring = ring_of(GF(65521), 2)
    assert guess_relations(f, ring, max_size=10).is_complete()
    assert not guess_relations(f, ring, max_size=9).is_complete()


def test_a_finite_table_behind_the_function():
    table = np.array([[fibonacci(i + j) for j in range(6)] for i in range(6)])
    assert guess_relations(lambda i, j: table[i, j], R).polynomials() == [x - y, y**2 - y - 1]
    for data, kind in ([], IndexError), ({1: 1, 2: 1}, KeyError):
        with pytest.raises(kind) as caught:
            guess_relations(data.__getitem__, T)
        assert "no value at (0,)" in caught.value.__notes__[0]
    with pytest.raises(KeyError):
        guess_relations(lambda i, j: {(1, 0): 1}[i, j], R.change_ring(order="lex"), max_values=1)


def test_a_proof_that_the_data_cut_short_says_how_far_it_goes():
    terms = [fibonacci(n) for n in range(30)]
    square = [[2**i + 3**j for j in range(8)] for i in range(8)]
    for f, ring, size in [
        (terms.__getitem__, T, 28),
        (lambda i, j: square[i][j], R, 6),
        (lambda i, j: square[i][j], R.change_ring(order="lex"), 6),
    ]:
        short, proved = (guess_relations(f, ring, proof=True, max_size=k) for k in (size + 1, size))
        assert short.polynomials() == proved.polynomials() and len(short.footprint()) == 2
        assert proved.is_complete() and not short.is_complete() and "prove" not in repr(proved)
        assert f"only for max_size={size})" in repr(loads(dumps(short)))
    with pytest.warns(UserWarning, match="proved only for max_size=28"):
        assert far_term(guess_relations(terms.__getitem__, T, proof=True), 50) == fibonacci(50)
    assert "too few" in repr(guess_relations(terms[:5].__getitem__, T, spare=20))


def test_the_end_of_the_data_stops_the_search():
    result = guess_relations([comb(2 * n, n) // (n + 1) for n in range(30)].__getitem__, T)
    assert not result.is_complete() and repr(result).startswith("No recurrence before the end of the data")
    pascal = {(i, j): comb(i, j) for i in range(20) for j in range(20)}
    result = guess_relations(lambda *e: pascal[e], R)
    assert result.polynomials() == [x * y - y - 1] and not result.is_complete()
    assert repr(loads(dumps(result))) == repr(result)


def binomial(n, k):
    return comb(n, k) if n >= 0 else 0


def false_relations(result, f):
    shifts = [*product(range(0, 400, 7), (0, 1, 2, 17)), *product((0, 1, 2, 17), range(0, 400, 7))]
    shifts += [(k * i, i) for k in (1, 2, 3, 5) for i in range(1, 70, 3)]
    return [
        g
        for g in result.polynomials()
        if any(sum(c * f(i + a, j + b) for (a, b), c in g.dict().items()) for i, j in shifts)
    ]


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize(("a", "b"), [*product(range(3), (1, 2, 3)), (0, 7)])
def test_sloped_triangles_get_only_true_relations(a, b, order):
    for c, step in [(0, 1), (1, 1), (2, -1)]:

        def f(*e, c=c, step=step):
            n, k = e[::step]
            return binomial(n - a * k, b * k + c)

        result = guess_relations(f, ring_of(QQ, 2, order), max_size=48)
        assert len(result.polynomials()) == 1 and not result.is_complete()
        assert not false_relations(result, f)


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_no_false_relation_at_any_bound(order):
    ring = ring_of(GF(65521), 2, order)
    for f in (lambda n, k: comb(n, 2 * k), lambda n, k: comb(n, 2 * k) * comb(2 * k, k) // (k + 1)):
        for bound in [{"max_size": 28}, {"max_size": 32}, {"max_size": 100}, {"max_values": 900}]:
            assert not false_relations(guess_relations(f, ring, **bound), f)


@pytest.mark.parametrize(
    ("f", "variables", "p", "order", "count"),
    [
        (lambda a, b, c: int(a == b == c), 3, 32003, "degrevlex", 1),
        (lambda a, b, c: int(a == b == c), 3, 32003, "lex", 1),
        (lambda a, b, c: int(a == 2 * b == 3 * c), 3, 32003, "degrevlex", 0),
        (lambda a, b, c: int(a < b < c), 3, 32003, "lex", 0),
        (max, 3, 32003, "degrevlex", 3),
        (lambda a, b, c: comb(a, 2 * b + 1) * comb(b, 2 * c + 1) % 2, 3, 2, "degrevlex", 0),
        (lambda i, j: comb(i, j) * comb(j, 3) % 2, 2, 2, "degrevlex", 0),
        (lambda i, j: int(i == j * j), 2, 32003, "degrevlex", 0),
        (lambda n: isqrt(2 * n * n), 1, 32003, "lex", 0),
        (lambda n: (n + isqrt(5 * n * n)) // 2, 1, 101, "lex", 0),
    ],
)
def test_plain_tables_get_only_true_relations(f, variables, p, order, count):
    result = guess_relations(f, ring_of(GF(p), variables, order), max_size=60)
    assert not result.is_complete() and len(result.polynomials()) >= count
    side = {1: 500, 2: 100, 3: 36}[variables]
    table = np.array([f(*e) for e in np.ndindex((side,) * variables)]).reshape((side,) * variables)
    for g in result.polynomials():
        room = [side - d for d in g.degrees()]
        parts = (
            int(c) * table[tuple(slice(a, a + k) for a, k in zip(e, room, strict=True))]
            for e, c in g.dict().items()
        )
        assert not (sum(parts) % p).any()


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_refutation_against_linear_algebra(order):
    ring, random, verdicts = ring_of(GF(3), 2, order), Random(1), set()
    u, v = ring.gens()
    for generators in 15 * [[u * v - v - 1], [u * v - 1, v**3], [u**2 - v, v**2 - v], [u * v, v**3 + v]]:
        ideal = ring.ideal(generators)
        known = {(random.randrange(5), random.randrange(5)): GF(3)(random.randrange(3)) for _ in range(5)}
        forms = [ideal.reduce(ring.monomial(*e)) for e in known]
        monomials = {m for g in forms for m in g.monomials()}
        rows = [
            [*map(g.monomial_coefficient, monomials), c] for g, c in zip(forms, known.values(), strict=True)
        ]
        verdicts.add(expected := len(monomials) in matrix(rows).pivots())
        assert is_refuted(list(ideal.groebner_basis()), known) == expected
    assert verdicts == {False, True}


def test_a_sequence_that_has_misled_the_search_is_trusted_less():
    for f in (lambda n: 2**n + isqrt(2 * n * n), lambda n: 2 ** isqrt(2 * n * n)):
        assert guess_relations(f, T, max_size=60).polynomials() == []


def test_a_monomial_is_kept_only_after_all_its_tests():
    def f(i, j):
        return factorial(i) * (j < 2)

    assert guess_relations(f, R, max_size=30).polynomials() == [y**2]
    assert guess_relations(f, R, max_values=300).polynomials() == []


def test_too_few_spare_values_do_not_confirm():
    short = guess_relations([isqrt(2 * n * n) for n in range(34)].__getitem__, T)
    for result in (short, loads(dumps(short)), guess_relations(lambda n: n // 3, T, max_values=60)):
        assert result.is_complete() and "too few to confirm" in repr(result)
        with pytest.warns(UserWarning, match="too few spare values"):
            far_term(result, 1000)
    assert "spare ones confirm" in repr(guess_relations(lambda n: n // 3, T))


def test_a_false_early_relation_does_not_hide_the_true_one():
    ring = ring_of(QQ, 3)
    result = guess_relations(lambda n, a, b: binomial(n, a) * binomial(n - a, b), ring)
    assert result.polynomials() == [ring("x*y*z - y*z - y - z")]


def test_plain_integers_that_stand_for_digits_warn_once():
    with pytest.warns(UserWarning, match="base-5 digits") as caught:
        guess_relations(lambda n: n % 7, GF(25, "a")["t"])
    assert len(caught) == 1


def test_spare_values_end_at_the_bound():
    result = guess_relations(fibonacci, T, spare=100, max_values=30)
    assert (result.polynomials(), result.values_asked(), result.spare_values()) == ([t**2 - t - 1], 30, 26)


def test_no_far_values_without_a_horizon():
    assert max(guess_relations(lambda n: 2**n, T, horizon=0).table()) < (12,)


@pytest.mark.parametrize(
    "f", [lambda i, j: fibonacci(i) + j, comb, lambda i, j: 0, lambda i, j: 2 ** (i * i + j**3)]
)
def test_the_result_is_like_that_of_bms(f):
    result = guess_relations(f, ring_of(GF(65521), 2), max_size=12)
    copy = loads(dumps(result))
    assert copy == result and repr(copy) == repr(result) and copy.footprint() == result.footprint()
    assert result.steps()[-1].polynomials == result.polynomials() or result.polynomials() == []
    assert f"{result.values_asked()} values" in latex(result)
    assert len(result.plot()) > 0


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: guess_relations(lambda n: 0.5**n, T), ValueError, r"at \(0,\).*floating-point"),
        (lambda: guess_relations(lambda n: None, T), ValueError, "no element"),
        (lambda: guess_relations([1, 2, 3], T), TypeError, "bms takes tables"),
        (lambda: guess_relations(fibonacci, R), TypeError, "one argument for each variable"),
        (lambda: guess_relations(comb, T), TypeError, "one argument for each variable"),
        (lambda: guess_relations(lambda n: len(n), T), TypeError, "has no len"),
        (lambda: guess_relations(fibonacci, ZZ["t"]), ValueError, "must be a field"),
        (lambda: guess_relations(comb, ring_of(QQ, 2, "neglex")), ValueError, "global"),
        (lambda: guess_relations(fibonacci, T, max_values=0), ValueError, "max_values must be at least 1"),
        (
            lambda: guess_relations(fibonacci, T, proof=True, max_values=99),
            ValueError,
            "a proof for max_size",
        ),
        (lambda: guess_relations(fibonacci, T, spare=1.5), TypeError, "spare must be an integer"),
        (lambda: guess_relations(fibonacci, T, algorithm="fast"), ValueError, "algorithm"),
        (lambda: guess_relations(lambda n: 1 // (3 - n), T), ZeroDivisionError, "by zero"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
