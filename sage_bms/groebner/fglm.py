r"""
Change of order by linear algebra in a quotient of finite dimension.

Any linear form `\ell` on the quotient by an ideal gives an array `u_e = \ell(X^e)` that the ideal annihilates. If its
line along the smallest variable needs a recurrence as long as the quotient's dimension, then the powers of
that variable span the quotient, and a few more lines give the whole lexicographic basis. Otherwise one array
may have more recurrences than the ideal holds, and the arrays of all coordinate forms are taken together.

REFERENCES:

- Faugère and Mou, *Sparse FGLM algorithms*
- Faugère, Gianni, Lazard and Mora, *Efficient computation of zero-dimensional Gröbner bases by change
  of ordering*
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from random import Random

from sage.rings.rational_field import QQ

from sage_bms._types import Array, Field, Polynomial
from sage_bms.groebner.frame import leading_terms
from sage_bms.groebner.quotient import LazyTails, Quotient
from sage_bms.groebner.rational_forms import RationalForms, RationalTails
from sage_bms.groebner.rational_shape import rational_shape
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.linear.dependencies import IndependentVectors
from sage_bms.linear.lifting import RationalVector, guesses, is_relation
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector, moved_term
from sage_bms.monomials.staircase import predecessors, staircase_under, successors
from sage_bms.univariate.polynomials import numerator, to_sage
from sage_bms.univariate.recurrence import shortest_recurrence

#: The largest dimension for which :func:`fglm` is offered; dense matrices then take up to a few gigabytes.
LARGEST_DIMENSION = 8192
#: Up to this dimension, elimination on fractions is faster than lifting from primes.
_LARGEST_IN_FRACTIONS = 12
#: How many linear forms are tried before all coordinate forms are.
_ATTEMPTS = 2


def finite_staircase(leads: Sequence[Term], order: ModuleOrder) -> list[Term] | None:
    r"""Return the terms that none of ``leads`` divides, or ``None`` if they are too many."""
    stairs: list[Term] = []
    for position in range(order.rank):
        corners, room = [a for i, a in leads if i == position], LARGEST_DIMENSION - len(stairs)
        try:
            stairs += [(position, a) for a in staircase_under(order.monomials, corners, room)]
        except ValueError:
            return None
    return stairs


def fglm(
    field: Field, basis: Sequence[Vector], old: ModuleOrder, stairs: list[Term], new: ModuleOrder
) -> list[Vector]:
    r"""
    Return the reduced basis for ``new``, from the one for ``old`` and its finite staircase.

    EXAMPLES::

        sage: from sage_bms.groebner.fglm import fglm
        sage: from sage_bms.monomials.named_orders import graded_order, position_over_term
        sage: one = QQ(1)
        sage: basis = [{(0, (0,)): one, (1, (1,)): one}, {(1, (2,)): one}]      # (1, x) and (0, x^2)
        sage: pot, top = position_over_term(((1,),), (0, 1)), graded_order((1,), (0, 0))
        sage: fglm(QQ, basis, pot, [(1, (0,)), (1, (1,))], top)
        [{(0, (1,)): 1}, {(0, (0,)): 1, (1, (1,)): 1}]
    """
    A, members = arithmetic(field), dict(zip(leading_terms(basis, old), basis, strict=True))

    def read(lead: Term) -> Array:
        rest, tail = dict(members[lead]), A.zeros(len(stairs))
        del rest[lead]
        tail[list(map(given.index.__getitem__, rest))] = A.encode(rest.values())
        return A.neg(tail)

    given = Quotient(A, old, stairs, LazyTails(members, read))
    found = change_order(given, new)
    return [
        {t: c for t, c in zip(found.staircase, A.decode(A.neg(found.tails[lead])), strict=False) if c}
        | {lead: field.one()}
        for lead in sorted(found.tails, key=new.term_key, reverse=True)
    ]


def change_order(old: Quotient, order: ModuleOrder, algorithm: str | None = None) -> Quotient:
    r"""Return the same quotient with its basis for another order; ``algorithm`` concerns the work modulo primes."""
    field = old.arithmetic.field
    if field is QQ and (algorithm or old.size > _LARGEST_IN_FRACTIONS):
        return _modulo_primes(old, order, algorithm)
    variable = _eliminant_variable(old, order)
    if field.is_finite() and variable is not None and (shape := _from_one_array(old, variable)):
        f, inverse, *numerators = shape
        rows = [-f.truncate(old.size), *(g * inverse % f for g in numerators)]
        staircase, leads = _shape(old, variable)
        A = old.arithmetic
        is_prime = A.kernel is not None and field.degree() == 1  # integers are read far sooner than elements
        tails = (A.array(map(int, g.list())) if is_prime else A.encode(g.list()) for g in rows)
        return Quotient(A, order, staircase, dict(zip(leads, tails, strict=True)))
    return _from_all_arrays(old, order)


def _eliminant_variable(old: Quotient, order: ModuleOrder) -> int | None:
    r"""Return the smallest variable, if as many of its powers as the dimension come before any other."""
    if order.rank > 1 or old.size < 2:
        return None
    smallest, *others = order.monomials.ascending_variables()
    top = order.term_key(moved_term(old.origin, smallest, old.size - 1))
    return smallest if all(top < order.term_key(moved_term(old.origin, i)) for i in others) else None


def _other_variables(old: Quotient, variable: int) -> list[Term]:
    return [moved_term(old.origin, i) for i in range(old.order.variables) if i != variable]


def _from_one_array(old: Quotient, variable: int) -> list[Polynomial] | None:
    r"""
    Return the eliminant `f`, the inverse modulo `f` of a denominator, and a numerator for each other variable;
    or ``None`` if a few random arrays do not prove that the ideal is in shape position.
    """
    A, random, terms = old.arithmetic, Random(0), [old.origin, *_other_variables(old, variable)]
    for _ in range(_ATTEMPTS):
        state = A.encode([random.randrange(int(A.field.order())) for _ in old.staircase])
        lines = old.sequences(state, variable, terms, 2 * old.size)
        minimal, auxiliary = shortest_recurrence(A, lines[:, 0])
        if len(minimal) > old.size:
            # Each line has a generating series N/f in the inverse of the variable, and each other variable is
            # the quotient of its N by the first. The auxiliary polynomial inverts the first modulo f.
            ring, numerators = A.field["t"], [numerator(A, minimal, line) for line in lines.T[1:]]
            return [to_sage(A, g, ring) for g in (minimal, auxiliary, *numerators)]
    return None


def _shape(old: Quotient, variable: int) -> tuple[list[Term], list[Term]]:
    r"""Return the staircase in shape position and its leading terms, that of the eliminant first."""
    *staircase, top = (moved_term(old.origin, variable, k) for k in range(old.size + 1))
    return staircase, [top, *_other_variables(old, variable)]


def _from_all_arrays(old: Quotient, order: ModuleOrder) -> Quotient:
    r"""
    Return the quotient by finding the linear dependencies among normal forms.

    The terms are visited from small to large. One whose normal form depends on those of the
    smaller standard terms leads a member of the new basis; any other is standard.
    """
    kept = IndependentVectors(old.arithmetic, old.size)
    forms: dict[Term, Array] = {}
    tails: dict[Term, Array] = {}
    waiting = sorted((offset, (i, old.origin[1])) for i, offset in enumerate(order.offsets))
    while waiting:
        term = position, exponent = heappop(waiting)[1]
        form = old.next_form(term, forms)
        if (tail := kept.add(form)) is not None:
            tails[term] = tail
            continue
        forms[term] = form
        for a in successors(exponent):
            if all((position, b) in forms for b in predecessors(a)):
                heappush(waiting, (order.key(position, a), (position, a)))
    return Quotient(old.arithmetic, order, list(forms), tails)


def _modulo_primes(old: Quotient, order: ModuleOrder, algorithm: str | None) -> Quotient:
    r"""
    Return the quotient over the rationals.

    Vectors that lie in the submodule and leave a staircase of the right size are its basis, so
    primes that give a wrong staircase cannot mislead.
    """
    exact, variable = RationalForms(old), _eliminant_variable(old, order)
    if variable is not None:
        powers, corners = _shape(old, variable)
        if shape := rational_shape(exact, variable, corners[1:], algorithm):
            return Quotient(
                old.arithmetic, order, powers, RationalTails(dict(zip(corners, shape, strict=True)))
            )
    rational = RationalVector.joined(list(map(exact.form, old.tails)))

    def image(A: Arithmetic) -> tuple[tuple[tuple[Term, ...], ...], list[Array]]:
        tails = dict(zip(old.tails, rational.modulo(A).reshape(len(old.tails), old.size), strict=True))
        new = change_order(Quotient(A, old.order, old.staircase, tails), order)
        leads = tuple(sorted(new.tails))
        return (tuple(new.staircase), leads), [A.to_integers(new.normal_form(lead)) for lead in leads]

    for (staircase, leads), lifted in guesses(image, algorithm):
        rows, tails = list(map(exact.form, staircase)), dict(zip(leads, lifted, strict=True))
        if all(
            is_relation([*c.numerators, -c.denominator], [*rows, exact.form(m)]) for m, c in tails.items()
        ):
            break
    return Quotient(old.arithmetic, order, list(staircase), RationalTails(tails))
