r"""
The ``"BMS"`` decoders of Sage's generalized Reed--Solomon and Goppa codes.

EXAMPLES::

    sage: import sage_bms
    sage: C = codes.GeneralizedReedSolomonCode(list(GF(7)), 3)
    sage: D = C.decoder("BMS")
    sage: D.decode_to_code(vector(GF(7), [5, 6, 3, 6, 1, 2, 2]))
    (1, 6, 3, 6, 1, 2, 2)
    sage: D.decode_to_message(vector(GF(7), [5, 6, 3, 6, 1, 2, 2]))
    (1, 2, 3)
"""

import numpy as np
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.latex import latex

from sage_bms._compat import goppa_description
from sage_bms._types import Array, SageVector
from sage_bms.codes.alternant.descriptions import goppa_engine, grs_engine, grs_message
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.kernels.confinement import cached_property
from sage_bms.linear.echelon import Echelon

#: Past this length Sage takes seconds to find the dimension of a Goppa code.
_SHORT_GOPPA = 512

#: A block of words takes at most about this many operations, unless it is a single word.
_BLOCK_OPERATIONS = 1 << 27


class AlternantDecoder(BatchDecoder):
    r"""
    The Berlekamp--Massey decoder of the codes of the class ``_code_class``.

    INPUT:

    - ``code`` -- such a code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies
    """

    _name = "BMS"
    _code_class: type

    def __init__(self, code: AbstractLinearCode, algorithm: str | None = None) -> None:
        if not isinstance(code, self._code_class):
            raise ValueError(f"the code must be a {self._code_class.__name__}, and {code} is not")
        super().__init__(code, algorithm)
        self._engine = self._make_engine()

    def _make_engine(self) -> AlternantEngine:
        r"""Return the engine of an alternant code that contains this one."""
        raise NotImplementedError

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        EXAMPLES::

            sage: import sage_bms
            sage: C = codes.BCHCode(GF(2), 15, 4)  # random (Sage 9.5 prints a warning)
            sage: C.decoder("BMS").designed_distance()
            5
        """
        return self._engine.checks + 1

    def _releases_gil(self) -> bool:
        return self._engine.releases_gil()

    def _block_rows(self) -> int:
        return min(super()._block_rows(), 1 + _BLOCK_OPERATIONS // (self._length * (self._engine.checks + 1)))

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        return self._engine.correct(words, erasures)


class GRSDecoder(AlternantDecoder):
    r"""
    Decodes a generalized Reed--Solomon code up to its minimum distance.

    INPUT:

    - ``code`` -- a generalized Reed--Solomon code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES:

    Any `n - k` erasures are filled::

        sage: import sage_bms
        sage: D = codes.GeneralizedReedSolomonCode(list(GF(7))[1:], 2).decoder("BMS"); D
        BMS decoder for [6, 2, 5] Reed-Solomon Code over GF(7)
        sage: D.decode_to_code((vector(GF(7), [0, 0, 0, 0, 6, 1]), vector(GF(2), [1, 1, 1, 1, 0, 0])))
        (5, 0, 2, 4, 6, 1)
    """

    _code_class = GeneralizedReedSolomonCode
    _encoder_name = "EvaluationVector"

    def _make_engine(self) -> AlternantEngine:
        return grs_engine(self.code(), self._algorithm)

    def _alternant_engine(self) -> AlternantEngine:
        r"""Return the engine, whose points the fast encoder shares."""
        return self._engine

    def _unencode(self, codeword: Array) -> SageVector:
        return self._vector(grs_message(self._engine, codeword))

    def _encode_block(self, messages: Array) -> Array:
        # The parity is what fills the last places when they are erased.
        words = self._arithmetic.zeros((len(messages), self._length))
        dimension = self._length - self._engine.checks
        words[:, :dimension] = messages
        parity = np.zeros(words.shape, bool)
        parity[:, dimension:] = True
        self._engine.correct(words, parity)
        return words


class GoppaDecoder(AlternantDecoder):
    r"""
    Decodes a Goppa code with polynomial `g` up to the distance `\deg g + 1`, or more.

    Each irreducible factor of `g` whose multiplicity is `-1` modulo the characteristic adds its
    degree to that distance. So a binary code with square-free `g` has the radius `\deg g`.

    INPUT:

    - ``code`` -- a Goppa code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: F = GF(64); z = polygen(F)
        sage: codes.GoppaCode(z^5 + z^2 + 1, list(F)).decoder("BMS").decoding_radius()
        5
    """

    _code_class = GoppaCode
    _encoder_name = "GoppaEncoder"

    def _make_engine(self) -> AlternantEngine:
        return goppa_engine(self.code(), self._algorithm)

    def _avoids_elimination(self) -> bool:
        r"""Return whether printing and simulating do without the dimension and the encoder."""
        return self._length > _SHORT_GOPPA

    def _title(self) -> str:
        degree = goppa_description(self.code())[0].degree()
        return f"{self._name} decoder for a Goppa code of length {self._length} and degree {degree} over "

    def _repr_(self) -> str:
        if not self._avoids_elimination():
            return super()._repr_()
        return f"{self._title()}GF({self._arithmetic.field.order()})"

    def _latex_(self) -> str:
        if not self._avoids_elimination():
            return super()._latex_()
        return rf"\text{{{self._title()}}}{latex(self._arithmetic.field)}"

    @cached_property
    def _parity_map(self) -> tuple[Array, Array, Array]:
        r"""
        The message places, the parity places, and the matrix that takes a message to its parity.

        Sage's generator matrix is in reduced echelon form, so its parity places
        are the pivots of the check matrix when that is reduced from the right.
        """
        A, E, engine = self._arithmetic, self._engine.arithmetic, self._engine
        p, n = int(A.field.order()), self._length
        checks, reduced = Echelon(A, n), Echelon(A, n)
        polynomial = goppa_description(self.code())[0]
        row = E.inv(engine.points.evaluate(E.encode(polynomial.list())))
        for _ in range(polynomial.degree()):
            digits = E.to_integers(row).astype(np.uint64 if E.kernel else object)[::-1]
            for _ in range(E.field.degree()):
                checks.add(A.from_integers(digits % p))
                digits = digits // p
            row = E.mul(row, engine.locators)
        for check in checks.rows()[::-1]:
            reduced.add(check)
        parity = n - 1 - reduced.pivots()
        message = np.setdiff1d(np.arange(n), parity)
        return message, parity, A.neg(reduced.rows()[:, n - 1 - message].T)

    def _unencode(self, codeword: Array) -> SageVector:
        return self._vector(codeword[self._parity_map[0]])

    def _encode_block(self, messages: Array) -> Array:
        message, parity, matrix = self._parity_map
        words = self._arithmetic.zeros((len(messages), self._length))
        words[:, message], words[:, parity] = messages, self._arithmetic.matmul(messages, matrix)
        return words
