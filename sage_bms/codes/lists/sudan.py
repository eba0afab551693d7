r"""
Guruswami and Sudan's algorithm for generalized Reed--Solomon codes, with any multiplicities.

A codeword has the symbols `v_i f(x_i)` for a polynomial `f` of degree below `k`. Its *score* is the sum of the
multiplicities of the points on the graph of `f`. If that exceeds the `(1, k - 1)`-weighted degree of `Q`,
then `Q(x, f) = 0`.

*Re-encoding*, after Koetter, Ma and Vardy, subtracts the codeword through the `k` points of greatest multiplicity.
These then lie on `y = 0`, where they only ask that the coefficient of `y^j` be a multiple of a known `T_j`.
Long codes do without it, and interpolate by divide and conquer.
"""

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.lists.interpolation import (
    binomials,
    interpolant_by_halves,
    keys_of_weights,
    least_interpolant,
    shifted_powers,
)
from sage_bms.codes.lists.plans import Plan
from sage_bms.codes.lists.roots import series_roots
from sage_bms.univariate.polynomials import Points, from_roots, multiply


class Sudan:
    r"""
    The algorithm for the code of an ``engine`` whose symbols fill its field.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.alternant.engine import AlternantEngine
        sage: from sage_bms.codes.lists.sudan import Sudan
        sage: engine = AlternantEngine(GF(7), range(7), [1] * 7, 5)
        sage: word = engine.symbols.encode([0, 1, 2, 3, 3, 3, 3])
        sage: sorted(Sudan(engine).codewords(np.arange(7), word, np.ones(7, int), 2).tolist())
        [[0, 1, 2, 3, 4, 5, 6], [3, 3, 3, 3, 3, 3, 3]]
    """

    def __init__(self, engine: AlternantEngine) -> None:
        A = engine.arithmetic
        self._engine, self._dimension = engine, engine.length - engine.checks
        self._points = Points(A, engine.locators, self._dimension)
        self._scales = A.mul(self._points.weights, A.inv(engine.multipliers))
        self._inverse_scales = A.inv(self._scales)

    def codewords(self, places: Array, symbols: Array, multiplicities: Array, degree: int) -> Array:
        r"""Return codewords, among which are the roots of the least `Q` of this ``degree`` through the points."""
        engine, A, k = self._engine, self._engine.arithmetic, self._dimension
        falling = np.argsort(-multiplicities, kind="stable")
        leaders = np.sort(np.unique(places[falling], return_index=True)[1])[:k]
        chosen, rest = falling[leaders], np.delete(falling, leaders)
        base = self._codeword_through(places[chosen], symbols[chosen])
        divisors = [A.array([A.one])]
        for j in reversed(range(multiplicities.max())):
            roots = engine.locators[places[chosen[multiplicities[chosen] > j]]]
            divisors.insert(0, multiply(A, divisors[0], from_roots(A, roots)))
        divisors = (divisors + divisors[-1:] * degree)[: degree + 1]

        at, depth = places[rest], int(multiplicities[rest].max(initial=1))
        values = A.mul(A.sub(symbols[rest], base[at]), self._inverse_scales[at])
        weights = np.array([len(divisor) + j * (k - 1) for j, divisor in enumerate(divisors)])
        quotients = least_interpolant(
            A,
            shifted_powers(A, values, degree, depth),
            self._taylor_series(divisors, depth)[:, :, at],
            engine.locators[at],
            multiplicities[rest] - np.arange(depth)[:, None],
            keys_of_weights(weights, 1),
        )
        polynomial = A.zeros((degree + 1, quotients.shape[1] + len(divisors[0]) - 1))
        for row, quotient, divisor in zip(polynomial, quotients, divisors, strict=True):
            product = multiply(A, quotient, divisor)
            row[: len(product)] = product
        return A.add(self._roots(polynomial), base)

    def codewords_by_halves(self, word: Array, erased: Array, radius: int, plan: Plan) -> Array:
        r"""Return codewords, among which are all within the ``radius`` outside the places that are ``erased``."""
        A, points, s = self._engine.arithmetic, self._engine.locators[~erased], plan.multiplicity
        graph = self._points.interpolate(A.mul(word, self._inverse_scales))
        weights = np.arange(plan.degree + 1) * (self._dimension - 1)
        return self._roots(interpolant_by_halves(A, graph, points, s, weights, s * (len(points) - radius)))

    def _roots(self, polynomial: Array) -> Array:
        r"""Return codewords, among which are those whose polynomials are roots of this one."""
        A = self._engine.arithmetic
        messages = series_roots(A, polynomial, self._dimension)
        found = A.zeros((len(messages), self._engine.length))
        for row, message in zip(found, messages, strict=True):
            row[:] = A.mul(self._points.evaluate(message), self._scales)
        return found

    def _codeword_through(self, places: Array, symbols: Array) -> Array:
        r"""Return a codeword with these symbols at `k` or fewer places."""
        word, erased = self._engine.arithmetic.zeros(self._engine.length), np.ones(self._engine.length, bool)
        word[places], erased[places] = symbols, False
        erased[np.flatnonzero(erased)[self._engine.checks :]] = False
        self._engine.correct(word[None], erased[None])
        return word

    def _taylor_series(self, polynomials: list[Array], depth: int) -> Array:
        r"""Return at ``[j, t, i]`` the coefficient of `(x - x_i)^t` in polynomial `j`; the first is the longest."""
        A = self._engine.arithmetic
        series = A.zeros((len(polynomials), depth, self._engine.length))
        table = binomials(A, depth, len(polynomials[0]))
        for j, f in enumerate(polynomials):
            for t in range(min(depth, len(f))):
                series[j, t] = self._points.evaluate(A.mul(f[t:], table[t, t : len(f)]))
        return series
