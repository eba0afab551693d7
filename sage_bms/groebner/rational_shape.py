r"""
The lexicographic basis of an ideal in shape position over the rationals.

Let `t` be the last variable and `f` its eliminant. In the quotient each monomial is a fraction `w(t) / f'(t)`,
and `w` has far shorter coefficients than the polynomial in `t` that equals it. So `f` and the `w` are lifted from
primes and proved, and only then divided. If `f` has a multiple zero, 1 stands in for `f'`.

The staircase is made of lines `s, s t, s t^2, \ldots`, and a `w` is lifted for the start of each. That defines a linear
map from the quotient to `\QQ[t] / (f)`. It commutes with `t` if it respects the normal form of the term past each
line's end, which takes few and short products to check. As it takes 1 to 1 it is then onto, and so one to one.

REFERENCES:

- Rouillier, *Solving zero-dimensional systems through the rational univariate representation*
"""

from functools import partial
from random import Random

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_bms._types import Array, Polynomial
from sage_bms.groebner.rational_forms import RationalForms
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.krylov import iterate
from sage_bms.linear.lifting import RationalVector, batch_guesses, kernel_fields, lifting_primes, object_array
from sage_bms.linear.remainders import Digits
from sage_bms.monomials.module_order import Term, moved_term
from sage_bms.univariate.polynomials import numerator, to_sage
from sage_bms.univariate.rational import are_multiples, divide_modulo, quotients_modulo
from sage_bms.univariate.recurrence import shortest_recurrence

#: About so many entries of the multiplication matrix are held at once, over all primes.
_ENTRIES = 1 << 22


