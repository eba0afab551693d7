from itertools import islice, product
from math import prod
from random import Random

import numpy as np
import pytest
from guessing.guessing_tables import ring_of
from interruption import interrupted_after
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_bms.groebner import fglm, rational_shape
from sage_bms.groebner.basis import reduced_basis
from sage_bms.groebner.quotient import Quotient
from sage_bms.groebner.zero_dimensional import basis_polynomials, ideal_quotient, sparse_fglm
from sage_bms.kernels.arithmetic import KernelArithmetic, arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.krylov import apply, iterate
from sage_bms.linear.lifting import RationalVector, batch_guesses, kernel_fields, prime_fields
from sage_bms.monomials.named_orders import graded_order, term_over_position
from sage_bms.points.ideal import vanishing_ideal
from sage_bms.univariate import rational

FIELDS = [
    GF(2),
    GF(7),
    GF(16, "a"),
    GF(27, "a"),
    GF(32003),
    GF(65521),
    GF(2**29 - 3),
    QQ,
    QuadraticField(2, "r"),
]


def random_system(ring, degree, random, density=1.0):
    """Each polynomial has its own variable's power as its only term of the top degree."""
    field, lower = (
        ring.base_ring(),
        [e for e in product(range(degree), repeat=ring.ngens()) if sum(e) < degree],
    )

    def element():
        return field(random.randint(-9, 9)) + field.gen() * random.randint(0, 1)

    return [v**degree + ring({e: element() for e in lower if random.random() < density}) for v in ring.gens()]


def by_singular(generators, target):
    return list(target.ideal([target(g) for g in generators]).groebner_basis("libsingular:std"))


def same(basis, expected):
    return list(basis) == sorted(expected, key=lambda g: g.lm(), reverse=True)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_against_singular(field):
    random = Random(str(field))
    for (variables, degree), density in product([(2, 4), (3, 2)], [1, 0.3]):
        ring = ring_of(field, variables)
        system = random_system(ring, degree, random, density)
        system = [g(ring.gen(0), sum(ring.gens()), *ring.gens()[2:]) for g in system]
        for order in ["lex", "invlex", "deglex", TermOrder("wdeglex", (5, 1, 2)[:variables])]:
            expected = by_singular(system, ring_of(field, variables, order))
            assert same(sparse_fglm(ring.ideal(system), order), expected)
            assert same(sparse_fglm(system, order, algorithm="generic"), expected)
            assert same(sparse_fglm(expected, "degrevlex"), by_singular(system, ring))


@pytest.mark.parametrize("field", [GF(2), GF(65521), QQ], ids=str)
def test_ideals_that_no_single_array_determines(field):
    ring = ring_of(field, 3)
    x, y, z = ring.gens()
    fat = ring.ideal(x - y, y - z - 1, z) ** 3
    for ideal in [fat, fat * ring.ideal(x, y**2 + y + 1, z**2 - y), ring.ideal(x**2, y**3, z**2, x * y)]:
        assert same(sparse_fglm(ideal), by_singular(ideal.gens(), ring_of(field, 3, "lex")))


def test_a_generic_system_takes_one_array(monkeypatch):
    monkeypatch.delattr(fglm, "_from_all_arrays")
    ring = ring_of(GF(65521), 3)
    x, y, z = ring.gens()
    system = [
        g(x + 5 * y + 7 * z, x + y + 2 * z, 3 * x - y + 2 * z) for g in random_system(ring, 5, Random(0))
    ]
    basis = sparse_fglm(system)
    assert [g.lm().degrees() for g in basis] == [(1, 0, 0), (0, 1, 0), (0, 0, 125)]
    assert all(basis.ring()(g).reduce(list(basis)) == 0 for g in system)


def test_a_large_prime():
    p = 2**61 - 1
    system = random_system(ring_of(QQ, 2), 3, Random(1))
    expected = [ring_of(GF(p), 2, "lex")(g) for g in by_singular(system, ring_of(QQ, 2, "lex"))]
    assert same(sparse_fglm([ring_of(GF(p), 2)(g) for g in system]), expected)


def test_unlucky_primes():
    p, q, r = (A.field.order() for A in islice(prime_fields(), 3))
    x, y = ring_of(QQ, 2).gens()
    for system in [[x**2 - y, y**2 - p * q * r * x - 1], [x**2 - y / p, y**2 - q * x - 1]]:
        assert same(sparse_fglm(system, algorithm="kernel"), by_singular(system, ring_of(QQ, 2, "lex")))


