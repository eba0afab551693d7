r"""
A short way into and out of the polynomials that Sage keeps in NTL, which are those over extension fields.

Sage hands over each coefficient as a list of base-`p` digits, and spends nearly all its time in turning that list into
an element of the field, or back. It asks the polynomial's parent how to do so. Here a copy of the polynomial has a
stand-in for a parent, which leaves the digits as they are. That rests on how Sage's class is written, so each ring is
tried first, and one that answers otherwise is converted through its elements.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain
from types import SimpleNamespace
from typing import Any

import numpy as np
from sage.structure.parent import Parent

from sage_bms._types import Array, Polynomial, PolynomialRing
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.confinement import check_thread

#: The most polynomials in characteristic 2 that are listed as one.
_PACKED = 62


class _StandIn(Parent):
    r"""A parent whose base ring is any function. Sage takes NTL's context from it before it asks for that."""

    def __init__(self, context: object, convert: Callable[[Any], object], then: object = None) -> None:
        self._modulus, self._convert, self._then = context, convert, then

    def base_ring(self) -> Callable[[Any], object]:
        self._modulus = self._then or self._modulus
        return self._convert


class NTLDigits:
    r"""Converts between the polynomials of one such ring and arrays of the kernel's scalars."""

    def __init__(self, A: Arithmetic, ring: PolynomialRing) -> None:
        from sage.libs.ntl.ntl_ZZ_pEContext import ntl_ZZ_pEContext
        from sage.libs.ntl.ntl_ZZ_pX import ntl_ZZ_pX

        self._ring = ring
        self._kind: Any = type(ring.zero())
        p, degree = int(A.field.characteristic()), int(A.field.degree())
        weights = [p**i for i in range(degree)]
        self._weights = np.array(weights, A.dtype)
        self._wide = ntl_ZZ_pEContext(ntl_ZZ_pX([1] * (degree + 1), 1 << _PACKED)) if p == 2 else None

        @cache
        def coefficient(scalar: int) -> object:
            return SimpleNamespace(polynomial=[ring._modulus.ZZ_pE([scalar // w % p for w in weights])].copy)

        self._coefficient = coefficient

    def read(self, polynomials: Sequence[Polynomial]) -> Iterator[Array]:
        r"""Yield the coefficients of each polynomial."""
        for start in range(0, len(polynomials), _PACKED):
            group = polynomials[start : start + _PACKED]
            lengths = [int(f.degree()) + 1 for f in group]
            if self._wide and 2 * sum(lengths) > (len(group) + 4) * max(lengths) + 16:
                yield from (row[:n] for row, n in zip(self._read_packed(group), lengths, strict=True))
            else:
                yield from map(self._read_one, group)

    def _read_one(self, f: Polynomial) -> Array:
        copy, width = self._kind.__new__(self._kind), len(self._weights)
        self._kind.__base__.__init__(copy, _StandIn(self._ring._modulus, bytes), f)
        return np.array(copy.list(), f"S{width}").view(np.uint8).reshape(-1, width) @ self._weights

    def _read_packed(self, group: Sequence[Polynomial]) -> Array:
        r"""Sage makes an object for each digit that it lists. NTL adds far sooner, so list the sum of `2^k f_k`."""
        try:
            total = self._kind(_StandIn(self._wide, tuple), [])
            for f in reversed(group):
                total = total._add_(total)._add_(f)
            listed = total.list()
        finally:
            self._ring._modulus.restore()
        zeros = (0,) * len(self._weights)
        words = np.fromiter(map(int, chain.from_iterable(c + zeros[len(c) :] for c in listed)), "<u8")
        rows = np.zeros((len(listed), 64), self._weights.dtype)
        for weight, plane in zip(self._weights, words.reshape(-1, len(zeros)).T, strict=True):
            rows += weight * np.unpackbits(plane.copy().view(np.uint8), bitorder="little").reshape(-1, 64)
        return rows.T[: len(group)].copy()

    def write(self, coefficients: Array) -> Polynomial:
        r"""Return the polynomial that has these coefficients."""
        # Sage calls ``_modulus.ZZ_pE(list(c.polynomial()))``, and here that list holds the answer.
        parent = _StandIn(self._ring._modulus, self._coefficient, SimpleNamespace(ZZ_pE=list.pop))
        f = self._kind(parent, coefficients.tolist())
        f._set_parent(self._ring)
        return f


def ntl_digits(A: Arithmetic, ring: PolynomialRing) -> NTLDigits | None:
    r"""
    Return the converter for a ring over the arithmetic's field, or ``None`` if it has none.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.ntl_digits import ntl_digits
        sage: F.<a> = GF(9)
        sage: R.<x> = F[]
        sage: [c.tolist() for c in ntl_digits(arithmetic(F), R).read([a*x^2 + 2])]
        [[2, 0, 3]]
    """
    if A.kernel is None or type(ring.zero()).__name__ != "Polynomial_ZZ_pEX":
        return None
    check_thread()
    return _tried(A, ring, id(ring))


@lru_cache(maxsize=16)
def _tried(A: Arithmetic, ring: PolynomialRing, identity: int) -> NTLDigits | None:
    sample = A.array([int(A.field.order()) - 1, 0, int(A.field.characteristic()), 1])
    known = ring(A.decode(sample))
    try:
        digits = NTLDigits(A, ring)
        f = digits.write(sample)
        arrays = *digits.read([known]), *digits.read([known] * _PACKED)
        if f.parent() is ring and f * f == known * known and all(np.array_equal(c, sample) for c in arrays):
            return digits
    except (AttributeError, ImportError, TypeError, ValueError):
        pass
    return None
