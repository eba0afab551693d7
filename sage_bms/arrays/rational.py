r"""
Sakata's algorithm over the rationals: modulo primes, lifted, and proved.

The proof is the algorithm's own invariant, checked exactly. The minimal polynomials hold on the whole segment.
Each auxiliary polynomial holds before its span and fails there, so that no leading monomial divides that span.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import count, islice, takewhile
from operator import itemgetter
from random import Random
from typing import Any, cast

import numpy as np
from gmpy2 import mpz, next_prime
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms._types import Array, Exponent
from sage_bms.arrays.engine import AuxiliarySet, Engine, FinalState, Relation
from sage_bms.arrays.ordered_table import OrderedTable, cells_at, row_numbers
from sage_bms.arrays.runs import PreparedRun, with_roles
from sage_bms.arrays.schedule import VISIT, Schedule
from sage_bms.groebner.quotient import LazyTails
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.lifting import RationalVector, guesses, is_lifted
from sage_bms.monomials.module_order import ModuleOrder, Term
from sage_bms.univariate.large_primes import quickest_recurrence

#: Up to so many rational entries, fractions are faster than primes.
_FEW_FRACTIONS = 32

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


def takes_primes(table: OrderedTable, count: int) -> bool:
    r"""Return whether a run on so many cells is best made modulo primes."""
    return count > _FEW_FRACTIONS and table.is_plain() and is_lifted(table.arithmetic, table.algorithm)


def trial_tables(table: OrderedTable) -> list[OrderedTable]:
    r"""
    Return a rational table modulo two primes of 63 bits that are drawn by its entries, if it is worth that.

    They show quickly which methods lead nowhere. No claim about an answer rests on them, and no choice on one alone.
    """
    if len(table.cells) <= _FEW_FRACTIONS or not is_lifted(table.arithmetic, table.algorithm):
        return []
    values = RationalVector.of(table.values)
    primes = (p for p in _trial_primes(values) if values.denominator % p)
    return [_modulo(table, arithmetic(GF(p, proof=False)), values) for p in islice(primes, 2)]


def _trial_primes(values: RationalVector) -> Iterator[int]:
    draw = Random(str(list(map(hex, [values.denominator, *values.numerators]))))
    while True:
        yield int(next_prime(draw.randrange(1 << 62, 1 << 63)))


def _is_congruent(entries: Array, residues: Array, A: Arithmetic) -> bool:
    values = RationalVector.of(entries)
    return values.denominator % int(A.field.order()) != 0 and np.array_equal(values.modulo(A), residues)


def are_congruent(relations: list[Relation], images: list[Relation], A: Arithmetic) -> bool:
    r"""Return whether rational relations have these images in a prime field, with the same terms."""
    if list(map(_shape, relations)) != list(map(_shape, images)):
        return False
    entries, residues = (np.concatenate([f.coefficients for f in side]) for side in (relations, images))
    return _is_congruent(entries, residues, A)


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


def _lifted(
    exponents: Array,
    tested: Array,
    entries: Array,
    run: Callable[[Arithmetic, Array], Polynomials],
    is_spared: Callable[[list[Relation]], bool],
) -> Polynomials:
    r"""
    Return what ``run`` would for rational entries at some exponents; ``tested`` are those that it visits, in turn.

    The auxiliary polynomials tend to be the longest. Where the minimal ones need no such proof, they wait until read.
    """
    values = RationalVector.of(entries)

    @cache
    def lift(is_lazy: bool) -> Polynomials:
        spans: dict[_Shape, list[tuple[int, Exponent]]] = {}

        def image(A: Arithmetic) -> tuple[_Shape, list[Array]]:
            minimal, auxiliary = run(A, values.modulo(A))
            listed: list[tuple[Exponent | None, Relation]] = [(None, f) for f in minimal]
            listed += (
                [] if is_lazy and is_spared(minimal) else [(span, g) for (_, span), g in auxiliary.items()]
            )
            shape = tuple((span, *_shape(f)) for span, f in listed)
            spans[shape] = list(auxiliary)
            return shape, [A.to_integers(f.coefficients[::-1]) for _, f in listed]

        for shape, lifted in guesses(image):
            found = [
                (span, _relation(lead, terms, c), d)
                for (span, lead, terms), (c, d) in zip(shape, lifted, strict=True)
            ]
            if all(_is_proved(exponents, tested, values, *entry) for entry in found):
                break
        written = [
            (span, f._replace(coefficients=RationalVector(f.coefficients, d).entries()))
            for span, f, d in found
        ]
        minimal = [f for span, f in written if span is None]
        auxiliary = {(0, span): g for span, g in written if span is not None}
        if len(auxiliary) < len(spans[shape]):
            return minimal, cast(AuxiliarySet, LazyTails(spans[shape], later))
        return minimal, auxiliary

    def later(place: tuple[int, Exponent]) -> Any:
        return lift(False)[1][place]

    return lift(True)


def lifted_segment(order: ModuleOrder, cells: Array, entries: Array) -> Polynomials:
    r"""Return the polynomials for the entries of one array on an initial segment, in reading order."""
    if order.variables > 1:
        run = partial(_polynomials, Schedule(order, cells), False)
        return _lifted(cells[:, 2:], cells[:, 2:], entries, run, lambda minimal: False)
    # If 2L terms fix a recurrence of order L, their Hankel matrix is regular modulo the prime, hence over QQ.
    return _lifted(
        cells[:, 2:], cells[:, 2:], entries, of_sequence, lambda f: 2 * f[0].lead[1][0] <= len(cells)
    )


def _polynomials(schedule: Schedule, reduce_each_step: bool, A: Arithmetic, symbols: Array) -> Polynomials:
    return cast(FinalState, Engine(A, schedule, None, reduce_each_step).run(symbols))[:2]


def lifted_box(run: PreparedRun) -> Polynomials:
    r"""
    Return the polynomials of a run without votes on one array, with no proof but that the minimal ones hold.

    For a :func:`~.runs.box_run` that is enough. They then hold in the whole infinite array, and their
    footprint is as large as the rank of its Hankel matrix modulo a prime, which no prime raises.
    """
    exponents, tested = run.schedule.cells[:, 2:], run.schedule.roles == VISIT
    polynomials = partial(_polynomials, run.schedule, run.reduce_each_step)
    return _lifted(exponents, exponents[tested], run.symbols, polynomials, lambda minimal: True)


def lifted_votes(
    run: PreparedRun, expected: list[tuple[Arithmetic, FinalState | None]], longest: int
) -> FinalState | None:
    r"""
    Return the end of a run with votes on one array, or ``None`` to leave the verdict to fractions.

    Any values in the holes will do, since the polynomials are checked on the filled table. That they are those which
    fractions would give is not proved, but they must have the images that are ``expected`` modulo the trial primes.
    """
    ends = [(A, state) for A, state in expected if state]
    if len(ends) < len(expected):
        return None
    schedule, values, first = run.schedule, RationalVector.of(run.symbols), ends[0][1]
    holes, tried = np.flatnonzero(schedule.roles >= 0), count()
    # A prime adds about eight digits. A few long entries are worked sooner in fractions than by many primes.
    primes = min(longest // 8, len(run.symbols) ** 2 // 32) + 8

    def image(A: Arithmetic) -> tuple[bool, list[Array]]:
        if next(tried) > primes:
            return False, []
        state = Engine(A, schedule, first.size).run(values.modulo(A), reduce=False)
        if state is None or state.size < first.size:
            raise ZeroDivisionError("a discrepancy vanishes")
        return True, [A.to_integers(state.symbols[holes])]

    for _, [lifted] in takewhile(itemgetter(0), guesses(image)):
        votes = lifted.entries()
        if all(_is_congruent(votes, state.symbols[holes], A) for A, state in ends):
            break
    else:
        return None
    if any(len(str(vote)) > longest for vote in votes):
        return None
    filled = run.symbols.copy()
    filled[holes] = votes
    plain = with_roles(schedule, np.minimum(schedule.roles, VISIT))
    minimal, auxiliary = lifted_box(PreparedRun(run.table, plain, filled))
    is_expected = all(are_congruent(minimal, state.minimal, A) for A, state in ends)
    return FinalState(minimal, auxiliary, first.size, filled) if is_expected else None


def _is_proved(
    exponents: Array,
    tested: Array,
    values: RationalVector,
    span: Exponent | None,
    f: Relation,
    denominator: mpz,
) -> bool:
    r"""Return whether numerators hold wherever they are tested, or up to a span where the discrepancy is 1."""
    shifts = tested[(tested >= f.lead[1]).all(axis=1)] - f.lead[1]
    if span is not None:
        shifts = shifts[: 1 + np.argmax((shifts == span).all(axis=1))]
    numbers, starts, offsets = row_numbers(exponents, shifts, f.terms[:, 1:])
    by_number = np.argsort(numbers)
    ordered, entries = numbers[by_number], values.numerators[by_number]
    sums: list[mpz] = []
    for batch in np.array_split(starts[:, None], 1 + len(starts) * len(offsets) // 4096):
        sums += np.dot(entries[np.searchsorted(ordered, batch + offsets)], f.coefficients).tolist()
    if span is not None and sums.pop() != denominator * values.denominator:
        return False
    return all(f.coefficients) and not any(sums)
