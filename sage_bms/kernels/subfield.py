r"""
Moving arrays between the field of a code's symbols and the field of its checks.
"""

import numpy as np
from sage.categories.map import Map
from sage.matrix.constructor import matrix

from sage_bms._types import Array, FieldElement, SageMatrix, SageVector
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.confinement import cached_property


def same_scalars(first: Arithmetic, second: Arithmetic) -> bool:
    r"""
    Return whether two arithmetics can read each other's arrays. A field has several once a cache drops one.

    EXAMPLES::

        sage: from sage_bms.kernels.subfield import same_scalars
        sage: from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
        sage: same_scalars(Arithmetic(QQ), Arithmetic(QQ)), same_scalars(arithmetic(GF(5)), arithmetic(GF(7)))
        (True, False)
    """
    return first.field == second.field and first.dtype == second.dtype


class Subfield:
    r"""
    A field inside another.

    INPUT:

    - ``small``, ``large`` -- the arithmetics of two finite fields, or of one field twice
    - ``embedding`` -- a map between the fields; ``None`` is the identity, or the only map from a prime field

    EXAMPLES::

        sage: from sage_bms.kernels.subfield import Subfield
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: F.<w> = GF(4); E.<a> = GF(16)
        sage: subfield = Subfield(arithmetic(F), arithmetic(E), F.hom([a^5]))
        sage: image = subfield.lift(subfield.small.encode([1, w]))
        sage: subfield.large.decode(image), subfield.small.decode(subfield.restrict(image))
        ([1, a^2 + a], [1, w])
        sage: subfield.restrict(subfield.large.encode([a])) is None
        True
    """

    def __init__(self, small: Arithmetic, large: Arithmetic, embedding: Map | None = None) -> None:
        self.small, self.large = small, large
        field = small.field
        self.is_whole = same_scalars(small, large) and (
            embedding is None or embedding(field.gen()) == field.gen()
        )
        if self.is_whole:
            return
        if field.characteristic() != large.field.characteristic():
            raise ValueError(f"{field} is no subfield of {large.field}")
        if embedding is None and field.degree() > 1:
            raise ValueError(f"an embedding of {field} in {large.field} must be given")
        image = large.field.one() if embedding is None or field.degree() == 1 else embedding(field.gen())
        self._basis = large.powers(large.scalar(image), int(field.degree()))
        self._characteristic = int(field.characteristic())

    def _combine(self, integers: Array) -> Array:
        r"""Return the images of the small field's elements that a flat array of integers stands for."""
        A, total = self.large, self.large.zeros(len(integers))
        for element in self._basis:
            A.axpy(total, element, A.from_integers(integers % self._characteristic))
            integers = integers // self._characteristic
        return total

    @cached_property
    def images(self) -> Array | None:
        r"""The image of each of the small field's scalars, or ``None`` if no table is kept."""
        if self.is_whole or self.small.field.order() > 1 << 16:
            return None
        return self._combine(np.arange(int(self.small.field.order())))

    @cached_property
    def preimages(self) -> Array | None:
        r"""For each of the kernel's scalars of the large field, that of the small field or -1."""
        if self.images is None or self.large.kernel is None:
            return None
        table = np.full(int(self.large.field.order()), -1, np.int32)
        table[self.images] = np.arange(len(self.images))
        return table

    @cached_property
    def _basis_matrix(self) -> SageMatrix:
        return matrix([self._coordinates(b) for b in self.large.decode(self._basis)])

    def _coordinates(self, element: FieldElement) -> SageVector:
        field = self.large.field
        return (field.prime_subfield() ** field.degree())(element.polynomial().padded_list(field.degree()))

    def lift(self, symbols: Array) -> Array:
        r"""Return the large field's scalars for an array of the small field's."""
        if self.is_whole:
            return symbols
        integers = self.small.to_integers(symbols)
        if self.images is not None:
            return self.images[integers]
        return self._combine(integers.ravel().astype(object)).reshape(symbols.shape)

    def restrict(self, values: Array) -> Array | None:
        r"""Undo :meth:`lift` on a flat array, or return ``None`` if a value lies outside the subfield."""
        if self.is_whole:
            return values
        if self.preimages is not None:
            integers = self.preimages[values]
            return None if (integers < 0).any() else self.small.from_integers(integers)
        field, elements = self.small.field, self.large.decode(values)
        distinct: dict[FieldElement, int] = {}
        numbers = [distinct.setdefault(element, len(distinct)) for element in elements]
        if any(element ** field.order() != element for element in distinct):
            return None
        digits = (self._basis_matrix.solve_left(self._coordinates(element)) for element in distinct)
        return self.small.encode(
            sum(int(digit) * self._characteristic**i for i, digit in enumerate(row)) for row in digits
        )[numbers]
