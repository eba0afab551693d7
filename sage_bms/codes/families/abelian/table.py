r"""
Syndrome tables, of which some entries are known.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

import numpy as np
from sage.rings.polynomial.term_order import TermOrder
from sage.structure.element import Matrix

from sage_bms._arguments.elements import check_array_field, read_element, warn_of_digits
from sage_bms._arguments.lists import is_unordered
from sage_bms._types import ElementLike, Exponent, Field, FieldElement, IndexLike, PolynomialLike, TableLike
from sage_bms.codes.families.abelian.algebra import as_tuple
from sage_bms.codes.families.abelian.display import Tabulated
from sage_bms.codes.families.abelian.index_sets import bernal_simon
from sage_bms.codes.families.abelian.location import ErrorLocation
from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum, RootsLike, common_field
from sage_bms.codes.families.abelian.syndromes import KnownSyndromes, read_weight

#: A table prints at most this many rows and columns.
_SHOWN = 16
_Item = TypeVar("_Item")


def _spectrum(roots: RootsLike, base_field: Field) -> AbelianSpectrum:
    roots = as_tuple(roots)
    large = common_field(roots)
    if not all(map(large, roots)):
        raise ValueError("0 is no root of unity")
    periods = [large(root).multiplicative_order() for root in roots]
    return AbelianSpectrum(large if base_field is None else base_field, periods, roots)


def _flattened(rows: TableLike, depth: int) -> Iterator[tuple[Exponent, ElementLike]]:
    if not depth:
        yield (), rows
        return
    rows = rows.rows() if isinstance(rows, Matrix) else rows
    if not hasattr(rows, "__len__") or isinstance(rows, str) or is_unordered(rows):
        raise TypeError("the entries must be a dictionary, or lists nested as deep as there are roots")
    for i, row in enumerate(rows):
        yield from (((i, *rest), value) for rest, value in _flattened(row, depth - 1))


class SyndromeTable(Tabulated):
    r"""
    Some entries of a periodic array, to be read as the syndromes `u_m = e(\alpha^{\tau + m})` of an error `e`.

    INPUT:

    - ``entries`` -- a dictionary from indices to values; or a matrix, or nested lists of any lengths,
      with ``entries[i][j]`` at `(i, j)`; ``None`` is an unknown value
    - ``roots`` -- the roots of unity `\alpha`, in one finite field; their orders are the periods
    - ``shift`` -- the index `\tau`; by default zero
    - ``base_field`` -- the field of the error's coefficients, by default that of the roots.
      Over a smaller one, an entry gives those on its whole `q`-orbit.

    EXAMPLES:

    Example 30 of Bernal and Simón::

        sage: from sage_bms import SyndromeTable
        sage: L.<a> = GF(16)
        sage: U = SyndromeTable([[a^8, a^14, a^5, a^11], [a^10, a], [a^7], [a^14]], (a^3, a^3), shift=(1, 1)); U
        Syndrome table at the shift (1, 1)
        a^8   a^14  a^5  a^11
        a^10  a
        a^7
        a^14
        sage: U[1, 1], U[6, 1], U[2, 2] is None
        (a, a, True)
        sage: U.locate(2).error()
        X1^2*X2^2 + X1*X2^2
    """

    __iter__ = None  # the array has no end

    def __init__(
        self, entries: TableLike, roots: RootsLike, shift: IndexLike = None, base_field: Field | None = None
    ) -> None:
        self._spectrum = S = _spectrum(roots, base_field)
        self._shift: Exponent = tuple(S.read_shift(shift).tolist())
        self._entries: dict[int, FieldElement] = {}
        check_array_field(S.splitting_field, entries)
        given = list(entries.items() if isinstance(entries, Mapping) else _flattened(entries, S.variables))
        warn_of_digits(S.splitting_field, (value for _, value in given))
        for m, value in given:
            if value is not None:
                value = read_element(S.splitting_field, value)
                if self._entries.setdefault(S.read(m), value) != value:
                    raise ValueError(
                        f"the entry at {m} differs from another, though their indices agree modulo {S.periods}"
                    )
        self._default = self._on(S)

    def _on(self, S: AbelianSpectrum) -> KnownSyndromes:
        frequencies = S.places(S.points(list(self._entries)) + self._shift)
        return KnownSyndromes(S, self._shift, frequencies, S.arithmetic.encode(self._entries.values()))

    def _syndromes(self, algorithm: str | None) -> KnownSyndromes:
        r"""Return the entries as scalars, for :class:`ErrorLocation` and :class:`SyndromeInference`."""
        return self._default if algorithm is None else self._on(self._spectrum.using(algorithm))

    @staticmethod
    def of_error(
        error: PolynomialLike,
        roots: RootsLike,
        shift: IndexLike = None,
        indices: Iterable[IndexLike] | None = None,
        base_field: Field | None = None,
    ) -> "SyndromeTable":
        r"""
        Return the table of a polynomial.

        INPUT:

        - ``error`` -- a polynomial with a variable for each root
        - ``roots``, ``shift``, ``base_field`` -- as for :class:`SyndromeTable`, with the same defaults
        - ``indices`` -- (default: ``None``, for all) those at which the table is known

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: L.<a> = GF(16); R.<x,y> = GF(2)[]
            sage: SyndromeTable.of_error(y^2 + x*y^3, (a^3, a), (2, 1), SyndromeTable.index_set(2))
            Syndrome table at the shift (2, 1)
            a^11  a^6  a^13  a^13
            a^7   a
            a^8
            a^6
        """
        S = _spectrum(roots, base_field)
        coefficients = S.coefficients(error)
        values = S.lift(S.subfield.small.encode(coefficients.values()))
        cells = np.arange(S.length) if indices is None else [S.read(m) for m in indices]
        frequencies = S.places(S.points(cells) + S.read_shift(shift))
        syndromes = S.arithmetic.decode(S.syndromes(list(coefficients), values, frequencies))
        return SyndromeTable(dict(zip(S.indices(cells), syndromes, strict=True)), roots, shift, base_field)

    @staticmethod
    def index_set(t: int) -> list[Exponent]:
        r"""
        Return `S(t)`: the first `2t` indices on each axis, and those with `i + j \le t` between them.

        INPUT:

        - ``t`` -- a bound on the number of errors

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: SyndromeTable.index_set(2)
            [(0, 0), (0, 1), (0, 2), (0, 3), (1, 0), (1, 1), (2, 0), (3, 0)]
        """
        return bernal_simon(read_weight(t))

    def __reduce__(self) -> tuple[object, ...]:
        S = self._spectrum
        entries = dict(zip(S.indices(list(self._entries)), self._entries.values(), strict=True))
        return SyndromeTable, (entries, S.roots, self._shift, S.field)

    def _description(self) -> tuple[object, ...]:
        return self._spectrum.field, self.roots(), self._shift, self.entries()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SyndromeTable) and self._description() == other._description()

    def __hash__(self) -> int:
        return hash((self.periods(), self._shift, int(self._default.known.sum())))

    def __getitem__(self, m: IndexLike) -> FieldElement | None:
        r"""Return the entry at an index, or ``None`` if it is unknown."""
        S, place = self._spectrum, self._spectrum.read(m)
        if place in self._entries:
            return self._entries[place]
        cells = S.points([place])
        is_known = self._default.known[self._default.under(cells)[0]]
        return S.arithmetic.decode(self._default.at(cells))[0] if is_known else None

    def _title(self) -> str:
        return f"Syndrome table at the shift {self._shift}"

    def _rows(self) -> list[list[object]]:
        entries = self.entries()
        if len(self._shift) > 2:
            return _abridged([list(entry) for entry in entries.items()], ["..."])
        lengths: dict[int, int] = {}
        for m in entries:
            lengths[sum(m[:-1])] = m[-1] + 1
        rows = [
            _abridged(
                [entries.get((i, j)[-len(self._shift) :], "?") for j in range(lengths.get(i, 1))], "..."
            )
            for i in range(max(lengths, default=-1) + 1)
        ]
        return _abridged(rows, ["..."])

    def roots(self) -> tuple[FieldElement, ...]:
        r"""
        Return the roots of unity.

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: SyndromeTable([[1]], (GF(7)(3), GF(7)(2))).roots()
            (3, 2)
        """
        return self._spectrum.roots

    def periods(self) -> Exponent:
        r"""
        Return the orders of the roots.

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: SyndromeTable([[1]], (GF(7)(3), GF(7)(2))).periods()
            (6, 3)
        """
        return self._spectrum.periods

    def shift(self) -> Exponent:
        r"""
        Return `\tau`.

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: SyndromeTable([[1]], (GF(7)(3), GF(7)(2)), shift=(-1, 4)).shift()
            (5, 1)
        """
        return self._shift

    def entries(self) -> dict[Exponent, FieldElement]:
        r"""
        Return the known entries of one period, by rising index.

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: L.<a> = GF(4)
            sage: SyndromeTable({(0, 1): a}, (a, a), base_field=GF(2)).entries()
            {(0, 1): a, (0, 2): a + 1}
        """
        S, syndromes = self._spectrum, self._default
        places = np.flatnonzero(syndromes.known[syndromes.under(S.points(np.arange(S.length)))])
        values = dict(zip(places.tolist(), S.arithmetic.decode(syndromes.at(S.points(places))), strict=True))
        return dict(zip(S.indices(places), {**values, **self._entries}.values(), strict=True))

    def _has_nonzero(self, indices: list[Exponent]) -> bool:
        if len(self._shift) != 2:
            raise ValueError("the condition is defined for tables in two variables")
        values = [self[m] for m in indices]
        if not any(values) and any(value is None for value in values):
            raise ValueError(f"the condition depends on an unknown entry among those at {indices}")
        return any(values)

    def l_condition(self, t: int) -> bool:
        r"""
        Return whether `u_{(0,j)} \ne 0` for some `j < t`.

        Bernal and Simón assume this for the lexicographic order. :meth:`locate` does without.

        INPUT:

        - ``t`` -- a bound on the number of errors

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: L.<a> = GF(16); R.<x,y> = GF(2)[]
            sage: U = SyndromeTable.of_error(1 + x + x^4, (a, a), (1, 1), SyndromeTable.index_set(3))
            sage: U.l_condition(3), U.g_condition(), U.locate(3).error()
            (False, False, X1^4 + X1 + 1)
        """
        return self._has_nonzero([(0, j) for j in range(read_weight(t))])

    def g_condition(self) -> bool:
        r"""
        Return whether `u_{(0,1)}` or `u_{(1,0)}` is not zero.

        Bernal and Simón assume this for the graded order. :meth:`locate` does without.

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: SyndromeTable([[0, 0], [5]], (GF(7)(3), GF(7)(3))).g_condition()
            True
        """
        return self._has_nonzero([(0, 1), (1, 0)])

    def is_syndrome_table(self, t: int, algorithm: str | None = None) -> bool:
        r"""
        Return whether some polynomial over the base field with at most `t` terms has all the known entries.

        The table must hold the indices with `\prod (m_i + 1) \le 2t`, or all but one orbit
        of them, at some shift and for some choice of roots.

        INPUT:

        - ``t`` -- a bound on the number of errors
        - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: L.<a> = GF(16); R.<x,y> = GF(2)[]
            sage: U = SyndromeTable.of_error(1 + x*y + y^7, (a, a))
            sage: U.is_syndrome_table(3), U.is_syndrome_table(2)
            (True, False)
            sage: SyndromeTable({**U.entries(), (9, 9): 0}, (a, a)).is_syndrome_table(3)
            False
        """
        return bool(self._syndromes(algorithm).errors(read_weight(t)))

    def locate(
        self,
        t: int,
        order: str | TermOrder = "lex",
        early_termination: bool = False,
        algorithm: str | None = None,
    ) -> ErrorLocation:
        r"""
        Run the Berlekamp--Massey--Sakata algorithm on `S(t)`, and return the error of weight at most `t`.

        Entries of `S(t)` that are unknown are first found as :func:`~sage_bms.infer_syndromes` finds them.
        Raises ``DecodingError`` unless exactly one such error has all the known entries.

        INPUT:

        - ``t`` -- a bound on the number of errors
        - ``order`` -- (default: ``"lex"``) that, with `X_1 > X_2`; ``"graded"``, by total degree and then
          with `X_2 > X_1`; or any other global term order of Sage's
        - ``early_termination`` -- (default: ``False``) whether to stop as soon as the polynomials give
          an error that fits
        - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

        EXAMPLES::

            sage: from sage_bms import SyndromeTable
            sage: L.<a> = GF(16); R.<x,y> = GF(2)[]
            sage: U = SyndromeTable.of_error(y^2 + x*y^3, (a^3, a), (2, 1), SyndromeTable.index_set(2))
            sage: U.locate(2, order="graded")
            Location of 2 errors
            error      X1*X2^3 + X2^2
            basis      X2 + a^7*X1 + a^12, X1^2 + a^14*X1 + a^3
            footprint  (0, 0), (1, 0)
            sage: U.locate(2, early_termination=True).last_index()
            (1, 1)
        """
        return ErrorLocation(self, t, order, early_termination, algorithm)


def _abridged(items: list[_Item], rest: _Item) -> list[_Item]:
    return items if len(items) <= _SHOWN else [*items[:_SHOWN], rest]
