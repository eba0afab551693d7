r"""
What the engine reads, and in which order.

The table has *cells* `(j, i, b)`: the entry `u^{(j,i)}_b` of array `j` and position `i` at
the exponent `b`. A vector of polynomials `f = \sum f_{i,a} X^a e_i` *holds* in array `j` at
the shift `s` if `\sum f_{i,a} u^{(j,i)}_{a+s} = 0`. The plain algorithm has one array and one
position; Sakata's variations have more of either. A curve's ring of functions is a free module
over `k[x]`, so it has one variable, with a position and an array for each basis element.

A run is given *symbols*. By default they are the cells' values; with :class:`Forms`, each cell
is a linear form in them, as when the symbols are syndromes. Unknown symbols are voted on.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sage_bms._types import Array
from sage_bms.monomials.module_order import ModuleOrder
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder

#: The roles of a cell, apart from voting: to test the polynomials at it, or only to have it at hand.
VISIT, STORE = -1, -2


class Forms(NamedTuple):
    r"""
    Cell `k` is the sum of ``coefficients[t]`` times symbol ``symbols[t]``, for ``t`` from ``starts[k]``
    up to ``starts[k + 1]``, raised to ``powers[k]`` if there are powers, as for conjugate syndromes.
    """

    starts: Array
    symbols: Array
    coefficients: Array
    powers: Array | None = None


def reading_order(order: ModuleOrder, cells: Array, array_offsets: ArrayLike | None = None) -> Array:
    r"""
    Return the indices that put ``cells`` in the order in which the engine must meet them.

    ``array_offsets`` has a row for each array, which is added to the keys of its terms.
    """
    keys = order.keys(cells[:, 1], cells[:, 2:])
    if array_offsets is not None:
        keys = keys + np.asarray(array_offsets)[cells[:, 0]]
    return np.lexsort((cells[:, 0], cells[:, 1], *keys.T[::-1]))


def usual_step(steps: Array) -> Array:
    r"""Return the row that most of ``steps`` are equal to, if there is one. Under an order it is the least step up."""
    return np.sort(steps, axis=0)[len(steps) // 2]


class Schedule:
    r"""
    The cells of a table in reading order, and what to do at each.

    The result is a minimal set if, for each cell, the cells of all smaller terms and
    shifts come before it, as in an initial segment sorted by :func:`reading_order`.
    On other tables, a discrepancy that needs a cell which is not there counts as zero.

    INPUT:

    - ``order`` -- the order of the terms
    - ``cells`` -- integer rows ``(array, position, *exponent)``; with each cell,
      those with a smaller last exponent must be there too
    - ``roles`` -- for each cell ``VISIT``, ``STORE``, or the number of the unknown symbol that it
      votes on before it is visited. The cells of one vote are adjacent, none has both its term and
      its shift below another's, and each one's form ends in that symbol and has the power 1.
    - ``forms`` -- the cells as :class:`Forms`; without them symbol `k` is cell `k`

    EXAMPLES::

        sage: from sage_bms.arrays.schedule import Schedule
        sage: from sage_bms.monomials.orders import MonomialOrder
        sage: Schedule.of_exponents(MonomialOrder([[1]]), range(3)).cells.tolist()
        [[0, 0, 0], [0, 0, 1], [0, 0, 2]]
    """

    def __init__(
        self, order: ModuleOrder, cells: ArrayLike, roles: ArrayLike | None = None, forms: Forms | None = None
    ) -> None:
        self.order = order
        self.cells = np.array(cells, np.int64).reshape(-1, 2 + order.variables)
        count = len(self.cells)
        self.arrays, self.positions = int(self.cells[:, 0].max(initial=0)) + 1, order.rank
        #: Those of the order, as the kernel reads them.
        self.offsets = np.array(order.offsets, object)
        self.roles = np.full(count, VISIT) if roles is None else np.array(roles, np.int64)
        self.forms = forms
        self.powers = np.ones(count, np.int64) if forms is None or forms.powers is None else forms.powers
        self.symbols = count if forms is None else int(forms.symbols.max(initial=-1)) + 1
        #: The cells' indices with each line of the last variable in one piece.
        self.by_lines = np.lexsort(self.cells.T[::-1])
        self._check()

    @classmethod
    def of_exponents(
        cls,
        order: MonomialOrder,
        exponents: ArrayLike,
        roles: ArrayLike | None = None,
        forms: Forms | None = None,
    ) -> "Schedule":
        r"""Return the schedule for one array with one position."""
        exponents = np.array(exponents, np.int64).reshape(-1, order.variables)
        return cls(
            unshifted_order(order), np.c_[np.zeros((len(exponents), 2), np.int64), exponents], roles, forms
        )

    def sweeps(self) -> Array | None:
        r"""
        Return for each cell how many, from it on, follow each other by the usual step.

        The kernel finds the discrepancies along such a sweep together. That takes one plain array
        in several variables, which is given whole and is not small; for any other, return ``None``.
        """
        count, is_plain = len(self.cells), self.arrays == self.positions == 1 and self.forms is None
        if not is_plain or self.order.variables < 2 or not 256 <= count < 1 << 30 or (self.roles >= 0).any():
            return None
        steps = np.diff(self.cells, axis=0)
        ends = np.r_[np.flatnonzero((steps != usual_step(steps)).any(axis=1)) + 1, count]
        return np.repeat(ends, np.diff(ends, prepend=0)) - np.arange(count)

    def _check(self) -> None:
        r"""Refuse what would lead the kernel outside its arrays."""
        count, cells, forms = len(self.cells), self.cells[self.by_lines], self.forms
        if cells.min(initial=0) < 0 or cells[:, 1].max(initial=0) >= self.positions:
            raise ValueError("a cell has a negative index, or a position that has no offset")
        if not self.order.variables:
            cells = np.c_[cells, np.zeros(count, np.int64)]
        same_line = np.r_[False, (cells[1:, :-1] == cells[:-1, :-1]).all(axis=1)][:count]
        if (cells[:, -1] != np.where(same_line, np.roll(cells[:, -1], 1) + 1, 0)).any():
            raise ValueError("a line of cells has a gap or a repeat")
        if self.roles.shape != (count,) or (self.roles < STORE).any():
            raise ValueError("each cell must have one role")
        voters = np.flatnonzero(self.roles >= 0)
        voted = voters
        if forms is not None:
            lengths = np.diff(forms.starts)
            if not (
                len(lengths) == len(self.powers) == count
                and forms.starts[0] == 0
                and forms.starts[-1] == len(forms.symbols) == len(forms.coefficients)
                and min(lengths.min(initial=0), forms.symbols.min(initial=0)) == 0
                and lengths[voters].all()
            ):
                raise ValueError("the forms do not fit the cells")
            voted = forms.symbols[forms.starts[voters + 1] - 1]
        if (self.roles[voters] != voted).any():
            raise ValueError("a cell votes on a symbol that is not its last")
