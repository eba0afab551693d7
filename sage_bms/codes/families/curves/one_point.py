r"""
One-point codes on a curve that is given by its equations.
"""

from collections.abc import Iterable
from math import gcd

from sage.rings.ideal import Ideal_generic
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_bms._arguments.integers import read_integer
from sage_bms._types import PointsLike, Polynomial
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.families.curves.code import CurveCode, DivisorSpace, DualCurveCode
from sage_bms.codes.families.curves.curve import WeightedCurve
from sage_bms.codes.families.curves.decoder import CurveBMSDecoder
from sage_bms.codes.families.curves.encoders import CurvePolynomialEncoder, CurveVectorEncoder
from sage_bms.codes.families.curves.farr_gao import CurveFarrGaoDecoder
from sage_bms.codes.families.curves.listing import CurveListDecoder
from sage_bms.codes.families.curves.term_basis import Checks
from sage_bms.groebner.ideals import certain_ideal
from sage_bms.monomials.polynomials import from_terms, terms


class OnePointCode(CurveCode):
    r"""
    The values of the functions of pole order at most ``m`` on a curve with one place at infinity.

    The weights are checked: each element of the ideal's Gröbner basis must have exactly two monomials of
    its highest weight, and no two standard monomials the same weight. The curve may be singular.

    INPUT:

    - ``ideal`` -- the ideal of an affine curve, in a polynomial ring over a finite field
    - ``weights`` -- the pole order of each variable at infinity
    - ``m`` -- an integer
    - ``points`` -- distinct points of the curve; by default all its rational points,
      sorted by their coordinates, each read as the integer that stands for it

    EXAMPLES:

    Suzuki's curve over `\mathbf{F}_{8}` has the pole orders 8, 10, 12 and 13::

        sage: from sage_bms import OnePointCode
        sage: R.<x,y,z,w> = GF(8)[]
        sage: I = R.ideal(y^8 + y + x^2*(x^8 + x), z + x^5 + y^4, w + x*y^4 + z^4)
        sage: C = OnePointCode(I, (8, 10, 12, 13), 45); C
        [64, 32] one-point code over GF(8)
        sage: C.genus(), C.designed_distance(), C.order_bound()
        (14, 19, 20)
        sage: sent = C.random_element()
        sage: C.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 9)(sent)) == sent
        True
    """

    _name = "one-point"

    def __init__(
        self, ideal: Ideal_generic, weights: Iterable[int], m: int, points: PointsLike = None
    ) -> None:
        if not isinstance(ideal, Ideal_generic):
            raise TypeError(f"expected an ideal of a polynomial ring, not {ideal!r}")
        m, ring = read_integer("m", m), ideal.ring()
        curve = WeightedCurve(ring, ideal.gens(), weights, points)
        self._place_on(curve, m, (ring.ideal(ideal.gens()), curve.weights, m, curve.points))

    def _place_on(self, curve: WeightedCurve, m: int, arguments: tuple) -> None:
        self._curve, first = curve, Checks(curve.basis, curve.basis.count(m))
        CurveCode.__init__(self, arguments, DivisorSpace(self._name, curve, m, [first]))

    def _weighted_curve(self) -> WeightedCurve:
        r"""Return the curve whose first monomials span the code."""
        return self._curve

    def ideal(self) -> Ideal_generic:
        r"""
        Return the ideal of the curve.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(4, 20).ideal().gens()
            [x^5 + y^4 + y]
        """
        return certain_ideal(self._curve.ring, self._curve.equations or [0])

    def weights(self) -> tuple[Integer, ...]:
        r"""
        Return the pole order of each variable.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(4, 20).weights()
            (4, 5)
        """
        return tuple(map(Integer, self._curve.weights))

    def pole_order_bound(self) -> Integer:
        r"""
        Return `m`, the largest pole order that the code allows.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(4, 20).pole_order_bound()
            20
        """
        return Integer(self._space.degree)

    def pole_orders(self) -> tuple[Integer, ...]:
        r"""
        Return the pole orders of :meth:`basis_functions`.

        EXAMPLES:

        The order 8 is missing, since `x^4` equals `x` at all points::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 9).pole_orders()
            (0, 2, 3, 4, 5, 6, 7, 9)
        """
        return tuple(map(Integer, self._curve.basis.orders[: self.dimension()].tolist()))

    def basis_functions(self) -> tuple[Polynomial, ...]:
        r"""
        Return the monomials whose values are the rows of the generator matrix, by rising pole order.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(3, 9).basis_functions()
            (1, x, y, x^2, x*y, y^2, x^3)
        """
        ring = self._curve.ring
        one = ring.base_ring().one()
        return tuple(from_terms(ring, {e: one}) for e in self._curve.exponents(self.dimension()))


class CabCode(OnePointCode):
    r"""
    The one-point code on a plane `C_{ab}` curve.

    Such a curve has the terms `y^a` and `x^b` with coprime `a` and `b`, and otherwise only terms `x^i y^j` with
    `ai + bj < ab`. Then `x` and `y` have the pole orders `a` and `b`. Elliptic curves are of this kind, and
    so are hyperelliptic curves of odd degree.

    INPUT:

    - ``equation`` -- the curve's polynomial, in two variables over a finite field
    - ``m`` -- the largest pole order
    - ``points`` -- distinct points of the curve; by default all its rational points

    EXAMPLES::

        sage: from sage_bms import CabCode
        sage: R.<x,y> = GF(31)[]
        sage: C = CabCode(y^2 - x^3 - 3, 20); C
        [42, 20] C_ab code over GF(31)
        sage: C.weights(), C.order_bound(), C.dual_code().order_bound()
        ((2, 3), 22, 20)
        sage: CabCode(y^2 - x^4 - 1, 5)
        Traceback (most recent call last):
        ...
        ValueError: a C_ab curve has coprime positive degrees in its two variables, not 4 and 2:
        only those give it the one place at infinity that a one-point code needs. Change the coordinates
        so that one point lies at infinity, or use codes.EvaluationAGCode, which has the decoder 'BMS' too
    """

    _name = "C_ab"

    def __init__(self, equation: MPolynomial, m: int, points: PointsLike = None) -> None:
        if not isinstance(equation, MPolynomial) or equation.parent().ngens() != 2:
            raise TypeError(f"expected a polynomial in two variables, not {equation!r}")
        m = read_integer("m", m)
        b, a = (max((e[v] for e in terms(equation)), default=0) for v in range(2))
        if gcd(a, b) != 1 or not a * b:
            raise ValueError(
                f"a C_ab curve has coprime positive degrees in its two variables, not {b} and {a}: "
                "only those give it the one place at infinity that a one-point code needs. Change the "
                "coordinates so that one point lies at infinity, or use codes.EvaluationAGCode, "
                "which has the decoder 'BMS' too"
            )
        curve = WeightedCurve(equation.parent(), [equation], (a, b), points)
        self._place_on(curve, m, (equation, m, curve.points))

    def _latex_(self) -> str:
        return super()._latex_().replace("C_ab", r"}C_{ab}\text{")


give_tables(
    OnePointCode,
    {"EvaluationVector": CurveVectorEncoder, "EvaluationPolynomial": CurvePolynomialEncoder},
    {"BMS": CurveBMSDecoder, "FarrGao": CurveFarrGaoDecoder, "List": CurveListDecoder},
)
give_tables(
    DualCurveCode,
    {"EvaluationVector": CurveVectorEncoder},
    {"BMS": CurveBMSDecoder, "List": CurveListDecoder},
)
