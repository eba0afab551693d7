r"""
Generating an array from its recurrences and initial values.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from math import prod

import numpy as np
from sage.arith.misc import gcd
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.ideal import Ideal_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial import multi_polynomial, polynomial_element
from sage.rings.rational_field import QQ
from sage.structure.element import coercion_model

from sage_bms._arguments.integers import read_sides
from sage_bms._arguments.notices import warn
from sage_bms._arguments.tables import check_size, read_table
from sage_bms._types import Array, FieldElement, IndexLike, Polynomial, PolynomialRing, TableLike
from sage_bms.arrays.generation import first_violation, generate, short_sides_first, within_reach
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.recurrences import Recurrences
from sage_bms.groebner.forms import vector_of_row
from sage_bms.groebner.ideals import ideal_basis
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import common_ring

_CONFLICT = "the recurrences and the values conflict"

#: A table whose box has this many cells for each entry holds far probes, which are too costly to generate.
_SCATTERED = 64

#: A box is oblong if one side passes four times another by this much.
_OBLONG = 64


@contextmanager
def extrapolating(result: Recurrences, initial_values: TableLike | None) -> Iterator[TableLike]:
    r"""Give the table from which to continue a result, and warn afterwards if the result is in doubt."""
    table, doubt = result._continuation(initial_values)
    try:
        yield table
    except ValueError as error:
        if doubt is None or not str(error).startswith(_CONFLICT):
            raise
        raise ValueError(f"{error}: the recurrences are {doubt}, and more entries are needed") from None
    if doubt is not None:
        warn(
            f"the recurrences are {doubt}, so what follows from them may be wrong; "
            "give more entries, or pass their polynomials() if you know them to be right"
        )


def refuse_table_recurrences(basis: object) -> None:
    r"""Raise a ``TypeError`` for a result of :func:`~sage_bms.guess`, whose coefficients may be polynomials."""
    if hasattr(basis, "spare_equations"):
        raise TypeError(
            "a result of guess is continued by its method term; give polynomials, or a result of bms or guess_relations"
        )


def over_integers(basis: object) -> list[Polynomial]:
    r"""
    Return the nonzero polynomials of a basis over `\ZZ`, or a `\ZZ/m` that is no field; of any other basis, none.

    Their leading coefficients must be units.
    """
    if isinstance(basis, Ideal_generic):
        basis = basis.gens()
    listed = list(basis) if isinstance(basis, list | tuple | set) else [basis]
    if not any(isinstance(f, polynomial_element.Polynomial | multi_polynomial.MPolynomial) for f in listed):
        return []
    try:
        ring = coercion_model.common_parent(*listed)
    except TypeError:
        return []
    base = ring.base_ring()
    if base is not ZZ and (not isinstance(base, IntegerModRing_generic) or base.is_field()):
        return []
    polynomials = [ring(f) for f in listed if f]
    for f in polynomials:
        if not f.lc().is_unit():
            raise ValueError(f"over {base} the recurrences must be monic, and {f} is not")
    return polynomials


def whole_number(value: FieldElement) -> FieldElement:
    r"""Return a value that was computed over `\QQ` for recurrences over `\ZZ`."""
    if value not in ZZ:
        raise ValueError(f"the value {value} is no integer; give the recurrences over QQ")
    return ZZ(value)


def extend_array(
    basis: Collection[Polynomial] | Polynomial | Ideal_generic | Recurrences,
    initial_values: TableLike | None,
    shape: IndexLike,
    *,
    algorithm: str | None = None,
) -> list[TableLike]:
    r"""
    Return the array that satisfies the recurrences and has the given values, as nested lists.

    INPUT:

    - ``basis`` -- a list of polynomials over an exact field, one polynomial, or an ideal. The order is their ring's.
      Monic polynomials may lie over `\ZZ` or `\ZZ/m`.
      It may also be a result of :func:`~sage_bms.bms` or :func:`~sage_bms.guess_relations`, and then
      there is a warning unless its table determines and confirms it
    - ``initial_values`` -- a table, in any form that :func:`~sage_bms.bms` takes. It usually covers
      the footprint; entries further out are checked, and stand in for those that are missing.
      With a result, ``None`` stands for its table
    - ``shape`` -- the number of entries in each variable
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    A Gröbner basis accepts any values on its footprint. Otherwise the values may conflict, and
    a ``ValueError`` names the first index where they do; it also names a value that is lacking.

    EXAMPLES::

        sage: from sage_bms import extend_array
        sage: R.<x,y> = QQ[]
        sage: extend_array([x - 2, y^2 - y - 1], [[0, 1]], (2, 6))
        [[0, 1, 1, 2, 3, 5], [0, 2, 2, 4, 6, 10]]

    The last two digits of the Fibonacci numbers::

        sage: t = Zmod(100)["t"].gen()
        sage: extend_array(t^2 - t - 1, [0, 1], 15)
        [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 44, 33, 77]

    Sakata's example of a set that is no Gröbner basis::

        sage: S.<x,y> = PolynomialRing(GF(2), order="degneglex")
        sage: extend_array([x^2 + 1, x*y + 1, y^2 + 1], [[1, 0], [1]], (4, 4))
        Traceback (most recent call last):
        ...
        ValueError: the recurrences and the values conflict at (2, 1)
    """
    if isinstance(basis, Recurrences):
        with extrapolating(basis, initial_values) as values:
            return _extended(basis.polynomials(), values, shape, algorithm, initial_values is None).tolist()
    refuse_table_recurrences(basis)
    if monic := over_integers(basis):
        if monic[0].base_ring() is ZZ:
            values = _extended([f.change_ring(QQ) for f in monic], initial_values, shape, algorithm)
            return np.frompyfunc(whole_number, 1, 1)(values).tolist()
        try:
            return _extended(monic, initial_values, shape, algorithm, is_field=False).tolist()
        except ZeroDivisionError:
            raise ValueError(
                f"over {monic[0].base_ring()} give all the initial values on the footprint"
            ) from None
    if hasattr(basis, "ring") and hasattr(basis, "gens"):
        basis = (ideal_basis(basis) if basis.ring().ngens() > 1 else []) or basis.gens()
    listed = basis if isinstance(basis, list | tuple | set) else [basis]
    return _extended(listed, initial_values, shape, algorithm).tolist()


def _is_finite_basis(ring: PolynomialRing, polynomials: list[Polynomial]) -> bool:
    r"""Return whether polynomials in several variables are a Gröbner basis with a finite footprint."""
    leads = {f.lm() for f in polynomials if f}
    if {m.variables() for m in leads} >= {(x,) for x in ring.gens()}:
        return {f.lm() for f in ideal_basis(ring.ideal(polynomials))} <= leads
    return False


def _extended(
    basis: Collection[Polynomial],
    initial_values: TableLike | None,
    shape: IndexLike,
    algorithm: str | None,
    is_checked: bool = False,
    is_field: bool = True,
) -> Array:
    r"""Do :func:`extend_array`'s work; ``is_checked`` says that the polynomials were found from these values."""
    ring, polynomials = common_ring(basis) if is_field else (next(iter(basis)).parent(), list(basis))
    if not is_field and algorithm not in (None, "generic"):
        raise ValueError(f"over {ring.base_ring()} algorithm must be 'generic' or None, not {algorithm!r}")
    A = arithmetic(ring.base_ring(), algorithm) if is_field else Arithmetic(ring.base_ring())
    order, sides = unshifted_order(MonomialOrder.of_ring(ring)), read_sides(shape, ring.ngens(), "shape")
    check_size(sides)
    table = OrderedTable(A, order, {(0, 0): read_table(initial_values, A, ring.ngens())})
    wanted = np.argwhere(np.ones((1, *sides), bool))
    relations = [table.monic(vector_of_row([f])) for f in polynomials if f]
    is_scattered = is_checked and prod(map(int, table.box)) > _SCATTERED * len(table.cells)
    box = sides if is_scattered else tuple(map(max, sides, table.box))
    if (
        is_field
        and table.is_graded()
        and max(box) > 4 * min(box) + _OBLONG
        and _is_finite_basis(ring, polynomials)
    ):
        relations = short_sides_first(table, relations, box)  # any rule then gives the same value
    array = generate(within_reach(table, relations, wanted) if is_scattered else table, relations, 0, wanted)
    if array.free is not None and is_scattered:  # the far entries may stand in for a missing one
        array = generate(table, relations, 0, wanted)
    if array.free is not None and len(relations) > 1 and is_field:
        # The ideal may have a smaller footprint than its generators show.
        better = ideal_basis(ring.ideal(polynomials)) if ring.ngens() > 1 else [gcd(polynomials)]
        relations += [table.monic(vector_of_row([f])) for f in better]
        array = generate(table, relations, 0, wanted)
    if array.free is not None and array.conflict is None:
        raise ValueError(f"the initial value at {array.free[1:]} is missing")
    violation = first_violation(table, relations, array.values, array.known)
    if found := [term[1:] for term in (array.conflict, violation) if term]:
        raise ValueError(f"{_CONFLICT} at {min(found, key=table.order.monomials.key)}")
    elements = np.fromiter(A.decode(array.values[tuple(wanted.T)]), dtype=object)
    return elements.reshape(sides)
