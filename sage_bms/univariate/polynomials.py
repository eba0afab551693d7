r"""
Polynomials in one variable as arrays of scalars, lowest degree first.

Each function takes an :class:`~sage_bms.kernels.arithmetic.Arithmetic` and hands its loop to the compiled
kernel where that arithmetic has one. Long input takes quasi-linear time.
An array may end in zeros, unless a function says otherwise.
"""

from collections.abc import Callable

import numpy as np

from sage_bms._types import Array, CompiledObject, FieldElement
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.crossovers import crossovers
from sage_bms.univariate.power_table import PowerTable
from sage_bms.univariate.product_tree import ProductTree, tree_product
from sage_bms.univariate.progression import Progression, progression_weights, vanishing_polynomial
from sage_bms.univariate.series import correlate, inverse_series
from sage_bms.univariate.series import multiply as multiply
from sage_bms.univariate.series import to_sage as to_sage
from sage_bms.univariate.series import trimmed as trimmed


def from_roots(A: Arithmetic, roots: Array) -> Array:
    r"""
    Return the product of `x - a` over the given roots `a`.

    EXAMPLES::

        sage: from sage_bms.univariate.polynomials import from_roots
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: A.decode(from_roots(A, A.encode([1, 2])))
        [2, -3, 1]
    """
    product = vanishing_polynomial(A, roots) if len(roots) > crossovers(A).leaf else None
    return tree_product(A, roots) if product is None else product


def derivative(A: Arithmetic, polynomial: Array) -> Array:
    r"""
    Return the formal derivative.
    """
    exponents = np.arange(1, len(polynomial))
    if p := int(A.field.characteristic()):
        exponents %= min(p, len(polynomial))
    return A.mul(polynomial[1:], A.encode(exponents))


def numerator(A: Arithmetic, denominator: Array, series: Array) -> Array:
    r"""
    Return the polynomial part of ``denominator`` times `s_0/x + s_1/x^2 + \cdots`.

    It has as many coefficients as the denominator's degree; so many terms of ``series`` are read.

    EXAMPLES:

    The powers of 2 and of 3 add up to `(2x - 5)/(x^2 - 5x + 6)`::

        sage: from sage_bms.univariate.polynomials import numerator
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: A.decode(numerator(A, A.encode([6, -5, 1]), A.encode([2, 5, 13])))
        [-5, 2]
    """
    degree = len(denominator) - 1
    if A.kernel and degree <= crossovers(A).product:
        return compiled("alternant").numerator(
            A.kernel, *map(np.ascontiguousarray, (denominator, series[:degree]))
        )
    return correlate(A, denominator[1:], series[:degree], degree)


def divide(A: Arithmetic, rows: Array, divisor: Array) -> tuple[Array, Array]:
    r"""
    Return the quotients and the remainders of a matrix's rows by a monic polynomial.

    EXAMPLES::

        sage: from sage_bms.univariate.polynomials import divide
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: [A.decode(part) for part in divide(A, A.encode([7, -5, 1])[None], A.encode([-2, 1]))]
        [[-3, 1], [1]]
    """
    degree, rows = len(divisor) - 1, rows.copy()
    count = rows.shape[1] - degree
    if min(degree, count) > crossovers(A).division:
        inverse = inverse_series(A, divisor[::-1], count)
        for row in rows:
            row[degree:] = correlate(A, row[degree:], inverse, count)
            A.axpy(row[:degree], A.neg(A.one), multiply(A, row[degree:][:degree], divisor[:-1])[:degree])
    elif A.kernel:
        compiled("alternant").divide(A.kernel, rows, np.ascontiguousarray(divisor))
    else:
        for row in rows:
            for top in reversed(range(degree, len(row))):
                A.axpy(row[top - degree : top], A.neg(row[top]), divisor[:-1])
    return rows[:, degree:], rows[:, :degree]


class ArrayPolynomial:
    r"""
    An array that nobody changes, with those operations of Sage's polynomials that row reduction needs.

    Over small extension fields it is many times faster than Sage's, which go through NTL's general ones.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.polynomials import ArrayPolynomial
        sage: A = arithmetic(GF(4, "a"))
        sage: f, g = ArrayPolynomial(A, A.encode([1, 0, 0, 1])), ArrayPolynomial(A, A.encode([2, 1]))
        sage: quotient, rest = f.quo_rem(g)
        sage: A.decode(quotient.coefficients), bool(rest), bool(f - quotient * g)
        ([a + 1, a, 1], False, False)
    """

    __slots__ = ("_arithmetic", "coefficients")

    def __init__(self, A: Arithmetic, coefficients: Array) -> None:
        self._arithmetic, self.coefficients = A, trimmed(coefficients)

    def __bool__(self) -> bool:
        return len(self.coefficients) > 0

    def degree(self) -> int:
        return len(self.coefficients) - 1

    def leading_coefficient(self) -> FieldElement:
        return self._arithmetic.element(self.coefficients[-1])

    def __sub__(self, other: "ArrayPolynomial") -> "ArrayPolynomial":
        A, f, g = self._arithmetic, self.coefficients, other.coefficients
        difference = A.zeros(max(len(f), len(g)))
        difference[: len(f)] = f
        A.axpy(difference[: len(g)], A.neg(A.one), g)
        return ArrayPolynomial(A, difference)

    def __mul__(self, other: "ArrayPolynomial | FieldElement") -> "ArrayPolynomial":
        A = self._arithmetic
        if isinstance(other, ArrayPolynomial):
            return ArrayPolynomial(A, multiply(A, self.coefficients, other.coefficients))
        return ArrayPolynomial(A, A.mul(self.coefficients, A.scalar(other)))

    def quo_rem(self, other: "ArrayPolynomial") -> tuple["ArrayPolynomial", "ArrayPolynomial"]:
        A = self._arithmetic
        inverse = A.inv(other.coefficients[-1])
        quotients, rests = divide(A, self.coefficients[None], A.mul(other.coefficients, inverse))
        return ArrayPolynomial(A, A.mul(quotients[0], inverse)), ArrayPolynomial(A, rests[0])


