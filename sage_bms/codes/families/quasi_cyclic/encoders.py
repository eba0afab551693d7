r"""
The encoders of quasi-cyclic codes. None of them builds a matrix unless it is asked for one.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from sage.coding.encoder import Encoder
from sage.coding.linear_code_no_metric import LinearCodeSystematicEncoder
from sage.matrix.constructor import matrix
from sage.structure.parent import Parent

from sage_bms._arguments.polynomials import read_polynomial
from sage_bms._arguments.words import is_sequence
from sage_bms._types import Array, Message, SageMatrix
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.encoder import SystematicEncoder, VectorMessageEncoder, argument_names
from sage_bms.codes.families.quasi_cyclic.structure import QuasiCyclicStructure
from sage_bms.kernels.confinement import cached_property
from sage_bms.univariate.circulants import coefficients, rotations


@argument_names(encode="message")
class _StructuredEncoder(VectorMessageEncoder):
    def __init__(self, code: BaseCode) -> None:
        Encoder.__init__(self, code)

    @cached_property
    def _structure(self) -> QuasiCyclicStructure:
        return self.code()._structure()

    def _encodes_like(self, other: "_StructuredEncoder") -> bool:
        return self._structure.is_same(other._structure)

    def _encode_block(self, messages: Array) -> Array:
        return self._structure.encode(messages)

    def _unencode(self, codeword: Array) -> Array:
        return self._structure.unencode(codeword)


class QuasiCyclicVectorEncoder(_StructuredEncoder):
    r"""
    Encodes a vector that lists the coefficients of the polynomials `v_1, \dots, v_\ell` as `\sum v_i g_i`.

    Here `g_i` is row `i` of the Gröbner basis, and `v_i` has `m - \deg g_{ii}` coefficients.

    INPUT:

    - ``code`` -- a quasi-cyclic code

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: E = QuasiCyclicCode([[1, x + 1]], 3).encoder("Vector")
        sage: E.encode([0, 1, 0]), E.unencode(E.encode([0, 1, 0]))
        ((0, 1, 0, 0, 1, 1), (0, 1, 0))
    """

    _name = "Vector-style"

    def _generator_matrix(self) -> SageMatrix:
        r"""Return the matrix whose rows are the shifts of the rows of the basis."""
        code, field, basis, parts = self.code(), self._arithmetic.field, self._structure.basis, []
        for i in basis.active:
            blocks, count = [g.padded_list(basis.m) for g in basis.rows[i]], basis.dimensions[i]
            if code.layout() == "blocks":
                circulants = (rotations(field, b, count, 1, basis.twist) for b in blocks)
                parts.append(reduce(lambda a, b: a.augment(b), circulants))
            else:
                row = [entry for column in zip(*blocks, strict=True) for entry in column]
                parts.append(rotations(field, row, count, basis.index, basis.twist))
        return reduce(lambda a, b: a.stack(b), parts) if parts else matrix(field, 0, code.length())


class QuasiCyclicPolynomialEncoder(_StructuredEncoder):
    r"""
    Encodes polynomials `(v_1, \dots, v_r)` as `\sum v_i g_i`, where `g_i` is row `i` of the Gröbner basis.

    Here `r` is the level of the code, and the degree of `v_i` is below `m - \deg g_{ii}`.
    A code of level 1 also takes a bare polynomial.

    INPUT:

    - ``code`` -- a quasi-cyclic code

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: E = QuasiCyclicCode([[x + 1, 1]], 3).encoder("Polynomial")
        sage: E.encode([x, 1]), E.unencode(E.encode([x, 1]))
        ((0, 1, 1, 1, 0, 1), (x, 1))
        sage: E.encode([1, x])
        Traceback (most recent call last):
        ...
        ValueError: entry 1 of the message must have a degree below 1
    """

    _name = "Polynomial-style"

    def _message_space(self) -> Parent:
        return self.code().polynomial_ring() ** self.code().level()

    def _generator_matrix(self) -> SageMatrix:
        return self.code().generator_matrix("Vector")

    def _read_message(self, message: Message) -> Array:
        basis, level = self._structure.basis, self.code().level()
        polynomials = [
            read_polynomial(basis.ring, v) for v in (message if is_sequence(message) else [message])
        ]
        if len(polynomials) != level:
            raise ValueError(f"the message must have {level} entries, not {len(polynomials)}")
        for i, (v, k) in enumerate(zip(polynomials, basis.dimensions, strict=False)):
            if v.degree() >= k:
                raise ValueError(f"entry {i} of the message must have a degree below {k}")
        polynomials += [basis.ring.zero()] * (basis.index - level)
        return coefficients(self._arithmetic, [polynomials], basis.m)[0, self._structure.encoding.information]

    def _write_message(self, scalars: Array) -> Message:
        code = self.code()
        blocks = self._structure.encoding.spread(scalars[None])[0, : code.level()]
        return self.message_space()([code.polynomial_ring()(self._arithmetic.decode(b)) for b in blocks])


class QuasiCyclicSystematicEncoder(_StructuredEncoder, LinearCodeSystematicEncoder):
    r"""
    Copies the message to the first `m - \deg g_{ii}` places of each block `i`.

    INPUT:

    - ``code`` -- a quasi-cyclic code
    - ``systematic_positions`` -- (default: ``None``) other places, at the price of Sage's dense linear algebra

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: E = QuasiCyclicCode([[x + 1, 1]], 3).encoder("Systematic")
        sage: E.systematic_positions(), E.encode([1, 0, 0])
        ((0, 1, 3), (1, 0, 1, 0, 0, 1))
    """

    _name = "Systematic"

    def __new__(cls, code: BaseCode, systematic_positions: Sequence[int] | None = None) -> Encoder:
        if systematic_positions:
            return SystematicEncoder(code, systematic_positions)
        return LinearCodeSystematicEncoder.__new__(cls)

    def __init__(self, code: BaseCode, systematic_positions: Sequence[int] | None = None) -> None:
        super().__init__(code)

    @cached_property
    def _places(self) -> Array:
        return np.sort(self._structure.layout.places()[self._structure.encoding.information])

    def systematic_positions(self) -> tuple[int, ...]:
        r"""
        Return the places at which the message appears, in increasing order.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: C = QuasiCyclicCode.from_octal([1, 3], 3, layout="interleaved")
            sage: C.encoder("Systematic").systematic_positions()
            (0, 2, 4)
        """
        return tuple(self._places.tolist())

    def _encode_block(self, messages: Array) -> Array:
        layout = self._structure.layout
        words = self._arithmetic.zeros((len(messages), int(self.code().length())))
        words[:, self._places] = messages
        return layout.join(self._structure.encoding.complete(layout.split(words))[1])

    def _unencode(self, codeword: Array) -> Array:
        return codeword[self._places]

    def _generator_matrix(self) -> SageMatrix:
        generator = self.code().generator_matrix()
        return generator.matrix_from_columns(self.systematic_positions()).solve_right(generator)
