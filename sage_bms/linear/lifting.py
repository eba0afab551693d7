r"""
Rational vectors, their images modulo primes, and the way back.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import compress, islice
from random import Random
from typing import NamedTuple, TypeVar

import numpy as np
from gmpy2 import invert, is_prime, lcm, mpz
from sage.libs.pari import pari
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from sage_bms._types import Array, CompiledField
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.kernels.loader import chosen_simd, compiled
from sage_bms.linear.remainders import Remainders

Shape = TypeVar("Shape", bound=Hashable)

#: A fraction is believed once it is this many bits shorter than the modulus.
_MARGIN = 20
#: So is a numerator over a denominator that is known already, if it is this many bits shorter.
_SLACK = 48
#: What most often cancels from the denominator of a sum of fractions.
_SMOOTH = 2**6 * 3**3 * 5**2 * 7 * 11 * 13
#: Primes are sought among so many numbers at a time, and kept.
_SPAN = 256
#: Past so many bits PARI reconstructs a fraction, since Sage's own way takes quadratic time.
_LONG_MODULUS = 4096


def object_array(values: Iterable[object]) -> Array:
    r"""Return a one-dimensional array of Python objects."""
    return np.fromiter(values, object)


def gmp_integers(values: Iterable[Integer]) -> Array:
    r"""Return an array of GMP's integers for Sage's, several times sooner than ``mpz`` would."""
    return object_array(map(Integer.__mpz__, values))


@lru_cache(maxsize=1024)
def _primes_from(top: int) -> list[int]:
    return list(filter(is_prime, range(top, top - _SPAN, -2)))


def lifting_primes() -> Iterator[int]:
    r"""Yield the primes of 31 bits, the largest first."""
    for top in range((1 << 31) - 1, 1 << 30, -_SPAN):
        yield from _primes_from(top)
    raise OverflowError("the coefficients have outgrown the supply of primes")


def prime_fields(algorithm: str | None = None) -> Iterator[Arithmetic]:
    r"""Yield the arithmetic modulo each of :func:`lifting_primes`."""
    return (arithmetic(GF(p), algorithm) for p in lifting_primes())


def kernel_fields(primes: Iterable[int]) -> Iterator[CompiledField]:
    r"""Yield the kernel's field for each prime; one of Sage's takes longer to make than most images do."""
    field, simd = compiled("field").Field, chosen_simd()
    return (field(p, 1, 0, simd) for p in primes)


def is_lifted(A: Arithmetic, algorithm: str | None) -> bool:
    r"""Return whether work in this field should be done modulo primes, which pays only with the kernel."""
    return A.field is QQ and algorithm is None and bool(compiled("field"))


def integer_matrix(entries: Array) -> Matrix:
    r"""Return an array of GMP's integers as a matrix of Sage's, which FLINT multiplies."""
    return MatrixSpace(ZZ, *entries.shape)(list(map(Integer, entries.flat)))


class RationalVector(NamedTuple):
    r"""Rationals over a common denominator, in GMP's integers."""

    numerators: Array
    denominator: mpz

    @staticmethod
    def of(entries: Iterable[Rational]) -> "RationalVector":
        r"""Return Sage's rationals over their least common denominator."""
        fractions = [(c if isinstance(c, Rational) else Rational(c)).__mpq__() for c in entries]
        common = reduce(lcm, {c.denominator for c in fractions}, mpz(1))
        if common == 1:
            return RationalVector(object_array([c.numerator for c in fractions]), common)
        return RationalVector(
            object_array([c.numerator * (common // c.denominator) for c in fractions]), common
        )

    @staticmethod
    def joined(vectors: Sequence["RationalVector"]) -> "RationalVector":
        r"""Return the vectors one after another."""
        common = reduce(lcm, (vector.denominator for vector in vectors), mpz(1))
        return RationalVector(np.concatenate([a * (common // d) for a, d in vectors]), common)

    def entries(self) -> Array:
        r"""Undo :meth:`of`."""
        denominator, zero = Integer(self.denominator), QQ.zero()
        return object_array(Integer(c) / denominator if c else zero for c in self.numerators)

    def modulo(self, A: Arithmetic) -> Array:
        r"""Return the image in a prime field, or raise ``ZeroDivisionError``."""
        p = int(A.field.order())
        inverse = A.scalar(int(invert(self.denominator, p)))
        return A.mul(A.encode((self.numerators % p).astype(np.uint64)), inverse)


def is_relation(weights: Iterable[mpz], vectors: Iterable[RationalVector]) -> bool:
    r"""Return whether a combination of the vectors is zero; in integers, which need no gcd."""
    pairs = [(weight, vector) for weight, vector in zip(weights, vectors, strict=True) if weight]
    common = reduce(lcm, (vector.denominator for _, vector in pairs), mpz(1))
    return not np.any(sum(v.numerators * (weight * (common // v.denominator)) for weight, v in pairs))


class Lifting:
    r"""
    Chinese remaindering and rational reconstruction of a list of vectors.

    What comes out is a guess, which the caller must prove. If the proof fails, further primes give another.
    The oldest sixteenth of the primes is left out, so finitely many wrong images only delay the right guess.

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
        first = len(self._primes) // 16
        remainders = Remainders(self._primes[first:])
        for k in range(len(self._lifted), len(images)):
            residues = np.array([image[k] for image in self._images[first:]], np.uint64)
            if (vector := _reconstruct(residues, remainders)) is None:
                self._wanted += 1 + self._wanted // 8
                return None
            self._lifted.append(vector)
        guess, self._lifted, self._wanted = self._lifted, [], 2 * self._wanted  # in case it is wrong
        return guess


def guesses(
    image: Callable[[Arithmetic], tuple[Shape, Sequence[Array]]], algorithm: str | None = None
) -> Iterator[tuple[Shape, list[RationalVector]]]:
    r"""
    Yield guesses at some rational vectors and their shape, without end; the caller stops at one that it can prove.

    ``image`` computes both in a prime field, or raises ``ZeroDivisionError`` to pass over that prime.
    Only images of the same shape are combined.

    EXAMPLES::

        sage: from sage_bms.linear.lifting import guesses
        sage: image = lambda A: ("a cube", [A.to_integers(A.power(A.encode([1000/7]), 3))])
        sage: next(v.entries() for _, [v] in guesses(image) if v.entries()[0] == (1000/7)^3)
        array([1000000000/343], dtype=object)
    """
    liftings: dict[Shape, Lifting] = defaultdict(Lifting)
    for A in prime_fields(algorithm):
        try:
            shape, vectors = image(A)
        except ZeroDivisionError:
            continue
        if (lifted := liftings[shape].add(int(A.field.order()), vectors)) is not None:
            yield shape, lifted


def batch_guesses(
    images: Callable[[list[int]], tuple[Sequence[bool], Array]], count: int
) -> Iterator[RationalVector]:
    r"""
    Yield guesses at one rational vector without end, from growing batches of primes, the first of ``count``.

    ``images`` tells for each prime whether it is of use, and gives its residues, which must then be right.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.linear.lifting import batch_guesses
        sage: images = lambda primes: ([True] * len(primes), np.array([[int(10^20/7 % p)] for p in primes]))
        sage: next(batch_guesses(images, 2)).entries()
        array([100000000000000000000/7], dtype=object)
    """
    supply, blocks = lifting_primes(), []
    primes: list[int] = []
    while True:
        is_used, residues = images(batch := list(islice(supply, count)))
        primes += compress(batch, is_used)
        blocks.append(residues.reshape(count, -1)[np.array(is_used)].astype(np.uint64))
        if primes and (vector := _reconstruct_at_once(np.concatenate(blocks), Remainders(primes))):
            yield vector
        count = max(count, len(primes) // 3)


def _balanced_fraction(residue: Integer, modulus: Integer) -> Rational | None:
    r"""Return the fraction for a residue whose two parts lie below the root of half the modulus, if there is one."""
    if modulus.nbits() > _LONG_MODULUS:
        found = pari(residue).Mod(modulus).bestappr()
        return None if found.type() == "t_VEC" else Rational(found)
    try:
        return residue.rational_reconstruction(modulus)
    except ArithmeticError:
        return None


def _fraction(numerator: mpz, denominator: mpz, modulus: mpz) -> tuple[mpz, mpz] | None:
    r"""Return a small numerator for the same residue, over a multiple of the denominator."""
    # The margins grow with the modulus: 1/(p + 1) has a residue that is 31 bits short modulo every power of p.
    bound = modulus >> modulus.bit_length() // 64
    if abs(numerator) * min(denominator << _MARGIN, 1 << _SLACK) <= bound:
        return numerator, denominator
    # Often the denominator lacks only a short factor, which the first steps of Euclid's algorithm show.
    above, rest, before, factor = modulus, numerator % modulus, mpz(0), mpz(1)
    while denominator > 1 and rest and abs(factor) >> 200 == 0:
        if rest * abs(factor) << _SLACK <= bound:
            return (rest if factor > 0 else -rest), denominator * abs(factor)
        quotient = above // rest
        above, rest, before, factor = rest, above - quotient * rest, factor, before - quotient * factor
    if (fraction := _balanced_fraction(Integer(numerator), Integer(modulus))) is None:
        return None
    numerator, factor = mpz(fraction.numerator()), mpz(fraction.denominator())
    return (numerator, denominator * factor) if abs(numerator * factor) << _MARGIN <= modulus else None


def _reconstruct(residues: Array, remainders: Remainders) -> RationalVector | None:
    r"""Return the small fractions with these columns of residues; over their shared denominator, most are integers."""
    modulus, denominator, bits, done = remainders.modulus, mpz(1), 0, 0
    numerators = np.full(residues.shape[1], mpz(0), object)
    denominators = np.full(residues.shape[1], denominator, object)
    # In a Gröbner basis the last terms tend to have the largest coefficients.
    waiting = np.flatnonzero(residues.any(axis=0)).tolist()
    while waiting:
        k, done = waiting.pop(), done + 1
        if not (fraction := _fraction(remainders.integer(residues[:, k], denominator), denominator, modulus)):
            return None
        numerator, denominator = fraction
        numerators[k], denominators[k], bits = numerator, denominator, max(bits, numerator.bit_length())
        is_many = len(waiting) > 12 or len(waiting) * len(residues) > 1000
        if done in (2, 8, 32, 256) and is_many and bits + _SLACK < modulus.bit_length():
            # The denominator is likely to be whole by now, and numerators alone need about half of the primes.
            fewer = remainders.last(max(len(residues) // 2, (bits + bits // 16) // 248 * 8 + 16))
            places = np.array(waiting)
            found = fewer.integers(residues[-len(fewer.primes) :, places], denominator)
            is_small = abs(found) < fewer.modulus >> _SLACK
            numerators[places[is_small]], denominators[places[is_small]] = found[is_small], denominator
            waiting = places[~is_small].tolist()
    if len(behind := np.flatnonzero(denominators != denominator)):
        numerators[behind] *= denominator // denominators[behind]
    return RationalVector(numerators, denominator)


def _reconstruct_at_once(residues: Array, remainders: Remainders) -> RationalVector | None:
    r"""
    Do as :func:`_reconstruct` does, for dense vectors. A random combination of the entries shows their denominator,
    but for a short factor, and the length of their numerators.
    """
    weights = np.frombuffer(Random(len(residues)).randbytes(residues.shape[1]), np.uint8) + np.uint64(1)
    combination = residues @ weights % np.array(remainders.primes, np.uint64)
    if not (fraction := _fraction(remainders.integer(combination, mpz(1)), mpz(1), remainders.modulus)):
        return None
    bits, denominator = (fraction[0] * _SMOOTH).bit_length(), fraction[1] * _SMOOTH
    fewer = remainders.last((bits + bits // 32 + 2 * _SLACK) // 31 + 1)
    numerators, modulus = fewer.integers(residues[-len(fewer.primes) :], denominator), fewer.modulus
    while mended := _fraction(max(numerators, key=abs), denominator, modulus):
        if mended[1] == denominator:
            return RationalVector(numerators, denominator)
        numerators = (numerators * (mended[1] // denominator) + modulus // 2) % modulus - modulus // 2
        if (denominator := mended[1]) >> _SLACK > fraction[1] * _SMOOTH:
            break
    return None
