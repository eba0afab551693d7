"""The minimum distance beside GUAVA, and decoding to half of it beside Sage's general decoders."""

import runpy
import shutil
import tempfile
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from codes import words
from harness import Case, Check, Missing, Timed, Way, at_most, duration, megabytes, timed
from peers import programs
from sage.coding.golay_code import GolayCode
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode, distance_bounds, minimum_distance

_PUBLISHED = runpy.run_path(str(Path(__file__).parents[2] / "tests/codes/published_codes.py"))
PUBLISHED, published_code = _PUBLISHED["PUBLISHED"], _PUBLISHED["published_code"]


@cache
def guava_program() -> str:
    """The program that does the work of GUAVA's ``MinimumWeight``. Run alone, it is spared GAP's start."""
    script = 'Print(Filename(DirectoriesPackagePrograms("guava"), "minimum-weight"));'
    found = shutil.which("gap") and programs._run(["gap", "-q", "-A", "-x", "999"], script).result.strip()
    if not (found and Path(found).is_file()):
        raise Missing("GAP's package GUAVA is not installed")
    return found


def guava(generator: Any, options: str) -> dict[str, Way]:
    program, rows = guava_program(), generator.echelon_form()
    lines = [(*rows.dimensions(), rows.base_ring().order()), *rows]

    def run() -> Timed:
        with tempfile.NamedTemporaryFile("w") as file:
            print(*(" ".join(map(str, line)) for line in lines), sep="\n", file=file, flush=True)
            return programs._run([program, *options.split(), file.name])

    return {"GUAVA: MinimumWeight": Way(run, lambda output: int(output.split()[-1]))}


def random_matrix(q: int, n: int, k: int) -> Any:
    return matrix(GF(q), np.random.default_rng(1).integers(0, q, (k, n)).tolist())


def distance(work: str, generator: Any, options: str, target: float, expected: int | None = None) -> Case:
    """We get the bare matrix, and find what the options tell the peer."""
    ours = Way(lambda: minimum_distance(LinearCode(generator), threads=1), int)
    return Case(f"distance of {work}", ours, partial(guava, generator, options), expected, target)


def one_by_one(decoder: Any, sent: np.ndarray, received: np.ndarray) -> Way:
    field = decoder.code().base_field()
    vectors = [words.to_vector(field, row) for row in received]
    return Way(
        lambda: [decoder.decode_to_code(word) for word in vectors],
        lambda found: np.array_equal(words.to_rows(field, found), sent),
        len(sent),
    )


def cases() -> Iterator[Case]:
    x = GF(2)["x"].gen()
    residue_code = QuasiCyclicCode([[(x**103 - 1).factor()[1][0]]], 103)
    yield distance("QR [103, 52, 19]", residue_code.generator_matrix(), "--cyclic --mod 3", 5, 19)
    yield distance("a random binary [120, 60]", random_matrix(2, 120, 60), "", 5)
    yield distance("a random binary [140, 38]", random_matrix(2, 140, 38), "", 5)
    yield distance("a random ternary [80, 26]", random_matrix(3, 80, 26), "", 5)
    yield distance(
        "Tanner's [155, 64, 20]", published_code("Tanner 155").generator_matrix(), "--mod 1", 20, 20
    )
    golay = GolayCode(GF(2))
    sent = words.codewords(golay, 1 << 17)
    received = words.damage(GF(2), sent, 3)
    yield Case(
        "Golay [24, 12, 8], 3 errors, a word of a batch",
        words.batch(golay.decoder("HalfDistance"), sent, received),
        lambda: {"Sage: Syndrome": one_by_one(golay.decoder("Syndrome"), sent[:500], received[:500])},
        expected=True,
        target=1000,
    )


def per_word(way: Way) -> float:
    """The least time of a few runs, each of which must restore every word."""
    runs = [timed(way.run)]
    while len(runs) < 3 and runs[0].seconds < 0.1:
        runs.append(timed(way.run))
    assert all(way.read(run.result) for run in runs)
    return min(run.seconds for run in runs) / way.count


def checks() -> Iterator[Check]:
    for name in "Tanner 155", "CCSDS C2":
        code = published_code(name)
        yield at_most(f"memory: bounds of {name}", megabytes(partial(distance_bounds, code, 5)), "MB", 200)
    decoder = partial(published_code("802.11n").decoder, "HalfDistance", distance=15)
    yield at_most("memory: decoder of 802.11n", megabytes(decoder), "MB", 200)
    set_random_seed(0)
    ratios = []
    for name in (name for name, entry in PUBLISHED.items() if entry["nkd"][0] <= 210):
        code = published_code(name)
        decoder = code.decoder("HalfDistance")
        radius, sent = decoder.decoding_radius(), words.codewords(code, 5000)
        received = words.damage(code.base_field(), sent, radius)
        peer = LinearCode(code.generator_matrix()).decoder("InformationSet", radius)
        peer.algorithm().time_estimate()  # it calibrates itself on first use
        theirs = per_word(one_by_one(peer, sent[:20], received[:20]))
        batch = per_word(words.batch(decoder, sent, received))
        single = per_word(one_by_one(decoder, sent[:200], received[:200]))
        ratios.append((theirs / batch, theirs / single))
        times = f"{duration(batch)} in a batch, {duration(single)} alone; InformationSet {duration(theirs)}"
        yield Check(f"{name}, {radius} errors", times)
    in_batches, alone = map(geometric_mean, zip(*ratios, strict=True))
    for work, ratio in ("in batches", in_batches), ("one word at a time", alone):
        yield Check(f"published codes {work}, geometric mean", f"{ratio:.0f}×", "at least 100×", ratio >= 100)
