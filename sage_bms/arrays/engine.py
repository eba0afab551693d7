r"""
The one Berlekamp--Massey--Sakata engine, under every variation and every decoder.

It follows a :class:`~.schedule.Schedule`: in C where the field and the exponents allow, and else
through :class:`~.sakata.Sakata`, the readable form of the algorithm.
"""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from sage_bms._types import Array, Exponent
from sage_bms.arrays.sakata import Sakata
from sage_bms.arrays.schedule import Schedule
from sage_bms.kernels.arithmetic import Arithmetic, kernel_limits
from sage_bms.kernels.loader import compiled
from sage_bms.monomials.module_order import Term, Vector, term_rows, terms_in_rows

_NO_LIMIT = (1 << 63) - 1


class Relation(NamedTuple):
    r"""A vector of polynomials: its leading term, its terms as rows ``(position, *exponent)``, and their scalars."""

    lead: Term
    terms: Array
    coefficients: Array

    def vector(self, arithmetic: Arithmetic) -> Vector:
        r"""Return it as a dictionary from terms to Sage elements."""
        return dict(zip(terms_in_rows(self.terms), arithmetic.decode(self.coefficients), strict=True))

    @staticmethod
    def of_vector(arithmetic: Arithmetic, f: Vector, key: Callable[[Term], tuple[int, ...]]) -> "Relation":
        r"""Undo :meth:`vector`, for terms that are ordered by ``key``."""
        lead = max(f, key=key)
        return Relation(lead, term_rows(f, len(lead[1])), arithmetic.encode(f.values()))

    @staticmethod
    def of_coefficients(terms: Sequence[Term], coefficients: Array) -> "Relation":
        r"""Return the relation with these scalars on rising terms; the last nonzero one leads."""
        support = np.flatnonzero(coefficients)
        used = [terms[k] for k in support.tolist()]
        return Relation(used[-1], term_rows(used, len(used[-1][1])), coefficients[support])


#: Auxiliary polynomials by their array and span; each has discrepancy 1 there.
AuxiliarySet = dict[tuple[int, Exponent], Relation]


class FinalState(NamedTuple):
    r"""
    The end of a run.

    ``minimal`` is sorted by position, then by leading term. ``size`` is the growth of the footprint,
    and ``symbols`` include those voted on.
    """

    minimal: list[Relation]
    auxiliary: AuxiliarySet
    size: int
    symbols: Array


