r"""
The forms that vectors take besides dictionaries: lists of Sage polynomials, and the kernel's sparse matrix.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from sage_bms._types import (
    Array,
    Exponent,
    FieldElement,
    Polynomial,
    PolynomialRing,
)
from sage_bms.groebner.grading import Grading
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector
from sage_bms.monomials.polynomials import from_terms, terms

#: A vector as the list of its entries, which are Sage polynomials.
Row = list[Polynomial]


def vector_of_row(row: Iterable[Polynomial]) -> Vector:
    r"""
    Return the dictionary for a list of polynomials.

    EXAMPLES::

        sage: from sage_bms.groebner.forms import row_of_vector, vector_of_row
        sage: R.<x,y> = QQ[]
        sage: vector_of_row([2*x, R(0), y^3])
        {(0, (1, 0)): 2, (2, (0, 3)): 1}
        sage: row_of_vector(R, 3, _)
        [2*x, 0, y^3]
    """
    return {(i, e): c for i, f in enumerate(row) if f for e, c in terms(f).items()}


def row_of_vector(ring: PolynomialRing, rank: int, vector: Vector) -> Row:
    r"""Undo :func:`vector_of_row`."""
    entries: dict[int, dict[Exponent, FieldElement]] = {}
    for (position, exponent), c in vector.items():
        entries.setdefault(position, {})[exponent] = c
    row = [ring.zero()] * rank
    for position, entry in entries.items():
        row[position] = from_terms(ring, entry)
    return row


class Deferred(Sequence[Vector]):
    r"""A known number of vectors, which ``make`` lists when one of them is first looked at."""

    def __init__(self, size: int, make: Callable[[], Iterable[Vector]]) -> None:
        self._size, self._make = size, make

    @cached_property
    def _vectors(self) -> list[Vector]:
        vectors = list(self._make()) if self._size else []
        del self._make
        return vectors

    def __reduce__(self) -> tuple[object, ...]:
        return list, (self._vectors,)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._vectors)

    def __getitem__(self, key: Any) -> Any:
        return self._vectors[key]


def _exponent_array(exponents: list[Exponent]) -> Array:
    with suppress(ValueError):  # bytes are read several times faster
        return np.frombuffer(b"".join(map(bytes, exponents)), np.uint8)
    try:
        return np.array(exponents, np.int64)
    except OverflowError:
        raise OverflowError("F4 takes only exponents below 2^31") from None


class Sparse(NamedTuple):
    r"""
    Vectors as the rows of a sparse matrix with a column for each term.

    Vector `i` has the entries from ``starts[i]`` up to ``starts[i + 1]``.
    A row of ``terms`` holds an exponent and then a position.
    """

    terms: Array
    starts: Array
    columns: Array
    coefficients: Any

    @staticmethod
    def of_vectors(
        vectors: Sequence[Vector], order: ModuleOrder, encode: Callable[[Iterable[FieldElement]], Array]
    ) -> "Sparse":
        r"""Return the matrix whose coefficients ``encode`` makes of the vectors' own, in their order."""
        numbers: dict[Term, int] = {}
        columns = [numbers.setdefault(term, len(numbers)) for vector in vectors for term in vector]
        table = np.empty((len(numbers), order.variables + 1), np.int64)
        table[:, -1] = [position for position, _ in numbers]
        table[:, :-1] = _exponent_array([a for _, a in numbers]).reshape(len(numbers), order.variables)
        return Sparse(
            table,
            np.cumsum([0, *map(len, vectors)], dtype=np.int64),
            np.array(columns, np.uint32),
            encode(chain.from_iterable(vector.values() for vector in vectors)),
        )

    def followed_by(self, other: "Sparse") -> "Sparse":
        r"""Return the matrix with the vectors of both; a term may then have two columns."""
        return Sparse(
            np.concatenate([self.terms, other.terms]),
            np.concatenate([self.starts, other.starts[1:] + self.starts[-1]]),
            np.concatenate([self.columns, other.columns + np.uint32(len(self.terms))]),
            np.concatenate([self.coefficients, other.coefficients]),
        )

    def part(self, rows: Sequence[int], first: int = 0) -> "Sparse":
        r"""Return some of the vectors, of which there is at least one, each from its entry ``first`` on."""
        entries = [np.arange(self.starts[i] + first, self.starts[i + 1]) for i in rows]
        kept, starts = np.concatenate(entries), np.cumsum([0, *map(len, entries)], dtype=np.int64)
        return Sparse(self.terms, starts, self.columns[kept], self.coefficients[kept])

    def leads(self) -> Array:
        r"""Return the row of ``terms`` that stands first in each of some nonzero vectors."""
        return self.terms[self.columns[self.starts[:-1]]]

    def descending(self, order: ModuleOrder) -> "Sparse":
        r"""Return the vectors, each from its largest term down."""
        heights = np.argsort(order.argsort(self.terms[:, -1], self.terms[:, :-1]))
        rows = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))
        entries = np.argsort(rows * len(heights) - heights[self.columns], kind="stable")
        return self._replace(columns=self.columns[entries], coefficients=self.coefficients[entries])

    def homogenized(self, grading: Grading) -> "Sparse":
        r"""Return the vectors made homogeneous by a new last variable of weight 1."""
        degrees = (
            self.terms[:, :-1] @ np.array(grading.weights) + np.array(grading.shifts)[self.terms[:, -1]]
        )[self.columns]
        lengths = np.diff(self.starts)
        powers = np.repeat(np.maximum.reduceat(degrees, self.starts[:-1]), lengths) - degrees
        if powers.max(initial=0) >> 31:
            raise OverflowError("F4 takes only exponents below 2^31")
        pairs, columns = np.unique(powers << 32 | self.columns, return_inverse=True)
        table = np.insert(self.terms[pairs & 0xFFFFFFFF], -1, pairs >> 32, axis=1)
        return self._replace(terms=table, columns=columns.astype(np.uint32))

    def dehomogenized(self) -> "Sparse":
        r"""Return homogeneous vectors with their last variable set to 1."""
        return self._replace(terms=np.delete(self.terms, -2, axis=1))

    def slices(self) -> list[slice]:
        r"""Return the entries of each vector."""
        return [slice(*ends) for ends in pairwise(self.starts.tolist())]

    def term_list(self) -> list[Term]:
        r"""Return the term of each column."""
        return list(zip(self.terms[:, -1].tolist(), map(tuple, self.terms[:, :-1].tolist()), strict=True))

    def vectors(self, decode: Callable[[Array], Iterable[FieldElement]]) -> list[Vector]:
        r"""Return dictionaries; ``decode`` turns a slice of the coefficients into field elements."""
        term = self.term_list().__getitem__
        return [
            dict(zip(map(term, self.columns[part].tolist()), decode(self.coefficients[part]), strict=True))
            for part in self.slices()
        ]
