r"""
Farr and Gao's polynomial codes: the values of the smallest monomials on any set of points.

EXAMPLES:

Send a polynomial, damage two values, and get it back::

    sage: from sage_bms import PolynomialEvaluationCode
    sage: R.<x,y> = GF(3)[]
    sage: C = PolynomialEvaluationCode(GF(3)^2, 3, R)
    sage: word = C.encode(x + 2*y + 1, "EvaluationPolynomial")
    sage: word[0] += 1; word[5] += 2
    sage: C.unencode(C.decode_to_code(word), "EvaluationPolynomial")
    x - y + 1
"""

from collections import Counter

from sage.coding.linear_code import AbstractLinearCode
from sage.misc.cachefunc import cached_method
from sage.rings.ideal import Ideal_generic
from sage.rings.integer import Integer

from sage_bms._arguments.integers import read_integer
from sage_bms._arguments.points import read_points
from sage_bms._types import FieldElement, PointsLike, Polynomial, PolynomialRing
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.core.spans import SpannedCode
from sage_bms.codes.families.evaluation.encoders import PolynomialEncoder, VectorEncoder
from sage_bms.codes.families.evaluation.voting import VotingDecoder
from sage_bms.codes.interpolation.farr_gao import FarrGaoDecoder
from sage_bms.codes.interpolation.functions import Functions, MonomialSpan
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, from_terms
from sage_bms.points.conditions import point_array, to_elements
from sage_bms.points.ideal import vanishing_ideal


class _EvaluationCode(SpannedCode):
    r"""
    What the code that the first monomials span has in common with its dual.
    """

    def _make_span(self, algorithm: str | None) -> MonomialSpan:
        raise NotImplementedError

    def _monomial_span(self, algorithm: str | None) -> MonomialSpan:
        r"""Return the code as a span, in the arithmetic for ``algorithm``."""
        is_generic = arithmetic(self.base_field(), algorithm).kernel is None
        return self._make_span("generic" if is_generic else None)

    @cached_method
    def _span(self) -> MonomialSpan:
        return self._monomial_span(None)

    def _latex_(self) -> str:
        field = self.base_field()._latex_()
        return rf"[{self.length()}, {self.dimension()}] \text{{ {self._kind} over }} {field}"

    def order_bound(self) -> Integer:
        r"""
        Return the order bound, a lower bound on the minimum distance; ``"BMS"`` decodes up to half of it.

        It is Andersen and Geil's bound for a primary code and Feng and Rao's for a dual one, both from
        the pairs of monomials that behave well. It is never below the footprint bound, nor, on
        a curve with its weighted order, below Goppa's.

        EXAMPLES:

        On the Hermitian curve over the field with nine elements::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: R = PolynomialRing(GF(9), "y,x", order=TermOrder("wdeglex", (4, 3)))
            sage: points = [(b, a) for a in GF(9) for b in GF(9) if b^3 + b == a^4]
            sage: C = PolynomialEvaluationCode(points, 10, R)
            sage: C.order_bound(), C.dual_code().order_bound()
            (15, 8)
        """
        return Integer(self._span().order_bound())

    def _distance_by_theorem(self) -> int | None:
        r"""On a Cartesian product of sets it is the order bound, and so it is if that meets Singleton's."""
        bound = int(self.order_bound())
        return bound if self._span().basis.sides or bound == self.length() - self.dimension() + 1 else None


