"""Abelian codes from generators, with any periods, against the span of all shifts."""

import pickle
from functools import partial
from itertools import product
from random import Random

import pytest
from sage.coding.decoder import DecodingError
from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_bms import AbelianCode, QuasiCyclicCode
from sage_bms._compat import element_from_integer

x, y = GF(2)["x, y"].gens()
SHAPES = [
    (2, (3, 5)),
    (4, (3, 5)),
    (3, (2, 4, 2)),
    (2, (6, 6)),
    (2, (14,)),
    (3, (3, 4)),
    (4, (2, 3, 2)),
    (9, (6, 2)),
]


def shifts(generators, periods):
    cells = list(product(*map(range, periods)))
    rows = matrix(generators[0].base_ring(), len(generators) * len(cells), len(cells))
    for i, (g, shift) in enumerate(product(generators, cells)):
        for exponent, c in g.dict().items():
            rows[
                i, cells.index(tuple((e + s) % r for e, s, r in zip(exponent, shift, periods, strict=True)))
            ] += c
    return rows


def samples(count):
    rng = Random(1)
    for number in range(count):
        q, periods = SHAPES[number % len(SHAPES)]
        ring, element = PolynomialRing(GF(q), len(periods), "t"), element_from_integer(GF(q))
        factors = [
            f
            for t, r in zip(ring.gens(), periods, strict=True)
            for f, k in (t**r - 1).factor()
            for _ in range(k)
        ]

        def generator(ring=ring, factors=factors, element=element, q=q):
            terms = {
                tuple(rng.randrange(9) for _ in ring.gens()): element(rng.randrange(1, q)) for _ in range(3)
            }
            return ring(terms) * prod(rng.sample(factors, rng.randint(0, 3)))

        yield [generator() for _ in range(rng.randint(1, 2))], periods


def test_the_code_is_the_span_of_the_shifts():
    for generators, periods in samples(32):
        field, dense = generators[0].base_ring(), shifts(generators, periods)
        code = AbelianCode(field, periods, generators=generators)
        assert code.generator_matrix().row_space() == dense.row_space() and code.dimension() == dense.rank()
        assert code.parity_check_matrix().row_space() == dense.right_kernel()
        assert code.dual_code().generator_matrix().row_space() == dense.right_kernel()
        assert (
            pickle.loads(pickle.dumps(code))
            == code
            == AbelianCode(field, periods, generators=code.generators())
        )
        word = sum(dense.rows()[::2])
        assert code.encode(code.unencode(word)) == word
        assert ([1] + [0] * (len(word) - 1) in code) == (code.dimension() == len(word))
        assert all(
            code.generator_matrix()[:, list(p)].row_space() == dense.row_space()
            for p, _ in code._symmetries()
        )


@pytest.mark.parametrize("periods", [(2, 2), (3, 3)])
def test_the_zero_code_and_the_whole_space(periods):
    zero, whole = (AbelianCode(GF(2), periods, generators=g) for g in ([], 1))
    assert zero.dimension() == 0 and zero.dual_code() == whole and whole.dual_code() == zero
    word = vector(GF(2), [1] * whole.length())
    assert whole.decoder("BMS").decode_to_code(word) == word == whole.encode(word) and word not in zero
    assert zero.decoder("BMS").decode_to_code(zero.zero()).is_zero()


def test_the_ways_to_write_generators():
    code, (u, v) = (
        AbelianCode(GF(2), (6, 3), generators=[x**5 + y + 1]),
        LaurentPolynomialRing(GF(2), "u, v").gens(),
    )
    for given in (x**-1 + y + 1, [u**-1 + v**-2 + 1], x.parent().ideal(x**5 + y + 1, x**6 + 1)):
        assert AbelianCode(GF(2), (6, 3), generators=given) == code
    assert AbelianCode(GF(2), (6, 3), generators=[x + y + 1]) != code
    t = GF(3)["t"].gen()
    assert AbelianCode(GF(3), 6, generators=1 - 1 / t) == QuasiCyclicCode([[t - 1]], 6)


def test_the_bivariate_bicycle_code_of_length_72():
    # Bravyi and others give k = 12 as twice the dimension of the words that both polynomials annihilate.
    assert (
        AbelianCode(GF(2), (6, 6), generators=[x**3 + y + y**2, y**3 + x + x**2]).dual_code().dimension() == 6
    )


@pytest.mark.parametrize("algorithm", [None, "generic"])
def test_cosets_are_decoded(algorithm):
    code, rng = (
        AbelianCode(GF(2), (14, 7), generators=(x**3 + x + 1) ** 2 * (x + 1) * (y**3 + y + 1)),
        Random(2),
    )
    decoder = code.decoder("BMS", algorithm=algorithm)
    assert decoder.designed_distance() == 9 and pickle.loads(pickle.dumps(decoder)) == decoder
    for erased in (0, 2, 8):
        sent = code.encode([rng.randrange(2) for _ in range(code.dimension())])
        places = rng.sample(range(98), erased + (8 - erased) // 2)
        word = sent + vector(GF(2), [int(i in places) for i in range(98)])
        assert decoder.decode_to_code(word, places[:erased]) == sent
    with pytest.raises(DecodingError):  # each coset is right, but the word is no codeword
        decoder.decode_to_code(code.to_word((x**3 + x + 1) ** 2 * (y**3 + y + 1)))


def test_refusals():
    code = AbelianCode(GF(2), (2, 3), generators=[x + y])
    for method in (
        code.defining_set,
        code.idempotent,
        code.roots,
        code.plot,
        lambda: code.encoder("Polynomial"),
    ):
        with pytest.raises(ValueError, match="period 2 shares"):
            method()
    for periods, options, message in [
        ((3, 3), {}, "either"),
        ((3, 3), {"defining_set": [], "generators": []}, "either"),
        ((7,), {"generators": [1, 1, 0, 1]}, "coefficients"),
        ((3,), {"generators": [x]}, "in 1 variables"),
        ((3, 3), {"generators": [1 / (x + y)]}, "monomial"),
        ((128, 64), {"generators": [x]}, "may be 4096"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            AbelianCode(GF(2), periods, **options)


def test_generators_in_a_quotient_ring_must_fit_the_periods():
    t, (u, v) = GF(3)["t"].gen(), GF(2)["u, v"].gens()
    for f, right, wrong, periods in (
        (t + 1, [t**4 - 1], [t**4 + 1], (4,)),
        (u + v, [u**6 - 1, v**3 - 1], [u**3 - 1, v**6 - 1], (6, 3)),
    ):
        make = partial(AbelianCode, f.base_ring(), periods)
        assert make(generators=f.parent().quotient(right)(f)) == make(generators=f)
        with pytest.raises(ValueError, match="not zero with the periods"):
            make(generators=f.parent().quotient(wrong)(f))