def rational_shape(
    exact: RationalForms, variable: int, others: list[Term], algorithm: str | None
) -> list[RationalVector] | None:
    r"""
    Return the tails of the eliminant and of the other variables; ``None`` if two primes doubt the shape position.

    EXAMPLES::

        sage: from sage_bms.groebner.rational_forms import RationalForms
        sage: from sage_bms.groebner.rational_shape import rational_shape
        sage: from sage_bms.groebner.zero_dimensional import ideal_quotient
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: R.<x,y> = QQ[]
        sage: exact = RationalForms(ideal_quotient(arithmetic(QQ), R.ideal(x^2 - y, y^2 - 2*x + 1/3)))
        sage: [tail.entries().tolist() for tail in rational_shape(exact, 1, [(0, (1, 0))], None)]
        [[-1/9, 4, -2/3, 0], [1/6, 0, 1/2, 0]]
    """
    matrix = _Multiplication(exact, variable, others, algorithm)
    if (is_scaled := matrix.has_simple_zeros()) is None:
        return None
    size, ring = exact.quotient.size, ZZ["t"]
    for lifted in batch_guesses(partial(matrix.images, is_scaled=is_scaled), max(2, min(16, 1024 // size))):
        rows = lifted.numerators.reshape(-1, size + 1)
        f, *polynomials = (ring(list(map(Integer, row))) for row in rows)
        f, numerators = f // (f.content() or 1), dict(zip(matrix.terms, polynomials, strict=True))
        has_degrees = f.degree() == size > max(g.degree() for g in polynomials)
        if has_degrees and f.gcd(polynomials[0]) == 1 and matrix.is_respected(f, numerators):
            break
    if polynomials[0].degree():
        tails = quotients_modulo(f, polynomials[0], [numerators[x] for x in others], algorithm)
    else:
        tails = [RationalVector(rows[1 + matrix.terms.index(x), :-1], rows[1, 0]) for x in others]
    return [RationalVector(-rows[0, :-1], rows[0, -1]), *tails]


class _Multiplication:
    r"""The matrix of one variable, and the normal forms of those of the ``others`` that are not standard."""

    def __init__(
        self, exact: RationalForms, variable: int, others: list[Term], algorithm: str | None
    ) -> None:
        Q = exact.quotient
        self._size, self._algorithm, self._random = Q.size, algorithm, Random(0)
        self._source, border = Q.border(variable)
        leading = [x for x in others if x not in Q.index]
        self._forms = {term: exact.form(term) for term in (*border, *leading)}
        numerators, self._denominator = RationalVector.joined(list(self._forms.values()))
        self._numerators = Digits(numerators)
        places = Q.index | {term: Q.size + k for k, term in enumerate(self._forms)}
        self._lines: dict[Term, list[int]] = {}  # each with the term past its end
        for term, k in places.items():
            self._lines.setdefault(moved_term(term, variable, -term[1][variable]), []).append(k)
        #: The terms that get a numerator, 1 first.
        self.terms = list(self._lines)
        self._watched = np.array([places[term] for term in self.terms], np.int64)

    def images(self, primes: list[int], is_scaled: bool) -> tuple[list[bool], Array]:
        r"""Return whether each prime shows the shape position, and there `f` and the numerators of the terms."""
        denominator, size = self._denominator, self._size
        out, is_shape = np.zeros((len(primes), len(self.terms) + 1, size + 1), np.uint32), []
        kernel = self._algorithm != "generic" and compiled("krylov")
        for start in range(0, len(primes), step := _ENTRIES // (size * len(self._forms)) + 1):
            some = primes[start : start + step]
            inverses = np.array([pow(rest, -1, p) if (rest := int(denominator % p)) else 0 for p in some])
            dense = self._numerators.modulo(some) * inverses[:, None] % np.array(some)[:, None]
            dense = dense.astype("u4", "C").reshape(len(some), -1, size)
            states = np.frombuffer(self._random.randbytes(4 * size * len(some)), np.uint32) >> 2
            represent, fields = (kernel.represent, kernel_fields(some)) if kernel else (_represent, some)
            is_shape += [
                bool(inverse) and represent(field, rows, self._source, self._watched, state, is_scaled, block)
                for inverse, field, rows, state, block in zip(
                    inverses, fields, dense, states.reshape(-1, size), out[start:], strict=False
                )
            ]
        return is_shape, out

    def has_simple_zeros(self) -> bool | None:
        r"""Return whether a prime shows `f` to be coprime to `f'`; ``None`` if two show no `f`."""
        usable = (p for p in lifting_primes() if self._denominator % p)
        for p in next(usable), next(usable):
            [is_shape], blocks = self.images([p], True)
            if is_shape:
                return divide_modulo([p], blocks[:, :2], self._algorithm)[0]
        return None

    def is_respected(self, f: Polynomial, numerators: dict[Term, Polynomial]) -> bool:
        r"""Return whether each term equals its normal form modulo `f`, when these stand for the starts of the lines."""
        entries, denominators = zip(*self._forms.values(), strict=True)
        parts = [(numerators[start], line) for start, line in self._lines.items()]
        return are_multiples(f, np.hstack([entries, -np.diag(object_array(denominators))]), parts)


def _represent(
    p: int, dense: Array, source: Array, watched: Array, state: Array, is_scaled: bool, out: Array
) -> bool:
    r"""
    Return whether the first watched line of :func:`~sage_bms.linear.krylov.iterate` needs a recurrence as long as
    the state. If so, write its `f`, and for each line the quotient of its numerator by the first, times `f'` or 1.
    """
    A = arithmetic(GF(p), "generic")
    lines = iterate(A, A.from_integers(dense), source, watched, A.from_integers(state), 2 * len(state))
    minimal, auxiliary = shortest_recurrence(A, lines[:, 0])
    if len(minimal) <= len(state):
        return False
    f = to_sage(A, minimal)
    scale = to_sage(A, auxiliary) * (f.derivative() if is_scaled else 1) % f
    found = [f, *(to_sage(A, numerator(A, minimal, line)) * scale % f for line in lines.T)]
    out[:] = [list(map(int, g.padded_list(len(minimal)))) for g in found]
    return True
