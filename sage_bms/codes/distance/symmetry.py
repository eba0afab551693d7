r"""
Automorphisms of a code: checking those that it names, and finding the shifts that it does not.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TypeAlias

import numpy as np
from sage.arith.misc import divisors

from sage_bms._types import Array
from sage_bms.codes.distance.systematic import SystematicForm
from sage_bms.kernels.arithmetic import Arithmetic

#: A permutation, and scalars or ``None``: symbol ``i`` is multiplied by ``scalars[i]`` and goes to ``permutation[i]``.
Symmetry: TypeAlias = tuple[Array, Array | None]


def place_orbits(symmetries: Iterable[Symmetry], n: int) -> Array:
    r"""
    Return for each place the least one in its orbit.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.distance.symmetry import place_orbits
        sage: place_orbits([(np.array([2, 3, 0, 1, 4]), None)], 5).tolist()
        [0, 1, 0, 1, 4]
    """
    permutations = [permutation for permutation, _ in symmetries]
    least, before = np.arange(n), None
    while before is None or (least != before).any():
        before = least
        for power in permutations:
            for _ in range(int(n).bit_length()):
                least, power = np.minimum(least, least[power]), power[power]
    return least


def _images(A: Arithmetic, words: Array, symmetry: Symmetry) -> Array:
    permutation, scalars = symmetry
    images = np.empty_like(words)
    images[:, permutation] = words if scalars is None else A.mul(words, scalars)
    return images


def _shifts(n: int) -> Iterator[tuple[Array, Array]]:
    r"""
    Yield the rotations of consecutive blocks by some steps, each with the mask of the places that wrap around.

    These are the shifts of cyclic, quasi-cyclic and abelian codes. In extended and bordered codes, the
    first or the last place of each block stays.
    """
    sizes = [int(size) for size in divisors(n)]
    shapes = [(size, step, 0, size) for size in sizes for step in sizes if step < size and not size % step]
    shapes += [(size, 1, start, size - 1) for size in sizes if size > 2 for start in (0, 1)]
    shapes += [
        (n, step, start, n - 1) for step in map(int, divisors(max(1, n - 1))[1:-1]) for start in (0, 1)
    ]
    places = np.arange(n)
    for size, step, start, moved in sorted(shapes, key=lambda shape: -(shape[3] // shape[1])):
        offsets = places % size - start
        moves = (offsets >= 0) & (offsets < moved)
        wraps = moves & (offsets + step >= moved)
        yield places + step * moves - moved * wraps, wraps


def _plausible_shifts(form: SystematicForm) -> Iterator[Symmetry]:
    r"""Yield the shifts that keep one word in the code, if the symbols that wrap around take a constant factor."""
    A, n = form.A, form.length()
    digits = np.random.default_rng(0).integers(0, min(int(A.field.order()), 1 << 16), (2, len(form.rows)))
    words = form.encode(A.from_integers(digits))
    for permutation, wraps in _shifts(n):
        parts = np.concatenate([np.where(mask, words, A.zeros(n)) for mask in (~wraps, wraps)])
        kept, wrapped = form.syndromes(_images(A, parts, (permutation, None))).reshape(2, -1)
        nonzero = np.flatnonzero(wrapped)[:1]
        twist = A.neg(A.mul(kept[nonzero], A.inv(wrapped[nonzero]))) if len(nonzero) else A.full(1, A.one)
        if twist[0] and not A.add(kept, A.mul(wrapped, twist)).astype(bool).any():
            yield permutation, None if twist[0] == A.one else np.where(wraps, twist, A.full(n, A.one))


def verified_symmetries(form: SystematicForm, named: Iterable[Symmetry] = ()) -> list[Symmetry]:
    r"""
    Return automorphisms, among those named and the shifts, each of which joins orbits of those before it.

    Each is checked on every row of the generator matrix.

    EXAMPLES:

    The tetracode is negacyclic::

        sage: from sage_bms.codes.distance.symmetry import verified_symmetries
        sage: from sage_bms.codes.distance.systematic import SystematicForm
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: A = arithmetic(GF(3))
        sage: form = SystematicForm.spanned(A, A.encode([2, 1, 1, 0, 0, 2, 1, 1]).reshape(2, 4))
        sage: [(permutation.tolist(), scalars.tolist()) for permutation, scalars in verified_symmetries(form)]
        [([1, 2, 3, 0], [1, 1, 1, 2])]
    """
    found: list[Symmetry] = []
    orbits = np.arange(form.length())
    for symmetry in chain(named, _plausible_shifts(form)):
        if (orbits[symmetry[0]] != orbits).any() and not any(
            form.syndromes(_images(form.A, rows, symmetry)).astype(bool).any()
            for rows in form.generator_blocks()
        ):
            found.append(symmetry)
            orbits = place_orbits(found, form.length())
        if not orbits.any():
            break
    return found


def group_elements(A: Arithmetic, generators: list[Symmetry], n: int, most: int) -> list[Symmetry]:
    r"""
    Return one automorphism for each permutation in a group, leaving out generators that make more than ``most``.

    The scalars of all are ``None``, or those of none.
    """
    is_scaled = any(scalars is not None for _, scalars in generators)
    neutral: Symmetry = np.arange(n), A.full(n, A.one) if is_scaled else None
    kept: list[Symmetry] = []
    group = [neutral]
    for generator in generators:
        elements, seen = [neutral], {neutral[0].tobytes()}
        for permutation, scalars in elements:
            for step, factors in [*kept, generator]:
                if (key := step[permutation].tobytes()) not in seen:
                    seen.add(key)
                    product = scalars if factors is None else A.mul(scalars, factors[permutation])
                    elements.append((np.frombuffer(key, step.dtype), product))
            if len(elements) > most:
                break
        else:
            kept, group = [*kept, generator], elements
    return group
