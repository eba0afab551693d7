"""Abelian codes against their definition, and their bounds against enumeration."""

import itertools
from math import gcd, prod

import numpy as np
import pytest
from codes.families.abelian.abelian_samples import (
    ALGEBRAS,
    EXAMPLES,
    binary_polynomial,
    code_of,
    field,
    random_code,
    true_distance,
    value_at,
)
from sage.coding.bch_code import BCHCode
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms import AbelianCode, HyperbolicAbelianCode, MultivariateBCHCode
from sage_bms.codes.families.abelian import transform
from sage_bms.codes.families.abelian.distance import any_step_bound
from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum


@pytest.fixture(autouse=True)
def seeded():
    set_random_seed(0)


@pytest.mark.parametrize("order, periods", ALGEBRAS, ids=str)
def test_the_code_is_the_ideal_with_these_zeros(order, periods):
    rng, box = np.random.default_rng(order + prod(periods)), list(itertools.product(*map(range, periods)))
    small = random_code(order, periods, rng)
    for code in (small, small.dual_code()):
        G, H, e = code.generator_matrix(), code.parity_check_matrix(), code.idempotent()
        assert G.rank() == code.dimension() == code.length() - H.rank() == len(box) - len(code.defining_set())
        assert G.echelon_form() == G and G.pivots() == code.information_set() and not G * H.transpose()
        zeros = code.defining_set()
        assert [value_at(code, code.to_word(e), m) for m in box] == [int(m not in zeros) for m in box]
        assert sorted(itertools.chain(*code.orbits())) == zeros
        message = code.encoder().message_space().random_element()
        word = code.encode(message)
        assert word == message * G and word in code and code.unencode(word) == message
        assert code.to_word(code.to_polynomial(word) * e) == word
        other = code.ambient_space().random_element()
        assert (other in code) == (not H * other)
        encoder = code.encoder("Polynomial")
        rows = [encoder.encode(monomial) for monomial in encoder.monomials()]
        assert matrix(G.base_ring(), len(rows), len(box), rows).echelon_form() == G
        assert encoder.encode(f := encoder.unencode(word)) == code.to_word(f * e) == word
    assert not small.generator_matrix() * small.dual_code().generator_matrix().transpose()
    assert small.dual_code().dual_code() == small


def apparent_distance(support):
    """Of a nonzero array, by the recursive definition."""
    best = 1
    for axis, period in enumerate(support.shape):
        slices = [np.take(support, k, axis) for k in range(period)]
        taken = [k for k in range(period) if slices[k].any()]
        run = max(np.diff([*taken, taken[0] + period]))
        best = max(best, run * max(apparent_distance(slices[k]) for k in taken))
    return best


def least_apparent_distance(code, steps):
    orbits = {tuple(sorted(code.orbit(m))) for m in itertools.product(*map(range, code.periods()))}
    nonzeros = [
        np.array(orbit) * steps % code.periods() for orbit in orbits if orbit[0] not in code.defining_set()
    ]
    distances = []
    for size in range(1, len(nonzeros) + 1):
        for chosen in itertools.combinations(nonzeros, size):
            support = np.zeros(code.periods(), bool)
            support[tuple(np.concatenate(chosen).T)] = True
            distances.append(apparent_distance(support))
    return min(distances)


@pytest.mark.parametrize("order, periods", ALGEBRAS, ids=str)
def test_no_bound_exceeds_the_true_distance(order, periods):
    rng = np.random.default_rng(order * sum(periods))
    for trial in range(8):
        code = random_code(order, periods, rng, 1 << (12 if trial else 6))
        bound = code.strong_apparent_distance()
        any_step = any_step_bound(code._structure().spectrum, code._structure().zeros, 1, code.length())
        assert code.strong_apparent_distance(all_roots=False) <= bound <= any_step <= true_distance(code)
        assert code.decoder("BMS").designed_distance() <= true_distance(code)
        if not trial:
            units = [[k for k in range(1, r + 1) if gcd(k, r) == 1] for r in periods]
            distances = [least_apparent_distance(code, steps) for steps in itertools.product(*units)]
            assert (code.strong_apparent_distance(all_roots=False), bound) == (distances[0], max(distances))


