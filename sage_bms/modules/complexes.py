r"""
The chain complexes of resolutions, with the homology that Sage's own have only over fields and the integers.
"""

from collections.abc import Mapping

from sage.homology.chain_complex import ChainComplex_class
from sage.modules.module import Module

from sage_bms._arguments.integers import read_integer
from sage_bms._types import BaseRing
from sage_bms.modules.morphism import PolynomialModuleMorphism


class PolynomialChainComplex(ChainComplex_class):
    r"""
    One of Sage's chain complexes that knows its free modules, made by ``chain_complex`` of a resolution.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: F = (PolynomialModule(R, 1) / [x, y]).free_resolution()
        sage: C = F.chain_complex()
        sage: C.homology(0) == F.target()
        True
    """

    def __init__(self, plain: ChainComplex_class, modules: Mapping[int, Module]) -> None:
        step = plain.degree_of_differential()
        super().__init__(plain.grading_group(), step, plain.base_ring(), plain.differential())
        self._plain, self._modules = plain, dict(modules)

    def __reduce__(self) -> tuple[object, ...]:
        return PolynomialChainComplex, (self._plain, self._modules)

    def _map_from(self, place: int) -> PolynomialModuleMorphism:
        zero, step = self._modules[0]._like_(0), self.degree_of_differential()
        domain, codomain = (self._modules.get(i, zero) for i in (place, place + step))
        return domain.hom(self.differential(place), codomain, side="right")

    def homology(
        self, deg: int | None = None, base_ring: BaseRing | None = None, **options: object
    ) -> Module | dict[int, Module]:
        r"""
        Return the cycles modulo the boundaries, in the free module at one place.

        INPUT:

        - ``deg`` -- (default: ``None``, for a dictionary with all places) the place
        - ``base_ring``, ``**options`` -- (default: ``None``) with any of these, Sage's own method answers

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: F = (PolynomialModule(R, 1) / [x, y]).free_resolution()
            sage: C = F.chain_complex()
            sage: {i: H.dimension() for i, H in C.homology().items()}
            {0: 1, 1: 0, 2: 0}
        """
        if options or base_ring not in (None, self.base_ring()):
            return super().homology(deg, base_ring, **options)
        if deg is None:
            return {place: self.homology(place) for place in self._modules}
        place = read_integer("deg", deg)
        return self._map_from(place).homology(self._map_from(place - self.degree_of_differential()))

    def dual(self) -> "PolynomialChainComplex":
        r"""
        Return the complex of the transposed maps, with the shifts negated.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: F = (PolynomialModule(R, 1) / [x, y]).free_resolution()
            sage: C = F.chain_complex()
            sage: C.dual().homology(2).hilbert_series()
            1/t^2
        """
        duals = {
            place: F._like_(F.rank(), tuple(-d for d in F.shifts()) if any(F.shifts()) else None)
            for place, F in self._modules.items()
        }
        return PolynomialChainComplex(super().dual(), duals)
