r"""
Locator decoding of abelian codes.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from sage_bms._types import Array, Exponent, FieldElement, Picture, WordLike
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.families.abelian.frames import FrameSearch
from sage_bms.codes.families.abelian.ideal import AbelianIdeal
from sage_bms.codes.families.abelian.locator import LocatedErrors, Locator, possible_values
from sage_bms.codes.families.abelian.modular import CosetDecoder, ModularIdeal
from sage_bms.codes.families.abelian.plot import INFERRED, READ, VOTED, plot_defining_set
from sage_bms.codes.families.abelian.stages import Stages
from sage_bms.codes.families.abelian.table import SyndromeTable
from sage_bms.codes.families.abelian.transform import Transform
from sage_bms.kernels.confinement import cached_property
from sage_bms.kernels.loader import compiled

#: The kernel tries all values of a missing syndrome if their number times `d^3` is at most this.
_TRIAL_WORK = 1 << 24


class AbelianCodeBMSDecoder(BatchDecoder):
    r"""
    The ``"BMS"`` decoder of an :class:`AbelianCode`, for errors and erasures.

    It looks for the shift and the roots of unity that give the largest designed distance `d`: the
    defining set must hold the indices `\tau + m` with `\prod (m_i + 1) < d`, or all but one orbit of
    them. The Berlekamp--Massey--Sakata algorithm then finds the ideal of the damaged places. The other
    syndromes that it needs come from majority votes, and the one orbit from inference.

    INPUT:

    - ``code`` -- an abelian code
    - ``inference`` -- (default: ``True``) whether one orbit may be missing. That can widen the radius,
      but a word that the first vote does not settle then takes longer.
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES:

    The code of Bernal and Simón that holds no shift of `S(3)`, and still corrects three errors::

        sage: from sage_bms import AbelianCode
        sage: zeros = [(0, 0), (0, 1), (0, 3), (0, 5), (1, 0), (3, 0), (5, 0), (1, 1), (2, 1)]
        sage: C = AbelianCode(GF(2), (15, 15), zeros)
        sage: D = C.decoder("BMS")
        sage: D.decoding_radius(), D.shift(), D.roots(), D.inferred_indices()
        (3, (0, 0), (a, a), [(1, 2)])
        sage: X1, X2 = C.polynomial_ring().gens()
        sage: c = C.random_element()
        sage: D.decode_to_code(c + C.to_word(X1^14*X2^4 + X1^2*X2^8 + X1*X2^9)) == c
        True
        sage: C.decoder("BMS", inference=False).decoding_radius()
        2
    """

    _name = "BMS"

    def __new__(cls, code: BaseCode, inference: bool = True, algorithm: str | None = None) -> BatchDecoder:
        if hasattr(code, "periods") and isinstance(code._structure(), ModularIdeal):
            return CosetDecoder(code, inference, algorithm)
        return super().__new__(cls)

    def __init__(self, code: BaseCode, inference: bool = True, algorithm: str | None = None) -> None:
        if not hasattr(code, "periods"):
            raise ValueError(f"expected an AbelianCode, not {code!r}")
        if inference not in (True, False):
            raise ValueError(f"inference must be True or False, not {inference!r}")
        super().__init__(code, algorithm, inference=bool(inference))
        self._ideal: AbelianIdeal = code._structure()
        self._spectrum = S = self._ideal.spectrum.using(algorithm)
        self._frame = frame = FrameSearch(self._ideal.spectrum, self._ideal.zeros).best(inference)
        self._transform = Transform(S, self._ideal.leaders)
        #: The leader of the missing orbit if it has too many values to try, or ``None``.
        self._staged_orbit, trials = None, None
        if frame.missing is not None:
            frequency = int(frame.frequencies(S, np.array(frame.missing)))
            work = S.q ** int(S.orbit_sizes[frequency]) * frame.distance**3
            if S.arithmetic.kernel is not None and work <= _TRIAL_WORK:
                trials = possible_values(S, frequency)
            else:
                self._staged_orbit, trials = int(S.leaders[frequency]), S.arithmetic.zeros(0)

        @lru_cache(maxsize=32)
        def locator(erasures: int, completed: bool = False) -> Locator:
            errors = (frame.distance - 1 - erasures) // 2
            if completed:
                return Locator(
                    S, np.append(self._ideal.leaders, [self._staged_orbit]), frame, errors, erasures
                )
            return Locator(S, self._ideal.leaders, frame, errors, erasures, trials)

        self._locator: Callable[..., Locator] = locator

    def _identity(self) -> tuple[object, ...]:
        return self.code(), self.shift(), self.roots()

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        EXAMPLES::

            sage: from sage_bms import MultivariateBCHCode
            sage: D = MultivariateBCHCode(GF(2), (7, 7), (3, 3)).decoder("BMS")
            sage: D.designed_distance(), D.decoding_radius(), D.decoding_radius(number_erasures=3)
            (9, 4, 2)
        """
        return self._frame.distance

    def roots(self) -> tuple[FieldElement, ...]:
        r"""
        Return the roots of unity `\alpha` of the decoder's table `u_m = e(\alpha^{\tau + m})`.

        EXAMPLES:

        This cyclic code is a BCH code for another root than its own::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(11), (10,), [1, 4, 7, 0])
            sage: D = C.decoder("BMS")
            sage: C.roots(), D.roots(), D.shift(), D.decoding_radius()
            ((2,), (7,), (0,), 2)
            sage: C.defining_set(D.roots())
            [(0,), (1,), (2,), (3,)]
        """
        return self._spectrum.powers_of_roots(self._frame.steps)

    def shift(self) -> Exponent:
        r"""
        Return the shift `\tau` of the decoder's table, which refers to the decoder's :meth:`roots`.

        EXAMPLES::

            sage: from sage_bms import HyperbolicAbelianCode
            sage: HyperbolicAbelianCode(GF(8), (7, 7), 5, shift=(2, 3)).decoder("BMS").shift()
            (2, 3)
        """
        frame = self._frame
        return tuple(
            tau * pow(k, -1, r) % r
            for tau, k, r in zip(frame.shift, frame.steps, self._spectrum.periods, strict=True)
        )

    def syndrome_table(self, word: WordLike) -> SyndromeTable:
        r"""
        Return the table of a received word at the decoder's shift and roots.

        INPUT:

        - ``word`` -- a vector, a list, an array or bytes

        EXAMPLES::

            sage: from sage_bms import HyperbolicAbelianCode
            sage: C = HyperbolicAbelianCode(GF(7), (6, 6), 5, shift=(1, 1))
            sage: X1, X2 = C.polynomial_ring().gens()
            sage: C.decoder("BMS").syndrome_table(C.to_word(X1 + 2*X2^4)).locate(2).error()
            X1 + 2*X2^4
        """
        return self.code().syndrome_table(word, self.shift(), self.roots())

    @cached_property
    def _cells(self) -> dict[str, Array]:
        r"""The entries of the table for words without erasures, by where their values come from."""
        locator = self._locator(0)
        frequencies = self._frame.frequencies(self._spectrum, locator.cells)
        known = self._ideal.zeros[frequencies]
        tried = self._spectrum.leaders[frequencies] == locator.tried_orbit
        return {
            READ: locator.cells[known],
            VOTED: locator.cells[~known & ~tried],
            INFERRED: locator.cells[tried],
        }

    def _indices(self, source: str) -> list[Exponent]:
        return sorted(map(tuple, self._cells[source].tolist()))

    def known_indices(self) -> list[Exponent]:
        r"""
        Return the indices of the table's entries that a word without erasures gives directly.

        The rest of the defining set serves only to check the result.

        EXAMPLES::

            sage: from sage_bms import HyperbolicAbelianCode
            sage: HyperbolicAbelianCode(GF(2), (15, 15), 5).decoder("BMS").known_indices()
            [(0, 0), (0, 1), (0, 2), (0, 3), (1, 0), (1, 1), (2, 0), (3, 0)]
        """
        return self._indices(READ)

    def voted_indices(self) -> list[Exponent]:
        r"""
        Return the indices of the table's entries that majority voting finds for a word without erasures.

        EXAMPLES::

            sage: from sage_bms import HyperbolicAbelianCode
            sage: HyperbolicAbelianCode(GF(16), (15, 15), 11).decoder("BMS").voted_indices()
            [(2, 3), (3, 2)]
        """
        return self._indices(VOTED)

    def inferred_indices(self) -> list[Exponent]:
        r"""
        Return the indices, all in one orbit, of the missing entries that a vote alone may get wrong.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: zeros = [(0, 0), (0, 1), (0, 3), (0, 5), (1, 0), (3, 0), (5, 0), (1, 1), (2, 1)]
            sage: AbelianCode(GF(2), (15, 15), zeros).decoder("BMS").inferred_indices()
            [(1, 2)]
        """
        return self._indices(INFERRED)

    def _frequencies_used(self) -> dict[str, Array]:
        r"""Return the places of the table's entries for the code's own roots, by where their values come from."""
        return {
            source: self._frame.frequencies(self._spectrum, cells) for source, cells in self._cells.items()
        }

    def plot(self, **options: object) -> Picture:
        r"""
        Return a picture of the defining set for the decoder's roots, with the syndromes that it uses.

        INPUT:

        - ``options`` -- passed on to ``show``

        EXAMPLES::

            sage: from sage_bms import HyperbolicAbelianCode
            sage: HyperbolicAbelianCode(GF(4), (15, 15), 9).decoder("BMS").plot()
            Graphics object consisting of ... graphics primitives
        """
        S = self._spectrum
        zeros = S.rescaled(self._ideal.zeros, self._frame.steps)
        marks = {source: S.places(cells + self.shift()) for source, cells in self._cells.items()}
        return plot_defining_set(S, zeros, marks, options)

    def _releases_gil(self) -> bool:
        return self._staged_orbit is None and self._locator(0).kernel is not None

    def _block_rows(self) -> int:
        runs = max(1, len(self._locator(0).trials))
        wanted = min(64, (1 << 22) // self._length)  # the transform wants many words
        rows = max(super()._block_rows(), wanted)
        return max(1, min(rows, (1 << 26) // (runs * self._frame.distance**3)))

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        syndromes = self._transform(words)
        if erasures is None or not erasures.any():
            errors = self._locate(words, None, syndromes)
            self._subtract(words, np.arange(len(words), dtype=np.int64), errors)
            return errors.counts
        changed, counts = np.full(len(words), -1), erasures.sum(axis=1)
        for count in np.unique(counts[counts < self._frame.distance]).tolist():
            rows = np.flatnonzero(counts == count)
            errors = self._locate(words[rows], erasures[rows], syndromes[rows])
            self._subtract(words, rows.astype(np.int64), errors)
            changed[rows] = np.where(errors.counts < 0, -1, errors.values.astype(bool).sum(axis=1))
        return changed

    @cached_property
    def _stages(self) -> Stages:
        assert self._staged_orbit is not None
        return Stages(self._spectrum, self._ideal.zeros, self._staged_orbit, self._frame.distance)

    def _locate(self, words: Array, erasures: Array | None, syndromes: Array) -> LocatedErrors:
        r"""Return the errors of words that all have the same number of erasures."""
        erased = None if erasures is None else np.nonzero(erasures)[1].reshape(len(words), -1)
        count = 0 if erased is None else erased.shape[1]
        errors = self._locator(count).locate(syndromes, erased)
        if self._staged_orbit is None or self._locator(count).tried_orbit < 0:
            return errors
        for row in np.flatnonzero(errors.counts < 0):
            value = self._stages.syndrome(words[row], None if erasures is None else erasures[row])
            if value is not None:
                completed = np.concatenate([syndromes[row], self._spectrum.arithmetic.array([value])])
                found = self._locator(count, True).locate(
                    completed[None], None if erased is None else erased[row, None]
                )
                for array, part in zip(errors, found, strict=True):
                    array[row] = part[0]
        return errors

    def _subtract(self, words: Array, rows: Array, errors: LocatedErrors) -> None:
        A, values = self._arithmetic, self._spectrum.restrict(errors.values.ravel())
        if A.kernel is not None:
            compiled("abelian").subtract(A.kernel, words, rows, errors.places, values)
            return
        wrong = values.astype(bool)
        where = (errors.places + rows[:, None] * self._length).ravel()[wrong]
        words.ravel()[where] = A.sub(words.ravel()[where], values[wrong])

    def _encode_block(self, messages: Array) -> Array:
        return self._ideal.standard_form.words(messages, self._arithmetic.matmul(messages, self._redundancy))

    @cached_property
    def _redundancy(self) -> Array:
        rows = self._ideal.standard_form.redundancy
        return self._arithmetic.encode(rows.list()).reshape(rows.dimensions())
