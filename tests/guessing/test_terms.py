"""``term`` before a table and in its holes, and the relations that ``guess`` drops."""

from contextlib import suppress
from itertools import product
from math import comb, factorial
from random import Random

import pytest
from guessing import classical_tables as classical
from guessing.classical_tables import catalan, cube, triangle
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import extend_array, far_term, generating_function, guess


def fibonacci(n, field=QQ):
    return (matrix(field, [[1, 1], [1, 0]]) ** n)[0, 1]


def ballot(n, k):
    return comb(n + k, n) * (n - k + 1) // (n + 1) * (k <= n)


def shapiro(n, k):
    return (k + 1) * comb(2 * n + 2, n + k + 2) // (n + 1)


def term(found, *index):
    with suppress(ValueError):
        return found.term(*index)


@pytest.mark.parametrize(
    "f", [catalan, factorial, classical.motzkin, classical.apery, classical.derangements]
)
def test_a_sequence_from_index_five_with_holes(f):
    found = guess({n: f(n) for n in range(5, 45) if n not in (6, 8, 30, 43)})
    assert [found.term(n) for n in range(50)] == list(map(f, range(50)))
    if f is catalan:
        assert [found.term(n) for n in (-1, -2, -9)] == [QQ(-1) / 2, 0, 0]
    else:
        with pytest.raises(ValueError, match=r"u\(-4\) is not .* trailing coefficient vanishes at u\(-1\)"):
            found.term(-4)


def test_holes_where_a_coefficient_vanishes():
    def f(n):
        return n * (n - 15) * 2**n

    found = guess([None if n in (15, 16, 18) else f(n) for n in range(90)])
    assert [found.term(n) for n in range(14, 20)] == list(map(f, range(14, 20)))
    pole = guess([None if n == 15 else QQ(1) / (n - 15) for n in range(60)])
    assert (term(pole, 15), term(pole, -1)) == (None, QQ(-1) / 16)
    late = guess({n: QQ(1) / (n - 2) for n in range(5, 25)})
    assert [term(late, n) for n in (3, 2, 1)] == [1, None, None]


def test_what_the_table_does_not_support_is_not_filled():
    found = guess([2**n for n in range(12)] + [None] * 3 + [5 * 2**n for n in range(12)])
    with pytest.raises(ValueError, match=r"u\(12\) is not determined: .* contradict"):
        found.term(12)
    assert (found.term(-1), found.term(27)) == (QQ(1) / 2, 5 * 2**12)
    compositions = guess([1] + [2**n for n in range(20)])
    assert [term(compositions, n) for n in (-1, -5000, 5001)] == [None, None, 2**5000]
    odd = guess({2 * n + 5: catalan(n) for n in range(3, 15)})
    assert [term(odd, n) for n in (5, 6, 7, 12)] == [1, None, 1, None]
    assert term(guess(triangle(comb, 10)), -1, -1) is None


def test_far_terms_with_constant_coefficients():
    for field, n in (QQ, 10**4), (GF(10007), 10**30):
        found = guess({k: fibonacci(k, field) for k in range(5, 30)})
        assert [found.term(k) for k in (n, -n, -7)] == [fibonacci(k, field) for k in (n, -n, -7)]
    for call in (
        lambda: far_term(found, 5),
        lambda: extend_array(found, None, 5),
        lambda: generating_function(found),
    ):
        with pytest.raises(TypeError, match="method term"):
            call()


@pytest.mark.parametrize(
    "f", [comb, classical.stirling1, classical.stirling2, classical.eulerian, ballot, shapiro]
)
def test_triangles_from_row_five_and_with_holes(f):
    rng, cells = Random(1), [(n, k) for n in range(15) for k in range(n + 1)]
    for known in cells[15:], [e for e in cells[1:] if rng.random() > 0.06]:
        found = guess({e: f(*e) for e in known})
        assert [found.term(*e) for e in [*cells, (20, 1)]] == [f(*e) for e in [*cells, (20, 1)]]


@pytest.mark.parametrize(
    ("f", "is_determined"),
    [(classical.delannoy, True), (comb, True), (min, True), (classical.stirling2, False), (pow, False)],
)
def test_a_square_away_from_both_axes(f, is_determined):
    found = guess({e: f(*e) for e in product(range(3, 16), repeat=2)})
    values = {e: term(found, *e) for e in [*product(range(6), repeat=2), (20, 1)]}
    assert found and all(value in (f(*e), None) for e, value in values.items())
    assert (None not in values.values()) == is_determined


def test_zeros_beside_a_triangle_that_starts_with_a_zero():
    assert guess(triangle(lambda n, k: k * comb(n, k), 14)).term(0, 3) == 0
    # Before the table nothing is known of the sides: Euler's triangle has a one at (0, 0), above its tip.
    found = guess({(n, k): classical.eulerian(n, k) for n in range(5, 15) for k in range(n)})
    assert (term(found, 1, 0), term(found, 0, 0)) == (1, None)


def test_a_simplex_from_its_fourth_layer():
    cells = [(n, i, j) for n in range(3, 11) for i in range(n + 1) for j in range(n - i + 1)]
    assert guess({e: classical.trinomial(*e) for e in cells}).term(2, 1, 1) == 2


@pytest.mark.parametrize(
    "f",
    [
        lambda n, k: k * comb(n, k),
        lambda n, k: (n + k + 1) * comb(n, k),
        lambda n, k: comb(n, k) * comb(n + k + 2, k) // (k + 1),
        ballot,
        lambda n, k: QQ(1) / (n + k + 1) / comb(n + k, k),
    ],
    ids=["k binomial", "weighted binomial", "Kirkman", "ballot", "Leibniz"],
)
def test_a_hypergeometric_term_has_two_relations(f):
    """One would leave a whole line of values free, and a third is redundant."""
    assert len(guess(cube(f, 16)).relations()) == 2


def test_a_relation_that_says_more_on_one_line_is_kept():
    assert str(guess(matrix.identity(12)).relations()) == "[(n - k)*u(n, k) = 0, u(n + 1, k + 1) = u(n, k)]"


def test_the_shape_of_a_table_is_no_relation():
    assert (
        str(guess([[catalan(n)] for n in range(12)]).relations())
        == "[(n + 2)*u(n + 1, k) = (4*n + 2)*u(n, k)]"
    )
    diagonal = guess({(n, n): catalan(n) for n in range(20)})
    assert len(diagonal.relations()) == 1 and diagonal.term(30, 30) == catalan(30)


def test_a_far_term_beside_holes_at_the_ends():
    field = GF(65521)
    holed = guess({n: fibonacci(n, field) for n in range(32) if n not in (1, 30)})
    assert all(holed.term(n) == fibonacci(n, field) for n in (10**30, -(10**30)))
    assert guess({2 * n: 2**n for n in range(30)}).term(8000) == 2**4000
