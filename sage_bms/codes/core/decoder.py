r"""
What all our decoders share: reading words and erasures, batches, threads and messages.
"""

from collections.abc import Callable, Iterator

import numpy as np
from sage.categories.map import Map
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.encoder import Encoder
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.latex import latex
from sage.modules.free_module_element import FreeModuleElement

from sage_bms._arguments.erasures import read_batch_erasures, read_erasure_count, split_erasures
from sage_bms._arguments.integers import read_run_count
from sage_bms._arguments.words import check_symbols, read_batch, read_word
from sage_bms._compat import default_encoder_name
from sage_bms._types import Array, BatchLike, ErasuresLike, Message, SageVector, WordLike
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.distance.systematic import SystematicForm
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.kernels.confinement import cached_property, check_thread
from sage_bms.kernels.threads import processor_count, share

#: A batch is cut into blocks of about this many symbols, which bounds the working memory.
_BLOCK_SYMBOLS = 1 << 19


class BatchDecoder(Decoder):
    r"""
    A decoder of errors and erasures that works on NumPy arrays.

    A subclass sets ``_name`` and defines :meth:`designed_distance` and :meth:`_decode_block`.
    It keeps no state from word to word, and makes its tables in the ``cached_property`` of
    :mod:`~sage_bms.kernels.confinement`, which pickles leave out and only the calling thread makes.

    INPUT:

    - ``code`` -- a linear code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies
    - ``options`` -- the subclass's other arguments; with the first two they
      are all that a pickle stores and that ``==`` compares

    EXAMPLES::

        sage: from sage_bms import HermitianCode
        sage: D = HermitianCode(2, 3).decoder()
        sage: D.decode_to_code([0, 1, 1, 1, 1, 1, 1, 1]), D.decode_many([[0] * 7 + [1]])[1].tolist()
        ((1, 1, 1, 1, 1, 1, 1, 1), [1])
    """

    _name = "Batch"
    _decoder_type = {"hard-decision", "always-succeed", "unique"}
    #: The encoder whose messages :meth:`_unencode` gives, unless it is the code's default one.
    _encoder_name = ""
    #: Whether linear algebra fills the erasures of the words that :meth:`_decode_block` fails on.
    _fills = False

    def __init__(self, code: AbstractLinearCode, algorithm: str | None = None, **options: object) -> None:
        super().__init__(code, code.ambient_space(), self._encoder_name or default_encoder_name(code))
        self._algorithm = algorithm
        self._options = options
        self._arithmetic = arithmetic(code.base_field(), algorithm)
        self._length = int(code.length())
        # On the class, this tag would change which decoder Sage's punctured codes pick.
        self._decoder_type = self._decoder_type | {"error-erasure"}

    def _block_arithmetic(self) -> Arithmetic:
        r"""Return the arithmetic of the scalars that :meth:`_decode_block` and :meth:`_encode_block` take."""
        return self._arithmetic

    def _instance_decoder_type(self) -> set[str]:
        return set(self._decoder_type)

    def connected_encoder(self) -> Encoder:
        r"""
        Return the code's default encoder, whose messages :meth:`decode_to_message` gives.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(6, 2, 7).decoder("FarrGao").connected_encoder()
            Message-first encoder for [6, 2, 5] Systematic Reed-Solomon Code over GF(7)
        """
        return self.code().encoder()

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(4, 37).decoder().designed_distance()
            27
        """
        raise NotImplementedError

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        r"""
        Correct the rows of ``words`` in place, and return for each how many symbols changed, or -1.

        Both arrays are C-contiguous; ``words`` holds scalars of ``self._arithmetic``
        and ``erasures`` booleans. A row that fails must stay as it was.
        """
        raise NotImplementedError

    def _filling(self) -> "BatchDecoder":
        r"""Return a decoder like this one that also fills any erasures that leave only one codeword."""
        other = Decoder.__new__(type(self))
        vars(other).update(vars(self), _fills=True)
        return other

    @cached_property
    def _systematic_form(self) -> SystematicForm | None:
        data = CodeData(self.code(), self._algorithm)
        return data.form if data.is_dense else None

    def _decode_or_fill(self, words: Array, erasures: Array | None) -> Array:
        r"""Do as :meth:`_decode_block`, and then fill erasures if this decoder does."""
        changed = self._decode_block(words, erasures)
        if not self._fills or erasures is None:
            return changed
        for row in np.flatnonzero((changed < 0) & erasures.any(axis=1)):
            check_thread()
            form = self._systematic_form if erasures[row].sum() >= self.designed_distance() else None
            if form and (filled := form.fill(words[row], erasures[row])) is not None:
                changed[row], words[row] = np.count_nonzero(filled != words[row]), filled
        return changed

    def _unencode(self, codeword: Array) -> Message:
        r"""
        Return the message for a codeword's scalars, under the encoder that ``_encoder_name`` names.
        """
        return self.connected_encoder().unencode_nocheck(self._vector(codeword))

    def _message(self, codeword: Array) -> Message:
        r"""Return the message of :meth:`connected_encoder` for a codeword's scalars."""
        if self._connected_encoder_name == default_encoder_name(self.code()):
            return self._unencode(codeword)
        # A subclass of the code has an encoder of its own.
        return self.connected_encoder().unencode_nocheck(self._vector(codeword))

    def _encode_block(self, messages: Array) -> Array:
        r"""
        Return the codewords, of shape ``(count, n)``, for scalars of shape ``(count, k)``.

        Any bijection onto the code will do: it need not be that of :meth:`connected_encoder`.
        """
        return self._arithmetic.matmul(messages, self._generator_scalars)

    @cached_property
    def _generator_scalars(self) -> Array:
        return self._arithmetic.encode(self.code().generator_matrix().list()).reshape(-1, self._length)

    def _vector(self, scalars: Array) -> SageVector:
        r"""Return the Sage vector with these scalars."""
        return self._arithmetic.vector(scalars)

    def _identity(self) -> tuple[object, ...]:
        r"""Return what ``==`` compares beside the class and the options."""
        return self.code(), self.designed_distance()

    def __reduce__(self) -> tuple[object, ...]:
        options = {"algorithm": self._algorithm, **self._options}
        arguments = type(self), self.code(), options, *_embeddings(self.code())
        marks = {name: True for name in ("_fills", "_replaces_bms") if name in vars(self)}  # of a default
        return (_rebuild, arguments, marks) if marks else (_rebuild, arguments)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, BatchDecoder)
            and type(self) is type(other)
            and (self._algorithm, self._options) == (other._algorithm, other._options)
            and self._identity() == other._identity()
        )

    def __hash__(self) -> int:
        return hash((self._name, self._length, self._arithmetic.field.order()))

    def _repr_(self) -> str:
        return f"{self._name} decoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\text{{{self._name} decoder for }}{latex(self.code())}"

    def decoding_radius(self, number_erasures: int = 0) -> int:
        r"""
        Return how many errors are always corrected beside ``number_erasures`` erasures.

        INPUT:

        - ``number_erasures`` -- (default: 0) the number of erased places

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.ReedSolomonCode(GF(7), 6, 2).decoder("BMS")
            sage: [D.decoding_radius(s) for s in range(5)]
            [2, 1, 1, 0, 0]
        """
        distance = self.designed_distance()
        return (distance - 1 - read_erasure_count(number_erasures, distance - 1)) // 2

    def decode_to_code(self, word: WordLike, erasures: ErasuresLike = None) -> SageVector:
        r"""
        Return the codeword within the decoding radius of ``word``, or raise ``DecodingError``.

        INPUT:

        - ``word`` -- a vector or list; or a pair of that and a vector whose ones mark
          the erased places, as Sage's ``ErrorErasureChannel`` delivers
        - ``erasures`` -- (default: ``None``) the erased places, from 0, or a mask of length `n`

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.ReedSolomonCode(GF(7), 6, 2).decoder("BMS")
            sage: D.decode_to_code(vector(GF(7), [1, 1, 0, 1, 5, 1]))
            (1, 1, 1, 1, 1, 1)
            sage: D.decode_to_code(([1, 1, 0, 0, 0, 0], [0, 0, 1, 1, 1, 1]))
            (1, 1, 1, 1, 1, 1)
            sage: D.decode_to_code([1, 1, 0, 0, 0, 0], erasures=[2, 3, 4, 5])
            (1, 1, 1, 1, 1, 1)
        """
        word, received, decoded = self._decode_one(word, erasures)
        if not (isinstance(word, FreeModuleElement) and word.parent() is self.input_space()):
            return self._arithmetic.vector_like(word, decoded)
        result = word.__copy__()  # patching a copy is many times cheaper than building a vector
        (changed,) = (received != decoded).nonzero()
        for place, element in zip(changed.tolist(), self._arithmetic.decode(decoded[changed]), strict=True):
            result.set(place, element)
        return result

    def decode_to_message(self, word: WordLike, erasures: ErasuresLike = None) -> Message:
        r"""
        Return the message of the codeword that :meth:`decode_to_code` finds, in :meth:`message_space`.

        INPUT:

        - ``word``, ``erasures`` -- (default for ``erasures``: ``None``) as for :meth:`decode_to_code`

        EXAMPLES::

            sage: import sage_bms
            sage: codes.ReedSolomonCode(GF(7), 6, 2).decoder("BMS").decode_to_message([1, 1, 0, 1, 5, 1])
            (1, 0)
        """
        word, _, decoded = self._decode_one(word, erasures)
        return self._arithmetic.message_like(word, self._message(decoded))

    def decode_many(
        self, words: BatchLike, erasures: BatchLike = None, threads: int | None = None
    ) -> tuple[Array, Array]:
        r"""
        Decode a batch of words.

        INPUT:

        - ``words`` -- an array of shape ``(count, n)``, a Sage matrix, or a list of vectors, lists or bytes.
          An integer stands for the field element whose coefficients are its base-`p` digits
        - ``erasures`` -- (default: ``None``) booleans of the same shape, true at the erased places
        - ``threads`` -- (default: ``None``, for one on each processor) the most threads to use

        OUTPUT: a pair ``(decoded, corrected)`` of new arrays. ``corrected[i]`` is the number
        of symbols that changed in row `i`, or -1 if it could not be decoded and is left unchanged.

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.ReedSolomonCode(GF(7), 6, 2).decoder("BMS")
            sage: decoded, corrected = D.decode_many([[1, 1, 0, 1, 5, 1], [1, 1, 1, 0, 0, 0]])
            sage: decoded.tolist(), corrected.tolist()
            ([[1, 1, 1, 1, 1, 1], [1, 1, 1, 0, 0, 0]], [2, -1])
        """
        words = read_batch(self._arithmetic, words, self._length)
        erased = read_batch_erasures(erasures, words.shape)
        field = self._arithmetic.field
        order = int(field.order())
        fits = words.dtype == object or (words.dtype != bool and np.iinfo(words.dtype).max >= order - 1)
        decoded = np.empty(words.shape, words.dtype if fits else np.min_scalar_type(order - 1))
        corrected = np.empty(len(words), np.int32)

        def decode(rows: slice) -> None:
            check_symbols(words[rows], order, field)
            decoded[rows] = words[rows]
            block = self._arithmetic.from_integers(decoded[rows])
            corrected[rows] = self._decode_or_fill(block, erased(rows))
            if not np.may_share_memory(block, decoded):
                decoded[rows] = self._arithmetic.to_integers(block)

        self._run_blocks(decode, len(words), threads)
        return decoded, corrected

    def _releases_gil(self) -> bool:
        r"""Return whether :meth:`_decode_block` runs in C, so that threads may share it."""
        return self._arithmetic.kernel is not None

    def _avoids_elimination(self) -> bool:
        r"""Return whether the dimension and the encoder cost so much that simulations send the zero word."""
        return False

    def _block_rows(self) -> int:
        r"""Return how many words to decode at a time; after Ctrl-C, other threads finish their blocks."""
        rows = max(1, _BLOCK_SYMBOLS // self._length)
        return rows - rows % 64 or rows  # whole SIMD vectors of words

    def _run_blocks(
        self, decode: Callable[[slice], None], count: int, threads: int | None, size: int = 0
    ) -> None:
        r"""
        Call ``decode`` on slices of ``size`` or :meth:`_block_rows` rows that cover ``count``,
        in several threads if that helps.

        A slice may be begun more than once, so ``decode`` must not change what it reads.
        """
        if threads is None:
            threads = processor_count()
        size = size or self._block_rows()
        threads = min(read_run_count("threads", threads, 1), -(-count // size))
        if threads > 1 and self._releases_gil():
            share(lambda start: decode(slice(start, start + size)), range(0, count, size), threads)
        else:
            for start in range(0, count, size):
                decode(slice(start, start + size))

    def _read_word(
        self, word: WordLike, erasures: ErasuresLike = None
    ) -> tuple[WordLike, Array, Array | None]:
        r"""Return the word without its erasure vector, its scalars, and the erasures as booleans."""
        word, erased = split_erasures(word, erasures, self._length)
        return word, read_word(self._arithmetic, word, self._length), erased

    def _decode_one(self, word: WordLike, erasures: ErasuresLike = None) -> tuple[WordLike, Array, Array]:
        r"""Return the word without its erasure vector, its scalars, and those of the codeword."""
        word, received, erased = self._read_word(word, erasures)
        return word, received, self._correct(received, erased)

    def _correct(self, received: Array, erased: Array | None) -> Array:
        r"""Return the scalars of the codeword near one word's, or raise ``DecodingError``."""
        decoded = received.copy()
        if self._decode_or_fill(decoded[None], None if erased is None else erased[None])[0] < 0:
            raise DecodingError(self._failure(0 if erased is None else int(erased.sum())))
        return decoded

    def _failure(self, erasures: int) -> str:
        r"""Return what to say of a word with so many erasures that could not be decoded."""
        if erasures >= self.designed_distance() and self._fills and self._systematic_form:
            return f"the symbols beside the {erasures} erasures are those of no codeword, or of several"
        if erasures >= self.designed_distance():
            return f"{erasures} erasures are more than the {self.designed_distance() - 1} it can fill"
        return f"no codeword lies within distance {self.decoding_radius(erasures)} of the word"


def _embeddings(code: AbstractLinearCode) -> Iterator[tuple[AbstractLinearCode, Map]]:
    r"""Yield each subfield subcode that a code is or comes from, with the embedding that Sage's pickles leave out."""
    while hasattr(code, "original_code"):
        if hasattr(code, "embedding"):
            yield code, code.embedding()
        code = code.original_code()


def _rebuild(
    decoder_class: type,
    code: AbstractLinearCode,
    options: dict[str, object],
    *embeddings: tuple[AbstractLinearCode, Map],
) -> BatchDecoder:
    r"""Open a pickled decoder. Stored decoders name this function, so it must stay here."""
    for subcode, embedding in embeddings:
        subcode._embedding = embedding
    return decoder_class(code, **options)
