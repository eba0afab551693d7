r"""
The Fourier side of the algebra `F[X_1, \dots, X_n] / (X_1^{r_1} - 1, \dots, X_n^{r_n} - 1)`.

Both the monomials `X^x` and the *frequencies* `m`, at which a word `c` has the syndrome
`c(\alpha^m)`, are indexed by the box `0 \le x_i < r_i`. Such an index as one integer is
a *place*: see :class:`~sage_bms.codes.cyclic.orbits.Box`.
"""

from collections.abc import Sequence
from math import gcd
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.structure.element import parent

from sage_bms._types import Array, ElementLike, Exponent, Field, FieldElement, IndexLike
from sage_bms.codes.cyclic.orbits import Orbits
from sage_bms.codes.cyclic.roots import RootsOfUnity, default_embedding, has_order, root_of_unity
from sage_bms.codes.families.abelian.algebra import GroupAlgebra, as_tuple, check_semisimple, read_periods
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property

MAX_DEGREE = 1024

#: A root of unity for each variable; in one variable, also a bare root.
RootsLike: TypeAlias = IndexLike


class AbelianSpectrum(GroupAlgebra, Orbits):
    r"""
    A finite field, periods prime to its order, and a primitive root of unity for each.

    EXAMPLES::

        sage: from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum
        sage: S = AbelianSpectrum(GF(2), (3, 5))
        sage: S.roots
        (a^2 + a, a^3)
    """

    def __init__(
        self, field: Field, periods: IndexLike, roots: RootsLike = None, algorithm: str | None = None
    ) -> None:
        periods = read_periods(field, periods)
        check_semisimple(field, periods)
        Orbits.__init__(self, periods, int(field.order()))
        self.field, self.symbols = field, arithmetic(field, algorithm)
        if self.degree * field.degree() > MAX_DEGREE:
            raise ValueError(
                f"the roots of unity need a field of degree {self.degree * field.degree()}, "
                f"above the limit of {MAX_DEGREE}"
            )
        if roots is None:
            self.splitting_field = field if self.degree == 1 else GF(self.q**self.degree, "a")
        else:
            roots = self._read_roots(roots)
            self.splitting_field = roots[0].parent()
        omega = root_of_unity(self.splitting_field, self.exponent)
        self.roots = roots or tuple(omega ** (self.exponent // r) for r in self.periods)
        #: The powers of an `\omega` of the order ``exponent``, among which are all the roots.
        self.unity = RootsOfUnity(
            field, omega, self.exponent, default_embedding(field, self.splitting_field), algorithm
        )
        self.algorithm, self.arithmetic, self.subfield = algorithm, self.unity.arithmetic, self.unity.subfield
        self._same_integers = field.degree() == 1 and self.arithmetic.kernel is not None

    def _read_roots(self, roots: RootsLike) -> tuple[FieldElement, ...]:
        roots = as_tuple(roots)
        if len(roots) != self.variables:
            raise ValueError(f"expected {self.variables} roots, one for each period, not {len(roots)}")
        large = common_field(roots)
        if large.characteristic() != self.field.characteristic() or large.degree() % self.field.degree():
            raise ValueError(f"the roots lie in {large}, which is no extension of {self.field}")
        for root, period in zip(roots, self.periods, strict=True):
            if not has_order(large(root), period):
                raise ValueError(f"{root} is no primitive root of unity of order {period}")
        return tuple(map(large, roots))

    def using(self, algorithm: str | None) -> "AbelianSpectrum":
        r"""Return the same spectrum on the given path."""
        if algorithm == self.algorithm:
            return self
        return AbelianSpectrum(self.field, self.periods, self.roots, algorithm)

    def powers_of_roots(self, steps: Sequence[int]) -> tuple[FieldElement, ...]:
        r"""Return each root to its own power."""
        return tuple(root**k for root, k in zip(self.roots, steps, strict=True))

    def steps_to(self, roots: RootsLike) -> Exponent:
        r"""Undo :meth:`powers_of_roots` on a user's primitive roots."""
        roots = self._read_roots(roots)
        if not self.splitting_field.has_coerce_map_from(roots[0].parent()):
            raise ValueError(f"the roots must lie in {self.splitting_field}")
        return tuple(
            self.powers[np.arange(r) * log % self.exponent].tolist().index(self.arithmetic.scalar(root))
            for root, r, log in zip(roots, self.periods, self.logs, strict=True)
        )

    def read_shift(self, shift: IndexLike) -> Array:
        r"""Return a user's shift as an index in the box; ``None`` is zero."""
        return self.points(0 if shift is None else self.read(shift, "the shift"))

    @property
    def powers(self) -> Array:
        r"""The scalars of `1, \omega, \omega^2, \dots`."""
        return self.unity.powers

    @cached_property
    def logs(self) -> Array:
        r"""The logarithms of the roots to the base `\omega`."""
        powers = self.powers.tolist()
        return np.array([powers.index(self.arithmetic.scalar(root)) for root in self.roots])

    def character_logs(self, frequencies: ArrayLike) -> Array:
        r"""Return for each frequency `m` the row `w` with `X^x(\alpha^m) = \omega^{w \cdot x}`."""
        return self.points(frequencies) * self.logs % self.exponent

    def characters(self, frequencies: ArrayLike, places: ArrayLike) -> Array:
        r"""Return the matrix of the scalars `X^x(\alpha^m)`, with a row for each frequency."""
        return self.powers[self.character_logs(frequencies) @ self.points(places).T % self.exponent]

    def syndromes(self, places: Array | list[int], values: Array, frequencies: Array) -> Array:
        r"""Return the syndromes of the word that has the scalars ``values`` at ``places``."""
        total = self.arithmetic.zeros(len(frequencies))
        for place, value in zip(places, values, strict=True):
            self.arithmetic.axpy(total, value, self.characters([place], frequencies)[0])
        return total

    def trace_rows(self, frequency: int, rows: int) -> Array:
        r"""
        Return words over the small field that span the same as the characters of an orbit.

        Row `j` is the trace of `\gamma^j X^x(\alpha^m)`, where `\gamma` generates the values of the
        character. There are as many independent rows as the orbit has members.
        """
        logs = self.character_logs(frequency)
        step = gcd(self.exponent, *logs.tolist())
        traces = self.unity.traces(
            self.arithmetic.one, np.arange(0, self.exponent, step), self.orbit_sizes[frequency]
        )
        start = self.points(np.arange(self.length)) @ logs // step
        return self.restrict(traces)[(start + np.arange(rows)[:, None]) % len(traces)]

    def lift(self, symbols: Array) -> Array:
        r"""Return the large field's scalars for the small field's."""
        if self._same_integers:
            return symbols.astype(self.arithmetic.dtype, copy=False)
        return self.subfield.lift(symbols)

    def restrict(self, values: Array) -> Array:
        r"""Return the small field's scalars for a flat array of the large field's that lie in it."""
        if self._same_integers:
            return values.astype(self.subfield.small.dtype, copy=False)
        restricted = self.subfield.restrict(values)
        assert restricted is not None
        return restricted


def common_field(roots: Sequence[ElementLike]) -> Field:
    r"""Return the one finite field in which all the roots lie."""
    fields = [parent(root) for root in roots if isinstance(parent(root), FiniteField)]
    large = max(fields, key=lambda field: field.order(), default=None)
    if large is None or not all(large.has_coerce_map_from(parent(root)) for root in roots):
        raise ValueError(f"the roots must lie in one finite field, and {tuple(roots)} do not")
    return large
