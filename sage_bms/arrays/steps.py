r"""
A run of the algorithm, step by step, as a table and as pictures.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sage.modules.free_module_element import FreeModuleElement
from sage.structure.sage_object import SageObject

from sage_bms._arguments.integers import read_count
from sage_bms._display import TableDisplay
from sage_bms._types import FieldElement, Picture, PolynomialRing
from sage_bms.arrays.ordered_table import OrderedTable
from sage_bms.arrays.runs import PreparedRun
from sage_bms.arrays.translator import Translator, WrittenIndex, WrittenRelation, unshared
from sage_bms.monomials.module_order import Term


class Step(NamedTuple):
    r"""
    The state after one entry.

    - ``point``, ``value`` -- the entry's index and value; both are ``None`` in a last
      step that takes in all the entries outside the initial segment
    - ``discrepancies`` -- pairs of a polynomial that was tested there and its discrepancy
    - ``polynomials``, ``footprint`` -- the minimal polynomials and the footprint afterwards
    - ``auxiliary`` -- the auxiliary polynomials afterwards, by their spans
    - ``given`` -- whether the table gave the value, rather than a vote or a zero outside it

    EXAMPLES::

        sage: from sage_bms import bms
        sage: step = bms([1, 1, 2], QQ["x"]).steps()[2]
        sage: step.point, step.value, step.polynomials
        ((2,), 2, [x^2 - x - 1])
    """

    point: WrittenIndex | None
    value: FieldElement | None
    discrepancies: list[tuple[WrittenRelation, FieldElement]]
    polynomials: list[WrittenRelation]
    footprint: list[WrittenIndex]
    auxiliary: dict[WrittenIndex, WrittenRelation]
    given: bool = True


def replay(
    translator: Translator, table: OrderedTable, prepared: PreparedRun, is_periodic: bool
) -> Iterator[Step]:
    r"""Yield the steps of a run, from the readable form of the algorithm."""
    engine, run, cells = prepared.engine(), prepared.readable(), prepared.schedule.cells.tolist()
    given = set(map(tuple, table.cells.tolist()))
    written: dict[Term, WrittenRelation] = {}

    def refresh() -> tuple[list[WrittenRelation], list[WrittenIndex], dict[WrittenIndex, WrittenRelation]]:
        minimal, auxiliary = engine.relations(run)
        minimal.sort(key=lambda f: table.key(f.lead))
        written.clear()
        written.update(zip((f.lead for f in minimal), translator.write(minimal), strict=True))
        shown = [written[f.lead] for f in translator.essential(minimal, table)]
        footprint = [translator.write_term(term) for term in table.footprint(written)]
        return shown, footprint, translator.write_auxiliary(auxiliary)

    shown, footprint, auxiliary = refresh()
    for cell, discrepancies in run.visits():
        array, position, *b = cells[cell]
        tested = [(written[position, d], delta) for d, delta in discrepancies.items()]
        if any(discrepancies.values()):
            shown, footprint, auxiliary = refresh()
        point = translator.in_array(array, translator.write_term((position, tuple(b))))
        is_given = is_periodic or tuple(cells[cell]) in given
        yield Step(point, run.symbols[cell], tested, list(shown), list(footprint), dict(auxiliary), is_given)


def _index(index: WrittenIndex) -> str:
    r"""Write an exponent, or a pair that holds one; in one variable it is a bare number."""
    if not isinstance(index, tuple):
        return str(index)
    entries = ", ".join(map(_index, index))
    return entries if len(index) == 1 else f"({entries})"


def _copied(step: Step) -> Step:
    return Step._make(map(unshared, step))


class Steps(TableDisplay, SageObject):
    r"""
    A sequence of :class:`Step` that prints as a table.

    A row shows an entry, the polynomials that fail there with their discrepancies, and
    the minimal and auxiliary polynomials after it. Those are left blank where nothing changed.

    EXAMPLES::

        sage: from sage_bms import bms
        sage: steps = bms([1, 1, 2, 3], QQ["x"]).steps()
        sage: steps[2].discrepancies
        [(x - 1, 1)]
        sage: steps
        point | entry | failures | minimal polynomials | auxiliary, by span
        ------+-------+----------+---------------------+-------------------
        0     | 1     | 1: 1     | x                   | 0: 1
        1     | 1     | x: 1     | x - 1               | 0: 1
        2     | 2     | x - 1: 1 | x^2 - x - 1         | 1: x - 1
        3     | 3     |          |                     |
    """

    _HEADER = ("point", "entry", "failures", "minimal polynomials", "auxiliary, by span")

    def __init__(self, steps: Iterable[Step], ring: PolynomialRing) -> None:
        self._steps, self._ring = list(steps), ring

    def __reduce__(self) -> tuple[object, ...]:
        return Steps, (self._steps, self._ring)

    def __len__(self) -> int:
        return len(self._steps)

    def __iter__(self) -> Iterator[Step]:
        return map(_copied, self._steps)

    def __getitem__(self, index: int | slice) -> "Step | Steps":
        return (
            Steps(self._steps[index], self._ring) if isinstance(index, slice) else _copied(self._steps[index])
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Steps) and self._steps == other._steps

    def _rows(
        self, show: Callable[[object], str], text: Callable[[str], str]
    ) -> Iterator[list[Sequence[str]]]:
        r"""Yield for each step its cells, as lists of lines."""
        for step in self._steps:
            failures = [f"{show(f)}: {show(delta)}" for f, delta in step.discrepancies if delta]
            entry = [text("the rest"), ""] if step.point is None else [_index(step.point), show(step.value)]
            changed = failures or step.point is None
            yield [
                entry[:1],
                [entry[1] + ("" if step.given else text(" (filled)"))],
                failures,
                [show(f) for f in step.polynomials] if changed else [],
                [f"{_index(span)}: {show(g)}" for span, g in step.auxiliary.items()] if changed else [],
            ]

    def plot(self, columns: int = 4) -> Picture:
        r"""
        Return the staircase after each step at which it grew, in one or two variables.

        INPUT:

        - ``columns`` -- (default: 4) how many pictures stand in a row

        EXAMPLES::

            sage: from sage_bms import bms
            sage: bms([[0, 1, 0], [1, 1], [1]], GF(2)["x,y"]).steps().plot()
            Graphics Array of size 1 x 2
        """
        from sage.plot.plot import graphics_array

        from sage_bms.monomials.pictures import plot_staircase

        columns = read_count("columns", columns, 1)
        if not self._steps:
            raise ValueError("there are no steps to draw")
        if any(isinstance(f, FreeModuleElement) for f in self._steps[-1].polynomials):
            raise TypeError("the footprint of vectors is no single staircase, and cannot be drawn")
        extent = max(map(max, self._steps[-1].footprint), default=0) + 1
        pictures: list[Picture] = []
        size, read = 0, []
        for step in self._steps:
            if step.point is not None:  # with several tables, it is a pair of a number and an exponent
                read.append(step.point[-1] if isinstance(step.point[-1], tuple) else step.point)
            if len(step.footprint) > size or (step is self._steps[-1] and not pictures):
                size = len(step.footprint)
                title = f"after {'the rest' if step.point is None else _index(step.point)}"
                pictures.append(plot_staircase(self._ring, step.footprint, read, 2 * extent - 1, title))
        return graphics_array(pictures, ncols=min(columns, len(pictures)))
