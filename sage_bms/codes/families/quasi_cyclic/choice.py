r"""
The ``"BMS"`` decoder of a quasi-cyclic code: whichever decoder guarantees the most.
"""

from collections.abc import Iterable

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.layout import Layout, decoding_costs
from sage_bms.codes.families.quasi_cyclic.blockwise import (
    BlockwiseDecoder,
    OneGeneratorDecoder,
    PartlyRestrictedDecoder,
    RestrictedDecoder,
)
from sage_bms.codes.families.quasi_cyclic.decoder import QuasiCyclicDecoder
from sage_bms.codes.families.quasi_cyclic.eigenspaces import Eigenspaces
from sage_bms.codes.families.quasi_cyclic.encoding import Encoding
from sage_bms.codes.families.quasi_cyclic.groups import Group, best_groups
from sage_bms.codes.families.quasi_cyclic.spectral import SpectralDecoder
from sage_bms.kernels.confinement import cached_property


class BestDecoder(QuasiCyclicDecoder):
    r"""
    Stands for the decoder with the largest designed distance, and so the largest guaranteed radius.

    INPUT:

    - ``code`` -- a quasi-cyclic code
    - ``bounded`` -- (default: ``True``) whether to refuse every codeword outside the decoding radius
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies
    - ``options`` -- none; the named decoders take their own

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: QuasiCyclicCode([[x^3 + x + 1] * 3], 7).decoder("BMS")
        Restricted decoder for [21, 4] Quasi-Cyclic Code of index 3 over GF(2)
        sage: QuasiCyclicCode([[1, x + 1]], 3).decoder("BMS")
        Spectral decoder for [6, 3] Quasi-Cyclic Code of index 2 over GF(2)
    """

    def __new__(
        cls, code: BaseCode, bounded: bool = True, algorithm: str | None = None
    ) -> QuasiCyclicDecoder:
        QuasiCyclicDecoder(code, bounded, algorithm)  # refuses bad arguments
        structure = code._structure(algorithm)
        basis = structure.basis
        if not structure.has_roots():
            return CheckingDecoder(code, bounded, algorithm)
        if structure.coprime_size < basis.m:
            return RegroupedDecoder(code, bounded, algorithm)
        whole = _best_of_all_blocks(code, bounded, algorithm)
        return _strongest([whole, GroupedDecoder(code, bounded, algorithm, whole.designed_distance())])


def _strongest(decoders: Iterable[QuasiCyclicDecoder]) -> QuasiCyclicDecoder:
    return max(decoders, key=lambda decoder: decoder.designed_distance())


def _best_of_all_blocks(
    code: BaseCode, bounded: bool, algorithm: str | None, beaten: int = 0
) -> QuasiCyclicDecoder:
    r"""Return the best decoder that does not take the blocks in groups; a spectral one must pass ``beaten``."""
    structure = code._structure(algorithm)
    basis = structure.basis
    applies = {
        RestrictedDecoder: code.is_restricted(),
        BlockwiseDecoder: True,
        OneGeneratorDecoder: bool(basis.determining),
        PartlyRestrictedDecoder: code.dimension() > 0 and 1 < len(basis.determining) < basis.index,
    }
    candidates = (kind(code, bounded=bounded, algorithm=algorithm) for kind in applies if applies[kind])
    best = _strongest(candidates)
    is_beaten = Eigenspaces.fits(basis) and structure.eigenspaces.best(
        lambda eigencode: eigencode.designed_distance, beaten=max(beaten, best.designed_distance())
    )
    return _strongest([best, SpectralDecoder(code, bounded, algorithm)]) if is_beaten else best


