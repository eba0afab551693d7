r"""
The methods that make new modules by homological algebra, and the numbers that go with them.
"""

from sage.categories.morphism import Morphism
from sage.categories.rings import Rings
from sage.modules.module import Module
from sage.rings.ideal import Ideal_generic
from sage.rings.infinity import PlusInfinity
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_bms._arguments.integers import read_count, read_integer
from sage_bms._types import BaseRing, IdealLike
from sage_bms.groebner.span import Span
from sage_bms.homology.depth import module_depth
from sage_bms.homology.functors import Resolved, tensor_product
from sage_bms.homology.presentation import Presentation
from sage_bms.homology.pruning import fitting_ideal, pruned
from sage_bms.homology.torsion import torsion
from sage_bms.modules.ambient import Ambient
from sage_bms.modules.subquotient import Subquotient


def free_module_for(degrees: tuple[int, ...], *arguments: Subquotient) -> Ambient:
    r"""Return a free module like that of the first argument, with these shifts if all have a grading."""
    is_shifted = any(degrees) and all(m._presentation_().grading is not None for m in arguments)
    return arguments[0]._ambient._like_(len(degrees), degrees if is_shifted else None)


def _cokernel(relations: Span, *arguments: Subquotient) -> Module:
    ambient = free_module_for(relations.frame.degrees, *arguments)
    return ambient._subquotient_(ambient._presentation_().generators, relations.within(ambient._frame_()))


