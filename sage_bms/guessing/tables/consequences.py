r"""
Whether a relation follows from others, by shifting, multiplying and adding.

One test looks for the multipliers, which must be small. The other goes index by index: there the relation's equation
must be a linear combination of the others' equations nearby. That covers multipliers of any degree, and the division
by one that vanishes nowhere in the table. A relation that says more than the others on a line, such as `n = k`, stays.
"""

from itertools import product
from math import comb, prod

import numpy as np

from sage_bms._types import Array, Exponent
from sage_bms.guessing.tables.candidates import (
    Candidate,
    Trial,
    coefficient_values,
    exponents_within,
    monomial_values,
)
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.echelon import Echelon
from sage_bms.monomials.staircase import plus


def follows(trial: Trial, relation: Candidate, others: list[Candidate]) -> bool:
    r"""Return whether a relation is seen to follow from others."""
    limit = trial.budget(1200, 300, 100)
    return bool(others) and (
        _is_sum_of_multiples(trial, relation, others, limit)
        or _follows_at_each_index(trial, relation, others, limit)
    )


def _is_sum_of_multiples(trial: Trial, relation: Candidate, others: list[Candidate], limit: int) -> bool:
    r"""Return whether a relation is a sum of shifted multiples of others, in a slightly larger ansatz."""
    A, dimension = trial.arithmetic, trial.entries.dimension
    own, degree = np.array(relation.shifts()), max(r.degree() for r in [relation, *others])
    for margin, more in (0, 0), (1, 0), (1, 1), (2, 1):
        shifts = list(product(*map(range, own.min(axis=0) - margin, own.max(axis=0) + margin + 1)))
        if margin and len(shifts) * comb(degree + more + dimension, dimension) > limit:
            return False
        exponents = exponents_within(dimension, degree + more, trial.bounded(degree + more))
        # Coefficients are held by their values on these points, which determine them.
        points, rows = np.array(exponents), {s: k for k, s in enumerate(shifts)}
        span = Echelon(A, len(shifts) * len(points))
        for other in others:
            if steps := other.translations(shifts):
                factors = monomial_values(
                    A, points, exponents_within(dimension, degree + more - other.degree(), degree + more)
                )
                for values in _evaluated(A, other, steps, points, rows):
                    for row in A.mul(values, factors[:, None]):
                        span.add(row.ravel())
        if not span.add(_evaluated(A, relation, [(0,) * dimension], points, rows).ravel()):
            return True
    return False


def _evaluated(
    A: Arithmetic, relation: Candidate, steps: list[Exponent], points: Array, rows: dict[Exponent, int]
) -> Array:
    r"""Return for each step the values of the moved relation's coefficients, in the rows of their shifts."""
    shifts = relation.shifts()
    values = coefficient_values(A, relation, np.concatenate([points + t for t in steps]))
    moves = A.zeros((len(steps), len(rows), len(points)))
    for move, t, part in zip(moves, steps, np.hsplit(values, len(steps)), strict=True):
        move[[rows[plus(s, t)] for s in shifts]] = part
    return moves


def _follows_at_each_index(trial: Trial, relation: Candidate, others: list[Candidate], limit: int) -> bool:
    r"""Return whether each equation of a relation in the table is a combination of those of the others."""
    span = np.ptp(relation.shifts(), axis=0)
    if not (
        margin := next(
            (m for m in range(4 if len(span) == 2 else 2, 0, -1) if prod(span + 2 * m + 2) <= limit), 0
        )
    ):
        return False
    side = next(s for s in range(12, 1, -1) if prod(span + 2 * margin + s) <= limit)
    starts = trial.entries.indices - relation.shifts()[0]
    for shift in relation.shifts():  # an equation counts even if it reads only zeros
        starts = starts[trial.entries.places(starts + shift) >= 0]
    # Most relations that do not follow show it at any one index.
    return _follows_on(trial, relation, others, starts[[len(starts) // 2]], margin) and all(
        _follows_on(trial, relation, others, tile, margin) for tile in _tiles(trial, starts, side, others)
    )


def _tiles(trial: Trial, starts: Array, side: int, others: list[Candidate]) -> list[Array]:
    r"""Split indices into cubes; if these are many, choose first those in which a coefficient vanishes."""
    numbers = np.unique((starts - starts.min(axis=0)) // side, axis=0, return_inverse=True)[1].ravel()
    A, chosen, most = trial.arithmetic, np.arange(numbers.max() + 1), trial.budget(32, 3, 3)
    if len(chosen) > most:
        chosen = np.random.default_rng(0).permutation(chosen)
        is_singular = np.any(
            [~coefficient_values(A, r, starts).astype(bool).all(axis=0) for r in others], axis=0
        )
        chosen = chosen[np.argsort(~np.isin(chosen, numbers[is_singular]), kind="stable")][:most]
    return [starts[numbers == k] for k in chosen]


def _follows_on(
    trial: Trial, relation: Candidate, others: list[Candidate], starts: Array, margin: int
) -> bool:
    r"""
    Return whether a relation's equations at some indices are combinations of those within a margin around them all.

    An equation outside the table is left out if it contradicts the table, as one next to a pole does.
    """
    A, shifts = trial.arithmetic, np.array(relation.shifts())
    low = starts.min(axis=0) + shifts.min(axis=0) - margin
    sides = starts.max(axis=0) + shifts.max(axis=0) + margin + 1 - low
    places = trial.entries.places(np.argwhere(np.ones(sides, bool)) + low)
    # The entries that the table lacks come first, so that a row which is zero there speaks of the table alone.
    order, lacking = np.argsort(places >= 0, kind="stable"), int((places < 0).sum())
    columns, known = np.argsort(order).reshape(sides), trial.values[places[order[lacking:]]]

    def equations(r: Candidate, at: Array) -> Array:
        rows = A.zeros((len(at), len(places)))
        rows[np.arange(len(at)), columns[tuple((at[:, None] + np.array(r.shifts()) - low).T)]] = (
            coefficient_values(A, r, at)
        )
        return rows

    span = Echelon(A, len(places))
    for other in others:
        own = np.array(other.shifts())
        if (room := sides - np.ptp(own, axis=0)).min() > 0:
            for row in map(
                span.reduce, equations(other, np.argwhere(np.ones(room, bool)) + low - own.min(axis=0))
            ):
                if np.count_nonzero(row[:lacking]) or not A.dot(row[lacking:], known):
                    span.add_reduced(row)
    return not any(map(span.add, equations(relation, starts)))
