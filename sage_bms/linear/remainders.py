r"""
The Chinese remainder theorem for primes below `2^{31}`.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod

import numpy as np
from gmpy2 import invert, mpz

from sage_bms._types import Array

#: So many products of a residue and a digit of 16 bits add up exactly in floating point.
_GROUP = 32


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
        self._inverses = np.array([int(invert(self.modulus // p, p)) for p in self.primes], np.uint64)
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
        scaled = np.zeros((len(self._groups[0]) * _GROUP, residues.shape[1]))
        scaled[: len(residues)] = residues * scales[:, None] % self._moduli[:, None]
        moduli, cofactors = self._groups
        digits = (cofactors @ scaled.reshape(len(moduli), _GROUP, -1)).astype(np.uint64)
        for k in range(1, digits.shape[1]):
            digits[:, k] += digits[:, k - 1] >> np.uint64(16)
        strings = np.ascontiguousarray(digits.transpose(0, 2, 1), "<u2").view(f"V{2 * digits.shape[1]}")
        sums = np.fromiter((mpz(int.from_bytes(s, "little")) for s in strings.ravel().tolist()), object)
        total = _sum_of_fractions(list(zip(sums.reshape(len(moduli), -1), moduli, strict=True)))
        return (total + self._half) % self.modulus - self._half

    @cached_property
    def _groups(self) -> tuple[list[mpz], Array]:
        r"""The product of each group of primes, and in columns the digits of its quotients by them."""
        groups = [self.primes[i : i + _GROUP] for i in range(0, len(self.primes), _GROUP)]
        moduli, length = [prod(group) for group in groups], 2 * len(groups[0]) + 1
        cofactors = np.zeros((len(groups), length, _GROUP))
        for block, group, modulus in zip(cofactors, groups, moduli, strict=True):
            data = b"".join((modulus // p).to_bytes(2 * length, "little") for p in group)
            block[:, : len(group)] = np.frombuffer(data, "<u2").reshape(-1, length).T
        return list(map(mpz, moduli)), cofactors


def _sum_of_fractions(pairs: list[tuple[Array, mpz]]) -> Array:
    r"""Return the numerator, or the array of them, over the product of the denominators."""
    while len(pairs) > 1:
        sums = [(a * n + b * m, m * n) for (a, m), (b, n) in zip(pairs[::2], pairs[1::2], strict=False)]
        pairs = sums + pairs[2 * len(sums) :]
    return pairs[0][0]
