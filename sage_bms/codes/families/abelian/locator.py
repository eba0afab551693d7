r"""
From syndromes to errors: the engine's run, the zeros of its polynomials, their values, and the check.

Whatever a run returns is only a candidate. It counts as the error once it has the right number of
places, values in the small field, and all the known syndromes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array, CompiledObject
from sage_bms.arrays.engine import Engine, Relation
from sage_bms.arrays.schedule import STORE, VISIT, Forms, Schedule
from sage_bms.codes.cyclic.roots import root_of_unity
from sage_bms.codes.families.abelian.frames import TableFrame
from sage_bms.codes.families.abelian.index_sets import distinct, hyperbolic, needed, triangular
from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum
from sage_bms.kernels.confinement import NeedsMainThread, cached_property
from sage_bms.kernels.loader import compiled
from sage_bms.kernels.threads import in_main_thread
from sage_bms.linear.dependencies import RowSpace
from sage_bms.monomials.orders import MonomialOrder


class LocatedErrors(NamedTuple):
    r"""For each word: the number of damaged places or -1, the places, and their values in the large field or zeros."""

    counts: Array
    places: Array
    values: Array


def _lexicographic(variables: int) -> MonomialOrder:
    r"""Return the order with `X_1 > X_2 > \dots`."""
    return MonomialOrder(np.eye(variables, dtype=int).tolist())


def _graded(variables: int) -> MonomialOrder:
    r"""Return the order by total degree, and then with `X_1 < X_2 < \dots`."""
    return MonomialOrder([[1] * variables, *(-np.eye(variables, dtype=int)).tolist()])


def possible_values(spectrum: AbelianSpectrum, frequency: int) -> Array:
    r"""Return the scalars that a syndrome can be: those of the field whose degree is its orbit's size."""
    A, nonzero = spectrum.arithmetic, spectrum.q ** int(spectrum.orbit_sizes[frequency]) - 1
    generator = A.scalar(root_of_unity(spectrum.splitting_field, nonzero))
    return np.concatenate([A.zeros(1), A.powers(generator, nonzero)])


def common_zeros(spectrum: AbelianSpectrum, relations: Sequence[Relation], steps: Array) -> Array:
    r"""Return the places at which all the polynomials vanish; row `i` of ``steps`` is the frequency of `X_i`."""
    places = np.arange(spectrum.length)
    for f in relations:
        values = spectrum.syndromes(spectrum.places(f.terms[:, 1:] @ steps), f.coefficients, places)
        places = places[~values.astype(bool)]
    return places


def error_values(
    spectrum: AbelianSpectrum, places: Array, frequencies: Array, syndromes: Array
) -> Array | None:
    r"""Return values in the small field at ``places`` that have these syndromes, or ``None``."""
    A = spectrum.arithmetic
    values = RowSpace(A, spectrum.characters(places, frequencies)).coordinates(syndromes)
    return None if values is None or (A.power(values, spectrum.q) != values).any() else values


