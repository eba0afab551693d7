r"""
The decoding of alternant codes, apart from any of Sage's code classes.

An alternant code holds the words `c` over a field `F` whose *syndromes*

.. MATH::

    S_j = \sum_i c_i y_i x_i^j, \qquad 0 \le j < r,

all vanish. The distinct *locators* `x_i` and the nonzero *multipliers* `y_i` lie in an
extension of `F`, and `0^0 = 1`. The syndromes of a damaged word are those of its error,
so they obey the linear recurrence whose characteristic polynomial is `\sigma = \prod (x - x_i)`
over the damaged places. With this polynomial, rather than its reciprocal, zero is
a locator like any other. Polynomials are arrays of scalars, lowest degree first.

With few checks, a word is decoded in one call of the kernel. With many, the steps are taken
here, and each takes quasi-linear time by the methods of :mod:`sage_bms.univariate.polynomials`.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_bms.codes.alternant.engine import AlternantEngine
    sage: engine = AlternantEngine(GF(7), range(7), [1] * 7, 4)
    sage: words = engine.symbols.encode([5, 6, 3, 6, 1, 2, 0])[None]
    sage: syndromes = engine.syndromes(words)[0]; syndromes.tolist()
    [2, 2, 5, 2]
    sage: locator = engine.error_locator(syndromes); locator.tolist()
    [0, 1, 1]
    sage: places = engine.roots(locator); places.tolist()
    [0, 6]
    sage: engine.error_values(syndromes, places).tolist()
    [4, 5]
    sage: engine.correct(words).tolist(), words.tolist()
    ([2], [[1, 6, 3, 6, 1, 2, 2]])
"""

from collections.abc import Iterable, Sequence
from operator import index

import numpy as np
from sage.categories.map import Map

from sage_bms._types import Array, CompiledObject, ElementLike, Field
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.loader import compiled
from sage_bms.kernels.subfield import Subfield
from sage_bms.univariate.crossovers import crossovers
from sage_bms.univariate.polynomials import Points, derivative, from_roots, multiply, numerator
from sage_bms.univariate.recurrence import shortest_recurrence
from sage_bms.univariate.series import correlate

#: Numbers of places in a word.
Places = Sequence[int] | Array

#: With more checks the steps in Python were measured to be quicker at any points, for Forney's formula alone.
_MOST_CHECKS = 1024

#: Their calls cost a word about as much as transforms at so many points.
_CALLS = 4096


