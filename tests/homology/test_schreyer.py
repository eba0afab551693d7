"""Schreyer's frame: the kernel against its twin, against Singular, and against the books."""

from itertools import combinations, combinations_with_replacement
from math import comb, prod
from random import Random

import pytest
from interruption import interrupted_after
from modules.module_oracles import Singular
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_bms import PolynomialModule
from sage_bms.groebner import rational, resolver
from sage_bms.groebner.frame import combination
from sage_bms.groebner.grading import Grading
from sage_bms.groebner.rational_division import integral
from sage_bms.homology.resolution import resolve

FIELDS = [GF(2), GF(32003), QQ, GF(9, "a"), GF(2**31 - 1), GF(2**64 - 59), GF(2**10, "a")]
FIRST_PRIME = 2**31 - 1


def ideal(polynomials):
    return PolynomialModule(polynomials[0].parent(), 1).submodule(polynomials)


def variables(field, n):
    return PolynomialRing(field, "x", n).gens()


def form(random, ring, degree, terms, draw):
    cells = [prod(c, start=ring.one()) for c in combinations_with_replacement(ring.gens(), degree)]
    return sum(draw() * m for m in random.sample(cells, min(terms, len(cells))))


def random_module(seed, field, size=2):
    """Sparse or dense homogeneous generators, with constants, zeros and needless ones among them."""
    random = Random(seed)
    ring, rank = PolynomialRing(field, "x", random.randint(3, 5)), random.randint(1, 3)
    shifts, terms = [random.randint(-1, 0) for _ in range(rank)], random.choice([1, 2, 2, 3])

    def draw():
        scalar = field(random.choice([-1, 1]) * random.randint(1, size))
        return scalar * field.gen() ** random.randrange(3)

    degrees = [
        random.choice([0, 1, 1, 1, 2] if rank > 1 else [2, 2, 3]) for _ in range(rank + random.randint(1, 3))
    ]
    rows = [
        [form(random, ring, d - s, terms, draw) * (random.random() < 0.8) for s in shifts] for d in degrees
    ]
    rows.insert(random.randrange(len(rows)), [f * ring.gen() ** (seed % 2) for f in rows[-1]])
    N = PolynomialModule(ring, rank, "TOP", shifts=shifts).submodule(rows)
    is_small = sum(len(f.monomials()) for g in N.groebner_basis() for f in g) < (40 if field is QQ else 70)
    return N if is_small else random_module(seed + 1000, field, size)


def maps(N, **options):
    F = N.free_resolution(**options)
    return [F.differential(i)._map.images.vectors for i in range(1, len(F) + 1)]


def assert_minimal_complex(N, **options):
    """With the Betti numbers of another method, independent generators of a complex make it exact."""
    found, F = maps(N, **options), N.free_resolution(**options)
    assert list(map(len, found)) == F.ranks()[1:]
    for lower, upper in zip(found, found[1:], strict=False):
        assert not any(combination(v, lower) for v in upper)
        assert all(v and all(any(a) for _, a in v) for v in upper)


def assert_exact(N):
    F, oracle = N.free_resolution(), Singular(N.base_ring())
    assert F.differential(1).image() == N
    for i in range(1, len(F) + 1):
        kernel = oracle.call("syz", oracle.module(F.matrix(i).columns(), F[i - 1].rank()))
        assert oracle.same(F.matrix(i + 1).columns(), kernel, F[i].rank())


@pytest.mark.parametrize("seed", range(42))
def test_the_kernel_finds_the_maps_of_its_twin(seed):
    N = random_module(seed, FIELDS[seed % 7])
    assert maps(N, algorithm="kernel") == maps(N, algorithm="generic")
    assert_minimal_complex(N)
    assert N.syzygies("kernel").gens() == N.syzygies("generic").gens()
    assert N.free_resolution().betti_table() == N.free_resolution(algorithm="groebner").betti_table()
    theirs = N.syzygies("groebner")
    assert N.syzygies("kernel") == theirs and N.syzygies().ngens() == theirs.ngens()
    if seed % 7 < 2:
        assert_exact(N)


@pytest.mark.parametrize("seed", range(8))
def test_every_length_is_the_start_of_the_whole(seed):
    N = random_module(100 + seed, FIELDS[1 + seed % 2])
    whole = N.free_resolution()
    for length in range(len(whole) + 2):
        F = N.free_resolution(length)
        assert F.is_complete() == (length >= len(whole))
        assert [F.shifts(i) for i in range(len(F) + 1)] == [whole.shifts(i) for i in range(len(whole) + 1)][
            : length + 1
        ]
        assert maps(N, length=length) == maps(N)[:length]


