r"""
Recurrences whose terms are restricted: to a monomial ideal, or to a semigroup.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_bms._arguments.integers import read_index
from sage_bms._arguments.lists import nonempty_list
from sage_bms._arguments.tables import Table
from sage_bms._types import Array, Exponent, FieldElement, IndexLike, Polynomial, PolynomialRing, TableLike
from sage_bms.arrays.engine import Relation
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.recurrences import Recurrences
from sage_bms.arrays.translator import Translator
from sage_bms.groebner.ideals import certain_ideal
from sage_bms.monomials.module_order import ModuleOrder
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, from_terms, terms
from sage_bms.monomials.staircase import exponents_up_to, minimal_exponents, minus

#: The most products of generators that are searched for the indices of a table.
_MOST_PRODUCTS = 1 << 24


@dataclass(frozen=True)
class SubmoduleTranslator(Translator):
    r"""Polynomials whose terms are all multiples of the minimal exponents ``generators``."""

    generators: tuple[Exponent, ...] = ()
    undrawable = "a footprint inside a submodule is no staircase, and cannot be drawn"

    def ordered(self, parts: Mapping[tuple[int, int], Table]) -> OrderedTable:
        whole = OrderedTable(
            self.arithmetic, self._order(), parts, [(0, a) for a in self.generators], self.algorithm
        )
        if not (kept := whole.allowed(whole.cells[:, 1:])).any():
            raise ValueError("the table has no entry at a multiple of the generators")
        return whole.with_cells(whole.cells[kept], whole.values[kept])


@dataclass(frozen=True)
class SemigroupTranslator(Translator):
    r"""
    Polynomials whose exponents are sums of ``generators``, which may have negative entries.

    The engine gets a variable for each generator. It then finds the generators' own
    relations as well, which mean nothing in the semigroup and are dropped.
    """

    generators: tuple[Exponent, ...] = ()
    undrawable = "a footprint inside a semigroup is no staircase, and cannot be drawn"

    def _order(self) -> ModuleOrder:
        keys = [MonomialOrder.of_ring(self.ring).key(g) for g in self.generators]
        for g, key in zip(self.generators, keys, strict=True):
            if key <= (0,) * len(key):
                raise ValueError(f"the generator {g} is not larger than 1 in the ring's term order")
        return unshifted_order(MonomialOrder([*zip(*keys, strict=True), *np.eye(len(keys), dtype=int)]))

    def _preimages(self, indices: Sequence[Exponent]) -> dict[Exponent, list[Exponent]]:
        r"""Return for each index the ways to write it as a sum of generators."""
        ways: dict[Exponent, list[Exponent]] = {index: [] for index in indices}
        generators, weights = matrix(QQ, self.generators), self._order().matrix[0]
        if generators.rank() == generators.nrows():
            for index in filter(lambda index: vector(QQ, index) in generators.row_space(), indices):
                counts = generators.solve_left(vector(QQ, index))
                if counts.denominator() == 1 and min(counts) >= 0:
                    ways[index].append(tuple(map(int, counts)))
            return ways
        if not all(weights):
            raise ValueError(
                "dependent generators need a term order that gives each of them a positive degree"
            )
        heaviest = max((MonomialOrder.of_ring(self.ring).key(index)[0] for index in indices), default=0)
        if (products := exponents_up_to(weights, heaviest, _MOST_PRODUCTS)) is None:
            raise ValueError("the table reaches past the limit of 2^24 products of generators")
        for counts, index in zip(products.tolist(), map(tuple, self._images(products).tolist()), strict=True):
            ways.get(index, []).append(tuple(counts))
        return ways

    def _images(self, exponents: Array) -> Array:
        return exponents @ np.array(self.generators)

    def read_entries(self, table: TableLike, signed: bool = True) -> Table:
        indices, values = super().read_entries(table, signed)
        ways = self._preimages(list(map(tuple, indices.tolist())))
        if not any(ways.values()):
            raise ValueError("the table has no entry in the semigroup")
        exponents = np.array([counts for found in ways.values() for counts in found], np.int64)
        return Table(exponents, np.repeat(values, list(map(len, ways.values()))))

    def write_exponent(self, exponent: Exponent) -> Exponent:
        return tuple(self._images(np.array(exponent)).tolist())

    def _parent(self) -> PolynomialRing:
        ring = self.ring
        if min(map(min, self.generators)) >= 0:
            return ring
        return LaurentPolynomialRing(ring.base_ring(), ring.variable_names(), order=ring.term_order())

    def write(self, relations: Sequence[Relation]) -> list[Polynomial]:
        parent, written = self._parent(), []
        for f in relations:
            sums: dict[Exponent, FieldElement] = {}
            for (_, counts), c in f.vector(self.arithmetic).items():
                image = self.write_exponent(counts)
                sums[image] = sums.get(image, 0) + c
            coefficients = {image: c for image, c in sums.items() if c}
            written.append(from_terms(parent, coefficients) if coefficients else parent.zero())
        return written

    def essential(self, relations: list[Relation], table: OrderedTable) -> list[Relation]:
        footprint = {self.write_term(term) for term in table.footprint({f.lead for f in relations})}
        kept: list[Relation] = []
        for f in relations:
            lead = self.write_term(f.lead)
            quotients = [minus(lead, self.write_term(g.lead)) for g in kept]
            if lead not in footprint and not any(self._preimages(quotients).values()):
                kept.append(f)
        return kept

    def ideal(self, polynomials: list[Polynomial]) -> Ideal_generic:
        return certain_ideal(self._parent(), polynomials)


def _exponents(
    generators: Iterable[Polynomial | IndexLike] | Ideal_generic, ring: PolynomialRing, signed: bool
) -> list[Exponent]:
    check_ring(ring)
    exponents = []
    generators = generators.gens() if hasattr(generators, "gens") else generators
    for g in nonempty_list(generators, "generators", any_order=True):
        if isinstance(g, Element) and g.parent() is ring:
            if len(found := terms(g)) != 1:
                raise ValueError(f"the generator {g} is no monomial")
            (g,) = found
        exponents.append(read_index(g, ring.ngens(), signed))
    return exponents


def bms_submodule(
    table: TableLike,
    ring: PolynomialRing,
    generators: Iterable[Polynomial | IndexLike] | Ideal_generic,
    *,
    algorithm: str | None = None,
) -> Recurrences:
    r"""
    Return the minimal recurrences inside a monomial ideal: all their terms are multiples of ``generators``.

    INPUT:

    - ``table`` -- a table; only its entries at multiples of the generators are read
    - ``ring`` -- a polynomial ring
    - ``generators`` -- monomials or their exponents
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    EXAMPLES:

    An array that is not defined at the origin::

        sage: from sage_bms import bms_submodule
        sage: R.<x,y> = QQ[]
        sage: table = {(i, j): 2^i * 3^j for i in range(4) for j in range(4 - i) if i + j}
        sage: result = bms_submodule(table, R, [x, y])
        sage: result.polynomials(), result.footprint()
        ([x - 2/3*y, y^2 - 3*y], [(0, 1)])
    """
    minimal = tuple(minimal_exponents(_exponents(generators, ring, False)))
    translator = SubmoduleTranslator(ring, algorithm, False, minimal)
    return Recurrences(translator, translator.read([table]))


def bms_semigroup(
    table: TableLike,
    ring: PolynomialRing,
    generators: Iterable[Polynomial | IndexLike] | Ideal_generic,
    *,
    algorithm: str | None = None,
) -> Recurrences:
    r"""
    Return the minimal recurrences of an array over a semigroup, such as the lattice points of a cone.

    Exponents and shifts both range over the sums of ``generators``, and one exponent divides
    another if their difference is such a sum. If a generator has a negative entry,
    the recurrences are Laurent polynomials.

    INPUT:

    - ``table`` -- a table; only its entries in the semigroup are read, and a dictionary may have negative indices
    - ``ring`` -- a polynomial ring, in whose order each generator is larger than 1
    - ``generators`` -- monomials or exponents; for a cone, its Hilbert basis
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    EXAMPLES:

    A sequence that lacks its term at 1, over the numerical semigroup of 2 and 3::

        sage: from sage_bms import bms_semigroup
        sage: bms_semigroup([1, None, 4, 8, 16, 32], QQ["x"], [2, 3]).polynomials()
        [x^2 - 4, x^3 - 8]

    A cone that leaves the quadrant::

        sage: R.<x,y> = QQ[]
        sage: table = {(2*a, b - a): 3^(2*a) * 5^(b - a) for a in range(3) for b in range(3 - a)}
        sage: bms_semigroup(table, R, [(2, -1), (0, 1)]).polynomials()
        [y - 5, x^2*y^-1 - 9/5]
    """
    distinct = tuple(dict.fromkeys(_exponents(generators, ring, True)))
    translator = SemigroupTranslator(ring, algorithm, False, distinct)
    return Recurrences(translator, translator.read([table]))
