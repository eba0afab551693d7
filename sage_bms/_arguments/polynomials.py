r"""
Reading polynomials.

A polynomial over another ring coerces as in Sage, so that one over the integers is reduced modulo `p`.
The entries of a list of coefficients are read as elements are.
"""

from collections.abc import Mapping
from numbers import Integral

from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import infinity
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.polynomial import multi_polynomial, polynomial_element
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, parent

from sage_bms._arguments.elements import check_array_field, read_element
from sage_bms._arguments.integers import read_index
from sage_bms._arguments.words import is_sequence
from sage_bms._types import ElementLike, Field, FieldElement, Polynomial, PolynomialLike, PolynomialRing

_POLYNOMIALS = (polynomial_element.Polynomial, multi_polynomial.MPolynomial)


def read_polynomial(ring: PolynomialRing, value: PolynomialLike, precision: int | None = None) -> Polynomial:
    r"""
    Return the element of a polynomial ring over an exact field that ``value`` stands for.

    INPUT:

    - ``ring`` -- a polynomial ring
    - ``value`` -- a polynomial, a constant, a string, a symbolic expression, a power series, or a dictionary
      from exponents to coefficients; in one variable, also a list of coefficients, lowest degree first.
      Variables are matched by name, but between two rings in one variable the name does not count
    - ``precision`` -- (default: ``None``) the total degree from which terms do not matter.
      A series must be known below it; with ``None``, it must be exact

    EXAMPLES::

        sage: from sage_bms._arguments.polynomials import read_polynomial
        sage: R.<x> = GF(9, "a")[]
        sage: read_polynomial(R, ZZ["z"]([1, 3, 1])), read_polynomial(R, [1, 3, 1])
        (x^2 + 1, x^2 + a*x + 1)
        sage: read_polynomial(QQ["t"], QQ[["t"]].gen().exp(3), precision=7)
        Traceback (most recent call last):
        ...
        ValueError: the series is known only below degree 3, but its terms below degree 7 are needed
    """
    source, field = parent(value), ring.base_ring()
    if source is ring:
        return value
    if field.has_coerce_map_from(source) and not isinstance(value, Integral):
        return ring(read_element(field, value))
    if isinstance(value, PowerSeries | LaurentSeries):
        return read_polynomial(ring, _known_part(value, precision))
    if isinstance(source, FractionField_generic):
        if not value.denominator().is_unit():
            raise ValueError(f"{value} is a fraction, not a polynomial of {ring}")
        return read_polynomial(ring, value.numerator() * value.denominator().inverse_of_unit())
    if isinstance(value, _POLYNOMIALS):
        return _convert(ring, value)
    if isinstance(value, str | Expression):
        return _parse(ring, value)
    if isinstance(value, Mapping):
        terms = {read_index(e, ring.ngens()): read_element(field, c) for e, c in value.items()}
        return _from_terms(ring, terms)
    if hasattr(type(value), "coeffs") and hasattr(type(value), "field"):  # a polynomial of the galois package
        value = value.coeffs[::-1]
    if not is_sequence(value):
        return ring(read_element(field, value))
    if ring.ngens() != 1:
        raise TypeError(
            f"a list of coefficients stands for a polynomial in one variable, not for one of {ring}"
        )
    if any(isinstance(c, _POLYNOMIALS) and c.degree() > 0 and c.parent() is not field for c in value):
        raise ValueError("a list of coefficients holds a polynomial")
    check_array_field(field, value)
    return _from_terms(ring, {(i,): read_element(field, c) for i, c in enumerate(value)})


def _known_part(series: PowerSeries | LaurentSeries, precision: int | None) -> Polynomial:
    if isinstance(series, LaurentSeries):
        if series.valuation() < 0:
            raise ValueError(f"the series {series} has a pole")
        series = series.power_series()
    if series.prec() < (infinity if precision is None else precision):
        needed = "all its terms" if precision is None else f"its terms below degree {precision}"
        raise ValueError(f"the series is known only below degree {series.prec()}, but {needed} are needed")
    return series.polynomial()


def _convert(ring: PolynomialRing, f: Polynomial) -> Polynomial:
    source, field = f.parent(), ring.base_ring()
    if ring.has_coerce_map_from(source):
        return ring(f)
    names, targets = source.variable_names(), ring.variable_names()
    if len(names) == len(targets) == 1:
        names = targets
    terms = {}
    for key, coefficient in f.dict().items():
        powers = dict(zip(names, (key,) if isinstance(key, Integral) else key, strict=True))
        if any(e and name not in targets for name, e in powers.items()):
            raise ValueError(f"{f} lies in {source}, not in {ring}")
        try:
            terms[tuple(powers.get(name, 0) for name in targets)] = _coefficient(field, coefficient)
        except ValueError as error:
            raise ValueError(f"{f} is no polynomial of {ring}: {error}") from None
    return _from_terms(ring, terms)


def _coefficient(field: Field, value: ElementLike) -> FieldElement:
    if not QQ.has_coerce_map_from(parent(value)):
        return read_element(field, value)
    if not field(QQ(value).denominator()):
        raise ValueError(f"{value} is no element of {field}")
    return field(value)


def _from_terms(ring: PolynomialRing, terms: dict[tuple[int, ...], FieldElement]) -> Polynomial:
    if isinstance(ring, PolynomialRing_commutative):
        zero = ring.base_ring().zero()
        return ring([terms.get((i,), zero) for i in range(max(terms, default=(-1,))[0] + 1)])
    return ring(terms)


def _parse(ring: PolynomialRing, value: str | Expression) -> Polynomial:
    if "." in str(value):
        raise ValueError(f"{value} holds a floating-point number, but the arithmetic must be exact")
    try:
        return ring(value)
    except (TypeError, ValueError, NameError, SyntaxError, ArithmeticError) as error:
        raise ValueError(f"{value!r} is no polynomial of {ring}") from error
