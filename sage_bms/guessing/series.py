r"""
What recurrences and initial values give in closed form: a far-away term, and the generating function.
"""

import operator
import pickle
from functools import partial, reduce
from itertools import count, takewhile
from typing import Any, TypeAlias

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.ideal import Ideal_generic
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_bms._arguments.integers import read_index
from sage_bms._arguments.notices import warn
from sage_bms._arguments.tables import check_size
from sage_bms._types import (
    Array,
    Exponent,
    FieldElement,
    IndexLike,
    Polynomial,
    PolynomialRing,
    TableLike,
)
from sage_bms.arrays.extension import (
    extend_array,
    extrapolating,
    over_integers,
    refuse_table_recurrences,
    whole_number,
)
from sage_bms.arrays.recurrences import Recurrences
from sage_bms.groebner.quotient import Quotient
from sage_bms.groebner.zero_dimensional import basis_polynomials, ideal_quotient
from sage_bms.guessing.confirmation import SearchOptions
from sage_bms.guessing.driver import make_guess
from sage_bms.guessing.oracle import Oracle
from sage_bms.guessing.probes import level
from sage_bms.guessing.recurrent_array import RecurrentArray
from sage_bms.guessing.result import GuessedRecurrences
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials import dense
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, common_ring, from_terms, leading_exponent, terms
from sage_bms.monomials.staircase import is_finite, minus, moved, predecessors, standard_exponents
from sage_bms.univariate.polynomials import numerator, to_sage

#: A result, an ideal, its generators, or one polynomial.
RecurrencesLike: TypeAlias = Any

#: A power whose coefficients would take more bytes than this is refused.
_MOST_BYTES = 10**9
#: A guessed fraction is held against the values that take no more than this many terms of its series.
_FARTHEST_LEVEL = 4096


def _has_stopped(recurrences: RecurrencesLike) -> bool:
    return isinstance(recurrences, GuessedRecurrences) and not recurrences.is_unique()


def _read(
    recurrences: RecurrencesLike, initial_values: TableLike, algorithm: str | None
) -> tuple[PolynomialRing, Quotient, Array]:
    r"""Return the ring, the quotient by the recurrences, and the values on its staircase."""
    if not isinstance(recurrences, Recurrences):
        refuse_table_recurrences(recurrences)
        if initial_values is None:
            raise ValueError("a basis needs initial_values")
        return _read_basis(recurrences, initial_values, algorithm, False)
    is_guessed = isinstance(recurrences, GuessedRecurrences)
    if _has_stopped(recurrences):
        raise ValueError(
            "the search stopped at a bound or at the end of the data, "
            "so no finite set of values determines the array"
        )
    with extrapolating(recurrences, initial_values) as table:
        return _read_basis(recurrences.polynomials(), table, algorithm, is_guessed and initial_values is None)


def _read_basis(
    recurrences: RecurrencesLike, initial_values: TableLike, algorithm: str | None, is_verified: bool
) -> tuple[PolynomialRing, Quotient, Array]:
    if not isinstance(recurrences, Ideal_generic):
        ring, basis = common_ring(
            recurrences if isinstance(recurrences, list | tuple | set) else [recurrences]
        )
        recurrences = ring.ideal(basis)
    ring = recurrences.ring()
    check_ring(ring)
    A = arithmetic(ring.base_ring(), algorithm)
    quotient = ideal_quotient(A, recurrences, check=not is_verified)
    staircase = [s for _, s in quotient.staircase]
    if is_verified and all(s in initial_values for s in staircase):
        return ring, quotient, A.encode([initial_values[s] for s in staircase])
    shape = np.max([quotient.origin[1], *staircase], axis=0) + 1
    basis = basis_polynomials(A, ring, *quotient.in_exponents())
    box = extend_array(basis, initial_values, shape.tolist(), algorithm=algorithm)
    return ring, quotient, A.encode([reduce(operator.getitem, s, box) for s in staircase])


