r"""
One guess from start to end: in the field itself or modulo primes.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_bms._types import (
    Array,
    Exponent,
    Polynomial,
    PolynomialRing,
)
from sage_bms.groebner.quotient import Quotient
from sage_bms.groebner.zero_dimensional import basis_polynomials
from sage_bms.guessing.confirmation import Confirmation, SearchOptions, needed_exponents
from sage_bms.guessing.evidence import holds_where_known
from sage_bms.guessing.oracle import BoundReached, Oracle, OracleTable, UnluckyPrime
from sage_bms.guessing.recurrent_array import RecurrentArray
from sage_bms.guessing.search import Search
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.lifting import Lifting, prime_fields
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.univariate.recurrence import shortest_recurrence


class Guess(NamedTuple):
    r"""The relations as tails over a staircase, how many values confirm them, and which bound was reached."""

    arithmetic: Arithmetic
    order: MonomialOrder
    staircase: list[Exponent]
    tails: dict[Exponent, Array]
    spare: int
    bound: str | None
    #: Whether the spare values of a complete search gave all the evidence that was asked for.
    is_confirmed: bool = False
    #: If the data ended before a proof did, the largest ``max_size`` for which they make one.
    proved_size: int | None = None

    def quotient(self) -> Quotient:
        r"""Return the quotient by the relations of a search that came to its end."""
        return Quotient.of_exponents(self.arithmetic, self.order, self.staircase, self.tails)

    def polynomials(self, ring: PolynomialRing) -> list[Polynomial]:
        r"""Return the relations, the smallest first."""
        return basis_polynomials(self.arithmetic, ring, self.staircase, self.tails)


def make_guess(oracle: Oracle, order: MonomialOrder, options: SearchOptions, algorithm: str | None) -> Guess:
    r"""
    Return what the search finds in a table.

    EXAMPLES::

        sage: from sage_bms.guessing.confirmation import SearchOptions
        sage: from sage_bms.guessing.driver import make_guess
        sage: from sage_bms.guessing.oracle import Oracle
        sage: from sage_bms.monomials.orders import MonomialOrder
        sage: make_guess(Oracle(lambda i: (2/3)^i, QQ, 1), MonomialOrder([[1]]), SearchOptions(9, 99), None).tails
        {(1,): array([2/3], dtype=object)}
    """
    if oracle.field is not QQ:
        return _search(oracle, arithmetic(oracle.field, algorithm), order, options)[1]
    primes, exact = prime_fields(algorithm), OracleTable(oracle, arithmetic(QQ))
    while True:
        try:
            search, image = _search(oracle, next(primes), order, options)
        except UnluckyPrime:
            continue
        if (tails := _lifted(search, image, primes)) is not None:
            guess = image._replace(arithmetic=exact.arithmetic, tails=tails)
            if _is_verified(guess, exact):
                return guess


def _lifted(search: Search, image: Guess, primes: Iterator[Arithmetic]) -> dict[Exponent, Array] | None:
    r"""Return the rational tails that further primes suggest, or ``None`` if they refute the first."""
    lifting, A = Lifting(), image.arithmetic
    tails: dict[Exponent, Array] | None = image.tails
    while tails is not None:
        residues = [A.to_integers(tails[m]) for m in image.tails]
        if (lifted := lifting.add(int(A.field.order()), residues)) is not None:
            return {m: tail.entries() for m, tail in zip(image.tails, lifted, strict=True)}
        for A in primes:
            with suppress(UnluckyPrime):
                tails = _solve(search, image, OracleTable(search.table.oracle, A))
                break
    return None


def _search(
    oracle: Oracle, A: Arithmetic, order: MonomialOrder, options: SearchOptions
) -> tuple[Search, Guess]:
    search = Search(OracleTable(oracle, A), order, options.max_size)
    confirmation = Confirmation(search, options)
    try:
        confirmation.run()
    except BoundReached as stop:
        tails = {m: search.tails[m] for m in confirmation.trusted_corners()}
        spare = min((len(search.shifts) - len(tail) for tail in tails.values()), default=0)
        return search, Guess(A, order, search.staircase, tails, spare, stop.args[0])
    spare = len(oracle.values.keys() - needed_exponents(search.staircase, search.tails))
    evidence = confirmation.is_confirmed, confirmation.proved_size
    return search, Guess(A, order, search.staircase, search.tails, spare, None, *evidence)


def _solve(search: Search, image: Guess, table: OracleTable) -> dict[Exponent, Array] | None:
    r"""Return the tails modulo a further prime, from the values already asked for."""
    if image.order.variables > 1 or image.bound or not image.staircase:
        return search.solve_in(table, image.tails)
    A, size = table.arithmetic, len(image.staircase)
    minimal, _ = shortest_recurrence(A, table.line((0,), range(2 * size)))
    if len(minimal) != size + 1:
        raise UnluckyPrime
    return {(size,): A.neg(minimal[:size])}


def _is_verified(guess: Guess, table: OracleTable) -> bool:
    r"""Return whether all that was checked modulo a prime is also true over the rationals."""
    if guess.bound:
        return all(holds_where_known(table, guess.staircase, *item) for item in guess.tails.items())
    quotient = guess.quotient()
    array = RecurrentArray(quotient, guess.arithmetic.array(map(table.at, guess.staircase)))
    return quotient.is_groebner() and all(array[e] == value for e, value in table.oracle.values.items())
