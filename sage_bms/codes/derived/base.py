r"""
Decoding a code with the decoder of a related one, and trials that carry it to the true distance.

Call `2e + s` the *cost* of a codeword that differs from a word at `e` places outside its `s` erasures. Guessing
an erased symbol rightly lowers the cost by 1, and guessing an error by 2. One codeword at most costs less than the
minimum distance, so whichever trial finds it has found the answer.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from sage_bms._types import Array
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.layout import decoding_costs, row_weights


def original_decoder(code: AbstractLinearCode, algorithm: str | None) -> BatchDecoder:
    r"""Return the ``"BMS"`` decoder of the code that this one is derived from."""
    original = code.original_code()
    if "BMS" not in original.decoders_available():
        raise ValueError(f"the original code, {original}, has no 'BMS' decoder")
    return original.decoder("BMS", algorithm=algorithm)


class DerivedDecoder(BatchDecoder):
    r"""
    The ``"BMS"`` decoder of the codes of the class ``_code_class``, which leaves the algebra to ``_inner``.

    A subclass defines :meth:`_prepare` and :meth:`_propose`.

    INPUT:

    - ``code`` -- such a code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies
    """

    _name = "BMS"
    _code_class: type = AbstractLinearCode
    _inner: BatchDecoder

    def __init__(self, code: AbstractLinearCode, algorithm: str | None = None) -> None:
        if not isinstance(code, self._code_class):
            raise ValueError(f"the code must be a {self._code_class.__name__}, and {code} is not")
        super().__init__(code, algorithm)
        self._reach, self._distance = self._prepare()

    def _prepare(self) -> tuple[int, int]:
        r"""Set ``_inner``; return the cost below which :meth:`_propose` succeeds, and a bound on the distance."""
        raise NotImplementedError

    def _propose(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        r"""Return new rows, and the mask of those among them that are codewords."""
        raise NotImplementedError

    def _ask_inner(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        r"""Do as :meth:`_propose` for the code of ``_inner``."""
        words = np.array(words, order="C")
        erasures = None if erasures is None else np.ascontiguousarray(erasures)
        return words, self._inner._decode_block(words, erasures) >= 0

    def _ask_inner_and_extend(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        r"""Do as :meth:`_propose` for the code of ``_inner`` with one more symbol, which makes the sum zero."""
        A = self._arithmetic
        answers, found = self._ask_inner(words[:, :-1], None if erasures is None else erasures[:, :-1])
        return np.hstack([answers, A.matmul(answers, A.full((self._length - 1, 1), A.neg(A.one)))]), found

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        EXAMPLES::

            sage: import sage_bms
            sage: codes.PuncturedCode(codes.ReedSolomonCode(GF(11), 10, 3), [0, 4]).decoder("BMS").designed_distance()
            6
        """
        return self._distance

    def _identity(self) -> tuple[object, ...]:
        # Sage's equality of these codes overlooks the field, or rests on that of BCH codes, which overlooks more.
        return self._arithmetic.field, self._length, self._inner

    def _releases_gil(self) -> bool:
        return self._arithmetic.kernel is not None and self._inner._releases_gil()

    def _block_rows(self) -> int:
        return min(super()._block_rows(), self._inner._block_rows())

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        A = self._arithmetic
        answers, found = self._search(words, erasures, self._distance)
        differs = answers != words
        found &= decoding_costs(A, differs, erasures) < self._distance
        words[found] = answers[found]
        return np.where(found, row_weights(A, differs), -1)

    def _search(self, words: Array, erasures: Array | None, bound: int) -> tuple[Array, Array]:
        r"""Do as :meth:`_propose`, and succeed wherever a codeword costs less than ``bound``."""
        answers, found = self._propose(words, erasures)
        if bound <= self._reach:
            return answers, found
        found &= decoding_costs(self._arithmetic, answers != words, erasures) < bound
        erased = np.zeros(words.shape, bool) if erasures is None else erasures
        counts = erased.sum(axis=1)
        for rows, places, value, gain in self._trials(erased, counts, found, bound):
            tried, unknown, at = words[rows], erased[rows], (np.arange(len(rows)), places)
            tried[at], unknown[at] = value, False
            others, is_new = self._search(tried, unknown if unknown.any() else None, bound - gain)
            is_new &= decoding_costs(self._arithmetic, others != words[rows], erased[rows]) < bound
            answers[rows[is_new]], found[rows[is_new]] = others[is_new], True
        return answers, found

    def _trials(
        self, erased: Array, counts: Array, found: Array, bound: int
    ) -> Iterator[tuple[Array, Array | int, Array, int]]:
        r"""Yield rows that are not yet ``found``, the place and value of a guess, and its gain if it is right."""
        A = self._arithmetic
        values = A.from_integers(np.arange(int(A.field.order())))[:, None]
        # The costs of a row have the parity of its erasures.
        is_hopeful = (counts < bound) & (bound - 1 - (bound - 1 - counts) % 2 >= self._reach)
        for value in values:
            if len(rows := np.flatnonzero(is_hopeful & (counts > 0) & ~found)):
                yield rows, erased[rows].argmax(axis=1), value, 1
        for place, value in product(range(self._length), values):
            if not len(rows := np.flatnonzero(is_hopeful & (counts == 0) & ~found)):
                return
            yield rows, place, value, 2
