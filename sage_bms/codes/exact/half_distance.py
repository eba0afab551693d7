r"""
Decoding any linear code up to half its minimum distance.
"""

from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from sage_bms._arguments.integers import read_count
from sage_bms._types import Array
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.layout import decoding_costs, row_weights
from sage_bms.codes.distance.combinations import combination_cost
from sage_bms.codes.distance.functions import minimum_distance, rough_duration
from sage_bms.codes.distance.listing import listing_cost
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.distance.search import DistanceSearch
from sage_bms.codes.distance.systematic import SystematicForm, elimination_cost
from sage_bms.codes.exact.correctors import CorrectorPlanner, least_view_cost
from sage_bms.kernels.confinement import check_thread

#: The cost of looking for a word that refutes the distance given, and the greatest cost of one word.
_DOUBT, _HOPELESS = 1e7, 1e12
#: What a default decoder may cost to make, and on its worst word.
_QUICK_MAKING, _QUICK_WORD = 4e8, 5e6


class HalfDistanceDecoder(BatchDecoder):
    r"""
    The decoder ``"HalfDistance"``, which corrects any `e` errors and `s` erasures with `2e + s < d`.

    It looks the error up in a table if the redundancy is small. Otherwise it searches the images of a few
    information sets under the code's symmetries, so many that one of them must show the error.
    It also fills `d` or more erasures, if only one codeword has the other symbols.

    INPUT:

    - ``code`` -- a linear code over a finite field
    - ``distance`` -- (default: ``None``, to compute it) the minimum distance `d`, or a lower bound on it.
      It is trusted, unless a lighter word turns up at once
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: x = polygen(GF(2))
        sage: C = codes.CyclicCode(length=71, generator_pol=(x^71 - 1).factor()[1][0])
        sage: D = C.decoder("HalfDistance")
        sage: D.decoding_radius(), D.decode_to_code([1] * 5 + [0] * 66).is_zero()
        (5, True)
    """

    _name = "Half-distance"
    _fills = True
    #: Whether this is a code's default in place of ``"BMS"``, whose other methods it then has too.
    _replaces_bms = False

    def __init__(
        self, code: AbstractLinearCode, distance: int | None = None, algorithm: str | None = None
    ) -> None:
        data = CodeData(code, algorithm)
        if distance is not None:
            distance = _credible_distance(data, distance)
        planner = CorrectorPlanner(data.form, data.symmetries)
        if distance is None:
            distance = _computed_distance(code) if data.k else data.n + 1
        self._prepare(data, planner, distance, algorithm)

    def _prepare(
        self, data: CodeData, planner: CorrectorPlanner, distance: int, algorithm: str | None
    ) -> None:
        super().__init__(data.code, algorithm, distance=distance)
        plan = planner.plan((distance - 1) // 2)
        if plan.word > _HOPELESS:
            raise ValueError(
                f"a word with {(distance - 1) // 2} errors could take {rough_duration(plan.word / 1e9)}; "
                f"give a distance below {distance}, or use an algebraic decoder"
            )
        self._form, self._distance, self._is_binary = data.form, distance, data.q == 2
        self._systematic_form = data.form
        self._corrector, self._word_cost = plan.make(), plan.word

    @classmethod
    def _surpassing(cls, code: AbstractLinearCode, radius: int) -> "HalfDistanceDecoder | None":
        r"""Return a decoder that corrects more than ``radius`` errors, if one is quick to make and to run."""
        data, least = CodeData(code, remembers=False), 2 * radius + 3
        A, n, k = data.A, data.n, data.k
        if not k or least > (data.known_distance() or n - k + 1):
            return None
        if not data.is_dense or elimination_cost(A, min(k, n - k), n) > _QUICK_MAKING / 10:
            return None
        level = max(1, (least - 1) * k // n)
        proof = min(listing_cost(A, min(k, n - k), n), combination_cost(A, k, n - k, level, True, least)[0])
        if least_view_cost(A, k, n, radius + 1) > _QUICK_WORD or (
            proof > _QUICK_MAKING and not (data.known_distance() or data.checks)
        ):
            return None
        search = DistanceSearch(data)
        search.spend(_QUICK_MAKING, least=least, only_proves=True)
        if search.lower < least:
            return None
        planner = CorrectorPlanner(data.form, data.symmetries)
        for distance in range(search.lower, least - 1, -1):
            if planner.plan((distance - 1) // 2).word <= _QUICK_WORD:
                decoder = cls.__new__(cls)
                decoder._prepare(data, planner, distance, None)
                decoder._replaces_bms = True
                return decoder
        return None

    def __getattr__(self, name: str) -> Any:
        if self._replaces_bms and not name.startswith("_"):
            return getattr(self.code().decoder("BMS"), name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        EXAMPLES::

            sage: import sage_bms
            sage: codes.GolayCode(GF(2)).decoder("HalfDistance").designed_distance()
            8
        """
        return self._distance

    def _block_rows(self) -> int:
        return max(1, min(super()._block_rows(), int(1e8 / self._word_cost)))

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        if erasures is None:
            return self._corrector.correct(words)
        A, changed = self._arithmetic, np.full(len(words), -1, np.int32)

        def accept(rows: Array, codewords: Array, is_found: Array) -> Array:
            r"""Take the codewords that are near enough, and return the other rows."""
            differs = codewords != words[rows]
            is_near = is_found & (decoding_costs(A, differs, erasures[rows]) < self._distance)
            words[rows[is_near]], changed[rows[is_near]] = (
                codewords[is_near],
                row_weights(A, differs[is_near]),
            )
            return rows[~is_near]

        # In a binary word, one of the two constants is right at half of the erased places.
        pending = np.flatnonzero(row_weights(A, erasures) < self._distance)
        for guess in (A.zero, A.one)[: 1 + self._is_binary]:
            trials = np.where(erasures[pending], A.full(1, guess), words[pending])
            is_found = self._corrector.correct(trials) >= 0
            pending = accept(pending, trials, is_found)
            pending = pending[erasures[pending].any(axis=1)]
        if len(pending) and not self._is_binary and self._replaces_bms:  # far cheaper than an elimination
            check_thread()
            trials = words[pending]
            is_found = self.code().decoder("BMS")._decode_block(trials, erasures[pending]) >= 0
            pending = accept(pending, trials, is_found)
        if len(pending) and not self._is_binary:
            patterns, labels = np.unique(erasures[pending], axis=0, return_inverse=True)
            for i, erased in enumerate(patterns):
                rows = pending[labels.ravel() == i]
                accept(rows, *self._decode_punctured(words[rows], erased))
        return changed

    def _decode_punctured(self, words: Array, erased: Array) -> tuple[Array, Array]:
        r"""Return codewords, and whether each is one, by decoding the code that lacks the erased places."""
        check_thread()
        form = self._form.preferring(~erased)
        if erased[form.information].any():  # the distance given was too great
            return words, np.zeros(len(words), bool)
        k, is_kept = len(form.rows), ~erased[form.redundancy]
        short = np.ascontiguousarray(words[:, np.concatenate([form.information, form.redundancy[is_kept]])])
        rows = np.ascontiguousarray(form.rows[:, is_kept])
        planner = CorrectorPlanner(
            SystematicForm(form.A, np.arange(k), np.arange(k, short.shape[1]), rows), []
        )
        is_found = (
            planner.plan((self._distance - 1 - int(erased.sum())) // 2, len(words)).make().correct(short) >= 0
        )
        return form.encode(short[:, :k]), is_found


def _computed_distance(code: AbstractLinearCode) -> int:
    r"""Return the minimum distance, or refuse with the advice that suits a decoder."""
    try:
        return int(minimum_distance(code))
    except NotImplementedError as error:
        reason = str(error).partition(";")[0]
        raise NotImplementedError(f"{reason}; give it, or a lower bound, as distance=") from None


def _credible_distance(data: CodeData, distance: int) -> int:
    r"""Return the distance that a user gives, unless a short search refutes it."""
    distance = read_count("distance", distance, 1, data.n - data.k + 1)
    if data.k and data.is_dense:
        search = DistanceSearch(data)
        search.spend(_DOUBT, least=distance, enough=distance)
        if search.upper < distance:
            raise ValueError(
                f"the minimum distance is not {distance}: the code has a word of weight {search.upper}"
            )
    return distance
