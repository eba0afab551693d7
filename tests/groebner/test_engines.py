"""What the small seeded modules do not reach: large matrices, every field, limits and the proof over QQ."""

import itertools
import random

import pytest
from groebner.singular_oracle import Case, nonzero_element, seeded_case, singular_bases
from interruption import interrupted_after
from sage.libs.singular.option import opt, opt_ctx
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_bms.groebner.basis import default_algorithm, normal_forms, reduced_basis
from sage_bms.groebner.buchberger import divide_vector
from sage_bms.groebner.rational_division import Division, integral
from sage_bms.kernels.loader import compiled
from sage_bms.monomials.module_order import ModuleOrder

LEX = ModuleOrder(1, [(1, 0), (0, 1)], [(0, 0)])
P = 2**31 - 1  # the first prime that the rationals are reduced by


def polynomial(field, coefficients):
    return {(0, exponent): field(c) for exponent, c in coefficients.items()}


def dense_case(field, n, rank, count, monomials="dp", position_first=False):
    rng = random.Random(n)
    exponents = [a for a in itertools.product(range(3), repeat=n) if sum(a) <= 2]
    vectors = [
        {(i, a): nonzero_element(field, rng) for i in range(rank) for a in exponents} for _ in range(count)
    ]
    for vector in vectors:
        for term in rng.sample(sorted(vector), len(vector) // 3):
            del vector[term]
    return Case(field, n, rank, monomials, [1] * n, position_first, True, [(0,) * n] * rank, vectors)


@pytest.mark.parametrize("q", [2, 3, 16, 27, 1024, 32749, 32771, P])
def test_dense_modules_in_every_kind_of_field_and_instruction_set(q, monkeypatch):
    field = GF(q, "a")
    cases = [dense_case(field, 4, 1, 4), dense_case(field, 3, 2, 4), dense_case(field, 2, 2, 3, "lp", True)]
    for case, expected in zip(cases, singular_bases(cases), strict=True):
        for simd in compiled("field").available_simd():
            monkeypatch.setenv("SAGE_BMS_SIMD", simd)
            assert reduced_basis(field, case.vectors, case.order(), "f4") == expected


def test_dense_modules_over_the_rationals():
    cases = [dense_case(QQ, 3, 2, 4), dense_case(QQ, 3, 2, 4, "dp", True), dense_case(QQ, 2, 2, 3, "lp")]
    for case, expected in zip(cases, singular_bases(cases), strict=True):
        assert reduced_basis(QQ, case.vectors, case.order(), "f4") == expected


@pytest.mark.parametrize("q", [2**31 + 11, 2**62 - 57, 2**63 + 29, 2**64 - 59])
def test_primes_beyond_singular(q):
    case = dense_case(GF(q), 3, 2, 4)
    found = [reduced_basis(case.field, case.vectors, case.order(), a) for a in ("f4", "buchberger")]
    assert found[0] == found[1] and len(found[0]) > 4
    with pytest.raises(ValueError, match="Singular does not compute in"):
        reduced_basis(case.field, case.vectors, case.order(), "singular")


@pytest.mark.parametrize(
    "make",
    [
        lambda: GF(2**20, "a"),
        lambda: GF(3**12, "a"),
        lambda: QuadraticField(5, "a"),
        lambda: QQ["t"].fraction_field(),
        lambda: GF(5)["t"].fraction_field(),
        lambda: GF(4, "a")["t"].fraction_field(),
        lambda: GF(2**89 - 1),
    ],
)
def test_fields_outside_the_kernel(make):
    field = make()
    for seed, n in itertools.product(range(1, 11), (1, 2)):
        case = seeded_case(seed, n, GF(7))
        vectors = [
            {t: field.gen() ** (int(c) % 3) / (field.gen() + 2) for t, c in v.items()} for v in case.vectors
        ]
        assert reduced_basis(field, vectors, case.order()) == reduced_basis(
            field, vectors, case.order(), "buchberger"
        )
    with pytest.raises(ValueError, match="F4 needs the compiled kernel"):
        reduced_basis(field, vectors, case.order(), "f4")


@pytest.mark.parametrize("n", [1, None])
def test_normal_forms_are_the_remainders_of_long_division(n):
    for seed in range(100):
        case = seeded_case(seed, n)
        order, rng = case.order(), random.Random(seed)
        basis = reduced_basis(case.field, case.vectors, order)
        vectors = [{}] + [
            {
                (rng.randrange(case.rank), tuple(rng.randrange(3) for _ in case.weights)): nonzero_element(
                    case.field, rng
                )
                for _ in range(4)
            }
            for _ in range(3)
        ]
        expected = [divide_vector(vector, basis, order)[1] for vector in vectors]
        assert normal_forms(case.field, vectors, basis, order) == expected
        scale = nonzero_element(case.field, rng)
        redundant = [*case.vectors, *({t: scale * c for t, c in g.items()} for g in basis)]
        assert normal_forms(case.field, vectors, redundant, order) == expected


def test_a_basis_that_was_changed_or_pickled_is_read_anew():
    field = GF(7)
    x, y = polynomial(field, {(1, 0): 1}), polynomial(field, {(0, 1): 1})
    basis = reduced_basis(field, [x, y], LEX)
    assert type(loads(dumps(basis))) is list and normal_forms(field, [y], basis, LEX) == [{}]
    basis.pop()
    assert normal_forms(field, [y], basis, LEX) == [y]


@pytest.mark.parametrize("field", [GF(7), QQ])
@pytest.mark.parametrize("k", [100, 127, 128, 20_000, 2**15, 2**29])
def test_exponents_that_outgrow_their_fields(field, k):
    vectors = [polynomial(field, {(1, 0): 1, (0, k): -1}), polynomial(field, {(3, 0): 1})]
    expected = [vectors[0], polynomial(field, {(0, 3 * k): 1})]
    if field is not QQ or k < 200:  # the proof over QQ takes a step for each degree
        assert reduced_basis(field, vectors, LEX, "f4") == expected
    assert reduced_basis(field, vectors, LEX) == expected


@pytest.mark.parametrize("k", [2**30, 2**31, 2**70])
def test_exponents_past_the_limits(k):
    field = GF(7)
    vectors = [polynomial(field, {(1, 0): 1, (0, k): -1}), polynomial(field, {(3, 0): 1})]
    for algorithm in ("f4", "singular"):
        with pytest.raises(OverflowError, match="takes only exponents"):
            reduced_basis(field, vectors, LEX, algorithm)
    basis = reduced_basis(field, vectors, LEX)
    assert basis == [vectors[0], polynomial(field, {(0, 3 * k): 1})]
    assert normal_forms(field, [polynomial(field, {(2, 0): 1})], basis, LEX) == [
        polynomial(field, {(0, 2 * k): 1})
    ]


@pytest.mark.parametrize("k, power", [(20_000, 3), (30_000, 3), (30_000, 50)])
def test_singular_is_right_or_refuses_when_exponents_grow(k, power):
    field = GF(7)
    vectors = [polynomial(field, {(1, 0): 1, (0, k): -1}), polynomial(field, {(power, 0): 1})]
    try:
        basis = reduced_basis(field, vectors, LEX, "singular")
    except OverflowError:
        basis = reduced_basis(field, vectors, LEX)
    assert basis == [vectors[0], polynomial(field, {(0, power * k): 1})]


@pytest.mark.parametrize("weight", [2**20, 2**40, 2**70])
def test_large_weights_and_shifts(weight):
    case = dense_case(GF(7), 2, 2, 3)
    for order in (
        ModuleOrder(2, [(weight, weight + 1), (1, 0)], [(0, 0)] * 2),
        ModuleOrder(2, [(1, 1), (1, 0)], [(0, 0), (weight, 0)]),
    ):
        assert reduced_basis(case.field, case.vectors, order) == reduced_basis(
            case.field, case.vectors, order, "buchberger"
        )


def test_many_variables_and_positions():
    field, n, rank = GF(5), 70, 200
    rows = [[1] * n] + [[-int(i == j) for j in range(n)] for i in range(n - 1, 0, -1)]
    order, rng = ModuleOrder(rank, rows, [[0] * n] * rank), random.Random(0)

    def term():
        places = rng.choices(range(0, n, 3), k=3)
        return rng.choice([0, 130, 199]), tuple(places.count(k) for k in range(n))

    vectors = [{term(): field(1), term(): field(2)} for _ in range(5)]
    assert reduced_basis(field, vectors, order, "f4") == reduced_basis(field, vectors, order, "buchberger")


@pytest.mark.parametrize("monomials", [[(1, 0), (0, 1)], [(1, 1), (1, 0)]])
@pytest.mark.parametrize("c", [P, P + 1, P * (2**31 - 19) + 1, QQ(1) / P])
def test_unlucky_primes_do_not_mislead(monomials, c):
    order = ModuleOrder(1, monomials, [(0, 0)])
    for system in (
        [{(1, 0): 1, (0, 1): 1}, {(1, 0): 1, (0, 1): c}],
        [{(1, 0): 1, (0, 0): 1}, {(1, 0): 1, (0, 0): c}],
        [{(1, 0): 1, (0, 1): 1, (0, 0): 1}, {(1, 0): 1, (0, 1): c, (0, 0): 2}],
        [{(2, 0): 1, (0, 1): c}, {(1, 1): 1, (0, 0): 1}],
    ):
        vectors = [polynomial(QQ, f) for f in system]
        assert reduced_basis(QQ, vectors, order, "f4") == reduced_basis(QQ, vectors, order, "buchberger")


@pytest.mark.parametrize("modular", [True, False])
def test_the_proof_rejects_a_basis_that_is_right_modulo_the_first_primes(modular):
    case = dense_case(QQ, 3, 1, 3)
    order = case.order()
    basis, nothing = reduced_basis(QQ, case.vectors, order), integral([], order)[0]
    assert Division(integral(basis, order)[0], nothing, order, pairs=True).is_exact(modular)
    wrong = [dict(g) for g in basis]
    wrong[0][0, (0, 0, 0)] += P * (2**31 - 19) * (2**31 - 61)
    assert not Division(integral(wrong, order)[0], nothing, order, pairs=True).is_exact(modular)


def test_the_bound_on_remainders_holds():
    for seed in range(30):
        case = seeded_case(seed, field=QQ)
        order, vectors = case.order(), list(filter(None, case.vectors))
        raised = [{(i, (a[0] + 2, *a[1:])): c + 10 for (i, a), c in v.items()} for v in vectors]
        division = Division(integral(vectors, order)[0], integral(raised, order)[0], order, pairs=True)
        for _, (numerators, denominator) in division.remainders():
            for c in numerators:
                assert QQ((int(c), int(denominator))).numerator().nbits() <= division.numerator_bits() - 7


def test_singular_ignores_and_restores_the_options():
    case = dense_case(GF(7), 3, 2, 4)
    with opt_ctx(redSB=False, redTail=False, degBound=2):
        before = opt.save()
        basis = reduced_basis(case.field, case.vectors, case.order(), "singular")
        assert opt.save() == before
    assert basis == reduced_basis(case.field, case.vectors, case.order(), "f4")


def test_an_interrupt_ends_f4_and_leaves_it_usable():
    case = dense_case(GF(32003), 9, 4, 12)
    with interrupted_after(0.2):
        reduced_basis(case.field, case.vectors, case.order(), "f4")
    assert len(reduced_basis(case.field, case.vectors[:1], case.order(), "f4")) == 1


def test_coefficients_that_a_float_takes_for_the_modulus():
    field = GF(2**61 - 1)
    given = [polynomial(field, {(1, 0): 1, (0, 1): -1}), polynomial(field, {(1, 1): 1, (0, 0): -1})]
    basis = reduced_basis(field, given, LEX, "f4")
    assert basis == [given[0], polynomial(field, {(0, 2): 1, (0, 0): -1})]
    assert normal_forms(field, [polynomial(field, {(2, 0): -1})], basis, LEX) == [
        polynomial(field, {(0, 0): -1})
    ]


def test_the_default_over_the_rationals():
    cases = [dense_case(QQ, 3, 2, 4), dense_case(QQ, 3, 2, 4, "lp"), dense_case(QQ, 6, 3, 8)]
    assert [default_algorithm(QQ, c.vectors, c.order()) for c in cases] == ["singular", "f4", "f4"]


def test_bad_requests():
    with pytest.raises(ValueError, match="algorithm must be"):
        reduced_basis(QQ, [], LEX, "f5")
    with pytest.raises(ValueError, match="one variable, not in 2"):
        reduced_basis(QQ, [], LEX, "row_reduction")
    with pytest.raises(OverflowError, match="only degrees up to"):
        reduced_basis(QQ, [polynomial(QQ, {(2**40,): 1})], ModuleOrder(1, [(1,)], [(0,)]), "row_reduction")
    with pytest.raises(ValueError, match="global"):
        ModuleOrder(1, [(-1,)], [(0,)])
