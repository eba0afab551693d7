"""Blocks, shards, flash pages and streams of bytes, beside creedsolo, libfec, ISA-L and bchlib."""

from collections.abc import Iterator
from functools import partial
from random import Random

import numpy as np
from codes import words
from harness import Case, Check, Way, at_most, megabytes, timed
from peers import libraries
from sage.matrix.constructor import matrix

from sage_bms import SystematicBCHCode, SystematicReedSolomonCode


def block(n: int, k: int, errors: int | None) -> Case:
    code, data = SystematicReedSolomonCode(n, k), Random(0).randbytes(k)
    if errors is not None:
        sent = np.frombuffer(code.encode_block(data), np.uint8)[None]
        data = words.damage(code.base_field(), sent, errors).tobytes()
    ours = Way(partial(code.encode_block if errors is None else code.decode_block, data))

    def peers() -> dict[str, Way]:
        return {
            "compiled: libfec": libraries.libfec_block(n, k, data),
            "compiled: creedsolo": libraries.creedsolo_block(n, k, data),
        }

    work = "encoding" if errors is None else f"{errors or 'no'} error{'s' * (errors != 1)}"
    return Case(f"RS({n},{k}), {work}, one block of bytes", ours, peers, target=1)


def encoding() -> Case:
    code = SystematicReedSolomonCode(255, 223)
    messages = np.random.default_rng(0).integers(256, size=(20_000, 223), dtype=np.uint8)
    sent = code.encode_blocks(messages)
    ours = Way(partial(code.encode_blocks, messages), lambda blocks: blocks[:, :223], len(sent))
    clean = Way(lambda: code.decode_blocks(sent, threads=1)[0], count=len(sent))
    work = "RS(255,223), `encode_blocks`, per block"
    return Case(work, ours, lambda: {"our decoding of clean blocks": clean}, messages, 1 / 1.5)


def shards(k: int, lost: int, size: int, by_rows: bool) -> Case:
    """The first shards are lost. ISA-L is given the inverse matrix, and writes only the lost shards."""
    code, rng = SystematicReedSolomonCode(k + lost, k), np.random.default_rng(0)
    messages = rng.integers(256, size=(size, k), dtype=np.uint8)
    erased = np.tile(np.arange(k + lost) < lost, (size, 1))
    received = code.encode_blocks(messages) * ~erased
    stored = received.T.copy()

    def peers() -> dict[str, Way]:
        field, rows = code.base_field(), code.encode_blocks(np.eye(k, dtype=np.uint8))[:, lost:]
        inverse = matrix([words.to_vector(field, row) for row in rows]).inverse()
        weights = words.to_rows(field, inverse.columns()[:lost])
        return {"ISA-L": libraries.isal_product(weights, stored[lost:])}

    given = (received, erased) if by_rows else (stored.T, range(lost))
    ours = Way(partial(code.decode_blocks, *given, threads=1), lambda found: found[0][:, :lost].T)
    work = (
        f"{k} + {lost} shards of {size // 1024} KiB, {lost} lost" + by_rows * ", as rows of blocks with masks"
    )
    return Case(work, ours, peers, messages[:, :lost].T, 0.5)


def pages(size: int, t: int, errors: int) -> Case:
    """bchlib is handed each page and its parity apart, and repairs a copy only if the page is damaged."""
    code, count = SystematicBCHCode.flash(size, t), 500
    data = np.random.default_rng(0).integers(256, size=(count, size), dtype=np.uint8)
    received = code.encode_blocks(data) ^ np.packbits(words.places(count, int(code.length()), errors), axis=1)

    def peers() -> dict[str, Way]:
        coder = libraries.package("bchlib").BCH(t, m=(8 * size).bit_length())
        parts = [(row[:size].tobytes(), bytearray(row[size:])) for row in received]

        def repair(page: bytes) -> bytearray:
            coder.correct(copy := bytearray(page))
            return copy

        def run() -> list[bytes | bytearray]:
            return [repair(page) if coder.decode(page, parity) else page for page, parity in parts]

        return {"bchlib": Way(run, b"".join, count)}

    ours = Way(lambda: code.decode_blocks(received, threads=1)[0], np.ndarray.tobytes, count)
    work = f"BCH, {size} bytes, t = {t}, {errors or 'no'} errors, per page of a batch"
    return Case(work, ours, peers, data.tobytes(), 2)


def cases() -> Iterator[Case]:
    for n, k in ((7, 5), (26, 19), (255, 253), (255, 223)):
        for errors in (None, 0, (n - k) // 2):
            yield block(n, k, errors)
    yield encoding()
    for by_rows in (False, True):
        yield shards(10, 4, 2**16, by_rows)
        yield shards(223, 32, 2**14, by_rows)
    for size in (512, 1024):
        for t in (8, 40):
            yield from (pages(size, t, errors) for errors in (0, t))


def checks() -> Iterator[Check]:
    code = SystematicReedSolomonCode(255, 223)
    encode, decode = (partial(method, progress=False) for method in (code.encode_stream, code.decode_stream))
    times = []
    for size in (10**8, 10**9):
        data = Random(0).randbytes(10**6) * (size // 10**6)
        stream = encode(data)
        runs = partial(encode, data), partial(decode, stream, threads=1)
        times.append([min(timed(run).seconds for _ in range(3)) for run in runs])
    for name, run, output, short, long in zip(
        ("encoding", "decoding"), runs, (stream, data), *times, strict=True
    ):
        yield at_most(f"{name} a stream of 1 GB, against 100 MB", long / short, "times", 10)
        extra = megabytes(run) - len(output) / 2**20
        yield at_most(f"{name} a stream of 1 GB: memory beside input and output", extra, "MB", 20)
