r"""
The Berlekamp--Massey--Sakata algorithm: the minimal linear recurrences of a table.

A polynomial `f = \sum_a f_a X^a` holds in a table `u` at the shift `s` if `\sum_a f_a u_{a+s} = 0`.

A table goes through :mod:`.translator`, which reads it into an :mod:`.ordered_table`. One of the :mod:`.methods`
lays it out as one of the :mod:`.runs` of the :mod:`.engine`, and :class:`Recurrences` holds what comes back.
"""

from bisect import bisect
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.misc.latex import latex
from sage.rings.ideal import Ideal_generic
from sage.structure.sage_object import SageObject

from sage_bms._arguments.integers import read_sides
from sage_bms._arguments.tables import Table
from sage_bms._display import Cells, latex_table, latex_words
from sage_bms._types import Exponent, IndexLike, Picture, PolynomialRing, TableLike
from sage_bms.arrays.complete_class import CompleteClass, segment_directions
from sage_bms.arrays.engine import AuxiliarySet, Relation
from sage_bms.arrays.generation import explains, generated
from sage_bms.arrays.hankel import first_failures, relations_among
from sage_bms.arrays.methods import Solution, prepared_run, solve
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.steps import Step, Steps, replay
from sage_bms.arrays.translator import Translator, WrittenIndex, WrittenRelation, WrittenTable, unshared
from sage_bms.monomials.module_order import Term

#: Steps hold a footprint each, so they are refused once entries times footprint pass this.
_MOST_STEP_TERMS = 10**7


def bms(
    table: TableLike, ring: PolynomialRing, *, periods: IndexLike | None = None, algorithm: str | None = None
) -> "Recurrences":
    r"""
    Return the minimal linear recurrences of a table.

    INPUT:

    - ``table`` -- a dictionary from exponents to values; nested lists, with ``table[i][j]``
      at `x^i y^j`; a matrix; or a NumPy array. Rows may differ in length, and ``None``
      or a mask marks a hole. An integer stands for the element whose coefficients are its base-`p` digits.
    - ``ring`` -- a polynomial ring over an exact field, whose term order is used
    - ``periods`` -- (default: ``None``) if given, the table is part of the infinite array with this period
      in each variable, and the result is the Gröbner basis of that array's recurrences
    - ``algorithm`` -- (default: ``None``) ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies

    OUTPUT: a :class:`~sage_bms.arrays.recurrences.Recurrences`. Whatever the table's shape, no entry contradicts
    one of its polynomials, and they generate every entry from values on the footprint.

    EXAMPLES::

        sage: from sage_bms import bms
        sage: bms([1, 1, 2, 3, 5, 8], QQ["x"])
        Recurrences [x^2 - x - 1] with a footprint of size 2 (unique)

    In two variables, with a hole::

        sage: R.<x,y> = QQ[]
        sage: table = [[2^i * fibonacci(j) for j in range(6)] for i in range(4)]
        sage: table[0][1] = None
        sage: bms(table, R).polynomials()
        [x - 2, y^2 - y - 1]

    One period of a periodic array, under lex::

        sage: S.<x,y> = PolynomialRing(GF(2), order="lex")
        sage: bms([[0, 1, 1], [1, 1, 0], [1, 0, 1]], S, periods=(3, 3)).polynomials()
        [y^2 + y + 1, x + y]
    """
    translator = Translator(ring, algorithm)
    ordered = translator.read([table])
    if periods is not None:
        periods = read_sides(periods, ring.ngens(), "periods")
    return Recurrences(translator, ordered, periods=periods)


