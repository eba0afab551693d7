r"""
What free modules, submodules and quotients share: each wraps a presentation in a free module.
"""

from sage.categories.category import Category
from sage.categories.commutative_additive_groups import CommutativeAdditiveGroups
from sage.categories.homset import Hom, Homset
from sage.categories.morphism import Morphism
from sage.modules.module import Module
from sage.rings.ideal import Ideal_generic
from sage.structure.element import Matrix, ModuleElement, RingElement, parent

from sage_bms._arguments.lists import listed
from sage_bms._arguments.notices import warn
from sage_bms._compat import free_module_base
from sage_bms._inheritance import refusing
from sage_bms._types import BaseRing, IdealLike, SubmoduleLike, VectorLike
from sage_bms.groebner.frame import Frame
from sage_bms.groebner.span import Span
from sage_bms.homology.presentation import Presentation
from sage_bms.modules.ambient import Ambient
from sage_bms.monomials.module_order import Vector

_SageModule = free_module_base()


def is_sage_submodule(module: Module) -> bool:
    r"""Return whether ``module`` is one of Sage's own free modules or a submodule of one, and no quotient."""
    is_sages = isinstance(module, _SageModule) and not isinstance(module, Subquotient)
    return is_sages and not hasattr(module.ambient_module(), "cover")


def _is_scalar(value: object) -> bool:
    return isinstance(value, RingElement | int)


