r"""
Homomorphisms between free modules, submodules and quotients.
"""

from collections.abc import Sequence
from operator import index

from sage.arith.power import generic_power
from sage.categories.homset import Hom, Homset
from sage.categories.morphism import Morphism
from sage.misc.latex import latex
from sage.modules.free_module import FreeModule_ambient
from sage.modules.module import Module
from sage.rings.integer import Integer
from sage.structure.element import Element, ModuleElement
from sage.structure.richcmp import op_EQ, op_NE

from sage_bms._inheritance import refusing
from sage_bms._moved import moved_from
from sage_bms._types import PolynomialLike, SageMatrix, SubmoduleLike, VectorLike
from sage_bms.groebner.span import Span
from sage_bms.homology.maps import PresentedMap
from sage_bms.monomials.module_order import Vector


def read_side(side: str) -> str:
    r"""Return the side of a matrix on which vectors are multiplied."""
    if side not in ("left", "right"):
        raise ValueError(f"side must be 'left' or 'right', not {side!r}")
    return side


@refusing(
    "{name}() is not implemented here; kernel() and image() have generators, but need not be free",
    "image_basis kernel_basis",
)
@refusing(
    "{name}() is not implemented here; matrix() gives the matrix",
    "base_extend disp display equimodulus is_conetwork_matrix is_k_equimodular is_network_matrix "
    "is_strongly_k_equimodular is_strongly_unimodular is_totally_unimodular is_unimodular n numerical_approx "
    "strong_equimodulus",
)
class PolynomialModuleMorphism(Morphism):
    r"""
    A homomorphism, made by the method ``hom`` of its domain. It can be added, scaled and composed.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: M = PolynomialModule(R, 2)
        sage: f = M.hom([(x, y), (x*y, y^2)], M)
        sage: f((1, 1)), (f * f)((1, 0)), (f + x*f)((1, 0))
        ((x*y + x, y^2 + y), (x*y^2 + x^2, y^3 + x*y), (x^2 + x, x*y + y))
        sage: f.kernel().gens()
        ((-y, 1),)

    The images must satisfy the relations of the generators::

        sage: (M / [(x, 0)]).hom([(1, 0), (0, 1)], M)
        Traceback (most recent call last):
        ...
        ValueError: the images do not define a homomorphism: they break the relation (x, 0) of the generators
    """

    def __init__(self, parent: Homset, images: Sequence[Vector], side: str = "left") -> None:
        Morphism.__init__(self, parent)
        self._map = PresentedMap(parent.domain()._presentation_(), parent.codomain()._presentation_(), images)
        self._side = side

    def __reduce__(self) -> tuple[object, ...]:
        return self.parent(), (self._map.images.rows(), self._side)

    def _repr_type(self) -> str:
        return "Module"

    def _repr_(self) -> str:
        action = "as left-multiplication " if self._side == "right" else ""
        return (
            f"Module morphism defined {action}by the matrix\n{self.matrix()}\n"
            f"Domain: {self.domain()}\nCodomain: {self.codomain()}"
        )

    def _latex_(self) -> str:
        return rf"{latex(self.domain())} \xrightarrow{{{latex(self.matrix())}}} {latex(self.codomain())}"

    def __call__(self, x: VectorLike | Module) -> ModuleElement | Module:
        r"""Return the image of an element or of a submodule."""
        if isinstance(x, Module):
            images = self._map.apply(self.domain()._span_(x).vectors)
            return self.codomain()._generated_by_(Span(self._map.codomain.frame, images))
        return self._call_(x)

    def _call_(self, x: VectorLike) -> ModuleElement:
        return self.codomain()._element_(self._map.apply([self.domain()._terms_(x)])[0])

    def _presented_(self) -> PresentedMap:
        r"""Return the map as the engines see it."""
        return self._map

    def _with_images(self, images: Sequence[Vector]) -> "PolynomialModuleMorphism":
        return type(self)(self.parent(), images, self._side)

    def _add_(self, other: "PolynomialModuleMorphism") -> "PolynomialModuleMorphism":
        return self._with_images(self._map.plus(other._map))

    def _neg_(self) -> "PolynomialModuleMorphism":
        return self._with_images([{term: -c for term, c in v.items()} for v in self._map.images.vectors])

    def _sub_(self, other: "PolynomialModuleMorphism") -> "PolynomialModuleMorphism":
        return self + -other

    def _acted_upon_(self, scalar: Element, self_on_left: bool) -> "PolynomialModuleMorphism | None":
        is_scalar = self.domain().base_ring().has_coerce_map_from(scalar.parent())
        return self.__rmul__(scalar) if is_scalar else None

    def __mul__(self, other: Morphism | PolynomialLike) -> Morphism:
        if isinstance(other, PolynomialModuleMorphism):
            if not self.domain()._over_this_ring_(other.codomain()) <= self.domain():
                raise ValueError(
                    "the maps do not compose: the right one's codomain is not in the left one's domain"
                )
            homset = Hom(other.domain(), self.codomain())
            return homset.element_class(homset, self._map.apply(other._map.images.vectors), self._side)
        if isinstance(other, Morphism):
            return Morphism.__mul__(self, other)
        return self.__rmul__(other)

    def _composition(self, right: Morphism) -> Morphism:
        # Sage's pre_compose() and post_compose() come here.
        return self * right if isinstance(right, PolynomialModuleMorphism) else super()._composition(right)

    def __rmul__(self, scalar: PolynomialLike) -> "PolynomialModuleMorphism":
        factor = self._map.domain.algebra.read_vector([scalar])
        return self._with_images(self._map.images.times([factor]).vectors)

    def _richcmp_(self, other: "PolynomialModuleMorphism", op: int) -> bool:
        return (self - other).is_zero() == (op == op_EQ) if op in (op_EQ, op_NE) else NotImplemented

    def __hash__(self) -> int:
        if self.is_zero() or self.is_identity():  # these equal 0 and 1
            return int(bool(self))
        return hash((self.domain(), self.codomain()))

    def __pow__(self, exponent: int, modulus: None = None) -> "PolynomialModuleMorphism":
        n = index(exponent)
        if abs(n) != 1 and self.domain() != self.codomain():
            raise TypeError("only a map from a module to itself has powers")
        return generic_power(self if n > 0 else self.inverse(), abs(n)) if n else self.parent().identity()

    def __bool__(self) -> bool:
        return not self.is_zero()

    def side(self) -> str:
        r"""
        Return ``"left"`` if the rows of :meth:`matrix` are the images, and else ``"right"``.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).side()
            'left'
        """
        return self._side

    def matrix(self, side: str | None = None) -> SageMatrix:
        r"""
        Return the coefficients of the generators' images in the generators of the codomain.

        INPUT:

        - ``side`` -- (default: :meth:`side`) ``"left"`` to have them as rows, ``"right"`` as columns

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f = PolynomialModule(R, 1).hom([(x, y)])
            sage: f.matrix(), f.matrix(side="right").dimensions()
            ([x y], (2, 1))
        """
        rows = self._map.codomain.coefficient_matrix(self._map.images.vectors)
        return rows.transpose() if read_side(side or self._side) == "right" else rows

    def extend_domain(self, new_domain: Module) -> Morphism:
        r"""
        Return the map with the same values on another domain.

        INPUT:

        - ``new_domain`` -- a module of elements of the domain

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]; M = PolynomialModule(R, 1)
            sage: M.hom([x]).extend_domain(M * y).matrix()
            [x*y]
        """
        return self.domain()._over_this_ring_(new_domain).hom(self, self.codomain(), self._side)

    def extend_codomain(self, new_codomain: Module) -> Morphism:
        r"""
        Return the map with the same values in another codomain.

        INPUT:

        - ``new_codomain`` -- a module that holds the images, or their classes

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]; M = PolynomialModule(R, 1)
            sage: M.hom([x]).extend_codomain(M / (x*y)).kernel().gens()
            ((y),)
        """
        return self.domain().hom(self, new_codomain, self._side)

    def restrict_domain(self, sub: SubmoduleLike) -> Morphism:
        r"""
        Return the restriction to a submodule of the domain.

        INPUT:

        - ``sub`` -- the submodule, or its generators

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).restrict_domain([(1, 1)]).matrix()
            [x + y]
        """
        return self.extend_domain(self.domain().submodule(sub))

    def restrict_codomain(self, sub: SubmoduleLike) -> Morphism:
        r"""
        Return the same map into a submodule of the codomain.

        INPUT:

        - ``sub`` -- a submodule that holds the image, or its generators

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x^2, x*y]).restrict_codomain([x]).matrix()
            [x]
            [y]
        """
        codomain = self.codomain().submodule(sub)
        if not self.image() <= codomain:
            raise ValueError("the submodule does not hold the image of the map")
        return self.extend_codomain(codomain)

    def restrict(self, sub: SubmoduleLike) -> Morphism:
        r"""
        Return the restriction to a submodule of the domain.

        As in Sage, a map from a module to itself becomes one from the submodule to itself.

        INPUT:

        - ``sub`` -- the submodule, or its generators

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: f = M.hom([(x, y), (y, x)], M)
            sage: f.restrict([(1, 1)]).matrix()
            [x + y]
            sage: f.restrict([(1, 0)])
            Traceback (most recent call last):
            ...
            ValueError: the map does not send the submodule into itself; restrict_domain() keeps the codomain
        """
        restricted = self.restrict_domain(sub)
        if self.domain() != self.codomain():
            return restricted
        if not restricted.image() <= restricted.domain():
            raise ValueError(
                "the map does not send the submodule into itself; restrict_domain() keeps the codomain"
            )
        return restricted.extend_codomain(restricted.domain())

    def transpose(self) -> "PolynomialModuleMorphism":
        r"""
        Return the map `\varphi \mapsto \varphi \circ f` from the dual of the codomain to that of the domain.

        Between free modules, it has the transposed matrix.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).transpose().matrix()
            [x y]
        """
        source, target = self.codomain().dual(), self.domain().dual()
        forms = source._presentation_().generators.vectors
        images = target._homomorphisms_().pulled_back(self._map, source._homomorphisms_(), forms)
        homset = Hom(source, target)
        return homset.element_class(homset, images, self._side)

    def homology(self, before: "PolynomialModuleMorphism") -> Module:
        r"""
        Return the homology of a complex at the domain of this map `f`: its kernel modulo the image of `g`.

        INPUT:

        - ``before`` -- the map `g` into the domain, with `f \circ g = 0`

        EXAMPLES:

        The Koszul complex of `x^2` and `xy`, which are no regular sequence::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f, g = PolynomialModule(R, 2).hom([x^2, x*y]), PolynomialModule(R, 1).hom([(-x*y, x^2)])
            sage: f.homology(g).annihilator().gens()
            [x]
        """
        if not isinstance(before, PolynomialModuleMorphism):
            raise TypeError(f"expected a homomorphism into the domain, not {before!r}")
        if self * before:
            raise ValueError("the maps form no complex, as their composition is not zero")
        return self.kernel() / before.image()

    def kernel(self) -> Module:
        r"""
        Return the submodule of the domain that maps to zero.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: L = PolynomialModule(R, 1)
            sage: L.hom([x], L / [x*y]).kernel().gens()
            ((y),)
        """
        return self.domain()._generated_by_(self._map.inverse_image())

    def image(self) -> Module:
        r"""
        Return the submodule of the codomain that the images generate.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f = PolynomialModule(R, 2).hom([x, y])
            sage: f.image().gens(), f.cokernel().dimension()
            (((x), (y)), 1)
        """
        return self.codomain()._generated_by_(self._map.images)

    def cokernel(self) -> Module:
        r"""
        Return the codomain modulo the :meth:`image`.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).cokernel().dimension()
            1
        """
        return self.codomain() / self.image()

    def inverse_image(self, submodule: SubmoduleLike) -> Module:
        r"""
        Return the submodule of the domain that maps into ``submodule``.

        INPUT:

        - ``submodule`` -- a submodule of the codomain, or its generators

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).inverse_image([x]).gens()
            ((1, 0), (0, x))
        """
        return self.domain()._generated_by_(self._map.inverse_image(self.codomain()._span_(submodule)))

    def lift(self, element: VectorLike) -> ModuleElement:
        r"""
        Return an element of the domain that maps to ``element``.

        INPUT:

        - ``element`` -- an element of the image

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f = PolynomialModule(R, 2).hom([x, y])
            sage: f.lift(x^2 + 2*y)
            (x, 2)
            sage: f.lift(1)
            Traceback (most recent call last):
            ...
            ValueError: the element 1 is not in the image
        """
        terms = self._map.preimage(self.codomain()._terms_(element))
        if terms is None:
            raise ValueError(f"the element {element} is not in the image")
        return self.domain()._element_(terms)

    def preimage(self, x: VectorLike | Module) -> ModuleElement | Module:
        r"""
        Return the :meth:`inverse_image` of a module, or the :meth:`lift` of an element.

        INPUT:

        - ``x`` -- a submodule of the codomain, or an element of the image

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f = PolynomialModule(R, 2).hom([x, y])
            sage: f.preimage(x*y + x), f.preimage(f.image()) == f.domain()
            ((y + 1, 0), True)
        """
        return self.inverse_image(x) if isinstance(x, Module) else self.lift(x)

    def is_zero(self) -> bool:
        r"""
        Return whether every element maps to zero.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: L = PolynomialModule(R, 1)
            sage: L.hom([x], L / [x]).is_zero()
            True
        """
        return self._map.codomain.relations.includes(self._map.images)

    def is_injective(self) -> bool:
        r"""
        Return whether the kernel is zero.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f = PolynomialModule(R, 1).hom([(x, y)])
            sage: f.is_injective(), f.is_surjective(), f.is_zero()
            (True, False, False)
        """
        return self.kernel().is_zero()

    def is_surjective(self) -> bool:
        r"""
        Return whether the image is the codomain.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, x + 1]).is_surjective()
            True
        """
        return self.codomain() <= self.image()

    def is_identity(self) -> bool:
        r"""
        Return whether this is the identity of a module.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: M.hom(M).is_identity()
            True
        """
        return self.domain() == self.codomain() and self == self.parent().identity()

    def is_unit(self) -> bool:
        r"""
        Return whether there is an :meth:`inverse`.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: M.hom([(1, x), (0, 1)], M).is_unit()
            True
        """
        return self.is_surjective() and self.is_injective()

    def inverse(self) -> "PolynomialModuleMorphism":
        r"""
        Return the inverse of a bijection; also ``~f``.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: M.hom([(1, x), (0, 1)], M).inverse().matrix()
            [ 1 -x]
            [ 0  1]
        """
        if not self.is_unit():
            lack = "injective" if self.is_surjective() else "surjective"
            raise ZeroDivisionError(f"the map has no inverse, as it is not {lack}")
        return self.codomain().hom(list(map(self.lift, self.codomain().gens())), self.domain(), self._side)

    __invert__ = inverse_of_unit = inverse

    def rank(self) -> Integer:
        r"""
        Return the rank of the :meth:`image`.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).rank()
            1
        """
        return self.image().rank()

    def nullity(self) -> Integer:
        r"""
        Return the rank of the :meth:`kernel`.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).hom([x, y]).nullity()
            1
        """
        return self.kernel().rank()

    def subs(self, *args: object, **values: PolynomialLike) -> "PolynomialModuleMorphism":
        r"""
        Substitute in the entries of the matrix, for a map between free modules over a polynomial ring.

        INPUT:

        - ``*args``, ``**values`` -- as for a polynomial's ``subs``

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 1).hom([(x, x*y)]).subs(x=2).matrix()
            [  2 2*y]
        """
        ends = self.domain(), self.codomain()
        if any(not isinstance(m, FreeModule_ambient) or m._frame_().relations for m in ends):
            raise NotImplementedError("subs() needs a map between free modules over a polynomial ring")
        return self.parent()([self(g).subs(*args, **values) for g in self.domain().gens()], self._side)

    substitute = subs


__getattr__ = moved_from(__name__)
