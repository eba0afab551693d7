"""List decoding beside Sage's, and Koetter and Vardy's error rates beside the published ones."""

import time
from collections.abc import Iterator

from harness import Case, Check, Way, duration
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.guruswami_sudan.gs_decoder import GRSGuruswamiSudanDecoder
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import (
    BPSKChannel,
    FSKChannel,
    HermitianCode,
    SystematicBCHCode,
    SystematicReedSolomonCode,
    simulate,
)


def reed_solomon(q: int) -> GeneralizedReedSolomonCode:
    field = GF(q, "a")
    return GeneralizedReedSolomonCode(field.multiplicative_generator().powers(255), 63)


def listing(code: AbstractLinearCode, radius: int, count: int, decoder: object = None) -> Way:
    """Decode words at the radius, and read whether each list holds what was sent."""
    set_random_seed(1)
    decoder, channel = (
        decoder or code.decoder("List", radius=radius),
        StaticErrorRateChannel(code.ambient_space(), radius),
    )
    sent = [code.random_element() for _ in range(count)]
    words = list(map(channel, sent))
    return Way(
        lambda: [decoder.decode_to_code(word) for word in words],
        lambda lists: all(c in found for c, found in zip(sent, lists, strict=True)),
        count,
    )


def cases() -> Iterator[Case]:
    code = reed_solomon(257)
    prime = listing(code, 110, 50)

    def sage() -> dict[str, Way]:
        decoder = GRSGuruswamiSudanDecoder(code, parameters=(2, 3))
        return {"Sage: `GRSGuruswamiSudanDecoder`": listing(code, 110, 3, decoder)}

    yield Case("List, RS(255,63) over GF(257), 110 errors, per word", prime, sage, True, 100)
    peers = {"our own: over GF(257)": prime}
    yield Case("List, the same over GF(256)", listing(reed_solomon(256), 110, 50), peers.copy, True, 1)
    for work, other, radius in (
        ("RS(255,63) over GF(256)", reed_solomon(256), 123),
        ("RS(255,223)", SystematicReedSolomonCode(255, 223), 17),
        ("RS(20000,400)", SystematicReedSolomonCode(20000, 400, 65536), 16000),
        ("binary BCH(255,87), designed for 26", SystematicBCHCode(255, 87), 28),
        ("Hermitian [64,10], designed for 24", HermitianCode(4, 15), 29),
    ):
        yield Case(f"List, {work}, {radius} errors, per word", listing(other, radius, 5), expected=True)


def checks() -> Iterator[Check]:
    for work, code, channel, ebn0, multiplicity, words, source, published in (
        (
            "RS(255,239)",
            SystematicReedSolomonCode(255, 239),
            BPSKChannel,
            6.4,
            4,
            20000,
            "the estimate",
            6.3e-3,
        ),
        (
            "JT65's (63,12)",
            SystematicReedSolomonCode(63, 12, 64),
            FSKChannel,
            5.1,
            15,
            300,
            "Franke and Taylor's",
            0.102,
        ),
    ):
        decoder, start = code.decoder("KoetterVardy", multiplicity=multiplicity), time.process_time()
        (rates,) = simulate(decoder, channel(code, ebn0), max_words=words, seed=1, progress=False)
        seconds, rate = (time.process_time() - start) / rates.words, rates.word_error_rate()
        yield Check(
            f"{work} at {ebn0} dB, words lost by Koetter-Vardy with multiplicities up to {multiplicity}",
            "{:.3g} ({:.3g} to {:.3g}), ".format(*rate) + f"{duration(seconds)} a word",
            f"no more than {source} {published}",
            rate.low < published,
        )
