r"""
Evaluation at any points, and its transpose, in quasi-linear time.

A node holds `D = \prod (1 - x_i z)` over its points. The power sums of weights `w_i` are the series of
`\sum w_i / (1 - x_i z)`, whose numerator is added up from the leaves. Evaluation is that computation transposed, as in
Bostan, Lecerf and Schost, "Tellegen's principle into practice". Both cut every polynomial to the length in hand.
"""

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.crossovers import crossovers
from sage_bms.univariate.power_table import PowerTable, linear_product
from sage_bms.univariate.series import correlate, inverse_series, multiply


def tree_product(A: Arithmetic, roots: Array) -> Array:
    r"""Return the product of `x - a` over the given roots `a`, without keeping the tree."""
    if len(roots) <= crossovers(A).leaf:
        return linear_product(A, roots)
    return _monic_product(A, *(tree_product(A, half) for half in _halves(roots)))


def _halves(points: Array) -> tuple[Array, Array]:
    r"""Split after a power of two, so that the transforms below are full."""
    middle = 1 << (len(points) - 1).bit_length() - 1
    return points[:middle], points[middle:]


def _monic_product(A: Arithmetic, f: Array, g: Array) -> Array:
    r"""Multiply without the leading terms, which would double the size of the transform."""
    product = np.concatenate([multiply(A, f[:-1], g[:-1]), A.array([A.zero, A.one])])
    A.axpy(product[len(g) - 1 : -1], A.one, f[:-1])
    A.axpy(product[len(f) - 1 : -1], A.one, g[:-1])
    return product


class ProductTree:
    r"""
    The method of :class:`~sage_bms.univariate.polynomials.Points` for any points.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.product_tree import ProductTree
        sage: A = arithmetic(QQ)
        sage: A.decode(ProductTree(A, A.encode(range(40))).evaluate(A.encode([1, 0, 1])))[-3:]
        [1370, 1445, 1522]
    """

    def __init__(self, A: Arithmetic, points: Array) -> None:
        self._arithmetic, self._points = A, points
        self._children = (
            [ProductTree(A, half) for half in _halves(points)] if len(points) > crossovers(A).leaf else []
        )
        factors = [child.product for child in self._children]
        #: The product of `x - a` over the points `a`; reversed, it is `D`.
        self.product: Array = _monic_product(A, *factors) if factors else linear_product(A, points)
        self._inverse = A.zeros(0)

    def _inverse_series(self, length: int) -> Array:
        r"""Return so many terms of `1 / D`; the longest so far are kept."""
        inverse = self._inverse
        if len(inverse) < length:
            self._inverse = inverse = inverse_series(self._arithmetic, self.product[::-1], length)
        return inverse[:length]

    def evaluate(self, polynomial: Array) -> Array:
        count = min(len(polynomial), len(self._points))
        form = correlate(self._arithmetic, polynomial, self._inverse_series(len(polynomial)), count)
        return np.concatenate(self._descend(form))

    def _descend(self, form: Array) -> list[Array]:
        r"""Return, leaf by leaf, the values of a linear form at `D / (1 - x_i z)`."""
        A = self._arithmetic
        if not self._children:
            remainder = correlate(A, form, self.product[::-1], len(form))
            return [self._leaf_table().evaluate(remainder)]
        values = []
        for child, other in zip(self._children, self._children[::-1], strict=True):
            count = min(len(form), len(child._points))
            values += child._descend(correlate(A, form, other.product[::-1], count))
        return values

    def power_sums(self, weights: Array, number: int) -> Array:
        return multiply(self._arithmetic, self._ascend(weights, number), self._inverse_series(number))[
            :number
        ]

    def _ascend(self, weights: Array, number: int) -> Array:
        r"""Return at most ``number`` terms of `\sum w_i D / (1 - x_i z)`."""
        A, count = self._arithmetic, min(number, len(weights))
        if not self._children:
            sums = self._leaf_table().power_sums(weights[None], count)[0]
            return multiply(A, sums, self.product[::-1][:count])[:count]
        total = A.zeros(count)
        for child, other, part in zip(self._children, self._children[::-1], _halves(weights), strict=True):
            A.axpy(total, A.one, multiply(A, child._ascend(part, count), other.product[::-1][:count])[:count])
        return total

    def _leaf_table(self) -> PowerTable:
        # Kept for every leaf, these tables would be larger than the tree.
        return PowerTable(self._arithmetic, self._points, 15)
