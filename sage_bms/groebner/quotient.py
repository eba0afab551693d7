r"""
A quotient of finite dimension of a free module, with its sparse multiplication matrices.

A *normal form* is a vector of coefficients over the staircase. A *state* is a vector of an
array's values on the staircase; it determines the array that the submodule annihilates. Multiplying
by a variable acts on normal forms, and its transpose shifts the array of a state.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np

from sage_bms._types import Array, Exponent
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.dependencies import IndependentVectors
from sage_bms.linear.krylov import apply, iterate
from sage_bms.monomials.module_order import ModuleOrder, Term, moved_term
from sage_bms.monomials.named_orders import unshifted_order
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.univariate.polynomials import numerator, to_sage


class LazyTails(Mapping[Term, Array]):
    r"""Tails that ``read`` gives on demand: reading a basis costs more than computing with it."""

    def __init__(self, leads: Collection[Term], read: Callable[[Term], Array]) -> None:
        self._leads, self._read = leads, read

    def __len__(self) -> int:
        return len(self._leads)

    def __iter__(self) -> Iterator[Term]:
        return iter(self._leads)

    def __contains__(self, lead: object) -> bool:
        return lead in self._leads

    def __getitem__(self, lead: Term) -> Array:
        return self._read(lead)


class Quotient:
    r"""
    The quotient by the submodule of a reduced Gröbner basis.

    INPUT:

    - ``arithmetic`` -- that of the field
    - ``order`` -- the order of the basis
    - ``staircase`` -- its standard terms, those of each position from small to large
    - ``tails`` -- the normal form of each leading term; trailing zeros may be left out

    EXAMPLES::

        sage: from sage_bms.groebner.zero_dimensional import ideal_quotient
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: R.<x,y> = QQ[]
        sage: A = arithmetic(QQ)
        sage: Q = ideal_quotient(A, R.ideal(y^2 - y - 1, x - 2*y))
        sage: Q.staircase, Q.is_groebner()
        ([(0, (0, 0)), (0, (0, 1))], True)
        sage: A.decode(Q.minimal_polynomial(A.encode([0, 1]), 0)[0])
        [-4, -2, 1]
    """

    def __init__(
        self, arithmetic: Arithmetic, order: ModuleOrder, staircase: list[Term], tails: Mapping[Term, Array]
    ) -> None:
        self.arithmetic, self.order, self.staircase, self.tails = arithmetic, order, staircase, tails
        self.size = len(staircase)
        self.index = {s: k for k, s in enumerate(staircase)}
        #: The first unit vector, which is 1 in the quotient by an ideal.
        self.origin = 0, (0,) * order.variables
        self._borders: dict[int, tuple[Array, dict[Term, int]]] = {}
        self._dense: dict[int, Array] = {}

    @staticmethod
    def of_exponents(
        arithmetic: Arithmetic,
        order: MonomialOrder,
        staircase: list[Exponent],
        tails: Mapping[Exponent, Array],
    ) -> "Quotient":
        r"""Return the quotient by an ideal, whose terms are given without their position."""
        leading = {(0, a): tail for a, tail in tails.items()}
        return Quotient(arithmetic, unshifted_order(order), [(0, a) for a in staircase], leading)

    def in_exponents(self) -> tuple[list[Exponent], dict[Exponent, Array]]:
        r"""Return the staircase and the tails as :meth:`of_exponents` takes them."""
        return [a for _, a in self.staircase], {lead[1]: tail for lead, tail in self.tails.items()}

    def normal_form(self, term: Term) -> Array:
        r"""Return the normal form of a standard or a leading term."""
        form = self.arithmetic.zeros(self.size)
        if term in self.index:
            form[self.index[term]] = self.arithmetic.one
        else:
            tail = self.tails[term]
            form[: len(tail)] = tail
        return form

    def next_form(self, term: Term, forms: Mapping[Term, Array]) -> Array:
        r"""Return the normal form of any term, given those of its divisors."""
        if term in self.index or term in self.tails:
            return self.normal_form(term)
        i = next(i for i in self.cheapest_first if term[1][i])
        return self.times(forms[moved_term(term, i, -1)], i)

    def times(self, form: Array, variable: int) -> Array:
        r"""Return the normal form of the product with a variable."""
        A, (source, border) = self.arithmetic, self.border(variable)
        longer = A.zeros(self.size + len(border))
        longer[source] = form
        product, outside, dense = longer[: self.size], longer[self.size :], self._rows(variable)
        if A.kernel is None:
            used = np.flatnonzero(outside)
            outside, dense = outside[used], dense[used]
        A.axpy(product, A.one, A.matmul(outside[None], dense)[0])
        return product

    def shift(self, state: Array, variable: int) -> Array:
        r"""Return the state of the array one step further in a direction."""
        outside = apply(self.arithmetic, self._rows(variable), state)
        return np.concatenate([state, outside])[self.border(variable)[0]]

    def sequences(self, state: Array, variable: int, terms: list[Term], count: int) -> Array:
        r"""Return a column for each standard or leading term: ``count`` values from there in a direction."""
        dense, leading = self._rows(variable), [a for a in terms if a not in self.index]
        places = self.index | {a: self.size + len(dense) + k for k, a in enumerate(leading)}
        dense = np.vstack([dense, *map(self.normal_form, leading)]) if leading else dense
        watched = np.array([places[a] for a in terms], np.int64)
        return iterate(self.arithmetic, dense, self.border(variable)[0], watched, state, count)

    def minimal_polynomial(self, state: Array, variable: int) -> tuple[Array, Array]:
        r"""
        Return the coefficients of the least monic polynomial in one variable that annihilates an array,
        and as many states as its degree: those of the array's first shifts in that direction.
        """
        A, size = self.arithmetic, self.size
        states: list[Array] = []
        if self.order.rank == 1 and (end := moved_term(self.origin, variable, size)) in self.tails:
            minimal = _monic(A, self.normal_form(end))  # the staircase is this line
            f = to_sage(A, minimal)
            minimal = A.encode((f // f.gcd(to_sage(A, numerator(A, minimal, state)))).monic().list())
            for _ in minimal[1:]:
                states.append(self.shift(states[-1], variable) if states else state)
        else:
            kept = IndependentVectors(A, size)
            while (tail := kept.add(state)) is None:
                states.append(state)
                state = self.shift(state, variable)
            minimal = _monic(A, tail)
        return minimal, np.vstack([A.zeros((0, size)), *states])

    def is_groebner(self) -> bool:
        r"""
        Return whether the basis is a Gröbner basis.

        This is Buchberger's criterion with the chain criterion. A minimal syzygy of the leading terms lies at
        some `s x_i x_j` with `s` standard and both `s x_i` and `s x_j` not, and there two products must agree.
        """
        if self.order.rank == 1 and len(self.tails) <= self.order.variables:
            return True  # the leading terms are coprime
        index, variables = self.index, range(self.order.variables)

        @lru_cache(maxsize=4096)
        def product(a: Term, variable: int) -> Array:
            i = next(i for i in variables if a in self.border(i)[1])
            return self.times(self._rows(i)[self.border(i)[1][a]], variable)

        for s in self.staircase:
            outside = [(i, a) for i in variables if (a := moved_term(s, i)) not in index]
            for (i, a), (j, b) in combinations(outside, 2):
                thirds = (k for k in variables if s[1][k] and k not in (i, j))
                chained = any(
                    moved_term(a, k, -1) not in index and moved_term(b, k, -1) not in index for k in thirds
                )
                if not chained and (product(a, j) != product(b, i)).any():
                    return False
        return True

    def border(self, variable: int) -> tuple[Array, dict[Term, int]]:
        r"""Return where the variable takes each term, and the numbers of those outside, which count on."""
        if variable not in self._borders:
            border: dict[Term, int] = {}
            source = [
                self.index[b] if b in self.index else self.size + border.setdefault(b, len(border))
                for b in (moved_term(s, variable) for s in self.staircase)
            ]
            self._borders[variable] = np.array(source, np.int64), border
        return self._borders[variable]

    def _rows(self, variable: int) -> Array:
        r"""Return the normal forms of a variable's border."""
        if variable not in self._dense:
            border = self.border(variable)[1]
            if all(b in self.tails for b in border):  # as for the last variable of a generic system
                self._dense[variable] = np.vstack(
                    [self.arithmetic.zeros((0, self.size)), *map(self.normal_form, border)]
                )
            else:
                self._fill_all_rows()
        return self._dense[variable]

    def _fill_all_rows(self) -> None:
        r"""Go through the border from small to large: each product needs only the rows before it."""
        borders = {i: self.border(i)[1] for i in self.cheapest_first}
        self._dense = {i: self.arithmetic.zeros((len(borders[i]), self.size)) for i in borders}
        forms: dict[Term, Array] = {}
        for b in sorted(set().union(*borders.values()), key=self.order.term_key):
            if b in self.tails:
                forms[b] = self.normal_form(b)
            else:
                i = next(i for i in borders if moved_term(b, i, -1) in forms)
                forms[b] = self.times(forms[moved_term(b, i, -1)], i)
            for i, border in borders.items():
                if b in border:
                    self._dense[i][border[b]] = forms[b]

    @cached_property
    def cheapest_first(self) -> list[int]:
        r"""The variables, by the number of dense rows in their matrices."""
        return sorted(range(self.order.variables), key=lambda i: len(self.border(i)[1]))


def _monic(A: Arithmetic, tail: Array) -> Array:
    r"""Return the coefficients of the power of a variable less its normal form ``tail``."""
    return np.concatenate([A.neg(tail), A.array([A.one])])