class PolynomialEvaluationCode(_EvaluationCode):
    r"""
    The code spanned by the values of the ``k`` smallest standard monomials at ``points``.

    Reed--Solomon, Reed--Muller and one-point algebraic-geometry codes all have this form.

    The encoders are ``"EvaluationVector"``, the default, and ``"EvaluationPolynomial"``.
    The decoders are ``"BMS"``, the default, up to half of :meth:`order_bound`, and ``"FarrGao"``.

    INPUT:

    - ``points`` -- distinct points, given as for :func:`~sage_bms.vanishing_ideal`; they are the places
      of the code. With a variable for each homogeneous coordinate, a projective point ``P`` is ``tuple(P)``
    - ``k`` -- the dimension, from 1 to the number of points
    - ``ring`` -- a polynomial ring over a finite field; its term order ranks the monomials

    EXAMPLES:

    On an elliptic curve, with the variables weighted by their pole orders::

        sage: from sage_bms import PolynomialEvaluationCode
        sage: R.<y,x> = PolynomialRing(GF(7), order=TermOrder("wdeglex", (3, 2)))
        sage: curve = [(b, a) for a in GF(7) for b in GF(7) if b^2 == a^3 + 3]
        sage: C = PolynomialEvaluationCode(curve, 4, R); C
        [12, 4] polynomial evaluation code over GF(7)
        sage: C.monomials(), C.order_bound()
        ([1, x, y, x^2], 8)
        sage: C.decode_to_code(vector(GF(7), [1, 1, 1, 0, 1, 1, 5, 1, 1, 2, 1, 1]))
        (1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1)
    """

    _kind = "polynomial evaluation code"

    def __init__(self, points: PointsLike, k: int, ring: PolynomialRing) -> None:
        variables, field = check_ring(ring).variables, ring.base_ring()
        if not field.is_finite():
            raise ValueError(f"the base field of a code must be finite, and {field} is not")
        A = arithmetic(field)
        self._points = [to_elements(A, point) for point in read_points(A, variables, points, projective=True)]
        for point, count in Counter(self._points).items():
            if count > 1:
                raise ValueError(f"the points of a code must be distinct, but {point} occurs {count} times")
        if not 1 <= (k := read_integer("the dimension", k)) <= len(self._points):
            raise ValueError(
                f"the dimension must lie between 1 and the {len(self._points)} points, not be {k}"
            )
        super().__init__((self._points, k, ring), field, len(self._points), k)
        self._ring = ring

    @cached_method
    def _make_span(self, algorithm: str | None) -> MonomialSpan:
        A, order = arithmetic(self.base_field(), algorithm), MonomialOrder.of_ring(self._ring)
        points = point_array(A, order.variables, read_points(A, order.variables, self._points))
        return MonomialSpan(Functions(A, order, points), int(self.dimension()))

    def evaluation_points(self) -> list[tuple[FieldElement, ...]]:
        r"""
        Return the points, in the order of the code's places.

        EXAMPLES::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: PolynomialEvaluationCode([(1, 2), (0, 0)], 1, GF(3)["x,y"]).evaluation_points()
            [(1, 2), (0, 0)]
        """
        return list(self._points)

    def polynomial_ring(self) -> PolynomialRing:
        r"""
        Return the ring of the messages.

        EXAMPLES::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: PolynomialEvaluationCode([0, 1], 1, GF(3)["t"]).polynomial_ring()
            Univariate Polynomial Ring in t over Finite Field of size 3
        """
        return self._ring

    def monomials(self) -> list[Polynomial]:
        r"""
        Return the monomials whose values are the rows of the generator matrix.

        EXAMPLES::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: PolynomialEvaluationCode(GF(2)^3, 5, GF(2)["x,y,z"]).monomials()
            [1, z, y, x, y*z]
        """
        one = self.base_field().one()
        return [from_terms(self._ring, {e: one}) for e in self._span().basis.exponents[: self.dimension()]]

    def vanishing_ideal(self) -> Ideal_generic:
        r"""
        Return the ideal of the points.

        EXAMPLES::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: PolynomialEvaluationCode(GF(3)^2, 3, GF(3)["x,y"]).vanishing_ideal().gens()
            [x^3 - x, y^3 - y]
        """
        return vanishing_ideal(self._points, self._ring)

    def dual_code(self) -> AbstractLinearCode:
        r"""
        Return the dual code, which has a ``"BMS"`` decoder too unless it is zero.

        EXAMPLES::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: PolynomialEvaluationCode(GF(3)^2, 3, GF(3)["x,y"]).dual_code()
            [9, 6] dual evaluation code over GF(3)
        """
        return DualEvaluationCode(self) if self.dimension() < self.length() else super().dual_code()


class DualEvaluationCode(_EvaluationCode):
    r"""
    The words that are orthogonal to a :class:`PolynomialEvaluationCode`, as its ``dual_code()`` returns them.

    The message of a codeword lists its products with the values of the remaining standard
    monomials. The decoder is ``"BMS"``, up to half of :meth:`order_bound`.

    INPUT:

    - ``code`` -- a polynomial evaluation code that is not the whole space

    EXAMPLES::

        sage: from sage_bms import PolynomialEvaluationCode
        sage: C = PolynomialEvaluationCode(GF(2)^3, 4, GF(2)["x,y,z"]).dual_code()
        sage: C.order_bound()
        4
        sage: C.decode_to_code(vector(GF(2), [1, 1, 1, 1, 0, 0, 1, 0]))
        (1, 1, 1, 1, 0, 0, 0, 0)
    """

    _kind = "dual evaluation code"

    def __init__(self, code: PolynomialEvaluationCode) -> None:
        if not isinstance(code, PolynomialEvaluationCode) or code.dimension() == code.length():
            raise ValueError(f"expected a polynomial evaluation code that is not the whole space, not {code}")
        super().__init__((code,), code.base_field(), code.length(), code.length() - code.dimension())
        self._primary = code

    @cached_method
    def _make_span(self, algorithm: str | None) -> MonomialSpan:
        primary = self._primary._monomial_span(algorithm)
        return MonomialSpan(primary.basis, primary.split, is_dual=True)

    def dual_code(self) -> PolynomialEvaluationCode:
        r"""
        Return the primary code.

        EXAMPLES::

            sage: from sage_bms import PolynomialEvaluationCode
            sage: C = PolynomialEvaluationCode(GF(3)^2, 3, GF(3)["x,y"])
            sage: C.dual_code().dual_code() is C
            True
        """
        return self._primary


give_tables(
    PolynomialEvaluationCode,
    {"EvaluationVector": VectorEncoder, "EvaluationPolynomial": PolynomialEncoder},
    {"BMS": VotingDecoder, "FarrGao": FarrGaoDecoder},
)
give_tables(DualEvaluationCode, {"EvaluationVector": VectorEncoder}, {"BMS": VotingDecoder})
