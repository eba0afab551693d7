r"""
Power series of the coordinates about the points of a curve, as arrays of scalars.
"""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
from sage.matrix.constructor import matrix

from sage_bms._types import Array, Exponent, FieldElement
from sage_bms.codes.families.curves.curve import WeightedCurve, evaluate
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.monomials.polynomials import terms
from sage_bms.univariate.products import matrix_product, polynomial_product

Terms = Mapping[Exponent, FieldElement]


def _derivative(f: Terms, v: int) -> Terms:
    return {(*e[:v], e[v] - 1, *e[v + 1 :]): c * e[v] for e, c in f.items() if c * e[v]}


def substituted(A: Arithmetic, polynomials: Sequence[Terms], series: Array) -> Array:
    r"""Return a row for each polynomial, with the rows of ``series`` for its variables, to their precision."""
    precision = series.shape[1]

    @cache
    def monomial(exponent: Exponent) -> Array:
        if sum(exponent) == 1:
            return series[exponent.index(1)]
        if not any(exponent):
            return np.concatenate([A.array([A.one]), A.zeros(precision - 1)])
        half = tuple(e // 2 for e in exponent)
        if not any(half):
            half = tuple(int(v == exponent.index(1)) for v in range(len(exponent)))
        rest = tuple(e - h for e, h in zip(exponent, half, strict=True))
        return polynomial_product(A, monomial(half), monomial(rest), 0, precision)

    rows = A.zeros((len(polynomials), precision))
    for row, f in zip(rows, polynomials, strict=True):
        for exponent, coefficient in f.items():
            A.axpy(row, A.scalar(coefficient), monomial(tuple(map(int, exponent))))
    return rows


class Expansions:
    r"""
    The coordinates as series in a local parameter `t`, at the ``smooth`` ones of a curve's points.

    The parameter is a coordinate less its value at the point: `x` wherever that will do.

    EXAMPLES::

        sage: from sage_bms.codes.families.curves.curve import WeightedCurve
        sage: from sage_bms.codes.families.curves.expansions import Expansions
        sage: R.<x,y> = GF(5)[]
        sage: curve = WeightedCurve(R, [y^2 - x^3 - 1], (2, 3))
        sage: Expansions(curve.arithmetic, curve).at(0, 7).tolist()
        [[0, 1, 0, 0, 0, 0, 0], [1, 0, 0, 3, 0, 0, 3]]
    """

    def __init__(self, A: Arithmetic, curve: WeightedCurve) -> None:
        self._arithmetic, count, B = A, len(curve.weights), curve.arithmetic
        self._coordinates = A.from_integers(B.to_integers(curve.coordinates))
        self._equations = [terms(f) for f in curve.equations]
        self._variables = curve.variables()
        self._partials = [[_derivative(f, v) for v in self._variables] for f in self._equations]
        values = [evaluate(B, f, list(curve.coordinates)) for row in self._partials for f in row]
        self._jacobians = [
            matrix(A.field, len(self._equations), count, [B.element(v[point]) for v in values])
            for point in range(curve.coordinates.shape[1])
        ]
        self.smooth = np.array([jacobian.rank() == count - 1 for jacobian in self._jacobians])

    def at(self, point: int, precision: int) -> Array:
        r"""Return a row for each variable at the smooth point with this number, by Newton's iteration."""
        A, jacobian = self._arithmetic, self._jacobians[point]
        rows, columns = list(jacobian.transpose().pivots()), list(jacobian.pivots())
        unknown, size = [self._variables[c] for c in columns], len(columns)
        series = A.zeros((len(self._variables), precision))
        series[:, 0] = self._coordinates[:, point]
        series[next(v for v in self._variables if v not in unknown), 1:2] = A.array([A.one])
        equations = [self._equations[r] for r in rows]
        partials = [self._partials[r][c] for r in rows for c in columns]
        minor = jacobian.matrix_from_rows_and_columns(rows, columns)
        inverse, known = A.encode(minor.inverse().list()).reshape(size, size, 1), 1
        while size and known < precision:
            known = min(2 * known, precision)
            residuals = substituted(A, equations, series[:, :known])[:, None]
            steps = matrix_product(A, inverse, residuals, 0, known)[:, 0]
            series[unknown, :known] = A.sub(series[unknown, :known], steps)
            if known < precision:
                slopes = substituted(A, partials, series[:, :known]).reshape(size, size, known)
                factor = A.neg(matrix_product(A, slopes, inverse, 0, known))
                factor[:, :, 0] = A.neg(factor[:, :, 0])  # which makes it 2 - slopes * inverse
                inverse = matrix_product(A, inverse, factor, 0, known)
        return series
