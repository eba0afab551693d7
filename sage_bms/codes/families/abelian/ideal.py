r"""
What an abelian code, its encoders and its decoder know of it: its zeros, its idempotent and its matrices.
"""

from collections.abc import Iterable

import numpy as np
from sage.matrix.constructor import matrix

from sage_bms._types import Array, SageMatrix
from sage_bms.codes.families.abelian.algebra import GroupAlgebra
from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum
from sage_bms.codes.families.abelian.transform import Transform
from sage_bms.kernels.confinement import cached_property


class Ideal:
    r"""An ideal of an ``algebra``, whose words are arrays of scalars."""

    algebra: GroupAlgebra
    dimension: int

    def generators(self) -> list[Array]:
        r"""Return nonzero words whose shifts span the ideal."""
        raise NotImplementedError

    def contains(self, words: Array) -> Array:
        r"""Return for each row whether it lies in the ideal."""
        raise NotImplementedError

    def dual(self) -> "Ideal":
        r"""Return the ideal of the dual code."""
        raise NotImplementedError

    def check_matrix(self) -> SageMatrix:
        r"""Return independent parity checks."""
        raise NotImplementedError

    @cached_property
    def standard_form(self) -> "StandardForm":
        r"""The form that has the first information set."""
        return StandardForm(self, list(range(self.algebra.length)))


class AbelianIdeal(Ideal):
    r"""
    The words that vanish at the frequencies in the mask ``zeros``, a union of orbits.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: ideal = AbelianCode(GF(2), (7,), [1])._structure()
        sage: ideal.dimension, ideal.dual().leaders.tolist(), ideal.idempotent.tolist()
        (4, [0, 1], [0, 1, 1, 0, 1, 0, 0])
    """

    def __init__(self, spectrum: AbelianSpectrum, zeros: Array) -> None:
        self.algebra = self.spectrum = spectrum
        self.zeros, self.dimension = zeros, spectrum.length - int(zeros.sum())
        #: One zero from each orbit.
        self.leaders = spectrum.representatives(zeros)
        #: The map from words to their syndromes at those.
        self.transform = Transform(spectrum, self.leaders)

    @staticmethod
    def generated(spectrum: AbelianSpectrum, words: Iterable[Array]) -> "AbelianIdeal":
        r"""Return the ideal of the common zeros of some words."""
        leaders = spectrum.representatives()
        for word in words:
            places = np.flatnonzero(word.astype(bool))
            if len(places) <= sum(spectrum.periods):
                values = spectrum.syndromes(places, spectrum.lift(word[places]), leaders)
            else:
                values = Transform(spectrum, leaders)(word[None])[0]
            leaders = leaders[~values.astype(bool)]
        return AbelianIdeal(spectrum, spectrum.closure(leaders))

    def generators(self) -> list[Array]:
        return [self.idempotent] if self.dimension else []

    def contains(self, words: Array) -> Array:
        return np.count_nonzero(self.transform(words), axis=1) == 0

    def dual(self) -> "AbelianIdeal":
        return AbelianIdeal(self.spectrum, ~self.spectrum.rescaled(self.zeros, -1))

    @cached_property
    def idempotent(self) -> Array:
        r"""The inverse transform of the indicator of the nonzeros, summed over the fewer orbits."""
        S, small = self.spectrum, self.spectrum.subfield.small
        by_zeros = 2 * self.dimension > S.length
        total, scale = small.zeros(S.length), small.scalar(S.field(-1 if by_zeros else 1) / S.length)
        total[0] = small.one if by_zeros else small.zero
        for leader in S.representatives(self.zeros if by_zeros else ~self.zeros):
            small.axpy(total, scale, S.trace_rows(int(S.times(leader, -1)), 1)[0])
        return total

    def check_matrix(self) -> SageMatrix:
        S = self.spectrum
        checks = matrix(S.field, S.length - self.dimension, S.length)
        rows = (row for leader in self.leaders for row in S.trace_rows(leader, S.orbit_sizes[leader]))
        for i, row in enumerate(rows):
            checks.set_block(i, 0, matrix(S.field, 1, S.length, S.subfield.small.decode(row)))
        return checks


class StandardForm:
    r"""
    A codeword's symbols at ``checks`` are those at ``information`` times the Sage matrix ``redundancy``.

    The information places come as early in ``places`` as can be. They are found by reducing the smaller matrix.
    """

    def __init__(self, ideal: Ideal, places: list[int]) -> None:
        from_checks = 2 * ideal.dimension >= len(places)
        places = places[::-1] if from_checks else places
        reduced = (
            (ideal if from_checks else ideal.dual()).check_matrix().matrix_from_columns(places).echelon_form()
        )
        pivots = list(reduced.pivots())
        others = sorted(set(range(len(places))) - set(pivots), reverse=from_checks)
        first, second = ([places[k] for k in columns] for columns in (pivots, others))
        rest = reduced.matrix_from_columns(others)
        self.information, self.checks = (second, first) if from_checks else (first, second)
        self.redundancy = -rest.transpose() if from_checks else rest
        #: For each place, its position among the information and the checks together.
        self.arrangement = np.argsort(self.information + self.checks)

    def words(self, messages: Array, parity: Array) -> Array:
        r"""Return the words that have these rows at ``information`` and at ``checks``."""
        return np.concatenate([messages, parity], axis=1).take(self.arrangement, axis=1)
