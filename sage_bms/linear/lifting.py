r"""
Rational vectors, their images modulo primes, and the way back.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

import numpy as np
from gmpy2 import invert, is_prime, lcm, mpz
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_bms._types import (
    Array,
)
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic

#: A fraction is believed once it is this many bits shorter than the modulus.
_MARGIN = 20


def object_array(values: Iterable[object]) -> Array:
    r"""Return a one-dimensional array of Python objects."""
    return np.fromiter(values, object)


def lifting_primes() -> Iterator[int]:
    r"""Yield the primes of 31 bits, the largest first."""
    yield from filter(is_prime, range((1 << 31) - 1, 1 << 30, -2))
    raise OverflowError("the coefficients have outgrown the supply of primes")


def prime_fields(algorithm: str | None = None) -> Iterator[Arithmetic]:
    r"""Yield the arithmetic modulo each of :func:`lifting_primes`."""
    return (arithmetic(GF(p), algorithm) for p in lifting_primes())


class RationalVector(NamedTuple):
    r"""Rationals over a common denominator, in GMP's integers."""

    numerators: Array
    denominator: mpz

    @staticmethod
    def of(entries: Iterable[Rational]) -> "RationalVector":
        r"""Return Sage's rationals over their least common denominator."""
        parts = [(mpz(c.numerator()), mpz(c.denominator())) for c in entries]
        common = reduce(lcm, {denominator for _, denominator in parts}, mpz(1))
        return RationalVector(object_array(common // own * numerator for numerator, own in parts), common)

    def entries(self) -> Array:
        r"""Undo :meth:`of`."""
        denominator = Integer(self.denominator)
        return object_array(Integer(c) / denominator for c in self.numerators)

    def modulo(self, A: Arithmetic) -> Array:
        r"""Return the image in a prime field, or raise ``ZeroDivisionError``."""
        p = int(A.field.order())
        inverse = A.scalar(int(invert(self.denominator, p)))
        return A.mul(A.encode((self.numerators % p).astype(np.uint64)), inverse)


class Lifting:
    r"""
    Chinese remaindering and rational reconstruction of a list of vectors.

    What comes out is a guess, which the caller must prove. If the proof fails, further primes give another.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.linear.lifting import Lifting, lifting_primes
        sage: lifting, primes = Lifting(), lifting_primes()
        sage: add = lambda p: lifting.add(p, [np.array([int(22/7 % p), int(-10^6 % p)])])
        sage: add(next(primes)) is None
        True
        sage: add(next(primes))[0].entries()
        array([22/7, -1000000], dtype=object)
    """

    def __init__(self) -> None:
        self._primes: list[int] = []
        self._images: list[Sequence[Array]] = []
        self._lifted: list[RationalVector] = []
        self._wanted = 1

    def add(self, prime: int, images: Sequence[Array]) -> list[RationalVector] | None:
        r"""Take in the vectors modulo one more prime, as integers, and return a guess at them if one is due."""
        self._primes.append(prime)
        self._images.append(images)
        if len(self._primes) < self._wanted:
            return None
        modulus = prod(self._primes, start=mpz(1))
        units = object_array(modulus // p * invert(modulus // p, p) for p in self._primes)
        for k in range(len(self._lifted), len(images)):
            residues = np.array([image[k] for image in self._images]).T
            if (vector := _reconstruct(residues, units, modulus)) is None:
                self._wanted += 1 + self._wanted // 8
                return None
            self._lifted.append(vector)
        guess, self._lifted, self._wanted = self._lifted, [], 2 * self._wanted  # in case it is wrong
        return guess


def _reconstruct(residues: Array, units: Array, modulus: mpz) -> RationalVector | None:
    r"""Return the small fractions with these residues; with their shared denominators cleared, most are integers."""
    denominator, found, half = mpz(1), [], modulus // 2
    for image in residues[::-1]:  # in a Gröbner basis the last terms tend to have the largest coefficients
        numerator = (np.dot(image.astype(object), units) * denominator + half) % modulus - half
        if abs(numerator) * denominator << _MARGIN > modulus:
            try:
                fraction = Integer(numerator).rational_reconstruction(Integer(modulus))
            except ArithmeticError:
                return None
            numerator, denominator = mpz(fraction.numerator()), denominator * mpz(fraction.denominator())
            if abs(numerator) * denominator << _MARGIN > modulus:
                return None
        found.append((numerator, denominator))
    return RationalVector(object_array(c * (denominator // own) for c, own in reversed(found)), denominator)
