r"""
Sets of homomorphisms between free modules, submodules and quotients.
"""

from sage.categories.homset import Homset
from sage.categories.morphism import Morphism
from sage.rings.integer import Integer
from sage.structure.element import Matrix, parent
from sage.structure.parent import Parent

from sage_bms._inheritance import refusing
from sage_bms._types import PolynomialLike, SubmoduleLike
from sage_bms.homology.maps import PresentedMap
from sage_bms.modules.hom_module import PolynomialHomElement
from sage_bms.modules.morphism import PolynomialModuleMorphism, read_side


@refusing(
    "{name}() is not implemented here; "
    "these maps are added and composed, but the structure of their ring is not computed",
    "algebra algebra_generators cayley_graph epsilon free_module has_standard_involution hom ideal ideal_monoid "
    "is_commutative is_field is_integral_domain is_noetherian is_prime_field is_subring localization "
    "magma_generators module_morphism nilradical objgen objgens principal_ideal quo quotient quotient_ring "
    "regular_representation representation semigroup_generators tensor_square trivial_representation "
    "unit_ideal zero_ideal zeta zeta_order",
)
class PolynomialModuleHomspace(Homset):
    r"""
    The set of homomorphisms between two modules, as ``Hom`` returns it.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: M = PolynomialModule(QQ["x"], 2)
        sage: Hom(M, M).identity().matrix()
        [1 0]
        [0 1]
    """

    Element = PolynomialModuleMorphism

    def __call__(self, images: SubmoduleLike | Morphism = 0, side: str = "left") -> PolynomialModuleMorphism:
        return self._element_constructor_(images, side)

    def _coerce_map_from_(self, other: Parent) -> bool:
        if isinstance(other, PolynomialModuleHomspace):
            return self.domain() == other.domain() and self.codomain() == other.codomain()
        return self._takes_scalars(other)

    def _takes_scalars(self, ring: Parent) -> bool:
        return self.domain().base_ring().has_coerce_map_from(ring) and self.domain() == self.codomain()

    def _element_constructor_(
        self, images: SubmoduleLike | Morphism, side: str = "left"
    ) -> PolynomialModuleMorphism:
        domain, codomain, target = self.domain(), self.codomain(), self.codomain()._presentation_()
        read_side(side)
        if isinstance(images, Morphism | PolynomialHomElement):
            images = list(map(images, domain.gens()))
        if isinstance(images, Matrix):
            rows = images.transpose() if side == "right" else images
            if rows.ncols() != codomain.ngens():
                raise ValueError(
                    f"the images have rank {rows.ncols()}, but the codomain has {codomain.ngens()} generators"
                )
            vectors = [target.generators.combination(target.algebra.read_vector(row)) for row in rows.rows()]
        elif isinstance(images, list | tuple):
            vectors = target.checked(codomain._span_(images)).vectors
        elif self._takes_scalars(parent(images)):
            return self.from_base_ring(images)
        elif images == 0:
            return self.zero()
        else:
            raise TypeError(f"expected a list of images or a matrix, not {images!r}")
        if len(vectors) != domain.ngens():
            raise ValueError(
                f"the domain has {domain.ngens()} generators, but there are {len(vectors)} images"
            )
        PresentedMap(domain._presentation_(), target, vectors).check()
        return self.element_class(self, vectors, side)

    def zero(self) -> PolynomialModuleMorphism:
        r"""Return the map that sends everything to zero."""
        return self.element_class(self, [{}] * self.domain().ngens())

    def identity(self) -> PolynomialModuleMorphism:
        r"""Return the identity, if the domain is the codomain."""
        if self.domain() != self.codomain():
            raise ValueError("only the maps from a module to itself have an identity")
        return self.element_class(self, self.domain()._presentation_().generators.vectors)

    one = identity

    def from_base_ring(self, scalar: PolynomialLike) -> PolynomialModuleMorphism:
        r"""Return the multiplication by an element of the ring, if the domain is the codomain."""
        return self.identity() * scalar

    def natural_map(self) -> PolynomialModuleMorphism:
        r"""
        Return the map that sends each vector, or class of vectors, to itself or its class.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: Hom(M, M / [(x, y)]).natural_map().kernel().gens()
            ((x, y),)
        """
        source, target = self.domain()._presentation_(), self.codomain()._presentation_()
        if not (
            target.shares_vectors_with(source)
            and target.relations.includes(source.relations)
            and target.cover.includes(source.generators)
        ):
            raise TypeError(
                "there is no natural map: the codomain must hold the domain's generators and relations"
            )
        return self.element_class(self, source.generators.vectors)

    def characteristic(self) -> Integer:
        r"""Return that of the field, or 1 if the domain or the codomain is zero."""
        field = self.domain()._frame_().field
        return field.characteristic() if self.domain() and self.codomain() else Integer(1)

    def _an_element_(self) -> PolynomialModuleMorphism:
        return self.identity() if self.is_endomorphism_set() else self.zero()
