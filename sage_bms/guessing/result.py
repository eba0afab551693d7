r"""
What guessing finds out about a function.
"""

from functools import cached_property
from typing import Any

from sage.rings.integer import Integer

from sage_bms._display import Cells, latex_words
from sage_bms._types import Exponent, Picture, Polynomial
from sage_bms.arrays.complete_class import CompleteClass
from sage_bms.arrays.methods import Solution
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.recurrences import Recurrences
from sage_bms.arrays.translator import Translator, WrittenIndex, WrittenRelation
from sage_bms.monomials.module_order import Term
from sage_bms.monomials.polynomials import terms


class GuessedRecurrences(Recurrences):
    r"""
    The recurrences of a function, as :func:`~sage_bms.guess_relations` returns them.

    The methods of :class:`~sage_bms.Recurrences` apply, and its ``table`` holds the values asked for.

    EXAMPLES::

        sage: from sage_bms import guess_relations
        sage: result = guess_relations(lambda i, j: 2^i + 3^j, QQ["x,y"]); result
        Recurrences [x + 1/2*y - 5/2, y^2 - 4*y + 3] with a footprint of size 2
        (12 values asked for, of which 6 spare ones confirm them)
        sage: TestSuite(result).run(skip="_test_category")
    """

    def __init__(
        self,
        translator: Translator,
        table: OrderedTable,
        polynomials: list[Polynomial],
        staircase: list[Exponent],
        spare: int,
        bound: tuple[str, int | None] | None,
        is_confirmed: bool,
        proved_size: int | None,
    ) -> None:
        relations = [table.relation({(0, a): c for a, c in terms(g).items()}) for g in polynomials]
        super().__init__(translator, table, Solution("hankel", relations, {} if bound else None))
        self._staircase, self._spare, self._bound = staircase, spare, bound
        self._has_evidence, self._proved_size = is_confirmed, proved_size

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {
            "staircase": self._staircase,
            "spare": self._spare,
            "bound": self._bound,
            "confirmed": self._has_evidence,
            "proved_size": self._proved_size,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._staircase, self._spare, self._bound = state["staircase"], state["spare"], state["bound"]
        self._has_evidence, self._proved_size = state.get("confirmed", True), state.get("proved_size")

    @cached_property
    def _footprint(self) -> list[Term]:
        return [(0, s) for s in self._staircase]

    def _repr_(self) -> str:
        count, size = len(self._solution.minimal), len(self._staircase)
        is_short = sum(len(f.terms) for f in self._solution.minimal) <= 100
        shown = f"{self.polynomials()}" if is_short else f"of {count} polynomials"
        if self._bound is None:
            return f"Recurrences {shown} with a footprint of size {size}\n({self._account()})"
        found = f"Recurrences {shown}, but no finite footprint," if count else "No recurrence"
        where = "before" if self._bound[1] is None else "within"
        return f"{found} {where} {self._stop()}\n({self._account()})"

    def _doubt(self) -> str | None:
        if self._bound is not None:
            return f"those found before {self._stop()}"
        if self._proved_size is not None:
            return f"proved only for max_size={self._proved_size}"
        if not self._spare:
            return "unique, but no spare value confirms them"
        return None if self._has_evidence else "unique, but too few spare values confirm them"

    def _stop(self) -> str:
        assert self._bound is not None
        return "the end of the data" if self._bound[1] is None else "the bound {}={}".format(*self._bound)

    def _account(self) -> str:
        if self._proved_size is None:
            return self._evidence()
        return f"{self._evidence()}; the data end, and prove them only for max_size={self._proved_size}"

    def _evidence(self) -> str:
        asked = f"{self.values_asked()} {'value' if self.values_asked() == 1 else 'values'} asked for"
        if not self._solution.minimal:
            return asked
        if not self._spare:
            return f"{asked}; no spare one confirms them"
        if self._bound is None and not self._has_evidence:
            return f"{asked}, of which {self._spare} spare: too few to confirm them"
        return f"{asked}, of which {self._spare} spare {'one confirms' if self._spare == 1 else 'ones confirm'} them"

    def _latex_blocks(self) -> list[Cells]:
        notes = [self._account()]
        if self._bound is not None:
            notes.append(f"stopped at {self._stop()}")
        return [*super()._latex_blocks(), [[latex_words(note.replace("_", r"}\_\text{"))] for note in notes]]

    def values_asked(self) -> Integer:
        r"""
        Return how many values the function gave; it was never asked twice for the same.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: guess_relations(lambda n: fibonacci(n + 1), QQ["x"], spare=0).values_asked()
            5
        """
        return Integer(len(self._table.values))

    def spare_values(self) -> Integer:
        r"""
        Return how many of the values were not needed to determine the answer, and agree with it.

        After a stop at a bound, it is the least number of spare shifts at which one of the relations holds.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: guess_relations(fibonacci, QQ["x"], spare=20).spare_values()
            20
        """
        return Integer(self._spare)

    def is_complete(self) -> bool:
        r"""
        Return whether the search ended with a finite footprint, rather than at a bound or at the end of the data.

        After a stop, :meth:`polynomials` holds the relations found until then, and :meth:`footprint` the
        monomials found to be independent modulo all relations. A search whose proof the data cut short has its
        finite footprint, but is not complete either.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: result = guess_relations(factorial, QQ["x"], max_size=3)
            sage: result.is_complete(), result.polynomials(), result.footprint()
            (False, [], [(0,), (1,), (2,)])
        """
        return self._bound is None and self._proved_size is None

    def is_minimal(self) -> bool:
        r"""
        Return whether the search found a finite footprint; no array with a smaller one then has these values.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: guess_relations(fibonacci, QQ["x"]).is_minimal()
            True
        """
        return self._bound is None

    def is_unique(self) -> bool:
        r"""
        Return whether the search found a finite footprint; no other array with so small a one then has these values.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: guess_relations(binomial, QQ["x,y"], max_size=30).is_unique()
            False
        """
        return self._bound is None

    def complete_class(self) -> CompleteClass:
        r"""
        Return the class of all minimal sets, which has one member.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: list(guess_relations(fibonacci, QQ["x"]).complete_class())
            [[x^2 - x - 1]]
        """
        if self._bound is not None:
            raise ValueError(
                "the search stopped at a bound or at the end of the data, before it found a minimal set"
            )
        return super().complete_class()

    def auxiliary_polynomials(self) -> dict[WrittenIndex, WrittenRelation]:
        r"""
        Return the auxiliary polynomials by their spans, if the search found a finite footprint.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: list(guess_relations(fibonacci, QQ["x"]).auxiliary_polynomials())
            [(1,)]
        """
        if self._bound is not None:
            raise NotImplementedError(f"a search that stopped at {self._stop()} has no auxiliary polynomials")
        return super().auxiliary_polynomials()

    def plot(self) -> Picture:
        r"""
        Return a picture of the footprint, its corners and the values asked for, in one or two variables.

        EXAMPLES::

            sage: from sage_bms import guess_relations
            sage: guess_relations(lambda i, j: (i + j)^3, QQ["x,y"]).plot()
            Graphics object consisting of ... graphics primitives
        """
        from sage_bms.monomials.pictures import plot_staircase

        title = None if self._bound is None else "the footprint when the search stopped"
        return plot_staircase(self._ring, self._staircase, self.table(), title=title)
