"""Quasi-cyclic codes: building beside Sage's matrices, and decoding beside our decoder of one block."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from random import Random
from typing import Any

import numpy as np
from codes import words
from harness import Case, Check, Way, at_most, megabytes
from sage.coding.bch_code import BCHCode
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode

BLOCKS, BATCH = 4, 2048


def random_polynomial(field: Any, m: int, rng: Random) -> Any:
    return field["x"](rng.choices(words.elements(field), k=m))


def building() -> Case:
    m, rng = 1023, Random(3)
    g = BCHCode(GF(2), m, 21).generator_polynomial()
    rows = [[g * random_polynomial(GF(2), m - g.degree(), rng) for _ in range(BLOCKS)] for _ in range(3)]

    def ours() -> list[int]:
        code = QuasiCyclicCode(rows, m)
        return [int(code.dimension()), int(code.dual_code().dimension())]

    def peers() -> dict[str, Way]:
        bits = np.array([[list(map(int, f.padded_list(m))) for f in row] for row in rows])
        shifts = np.concatenate([np.roll(bits, i, axis=2).reshape(len(rows), -1) for i in range(m)])
        circulants = matrix(GF(2), *shifts.shape, shifts.ravel().tolist())

        def by_elimination() -> list[int]:
            copy = circulants.__copy__()
            copy.echelonize()
            return [int(copy.rank()), int(copy.right_kernel_matrix(basis="computed").nrows())]

        return {"Sage, rank and kernel of the matrix": Way(by_elimination)}

    return Case("binary quasi-cyclic, 4 blocks of 1023, 3 generators: dimension and dual", Way(ours), peers)


def from_shifts() -> Case:
    """Random shifts in the shape of the first base graph of 5G: 46 by 68 blocks of 384, with a triangular end."""
    m, rng = 384, Random(1)
    table = [
        [rng.randrange(m) if rng.random() < (0.8 if i < 4 else 0.17) else -1 for _ in range(26)]
        + [0 if j == i else -1 for j in range(4, 46)]
        for i in range(46)
    ]

    def peers() -> dict[str, Way]:
        checks = matrix(GF(2), 46 * m, 68 * m)
        for place in QuasiCyclicCode.from_shifts(table, m).parity_check_matrix(redundant=True).dict():
            checks[place] = 1
        return {"Sage, rank of the dense matrix": Way(lambda: 68 * m - int(checks.__copy__().rank()))}

    ours = Way(lambda: int(QuasiCyclicCode.from_shifts(table, m).dimension()))
    return Case("LDPC code from 46 by 68 shifts of size 384: basis and dimension", ours, peers)


def decodings(decoder: Any, blocks: int, errors: int, are_bursts: bool) -> dict[str, Way]:
    """A batch, and one word, with so many errors in each block."""
    field, sent = decoder.code().base_field(), words.codewords(decoder.code(), BATCH)
    m = sent.shape[1] // blocks
    hit = (
        np.tile(words.places(BATCH, m, errors), blocks)
        if are_bursts
        else words.places(BATCH * blocks, m, errors)
    )
    received = words.damage(field, sent, hit.reshape(sent.shape))
    return {
        "per word of a batch": words.batch(decoder, sent, received),
        "Sage vector": words.one_by_one(decoder.decode_to_code, field, sent[:3], received[:3]),
    }


def decoding(field: Any, m: int, errors: int) -> Iterator[Case]:
    """Every block lies in one BCH or Reed-Solomon code, and has as many errors as that corrects."""
    component, rng = BCHCode(field, m, 2 * errors + 1), Random(m)
    g, h = component.generator_polynomial(), component.check_polynomial()
    units = (f for f in (random_polynomial(field, m, rng) for _ in count()) if f.gcd(h) == 1)
    restricted = QuasiCyclicCode([[g * next(units) for _ in range(BLOCKS)]], m)
    if field.order() == 2:
        # The words whose blocks, combined with powers of the root, have the component's zeros.
        powers = [(component.primitive_root() ** i).polynomial() for i in range(m)]
        checks = [
            [[powers[(i + z * j) % m][bit] for j in range(m)] for i in range(BLOCKS)]
            for z in range(1, 2 * errors + 1)
            for bit in range(BLOCKS)
        ]
        spectral = QuasiCyclicCode(checks, m).dual_code()
    else:
        spectral = QuasiCyclicCode([[g * next(units) for _ in range(BLOCKS)] for _ in range(3)], m)
    # Neighbouring blocks have different zeros, so that each has a coset to remove.
    diagonal = [g, g.reverse().monic()] * 2
    triangular = QuasiCyclicCode(
        [[0] * i + [d] + [d * next(units) for _ in range(BLOCKS - 1 - i)] for i, d in enumerate(diagonal)], m
    )
    apart = decodings(component.decoder("BMS"), 1, errors, False)
    for name, code in (
        ("Blockwise", triangular),
        ("OneGenerator", restricted),
        ("Restricted", restricted),
        ("Spectral", spectral),
        ("PhasedBurst", spectral),
    ):
        for how, ours in decodings(code.decoder(name), BLOCKS, errors, code is spectral).items():
            work = f"4 blocks of {m} over GF({field.order()}), `{name}`, {errors} errors in each, {how}"
            peers = {"our 4 cyclic words": replace(apart[how], count=apart[how].count / BLOCKS)}
            is_shown = "batch" in how and name in ("Blockwise", "OneGenerator", "Spectral")
            yield Case(work, ours, peers.copy, True, 1 / 1.5, in_manual=is_shown)


def cases() -> Iterator[Case]:
    yield building()
    yield from_shifts()
    yield from decoding(GF(2), 1023, 10)
    yield from decoding(GF(256), 255, 16)


def checks() -> Iterator[Check]:
    def build_and_encode() -> None:
        m, rng, x = 12323, Random(0), GF(2)["x"].gen()
        code = QuasiCyclicCode(
            [[sum(x**i for i in rng.sample(range(m), 71)) for _ in range(2)]], m
        ).dual_code()
        code.encode(vector(GF(2), [rng.randrange(2) for _ in range(m)]), "Systematic")

    yield at_most("binary, 2 blocks of 12,323: build and encode", megabytes(build_and_encode), "MB", 100)
