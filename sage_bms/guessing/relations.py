r"""
The recurrences of an array that is given by a function, from few of its values.
"""

import numpy as np
from sage.rings.rational_field import QQ

from sage_bms._arguments.integers import read_count
from sage_bms._arguments.tables import Table
from sage_bms._types import Field, Polynomial, PolynomialRing
from sage_bms.arrays.translator import Translator
from sage_bms.groebner.fglm import change_order
from sage_bms.groebner.ideals import ideal_basis
from sage_bms.guessing.confirmation import SearchOptions
from sage_bms.guessing.driver import Guess, make_guess
from sage_bms.guessing.evidence import is_refuted
from sage_bms.guessing.oracle import BlackBox, Oracle
from sage_bms.guessing.result import GuessedRecurrences
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring


def default_size(field: Field) -> int:
    r"""Return the size of staircase at which a search over ``field`` stops by default."""
    return 1000 if field is QQ or arithmetic(field).kernel is not None else 100


def guess_relations(
    f: BlackBox,
    ring: PolynomialRing,
    *,
    max_size: int | None = None,
    max_values: int = 10000,
    spare: int | None = None,
    horizon: int = 32,
    proof: bool = False,
    algorithm: str | None = None,
) -> GuessedRecurrences:
    r"""
    Return the linear recurrences of the array `u_e = f(*e)`, asking for few of its values.

    INPUT:

    - ``f`` -- a function of one Python integer for each variable, with exact values. It is called at most once
      for each index. It may raise ``IndexError`` or ``KeyError`` where it has no value: a spare one is then done
      without, and for any other the search stops at the end of the data. At the origin, the error is passed on
    - ``ring`` -- a polynomial ring over an exact field, with any global term order
    - ``max_size`` -- stop once the footprint is known to be larger; by default 1000 over `\QQ` and the
      fields of the compiled kernel, and 100 over others
    - ``max_values`` -- (default: 10000) never ask for more values; the last tenth is kept for confirmation
    - ``spare`` -- how many values at least must confirm the answer, beyond those that determine it. By default these
      are a handful where values seldom repeat, and all near the origin where they or their differences mostly do;
      and in several variables, each axis and the multiples of each leading term get some of their own
    - ``horizon`` -- (default: 32) some spare values lie about this far beyond the others, and up to eight
      times as far where many are needed; a table that mostly repeats shows about ``horizon^2`` values
      near the origin. It is at most 1000, and with 0 no value lies far out
    - ``proof`` -- (default: ``False``) ask for all the values that it takes to rule out every other
      array whose footprint is no larger than ``max_size``. If the data end first, the result has the recurrences
      and says how far they are proved, but is not complete
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel where it applies.
      Over `\QQ` it concerns the work modulo primes

    OUTPUT: a :class:`GuessedRecurrences`. Unless the search stopped at a bound, its polynomials are the reduced
    Gröbner basis of an array that has every value asked for, and any other such array has a larger footprint.

    EXAMPLES::

        sage: from sage_bms import guess_relations
        sage: R.<x,y> = QQ[]
        sage: guess_relations(lambda i, j: fibonacci(i + 2*j), R)
        Recurrences [x - y + 1, y^2 - 3*y + 1] with a footprint of size 2
        (13 values asked for, of which 7 spare ones confirm them)

    A table may begin with many zeros::

        sage: guess_relations(lambda n: binomial(n, 40), GF(101)["t"]).polynomials()[0].factor()
        (t + 100)^41

    Pascal's triangle has a recurrence, but needs infinitely many initial values. The factorials have none::

        sage: guess_relations(binomial, R, max_size=40)
        Recurrences [x*y - y - 1], but no finite footprint, within the bound max_size=40
        (... values asked for, of which ... spare ones confirm them)
        sage: guess_relations(factorial, QQ["t"], max_size=40)
        No recurrence within the bound max_size=40
        (81 values asked for)

    A list has an end::

        sage: terms = [catalan_number(n) for n in range(30)]
        sage: guess_relations(terms.__getitem__, QQ["t"])
        No recurrence before the end of the data
        (30 values asked for)

    Few values cannot show a single odd one, but a bound on the footprint can::

        sage: f = lambda n: 2^n + (n == 15)
        sage: guess_relations(f, QQ["t"]).polynomials()
        [t - 2]
        sage: guess_relations(f, QQ["t"], max_size=20, proof=True).polynomials()
        [t^17 - 2*t^16]

    A proof goes only as far as the data::

        sage: guess_relations([fibonacci(n) for n in range(30)].__getitem__, QQ["t"], proof=True)
        Recurrences [t^2 - t - 1] with a footprint of size 2
        (30 values asked for, of which 26 spare ones confirm them; the data end, and prove them only for max_size=28)
    """
    if not callable(f):
        raise TypeError(
            f"expected a function, not {type(f).__name__}; bms takes tables of known values, as does guess"
        )
    order, field = check_ring(ring), ring.base_ring()
    translator = Translator(ring, None if field is QQ else algorithm)
    options = SearchOptions(
        default_size(field) if max_size is None else read_count("max_size", max_size, 0),
        read_count("max_values", max_values, 1),
        None if spare is None else read_count("spare", spare, 0),
        read_count("horizon", horizon, 0, 1000),
        bool(proof),
    )
    oracle = Oracle(f, field, order.variables)
    if order.is_graded() or order.variables == 1:
        guess = make_guess(oracle, order, options, algorithm)
        polynomials = guess.polynomials(ring)
        if guess.bound:
            polynomials, _ = _unrefuted(polynomials, oracle)
    else:
        guess, polynomials = _find_without_degree(oracle, ring, options, algorithm)

    A = translator.arithmetic
    exponents = np.array(list(oracle.values), np.int64).reshape(-1, order.variables)
    known = translator.ordered({(0, 0): Table(exponents, A.encode(list(oracle.values.values())))})
    bound = (guess.bound, getattr(options, guess.bound, None)) if guess.bound else None
    return GuessedRecurrences(
        translator,
        known,
        polynomials,
        guess.staircase,
        guess.spare,
        bound,
        guess.is_confirmed,
        guess.proved_size,
    )


def _find_without_degree(
    oracle: Oracle, ring: PolynomialRing, options: SearchOptions, algorithm: str | None
) -> tuple[Guess, list[Polynomial]]:
    r"""
    Search under an order such as lex, where an endless line of the staircase hides all that lies above it.

    If half of the values do not suffice, the rest go to a search by degree.
    """
    order = MonomialOrder.of_ring(ring)
    first = make_guess(oracle, order, options._replace(share=0.5, salvage=False), algorithm)
    if first.bound is None:
        return first, first.polynomials(ring)
    second = make_guess(oracle, MonomialOrder([[1] * order.variables, *order.matrix]), options, algorithm)
    if second.bound is None:
        new = change_order(second.quotient(), unshifted_order(order), algorithm)
        staircase, tails = new.in_exponents()
        second = second._replace(order=order, staircase=staircase, tails=tails)
        return second, second.polynomials(ring)
    found = [g / g.lc() for g in second.polynomials(ring)]
    return second._replace(staircase=sorted(second.staircase, key=order.key)), _unrefuted(found, oracle)[1]


def _unrefuted(found: list[Polynomial], oracle: Oracle) -> tuple[list[Polynomial], list[Polynomial]]:
    r"""Return the relations, less the latest ones while the known values refute them, and their Gröbner basis."""
    for count in range(len(found), 0, -1):
        basis = ideal_basis(found[0].parent().ideal(found[:count]))
        if not is_refuted(basis, oracle.values):
            return found[:count], basis
    return [], []
