"""Long Reed-Solomon codes of rate 1/2 at the full radius, beside our own decoder of short ones."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from harness import Case, Check, Way, at_most, megabytes, timed
from sage.coding.grs_code import GeneralizedReedSolomonCode, ReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_bms import GRSFastEvaluationEncoder, SystematicReedSolomonCode

PRIMES = {"BabyBear": 15 * 2**27 + 1, "Goldilocks": 2**64 - 2**32 + 1}


def subgroup_code(order: int, n: int) -> Any:
    field = GF(order, "a")
    return ReedSolomonCode(
        field, Integer(n), Integer(n // 2), field.multiplicative_generator() ** ((order - 1) // n)
    )


def transmit(code: Any, erasures: int = 0) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A codeword, that word with as many errors as can be corrected, and its erasures."""
    rng, n, k = np.random.default_rng(0), int(code.length()), int(code.dimension())
    messages = rng.integers(int(code.base_field().order()), size=(1, k), dtype=np.uint64)
    sent = GRSFastEvaluationEncoder(code).encode_many(messages)
    received, erased, places = (
        sent.copy(),
        np.zeros((1, n), bool),
        rng.permutation(n)[: (n - k + erasures) // 2],
    )
    received[0, places], erased[0, places[:erasures]] = sent[0, places] == 0, True
    return sent, received, erased


def decoding(code: Any, received: np.ndarray, erased: np.ndarray) -> Callable[[], np.ndarray]:
    decoder = code.decoder("BMS")
    return lambda: decoder.decode_many(received, erased, threads=1)[0]


def quadratic(code: Any, received: np.ndarray, erased: np.ndarray) -> dict[str, Way]:
    """No public argument asks for the kernel of short codes on a long one."""
    from sage_bms.kernels.loader import compiled

    engine = code.decoder("BMS")._engine
    arguments = engine.points.kernel, engine.multipliers, engine.checks, engine.symbols.kernel, None, None
    kernel = compiled("alternant").Decoder(*arguments)

    def run() -> np.ndarray:
        words = received.copy()
        kernel.correct(words, erased)
        return words

    return {"sage_bms: in quadratic time": Way(run)}


def case(work: str, code: Any, erasures: int = 0, target: float | None = None) -> Case:
    sent, *word = transmit(code, erasures)
    return Case(work, Way(decoding(code, *word)), partial(quadratic, code, *word), sent, target)


def cases() -> Iterator[Case]:
    for name, p in PRIMES.items():
        yield case(f"{name}, length 2¹⁶, a subgroup", subgroup_code(p, 2**16), target=20)
    field = GF(PRIMES["BabyBear"])
    yield case("BabyBear, length 2¹⁶, with 2¹⁴ erasures", subgroup_code(field.order(), 2**16), 2**14)
    code = GeneralizedReedSolomonCode(list(map(field, range(2**16))), 2**15)
    yield case("BabyBear, length 2¹⁶, the points 0, 1, 2, ...", code)
    yield case("GF(2¹⁶), length 65535", subgroup_code(2**16, 65535))
    for n in (2**9, 2**10, 2**11, 2**12):
        yield case(f"BabyBear, length {n}, near the switch", subgroup_code(field.order(), n))


def checks() -> Iterator[Check]:
    def whole_run(p: int) -> None:
        code = subgroup_code(p, 2**20)
        sent, *word = transmit(code)
        assert np.array_equal(decoding(code, *word)(), sent)

    def systematic_run(p: int) -> None:
        code, message = SystematicReedSolomonCode(2**20, 2**19, p), np.arange(2**19)
        block = code.encode_block(message)
        block[::4] = block[::4] == 0
        assert np.array_equal(code.decode_block(block), message)

    def seconds(p: int, n: int) -> float:
        code = subgroup_code(p, n)
        run = decoding(code, *transmit(code)[1:])
        return min(timed(run).seconds for _ in range(2))

    for name, p in PRIMES.items():
        yield at_most(
            f"{name}, length 2²⁰: build, encode, decode", megabytes(partial(whole_run, p)), "MB", 500
        )
    memory = megabytes(partial(systematic_run, PRIMES["Goldilocks"]))
    yield at_most("Goldilocks, length 2²⁰: the same with a systematic code", memory, "MB", 500)
    for name, p in PRIMES.items():
        yield at_most(f"{name}: length 2²⁰ beside 2¹⁶", seconds(p, 2**20) / seconds(p, 2**16), "times", 30)
