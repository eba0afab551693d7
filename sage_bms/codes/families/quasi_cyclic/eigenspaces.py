r"""
The eigenvalues and eigenspaces of a quasi-cyclic code, and the search for its spectral bounds.

The *eigenspace* at `\alpha^z` is the right null space of the basis `G(\alpha^z)`. If `v` lies in the eigenspaces
at all exponents of a rectangle, then `\sum v_i c_i(x)` vanishes there for each codeword `c`. So either that
polynomial has as many terms as the rectangle's distance, or every column of `c` is orthogonal to `v`.
With a space `V` of such vectors, the minimum distance is at least the lesser of the
distances of the rectangle and of the eigencode of `V`. One run gives the bound of
Semenov and Trifonov, and several that of Zeh and Ling.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from sage.misc.cachefunc import cached_method

from sage_bms._types import Array
from sage_bms.codes.cyclic.orbits import unit_steps
from sage_bms.codes.cyclic.rectangles import Rectangle, best_rectangle
from sage_bms.codes.cyclic.roots import RootsOfUnity
from sage_bms.codes.families.quasi_cyclic.eigencode import Eigencode
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.linear.dependencies import identity
from sage_bms.univariate.triangular_basis import TriangularBasis

#: The values of the basis at all roots may have at most so many entries.
_ENTRIES = 1 << 24
#: The search for one run stops after so many distinct intersections.
_INTERSECTIONS = 20_000
#: The search for several runs stops after so many spaces, or so many intersections.
_SPACES, _LATTICE = 100, 3000
#: The numbers of the zero space and of the whole space.
_ZERO, _WHOLE = 0, 1

#: What an eigencode allows the bound to be.
Ceiling = Callable[[Eigencode], float]


class Witness(NamedTuple):
    r"""A bound, its rectangle of eigenvalues, and their common eigenvectors with their eigencode."""

    distance: int
    rectangle: Rectangle
    vectors: Array
    eigencode: Eigencode


def _annihilated(A: Arithmetic, vectors: Array, images: Array) -> Array:
    r"""Return the combinations of the vectors with the image zero. Both are in reduced echelon form from the right."""
    rows, width = np.concatenate([images, vectors], axis=1), images.shape[1]
    for _ in range(width):
        hit = rows[:, 0].nonzero()[0]
        if len(hit):
            # The rows before the first that is hit stay as they are, and those after it keep their last entries.
            pivot = A.mul(rows[hit[0]], A.neg(A.inv(rows[hit[0]].item(0))))
            rows[hit] = A.add(rows[hit], A.matmul(rows[hit, :1], pivot[None]))
            rows = rows[np.arange(len(rows)) != hit[0]]
        rows = rows[:, 1:]
    return np.ascontiguousarray(rows)


class Eigenspaces:
    r"""
    The eigenspaces of a basis. Each space that turns up gets a number, under which its results are kept.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: eigenspaces = QuasiCyclicCode([[x^3 + x + 1, 0], [0, x^3 + x + 1]], 7)._structure().eigenspaces
        sage: eigenspaces.best(lambda eigencode: eigencode.distance)[:2]
        (3, Rectangle(first=1, step=1, length=2, shift=0, runs=1))
    """

    def __init__(self, basis: TriangularBasis, roots: RootsOfUnity, several_runs: bool = True) -> None:
        #: Whether :meth:`best` may look for several runs, which takes far longer than for one.
        self._several_runs = several_runs
        A, m, index = roots.arithmetic, basis.m, basis.index
        if not self.fits(basis):
            raise ValueError(f"m times the square of the index is more than {_ENTRIES}")
        self._arithmetic, self._roots, self._m = A, roots, m
        values = A.zeros((len(roots.leaders), index, index))
        for i in basis.active:
            for j in range(i, index):
                values[:, i, j] = roots.at_leaders(basis.rows[i][j])
        self._values, exponents = A.zeros((m, index, index)), roots.leaders
        for _ in range(roots.orbits.degree):
            self._values[exponents] = values
            values, exponents = A.power(values, roots.q), roots.orbits.conjugates(exponents)
        self._values, self._active = self._values[:, basis.active], basis.active
        self._spaces = [A.zeros((0, index)), identity(A, index)]
        self._numbers = {tuple(space.flat): number for number, space in enumerate(self._spaces)}
        #: For each eigenspace, the first exponent that was found to have it.
        self._first: dict[int, int] = {}

    @staticmethod
    def fits(basis: TriangularBasis) -> bool:
        r"""Return whether the values of the basis at all roots may be held."""
        return basis.m * basis.index**2 <= _ENTRIES

    def constituent(self, exponent: int) -> Array:
        r"""Return independent rows that span the values of the codewords at one root."""
        values = self._values[exponent]
        return values[values[np.arange(len(values)), self._active].astype(bool)]

    @cached_method
    def _kind(self, exponent: int) -> int:
        r"""Return the first exponent that has the same eigenspace."""
        return self._first.setdefault(self._restrict(_WHOLE, exponent), exponent)

    def _meet(self, space: int, exponent: int) -> int:
        r"""Return the intersection of a space with the eigenspace at an exponent."""
        return self._restrict(space, self._kind(exponent % self._m))

    @cached_method
    def _restrict(self, space: int, exponent: int) -> int:
        A, vectors = self._arithmetic, self._spaces[space]
        images = A.matmul(vectors, self._values[exponent].T)
        if not images.astype(bool).any():
            return space
        if len(vectors) == 1:
            return _ZERO
        kept = _annihilated(A, vectors, images)
        number = self._numbers.setdefault(tuple(kept.flat), len(self._spaces))
        if number == len(self._spaces):
            self._spaces.append(kept)
        return number

    @cached_method
    def _eigencode(self, space: int) -> Eigencode:
        return Eigencode(self._roots.subfield, self._spaces[space])

    def best(self, ceiling: Ceiling, several_runs: bool = True, beaten: int = 1) -> Witness | None:
        r"""Return the witness of the largest bound above ``beaten`` that the search finds, if any."""

        def allowed(space: int) -> float:
            return 1 if space == _ZERO else ceiling(self._eigencode(space))

        found = self._best_run(allowed, beaten)
        if several_runs and self._several_runs:
            found = self._best_rectangle(allowed, found[0] if found else beaten) or found
        if found is None:
            return None
        space = _WHOLE
        for exponent in found[1].exponents(self._m):
            space = self._meet(space, exponent)
        return Witness(*found, self._spaces[space], self._eigencode(space))

    def _best_run(self, allowed: Callable[[int], float], beaten: int) -> tuple[int, Rectangle] | None:
        m, best = self._m, None
        effort: set[tuple[int, int]] = set()
        for step in unit_steps(m, self._roots.q % m):
            start = 0
            while start < m and beaten <= m and len(effort) < _INTERSECTIONS:
                # A better run has ``beaten`` terms. Read from its end, so that a failure rules out many starts.
                space = _WHOLE
                for i in reversed(range(start, start + beaten)):
                    effort.add((space, self._kind(i * step % m)))
                    space, before = self._meet(space, i * step), space
                    if space == _ZERO or (space == before and allowed(space) <= beaten):
                        start = i
                        break
                else:
                    while beaten <= m and allowed(space) > beaten:
                        best = beaten + 1, Rectangle(start * step % m, step, beaten)
                        space, beaten = self._meet(space, (start + beaten) * step), beaten + 1
                start += 1
        return best

    def _best_rectangle(self, allowed: Callable[[int], float], beaten: int) -> tuple[int, Rectangle] | None:
        r"""Try the intersections of eigenspaces, those of the commonest ones first."""
        A, m, roots, best = self._arithmetic, self._m, self._roots, None
        counts = Counter(map(self._kind, roots.leaders.tolist()))
        queue = list(dict.fromkeys(self._meet(_WHOLE, kind) for kind, _ in counts.most_common()))
        seen, effort = set(queue), 0
        for tried, space in enumerate(queue):
            if tried == _SPACES:
                break
            if allowed(space) <= beaten:
                continue
            vectors = self._spaces[space]
            images = A.matmul(vectors, self._values.reshape(-1, vectors.shape[1]).T).astype(bool)
            inside = ~np.any(images.reshape(len(vectors), m, self._values.shape[1]), axis=(0, 2))
            zeros = np.flatnonzero(inside)
            multiplier = roots.q % m if inside[roots.orbits.conjugates(zeros)].all() else 1
            if rectangle := best_rectangle(zeros, m, multiplier, beaten):
                beaten = int(min(rectangle.distance(m), allowed(space)))
                best = beaten, rectangle
            if len(vectors) > 1 and effort < _LATTICE:
                kinds = dict.fromkeys(map(self._kind, range(m)))
                smaller = [
                    s for s in dict.fromkeys(self._meet(space, kind) for kind in kinds) if s not in seen
                ]
                queue += smaller
                seen.update(smaller)
                effort += len(kinds)
        return best
