r"""
The decoders of chapter 4 of Skjærbæk's thesis, which decode single blocks in cyclic codes.
"""

from numbers import Integral
from operator import index

import numpy as np

from sage_bms._arguments.integers import read_count
from sage_bms._types import Array, Polynomial
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.layout import row_weights
from sage_bms.codes.families.quasi_cyclic.decoder import QuasiCyclicDecoder
from sage_bms.codes.families.quasi_cyclic.structure import CyclicComponent
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.univariate.circulants import Circulants


class _BlockStep:
    r"""
    Takes a received block to the multiple of ``row`` that has the nearest word of ``component`` there.

    The row's entry in that block generates the component, so it has an inverse modulo the check polynomial.
    """

    def __init__(
        self, A: Arithmetic, component: CyclicComponent, row: list[Polynomial], block: int, m: int
    ) -> None:
        self.component, self.block, h = component, block, component.cofactor
        inverse = (row[block] % h).inverse_mod(h)
        factors = [inverse * entry for entry in row]
        factors[block] = h.parent().one()
        self._factors = Circulants(A, [factors], m, component.twist)

    def add(self, codewords: Array, received: Array, erasures: Array | None) -> Array:
        r"""Correct the block ``received`` in place, add the multiples to ``codewords``, and tell where that worked."""
        found = self.component.correct(received, None if erasures is None else erasures[:, self.block])
        self._factors.add_product(codewords, received)
        return found