class HomologicalModule(Subquotient):
    r"""
    The homological algebra of free modules, submodules and quotients.

    A second module must lie over the same ring. That ring, or an ideal of it, will do as well.
    Results are graded if the arguments are.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: k = PolynomialModule(R, 1) / [x, y]
        sage: [k.ext(i, R).dimension() for i in range(3)]
        [0, 0, 1]
    """

    def _second(self, other: Module | BaseRing | Ideal_generic) -> Subquotient:
        r"""Return the second argument of a functor as a module over this very ring, with its weights."""
        if isinstance(other, Ideal_generic):
            other = self._ambient._free_module_(other.ring(), 1).submodule(other)
        elif other in Rings() and not isinstance(other, Module):
            other = self._ambient._free_module_(other, 1)
        module = self._over_this_ring_(other)
        if module._frame.algebra.weights != self._frame.algebra.weights:
            raise ValueError("the rings of the two modules give their variables different degrees")
        return module

    def prune(self) -> tuple[Module, Morphism]:
        r"""
        Return a quotient of a free module, and an isomorphism from it onto this module.

        If this module is graded, the quotient has as few generators and relations as can be. Otherwise it
        lacks the generators that constant entries of the relations make needless.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: Q = PolynomialModule(R, 2) / [(x, 1), (0, y), (0, x*y)]
            sage: P, f = Q.prune()
            sage: P.presentation_matrix(), f.matrix(), f.is_unit()
            ([x*y], [1 0], True)
        """
        generators, relations = pruned(self._presentation)
        homset = _cokernel(relations, self).Hom(self)
        return homset.domain(), homset.element_class(homset, generators)

    def fitting_ideal(self, i: int) -> Ideal_generic:
        r"""
        Return the ideal of the minors of size `s - i` of a presentation matrix on `s` generators.

        It vanishes at the points near which the module needs more than `i` generators.

        INPUT:

        - ``i`` -- an integer

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: Q = PolynomialModule(R, 2) / [(x, y), (y, z)]
            sage: [Q.fitting_ideal(i).gens() for i in range(3)]
            [[-y^2 + x*z], [x, y, z], [1]]
        """
        return fitting_ideal(self._presentation, read_integer("i", i))

    def torsion_submodule(self) -> Module:
        r"""
        Return the submodule of the elements that are killed by a scalar which is no zero divisor.

        Over a quotient ring with embedded primes, this may take a prime decomposition by Singular.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: (PolynomialModule(R, 2) / [(x^2, x*y)]).torsion_submodule().gens()
            ((x, y),)
        """
        return self._generated_by_(torsion(self._presentation))

    def hom_module(self, other: Module) -> Module:
        r"""
        Return the module `\mathrm{Hom}(M, N)` of the homomorphisms from this module `M`.

        It is a :class:`~sage_bms.modules.hom_module.PolynomialHomModule`.

        INPUT:

        - ``other`` -- the module `N`

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: L = PolynomialModule(R, 1)
            sage: H = (L / [x]).hom_module(L / [x*y])
            sage: f = H.gen(0).homomorphism()
            sage: f.matrix(), H(y * f)
            ([y], (y^2))
        """
        return self._ambient._hom_module_(self, self._second(other))

    def dual(self) -> Module:
        r"""
        Return the :meth:`hom_module` of the maps into the ring.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: (form,) = (PolynomialModule(R, 2) / [(x, y)]).dual().gens()
            sage: form, form((1, 1))
            ((-y, x), (x - y))
        """
        return self.hom_module(self._ambient._like_(1))

    def tensor(self, other: Module, *others: Module) -> Module:
        r"""
        Return the tensor product over the ring.

        If the second factor has `t` generators, then generator `it + j` is `g_i \otimes h_j`. In a graded
        factor, generators that are not homogeneous give way to their homogeneous parts.

        INPUT:

        - ``other``, ``*others`` -- the other factors

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: N = PolynomialModule(R, 1).submodule([x, y])
            sage: N.tensor(N).ngens(), N.tensor(N).torsion_submodule().gens()
            (4, ((0, 1, -1, 0),))
        """
        other = self._second(other)
        product = _cokernel(tensor_product(self._presentation, other._presentation).relations, self, other)
        if self is self._ambient and other is other._ambient:
            product = product.cover()
        return product.tensor(*others) if others else product

    def _pruned(self, module: Presentation, other: Subquotient) -> Module:
        return _cokernel(pruned(module)[1], self, other)

    def ext(self, i: int, other: Module) -> Module:
        r"""
        Return `\mathrm{Ext}^i(M, N)` for this module `M`, as :meth:`prune` presents it.

        INPUT:

        - ``i`` -- a natural number
        - ``other`` -- the module `N`

        EXAMPLES:

        The canonical module of the twisted cubic::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z,w> = QQ[]
            sage: Q = PolynomialModule(R, 1) / [x*z - y^2, y*w - z^2, x*w - y*z]
            sage: Q.ext(2, PolynomialModule(R, 1, shifts=[4])).betti_table()
                   0 1 2
                1: 2 3 .
                2: . . 1
            total: 2 3 1
        """
        i, other = read_count("i", i, 0), self._second(other)
        return self._pruned(Resolved(self._presentation, i + 1).ext(i, other._presentation), other)

    def tor(self, i: int, other: Module) -> Module:
        r"""
        Return `\mathrm{Tor}_i(M, N)` for this module `M`, as :meth:`prune` presents it.

        Only `M` is resolved, so put the module with the smaller resolution first.

        INPUT:

        - ``i`` -- a natural number
        - ``other`` -- the module `N`

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: S.<a,b> = GF(3)["a,b"].quotient(["a^2", "b^2"])
            sage: k = PolynomialModule(S, 1) / [a, b]
            sage: [k.tor(i, k).hilbert_series() for i in range(4)]
            [1, 2*t, 3*t^2, 4*t^3]
        """
        i, other = read_count("i", i, 0), self._second(other)
        return self._pruned(Resolved(self._presentation, i + 1).tor(i, other._presentation), other)

    def depth(self, ideal: IdealLike | None = None) -> Integer | PlusInfinity:
        r"""
        Return the length of the longest sequences in an ideal `J` that are regular on this module `M`.

        It is infinite if `JM = M`, as for the zero module.

        INPUT:

        - ``ideal`` -- (default: that of all the variables) the ideal `J`, or its generators

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: Q = PolynomialModule(R, 1) / [x*y, x*z]
            sage: Q.depth(), Q.krull_dimension(), Q.depth([x, y - 1, z])
            (1, 2, 2)
        """
        polynomials = None if ideal is None else self._frame.algebra.ideal_generators(ideal)
        return module_depth(self._presentation, polynomials)

    def multiplicity(self) -> Integer | Rational:
        r"""
        Return the multiplicity, or degree: the value of `(1 - t)^d H(t)` at 1, for the Hilbert series `H` and
        the Krull dimension `d`.

        Without a grading, `H` counts the leading terms for an order by degree, which gives the degree of an
        affine variety. If the variables have weights, the value may be a fraction.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: L = PolynomialModule(R, 1)
            sage: (L / [x^2, y^3]).multiplicity(), (L / [y - x^2, z - x^3]).multiplicity()
            (6, 3)
        """
        return self._presentation.multiplicity()
