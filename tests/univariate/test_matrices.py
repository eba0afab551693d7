"""The public functions on polynomial matrices, against Sage's normal forms."""

import random

import numpy as np
import pytest
from interruption import interrupted_after
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms import approximant_basis, interpolant_basis, kernel_basis, popov_form
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials.module_order import ModuleOrder
from sage_bms.univariate import approximation, reduction
from sage_bms.univariate.conversion import coefficient_arrays, sage_polynomials
from sage_bms.univariate.ntl_digits import NTLDigits, ntl_digits
from sage_bms.univariate.products import matrix_product, trimmed_matrix
from sage_bms.univariate.shifts import keys_of_order, keys_of_shifts

FIELDS = [GF(2), GF(3), GF(257), GF(65537), GF(2**64 - 59), GF(4, "a"), GF(2**9, "a"), GF(9, "a"), QQ]
fields = pytest.mark.parametrize("field", FIELDS, ids=str)


def element(field, rng):
    if rng.random() < 0.3:
        return field.zero()
    return (
        arithmetic(field).element(rng.randrange(field.order()))
        if field.is_finite()
        else QQ(rng.randint(-3, 3))
    )


def random_matrix(field, rng, rows, columns, degree):
    entries = [
        [element(field, rng) for _ in range(rng.randint(0, degree + 1))] for _ in range(rows * columns)
    ]
    return matrix(field["x"], rows, columns, list(map(field["x"], entries)))


def problems(field, seed):
    """Matrices of all shapes, half of them of low rank, with small or unbalanced shifts for rows and columns."""
    rng = random.Random(seed)
    for _ in range(8 if field.degree() > 1 or field.characteristic() >> 62 else 20):
        m, n, spread = rng.randint(1, 5), rng.randint(1, 4), rng.choice([0, 3, 40])
        F = random_matrix(field, rng, m, n, 3)
        if rng.random() < 0.5:
            F = random_matrix(field, rng, m, r := rng.randint(1, 2), 2) * random_matrix(field, rng, r, n, 1)
        F.set_immutable()
        yield F, *([rng.randint(0, spread) for _ in range(k)] for k in (m, n)), rng


def both_paths(function, *arguments):
    result = function(*arguments)
    assert (
        result == function(*arguments, algorithm="generic") and result.base_ring() is arguments[0].base_ring()
    )
    return result


def sages_popov(F, shifts):
    """Sage 9.5 refuses a zero matrix, and does not always sort the rows."""
    if F.is_zero():
        return F
    rows = F.popov_form(shifts=shifts).rows()
    position = lambda row: max((f.degree() + shifts[j], j) for j, f in enumerate(row) if f)[1]  # noqa: E731
    return matrix(sorted(rows, key=lambda row: position(row) if row else F.ncols()))


@fields
def test_approximants(field):
    for F, shifts, _, rng in problems(field, 1):
        order = rng.choice([rng.randint(1, 12), [rng.randint(1, 12) for _ in range(F.ncols())]])
        expected = F.minimal_approximant_basis(order, shifts=shifts, normal_form=True)
        assert both_paths(approximant_basis, F, order, [s - 7 for s in shifts]) == expected


@fields
def test_popov_forms(field, monkeypatch):
    for F, _, shifts, _ in problems(field, 2):
        assert both_paths(popov_form, F, shifts) == (expected := sages_popov(F, shifts))
        with monkeypatch.context() as patch:
            patch.setattr(reduction, "LEAST_HALVED_BYTES", 0)
            patch.setattr(reduction, "STEPWISE_ROUNDS", 2)
            assert popov_form(F, shifts) == expected


@fields
def test_kernels(field):
    for F, shifts, _, _ in problems(field, 3):
        hermite, transformation = F.hermite_form(transformation=True)
        expected = sages_popov(transformation[sum(map(bool, hermite.rows())) :], shifts)
        assert both_paths(kernel_basis, F, shifts) == expected
        if (
            hasattr(F, "minimal_interpolant_basis") and expected.nrows()
        ):  # older Sages' kernels may not be normal
            assert expected == F.minimal_kernel_basis(shifts=shifts, normal_form=True)