class Points:
    r"""
    Points at which polynomials are evaluated and interpolated, and the transpose of evaluation.

    Low degrees take a table of powers. High ones take a transform if the points
    lie in a geometric progression, and otherwise a product tree. Each is made on first use.

    INPUT:

    - ``A`` -- an arithmetic
    - ``points`` -- an array of its scalars
    - ``degree`` -- the highest power that is used often; the kernel keeps
      a table of the powers up to it, or of as many as fit in a few megabytes

    EXAMPLES::

        sage: from sage_bms.univariate.polynomials import Points
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: points = Points(A, A.encode([0, 2, 3]), 2)
        sage: A.decode(points.evaluate(A.encode([6, -5, 1])))
        [6, 0, 0]
        sage: A.decode(points.interpolate(A.encode([6, 0, 0])))
        [6, -5, 1]
        sage: A.decode(points.power_sums(A.encode([1, 1, 1])[None], 3))
        [3, 5, 13]
    """

    def __init__(self, A: Arithmetic, points: Array, degree: int) -> None:
        self._arithmetic, self._points, self._degree = A, np.ascontiguousarray(points), degree
        self._made: PowerTable | None = None

    @property
    def _table(self) -> PowerTable:
        # No cached_property, since other threads may make this one: it needs nothing of Sage's.
        self._made = self._made or PowerTable(self._arithmetic, self._points, self._degree)
        return self._made

    @property
    def kernel(self) -> CompiledObject:
        r"""The table of powers in C, or ``None`` on the generic path."""
        return self._table.kernel

    @cached_property
    def _progression(self) -> Progression | None:
        return Progression.around(self._arithmetic, self._points)

    @cached_property
    def _tree(self) -> ProductTree:
        return ProductTree(self._arithmetic, self._points)

    def fast_method(self, length: int) -> Progression | ProductTree | None:
        r"""Return what beats the table for polynomials with so many coefficients, if anything does."""
        count = len(self._points)
        if progression := self._transform(count, length):
            return progression
        return self._tree if min(count, length) > crossovers(self._arithmetic).tree else None

    def _transform(self, count: int, length: int) -> Progression | None:
        r"""Return the progression, if its transform beats a table at ``count`` of the points."""
        least = crossovers(self._arithmetic).transform
        progression = self._progression if min(count, length) > least else None
        return progression if progression and count * length > least * progression.cost else None

    def evaluate(self, polynomial: Array) -> Array:
        r"""Return the value of a polynomial at each point."""
        return (self.fast_method(len(polynomial)) or self._table).evaluate(polynomial)

    def evaluator(self, places: Array, length: int) -> Callable[[Array], Array]:
        r"""Return :meth:`evaluate` for the points with these indices, and polynomials of about this length."""
        if method := self._transform(len(places), length):
            return lambda polynomial: method.evaluate(polynomial)[places]
        return Points(self._arithmetic, self._points[places], length).evaluate

    def power_sums(self, weights: Array, number: int) -> Array:
        r"""Return `\sum_i w_i x_i^j` for `0 \le j <` ``number``, for each row `w` of ``weights``."""
        if (method := self.fast_method(number)) is None:
            return self._table.power_sums(weights, number)
        sums = self._arithmetic.zeros((len(weights), number))
        for row, given in zip(sums, weights, strict=True):
            row[:] = method.power_sums(given, number)
        return sums

    @cached_property
    def product(self) -> Array:
        r"""The product of `x - x_i` over the points."""
        method = self.fast_method(len(self._points))
        return (
            method.product if isinstance(method, ProductTree) else from_roots(self._arithmetic, self._points)
        )

    @cached_property
    def weights(self) -> Array:
        r"""The :func:`lagrange_weights` of the points, which must be distinct."""
        A, points = self._arithmetic, self._points
        if (weights := progression_weights(A, points)) is not None:
            return weights
        if A.field.is_finite() and 2 * len(points) > A.field.order():
            # The product over the whole field is -1.
            others = np.setdiff1d(np.arange(int(A.field.order())), A.to_integers(points))
            return A.neg(self.evaluate(from_roots(A, A.from_integers(others))))
        return A.inv(self.evaluate(derivative(A, self.product)))

    def interpolate(self, values: Array) -> Array:
        r"""Return the polynomial of degree below `n` with these values at the `n` distinct points."""
        return self.interpolate_weighted(self._arithmetic.mul(values, self.weights))

    def interpolate_weighted(self, weighted: Array, zeros: int = 0) -> Array:
        r"""Interpolate values times :attr:`weights`, and leave out so many top coefficients, which must be zero."""
        # By Lagrange's formula, the power sums are the series of the polynomial over the product.
        series = self.power_sums(weighted[None], len(self._points))[0]
        return numerator(self._arithmetic, self.product[zeros:], series[zeros:])


def lagrange_weights(A: Arithmetic, points: Array) -> Array:
    r"""
    Return `1 / \prod_{h \ne i} (x_i - x_h)` for each of the distinct points `x_i`.

    EXAMPLES::

        sage: from sage_bms.univariate.polynomials import lagrange_weights
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(QQ)
        sage: A.decode(lagrange_weights(A, A.encode([0, 1, 3])))
        [1/3, -1/2, 1/6]
        sage: A.decode(lagrange_weights(A, A.encode([1, 2, 4])))
        [1/3, -1/2, 1/6]
    """
    return Points(A, points, len(points)).weights
