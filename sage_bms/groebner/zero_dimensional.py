r"""
Sage's zero-dimensional ideals: their quotients, and their bases for other orders.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np
from sage.rings.ideal import Ideal_generic
from sage.rings.integer import Integer
from sage.rings.polynomial import polynomial_ring_constructor
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.sequence import Sequence

from sage_bms._types import Array, Exponent, Ideal, Polynomial, PolynomialRing
from sage_bms.groebner.fglm import change_order
from sage_bms.groebner.ideals import has_known_basis, ideal_basis
from sage_bms.groebner.quotient import LazyTails, Quotient
from sage_bms.groebner.rational_forms import RationalTails
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.monomials import dense
from sage_bms.monomials.module_order import Term
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.polynomials import check_ring, from_terms, is_univariate, leading_exponent
from sage_bms.monomials.staircase import predecessors, staircase_under

#: The largest dimension of a quotient.
MAX_DIMENSION = 1 << 17


def sparse_fglm(
    ideal: Ideal | Iterable[Polynomial],
    order: str | TermOrder | PolynomialRing = "lex",
    check: bool = True,
    algorithm: str | None = None,
) -> list[Polynomial]:
    r"""
    Return the reduced Gröbner basis of a zero-dimensional ideal for another term order.

    INPUT:

    - ``ideal`` -- an ideal of a polynomial ring over an exact field, or a list of generators. Unless
      they are a reduced Gröbner basis for the ring's order, Sage computes that first
    - ``order`` -- (default: ``"lex"``) a term order, or a polynomial ring with the same field and
      variables, which may come in another sequence
    - ``check`` -- (default: ``True``) ``False`` promises that the generators are a reduced Gröbner
      basis. A basis that the ideal has already computed is never checked
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel where it applies.
      Over `\QQ` it concerns the work modulo primes

    OUTPUT: a sequence of monic polynomials, the largest first, as from Sage's ``groebner_basis``

    The answer is always right: chance decides only how soon it comes.

    EXAMPLES::

        sage: from sage_bms import sparse_fglm
        sage: R.<x,y> = GF(101)[]
        sage: G = sparse_fglm(R.ideal(x^2 + y^2 - 5, x*y - 2)); G
        [x - 50*y^3 + 48*y, y^4 - 5*y^2 + 4]
        sage: G.ring().term_order()
        Lexicographic term order

    No single array has exactly these recurrences::

        sage: R.<x,y> = QQ[]
        sage: sparse_fglm(R.ideal(x - y, y - 1)^2)
        [x^2 - 2*x + 1, x*y - x - y + 1, y^2 - 2*y + 1]

    To eliminate `y` instead of `x`::

        sage: sparse_fglm([x^2 - y, y^2 - 2*x + 1/3], PolynomialRing(QQ, "y,x", order="lex"))
        [y - x^2, x^4 - 2*x + 1/3]
        sage: sparse_fglm([x*y - 1])
        Traceback (most recent call last):
        ...
        ValueError: the ideal must be zero-dimensional, but its staircase is infinite
    """
    if not isinstance(ideal, Ideal_generic):
        generators = Sequence(list(ideal))
        check_ring(generators.universe())
        return sparse_fglm(generators.universe().ideal(list(generators)), order, check, algorithm)
    ring = ideal.ring()
    check_ring(ring)
    target = _target_ring(ring, order)
    places = [target.variable_names().index(name) for name in ring.variable_names()]
    new_order = MonomialOrder([[row[k] for k in places] for row in check_ring(target).matrix])
    A = arithmetic(QQ) if ring.base_ring() is QQ else arithmetic(ring.base_ring(), algorithm)
    new = change_order(ideal_quotient(A, ideal, check), unshifted_order(new_order), algorithm)
    denominators: dict[Term, Integer] = {}
    if isinstance(new.tails, RationalTails):  # the ring divides, so that each fraction is reduced only once
        vectors = new.tails.vectors
        new.tails = {m: A.array(map(Rational, map(Integer, v.numerators))) for m, v in vectors.items()}
        denominators = {m: Integer(v.denominator) for m, v in vectors.items()}
    staircase, tails = new.in_exponents()

    def renamed(a: Exponent) -> Exponent:
        return tuple(entry for _, entry in sorted(zip(places, a, strict=True)))

    if places != sorted(places):
        staircase, tails = list(map(renamed, staircase)), {renamed(a): tail for a, tail in tails.items()}
    scales = {renamed(a): d for (_, a), d in denominators.items()}
    basis = basis_polynomials(A, target, staircase, tails, scales)[::-1]
    if is_univariate(target):
        return Sequence(basis, target, immutable=True)
    return PolynomialSequence([basis], target, immutable=True)


def _target_ring(ring: PolynomialRing, order: str | TermOrder | PolynomialRing) -> PolynomialRing:
    if isinstance(order, str | TermOrder):
        if is_univariate(ring):
            return ring
        return polynomial_ring_constructor.PolynomialRing(
            ring.base_ring(), ring.ngens(), ring.variable_names(), order=order
        )
    check_ring(order)
    if order.base_ring() != ring.base_ring() or set(order.variable_names()) != set(ring.variable_names()):
        raise ValueError(f"{order} does not have the field and the variables of {ring}")
    return order


def ideal_quotient(A: Arithmetic, ideal: Ideal, check: bool = True) -> Quotient:
    r"""
    Return the quotient by an ideal.

    A reduced Gröbner basis is computed unless the generators are one. Without ``check``,
    only their leading terms are looked at to tell.
    """
    ring = ideal.ring()
    if is_univariate(ring):
        return _of_basis(A, ring, ideal.gens())
    if not has_known_basis(ideal):
        basis = [f for f in ideal.gens() if f]
        with suppress(ValueError):  # no finite staircase, or a term outside it
            quotient = _of_basis(A, ring, basis, not check)
            leading = quotient.tails
            if len(leading) == len(basis) and all(
                (0, a) in quotient.index for _, m in leading for a in predecessors(m)
            ):
                if check:
                    quotient.tails = dict(leading)
                if not check or quotient.is_groebner():
                    return quotient
    return _of_basis(A, ring, ideal_basis(ideal))


def _of_basis(
    A: Arithmetic, ring: PolynomialRing, basis: Iterable[Polynomial], is_reduced: bool = True
) -> Quotient:
    r"""Return the quotient by a basis, which must turn out to be reduced unless it is known to be."""
    order, members = MonomialOrder.of_ring(ring), {(0, leading_exponent(f)): f for f in basis if f}
    index = {s: k for k, s in enumerate(staircase_under(order, [a for _, a in members], MAX_DIMENSION))}
    is_prime = A.kernel is not None and A.field.degree() == 1
    encode = A.array if A.field is QQ else A.encode
    zeros = A.zeros(len(index))

    def places(f: Polynomial, count: int) -> Array | list[int]:
        r"""Return where the ``count`` terms after the leading one lie in the staircase."""
        if (
            is_univariate(ring)
            or not count
            or (is_reduced and index.get(leading_exponent(f - f.lt())) == count - 1)
        ):
            return np.arange(count)[::-1]  # no term is missing
        try:
            return list(map(index.__getitem__, f.exponents(as_ETuples=False)[1:]))
        except KeyError:
            raise ValueError("the basis is not reduced") from None

    def read(lead: Term) -> Array:
        f, tail = members[lead], zeros.copy()
        coefficients = f.list()[::-1] if is_univariate(ring) else f.coefficients()
        scalars = A.array(map(int, coefficients)) if is_prime else encode(coefficients)
        tail[places(f, len(scalars) - 1)] = scalars[1:]
        return A.neg(tail) if scalars[0] == A.one else A.mul(tail, A.neg(A.inv(scalars[0])))

    return Quotient(A, unshifted_order(order), [(0, s) for s in index], LazyTails(members, read))


def basis_polynomials(
    A: Arithmetic,
    ring: PolynomialRing,
    staircase: list[Exponent],
    tails: Mapping[Exponent, Array],
    denominators: Mapping[Exponent, Integer] | None = None,
) -> list[Polynomial]:
    r"""Return each leading term less its tail, over its denominator if those are given; the smallest first."""
    leading = sorted(tails, key=MonomialOrder.of_ring(ring).key)
    rows = A.zeros((len(leading), len(staircase)))
    for row, lead in zip(rows, leading, strict=True):
        row[: len(tails[lead])] = tails[lead]
    forms = dense.polynomials(ring, A, np.array(staircase, np.int64).reshape(-1, ring.ngens()), rows)
    if denominators:
        forms = [f * ~denominators[lead] for lead, f in zip(leading, forms, strict=True)]
    return [from_terms(ring, {lead: A.field.one()}) - f for lead, f in zip(leading, forms, strict=True)]
