"""Classical tables, each from a formula or a count rather than from the recurrence that is to be guessed."""

from collections import Counter
from functools import cache
from math import comb, factorial, prod


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def motzkin(n):
    return sum(comb(n, 2 * k) * catalan(k) for k in range(n // 2 + 1))


def apery(n):
    return sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1))


def derangements(n):
    return sum((-1) ** k * (factorial(n) // factorial(k)) for k in range(n + 1))


def delannoy(m, n):
    return sum(comb(m, k) * comb(n, k) * 2**k for k in range(m + 1))


@cache
def _rising(n):
    """The coefficients of x (x + 1) ... (x + n - 1), as the digits of its value at a large power of 2."""
    bits = factorial(n).bit_length() + 1
    value = prod((1 << bits) + j for j in range(n))
    return [value >> bits * k & (1 << bits) - 1 for k in range(n + 1)]


def stirling1(n, k):
    return _rising(n)[k] if k <= n else 0


def stirling2(n, k):
    return sum((-1) ** (k - j) * comb(k, j) * j**n for j in range(k + 1)) // factorial(k)


def eulerian(n, k):
    return sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1))


def narayana(n, k):
    return comb(n + 1, k) * comb(n + 1, k + 1) // (n + 1)


@cache
def _walks(n):
    ends = Counter({(0, 0): 1} if n == 0 else {})
    for (i, j), count in _walks(n - 1).items() if n else ():
        for end in (i - 1, j), (i, j - 1), (i + 1, j + 1):
            if min(end) >= 0:
                ends[end] += count
    return ends


def kreweras(n, i=0, j=0):
    return _walks(n)[i, j]


def multinomial(a, b, c):
    return comb(a + b + c, a) * comb(b + c, b)


def trinomial(n, a, b):
    return comb(n, a) * comb(n - a, b) if a <= n else 0


def bell(n):
    return sum(stirling2(n, k) for k in range(n + 1))


def partitions(count):
    numbers = [1] + [0] * (count - 1)
    for part in range(1, count):
        for n in range(part, count):
            numbers[n] += numbers[n - part]
    return numbers


def triangle(f, rows):
    return [[f(n, k) for k in range(n + 1)] for n in range(rows)]


def cube(f, side, dimension=2):
    if dimension == 1:
        return [f(n) for n in range(side)]
    return [cube(lambda *rest, n=n: f(n, *rest), side, dimension - 1) for n in range(side)]
