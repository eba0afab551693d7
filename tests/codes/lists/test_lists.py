"""List decoders against exhaustive search, on words that lie near several codewords."""

import pickle
from itertools import product

import numpy as np
import pytest
from interruption import interrupted_after
from sage.coding.bch_code import BCHCode
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.cyclic_code import CyclicCode
from sage.coding.decoder import DecodingError
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.hamming_code import HammingCode
from sage.coding.subfield_subcode import SubfieldSubcode
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import (
    CabCode,
    HermitianCode,
    KleinCode,
    NormTraceCode,
    SystematicBCHCode,
    SystematicReedSolomonCode,
    simulate,
)
from sage_bms.codes.lists import alternant
from sage_bms.codes.lists.plans import johnson_radius
from sage_bms.codes.lists.roots import series_roots
from sage_bms.kernels.arithmetic import arithmetic


def grs(q, n, k):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(q)
    points, scales = A.from_integers(np.arange(n)), A.from_integers(rng.integers(1, min(q, 1000), n))
    return GeneralizedReedSolomonCode(A.decode(points), k, A.decode(scales))


def goppa(q, polynomial):
    field = GF(q, "a")
    g = polynomial(field["x"].gen(), field.gen())
    return GoppaCode(g, [a for a in field if g(a)])


def cab(q, equation, m):
    return CabCode(equation(*GF(q, "a")["x,y"].gens()), m)


ALTERNANT = {
    "repetition": lambda: grs(7, 7, 1),
    "line": lambda: grs(11, 11, 2),
    "GF(16)": lambda: grs(16, 16, 3),
    "GF(9)": lambda: grs(9, 9, 3),
    "high rate": lambda: grs(8, 8, 5),
    "whole space": lambda: grs(3, 3, 3),
    "systematic": lambda: SystematicReedSolomonCode(12, 3, 13),
    "BCH(15, 5)": lambda: BCHCode(GF(2), 15, 7),
    "BCH(31, 11)": lambda: SystematicBCHCode(31, 11),
    "shortened BCH": lambda: SystematicBCHCode(27, 12),
    "even BCH": lambda: BCHCode(GF(2), 31, 12, offset=0),
    "reversed BCH": lambda: BCHCode(GF(2), 15, 5, offset=11),
    "other offset": lambda: BCHCode(GF(2), 31, 8, offset=5),
    "more zeros": lambda: CyclicCode(field=GF(2), length=15, D=[1, 3, 7]),
    "ternary BCH": lambda: BCHCode(GF(3), 26, 13),
    "quaternary BCH": lambda: BCHCode(GF(4, "w"), 15, 9),
    "Goppa": lambda: goppa(32, lambda x, a: x**4 + x + 1),
    "Goppa with a square": lambda: goppa(32, lambda x, a: (x + a) ** 2 * (x**3 + x + 1)),
    "ternary Goppa": lambda: goppa(27, lambda x, a: x**7 + x + a),
    "subcode": lambda: SubfieldSubcode(GeneralizedReedSolomonCode(list(GF(16, "a")), 7), GF(4, "w")),
    "binary subcode": lambda: SubfieldSubcode(GeneralizedReedSolomonCode(list(GF(16, "a")), 9), GF(2)),
}
CURVES = {
    "Hermitian": lambda: HermitianCode(3, 7),
    "constants": lambda: HermitianCode(2, 1),
    "norm-trace": lambda: NormTraceCode(2, 3, 8),
    "Klein": lambda: KleinCode(7),
    "elliptic, with branch points": lambda: cab(13, lambda x, y: y**2 - x**3 + x, 2),
    "hyperelliptic": lambda: cab(11, lambda x, y: y**2 - x**5 - 1, 4),
    "node": lambda: cab(13, lambda x, y: y**2 - x**3 - x**2, 3),
    "dual norm-trace": lambda: NormTraceCode(2, 3, 40).dual_code(),
    "dual with scales": lambda: CabCode(
        GF(9)["x,y"]("y^3 + y - x^4"), 18, HermitianCode(3, 0).evaluation_points()[6:]
    ).dual_code(),
    "high rate curve": lambda: HermitianCode(2, 6),
}
CODES = ALTERNANT | CURVES


def all_codewords(code):
    A, q, k = arithmetic(code.base_field()), int(code.base_field().order()), code.dimension()
    messages = A.from_integers(np.array(list(product(range(q), repeat=k))))
    return A.to_integers(A.matmul(messages, A.encode(code.generator_matrix().list()).reshape(k, -1)))


def mixture(codewords, q, rng, is_midpoint):
    """A word whose symbols come from two or three close codewords, but for a few."""
    center, n = codewords[rng.integers(len(codewords))], codewords.shape[1]
    close = np.argsort((codewords != center).sum(axis=1), kind="stable")[:8]
    parents = codewords[[*close[:2], *close[rng.integers(2, 9) :][: rng.integers(2 - is_midpoint)]]]
    differing = rng.permutation(np.flatnonzero((parents != center).any(axis=0)))
    word = center.copy()
    word[differing] = parents[np.arange(len(differing)) % len(parents), differing]
    noisy = rng.permutation(n)[: 0 if is_midpoint else rng.integers(3)]
    word[noisy] = rng.integers(q, size=len(noisy))
    return word