def far_term(
    recurrences: RecurrencesLike,
    index: IndexLike,
    initial_values: TableLike = None,
    *,
    algorithm: str | None = None,
) -> FieldElement:
    r"""
    Return one term of a recurrent array, without computing the terms before it.

    INPUT:

    - ``recurrences`` -- a result of :func:`~sage_bms.guess_relations` or :func:`~sage_bms.bms`; or a
      zero-dimensional ideal, its generators, or one polynomial in one variable. Monic polynomials may lie
      over `\ZZ`; or over `\ZZ/m`, if they are a Gröbner basis
    - ``index`` -- an integer for each variable, of any size. It may be negative in a direction in which the
      recurrences can be run backwards
    - ``initial_values`` -- a table, as for :func:`~sage_bms.extend_array`; by default that of the result
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel where it applies

    The number of field operations grows with the logarithm of the index. Over an infinite
    field, a term that would take more than about `10^9` bytes is refused. Going past the table of a
    result gives a warning, unless the table determines the recurrences and spare entries confirm them.

    EXAMPLES::

        sage: from sage_bms import far_term, guess_relations
        sage: R.<x,y> = GF(1009)[]
        sage: result = guess_relations(lambda i, j: fibonacci(i) * 3^j + i*j, R)
        sage: i, j = 10^100, 10^50
        sage: far_term(result, (i, j))
        690
        sage: (matrix(GF(1009), [[1, 1], [1, 0]])^i)[0, 1] * GF(1009)(3)^j + i*j
        690

    From a basis and initial values::

        sage: S.<t> = QQ[]
        sage: far_term(t^2 - t - 1, 100, [0, 1]), far_term(t^2 - t - 1, -6, [0, 1])
        (354224848179261915075, -8)
        sage: far_term(t^2 - t - 1, 10^100, [0, 1])
        Traceback (most recent call last):
        ...
        ValueError: the term is too large to hold: it takes more than 10^9 bytes

    The last nine digits of such a term::

        sage: far_term((t^2 - t - 1).change_ring(Zmod(10^9)), 10^100, [0, 1])
        560546875
    """
    if monic := over_integers(recurrences):
        if monic[0].base_ring() is ZZ:
            rational = [f.change_ring(QQ) for f in monic]
            return whole_number(far_term(rational, index, initial_values, algorithm=algorithm))
        return _far_residue(monic, index, initial_values, algorithm)
    if type(recurrences) is Recurrences and initial_values is None:
        ring, table = recurrences.ring(), recurrences.table()
        arithmetic(ring.base_ring(), algorithm)  # refuses what cannot be had
        index = read_index(index, ring.ngens(), signed=True, bounded=False)
        if isinstance(table, dict) and index in table:
            return table[index]
    ring, quotient, state = _read(recurrences, initial_values, algorithm)
    A = quotient.arithmetic
    for variable, steps in enumerate(read_index(index, ring.ngens(), signed=True, bounded=False)):
        if steps and state.any():
            minimal, states = quotient.minimal_polynomial(state, variable)
            if steps < 0 and not minimal[0]:
                raise ValueError(f"the recurrences cannot be run backwards in {ring.gen(variable)}")
            weights = A.encode(_power_modulo(to_sage(A, minimal), steps).list())
            state = A.matmul(weights[None], states[: len(weights)])[0]
    return A.element(state[0]) if len(state) else A.field.zero()


