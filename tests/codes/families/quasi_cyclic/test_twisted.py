"""Quasi-twisted codes, and codes from their checks, against dense linear algebra."""

import pickle
from itertools import combinations
from math import gcd
from random import Random

import numpy as np
import pytest
from codes.families.quasi_cyclic.quasi_cyclic_samples import polynomial
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing

from sage_bms import QuasiCyclicCode
from sage_bms._compat import element_from_integer
from sage_bms.codes.cyclic.twisted import TwistedRoots
from sage_bms.kernels.arithmetic import arithmetic

x, y = GF(2)["x"].gen(), GF(5)["x"].gen()

# The field, m, and the twist as an integer.
SHAPES = [
    (3, 10, 2),
    (3, 20, 2),
    (4, 9, 2),
    (4, 21, 3),
    (4, 17, 2),
    (5, 6, 2),
    (5, 13, 3),
    (7, 8, 3),
    (9, 10, 3),
]
SHAPES += [(3, 12, 2), (4, 10, 2), (7, 1, 3), (17, 8, 16), (8, 9, 2), (2, 15, 1)]


def shifts(rows, m, a, layout):
    modulus, words = rows[0][0].parent().gen() ** m - a, []
    for row in rows:
        for k in range(m):
            blocks = [(g.shift(k) % modulus).padded_list(m) for g in row]
            words.append(
                [c for part in (blocks if layout == "blocks" else zip(*blocks, strict=True)) for c in part]
            )
    return matrix(modulus.base_ring(), words)


