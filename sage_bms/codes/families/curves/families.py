r"""
Codes on the Hermitian, norm-trace and Klein curves.
"""

from weakref import WeakValueDictionary

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element

from sage_bms._arguments.integers import read_integer
from sage_bms._types import Array, Field
from sage_bms.codes.families.curves.code import CurveCode, DivisorSpace
from sage_bms.codes.families.curves.curve import WeightedCurve
from sage_bms.codes.families.curves.one_point import OnePointCode
from sage_bms.codes.families.curves.term_basis import MAX_LENGTH, Checks, Generators, TermBasis
from sage_bms.kernels.arithmetic import Arithmetic

#: The norm-trace curves in use, so that the codes on one share its tables.
_CURVES: WeakValueDictionary[tuple[int, int, int], WeightedCurve] = WeakValueDictionary()


def _norm_trace_curve(q: int, r: int, field: Field) -> WeightedCurve:
    r"""Return the curve on which the trace of `y` down to `\mathbf{F}_{q}` is the norm of `x`."""
    if r < 2:
        raise ValueError(f"r must be at least 2, not {r}")
    if q > 1 and (max(q, r) > MAX_LENGTH or q ** (2 * r - 1) > MAX_LENGTH):
        raise ValueError(f"the length {q}^{2 * r - 1} is above the limit of {MAX_LENGTH} for codes on curves")
    if q < 2 or not Integer(q).is_prime_power():
        raise ValueError(f"q must be a prime power, not {q}")
    field = GF(q**r) if field is None else field
    if not isinstance(field, FiniteField) or field.order() != q**r:
        raise ValueError(f"the field must have {q**r} elements, and {field} does not")
    if (curve := _CURVES.get((q, r, id(field)))) is None or curve.ring.base_ring() is not field:
        ring = PolynomialRing(field, "x,y")
        (x, y), norm = ring.gens(), (q**r - 1) // (q - 1)
        equation = sum(y ** (q**i) for i in range(r)) - x**norm
        curve = _CURVES[q, r, id(field)] = WeightedCurve(ring, [equation], (q ** (r - 1), norm))
    return curve


class HermitianCode(OnePointCode):
    r"""
    The one-point code of length `q^3` on the Hermitian curve `y^q + y = x^{q+1}` over `\mathbf{F}_{q^2}`.

    It is spanned by the values of the monomials `x^i y^j` with `qi + (q + 1)j \le m`. The points are
    sorted by `x`, then by `y`, each read as the integer that stands for it.

    INPUT:

    - ``q`` -- a prime power, at most 25
    - ``m`` -- the largest pole order, an integer
    - ``field`` -- a field of `q^2` elements; by default ``GF(q^2)``

    EXAMPLES::

        sage: from sage_bms import HermitianCode
        sage: C = HermitianCode(4, 37); C
        [64, 32] Hermitian code over GF(16)
        sage: C.minimum_distance()
        27
        sage: sent = C.random_element()
        sage: received = channels.StaticErrorRateChannel(C.ambient_space(), 13)(sent)
        sage: C.decoder("BMS").decode_to_code(received) == sent
        True
    """

    _name = "Hermitian"

    def __init__(self, q: int, m: int, field: Field = None) -> None:
        q, m = read_integer("q", q), read_integer("m", m)
        curve = _norm_trace_curve(q, 2, field)
        self._place_on(curve, m, (q, m, curve.ring.base_ring()))

    def dual_code(self) -> "HermitianCode":
        r"""
        Return the dual, which is the Hermitian code for `n + 2g - 2 - m`.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(4, 20).dual_code().pole_order_bound()
            54
        """
        q, m, field = self._arguments
        return HermitianCode(q, q**3 + q * (q - 1) - 2 - m, field)

    def _check_rows(self) -> Array:
        return self.dual_code()._span().rows

    def _distance_by_theorem(self) -> int:
        r"""On this curve the minimum distance equals the order bound."""
        return int(self.order_bound())


class NormTraceCode(OnePointCode):
    r"""
    The one-point code of length `q^{2r-1}` on the norm-trace curve over `\mathbf{F}_{q^r}`.

    The curve is `y^{q^{r-1}} + \dots + y^q + y = x^{(q^r - 1)/(q - 1)}`; for `r = 2` it is the Hermitian one.

    INPUT:

    - ``q`` -- a prime power
    - ``r`` -- an integer, at least 2
    - ``m`` -- the largest pole order
    - ``field`` -- a field of `q^r` elements; by default ``GF(q^r)``

    EXAMPLES::

        sage: from sage_bms import NormTraceCode
        sage: C = NormTraceCode(2, 3, 26); C
        [32, 18] norm-trace code over GF(8)
        sage: C.weights(), C.designed_distance(), C.order_bound()
        ((4, 7), 6, 7)
    """

    _name = "norm-trace"

    def __init__(self, q: int, r: int, m: int, field: Field = None) -> None:
        q, r, m = read_integer("q", q), read_integer("r", r), read_integer("m", m)
        curve = _norm_trace_curve(q, r, field)
        self._place_on(curve, m, (q, r, m, curve.ring.base_ring()))


