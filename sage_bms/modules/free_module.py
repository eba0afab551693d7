r"""
Free modules over polynomial rings, with an order on their terms.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from operator import add, sub
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from sage.categories.action import Action
from sage.categories.category import Category
from sage.categories.pushout import pushout
from sage.misc.classcall_metaclass import ClasscallMetaclass, typecall
from sage.modules.free_module import FreeModule, FreeModule_ambient
from sage.modules.free_module_element import FreeModuleElement
from sage.modules.module import Module
from sage.rings.ideal import Ideal_generic
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.element import Element, Matrix, RingElement, parent
from sage.structure.parent import Parent

from sage_bms._arguments.integers import read_count
from sage_bms._arguments.lists import listed
from sage_bms._inheritance import refusing
from sage_bms._types import BaseRing, IdealLike, SageVector, SubmoduleLike, VectorLike
from sage_bms.groebner.affine_algebra import AffineAlgebra
from sage_bms.groebner.span import Span
from sage_bms.modules.hom_module import PolynomialHomModule
from sage_bms.modules.homset import PolynomialModuleHomspace
from sage_bms.modules.invariants import ModuleInvariants
from sage_bms.modules.ordering import Ordering, read_priority, read_shifts
from sage_bms.modules.products import SparseSum, claim_products
from sage_bms.modules.quotient import PolynomialQuotientModule
from sage_bms.modules.singular import is_singular_object, singular_vectors
from sage_bms.modules.submodule import PolynomialSubmodule
from sage_bms.modules.subquotient import Subquotient, is_sage_submodule
from sage_bms.modules.vector import PolynomialVector
from sage_bms.monomials.module_order import Vector

_modules: "WeakValueDictionary[tuple[object, ...], PolynomialModule]" = WeakValueDictionary()


def _read_images(ring: BaseRing, images: Iterable[VectorLike], rank: int) -> tuple[PolynomialVector, ...]:
    r"""Return the leading monomials of the vectors that induce a Schreyer order."""
    images = listed(images, "images")
    if len(images) != rank:
        raise ValueError(f"a Schreyer order on {rank} positions needs {rank} images, not {len(images)}")
    if not images:
        return ()
    if isinstance(images[0], PolynomialVector):
        target = images[0].parent()
        if not target._frame_().algebra.matches(AffineAlgebra(ring)):
            raise ValueError(f"the images lie over {target.base_ring()}, not over the ring {ring}")
    else:
        target = PolynomialModule(ring, len(images[0]))
    if not all(map(target, images)):
        raise ValueError("the images of a Schreyer order must not be zero")
    return tuple(target(image).leading_monomial() for image in images)


def _is_quotient_by_zero(module: object) -> bool:
    r"""Return whether ``module`` has the class of the quotients but equals a submodule, as a dual does."""
    if not isinstance(module, PolynomialQuotientModule):
        return False
    return not module._frame_().nonzero(module._presentation_().relations.vectors)


@refusing(
    "{name}() is not implemented here; submodule(), syzygies() and hom() compute over a polynomial ring",
    "annihilator_basis coordinate_module echelon_form invariant_module pseudoHom pseudohom "
    "twisted_invariant_module",
)
class PolynomialModule(ModuleInvariants, FreeModule_ambient, metaclass=ClasscallMetaclass):
    r"""
    The free module `R^m`, with an order on its terms `x^a e_i`.

    INPUT:

    - ``ring`` -- a polynomial ring in one or several variables over an exact field, with a global
      term order, or a quotient of one
    - ``rank`` -- the number `m` of positions
    - ``order`` -- (default: ``"POT"``) ``"POT"`` compares positions first and then monomials, by the ring's
      term order; ``"TOP"`` compares monomials first; ``"Schreyer"`` compares `x^a e_i` as `x^a` times the
      leading monomial of ``images[i]``, and then positions
    - ``shifts`` -- the degrees of the `e_i`, by default 0, or for a Schreyer order those of the leading
      monomials of the images. They grade the module. With shifts, ``"TOP"`` compares first the shifted
      degree, then what the term order compares besides the degree, and last the position.
    - ``priority`` -- (default: ``"first"``) which position is the largest: ``"first"`` for `e_1 > e_2 > \dots`,
      ``"last"`` for the reverse, or the list of all positions, counted from 0, from large to small
    - ``images`` -- (default: ``None``) for a Schreyer order, `m` nonzero vectors of one module, whose order it uses

    The variables have degree 1, unless the term order gives them weights.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y,z> = GF(32003)[]
        sage: M = PolynomialModule(R, 2); M
        Ambient free module of rank 2 over Multivariate Polynomial Ring in x, y, z
         over Finite Field of size 32003 with POT order
        sage: N = M.submodule([(x, y), (y, z)])
        sage: list(N.groebner_basis())
        [(x, y), (y, z), (0, y^2 - x*z)]
        sage: (1, 0) in N, (0, y^2 - x*z) in N
        (False, True)

    The order `\succeq_r` on `k[x]^2`, in which `x^m e_2 > x^n e_1` just if `m + r \ge n`::

        sage: P.<x> = QQ[]
        sage: K = PolynomialModule(P, 2, order="TOP", shifts=(0, -1), priority="last")
        sage: K((x + 1, x + 1)).terms()
        [(x, 0), (0, x), (1, 0), (0, 1)]

    Over a quotient ring::

        sage: M = PolynomialModule(GF(2)["x"].quotient("x^3 - 1"), 2)
        sage: (1, 0) in M.submodule([("1 + xbar", "1 + xbar")])
        False

    Modules compare as sets, whatever their orders::

        sage: K == PolynomialModule(P, 2) == P^2
        True
    """

    Element = PolynomialVector

    @staticmethod
    def __classcall_private__(
        cls: type,
        ring: BaseRing,
        rank: int,
        order: str = "POT",
        shifts: Sequence[int] | None = None,
        priority: str | Sequence[int] = "first",
        images: Iterable[VectorLike] | None = None,
    ) -> "PolynomialModule":
        rank = read_count("the rank", rank, 0)
        if order not in ("POT", "TOP", "Schreyer"):
            raise ValueError(
                f"order must be 'POT', 'TOP' or 'Schreyer', not {order!r}; the term order is that of the ring"
            )
        if (order == "Schreyer") != (images is not None):
            raise ValueError("a Schreyer order needs images, and no other order takes them")
        shifts = read_shifts(shifts, rank)
        images = None if images is None else _read_images(ring, images, rank)
        ordering = Ordering(order, shifts, read_priority(priority, rank), images)
        # Equal rings and modules may print or order differently, so only their identity will do.
        key = id(ring), images and id(images[0].parent()), ordering
        module = _modules.get(key)
        if module is None:
            module = _modules[key] = typecall(cls, ring, rank, *ordering)
        return module

    def __init__(
        self,
        ring: BaseRing,
        rank: int,
        order: str = "POT",
        shifts: Sequence[int] | None = None,
        priority: str | Sequence[int] = "first",
        images: tuple[PolynomialVector, ...] | None = None,
    ) -> None:
        self._ordering = Ordering(order, read_shifts(shifts, rank), read_priority(priority, rank), images)
        frame = self._ordering.frame(AffineAlgebra(ring))
        self._present(self, Span(frame, frame.units()), Span(frame, []))
        claim_products()
        FreeModule_ambient.__init__(self, ring, rank)

    def __reduce__(self) -> tuple[object, ...]:
        return PolynomialModule, (self.base_ring(), self._frame.rank, *self._ordering)

    def __eq__(self, other: object) -> bool:
        # On the left, Sage's own modules answer without asking this one, and both ways must agree.
        if isinstance(other, Module) and not isinstance(other, Subquotient):
            return other.__eq__(self) is True
        return super().__eq__(other)

    __hash__ = Subquotient.__hash__

    def __iter__(self) -> Iterator[PolynomialVector]:
        for vector in super().__iter__():
            vector.set_immutable()  # Sage keeps the list of a finite module
            yield vector

    def _test_random(self, **options: object) -> None:
        # Sage's check for finite sets hashes the elements, which fails for all mutable vectors.
        self._tester(**options).assertIs(self.random_element().parent(), self)

    def _test_rank(self, **options: object) -> None:
        # Sage's check for finite sets takes ``rank`` for the place of an element in their list.
        self._tester(**options).assertEqual(self.rank(), self.ngens())

    def _repr_(self) -> str:
        return f"{FreeModule_ambient._repr_(self)} with {self._ordering}"

    def _element_constructor_(
        self, x: VectorLike = 0, coerce: bool = True, copy: bool = True, check: bool = True
    ) -> PolynomialVector:
        algebra, rank = self._frame.algebra, self._frame.rank
        if isinstance(x, FreeModuleElement) or _is_quotient_by_zero(parent(x)):
            entries = x.list()
        elif isinstance(x, list | tuple | range | np.ndarray):
            entries = list(x)
        elif isinstance(x, Integral) and x == 0:
            entries = [algebra.ring.zero()] * rank
        elif isinstance(x, Integral | RingElement) and rank == 1 and not is_singular_object(x):
            entries = [x]
        elif is_singular_object(x) and len(vectors := singular_vectors(x, self._frame)) == 1:
            entries = self._frame.entries(vectors[0])
        else:
            raise TypeError(f"expected a vector of rank {rank}, not {x!r}")
        if len(entries) != rank:
            raise ValueError(f"the vector {x} has rank {len(entries)}, but the module has rank {rank}")
        return self.element_class(self, list(map(algebra.element, entries)), False, False)

    def _coerce_map_from_(self, other: Parent) -> bool:
        if isinstance(other, PolynomialModule | PolynomialSubmodule):
            ring = other.base_ring()
        elif is_sage_submodule(other):
            ring = other.coordinate_ring()
        else:
            return False
        return other.degree() == self.degree() and self.base_ring().has_coerce_map_from(ring)

    def _get_action_(self, other: Parent, op: Callable[..., object], self_on_left: bool) -> Action | None:
        if op in (add, sub) and not self_on_left and is_sage_submodule(other) and other.is_sparse():
            return SparseSum(other, self, True, op)
        return super()._get_action_(other, op, self_on_left)

    def _pushout_(self, other: Parent) -> Module | None:
        r"""Return where sums and multiples lie whose other part needs a larger ring."""
        plain = pushout(FreeModule(self.base_ring(), self._frame.rank), other)
        return self._in_place_of_(plain) if isinstance(plain, FreeModule_ambient) else None

    def _in_place_of_(self, plain: Module) -> Module:
        r"""Return the module most like this one that has the ring and the degree of one of Sage's."""
        module = self if plain.degree() == self._frame.rank else self._like_(plain.degree())
        ring = plain.coordinate_ring()
        same = ring.has_coerce_map_from(self.base_ring()) and self.base_ring().has_coerce_map_from(ring)
        return module if same else module.change_ring(ring)

    def _kept_(self, result: SageVector) -> SageVector:
        r"""Return a result of Sage's, which if it is a vector moves to the module most like this one."""
        if not isinstance(result, FreeModuleElement) or isinstance(result, PolynomialVector):
            return result
        return self._in_place_of_(result.parent())(result)

    # The protocol Ambient describes these hooks.

    def _ordering_(self) -> Ordering:
        return self._ordering

    def _element_(self, terms: Vector) -> PolynomialVector:
        vector = self.element_class(self, self._frame.entries(terms), False, False)
        vector.set_immutable()
        return vector

    def _span_(self, generators: SubmoduleLike) -> Span:
        frame, vectors = self._frame, generators
        is_ours = isinstance(vectors, PolynomialModule | PolynomialSubmodule) or _is_quotient_by_zero(vectors)
        if is_ours and self._presentation.shares_vectors_with(vectors._presentation_()):
            return vectors._presentation_().generators.within(frame)
        if is_ours or is_sage_submodule(vectors):
            if vectors.degree() != frame.rank:
                raise ValueError(
                    f"the vectors have rank {vectors.degree()}, but the module has rank {frame.rank}"
                )
            vectors = vectors.gens()
        elif isinstance(vectors, Ideal_generic):
            vectors = [[f] for f in vectors.gens()]
        elif isinstance(vectors, Matrix):
            vectors = vectors.rows()
        elif is_singular_object(vectors):
            vectors = list(map(frame.entries, singular_vectors(vectors, frame)))
        elif isinstance(vectors, Element | Parent | str | Mapping) or not isinstance(vectors, Iterable):
            raise TypeError(f"expected a list of vectors, a matrix or a submodule, not {vectors!r}")
        return Span(frame, [frame.algebra.vector(self._element_constructor_(v).list()) for v in vectors])

    def _generated_by_(self, span: Span) -> PolynomialSubmodule:
        return PolynomialSubmodule(self, span)

    def _subquotient_(self, generators: Span, relations: Span) -> PolynomialQuotientModule:
        return PolynomialQuotientModule(self, generators, relations)

    def _homset_(self, domain: Module, codomain: Module, category: Category) -> PolynomialModuleHomspace:
        return PolynomialModuleHomspace(domain, codomain, category=category, base=self.base_ring())

    def _hom_module_(self, domain: Module, codomain: Module) -> PolynomialHomModule:
        return PolynomialHomModule(domain, codomain)

    def _free_module_(self, ring: BaseRing, rank: int, *ordering: Any) -> "PolynomialModule":
        return PolynomialModule(ring, rank, *ordering)

    def _like_(self, rank: int, shifts: tuple[int, ...] | None = None) -> "PolynomialModule":
        priority = range(rank)[:: -1 if self._ordering.favours_last() else 1]
        return self._free_module_(self.base_ring(), rank, *self._ordering.like(shifts, priority))

    def are_linearly_dependent(self, vecs: SubmoduleLike) -> bool:
        r"""
        Return whether some combination of the vectors, with coefficients in the ring and not all zero, vanishes.

        INPUT:

        - ``vecs`` -- a list of vectors, or a matrix of rows

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: M.are_linearly_dependent([(x, y), (x^2, x*y)]), M.are_linearly_dependent([(x, y), (y, x)])
            (True, False)
        """
        return not self.submodule(vecs).syzygies().is_zero()

    def coordinate_vector(self, v: VectorLike, check: bool = True) -> PolynomialVector:
        r"""
        Return a copy of a vector, which holds its own coordinates.

        INPUT:

        - ``v`` -- a vector
        - ``check`` -- (default: ``True``) has no effect

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).coordinate_vector((x, 1))
            (x, 1)
        """
        return self._element_constructor_(v)

    def scale(self, other: IdealLike) -> PolynomialSubmodule:
        r"""
        Return the product with an element of the ring, or with an ideal.

        INPUT:

        - ``other`` -- an element of the ring, or an ideal

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).scale(x).gens()
            ((x, 0), (0, x))
        """
        return self * other

    def is_finite(self) -> bool:
        r"""
        Return whether there are finitely many elements.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).is_finite()
            False
        """
        return self.cardinality() != Infinity

    def shifts(self) -> tuple[Integer, ...]:
        r"""
        Return the degrees of the generators.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).shifts()
            (0, 0)
            sage: PolynomialModule(R, 2, order="Schreyer", images=[(x*y, 1), (0, y)]).shifts()
            (2, 1)
        """
        return tuple(map(Integer, self._frame.degrees))

    def change_ring(self, ring: BaseRing) -> Module:
        r"""
        Return the module of this rank over another ring.

        It has this module's order, with ``"TOP"`` for a Schreyer order. Over a ring that
        :class:`PolynomialModule` does not take, it is Sage's own free module.

        INPUT:

        - ``ring`` -- any ring

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: M = PolynomialModule(QQ["x"], 2, order="TOP")
            sage: M.change_ring(GF(5)["x"])
            Ambient free module of rank 2 over Univariate Polynomial Ring in x over Finite Field of size 5
             with TOP order
            sage: M.change_ring(QQ)
            Vector space of dimension 2 over Rational Field
        """
        if ring is self.base_ring():
            return self
        old = self._ordering
        new = old.like(self._frame.degrees if old.images else old.shifts, old.priority)
        try:
            return self._free_module_(ring, self._frame.rank, *new)
        except (TypeError, ValueError):
            return FreeModule(ring, self._frame.rank)