@fields
def test_interpolants(field, monkeypatch):
    x = field["x"].gen()
    for F, shifts, _, rng in problems(field, 4):
        monkeypatch.setattr(approximation, "STEPWISE_POINTS", rng.choice([1, 96]))
        lists = [[element(field, rng) for _ in range(rng.randint(0, 7))] for _ in range(F.ncols())]
        points = lists
        if rng.random() < 0.3:
            points, lists = lists[0], lists[:1] * F.ncols()
        P = both_paths(interpolant_basis, F, points, shifts)
        moduli = [x.parent().prod(x - a for a in roots) for roots in lists]
        stacked = F.stack(matrix.diagonal(x.parent(), moduli, sparse=False))
        assert (
            sages_popov(stacked.hermite_form(transformation=True)[1][F.ncols() :, : F.nrows()], shifts) == P
        )
        if hasattr(F, "minimal_interpolant_basis"):
            theirs = F.minimal_interpolant_basis(lists, shifts=shifts, normal_form=True)
            # Sage 10.8 returns rows that do not vanish, for some of these.
            assert theirs == P or any(f % m for row in theirs * F for f, m in zip(row, moduli, strict=True))


@pytest.mark.parametrize("q", [2, 256, 2**16, 257, 65537, 2**31 - 1, 2**64 - 59, 27])
def test_halving_takes_the_same_steps(q):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(5)
    for rows, columns, order, spread in [(2, 1, 4500, 1), (5, 3, 801, 300), (3, 7, 333, 5)]:
        series = A.from_integers(rng.integers(0, q, (rows, columns, order), dtype=np.uint64))
        series[-1, :, : order // 3] = 0
        keys = keys_of_shifts(rng.integers(0, spread, rows))
        basis, leading = approximation.approximant_rows(A, series, order, keys)
        values = series.transpose(0, 2, 1).reshape(rows, -1)
        expected = approximation.interpolant_rows(A, values, [columns] * order, None, keys)
        assert np.array_equal(basis, expected[0]) and np.array_equal(leading, expected[1])
        assert not matrix_product(A, basis, series, 0, order).any()


@pytest.mark.parametrize("q", [16, 2**10, 257, 65537, 2**61 - 1, 25])
def test_many_points_with_multiplicities(q):
    A, B, rng = arithmetic(GF(q, "a")), arithmetic(GF(q, "a"), "generic"), np.random.default_rng(6)
    widths = [37, 37, 20, 3]
    values, points = rng.integers(0, q, (3, sum(widths))), rng.integers(0, q, sum(widths))
    found = (
        approximation.interpolant_rows(
            C, C.from_integers(values), widths, C.from_integers(points), keys_of_shifts([0, 5, 9])
        )[0]
        for C in (A, B)
    )
    assert np.array_equal(*(C.to_integers(trimmed_matrix(P)) for C, P in zip((A, B), found, strict=True)))


@pytest.mark.parametrize("q", [2, 3, 257, 65537, 2**31 - 1, 8, 9, 256, 251**2, 2**16])
def test_long_entries_are_read_and_written(q):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(9)
    entries = A.from_integers(rng.integers(0, q, (64, 90)))
    entries[3], entries[4, 50:], entries[5] = 0, 0, q - 1
    polynomials = sage_polynomials(A, A.field["y"], entries)
    assert [f.padded_list(90) for f in polynomials] == list(map(A.decode, entries))
    assert list(map(A.decode, coefficient_arrays(A, polynomials))) == [f.list() for f in polynomials]
    assert (ntl_digits(A, A.field["y"]) is not None) == (A.kernel is not None and A.field.degree() > 1)
    f, g = polynomials[4:6]
    assert f * g == A.field["y"](f.list()) * A.field["y"](g.list())


@pytest.mark.parametrize("fault", [lambda self, f: np.zeros(4), lambda self, f: f.no_such_method()])
def test_a_sage_that_answers_otherwise_is_read_through_its_elements(fault, monkeypatch):
    monkeypatch.setattr(NTLDigits, "_read_one", fault)
    ring = GF(16, "a")[f"y{id(fault)}"]
    F = matrix([[ring([ring.base_ring().gen(), 0, 1])], [ring.gen()]])
    assert ntl_digits(arithmetic(ring.base_ring()), ring) is None
    assert list(kernel_basis(F)[0]) == [F[1, 0], F[0, 0]]


@pytest.mark.parametrize("q", [2, 256, 257, 65537])
def test_long_rows_are_reduced_by_halving(q):
    """Five rows that span what three short ones do."""
    A, rng, keys = arithmetic(GF(q, "a")), np.random.default_rng(10), keys_of_shifts([0, 70, 3, 0])
    short, factor = (A.from_integers(rng.integers(0, q, shape)) for shape in [(3, 4, 40), (5, 3, 700)])
    rows = matrix_product(A, factor, short)
    halved = reduction._row_reduced(A, rows, keys // 4)
    assert len(halved) == 3 and halved.shape[2] < 200
    assert np.array_equal(*(reduction.reduced_in_kernel(A, m, keys) for m in (rows, halved)))


def test_keys_order_terms_as_any_order_does():
    rng, terms = random.Random(7), [(i, (t,)) for i in range(4) for t in range(9)]
    for _ in range(50):
        offsets = [
            (rng.randint(0, 1), rng.choice([1, 1, 10**30]) * rng.randint(-4, 4), rng.randint(-2, 2))
            for _ in range(4)
        ]
        order = ModuleOrder(4, [(0,), (rng.randint(1, 3),), (rng.randint(-2, 2),)], offsets)
        keys = keys_of_order(order)
        assert sorted(terms, key=order.term_key) == sorted(terms, key=lambda t: keys[t[0]] + 4 * t[1][0])


@pytest.mark.parametrize("field", [GF(5), GF(4, "a"), QQ], ids=str)
@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (3, 0), (3, 2)])
def test_empty_and_zero_matrices(field, shape):
    F, one = matrix(field["x"], *shape), matrix.identity(field["x"], shape[0])
    assert approximant_basis(F, 5) == kernel_basis(F) == interpolant_basis(F, [1, 1]) == one
    assert popov_form(F) == F


