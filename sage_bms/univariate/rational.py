r"""
Division modulo a polynomial over the rationals.

The inverse of the divisor can be far longer than the quotients. So it is only found modulo primes, of which
there are just enough for the quotients to be read off and checked.
"""

from collections.abc import Sequence

from gmpy2 import mpz
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import GCD_list, Integer

from sage_bms._types import Array, Polynomial
from sage_bms.kernels.loader import compiled
from sage_bms.linear.lifting import RationalVector, batch_guesses, gmp_integers, kernel_fields
from sage_bms.linear.remainders import Digits


def quotients_modulo(
    f: Polynomial, divisor: Polynomial, dividends: Sequence[Polynomial], algorithm: str | None = None
) -> list[RationalVector]:
    r"""
    Return the coefficients of each dividend over ``divisor`` modulo `f`.

    All are polynomials over the integers; `f` has the highest degree, and is primitive and coprime to ``divisor``.

    EXAMPLES::

        sage: from sage_bms.univariate.rational import quotients_modulo
        sage: R.<t> = ZZ[]
        sage: [h.entries().tolist() for h in quotients_modulo(3*t^2 - 2, 6*t, [R(1), t + 5])]
        [[0, 1/4], [1/6, 5/4]]
    """
    if not dividends:
        return []
    length, content = f.degree() + 1, GCD_list([g.content() for g in (divisor, *dividends)])
    divisor, *dividends = (g // content for g in (divisor, *dividends))
    given = Digits(gmp_integers(c for g in (f, divisor, *dividends) for c in g.padded_list(length)))

    def images(primes: list[int]) -> tuple[list[bool], Array]:
        blocks = given.modulo(primes).astype("u4", "C").reshape(len(primes), -1, length)
        return divide_modulo(primes, blocks, algorithm), blocks[:, 2:, :-1]

    def is_quotient(h: RationalVector, g: Polynomial) -> bool:
        return not (f.parent()(list(map(Integer, h.numerators))) * divisor - g * Integer(h.denominator)) % f

    # The first primes are as long as the root of the discriminant, which often suffices, unless they would cost more
    # than a few attempts at reconstruction.
    count = min(length * max(c.nbits() for c in f.list()) // 31, 4096 // length) + 2
    for numerators, denominator in batch_guesses(images, count):
        found = [RationalVector(row, denominator) for row in numerators.reshape(len(dividends), -1)]
        if all(map(is_quotient, found, dividends)):
            break
    return found


def are_multiples(f: Polynomial, rows: Array, parts: Sequence[tuple[Polynomial, Sequence[int]]]) -> bool:
    r"""
    Return whether `f` divides, over the integers, the polynomial that each row of GMP's integers stands for.

    That is a sum over ``parts``: a polynomial, times the one whose coefficients the row has at those places.

    One division serves all, with the rows as the digits of a single one. If the quotient has short digits, its
    product with `f` has no carries, and the identity holds digit by digit. Mignotte's bound says how short they are.

    EXAMPLES::

        sage: import numpy as np
        sage: from gmpy2 import mpz
        sage: from sage_bms.univariate.rational import are_multiples
        sage: R.<t> = ZZ[]
        sage: rows, parts = np.array([[1, 1, 0], [0, 1, -2]], object) * mpz(1), [(t - 1, [0, 1]), (t^2 - t, [2])]
        sage: are_multiples(t - 1, rows, parts), are_multiples(t + 1, rows, parts)
        (True, False)
    """

    def bits(g: Polynomial) -> int:
        return int(max(map(abs, g.list()), default=0) * (g.degree() + 1)).bit_length()

    total = int(max(map(abs, rows.flat)) * rows.shape[1]).bit_length() + max(bits(g) for g, _ in parts)
    degree = int(max(g.degree() + len(places) for g, places in parts) - f.degree())
    short = max(0, total + max(0, degree) + 1 - int(f.leading_coefficient()).bit_length())
    width = short + bits(f) + 2
    packed = rows[0]
    for row in rows[1:]:
        packed = (packed << width) + row
    ring = f.parent()
    products = (g * ring([Integer(packed[k]) for k in places]) for g, places in parts)
    quotient, rest = sum(products, ring.zero()).quo_rem(f)
    ones = sum(mpz(1) << width * k for k in range(len(rows)))
    offset, beyond = ones << short, ~((ones << short + 1) - ones)
    return not rest and not any((c + offset) & beyond for c in gmp_integers(quotient.list()))


def divide_modulo(primes: list[int], blocks: Array, algorithm: str | None) -> list[bool]:
    r"""Do :func:`_divide` for each of some primes of 31 bits and its block of rows."""
    if algorithm != "generic" and (kernel := compiled("krylov")):
        return list(map(kernel.divide, kernel_fields(primes), blocks))
    return list(map(_divide, primes, blocks))


def _divide(p: int, rows: Array) -> bool:
    r"""
    Divide all rows but the first two by the second, modulo `p` and the first, in place; return whether that works.

    The first must be the only one whose last coefficient is not zero.
    """
    f, divisor, *dividends = map(GF(p)["t"], rows.tolist())
    if not rows[0, -1] or f.gcd(divisor).degree():
        return False
    inverse = divisor.inverse_mod(f)
    for row, g in zip(rows[2:], dividends, strict=True):
        row[:] = list(map(int, (g * inverse % f).padded_list(len(row))))
    return True
