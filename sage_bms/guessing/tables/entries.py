r"""
A table of any shape and field: reading it, walking in it, and its images modulo primes.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import prod

import numpy as np
from gmpy2 import mpz
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.multi_power_series_ring_element import MPowerSeries
from sage.rings.polynomial.polynomial_element import Polynomial as UnivariatePolynomial
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, coercion_model

from sage_bms._arguments.elements import check_exact_field
from sage_bms._arguments.tables import check_size, is_list, read_table
from sage_bms._types import Array, ElementLike, Exponent, Field, Scalar, TableLike
from sage_bms.guessing.oracle import UnluckyPrime
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.lifting import object_array

#: The most places that are held at once in a pass over the table.
_PORTION = 1 << 18


class Entries:
    r"""
    The known entries of a table, in the lexicographic order of their indices. A *place* is a rank in that order.

    EXAMPLES::

        sage: from sage_bms.guessing.tables.entries import entries_of
        sage: pascal = entries_of([[1], [1, 1], [1, 2, 1]], None)
        sage: [a.tolist() for a in pascal.windows([(0, 0), (1, 1)], pascal.indices)]
        [[[0, 0], [1, 0], [1, 1]], [[0, 1, 2], [2, 4, 5]]]
    """

    def __init__(self, field: Field, indices: Array, values: Array) -> None:
        self.field, self.arithmetic, self.dimension = field, arithmetic(field), indices.shape[1]
        self.low, self.high = indices.min(axis=0), indices.max(axis=0)
        self._sides = tuple((self.high - self.low + 1).tolist())
        if prod(self._sides) >> 62:
            raise ValueError(f"the indices span a box of shape {self._sides}, past the limit of 2^62 cells")
        keys = np.ravel_multi_index(tuple((indices - self.low).T), self._sides)
        order = np.argsort(keys)
        self._keys, self.indices, self.values = keys[order], indices[order], values[order]
        self.is_nonzero = self.values.astype(bool)
        self._is_box = len(keys) == prod(self._sides)

    def __len__(self) -> int:
        return len(self.values)

    def places(self, indices: Array) -> Array:
        r"""Return the place of each index along the last axis, or -1."""
        keys, is_inside = np.zeros(indices.shape[:-1], np.int64), np.ones(indices.shape[:-1], bool)
        for axis, side in enumerate(self._sides):
            steps = indices[..., axis] - self.low[axis]
            keys, is_inside = keys * side + steps, is_inside & (steps >= 0) & (steps < side)
        if self._is_box:
            return np.where(is_inside, keys, -1)
        found = np.searchsorted(self._keys, keys).clip(max=len(self) - 1)
        return np.where(is_inside & (self._keys[found] == keys), found, -1)

    def windows(self, shifts: Sequence[Exponent], starts: Array) -> tuple[Array, Array]:
        r"""Return the `i` of ``starts`` whose `i + s` are known and not all zero, and their places, `s` by row."""
        places = self.places(starts + np.array(shifts)[:, None])
        is_live = (places >= 0).all(axis=0) & self.is_nonzero[places].any(axis=0)
        return starts[is_live], places[:, is_live]

    def all_windows(self, shifts: Sequence[Exponent]) -> Iterator[tuple[Array, Array]]:
        r"""Yield the :meth:`windows` of the whole table, in order and in portions of bounded size."""
        size = 1 + _PORTION // len(shifts)
        for first in range(0, len(self), size):
            starts, places = self.windows(shifts, self.indices[first : first + size] - shifts[0])
            if len(starts):
                yield starts, places

    def first_windows(self, shifts: Sequence[Exponent], count: int) -> tuple[Array, Array]:
        r"""Return the first ``count`` of :meth:`all_windows`."""
        parts, found = [self.windows(shifts, self.indices[:0])], 0
        for part in self.all_windows(shifts):
            parts.append(part)
            if (found := found + len(part[0])) >= count:
                break
        starts, places = zip(*parts, strict=True)
        return np.concatenate(starts)[:count], np.concatenate(places, axis=1)[:, :count]

    def some_windows(self, shifts: Sequence[Exponent], count: int) -> tuple[Array, Array]:
        r"""Return all :meth:`windows` if the table has at most ``count`` entries, and else at most so many of them."""
        if len(self) <= count:
            return self.windows(shifts, self.indices - shifts[0])
        chosen = self._shuffled[:count]
        anchors = self.places(
            self.indices[chosen] - np.array(shifts)[np.arange(len(chosen)) % len(shifts)] + shifts[0]
        )
        return self.windows(shifts, self.indices[np.unique(anchors[anchors >= 0])] - shifts[0])

    @cached_property
    def _shuffled(self) -> Array:
        return np.random.default_rng(0).permutation(np.flatnonzero(self.is_nonzero))

    @cached_property
    def lattice(self) -> list[Array]:
        r"""An echelon basis, with positive pivots, of the differences between the indices of nonzero entries."""
        rows, basis = np.diff(self.indices[self.is_nonzero], axis=0), []
        for axis in range(self.dimension):
            while len(active := np.flatnonzero(rows[:, axis])):
                k = active[np.abs(rows[active, axis]).argmin()]
                pivot = rows[k] * np.sign(rows[k, axis])
                rows = rows - np.outer(rows[:, axis] // pivot[axis], pivot)
                if rows[:, axis].any():
                    rows[k] = pivot
                else:
                    basis.append(pivot)
        return basis

    @cached_property
    def fractions(self) -> tuple[Array, Array]:
        r"""The numerators and denominators of a rational table."""
        return (
            object_array(mpz(c.numerator()) for c in self.values),
            object_array(mpz(c.denominator()) for c in self.values),
        )

    def image(self, A: Arithmetic, places: Array | slice = slice(None)) -> Array:
        r"""Return entries as scalars of `A`: the table's own arithmetic, or one modulo a prime that makes no zero."""
        if self.field is not QQ:
            return self.values[places]
        if isinstance(places, np.ndarray) and places.ndim > 1:
            distinct, back = np.unique(places, return_inverse=True)
            return self.image(A, distinct)[back.reshape(places.shape)]
        p = int(A.field.order())
        top, bottom = ((part[places] % p).astype(np.int64) for part in self.fractions)
        if not bottom.all() or (top.astype(bool) != self.is_nonzero[places]).any():
            raise UnluckyPrime
        return A.mul(A.from_integers(top), A.inv(A.from_integers(bottom)))


