r"""
The Chinese remainder theorem for primes below `2^{31}`.
"""

from collections.abc import Collection, Sequence
from functools import cached_property
from math import ceil, prod

import numpy as np
from gmpy2 import from_binary, invert, mpz, pack, to_binary, unpack

from sage_bms._types import Array

#: So many products of a residue and a digit of 16 bits add up exactly in floating point.
_GROUP = 64
#: What precedes the bytes of a positive integer, the lowest first, in gmpy2's portable format.
_POSITIVE = b"\x01\x01"


class Digits:
    r"""
    Integers that are wanted modulo many primes: the residues are the product of their digits with powers of the base.

    EXAMPLES::

        sage: from gmpy2 import mpz
        sage: from sage_bms.linear.remainders import Digits
        sage: Digits([mpz(-2), mpz(10^30)]).modulo([5, 7]).tolist()
        [[3, 0], [5, 1]]
    """

    def __init__(self, integers: Collection[mpz]) -> None:
        self._integers, self._length = integers, max(map(abs, integers)).bit_length() // 16 + 1

    @cached_property
    def _digits(self) -> Array:
        width = 16 * self._length
        offset = mpz(1) << width - 1  # makes all positive; a last 1 keeps the leading zeros
        data = to_binary(pack([c + offset for c in self._integers] + [1], width))[len(_POSITIVE) : -1]
        digits = np.frombuffer(data, "<u2").reshape(-1, self._length).astype(float)
        digits[:, -1] -= 1 << 15
        return digits

    def modulo(self, primes: Sequence[int]) -> Array:
        r"""Return a row of residues for each prime."""
        if self._length > _GROUP:  # GMP shortens these sooner
            groups = [(group, prod(group, start=mpz(1))) for group in _grouped(primes, _GROUP // 2)]
            return np.vstack([Digits([c % m for c in self._integers]).modulo(group) for group, m in groups])
        moduli = np.array(primes, np.int64)[:, None]
        powers, step = np.ones_like(moduli), (1 << 16) % moduli
        while powers.shape[1] < self._length:
            powers, step = np.hstack([powers, powers * step % moduli]), step * step % moduli
        return (powers[:, : self._length].astype(float) @ self._digits.T).astype(np.int64) % moduli


class Remainders:
    r"""
    The integers of least absolute value with given residues.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.linear.remainders import Remainders
        sage: Remainders([3, 5, 7]).integers(np.array([[2, 2], [3, 4], [2, 6]], np.uint64), 2).tolist()
        [mpz(46), mpz(-2)]
    """

    def __init__(self, primes: Sequence[int]) -> None:
        self.primes = list(map(int, primes))
        self.modulus = prod(self.primes, start=mpz(1))
        self._inverses = np.array(_cofactor_inverses(self.modulus, self.primes), np.uint64)
        self._moduli, self._half = np.array(self.primes, np.uint64), self.modulus // 2
        self._fewer: dict[int, Remainders] = {}

    def last(self, count: int) -> "Remainders":
        r"""Return the same for at most so many of the last primes."""
        if count < len(self.primes) and count not in self._fewer:
            self._fewer[count] = Remainders(self.primes[-count:])
        return self._fewer.get(count, self)

    def integer(self, residues: Array, factor: mpz) -> mpz:
        r"""Return the integer for one residue modulo each prime, times ``factor``."""
        pairs = list(
            zip((residues * self._inverses % self._moduli).tolist(), map(mpz, self.primes), strict=True)
        )
        return (_sum_of_fractions(pairs) * factor + self._half) % self.modulus - self._half

    def integers(self, residues: Array, factor: mpz) -> Array:
        r"""Do the same for each column of a matrix."""
        scales = np.array([int(factor % p) for p in self.primes], np.uint64) * self._inverses % self._moduli
        moduli, cofactors = self._groups
        scaled = np.zeros((len(moduli) * cofactors.shape[1], residues.shape[1]))
        scaled[: len(residues)] = residues * scales[:, None] % self._moduli[:, None]
        digits = (scaled.reshape(*cofactors.shape[:2], -1).transpose(0, 2, 1) @ cofactors).astype("<u8")
        # Every fourth of these long digits makes one integer, in which the sums lie side by side.
        packed = sum(from_binary(_POSITIVE + digits.ravel()[k::4].tobytes()) << 16 * k for k in range(4))
        width, count = 16 * digits.shape[2], len(moduli) * residues.shape[1]
        sums = np.fromiter(unpack(packed + (mpz(1) << width * count), width), object, count)
        total = _sum_of_fractions(list(zip(sums.reshape(len(moduli), -1), moduli, strict=True)))
        # Floating point tells which multiple of the modulus to take off, unless it is a near thing.
        estimates = (1 / self._moduli) @ scaled[: len(residues)]
        nearest = np.rint(estimates)
        total -= nearest.astype(np.int64).astype(object) * self.modulus
        doubtful = abs(estimates - nearest) > 0.49
        total[doubtful] = (total[doubtful] + self._half) % self.modulus - self._half
        return total

    @cached_property
    def _groups(self) -> tuple[list[mpz], Array]:
        r"""The product of each group of primes, and in rows the digits of its quotients by them."""
        groups = _grouped(self.primes, _GROUP)
        moduli, length = [prod(group) for group in groups], len(groups[0]) // 2 * 4 + 4
        cofactors = np.zeros((len(groups), len(groups[0]), length))
        for block, group, modulus in zip(cofactors, groups, moduli, strict=True):
            data = b"".join((modulus // p).to_bytes(2 * length, "little") for p in group)
            block[: len(group)] = np.frombuffer(data, "<u2").reshape(-1, length)
        return list(map(mpz, moduli)), cofactors


def _cofactor_inverses(multiple: mpz, primes: Sequence[int]) -> list[int]:
    r"""Return modulo each prime the inverse of its cofactor in ``multiple``, which only counts modulo its square."""
    if len(primes) <= 4 * _GROUP:
        return [int(invert(multiple % (p * p) // p, p)) for p in primes]
    groups = _grouped(primes, max(_GROUP, len(primes) // 8))
    return [c for some in groups for c in _cofactor_inverses(multiple % prod(some, start=mpz(1)) ** 2, some)]


def _grouped(primes: Sequence[int], most: int) -> list[Sequence[int]]:
    r"""Return as few groups as can be, all of one size but for the last."""
    size = ceil(len(primes) / ceil(len(primes) / most))
    return [primes[i : i + size] for i in range(0, len(primes), size)]


def _sum_of_fractions(pairs: list[tuple[Array, mpz]]) -> Array:
    r"""Return the numerator, or the array of them, over the product of the denominators."""
    while len(pairs) > 1:
        sums = [(a * n + b * m, m * n) for (a, m), (b, n) in zip(pairs[::2], pairs[1::2], strict=False)]
        pairs = sums + pairs[2 * len(sums) :]
    return pairs[0][0]