def compare(decoder, codewords, trials):
    """Return the length of the longest list."""
    code, rng, longest = decoder.code(), np.random.default_rng(1), 0
    A, n, q = arithmetic(code.base_field()), int(code.length()), int(code.base_field().order())
    for trial in range(trials):
        word, erased = mixture(codewords, q, rng, trial % 4 == 0), np.zeros(n, bool)
        if trial % 3 == 2:
            erased[rng.permutation(n)[: rng.integers(decoder.designed_distance())]] = True
        distances = ((codewords != word) & ~erased).sum(axis=1)
        near = distances <= decoder.decoding_radius(erased.sum())
        vector = A.vector(A.from_integers(word))
        found = [A.to_integers(A.encode(c)) for c in decoder.decode_to_code(vector, erased)]
        assert sorted(c.tolist() for c in found) == sorted(codewords[near].tolist())
        assert [((c != word) & ~erased).sum() for c in found] == sorted(distances[near])
        decoded, changed = decoder.decode_many(word[None], erased[None])
        assert decoded[0].tolist() == (found[0] if found else word).tolist()
        assert changed[0] == ((found[0] != word).sum() if found else -1)
        longest = max(longest, len(found))
    return longest


@pytest.mark.parametrize("name", CODES)
def test_lists_equal_exhaustive_search(name):
    code = CODES[name]()
    codewords, default = all_codewords(code), code.decoder("List").decoding_radius()
    weight = np.count_nonzero(codewords[1:], axis=1).min()
    longest = max(
        compare(code.decoder("List", radius=radius), codewords, 12)
        for radius in {default // 3, max(default - 1, 0), default}
    )
    assert longest > 1 or 2 * default < weight


@pytest.mark.parametrize(
    "name", ["GF(9)", "BCH(15, 5)", "Goppa", "quaternary BCH", "elliptic, with branch points"]
)
def test_the_generic_path(name):
    code = CODES[name]()
    radius = code.decoder("BMS").decoding_radius() + 1
    compare(code.decoder("List", radius=radius, algorithm="generic"), all_codewords(code), 3)


def keep_only(monkeypatch, kept):
    for name in {"sudan_plan", "halving_plan", "wu_plan", "counting_plan"} - {kept}:
        monkeypatch.setattr(alternant, name, lambda *arguments: None)


@pytest.mark.parametrize("kept", ["halving_plan", "wu_plan"])
@pytest.mark.parametrize(("q", "k", "radius"), [(8, 3, 3), (11, 3, 5), (11, 2, 7)])
def test_each_algorithm_in_python(monkeypatch, kept, q, k, radius):
    keep_only(monkeypatch, kept)
    code = grs(q, q, k)
    assert compare(code.decoder("List", radius=radius, algorithm="generic"), all_codewords(code), 9) > 1


@pytest.mark.parametrize("kept", ["sudan_plan", "halving_plan", "wu_plan"])
@pytest.mark.parametrize(("q", "k", "radius"), [(13, 3, 7), (16, 3, 10), (11, 4, 5), (7, 1, 6)])
def test_each_algorithm_reaches_the_johnson_radius(monkeypatch, kept, q, k, radius):
    assert radius == johnson_radius(q, q - k + 1) == np.ceil(q - np.sqrt(q * (k - 1))) - 1
    keep_only(monkeypatch, kept)
    code = grs(q, q, k)
    assert compare(code.decoder("List", radius=radius), all_codewords(code), 9) > 1


@pytest.mark.parametrize("algorithm", [None, "generic"])
@pytest.mark.parametrize(
    ("name", "radius"),
    [("line", 5), ("GF(9)", 4), ("systematic", 5), ("BCH(31, 11)", 6), ("BCH(31, 11)", 7), ("Goppa", 5)],
)
def test_counting(monkeypatch, name, radius, algorithm):
    keep_only(monkeypatch, "counting_plan")
    code = CODES[name]()
    assert compare(code.decoder("List", radius=radius, algorithm=algorithm), all_codewords(code), 9) > 1


def test_default_radii():
    for code, radius in (
        (SystematicReedSolomonCode(255, 223), 17),
        (SystematicBCHCode(255, 131), 20),
        (SystematicReedSolomonCode(20000, 400, 65536), 16204),
    ):
        decoder, word = code.decoder("List"), np.zeros((1, code.length()), int)
        word[0, -radius:] = np.random.default_rng(1).integers(1, int(code.base_field().order()), radius)
        decoded, changed = decoder.decode_many(word)
        assert decoder.decoding_radius() == changed[0] == radius
        assert not decoded.any()


@pytest.mark.parametrize(
    ("name", "radius"), [("BCH(31, 11)", 7), ("Goppa", 5), ("binary subcode", 6), ("Hermitian", 12)]
)
def test_high_multiplicities(monkeypatch, name, radius):
    monkeypatch.setattr(alternant, "counting_plan", lambda *arguments: None)
    code = CODES[name]()
    assert compare(code.decoder("List", radius=radius), all_codewords(code), 6) > 1


@pytest.mark.parametrize(
    ("make", "radius"),
    [
        (lambda: grs(257, 255, 63), 110),
        (lambda: grs(256, 255, 63), 120),
        (lambda: grs(256, 255, 5), 200),
        (lambda: grs(2**61 - 1, 60, 40), 11),
        (lambda: grs(65536, 100, 30), 42),
        (lambda: grs(2**31 - 1, 60, 5), 41),
        (lambda: grs(2**61 - 1, 60, 20), 24),
        (lambda: grs(2**89 - 1, 20, 4), 10),
        (lambda: SystematicBCHCode(255, 87), 28),
        (lambda: goppa(64, lambda x, a: x**8 + x + a), 9),
        (lambda: HermitianCode(4, 30), 18),
    ],
)
def test_planted_codewords(make, radius):
    set_random_seed(1)
    code = make()
    decoder, encoder = code.decoder("List", radius=radius), code.encoder()
    for errors in (radius, radius - 1, 1):
        message = decoder.message_space().random_element()
        word = StaticErrorRateChannel(code.ambient_space(), errors)(sent := encoder.encode(message))
        before = list(word)
        assert decoder.decode_to_code(word) == [sent]
        assert decoder.decode_to_message(word) == [message]
        assert list(word) == before


@pytest.mark.parametrize("q", [2, 3, 4, 9, 256, 257, 2**16, 65537, 2**64 - 59])
def test_series_roots(q):
    set_random_seed(q)
    field = GF(q, "a")
    ring, A, B = field["x"], arithmetic(field), arithmetic(field, "generic")
    x, y = ring.gen(), ring["y"].gen()
    for _ in range(4):
        f, g, h = (ring.random_element(5) for _ in range(3))
        roots = [f, f, f + x**3 * g, g, h, ring.zero()]
        polynomial = x**2 * (y**2 * x + 1) * (y**2 - x)
        for root in roots:
            polynomial *= y - root
        terms = [c for row in polynomial.list() for c in row.padded_list(50)]
        kernel, generic = (
            sorted(C.to_integers(series_roots(C, C.encode(terms).reshape(-1, 50), 6)).tolist())
            for C in (A, B)
        )
        wanted = {tuple(A.to_integers(A.encode(root.list() + [0] * 6))[:6].tolist()) for root in roots}
        assert kernel == generic == sorted(map(list, wanted))


def test_refusals():
    code = SystematicReedSolomonCode(255, 63)
    with pytest.raises(ValueError, match="past the Johnson bound, which allows 129 errors"):
        code.decoder("List", radius=130)
    with pytest.raises(
        ValueError, match=r"cost about .* field operations .* greatest radius within it is 128"
    ):
        code.decoder("List", radius=129)
    with pytest.raises(ValueError, match="binary Johnson bound, which allows 13 errors"):
        SystematicBCHCode(63, 18).decoder("List", radius=14)
    with pytest.raises(ValueError, match="Johnson bound, which allows 33 errors"):
        HermitianCode(4, 15).decoder("List", radius=34)
    with pytest.raises(ValueError, match="radius"):
        code.decoder("List", radius=-1)
    with pytest.raises(ValueError, match="is no Reed-Solomon"):
        SubfieldSubcode(HammingCode(GF(4, "w"), 2).extended_code(), GF(2)).decoder("List")
    with pytest.raises(ValueError, match="not known to be a one-point code"):
        CabCode(
            GF(9)["x,y"]("y^3 + y - x^4"), 9, HermitianCode(3, 0).evaluation_points()[4:]
        ).dual_code().decoder("List")
    with pytest.raises(DecodingError, match="193 erasures"):
        code.decoder("List").decode_to_code([0] * 255, range(193))


def test_checks_held_in_reserve_are_used():
    decoder = SystematicReedSolomonCode.qr(26, 19).decoder("List", radius=3)
    assert [c.is_zero() for c in decoder.decode_to_code([1] * 3 + [0] * 23)] == [True]


@pytest.mark.parametrize("name", ["GF(9)", "BCH(15, 5)", "Goppa", "subcode", "Klein", "dual norm-trace"])
def test_pickles(name):
    code = CODES[name]()
    decoder = code.decoder("List")
    loaded = pickle.loads(pickle.dumps(decoder))
    assert loaded == decoder == code.decoder("List", radius=decoder.decoding_radius())
    assert loaded != code.decoder("List", radius=1)
    assert repr(loaded) == repr(decoder)


def test_simulation():
    code = SystematicReedSolomonCode(63, 15, 64)
    channels = [StaticErrorRateChannel(code.ambient_space(), errors) for errors in (30, 31)]
    rates = simulate(code.decoder("List", radius=30), channels, max_words=40, seed=1, progress=False)
    assert [point.word_error_rate().estimate for point in rates] == [0, 1]


def test_interruption():
    decoder = SystematicReedSolomonCode(255, 63).decoder("List", radius=127)
    with interrupted_after(0.2):
        decoder.decode_to_code([1] * 127 + [0] * 128)
    assert len(decoder.decode_to_code([1] + [0] * 254)) == 1
