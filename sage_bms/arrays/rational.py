r"""
Sakata's algorithm over the rationals: modulo primes, lifted, and proved.

The proof is the algorithm's own invariant, checked exactly. The minimal polynomials hold on the whole segment.
Each auxiliary polynomial holds before its span and fails there, so that no leading monomial divides that span.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count, takewhile
from operator import itemgetter
from random import Random
from typing import Any, cast

import numpy as np
from gmpy2 import is_prime, mpz
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms._types import Array, Exponent
from sage_bms.arrays.engine import AuxiliarySet, Engine, FinalState, Relation
from sage_bms.arrays.ordered_table import OrderedTable, cells_at, row_numbers
from sage_bms.arrays.schedule import VISIT, Schedule
from sage_bms.groebner.quotient import LazyTails
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.lifting import RationalVector, guesses, is_lifted
from sage_bms.monomials.module_order import ModuleOrder, Term
from sage_bms.univariate.large_primes import quickest_recurrence

#: The minimal and the auxiliary polynomials.
Polynomials = tuple[list[Relation], AuxiliarySet]
#: Each polynomial's span, or ``None`` for a minimal one; its leading term; and its terms.
_Shape = tuple[tuple[Exponent | None, Term, bytes], ...]


def of_sequence(A: Arithmetic, values: Array) -> Polynomials:
    r"""Return what the engine would for one sequence, by the quickest way for a long one."""

    def relation(f: Array) -> Relation:
        support = np.flatnonzero(f)
        return Relation((0, (len(f) - 1,)), cells_at((0,), support[:, None]), f[support])

    minimal, auxiliary = quickest_recurrence(A, values)
    return [relation(minimal)], {(0, (len(minimal) - 2,)): relation(auxiliary)} if len(auxiliary) else {}


def _modulo(table: OrderedTable, A: Arithmetic, values: RationalVector) -> OrderedTable:
    pieces = np.split(values.modulo(A), np.cumsum([len(part.values) for part in table.parts.values()])[:-1])
    parts = {
        k: part._replace(values=piece) for (k, part), piece in zip(table.parts.items(), pieces, strict=True)
    }
    return OrderedTable(A, table.order, parts, table.generators)


def trial_table(table: OrderedTable) -> OrderedTable:
    r"""
    Return a rational table modulo a prime of 63 bits that is drawn by its entries, and any other table as it is.

    It shows quickly which methods lead nowhere. No claim about an answer rests on it.
    """
    if not is_lifted(table.arithmetic, table.algorithm):
        return table
    values = RationalVector.of(table.values)
    return _modulo(table, _trial_field(values), values)


def _trial_field(values: RationalVector) -> Arithmetic:
    start = Random(str(list(map(hex, values.numerators)))).randrange(1 << 62, 1 << 63)
    return arithmetic(GF(next(p for p in count(start) if is_prime(p) and values.denominator % p)))


def _shape(f: Relation) -> tuple[Term, bytes]:
    return f.lead, f.terms.astype(np.int64).tobytes()


def _relation(lead: Term, terms: bytes, coefficients: Array) -> Relation:
    r"""Undo :func:`_shape`. Coefficients are lifted in reverse, since the first tend to be the longest."""
    return Relation(
        lead, np.frombuffer(terms, np.int64).reshape(len(coefficients), -1).copy(), coefficients[::-1]
    )


def lifted_relations(
    table: OrderedTable, method: Callable[[OrderedTable], list[Relation] | None]
) -> Iterator[list[Relation]]:
    r"""Yield guesses at what a method gives for the table, with an empty list for ``None``."""
    values = RationalVector.of(table.values)

    def image(A: Arithmetic) -> tuple[tuple[tuple[Term, bytes], ...], list[Array]]:
        relations = method(_modulo(table, A, values)) or []
        return tuple(map(_shape, relations)), [A.to_integers(f.coefficients[::-1]) for f in relations]

    for shapes, lifted in guesses(image):
        yield [_relation(*shape, c.entries()) for shape, c in zip(shapes, lifted, strict=True)]


def lifted_run(order: ModuleOrder, cells: Array, entries: Array) -> Polynomials:
    r"""Return the polynomials for the entries of one array on an initial segment, in reading order."""
    exponents, values = cells[:, 2:], RationalVector.of(entries)
    schedule = cache(lambda: Schedule(order, cells, np.full(len(cells), VISIT)))

    def run(A: Arithmetic, symbols: Array) -> Polynomials:
        if order.variables == 1:
            return of_sequence(A, symbols)
        return cast(FinalState, Engine(A, schedule()).run(symbols))[:2]

    def lift(is_lazy: bool) -> Polynomials:
        spans: dict[_Shape, list[tuple[int, Exponent]]] = {}

        def image(A: Arithmetic) -> tuple[_Shape, list[Array]]:
            minimal, auxiliary = run(A, values.modulo(A))
            # A sequence's auxiliary polynomial is long, and not needed as a proof if 2L terms fix a recurrence of
            # order L: their Hankel matrix is regular modulo the prime, and so over the rationals.
            is_spared = is_lazy and 0 < 2 * minimal[0].lead[1][0] <= len(exponents)
            listed: list[tuple[Exponent | None, Relation]] = [(None, f) for f in minimal]
            listed += [] if is_spared else [(span, g) for (_, span), g in auxiliary.items()]
            shape = tuple((span, *_shape(f)) for span, f in listed)
            spans[shape] = list(auxiliary)
            return shape, [A.to_integers(f.coefficients[::-1]) for _, f in listed]

        for shape, lifted in guesses(image):
            found = [
                (span, _relation(lead, terms, c), d)
                for (span, lead, terms), (c, d) in zip(shape, lifted, strict=True)
            ]
            if all(_is_proved(exponents, values, *entry) for entry in found):
                break
        written = [
            (span, f._replace(coefficients=RationalVector(f.coefficients, d).entries()))
            for span, f, d in found
        ]
        minimal = [f for span, f in written if span is None]
        auxiliary = {(0, span): g for span, g in written if span is not None}
        if len(auxiliary) < len(spans[shape]):
            later: Any = cache(lambda place: lift(False)[1][place])
            return minimal, cast(AuxiliarySet, LazyTails(spans[shape], later))
        return minimal, auxiliary

    return lift(order.variables == 1)


def lifted_votes(engine: Engine, symbols: Array, primes: int) -> FinalState | None:
    r"""
    Return the end of a run with votes on one array, or ``None`` if so many primes do not give the votes.

    The votes need no proof: any values in the holes will do, and the run on the filled table is proved. They are
    still compared with those modulo the trial prime, lest entries that the first primes divide get other votes.
    """
    schedule, values, tried = engine.schedule, RationalVector.of(symbols), count()
    holes, trial = np.flatnonzero(schedule.roles >= 0), _trial_field(values)

    def run(A: Arithmetic) -> FinalState | None:
        return Engine(A, schedule, engine.limit).run(values.modulo(A), reduce=False)

    def image(A: Arithmetic) -> tuple[bool, list[Array]]:
        if next(tried) > primes:
            return False, []
        if (state := run(A)) is None or [f.lead for f in state.minimal] != leads:
            raise ZeroDivisionError("a discrepancy vanishes")
        return True, [A.to_integers(state.symbols[holes])]

    if (expected := run(trial)) is None:
        return None
    leads = [f.lead for f in expected.minimal]
    for _, [votes] in takewhile(itemgetter(0), guesses(image)):
        if (
            votes.denominator % int(trial.field.order())
            and (votes.modulo(trial) == expected.symbols[holes]).all()
        ):
            filled = symbols.copy()
            filled[holes] = votes.entries()
            minimal, auxiliary = lifted_run(schedule.order, schedule.cells, filled)
            if [f.lead for f in minimal] == leads:
                return FinalState(minimal, auxiliary, expected.size, filled)
    return None


def _is_proved(
    exponents: Array, values: RationalVector, span: Exponent | None, f: Relation, denominator: mpz
) -> bool:
    r"""Return whether numerators hold at every shift in a segment, or up to a span where the discrepancy is 1."""
    shifts = exponents[(exponents >= f.lead[1]).all(axis=1)] - f.lead[1]
    if span is not None:
        shifts = shifts[: 1 + np.argmax((shifts == span).all(axis=1))]
    numbers, starts, offsets = row_numbers(exponents, shifts, f.terms[:, 1:])
    by_number = np.argsort(numbers)
    ordered, entries = numbers[by_number], values.numerators[by_number]
    sums = [np.dot(entries[np.searchsorted(ordered, offsets + start)], f.coefficients) for start in starts]
    if span is not None and sums.pop() != denominator * values.denominator:
        return False
    return all(f.coefficients) and not any(sums)
