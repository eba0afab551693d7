"""Peers that are libraries: FLINT, libfec and ISA-L through ``ctypes``, and Python packages."""

import ctypes
import ctypes.util
import subprocess
import tempfile
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

import numpy as np
from harness import Missing, Way


def package(name: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError:
        raise Missing(f"{name} is not installed; it is in the 'bench' extra") from None


def _library(name: str) -> ctypes.CDLL:
    if (found := ctypes.util.find_library(name)) is None:
        raise Missing(f"lib{name} is not installed")
    return ctypes.CDLL(found)


def _address(array: np.ndarray) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def flint_berlekamp_massey(terms: np.ndarray, p: int) -> Way:
    """``nmod_berlekamp_massey`` of the FLINT under python-flint, read as the monic coefficients."""
    flint = ctypes.CDLL(package("flint.types.nmod_poly").__file__)
    flint.nmod_berlekamp_massey_V_poly.restype = ctypes.POINTER(ctypes.c_size_t)

    def run() -> np.ndarray:
        state = ctypes.create_string_buffer(1024)  # room for a counter and seven polynomials
        flint.nmod_berlekamp_massey_init(state, ctypes.c_ulong(p))
        flint.nmod_berlekamp_massey_add_points(state, _address(terms), ctypes.c_long(len(terms)))
        flint.nmod_berlekamp_massey_reduce(state)
        start, _, length = flint.nmod_berlekamp_massey_V_poly(state)[:3]
        coefficients = np.array((ctypes.c_uint64 * length).from_address(start))
        flint.nmod_berlekamp_massey_clear(state)
        return coefficients

    def read(coefficients: np.ndarray) -> list[int]:
        scale = pow(int(coefficients[-1]), -1, p)
        return [c * scale % p for c in coefficients.tolist()]

    return Way(run, read)


@cache
def _libfec_loops() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("libfec_loop.c"), f"{folder}/loop.so"
        if subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-lfec", "-o", library]).returncode:
            raise Missing("libfec-dev is not installed")
        return ctypes.CDLL(library)


def libfec_batch(function: str, words: np.ndarray) -> Way:
    """Repair or encode a copy of CCSDS blocks, by one of the loops of ``libfec_loop.c``."""
    loop = getattr(_libfec_loops(), function)

    def run() -> np.ndarray:
        blocks = words.copy()
        loop(_address(blocks), ctypes.c_size_t(len(blocks)))
        return blocks

    return Way(run, count=len(words))


def libfec_block(n: int, k: int, data: bytes) -> Way:
    """Encode a message or decode a block over the QR field, called from Python with bytes in and out."""
    fec = _library("fec")
    fec.init_rs_char.restype = ctypes.c_void_p
    code = ctypes.c_void_p(fec.init_rs_char(8, 0x11D, 0, 1, n - k, 255 - n))
    block, parity = ctypes.create_string_buffer(n), ctypes.create_string_buffer(n - k)

    def encode() -> bytes:
        fec.encode_rs_char(code, data, parity)
        return data + parity.raw

    def decode() -> bytes:
        block.raw = data
        fec.decode_rs_char(code, block, None, 0)
        return block.raw[:k]

    return Way(encode if len(data) == k else decode)


def isal_product(weights: np.ndarray, shards: np.ndarray) -> Way:
    """``weights`` times ``shards`` over GF(256), which is how ISA-L encodes and restores."""
    isal, (count, k), size = _library("isal"), weights.shape, shards.shape[1]
    tables, result = np.empty(32 * k * count, np.uint8), np.empty((count, size), np.uint8)

    def run() -> np.ndarray:
        sources, targets = (a.ctypes.data + size * np.arange(len(a)) for a in (shards, result))
        isal.ec_init_tables(k, count, _address(weights), _address(tables))
        isal.ec_encode_data(size, k, count, _address(tables), _address(sources), _address(targets))
        return result

    return Way(run)


def creedsolo_block(n: int, k: int, data: bytes) -> Way:
    """The same work as :func:`libfec_block`, by the functions beneath ``RSCodec``, which are quicker than it."""
    try:
        codec = import_module("creedsolo")
    except ImportError:
        raise Missing("creedsolo is not installed; it is compiled from reedsolo's source") from None
    codec.init_tables(0x11D)
    generator, given = codec.rs_generator_poly(n - k), bytearray(data)
    if len(data) == k:
        return Way(lambda: codec.rs_encode_msg(given, n - k, gen=generator), bytes)
    return Way(lambda: codec.rs_correct_msg(given, n - k)[0], bytes)
