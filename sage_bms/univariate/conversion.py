r"""
Between Sage's polynomials in one variable and arrays of scalars, for many coefficients.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from sage.rings.finite_rings.integer_mod_ring import Zmod

from sage_bms._compat import integer_from_element
from sage_bms._types import Array, Polynomial, PolynomialRing
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.ntl_digits import ntl_digits
from sage_bms.univariate.polynomials import to_sage, trimmed


def coefficient_arrays(A: Arithmetic, polynomials: Sequence[Polynomial]) -> Iterator[Array]:
    r"""Yield the coefficients of polynomials of one ring over the arithmetic's field."""
    if A.kernel is None:
        yield from (A.array(f.list()) for f in polynomials)
        return
    if polynomials and (digits := ntl_digits(A, polynomials[0].parent())):
        yield from digits.read(polynomials)
        return
    bits, convert = int(A.field.order()).bit_length(), integer_from_element(A.field)
    together = max(1, 62 // bits)
    for start in range(0, len(polynomials), together):
        group = polynomials[start : start + together]
        lengths = [int(f.degree()) + 1 for f in group]
        if type(group[0]).__name__ != "Polynomial_zmod_flint" or sum(lengths) < 2 * max(lengths) + 16 * len(
            group
        ):
            yield from (np.fromiter(map(convert, f.list()), A.dtype) for f in group)
            continue
        # Sage makes an object for each coefficient that it lists, so several are listed as the bits of one.
        wide = Zmod(1 << 62)["x"]
        packed = sum((wide(f) * (1 << bits * k) for k, f in enumerate(group)), wide.zero())
        words = np.fromiter(map(int, packed.list()), np.int64)
        yield from ((words[:n] >> bits * k & (1 << bits) - 1).astype(A.dtype) for k, n in enumerate(lengths))


def sage_polynomials(A: Arithmetic, ring: PolynomialRing, entries: Array) -> list[Polynomial]:
    r"""Return Sage's polynomials for the rows of an array, in the quickest way that the ring's class has."""
    kind = type(ring.zero())
    if A.kernel and kind.__name__ == "Polynomial_zmod_flint":
        return [kind(ring, trimmed(f).tolist(), check=False) for f in entries]
    if digits := ntl_digits(A, ring):
        return [digits.write(trimmed(f)) for f in entries]
    return [to_sage(A, trimmed(f), ring) for f in entries]