def test_void_conditions_huge_shifts_and_other_classes_of_polynomials():
    for options in ({}, {"sparse": True}, {"implementation": "NTL"}):
        x = PolynomialRing(GF(7), "x", **options).gen()
        F = matrix([[x**2, x + 1], [x**3 + 1, x**2 + 2 * x]], sparse=True)
        assert approximant_basis(F, [-1, 0]) == interpolant_basis(F, []) == 1
        assert approximant_basis(F, [0, 3]) == approximant_basis(F[:, 1], ZZ(3))
        assert popov_form(F, [10**40, -(10**40)]).list() == [1, x, 0, x**3 - x - 1]


@pytest.mark.parametrize("field", [GF(7), GF(4, "a"), QQ])
def test_the_time_of_a_kernel_does_not_grow_with_the_shifts(field):
    x = field["x"].gen()
    F = matrix([[x**3], [x**2 + x + 1], [x + 1]])
    expected = F.minimal_kernel_basis([40, 0, 80], normal_form=True)
    assert kernel_basis(F, [10**30, 0, 10**31]) == expected


@pytest.mark.parametrize("order", [33, 75])
def test_halving_in_python_gives_the_same_approximants(order):
    rng, ring = np.random.default_rng(order), GF(5)["x"]
    F = matrix(3, 2, [ring(rng.integers(5, size=size).tolist()) for size in (9, 80, 0, 40, 3, 20)])
    expected = F.minimal_approximant_basis([order, 20], [9, 0, 4], normal_form=True)
    assert approximant_basis(F, [order, 20], [9, 0, 4], algorithm="generic") == expected


def test_bad_input():
    x = GF(7)["x"].gen()
    F = matrix([[x, 1]])
    for call, error, message in [
        (lambda: popov_form([[x]]), TypeError, "matrix of polynomials"),
        (lambda: popov_form(matrix(GF(7), 1, 1)), TypeError, "in one variable"),
        (lambda: kernel_basis(matrix(QQ["x, y"], 1, 1)), TypeError, "in one variable"),
        (lambda: kernel_basis(matrix(ZZ["x"], 1, 1)), (TypeError, ValueError), "field"),
        (lambda: kernel_basis(F, [0, 0]), ValueError, "shifts must have one entry"),
        (lambda: popov_form(F, [0, 0.5]), TypeError, "shifts must be a list of integers"),
        (lambda: approximant_basis(F, [3]), ValueError, "order must have one entry"),
        (lambda: approximant_basis(F, 2.5), TypeError, "order must be an integer"),
        (lambda: approximant_basis(F, 10**30), ValueError, "past the limit"),
        (lambda: interpolant_basis(F, [[1]]), ValueError, "one list for each"),
        (lambda: interpolant_basis(F, [[1], 2]), TypeError, "mixture"),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("q", [256, 65537])
def test_long_work_can_be_interrupted(q):
    A = arithmetic(GF(q, "a"))
    F = A.from_integers(np.random.default_rng(8).integers(0, q, (16, 8, 1 << 15)))
    with interrupted_after(0.05):
        approximation.approximant_rows(A, F, 1 << 15, np.arange(16))
    with interrupted_after(0.05):
        reduction.reduced_in_kernel(A, F, np.arange(8) * (1 + (1 << 30)))
