r"""
What leading terms and syzygies tell of a module: dimensions, Hilbert series, presentations.
"""

from functools import cached_property
from operator import index

from sage.categories.modules import Modules
from sage.modules.free_module_element import FreeModuleElement
from sage.modules.module import Module
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.infinity import PlusInfinity
from sage.rings.integer import Integer
from sage.structure.element import ModuleElement
from sage.structure.parent import Parent

from sage_bms._arguments.notices import warn
from sage_bms._types import Polynomial, SageMatrix, SubmoduleLike, VectorLike
from sage_bms.groebner.span import Span
from sage_bms.homology.hilbert import eventual_polynomial, series_coefficient
from sage_bms.modules.ambient import Ambient
from sage_bms.modules.functors import HomologicalModule
from sage_bms.modules.resolvable import ResolvableModule


class ModuleInvariants(ResolvableModule, HomologicalModule):
    r"""
    The methods of free modules, submodules and quotients that describe them up to isomorphism.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: (PolynomialModule(R, 1) / [x*y]).krull_dimension()
        1
    """

    def is_graded(self) -> bool:
        r"""
        Return whether homogeneous vectors generate the module and its relations, over a graded ring.

        The degrees are those that the free module's ``shifts`` and the weights of the term order give.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x^2, y)]).is_graded()
            False
            sage: PolynomialModule(R, 2, shifts=(0, 1)).submodule([(x^2, y)]).is_graded()
            True
        """
        return self._presentation.is_graded()

    def minimal_generators(self) -> tuple[ModuleElement, ...]:
        r"""
        Return as few generators as a graded module can have, taken from its own if those are homogeneous.

        Where the free module was given no ``shifts``, any that grade this module will do.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y), (y, 0), (0, y^2)]).minimal_generators()
            ((x, y), (y, 0))
        """
        return tuple(map(self._element_, self._presentation.minimal_generators()))

    def syzygies(self) -> Module:
        r"""
        Return the module of all `(c_1, \dots, c_s)` with `\sum c_i g_i = 0`, for the generators `g_i`.

        If they are homogeneous, their degrees become the shifts of `R^s`, and the generators of the result
        are minimal, except for a quotient of a free module, which returns its relations as they are.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = GF(5)[]
            sage: PolynomialModule(R, 2).submodule([(x + 1, 0), (y, 0), (0, x)]).syzygies().gens()
            ((-y, x + 1, 0),)

        Over a quotient ring, one vector can have syzygies::

            sage: S.<a,b> = GF(3)["a,b"].quotient(["a^2", "b^2"])
            sage: PolynomialModule(S, 2).submodule([(a, b)]).syzygies().gens()
            ((a*b),)
        """
        syzygies, generators, ambient = (
            self._presentation.syzygies,
            self._presentation.generators,
            self._ambient,
        )
        if not generators.has_unit_vectors:
            shifts = syzygies.frame.degrees if self._frame.is_homogeneous(generators.vectors) else None
            ambient = ambient._like_(syzygies.frame.rank, shifts)
        return ambient._generated_by_(syzygies.within(ambient._frame_()))

    def presentation_matrix(self) -> SageMatrix:
        r"""
        Return a matrix whose rows generate :meth:`syzygies`; the module is `R^s` modulo these rows.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: N = PolynomialModule(R, 3).submodule([(y, -x, 0), (z, 0, -x), (0, z, -y)])
            sage: N.presentation_matrix()
            [ z -y  x]
        """
        return self._presentation.syzygies.matrix()

    def vector_space_dimension(self) -> Integer | PlusInfinity:
        r"""
        Return the dimension over the field of coefficients, which may be infinite.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: P.<x> = GF(2)[]
            sage: M = PolynomialModule(P.quotient(x^3 - 1), 2)
            sage: M.submodule([(1 + x, 1 + x)]).vector_space_dimension()
            2
            sage: PolynomialModule(P, 2).vector_space_dimension()
            +Infinity
        """
        return self._presentation.dimension()

    def cardinality(self) -> Integer | PlusInfinity:
        r"""
        Return the number of elements.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: P.<x> = GF(3)[]
            sage: (PolynomialModule(P, 2) / [(x, 1), (0, x)]).cardinality()
            9
        """
        return self._presentation.cardinality()

    def krull_dimension(self) -> Integer:
        r"""
        Return the dimension of the module's support, and `-1` for the zero module.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: (PolynomialModule(R, 2) / [(x, y), (y, z)]).krull_dimension()
            2
        """
        return self._presentation.krull_dimension()

    def hilbert_series(self) -> FractionFieldElement:
        r"""
        Return `\sum_d \dim M_d\, t^d` for this graded module `M`, as a rational function.

        A submodule has its own series. Sage's Hilbert series of an ideal is that of the quotient.
        Shifts that have to be inferred, as for ``free_resolution``, are named in a warning.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 2)
            sage: N = M.submodule([(x, y), (y, 0), (0, x^2)])
            sage: (M / N).hilbert_series()
            t^2 + 2*t + 2
            sage: N.hilbert_series() + (M / N).hilbert_series() == M.hilbert_series()
            True
        """
        grading = self._presentation.required_grading("a Hilbert series")
        if grading is not self._frame:  # its series does not add up with those of the modules around it
            warn(f"the degrees are those for shifts={grading.degrees}; give the free module shifts to choose")
        return self._presentation.hilbert_series(grading)

    def hilbert_function(self, degree: int) -> Integer:
        r"""
        Return the dimension of the part of this degree, in a graded module.

        INPUT:

        - ``degree`` -- an integer

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: [PolynomialModule(R, 2, shifts=(-1, 1)).hilbert_function(d) for d in range(-2, 3)]
            [0, 1, 2, 4, 6]
        """
        return series_coefficient(self.hilbert_series(), index(degree))

    def hilbert_polynomial(self) -> Polynomial:
        r"""
        Return the polynomial that :meth:`hilbert_function` agrees with in all large degrees.

        The variables must have degree 1.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z,w> = QQ[]
            sage: (PolynomialModule(R, 1) / [x*z - y^2, y*w - z^2, x*w - y*z]).hilbert_polynomial()
            3*t + 1
        """
        if set(self._frame.algebra.weights) != {1}:
            raise ValueError(
                "a Hilbert polynomial needs variables of degree 1, but the term order has weights"
            )
        return eventual_polynomial(self.hilbert_series(), self._frame.algebra.variables)


