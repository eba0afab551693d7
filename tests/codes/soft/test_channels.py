"""The Gaussian channels, against closed formulas and published error rates."""

from math import comb, erfc, exp, sqrt

import numpy as np
import pytest
from sage.coding import codes_catalog as codes
from sage.misc.persist import dumps, loads
from sage.misc.randstate import seed
from sage.plot.line import line2d
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer as Z

from sage_bms import BPSKChannel, FSKChannel, SystematicReedSolomonCode, plot_error_rates, simulate


def symbol_error_probability(kind, m, energy):
    """For the energy of a bit, as in Proakis, "Digital Communications"."""
    if kind is BPSKChannel:
        return 1 - (1 - erfc(sqrt(energy)) / 2) ** m
    return sum(
        (-1) ** (j + 1) * comb(2**m - 1, j) / (j + 1) * exp(-j / (j + 1) * m * energy) for j in range(1, 2**m)
    )


@pytest.mark.parametrize("kind", [BPSKChannel, FSKChannel])
def test_the_probabilities_are_the_true_ones(kind):
    rng = np.random.default_rng(4)
    sent = rng.integers(8, size=(2000, 20), dtype=np.uint8)
    beliefs = kind(GF(8) ** 20, 3, rate=0.5)._observe(sent, rng)
    is_wrong, doubts = beliefs.hard != sent, 1 - beliefs.probabilities(slice(None)).max(axis=2)
    assert is_wrong.mean() == pytest.approx(symbol_error_probability(kind, 3, 0.5 * 10**0.3), abs=0.007)
    for part in (doubts < 0.2, doubts >= 0.2):
        assert is_wrong[part].mean() == pytest.approx(doubts[part].mean(), abs=0.01)


def test_hard_decisions_meet_the_published_rates():
    """RS(255,239) in AFF3CT's reference curves."""
    code = SystematicReedSolomonCode(255, 239)
    noise = [BPSKChannel(code, 6.0), BPSKChannel(code, 6.4)]
    measured = simulate(code.decoder("BMS"), noise, errors=200, confidence=0.99, seed=1)
    for rates, published in zip(measured, (1.94e-1, 2.85e-2), strict=True):
        assert rates.word_error_rate().low < published < rates.word_error_rate().high
    (soft,) = simulate(code.decoder("Chase"), noise[1], max_words=5000, seed=1)
    assert soft.word_error_rate().high < 3e-3
    assert repr(measured).startswith("Eb/N0 in dB") and soft.noise() == 6.4


def test_random_erasures_meet_the_published_rate():
    """Franke and Taylor decode 91% of JT65's words at 5.1 dB with 10^4 trials, and hard decisions 0.6%."""
    code = SystematicReedSolomonCode(63, 12, 64)
    (rates,) = simulate(code.decoder("RandomErasures"), FSKChannel(code, 5.1), max_words=200, seed=1)
    assert rates.word_error_rate().high < 0.09


def test_a_decoder_of_sage_gets_hard_decisions_and_one_plot_compares():
    code = codes.ReedSolomonCode(GF(7), Z(6), Z(2))
    channel = FSKChannel(code, 4)
    runs = {
        name: simulate(code.decoder(name), channel, errors=50, confidence=0.999, seed=0)
        for name in ("Gao", "BMS")
    }
    assert runs["Gao"][0].word_error_rate().low < runs["BMS"][0].word_error_rate().estimate
    assert runs["Gao"][0].word_error_rate().high > runs["BMS"][0].word_error_rate().estimate
    assert len(plot_error_rates(runs)) == 4 and loads(dumps(runs["BMS"])) == runs["BMS"]
    with pytest.raises(ValueError, match="in one way"):
        plot_error_rates({**runs, "other": simulate(code.decoder("BMS"), 0.5, max_words=5)})


def test_published_points_can_be_added_to_a_plot(tmp_path):
    code = codes.HammingCode(GF(2), Z(3))
    picture = plot_error_rates({"ours": simulate(code.decoder("GMD"), BPSKChannel(code, 0), seed=1)})
    (picture + line2d([(0, 0.2), (1, 0.1)])).save(str(tmp_path / "sum.svg"))
    assert "word error rate" in (tmp_path / "sum.svg").read_text()


def test_a_channel_follows_the_seed_of_sage():
    channel, outputs = BPSKChannel(GF(4) ** 5, 0), []
    for number in (1, 1, 2):
        with seed(number):
            outputs.append(channel([0, 1, 2, 3, 0]))
    assert outputs[0] == outputs[1] != outputs[2] and outputs[0] in channel.output_space()
    assert loads(dumps(channel)) == channel != BPSKChannel(GF(4) ** 5, 1)


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: BPSKChannel(GF(3) ** 4, 1), "2\\^m elements"),
        (lambda: BPSKChannel(GF(2), 1), "a linear code or a vector space"),
        (lambda: FSKChannel(GF(2) ** 4, float("nan")), "finite real number"),
        (lambda: FSKChannel(GF(2) ** 4, 1, rate=2), "at most 1"),
        (lambda: FSKChannel(GF(2**31 - 1) ** 4, 1), "past the limit"),
        (lambda: FSKChannel(GF(2) ** 4, 1)([0] * 5), "5"),
    ],
)
def test_bad_channels_are_named(build, message):
    with pytest.raises((TypeError, ValueError), match=message):
        build()
