r"""
Reading what has a Taylor series at the origin: series, lazy or not, rational functions and lists of coefficients.
"""

from contextlib import suppress
from numbers import Integral

from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.polynomial import multi_polynomial, polynomial_element, polynomial_ring_constructor
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, FieldElement, coercion_model, parent

from sage_bms._arguments.elements import check_exact_field, read_element, warn_of_digits
from sage_bms._arguments.polynomials import read_polynomial
from sage_bms._arguments.words import is_sequence
from sage_bms._types import Polynomial, PolynomialLike, PolynomialRing

_POLYNOMIALS = (polynomial_element.Polynomial, multi_polynomial.MPolynomial)


def is_series(f: object) -> bool:
    r"""Return whether ``f`` is a power series or a Laurent series, lazy or not."""
    return isinstance(f, PowerSeries | LaurentSeries) or _is_lazy(f)


def _is_lazy(f: object) -> bool:
    # The versions of Sage keep these classes in different modules.
    return any(kind.__name__ in ("LazyPowerSeries", "LazyLaurentSeries") for kind in type(f).__mro__)


def _is_fraction(f: PolynomialLike) -> bool:
    is_quotient = isinstance(f, FieldElement) and not is_series(f) and hasattr(f, "denominator")
    return is_quotient and isinstance(f.denominator(), _POLYNOMIALS)


def _names(f: PolynomialLike) -> tuple[str, ...]:
    ring = f.parent()
    if type(ring).__module__ == "sage.combinat.species.series":  # its variable has no name but this one
        return (ring._name or "x",)
    return ring.variable_names()


def read_fraction(
    ring: PolynomialRing, f: PolynomialLike, precision: int | None
) -> tuple[Polynomial, Polynomial]:
    r"""
    Return a numerator and a denominator of a rational function, a lazy series, or what :func:`read_polynomial` takes.

    EXAMPLES::

        sage: from sage_bms._arguments.series import read_fraction
        sage: R.<x,y> = QQ[]
        sage: read_fraction(R, x / (y + 1), None)
        (x, y + 1)
    """
    if _is_fraction(f) and not ring.base_ring().has_coerce_map_from(f.parent()):
        return read_polynomial(ring, f.numerator()), read_polynomial(ring, f.denominator())
    if _is_lazy(f):
        if precision is None:
            raise ValueError("all terms of the series are needed, and a lazy one has no end")
        with suppress(TypeError):  # zero has no first term from which to slice
            if "Laurent" in type(f.parent()).__name__ and any(f[:0]):
                raise ValueError("the series has a pole at 0")
        names, parts = _names(f), [f[n] for n in range(precision)]
        own = polynomial_ring_constructor.PolynomialRing(f.parent().base_ring(), names)
        f = own(parts) if len(names) == 1 else own.sum(map(own, parts))
    elif is_sequence(f):
        warn_of_digits(ring.base_ring(), f)
    return read_polynomial(ring, f, precision), ring.one()


def read_series(f: PolynomialLike, precision: int, ring: PolynomialRing = None) -> Polynomial:
    r"""
    Return a polynomial in one variable that agrees with ``f`` below a degree.

    By default its ring has the variable of ``f``, over the fractions of its coefficients.

    EXAMPLES::

        sage: from sage_bms._arguments.series import read_series
        sage: read_series(1 / (2 - ZZ["t"].gen()), 3)
        1/8*t^2 + 1/4*t + 1/2
    """
    if ring is None:
        ring = _own_ring(f)
        if is_sequence(f):
            if len(f) < precision:
                raise ValueError(f"there are {len(f)} coefficients, but these degrees need {precision}")
            if any(isinstance(c, _POLYNOMIALS) for c in f):
                f = [read_element(ring.base_ring(), c) for c in f]
    if isinstance(f, Expression) and "." not in str(f):
        f = f.taylor(f.parent().var(ring.variable_name()), 0, precision - 1)
    top, bottom = read_fraction(ring, f, precision)
    if not bottom[0]:
        raise ValueError(f"{f} has a pole at 0")
    return top if bottom == 1 else top.multiplication_trunc(bottom.inverse_series_trunc(precision), precision)


def _own_ring(f: PolynomialLike) -> PolynomialRing:
    f = f.denominator() if _is_fraction(f) else f
    if is_series(f) or isinstance(f, _POLYNOMIALS):
        base, names = f.parent().base_ring(), _names(f)
    elif isinstance(f, Expression):
        base, names = QQ, tuple(map(str, f.variables())) or ("x",)
    elif is_sequence(f):
        kinds = {parent(c) for c in f if not isinstance(c, Integral)}
        base = coercion_model.common_parent(*kinds) if kinds else QQ
        base, names = QQ if isinstance(base, type) else base, ("x",)  # Python's own numbers
        while base is not QQ and names[0] in base.gens_dict_recursive():
            names = (names[0] + "x",)
    else:
        raise TypeError(
            "with degrees, expected a series, a polynomial, a rational function or a list of coefficients, "
            f"not {type(f).__name__}"
        )
    if len(names) != 1:
        raise TypeError(
            "with degrees, expected a function of one variable; in several variables, give an ideal"
        )
    field = base.fraction_field() if base.is_integral_domain() else base
    check_exact_field(field)
    return polynomial_ring_constructor.PolynomialRing(field, names[0])
