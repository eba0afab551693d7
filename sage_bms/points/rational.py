r"""
The points engine over the rationals: modulo primes, lifted, and proved.

Suppose that `n` conditions leave `n` standard terms modulo some prime. Their values on those terms are then
independent over `\QQ` as well. So the staircase is the true one if each leading term that is smaller than some
standard term leads a rational vector that satisfies the conditions; and any such vector with a standard tail
belongs to the reduced basis. Only those vectors and the ones asked for are lifted, and each is evaluated exactly.
"""

from collections.abc import Callable, Iterable

import numpy as np
from gmpy2 import lcm, mpz
from sage.rings.rational import Rational

from sage_bms._types import Array
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.lifting import RationalVector, guesses, integer_matrix, is_lifted, object_array
from sage_bms.monomials.module_order import ModuleOrder, Term, moved_term, term_rows, terms_in_rows
from sage_bms.points.conditions import Conditions
from sage_bms.points.engine import Basis

#: The staircase, and the leading terms of the members that are lifted and of those that are wanted.
_Shape = tuple[tuple[Term, ...], tuple[Term, ...], tuple[Term, ...]]

#: Up to so many conditions, fractions are faster.
_FEW = 8


def is_modular(A: Arithmetic, algorithm: str | None, count: int) -> bool:
    r"""Return whether so many conditions are best imposed modulo primes."""
    return count > _FEW and is_lifted(A, algorithm)


def members(
    A: Arithmetic,
    algorithm: str | None,
    order: ModuleOrder,
    conditions: Conditions,
    choose: Callable[[list[Term]], Iterable[int]] = lambda leading: range(len(leading)),
) -> Basis:
    r"""
    Return the whole staircase for independent conditions, with some members of the basis.

    ``choose`` takes the leading terms from small to large, and gives the places of those that are wanted.

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.monomials.named_orders import unshifted_order
        sage: from sage_bms.monomials.orders import MonomialOrder
        sage: from sage_bms.points.conditions import Conditions
        sage: from sage_bms.points.rational import members
        sage: A, order = arithmetic(QQ), unshifted_order(MonomialOrder([[1, 1], [1, 0]]))
        sage: points = A.encode([a for i in range(9) for a in (i/3 + 1/2, i)]).reshape(9, 2)
        sage: basis = members(A, None, order, Conditions.simple(A, points), lambda leading: [0])
        sage: basis.leading.tolist(), basis.tails[0, :3].tolist(), basis.denominators[0]
        ([[0, 1, 0]], [-3, -2, 0], 6)
    """
    count = len(conditions.points)
    if not is_modular(A, algorithm, count):
        basis = Basis.whole(A, order).impose(conditions)
        chosen = list(choose(terms_in_rows(basis.leading)))
        return Basis(A, order, basis.staircase, basis.leading[chosen], basis.tails[chosen])
    exact = _IntegralConditions(conditions)
    layouts: dict[bytes, tuple[_Shape, Array, list[int]]] = {}

    def image(B: Arithmetic) -> tuple[_Shape, list[Array]]:
        basis = Basis.whole(B, order).impose(exact.modulo(B))
        if len(basis.staircase) < count:
            raise ZeroDivisionError("two points meet")
        if (key := basis.staircase.tobytes()) not in layouts:
            columns = order.argsort(basis.staircase[:, 0], basis.staircase[:, 1:])
            staircase, leading = terms_in_rows(basis.staircase[columns]), terms_in_rows(basis.leading)
            top, chosen = order.term_key(staircase[-1]), list(choose(leading))
            rows = sorted({*chosen, *(i for i, lead in enumerate(leading) if order.term_key(lead) < top)})
            shape = tuple(staircase), tuple(leading[i] for i in rows), tuple(leading[i] for i in chosen)
            layouts[key] = shape, columns, rows
        shape, columns, rows = layouts[key]
        return shape, list(B.to_integers(basis.tails[rows][:, columns]))

    (staircase, leading, wanted), lifted = next(
        (shape, tails) for shape, tails in guesses(image) if exact.hold(shape[0], shape[1], tails)
    )
    tails, denominators = A.zeros((len(wanted), count)), A.zeros(len(wanted))
    for i, lead in enumerate(wanted):
        numerators, denominator = lifted[leading.index(lead)]
        used = np.flatnonzero(numerators)
        tails[i, used], denominators[i] = A.array(map(Rational, numerators[used])), Rational(denominator)
    standard, leads = (term_rows(terms, order.variables) for terms in (staircase, wanted))
    return Basis(A, order, standard, leads, tails, denominators)