class AlternantEngine:
    r"""
    Corrects `e` errors and `s` erasures in the words of an alternant code whenever `2e + s \le r`.

    INPUT:

    - ``field`` -- the exact field of the locators and multipliers
    - ``locators`` -- distinct elements, one for each place
    - ``multipliers`` -- nonzero elements, one for each place
    - ``checks`` -- the number `r` of syndromes
    - ``subfield`` -- the field of the symbols; by default ``field``
    - ``embedding`` -- a map from ``subfield`` to ``field``; needless from a prime field
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    Words hold scalars of the arithmetic ``symbols``; all other arrays, ``locators`` and
    ``multipliers`` among them, hold scalars of ``arithmetic``. The attribute ``subfield``
    moves arrays between the two. An engine keeps no state from word to word.

    EXAMPLES:

    The binary Hamming code::

        sage: from sage_bms.codes.alternant.engine import AlternantEngine
        sage: engine = AlternantEngine(GF(8), range(1, 8), range(1, 8), 2, subfield=GF(2))
        sage: words = engine.symbols.encode([1, 1, 1, 0, 0, 1, 0])[None]
        sage: engine.correct(words).tolist(), words.tolist()
        ([1], [[1, 1, 1, 0, 0, 0, 0]])
    """

    def __init__(
        self,
        field: Field,
        locators: Iterable[ElementLike],
        multipliers: Iterable[ElementLike],
        checks: int,
        subfield: Field = None,
        embedding: Map | None = None,
        algorithm: str | None = None,
    ) -> None:
        self.arithmetic = arithmetic(field, algorithm)
        self.symbols = self.arithmetic if subfield is None else arithmetic(subfield, algorithm)
        self.subfield = Subfield(self.symbols, self.arithmetic, embedding)
        self.locators = self.arithmetic.encode(locators)
        self.multipliers = self.arithmetic.encode(multipliers)
        self.length, self.checks = len(self.locators), index(checks)
        if len(self.multipliers) != self.length or not self.length:
            raise ValueError("there must be as many multipliers as locators, and at least one")
        if not self.arithmetic.are_distinct(self.locators):
            raise ValueError("the locators must be distinct")
        if not self.multipliers.astype(bool).all():
            raise ValueError("the multipliers must be nonzero")
        if self.checks < 0:
            raise ValueError(f"the number of checks must not be negative, and {checks} is")

    @cached_property
    def points(self) -> Points:
        r"""The locators, ready for evaluating polynomials."""
        return Points(self.arithmetic, self.locators, self.checks)

    @cached_property
    def _kernel(self) -> CompiledObject:
        r"""The decoder in C, whose time is quadratic; ``None`` where the steps below are quicker."""
        if self.arithmetic.kernel is None or self.symbols.kernel is None or self._is_long():
            return None
        tables = self.subfield.images, self.subfield.preimages
        return compiled("alternant").Decoder(
            self.points.kernel, self.multipliers, self.checks, self.symbols.kernel, *tables
        )

    def _is_long(self) -> bool:
        least = crossovers(self.arithmetic).transform
        repays_calls = self.checks > 2 * least and self.length * self.checks > _CALLS * least
        return self.checks > _MOST_CHECKS or (
            repays_calls and self.points.fast_method(self.checks) is not None
        )

    def releases_gil(self) -> bool:
        r"""Return whether :meth:`correct` runs in C, so that threads may share it."""
        return self._kernel is not None

    def syndromes(self, words: Array, number: int | None = None) -> Array:
        r"""Return the matrix of the first ``number`` syndromes of each row, by default `r` of them."""
        weights = self.arithmetic.mul(self.subfield.lift(words), self.multipliers)
        return self.points.power_sums(weights, self.checks if number is None else index(number))

    def erasure_locator(self, places: Places) -> Array:
        r"""Return the monic polynomial whose roots are the locators of ``places``."""
        return from_roots(self.arithmetic, self.locators[np.asarray(places, np.intp)])

    def error_locator(self, syndromes: Array, erased: Places = ()) -> Array:
        r"""
        Return the least monic multiple of :meth:`erasure_locator` that is a recurrence of ``syndromes``.

        The erased places leave no trace in what their locator makes of the syndromes: Forney's syndromes.
        """
        A, erasures = self.arithmetic, self.erasure_locator(erased)
        modified = correlate(A, syndromes, erasures, max(0, len(syndromes) - len(erased)))
        if not modified.astype(bool).any():
            return erasures
        return multiply(A, erasures, shortest_recurrence(A, modified)[0])

    def roots(self, polynomial: Array) -> Array:
        r"""Return the places whose locators are roots of ``polynomial``, in increasing order."""
        return np.flatnonzero(~self.points.evaluate(polynomial).astype(bool))

    def error_values(self, syndromes: Array, places: Places) -> Array:
        r"""
        Return the error on ``places`` that has the first ``len(places)`` of these syndromes.

        This is Forney's formula. The values lie in the large field; ``subfield.restrict`` tells
        whether they are symbols.
        """
        places = np.asarray(places, np.intp)
        if len(places) > len(syndromes):
            raise ValueError(f"{len(syndromes)} syndromes do not determine {len(places)} values")
        return self._forney(syndromes, places, self.erasure_locator(places))

    def _forney(self, syndromes: Array, places: Array, locator: Array) -> Array:
        A, evaluate = self.arithmetic, self.points.evaluator(places, len(places))
        slopes = A.mul(evaluate(derivative(A, locator)), self.multipliers[places])
        return A.mul(evaluate(numerator(A, locator, syndromes)), A.inv(slopes))

    def repair(self, word: Array, syndromes: Array, locator: Array) -> int:
        r"""
        Take from ``word`` the error that ``locator``, a recurrence of all its ``syndromes``, points to.

        Return how many symbols changed. If the locator has too few roots, or a value
        is no symbol, return -1 and leave the word alone.
        """
        places = self.roots(locator)
        return self._subtract(word, syndromes, places, locator) if len(places) == len(locator) - 1 else -1

    def _subtract(self, word: Array, syndromes: Array, places: Array, locator: Array) -> int:
        values = self.subfield.restrict(self._forney(syndromes, places, locator))
        if values is None:
            return -1
        word[places] = self.symbols.sub(word[places], values)
        return int(np.count_nonzero(values))

    def correct(self, words: Array, erasures: Array | None = None) -> Array:
        r"""
        Correct the rows of ``words`` in place, and return for each how many symbols changed, or -1.

        A row becomes the word with zero syndromes that lies within `2e + s \le r` of it,
        or stays as it was if there is none. Both arrays are C-contiguous, and ``erasures`` holds booleans.
        """
        if self._kernel:
            return self._kernel.correct(words, erasures)
        changed = np.full(len(words), -1, np.int32)
        for row, syndromes in enumerate(self.syndromes(words)):
            erased = np.flatnonzero(() if erasures is None else erasures[row])
            if len(erased) > self.checks:
                continue
            locator = self.error_locator(syndromes, erased)
            if len(locator) - 1 == len(erased):  # no errors, so no roots to look for
                changed[row] = self._subtract(words[row], syndromes, erased, locator)
            elif 2 * (len(locator) - 1) - len(erased) <= self.checks:
                changed[row] = self.repair(words[row], syndromes, locator)
        return changed