class EmbeddedModule(ModuleInvariants):
    r"""
    The methods of submodules and quotients that Sage's free modules have of their own.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: PolynomialModule(R, 2).submodule([(x, y)]).rank()
        1
    """

    def __init__(
        self, ambient: Ambient, generators: Span | SubmoduleLike, relations: Span | SubmoduleLike
    ) -> None:
        self._present(
            ambient, *(s if isinstance(s, Span) else ambient._span_(s) for s in (generators, relations))
        )
        ring, facade = self._frame.algebra.ring, None if self._is_quotient else ambient
        Parent.__init__(self, base=ring, category=Modules(ring.category()), facade=facade)

    def gens(self) -> tuple[ModuleElement, ...]:
        r"""
        Return the generators, as they were given.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: N = PolynomialModule(R, 2).submodule([(x, y), (0, 0)])
            sage: N.gens(), N.ngens(), N.gen(0)
            (((x, y), (0, 0)), 2, (x, y))
        """
        return self._elements

    @cached_property
    def _elements(self) -> tuple[ModuleElement, ...]:
        return tuple(map(self._element_, self._presentation.generators.vectors))

    def ngens(self) -> int:
        r"""
        Return the number of :meth:`gens`.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y)]).ngens()
            1
        """
        return len(self._presentation.generators.vectors)

    def gen(self, i: int = 0) -> ModuleElement:
        r"""
        Return one of :meth:`gens`.

        INPUT:

        - ``i`` -- (default: 0) its place, counted from 0

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y)]).gen()
            (x, y)
        """
        if not 0 <= i < self.ngens():
            raise ValueError(f"there is no generator {i} among {self.ngens()}")
        return self._elements[i]

    def degree(self) -> Integer:
        r"""
        Return the length of the vectors.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y)]).degree()
            2
        """
        return Integer(self._frame.rank)

    def zero(self) -> ModuleElement:
        r"""
        Return the zero element.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y)]).zero()
            (0, 0)
        """
        return self._element_({})

    def _an_element_(self) -> ModuleElement:
        return self._elements[0] if self._elements else self.zero()

    def random_element(self, *args: object, **kwds: object) -> ModuleElement:
        r"""
        Return a random combination of the generators.

        INPUT:

        - ``*args``, ``**kwds`` -- for the ring's ``random_element``

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: N = PolynomialModule(R, 2).submodule([(x, y), (y, 0)])
            sage: N.random_element(degree=3) in N
            True
        """
        coefficients = [self.base_ring().random_element(*args, **kwds) for _ in range(self.ngens())]
        return self._element_(
            self._presentation.generators.combination(self._frame.algebra.vector(coefficients))
        )

    def rank(self) -> Integer:
        r"""
        Return the largest number of independent elements, over a ring without zero divisors.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: M = PolynomialModule(R, 3)
            sage: N = M.submodule([(x, y, 0), (x*y, y^2, 0)])
            sage: N.rank(), (M / N).rank()
            (1, 2)
        """
        return self._presentation.rank()

    def coordinate_vector(self, element: VectorLike) -> FreeModuleElement:
        r"""
        Return coefficients `c` with `\sum c_i g_i` equal to ``element``, for the generators `g_i`.

        They are unique up to :meth:`~ModuleInvariants.syzygies`. The first call computes what all need.

        INPUT:

        - ``element`` -- an element of this module

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: (PolynomialModule(R, 1) / [x - y^2]).submodule([y]).coordinate_vector(x)
            (y)
        """
        (coefficients,) = self._presentation.coefficients([self._terms_(element)])
        return self._ambient._like_(self.ngens())._element_(coefficients)
