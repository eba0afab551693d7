"""Reed-Solomon codes beside Sage's decoders, libfec and galois."""

import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from random import Random
from typing import Any

import numpy as np
from codes import words
from harness import Case, Check, Way, at_most, megabytes, timed
from peers import libraries
from sage.coding.grs_code import GeneralizedReedSolomonCode, ReedSolomonCode
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_bms import SystematicReedSolomonCode

BATCH = 100_000


def beside_sage(name: str, field: Any, n: int, k: int, target: float | None = None) -> Case:
    rng, t = Random(0), (n - k) // 2
    element = words.elements(field).__getitem__ if field.degree() > 1 else field
    code = GeneralizedReedSolomonCode([element(i) for i in range(1, n + 1)], k)
    message = field["x"]([element(rng.randrange(field.order())) for _ in range(k)])
    sent = vector(field, map(message, code.evaluation_points()))
    received = sent.__copy__()
    for place in rng.sample(range(n), t):
        received[place] += element(rng.randrange(1, field.order()))

    def way(decoder: str) -> Way:
        return words.on_vectors(code.decoder(decoder).decode_to_code, [sent], [received])

    def peers() -> dict[str, Way]:  # Berlekamp-Welch is far slower than either
        return {f"Sage: `{decoder}`": way(decoder) for decoder in ("Gao", "KeyEquationSyndrome")}

    return Case(f"RS({n},{k}) over {name}, {t} errors, Sage vector", way("BMS"), peers, True, target)


@cache
def galois_code() -> Any:
    galois = libraries.package("galois")
    field = galois.GF(256, irreducible_poly=0x187)
    return galois.ReedSolomon(255, 223, field=field, alpha=field(2) ** 11, c=112)


def batch_peers(sent: np.ndarray, received: np.ndarray) -> dict[str, Way]:
    def is_restored(found: np.ndarray) -> bool:
        return np.array_equal(found, sent[: len(found)])

    ways = {
        f"libfec: `{name}`": replace(libraries.libfec_batch(loop, received[:2000]), read=is_restored)
        for name, loop in (("decode_rs_8", "decode_fixed"), ("decode_rs_char", "decode_general"))
    }
    code = galois_code()
    block = code.field(received[:200])
    # Numba's threads do not survive a fork, so this peer is timed here. Its first call compiles it.
    best = min(
        (timed(lambda: code.decode(block, output="codeword")) for _ in range(4)), key=lambda t: t.seconds
    )
    return {**ways, "galois": Way(lambda: best, is_restored, len(block))}


def batches() -> Iterator[Case]:
    code, rng = SystematicReedSolomonCode.ccsds(dual_basis=False), np.random.default_rng(0)
    decoder, messages = code.decoder("BMS"), rng.integers(256, size=(BATCH, 223), dtype=np.uint8)
    sent = code.encode_blocks(messages)
    noisy = words.damage(code.base_field(), sent, 16)
    for errors, received, target in (("16", noisy, 25), ("no", sent, 60)):
        ours, peers = words.batch(decoder, sent, received), partial(batch_peers, sent, received)
        yield Case(f"RS(255,223), {errors} errors, per word of a batch", ours, peers, True, target)

    def encoders() -> dict[str, Way]:
        loop = libraries.libfec_batch("encode_fixed", np.pad(messages[:2000], ((0, 0), (0, 32))))
        return {"libfec: `encode_rs_8`": loop}

    ours = Way(lambda: code.encode_blocks(messages), lambda blocks: blocks[:2000], BATCH)
    yield Case("RS(255,223), encoding, per word of a batch", ours, encoders)
    one, two = (words.batch(decoder, sent, noisy, threads=threads) for threads in (1, 2))
    work = "RS(255,223), 16 errors, per word on two threads"
    yield Case(work, two, lambda: {"our one thread": one}, True, 1.7, is_threaded=True, in_manual=False)


def long_code() -> tuple[Any, np.ndarray, np.ndarray]:
    field = GF(65536, "a")
    code, sent = ReedSolomonCode(field, Integer(65535), 65279, field.gen()), np.ones((8, 65535), np.uint16)
    return code.decoder("BMS"), sent, words.damage(field, sent, 128)


def cases() -> Iterator[Case]:
    yield beside_sage("GF(256)", GF(256, "a"), 255, 223, 300)
    yield beside_sage("GF(257)", GF(257), 255, 223)
    yield beside_sage("GF(2⁶⁴ − 2³² + 1)", GF(2**64 - 2**32 + 1), 256, 128)
    yield from batches()
    yield Case("RS(65535,65279), 128 errors, per word of a batch", words.batch(*long_code()), expected=True)


def checks() -> Iterator[Check]:
    def build_and_decode() -> None:
        decoder, _, received = long_code()
        decoder.decode_to_message(words.to_vector(decoder.code().base_field(), received[0]))

    yield at_most("RS(65535,65279): build, and decode to the message", megabytes(build_and_decode), "MB", 200)
    decoder = SystematicReedSolomonCode(255, 223).decoder("BMS")
    noisy = words.damage(decoder.code().base_field(), words.codewords(decoder.code(), BATCH), 16)

    def working_megabytes(received: np.ndarray) -> float:
        tracemalloc.start()
        result = decoder.decode_many(received, threads=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return (peak - sum(part.nbytes for part in result)) / 2**20

    short, long = map(working_megabytes, (noisy, np.tile(noisy, (10, 1))))
    yield at_most("a batch ten times as long: more working memory", max(0, long - short), "MB", 0.1)