class Locator:
    r"""
    Finds up to ``errors`` errors beside exactly ``erasures`` erasures.

    INPUT:

    - ``spectrum`` -- the algebra, which decides between C and Python
    - ``known`` -- the leaders of the orbits whose syndromes are given
    - ``frame`` -- the table to read, whose distance exceeds ``2 * errors + erasures``
    - ``trials`` -- the :func:`possible_values` of the frame's missing entry, if it has one

    Without votes the order is lexicographic, which is the cheapest. Votes need a graded order and all
    the entries before them. The missing entry is voted on too, and its values are tried if that fails.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.families.abelian.frames import TableFrame
        sage: from sage_bms.codes.families.abelian.locator import Locator
        sage: from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum
        sage: S = AbelianSpectrum(GF(7), (6, 6))
        sage: known = np.array([0, 1, 6])
        sage: syndromes = S.syndromes([20], S.arithmetic.encode([4]), known)
        sage: errors = Locator(S, known, TableFrame((0, 0), (1, 1), 3, 3), 1).locate(syndromes[None])
        sage: [array.tolist() for array in errors]
        [[1], [[20]], [[4]]]
    """

    def __init__(
        self,
        spectrum: AbelianSpectrum,
        known: Array,
        frame: TableFrame,
        errors: int,
        erasures: int = 0,
        trials: Array | None = None,
    ) -> None:
        self.spectrum, self.known, self.frame = spectrum, known, frame
        self.errors, self.erasures = errors, erasures
        self.trials = spectrum.arithmetic.zeros(0)
        self._is_known = spectrum.closure(known)
        cells = needed(spectrum.periods, errors, erasures)
        orbits = self._orbits(cells)
        #: The leader of the orbit whose values are tried, or -1.
        self.tried_orbit = -1
        if trials is not None and frame.voting_distance <= 2 * errors + erasures:
            self.tried_orbit, self.trials = int(self._orbits(np.array(frame.missing))), trials
        #: The code's variables in the engine's order.
        self.axes = np.arange(spectrum.variables)
        is_voted = ~self._is_known[orbits] & (orbits != self.tried_orbit)
        if is_voted.any():
            self._order = _graded(spectrum.variables)
            self.cells, is_needed = self._with_earlier_cells(cells, cells[is_voted])
        else:
            if frame.missing is not None:  # most errors then have a footprint that keeps clear of the entry
                self.axes = np.argsort(-np.array(frame.missing), kind="stable")
            self._order = _lexicographic(spectrum.variables)
            self.cells = cells[self._order.argsort(cells[:, self.axes])]
            is_needed = np.ones(len(cells), bool)
        self._make_engines(np.where(is_needed, VISIT, STORE))

    def _orbits(self, cells: Array) -> Array:
        return self.spectrum.leaders[self.frame.frequencies(self.spectrum, cells)]

    def _with_earlier_cells(self, cells: Array, voted: Array) -> tuple[Array, Array]:
        r"""Return in order the ``cells`` and all those before the last vote, and which are the former."""
        voted = voted[self._order.argsort(voted)]
        last = voted[np.unique(self._orbits(voted), return_index=True)[1].max()]
        earlier = triangular([2 * period - 1 for period in self.spectrum.periods], int(last.sum()))
        earlier = earlier[self._order.argsort(earlier)]
        earlier = earlier[: np.flatnonzero((earlier == last).all(axis=1))[0]]
        together = distinct(np.concatenate([cells, earlier]))
        together = together[self._order.argsort(together)]
        members = set(map(tuple, cells.tolist()))
        return together, np.array([tuple(cell) in members for cell in together.tolist()])

    def _make_engines(self, roles: Array) -> None:
        r"""Give each orbit a symbol: the known ones first, then the value at each other's first cell."""
        S, count = self.spectrum, len(self.cells)
        frequencies = self.frame.frequencies(S, self.cells)
        orbits = S.leaders[frequencies]
        firsts = np.sort(np.unique(orbits, return_index=True)[1])
        #: The numbers of the cells that are voted on or tried.
        self.voters = voters = firsts[~self._is_known[orbits[firsts]]]
        symbol_of, base_turn = np.full(S.length, -1), np.zeros(S.length, np.int64)
        symbol_of[self.known] = np.arange(len(self.known))
        symbol_of[orbits[voters]] = len(self.known) + np.arange(len(voters))
        base_turn[orbits[voters]] = S.turns[frequencies[voters]]
        self.symbols = len(self.known) + len(voters)
        self.tried_symbol = int(symbol_of[self.tried_orbit]) if len(self.trials) else -1
        self._forms = Forms(
            np.arange(count + 1),
            symbol_of[orbits],
            S.arithmetic.full(count, S.arithmetic.one),
            S.conjugating_powers(S.turns[frequencies] - base_turn[orbits]),
        )
        roles[voters] = symbol_of[orbits[voters]]
        self.voting = self._engine(self.cells, self.errors, roles, self._forms)
        self.trying = None
        if self.tried_symbol >= 0:
            self.tried_cell = self.cells[np.flatnonzero(roles == self.tried_symbol)[0]]
            roles = np.where(roles == self.tried_symbol, VISIT, roles)
            self.trying = self._engine(self.cells, self.errors, roles, self._forms)
        # The ideal of the erasures is that of the table of the word with a 1 at each of them.
        self.erasure_cells = needed(S.periods, self.erasures)
        self.erasure_cells = self.erasure_cells[self._order.argsort(self.erasure_cells[:, self.axes])]
        self.erasing = self._engine(self.erasure_cells, self.erasures) if self.erasures else None

    def _engine(
        self, cells: Array, limit: int, roles: Array | None = None, forms: Forms | None = None
    ) -> Engine:
        schedule = Schedule.of_exponents(self._order, cells[:, self.axes], roles, forms)
        return Engine(self.spectrum.arithmetic, schedule, limit, reduce_each_step=True)

    def locate(self, syndromes: Array, erased: Array | None = None) -> LocatedErrors:
        r"""Return the errors for rows of syndromes, and rows of the erased places."""
        count, width = len(syndromes), self.errors + self.erasures
        erased = np.zeros((count, 0), np.int64) if erased is None else np.ascontiguousarray(erased, np.int64)
        found = LocatedErrors(
            np.full(count, -2, np.int64),
            np.zeros((count, width), np.int64),
            self.spectrum.arithmetic.zeros((count, width)),
        )
        if self.kernel is not None and count:
            self.kernel.locate(np.ascontiguousarray(syndromes), erased, *found)
        for row in (found.counts == -2).nonzero()[0]:  # what the kernel's words cannot hold
            if self.spectrum.algorithm == "kernel":
                raise ValueError("the exponents of this run are too large for the compiled kernel")
            if self.spectrum.arithmetic.kernel is not None and not in_main_thread():
                raise NeedsMainThread("this word needs Sage's arithmetic, which only the main thread may use")
            found.counts[row] = -1
            if (error := self._locate_one(syndromes[row], erased[row])) is not None:
                found.counts[row] = size = len(error[0])
                found.places[row, :size], found.values[row, :size] = error
        return found

    def _locate_one(self, syndromes: Array, erased: Array) -> tuple[Array, Array] | None:
        S, A, initial = self.spectrum, self.spectrum.arithmetic, None
        if self.erasing is not None:
            table = S.syndromes(erased, A.full(len(erased), A.one), self.erasure_frequencies)
            outcome = self.erasing.run(table)
            assert outcome is not None
            initial = outcome.minimal
        symbols = np.concatenate([syndromes, A.zeros(len(self.voters))])[: self.voting.schedule.symbols]
        error = self._attempt(self.voting, symbols, initial, syndromes)
        for value in self.trials:
            if error is not None or self.trying is None:
                break
            symbols[self.tried_symbol] = value
            error = self._attempt(self.trying, symbols, initial, syndromes)
        return error

    def _attempt(
        self, engine: Engine, symbols: Array, initial: list[Relation] | None, syndromes: Array
    ) -> tuple[Array, Array] | None:
        if (outcome := engine.run(symbols, initial)) is None:
            return None
        S, forms = self.spectrum, self._forms
        places = common_zeros(S, outcome.minimal, np.diag(self.frame.steps)[self.axes])
        if len(places) != outcome.size + self.erasures:
            return None
        leads = np.array([f.lead[1] for f in outcome.minimal])
        inside = np.flatnonzero(np.all(np.any(leads > self.cells[:, None, self.axes], axis=2), axis=1))
        entries = S.arithmetic.array(
            S.arithmetic.power(outcome.symbols[forms.symbols[k]], int(engine.schedule.powers[k]))
            for k in inside
        )
        frequencies = np.concatenate([self.frame.frequencies(S, self.cells[inside]), self.known])
        values = error_values(S, places, frequencies, np.concatenate([entries, syndromes]))
        return None if values is None else (places, values)

    @cached_property
    def erasure_frequencies(self) -> Array:
        r"""The frequencies of the table from which the ideal of the erasures is computed."""
        return self.spectrum.places(self.erasure_cells * self.frame.steps)

    @cached_property
    def monomials(self) -> Array:
        r"""The exponents that a footprint can hold."""
        return hyperbolic(self.spectrum.periods, self.errors + self.erasures)

    @cached_property
    def kernel(self) -> CompiledObject:
        r"""The same locator in C, or ``None``."""
        if any(engine and engine.plan is None for engine in (self.voting, self.trying, self.erasing)):
            return None
        return compiled("abelian").Locator(self)
