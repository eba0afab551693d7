r"""
The reduced POT basis of a submodule of `F[x]^\ell` that contains `(x^m - a) F[x]^\ell`.

Such a basis is an upper triangular matrix whose diagonal divides `x^m - a` (Lally and Fitzpatrick).
It is the Hermite form, and no degree has to pass `m` on the way to it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from sage_bms._types import FieldElement, Polynomial, PolynomialRing
from sage_bms.kernels.confinement import cached_property
from sage_bms.monomials.named_orders import position_over_term
from sage_bms.univariate.module_basis import BY_DEGREE, ModuleBasis

#: The most symbols and the most blocks that a code may have.
_LENGTH, _INDEX = 1 << 26, 1 << 11


def check_blocks(m: int, index: int) -> None:
    r"""Raise an error if a basis of this size is not to be computed."""
    if m * index > _LENGTH or index > _INDEX:
        raise ValueError(
            f"a code may have up to {_INDEX} blocks and {_LENGTH} symbols, not {index} blocks of {m}"
        )


def binomial(m: int, twist: FieldElement) -> str:
    r"""Return `x^m - a` as it is written in a message."""
    return f"x^{m} - ({twist})" if "+" in str(twist) else f"x^{m} - {twist}"


def reciprocals(rows: Iterable[Sequence[Polynomial]], modulus: Polynomial) -> Iterator[list[Polynomial]]:
    r"""Yield `x^m f(1/x)` for the entries `f` of each row, reduced by a modulus of degree `m`."""
    m = modulus.degree()
    return ([f.reverse(m) % modulus if f else f for f in row] for row in rows)


class TriangularBasis:
    r"""
    The basis of the submodule that ``generators`` span together with the multiples of `x^m - a`.

    INPUT:

    - ``ring`` -- Sage's polynomial ring in one variable
    - ``m`` -- the size of a block
    - ``index`` -- the number `\ell` of blocks
    - ``generators`` -- rows of polynomials of degree below `m`
    - ``dimension`` -- if it is known, no more generators are read once it is reached
    - ``twist`` -- (default: 1) the nonzero element `a`

    EXAMPLES::

        sage: from sage_bms.univariate.triangular_basis import TriangularBasis
        sage: R.<x> = GF(2)[]
        sage: basis = TriangularBasis(R, 3, 2, [(x + 1, R(1))])
        sage: basis.rows, basis.dimensions
        ([[x + 1, 1], [0, x^2 + x + 1]], [2, 1])
    """

    def __init__(
        self,
        ring: PolynomialRing,
        m: int,
        index: int,
        generators: Iterable[Sequence[Polynomial]],
        dimension: int | None = None,
        twist: FieldElement = 1,
    ) -> None:
        check_blocks(m, index)
        self.ring, self.m, self.index, self.twist = ring, m, index, ring.base_ring()(twist)
        self.modulus = ring.gen() ** m - self.twist
        basis = self._empty()
        for generator in generators:
            basis.insert(generator)
            if dimension is not None and m * index - basis.codimension() == dimension:
                break
        self.rows = basis.reduced()[::-1]
        #: How many message symbols each row takes.
        self.dimensions = [m - int(row[i].degree()) for i, row in enumerate(self.rows)]
        #: The rows that are not multiples of `x^m - a`.
        self.active = [i for i, k in enumerate(self.dimensions) if k]

    def _empty(self) -> ModuleBasis:
        return ModuleBasis(position_over_term(BY_DEGREE, range(self.index)), modulus=self.modulus)

    def gains(self, generators: Iterable[Sequence[Polynomial]]) -> list[int]:
        r"""Return how many shifts of each row, from the first on, are independent of the rows before it."""
        basis, codimensions = self._empty(), [self.m * self.index]
        for generator in generators:
            basis.insert(generator)
            codimensions.append(int(basis.codimension()))
        return [before - after for before, after in pairwise(codimensions)]

    @cached_property
    def checks(self) -> list[list[Polynomial]]:
        r"""The upper triangular matrix `A` whose product with the basis is `x^m - a` times the identity."""
        rows = [[self.ring.zero()] * self.index for _ in range(self.index)]
        tails = [[(j, g) for j, g in enumerate(row) if j > i and g] for i, row in enumerate(self.rows)]
        for i, row in enumerate(rows):
            row[i] = self.modulus
            for k in range(i, self.index):
                if row[k]:
                    row[k] //= self.rows[k][k]
                    for j, g in tails[k]:
                        row[j] -= row[k] * g
        return rows

    def dual(self) -> "TriangularBasis":
        r"""Return the basis of the dual code, which the columns of :attr:`checks` span at `1/x`. Its twist is `1/a`."""
        columns = reciprocals(zip(*self.checks, strict=True), self.ring.gen() ** self.m - ~self.twist)
        dimension = self.m * self.index - sum(self.dimensions)
        return TriangularBasis(self.ring, self.m, self.index, columns, dimension, ~self.twist)

    def projection(self, blocks: Sequence[int]) -> "TriangularBasis":
        r"""Return the basis of the code that has only the given blocks of the codewords, in that order."""
        rows = ([self.rows[i][j] % self.modulus for j in blocks] for i in self.active)
        return TriangularBasis(self.ring, self.m, len(blocks), rows, twist=self.twist)

    def common_divisor(self, blocks: Iterable[int]) -> Polynomial:
        r"""Return the generator polynomial of the cyclic code that the given blocks of the codewords span."""
        divisor = self.modulus
        for j in blocks:
            for i in self.active:
                divisor = divisor.gcd(self.rows[i][j])
        return divisor.monic()

    def determines(self, block: int) -> bool:
        r"""Return whether a codeword is known from this block alone."""
        return self.m - self.common_divisor([block]).degree() == sum(self.dimensions)

    @cached_property
    def determining(self) -> list[int]:
        r"""The blocks that each determine a codeword. They all lie in one cyclic code."""
        return list(filter(self.determines, range(self.index))) if sum(self.dimensions) <= self.m else []

    def first_row_from(self, block: int) -> list[Polynomial]:
        r"""Return what would be the first row if this block came first."""
        row = self.projection([*range(block, self.index), *range(block)]).rows[0]
        return row[self.index - block :] + row[: self.index - block]
