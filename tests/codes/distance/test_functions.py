"""The public functions, against lists of words, theorems, GUAVA and the published distances."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from codes.distance.small_codes import listed_weights, random_code, random_twisted_code
from codes.published_codes import PUBLISHED, published_code
from interruption import interrupted_after
from sage.coding import codes_catalog as codes
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer as Z

from sage_bms import (
    HermitianCode,
    QuasiCyclicCode,
    distance_bounds,
    minimum_distance,
    minimum_weight_word,
    weight_distribution,
)
from sage_bms._progress import StatusLine
from sage_bms.codes.distance import functions, jobs, reading

KNOWN = [name for name, entry in PUBLISHED.items() if entry["nkd"][0] <= 210 and entry["nkd"][2]]


@pytest.mark.parametrize("name", KNOWN)
def test_published_distances(name):
    code, (n, k, d) = published_code(name), PUBLISHED[name]["nkd"]
    word = code.minimum_weight_word(threads=1)
    assert (code.length(), code.dimension(), code.minimum_distance()) == (n, k, d)
    assert word in code and word.hamming_weight() == d
    assert minimum_distance(LinearCode(code.generator_matrix()), threads=1) == d


# GUAVA's MinimumWeight on these very matrices.
@pytest.mark.parametrize("q, n, k, d", [(2, 120, 30, 29), (3, 48, 24, 10), (3, 70, 18, 23)])
def test_distances_that_guava_found(q, n, k, d):
    assert minimum_distance(random_code(q, n, k, 1), threads=1) == d


def test_small_codes_against_their_words():
    shapes = [
        (2, 1, 1),
        (2, 6, 6),
        (2, 15, 11),
        (2, 200, 5),
        (3, 9, 7),
        (3, 20, 5),
        (4, 7, 5),
        (8, 9, 3),
        (49, 6, 2),
    ]
    plain = [random_code(*shape, seed, density) for shape in shapes for seed, density in enumerate((1, 0.3))]
    for code in [*plain, random_twisted_code(5, 4, 3, 1)]:
        counts = listed_weights(code)
        distance = next(w for w, count in enumerate(counts) if w and count)
        lower, upper, word = distance_bounds(code)
        assert weight_distribution(code) == counts and word in code
        assert minimum_distance(code) == lower == upper == word.hamming_weight() == distance


@pytest.mark.parametrize("q", [65537, 2**16, 3**9, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("k", [3, 6])
def test_large_fields(q, k):
    """A Reed-Solomon code with its first place repeated and a zero place added."""
    field = GF(q, "a")
    points = [field.gen() ** i if field.degree() > 1 else field(i + 1) for i in range(8)]
    rows = matrix([[a**i for a in points] + [points[0] ** i, 0] for i in range(k)])
    code = LinearCode(rows)
    word, counts = minimum_weight_word(code), weight_distribution(code)
    assert word in code and word.hamming_weight() == minimum_distance(code) == 9 - k
    assert sum(counts) == q**k and counts[9 - k] == (q - 1) * Z(7).binomial(k - 2)


def test_theorems_spare_the_search():
    for code, d in (
        (codes.GeneralizedReedSolomonCode(list(GF(256, "a")), 100), 157),
        (HermitianCode(8, 300), 212),
        (codes.ReedMullerCode(GF(16, "a"), 5, 2), 176),
        (codes.BCHCode(GF(2), Z(255), Z(17)), 17),
    ):
        assert minimum_distance(code) == d
    code = codes.GeneralizedReedSolomonCode(list(GF(7)), 3)
    assert weight_distribution(code) == listed_weights(code)


def test_no_search_gives_up_before_it_has_asked_the_algebra():
    code = codes.BCHCode(GF(2), Z(255), Z(31))
    assert distance_bounds(code, seconds=0)[0] == 31
    with pytest.raises(NotImplementedError, match="from 31 to"):
        minimum_distance(code, seconds=0)


def test_the_algebra_of_sages_codes_gives_a_floor():
    bch, field = codes.BCHCode(GF(2), Z(31), Z(7)), GF(32, "a")
    x = field["x"].gen()
    for code, floor in (
        (codes.CyclicCode(length=31, generator_pol=bch.generator_polynomial()), 7),
        (codes.ExtendedCode(bch), 7),
        (codes.PuncturedCode(bch, {0, 5}), 5),
        (codes.PuncturedCode(bch, set(range(9))), 1),
        (codes.GoppaCode(x**3 + x + 1, list(field)), 7),
        (codes.SubfieldSubcode(codes.GeneralizedReedSolomonCode(list(field), 25), GF(2)), 8),
    ):
        distance = minimum_distance(LinearCode(code.generator_matrix()))
        assert reading.CodeData(code).distance_floor() == floor <= distance


def test_the_weights_of_a_quadratic_residue_code():
    """The extended code of length 48, from MacWilliams and Sloane, chapter 19."""
    counts = weight_distribution(codes.ExtendedCode(published_code("QR 47")), threads=2)
    assert counts[:25:4] == [1, 0, 0, 17296, 535095, 3995376, 7681680] and sum(counts) == 2**24


def test_a_hopeless_search_gives_bounds_and_an_estimate(monkeypatch):
    code = random_code(2, 400, 200, 0)
    with pytest.raises(NotImplementedError, match=r"from \d+ to \d+.*about .* years.*distance_bounds"):
        minimum_distance(code, seconds=0.2)
    monkeypatch.setattr(functions, "_GRACE", 0.1)
    with pytest.raises(NotImplementedError, match=r"years; give it, or a lower bound, as distance=$"):
        code.decoder("HalfDistance")
    with pytest.raises(NotImplementedError, match=r"2\^200 words.*years"):
        weight_distribution(code)
    for seconds in 0, 0.1:
        lower, upper, word = distance_bounds(code, seconds=seconds)
        assert 1 <= lower < upper == word.hamming_weight() and word in code


def test_codes_too_large_for_a_dense_matrix(monkeypatch):
    monkeypatch.setattr(reading, "DENSE_BYTES", 10)
    assert minimum_distance(published_code("Tanner 21")) == 6
    lower, upper, word = distance_bounds(code := published_code("QR 47"))
    assert lower == code.decoder("BMS").designed_distance() <= 11 <= upper == word.hamming_weight()
    for function in minimum_distance, weight_distribution:
        with pytest.raises(NotImplementedError, match="too large"):
            function(code)


@pytest.mark.parametrize("pool", [None, ThreadPoolExecutor, ProcessPoolExecutor])
def test_sharing_the_work(pool, monkeypatch):
    monkeypatch.setattr(jobs, "PIECE", 2e4)
    monkeypatch.setattr(jobs, "TASK", 2e5)
    context = {"mp_context": multiprocessing.get_context("fork")} if pool is ProcessPoolExecutor else {}
    with (pool or ThreadPoolExecutor)(2, **context) as executor:
        tasks, submit = [], executor.submit
        executor.submit = lambda *task: tasks.append(task[2]) or submit(*task)
        options = {"threads": 2, "executor": pool and executor}
        assert minimum_distance(published_code("CCSDS TC128"), **options) == 14
        code = published_code("quaternary, in GUAVA's manual")
        assert weight_distribution(code, **options) == weight_distribution(code, threads=1)
        code = random_code(9, 26, 12, 1)
        assert minimum_distance(code, **options) == minimum_distance(code, threads=1)
        assert not pool or set(tasks) == {"Clusters", "Combinations", "Listing"}


def test_a_failed_executor_loses_nothing(monkeypatch):
    monkeypatch.setattr(jobs, "PIECE", 2e4)
    with ThreadPoolExecutor(1) as executor:
        pass
    with pytest.warns(UserWarning, match="executor failed"):
        counts = weight_distribution(published_code("QR 31"), executor=executor)
    assert counts == listed_weights(published_code("QR 31"))


def test_progress_shows_both_bounds(monkeypatch, capsys):
    monkeypatch.setattr(functions, "StatusLine", lambda progress, delay: StatusLine(progress))
    minimum_distance(published_code("QR 71"), progress=True)
    assert " <= d <= " in capsys.readouterr().err


@pytest.mark.parametrize("threads", [1, 2])
def test_interruption(threads):
    code = random_code(2, 200, 100, 0)
    with interrupted_after(0.2):
        minimum_distance(code, seconds=Infinity, threads=threads)
    assert minimum_distance(codes.GolayCode(GF(3))) == 6


def test_bad_input():
    code, zero = codes.GolayCode(GF(2)), QuasiCyclicCode([[GF(2)["x"](0)]], 3)
    assert weight_distribution(zero) == [1, 0, 0, 0]
    for function in minimum_distance, minimum_weight_word, distance_bounds:
        with pytest.raises(ValueError, match="zero code"):
            function(zero)
    with pytest.raises(TypeError, match="linear code"):
        minimum_distance(code.generator_matrix())
    for name, value in (
        ("seconds", -1),
        ("seconds", float("nan")),
        ("seconds", "1"),
        ("threads", 0),
        ("executor", 2),
    ):
        with pytest.raises((TypeError, ValueError), match=name):
            minimum_distance(code, **{name: value})
