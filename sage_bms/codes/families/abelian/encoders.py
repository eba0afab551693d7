r"""
The encoders of abelian codes.
"""

import numpy as np
from sage.matrix.special import identity_matrix

from sage_bms._types import Array, Exponent, Message, Polynomial, SageMatrix
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.encoder import PolynomialMessageEncoder, VectorMessageEncoder
from sage_bms.codes.families.abelian.ideal import AbelianIdeal, Ideal, StandardForm
from sage_bms.kernels.confinement import cached_property


class _AbelianEncoder(VectorMessageEncoder):
    _reduces_integers = True

    @cached_property
    def _ideal(self) -> Ideal:
        return self.code()._structure()

    def _encodes_like(self, other: "_AbelianEncoder") -> bool:
        return self.code().periods() == other.code().periods() and self.code() == other.code()


class AbelianCodeVectorEncoder(_AbelianEncoder):
    r"""
    The encoder that copies the message to the first information set, with no need of a generator matrix.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0)])
        sage: c = C.encode(vector(GF(2), [1, 0, 1, 1, 0])); c
        (1, 0, 1, 1, 0, 1, 0, 0, 0)
        sage: C.unencode(c), C.information_set()
        ((1, 0, 1, 1, 0), (0, 1, 2, 3, 4))
    """

    _name = "Vector"

    def _generator_matrix(self) -> SageMatrix:
        form = self._ideal.standard_form
        ones = identity_matrix(self._arithmetic.field, self.code().dimension())
        return ones.augment(form.redundancy).matrix_from_columns(form.arrangement.tolist())

    def _encode_block(self, messages: Array) -> Array:
        # Sage's own product, since making scalars of its matrix takes longer than many words do.
        A, form = self._arithmetic, self._ideal.standard_form
        parity = np.stack([A.encode(A.vector(message) * form.redundancy) for message in messages])
        return form.words(messages, parity)

    def _unencode(self, codeword: Array) -> Array:
        return codeword[self._ideal.standard_form.information]


class AbelianCodePolynomialEncoder(_AbelianEncoder, PolynomialMessageEncoder):
    r"""
    The encoder that multiplies a combination of :meth:`monomials` by the code's idempotent.

    INPUT:

    - ``code`` -- an abelian code whose periods are prime to the characteristic

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0), (1, 1)])
        sage: E = C.encoder("Polynomial")
        sage: X1, X2 = E.message_space().gens()
        sage: c = E.encode(X2 + 1); c
        (1, 1, 0, 0, 1, 1, 1, 0, 1)
        sage: E.unencode(c)
        X2 + 1
    """

    _name = "Polynomial"

    def __init__(self, code: BaseCode) -> None:
        super().__init__(code)
        self._ideal: AbelianIdeal = code._semisimple()

    @cached_property
    def _annihilator(self) -> StandardForm:
        r"""The code that the idempotent kills: a message is a word's remainder modulo it."""
        S = self._ideal.spectrum
        return StandardForm(AbelianIdeal(S, ~self._ideal.zeros), list(range(S.length))[::-1])

    def monomials(self) -> list[Polynomial]:
        r"""
        Return the monomials that a message may have, as many as the dimension.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0), (1, 1)]).encoder("Polynomial").monomials()
            [1, X2, X2^2]
        """
        return [self._ideal.spectrum.ring.monomial(*exponent) for exponent in self._exponents()]

    def _exponents(self) -> list[Exponent]:
        return self._ideal.spectrum.indices(sorted(self._annihilator.checks))

    def _refusal(self, message: Polynomial) -> str:
        return "the message has a term that is not among the encoder's monomials()"

    def _read_polynomial(self, message: Message) -> Polynomial:
        return self._ideal.spectrum.read_polynomial(message)

    def _encode_block(self, messages: Array) -> Array:
        A, S, exponents = self._arithmetic, self._ideal.spectrum, list(self._places)
        idempotent, words = self._ideal.idempotent.reshape(S.periods), A.zeros((len(messages), *S.periods))
        for row, k in zip(*messages.astype(bool).nonzero(), strict=True):
            A.axpy(words[row], messages[row, k], np.roll(idempotent, exponents[k], tuple(range(S.variables))))
        return words.reshape(len(messages), S.length)

    def _unencode(self, codeword: Array) -> Array:
        A, form = self._arithmetic, self._annihilator
        removed = A.encode(A.vector(codeword[form.information]) * form.redundancy)
        return A.sub(codeword[form.checks], removed)[np.argsort(form.checks)]
