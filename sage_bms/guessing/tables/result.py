r"""
What :func:`~sage_bms.guess` returns.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, SupportsIndex

from sage.arith.misc import gcd
from sage.misc.latex import latex
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from sage_bms._arguments.integers import read_index
from sage_bms._display import latex_table, latex_words
from sage_bms._types import Exponent, FieldElement, IndexLike, Polynomial
from sage_bms.guessing.tables.continuation import entry_text
from sage_bms.guessing.tables.terms import Terms
from sage_bms.monomials.polynomials import terms

#: A relation with more terms than this is described rather than printed in a result.
_MOST_TERMS = 100


class TableRelation(dict[Exponent, Polynomial]):
    r"""
    A dictionary from shifts to coefficients, which prints as an equation.

    EXAMPLES::

        sage: from sage_bms import guess
        sage: (relation,) = guess([factorial(n) for n in range(10)]).relations(); relation
        u(n + 1) = (n + 1)*u(n)
        sage: dict(relation)
        {(0,): -n - 1, (1,): 1}
        sage: latex(relation)
        u_{n + 1} = \left(n + 1\right) u_{n}
    """

    def __repr__(self) -> str:
        return self._equation(str, "({})", "{}^{}", "*", entry_text, " for {} not in {{{}}}")

    def _latex_(self) -> str:
        def entry(index: Sequence[object]) -> str:
            return f"u_{{{', '.join(map(str, index))}}}"

        proviso = r" \quad \text{{for }} {} \notin \{{{}\}}"
        return self._equation(lambda f: str(latex(f)), r"\left({}\right)", "{}^{{{}}}", " ", entry, proviso)

    def _equation(
        self,
        show: Callable[[object], str],
        bracket: str,
        power: str,
        times: str,
        entry: Callable[[list[str]], str],
        proviso: str,
    ) -> str:
        def term(shift: Exponent, c: Polynomial) -> str:
            is_negative, factors = _factors(c)
            parts = []
            for f, exponent in factors:
                text = bracket.format(show(f)) if any(sign in show(f) for sign in "+-") else show(f)
                parts.append(text if exponent == 1 else power.format(text, exponent))
            index = [
                f"{show(n)} + {s}" if s else show(n) for n, s in zip(c.parent().gens(), shift, strict=True)
            ]
            return (" - " if is_negative else " + ") + times.join([*parts, entry(index)])

        def side(text: str) -> str:
            return ("-" if text.startswith(" - ") else "") + text[3:] or "0"

        if not self:
            return "0 = 0"
        lead, *others = sorted(self, reverse=True)
        ring, (common, roots) = self[lead].parent(), _exceptions(list(self.values()))
        right = "".join(term(s, -self[s] // common) for s in others)
        text = f"{side(term(lead, self[lead] // common))} = {side(right)}"
        return text + proviso.format(show(ring.gen(0)), ", ".join(map(str, roots))) if roots else text


def _exceptions(coefficients: list[Polynomial]) -> tuple[Polynomial, list[FieldElement]]:
    r"""Return the integers at which all coefficients of a rational sequence vanish, after their factor."""
    ring = coefficients[0].parent()
    common, roots = ring.one(), []
    if ring.base_ring() is QQ and ring.ngens() == 1:
        roots = sorted(a for a, _ in gcd(coefficients).roots() if a.is_integer())
    for a in roots:
        common *= ring.gen() - a
    return common, roots


def _factors(c: Polynomial) -> tuple[bool, list[tuple[Polynomial, int]]]:
    r"""Return whether a coefficient is written with a minus sign, and the factors after it."""
    is_rational = c.base_ring() is QQ
    is_negative = c.lc() < 0 if is_rational else str(c).startswith("-")
    c = -c if is_negative else c
    if not is_rational or c.degree() < 2 or len(terms(c)) > _MOST_TERMS:
        return is_negative, [(c, 1)] * (c != 1)
    factors = [(f * f.denominator() * f.lc().sign(), exponent) for f, exponent in c.factor()]
    unit = c.lc()
    for f, exponent in factors:
        unit /= f.lc() ** exponent
    return is_negative, [(unit, 1)] * (unit != 1) + factors


class TableRecurrences(SageObject):
    r"""
    The confirmed recurrences of a table, as :func:`~sage_bms.guess` returns them. It is true if there are any.

    EXAMPLES::

        sage: from sage_bms import guess
        sage: found = guess([0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89]); found
        u(n + 2) = u(n + 1) + u(n)    (confirmed by 8 spare equations)
        sage: bool(found), bool(guess(primes_first_n(30)))
        (True, False)
        sage: TestSuite(found).run(skip="_test_category")
    """

    def __init__(
        self,
        table: dict[Exponent, FieldElement],
        relations: list[tuple[dict[Exponent, Polynomial], int]],
        consequences: list[dict[Exponent, Polynomial]],
        ruled_out: list[tuple[Exponent, int]],
    ) -> None:
        self._table, self._relations = table, relations
        self._consequences, self._ruled_out = consequences, ruled_out

    def __reduce__(self) -> tuple[Any, ...]:
        return TableRecurrences, (self._table, self._relations, self._consequences, self._ruled_out)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TableRecurrences) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((len(self._table), *self.spare_equations()))

    def __bool__(self) -> bool:
        return bool(self._relations)

    def relations(self) -> list[TableRelation]:
        r"""
        Return the relations, the simplest first, as dictionaries that print as equations.

        Each maps shifts `s`, which are tuples, to polynomials `c_s` in the indices, such that
        `\sum_s c_s(i) u_{i+s} = 0` for every `i` at which all those entries are in the table. In each direction
        the least shift is 0. Over `\QQ` the coefficients are coprime integers.

        EXAMPLES::

            sage: from sage_bms import guess
            sage: (relation,) = guess([catalan_number(n) for n in range(12)]).relations(); relation
            (n + 2)*u(n + 1) = (4*n + 2)*u(n)
            sage: dict(relation)
            {(0,): -4*n - 2, (1,): n + 2}
        """
        return [TableRelation(relation) for relation, _ in self._relations]

    def spare_equations(self) -> list[int]:
        r"""
        Return for each relation how many equations confirm it: they had no part in finding it, and could have failed.

        EXAMPLES::

            sage: from sage_bms import guess
            sage: guess([catalan_number(n) for n in range(12)]).spare_equations()
            [8]
        """
        return [spare for _, spare in self._relations]

    def ruled_out(self) -> list[tuple[Exponent, int]]:
        r"""
        Return pairs of a shift and a degree, such that no relation within both holds on the table.

        Unlike the relations, these are proved. Only the largest pairs that the search met are listed.

        EXAMPLES::

            sage: from sage_bms import guess
            sage: guess(primes_first_n(20)).ruled_out()
            [((1,), 8), ((2,), 5), ((3,), 3), ((4,), 2), ((6,), 1), ((9,), 0)]
        """
        return list(self._ruled_out)

    @cached_property
    def _terms(self) -> Terms:
        return Terms(self._table, [relation for relation, _ in self._relations] + self._consequences)

    def term(self, *index: SupportsIndex | IndexLike) -> FieldElement:
        r"""
        Return an entry of the table, or the value that the relations give: after it, before it, or in a hole.

        INPUT:

        - ``*index`` -- an integer for each dimension

        A ``ValueError`` names the index at which a coefficient vanishes, or that no relation gives. A relation
        reads zeros before the table's first indices, or past the end of a triangle's row, only if that
        reproduces every entry along that edge. Outside a triangle the value is then zero, and otherwise undetermined.

        EXAMPLES::

            sage: from sage_bms import guess
            sage: guess([catalan_number(n) for n in range(12)]).term(30)
            3814986502092304
            sage: guess({n: catalan_number(n) for n in range(5, 20)}).term(2)
            2
            sage: guess([1/(15 - n) for n in range(12)]).term(20)
            Traceback (most recent call last):
            ...
            ValueError: u(20) is not determined: the leading coefficient vanishes at u(15), which is not in the table
        """
        dimension = len(next(iter(self._table)))
        given = index[0] if len(index) == 1 and hasattr(index[0], "__len__") else index
        if len(given) != dimension:  # type: ignore[arg-type]
            raise ValueError(f"an index of this table has {dimension} entries, and {given} has not")
        return self._terms.value(read_index(given, dimension, signed=True, bounded=False))

    def _rows(self, show: Callable[[object], str], text: Callable[[str], str]) -> list[list[str]]:
        if not self:
            count = len(self._table)
            rows = [
                [text(f"No recurrence is confirmed by the {count} {'entries' if count > 1 else 'entry'}")]
            ]
            widest = {degree: shift for shift, degree in sorted(self._ruled_out, key=lambda a: sorted(a[0]))}
            listed = [(widest[degree], degree) for degree in sorted(widest, reverse=True)]
            chosen = listed[:: max(1, len(listed) // 3)][:3] + listed[-1:]
            pairs = [f"{_size(shift)} with degree {degree}" for shift, degree in dict.fromkeys(chosen)]
            return rows + [[text(f"(ruled out up to {'; '.join(pairs)})")]] * bool(pairs)
        rows = []
        for relation, spare in self._relations:
            if sum(len(terms(c)) for c in relation.values()) <= _MOST_TERMS:
                shown = show(TableRelation(relation))
            else:
                shift, degree = (
                    tuple(map(max, zip(*relation, strict=True))),
                    max(c.degree() for c in relation.values()),
                )
                shown = text(f"A recurrence of {_size(shift)} and degree {degree}")
            rows.append([shown, text(f"(confirmed by {spare} spare equations)")])
        return rows

    def _repr_(self) -> str:
        return "\n".join("    ".join(row) for row in self._rows(str, str))

    def _latex_(self) -> str:
        return latex_table([self._rows(lambda relation: str(latex(relation)), latex_words)], "ll")


def _size(shift: Exponent) -> str:
    return f"order {shift[0] if len(shift) == 1 else shift}"
