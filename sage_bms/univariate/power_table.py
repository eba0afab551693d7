r"""
Evaluation at many points, its transpose, and products of linear factors, all in quadratic time.

They serve for few points or low degrees, and at the leaves of a product tree.
"""

import numpy as np

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled


def linear_product(A: Arithmetic, roots: Array) -> Array:
    r"""Return the product of `x - a` over the given roots `a`, one factor at a time."""
    if A.kernel:
        return compiled("alternant").from_roots(A.kernel, np.ascontiguousarray(roots))
    product = A.zeros(len(roots) + 1)
    product[-1] = A.one
    for done, root in enumerate(roots):
        A.axpy(product[-2 - done : -1], A.neg(root), product[-1 - done :].copy())
    return product


class PowerTable:
    r"""
    The quadratic method of :class:`~sage_bms.univariate.polynomials.Points`.

    The kernel keeps the powers of the points up to ``degree``, or as many as fit in a few megabytes.
    """

    def __init__(self, A: Arithmetic, points: Array, degree: int) -> None:
        self._arithmetic, self._points = A, np.ascontiguousarray(points)
        #: The points in C, or ``None`` on the generic path.
        self.kernel = A.kernel and compiled("alternant").Points(A.kernel, self._points, degree)

    def evaluate(self, polynomial: Array) -> Array:
        if self.kernel:
            return self.kernel.evaluate(np.ascontiguousarray(polynomial))
        A = self._arithmetic
        values = A.zeros(len(self._points))
        for coefficient in polynomial[::-1]:
            values = A.add(A.mul(values, self._points), coefficient)
        return values

    def power_sums(self, weights: Array, number: int) -> Array:
        if self.kernel:
            return self.kernel.power_sums(np.ascontiguousarray(weights), number)
        A = self._arithmetic
        sums, powers = A.zeros((len(weights), number)), A.full((len(self._points), 1), A.one)
        for j in range(number):
            sums[:, j : j + 1] = A.matmul(weights, powers)
            powers = A.mul(powers, self._points[:, None])
        return sums