@pytest.mark.parametrize(("field", "degree"), [(GF(2), 2), (GF(65521), 4), (QQ, 2), (QQ, 4)], ids=str)
def test_submodules_against_their_bases_by_f4(field, degree):
    random, exponents = Random(degree), [a for a in product(range(degree + 1), repeat=2) if sum(a) <= degree]
    vectors = [
        {term: c for term in product(range(2), exponents) if (c := field(random.randint(-3, 3)))}
        for _ in range(3)
    ]
    old, new = graded_order((1, 1), (0, 0)), term_over_position(((1, 0), (0, 1)), (1, 0), (0, 1))
    basis = reduced_basis(field, vectors, old)
    stairs = fglm.finite_staircase([max(g, key=old.term_key) for g in basis], old)
    assert len(stairs) > degree**2
    assert fglm.fglm(field, basis, old, stairs, new) == reduced_basis(field, vectors, new)


def test_variables_in_another_sequence():
    system = random_system(ring_of(GF(101), 3), 2, Random(2))
    target = PolynomialRing(GF(101), "z,x,y", order="lex")
    basis = sparse_fglm(system, target)
    assert basis.ring() is target and same(basis, by_singular(system, target))


def test_a_vanishing_ideal():
    points = [(0, 0), (0, 1), (2, 1), (3, 5), (2, 5)]
    ideal = vanishing_ideal(points, ring_of(GF(7), 2))
    ideal.groebner_basis()
    assert list(sparse_fglm(ideal)) == list(
        vanishing_ideal(points, ring_of(GF(7), 2, "lex")).groebner_basis()
    )


def test_small_cases():
    x, y = ring_of(GF(7), 2).gens()
    assert list(sparse_fglm([x, x + 1])) == [1]
    assert [str(g) for g in sparse_fglm([2 * x - 1, 0, y + x])] == ["x + 3", "y - 3"]
    t = QQ["t"].gen()
    assert list(sparse_fglm([2 * t**2 - 2, t**3 - 1])) == [t - 1]


@pytest.mark.parametrize("seed", range(4))
def test_groebner_bases_are_told_from_other_sets(seed):
    random, ring = Random(seed), ring_of(GF(3), 3, ["degrevlex", "lex"][seed % 2])
    A, answers = arithmetic(GF(3)), set()
    for _ in range(25):
        monomials = [ring.monomial(*(random.randrange(3) for _ in range(3))) for _ in range(4)]
        leading = ring.ideal([m for m in monomials if m.degree() > 1] + [v**3 for v in ring.gens()])
        quotient = ideal_quotient(A, leading)
        quotient = Quotient(A, quotient.order, quotient.staircase, dict(quotient.tails))
        lead = random.choice(list(quotient.tails))
        below = [
            k
            for k, s in enumerate(quotient.staircase)
            if quotient.order.term_key(s) < quotient.order.term_key(lead)
        ]
        quotient.tails[lead][random.choice(below)] = 1
        answers.add(answer := quotient.is_groebner())
        assert answer == (
            ring.ideal(basis_polynomials(A, ring, *quotient.in_exponents())).vector_space_dimension()
            == quotient.size
        )
    assert answers == {True, False}


def test_bad_input():
    x, y = ring_of(GF(7), 2).gens()
    with pytest.raises(ValueError, match="zero-dimensional"):
        sparse_fglm([x * y - 1, x**2 * y - x])
    with pytest.raises(ValueError, match="limit"):
        sparse_fglm([x**30000, y**30000])
    with pytest.raises(ValueError, match="the field and the variables"):
        sparse_fglm([x, y], ring_of(QQ, 2, "lex"))
    with pytest.raises(ValueError, match="global"):
        sparse_fglm([x, y], "neglex")
    with pytest.raises(ValueError, match="not reduced"):
        sparse_fglm([x**3 + y**2, y**2 + x], check=False)


