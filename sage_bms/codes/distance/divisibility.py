r"""
The residues that the weights of a code can have, as its inner products show them.
"""

from typing import NamedTuple

from sage_bms.codes.distance.systematic import SystematicForm, hamming_weights
from sage_bms.linear.dependencies import identity

#: The inner products are not taken if the dimension is greater.
_DIMENSION = 1024


class WeightResidues(NamedTuple):
    r"""Every weight has one of the ``residues`` modulo ``modulus``."""

    modulus: int = 1
    residues: frozenset[int] = frozenset({0})

    def round(self, weight: int, step: int) -> int:
        r"""Return the first possible weight from ``weight`` on, upwards for the step 1 and downwards for -1."""
        while weight % self.modulus not in self.residues:
            weight += step
        return weight


def weight_residues(form: SystematicForm) -> WeightResidues:
    r"""
    Return what the code's Gram matrix proves of its weights, over the fields of 2, 3 and 4 elements.

    There the weight of a word is its inner product with itself, modulo the characteristic.
    In a binary code, the weight of a sum is the sum of the weights less twice the inner product.

    EXAMPLES::

        sage: from sage_bms.codes.distance.divisibility import weight_residues
        sage: from sage_bms.codes.distance.reading import CodeData
        sage: weight_residues(CodeData(codes.GolayCode(GF(2), False)).form)
        WeightResidues(modulus=4, residues=frozenset({0, 3}))
    """
    A, rows = form.A, form.rows
    q, weights = int(A.field.order()), hamming_weights(rows) + 1
    plain = WeightResidues(2) if q == 2 and not (weights % 2).any() else WeightResidues()
    if q > 4 or len(rows) > _DIMENSION:
        return plain
    gram = A.add(A.matmul(rows, A.mul(rows.T, rows.T) if q == 4 else rows.T), identity(A, len(rows)))
    if q == 4:
        return plain if gram.astype(bool).any() else WeightResidues(2)
    # If the matrix is c v v^T, one more symbol makes the code self-orthogonal.
    i = int((weights % q).argmax())
    if (gram != A.mul(A.mul(gram[i, :, None], gram[i]), gram[i, i : i + 1])).any():
        return plain
    modulus = 4 if q == 2 else 3
    residues = frozenset({0, *(weights % modulus).tolist()})
    return WeightResidues(modulus, residues) if q == 3 or residues in ({0}, {0, 1}, {0, 3}) else plain
