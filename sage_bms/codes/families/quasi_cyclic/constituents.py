r"""
The constituents of a quasi-cyclic code: its images under the Chinese remainder theorem.
"""

from collections.abc import Callable
from typing import NamedTuple

from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms._types import Field, FieldElement, Polynomial
from sage_bms.codes.cyclic.roots import field_extension
from sage_bms.codes.families.quasi_cyclic.structure import check_coprime
from sage_bms.univariate.triangular_basis import TriangularBasis


class Constituent(NamedTuple):
    r"""An irreducible factor of `x^m - a`, a root of it, and the code of the codewords' values there."""

    factor: Polynomial
    root: FieldElement
    code: AbstractLinearCode


def constituents(
    basis: TriangularBasis, zero_code: Callable[[Field], AbstractLinearCode]
) -> list[Constituent]:
    r"""Return one for each factor; ``zero_code(field)`` stands in where Sage's ``LinearCode`` may not."""
    field, result = basis.ring.base_ring(), []
    check_coprime(basis)
    for factor, _ in basis.modulus.factor():
        degree = int(factor.degree())
        remainders = [
            [entry % factor for entry in row] for i, row in enumerate(basis.rows) if row[i] % factor
        ]
        if field.degree() == 1 < degree:
            large = GF(field.order() ** degree, f"z{degree}", modulus=factor)
            root, values = large.gen(), [[large(entry) for entry in row] for row in remainders]
        else:
            large, embedding = field_extension(field, degree)
            images = [
                [entry.map_coefficients(embedding or large, large) for entry in row]
                for row in [[factor], *remainders]
            ]
            root = min(images[0][0].roots(multiplicities=False))
            values = [[entry(root) for entry in row] for row in images[1:]]
        result.append(
            Constituent(factor, root, LinearCode(matrix(large, values)) if values else zero_code(large))
        )
    return result
