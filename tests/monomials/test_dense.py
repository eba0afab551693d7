import mmap
import sys
from pathlib import Path

import numpy as np
import pytest
from sage.libs.singular.function import singular_function
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials import dense
from sage_bms.monomials.dense import polynomials
from sage_bms.monomials.ideals import ideal_with_basis


@pytest.mark.parametrize("names", ["t", "x,y"])
@pytest.mark.parametrize("field", [GF(5), GF(9, "a"), GF(2**16, "a"), GF(2**61 - 1), QQ], ids=str)
def test_rows_become_sums_of_terms(field, names):
    ring, A = PolynomialRing(field, names), arithmetic(field)
    exponents = np.array([[3, 1], [0, 0], [1, 4]])[:, : ring.ngens()]
    monomials = [ring.prod(x ** int(e) for x, e in zip(ring.gens(), row, strict=True)) for row in exponents]
    rows = A.encode([1, 4, 3, 0, 0, 0, 0, 3, 3]).reshape(3, 3)
    expected = [sum(c * f for c, f in zip(A.decode(row), monomials, strict=True)) for row in rows]
    assert polynomials(ring, A, exponents, rows) == expected
    assert polynomials(ring, A, exponents, rows[:0]) == []
    assert polynomials(ring, A, exponents[:0], rows[:, :0]) == [0, 0, 0]


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("q", [16, 81, 256, 1024])
def test_many_long_rows_over_an_extension_field(q, order, monkeypatch):
    ring, rng = PolynomialRing(GF(q, "a"), "x,y,z", order=order), np.random.default_rng(q)
    A, exponents = arithmetic(ring.base_ring()), rng.permutation(np.argwhere(np.ones((9, 8, 7))))
    rows = rng.integers(q, size=(45, len(exponents))).astype(A.zeros(0).dtype)
    rows[3] = 0
    expected = [ring(dict(zip(map(tuple, exponents.tolist()), A.decode(row), strict=True))) for row in rows]
    product, calls = dense._singular_product(), []
    monkeypatch.setattr(dense, "_BATCH", 10_000)
    monkeypatch.setattr(
        dense, "_singular_product", lambda: lambda *a, **k: calls.append(1) or product(*a, **k)
    )
    found = polynomials(ring, A, exponents, rows)
    assert found == expected and all(f.parent() is ring for f in found) and len(calls) == 3
    monkeypatch.setattr(dense, "_singular_product", lambda: None)
    assert polynomials(ring, A, exponents, rows) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="reads the size of the process from /proc")
def test_singular_keeps_no_copy_of_the_polynomials():
    ring, rng = GF(256, "a")["x,y"], np.random.default_rng(0)
    A, exponents = arithmetic(ring.base_ring()), np.argwhere(np.ones((40, 40)))
    rows, pages = rng.integers(256, size=(40, 1600)).astype(A.zeros(0).dtype), []
    for _ in range(9):  # a copy takes 8 MB
        polynomials(ring, A, exponents, rows)
        pages.append(int(Path("/proc/self/statm").read_text().split()[1]))
    assert np.median(np.diff(pages)) * mmap.PAGESIZE < 1 << 20


def test_singular_s_own_functions_are_left_alone():
    x, y = QQ["x,y"].gens()
    assert dense._singular_product()(x * y, y) == x * y**2 and singular_function("diff")(x * y, y) == x


def test_a_known_basis_is_the_one_that_sage_finds():
    ring = PolynomialRing(QQ, "x,y")
    x, y = ring.gens()
    basis = ring.ideal(x**2 - y, x * y - 1).groebner_basis()
    ideal = ideal_with_basis(ring, reversed(basis))
    assert ideal.groebner_basis.is_in_cache() and ideal.groebner_basis() == basis
    assert ideal_with_basis(ring, []) == ring.ideal(0)