def index_scalars(A: Arithmetic, integers: Array) -> Array:
    r"""Return the images of integers in the field, which are not read as digits."""
    if A.kernel is None:
        return A.array(map(A.field, integers.ravel().tolist())).reshape(integers.shape)
    p = int(A.field.characteristic())
    return A.from_integers((integers.astype(object) if p >> 63 else integers) % p)


class _AsGiven:
    r"""Stands in for an arithmetic while the field is not known."""

    field = QQ

    def scalar(self, value: ElementLike) -> Scalar:
        return value

    def encode(self, values: Iterable[ElementLike]) -> Array:
        return object_array(values)

    def to_integers(self, array: Array) -> Array:
        return array


def entries_of(table: TableLike, field: Field | None) -> Entries:
    r"""Return the entries of whatever :func:`~sage_bms.guess` takes."""
    if isinstance(table, PowerSeries | LaurentSeries | UnivariatePolynomial):
        table = _coefficients(table)
    elif callable(table) and not is_list(table):
        raise TypeError(
            f"guess takes the values themselves, not {type(table).__name__}: list them, "
            "as in [f(n) for n in range(40)] or, for a lazy series, [f[n] for n in range(40)]"
        )
    dimension = _dimension(table)
    if field is None:
        field = _common_field(read_table(table, _AsGiven(), dimension, signed=True).values)
    elif not hasattr(field, "is_field"):
        raise TypeError(f"field must be one of Sage's fields, not {field!r}")
    check_exact_field(field)
    if field.is_finite() and field.order() == field.characteristic():
        field = GF(field.order())
    indices, values = read_table(table, arithmetic(field), dimension, signed=True)
    if not len(values):
        raise ValueError("the table has no entries")
    return Entries(field, indices, values)


def _coefficients(series: TableLike) -> TableLike:
    r"""Return the known coefficients; those of an exact series end with its last term."""
    if isinstance(series, MPowerSeries):
        end = series.degree() + 1 if series.prec() == infinity else series.prec()
        check_size(shape := (int(end),) * series.parent().ngens())
        known = {tuple(e): c for e, c in series.dict().items()}
        return {e: known.get(e, series.base_ring().zero()) for e in np.ndindex(shape) if sum(e) < end}
    start = min(0, series.valuation()) if isinstance(series, LaurentSeries) else 0
    end = series.degree() + 1 if series.prec() == infinity else series.prec()
    return {n: series[n] for n in range(start, end)}


def _dimension(table: TableLike) -> int:
    if isinstance(table, Mapping):
        key = next(iter(table), 0)
        return max(1, len(key)) if hasattr(key, "__len__") else 1
    if isinstance(table, Matrix):
        return 2
    if isinstance(table, np.ndarray) and table.dtype != object:
        return max(1, table.ndim)
    if not is_list(table) or not hasattr(table, "__len__"):
        return 1
    depth = 0
    for item in table:
        if is_list(item):
            depth = max(depth, _dimension(item))
        elif item is not None:
            break
    return depth + 1


def _common_field(values: Array) -> Field:
    r"""Return the least field of the exact values. The others are refused when they are read into it."""
    rings = {id(ring): ring for ring in (c.parent() for c in values if isinstance(c, Element))}
    exact = [ring for ring in rings.values() if hasattr(ring, "is_integral_domain") and ring.is_exact()]
    if not exact:
        return QQ
    try:
        ring = coercion_model.common_parent(*exact)
    except TypeError as error:
        raise ValueError(f"the entries have no field in common: {error}") from None
    if not ring.is_integral_domain():
        raise ValueError(f"the entries must lie in a field, and {ring} lies in none")
    return ring.fraction_field()
