from functools import cache
from random import Random

import numpy as np
import pytest
from codes.families.interleaved.damage import (
    add,
    check_honest,
    check_radius,
    check_repair,
    codewords,
    patterns,
)
from codes.families.quasi_cyclic.quasi_cyclic_samples import bch_generator, polynomial, small_codes
from sage.coding.decoder import DecodingError
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode

NAMES = ["Blockwise", "OneGenerator", "Restricted", "Spectral", "PhasedBurst"]
x, y = GF(2)["x"].gen(), GF(3)["x"].gen()


def applicable(code):
    decoders = {}
    for name in NAMES:
        try:
            decoders[name] = code.decoder(name)
        except ValueError as error:
            assert "Constructing" not in str(error)
    return decoders


def restricted(q, m, exponents, index):
    g, rng, row = bch_generator(q, m, exponents), Random(m), []
    while len(row) < index:
        if (f := polynomial(g.parent(), m, rng)).gcd((g.parent().gen() ** m - 1) // g) == 1:
            row.append(f * g)
    return QuasiCyclicCode([row], m)


def triangular(q, m, checks, layout="blocks"):
    """Each row is a multiple of its diagonal entry, which has so many consecutive zeros."""
    rng, diagonal = Random(m), [bch_generator(q, m, range(1, r + 1)) for r in checks]
    rows = [
        [g * (polynomial(g.parent(), m, rng) if j > i else int(j == i)) for j in range(len(checks))]
        for i, g in enumerate(diagonal)
    ]
    return QuasiCyclicCode(rows, m, layout)


def one_eigenvector(m, exponents, entries):
    """The binary words whose blocks, combined with these powers of the root, vanish at the exponents."""
    root = GF(2 ** next(s for s in range(1, m) if 2**s % m == 1)).zeta(m)
    rows = []
    for z in exponents:
        for bit in range(root.parent().degree()):
            rows.append([[(root ** (k + z * j)).polynomial()[bit] for j in range(m)] for k in entries])
    return QuasiCyclicCode(rows, m).dual_code()


CODES = {
    "restricted": lambda: restricted(2, 15, range(1, 5), 3),
    "restricted ternary": lambda: restricted(3, 13, range(1, 4), 2),
    "restricted long": lambda: restricted(2, 63, range(1, 7), 4),
    "further zeros": lambda: restricted(2, 15, [1, 5], 2),
    "triangular": lambda: triangular(2, 31, [2, 4, 6], "interleaved"),
    "Reed-Solomon blocks": lambda: triangular(16, 15, [6, 6, 8]),
    "large field": lambda: triangular(2, 23, [4, 4]),
    "one eigenvector": lambda: one_eigenvector(31, range(1, 7), [0, 1, 2]),
    "Hamming eigencode": lambda: one_eigenvector(7, range(1, 4), range(7)),
    "repetition eigencode": lambda: one_eigenvector(11, range(1, 7), range(11)),
    "several runs": lambda: one_eigenvector(63, [0, 4, 8, 1, 5, 9], [0, 1]),
}
sample = cache(lambda name: CODES[name]())


def test_every_decoder_on_small_codes():
    rng, used = np.random.default_rng(0), set()
    for _, code in small_codes(16, 9, [(2, 7), (3, 4), (2, 5), (4, 3), (2, 9), (2, 17), (5, 4), (2, 3)]):
        if not code.dimension():
            continue
        decoders = applicable(code)
        used |= set(decoders)
        for decoder in decoders.values():
            check_radius(decoder, rng, 40)
        best = code.decoder("BMS")
        named = max(decoder.designed_distance() for decoder in decoders.values())
        is_unnamed = repr(best).startswith(("Partly", "Grouped"))
        assert best.designed_distance() > named if is_unnamed else best.designed_distance() == named
        check_radius(best, rng, 40)
        check_honest(best, rng, 50)
    assert used == set(NAMES)


@pytest.mark.parametrize(
    "code, name, radius",
    [
        (lambda: restricted(2, 7, [1], 3), "Restricted", 4),
        (lambda: restricted(2, 7, [1], 2), "OneGenerator", 1),
        (lambda: triangular(2, 15, [4, 6]), "Blockwise", 2),
        (lambda: one_eigenvector(15, range(1, 5), [0, 1]), "Spectral", 2),
        (lambda: one_eigenvector(15, range(1, 5), [0, 1]), "PhasedBurst", 2),
    ],
)
def test_every_pattern_within_the_radius(code, name, radius):
    decoder, rng = code().decoder(name), np.random.default_rng(1)
    assert decoder.decoding_radius() == radius
    for errors in range(radius + 1):
        check_repair(decoder, *patterns(decoder.code().length(), 2, errors, 0, rng, 10**4), rng)


@pytest.mark.parametrize("name", CODES)
def test_seeded_patterns(name):
    code = sample(name)
    for decoder in applicable(code).values():
        check_radius(decoder, np.random.default_rng(2), 25)
        check_honest(decoder, np.random.default_rng(3), 40, bounded=False)
        assert decoder.designed_distance() <= code.distance_bound()
    assert code.decoder("BMS").decoding_radius() > 0
    check_honest(code.decoder("BMS"), np.random.default_rng(4), 40)


@pytest.mark.parametrize("name", ["restricted ternary", "further zeros", "triangular", "Hamming eigencode"])
def test_the_paths_agree(name):
    code = sample(name)
    for kind, decoder in applicable(code).items():
        generic = code.decoder(kind, algorithm="generic")
        results = [check_honest(D, np.random.default_rng(5), 10, bounded=False) for D in (decoder, generic)]
        assert results[0] == results[1] and loads(dumps(decoder)) == decoder != generic


def test_the_choice_and_its_distance():
    found = {
        name: (sample(name).decoder("BMS")._name, sample(name).decoder("BMS").designed_distance())
        for name in CODES
    }
    assert found["restricted"] == ("Restricted", 15) and found["Reed-Solomon blocks"] == ("Blockwise", 7)
    assert found["one eigenvector"] == ("Spectral", 7) and found["several runs"] == ("Spectral", 5)
    assert found["Hamming eigencode"] == ("Spectral", 3) and found["repetition eigencode"] == ("Spectral", 7)


def test_repeated_roots_are_regrouped():
    g, rng = bch_generator(2, 15, range(1, 5)), np.random.default_rng(6)
    for code in (QuasiCyclicCode([[g**2, x * g**2]], 30, "interleaved"), QuasiCyclicCode([[g**4]], 60)):
        assert code.decoder("BMS").decoding_radius() >= 2 and not applicable(code)
        check_radius(code.decoder("BMS"), rng, 50)
        check_honest(code.decoder("BMS"), rng)
        assert loads(dumps(code.decoder("BMS"))) == code.decoder("BMS")


def by_block(code, sizes, rng, count=100):
    """So many errors and erasures in each block, as arrays in the code's layout."""
    m, q = int(code.block_size()), int(code.base_field().order())
    parts = [patterns(m, q, errors, erased, rng, count) for errors, erased in sizes]
    picks = [rng.integers(0, len(noise), count) for noise, _ in parts]
    return (
        code._layout.join(np.stack([p[k][i] for p, i in zip(parts, picks, strict=True)], 1)) for k in (0, 1)
    )


def test_beyond_the_radius_errors_in_each_block():
    code, rng = sample("triangular"), np.random.default_rng(7)
    decoder = code.decoder("Blockwise")
    assert (decoder.decoding_radius(), decoder.block_radii()) == (1, [1, 2, 3])
    check_repair(decoder, *by_block(code, [(1, 0), (2, 0), (3, 0)], rng), rng)
    check_repair(decoder, *by_block(code, [(0, 2), (1, 2), (2, 2)], rng), rng)
    noise, _ = by_block(code, [(1, 0), (2, 0), (3, 0)], rng)
    assert (code.decoder("Blockwise", bounded=True).decode_many(noise)[1] == -1).all()


def test_beyond_the_radius_whole_blocks_lost():
    code, rng = sample("restricted"), np.random.default_rng(8)
    for sizes in ([(0, 15), (0, 15), (2, 0)], [(0, 15), (4, 0), (0, 0)], [(1, 2), (0, 15), (0, 9)]):
        check_repair(code.decoder("Restricted"), *by_block(code, sizes, rng), rng)
    check_repair(code.decoder("OneGenerator", block=1), *by_block(code, [(9, 0), (1, 2), (3, 9)], rng), rng)
    g = bch_generator(2, 15, [1])
    two_levels = QuasiCyclicCode([[g * (x + 1), g]], 15)
    assert two_levels.level() == 2 and two_levels.decoder("OneGenerator").block_radii() == [15, 1]
    check_repair(two_levels.decoder("OneGenerator"), *by_block(two_levels, [(7, 0), (1, 0)], rng), rng)


def test_beyond_the_radius_phased_bursts():
    rng = np.random.default_rng(9)

    def repaired(code, bursts, count=300):
        m, q, index = int(code.block_size()), int(code.base_field().order()), int(code.index())
        hit = np.argsort(rng.random((count, 1, m))) < bursts
        sent, noise = (
            codewords(code, count, rng),
            code._layout.join(rng.integers(0, q, (count, index, m)) * hit),
        )
        return (code.decoder("PhasedBurst").decode_many(add(code, sent, noise))[0] == sent).all(axis=1).mean()

    assert repaired(sample("one eigenvector"), 3) == repaired(sample("several runs"), 2) == 1
    code = triangular(64, 63, [16, 16, 16])
    assert (code.decoder("PhasedBurst").decoding_radius(), code.decoder("PhasedBurst").maximum_bursts()) == (
        8,
        12,
    )
    assert repaired(code, 11) == 1 and repaired(code, 12) > 0.95 and repaired(code, 13) < 0.05


def test_a_known_distance_widens_the_radius():
    code, rng = QuasiCyclicCode.from_octal([1, 7, 37], 7), np.random.default_rng(10)
    decoder = code.decoder("Restricted", distance=code.minimum_distance())
    assert (code.decoder("Restricted").decoding_radius(), decoder.decoding_radius()) == (1, 2)
    check_radius(decoder, rng)


def test_the_limits_of_the_thesis():
    code = QuasiCyclicCode([[1, x + 1]], 3)
    assert code.decoder("Blockwise").decoding_radius() == 0
    assert code.decode_to_code([1, 0, 0, 0, 0, 0], "Blockwise").list() == [1, 0, 0, 1, 1, 0]
    ternary = QuasiCyclicCode([[y + 2, (y + 2) * (y**2 + y + 2)]], 4)
    repetition = QuasiCyclicCode([[x**2 + x + 1] * 2], 3)
    assert ternary.decoder("Restricted", distance=5).decoding_radius() == 1
    for decoder, word in [
        (code.decoder("BMS"), [1, 0, 0, 0, 0, 0]),
        (ternary.decoder("Restricted", distance=5), [1, 0, 0, 0, 1, 0, 0, 0]),
        (repetition.decoder("Restricted"), [0, 0, 0, 1, 1, 1]),
    ]:
        with pytest.raises(DecodingError):
            decoder.decode_to_code(word)


def test_messages_threads_and_the_zero_code():
    code, rng = sample("restricted"), np.random.default_rng(11)
    message = vector(GF(2), [1, 0, 0, 1, 1, 0, 1])
    word = code.encode(message)
    word[4] += 1
    words = rng.integers(0, 2, (40, 45))
    for decoder in applicable(CODES["restricted"]()).values():
        assert decoder.decode_to_message(word) == message
        decoder._block_rows = lambda: 7
        shared = decoder.decode_many(words, words[::-1] & words, threads=3)
        assert all(map(np.array_equal, shared, decoder.decode_many(words, words[::-1] & words, threads=1)))
        assert decoder.decode_many(words[:0])[0].shape == (0, 45)
    assert QuasiCyclicCode([[0 * x, 0]], 3).decode_to_code([1, 0, 0, 1, 1, 0]).is_zero()


@pytest.mark.parametrize(
    "rows, m, name, options, cause",
    [
        ([[1, x]], 4, "Blockwise", {}, "m = 4 is not coprime to the characteristic 2"),
        ([[1, x]], 4, "Spectral", {}, "not coprime"),
        ([[1, x]], 256, "Blockwise", {}, "not coprime"),
        ([[1, 0], [0, x]], 3, "OneGenerator", {}, "more than one generator"),
        ([[x + 1, x**2 + x + 1]], 3, "OneGenerator", {}, "no single block"),
        ([[1, x]], 3, "OneGenerator", {"block": 2}, "from 0 to 1"),
        ([[x + 1, 1]], 3, "Restricted", {}, "level 2"),
        ([[1, x + 1]], 3, "Restricted", {}, "block 1 lies in a smaller cyclic code"),
        ([[1, x]], 3, "Restricted", {"distance": 5}, "no code of this length"),
        ([[1, 0], [0, x]], 3, "Spectral", {}, "no eigenvalue"),
        ([[1, x**0]], 3, "PhasedBurst", {}, "burst may go unseen"),
        ([[1, x]], 3, "BMS", {"bounded": "yes"}, "True or False"),
    ],
)
def test_refusals(rows, m, name, options, cause):
    with pytest.raises(ValueError, match=cause):
        QuasiCyclicCode(rows, m).decoder(name, **options)
