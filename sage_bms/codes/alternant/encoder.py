r"""
An encoder for long generalized Reed--Solomon codes.
"""

import numpy as np
from sage.coding.encoder import EncodingError
from sage.coding.grs_code import GeneralizedReedSolomonCode

from sage_bms._arguments.words import check_symbols, read_batch, read_word
from sage_bms._types import Array, BatchLike, SageVector, WordLike
from sage_bms.codes.alternant.descriptions import grs_arrays, grs_message
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.core.encoder import VectorMessageEncoder
from sage_bms.kernels.confinement import cached_property


class GRSFastEvaluationEncoder(VectorMessageEncoder):
    r"""
    The map of Sage's ``"EvaluationVector"`` encoder, in quasi-linear time and without a matrix.

    INPUT:

    - ``code`` -- a generalized Reed--Solomon code

    EXAMPLES::

        sage: from sage_bms import GRSFastEvaluationEncoder
        sage: C = codes.GeneralizedReedSolomonCode(list(GF(7)), 3)
        sage: E = GRSFastEvaluationEncoder(C); E
        Fast evaluation encoder for [7, 3, 5] Reed-Solomon Code over GF(7)
        sage: E.encode([1, 2, 3]), C.encode(vector(GF(7), [1, 2, 3]))
        ((1, 6, 3, 6, 1, 2, 2), (1, 6, 3, 6, 1, 2, 2))
    """

    _name = "Fast evaluation"
    _reduces_integers = _follows_field = True

    def __init__(self, code: GeneralizedReedSolomonCode) -> None:
        if not isinstance(code, GeneralizedReedSolomonCode):
            raise ValueError(f"the code must be a GeneralizedReedSolomonCode, and {code} is not")
        super().__init__(code)

    @cached_property
    def _engine(self) -> AlternantEngine:
        return self.code().decoder("BMS")._alternant_engine()

    @cached_property
    def _multipliers(self) -> Array:
        return grs_arrays(self._arithmetic, self.code())[1]

    def _encode_block(self, messages: Array) -> Array:
        A, words = self._arithmetic, self._arithmetic.zeros((len(messages), self._engine.length))
        for word, message in zip(words, messages, strict=True):
            word[:] = A.mul(self._engine.points.evaluate(message), self._multipliers)
        return words

    def _unencode(self, codeword: Array) -> Array:
        return grs_message(self._engine, codeword)

    def encode_many(self, messages: BatchLike) -> Array:
        r"""
        Return the codewords of a batch of messages, as an array of integers that ``decode_many`` takes.

        INPUT:

        - ``messages`` -- an array of shape ``(count, k)``, a Sage matrix, or a list of vectors or lists.
          An integer stands for the field element whose coefficients are its base-`p` digits

        EXAMPLES::

            sage: from sage_bms import GRSFastEvaluationEncoder
            sage: E = GRSFastEvaluationEncoder(codes.GeneralizedReedSolomonCode(list(GF(7)), 3))
            sage: E.encode_many([[1, 2, 3], [0, 1, 0]]).tolist()
            [[1, 6, 3, 6, 1, 2, 2], [0, 1, 2, 3, 4, 5, 6]]
        """
        A = self._arithmetic
        integers = read_batch(A, messages, int(self.code().dimension()), "messages")
        order = int(A.field.order())
        check_symbols(integers, order, A.field)
        words = A.to_integers(self._encode_block(A.from_integers(integers)))
        return words.astype(np.min_scalar_type(order - 1), copy=False)

    def unencode(self, c: WordLike, nocheck: bool = False) -> SageVector:
        r"""
        Return the message of a codeword, or raise ``EncodingError`` for another word.

        INPUT:

        - ``c`` -- a vector, a list or an array
        - ``nocheck`` -- (default: ``False``) whether to trust that it is a codeword

        EXAMPLES::

            sage: from sage_bms import GRSFastEvaluationEncoder
            sage: E = GRSFastEvaluationEncoder(codes.GeneralizedReedSolomonCode(list(GF(7)), 3))
            sage: E.unencode([1, 6, 3, 6, 1, 2, 2])
            (1, 2, 3)
        """
        A, engine = self._arithmetic, self._engine
        word = read_word(A, c, engine.length, reduce=True)
        if not nocheck and engine.syndromes(word[None]).astype(bool).any():
            raise EncodingError("the word is not in the code")
        return A.vector_like(c, self._unencode(word))
