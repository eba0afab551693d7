r"""
What all our codes share: they read words as our decoders do, and compare as sets of words.
"""

from typing import Any

from sage.coding.decoder import Decoder
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric, LinearCodeSystematicEncoder
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.structure.element import Matrix

from sage_bms._arguments.elements import is_same_field
from sage_bms._arguments.erasures import split_erasures
from sage_bms._arguments.words import is_sequence, read_received, read_word
from sage_bms._types import Array, ErasuresLike, Message, SageMatrix, SageVector, WordLike
from sage_bms.codes.core.adapters import adapted
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.core.encoder import SystematicEncoder
from sage_bms.codes.core.inherited import AmendedMethods, sages_method
from sage_bms.codes.core.weights import WeightMethods
from sage_bms.codes.distance.reading import SparseEntries
from sage_bms.kernels.arithmetic import arithmetic


class BaseCode(WeightMethods, AmendedMethods):
    r"""
    The base class of our linear codes.

    It reads words, tests them, compares codes and passes words on to decoders. Its two parents do not
    depend on it: one has the methods about weights, and one mends Sage's others.

    A subclass overrides :meth:`_contains_scalars`, :meth:`_syndrome_scalars` and :meth:`_equals`
    where its structure gives a quicker way than dense matrices do.
    """

    # Without tables of its own, a subclass must not write into those that Sage's codes share.
    _registered_encoders: dict[str, type] = {}
    _registered_decoders: dict[str, Any] = {}

    def __init__(self, *args: object, **kwargs: object) -> None:
        # Sage's constructor puts its own encoder into the table of the class.
        systematic = self._registered_encoders.get("Systematic", LinearCodeSystematicEncoder)
        super().__init__(*args, **kwargs)
        self._registered_encoders["Systematic"] = (
            SystematicEncoder if systematic is LinearCodeSystematicEncoder else systematic
        )
        for table in (self._registered_encoders, self._registered_decoders):
            for name, coder in list(table.items()):
                if type(coder) is type and coder.__module__.startswith("sage."):  # no lazy import is resolved
                    table[name] = adapted(coder, name)

    def _read_word(self, word: WordLike) -> Array:
        r"""Return the scalars of a word, in the default arithmetic of the field."""
        return read_word(arithmetic(self.base_field()), word, int(self.length()), reduce=True)

    def _read_received(self, word: WordLike) -> Array:
        r"""Do the same for a word that may be damaged, where an integer that is no symbol is a mistake."""
        return read_received(arithmetic(self.base_field()), word, int(self.length()))

    def _reserved_checks(self) -> int:
        r"""Return how many parity symbols serve only to detect errors, so that no decoder may use them."""
        return 0

    def _symmetries(self) -> list[tuple[Array, Array | None]]:
        r"""
        Return generators of a group of automorphisms, each a pair of a permutation and of scalars or ``None``.

        The symbol at the place `i` is multiplied by ``scalars[i]``, and goes to ``permutation[i]``.
        """
        return []

    def _sparse_checks(self) -> SageMatrix | None:
        r"""Return a sparse matrix whose kernel is the code, if one is known; its rows may be dependent."""
        return None

    def _sparse_entries(self) -> SparseEntries | None:
        r"""Return that matrix as arrays, which take a twentieth of the memory."""
        checks = self._sparse_checks()
        return None if checks is None else SparseEntries.of(arithmetic(self.base_field()), checks)

    def _syndrome_scalars(self, word: Array) -> Array:
        r"""Return the product of :meth:`parity_check_matrix` and a word's scalars."""
        A = arithmetic(self.base_field())
        return A.encode(self.parity_check_matrix() * A.vector(word))

    def _contains_scalars(self, word: Array) -> bool:
        r"""Return whether these scalars are a codeword."""
        return not self._syndrome_scalars(word).astype(bool).any()

    def _equals(self, other: AbstractLinearCodeNoMetric) -> bool:
        r"""Return whether a code of the same field, length and dimension has the same words."""
        return all(row in self for row in other.generator_matrix())

    def __contains__(self, word: WordLike) -> bool:
        try:
            scalars = self._read_received(word)
        except (TypeError, ValueError):
            return False
        return self._contains_scalars(scalars)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, AbstractLinearCodeNoMetric)
            and self.length() == other.length()
            and is_same_field(self.base_field(), other.base_field())
            and self.dimension() == other.dimension()
            and self._equals(other)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.base_field().order(), self.length(), self.dimension()))

    def syndrome(self, r: WordLike) -> SageVector:
        r"""
        Return the product of :meth:`parity_check_matrix` and a word.

        INPUT:

        - ``r`` -- a vector, a list, an array or bytes, read as the decoders read it; or a matrix of columns

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: C = HermitianCode(2, 4)
            sage: C.syndrome([1] * 8).is_zero(), C.syndrome([1] * 7 + [0]).is_zero()
            (True, False)
        """
        if isinstance(r, Matrix):
            words = list(map(self._as_vector, r.columns()))
            return self.parity_check_matrix() * matrix(self.base_field(), len(words), r.nrows(), words).T
        return arithmetic(self.base_field()).vector(self._syndrome_scalars(self._read_received(r)))

    def _default_decoder(self) -> Decoder:
        r"""Return what :meth:`decoder` gives without arguments, if the family's own default is ``"BMS"``."""
        algebraic = self.decoder("BMS")
        if not isinstance(algebraic, BatchDecoder) or self._reserved_checks():
            return algebraic
        if algebraic.designed_distance() > self.length() - self.dimension():
            return algebraic
        if "HalfDistance" in self._registered_decoders:  # its class lies in a layer above this one
            exact = self._registered_decoders["HalfDistance"]._surpassing(self, algebraic.decoding_radius())
            if exact is not None:
                return exact
        return algebraic._filling()

    @cached_method
    def decoder(self, decoder_name: str | None = None, *args: object, **kwargs: object) -> Decoder:
        r"""
        Return a decoder of the code.

        Without arguments it is ``"HalfDistance"`` if that corrects more errors than ``"BMS"`` does, and is quick
        to make and to run; else it is ``"BMS"``. Either way it fills any erasures that leave only one codeword,
        and has all the methods of ``"BMS"``.

        INPUT:

        - ``decoder_name`` -- (default: ``None``) one of :meth:`decoders_available`
        - ``args``, ``kwargs`` -- the decoder's options; without a name, those of ``"BMS"``

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: C = QuasiCyclicCode.from_octal([1, 13, 15, 77], 7)
            sage: C.decoder()
            Half-distance decoder for [28, 7] Quasi-Cyclic Code of index 4 over GF(2)
            sage: C.decoder().decoding_radius()
            5
        """
        if decoder_name is None and not (args or kwargs) and self._default_decoder_name == "BMS":
            return self._default_decoder()
        return sages_method("decoder")(self, decoder_name, *args, **kwargs)

    def decoders_available(self, classes: bool = False) -> list[str] | dict[str, type]:
        r"""
        Return the names of the decoders; ``"BeliefPropagation"`` is one if the code has sparse binary checks.

        INPUT:

        - ``classes`` -- (default: ``False``) whether to return a dictionary from the names to the classes

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: {"BMS", "HalfDistance", "BeliefPropagation"} - set(KleinCode(5).decoders_available())
            {'BeliefPropagation'}
        """
        names = set(self._registered_decoders)
        if self.base_field().order() != 2 or self._sparse_entries() is None:
            names.discard("BeliefPropagation")
        return {name: self._registered_decoders[name] for name in sorted(names)} if classes else sorted(names)

    def decode_to_code(
        self,
        word: WordLike,
        decoder_name: str | None = None,
        *args: object,
        erasures: ErasuresLike = None,
        **kwargs: object,
    ) -> SageVector:
        r"""
        Return the codeword that a decoder finds near ``word``, or raise ``DecodingError``.

        INPUT:

        - ``word`` -- a word, or a pair of a word and a mask of erasures
        - ``decoder_name`` -- (default: ``None``, for the code's default) one of :meth:`decoders_available`
        - ``erasures`` -- (default: ``None``) the erased places, from 0, or a mask of length `n`
        - ``args``, ``kwargs`` -- the decoder's options

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 3).decode_to_code([0, 0, 0, 1, 1, 1, 1, 1], erasures=[0, 1, 2])
            (1, 1, 1, 1, 1, 1, 1, 1)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        if isinstance(decoder, BatchDecoder):
            return decoder.decode_to_code(word, erasures)
        word = self._as_input(word, erasures)
        if erasures is not None and isinstance(word, tuple) and "error-erasure" not in decoder.decoder_type():
            raise ValueError(f"the decoder {decoder_name!r} takes no erasures")
        return decoder.decode_to_code(word)

    def _as_input(self, word: WordLike, erasures: ErasuresLike = None) -> WordLike:
        r"""Return a word as Sage's coders take it: a vector, or a pair of that and an erasure vector."""
        word, erased = split_erasures(word, erasures, int(self.length()))
        if erased is None:
            return self._as_vector(word) if is_sequence(word) else word
        return self._as_vector(word), vector(GF(2), erased.astype(int).tolist())

    def _as_vector(self, word: WordLike) -> SageVector:
        return arithmetic(self.base_field()).vector(self._read_received(word))

    def decode_to_message(
        self,
        word: WordLike,
        decoder_name: str | None = None,
        *args: object,
        encoder_name: str | None = None,
        **kwargs: object,
    ) -> Message:
        r"""
        Return the message that :meth:`encode` takes to the codeword that :meth:`decode_to_code` finds.

        INPUT:

        - ``word``, ``args``, ``kwargs`` -- as for :meth:`decode_to_code`, with ``erasures``
        - ``decoder_name`` -- (default: ``None``, for the code's default) one of :meth:`decoders_available`
        - ``encoder_name`` -- (default: ``None``, for the code's default) the encoder that made the codeword

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 3).decode_to_message([0, 1, 1, 1, 1, 1, 1, 1])
            (1, 0, 0)
            sage: HermitianCode(2, 3).decode_to_message([1, 0, 1, 1, 2, 2, 3, 3], encoder_name="EvaluationPolynomial")
            x
        """
        codeword = self.decode_to_code(word, decoder_name, *args, **kwargs)
        if isinstance(codeword, list):  # from one of Sage's list decoders
            return [self.unencode(each, encoder_name, nocheck=True) for each in codeword]
        message = self.unencode(self._as_vector(codeword), encoder_name, nocheck=True)
        return arithmetic(self.base_field()).message_like(codeword, message)