@pytest.mark.parametrize("field", [GF(32003), QQ])
def test_published_tables(field):
    x = variables(field, 11)  # Eagon and Northcott
    curve = ideal(matrix([x[:-1], x[1:]]).minors(2))
    assert curve.betti_table().dict() == {(i - 1, i + 1): i * comb(10, i + 1) for i in range(1, 10)}
    cubics = dict(zip(combinations_with_replacement(range(3), 3), variables(field, 10), strict=True))
    rows = [
        [cubics[tuple(sorted((i, *c)))] for c in combinations_with_replacement(range(3), 2)] for i in range(3)
    ]
    veronese = ideal(matrix(rows).minors(2))  # Ottaviani and Paoletti, "Syzygies of Veronese embeddings"
    assert veronese.betti_table().totals() == [27, 105, 189, 189, 105, 27, 1]
    assert_minimal_complex(veronese)
    assert maps(veronese, threads=3) == maps(veronese)
    generic = matrix(7, 3, variables(field, 21))  # Buchsbaum and Rim
    cokernel = PolynomialModule(generic.base_ring(), 3) / generic.rows()
    assert cokernel.betti_table(threads=2).totals() == [3, 7, 35, 63, 42, 10]
    assert ideal(matrix(5, 5, variables(field, 25)).minors(3)).syzygies().ngens() == 450  # Lascoux


@pytest.mark.parametrize("algorithm", ["kernel", "generic"])
def test_the_projective_plane_in_characteristics_two_and_zero(algorithm):
    faces = ["012", "013", "024", "035", "045", "125", "134", "145", "234", "235"]
    for field, totals in [(QQ, [10, 15, 6]), (GF(2), [10, 15, 7, 1])]:
        x = variables(field, 6)
        N = ideal([prod(x[int(k)] for k in face) for face in faces])
        assert N.betti_table(algorithm=algorithm).totals() == totals
        assert_minimal_complex(N, algorithm=algorithm)


@pytest.mark.parametrize("field", [GF(2), GF(251), GF(32003), GF(2**31 - 1), GF(2**64 - 59), GF(27, "a")])
def test_dense_forms_go_through_the_lanes(field):
    random, ring = Random(1), PolynomialRing(field, "x", 6)
    N = ideal([form(random, ring, 2, 21, lambda: field(random.getrandbits(70))) for _ in range(7)])
    assert N.free_resolution(threads=2).betti_table() == N.free_resolution().betti_table()
    t = N.hilbert_series().parent().gen()
    assert (
        sum((-1) ** i * n * t**d for (i, d), n in N.betti_table().dict().items())
        == N.hilbert_series() * (1 - t) ** 6
    )
    assert not any(combination(v, lower) for lower, upper in [maps(N, length=2)] for v in upper)
    assert maps(N, threads=2) == maps(N)


@pytest.mark.parametrize("seed", range(8))
def test_large_fractions_are_lifted_from_primes(seed):
    N = random_module(200 + seed, QQ, size=10**12)
    assert maps(N, algorithm="kernel") == maps(N, algorithm="generic")
    N = N.ambient_module().submodule([g * QQ((1, k + 2)) for k, g in enumerate(N.gens())])
    assert_minimal_complex(N)
    assert not N.syzygies().matrix() * N.matrix() and N.syzygies() == N.syzygies("groebner")


def test_an_unlucky_prime_changes_no_table():
    # Four points, of which three lie on a line modulo the first prime only, or over the rationals too.
    x, y, z = variables(QQ, 3)
    for last, table in [
        (FIRST_PRIME + 2, {(0, 2): 2, (1, 4): 1}),
        (2, {(0, 2): 2, (0, 3): 1, (1, 3): 1, (1, 4): 1}),
    ]:
        points = [(0, 0), (1, 1), (2, last), (5, 7)]
        meet = ideal([x - points[0][0] * z, y - points[0][1] * z])
        for a, b in points[1:]:
            meet = meet.intersection(ideal([x - a * z, y - b * z]))
        assert meet.betti_table(algorithm="kernel").dict() == table
    # Here the basis has the same terms modulo that prime, but a constant entry of the frame vanishes.
    for c in (FIRST_PRIME + 1, 1):
        N = ideal([x**2 + y * z + c * z**2, x * y + y * z + z**2, y**3 + z**3, x * z**2])
        assert N.betti_table(algorithm="kernel") == N.betti_table(algorithm="generic")
        assert maps(N, algorithm="kernel") == maps(N, algorithm="generic")