def _far_residue(
    basis: list[Polynomial], index: IndexLike, initial_values: TableLike, algorithm: str | None
) -> FieldElement:
    r"""Do :func:`far_term`'s work modulo a composite number, by characteristic polynomials, with no division."""
    ring, leads = basis[0].parent(), [leading_exponent(f) for f in basis]
    index = read_index(index, ring.ngens(), signed=True, bounded=False)
    if initial_values is None:
        raise ValueError("a basis needs initial_values")
    if not is_finite(leads, ring.ngens()):
        raise ValueError(
            f"the leading terms leave infinitely many initial values free; over {ring.base_ring()} give a Gröbner basis"
        )
    staircase = list(standard_exponents(MonomialOrder.of_ring(ring), leads))

    def values(table: TableLike, places: list[Exponent]) -> list[FieldElement]:
        box = extend_array(basis, table, (np.max(leads, axis=0) + 1).tolist(), algorithm=algorithm)
        return [reduce(operator.getitem, e, box) for e in places]

    def weights(f: Polynomial, variable: int) -> list[FieldElement]:
        if index[variable] < 0 and not f[0].is_unit():
            raise ValueError(f"the recurrences cannot be run backwards in {ring.gen(variable)}")
        return _power_modulo(f, index[variable]).list()

    state, zero = values(initial_values, staircase), ring.base_ring().zero()
    if not staircase:
        return zero
    if len(basis) == ring.ngens() == 1:
        f = ring.base_ring()["t"]({e: c for (e,), c in terms(basis[0]).items()})
        return sum(map(operator.mul, weights(f * ~f.lc(), 0), state), zero)
    row = matrix([state])
    for variable in range(ring.ngens()):
        places = [moved(s, variable) for s in staircase]
        try:
            step = matrix([values({e: int(e == s) for e in staircase}, places) for s in staircase])
        except ValueError:
            raise ValueError(f"over {ring.base_ring()} the recurrences must be a Gröbner basis") from None
        start, row = row, 0 * row
        for c in reversed(weights(step.charpoly(), variable)):
            row = row * step + c * start
    return row[0, 0]


def _power_modulo(f: Polynomial, exponent: int) -> Polynomial:
    r"""Return a power of the variable modulo a monic polynomial."""
    base = f.parent().gen() % f if exponent >= 0 else -f.shift(-1) * ~f[0]
    power, length, exponent = f.parent().one(), 0, abs(exponent)
    is_watched = not f.base_ring().is_finite()
    for left in reversed(range(exponent.bit_length())):
        power = power * power % f
        if exponent >> left & 1:
            power = power * base % f
        # Well past the degree, the length either doubles with the exponent or hardly grows at all.
        if is_watched and exponent >> left >= 64 * f.degree() and exponent >> 16:
            before, length = length, len(pickle.dumps(power))
            if before:
                is_watched = length < 1000 * f.degree() or 2 * length < 3 * before
                if not is_watched and length << left > _MOST_BYTES:
                    raise ValueError("the term is too large to hold: it takes more than 10^9 bytes")
    return power


def generating_function(
    recurrences: RecurrencesLike, initial_values: TableLike = None, *, algorithm: str | None = None
) -> FractionFieldElement:
    r"""
    Return the series `\sum_e u_e X^e` of a recurrent array as a rational function.

    INPUT:

    - ``recurrences`` -- a result of :func:`~sage_bms.guess_relations` or :func:`~sage_bms.bms`; or a
      zero-dimensional ideal, its generators, or one polynomial in one variable
    - ``initial_values`` -- a table, as for :func:`~sage_bms.extend_array`; by default that of the result
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel where it applies

    OUTPUT: an element of the ring's fraction field. There is a warning where :func:`far_term` gives one.

    EXAMPLES::

        sage: from sage_bms import generating_function, guess_relations
        sage: R.<x,y> = QQ[]
        sage: generating_function([x - 2, y^2 - y - 1], [[0, 1]]) == y / (1 - 2*x) / (1 - y - y^2)
        True

    Where guessing found recurrences but no finite footprint, the numerator is guessed too, from
    the values already asked for, and a warning says so. These are the Delannoy numbers::

        sage: D = lambda m, n: sum(binomial(m, k) * binomial(n, k) * 2^k for k in range(m + 1))
        sage: 1 / generating_function(guess_relations(D, R, max_size=30))
        doctest:...: UserWarning: the search found no finite footprint, so this generating function is a guess...
        -x*y - x - y + 1
    """
    if _has_stopped(recurrences) and initial_values is None:
        return _guessed_fraction(recurrences, algorithm)
    ring, quotient, state = _read(recurrences, initial_values, algorithm)
    A, origin = quotient.arithmetic, (0,) * ring.ngens()
    if not state.any():
        return ring.fraction_field().zero()
    # The denominator is a product of one polynomial for each variable, whose degrees bound the numerator.
    factors = [quotient.minimal_polynomial(state, i)[0] for i in range(ring.ngens())]
    shape = tuple(len(factor) - 1 for factor in factors)
    check_size(shape)
    array, box, denominator = RecurrentArray(quotient, state), A.zeros(shape), ring.one()
    last = ring.ngens() - 1
    for line in np.ndindex(shape[:-1]):
        box[line] = quotient.sequences(array.state((*line, 0)), last, [quotient.origin], shape[-1])[:, 0]
    for i, factor in enumerate(factors):
        denominator *= from_terms(
            ring, {moved(origin, i, k): c for k, c in enumerate(A.decode(factor)[::-1])}
        )
        box = np.flip(np.apply_along_axis(partial(numerator, A, factor), i, box), i)
    (top,) = dense.polynomials(ring, A, np.argwhere(np.ones(shape, bool)), box.reshape(1, box.size))
    return ring.fraction_field()(top, denominator)


