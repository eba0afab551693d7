r"""
The shortest recurrence modulo a prime that is too large for the kernel.

This is the halving of :mod:`.recurrence` on lists of GMP's integers, which cost far less than Sage's elements.
Polynomials are multiplied as integers, by Kronecker's substitution.
"""

from itertools import zip_longest
from operator import mul

from gmpy2 import invert, mpz, pack, unpack

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.recurrence import shortest_recurrence

#: A matrix over `k[z]` as rows of entries, each the list of its coefficients.
_Matrix = list[list[list[mpz]]]

#: Blocks of at most this many steps are taken in quadratic time.
_BLOCK = 16


def is_large_prime_field(A: Arithmetic) -> bool:
    r"""Return whether the field is prime and too large for the kernel."""
    return A.field.is_finite() and A.field.degree() == 1 and A.field.order() > 1 << 64


def quickest_recurrence(A: Arithmetic, values: Array) -> tuple[Array, Array]:
    r"""
    Return what :func:`~.recurrence.shortest_recurrence` does, over any field.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.large_primes import quickest_recurrence
        sage: A = arithmetic(GF(2^127 - 1))
        sage: [A.decode(-f) for f in quickest_recurrence(A, A.encode([0, -1, -1, -2, -3]))]
        [[1, 1, 170141183460469231731687303715884105726], [1]]
    """
    if not is_large_prime_field(A) or not len(values):
        return shortest_recurrence(A, values)
    count, p = len(values), mpz(A.field.order())
    matrix, length = _steps([mpz(c.lift()) for c in values], [], 0, 0, p, 1)
    minimal, auxiliary = (
        (row[0] + [mpz(0)] * size)[:size][::-1]
        for row, size in zip(matrix, (length + 1, count + 2 - length), strict=True)
    )
    return A.array(map(A.field, map(int, minimal))), A.array(map(A.field, map(int, _trimmed(auxiliary))))


def _steps(r: list[mpz], s: list[mpz], start: int, length: int, p: mpz, columns: int) -> tuple[_Matrix, int]:
    r"""Return the first columns of the matrix of a step for each term of the two residuals, and the new length."""
    count, half = len(r), len(r) // 2
    if count <= _BLOCK:
        return _block(r, s, start, length, p)
    first, length = _steps(r[:half], s[:half], start, length, p, 2 if s else 1)
    unused = max(0, half + 1 - max(len(f) for row in first for f in row))
    [r], [s] = _product(first, [[r[unused:]], [s[unused:]]], p, half - unused, count - unused)
    second, length = _steps(r + [mpz(0)] * (count - half - len(r)), s, start + half, length, p, 2)
    return _product(second, [row[:columns] for row in first], p, 0, count + 1), length


def _block(r: list[mpz], s: list[mpz], start: int, length: int, p: mpz) -> tuple[_Matrix, int]:
    r"""Take the steps one by one. The two entries of a row are interleaved, and so are the residuals."""
    zero, count = mpz(0), len(r)
    backwards = [c for pair in reversed(list(zip_longest(r, s, fillvalue=zero))) for c in pair]
    f, g, shift, scale = [mpz(1), zero], [zero, mpz(1)], 0, mpz(1)  # the second row is scale z^shift g
    for i in range(count):
        if discrepancy := sum(map(mul, f, backwards[2 * (count - 1 - i) :])) % p:
            c, old, end = -discrepancy * scale % p, f, 2 * shift + len(g)
            f = f + [zero] * (end - len(f))
            f[2 * shift : end] = [(a + c * b) % p for a, b in zip(f[2 * shift :], g, strict=False)]
            if 2 * length <= start + i:
                g, shift, scale, length = old, 0, invert(discrepancy, p), start + i + 1 - length
        shift += 1
    g = [zero] * (2 * shift) + [scale * b % p for b in g]
    return [[_trimmed(row[::2]), _trimmed(row[1::2])] for row in (f, g)], length


def _product(left: _Matrix, right: _Matrix, p: mpz, start: int, stop: int) -> _Matrix:
    r"""Return the coefficients from ``start`` to ``stop`` of a product of matrices."""
    bits = 2 * p.bit_length() + stop.bit_length() + 1
    rows = [[pack(f, bits) for f in row] for row in left]
    columns = [[pack(f, bits) for f in column] for column in zip(*right, strict=True)]
    sums = ([sum(map(mul, row, column)) >> start * bits for column in columns] for row in rows)
    return [[_trimmed([c % p for c in unpack(f, bits)[: stop - start]]) for f in row] for row in sums]


def _trimmed(f: list[mpz]) -> list[mpz]:
    while f and not f[-1]:
        f.pop()
    return f