class Recurrences(SageObject):
    r"""
    The minimal linear recurrences of a table, as :func:`~sage_bms.bms` returns them.

    EXAMPLES::

        sage: from sage_bms import bms
        sage: R.<x,y> = GF(7)[]
        sage: result = bms([[2^i + 3^j for j in range(5)] for i in range(5)], R); result
        Recurrences [x - 3*y + 1, y^2 + 3*y + 3] with a footprint of size 2 (unique)

    Any `2d` terms have some recurrence of order `d`, so the printed line says when no further term confirms it::

        sage: bms([1, 1, 2, 5], QQ["t"])
        Recurrences [t^2 - 3*t + 1] with a footprint of size 2 (unique, but no spare entry confirms them)
    """

    def __init__(
        self,
        translator: Translator,
        table: OrderedTable,
        solution: Solution | None = None,
        periods: Exponent | None = None,
    ) -> None:
        self._translator, self._ring, self._table, self._periods = translator, translator.ring, table, periods
        self._solution = solution or solve(table, periods)

    def __getstate__(self) -> dict[str, Any]:
        A, (method, minimal, auxiliary) = self._table.arithmetic, self._solution
        tables = {place: (t.exponents.tolist(), A.decode(t.values)) for place, t in self._table.parts.items()}
        return {
            "format": 1,
            "setting": self._translator,
            "tables": tables,
            "periods": self._periods,
            "method": method,
            "minimal": [f.vector(A) for f in minimal],
            "auxiliary": None if auxiliary is None else {k: g.vector(A) for k, g in auxiliary.items()},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        translator, stored, auxiliary = state["setting"], state["tables"], state["auxiliary"]
        width = len(next(exponents for exponents, _ in stored.values() if exponents)[0])
        parts = {
            place: Table(
                np.array(exponents, np.int64).reshape(-1, width), translator.arithmetic.encode(values)
            )
            for place, (exponents, values) in stored.items()
        }
        table = translator.ordered(parts)
        auxiliary = auxiliary and {place: table.relation(g) for place, g in auxiliary.items()}
        solution = Solution(state["method"], list(map(table.relation, state["minimal"])), auxiliary)
        Recurrences.__init__(self, translator, table, solution, state["periods"])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Recurrences) or type(self) is not type(other):
            return False
        is_same_kind = self._translator == other._translator and self._periods == other._periods
        return is_same_kind and self.polynomials() == other.polynomials() and self.table() == other.table()

    def __hash__(self) -> int:
        return hash((self._ring, tuple(sorted(self._leads))))

    def _repr_(self) -> str:
        size, count = len(self._footprint), len(self._minimal)
        shown = f"{self.polynomials()}" if size <= 30 else f"of {count} polynomial{'s' * (count > 1)}"
        return f"Recurrences {shown} with a footprint of size {size} ({self._doubt() or 'unique'})"

    def _doubt(self) -> str | None:
        r"""Return why the recurrences may not be those of the table's continuation, if there is a reason."""
        if not self.is_unique():
            return "not unique" if self.is_minimal() else "not proved minimal"
        unconfirmed = 0 if self._periods else sum(not self._is_confirmed(f.lead) for f in self._minimal)
        if not unconfirmed:
            return None
        which = "them" if unconfirmed == len(self._minimal) else f"{unconfirmed} of them"
        return f"unique, but no spare entry confirms {which}"

    def _is_confirmed(self, lead: Term) -> bool:
        r"""Return whether the table puts more conditions on a relation than it has unknowns to meet them."""
        table, (position, exponent) = self._table, lead
        shifts = table.cells[table.cells[:, 1] == position, 2:] - exponent
        shifts = shifts[(shifts >= 0).all(axis=1)]
        # At a multiple of another leading exponent, it holds because that other relation does.
        for _, other in self._leads - {lead} if table.positions == 1 else ():
            shifts = shifts[(shifts < other).any(axis=1)]
        return len(shifts) > self._terms_below(lead) + self._missing_initial_values

    def _terms_below(self, lead: Term) -> int:
        return bisect(self._footprint, self._table.key(lead), key=self._table.key)

    @cached_property
    def _missing_initial_values(self) -> int:
        return 0 if self._table.is_segment() else self._table.missing(self._footprint)

    def _continuation(self, initial_values: TableLike | None) -> tuple[TableLike, str | None]:
        r"""Return the table from which to generate further entries, and :meth:`_doubt`; a hook for those who do."""
        if type(self._translator) is not Translator:
            raise TypeError("expected the recurrences of plain arrays, not those of a variation")
        if initial_values is None and self._translator.several:
            raise ValueError("the recurrences are those of several tables; give one as initial_values")
        return self.table() if initial_values is None else initial_values, self._doubt()

    def _latex_(self) -> str:
        return latex_table(self._latex_blocks(), "l")

    def _latex_blocks(self) -> list[Cells]:
        return [[[latex_words("minimal polynomials")]], [[str(latex(f))] for f in self.polynomials()]]

    def _repr_latex_(self) -> str | None:
        return f"$${self._latex_()}$$" if len(self._footprint) <= 30 else None

    @cached_property
    def _leads(self) -> set[Term]:
        return {f.lead for f in self._solution.minimal}

    @cached_property
    def _footprint(self) -> list[Term]:
        return self._table.footprint(self._leads)

    @cached_property
    def _minimal(self) -> list[Relation]:
        relations = sorted(self._solution.minimal, key=lambda f: self._table.key(f.lead))
        return self._translator.essential(relations, self._table)

    @cached_property
    def _polynomials(self) -> list[WrittenRelation]:
        return self._translator.write(self._minimal)

    def ring(self) -> PolynomialRing:
        r"""
        Return the polynomial ring.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([1, 2], QQ["x"]).ring()
            Univariate Polynomial Ring in x over Rational Field
        """
        return self._ring

    def table(self) -> WrittenTable:
        r"""
        Return the entries as a dictionary; for several tables, a list of those.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([3, None, 5], QQ["x"]).table()
            {(0,): 3, (2,): 5}
        """
        return self._translator.write_table(self._table)

    def polynomials(self) -> list[WrittenRelation]:
        r"""
        Return the minimal polynomials, monic and reduced, by rising leading monomial.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([1, 1, 0, 1, 1], GF(2)["x"]).polynomials()
            [x^2 + x + 1]
        """
        return unshared(self._polynomials)

    def footprint(self) -> list[WrittenIndex]:
        r"""
        Return the exponents that no leading exponent divides, from small to large.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([[i + j for j in range(4)] for i in range(4)], QQ["x,y"]).footprint()
            [(0, 0), (0, 1)]
        """
        return [self._translator.write_term(term) for term in self._footprint]

    def ideal(self) -> Ideal_generic:
        r"""
        Return the ideal that the minimal polynomials generate.

        It is the ideal of all recurrences once the table is large enough to determine those.
        For a smaller table the polynomials need not be a Gröbner basis, and may generate too much.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([2^i for i in range(4)], QQ["x"]).ideal()
            Principal ideal (x - 2) of Univariate Polynomial Ring in x over Rational Field
        """
        return self._translator.ideal(self.polynomials())

    def is_minimal(self) -> bool:
        r"""
        Return whether it is proved that no recurrences with smaller leading monomials explain the table.

        This is always so for an initial segment or a periodic table. For a table of another
        shape it can fail when there are too few entries, or too many holes, to test a recurrence.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([1, 2, 4, None, 16], QQ["x"]).is_minimal(), bms([1, None, 4, None, 16], QQ["x"]).is_minimal()
            (True, False)
        """
        return self._solution.method in ("segment", "periodic", "hankel")

    def is_unique(self) -> bool:
        r"""
        Return whether the table determines its reduced minimal polynomials.

        For an initial segment this is Sakata's Theorem 2. For a table of another shape, ``True``
        is a proof, and ``False`` says that the entries which they meet directly do not pin them down.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: R.<x> = GF(2)[]
            sage: bms([0, 0, 0, 1], R).is_unique(), bms([0, 1, 1, 1], R).is_unique()
            (False, True)
        """
        if not self.is_minimal():
            return False
        if self._periods is not None or (self._solution.method == "segment" and self._segment_decides()):
            return True
        if self._table.is_segment():
            return False
        if not relations_among(self._table, self._footprint, list(self._leads)):
            return True
        return not any(self._directions(f) for f in self._solution.minimal)

    def _segment_decides(self) -> bool:
        largest = max(self._leads, key=self._table.key)
        return not any(self._table.is_untested(largest, *place) for place in self._auxiliary)

    def _directions(self, f: Relation) -> list[Relation]:
        r"""Return a basis of what the table lets one add to a minimal polynomial."""
        table = self._table
        if table.is_segment():
            return segment_directions(table, self._solution.minimal, self._auxiliary, f.lead)
        return relations_among(table, self._footprint[: self._terms_below(f.lead)], [f.lead])

    def complete_class(self) -> CompleteClass:
        r"""
        Return all the reduced minimal sets with these leading monomials.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: list(bms([[1], [1]], PolynomialRing(GF(2), "x,y", order="degneglex")).complete_class())
            [[x + 1, y], [x + 1, y + 1]]
        """
        unique = self.is_unique()
        choices = [[] if unique else self._translator.write(self._directions(f)) for f in self._minimal]
        accepts = None if unique or self._table.is_segment() else self._accepts
        return CompleteClass(self._table.arithmetic.field, self.polynomials(), choices, accepts)

    def _accepts(self, polynomials: Sequence[WrittenRelation]) -> bool:
        r"""Return whether other minimal polynomials explain the table. Stored complete classes name this method."""
        terms = [*self._footprint, *self._leads]
        chosen = {f.lead: f for f in self._translator.read_back(polynomials, self._table, terms)}
        return explains(self._table, [chosen.get(f.lead, f) for f in self._solution.minimal])

    @cached_property
    def _auxiliary(self) -> AuxiliarySet:
        if self._solution.auxiliary is not None:
            return self._solution.auxiliary
        if not self._footprint:
            return {}
        # Without a run, they are read off the Hankel matrix of the arrays that the relations generate.
        inside, leads = (np.max([a for _, a in terms], axis=0) for terms in (self._footprint, self._leads))
        larger = generated(self._table, self._solution.minimal, inside + leads + 1)
        return first_failures(larger, self._footprint)

    def auxiliary_polynomials(self) -> dict[WrittenIndex, WrittenRelation]:
        r"""
        Return the auxiliary polynomials by their spans, the largest exponents of the footprint.

        Each holds at every shift before its span and has discrepancy 1 there, which
        proves that no recurrence has a leading monomial that divides the span.
        Unless :meth:`is_minimal`, this speaks only of the table with the missing entries as they were filled in;
        and if the minimal polynomials are then no Gröbner basis, the spans need not lie in the footprint.
        With several arrays, a key is a pair of the array's number and the span.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([1, 1, 2, 3], QQ["x"]).auxiliary_polynomials()
            {(1,): x - 1}
        """
        return self._translator.write_auxiliary(self._auxiliary)

    def steps(self) -> Steps:
        r"""
        Return the steps of the algorithm, as a sequence that prints as a table.

        They are computed anew by the readable form of the algorithm, and show the polynomials before their
        last reduction. Entries outside the initial segment share one last step, unless holes were filled.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: [step.polynomials for step in bms([1, 1, 2], QQ["x"]).steps()]
            [[x], [x - 1], [x^2 - x - 1]]
        """
        if len(self._table.cells) * len(self._footprint) > _MOST_STEP_TERMS:
            raise ValueError(
                "the steps are too many to keep: entries times footprint is past the limit of 10^7"
            )
        table, method = self._table, self._solution.method
        prepared = prepared_run(table, method, self._periods)
        steps = list(replay(self._translator, table, prepared, self._periods is not None))
        if method in ("segment", "hankel", "shifted") and not table.is_segment():
            auxiliary = self._translator.write_auxiliary(self._auxiliary)
            steps.append(Step(None, None, [], self.polynomials(), self.footprint(), auxiliary))
        return Steps(steps, self._ring)

    def plot(self) -> Picture:
        r"""
        Return a picture of the footprint, the leading monomials and the table's entries, in one or two variables.

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([[0, 1, 0], [1, 1], [1]], GF(2)["x,y"]).plot()
            Graphics object consisting of ... graphics primitives
        """
        from sage_bms.monomials.pictures import plot_staircase

        if self._translator.undrawable:
            raise TypeError(self._translator.undrawable)
        return plot_staircase(self._ring, self.footprint(), map(tuple, self._table.cells[:, 2:].tolist()))