def _guessed_fraction(result: GuessedRecurrences, algorithm: str | None) -> FractionFieldElement:
    r"""
    Return the generating function of an array with an infinite staircase.

    Multiplying the series by the reversed relations leaves only terms near the boundary. The recurrences of
    the lines along the axes clear those in turn, and what is left must end well inside the known values.
    """
    ring, table = result.ring(), result.table()
    origin, zero = (0,) * ring.ngens(), ring.base_ring().zero()
    arithmetic(ring.base_ring(), algorithm)  # refuses what cannot be had
    known: dict[Exponent, FieldElement] = {}
    for e in sorted(table):
        if all(a in known for a in predecessors(e)):
            known[e] = table[e]
    series, denominator = from_terms(ring, known), ring.one()

    def times_reversed(g: dict[Exponent, FieldElement]) -> dict[Exponent, FieldElement]:
        nonlocal series, denominator
        top = tuple(map(max, zip(*g, strict=True)))
        factor = from_terms(ring, {minus(top, a): c for a, c in g.items()})
        product = {e: c for e, c in terms(series * factor).items() if e in known}
        series, denominator = from_terms(ring, product), denominator * factor
        return product

    failure = ValueError("the values asked for show no rational generating function; a larger bound may")
    if not result.polynomials():
        raise failure
    for g in result.polynomials():
        left = times_reversed(terms(g))
    depth = np.max(list(terms(denominator)), axis=0) + 1
    for i in range(ring.ngens()):
        for start in np.ndindex(*depth[:i], 1, *depth[i + 1 :]):
            places = takewhile(known.__contains__, (moved(start, i, k) for k in count()))
            line = [left.get(e, zero) for e in places]
            if any(line[len(line) // 4 :]):
                oracle = Oracle(line.__getitem__, ring.base_ring(), 1)
                options = SearchOptions(len(line) // 3, len(line), spare=len(line) // 3, horizon=0)
                found = make_guess(oracle, MonomialOrder([[1]]), options, algorithm)
                if found.bound:
                    raise failure
                (g,) = found.polynomials(ring.base_ring()["t"])
                left = times_reversed({moved(origin, i, k): c for (k,), c in terms(g).items()})
    if tuple(2 * np.max([origin, *left], axis=0) + 2) not in known:
        raise failure
    if not _expands_to(terms(series), terms(denominator), {e: table[e] for e in table.keys() - known}):
        raise failure
    warn("the search found no finite footprint, so this generating function is a guess and may be wrong")
    return ring.fraction_field()(series, denominator)


def _expands_to(
    top_terms: dict[Exponent, FieldElement],
    denominator: dict[Exponent, FieldElement],
    values: dict[Exponent, FieldElement],
) -> bool:
    r"""Return whether a fraction's series has these coefficients, of those that are within reach."""
    values = {e: value for e, value in values.items() if level(e) <= _FARTHEST_LEVEL}
    if (first := denominator.get((0,) * len(next(iter(denominator))))) is None:
        return False
    series: dict[Exponent, FieldElement] = {}
    for e in sorted({a for top in values for a in np.ndindex(*(entry + 1 for entry in top))}):
        earlier = sum(c * series.get(minus(e, a), 0) for a, c in denominator.items())
        series[e] = (top_terms.get(e, 0) - earlier) / first
    return all(series[e] == value for e, value in values.items())
