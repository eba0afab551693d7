r"""
Free resolutions as sequences of Sage's modules and maps.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import index
from typing import Any

from sage.homology.chain_complex import ChainComplex
from sage.modules.module import Module
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_bms._types import SageMatrix
from sage_bms.homology.betti import BettiTable
from sage_bms.homology.resolution import Resolution, needless_degrees
from sage_bms.modules.ambient import Ambient
from sage_bms.modules.complexes import PolynomialChainComplex
from sage_bms.modules.morphism import PolynomialModuleMorphism


class _Differentials(Sequence[PolynomialModuleMorphism]):
    r"""The maps of a resolution, each made when it is first asked for."""

    def __init__(self, found: Resolution, target: Module, ambient: Ambient) -> None:
        self._found, self.target, self._ambient = found, target, ambient
        self.degrees = found.degrees or [(0,) * len(images) for images in found.images]
        self._made: dict[int, PolynomialModuleMorphism] = {}

    def _module(self, i: int) -> Module:
        found, module = self._found, self.target._presentation_()
        if i < 0:
            return self.target
        if not i and module.grading in (None, module.frame) and found.images[0] == module.frame.units():
            return self._ambient
        return self._ambient._like_(len(self.degrees[i]), found.degrees[i] if found.degrees else None)

    def __len__(self) -> int:
        return len(self.degrees)

    def __getitem__(self, place: Any) -> Any:
        i = range(len(self))[place]
        if i not in self._made:
            homset = self._module(i).Hom(self._module(i - 1))
            self._made[i] = homset.element_class(homset, self._found.images[i], "right")
        return self._made[i]


class PolynomialResolution(SageObject):
    r"""
    An exact sequence `0 \leftarrow Q \leftarrow F_0 \leftarrow F_1 \leftarrow \cdots` with free `F_i`,
    made by ``free_resolution``.

    ``F[i]`` is the module `F_i`, and ``len(F)`` the number of maps between them, as in Sage.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: L = PolynomialModule(R, 1)
        sage: F = L.submodule([x^2, x*y, y^3]).free_resolution(); F
        S(0) <-- S(-2)^2 + S(-3) <-- S(-3) + S(-4) <-- 0
        sage: len(F), F[1].shifts()
        (2, (2, 2, 3))
        sage: F.differential(1).kernel() == F.differential(2).image()
        True

    Without a grading, only the ranks are shown::

        sage: L.submodule([x + 1, y]).free_resolution()
        S^1 <-- S^2 <-- S^1 <-- 0
    """

    def __init__(self, maps: Sequence[PolynomialModuleMorphism], graded: bool, complete: bool) -> None:
        self._maps, self._graded, self._complete = maps, graded, complete
        if isinstance(maps, _Differentials):
            self._target, self._degrees = maps.target, maps.degrees
        else:
            self._target = maps[0].codomain()
            self._degrees = [f.domain().shifts() if graded else (0,) * f.domain().rank() for f in maps]

    def __reduce__(self) -> tuple[object, ...]:
        return PolynomialResolution, (tuple(self._maps), self._graded, self._complete)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PolynomialResolution) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(tuple(self._maps))

    def _names(self, power: str, plus: str) -> list[str]:
        if not self._graded:
            return ["S" + power % rank for rank in self.ranks()]
        counts = (sorted(Counter(degrees).items()) for degrees in self._degrees)
        return [plus.join(f"S({-d})" + (power % n if n > 1 else "") for d, n in row) or "0" for row in counts]

    def _repr_(self) -> str:
        return " <-- ".join([*self._names("^%s", " + "), "0" if self._complete else "..."])

    def _latex_(self) -> str:
        return r" \leftarrow ".join(
            [*self._names("^{%s}", r" \oplus "), "0" if self._complete else r"\cdots"]
        )

    def __len__(self) -> int:
        return len(self._maps) - 1

    def __iter__(self) -> Iterator[Module]:
        return (f.domain() for f in self._maps)

    def __getitem__(self, i: int) -> Module:
        return self.differential(i).domain()

    def is_complete(self) -> bool:
        r"""
        Return whether the resolution is known to end after its last module, and was not merely cut off.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: N = PolynomialModule(R, 1).submodule([x, y])
            sage: N.free_resolution(length=1).is_complete(), N.free_resolution(length=2).is_complete()
            (False, True)
        """
        return self._complete

    def target(self) -> Module:
        r"""
        Return the module `Q` that is resolved.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 1).submodule([x, y^2]).free_resolution().target().dimension()
            2
        """
        return self._target

    def differential(self, i: int) -> PolynomialModuleMorphism:
        r"""
        Return the map `F_i \to F_{i-1}`, or for `i = 0` that onto the :meth:`target`.

        INPUT:

        - ``i`` -- the place, from 0

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: F = PolynomialModule(R, 1).submodule([x, y]).free_resolution()
            sage: F.differential(2)(1), (F.differential(1) * F.differential(2)).is_zero()
            ((-y, x), True)
        """
        if index(i) < 0 or (i > len(self) and not self._complete):
            raise IndexError(
                f"the resolution has been computed from place 0 to place {len(self)}, not at {i}"
            )
        if i <= len(self):
            return self._maps[i]
        zero = self[0]._like_(0, () if self._graded else None)
        return zero.hom([], self[i - 1] if i == len(self) + 1 else zero, side="right")

    def matrix(self, i: int) -> SageMatrix:
        r"""
        Return the matrix of a :meth:`differential`. As in Sage's resolutions, the images are its columns.

        INPUT:

        - ``i`` -- the place, from 0

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: F = PolynomialModule(R, 1).submodule([x, y]).free_resolution()
            sage: F.matrix(1), F.matrix(1) * F.matrix(2)
            ([x y], [0])
        """
        return self.differential(i).matrix()

    def ranks(self) -> list[Integer]:
        r"""
        Return the ranks of the free modules.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: PolynomialModule(R, 1).submodule([x, y, z]).free_resolution().ranks()
            [1, 3, 3, 1]
        """
        return [Integer(len(degrees)) for degrees in self._degrees]

    def shifts(self, i: int) -> list[Integer]:
        r"""
        Return the degrees of the generators of `F_i`, in a graded resolution.

        INPUT:

        - ``i`` -- the place, from 0

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 1).submodule([x, y^2]).free_resolution().shifts(1)
            [1, 2]
        """
        return list(map(Integer, self._degrees_at(i)))

    def _degrees_at(self, i: int) -> Sequence[int]:
        if not self._graded:
            raise ValueError("the module is not graded, so the resolution has only its ranks()")
        return self._degrees[i] if 0 <= index(i) <= len(self) else self[i].shifts()

    @cached_property
    def _needless(self) -> Counter[int]:
        r"""The degrees of the generators of `F_0` that constants in the first map cancel with some of `F_1`."""
        return needless_degrees(self.target()._presentation_(), self._degrees[0])

    def betti(self, i: int, degree: int | None = None) -> Integer | dict[Integer, Integer]:
        r"""
        Return how many generators of this degree the minimal resolution has in place `i`.

        That is the number in `F_i`, unless the first map has constant entries.

        INPUT:

        - ``i`` -- the place
        - ``degree`` -- (default: ``None``, for a dictionary with all degrees)

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: F = PolynomialModule(R, 1).submodule([x^2, x*y, y^3]).free_resolution()
            sage: F.betti(1), F.betti(1, 2), F.betti(1, 7)
            ({2: 2, 3: 1}, 2, 0)
        """
        found = Counter(self._degrees_at(i)) - (self._needless if i < 2 else Counter())
        counts = {Integer(d): Integer(n) for d, n in sorted(found.items())}
        return counts if degree is None else counts.get(degree, Integer(0))

    def betti_table(self) -> BettiTable:
        r"""
        Return the graded Betti numbers of the minimal resolution, laid out as Macaulay2 and Singular do.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 1).submodule([x^2, x*y, y^3]).free_resolution().betti_table()
                   0 1 2
                0: 1 . .
                1: . 2 1
                2: . 1 1
            total: 1 3 2
        """
        numbers = {(i, d): n for i in range(len(self) + 1) for d, n in self.betti(i).items()}
        return BettiTable(numbers, None if self._complete else len(self))

    def chain_complex(self) -> PolynomialChainComplex:
        r"""
        Return the free modules and their maps as one of Sage's chain complexes, which has a ``homology``.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 1).submodule([x, y]).free_resolution().chain_complex()
            Chain complex with at most 3 nonzero terms
             over Multivariate Polynomial Ring in x, y over Rational Field
        """
        matrices = {i: self.matrix(i) for i in range(1, len(self) + 1 + self._complete)}
        plain = ChainComplex(matrices, base_ring=self[0].base_ring(), degree=-1)
        return PolynomialChainComplex(plain, dict(enumerate(self)))


def wrap_resolution(found: Resolution, target: Module, ambient: Ambient) -> PolynomialResolution:
    r"""Return a resolution of the presentation of ``target``, in free modules like its ``ambient`` one."""
    return PolynomialResolution(
        _Differentials(found, target, ambient), found.degrees is not None, found.is_complete
    )