class _IntegralConditions:
    r"""Conditions in integers: the coordinates of a point have one denominator, and so have its weights."""

    def __init__(self, conditions: Conditions) -> None:
        self._lower = conditions.lower
        opens = np.logical_not(conditions.lower.any(axis=1))
        self._points, self._weights = (_over_denominators(rows, opens) for rows in conditions[:2])
        self._words = list(map(_in_words, (self._points, self._weights)))

    def modulo(self, A: Arithmetic) -> Conditions:
        r"""Return the image in a prime field, where the weights are scaled; or raise ``ZeroDivisionError``."""
        p = int(A.field.order())
        points, weights = (A.from_integers((rows % p).astype(np.uint64)) for rows in self._words)
        if not (points[:, -1].all() and weights[:, -1].all()):
            raise ZeroDivisionError("the prime divides a denominator")
        return Conditions(A.mul(points[:, :-1], A.inv(points[:, -1:])), weights[:, :-1], self._lower)

    def hold(
        self, staircase: tuple[Term, ...], leading: tuple[Term, ...], tails: list[RationalVector]
    ) -> bool:
        r"""Return whether each leading term plus its tail satisfies the conditions."""
        if not tails:
            return True
        numerators = np.array([tail.numerators for tail in tails])
        used = np.flatnonzero(numerators.any(axis=0))
        values = self._values([*leading, *(staircase[j] for j in used)])
        heads = values[: len(leading)] * object_array(-tail.denominator for tail in tails)[:, None]
        sums = integer_matrix(numerators[:, used]) * integer_matrix(values[len(leading) :])
        return sums == integer_matrix(heads)

    def _values(self, terms: list[Term]) -> Array:
        r"""Return a row for each term with the values of the conditions, each scaled by a factor of its own."""
        denominators, known = self._points[:, -1], dict[Term, Array]()
        for term in terms:
            path = []
            while term not in known and any(term[1]):
                k = next(k for k, e in enumerate(term[1]) if e)
                path.append((term, k))
                term = moved_term(term, k, -1)
            row = known[term] if term in known else known.setdefault(term, self._weights[:, term[0]])
            for term, k in reversed(path):
                at = np.flatnonzero(self._lower[:, k])
                below, row = row[at - self._lower[at, k]], row * self._points[:, k]
                row[at] += below * denominators[at]
                known[term] = row
        if (denominators == 1).all():
            return np.array([known[term] for term in terms])
        degrees = [sum(exponent) for _, exponent in terms]
        top = max(degrees)
        scales = {degree: denominators ** (top - degree) for degree in set(degrees)}
        return np.array([known[term] * scales[degree] for term, degree in zip(terms, degrees, strict=True)])


def _over_denominators(rows: Array, opens: Array) -> Array:
    r"""Return the numerators, and in a last column a denominator that only changes where a row opens a point."""
    numerators = object_array(map(mpz, [c.numerator() for c in rows.flat])).reshape(rows.shape)
    own = object_array(map(mpz, [c.denominator() for c in rows.flat]))
    starts = np.flatnonzero(opens) * rows.shape[1]
    common = np.frompyfunc(lcm, 2, 1).reduceat(own, starts)[np.cumsum(opens) - 1, None]
    return np.concatenate([numerators * (common // own.reshape(rows.shape)), common], axis=1)


def _in_words(integers: Array) -> Array:
    try:
        return integers.astype(np.int64)
    except OverflowError:
        return integers
