r"""
Sage's generalized Reed--Solomon and Goppa codes, described as alternant codes.
"""

from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode

from sage_bms._compat import goppa_description
from sage_bms._types import Array, Polynomial
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.univariate.polynomials import Points


def grs_arrays(A: Arithmetic, code: GeneralizedReedSolomonCode) -> tuple[Array, Array]:
    r"""Return the scalars of the points and of the column multipliers, without vectors if the code has arrays."""
    points, multipliers = getattr(code, "_grs_arrays", None) or (
        code.evaluation_points(),
        code.column_multipliers(),
    )
    return A.encode(points), A.encode(multipliers)


def grs_engine(code: GeneralizedReedSolomonCode, algorithm: str | None = None) -> AlternantEngine:
    r"""Return the engine of a generalized Reed--Solomon code, whose multipliers are those of the dual."""
    A = arithmetic(code.base_field(), algorithm)
    locators, columns = grs_arrays(A, code)
    points = Points(A, locators, len(locators))
    multipliers = A.mul(points.weights, A.inv(columns))
    engine = AlternantEngine(
        A.field, locators, multipliers, code.length() - code.dimension(), algorithm=algorithm
    )
    if points.fast_method(engine.checks):
        engine.points = points  # whose transform or tree is not made again
    return engine


def grs_message(engine: AlternantEngine, codeword: Array) -> Array:
    r"""Return the coefficients of the polynomial that a codeword of a :func:`grs_engine` evaluates."""
    return engine.points.interpolate_weighted(
        engine.arithmetic.mul(codeword, engine.multipliers), engine.checks
    )


def goppa_engine(code: GoppaCode, algorithm: str | None = None) -> AlternantEngine:
    r"""Return the engine of a Goppa code, with as many checks as are known."""
    given, support = goppa_description(code)
    if given.degree() < 1:
        raise ValueError("the Goppa polynomial must not be constant")
    polynomial = _strongest_goppa_polynomial(given)
    A = arithmetic(polynomial.base_ring(), algorithm)
    points = A.encode(map(A.field, support))  # as the code's own g(a) reads them
    checks = int(polynomial.degree())
    multipliers = A.inv(Points(A, points, checks).evaluate(A.encode(polynomial.list())))
    return AlternantEngine(A.field, points, multipliers, checks, code.base_field(), algorithm=algorithm)


def _strongest_goppa_polynomial(polynomial: Polynomial) -> Polynomial:
    r"""
    Return a multiple of a Goppa polynomial that defines the same code over the prime field.

    A word `c` is a codeword when the polynomial divides the derivative of `\prod (z - x_i)^{c_i}`.
    A derivative has no term of degree `-1` modulo `p` about any point, so a root of such
    a multiplicity counts once more. For a square-free binary polynomial this gives its square.
    """
    p = polynomial.base_ring().characteristic()
    result = polynomial
    if polynomial.degree() >= p - 1:
        for factor, multiplicity in polynomial.factor():
            if (multiplicity + 1) % p == 0:
                result *= factor
    return result