@pytest.mark.parametrize("name", ["example-40", "example-II.14"])
def test_the_codes_of_the_papers(name):
    example, code = EXAMPLES[name], code_of(name)
    assert code == AbelianCode(GF(2), example["periods"], example["defining_set_orbits"])
    assert (code.dimension(), len(code.defining_set())) == (
        example["dimension"],
        example["defining_set_size"],
    )
    assert code.to_word(binary_polynomial(example["minimum_weight_word"])) in code
    assert (
        code.strong_apparent_distance() == len(example["minimum_weight_word"]) == example["minimum_distance"]
    )
    table = {
        tuple(np.add((i, j), example["tau"]) % example["periods"])
        for i, row in enumerate(example["table"])
        for j in range(len(row))
    }
    assert sorted(map(list, table - set(code.defining_set()))) == example["outside_defining_set"]


@pytest.mark.parametrize(
    "order, periods, distances", [(2, (7, 15), (3, 5)), (4, (5, 3), (3, 1)), (3, (4, 8), (2, 4))]
)
def test_a_multivariate_bch_code_is_a_product_of_bch_codes(order, periods, distances):
    code = MultivariateBCHCode(field(order), periods, distances)
    factors = [
        MultivariateBCHCode(field(order), r, d, roots=root)
        for r, d, root in zip(periods, distances, code.roots(), strict=True)
    ]
    product = factors[0].generator_matrix().tensor_product(factors[1].generator_matrix(), subdivide=False)
    assert code.generator_matrix() == product.echelon_form()
    assert min(code.strong_apparent_distance(), code.decoder("BMS").designed_distance()) >= prod(distances)


def test_one_variable_gives_sages_bch_code():
    theirs = BCHCode(GF(2), 31, 7)
    ours = MultivariateBCHCode(GF(2), 31, 7, roots=theirs.primitive_root())
    assert ours.generator_matrix() == theirs.generator_matrix().echelon_form()
    assert ours == HyperbolicAbelianCode(GF(2), 31, 7, 1, theirs.primitive_root())


def test_roots_in_fields_of_the_users_choice():
    x = PolynomialRing(GF(2), "x").gen()
    F, L = GF(8, "w", modulus=x**3 + x**2 + 1), GF(2**12, "b", modulus=x**12 + x**3 + 1)
    b = L.multiplicative_generator()
    code = AbelianCode(F, (9, 7), [(1, 1), (2, 0), (0, 3)], (b ** (2 * 455), b ** (3 * 585)))
    word = code.random_element()
    assert (
        word
        and code.splitting_field() is L
        and not F.modulus().change_ring(L)(code.field_embedding()(F.gen()))
    )
    assert not any(value_at(code, word, m) for m in code.defining_set())
    assert loads(dumps(code)) == code and word in loads(dumps(code))
    other = (code.roots()[0] ** 2, code.roots()[1] ** 5)
    assert (
        AbelianCode(F, (9, 7), code.defining_set(other), other)
        == code
        != AbelianCode(F, (9, 7), code.defining_set(), other)
    )


@pytest.mark.parametrize(
    "order, periods", [(2, (7, 9)), (2, (5, 7)), (4, (3, 5, 3)), (11, (10, 5)), (3, (40,))], ids=str
)
def test_every_way_to_the_syndromes(order, periods, monkeypatch):
    rng, spectrum = np.random.default_rng(order), AbelianSpectrum(field(order), periods)
    frequencies = rng.permutation(spectrum.length)[:19]
    words = spectrum.subfield.small.from_integers(rng.integers(0, order, (40, spectrum.length)))
    places = np.arange(spectrum.length)
    expected = np.array(
        [spectrum.syndromes(places, word, frequencies) for word in spectrum.subfield.lift(words)]
    )
    for entries in (1 << 21, 100):
        monkeypatch.setattr(transform, "_TABLE_ENTRIES", entries)
        for count in (0, 1, 40):
            assert np.array_equal(transform.Transform(spectrum, frequencies)(words[:count]), expected[:count])


def test_polynomials_of_other_rings():
    ring = PolynomialRing(GF(2), "x,y")
    x, y = ring.gens()
    residue = ring.quotient([x**3 - 1, y**5 - 1])(x**4 * y + y**7)
    assert SMALL.to_word(residue).support() == SMALL.to_word(x**4 * y + y**7).support() == [2, 6]
    assert SMALL.encode(x + 1, "Polynomial") == SMALL.to_word(
        binary_polynomial([(0, 0), (1, 0)]) * SMALL.idempotent()
    )


