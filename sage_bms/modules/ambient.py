r"""
What vectors, submodules, quotients and maps ask of the free module that they lie in.
"""

from typing import Protocol

from sage.categories.category import Category
from sage.categories.homset import Homset
from sage.modules.free_module_element import FreeModuleElement
from sage.modules.module import Module

from sage_bms._types import BaseRing, SubmoduleLike, VectorLike
from sage_bms.groebner.frame import Frame
from sage_bms.groebner.span import Span
from sage_bms.homology.presentation import Presentation
from sage_bms.modules.ordering import Ordering
from sage_bms.monomials.module_order import Vector


class Ambient(Protocol):
    r"""
    A free module as the one factory of all parents, so that those need not import it or each other.

    :class:`~sage_bms.modules.free_module.PolynomialModule` is its implementation. As with Sage's hooks, the
    names between underscores are for other objects to call, and not for users.
    """

    def __call__(self, x: VectorLike) -> FreeModuleElement: ...

    def change_ring(self, ring: BaseRing) -> Module: ...

    def has_coerce_map_from(self, other: object) -> bool: ...

    def _frame_(self) -> Frame:
        r"""Return the free module as the engines see it."""

    def _presentation_(self) -> Presentation:
        r"""Return the unit vectors, with no relations."""

    def _ordering_(self) -> Ordering:
        r"""Return the order, as it was stated."""

    def _element_(self, terms: Vector) -> FreeModuleElement:
        r"""Return the immutable vector with these terms."""

    def _span_(self, generators: SubmoduleLike) -> Span:
        r"""Return the span of anything that stands for some vectors, with its bases if it has any."""

    def _generated_by_(self, span: Span) -> Module:
        r"""Return the submodule for a span in the frame."""

    def _subquotient_(self, generators: Span, relations: Span) -> Module:
        r"""Return `(U + W)/W` for two spans in the frame."""

    def _homset_(self, domain: Module, codomain: Module, category: Category) -> Homset:
        r"""Return a new set of homomorphisms between two modules over this ring."""

    def _hom_module_(self, domain: Module, codomain: Module) -> Module:
        r"""Return the module of the homomorphisms between two modules over this ring."""

    def _free_module_(self, ring: BaseRing, rank: int, *ordering: object) -> Module:
        r"""Return the free module with these arguments."""

    def _like_(self, rank: int, shifts: tuple[int, ...] | None = None) -> Module:
        r"""Return a free module over this ring, with this kind of order."""