class KleinCode(OnePointCode):
    r"""
    The one-point code on Klein's quartic `X^3 Y + Y^3 Z + Z^3 X = 0`, with poles at `(0 : 1 : 0)`.

    With `x = X/Z` and `y = Y/Z`, its functions are spanned by the `x^i y^j` in the cone `i \le 2j`, of pole
    order `2i + 3j`. That semigroup is generated by `u = y`, `v = xy` and `w = x^2 y`, and these are the
    variables of the code's ring and the coordinates of its points; `(1 : 0 : 0)` becomes `(0, 0, -1)`.

    INPUT:

    - ``m`` -- the largest pole order
    - ``field`` -- a finite field; by default ``GF(8)``, where the length is 23

    EXAMPLES::

        sage: from sage_bms import KleinCode
        sage: C = KleinCode(8); C
        [23, 6] Klein code over GF(8)
        sage: C.basis_functions(), C.pole_orders()
        ((1, u, v, u^2, w, u*v), (0, 3, 5, 6, 7, 8))
        sage: C.decoder("BMS").decoding_radius()
        7
    """

    _name = "Klein"

    def __init__(self, m: int, field: Field = None) -> None:
        m, field = read_integer("m", m), GF(8) if field is None else field
        if not isinstance(field, FiniteField):
            raise ValueError(f"a code needs a finite field, not {field}")
        if field.order() > MAX_LENGTH:
            raise ValueError(f"the field may have at most {MAX_LENGTH} elements, not {field.order()}")
        ring = PolynomialRing(field, "u,v,w")
        u, v, w = ring.gens()
        equations = [v**2 - u * w, v * w + u**4 + v, w**2 + u**3 * v + w]
        self._place_on(WeightedCurve(ring, equations, (3, 5, 7)), m, (m, field))


def _two_point_basis(q: int, r: int) -> list[tuple[int, int, int]]:
    r"""
    Return a basis over `k[x]` of the Hermitian functions with a pole of order at most `r`
    at the origin, as triples of the order at infinity and the exponents of `x` and `y`.
    """
    least: dict[int, tuple[int, int, int]] = {}
    for i in range(q + 1):
        first = -((r + i) // (q + 1))  # x and y vanish to the orders 1 and q + 1 at the origin
        for j in range(first, first + q):
            monomial = (q * i + (q + 1) * j, i, j)
            least[j % q] = min(least.get(j % q, monomial), monomial)
    return sorted(least.values())


def _two_point_span(A: Arithmetic, q: int, x: Array, y: Array, m: int, r: int) -> Checks:
    def generators(allowed: int) -> Generators:
        monomials = _two_point_basis(q, allowed)
        values = [A.mul(A.power(x, i), A.power(y, j % (q * q - 1))) for _, i, j in monomials]
        return Generators(np.array(values), np.array([order - monomials[0][0] for order, _, _ in monomials]))

    basis = TermBasis.of_module(A, x, generators(0), generators(r))
    return Checks(basis, basis.count(m - _two_point_basis(q, r)[0][0]))


class TwoPointHermitianCode(CurveCode):
    r"""
    The code of length `q^3 - 1` on the Hermitian curve, for the divisor `m Q + r P`.

    Here `Q` is the place at infinity and `P` the origin. The points are those of :class:`HermitianCode` without
    the origin. A negative `m` or `r` asks for a zero in place of a pole. The functions with any pole at `Q` form a
    module over those of the one-point codes, and the decoder runs BMS over that module. It does so
    with `P` and `Q` exchanged if that gives a better order bound.

    INPUT:

    - ``q`` -- a prime power, at most 25
    - ``m``, ``r`` -- the largest pole orders at infinity and at the origin, any integers
    - ``field`` -- a field of `q^2` elements; by default ``GF(q^2)``

    EXAMPLES:

    With `r = 0`, the code of this length and dimension has the order bound 4::

        sage: from sage_bms import TwoPointHermitianCode
        sage: C = TwoPointHermitianCode(4, 61, -2); C
        [63, 54] two-point Hermitian code over GF(16)
        sage: C.order_bound()
        6
    """

    def __init__(self, q: int, m: int, r: int, field: Field = None) -> None:
        q, m, r = read_integer("q", q), read_integer("m", m), read_integer("r", r)
        curve = _norm_trace_curve(q, 2, field)
        A, (x, y) = curve.arithmetic, curve.coordinates[:, 1:]
        # The automorphism that takes (x, y) to (x/y, 1/y) exchanges the two places.
        spans = [_two_point_span(A, q, x, y, m, r), _two_point_span(A, q, A.mul(x, A.inv(y)), A.inv(y), r, m)]
        super().__init__((q, m, r, A.field), DivisorSpace("two-point Hermitian", curve, m + r, spans))

    def basis_functions(self) -> tuple[Element, ...]:
        r"""
        Return the functions whose values are the rows of the generator matrix, by rising pole order at `Q`.

        EXAMPLES::

            sage: from sage_bms import TwoPointHermitianCode
            sage: TwoPointHermitianCode(2, 2, 2).basis_functions()
            (x/y, 1, x^2/y, x)
        """
        (q, _, r, _), (terms, known) = self._arguments, self._space.ways[0]
        x, y = self._space.curve.ring.fraction_field().gens()
        basis = _two_point_basis(q, r)
        generators = {order - basis[0][0]: x**i * y**j for order, i, j in basis}
        orders = terms.module.orders[terms.generators[:known]].tolist()
        return tuple(
            x**b * generators[s] for s, b in zip(orders, terms.exponents[:known].tolist(), strict=True)
        )
