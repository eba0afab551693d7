"""``simulate`` against exact error rates, and across executors."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import product
from math import comb

import numpy as np
import pytest
from sage.coding.bch_code import BCHCode
from sage.coding.channel import ErrorErasureChannel, QarySymmetricChannel, StaticErrorRateChannel
from sage.coding.decoder import Decoder
from sage.coding.extended_code import ExtendedCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from scipy.stats import chisquare

from sage_bms import SystematicReedSolomonCode, simulate
from sage_bms.codes.alternant.decoders import GoppaDecoder
from sage_bms.codes.simulation import noise

SMALL = GeneralizedReedSolomonCode(list(GF(5))[1:], 2)


def inside(rate, exact):
    return rate.low <= exact <= rate.high


def exact_rates(p):
    """Failure, miscorrection and symbol error rates of a radius-1 decoder of SMALL, by listing every error."""
    codewords, rates = np.array([list(map(int, c)) for c in SMALL]), np.zeros(3)
    for error in map(np.array, product(range(5), repeat=4)):
        weight, near = np.count_nonzero(error), codewords[(codewords != error).sum(axis=1) <= 1]
        wrong = np.count_nonzero(near[0]) if len(near) else weight
        rates += (
            (p / 4) ** weight
            * (1 - p) ** (4 - weight)
            * np.array([not len(near), len(near) and wrong > 0, wrong / 4])
        )
    return rates


@pytest.mark.parametrize(("name", "words"), [("BMS", 200_000), ("KeyEquationSyndrome", 600)])
def test_rates_of_a_bounded_distance_decoder(name, words):
    (rates,) = simulate(SMALL.decoder(name), 0.3, errors=words, max_words=words, confidence=0.999, seed=1)
    failure, miscorrection, symbol = exact_rates(0.3)
    assert rates.words == words and inside(rates.word_error_rate(), failure + miscorrection)
    assert inside(rates.failure_rate(), failure) and inside(rates.miscorrection_rate(), miscorrection)
    assert inside(rates.symbol_error_rate(), symbol)


def test_a_curve_of_a_long_code():
    probabilities = [0.04, 0.05, 0.07]
    result = simulate(
        SystematicReedSolomonCode(255, 223).decoder("BMS"),
        probabilities,
        errors=500,
        confidence=0.999,
        seed=2,
    )
    for p, rates in zip(probabilities, result, strict=True):
        exact = sum(comb(255, e) * p**e * (1 - p) ** (255 - e) for e in range(17, 256))
        assert inside(rates.word_error_rate(), exact) and 500 <= rates.failures < 1500
    assert loads(dumps(result)) == result and "miscorrections" in latex(result) and len(result.plot())


def test_intervals_cover_as_often_as_they_say():
    failure, miscorrection, symbol = exact_rates(0.1)
    points = simulate(SMALL.decoder("BMS"), [0.1] * 300, errors=10**6, max_words=1000, confidence=0.8, seed=3)
    assert (
        0.75 < np.mean([inside(rates.word_error_rate(), failure + miscorrection) for rates in points]) < 0.92
    )
    assert 0.75 < np.mean([inside(rates.symbol_error_rate(), symbol) for rates in points]) < 0.92


@pytest.mark.parametrize("name", ["BMS", "ErrorErasure"])
def test_erasures(name):
    code = GeneralizedReedSolomonCode(list(GF(8, "a"))[1:], 3)
    channels = [ErrorErasureChannel(code.ambient_space(), *counts) for counts in ((1, 2), (0, 5))]
    within, beyond, plain = simulate(code.decoder(name), [*channels, 0.0], max_words=40, seed=4)
    assert (within.failures, within.miscorrections, plain.failures) == (0, 0, 0)
    assert (beyond.failures, beyond.wrong_symbols) == (40, 200)


def test_batched_noise_has_the_channels_distribution():
    rng, space = np.random.default_rng(5), GF(3) ** 4
    words = np.tile(np.array([0, 1, 2, 1], np.uint16), (30_000, 1))
    received, erased = noise.transmit(ErrorErasureChannel(space, (1, 2), 1), words, rng)
    assert (erased.sum(axis=1) == 1).all() and not received[erased].any()
    patterns, counts = np.unique(np.where(erased, 3, (received + 3 - words) % 3), axis=0, return_counts=True)
    shares = [{1: 1 / 48, 2: 1 / 96}[int(np.isin(pattern, (1, 2)).sum())] for pattern in patterns]
    assert len(patterns) == 72 and chisquare(counts, np.array(shares) * len(words)).pvalue > 0.001
    assert (noise.transmit(StaticErrorRateChannel(space, 4), words, rng)[0] != words).all()


def test_noise_is_the_same_without_its_kernel(monkeypatch):
    channel, words = ErrorErasureChannel(GF(7) ** 9, (0, 4), (1, 5)), np.ones((50, 9), np.uint16)
    expected = noise.transmit(channel, words, np.random.default_rng(1))
    monkeypatch.setattr(noise, "compiled", lambda name: None)
    assert np.array_equal(noise.transmit(channel, words, np.random.default_rng(1)), expected)


class FirstSymbolChannel(StaticErrorRateChannel):
    def transmit_unsafe(self, message):
        return message + self.input_space()([1, 0, 0, 0])


class ListDecoder(Decoder):
    def decode_to_code(self, word):
        return [c for c in SMALL if (c - word).hamming_weight() <= 2]


def test_other_channels_and_list_decoders():
    (rates,) = simulate(SMALL.decoder("BMS"), FirstSymbolChannel(SMALL.ambient_space(), 3), max_words=20)
    assert (rates.words, rates.failures, rates.miscorrections) == (20, 0, 0)
    decoder = ListDecoder(SMALL, SMALL.ambient_space(), "EvaluationVector")
    (rates,) = simulate(decoder, StaticErrorRateChannel(SMALL.ambient_space(), 1), max_words=5)
    assert (rates.words, rates.failures, rates.miscorrections) == (5, 0, 0)


def studies(executor=None):
    options = {"seed": 6, "executor": executor}
    return (
        simulate(SystematicReedSolomonCode.dvb().decoder("BMS"), [0.013, 0.03], errors=150, **options),
        simulate(
            BCHCode(GF(2), 15, 5).decoder("BMS", algorithm="generic"),
            0.1,
            errors=20,
            max_words=200,
            **options,
        ),
        simulate(SMALL.decoder("Gao"), 0.3, errors=20, max_words=200, **options),
    )


@pytest.fixture(scope="module")
def alone():
    return studies()


def test_the_seed_decides(alone):
    assert alone[0][0].words > 50_000  # more than one task
    assert simulate(SMALL.decoder("Gao"), 0.3, errors=20, max_words=200, seed=7) != alone[2]
    drawn = simulate(SMALL.decoder("BMS"), 0.3)
    assert simulate(SMALL.decoder("BMS"), 0.3, seed=drawn.seed()) == drawn


@pytest.mark.parametrize("workers", [1, 3])
def test_pools_give_the_same_result(alone, workers):
    with ProcessPoolExecutor(
        workers, multiprocessing.get_context("spawn" if workers == 1 else "fork")
    ) as pool:
        assert studies(pool) == alone
    with ThreadPoolExecutor(workers) as pool:
        assert studies(pool) == alone


@pytest.mark.parametrize("name", ["BMS", "ErrorErasure"])
def test_channels_built_on_the_code(name):
    def study(space):
        channels = [
            StaticErrorRateChannel(space, 2),
            ErrorErasureChannel(space, 1, 1),
        ]
        return simulate(SMALL.decoder(name), channels, max_words=20, seed=8)

    assert study(SMALL) == study(SMALL.ambient_space())


def test_a_decoder_that_only_claims_to_take_erasures():
    code = ExtendedCode(SMALL)
    decoder = code.decoder("OriginalDecoder", original_decoder=SMALL.decoder("BMS"))
    with pytest.raises(ValueError, match="takes no erasures"):
        simulate(decoder, ErrorErasureChannel(code.ambient_space(), 0, 1))


def test_a_long_goppa_code_takes_no_elimination(monkeypatch):
    field = GF(2**10, "a")
    polynomial = field["z"]([1, 1, 0, 1])
    code = GoppaCode(polynomial, [a for a in field if polynomial(a)][:600])
    for owner, name in (
        (GoppaCode, "dimension"),
        (GoppaCode, "parity_check_matrix"),
        (GoppaDecoder, "_parity_map"),
    ):
        monkeypatch.setattr(owner, name, None)
    decoder = code.decoder("BMS")
    assert repr(decoder) == "BMS decoder for a Goppa code of length 600 and degree 3 over GF(2)"
    assert "length 600" in latex(decoder) and decoder == GoppaDecoder(code)
    (rates,) = simulate(decoder, 0.005, errors=2000, confidence=0.999, seed=9)
    assert inside(
        rates.word_error_rate(), 1 - sum(comb(600, e) * 0.005**e * 0.995 ** (600 - e) for e in range(4))
    )


def test_one_channels_rates_are_typeset():
    study = simulate(SMALL.decoder("BMS"), 0.3, max_words=16)
    assert latex(study[0]) == latex(study)


def test_the_progress_bar(capsys):
    simulate(SMALL.decoder("BMS"), 0.3, progress=True)
    assert "channel 1/1 [" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("decoder", "channels", "options", "cause"),
    [
        (SMALL, 0.1, {}, "expected a decoder"),
        (None, [], {}, "empty"),
        (None, 1.5, {}, "between 0 and 1"),
        (None, "noisy", {}, "expected a channel"),
        (None, QarySymmetricChannel(GF(5) ** 3, 0.1), {}, "takes words of"),
        (SMALL.decoder("Gao"), ErrorErasureChannel(SMALL.ambient_space(), 0, 1), {}, "no erasures"),
        (None, 0.1, {"errors": 0}, "errors must"),
        (None, 0.1, {"confidence": 95}, "confidence"),
        (None, 0.1, {"seed": -1}, "seed must"),
    ],
)
def test_bad_input_is_named(decoder, channels, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        simulate(SMALL.decoder("BMS") if decoder is None else decoder, channels, **options)