def test_sages_conventions():
    code = AbelianCode(GF(3), (2, 4), [(0, 1), (1, 0)])
    SageTestSuite(code).run(raise_on_failure=True)
    assert code == LinearCode(code.generator_matrix()) and code != code.dual_code() and code != 3
    assert hash(code) == hash(loads(dumps(code))) and r"2 \times 4" in code._latex_()
    assert b"numpy" not in dumps(code, compress=False)
    for name in ("Vector", "Polynomial"):
        assert loads(dumps(code.encoder(name))) == code.encoder(name)
    assert code.systematic_generator_matrix() == code.generator_matrix() and len(code.list()) == 3**5
    assert [0] * 7 not in code and "word" not in code
    zero = AbelianCode(GF(3), (2,), [0, 1])
    assert (zero.dimension(), zero.idempotent(), zero.random_element(), zero.dual_code().idempotent()) == (
        0,
        0,
        0,
        1,
    )


@pytest.mark.parametrize("periods", [(15,), (7, 15), (3, 5, 5), (3, 3, 3, 3)], ids=str)
def test_plots_show_what_the_decoder_uses(periods, tmp_path):
    code = HyperbolicAbelianCode(field(16), periods, 9)

    def labels(picture):
        return {getattr(part, "string", None) for part in picture}

    assert "read by the decoder" in labels(code.plot()) - labels(code.plot(decoder=None))
    assert ("found by voting" in labels(code.decoder("BMS").plot())) == bool(
        code.decoder("BMS").voted_indices()
    )
    assert "inferred" in labels(code_of("example-II.14").plot())
    if len(periods) == 2:
        code.plot().save(str(tmp_path / "plot.png"))


A = GF(16, "a").gen()
SMALL = AbelianCode(GF(2), (3, 5), [(1, 1)])


@pytest.mark.parametrize(
    "call, error, words",
    [
        (lambda: AbelianCode(GF(9, "w"), (4, 6), []), ValueError, "6 shares the factor 3 with q = 9"),
        (lambda: AbelianCode(QQ, (3, 5), []), TypeError, "finite field"),
        (lambda: AbelianCode(GF(2), (), []), ValueError, "positive periods"),
        (lambda: AbelianCode(GF(2), (3, -5), []), ValueError, "positive periods"),
        (lambda: AbelianCode(GF(2), (3, 5.0), []), TypeError, "must be an integer"),
        (lambda: AbelianCode(GF(2), (4095, 4095), []), ValueError, "limit"),
        (lambda: AbelianCode(GF(2), (100003,), []), ValueError, "degree"),
        (lambda: AbelianCode(GF(2), (3, 5), None), TypeError, "list of indices"),
        (lambda: AbelianCode(GF(2), (7,), GF(2)["x"]([1, 1, 0, 1])), TypeError, "is a polynomial"),
        (lambda: AbelianCode(GF(2), (3, 5), [binary_polynomial([(1, 1)])]), TypeError, "is a polynomial"),
        (lambda: AbelianCode(GF(2), (3, 5), [1]), ValueError, "2 entries"),
        (lambda: AbelianCode(GF(2), (3, 5), [], (A**5,)), ValueError, "2 roots"),
        (lambda: AbelianCode(GF(2), (3, 5), [], (A**5, A)), ValueError, "order 5"),
        (lambda: AbelianCode(GF(2), (3, 5), [], (1, 1)), ValueError, "one finite field"),
        (lambda: AbelianCode(GF(8, "w"), (3, 5), [], (A**5, A**3)), ValueError, "no extension"),
        (lambda: MultivariateBCHCode(GF(2), (3, 5), (4, 2)), ValueError, "between 1 and its period"),
        (lambda: HyperbolicAbelianCode(GF(2), (3, 5), 0), ValueError, "between 1 and 15"),
        (lambda: SMALL.to_word(PolynomialRing(GF(2), "x").gen()), ValueError, "2 variables"),
        (
            lambda: SMALL.to_word(PolynomialRing(GF(3), "x,y").gen()),
            ValueError,
            "lies in Finite Field of size 3",
        ),
        (lambda: SMALL.to_polynomial([1]), ValueError, "length 15"),
        (lambda: SMALL.encode([1]), ValueError, "must have length 11"),
        (lambda: SMALL.encode(binary_polynomial([(2, 4)]), "Polynomial"), ValueError, "monomials"),
        (lambda: SMALL.encode(binary_polynomial([(3, 0)]), "Polynomial"), ValueError, "monomials"),
        (lambda: SMALL.plot(decoder="Syndrome"), ValueError, "BMS"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