def samples(count, seed):
    rng = Random(seed)
    for number in range(count):
        q, m, a = SHAPES[number % len(SHAPES)]
        ring, a, index = GF(q)["x"], element_from_integer(GF(q))(a), rng.randint(1, 3)
        factors = [f for f, times in (ring.gen() ** m - a).factor() for _ in range(times)]
        common = prod(rng.sample(factors, rng.randrange(len(factors) // 2, len(factors))), ring.one())
        rows = [
            [common * polynomial(ring, m, rng) for _ in range(index)] for _ in range(rng.randint(1, index))
        ]
        yield rows, m, a, rng.choice(["blocks", "interleaved"])


def test_the_code_its_dual_and_its_encoders():
    for rows, m, a, layout in samples(30, 1):
        code, dense = QuasiCyclicCode(rows, m, layout, twist=a), shifts(rows, m, a, layout)
        G, dual, A = code.generator_matrix(), code.dual_code(), arithmetic(code.base_field())
        assert G.row_space() == dense.row_space() and G.nrows() == dense.rank()
        assert dual.generator_matrix().row_space() == dense.right_kernel() and dual.twist() * a == 1
        for other in (
            pickle.loads(pickle.dumps(code)),
            QuasiCyclicCode(dense, m, layout, twist=a),
            dual.dual_code(),
        ):
            assert other == code and other.twist() == a and other.groebner_basis() == code.groebner_basis()
        word = sum(dense.rows()[::3])
        for name in ("Vector", "Polynomial", "Systematic"):
            assert code.encode(code.unencode(word, name), name) == word
        assert code.encode(code.unencode(word)) == code.unencode(word) * G
        ((permutation, scalars),) = code._symmetries()
        turned = A.zeros(len(word))
        turned[permutation] = A.encode(word) if scalars is None else A.mul(A.encode(word), scalars)
        assert A.vector(turned) in dense.row_space()
        if gcd(m, code.base_field().order()) == 1:
            parts = code.constituents()
            assert sum(part.factor.degree() * part.code.dimension() for part in parts) == code.dimension()


def test_checks_are_kept():
    for rows, m, a, layout in samples(30, 2):
        code, dense = QuasiCyclicCode.from_checks(rows, m, layout, twist=a), shifts(rows, m, a, layout)
        assert code.generator_matrix().row_space() == dense.right_kernel()
        assert code.groebner_basis() == QuasiCyclicCode(rows, m, twist=a).dual_code().groebner_basis()
        assert code.parity_check_matrix() == dense.matrix_from_rows(dense.pivot_rows())
        assert code.dual_code().generator_matrix().row_space() == dense.row_space()
        for other in (
            code,
            pickle.loads(pickle.dumps(code)),
            code.change_layout("blocks").change_layout(layout),
        ):
            assert other.parity_check_matrix(redundant=True) == dense and other._sparse_checks().is_sparse()


@pytest.mark.parametrize("algorithm", [None, "generic"])
def test_every_decoder_reaches_its_radius(algorithm):
    rng, seen = Random(3), set()
    for rows, m, a, layout in samples(15 if algorithm else 60, 4):
        code = QuasiCyclicCode(rows, m, layout, twist=a)
        field, n = code.base_field(), int(code.length())
        if 1 < code.cardinality() <= 1 << 16:
            assert code.decoder("BMS").designed_distance() <= code.distance_bound() <= code.minimum_distance()
        for name in ("BMS", "Blockwise", "OneGenerator", "Restricted", "Spectral", "PhasedBurst"):
            try:
                decoder = code.decoder(name, algorithm=algorithm)
            except ValueError:
                assert name != "BMS"
                continue
            d = min(decoder.designed_distance(), n)
            for erased in {0, rng.randrange(d), d - 1}:
                sent = code.encode([rng.randrange(field.order()) for _ in range(code.dimension())])
                places, word = rng.sample(range(n), erased + (d - 1 - erased) // 2), vector(field, list(sent))
                for place in places:
                    word[place] += element_from_integer(field)(rng.randrange(1, field.order()))
                assert decoder.decode_to_code(word, places[:erased]) == sent
            seen |= {name} if d > 2 and a != 1 else set()
    assert len(seen) == 6


def test_the_roots_and_their_classes():
    for q, m, a in [*SHAPES[:9], (2**61 - 1, 6, 37), (65537, 4, 3)]:
        a = element_from_integer(GF(q))(a)
        roots = TwistedRoots(m, a)
        values = roots.arithmetic.decode(roots.roots)
        assert len(set(values)) == m and {z**m for z in values} == {
            (roots.embedding or values[0].parent())(a)
        }
        assert [values[j] for j in roots.orbits.conjugates(np.arange(m))] == [z**q for z in values]
        assert len(roots.leaders) == len((GF(q)["x"].gen() ** m - a).factor())


def test_a_constacyclic_mds_code_is_decoded_to_half_its_distance():
    # Of the roots of x^10 - 1, no four in a row are closed under conjugation over GF(9).
    t = GF(9)["x"].gen()
    factors = [f for f, _ in (t**10 - GF(9).gen()).factor()]
    codes = [QuasiCyclicCode([[f * g]], 10, twist=GF(9).gen()) for f, g in combinations(factors, 2)]
    assert max(code.decoder("BMS").designed_distance() for code in codes) == 5


def test_the_four_negacirculant_code_of_guava():
    rows = [["1", "0", "12002", "2020221"], ["0", "1", "112202", "1001001"]]
    rows = [[list(map(int, entry)) for entry in row] for row in rows]
    code = QuasiCyclicCode(rows, 7, field=GF(3), twist=-1)
    assert (code.length(), code.dimension(), code.minimum_distance()) == (28, 14, 9) and code.is_self_dual()
    assert code != QuasiCyclicCode(rows, 7, field=GF(3))
    assert (
        QuasiCyclicCode(code).twist()
        == QuasiCyclicCode(LinearCode(code.generator_matrix()), twist=2).twist()
        == 2
    )


def test_the_ways_to_write_a_twisted_row():
    code, z = QuasiCyclicCode([[1, 3 * y**2 + 2 * y]], 3, twist=2), LaurentPolynomialRing(ZZ, "z").gen()
    for entry in (y**-1 + y**4, z**-1 + z**4, [0, 2, 3]):
        assert QuasiCyclicCode([[1, entry]], 3, twist=GF(5)(2)) == code
    assert QuasiCyclicCode([[1, y.parent().quotient(y**3 - 2)(y**4 + 3 * y**2)]]) == code
    assert code.from_polynomials([y**3, y**-1]).list() == [2, 0, 0, 0, 0, 3]


def test_a_string_of_digits_is_a_constant():
    with pytest.warns(UserWarning, match="'10' is read as one number"):
        code = QuasiCyclicCode([["x + 1", "10"]], 3, field=GF(7))
    assert code == QuasiCyclicCode([[[1, 1], [3]]], 3, field=GF(7))


def test_minus_one_is_a_twist_over_any_field():
    for field in (GF(9, "a"), GF(4, "a")):
        assert QuasiCyclicCode([[[1, 1]]], 5, field=field, twist=-1).twist() == -field.one()


def test_a_twist_in_a_field_whose_group_is_hard_to_factor():
    field = GF(2**401, "a")
    a, t = field.gen(), field["t"].gen()
    assert QuasiCyclicCode([[t + 1, 1]], 7, twist=a).decoder("BMS").decoding_radius() == 0
    assert QuasiCyclicCode([[1, a, 1]], 1, field=field, twist=a).decoder("BMS").decoding_radius() == 1


def test_a_code_without_checks_is_stored():
    code = QuasiCyclicCode.from_checks(matrix(x.parent(), 0, 2), 3)
    assert pickle.loads(pickle.dumps(code)) == code and code.dimension() == 6


def test_tables_of_shifts():
    table = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]]  # Tanner, Sridhara and Fuja
    for given in (table, np.array(table) + 31, matrix(ZZ, table)):
        code = QuasiCyclicCode.from_shifts(given, 31)
        assert code == QuasiCyclicCode([[x**s for s in row] for row in table], 31).dual_code()
    H = code.parity_check_matrix()
    assert (code.dimension(), H.nrows(), {row.hamming_weight() for row in H}) == (64, 91, {5})
    assert code.syndrome([1] + [0] * 154) == H.column(0)
    code = QuasiCyclicCode.from_shifts([[0, -1, None, (1, 2)]], 3, field=GF(3))
    assert code.parity_check_matrix()[0].list() == [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1]
    assert QuasiCyclicCode.from_shifts([[-1, -1]], 3).parity_check_matrix().dimensions() == (0, 6)
    assert QuasiCyclicCode.from_shifts([[0]], 3).dimension() == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: QuasiCyclicCode([[y]], 3, twist=0), "must not be zero"),
        (lambda: QuasiCyclicCode([[y]], 3, twist=GF(7)(2)), "the twist must be an element"),
        (lambda: QuasiCyclicCode([[y.parent().quotient(y**3 - 2).gen()]], twist=3), "share one modulus"),
        (lambda: QuasiCyclicCode([[1 / (y - 3)]], 3, twist=2), "no inverse modulo x\\^3 - 2"),
        (lambda: QuasiCyclicCode(matrix(GF(5), [[1, 1]]), twist=2), "not quasi-twisted"),
        (lambda: QuasiCyclicCode.from_checks(matrix(GF(2), [[1, 1]]), 2), "rows of polynomials"),
        (lambda: QuasiCyclicCode.from_shifts([[0, -2]], 3), "at least -1"),
        (lambda: QuasiCyclicCode.from_shifts([[0, 0.5]], 3), "must be an integer"),
        (lambda: QuasiCyclicCode.from_shifts([[0, 1], [2]], 3), "one positive length"),
        (lambda: QuasiCyclicCode.from_shifts([0, 1], 3), "list of rows"),
    ],
)
def test_refusals(make, message):
    with pytest.raises((TypeError, ValueError), match=message):
        make()
