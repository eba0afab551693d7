r"""
Three exact ways to find an error of at most some weight: a table, information sets, and spans of columns.

Each has a method ``correct(words)``, which changes the rows in place and returns each error's weight, or -1.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.distance.combinations import (
    TABLE_BYTES,
    Combinations,
    as_cost,
    combination_cost,
    combination_count,
    ranked_combinations,
)
from sage_bms.codes.distance.flats import light_words, light_words_cost
from sage_bms.codes.distance.information_sets import InformationSets
from sage_bms.codes.distance.jobs import make_engine
from sage_bms.codes.distance.symmetry import Symmetry, group_elements
from sage_bms.codes.distance.systematic import SystematicForm, elimination_cost, hamming_weights, symbol_cost
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.confinement import check_thread
from sage_bms.kernels.loader import compiled

#: The most syndromes in a table, and the most bytes in its errors.
_SYNDROMES, _ERROR_BYTES = 1 << 22, 1 << 24
#: The most places in all images of the information sets.
_VIEW_PLACES = 1 << 22


class Corrector(Protocol):
    def correct(self, words: Array) -> Array: ...


class CosetTable:
    r"""
    Every error within the radius, looked up by its syndrome.
    """

    def __init__(self, form: SystematicForm, radius: int) -> None:
        A, n, q = form.A, form.length(), int(form.A.field.order())
        self._A, self._checks = A, np.ascontiguousarray(form.dual().generator().T)
        self._powers = q ** np.arange(len(form.redundancy))
        self._packed = None
        if A.kernel and q == 2:
            self._packed = compiled("field").BinaryMatrix(
                (self._checks @ self._powers).astype(np.uint32)[:, None]
            )
        # The first entry stands for failure.
        counts = [1, *(combination_count(q, n, weight, False) for weight in range(radius + 1))]
        self._errors = A.zeros((sum(counts), n))
        self._weights = np.repeat(np.arange(-1, radius + 1, dtype=np.int32), counts)
        self._slots = np.zeros(q ** len(form.redundancy), np.int32)
        for weight in reversed(range(radius + 1)):
            start, ranks = sum(counts[: weight + 1]), np.arange(counts[weight + 1])
            errors = ranked_combinations(A, A.zeros((n, 0)), weight, ranks, False)[0]
            self._errors[start + ranks], self._slots[self._keys(errors)] = errors, start + ranks

    def _keys(self, words: Array) -> Array:
        if self._packed:
            return self._packed.products(words)[:, 0]
        return self._A.to_integers(self._A.matmul(words, self._checks)).astype(np.int64) @ self._powers

    def correct(self, words: Array) -> Array:
        slots = self._slots.take(self._keys(words))
        self._A.axpy(words, self._A.neg(self._A.one), self._errors.take(slots, axis=0))
        return self._weights.take(slots)


class Views:
    r"""
    Images of information sets, in each of which an error with few information symbols is looked for.

    View `v` takes a word `y` to ``scalars[v] * y[places[v]]``, and the code to that of the words `(m, m P)`,
    where `P` is the matrix of ``sets[owners[v]]``. Up to ``levels[owners[v]]`` of the symbols of `m` may be wrong.
    The kernel has a twin of this class.
    """

    def __init__(
        self,
        sets: list[Combinations],
        levels: Array,
        owners: Array,
        places: Array,
        scalars: Array | None,
        radius: int,
    ) -> None:
        self._A, self._radius, self._depth = sets[0].A, radius, int(levels.max())
        scalars = self._A.full(places.shape, self._A.one) if scalars is None else scalars
        self._views = [(sets[j].rows, levels[j], places[v], scalars[v]) for v, j in enumerate(owners)]

    def _error(self, word: Array) -> tuple[Array, Array] | None:
        r"""Return places, and the error at them."""
        A = self._A
        for weight in range(self._depth + 1):
            for rows, _, places, scalars in (view for view in self._views if weight <= view[1]):
                k, image = len(rows), A.mul(word[places], scalars)
                syndrome = A.sub(image[k:], A.matmul(image[None, :k], rows)[0])
                count = combination_count(int(A.field.order()), k, weight, False)
                for start in range(0, count, 256):
                    messages, sums = ranked_combinations(
                        A, rows, weight, np.arange(start, min(count, start + 256)), False
                    )
                    errors = np.hstack([messages, A.add(sums, syndrome)])
                    for error in errors[hamming_weights(errors) <= self._radius]:
                        return places, A.mul(error, A.inv(scalars))
        return None

    def correct(self, words: Array) -> Array:
        changed = np.full(len(words), -1, np.int32)
        for i, word in enumerate(words):
            if found := self._error(word):
                places, error = found
                word[places], changed[i] = self._A.sub(word[places], error), hamming_weights(error)
        return changed


class SpanSearch(NamedTuple):
    r"""
    The error is the one light word, up to a factor, in the span of the code and the received word.
    """

    form: SystematicForm
    radius: int

    def correct(self, words: Array) -> Array:
        check_thread()
        A, syndromes = self.form.A, self.form.syndromes(words)
        changed = np.where(hamming_weights(syndromes), -1, 0).astype(np.int32)
        for i in np.flatnonzero(changed):
            larger = SystematicForm.spanned(A, np.vstack([self.form.generator(), words[i]]))
            light = next((word for _, word in light_words(larger, self.radius) if word is not None), None)
            if light is not None and len(
                places := np.flatnonzero(own := self.form.syndromes(light[None])[0])
            ):
                error = A.mul(light, A.mul(syndromes[i, places[:1]], A.inv(own[places[:1]])))
                words[i], changed[i] = A.sub(words[i], error), hamming_weights(error)
        return changed


class CorrectorPlan(NamedTuple):
    r"""The cost of making a corrector, that of its worst word, and how to make it."""

    making: float
    word: float
    make: Callable[[], Corrector]


def least_view_cost(A: Arithmetic, k: int, n: int, radius: int) -> float:
    r"""Return the cost of one view, were the information sets to cover the places evenly."""
    return combination_cost(A, k, n - k, radius * k // n, False, radius)[0]


class CorrectorPlanner:
    r"""
    The choice among the correctors of a code that has these symmetries.

    EXAMPLES::

        sage: from sage_bms.codes.distance.reading import CodeData
        sage: from sage_bms.codes.exact.correctors import CorrectorPlanner
        sage: data = CodeData(codes.BCHCode(GF(2), 63, 11))  # random (Sage 9.5 prints a warning)
        sage: corrector = CorrectorPlanner(data.form, data.symmetries).plan(5).make()
        sage: corrector.correct(data.A.encode([1] * 5 + [0] * 58)[None]).tolist()
        [5]
    """

    def __init__(self, form: SystematicForm, symmetries: list[Symmetry]) -> None:
        n = form.length()
        self._form, self._rng = form, np.random.default_rng(0)
        self._group = group_elements(form.A, symmetries, n, min(2 * n, _VIEW_PLACES // n))
        # The least image of a place names its orbit.
        orbits = np.min([permutation for permutation, _ in self._group], axis=0)
        self._sets = InformationSets(form, orbits, self._rng, _VIEW_PLACES // (n * len(self._group)))

    def _level(self, radius: int, weight: int) -> tuple[float, int]:
        k, r = self._form.rows.shape
        room = min(TABLE_BYTES, 8 * TABLE_BYTES // len(self._sets.forms))
        return combination_cost(self._form.A, k, r, weight, False, radius, room)

    def _views_cost(self, radius: int, _: int, level: int) -> float:
        k, r = self._form.rows.shape
        syndrome = k * (5 + r * symbol_cost(self._form.A))
        return len(self._group) * (
            syndrome + sum(self._level(radius, w)[0] for w in range(min(level, k) + 1))
        )

    def _views(self, radius: int, levels: list[int]) -> Corrector:
        A, forms = self._form.A, self._sets.forms[: len(levels)]
        sets = [
            make_engine(A, Combinations, form.rows, self._level(radius, min(level, len(form.rows)))[1])
            for form, level in zip(forms, levels, strict=True)
        ]
        views = []
        for permutation, scalars in self._group:
            origins = np.argsort(permutation)
            for j, form in enumerate(forms):
                places = origins[np.concatenate([form.information, form.redundancy])]
                views.append((j, places, None if scalars is None else scalars[places]))
        # Neighbouring shifts would fail together.
        owners, places, factors = zip(*(views[i] for i in self._rng.permutation(len(views))), strict=True)
        arrays = (
            np.array(levels),
            np.array(owners),
            np.array(places),
            None if factors[0] is None else np.array(factors),
        )
        return (compiled("distance").Views if A.kernel else Views)(sets, *arrays, radius)

    def plan(self, radius: int, words: int = 20_000) -> CorrectorPlan:
        r"""Return the cheapest plan for so many words."""
        form, (k, r) = self._form, self._form.rows.shape
        A, n, q = form.A, k + r, int(form.A.field.order())
        cost, levels = self._sets.plan(radius, partial(self._views_cost, radius))
        plans = [CorrectorPlan(0, cost, partial(self._views, radius, levels))]
        if radius:
            cost = light_words_cost(A, k + 1, r - 1, radius)[0] + 3 * elimination_cost(A, k + 1, n)
            plans.append(CorrectorPlan(0, cost, partial(SpanSearch, form, radius)))
        if r < 64 and q**r <= _SYNDROMES:
            size = n * sum(combination_count(q, n, weight, False) for weight in range(radius + 1))
            each = 1 if A.kernel and q == 2 else 5 + r * symbol_cost(A)
            if size * A.dtype.itemsize <= _ERROR_BYTES:
                making = 2e5 + q**r + as_cost(size) * (5 + each)
                plans.append(CorrectorPlan(making, n * each / 2, partial(CosetTable, form, radius)))
        return min(plans, key=lambda plan: plan.making + words * plan.word)
