r"""
Wu's algorithm, in the form of Beelen, Høholdt, Nielsen and Wu, "On rational-interpolation based list-decoding
and list-decoding binary Goppa codes".

The solutions of the key equation form a module with a reduced basis `\sigma_0, \sigma_1`, whose degrees add up to
the distance `d`. So the locator of `e` errors is `a \sigma_0 + b \sigma_1`, with coprime `a` and `b` whose degrees add
up to at most `2e - d`. At each error, `b/a` has the known value `-\sigma_0/\sigma_1`. That is a problem like the
decoding of a Reed--Solomon code of low rate, with the errors for agreements, and has small multiplicities.
Just past half the distance, `b/a` or `a/b` is a constant or a line, and is found by counting.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.lists.interpolation import keys_of_weights, least_interpolant, shifted_powers
from sage_bms.codes.lists.plans import Plan
from sage_bms.codes.lists.roots import rational_roots
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.approximation import approximant_rows, kernel_rows
from sage_bms.univariate.polynomials import Points, divide, from_roots, multiply, trimmed
from sage_bms.univariate.products import matrix_engine
from sage_bms.univariate.series import correlate


class _Pencil(NamedTuple):
    r"""The ``values`` of a basis at the ``locators``, and by how much its degrees fall ``short`` of the ``radius``."""

    locators: Array
    values: Array
    short: list[int]
    radius: int


def _frequent(A: Arithmetic, rows: Array, count: int) -> Iterator[tuple[int, Array]]:
    r"""Yield the number of a row and a scalar that it holds ``count`` times or more, for each such pair."""
    ordered = np.sort(A.to_integers(rows), axis=1, kind="stable")
    starts = ordered[:, : max(ordered.shape[1] - count + 1, 0)]
    is_first = np.ones(starts.shape, bool)
    is_first[:, 1:] = starts[:, 1:] != starts[:, :-1]
    for i, j in np.argwhere(is_first & (starts == ordered[:, count - 1 :])):
        yield i, A.from_integers(starts[i, j : j + 1])


def _lines(A: Arithmetic, x: Array, y: Array, count: int, degree: int) -> Iterator[Array]:
    r"""Yield the two coefficients of each polynomial of at most a ``degree``, 0 or 1, through ``count`` points."""
    if not degree:
        yield from (np.concatenate([c, A.zeros(1)]) for _, c in _frequent(A, y[None], count))
        return
    # From the first of its points, the others have one slope. That of a point from itself comes out as 0.
    step, seen = max(1, min(64, (1 << 20) // max(len(x), 1))), set()
    for start in range(0, len(x) - count + 1, step):
        runs, rises = (A.sub(v[start:], v[start : start + step, None]) for v in (x, y))
        for i, slope in _frequent(A, A.mul(rises, A.inv(runs)), count - 1):
            line = np.concatenate([A.sub(y[start + i :][:1], A.mul(slope, x[start + i :][:1])), slope])
            if (key := tuple(line.tolist())) not in seen:
                seen.add(key)
                yield line


def _counted(A: Arithmetic, pencil: _Pencil, unit: int) -> Iterator[Array]:
    r"""Yield candidates for `(a, b)`, if one of them is a constant and the other at most linear."""
    yield from A.encode([1, 0, 0, 1]).reshape(2, 2, 1)
    free = int(pencil.short[1] > pencil.short[0])
    kept = pencil.values[free].astype(bool)
    y = A.neg(A.mul(pencil.values[1 - free, kept], A.inv(pencil.values[free, kept])))
    count = pencil.radius - min(pencil.short)
    for line in _lines(A, pencil.locators[kept], y, count, pencil.short[free] // unit):
        pair = A.encode([1, 0, 1, 0]).reshape(2, 2)
        pair[free] = line
        yield pair


def _combinations(A: Arithmetic, pencil: _Pencil, plan: Plan, unit: int) -> Iterator[Array]:
    r"""Yield candidates for `(a, b)`, whose degrees count ``unit`` times in that of the locator."""
    (first, second), (below, above) = pencil.values, pencil.short
    if min(below, above) < 0:
        yield A.encode([below > above, below < above]).reshape(2, 1)
        return
    s, degree = plan.multiplicity, plan.degree
    if not s:
        yield from _counted(A, pencil, unit)
        return
    factors = shifted_powers(A, A.neg(A.mul(first, A.inv(second))), degree, s)
    poles = ~second.astype(bool)
    factors[:, :, poles] = factors[::-1, :, poles]
    depths = np.arange(s, 0, -1).repeat(len(first))
    keys = keys_of_weights(np.arange(degree + 1) * (above - below) + degree * below, unit)
    polynomial = least_interpolant(A, factors, None, pencil.locators, depths, keys)
    yield from rational_roots(A, polynomial, below // unit, above // unit)
    if unit == 2:  # either summand may lead
        yield from (pair[::-1] for pair in rational_roots(A, polynomial[::-1], above // unit, below // unit))


def _zeros(A: Arithmetic, points: Points, pair: Array, values: Array) -> Array:
    r"""Return the mask of the points at which the ``pair`` combines the ``values`` to zero."""
    return A.mul(points.evaluate(pair[0]), values[0]) == A.neg(A.mul(points.evaluate(pair[1]), values[1]))


class Wu:
    r"""
    The algorithm for the code of an ``engine`` whose symbols fill its field.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.alternant.engine import AlternantEngine
        sage: from sage_bms.codes.lists.plans import wu_plan
        sage: from sage_bms.codes.lists.wu import Wu
        sage: engine = AlternantEngine(GF(7), range(7), [1] * 7, 5)
        sage: word = engine.symbols.encode([0, 1, 2, 3, 3, 3, 3])
        sage: sorted(c.tolist() for c in Wu(engine).codewords(word, np.zeros(7, bool), 3, wu_plan(7, 6, 3)))
        [[0, 1, 2, 3, 4, 5, 6], [3, 3, 3, 3, 3, 3, 3]]
    """

    def __init__(self, engine: AlternantEngine) -> None:
        self._engine, A = engine, engine.arithmetic
        self._kernel = A.kernel and compiled("lists").WuLocator(
            matrix_engine(A), engine.locators, engine.checks
        )

    def codewords(self, word: Array, erased: Array, radius: int, plan: Plan) -> Iterator[Array]:
        r"""Yield codewords, among which are all within the ``radius`` outside the places that are ``erased``."""
        engine = self._engine
        if self._kernel and plan.multiplicity:
            weighted = engine.arithmetic.mul(word, engine.multipliers)
            masks = self._kernel.errors(weighted, erased, radius, plan.multiplicity, plan.degree)
        else:
            masks = self._errors(word, erased, radius, plan)
        for errors in masks:
            repaired = word.copy()
            if engine.correct(repaired[None], (errors | erased)[None])[0] >= 0:
                yield repaired

    def _errors(self, word: Array, erased: Array, radius: int, plan: Plan) -> Iterator[Array]:
        r"""Yield masks of the places that may be in error."""
        engine, A, kept = self._engine, self._engine.arithmetic, ~erased
        locator = engine.erasure_locator(np.flatnonzero(erased))
        syndromes = correlate(A, engine.syndromes(word[None])[0], locator, engine.checks + 1 - len(locator))
        # A recurrence, times the reversed syndromes, leaves a remainder of lower degree than its own.
        column = A.zeros((2, 1, len(syndromes) + 1))
        column[0, 0, :-1], column[1, 0, 0] = syndromes[::-1], A.neg(A.one)
        basis, keys = approximant_rows(A, column, len(syndromes), np.array([1, 2], np.int64))
        values = np.array([engine.points.evaluate(row[0]) for row in basis])
        pencil = _Pencil(engine.locators[kept], values[:, kept], (radius - keys // 2).tolist(), radius)
        for pair in _combinations(A, pencil, plan, 1):
            errors = _zeros(A, engine.points, pair, values) & kept
            # The leading summand tells the degree of the locator, which must have as many roots.
            if np.count_nonzero(errors) == len(trimmed(pair[0])) - 1 + keys[0] // 2 <= radius:
                yield errors


class BinaryWu:
    r"""
    The algorithm for the binary Goppa code of a ``support`` and the square of a monic ``polynomial`` `h`.

    The ones of a codeword are the roots of a polynomial `u^2 + x v^2` whose derivative `v^2` is a multiple of `h^2`.
    So if `U^2 + x V^2` belongs to the word, the locator's own pair satisfies `uV + vU \equiv 0` modulo `h`. These pairs
    form a module, and the locator is `a^2 \sigma_0 + b^2 \sigma_1`: the degrees to be found are halved.
    """

    def __init__(self, A: Arithmetic, support: Array, polynomial: Array) -> None:
        self._arithmetic, self._support, self._polynomial = A, support, polynomial
        #: The designed distance.
        self.distance = 2 * len(polynomial) - 1
        self._points, self._roots = Points(A, support, len(polynomial)), _square_roots(A, support)

    def codewords(self, word: Array, radius: int, plan: Plan) -> list[Array]:
        r"""Return words of zeros and ones, among which are all codewords within the ``radius``."""
        A, h = self._arithmetic, self._polynomial
        ones = from_roots(A, self._support[word.astype(bool)])
        padded = np.concatenate([ones, A.zeros(self.distance)])
        remainder = _square_roots(A, divide(A, padded[None], multiply(A, h, h))[1][0])
        column = A.zeros((3, 1, len(h)))
        column[0, 0, :-1], column[1, 0, :-1], column[2, 0] = remainder[1::2], remainder[::2], h
        basis = kernel_rows(A, column, np.array([1, 2, 0], np.int64))[:, :2]
        degrees = [max(2 * len(trimmed(u)) - 2, 2 * len(trimmed(v)) - 1) for u, v in basis]
        evaluate = self._points.evaluate
        values = np.array([A.add(evaluate(u), A.mul(evaluate(v), self._roots)) for u, v in basis])
        found = []
        pencil = _Pencil(self._support, values, [radius - d for d in degrees], radius)
        for pair in _combinations(A, pencil, plan, 2):
            errors = _zeros(A, self._points, pair, values)
            if int(np.count_nonzero(errors)) in (
                2 * len(trimmed(f)) - 2 + d for f, d in zip(pair, degrees, strict=True)
            ):
                found.append(A.add(word, A.from_integers(errors.astype(np.uint8))))
        return found


def _square_roots(A: Arithmetic, values: Array) -> Array:
    r"""Return the square roots of scalars of characteristic 2."""
    return A.power(values, int(A.field.order()) // 2)