class Engine:
    r"""
    A schedule made ready for any number of runs over one field; threads may share it.

    INPUT:

    - ``arithmetic`` -- that of the field, which decides between C and Python
    - ``schedule`` -- the cells
    - ``limit`` -- give up once the footprint has grown by more terms than this
    - ``reduce_each_step`` -- whether to keep the polynomials in normal form throughout,
      which tables that are no initial segment need
    - ``keep_auxiliary`` -- whether to keep every auxiliary polynomial, so that each mending uses the
      oldest, whose leading term is the least

    EXAMPLES:

    The fifth Fibonacci number is voted on::

        sage: from sage_bms.arrays.engine import Engine
        sage: from sage_bms.arrays.schedule import VISIT, Schedule
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.monomials.orders import MonomialOrder
        sage: A = arithmetic(GF(101))
        sage: schedule = Schedule.of_exponents(MonomialOrder([[1]]), range(5), roles=[VISIT]*4 + [4])
        sage: state = Engine(A, schedule).run(A.encode([1, 1, 2, 3, 0]))
        sage: state.symbols.tolist(), state.minimal[0].coefficients.tolist()
        ([1, 1, 2, 3, 5], [100, 100, 1])
    """

    def __init__(
        self,
        arithmetic: Arithmetic,
        schedule: Schedule,
        limit: int | None = None,
        reduce_each_step: bool = False,
        keep_auxiliary: bool = False,
    ) -> None:
        self.arithmetic, self.schedule = arithmetic, schedule
        self.limit = _NO_LIMIT if limit is None else int(limit)
        self.reduce_each_step, self.keep_auxiliary = reduce_each_step, keep_auxiliary
        #: The ``Plan`` of ``kernels/_bms.pxd``, for kernels that run the engine themselves; or ``None``.
        self.plan: Any = None
        if arithmetic.kernel is not None:
            with kernel_limits(self.arithmetic):
                self.plan = compiled("bms").Plan(arithmetic.kernel, schedule, keep_auxiliary)

    def with_roles(self, schedule: Schedule, limit: int) -> "Engine":
        r"""Return the engine for a schedule that differs from this one's only in its roles, with less work."""
        other = copy(self)
        other.schedule, other.limit = schedule, int(limit)
        other.plan = self.plan and self.plan.with_roles(schedule.roles)
        return other

    def readable(self, symbols: Array, initial: Sequence[Relation] | None = None) -> Sakata:
        r"""Return a run in Python that has not yet begun, to be followed step by step."""
        A, forms = self.arithmetic, self.schedule.forms
        vectors = None if initial is None else [f.vector(A) for f in self._ascending(initial)]
        coefficients = () if forms is None else A.decode(forms.coefficients)
        options = self.reduce_each_step, self.keep_auxiliary
        return Sakata(self.schedule, A.field, A.decode(symbols), coefficients, vectors, *options)

    def relations(self, run: Sakata) -> tuple[list[Relation], AuxiliarySet]:
        r"""Return the minimal and the auxiliary polynomials that such a run has reached."""
        minimal = [self.relation(f) for polynomials in run.minimal for f in polynomials.values()]
        return minimal, {
            (j, span): self.relation(g) for j, gs in enumerate(run.auxiliary) for span, g in gs.items()
        }

    def run(
        self,
        symbols: Array,
        initial: Sequence[Relation] | None = None,
        reduce: bool = True,
        longest: int | None = None,
    ) -> FinalState | None:
        r"""
        Return the final state for one table, or ``None`` if the footprint passes the limit.

        INPUT:

        - ``symbols`` -- scalars; those that are voted on may hold anything
        - ``initial`` -- a monic minimal Gröbner basis of the submodule in which to look, such as
          the functions that vanish at erased places; by default the unit vectors
        - ``reduce`` -- whether to return the minimal polynomials in normal form
        - ``longest`` -- over an infinite field, also give up at a symbol that takes more characters to write
        """
        A = self.arithmetic
        if self.plan is not None:
            with kernel_limits(self.arithmetic):
                filled = symbols.copy()
                ordered = None if initial is None else self._ascending(initial)
                found = self.plan.run(filled, ordered, self.limit, self.reduce_each_step, reduce)
                if found is None:
                    return None
                size, minimal, failed = found
                auxiliary = {
                    (j, span): Relation(g[0], g[1], A.mul(g[2], scale)) for j, span, scale, g in failed
                }
                return FinalState([Relation(*f) for f in minimal], auxiliary, size, filled)
        run = self.readable(symbols, initial)
        for cell, _ in run.visits():
            if run.size > self.limit or (longest is not None and len(str(run.symbols[cell])) > longest):
                return None
        if reduce:
            run.reduce()
        return FinalState(*self.relations(run), run.size, A.encode(run.symbols))

    def columns(self, terms: Sequence[Term]) -> Array:
        r"""Return the ``columns`` with which :meth:`run_many` writes polynomials over ``terms``, cells of array 0."""
        places = {(0, position, *exponent): k for k, (position, exponent) in enumerate(terms)}
        return np.array(
            [places.get(tuple(cell), -1) for cell in self.schedule.cells[self.schedule.by_lines].tolist()]
        )

    def run_many(self, symbols: Array, columns: Array | None = None, slots: int = 0) -> tuple[Array, Array]:
        r"""
        Run on each row of the contiguous array ``symbols``, and fill in those voted on.

        OUTPUT: for each row, the size of its footprint, or -1 past the limit; and an array of shape
        ``(rows, slots, terms)`` with the coefficients of its first reduced minimal polynomials that
        use no other terms than those of :meth:`columns`. Unused slots are zero.
        """
        if columns is None:
            columns = np.full(1, -1)
            slots = 0
        elif len(columns) != len(self.schedule.cells):
            raise ValueError("the columns belong to another schedule")
        shape = (len(symbols), slots, int(columns.max()) + 1)
        sizes, relations = np.full(len(symbols), -1), self.arithmetic.zeros(shape)
        if self.plan is not None:
            with kernel_limits(self.arithmetic):
                self.plan.run_many(symbols, self.limit, self.reduce_each_step, columns, sizes, relations)
                return sizes, relations
            relations = self.arithmetic.zeros(shape)
        cells = self.schedule.cells[self.schedule.by_lines].tolist()
        places = {tuple(cell[1:]): k for cell, k in zip(cells, columns.tolist(), strict=False) if k >= 0}
        for row in range(len(symbols)):
            if (state := self.run(symbols[row], reduce=slots > 0)) is not None:
                sizes[row], symbols[row] = state.size, state.symbols
                placed = [([places.get(tuple(term)) for term in f.terms.tolist()], f) for f in state.minimal]
                for slot, (where, f) in enumerate([pair for pair in placed if None not in pair[0]][:slots]):
                    relations[row, slot][np.array(where)] = f.coefficients
        return sizes, relations

    def relation(self, f: Vector) -> Relation:
        r"""Return a vector of the readable form as a relation."""
        return Relation.of_vector(self.arithmetic, f, self.schedule.order.term_key)

    def _ascending(self, relations: Sequence[Relation]) -> list[Relation]:
        if any(f.terms.min() < 0 or f.terms[:, 0].max() >= self.schedule.positions for f in relations):
            raise ValueError("an initial polynomial has a term outside the module")
        return sorted(relations, key=lambda f: self.schedule.order.term_key(f.lead))
