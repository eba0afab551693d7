"""Hom, Ext, Tor and their kin, against Singular's homolog.lib and against theorems."""

from itertools import combinations
from pickle import dumps, loads
from random import Random

import pytest
from modules.module_oracles import polynomial, seeded_module, vectors
from sage.interfaces.singular import Singular
from sage.matrix.constructor import matrix
from sage.misc.sage_unittest import TestSuite as Suite
from sage.modules.free_module import FreeModule
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_bms import PolynomialModule
from sage_bms.groebner.graded import _by_s_vectors, minimal_generators

R = PolynomialRing(QQ, "x,y,z")
x, y, z = R.gens()
L, M2 = PolynomialModule(R, 1), PolynomialModule(R, 2)


@pytest.fixture(scope="module")
def singular():
    interpreter = Singular()
    interpreter.eval('LIB "homolog.lib"; option(redSB); option(redTail)')
    yield interpreter
    interpreter.quit()


def pair(seed, graded, relations=()):
    """Return two modules over one ring, each a quotient, a submodule or a subquotient."""
    rng = Random(seed)
    ring = PolynomialRing([GF(32003), QQ, GF(2)][seed % 3], "x,y,z")
    base = ring.quotient(list(map(ring, relations))) if relations else ring

    def module(kind):
        rank = rng.randint(1, 2)
        shifts = [rng.randint(-1, 0) for _ in range(rank)] if graded else [0] * rank
        F = PolynomialModule(base, rank, rng.choice(["POT", "TOP"]), shifts)
        U, W = (
            [[polynomial(rng, ring, d - s, graded) for s in shifts] for d in degrees]
            for degrees in ([1, 1], [rng.randint(1, 2) for _ in range(rank + 1)])
        )
        return [F / W, F.submodule(W), F.submodule(U) / W][kind] or module(kind)

    return module(seed % 4 % 3), module(seed // 2 % 4 % 3)


class Homolog:
    """Singular's interpreter, on the presentations of modules."""

    def __init__(self, interpreter, ring):
        self.ring, self.eval = ring, interpreter.eval
        self.cover = ring.cover_ring() if hasattr(ring, "cover_ring") else ring
        self.eval(
            f"ring r = {self.cover.characteristic()}, ({','.join(self.cover.variable_names())}), dp; short = 0"
        )
        if ring is not self.cover:
            self.eval(f"qring q = std(ideal({self.written(ring.defining_ideal().gens())})); short = 0")

    def written(self, entries):
        return ",".join(str(f if f.parent() is self.cover else f.lift()) for f in entries) or "0"

    def module(self, M):
        # One more generator, which is zero, spares Singular the modules that end in free positions.
        rows = [f"[{self.written([*row, self.ring(0)])}]" for row in M.presentation_matrix()]
        return f"module({','.join([*rows, f'gen({M.ngens() + 1})'])})"

    def ideal(self, command):
        text = self.eval(f"string(ideal({command}))").splitlines()[-1]
        return self.cover.ideal(text.split(",")) + self.zero()

    def zero(self):
        return self.cover.zero_ideal() if self.ring is self.cover else self.ring.defining_ideal()

    def lifted(self, ideal):
        return self.cover.ideal(self.written(ideal.gens()).split(",")) + self.zero()

    def invariants(self, command):
        self.eval(
            f"module found = {command}; found = found, gen(nrows(found) + 1); module basis = std(found)"
        )
        if self.eval("dim(basis)") == "-1":
            return None
        annihilator = self.ideal("quotient(found, freemodule(nrows(found)))")
        at_origin = self.eval("vdim(std(found + maxideal(1) * freemodule(nrows(found))))")
        return annihilator, int(self.eval("dim(basis)")), int(self.eval("mult(basis)")), int(at_origin)

    def agrees(self, M, command):
        if M.is_zero():
            return self.invariants(command) is None
        at_origin = (M / (M * M.base_ring().gens())).vector_space_dimension()
        ours = self.lifted(M.annihilator()), M.krull_dimension(), M.multiplicity(), at_origin
        return ours == self.invariants(command)


def check_against(singular, M, N, places):
    S = Homolog(singular, M.base_ring())
    a, b = S.module(M), S.module(N)
    assert S.agrees(M.prune()[0], a)
    assert S.agrees(M.hom_module(N), f"Hom({a},{b})")
    assert S.agrees(M.tensor(N), f"tensorMod({a},{b})")
    for i in places:
        assert S.agrees(M.ext(i, N), f"Ext({i},{a},{b})")
        assert S.agrees(M.tor(i, N), f"Tor({i},{a},{b})")
    return S, a


@pytest.mark.parametrize("graded", [True, False])
@pytest.mark.parametrize("seed", range(8))
def test_against_homolog(singular, seed, graded):
    M, N = pair(seed, graded)
    S, a = check_against(singular, M, N, [1, 2])
    for i in range(3):
        assert M.fitting_ideal(i) == S.ideal(f"fitting({a},{i})")
    vanishes_at_origin = not S.invariants(a)[-1]  # where Singular's depth is not the -1 that it promises
    assert M.depth() == (Infinity if vanishes_at_origin else int(S.eval(f"depth({a})").splitlines()[-1]))


@pytest.mark.parametrize("seed", range(4))
def test_against_homolog_over_quotient_rings(singular, seed):
    M, N = pair(seed, seed != 3, [["x*z - y^2"], ["x^2", "y^2", "z^2"], ["x*y", "x*z"], ["x*y - z"]][seed])
    S, a = check_against(singular, M, N, [1, 2])
    assert S.lifted(M.fitting_ideal(1)) == S.ideal(f"fitting({a},1)")
    if M.is_graded():
        S.eval(f"resolution F = mres(prune({a}), 5)")
        ranks = [
            int(S.eval(f"size(module(F[{i}]))")) if int(S.eval("size(F)")) >= i else 0 for i in (1, 2, 3)
        ]
        assert [*M.betti_table(3).totals(), 0, 0, 0][1:4] == ranks


def structured(field):
    ring = PolynomialRing(field, "a,b,c,d,e")
    a, b, c, d, e = ring.gens()
    line, hankel = PolynomialModule(ring, 1), matrix([[a, b, c, d], [b, c, d, e]])
    return [
        line / hankel.minors(2),
        PolynomialModule(ring, 2) / hankel.T,
        line / [a * b, b * c, c * d, d * e, e * a],
        line / [a * c, a * d, b * c, b * d],
    ]


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_structured_modules_against_homolog(singular, field):
    modules = structured(field)
    for M, N in zip(modules, modules[1:] + modules[:1], strict=True):
        S, a = check_against(singular, M, N, [2])
        assert S.agrees(M.ext(3, M.base_ring()), f"Ext_R(3,{a})")
    assert [(M.depth(), M.multiplicity()) for M in modules] == [(2, 4), (2, 4), (2, 5), (2, 2)]


def graded_pair(seed):
    rng, F, N = seeded_module(seed, homogeneous=True)
    other = F.submodule(vectors(rng, F, 3, homogeneous=True))
    return [F / N, N, N / (other * F.base_ring().gen())][seed // 3 % 3], F / other


@pytest.mark.parametrize("seed", range(9))
def test_gradings_by_symmetry_and_euler_characteristics(seed):
    M, N = graded_pair(seed)
    ring = PolynomialModule(M.base_ring(), 1).hilbert_series()
    m, n, t = M.hilbert_series(), N.hilbert_series(), ring.parent().gen()
    tors, exts = [M.tor(i, N) for i in range(5)], [M.ext(i, N) for i in range(5)]
    assert [T.betti_table() for T in tors] == [N.tor(i, M).betti_table() for i in range(5)]
    assert sum((-1) ** i * T.hilbert_series() for i, T in enumerate(tors)) == m * n / ring
    assert sum((-1) ** i * E.hilbert_series() for i, E in enumerate(exts)) == m(1 / t) * n / ring(1 / t)
    assert M.tensor(N).betti_table() == tors[0].betti_table()
    assert M.hom_module(N).betti_table() == exts[0].betti_table()


@pytest.mark.parametrize("seed", range(9))
def test_auslander_buchsbaum_and_pruning(seed):
    M, _ = graded_pair(seed)
    ring = M.base_ring()
    P, f = M.prune()
    assert f.is_unit() and P.hilbert_series() == M.hilbert_series()
    if M:
        # With an ideal, the depth comes from Ext, and not from a resolution of the module.
        assert M.depth(ring.gens()) == M.depth() == 3 - M.projective_dimension()
        assert M.projective_dimension() == max(i for i in range(4) if M.ext(i, ring))
        assert [P.ngens(), P.presentation_matrix().nrows()] == [*M.betti_table().totals(), 0][:2]


@pytest.mark.parametrize(
    ("field", "totals", "depth", "regularity"), [(QQ, [1, 10, 15, 6], 3, 2), (GF(2), [1, 10, 15, 7, 1], 2, 3)]
)
def test_the_real_projective_plane(field, totals, depth, regularity):
    """Reisner's example: the Stanley-Reisner ring is Cohen-Macaulay except in characteristic 2."""
    ring = PolynomialRing(field, 6, "x")
    faces = "012 023 034 045 015 124 235 134 245 135".split()  # noqa: SIM905
    missing = [c for c in combinations(range(6), 3) if "".join(map(str, c)) not in faces]
    line = PolynomialModule(ring, 1)
    Q = line / [ring.prod(map(ring.gen, c)) for c in missing]
    assert (Q.betti_table().totals(), Q.depth(), Q.regularity()) == (totals, depth, regularity)
    assert (Q.multiplicity(), Q.projective_dimension()) == (10, 6 - depth)
    assert Q.ext(4, ring).dimension() == 3 - depth
    assert [Q.tor(i, line / ring.gens()).dimension() for i in range(5)] == [*totals, 0][:5]


@pytest.mark.parametrize("relations", [(), ("x*y",)])
@pytest.mark.parametrize("seed", range(6))
def test_elements_turn_into_maps_and_back(seed, relations):
    M, N = pair(seed, seed % 2, relations)
    H, scalar = M.hom_module(N), M.base_ring().gen()
    for h in [*H.gens()[:3], scalar * sum(H.gens(), H.zero())]:
        f = h.homomorphism()
        assert M.hom([f(g) for g in M.gens()], N) == f == M.Hom(N)(h)  # which checks the relations
        assert H(f) == h and H(scalar * f) == scalar * h and f in H and bool(f) == bool(h)
    assert M.hom_module(M)(M.hom(M)).homomorphism().is_identity()
    P, f = M.prune()
    assert f.is_unit() and f.transpose().is_unit() and f.transpose().inverse() == f.inverse().transpose()
    for form in M.dual().gens():
        assert f.transpose()(form).homomorphism() == form.homomorphism() * f


def test_gradings_that_are_hidden():
    N = L.submodule([x + y**2, y**2, 0])
    H = N.hom_module(N)
    assert H.hilbert_series() == L.hilbert_series() and H(N.hom(N))(x + y**2) == L(x + y**2)
    assert N.tensor(L).hilbert_series() == N.hilbert_series()
    Q = M2 / [(x, y**2), (y, z**2), (z, x**2)]
    assert all(E.is_graded() for E in (Q.ext(2, R), Q.tor(1, Q), Q.tensor(Q), Q.hom_module(Q), Q.prune()[0]))
    assert Q.betti_table().totals() == [2, 3, 1] and Q.ext(2, R).betti_table().totals() == [1, 3, 2]
    ring = PolynomialRing(QQ, "x,y,z", order=TermOrder("wdegrevlex", (3, 4)) + TermOrder("wdegrevlex", (5,)))
    curve = PolynomialModule(ring, 1) / list(map(ring, [x**3 - y * z, y**2 - x * z, z**2 - x**2 * y]))
    assert curve.ext(2, ring).betti_table()[0, -14] == 1 and curve.multiplicity() == 1
    assert PolynomialModule(ring, 1).multiplicity() == QQ(1) / 60


def test_pruning_without_a_grading():
    # A Gröbner basis hides the constant of the first module, and reveals that of the second.
    for rows, polynomial_left in [([(x**2, 1), (x, y)], x - x**2 * y), ([(x + 1, y), (x, y)], y)]:
        P, f = (M2 / rows).prune()
        assert L / [polynomial_left] == P and f.is_unit()
    assert (L / [x * y - 1, x]).prune()[0].ngens() == 0


def test_transposes_restrictions_and_homology():
    A = matrix([[x, y, 1], [0, z, x * y]])
    f = M2.hom(A)
    assert f.transpose().matrix() == A.T and f.transpose().transpose() == f
    assert f.restrict([(x, 1)])((x, 1)) == f((x, 1)) and f.restrict_codomain(f.image()).is_unit()
    F = (L / [x, y, z]).free_resolution()
    d = [F.differential(i) for i in range(1, 5)]
    assert all(d[i].homology(d[i + 1]).is_zero() for i in range(3))
    assert [d[i + 1].transpose().homology(d[i].transpose()).dimension() for i in range(3)] == [0, 0, 1]
    with pytest.raises(ValueError, match="no complex"):
        L.hom([x]).homology(L.hom([y]))
    with pytest.raises(ValueError, match="does not hold the image"):
        f.restrict_codomain([(1, 0, 0)])


@pytest.mark.parametrize("rows", [[x * y, x * z, y**3], [x - 1, y], [], [1]], ids=str)
def test_the_homology_of_a_resolution_and_of_its_dual(rows):
    Q = L / rows
    F = Q.free_resolution()
    C = loads(dumps(F.chain_complex()))
    assert [C.homology(i).multiplicity() for i in range(-1, 4)] == [0, Q.multiplicity(), 0, 0, 0]
    for i in range(4):
        H, E = C.dual().homology(i), Q.ext(i, R)
        assert H.annihilator() == E.annihilator() and (
            not Q.is_graded() or H.betti_table() == E.betti_table()
        )


@pytest.mark.parametrize("seed", range(10))
def test_torsion_is_the_saturation_by_a_largest_minor(seed):
    _, F, N = seeded_module(seed, seed % 2)
    N = F.submodule(N.gens()[: max(F.rank() - 1, 1)]) * F.base_ring().gen()
    minor = next(filter(None, N.matrix().minors(N.rank())))
    assert (F / N).torsion_submodule().cover() == N.saturation(minor)[0]


def test_torsion_over_rings_with_zero_divisors():
    def torsion(relations, rows):
        return (PolynomialModule(R.quotient(relations), 1) / rows).torsion_submodule()

    assert not torsion([x * y], [x]) and torsion([x * y], [x**2]).gens()[0].lift()[0].lift() == x
    assert torsion([x * z - y**2], [x]).annihilator().gens()[0].lift() == x
    # Every scalar is a unit or a zero divisor, though not every module embeds in its double dual.
    assert not torsion([x**2, x * y, y**2, z], [x])
    assert not torsion([x**2, x * y, z], [y**3])
    assert not torsion([x**2, x * y, x * z], [x, y])


@pytest.mark.parametrize("field", [QQ, GF(2), GF(9, "w")], ids=str)
def test_torsion_beside_an_embedded_prime(field):
    """The zero divisors of this ring are those in (x, y, z), so only what lies off the origin is torsion."""
    ring = PolynomialRing(field, "x,y,z")
    x, y, z = ring.gens()
    line = PolynomialModule(ring.quotient([x**2, x * y, x * z]), 1)
    for relations, expected in [
        ([x, y], []),
        ([x, y * (y - 1)], [y]),
        ([x, y**2 * (y - 1), y * z * (y - 1)], [y**2, y * z]),
    ]:
        Q = line / relations
        assert Q.torsion_submodule() == Q.submodule(expected)


def test_projective_dimension_without_a_grading_or_an_end():
    assert (L / [x - 1, y - x**2]).projective_dimension() == 2
    assert (L / [x - 1, y - x**2]).depth() == Infinity
    assert (M2 / [(x, x + 1)]).projective_dimension() == 0
    sphere = PolynomialModule(R.quotient(x**2 + y**2 + z**2 - 1), 3)
    assert (sphere / [(x, y, z)]).projective_dimension() == 0  # projective, and not free
    node = PolynomialModule(R.quotient([y**2 - x**3 - x**2, z]), 1)
    assert [(node / point).projective_dimension() for point in ([x, y], [x + 1, y])] == [Infinity, 1]
    cone = PolynomialModule(R.quotient(x * z - y**2), 1)
    assert [(cone / J).projective_dimension() for J in ([], [x], [x, z], [x, y])] == [0, 1, 2, Infinity]
    assert [(cone / J).depth() for J in ([], [x], [x, z], [x, y])] == [2, 1, 0, 1]


@pytest.mark.parametrize("ring", [R, QQ["x"], GF(2)["x"].quotient("x^2")], ids=str)
def test_zero_and_free_modules(ring):
    F = PolynomialModule(ring, 2)
    for Z in (PolynomialModule(ring, 0), F / F, F.zero_submodule(), F.submodule([(0, 0)])):
        assert (Z.depth(), Z.projective_dimension(), Z.multiplicity()) == (Infinity, -1, 0)
        assert Z.prune()[0].ngens() == 0 and Z.fitting_ideal(0) == ring.ideal(1) and not Z.torsion_submodule()
        for A, B in [(Z, F), (F, Z), (Z, Z)]:
            assert not any([A.hom_module(B), A.tensor(B), A.ext(0, B), A.tor(0, B), A.ext(1, B), A.tor(1, B)])
            assert not A.Hom(B).zero().transpose()
    assert F.tensor(F, F) is PolynomialModule(ring, 8) and F.dual() == F and F.ext(0, ring) == F
    assert [F.fitting_ideal(i).is_zero() for i in (-1, 0, 1, 2, 3)] == [True, True, True, False, False]
    assert not F.ext(10**9, F) and not F.tor(10**9, F) and F.projective_dimension() == 0


def test_hom_modules_are_parents_that_pickle():
    H = M2.submodule([(x, y), (y, z), (z, 0)]).hom_module(M2 / [(x, 0)])
    for thing in (H, H.submodule([H.gen(0).homomorphism()]), H.gen(0)):
        Suite(thing).run(raise_on_failure=True, catch=False)
    assert loads(dumps(H.gen(1))).homomorphism() == H.gen(1).homomorphism()
    assert M2.hom(M2) not in H


@pytest.mark.parametrize(
    "call", [L.hom_module, L.tensor, lambda N: L.ext(1, N), lambda N: L.tor(1, N)], ids=range(4)
)
def test_refusals(call):
    for ring in (GF(5)["x,y,z"], QQ["x,y"], QQ["y,x,z"], R.quotient(x)):
        with pytest.raises(ValueError, match="lies over"):
            call(PolynomialModule(ring, 1))
    for unsupported in (FreeModule(ZZ, 2), ZZ, 3):
        with pytest.raises(TypeError, match="polynomial ring"):
            call(unsupported)
    with pytest.raises(ValueError, match="different degrees"):
        call(R.change_ring(order=TermOrder("wdegrevlex", (1, 2, 3))))
    with pytest.raises(ValueError, match="at least 0"):
        L.ext(-1, L)


def test_hilbert_series_have_the_usual_signs():
    ring = QQ["t"]
    Q = PolynomialModule(ring, 1) / [ring.gen() ** 3]
    assert repr(Q.ext(1, ring).hilbert_series()) == "(t^2 + t + 1)/t^3"


@pytest.mark.parametrize(("field", "size"), [(GF(101), 16), (QQ, 8)], ids=str)
def test_the_module_of_a_matrix(field, size):
    """By Frobenius, the maps of a cyclic one are the polynomials in the matrix."""
    rng, ring = Random(size), field["t"]
    A = matrix(field, size, size, lambda i, j: rng.randint(-3, 3))
    assert A.minpoly().degree() == size
    M = PolynomialModule(ring, size) / (ring.gen() - A)
    H = M.hom_module(M)
    assert M.prune()[0].ngens() == H.ngens() == 1 and M.prune()[1].is_injective()
    assert H.vector_space_dimension() == M.ext(1, M).dimension() == size
    assert H.gen(0).homomorphism().is_surjective() and H(M.hom(M)).homomorphism().is_identity()


def test_the_fitting_ideal_of_a_large_pencil():
    rng, ring = Random(0), GF(7)["x,y"]
    A = matrix(GF(7), 24, 24, lambda i, j: rng.randrange(7))
    (f,) = (PolynomialModule(ring, 24) / (ring.gen(0) - ring.gen(1) * A)).fitting_ideal(0).gens()
    assert f(GF(7)["x"].gen(), 1).monic() == A.charpoly()


@pytest.mark.parametrize("seed", range(24))
def test_the_kernel_chooses_the_generators_that_python_does(seed):
    rng, ring = Random(seed), PolynomialRing([GF(2), QQ, GF(9, "w")][seed % 3], "x,y,z", order="lex")
    F = PolynomialModule(ring, 2, ["POT", "TOP"][seed % 2], [0, -1])
    rows = [[polynomial(rng, ring, d + s, True) for s in (0, 1)] for d in (2, 1, 2, 1, 3, 2, 2, 3)]
    rows += [[f * ring.gen() + g for f, g in zip(rows[1], rows[0], strict=True)], rows[3]]
    rng.shuffle(rows)
    span = F.submodule(rows)._presentation_().generators
    for order in (span.frame.order, span.frame.graded_order):
        arguments = span.frame, order, span.basis(order), span.vectors[seed % 4 :], span.vectors[: seed % 4]
        assert minimal_generators(*arguments) == _by_s_vectors(*arguments)
