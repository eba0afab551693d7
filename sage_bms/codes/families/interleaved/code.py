r"""
Interleaved Reed--Solomon codes, and interleavings of their subfield subcodes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.coding.decoder import Decoder
from sage.coding.encoder import Encoder
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix
from sage.misc.latex import latex
from sage.rings.integer import Integer

from sage_bms._arguments.integers import read_count
from sage_bms._arguments.lists import listed
from sage_bms._arguments.words import is_sequence, read_word
from sage_bms._types import Array, BatchLike, SageMatrix, SageVector, WordLike
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.encoder import VectorMessageEncoder, argument_names
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.distance.functions import minimum_distance
from sage_bms.codes.distance.reading import CodeData
from sage_bms.codes.families.interleaved.collaborative import CollaborativeDecoder
from sage_bms.codes.families.interleaved.rows import RowCodes
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property


class InterleavedCode(BaseCode):
    r"""
    The matrices whose rows are words of the given codes, sent as one word.

    A *burst* is any damage to one column. Its decoder repairs whatever the rows repair alone. Beyond that it
    locates bursts from all rows together, and so corrects most patterns of far more of them than half the distance.

    INPUT:

    - ``codes`` -- a generalized Reed--Solomon, BCH or Goppa code; or a list of such codes, one for
      each row, with the same evaluation points. Their dimensions and multipliers may differ.
    - ``depth`` -- (default: ``None``) the number of rows, if one code is given
    - ``layout`` -- ``"blocks"`` (default) to send row after row, or ``"interleaved"`` to send column after column

    EXAMPLES:

    Each row alone corrects 4 errors. Together they repair 6 bursts::

        sage: from sage_bms import InterleavedCode
        sage: F = GF(17)
        sage: C = InterleavedCode(codes.GeneralizedReedSolomonCode(list(F), 8), 3); C
        [51, 24] Interleaved Code of depth 3 over GF(17)
        sage: sent = C.encode(vector(F, range(24)))
        sage: rows = C.to_matrix(sent)
        sage: for j in range(6):
        ....:     rows[:, 2*j] += matrix(F, 3, 1, [1, j, 3^j])
        sage: C.decode_to_code(C.from_matrix(rows)) == sent
        True
    """

    def __init__(
        self,
        codes: AbstractLinearCode | Sequence[AbstractLinearCode],
        depth: int | None = None,
        layout: str = "blocks",
    ) -> None:
        if isinstance(codes, AbstractLinearCode):
            if depth is None:
                raise ValueError("the depth must be given with a single code")
            codes = [codes] * read_count("the depth", depth, 1)
        if not isinstance(codes, Sequence) or not all(isinstance(row, AbstractLinearCode) for row in codes):
            raise TypeError("codes must be a linear code or a list of them")
        if not codes:
            raise ValueError("there must be at least one code")
        if depth is not None and depth != len(codes):
            raise ValueError(f"the depth is {depth}, but {len(codes)} codes are given")
        self._rows = RowCodes(codes, layout)
        self._dimension = Integer(sum(row.dimension() for row in codes))
        super().__init__(codes[0].base_field(), Integer(len(codes) * codes[0].length()), "Vector", "BMS")

    def _row_codes(self) -> RowCodes:
        r"""Return the rows, for the encoder and the decoder."""
        return self._rows

    def __reduce__(self) -> tuple[object, ...]:
        return InterleavedCode, (list(self._rows.codes), None, self._rows.layout.name)

    def _equals(self, other: AbstractLinearCode) -> bool:
        is_alike = isinstance(other, InterleavedCode) and self._rows.description == other._rows.description
        return is_alike or super()._equals(other)

    def _contains_scalars(self, word: Array) -> bool:
        return self._rows.contains(word)

    def _repr_(self) -> str:
        size = f"[{self.length()}, {self._dimension}]"
        return f"{size} Interleaved Code of depth {self.depth()} over GF({self.base_field().order()})"

    def _latex_(self) -> str:
        name = rf"\text{{ Interleaved Code of depth {self.depth()} over }}"
        return f"[{self.length()}, {self._dimension}] {name}{latex(self.base_field())}"

    def depth(self) -> Integer:
        r"""
        Return the number of rows.

        EXAMPLES::

            sage: from sage_bms import InterleavedCode
            sage: InterleavedCode(codes.GeneralizedReedSolomonCode(list(GF(7)), 3), 4).depth()
            4
        """
        return Integer(len(self._rows.codes))

    def row_codes(self) -> tuple[AbstractLinearCode, ...]:
        r"""
        Return the code of each row.

        EXAMPLES::

            sage: from sage_bms import InterleavedCode
            sage: C = InterleavedCode([codes.GeneralizedReedSolomonCode(list(GF(7)), k) for k in (2, 3)])
            sage: [row.dimension() for row in C.row_codes()]
            [2, 3]
        """
        return self._rows.codes

    def layout(self) -> str:
        r"""
        Return ``"blocks"`` or ``"interleaved"``.

        EXAMPLES::

            sage: from sage_bms import InterleavedCode
            sage: InterleavedCode(codes.GeneralizedReedSolomonCode(list(GF(7)), 3), 4).layout()
            'blocks'
        """
        return self._rows.layout.name

    def _distance_by_theorem(self) -> int | None:
        distances = [CodeData(row).known_distance() or 0 for row in self._rows.distinct if row.dimension()]
        return min(distances) or None

    def _default_decoder(self) -> Decoder:
        return self.decoder("BMS")._filling()  # its bursts are worth more than a greater radius

    def minimum_distance(self, algorithm: str | None = None, **options: Any) -> Integer:
        r"""
        Return the least minimum distance of a row; it counts symbols and bursts alike.

        INPUT:

        - ``algorithm`` -- (default: ``None``) passed on to the rows that are no Reed--Solomon codes
        - ``options`` -- those of :func:`~sage_bms.minimum_distance`, for each row

        EXAMPLES::

            sage: from sage_bms import InterleavedCode
            sage: InterleavedCode(codes.GeneralizedReedSolomonCode(list(GF(7)), 3), 2).minimum_distance()
            5
        """
        distances = (
            minimum_distance(row, **options)
            if algorithm is None
            else BaseCode.minimum_distance(InterleavedCode(row, 1), algorithm)
            for row in self._rows.distinct
            if row.dimension()
        )
        if not self._dimension:
            raise ValueError("the zero code has no minimum distance")
        return Integer(min(distances))

    def to_matrix(self, word: WordLike) -> SageMatrix:
        r"""
        Return a word as the matrix of its rows.

        INPUT:

        - ``word`` -- a vector, a list, an array or bytes

        EXAMPLES::

            sage: from sage_bms import InterleavedCode
            sage: C = InterleavedCode(codes.GeneralizedReedSolomonCode(GF(7).list()[:3], 1), 2, "interleaved")
            sage: C.to_matrix([0, 1, 2, 3, 4, 5])
            [0 2 4]
            [1 3 5]
        """
        A, layout = arithmetic(self.base_field()), self._rows.layout
        return matrix(A.field, layout.blocks, layout.size, A.decode(layout.read(A, word)))

    def from_matrix(self, rows: BatchLike) -> SageVector:
        r"""
        Return the word with the given rows.

        INPUT:

        - ``rows`` -- a matrix, or a list of words

        EXAMPLES::

            sage: from sage_bms import InterleavedCode
            sage: C = InterleavedCode(codes.GeneralizedReedSolomonCode(GF(7).list()[:3], 1), 2, "interleaved")
            sage: C.from_matrix([[0, 2, 4], [1, 3, 5]])
            (0, 1, 2, 3, 4, 5)
        """
        A, layout = arithmetic(self.base_field()), self._rows.layout
        rows = listed(rows, "rows")
        if [is_sequence(row) and len(row) for row in rows] != [layout.size] * layout.blocks:
            raise ValueError(f"a word has {layout.blocks} rows of length {layout.size}")
        blocks = [read_word(A, row, layout.size, "row", reduce=True) for row in rows]
        return A.vector(layout.join(np.stack(blocks)[None])[0])


@argument_names(encode="message")
class InterleavedEncoder(VectorMessageEncoder):
    r"""
    Encodes the rows' messages, given one after another, each with the default encoder of its code.

    EXAMPLES::

        sage: from sage_bms import InterleavedCode
        sage: C = InterleavedCode(codes.GeneralizedReedSolomonCode(GF(7).list()[:3], 2), 2)
        sage: C.encode([1, 0, 0, 1]), C.unencode(C.encode([1, 0, 0, 1]))
        ((1, 1, 1, 0, 1, 2), (1, 0, 0, 1))
    """

    _name = "Vector-style"
    _follows_field = True

    @cached_property
    def _rows(self) -> RowCodes:
        return self.code()._row_codes()

    def _encodes_like(self, other: Encoder) -> bool:
        return self._rows.description == other._rows.description

    def _encode_block(self, messages: Array) -> Array:
        A, rows = self._arithmetic, self._rows
        blocks = A.zeros((len(messages), rows.layout.blocks, rows.layout.size))
        for i, (row, part) in enumerate(zip(rows.codes, rows.split_messages(messages), strict=True)):
            for j, message in enumerate(part):
                blocks[j, i] = A.encode(row.encode(row.encoder().message_space()(A.decode(message))))
        return rows.layout.join(blocks)

    def _unencode(self, codeword: Array) -> Array:
        words = zip(self._rows.decoders, self._rows.layout.split(codeword[None])[0], strict=True)
        return self._arithmetic.encode(a for decoder, word in words for a in decoder._message(word))

    def _generator_matrix(self) -> SageMatrix:
        blocks = block_diagonal_matrix([row.generator_matrix() for row in self._rows.codes], subdivide=False)
        return blocks.matrix_from_columns(np.argsort(self._rows.layout.places(), axis=None).tolist())


give_tables(
    InterleavedCode,
    {"Vector": InterleavedEncoder},
    {"BMS": CollaborativeDecoder, "Collaborative": CollaborativeDecoder},
)
