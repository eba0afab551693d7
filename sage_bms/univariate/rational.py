r"""
Division modulo a polynomial over the rationals.

The inverse of the divisor can be far longer than the quotients. So it is only found modulo powers of a prime,
by Newton's iteration, until the quotients can be read off and checked.
"""

from collections.abc import Sequence

from gmpy2 import invert, mpz
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_bms._types import Array, Polynomial
from sage_bms.linear.lifting import lifting_primes, object_array, reconstructed


def quotients_modulo(f: Polynomial, divisor: Polynomial, dividends: Sequence[Polynomial]) -> list[Polynomial]:
    r"""
    Return each dividend over ``divisor`` modulo `f`; those two are coprime, and all have integer coefficients.

    EXAMPLES::

        sage: from sage_bms.univariate.rational import quotients_modulo
        sage: R.<t> = QQ[]
        sage: quotients_modulo(3*t^2 - 2, 6*t, [R(1), t + 5])
        [1/4*t, 5/4*t + 1/6]
    """
    ring, integral = f.parent(), f.parent().change_ring(ZZ)
    f, divisor, degree = integral(f), integral(divisor), f.degree()
    f //= f.content()
    coefficients = object_array(map(mpz, f.list()))

    def residues(g: Polynomial, modulus: mpz) -> Array:
        rest, lead = object_array(map(mpz, g.list())) % modulus, abs(coefficients[-1])
        unit = -invert(modulus, lead) if lead > 1 else 0
        for k in reversed(range(degree, len(rest))):
            c = (
                rest[k] % modulus
            )  # to which a short multiple of the modulus is added, so that it can be divided
            rest[k - degree : k] -= coefficients[:-1] * ((c + c * unit % lead * modulus) // coefficients[-1])
        return rest[:degree] % modulus

    def polynomial(values: Array) -> Polynomial:
        return integral(list(map(Integer, values)))

    def doubled(g: Polynomial, low: Array) -> Array:
        r"""Return the quotient of `g` modulo the square of the modulus, from that modulo the modulus."""
        error = polynomial(residues(g - divisor * (h := polynomial(low)), modulus**2) // modulus)
        return object_array(map(mpz, (h + polynomial(residues(inverse * error, modulus) * modulus)).list()))

    def checked(g: Polynomial, guess: Array, known: mpz) -> Polynomial | None:
        if lifted := reconstructed(guess, known, scale):
            numerator, denominator = polynomial(lifted.numerators), Integer(lifted.denominator)
            if (difference := numerator * divisor - g * denominator) // f * f == difference:
                return ring(numerator) / denominator
        return None

    for p in lifting_primes():
        image = f.change_ring(GF(p))
        gcd, start, _ = divisor.change_ring(GF(p)).xgcd(image)
        if image.degree() == degree and gcd.degree() == 0:
            break
    inverse, exponent, modulus, scale = (start / gcd[0]).change_ring(ZZ), 1, mpz(p), mpz(1)
    # Denominators are mostly a little below the root of the discriminant, so the doubling aims at such a length.
    aim = degree * max(c.bit_length() for c in coefficients) // 62 + 4
    found: list[Polynomial] = []
    while len(found) < len(dividends):
        g = integral(dividends[len(found)])
        if exponent >= aim or 8 * exponent <= aim:
            low = residues(g * inverse, modulus)
            # The quotients tend to share their denominator, and a numerator alone needs half of the digits.
            h = checked(g, low, modulus) if found else None
            if h is not None or (h := checked(g, doubled(g, low), modulus**2)) is not None:
                found.append(h)
                scale = mpz(h.denominator())
                continue
        higher = doubled(integral.one(), object_array(map(mpz, inverse.list())))
        exponent = next(
            (e for k in range(64) if exponent < (e := -(-aim >> k)) <= 2 * exponent), 2 * exponent
        )
        modulus = mpz(p) ** exponent
        inverse = polynomial(higher % modulus)
    return found
