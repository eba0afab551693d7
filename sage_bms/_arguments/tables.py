r"""
Reading the tables that users give.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from sage.modules.free_module_element import FreeModuleElement
from sage.structure.element import Element, Matrix

from sage_bms._arguments.elements import check_array_field, warn_of_digits
from sage_bms._arguments.integers import read_index
from sage_bms._arguments.lists import SETS
from sage_bms._types import Array, ElementLike, ScalarCoder, TableLike

#: The most cells that a table's bounding box may have where it has to be laid out in full.
MAX_CELLS = 1 << 27


class Table(NamedTuple):
    r"""The known entries: a row of ``exponents`` for each scalar of ``values``."""

    exponents: Array
    values: Array


def check_size(shape: Iterable[int]) -> None:
    r"""Refuse a box of more than :data:`MAX_CELLS` cells."""
    sides = tuple(map(int, shape))
    if np.prod(sides, dtype=object) > MAX_CELLS:
        raise ValueError(f"this needs a box of shape {sides}, past the limit of 2^27 cells")


def read_table(table: TableLike, arithmetic: ScalarCoder, variables: int, signed: bool = False) -> Table:
    r"""
    Return the entries of a dictionary, nested lists, a vector, a matrix or a NumPy array.

    Rows may differ in length. ``None`` and masked entries are holes.

    EXAMPLES::

        sage: from sage_bms._arguments.tables import read_table
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: table = read_table([[1, None, 3], [4]], arithmetic(GF(7)), 2)
        sage: table.exponents.tolist(), table.values.tolist()
        ([[0, 0], [0, 2], [1, 0]], [1, 3, 4])
    """
    check_array_field(arithmetic.field, table)
    if isinstance(table, Mapping):
        entries = {
            read_index(key, variables, signed): value for key, value in table.items() if value is not None
        }
        if len(entries) < sum(value is not None for value in table.values()):
            raise ValueError("the table gives an index twice, as a number and as a tuple")
        exponents = np.array(list(entries), np.int64).reshape(-1, variables)
        values: Array | list[ElementLike] = list(entries.values())
    elif isinstance(table, np.ndarray) and table.dtype != object:
        if table.ndim != variables:
            raise ValueError(f"the table has {table.ndim} dimensions, but the ring has {variables} variables")
        known = ~np.ma.getmaskarray(table)
        exponents, values = np.argwhere(known), np.asarray(table)[known]
    else:
        blocks: list[Array] = [np.zeros((0, variables), np.int64)]
        values = []
        _read_nested(table, (), variables, blocks, values)
        exponents = np.concatenate(blocks)
    scalars = _encode(arithmetic, exponents, values)
    if not isinstance(table, np.ndarray):
        warn_of_digits(arithmetic.field, values)
    return Table(exponents, scalars)


def is_list(value: object) -> bool:
    r"""Return whether a value is a level of a nested table, rather than an entry."""
    if isinstance(value, Element):
        return isinstance(value, FreeModuleElement | Matrix)
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, (str, Mapping, *SETS))


def _read_nested(
    table: TableLike, prefix: tuple[int, ...], variables: int, blocks: list[Array], values: list[ElementLike]
) -> None:
    if not is_list(table) or not hasattr(table, "nrows" if isinstance(table, Matrix) else "__len__"):
        if prefix:
            raise ValueError(
                f"the table is nested only {len(prefix)} deep at {prefix}, but the ring has {variables} variables"
            )
        raise TypeError(
            f"a table must be a dictionary, nested lists, a matrix or an array, not {type(table).__name__}"
        )
    if isinstance(table, bytes | bytearray):
        table = np.frombuffer(table, np.uint8)
    items = table.tolist() if isinstance(table, np.ma.MaskedArray) else list(table)
    present = [k for k, item in enumerate(items) if item is not None]
    if len(prefix) + 1 < variables:
        for k in present:
            _read_nested(items[k], (*prefix, k), variables, blocks, values)
        return
    block = np.empty((len(present), variables), np.int64)
    block[:, :-1], block[:, -1] = prefix, present
    blocks.append(block)
    values += [items[k] for k in present]


def _encode(arithmetic: ScalarCoder, exponents: Array, values: Array | list[ElementLike]) -> Array:
    try:
        return arithmetic.encode(values)
    except ValueError:
        for exponent, value in zip(map(tuple, exponents.tolist()), values, strict=True):
            if is_list(value):
                raise ValueError(
                    f"the table is nested deeper at {exponent} than the ring has variables"
                ) from None
            try:
                arithmetic.scalar(value)
            except ValueError as error:
                raise ValueError(f"the entry at {exponent} is not usable: {error}") from None
        raise