@refusing("{name}() is not implemented here; hom() makes a homomorphism", "module_morphism")
@refusing("{name}() is not implemented here; tensor() gives the tensor product", "tensor_square")
@refusing("{name}() is not implemented here; there are no group algebras of these modules", "algebra")
class Subquotient(Module):
    r"""
    The base class of free modules, their submodules and quotients, with the operations common to them.

    Wherever a submodule is asked for, its generators will do, as for :meth:`submodule`.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: M = PolynomialModule(R, 2)
        sage: M.submodule([(x, y)]) + [(0, 1)] == M.submodule([(x, 0), (0, 1)])
        True
    """

    _is_quotient = False

    def _present(self, ambient: Ambient, generators: Span, relations: Span) -> None:
        r"""Become `(U + W)/W` for two spans in ``ambient``; constructors call this before Sage's."""
        self._ambient, self._frame = ambient, generators.frame
        infers_degrees = ambient._ordering_().shifts is None and not any(self._frame.degrees)
        self._presentation = Presentation(generators, relations, infers_degrees)

    # The hooks by which elements, maps and other modules pass between Sage's objects and the engines'.

    def _frame_(self) -> Frame:
        r"""Return the free module around this one, as the engines see it."""
        return self._frame

    def _presentation_(self) -> Presentation:
        r"""Return the generators and relations."""
        return self._presentation

    def _element_(self, terms: Vector) -> ModuleElement:
        r"""Return the element for a vector of the cover."""
        return self._ambient._element_(terms)

    def _terms_(self, element: VectorLike) -> Vector:
        r"""Return a vector of the frame for an element, which need not lie in the cover."""
        return self._frame.algebra.vector(self._ambient(element).list())

    def _span_(self, generators: SubmoduleLike) -> Span:
        r"""Return a span in the frame for a submodule, which need not lie in the cover."""
        return self._ambient._span_(generators)

    def _generated_by_(self, span: Span) -> Module:
        r"""Return the module that a span in the frame generates modulo the relations."""
        return self._ambient._generated_by_(span)

    def _over_this_ring_(self, module: Module) -> "Subquotient":
        r"""Return ``module`` as one of ours, or raise an error if it lies over another ring."""
        module = self._adopted(module)
        if not self._frame.algebra.matches(module._frame_().algebra):
            raise ValueError(
                f"the other module lies over {module.base_ring()}, not over the ring {self.base_ring()}"
            )
        return module

    def _adopted(self, module: Module) -> "Subquotient":
        r"""Return ``module``, or for a free module or submodule of Sage's own the equal one of ours."""
        if isinstance(module, Subquotient):
            return module
        if not is_sage_submodule(module):
            raise TypeError(f"expected a module over a polynomial ring, not {module!r}")
        ambient = self._ambient._free_module_(module.base_ring(), module.degree())
        return ambient if module is module.ambient_module() else ambient.submodule(module)

    def _comparable(self, other: object) -> Span | None:
        r"""Return the cover of ``other`` if it lies in the same free module or quotient of one."""
        try:
            presentation = self._adopted(other)._presentation_()
        except (TypeError, ValueError):
            return None
        return self._presentation.comparable_cover(presentation)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        theirs, mine = self._comparable(other), self._presentation.cover
        return theirs is not None and mine.includes(theirs) and theirs.includes(mine)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __le__(self, other: object) -> bool:
        return self.is_submodule(other) if isinstance(other, Module) else NotImplemented

    def __ge__(self, other: object) -> bool:
        if not isinstance(other, Module):
            return NotImplemented
        cover = self._comparable(other)
        return cover is not None and self._presentation.cover.includes(cover)

    def __lt__(self, other: object) -> bool:
        return self <= other and not self >= other

    def __gt__(self, other: object) -> bool:
        return self >= other and not self <= other

    def __hash__(self) -> int:
        return hash((self._frame.rank, frozenset(self._frame.algebra.cover.variable_names())))

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __contains__(self, element: object) -> bool:
        try:
            terms = self._terms_(element)
        except (TypeError, ValueError):
            return False
        return self._presentation.cover.contains([terms])

    def _Hom_(self, other: Module, category: Category) -> Homset:
        if isinstance(other, Subquotient) and category.is_subcategory(CommutativeAdditiveGroups()):
            if self._frame.algebra.matches(other._frame.algebra):
                return self._ambient._homset_(self, other, category)
        elif is_sage_submodule(other) and self is self._ambient:
            return super()._Hom_(other, category)
        raise TypeError("the modules lie over different rings")  # Hom then takes Sage's general class

    def some_elements(self) -> list[ModuleElement]:
        r"""
        Return a few elements, for ``TestSuite``.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y)]).some_elements()
            [(0, 0), (x, y), (x^2, x*y)]
        """
        return [self.zero(), *self.gens()[:3], self.base_ring().gen() * sum(self.gens(), self.zero())]

    def is_zero(self) -> bool:
        r"""
        Return whether zero is the only element.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: (PolynomialModule(R, 2) / [(x, 1), (x + 1, 1), (0, 1)]).is_zero()
            True
        """
        return self._presentation.is_zero()

    def is_submodule(self, other: Module) -> bool:
        r"""
        Return whether this module lies in ``other``; also ``<=``.

        INPUT:

        - ``other`` -- a module

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: N = M.submodule([(x, y), (y, 0)])
            sage: M.submodule([(0, y^2)]).is_submodule(N), M <= N, N < M
            (True, False, True)
        """
        cover = self._comparable(other)
        return cover is not None and cover.includes(self._presentation.cover)

    def submodule(self, gens: SubmoduleLike, check: bool = True) -> Module:
        r"""
        Return the submodule with the given generators, which are all kept, zero and repeated ones too.

        INPUT:

        - ``gens`` -- a list of vectors or tuples, a matrix of rows, a submodule (one of Sage's own too),
          an ideal if the rank is 1, or a module of Singular's
        - ``check`` -- (default: ``True``) whether to make sure that they lie in this module

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: N = M.submodule([(x, y), vector([y, 0])]); N
            Submodule of Ambient free module of rank 2 over Multivariate Polynomial Ring in x, y
             over Rational Field with POT order
            Generated by the rows of the matrix:
            [x y]
            [y 0]
            sage: N == M.submodule(matrix([[x + y, y], [y, 0]]))
            True
            sage: M.submodule([(x, y, 1)])
            Traceback (most recent call last):
            ...
            ValueError: the vector (x, y, 1) has rank 3, but the module has rank 2
        """
        span = self._span_(gens)
        return self._generated_by_(self._presentation.checked(span) if check else span)

    def span(
        self,
        gens: SubmoduleLike,
        base_ring: BaseRing | None = None,
        check: bool = True,
        already_echelonized: bool = False,
    ) -> Module:
        r"""
        Do as :meth:`submodule` with generators that may lie outside this module, or over another ring.

        Sage's function ``span`` comes here.

        INPUT:

        - ``gens`` -- as for :meth:`submodule`
        - ``base_ring`` -- (default: this module's) the ring of the result
        - ``check``, ``already_echelonized`` -- (default: ``True``, ``False``) have no effect

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y)]).span([(1, 0)]).gens()
            ((1, 0),)
        """
        module = self if base_ring is None else self.change_ring(base_ring)
        return module.submodule(gens, check=False)

    def zero_submodule(self) -> Module:
        r"""
        Return the submodule with no generators.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: PolynomialModule(QQ["x"], 2).zero_submodule().gens()
            ()
        """
        return self.submodule([])

    def quotient(self, sub: SubmoduleLike | IdealLike) -> Module:
        r"""
        Return the quotient `V/W` of this module `V`; also ``/``.

        INPUT:

        - ``sub`` -- a submodule `W`; if it does not lie in `V`, the result is `(V + W)/W`. An element of the
          ring or an ideal `I` stands for `IV`, but in rank 1 an ideal is itself a submodule

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: Q = M / M.submodule([(x, y), (y, 0)])
            sage: Q((x, y)), Q((x + 1, 0))
            ((0, 0), (1, -y))
            sage: (M / R.ideal(x, y^2)).dimension()
            4
        """
        module = self._presentation
        if isinstance(sub, Ideal_generic) and self._frame.rank == 1:
            if self._may_mean_product(sub):
                warn("in rank 1, V / I reads the ideal as a submodule; write V / I.gens() or V / (I * V)")
        elif isinstance(sub, Ideal_generic) or _is_scalar(sub) and not isinstance(sub, Matrix):
            sub = self * sub
        return self._ambient._subquotient_(module.generators, self._span_(sub) + module.relations)

    __truediv__ = quotient_module = quotient

    def _may_mean_product(self, ideal: Ideal_generic) -> bool:
        r"""Return whether an ideal is no proper submodule of this one `V`, and `V/IV` is another quotient."""
        if self._presentation.generators.has_unit_vectors:
            return False
        submodule = self.span(ideal)
        return not submodule < self and self & submodule != self * ideal

    def __add__(self, other: SubmoduleLike) -> Module:
        r"""
        Return the sum of two submodules of one module.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: (M.submodule([(x, y)]) + M.submodule([(y, 0)])).gens()
            ((x, y), (y, 0))
        """
        if isinstance(other, int) and other == 0:  # as sum() starts
            return self
        return self._generated_by_(self._presentation.generators + self._span_(other))

    __radd__ = __add__

    def __mul__(self, ideal: IdealLike) -> Module:
        r"""
        Return the product with an element of the ring, or with an ideal.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: (PolynomialModule(R, 2).submodule([(1, y)]) * R.ideal(x, y)).gens()
            ((x, x*y), (y, y^2))
        """
        polynomials = self._frame.algebra.ideal_generators(ideal)
        return self._generated_by_(self._presentation.generators.times(polynomials))

    __rmul__ = __mul__

    def direct_sum(self, other: Module) -> Module:
        r"""
        Return the direct sum, whose positions are those of this module and then those of ``other``.

        INPUT:

        - ``other`` -- a module over the same ring

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: L = PolynomialModule(R, 1)
            sage: (L / [x]).direct_sum(L / [y]).annihilator()
            Ideal (x*y) of Multivariate Polynomial Ring in x, y over Rational Field
        """
        other = self._over_this_ring_(other)
        degrees = self._frame.degrees + other._frame.degrees
        ordering = self._ambient._ordering_().followed_by(other._ambient._ordering_(), degrees)
        ambient = self._ambient._free_module_(self.base_ring(), len(degrees), *ordering)
        total = self._presentation.direct_sum(other._presentation, ambient._frame_())
        if total.relations.vectors:
            return ambient._subquotient_(total.generators, total.relations)
        return ambient if total.generators.has_unit_vectors else ambient._generated_by_(total.generators)

    def intersection(self, other: SubmoduleLike, *others: SubmoduleLike) -> Module:
        r"""
        Return the intersection with one or more submodules of the same module; also ``&``.

        INPUT:

        - ``other``, ``*others`` -- the submodules

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: M.submodule([(x, 0), (0, y)]).intersection(M.submodule([(1, 1)])).gens()
            ((x*y, x*y),)
        """
        span = self._presentation.cover
        for module in (other, *others):
            span = span.intersection(self._span_(module) + self._presentation.relations)
        return self._generated_by_(span)

    __and__ = __rand__ = intersection

    def colon(self, other: IdealLike | SubmoduleLike) -> Module | Ideal_generic:
        r"""
        Return the colon `N : J` by an ideal, or `N : L` by a submodule.

        For an ideal or a ring element, that is the submodule of all vectors `v` with `Jv \subseteq N`.
        For a submodule, it is the ideal of all `f` with `fL \subseteq N`.

        INPUT:

        - ``other`` -- an ideal or a ring element, or a submodule

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: N = M.submodule([(x^2, x*y), (0, y^2)])
            sage: N.colon(x).gens()
            ((x, y), (0, y^2))
            sage: N.colon(M.submodule([(x, y)]))
            Ideal (x) of Multivariate Polynomial Ring in x, y over Rational Field
        """
        listed = isinstance(other, list | tuple)
        if isinstance(other, Module | Matrix) or (listed and not all(map(_is_scalar, other))):
            return self._presentation.colon_ideal(self._span_(other))
        return self._generated_by_(self._presentation.cover.colon(self._divisors("colon", other)))

    def _divisors(self, name: str, ideal: IdealLike) -> list[Vector]:
        r"""Return the generators of an ideal for the method ``name``, with a warning if it is pointless."""
        if self._is_quotient and self._presentation.generators.has_unit_vectors:
            warn(
                f"the {name} of a whole quotient Q by an ideal is Q; "
                f"Q.relations().{name}(J) or Q.zero_submodule().{name}(J) may be meant"
            )
        return self._frame.algebra.ideal_generators(ideal)

    def saturation(self, ideal: IdealLike) -> tuple[Module, int]:
        r"""
        Return `N : J^\infty` and the least `k` for which it is `N : J^k`, as Sage does for ideals.

        INPUT:

        - ``ideal`` -- the ideal `J`, a list of its generators, or one ring element

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: saturated, k = PolynomialModule(R, 2).submodule([(x^3, x^2*y)]).saturation(x)
            sage: saturated.gens(), k
            (((x, y),), 2)
        """
        span, steps = self._presentation.saturation(self._divisors("saturation", ideal))
        return self._generated_by_(span), steps

    def annihilator(self) -> Ideal_generic:
        r"""
        Return the ideal of the scalars that send the whole module to zero.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: (PolynomialModule(R, 2) / [(x, y), (y, x)]).annihilator()
            Ideal (x^2 - y^2) of Multivariate Polynomial Ring in x, y over Rational Field
        """
        return self._presentation.annihilator()

    def hom(self, im_gens: SubmoduleLike, codomain: Module | None = None, side: str = "left") -> Morphism:
        r"""
        Return the homomorphism that sends the generators to the given elements.

        INPUT:

        - ``im_gens`` -- a list of images, or a matrix whose rows hold their coefficients
          in the generators of the codomain; or a module alone, for the natural map into it
        - ``codomain`` -- by default the parent of the images, or else a free module
        - ``side`` -- (default: ``"left"``) ``"right"`` if the matrix has the images in its columns

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: f = PolynomialModule(R, 2).hom(matrix([[x], [y]]))
            sage: f((1, 1)), f.kernel().gens()
            ((x + y), ((-y, x),))
        """
        if codomain is None and isinstance(im_gens, Module):
            return Hom(self, self._over_this_ring_(im_gens)).natural_map()
        if codomain is None:
            im_gens = im_gens if isinstance(im_gens, Matrix) else listed(im_gens, "images")
            codomain = self._home_of(im_gens, side)
        return Hom(self, self._over_this_ring_(codomain))(im_gens, side=side)

    def _home_of(self, images: Matrix | list[VectorLike], side: str) -> Module:
        r"""Return the parent of some images if it is one of ours, and else a free module that holds them."""
        if isinstance(images, Matrix):
            rank = images.nrows() if side == "right" else images.ncols()
        elif not images:
            raise ValueError("without images, the codomain must be given")
        elif isinstance(parent(images[0]), Subquotient):
            return parent(images[0])
        else:
            rank = 1 if _is_scalar(images[0]) else len(images[0])
        return self._ambient._free_module_(self.base_ring(), rank)