def test_many_variables_high_powers_and_weights():
    x = variables(GF(7), 70)
    edges = ideal([x[i] * x[(i + 10) % 70] for i in range(0, 70, 10)] + [x[69] ** 2 - x[68] * x[9]])
    assert maps(edges, algorithm="kernel") == maps(edges, algorithm="generic")
    a, b, c = PolynomialRing(GF(7), "a,b,c", order=TermOrder("wdegrevlex", (3, 4, 5))).gens()
    for N in (
        ideal([a**3 - b * c, b**2 - a * c, c**2 - a**2 * b]),
        ideal([a**9000 * b, b**7000 * c, a * c**5]),
    ):
        assert maps(N, algorithm="kernel") == maps(N, algorithm="generic")
        assert_exact(N)
    far = PolynomialModule(a.parent(), 2, shifts=(0, 2**40)).submodule([(a, 0), (b, 0), (0, c)])
    assert far.betti_table().dict() == {(0, 3): 1, (0, 4): 1, (0, 2**40 + 5): 1, (1, 7): 1}
    with pytest.raises(OverflowError, match="less than 2\\^31"):
        far.betti_table(algorithm="kernel")


def test_regular_sequences_get_their_koszul_complex():
    random, ring = Random(2), PolynomialRing(QQ, "x", 4)
    forms = [form(random, ring, d, 20, lambda: random.randint(-9, 9)) for d in (3, 2, 2)]
    N = PolynomialModule(ring, 1, shifts=[4]).submodule(forms)
    assert N.free_resolution().betti_table() == N.free_resolution(algorithm="kernel").betti_table()
    assert {abs(f.lc()) * f / f.lc() for f in N.syzygies().matrix().list() if f} == {
        abs(f.lc()) * f / f.lc() for f in forms
    }
    assert_minimal_complex(N)
    # Regular over the rationals, but not modulo the first prime; and not regular at all.
    x, y, z, _ = ring.gens()
    assert ideal([x * (x + y), (x + (FIRST_PRIME + 1) * y) * z]).betti_table().dict() == {
        (0, 2): 2,
        (1, 4): 1,
    }
    assert ideal([f * (x + z) for f in forms[1:]]).betti_table().dict() == {(0, 3): 2, (1, 5): 1}


