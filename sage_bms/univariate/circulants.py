r"""
Matrices of circulant blocks, which are matrices of polynomials modulo `x^m - 1`; or twisted ones, modulo `x^m - a`.
"""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

import numpy as np
from sage.matrix.constructor import matrix

from sage_bms._types import Array, Field, FieldElement, Polynomial, SageMatrix, Scalar
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.univariate.conversion import coefficient_arrays
from sage_bms.univariate.polynomials import to_sage

#: The kernel's products take quadratic time; past this size, or 64 times it over GF(2), Sage's take over.
_KERNEL_SIZE = 1 << 14


def coefficients(A: Arithmetic, rows: Sequence[Sequence[Polynomial]], m: int) -> Array:
    r"""Return the coefficients, of shape ``(rows, columns, m)``, of polynomials of degree below `m`."""
    result = A.zeros((len(rows), len(rows[0]), m))
    # Sage lists coefficients slowly, and the basis of a code with staircase checks has long runs of equal entries.
    runs = [
        (i, [j for j, _ in run], entry)
        for i, row in enumerate(rows)
        for entry, run in groupby(enumerate(row), itemgetter(1))
        if entry
    ]
    arrays = coefficient_arrays(A, [entry for _, _, entry in runs])
    for (i, columns, _), array in zip(runs, arrays, strict=True):
        result[i, columns[0] : columns[-1] + 1, : len(array)] = array
    return result


class Circulants:
    r"""
    A matrix of polynomials modulo `x^m - a`, ready to multiply batches of vectors.

    INPUT:

    - ``A`` -- the arithmetic of the coefficients
    - ``rows`` -- Sage polynomials, in at least one row
    - ``m`` -- the size of the blocks
    - ``twist`` -- (default: 1) the element `a`

    EXAMPLES::

        sage: from sage_bms.univariate.circulants import Circulants
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A, x = arithmetic(GF(7)), polygen(GF(7))
        sage: Circulants(A, [[x, x^2 + 1]], 3).times(A.encode([1, 2, 3]).reshape(1, 1, 3)).tolist()
        [[[3, 1, 2], [3, 5, 4]]]
    """

    def __init__(
        self, A: Arithmetic, rows: Sequence[Sequence[Polynomial]], m: int, twist: FieldElement = 1
    ) -> None:
        self._arithmetic, self._m, self._ring = A, m, rows[0][0].parent()
        self._modulus = self._ring.gen() ** m - twist
        # The kernel's products are cyclic; in blocks of twice the size they do not wrap around.
        size = m if twist == 1 else 2 * m
        self._twist: Scalar | None = None if twist == 1 else A.scalar(twist)
        self._rows = [[entry % self._modulus for entry in row] for row in rows]
        #: The matrix in C, or ``None`` on the generic path.
        self.kernel = None
        if A.kernel and size <= _KERNEL_SIZE * (64 if A.field.order() == 2 else 1):
            self.kernel = compiled("circulant").Circulants(A.kernel, coefficients(A, self._rows, size))

    def add_product(self, sums: Array, vectors: Array) -> None:
        r"""Add to ``sums``, of shape ``(count, columns, m)``, the products of ``vectors`` with the matrix."""
        A, m = self._arithmetic, self._m
        if self.kernel and self._twist is None:
            self.kernel.add_product(sums, np.ascontiguousarray(vectors))
            return
        if self.kernel:
            products = A.zeros((*sums.shape[:-1], 2 * m))
            products[..., :m] = sums
            self.kernel.add_product(products, np.concatenate([vectors, A.zeros(vectors.shape)], axis=-1))
            sums[...] = products[..., :m]
            A.axpy(sums, self._twist, products[..., m:])
            return
        for total, vector in zip(sums, vectors.reshape(len(vectors), len(self._rows), self._m), strict=True):
            factors = [to_sage(A, block, self._ring) for block in vector]
            product = [
                sum(f * g for f, g in zip(factors, column, strict=True)) % self._modulus
                for column in zip(*self._rows, strict=True)
            ]
            total[...] = A.add(total, coefficients(A, [product], self._m)[0])

    def times(self, vectors: Array) -> Array:
        r"""Return the products of ``vectors``, of shape ``(count, rows, m)``, with the matrix."""
        products = self._arithmetic.zeros((len(vectors), len(self._rows[0]), self._m))
        self.add_product(products, vectors)
        return products


def rotations(
    field: Field, row: list[FieldElement], count: int, stride: int = 1, twist: FieldElement = 1
) -> SageMatrix:
    r"""
    Return the Sage matrix of ``count`` rows, each being the one before turned right by ``stride`` places.

    What wraps around is multiplied by ``twist``.
    It is made by doubling, which leaves all copying to Sage's matrices.

    EXAMPLES::

        sage: from sage_bms.univariate.circulants import rotations
        sage: rotations(GF(7), [1, 2, 3, 4], 3)
        [1 2 3 4]
        [4 1 2 3]
        [3 4 1 2]
    """
    result, n = matrix(field, 1, len(row), row), len(row)
    while (done := result.nrows()) < count:
        more, cut = min(done, count - done), n - done * stride
        wrapped = result.submatrix(0, cut, more, n - cut)
        wrapped = wrapped if twist == 1 else wrapped * twist
        result = result.stack(wrapped.augment(result.submatrix(0, 0, more, cut)))
    return result
