r"""
Depth and projective dimension.
"""

from sage.rings.infinity import Infinity, PlusInfinity
from sage.rings.integer import Integer

from sage_bms.homology.presentation import Presentation
from sage_bms.homology.resolution import resolve


def projective_dimension(module: Presentation) -> Integer | PlusInfinity:
    r"""Return the least length of a projective resolution, and `-1` for the zero module."""
    module.required_grading("a projective dimension")
    found = resolve(module, module.algebra.variables)
    return Integer(sum(map(bool, found.maps)) - 1) if found.is_complete else Infinity
