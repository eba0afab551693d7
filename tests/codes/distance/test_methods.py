"""Each method alone, against the list of all words; and each engine of the kernel against its Python form."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from codes.distance.small_codes import (
    all_words,
    listed_distance,
    listed_weights,
    random_circulants,
    random_code,
    random_twisted_code,
)
from codes.published_codes import published_code
from sage.coding import codes_catalog as codes
from sage.coding.linear_code import LinearCode
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer as Z

from sage_bms import HyperbolicAbelianCode, QuasiCyclicCode
from sage_bms.codes.distance import jobs
from sage_bms.codes.distance.clusters import cluster_arrays, cluster_job
from sage_bms.codes.distance.combinations import Combinations, combination_cost, combination_count
from sage_bms.codes.distance.divisibility import weight_residues
from sage_bms.codes.distance.flats import FlatTally
from sage_bms.codes.distance.information_sets import InformationSets
from sage_bms.codes.distance.jobs import MOST_RANKS, Crew, make_engine
from sage_bms.codes.distance.listing import weight_counts
from sage_bms.codes.distance.methods import ByClusters, ByFlats, ByInformationSets
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.distance.search import DistanceSearch
from sage_bms.codes.distance.symmetry import group_elements, place_orbits, verified_symmetries
from sage_bms.kernels.arithmetic import arithmetic

SHAPES = [(2, 24, 12), (2, 90, 9), (2, 17, 13), (3, 16, 7), (4, 13, 5), (5, 9, 5), (9, 10, 3), (31, 8, 2)]


def samples():
    for seed, (q, n, k) in enumerate(SHAPES):
        yield from (random_code(q, n, k, seed, density) for density in (1, 0.4))
    for seed, (q, m, index) in enumerate(
        [(2, 11, 2), (2, 9, 5), (2, 12, 3), (3, 7, 2), (4, 5, 3), (5, 4, 3)]
    ):
        yield random_twisted_code(q, m, index, seed)
        yield QuasiCyclicCode(random_circulants(q, m // 2, (2, index + 1), seed), m // 2)


def run_alone(method, code):
    """The least weight of the words found when the bound meets it. No bound on the way may skip a word."""
    data, distance, lower, upper = CodeData(code), listed_distance(code), 1, code.length() + 1
    while lower < upper:
        step = method.advance(Crew(), upper - 1, upper - 1)
        for word in step.words:
            assert data.A.vector(word) in code
            upper = min(upper, np.count_nonzero(word))
        lower = max(lower, step.bound)
        assert min(lower, upper) <= distance
    return upper


def test_information_sets_and_flats():
    for code in samples():
        data, distance = CodeData(code), listed_distance(code)
        assert run_alone(ByInformationSets(data, distance, np.random.default_rng(0)), code) == distance
        if data.n < 20:
            assert run_alone(ByFlats(data.form), code) == distance


def test_a_set_without_its_last_place():
    """Each cyclic code's least words are found, whichever plan is the cheaper one for their weight."""
    used = 0
    for q, n in (2, 15), (2, 17), (2, 21), (2, 23), (3, 11), (3, 13):
        x = GF(q)["x"].gen()
        factors = [f for f, _ in (x**n - 1).factor()]
        for pair in combinations_with_replacement(factors, 2):
            code = QuasiCyclicCode([[(x**n - 1) // pair[0].lcm(pair[1])]], n)
            if q ** code.dimension() > 5000:
                continue
            distance = listed_distance(code)
            method = ByInformationSets(CodeData(code), distance, np.random.default_rng(0))
            used += method._short_plan(distance)[0] == method.cost(distance)
            steps = [method.advance(Crew(), distance, distance)]
            while steps[-1].bound <= distance:
                steps.append(method.advance(Crew(), distance, distance))
            assert min(np.count_nonzero(word) for step in steps for word in step.words) == distance
    assert used > 10


def test_the_bound_holds_for_every_word():
    for code in samples():
        data, words = CodeData(code), all_words(code)[1:] != 0
        group = group_elements(data.A, data.symmetries, data.n, 10**4)
        sets = InformationSets(data.form, place_orbits(data.symmetries, data.n), np.random.default_rng(1))
        seen = [
            np.min([words[:, g[form.information]].sum(axis=1) for g, _ in group], axis=0)
            for form in sets.forms
        ]
        for *counts, weight in np.unique(np.column_stack([*seen, words.sum(axis=1)]), axis=0)[:150]:
            assert sets.bound([count - 1 for count in counts]) <= weight


@pytest.mark.parametrize(
    "q, m, shape", [(2, 7, (2, 4)), (2, 5, (3, 5)), (2, 1, (14, 25)), (3, 6, (2, 3)), (4, 5, (2, 3))]
)
def test_clusters(q, m, shape, monkeypatch):
    monkeypatch.setattr(jobs, "PIECE", 5000)  # so that every search pauses often
    for seed in range(4):
        code = QuasiCyclicCode.from_checks(random_circulants(q, m, shape, seed, 0.5), m)
        if q ** code.dimension() < 10**5:
            assert run_alone(ByClusters(CodeData(code)), code) == listed_distance(code)


def test_clusters_in_python_and_in_pieces():
    for code in (
        published_code("Tanner 21"),
        QuasiCyclicCode.from_checks(random_circulants(3, 4, (2, 3), 1, 0.6), 4),
    ):
        distance = listed_distance(code)
        for weight in distance - 1, distance:
            found = []
            for algorithm, pieces in (("generic", 1), (None, 1), (None, 97)):
                data = CodeData(code, algorithm)
                job = cluster_job(data.A, cluster_arrays(data.checks, place_orbits(data.symmetries, data.n)))
                job.spans = [
                    (MOST_RANKS * i // pieces, MOST_RANKS * (i + 1) // pieces) for i in range(pieces)
                ]
                words = []
                for start, stop in job.spans:
                    while start < stop and not words:
                        start, _, word = job.engine.run(start, stop, 5, weight)
                        words += [] if word is None else [data.A.vector(word)]
                found.append(words)
            assert found[0] == found[1] == found[2] and len(found[0]) == (weight == distance)


@pytest.mark.parametrize(
    "q, k, r", [(2, 12, 20), (2, 11, 150), (3, 7, 70), (4, 6, 9), (7, 5, 9), (9, 4, 6), (512, 3, 5)]
)
def test_combinations_in_the_kernel_and_in_python(q, k, r):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(q)
    rows = A.from_integers(rng.integers(0, q, (k, r)))
    for weight in range(1, 5 if q < 10 else 3):
        count = combination_count(q, k, weight, True)
        expected = Combinations(A, rows, 0).run(0, count, count, weight, r)[2]
        least = np.count_nonzero(A.matmul(expected[None], rows))
        for tail in range(weight):
            engine = make_engine(A, Combinations, rows, tail)
            assert (engine.run(0, count, count, weight, r)[2] == expected).all()
            assert engine.run(0, count, count, weight, least - 1)[2] is None
            pieces = [engine.run(start, count, 37, weight, least)[2] for start in range(0, count, 37)]
            assert (next(found for found in pieces if found is not None) == expected).all()


def test_counting_words():
    for code in samples():
        data, expected = CodeData(code), listed_weights(code)
        assert weight_counts(data.A, data.form.generator()) == expected
        if data.n < 20:
            tally = FlatTally(data.form)
            assert next(filter(None, iter(lambda tally=tally: tally.advance(None) or [], 0))) == expected
        if sum(expected) < 1000:
            generic = CodeData(code, "generic")
            assert weight_counts(generic.A, generic.form.generator()) == expected


def test_residues_of_weights():
    named = [
        (codes.GolayCode(GF(2)), (4, {0})),
        (codes.GolayCode(GF(3)), (3, {0})),
        (codes.GolayCode(GF(3), False), (3, {0, 2})),
        (published_code("Golay 23").dual_code(), (4, {0})),
        (published_code("self-dual, in GUAVA's manual"), (2, {0})),
        (codes.HammingCode(GF(4, "a"), 2).dual_code(), (2, {0})),
    ]
    for code, expected in named:
        assert weight_residues(CodeData(code).form) == expected
    tiny = [random_code(q, 4 + seed % 5, 1 + seed % 3, seed) for q in (2, 3, 4) for seed in range(120)]
    for code in [*(code for code, _ in named), *tiny]:
        modulus, residues = weight_residues(CodeData(code).form)
        assert {w % modulus for w, count in enumerate(listed_weights(code)) if count} <= residues


def orbit_count(code):
    data = CodeData(LinearCode(code.generator_matrix()))
    for permutation, scalars in data.symmetries:
        for row in data.form.generator():
            image = np.empty_like(row)
            image[permutation] = row if scalars is None else data.A.mul(row, scalars)
            assert data.A.vector(image) in code
    return len(set(place_orbits(data.symmetries, data.n)))


def test_shifts_of_plain_codes_are_found():
    twisted = random_twisted_code(7, 5, 3, 0)
    assert orbit_count(twisted) == orbit_count(twisted.change_layout("interleaved")) == 3
    assert orbit_count(codes.BCHCode(GF(2), Z(63), Z(9))) == 1
    assert orbit_count(codes.ExtendedCode(published_code("Golay 23"))) == 2
    assert orbit_count(HyperbolicAbelianCode(GF(2), (7, 7), 5)) == 1
    assert orbit_count(published_code("Tanner 155")) == 5
    assert orbit_count(random_code(2, 30, 15, 0)) == 30


def test_a_false_symmetry_is_not_used():
    form = CodeData(random_code(2, 30, 15, 0)).form
    assert verified_symmetries(form, [(np.roll(np.arange(30), 1), None)]) == []


def test_a_proof_stops_at_the_last_bound_that_it_can_afford():
    hopeful, proving = (DistanceSearch(CodeData(random_code(2, 200, 100, 0))) for _ in range(2))
    hopeful.spend(6e7)
    proving.spend(6e7, only_proves=True)
    assert proving.spent < 6e7 <= hopeful.spent and proving.lower >= hopeful.lower > 5


def test_heavy_words_cost_more_to_rule_out():
    A = CodeData(random_code(2, 4, 2, 0)).A
    light, heavy = (combination_cost(A, 1500, 1500, 3, True, most)[0] for most in (20, 600))
    assert heavy > 10 * light if A.kernel else heavy == light