class GroupedDecoder(QuasiCyclicDecoder):
    r"""
    Decodes disjoint groups of blocks that each determine the codeword, until one is near enough to them all.

    Its designed distance is the sum of theirs: if `2e + s` is less, some group is within its own.
    Only sums above ``beaten`` are looked for, and without one it is 0.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: g = x^4 + x + 1
        sage: rows = [[g, (x + 1) * g], [0, g * (x^4 + x^3 + x^2 + x + 1)]]
        sage: D = QuasiCyclicCode([row * 3 for row in rows], 15).decoder("BMS"); D
        Grouped decoder for [90, 18] Quasi-Cyclic Code of index 6 over GF(2)
        sage: D.designed_distance(), QuasiCyclicCode(rows, 15).decoder("BMS").designed_distance()
        (15, 5)
    """

    _name = "Grouped"

    def __init__(
        self, code: BaseCode, bounded: bool = True, algorithm: str | None = None, beaten: int = 0
    ) -> None:
        super().__init__(code, bounded, algorithm)
        found: dict[Group, list[QuasiCyclicDecoder]] = {}

        def distance(group: Group, needed: int) -> int:
            decoder = _best_of_all_blocks(code._projection(group), False, algorithm, needed)
            found.setdefault(group, []).append(decoder)
            return decoder.designed_distance()

        _, groups = best_groups(self._basis, distance, beaten)
        self._parts = [(list(group), _strongest(found[group])) for group in groups]
        self._distance = sum(decoder.designed_distance() for _, decoder in self._parts)

    def designed_distance(self) -> int:
        r"""Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected."""
        return self._distance

    @cached_property
    def _completions(self) -> list[tuple[list[int], Encoding]]:
        r"""For each group, an order of all blocks that begins with it, and the encoding in that order."""
        orders = [group + [j for j in range(self._basis.index) if j not in group] for group, _ in self._parts]
        return [(order, Encoding(self._arithmetic, self._basis.projection(order))) for order in orders]

    def _propose(self, blocks: Array, erasures: Array | None) -> tuple[Array, Array]:
        A, read = self._arithmetic, [j for group, _ in self._parts for j in group]
        codewords, found, pending = blocks.copy(), np.zeros(len(blocks), bool), np.arange(len(blocks))
        for (group, decoder), (order, encoding) in zip(self._parts, self._completions, strict=True):
            words = A.zeros(blocks.shape)
            words[:, : len(group)] = decoder._propose(
                blocks.take(group, axis=1), None if erasures is None else erasures.take(group, axis=1)
            )[0]
            words[:, order] = encoding.complete(words)[1]
            erased = None if erasures is None else erasures[:, read]
            near = decoding_costs(A, (words != blocks)[:, read], erased) < self._distance
            codewords[pending[near]], found[pending[near]] = words[near], True
            if near.all():
                break
            pending, blocks = pending[~near], blocks[~near]
            erasures = None if erasures is None else erasures[~near]
        return codewords, found


class CheckingDecoder(QuasiCyclicDecoder):
    r"""
    Accepts codewords and corrects no error, where the roots of unity that the others need are out of reach.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: C = QuasiCyclicCode([[1, x^3 + x + 1]], 269)
        sage: D = C.decoder("BMS"); D
        Checking decoder for [538, 269] Quasi-Cyclic Code of index 2 over GF(2)
        sage: D.decoding_radius(), D.decode_to_code(C.gens()[5]) == C.gens()[5]
        (0, True)
    """

    _name = "Checking"

    def designed_distance(self) -> int:
        r"""Return 1: no error is corrected."""
        return 1

    def _releases_gil(self) -> bool:
        return self._encoding.releases_gil()

    def _propose(self, blocks: Array, erasures: Array | None) -> tuple[Array, Array]:
        return blocks.copy(), self._encoding.contains(blocks)


class RegroupedDecoder(QuasiCyclicDecoder):
    r"""
    Decodes a code whose `m` is a multiple of the characteristic `p`, as one with more and shorter blocks.

    If `p^a` is the largest power of `p` in `m`, then the shift by `p^a` places makes the
    code quasi-cyclic with blocks of size `m / p^a`. Its ``"BMS"`` decoder is used.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: D = QuasiCyclicCode([[(x^3 + x + 1)^2]], 14).decoder("BMS"); D
        Regrouped decoder for [14, 8] Quasi-Cyclic Code of index 1 over GF(2)
        sage: D.decoding_radius()
        1
    """

    _name = "Regrouped"

    def __init__(self, code: BaseCode, bounded: bool = True, algorithm: str | None = None) -> None:
        super().__init__(code, bounded, algorithm)
        self._inner = code._regrouped().decoder("BMS", bounded=bounded, algorithm=algorithm)

    def designed_distance(self) -> int:
        r"""Return the `d` for which any `e` errors and `s` erasures with `2e + s < d` are corrected."""
        return self._inner.designed_distance()

    def _releases_gil(self) -> bool:
        return self._inner._releases_gil()

    def _propose(self, blocks: Array, erasures: Array | None) -> tuple[Array, Array]:
        m, size = self._basis.m, self._structure.coprime_size
        # Each block interleaves its parts.
        layout, shape = Layout("interleaved", m // size, size), (len(blocks), self._length // size, size)
        erased = None if erasures is None else layout.split(erasures.reshape(-1, m)).reshape(shape)
        codewords, found = self._inner._propose(layout.split(blocks.reshape(-1, m)).reshape(shape), erased)
        return layout.join(codewords.reshape(-1, m // size, size)).reshape(blocks.shape), found
