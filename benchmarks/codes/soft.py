"""Soft decoding beside our own hard decoding, and its error rates beside the published ones."""

import time
from collections.abc import Iterator

import numpy as np
from harness import Case, Check, Way, duration
from sage.misc.randstate import set_random_seed

from sage_bms import BPSKChannel, FSKChannel, SystematicReedSolomonCode, simulate

COUNT = 4000


def cases() -> Iterator[Case]:
    code = SystematicReedSolomonCode(255, 239)
    set_random_seed(1)
    # The decoders work on syndromes, so the zero word fares like any other.
    llrs = BPSKChannel(code.base_field() ** (255 * COUNT), 6.4, 239 / 255).transmit_llrs(
        np.zeros(255 * COUNT, int)
    )
    llrs = llrs.reshape(COUNT, 255, 8)
    words = np.packbits(llrs < 0, axis=2, bitorder="little")[..., 0]
    hard = Way(lambda: code.decoder("BMS").decode_many(words, threads=1)[1], len, COUNT)
    for name, target in (("GMD", None), ("Chase", 0.01)):
        decoder = code.decoder(name)
        ours = Way(lambda decoder=decoder: decoder.decode_soft_many(llrs=llrs, threads=1)[1], len, COUNT)
        peers = {"our hard decisions: `decode_many`": hard}
        yield Case(f"{name}, RS(255,239) at 6.4 dB, per word", ours, peers.copy, target=target)


def checks() -> Iterator[Check]:
    code = SystematicReedSolomonCode(255, 239)
    for ebn0, published in ((6.0, 1.94e-1), (6.4, 2.85e-2), (6.8, 2.11e-3)):
        rate = simulate(code.decoder("BMS"), BPSKChannel(code, ebn0), seed=1, progress=False)[
            0
        ].word_error_rate()
        figure = "{:.3g} ({:.3g} to {:.3g})".format(*rate)
        work = f"RS(255,239), words lost with hard decisions at {ebn0} dB"
        yield Check(work, figure, f"holds AFF3CT's {published}", rate.low < published < rate.high)
    rate = simulate(code.decoder("Chase"), BPSKChannel(code, 6.4), seed=1, progress=False)[
        0
    ].word_error_rate()
    figure = "{:.3g} ({:.3g} to {:.3g})".format(*rate)
    yield Check("RS(255,239), words lost by Chase at 6.4 dB", figure, "under 0.001", rate.high < 1e-3)

    code = SystematicReedSolomonCode(63, 12, 64)
    decoder, start = code.decoder("RandomErasures", trials=10**5), time.process_time()
    (rates,) = simulate(decoder, FSKChannel(code, 5.1), max_words=2000, seed=1, progress=False)
    seconds, rate = (time.process_time() - start) / rates.words, rates.word_error_rate()
    work = "JT65's (63,12) at 5.1 dB, 10^5 random erasures"
    yield Check(f"{work}: words decoded", f"{1 - rate.estimate:.1%}", "95%", rate.high < 0.05)
    yield Check(f"{work}: time a word, with the channel's", duration(seconds), "50 ms", seconds < 0.05)
