r"""
The recurrences, with constant or polynomial coefficients, of a table in hand.
"""

from contextlib import closing, suppress

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing as polynomial_ring
from sage.rings.rational_field import QQ

from sage_bms._arguments.integers import read_count
from sage_bms._arguments.notices import warn
from sage_bms._progress import StatusLine
from sage_bms._types import Array, Exponent, Field, FieldElement, Polynomial, PolynomialRing, TableLike
from sage_bms.guessing.oracle import UnluckyPrime
from sage_bms.guessing.tables.arrays import ArraySearch
from sage_bms.guessing.tables.candidates import Candidate, Trial
from sage_bms.guessing.tables.entries import entries_of
from sage_bms.guessing.tables.result import TableRecurrences
from sage_bms.guessing.tables.sequences import SequenceSearch
from sage_bms.linear.lifting import RationalVector, prime_fields
from sage_bms.monomials.polynomials import from_terms
from sage_bms.monomials.staircase import minus


def guess(
    table: TableLike,
    *,
    order: int | None = None,
    degree: int | None = None,
    field: Field | None = None,
    progress: bool | None = None,
) -> TableRecurrences:
    r"""
    Return the linear recurrences, with constant or polynomial coefficients, that a table confirms.

    INPUT:

    - ``table`` -- exact values: a list, nested lists whose rows may differ in length, a dictionary from indices,
      a vector, a matrix, a NumPy array, or a power series in any number of variables. ``None`` is a hole
    - ``order`` -- (default: ``None``) the largest shift in each index; by default as the data allow
    - ``degree`` -- (default: ``None``) the largest total degree of the coefficients; by default as the data allow
    - ``field`` -- (default: ``None``) the field in which to read the entries; by default theirs, and `\QQ` for integers
    - ``progress`` -- (default: ``None``) whether a long search shows how far it is; by default in a terminal
      or a notebook

    OUTPUT: a :class:`TableRecurrences`. Each relation holds exactly wherever the table has its entries, and has
    foretold entries that had no part in finding it. That is evidence, and no proof, that it holds beyond the table:
    no test can see through a table that obeys a false rule to its end, as 100 terms of `\lfloor \pi n \rfloor` do.
    A sequence gets one relation, that of the least order which is confirmed.

    EXAMPLES::

        sage: from sage_bms import guess
        sage: found = guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]); found
        (n + 2)*u(n + 1) = (4*n + 2)*u(n)    (confirmed by 6 spare equations)
        sage: found.term(20)
        6564120420

    A triangle::

        sage: guess([[stirling_number2(n, k) for k in range(n + 1)] for n in range(12)])
        u(n + 1, k + 1) = (k + 1)*u(n, k + 1) + u(n, k)    (confirmed by ... spare equations)

    With no relation, the result says what was ruled out::

        sage: guess(primes_first_n(100))
        No recurrence is confirmed by the 100 entries
        (ruled out up to order 1 with degree 48; ...; order 49 with degree 0)
    """
    order = None if order is None else read_count("order", order, 0)
    degree = None if degree is None else read_count("degree", degree, 0)
    entries, primes = entries_of(table, field), prime_fields()
    kind = SequenceSearch if entries.dimension == 1 else ArraySearch
    found: list[Candidate]
    with closing(StatusLine(progress, delay=1)) as line:
        while True:
            with suppress(UnluckyPrime):
                search = kind(Trial(entries, primes, line.show), order, degree)
                found = search.run()
                break
    if (
        found
        and order is None
        and kind is SequenceSearch
        and entries.field is QQ
        and _may_be_decimal(entries.values)
    ):
        warn(
            "a relation is withheld, since terms made from decimal digits obey such a one only up to the next power "
            f"of ten; give terms past that, or order={found[0].shifts()[-1][0]} if digits play no part"
        )
        found = []
    essential = search.essential() if isinstance(search, ArraySearch) else range(len(found))
    ring = _index_ring(entries.field, entries.dimension)
    relations = [_relation(ring, candidate) for candidate in found]
    return TableRecurrences(
        dict(
            zip(map(tuple, entries.indices.tolist()), entries.arithmetic.decode(entries.values), strict=True)
        ),
        [(relations[k], found[k].spare) for k in essential],
        [relation for k, relation in enumerate(relations) if k not in essential],
        _largest(search.ruled_out),
    )


def _may_be_decimal(terms: Array) -> bool:
    r"""
    Return whether terms drift with the period of decimal digits, and end before a further digit could show.

    The periods 9 and 81 are those of the numbers that lack a digit.
    """

    def is_polynomial(period: int, degree: int, count: int) -> bool:
        late = terms[-count:]
        for _ in range(degree + 1):
            late = late[period:] - late[:-period]
        return not late.any()

    return any(
        4 * period <= len(terms) <= 10 * (period + 1)
        and is_polynomial(period, 2, 4 * period)
        and not is_polynomial(period, 0, 4 * period)
        and not any(is_polynomial(part, 2, 4 * period) for part in range(1, period) if period % part == 0)
        for period in (9, 10, 81, 100)
    )


def _index_ring(field: Field, dimension: int) -> PolynomialRing:
    r"""Return the polynomials in the indices, under names that the field does not use."""
    taken = set() if field is QQ else set(field.gens_dict_recursive())
    names = (
        [["n"], ["n", "k"], ["n", "i", "j"]][dimension - 1]
        if dimension < 4
        else [f"n{k}" for k in range(dimension)]
    )
    while taken.intersection(names):
        names = [name + name[0] for name in names]
    return polynomial_ring(field, names)


def _relation(ring: PolynomialRing, candidate: Candidate) -> dict[Exponent, Polynomial]:
    r"""Return a relation with shifts from 0. Its leading coefficient is monic, or positive among coprime integers."""
    scalars, coefficients = candidate.scalars, dict[Exponent, dict[Exponent, FieldElement]]()
    if ring.base_ring() is QQ:
        scalars = RationalVector(RationalVector.of(scalars).numerators, 1).entries()
    for (s, e), c in zip(candidate.unknowns, scalars, strict=True):
        coefficients.setdefault(s, {})[e] = c
    relation = {s: from_terms(ring, coefficients[s]) for s in sorted(coefficients)}
    if any(low := tuple(map(min, zip(*relation, strict=True)))):
        indices = [n - k for n, k in zip(ring.gens(), low, strict=True)]
        relation = {minus(s, low): ring(c(*indices)) for s, c in relation.items()}
    top = relation[max(relation)].lc()
    scale = top.sign() if ring.base_ring() is QQ else ~top
    return {s: c * scale for s, c in relation.items()}


def _largest(ansatze: list[tuple[Exponent, int]]) -> list[tuple[Exponent, int]]:
    r"""Return the ansätze that lie in no other."""
    kept: list[tuple[Exponent, int]] = []
    for box, degree in sorted(set(ansatze), reverse=True):
        if not any(degree <= more and min(minus(other, box)) >= 0 for other, more in kept):
            kept.append((box, degree))
    return kept[::-1]
