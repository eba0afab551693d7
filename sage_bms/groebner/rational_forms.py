r"""
Exact normal forms in a quotient of finite dimension over the rationals.

A form is kept in integers over one denominator, so a product with a variable takes one greatest common divisor
for each entry rather than one for each operation. Only those rows of the multiplication matrices are made
that some product needs.
"""

from collections.abc import Iterator, Mapping
from functools import reduce

import numpy as np
from gmpy2 import gcd, lcm, mpz

from sage_bms._types import Array
from sage_bms.groebner.quotient import Quotient
from sage_bms.linear.lifting import RationalVector
from sage_bms.monomials.module_order import Term, moved_term


class RationalTails(Mapping[Term, Array]):
    r"""Tails whose fractions are put in lowest terms only on demand, since Singular does that again."""

    def __init__(self, vectors: dict[Term, RationalVector]) -> None:
        self.vectors = vectors
        self._entries: dict[Term, Array] = {}

    def __len__(self) -> int:
        return len(self.vectors)

    def __iter__(self) -> Iterator[Term]:
        return iter(self.vectors)

    def __getitem__(self, lead: Term) -> Array:
        if lead not in self._entries:
            self._entries[lead] = self.vectors[lead].entries()
        return self._entries[lead]


class RationalForms:
    r"""
    The normal forms of terms in ``quotient``, made on demand and kept.

    EXAMPLES::

        sage: from sage_bms.groebner.rational_forms import RationalForms
        sage: from sage_bms.groebner.zero_dimensional import ideal_quotient
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: R.<x,y> = QQ[]
        sage: Q = ideal_quotient(arithmetic(QQ), R.ideal(2*y^2 - y - 1, x - 3*y))
        sage: RationalForms(Q).form((0, (1, 2))).entries()
        array([3/4, 9/4], dtype=object)
    """

    def __init__(self, quotient: Quotient) -> None:
        self.quotient = quotient
        self._forms: dict[Term, RationalVector] = {}

    def form(self, term: Term) -> RationalVector:
        r"""Return the normal form of any term."""
        waiting = [term]
        while waiting:
            if waiting[-1] in self._forms:
                waiting.pop()
            else:
                waiting += self._make(waiting[-1])
        return self._forms[term]

    def _make(self, term: Term) -> list[Term]:
        r"""Store the form of a term, or else return smaller terms whose forms that takes."""
        Q, forms = self.quotient, self._forms
        if term in Q.index:
            numerators = np.full(Q.size, mpz(0), object)
            numerators[Q.index[term]] = mpz(1)
            forms[term] = RationalVector(numerators, mpz(1))
            return []
        if term in Q.tails:
            tail = Q.tails[term].tolist()
            forms[term] = RationalVector.of(tail + [Q.arithmetic.zero] * (Q.size - len(tail)))
            return []
        # The same choice as the quotient's own, so that the two agree even on a set that is no Gröbner basis.
        variable = next(i for i in Q.cheapest_first if term[1][i] and moved_term(term, i, -1) not in Q.index)
        divisor = moved_term(term, variable, -1)
        if divisor not in forms:
            return [divisor]
        (source, border), (entries, denominator) = Q.border(variable), forms[divisor]
        longer = np.full(Q.size + len(border), mpz(0), object)
        longer[source] = entries
        used = [(c, b) for c, b in zip(longer[Q.size :], border, strict=True) if c]
        if missing := [b for _, b in used if b not in forms]:
            return missing
        common = reduce(lcm, (forms[b].denominator for _, b in used), mpz(1))
        numerators = longer[: Q.size] * common
        for c, b in used:
            numerators += forms[b].numerators * (c * (common // forms[b].denominator))
        content = reduce(gcd, numerators, denominator * common)
        forms[term] = RationalVector(numerators // content, denominator * common // content)
        return []
