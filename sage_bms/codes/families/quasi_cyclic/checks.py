r"""
Quasi-cyclic codes that are given by their checks, as low-density parity-check codes are.
"""

from collections.abc import Sequence

import numpy as np
from sage.matrix.constructor import matrix

from sage_bms._types import SageMatrix
from sage_bms.codes.core.layout import Layout
from sage_bms.codes.distance.reading import SparseEntries
from sage_bms.codes.families.quasi_cyclic.generators import BlockRows
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.univariate.triangular_basis import TriangularBasis, reciprocals


def _backwards(checks: BlockRows) -> BlockRows:
    r"""Turn the blocks around: the standards' checks are almost triangular in the last ones, and so stay sparse."""
    return checks._replace(rows=[row[::-1] for row in checks.rows])


def basis_of_checks(checks: BlockRows) -> TriangularBasis:
    r"""Return the basis of the words that are orthogonal to all shifts of the rows."""
    # A word c is so if the sum of the c_j(x) h_j(1/x) is zero for each row h.
    ring, m, index, rows, twist = _backwards(checks)
    modulus = ring.gen() ** m - ~twist
    basis = TriangularBasis(ring, m, index, reciprocals(rows, modulus), twist=~twist)
    # With the blocks in their own order again, these solutions are triangular already.
    solutions = ([f % modulus for f in column[::-1]] for column in zip(*basis.checks, strict=True))
    return TriangularBasis(ring, m, index, solutions, twist=~twist)


def independent_shifts(checks: BlockRows) -> list[int]:
    r"""Return for each row how many of its shifts to take for a basis of all."""
    return checks._replace(rows=[]).basis().gains(_backwards(checks).rows)


def shift_entries(checks: BlockRows, counts: Sequence[int], layout: Layout) -> SparseEntries:
    r"""Return the entries of :func:`shift_matrix`, as arrays."""
    A, top, places = arithmetic(checks.ring.base_ring()), 0, layout.places()
    rows, columns, scalars = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)], [A.zeros(0)]
    for row, count in zip(checks.rows, counts, strict=True):
        for block, entry in zip(places, row, strict=True):
            for exponent, c in entry.dict().items():
                laps, offsets = np.divmod(np.arange(exponent, exponent + count), checks.m)
                rows.append(np.arange(top, top + count))
                columns.append(block[offsets])
                scalars.append(A.encode([c, c * checks.twist])[laps])
        top += count
    return SparseEntries(top, np.concatenate(rows), np.concatenate(columns), np.concatenate(scalars))


def shift_matrix(checks: BlockRows, counts: Sequence[int], layout: Layout) -> SageMatrix:
    r"""
    Return the immutable sparse matrix that holds so many shifts of each row.

    EXAMPLES::

        sage: from sage_bms.codes.core.layout import Layout
        sage: from sage_bms.codes.families.quasi_cyclic.checks import shift_matrix
        sage: from sage_bms.codes.families.quasi_cyclic.generators import read_generators
        sage: x = polygen(GF(5))
        sage: shift_matrix(read_generators([[1, x^2]], 3r, None, 2), [2], Layout("blocks", 2, 3))
        [1 0 0 0 0 1]
        [0 1 0 2 0 0]
    """
    A, found = arithmetic(checks.ring.base_ring()), shift_entries(checks, counts, layout)
    cells = zip(found.rows.tolist(), found.columns.tolist(), strict=True)
    entries = dict(zip(cells, A.decode(found.scalars), strict=True))
    result = matrix(A.field, found.height, checks.m * checks.blocks, entries, sparse=True)
    result.set_immutable()
    return result
