r"""
The lengths at which the quasi-linear methods overtake the quadratic ones.

Each is the power of two nearest to where the two methods took the same time with AVX2. They depend
on how quickly a field's vectors are multiplied by a scalar. No answer depends on them.
"""

from functools import lru_cache
from typing import NamedTuple

from sage_bms.kernels.arithmetic import Arithmetic


class Crossovers(NamedTuple):
    r"""The greatest length that is left to the quadratic method, for each task."""

    product: int
    division: int
    #: Evaluation at a geometric progression, and at other points.
    transform: int
    tree: int
    #: The points in a leaf of a product tree.
    leaf: int
    #: The terms of a sequence, and those in a block of a longer one.
    recurrence: int
    block: int


MEASURED = {
    "bytes": Crossovers(2048, 8192, 4096, 4096, 512, 4096, 1024),
    "vectors": Crossovers(256, 2048, 128, 2048, 512, 2048, 512),
    "scalars": Crossovers(64, 512, 64, 512, 128, 1024, 128),
    "Sage's residues": Crossovers(64, 256, 32, 256, 16, 1024, 32),
    "Sage's elements": Crossovers(64, 1024, 128, 1024, 32, 16384, 64),
}


def crossovers(A: Arithmetic) -> Crossovers:
    r"""
    Return the crossovers of an arithmetic.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.crossovers import crossovers
        sage: crossovers(arithmetic(GF(65537))).tree > crossovers(arithmetic(GF(2^61 - 1))).tree
        True
    """
    return MEASURED[_kind(A)]


@lru_cache(maxsize=64)
def _kind(A: Arithmetic) -> str:
    if A.kernel is None:
        return "Sage's residues" if A.field.is_finite() and A.field.degree() == 1 else "Sage's elements"
    if A.dtype.itemsize == 8 or (A.field.degree() > 1 and A.field.characteristic() > 2):
        return "scalars"
    return "bytes" if A.dtype.itemsize == 1 else "vectors"