@pytest.mark.parametrize("seed", range(12))
def test_matrices_of_the_expected_codimension_get_the_complex_of_buchsbaum_and_rim(seed, monkeypatch):
    random, field, rank = Random(seed), FIELDS[1 + seed % 3], 2 + seed % 2
    ring = PolynomialRing(field, "x", 3 + seed % 4 // 2)
    shifts, degrees = [-(seed > 8), 0, 0][:rank], [1 + (seed > 5)] + [1] * (rank + 1)

    def draw():
        return random.randint(1, 99) + random.randint(1, 99) * field.gen()

    rows = [[form(random, ring, d - s, 9, draw) for s in shifts] for d in degrees]
    M = PolynomialModule(ring, rank, shifts=shifts)
    table = M.submodule(rows).free_resolution(algorithm="kernel").betti_table()
    degenerate = M.submodule([*rows[:-1], [f + g for f, g in zip(rows[1], rows[2], strict=True)]])
    assert degenerate.betti_table() == degenerate.betti_table(algorithm="kernel")
    monkeypatch.delattr(resolver, "_minimal")
    assert M.submodule(rows).free_resolution().betti_table() == table
    assert_minimal_complex(M.submodule(rows))
    if field is FIELDS[1]:
        assert_exact(M.submodule(rows))


def test_a_long_complex_of_buchsbaum_and_rim():
    N = PolynomialModule(variables(QQ, 21)[0].parent(), 3).submodule(matrix(7, 3, variables(QQ, 21)).rows())
    assert N.free_resolution().betti_table() == N.free_resolution(algorithm="kernel").betti_table()
    assert_minimal_complex(N)


@pytest.mark.parametrize("seed", range(12))
def test_syzygies_without_a_grading(seed):
    N = random_module(300 + seed, FIELDS[1 + seed % 2])
    *others, last = N.base_ring().gens()
    N = N.ambient_module().submodule([[f(*others, last**2 + 1) for f in g] for g in N.gens()[:4]])
    assert N.syzygies() == N.syzygies("kernel") == N.syzygies("generic") == N.syzygies("groebner")


def test_an_ungraded_regular_sequence_has_only_its_trivial_syzygies():
    x, y, z = variables(QQ, 3)
    for gens, is_regular in [
        ([x + y + z, x * y + y * z + z * x, x * y * z - 1], True),
        ([x * (y - 1), z * (y - 1), y], True),  # in another order
        ([x * (y - 1), z * (y - 1)], False),
        ([x, x + 1, 0], False),
    ]:
        found = ideal([x.parent()(f) for f in gens]).syzygies()
        assert found == ideal([x.parent()(f) for f in gens]).syzygies("groebner")
        assert not is_regular or found.ngens() == 3


def test_a_table_takes_no_maps(monkeypatch):
    asked, x = [], variables(QQ, 6)
    monkeypatch.setattr(resolver, "_minimal", lambda *a, f=resolver._minimal: asked.append(a[2]) or f(*a))
    N = ideal([a * b for a, b in combinations(x, 2)])
    F = N.free_resolution()
    assert repr(F) and F.betti_table().regularity() == 1 and F.matrix(1).ncols() == 15 and asked == [False]
    assert not F.matrix(2) * F.matrix(3) and asked == [False, True]
    assert list(map(len, resolve(N._presentation_()).maps)) == F.ranks()[1:]


def test_options(capsys):
    x, y = variables(QQ, 2)
    N = ideal([x**2, x * y, y**2])
    N.betti_table()
    assert capsys.readouterr().err == ""
    N.betti_table(progress=True)
    assert "resolution: " in capsys.readouterr().err
    for method in (N.free_resolution, N.betti_table, N.syzygies, (N / []).graded_free_resolution):
        with pytest.raises(ValueError, match="one of 'kernel', 'generic', 'groebner'"):
            method(algorithm="fres")
        with pytest.raises(ValueError, match="threads must be at least 1"):
            method(threads=0)
    with pytest.raises(ValueError, match="not a quotient"):
        ideal(x.parent().quotient(x * y).gens()).syzygies("kernel")
    with pytest.raises(ValueError, match="not a quotient"):
        ideal(x.parent().quotient(x * y).gens()).free_resolution(2, "kernel")
    with pytest.raises(ValueError, match="does not compute in"):
        ideal(variables(QQ["s"].fraction_field(), 2)).betti_table(algorithm="kernel")


@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_leaves_the_module_usable(threads):
    x = variables(GF(32003), 26)
    N = ideal([x[i] * x[i - 1] for i in range(26)])
    with interrupted_after(0.4):
        N.betti_table(threads=threads)
    assert N.betti_table(1).totals() == [26, 26 + 26 * 21 // 2]
    F = ideal(matrix([x[:13], x[1:14]]).minors(2)).free_resolution(threads=threads)
    with interrupted_after(0.01):
        F.matrix(12)
    assert (F.differential(11) * F.differential(12)).is_zero() and not F.differential(12).is_zero()


def test_a_wrong_guess_at_a_rational_basis_is_refused():
    # Modulo the first prime, the S-polynomial is zero, and a large coefficient looks like a small one.
    x, y, z = variables(QQ, 3)
    for c in (FIRST_PRIME + 1, QQ((2**16, 2**15 - 1)) ** 2, QQ(2) ** 31):
        for gens in ([x * y - z**2, x * z - c * y * z, y**2 * z - z**3], [x + c * y, y**2 + z**2]):
            assert ideal(gens).groebner_basis("f4") == ideal(gens).groebner_basis("buchberger")
    gens = [x + 2**15 * y, 2**16 * x + y]
    assert [g[0] for g in ideal(gens).groebner_basis("f4")] == [x, y]
    order, grading = ideal(gens)._frame.order, Grading((1, 1, 1), (0,))
    for polynomials, is_basis in [
        ([x * y - z**2, x * z - y * z], False),
        ([x**2 - z**2, y**2 - 3 * z**2], True),
    ]:
        sparse = integral(ideal(polynomials)._generators.vectors, order)[0]
        assert rational._is_proved(sparse, sparse, order, grading) == is_basis
        assert not rational._is_proved(sparse.part([0]), sparse, order, grading)


def test_a_prime_with_other_maps_on_the_same_terms_only_delays_them(monkeypatch):
    def first_is_rescaled(self, show, length, with_maps, images=resolver._Compiled._images):
        for prime, found in images(self, show, length, with_maps):
            if prime == FIRST_PRIME and with_maps:
                top = found.maps[0]()
                top = top._replace(coefficients=2 * top.coefficients % FIRST_PRIME)
                found = found._replace(maps=[lambda top=top: top, *found.maps[1:]])
            yield prime, found

    x, y, z = variables(QQ, 3)
    N = ideal([x * y + 10**20 * z**2, x * z, y * z + x**2, z**3])
    monkeypatch.setattr(resolver._Compiled, "_images", first_is_rescaled)
    assert maps(N, algorithm="kernel") == maps(N, algorithm="generic")


def test_a_basis_as_given_is_proved_or_completed():
    x = variables(QQ, 3)
    cubics = [prod(c) for c in combinations_with_replacement(x, 3)]
    for tail in (0, cubics[-1], 2**40 * cubics[-1], FIRST_PRIME * cubics[-2] + cubics[-1]):
        gens = [m + k * tail for k, m in enumerate(cubics[:5])]
        assert ideal(gens).groebner_basis("f4") == ideal(gens).groebner_basis("buchberger")
