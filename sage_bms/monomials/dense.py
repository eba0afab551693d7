r"""
Sage polynomials from rows of coefficients on one list of monomials.
"""

import gc
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
from sage.libs.singular import function
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_bms._types import Array, Polynomial, PolynomialRing, SageMatrix
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import from_terms, is_univariate

#: So many coefficients go to Singular at a time, which bounds the extra memory and the wait for Ctrl-C.
_BATCH = 1 << 16
#: Singular's token for a function of two arguments, which Sage 9.5 does not tell.
_TWO_ARGUMENTS = 303


def numbered(integers: Array) -> tuple[Array, Array]:
    r"""Return the distinct ones among natural numbers, rising, and the place of each number there."""
    if integers.dtype == object or not 0 < (top := int(integers.max(initial=0))) < 4 * integers.size:
        distinct, places = np.unique(integers.ravel(), return_inverse=True)
        return distinct, places.reshape(integers.shape)
    occurs = np.zeros(top + 1, bool)
    occurs[integers] = True
    return np.flatnonzero(occurs).astype(integers.dtype), (np.cumsum(occurs) - 1)[integers]


@cache
def _singular_product() -> Callable[..., SageMatrix] | None:
    r"""
    Return Singular's operator ``*`` as a function, or ``None`` if this Sage does not give it.

    Sage finds kernel functions by name, and operators have none, so a private instance is given the operator's token.
    A procedure in Singular's language would not do: Sage never frees one copy of whatever those return.
    """
    with suppress(AttributeError, NameError, RuntimeError, TypeError, ValueError):
        product = function.SingularKernelFunction("diff")
        (handler,) = (h for h in gc.get_referents(product) if isinstance(h, function.KernelCallHandler))
        tokens = {name: token for token, name in getattr(function, "arity_dict", {}).items()}
        handler.__init__(ord("*"), tokens.get("CMD_2", _TWO_ARGUMENTS))
        x, y = GF(2)["x,y"].gens()
        if product(x, y) == x * y:
            return product
    return None


def _as_products(
    product: Callable[..., SageMatrix], ring: PolynomialRing, exponents: Array, elements: Array, labels: Array
) -> list[Polynomial]:
    r"""
    Return the polynomials whose coefficients are ``elements[labels]``, as a matrix of constants times the monomials.

    Sage hands an element of an extension field to Singular digit by digit. Here each goes over once, to be copied.
    """
    rising = MonomialOrder.of_ring(ring).argsort(exponents)  # so that each term joins its sum at the front
    constants = np.fromiter(map(ring, elements), dtype=object)
    column = MatrixSpace(ring, len(rising), 1)([ring.monomial(*a) for a in exponents[rising].tolist()])
    result, height = [], 1 + _BATCH // len(rising)
    for first in range(0, len(labels), height):
        entries = constants[labels[first : first + height, rising]]
        left = MatrixSpace(ring, *entries.shape)(entries.ravel().tolist(), coerce=False)
        result += product(left, column, ring=ring, interruptible=False).list()
    return result


def polynomials(
    ring: PolynomialRing, arithmetic: Arithmetic, exponents: Array, rows: Array
) -> list[Polynomial]:
    r"""
    Return the polynomial of ``ring`` for each of ``rows``.

    INPUT:

    - ``ring`` -- a polynomial ring in `m` variables
    - ``arithmetic`` -- the arithmetic of its base field
    - ``exponents`` -- integers of shape ``(count, m)``: distinct monomials, in any order
    - ``rows`` -- scalars of shape ``(polynomials, count)``: their coefficients

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.monomials.dense import polynomials
        sage: R.<x,y> = GF(7)[]
        sage: A = arithmetic(GF(7))
        sage: polynomials(R, A, np.array([[0, 0], [2, 1]]), A.encode([3, 1, 0, 5]).reshape(2, 2))
        [x^2*y + 3, -2*x^2*y]
    """
    if is_univariate(ring) and arithmetic.kernel is not None and len(exponents):
        filled = arithmetic.zeros((len(rows), int(np.max(exponents)) + 1))
        filled[:, np.ravel(exponents)] = rows
        lines, is_prime = (np.trim_zeros(row, "b") for row in filled), arithmetic.field.degree() == 1
        return [ring(line.tolist() if is_prime else arithmetic.decode(line)) for line in lines]
    rows, exponents = np.asarray(rows), np.asarray(exponents)
    trusted = isinstance(ring, MPolynomialRing_libsingular) and arithmetic.field is ring.base_ring()
    if arithmetic.kernel is None:
        elements, labels = rows.ravel(), np.arange(rows.size).reshape(rows.shape)
    else:  # an element costs as much to make as a term, so each is made once
        distinct, labels = numbered(rows)
        elements = np.fromiter(arithmetic.decode(distinct), dtype=object)
        # A product also pays for the zeros, and for making each monomial and each constant.
        overhead = rows.size // 2 + 3 * (len(exponents) + len(distinct)) + 2048
        pays = trusted and arithmetic.field.degree() > 3 and np.count_nonzero(rows) > overhead
        if pays and (product := _singular_product()):
            return _as_products(product, ring, exponents, elements, labels)
    monomials, result = np.fromiter(map(tuple, exponents.tolist()), dtype=object), []
    for row, places in zip(rows, labels, strict=True):
        support = np.flatnonzero(row)
        terms = dict(zip(monomials[support].tolist(), elements[places[support]].tolist(), strict=True))
        result.append(ring(terms, check=False) if trusted else from_terms(ring, terms))
    return result
