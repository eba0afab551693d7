r"""
The Padé approximant of a series in one variable, from the shortest recurrence of its coefficients.
"""

import numpy as np
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_bms._types import Array, Polynomial
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.lifting import RationalVector, guesses, is_lifted
from sage_bms.univariate.large_primes import quickest_recurrence
from sage_bms.univariate.polynomials import to_sage, trimmed


def series_approximant(
    A: Arithmetic, algorithm: str | None, f: Polynomial, m: int, n: int
) -> tuple[Polynomial, Polynomial]:
    r"""
    Return `b` and the monic `a` of least degree with `a f \equiv b \pmod{x^{m + n + 1}}` and `\deg b \le m`.

    Modulo a prime that degree can only fall, so over `\QQ` a lifted denominator that fits is the least.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.points.series import series_approximant
        sage: R.<x> = QQ[]
        sage: series_approximant(arithmetic(QQ), None, 1 + x^2, 1, 1)
        (x, x)
    """
    ring, precision = f.parent(), m + n + 1
    f = f.truncate(precision)
    if not is_lifted(A, algorithm):
        a = to_sage(A, _denominator(A, A.encode(f.padded_list(precision)), n), ring)
        return (a * f).truncate(precision), a
    series = RationalVector.of(f.padded_list(precision))

    def image(B: Arithmetic) -> tuple[int, list[Array]]:
        a = _denominator(B, series.modulo(B), n)
        return len(a), [B.to_integers(a[::-1])]

    for _, [(numerators, denominator)] in guesses(image):
        a = ring(ring.change_ring(ZZ)(list(map(Integer, numerators[::-1])))) / Integer(denominator)
        if (b := (a * f).truncate(precision)).degree() <= m:
            break
    return b, a


def _denominator(A: Arithmetic, series: Array, n: int) -> Array:
    r"""Return the coefficients of the denominator; reversed, it holds at `n` shifts of the last `2n` terms."""
    if not n:
        return A.array([A.one])
    minimal, auxiliary = quickest_recurrence(A, np.concatenate([A.zeros(n), series])[-2 * n :])
    length = len(minimal) - 1
    if length > n:  # the auxiliary polynomial holds at length - 1 shifts
        minimal = np.concatenate([A.zeros(length - 1 - n), auxiliary])
        minimal = np.concatenate([minimal, A.zeros(n + 1 - len(minimal))])
    a = trimmed(minimal[::-1])
    return A.mul(a, A.inv(a[-1]))