@pytest.mark.parametrize("simd", compiled("field").available_simd())
@pytest.mark.parametrize(
    "field", [GF(3), GF(32749), GF(65521), GF(65537), GF(2**61 - 1), GF(256, "a")], ids=str
)
def test_the_kernel_iterates_as_python_does(field, simd):
    A, B, q = KernelArithmetic(field, simd), arithmetic(field, "generic"), int(field.order())
    random = np.random.default_rng(0)
    for rows, size, low, high in [(5, 19, 0, q), (4, 48, q // 2, q // 2 + 2), (0, 1, 0, q)]:
        dense, state = (A.from_integers(random.integers(low, high, shape)) for shape in ((rows, size), size))
        source, watched = random.integers(0, rows + size, size), np.arange(rows + size)
        slow = iterate(B, B.from_integers(dense), source, watched, B.from_integers(state), 33)
        assert A.decode(iterate(A, dense, source, watched, state, 33)) == B.decode(slow)
        assert A.decode(apply(A, dense, state)) == B.decode(slow[0, size:])
    with pytest.raises(IndexError):
        iterate(A, dense, source + 1, watched, state, 1)
    with pytest.raises(ValueError, match="longer"):
        apply(A, dense, state, 1)


def test_shape_position_over_the_rationals():
    P = prod(int(A.field.order()) for A in islice(prime_fields(), 3))
    x, y, z = ring_of(QQ, 3).gens()
    for system in [
        [3 * x**3 - y * z + 1, 5 * y**3 - x + z, 7 * z**2 - x * y - 2],
        [x**2 - y, y**2 - z, P * z**4 - x - 1],
        [x**2 - y, y**2 - z, z**4 - P * x - P],  # a multiple zero modulo the first primes
        [x**2 - y, y**2 - z, (z**2 - x) ** 2],  # and over the rationals
        [x**2 - 2, y**2 - 3, z**4 - P * x - P * y - 1],  # in shape position, but not modulo those primes
    ]:
        assert same(sparse_fglm(system), by_singular(system, ring_of(QQ, 3, "lex")))


def katsura(ring):
    x = ring.gens()
    u = {i: x[abs(i)] for i in range(1 - len(x), len(x))}
    return [sum(u.values()) - 1, *(sum(u[i] * u.get(m - i, 0) for i in u) - u[m] for m in range(len(x) - 1))]


def eco(ring):
    *x, y = ring.gens()
    products = (sum(a * b for a, b in zip([1, *x], x[k:], strict=False)) for k in range(len(x)))
    return [sum(x) + 1, *(g * y - k - 1 for k, g in enumerate(products))]


def rational_systems():
    five, (x, y, z) = PolynomialRing(QQ, 5, "x"), ring_of(QQ, 3).gens()
    first, *rest = katsura(PolynomialRing(QQ, 4, "x"))
    yield katsura(five)
    yield eco(five)  # the last variable takes terms past the leading ones
    yield [first**2, *rest]  # in shape position, with double zeros
    yield [(x - y) ** 2, y**2 - z / 3 + x, z**4 - 5 * x * y]
    yield [x**2 - y - 3**700, y**2 - z / 5**300, 7**200 * z**2 - x * z - 1]
    yield [x - 2, y, 3 * z**14 - z]
    yield [x**2 - z, y**2 - z, z**4 - x * y - 1]  # not in shape position


@pytest.mark.parametrize("algorithm", ["kernel", "generic"])
@pytest.mark.parametrize("system", list(rational_systems()))
def test_rational_systems_against_singular(system, algorithm):
    ring = system[0].parent()
    basis = sparse_fglm(system, algorithm=algorithm)
    expected = ring.ideal(ring.ideal(system).groebner_basis()).transformed_basis("fglm")
    assert same(basis, [basis.ring()(g / g.lc()) for g in expected])


@pytest.mark.parametrize("module", [rational_shape, rational], ids=["fractions", "quotients"])
def test_no_wrong_guess_is_believed(monkeypatch, module):
    system = eco(PolynomialRing(QQ, 5, "x"))
    expected, spoilt = sparse_fglm(system), []

    def wrong_guesses_first(images, count):
        numerators, denominator = right = next(batch_guesses(images, count))
        yield RationalVector(0 * numerators, denominator)
        for k in range(len(numerators)):
            spoilt.append(k)
            yield RationalVector(numerators + (np.arange(len(numerators)) == k).astype(object), denominator)
        spoilt.append(None)
        yield right

    monkeypatch.setattr(module, "batch_guesses", wrong_guesses_first)
    assert sparse_fglm(system, algorithm="kernel") == expected and len(spoilt) > 30 and spoilt[-1] is None


@pytest.mark.parametrize("is_scaled", [False, True])
def test_the_kernel_represents_as_python_does(is_scaled):
    random, answers = np.random.default_rng(0), set()
    for p, size in product([2**15 + 3, 2**31 - 1], [1, 2, 3, 9, 20] * 3):
        dense = (random.integers(0, p, (3, size)) * (random.random((3, size)) < 0.6)).astype("u4")
        source = random.permutation(size + 3)[:size] if size < 9 else np.arange(size) + 2
        given = dense, source, np.array([0, size + 2, size - 1]), random.integers(0, p, size, "u4"), is_scaled
        fast, slow = np.zeros((2, 4, size + 1), "u4")
        answers.add(answer := compiled("krylov").represent(*kernel_fields([p]), *given, fast))
        assert answer == rational_shape._represent(p, *given, slow) and (fast == slow).all()
    assert answers == {True, False}


def test_work_over_the_rationals_can_be_interrupted():
    x, y = ring_of(QQ, 2).gens()
    with interrupted_after(0.3):
        sparse_fglm([x**3 - 7 * y**2 - x, y**2000 - 5 * x**2 * y**1000 - 3 * x - 1], check=False)
    assert len(sparse_fglm([x**2 - y, y**8 - x - 1])) == 2
