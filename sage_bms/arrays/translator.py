r"""
Between Sage's tables and polynomials and the engine's arrays. Each variation has a subclass.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeAlias, TypeVar, cast

import numpy as np
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.ideal import Ideal_generic

from sage_bms._arguments.tables import Table, read_table
from sage_bms._types import Array, Exponent, FieldElement, Polynomial, PolynomialRing, TableLike
from sage_bms.arrays.engine import AuxiliarySet, Relation
from sage_bms.arrays.ordered_table import OrderedTable, row_numbers
from sage_bms.groebner.ideals import certain_ideal
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.monomials import dense
from sage_bms.monomials.module_order import ModuleOrder, Term
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, terms

T = TypeVar("T")
#: A relation as users see it: a polynomial, a Laurent polynomial, or a vector of polynomials.
WrittenRelation: TypeAlias = Any
#: An exponent, paired with its position among vectors, and then with its array among several.
WrittenIndex: TypeAlias = Any
#: The entries by their exponents, in a list for the positions of vectors and in one for several arrays.
WrittenTable: TypeAlias = Any


def unshared(value: T) -> T:
    r"""
    Return ``value`` with new lists, dictionaries and vectors throughout, since those can be changed in place.

    EXAMPLES::

        sage: from sage_bms.arrays.translator import unshared
        sage: kept = [{0: vector([1, 2])}]
        sage: unshared(kept)[0][0][1] = 5; kept
        [{0: (1, 2)}]
    """
    if isinstance(value, dict):
        return cast(T, {key: unshared(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return cast(T, type(value)(map(unshared, value)))
    return copy(value) if isinstance(value, FreeModuleElement) else value


@dataclass(frozen=True)
class Translator:
    r"""
    Polynomials of ``ring`` that hold in one table, or in each of a list of tables if ``several``.

    Stored results name this class and its fields.
    """

    ring: PolynomialRing
    algorithm: str | None = field(default=None, compare=False)
    several: bool = False
    #: Why the footprint has no picture, if it has none.
    undrawable: ClassVar[str | None] = None

    def __post_init__(self) -> None:
        check_ring(self.ring)

    @property
    def arithmetic(self) -> Arithmetic:
        return arithmetic(self.ring.base_ring(), self.algorithm)

    def read_entries(self, table: TableLike, signed: bool = False) -> Table:
        r"""Return the entries of a table that has some."""
        entries = read_table(table, self.arithmetic, self.ring.ngens(), signed)
        if not len(entries.values):
            raise ValueError("the table is empty")
        return entries

    def read(self, arrays: Sequence[TableLike]) -> OrderedTable:
        r"""Return the user's tables, one for each array, as the methods take them."""
        return self.ordered({(j, 0): self.read_entries(table) for j, table in enumerate(arrays)})

    def ordered(self, parts: Mapping[tuple[int, int], Table]) -> OrderedTable:
        r"""Put the entries for each array and position under the term order."""
        return OrderedTable(self.arithmetic, self._order(), parts, algorithm=self.algorithm)

    def _order(self) -> ModuleOrder:
        return unshifted_order(MonomialOrder.of_ring(self.ring))

    def write_table(self, table: OrderedTable) -> WrittenTable:
        arrays = [self._array(table, j) for j in range(table.arrays)]
        return arrays if self.several else arrays[0]

    def _array(self, table: OrderedTable, array: int) -> WrittenTable:
        return self._dictionary(table.parts[array, 0])

    def _dictionary(self, part: Table) -> dict[Exponent, FieldElement]:
        exponents = (self.write_exponent(tuple(exponent)) for exponent in part.exponents.tolist())
        return dict(zip(exponents, self.arithmetic.decode(part.values), strict=True))

    def write_exponent(self, exponent: Exponent) -> Exponent:
        return exponent

    def write_term(self, term: Term) -> WrittenIndex:
        return self.write_exponent(term[1])

    def in_array(self, array: int, index: WrittenIndex) -> WrittenIndex:
        return (array, index) if self.several else index

    def write_auxiliary(self, auxiliary: AuxiliarySet) -> dict[WrittenIndex, WrittenRelation]:
        spans = [self.in_array(array, self.write_exponent(span)) for array, span in auxiliary]
        return dict(zip(spans, self.write(list(auxiliary.values())), strict=True))

    def _polynomials(self, pieces: Sequence[tuple[Array, Array]]) -> list[Polynomial]:
        r"""Return the polynomial for each pair of exponents and coefficients."""
        if not pieces:
            return []
        if len(pieces) == 1:
            return dense.polynomials(self.ring, self.arithmetic, pieces[0][0], pieces[0][1][None])
        exponents = np.concatenate([piece for piece, _ in pieces])
        distinct, columns = dense.numbered(row_numbers(exponents)[0])
        rows, sources = self.arithmetic.zeros((len(pieces), len(distinct))), np.empty(len(distinct), np.int64)
        sources[columns] = np.arange(len(columns))
        owners = np.repeat(np.arange(len(pieces)), [len(piece) for piece, _ in pieces])
        rows[owners, columns] = np.concatenate([coefficients for _, coefficients in pieces])
        return dense.polynomials(self.ring, self.arithmetic, exponents[sources], rows)

    def write(self, relations: Sequence[Relation]) -> list[WrittenRelation]:
        r"""Return relations as Sage objects."""
        return self._polynomials([(f.terms[:, 1:], f.coefficients) for f in relations])

    def _coefficients(self, f: WrittenRelation) -> dict[WrittenIndex, FieldElement]:
        r"""Return the coefficients of what :meth:`write` returns, keyed as :meth:`write_term` does."""
        return terms(f)

    def read_back(
        self, polynomials: Sequence[WrittenRelation], table: OrderedTable, among: Sequence[Term]
    ) -> list[Relation]:
        r"""Undo :meth:`write` for polynomials whose terms are ``among`` these."""
        names = {self.write_term(term): term for term in sorted(among, key=table.key, reverse=True)}
        vectors = ({names[name]: c for name, c in self._coefficients(f).items()} for f in polynomials)
        return [table.relation(f) for f in vectors]

    def essential(self, relations: list[Relation], table: OrderedTable) -> list[Relation]:
        r"""Return those of the engine's relations that mean something to the user."""
        return relations

    def ideal(self, polynomials: list[WrittenRelation]) -> Ideal_generic:
        return certain_ideal(self.ring, polynomials)
