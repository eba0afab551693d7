r"""
Orders on the terms of `k[x]^n`, as one integer for each position.

The *key* of `x^t e_i` is ``keys[i] + t n``, and no two keys are congruent modulo `n`. Every order in one
variable has this form as far as any degree that fits in memory: gaps between shifts are cut down to more
than that, so that keys fit in 64 bits.
"""

from collections.abc import Sequence

import numpy as np

from sage_bms._types import Array
from sage_bms.monomials.module_order import ModuleOrder


def _packed(places: Sequence[tuple[tuple[int, ...], int, object]]) -> Array:
    r"""Return the keys of positions that each have a block, a shift and something that breaks ties."""
    n = len(places)
    keys, widest = [0] * n, (1 << 60) // max(n * n, 1)
    for tie, i in enumerate(sorted(range(n), key=lambda i: places[i][2:])):
        keys[i] = tie
    level, below = 0, None
    for i in sorted(range(n), key=lambda i: places[i][:2]):
        block, shift, _ = places[i]
        if below is not None:
            level += min(shift - below[1], widest) if block == below[0] else widest
        keys[i], below = keys[i] + level * n, places[i]
    return np.array(keys, np.int64)


def keys_of_shifts(shifts: Sequence[int]) -> Array:
    r"""
    Return the keys for shifted degrees, with ties won by the last position, as in Sage's Popov forms.

    EXAMPLES::

        sage: from sage_bms.univariate.shifts import keys_of_shifts
        sage: keys_of_shifts([5, 3, 3]).tolist()
        [6, 1, 2]
    """
    return _packed([((), int(shift), i) for i, shift in enumerate(shifts)])


def keys_of_order(order: ModuleOrder) -> Array:
    r"""Return the keys of an order in one variable."""
    k, weight = next((k, row[0]) for k, row in enumerate(order.matrix) if row[0])
    shifts = [offset[k] // weight for offset in order.offsets]
    return _packed([(order.offsets[i][:k], s, order.key(i, (-s,))[k:]) for i, s in enumerate(shifts)])


def order_of_keys(keys: Array) -> ModuleOrder:
    r"""Undo :func:`keys_of_order`, for at least one position."""
    return ModuleOrder(len(keys), [(len(keys),)], keys[:, None].tolist())


def keys_of_subset(keys: Array, is_kept: Array) -> Array:
    r"""Return the keys of the same order on some of the positions."""
    shifts, ties = np.divmod(keys[is_kept], len(keys))
    return shifts * len(ties) + ties.argsort().argsort()
