r"""
Between Sage's polynomials in one variable and arrays of scalars, for many coefficients.
"""

import numpy as np

from sage_bms._compat import integer_from_element
from sage_bms._types import Array, Polynomial, PolynomialRing
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.polynomials import to_sage, trimmed


def coefficient_array(A: Arithmetic, f: Polynomial) -> Array:
    r"""Return the coefficients of a polynomial that is known to lie over the arithmetic's field."""
    elements = f.list()
    if A.kernel is None:
        return A.array(elements)
    return np.fromiter(map(integer_from_element(A.field), elements), A.dtype, len(elements))


def sage_polynomials(A: Arithmetic, ring: PolynomialRing, entries: Array) -> list[Polynomial]:
    r"""Return Sage's polynomials for the rows of an array, in the quickest way that the ring's class has."""
    kind = type(ring.zero())
    if A.kernel and kind.__name__ == "Polynomial_zmod_flint":
        return [kind(ring, trimmed(f).tolist(), check=False) for f in entries]
    if not A.kernel or kind.__name__ != "Polynomial_ZZ_pEX":
        return [to_sage(A, trimmed(f), ring) for f in entries]
    # Sage takes far longer to hand an element to NTL than to shift and add.
    constants = {c: ring(A.element(c)) for c in np.unique(entries).tolist()}
    result = []
    for f in entries:
        parts, span = [constants[c] for c in trimmed(f).tolist()] or [ring.zero()], 1
        while len(parts) > 1:
            pairs = [low + high.shift(span) for low, high in zip(parts[::2], parts[1::2], strict=False)]
            parts, span = pairs + parts[2 * len(pairs) :], 2 * span
        result.append(parts[0])
    return result
