r"""
The Berlekamp--Massey--Sakata algorithm in its readable form, over any exact field.

After each cell, two things are true. The *minimal* polynomials are monic, hold at every shift
that keeps their leading term among the cells read so far, and no polynomial with a leading
term that theirs do not divide does so: those terms are the *footprint*. Each *auxiliary*
polynomial held at the shifts below its *span*, and failed there with discrepancy 1.

A polynomial that fails at a shift which divides a span is mended with that auxiliary
polynomial and keeps its leading term. Any other failure cannot be mended (Sakata's Lemma 1):
the footprint grows, and the polynomial becomes an auxiliary one.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from sage_bms._types import Exponent, Field, FieldElement
from sage_bms.arrays.schedule import STORE, Schedule
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector
from sage_bms.monomials.staircase import divides, minimal_exponents, minus, plus


def _combination(
    shift: Exponent, f: Vector, c: FieldElement = 0, other_shift: Exponent = (), g: Vector | None = None
) -> Vector:
    r"""Return `X^{shift} f - c X^{other\_shift} g`."""
    h = {(i, plus(a, shift)): value for (i, a), value in f.items()} if any(shift) else dict(f)
    for (i, a), value in (g or {}).items():
        term = (i, plus(a, other_shift))
        h[term] = h[term] - c * value if term in h else -c * value
        if not h[term]:
            del h[term]
    return h


def remainder(
    f: Vector,
    minimal: Sequence[dict[Exponent, Vector]],
    order: ModuleOrder,
    spared: Term | None = None,
) -> Vector:
    r"""Return the remainder of `f` by monic vectors, which are listed by position and leading exponent."""
    is_reducible = cache(lambda term: term != spared and any(divides(d, term[1]) for d in minimal[term[0]]))
    while reducible := list(filter(is_reducible, f)):
        i, a = max(reducible, key=order.term_key)
        d = next(d for d in minimal[i] if divides(d, a))
        f = _combination((), f, f[i, a], minus(a, d), minimal[i][d])
    return f


class Sakata:
    r"""
    One run of the algorithm, which :meth:`visits` takes from cell to cell.

    INPUT:

    - ``schedule`` -- the cells
    - ``field`` -- an exact field
    - ``symbols`` -- a list of its elements, in which those voted on are filled in
    - ``coefficients`` -- those of the schedule's forms, as elements
    - ``initial`` -- the monic vectors to start from, a minimal Gröbner basis; by default the unit vectors
    - ``reduce_each_step`` -- whether to keep the minimal polynomials in normal form throughout
    - ``keep_auxiliary`` -- whether to keep an auxiliary polynomial even when a later span covers its own

    EXAMPLES::

        sage: from sage_bms.arrays.sakata import Sakata
        sage: from sage_bms.arrays.schedule import Schedule
        sage: from sage_bms.monomials.orders import MonomialOrder
        sage: run = Sakata(Schedule.of_exponents(MonomialOrder([[1]]), range(4)), QQ, [1/1, 1/1, 2/1, 3/1])
        sage: [run.size for _ in run.visits()]
        [1, 1, 2, 2]
        sage: run.minimal[0]
        {(2,): {(0, (0,)): -1, (0, (1,)): -1, (0, (2,)): 1}}
    """

    def __init__(
        self,
        schedule: Schedule,
        field: Field,
        symbols: list[FieldElement],
        coefficients: Sequence[FieldElement] = (),
        initial: Sequence[Vector] | None = None,
        reduce_each_step: bool = False,
        keep_auxiliary: bool = False,
    ) -> None:
        self.symbols = symbols
        #: For each position, the minimal polynomials by their leading exponents, the smallest first.
        self.minimal: list[dict[Exponent, Vector]] = [{} for _ in range(schedule.positions)]
        #: For each array, the auxiliary polynomials by their spans, the oldest first.
        self.auxiliary: list[dict[Exponent, Vector]] = [{} for _ in range(schedule.arrays)]
        #: By how many terms the footprint has grown.
        self.size = 0
        self._schedule, self._field, self._coefficients = schedule, field, coefficients
        self._reduce_each_step, self._keep_auxiliary = reduce_each_step, keep_auxiliary
        self._cells = [(j, i, tuple(b)) for j, i, *b in schedule.cells.tolist()]
        self._table: list[Vector] = [{} for _ in range(schedule.arrays)]
        origin = (0,) * schedule.order.variables
        if initial is None:
            initial = [{(i, origin): field.one()} for i in range(schedule.positions)]
        for f in initial:
            position, lead = max(f, key=schedule.order.term_key)
            self.minimal[position][lead] = f

    def visits(self) -> Iterator[tuple[int, dict[Exponent, FieldElement]]]:
        r"""Read the cells, and pause after each that the polynomials were tested at."""
        roles = self._schedule.roles.tolist()
        for cell, role in enumerate(roles):
            if role >= 0 and (cell == 0 or roles[cell - 1] != role):
                stop = next((k for k in range(cell, len(roles)) if roles[k] != role), len(roles))
                self._vote(role, range(cell, stop))
            self._store(cell)
            if role != STORE:
                yield cell, self._visit(*self._cells[cell])

    def reduce(self) -> None:
        r"""Bring the minimal polynomials into normal form."""
        for position, polynomials in enumerate(self.minimal):
            for lead in polynomials:
                self._reduce(position, lead)

    def _visit(self, array: int, position: int, b: Exponent) -> dict[Exponent, FieldElement]:
        minimal, auxiliary = self.minimal[position], self.auxiliary[array]
        discrepancies = {
            d: self._discrepancy(f, array, minus(b, d)) for d, f in minimal.items() if divides(d, b)
        }
        failing = [d for d, delta in discrepancies.items() if delta]
        falling = [d for d in failing if not any(divides(minus(b, d), span) for span in auxiliary)]
        if not failing:
            return discrepancies

        # A multiple of a falling term can lead again once its shift divides a span, or it no longer divides b.
        leads = [d for d in minimal if d not in falling]
        for d in falling:
            leads += [tuple(map(max, d, minus(b, span))) for span in auxiliary]
            leads += [(*d[:k], b[k] + 1, *d[k + 1 :]) for k in range(len(b))]
        if falling:
            leads = sorted(minimal_exponents(leads), key=self._schedule.order.monomials.key)
            self.size += sum(self._tally(falling, array, b).values())

        def mended(e: Exponent) -> Vector:
            d = next(d for d in failing if divides(d, e))
            if not divides(e, b):
                return _combination(minus(e, d), minimal[d])
            span = next(span for span in auxiliary if divides(minus(b, e), span))
            return _combination(
                minus(e, d), minimal[d], discrepancies[d], minus(span, minus(b, e)), auxiliary[span]
            )

        new = [e for e in leads if e in failing or e not in minimal]
        self.minimal[position] = {e: mended(e) if e in new else minimal[e] for e in leads}
        for d in falling:
            if not self._keep_auxiliary:
                auxiliary = {span: g for span, g in auxiliary.items() if not divides(span, minus(b, d))}
            inverse = ~discrepancies[d]
            auxiliary[minus(b, d)] = {term: inverse * value for term, value in minimal[d].items()}
        self.auxiliary[array] = auxiliary
        for e in new if self._reduce_each_step else ():
            self._reduce(position, e)
        return discrepancies

    def _discrepancy(self, f: Vector, array: int, shift: Exponent) -> FieldElement:
        r"""Return by how much ``f`` fails at the shift, or ``None`` if that needs a cell which is not there."""
        table = self._table[array]
        try:
            return sum((value * table[i, plus(a, shift)] for (i, a), value in f.items()), self._field.zero())
        except KeyError:
            return None

    def _tally(self, leads: Sequence[Exponent], array: int, b: Exponent) -> dict[Exponent, int]:
        r"""
        Return how many terms would join the footprint if each polynomial failed at `b`.

        They are its leading term's multiples `e` for which `b - e` is a shift that divides no span. Polynomials
        that share such an `e` have equal discrepancies, so each line of them is counted for one alone.
        """
        if not b:
            return {d: 1 for d in leads if not self.auxiliary[array]}
        weights = dict.fromkeys(leads, 0)
        for line in product(*(range(entry + 1) for entry in b[:-1])):
            if starts := [d for d in leads if divides(d[:-1], line)]:
                d, shift = min(starts, key=lambda d: d[-1]), minus(b, line)
                covered = max(
                    (span[-1] for span in self.auxiliary[array] if divides(shift, span)), default=-1
                )
                weights[d] += max(0, b[-1] - d[-1] - covered)
        return weights

    def _vote(self, symbol: int, cells: range) -> None:
        r"""Give the symbol the value that lets the footprint grow least: Feng and Rao's majority vote."""
        forms = self._schedule.forms
        ballots: dict[FieldElement, int] = {}
        self.symbols[symbol] = self._field.zero()
        for cell in cells:
            array, position, b = self._cells[cell]
            slope = 1 if forms is None else self._coefficients[forms.starts[cell + 1] - 1]
            self._store(cell)
            for d, weight in self._tally(list(self.minimal[position]), array, b).items():
                if (
                    weight
                    and (delta := self._discrepancy(self.minimal[position][d], array, minus(b, d)))
                    is not None
                ):
                    ballots[-delta / slope] = ballots.get(-delta / slope, 0) + weight
        self.symbols[symbol] = max(ballots, key=ballots.__getitem__, default=self._field.zero())

    def _store(self, cell: int) -> None:
        array, position, b = self._cells[cell]
        if (forms := self._schedule.forms) is None:
            value = self.symbols[cell]
        else:
            span = range(forms.starts[cell], forms.starts[cell + 1])
            value = sum(
                (self._coefficients[k] * self.symbols[forms.symbols[k]] for k in span), self._field.zero()
            )
            value **= int(self._schedule.powers[cell])
        self._table[array][position, b] = value

    def _reduce(self, position: int, lead: Exponent) -> None:
        f = self.minimal[position][lead]
        self.minimal[position][lead] = remainder(f, self.minimal, self._schedule.order, (position, lead))
