r"""
What all soft decoders share: reading likelihoods, batches, and a decoder of errors and erasures to build on.
"""

import numpy as np
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode

from sage_bms._types import Array, BatchLike, Message, SageVector
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.soft.beliefs import Beliefs, read_beliefs
from sage_bms.codes.soft.search import SoftSearch

#: Beliefs are read in blocks of about this many numbers.
_BLOCK_NUMBERS = 1 << 21


def _hard_decoder(
    code: AbstractLinearCode, given: BatchDecoder | str | None, algorithm: str | None
) -> BatchDecoder:
    options = {} if algorithm is None else {"algorithm": algorithm}
    if given is None and not (isinstance(code, BaseCode) and isinstance(code.decoder(), BatchDecoder)):
        try:
            return code.decoder("BMS", **options)
        except ValueError:
            given = "HalfDistance"
    decoder = code.decoder(given, **options) if given is None or isinstance(given, str) else given
    if not isinstance(decoder, BatchDecoder) or "list-decoder" in decoder._decoder_type:
        raise ValueError(
            f"decoder must be one of this package's decoders of errors and erasures, not {given!r}"
        )
    if decoder.code() is not code and decoder.code().generator_matrix() != code.generator_matrix():
        raise ValueError(f"the {decoder} belongs to another code")
    if algorithm is not None and decoder._algorithm != algorithm:
        raise ValueError(f"the decoder was not made with algorithm={algorithm!r}")
    return decoder


