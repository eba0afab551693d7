r"""
Belief propagation on sparse binary checks, by the package ``ldpc``.
"""

from copy import copy
from functools import partial
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.structure.element import Matrix

from sage_bms._arguments.integers import read_count
from sage_bms._types import Array, SageMatrix
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.distance.reading import CodeData, SparseEntries


class BeliefPropagationDecoder(BatchDecoder):
    r"""
    The decoder ``"BeliefPropagation"``: the sum-product algorithm of the package ``ldpc``, on a binary code.

    It guarantees no radius. It returns a codeword, which need not be the nearest, or raises ``DecodingError``.

    INPUT:

    - ``code`` -- a binary linear code
    - ``error_rate`` -- (default: 0.05) the chance that a bit is wrong, between 0 and 1/2
    - ``iterations`` -- (default: 100) the most rounds of messages
    - ``checks`` -- (default: ``None``, for those from which the code was made) an immutable sparse
      matrix whose kernel is the code; its rows may be dependent
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default), for reading words only

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: C = QuasiCyclicCode.from_shifts([[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]], 31)
        sage: C.decode_to_code([1] * 4 + [0] * 151, "BeliefPropagation").is_zero()  # optional - ldpc
        True
    """

    _name = "Belief-propagation"
    _decoder_type = {"hard-decision", "might-fail", "might-error"}

    def __init__(
        self,
        code: AbstractLinearCode,
        error_rate: float = 0.05,
        iterations: int = 100,
        checks: SageMatrix | None = None,
        algorithm: str | None = None,
    ) -> None:
        data, iterations = CodeData(code, algorithm), read_count("iterations", iterations, 1, 10_000)
        if data.q != 2:
            raise ValueError(f"belief propagation needs a binary code, not one over {code.base_field()}")
        if not (isinstance(error_rate, Real) and 0 < float(error_rate) < 0.5):
            raise ValueError(f"error_rate must lie between 0 and 1/2, not {error_rate!r}")
        entries = data.checks if checks is None else _read_checks(data, checks)
        if entries is None:
            raise ValueError(
                "belief propagation needs sparse checks: give them as checks=, or make the code "
                "by QuasiCyclicCode.from_checks or QuasiCyclicCode.from_shifts"
            )
        try:
            ldpc, sparse = import_module("ldpc"), import_module("scipy.sparse")
        except ImportError as error:
            raise ImportError(
                f"belief propagation needs the package ldpc ({error}); install sage_bms with the extra [ldpc]"
            ) from error
        if checks is not None and checks.is_mutable():
            checks = copy(checks)
            checks.set_immutable()
        self._error_rate: float = float(error_rate)
        super().__init__(code, algorithm, error_rate=self._error_rate, iterations=iterations, checks=checks)
        ones = np.ones(len(entries.rows), np.uint8)
        self._checks: Any = sparse.csr_matrix(
            (ones, (entries.rows, entries.columns)), (entries.height, data.n)
        )
        self._make_engine: Any = partial(
            ldpc.BpDecoder,
            self._checks,
            error_rate=self._error_rate,
            max_iter=iterations,
            bp_method="product_sum",
            input_vector_type="syndrome",
        )
        self._idle: list[Any] = []  # an engine has state, so each caller takes one for itself

    def designed_distance(self) -> int:
        r"""
        Return 1: only a word without errors is certain to be decoded.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: C = QuasiCyclicCode.from_shifts([[1, 2, 4], [6, 5, 3]], 7)
            sage: C.decoder("BeliefPropagation").designed_distance()  # optional - ldpc
            1
        """
        return 1

    def _releases_gil(self) -> bool:
        return False

    def _failure(self, erasures: int) -> str:
        return f"belief propagation reached no codeword in {self._options['iterations']} iterations"

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        A, changed = self._arithmetic, np.zeros(len(words), np.int32)
        bits = A.to_integers(words)
        syndromes = np.ascontiguousarray((self._checks @ bits.T).T & 1)
        engine = self._idle.pop() if self._idle else self._make_engine()
        for i in np.flatnonzero(syndromes.any(axis=1)):
            if erasures is not None:
                engine.update_channel_probs(np.where(erasures[i], 0.5, self._error_rate))
            error = engine.decode(syndromes[i]).astype(np.uint8)
            if ((self._checks @ error) & 1 != syndromes[i]).any():
                changed[i] = -1
            else:
                words[i], changed[i] = A.from_integers(bits[i] ^ error), np.count_nonzero(error)
        if erasures is not None:
            engine.update_channel_probs(np.full(self._length, self._error_rate))
        self._idle.append(engine)
        return changed


def _read_checks(data: CodeData, checks: SageMatrix) -> SparseEntries:
    r"""Return the entries of a matrix whose kernel must be the code."""
    if not (isinstance(checks, Matrix) and checks.base_ring().order() == 2 and checks.ncols() == data.n):
        raise ValueError(f"checks must be a matrix over GF(2) with {data.n} columns")
    dense = checks.dense_matrix()
    if dense.rank() != data.n - data.k or data.code.generator_matrix().dense_matrix() * dense.T:
        raise ValueError("the kernel of checks is not the code")
    return SparseEntries.of(data.A, checks)