class BlockwiseDecoder(QuasiCyclicDecoder):
    r"""
    Decodes block by block down the triangular basis.

    Once the earlier blocks are known, block `i` is a word of the cyclic code of `g_{ii}` plus a known
    polynomial. A word is repaired if each block has `e_i` errors and `s_i` erasures with
    `2 e_i + s_i < d_i`, the BCH bound of that code. A block with `g_{ii} = x^m - 1` is not read at all.

    INPUT:

    - ``code`` -- a quasi-cyclic code with `m` coprime to the characteristic
    - ``bounded`` -- (default: ``False``) whether to refuse every codeword outside the decoding radius
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: g = x^4 + x + 1
        sage: C = QuasiCyclicCode([[g, g], [0, g * (x^4 + x^3 + x^2 + x + 1)]], 15)
        sage: D = C.decoder("Blockwise")
        sage: D.decoding_radius(), D.block_radii()
        (1, [1, 2])
        sage: D.decode_to_code(C.from_polynomials([x^3, 1 + x^7])).is_zero()
        True
    """

    _name = "Blockwise"

    def __init__(self, code: BaseCode, bounded: bool = False, algorithm: str | None = None) -> None:
        super().__init__(code, bounded, algorithm)
        self._use({i: self._basis.rows[i] for i in self._basis.active})

    def _use(self, rows: dict[int, list[Polynomial]]) -> None:
        r"""Decode these blocks in turn, each with its row."""
        _ = self._structure.roots  # refuses repeated roots, even for the zero code
        self._rows = rows
        self._components = {i: self._structure.component(row[i]) for i, row in rows.items()}

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        They might all lie in one block, so it is the least BCH bound of a block that is read.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[1, x + 1]], 3).decoder("Blockwise").designed_distance()
            1
        """
        return min((component.distance for component in self._components.values()), default=self._length + 1)

    def block_radii(self) -> list[int]:
        r"""
        Return how many errors are corrected in each block, all at once; `m` for a block that is not read.

        This holds unless the decoder is ``bounded``.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[x^3 + x + 1, x^4 + x^2 + x]], 7).decoder("Blockwise").block_radii()
            [1, 7]
        """
        radii = {i: (component.distance - 1) // 2 for i, component in self._components.items()}
        return [radii.get(i, self._basis.m) for i in range(self._basis.index)]

    @cached_property
    def _steps(self) -> list[_BlockStep]:
        A, m = self._arithmetic, self._basis.m
        return [_BlockStep(A, self._components[i], row, i, m) for i, row in self._rows.items()]

    def _propose(self, blocks: Array, erasures: Array | None) -> tuple[Array, Array]:
        A = self._arithmetic
        codewords, found = A.zeros(blocks.shape), np.ones(len(blocks), bool)
        for number, step in enumerate(self._steps):
            received = blocks[:, step.block].copy()
            if number:
                A.axpy(received, A.neg(A.one), codewords[:, step.block])
            found &= step.add(codewords, received, erasures)
        return codewords, found


class OneGeneratorDecoder(BlockwiseDecoder):
    r"""
    Decodes one block of a one-generator code, and computes the others from it.

    A word is repaired if that block has `e` errors and `s` erasures with `2e + s` below the
    BCH bound of its cyclic code, whatever has become of the other blocks.

    INPUT:

    - ``code`` -- a one-generator code with `m` coprime to the characteristic
    - ``block`` -- the block to read, counted from 0; by default the first that determines a codeword
    - ``bounded`` -- (default: ``False``) whether to refuse every codeword outside the decoding radius
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: g = x^3 + x + 1
        sage: C = QuasiCyclicCode([[g, (x + 1) * g]], 7)
        sage: C.to_polynomials(C.decode_to_code(C.from_polynomials([g + x^6, 0]), "OneGenerator"))
        (x^3 + x + 1, x^4 + x^3 + x^2 + 1)
        sage: C.decoder("OneGenerator", block=1)
        Traceback (most recent call last):
        ...
        ValueError: block 1 does not determine a codeword
    """

    _name = "One-generator"

    def __init__(
        self, code: BaseCode, block: int | None = None, bounded: bool = False, algorithm: str | None = None
    ) -> None:
        QuasiCyclicDecoder.__init__(self, code, bounded, algorithm, block=block)
        blocks = range(self._basis.index)
        if not code.is_one_generator():
            raise ValueError("the code needs more than one generator")
        if block is None:
            if (block := next(filter(self._basis.determines, blocks), None)) is None:
                raise ValueError("no single block determines a codeword")
        elif not isinstance(block, Integral) or block not in blocks:
            raise ValueError(f"block must be an integer from 0 to {len(blocks) - 1}, not {block!r}")
        elif not self._basis.determines(block):
            raise ValueError(f"block {block} does not determine a codeword")
        self._use({int(block): self._basis.first_row_from(int(block))} if code.dimension() else {})


class RestrictedDecoder(QuasiCyclicDecoder):
    r"""
    Decodes a Restriction-1 code from whichever block is damaged little: the thesis's Algorithm 4.2.1.

    All `\ell` blocks lie in one cyclic code, of BCH bound `d`, and each determines the codeword. Each
    is decoded in turn, until its codeword is near enough to the whole word. With `s_i` erasures in block
    `i`, any `e` errors are corrected if `2e + \sum \min(s_i, d) < \ell d`. So a block
    that is lost altogether costs only `d` erasures.

    INPUT:

    - ``code`` -- a code that :meth:`~sage_bms.QuasiCyclicCode.is_restricted`, with `m` coprime
      to the characteristic
    - ``distance`` -- (default: ``None``) the minimum distance, if it is known to exceed `\ell d`; not checked.
      The radius without erasures then grows up to `\ell \lfloor (d + 1)/2 \rfloor - 1`.
    - ``bounded`` -- (default: ``False``) whether to refuse every codeword outside the decoding radius
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES:

    Two blocks of three are lost, and the last has an error::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: g = x^3 + x + 1
        sage: C = QuasiCyclicCode([[g, x * g, (x^2 + x + 1) * g]], 7)
        sage: D = C.decoder("Restricted")
        sage: D.decoding_radius()
        4
        sage: word = C.from_polynomials([0, 0, (x^2 + x + 1) * g + x^6])
        sage: C.to_polynomials(D.decode_to_code((word, [1] * 14 + [0] * 7)))
        (x^3 + x + 1, x^4 + x^2 + x, x^5 + x^4 + 1)
    """

    _name = "Restricted"

    def __init__(
        self, code: BaseCode, distance: int | None = None, bounded: bool = False, algorithm: str | None = None
    ) -> None:
        self._distance = 0 if distance is None else read_count("the distance", distance, 1)
        super().__init__(code, bounded, algorithm, distance=self._distance or None)
        if code.level() != 1:
            raise ValueError(f"the code has level {code.level()}, not 1")
        if not code.is_restricted():
            block = next(j for j in range(self._basis.index) if not self._basis.determines(j))
            raise ValueError(f"block {block} lies in a smaller cyclic code than block 0")
        if self._distance > self._length - code.dimension() + 1:
            raise ValueError(f"no code of this length and dimension has the distance {distance}")
        self._component = self._structure.component(self._basis.rows[0][0])
        self._blocks, self._row = self._basis.determining, self._basis.rows[0]

    def designed_distance(self) -> int:
        r"""
        Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected.

        It is the index times the BCH bound of a block.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(3))
            sage: QuasiCyclicCode([[x - 1, (x - 1) * (x^2 + x + 2)]], 4).decoder("Restricted").designed_distance()
            4
        """
        return len(self._blocks) * self._component.distance

    def decoding_radius(self, number_erasures: int = 0) -> int:
        r"""
        Return how many errors are always corrected beside ``number_erasures`` erasures.

        INPUT:

        - ``number_erasures`` -- (default: 0) how many symbols are erased

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: C = QuasiCyclicCode([[1, x^3 + x^2 + x + 1 + x^4, x^2 + x + 1]], 7)
            sage: C.minimum_distance()
            6
            sage: [C.decoder("Restricted", distance=d).decoding_radius() for d in (None, 6)]
            [1, 2]
        """
        super().decoding_radius(number_erasures)  # refuses too many
        return int(self._radii(np.array(index(number_erasures))))

    def _radii(self, erased: Array) -> Array:
        designed, blocks = self.designed_distance(), len(self._blocks)
        # With fewer errors than this, some block is within the radius of its cyclic code.
        spoiling = np.maximum(
            blocks * ((self._component.distance + 1) // 2) - erased, (designed - erased + 1) // 2
        )
        return np.minimum(spoiling - 1, (max(designed, self._distance) - 1 - erased) // 2)

    @cached_property
    def _steps(self) -> list[_BlockStep]:
        return [
            _BlockStep(self._arithmetic, self._component, self._row, j, self._basis.m) for j in self._blocks
        ]

    def _propose(self, blocks: Array, erasures: Array | None) -> tuple[Array, Array]:
        A, count = self._arithmetic, len(blocks)
        read = slice(None) if len(self._blocks) == self._basis.index else self._blocks
        # Outside the erasures, two codewords differ in at least so many places.
        apart = np.full(count, max(self.designed_distance(), self._distance))
        if erasures is not None:
            erased = row_weights(A, erasures.reshape(-1, self._basis.m)).reshape(count, self._basis.index)
            left = np.maximum(self._component.distance - erased[:, read], 0).sum(axis=1)
            apart = np.maximum(left, self._distance - erased.sum(axis=1))
        codewords, found, pending = blocks, np.zeros(count, bool), np.arange(count)
        for number, step in enumerate(self._steps):
            candidates = A.zeros(blocks.shape)
            near = step.add(candidates, blocks[:, step.block].copy(), erasures)
            differs = candidates != blocks
            wrong = differs if erasures is None else differs > erasures
            near &= 2 * row_weights(A, wrong[:, read]) < apart[pending]
            if number == 0:
                codewords = candidates
            else:
                codewords[pending[near]] = candidates[near]
            found[pending[near]] = True
            if near.all():
                break
            pending, blocks = pending[~near], blocks[~near]
            erasures = None if erasures is None else erasures[~near]
        return codewords, found


class PartlyRestrictedDecoder(RestrictedDecoder):
    r"""
    Decodes as :class:`RestrictedDecoder` does, from just those blocks that each determine a codeword.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: g = x^3 + x + 1
        sage: D = QuasiCyclicCode([[0, g, g, g]], 7).decoder("BMS"); D
        Partly restricted decoder for [28, 4] Quasi-Cyclic Code of index 4 over GF(2)
        sage: D.decoding_radius()
        4
    """

    _name = "Partly restricted"

    def __init__(self, code: BaseCode, bounded: bool = False, algorithm: str | None = None) -> None:
        QuasiCyclicDecoder.__init__(self, code, bounded, algorithm)
        self._distance, self._blocks = 0, self._basis.determining
        self._row = self._basis.first_row_from(self._blocks[0])
        self._component = self._structure.component(self._row[self._blocks[0]])
