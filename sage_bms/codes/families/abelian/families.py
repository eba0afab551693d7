r"""
Abelian codes with a designed distance.
"""

import numpy as np

from sage_bms._arguments.integers import read_integer
from sage_bms._types import Field, IndexLike
from sage_bms.codes.families.abelian.algebra import read_entries
from sage_bms.codes.families.abelian.code import AbelianCode
from sage_bms.codes.families.abelian.index_sets import hyperbolic
from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum, RootsLike


def MultivariateBCHCode(
    field: Field,
    periods: IndexLike,
    designed_distances: IndexLike,
    shift: IndexLike = None,
    roots: RootsLike = None,
) -> AbelianCode:
    r"""
    Return the abelian code that vanishes on `\delta_i - 1` consecutive hyperplanes across each axis.

    Its defining set holds each `m` in which some `m_i` is one of `\tau_i, \dots, \tau_i + \delta_i - 2`.
    It is a product of BCH codes; its distance is at least `\prod \delta_i`, and the ``"BMS"``
    decoder reaches that bound.

    INPUT:

    - ``field``, ``periods``, ``roots`` -- as for :class:`AbelianCode`, with the same default roots
    - ``designed_distances`` -- `1 \le \delta_i \le r_i` for each variable; 1 puts no condition on it
    - ``shift`` -- the index `\tau`; by default all ones, as for narrow-sense BCH codes

    EXAMPLES::

        sage: from sage_bms import MultivariateBCHCode
        sage: C = MultivariateBCHCode(GF(2), (15, 15), (3, 5)); C
        [225, 77] abelian code with periods (15, 15) over GF(2)
        sage: C.strong_apparent_distance(), C.decoder("BMS").decoding_radius()
        (15, 7)
    """
    S = AbelianSpectrum(field, periods, roots)
    distances = read_entries(designed_distances, S.variables, "the designed distances")
    if not all(1 <= distance <= period for distance, period in zip(distances, S.periods, strict=True)):
        raise ValueError(f"each designed distance must lie between 1 and its period, unlike {distances}")
    offsets = S.points(np.arange(S.length)) - S.read_shift((1,) * S.variables if shift is None else shift)
    zeros = S.closure((offsets % S.periods < np.array(distances) - 1).any(axis=1))
    return AbelianCode(field, S.periods, S.indices(S.representatives(zeros)), S.roots)


def HyperbolicAbelianCode(
    field: Field, periods: IndexLike, designed_distance: int, shift: IndexLike = None, roots: RootsLike = None
) -> AbelianCode:
    r"""
    Return the hyperbolic code: the abelian code that vanishes at `\tau + m` for `\prod (m_i + 1) < d`.

    Its distance is at least `d`, and the ``"BMS"`` decoder reaches that bound.

    INPUT:

    - ``field``, ``periods``, ``roots`` -- as for :class:`AbelianCode`, with the same default roots
    - ``designed_distance`` -- `d`, from 1 to the length; `2t + 1` for `t` errors
    - ``shift`` -- the index `\tau`; by default zero

    EXAMPLES::

        sage: from sage_bms import HyperbolicAbelianCode
        sage: C = HyperbolicAbelianCode(GF(16), (15, 15), 9); C
        [225, 205] abelian code with periods (15, 15) over GF(16)
        sage: C.decoder("BMS").decoding_radius()
        4
    """
    S = AbelianSpectrum(field, periods, roots)
    distance = read_integer("the designed distance", designed_distance)
    if not 1 <= distance <= S.length:
        raise ValueError(f"the designed distance must lie between 1 and {S.length}, and {distance} does not")
    zeros = S.places(hyperbolic(S.periods, distance - 1) + S.read_shift(shift))
    return AbelianCode(field, S.periods, S.indices(zeros), S.roots)
