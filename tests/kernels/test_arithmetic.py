"""Every instruction set, and the generic path, against Sage's own field arithmetic."""

import random

import numpy as np
import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms.kernels.arithmetic import Arithmetic, KernelArithmetic, arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.echelon import Echelon

PRIMES = [2, 3, 251, 32749, 32771, 65537, 2**31 - 1, 2**31 + 11, 2**62 - 57]
PRIMES += [2**63 + 29, 2**64 - 2**32 + 1, 2**64 - 59]
FIELDS = [GF(p) for p in PRIMES] + [GF(q, "a") for q in (4, 32, 256, 512, 2**16, 9, 3**10, 251**2)]
FIELDS.append(GF(256, "a", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1]))  # its generator is not primitive
PATHS = [*compiled("field").available_simd(), "generic"]


@pytest.fixture(params=PATHS)
def path(request):
    return request.param


@pytest.fixture(params=FIELDS, ids=lambda F: f"GF({F.order()})")
def A(request, path):
    return Arithmetic(request.param) if path == "generic" else KernelArithmetic(request.param, path)


def sample(A, rng, n):
    q = int(A.field.order())
    return A.encode(rng.choice([0, q - 1, rng.randrange(q), rng.randrange(q)]) for _ in range(n))


def test_vector_operations(A):
    rng = random.Random(1)
    for n in (0, 1, 7, 15, 16, 17, 31, 32, 33, 63, 64, 65, 129, 300):
        x, y = sample(A, rng, n), sample(A, rng, n)
        xs, ys = A.decode(x), A.decode(y)
        pairs = list(zip(xs, ys, strict=True))
        assert A.decode(A.add(x, y)) == [a + b for a, b in pairs]
        assert A.decode(A.sub(x, y)) == [a - b for a, b in pairs]
        assert A.decode(A.mul(x, y)) == [a * b for a, b in pairs]
        assert A.decode(A.inv(x)) == [~a if a else a for a in xs]
        assert A.decode(A.power(x, 5)) == [a**5 for a in xs]
        assert A.element(A.dot(x, y)) == sum(a * b for a, b in pairs)
        for c in [A.zero, A.one, *sample(A, rng, 3)]:
            z = y.copy()
            A.axpy(z, c, x)
            assert A.decode(z) == [b + A.element(c) * a for a, b in pairs]
            assert A.decode(A.mul(c, x)) == [A.element(c) * a for a in xs]
        assert (A.decode(x), A.decode(y)) == (xs, ys)


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("simd", PATHS[:-1])
def test_long_dot_products_do_not_overflow(p, simd):
    A = KernelArithmetic(GF(p), simd)
    x = A.full(300_001, p - 1)
    assert A.dot(x, x) == 300_001 % p


def test_products_and_ranks_of_matrices(A):
    rng = random.Random(2)
    left, right = sample(A, rng, 27).reshape(9, 3), sample(A, rng, 120).reshape(3, 40)
    expected = matrix(A.field, 9, 3, A.decode(left)) * matrix(A.field, 3, 40, A.decode(right))
    product = A.matmul(left, right)
    assert A.decode(product) == expected.list()
    span = Echelon(A, 40)
    assert sum(span.add(row) for row in product) == len(span) == expected.rank()


@pytest.mark.parametrize("field", FIELDS, ids=lambda F: f"GF({F.order()})")
@pytest.mark.parametrize("simd", PATHS[:-1])
def test_long_sums_of_rows_are_those_of_single_rows(field, simd):
    A, rng, q = KernelArithmetic(field, simd), np.random.default_rng(3), int(field.order())
    for inner, columns in [(7, 70), (9, 5), (35, 33), (64, 127), (300, 230), (141, 2100)]:
        shapes = (2, inner), (inner, columns)
        drawn = [rng.integers(q, size=shape, dtype=A.zeros(0).dtype) for shape in shapes]
        for left, right in drawn, [A.full(shape, q - 1) for shape in shapes]:
            expected = A.zeros((2, columns))
            for (i, k), c in np.ndenumerate(left):
                A.axpy(expected[i], c, right[k])
            assert (A.matmul(left, right) == expected).all()


def test_rationals_stay_exact():
    A = arithmetic(QQ)
    third = QQ(1) / 3
    assert A.decode(A.mul(third, A.powers(third, 3))) == [third, third**2, third**3]
    assert all(a.parent() is QQ for a in A.decode(A.add(A.zeros(2), third)))


def test_the_environment_picks_the_instruction_set(monkeypatch):
    monkeypatch.setenv("SAGE_BMS_SIMD", "mmx")
    with pytest.raises(ValueError, match="SAGE_BMS_SIMD"):
        arithmetic(GF(7))


def test_fields_past_the_limits_take_the_generic_path():
    for field in (GF(2**17, "a"), GF(257**2, "a"), GF(2**64 + 13)):
        assert arithmetic(field).kernel is None


@pytest.mark.parametrize(
    ("value", "cause"),
    [(16, "no element"), (-1, "no element"), (0.5, "floating"), (GF(3)(1), "lies in"), ("a", "no element")],
)
def test_bad_values_are_named(value, cause):
    with pytest.raises(ValueError, match=cause):
        arithmetic(GF(16, "a")).encode(np.array([value], dtype=object))
