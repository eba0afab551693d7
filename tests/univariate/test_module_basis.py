"""Bases of modules over k[x], and of approximants, against Sage's normal forms."""

import random

import numpy as np
import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials.named_orders import position_over_term, term_over_position
from sage_bms.univariate import module_basis
from sage_bms.univariate.approximation import approximants
from sage_bms.univariate.module_basis import BY_DEGREE, ModuleBasis, reduced_rows
from sage_bms.univariate.polynomials import ArrayPolynomial, multiply, numerator, to_sage
from sage_bms.univariate.triangular_basis import TriangularBasis

pytestmark = pytest.mark.parametrize("field", [GF(2), GF(5), GF(4, "a"), GF(9, "a"), QQ], ids=str)


def scalars(A, count, rng):
    top = int(A.field.order()) if A.field.is_finite() else 4
    return A.encode([rng.randrange(top) if rng.random() < 0.7 else 0 for _ in range(count)])


def as_sage(A, rows):
    return [[to_sage(A, f.coefficients) for f in row] for row in rows]


def as_set(rows):
    return {tuple(row) for row in rows if any(row)}


def popov(rows, shifts):
    if not as_set(rows):  # Sage 9.5 refuses a zero matrix
        return set()
    return as_set(matrix(rows).popov_form(shifts=[s - min(shifts) for s in shifts]))


def test_products_by_either_method(field, hurry):
    A, rng = arithmetic(field), random.Random(1)
    for is_long in (False, True):
        if is_long:
            hurry()
        for _ in range(30):
            f, g = scalars(A, rng.randint(1, 6), rng), scalars(A, rng.randint(6, 9), rng)
            assert A.decode(multiply(A, g, f)) == (to_sage(A, f) * to_sage(A, g)).padded_list(
                len(f) + len(g) - 1
            )
            degree = len(f) - 1
            expected = (to_sage(A, f) * to_sage(A, g[::-1])).shift(-len(g))
            assert A.decode(numerator(A, f, g)) == expected.padded_list(degree)


@pytest.mark.parametrize("most_dense", [0, module_basis.MOST_DENSE])
def test_row_reduction_gives_the_popov_and_hermite_forms(field, most_dense, monkeypatch):
    monkeypatch.setattr(module_basis, "MOST_DENSE", most_dense)
    monkeypatch.setattr(module_basis, "LEAST_DENSE", 0)
    monkeypatch.setattr(module_basis, "SHORT_ENTRY", 3)
    A, rng = arithmetic(field), random.Random(2)
    for _ in range(25):
        rank, count = rng.randint(1, 4), rng.randint(1, 4)
        arrays = [[ArrayPolynomial(A, scalars(A, 4, rng)) for _ in range(rank)] for _ in range(count)]
        rows, shifts = as_sage(A, arrays), [rng.randint(-3, 3) for _ in range(rank)]
        for order, expected in (
            (term_over_position(BY_DEGREE, range(rank)[::-1], shifts), popov(rows, shifts)),
            (position_over_term(BY_DEGREE, range(rank)), as_set(matrix(rows).hermite_form())),
        ):
            assert as_set(reduced_rows(rows, order)) == expected
            assert as_set(as_sage(A, reduced_rows(arrays, order))) == expected


def test_a_modulus_stands_for_its_multiples(field):
    A, rng, ring = arithmetic(field), random.Random(3), field["t"]
    for m in (1, 4, 6, 6, 12):
        modulus = ring.gen() ** m - 1
        divisor = ring.gen() ** rng.choice([d for d in range(1, m + 1) if m % d == 0][:3]) - 1
        rows = [
            [to_sage(A, scalars(A, m, rng)) * g % modulus for g in (divisor, 1, divisor)] for _ in range(2)
        ]
        expected = matrix(rows).stack(matrix.identity(ring, 3) * modulus).hermite_form()[:3]
        assert matrix(TriangularBasis(ring, m, 3, rows).rows) == expected


@pytest.mark.parametrize("at_zero", [True, False])
def test_approximants_are_the_kernel_modulo_the_points(field, at_zero):
    A, rng, ring = arithmetic(field), random.Random(4), field["t"]
    for _ in range(15):
        rank, precision, columns = rng.randint(1, 3), rng.randint(1, 4), rng.randint(1, 3)
        expansions = scalars(A, rank * precision * columns, rng).reshape(rank, precision, columns)
        points, shifts = (
            None if at_zero else scalars(A, columns, rng),
            [rng.randint(-3, 3) for _ in range(rank)],
        )
        moved = [ring.gen() - a for a in A.decode(A.zeros(columns) if at_zero else points)]
        given = matrix(ring, rank, columns, lambda i, j: to_sage(A, expansions[i, :, j])(moved[j]))  # noqa: B023
        stacked = given.stack(matrix.diagonal(ring, [f**precision for f in moved], sparse=False))
        kernel = stacked.hermite_form(transformation=True)[1][columns:, :rank]
        before = expansions.copy()
        order = term_over_position(BY_DEGREE, range(rank)[::-1], shifts)
        basis = [[to_sage(A, f) for f in row] for row in approximants(A, expansions, order, points)]
        rows = ModuleBasis(order, basis).reduced()
        assert as_set(rows) == popov(kernel, shifts) and rows[0] == basis[0]
        assert np.array_equal(expansions, before)