class SoftDecoder(BatchDecoder):
    r"""
    A decoder that takes likelihoods, and returns the likeliest codeword that it finds.

    That is never less likely than the codeword that its hard decoder finds. Given a plain word, it is that decoder.
    A subclass sets ``_name`` and defines :meth:`_explore`.

    INPUT:

    - ``code`` -- a linear code
    - ``decoder`` -- one of this package's decoders of errors and erasures, or its name. By default it is the code's
      own for the package's codes; for Sage's it is ``"BMS"``, or ``"HalfDistance"`` where that fails
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies
    - ``options`` -- the subclass's other arguments

    EXAMPLES::

        sage: import sage_bms
        sage: D = codes.HammingCode(GF(2), 3).decoder("Chase")
        sage: D.decode_soft(llrs=[-0.2, -0.1, 2, 3, 1, 2, 2]).is_zero()
        True
    """

    _decoder_type = {"soft-decision", "hard-decision", "always-succeed", "unique"}
    #: How many of the least reliable places :meth:`_explore` looks at, if that is more than the distance.
    _places = 0

    def __init__(
        self,
        code: AbstractLinearCode,
        decoder: BatchDecoder | str | None = None,
        algorithm: str | None = None,
        **options: object,
    ) -> None:
        self._hard = _hard_decoder(code, decoder, algorithm)
        self._encoder_name = self._hard._encoder_name
        super().__init__(code, self._hard._algorithm, decoder=decoder, **options)
        self._order = int(code.base_field().order())

    def _explore(self, search: SoftSearch) -> None:
        r"""Offer codewords to the open rows of a search that has tried the hard decisions."""
        raise NotImplementedError

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected in a plain word.

        EXAMPLES::

            sage: import sage_bms
            sage: codes.ReedSolomonCode(GF(7), 6, 2).decoder("GMD").designed_distance()
            5
        """
        return self._hard.designed_distance()

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        return self._hard._decode_block(words, erasures)

    def _unencode(self, codeword: Array) -> Message:
        return self._hard._unencode(codeword)

    def _encode_block(self, messages: Array) -> Array:
        return self._hard._encode_block(messages)

    def _identity(self) -> tuple[object, ...]:
        return (self._hard,)

    def _releases_gil(self) -> bool:
        return self._hard._releases_gil()

    def _avoids_elimination(self) -> bool:
        return self._hard._avoids_elimination()

    def _block_rows(self) -> int:
        return self._hard._block_rows()

    def _soft_rows(self, width: int) -> int:
        r"""Return how many words to decode at a time, with so many numbers for each symbol."""
        return max(1, min(self._block_rows(), _BLOCK_NUMBERS // (self._length * width)))

    def _decode_beliefs(self, beliefs: Beliefs) -> tuple[Array, Array]:
        r"""Do as :meth:`decode_soft_many`."""
        search = SoftSearch(self._hard, beliefs, self._places)
        search.attempt(search.open, beliefs.hard.copy())
        search.close_proved()
        ties = beliefs.gaps[search.open] == 0
        if (is_tied := ties.any(axis=1)).any():
            search.attempt(search.open[is_tied], beliefs.hard[search.open[is_tied]], ties[is_tied])
            search.close_proved()
        self._explore(search)
        return search.best, np.where(search.costs < np.inf, search.errors(np.arange(len(search.best))), -1)

    def decode_soft(self, likelihoods: BatchLike = None, *, llrs: BatchLike = None) -> SageVector:
        r"""
        Return the likeliest codeword that the decoder finds, or raise ``DecodingError`` if it finds none.

        INPUT:

        - ``likelihoods`` -- (default: ``None``) an array or matrix of shape ``(n, q)``.
          Column `j` has the probabilities of the element
          whose coefficients are the base-`p` digits of `j`. A row need not sum to 1, and a constant one is an erasure
        - ``llrs`` -- (default: ``None``) in its place, over a field of `2^m` elements: `\log P(0)/P(1)` for each bit,
          in the shape ``(n, m)`` or ``(n*m,)``. The lowest bit of a symbol comes first

        EXAMPLES:

        Three of six hard decisions are wrong, but they are doubtful::

            sage: import sage_bms
            sage: D = codes.ReedSolomonCode(GF(7), 6, 2).decoder("GMD")
            sage: sure, doubtful = [1, 90, 1, 1, 1, 1, 1], [40, 30, 1, 1, 1, 1, 1]
            sage: D.decode_soft([doubtful] * 3 + [sure] * 3)
            (1, 1, 1, 1, 1, 1)
        """
        kind, numbers = read_beliefs(likelihoods, llrs, self._length, self._order, False)
        (codeword,), (changed,) = self._decode_beliefs(kind(numbers, self._algorithm != "generic"))
        if changed < 0:
            raise DecodingError("no trial led to a codeword")
        return self._vector(self._arithmetic.from_integers(codeword))

    def decode_soft_many(
        self, likelihoods: BatchLike = None, *, llrs: BatchLike = None, threads: int | None = None
    ) -> tuple[Array, Array]:
        r"""
        Decode a batch, each word just as :meth:`decode_soft` would.

        INPUT:

        - ``likelihoods``, ``llrs`` -- (default: ``None``) one of them, as there, with a first axis for the words
        - ``threads`` -- (default: ``None``, for one on each processor) the most threads to use

        OUTPUT: a pair ``(decoded, corrected)`` of arrays of integers. ``corrected[i]`` is the number of symbols in
        which row `i` differs from the hard decisions, or -1 if no codeword was found and the row holds those.

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.HammingCode(GF(2), 3).decoder("Chase")
            sage: decoded, corrected = D.decode_soft_many(llrs=[[-0.2, -0.1, 2, 3, 1, 2, 2], [-1] * 7])
            sage: decoded.tolist(), corrected.tolist()
            ([[0, 0, 0, 0, 0, 0, 0], [1, 1, 1, 1, 1, 1, 1]], [2, 0])
        """
        kind, numbers = read_beliefs(likelihoods, llrs, self._length, self._order, True)
        decoded = np.empty(numbers.shape[:2], np.min_scalar_type(self._order - 1))
        corrected = np.empty(len(numbers), np.int32)

        def decode(rows: slice) -> None:
            decoded[rows], corrected[rows] = self._decode_beliefs(
                kind(numbers[rows], self._algorithm != "generic")
            )

        self._run_blocks(decode, len(numbers), threads, self._soft_rows(numbers.shape[2]))
        return decoded, corrected
