"""Primes that leave no bit of a word to spare, in each kernel and each reader, against the generic path."""

import random
from math import prod

import numpy as np
import pytest
from sage.coding import codes_catalog as codes
from sage.coding.channel import ErrorErasureChannel
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

import sage_bms as s
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.univariate.recurrence import shortest_recurrence


@pytest.fixture(params=[2**63 + 29, 2**64 - 2**32 + 1, 2**64 - 59])
def field(request):
    return GF(request.param)


def sample(field, count, seed=0):
    p, rng = int(field.order()), random.Random(seed)
    return [
        rng.choice([rng.randrange(p), p - rng.randrange(1, 99), 2**63 + rng.randrange(-20, 20)])
        for _ in range(count)
    ]


def distinct(field, count):
    return list(map(field, dict.fromkeys(sample(field, 3 * count))))[:count]


def test_scalars(field):
    A, p = arithmetic(field, "kernel"), int(field.order())
    edges = [0, 1, 2, 2**32 - 1, 2**32, p // 2, p // 2 + 1, 2**63 - 1, 2**63, p - 2, p - 1]
    for a in edges:
        assert A.inv(a) == pow(a, p - 2, p)
        for b in edges:
            assert (A.add(a, b), A.sub(a, b), A.mul(a, b)) == ((a + b) % p, (a - b) % p, a * b % p)


def test_integers_are_read_as_they_are_meant(field):
    A, p = arithmetic(field), int(field.order())
    integers = [-1, -60, -(2**63), -(2**63) - 1, 1, 2**63 - 1, 2**63, p - 1, p, 2**64 - 1, 2**64]
    for given in (integers, map(Integer, integers), vector(field, integers), np.array(integers, object)):
        assert A.encode(given).tolist() == [a % p for a in integers]
    assert A.encode(np.array([-60, 1])).tolist() == [p - 60, 1]
    assert A.encode(np.array([2**64 - 1, 1], np.uint64)).tolist() == [2**64 - 1 - p, 1]


def test_words_in_every_form(field):
    p, decoder = int(field.order()), codes.GeneralizedReedSolomonCode(distinct(field, 5), 1).decoder("BMS")
    word, sent = [1, p - 1, p - 1, 2**63, p - 1], [p - 1] * 5
    for given in (word, vector(field, word), np.array(word, np.uint64), np.array(word, object)):
        assert decoder.decode_to_code(given).list() == sent
        assert decoder.decode_many([given])[0].tolist() == [sent]
    for batch in (matrix(field, [word]), np.array([word], np.uint64), np.array([word], object)):
        assert decoder.decode_many(batch)[0].tolist() == [sent]
    for batch in ([[p, *sent[1:]]], [[-60, *sent[1:]]], np.full((1, 5), -60), np.full((1, 5), p, np.uint64)):
        with pytest.raises(ValueError, match="lies outside"):
            decoder.decode_many(batch)
    code = s.SystematicReedSolomonCode(6, 2, p)
    block = code.encode_block([p - 1, 1])
    assert vector(field, block) in code and list(code.decode_block([2**63, *block[1:]])) == [p - 1, 1]


def test_sequences(field):
    A, B, values = arithmetic(field), arithmetic(field, "generic"), sample(field, 9000)
    ours, theirs = (list(map(C.decode, shortest_recurrence(C, C.encode(values[:61])))) for C in (A, B))
    assert ours == theirs
    minimal = shortest_recurrence(A, A.encode(values))[0].tolist()
    assert len(minimal) == 4501
    assert all(sum(map(int.__mul__, minimal, values[i:])) % field.order() == 0 for i in (0, 1, 4499))


def test_arrays_points_and_changes_of_order(field):
    ring, coordinates = field["x,y"], distinct(field, 24)
    points, weights = list(zip(coordinates[:12], coordinates[12:], strict=True)), sample(field, 12, 1)

    def entry(i, j):
        return sum(w * a**i * b**j for w, (a, b) in zip(weights, points, strict=True))

    table = {(i, j): entry(i, j) for i in range(11) for j in range(11 - i)}
    basis = list(s.vanishing_ideal(points, ring, algorithm="generic").groebner_basis())
    assert list(s.vanishing_ideal(points, ring, algorithm="kernel").groebner_basis()) == basis
    assert set(s.bms(table, ring, algorithm="kernel").ideal().gens()) == set(basis)
    assert s.far_term(s.bms(table, ring), (500, 70)) == entry(500, 70)
    lex = s.sparse_fglm(basis, "lex")
    assert set(lex) == set(s.vanishing_ideal(points, lex[0].parent(), algorithm="generic").groebner_basis())


def cyclic_length(field):
    return next(n for n in range(11, 200) if field.order() % n == 1)


def cyclic(field):
    m, x = cyclic_length(field), field["x"].gen()
    root = field.multiplicative_generator() ** (field.order() // m)
    return codes.CyclicCode(length=m, generator_pol=prod(x - root**i for i in range(4)))


def quasi_cyclic(field):
    g = cyclic(field).generator_polynomial()
    return s.QuasiCyclicCode([[g, g * (g.parent().gen() + field(-3) / 7)]], cyclic_length(field))


def grs(field):
    return codes.GeneralizedReedSolomonCode(distinct(field, 12), 4, distinct(field, 24)[12:])


def evaluation(field):
    points = [(a, b) for a in distinct(field, 4) for b in distinct(field, 4)]
    return s.PolynomialEvaluationCode(points, 3, field["x,y"])


@pytest.mark.parametrize(
    "make, name",
    [
        (grs, "BMS"),
        (grs, "GroebnerKeyEquation"),
        (grs, "FarrGao"),
        (evaluation, "BMS"),
        (quasi_cyclic, "BMS"),
        (lambda field: s.InterleavedCode(grs(field), 2), "BMS"),
        (lambda field: s.HyperbolicAbelianCode(field, (cyclic_length(field), 2), 5), "BMS"),
        (cyclic, "BMS"),
    ],
)
def test_decoders(field, make, name):
    code = make(field)
    decoder, n = code.decoder(name), code.length()
    sent = code.encode(vector(field, sample(field, code.dimension())))
    for erased in ([], [n - 1]):
        word = sent.__copy__()
        for place, error in enumerate(sample(field, decoder.decoding_radius(len(erased)), 2)):
            word[2 * place] += error
        assert word != sent == decoder.decode_to_code(word, erased)
        assert code.encode(decoder.decode_to_message(word, erased)) == sent
    assert code.decoder(name, algorithm="generic").decode_to_code(word, erased) == sent


def test_simulations(field):
    code = grs(field)
    channels = [ErrorErasureChannel(code.ambient_space(), errors, 2) for errors in (3, 4)]
    rates = s.simulate(code.decoder("BMS"), channels, max_words=50, seed=1)
    assert [row.failures for row in rates] == [0, 50]
