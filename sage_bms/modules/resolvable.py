r"""
The methods that resolve a module, or read numbers off its resolution.
"""

from collections import Counter

from sage.rings.infinity import Infinity, MinusInfinity, PlusInfinity
from sage.rings.integer import Integer

from sage_bms.groebner.resolver import read_options
from sage_bms.homology.betti import BettiTable
from sage_bms.homology.depth import projective_dimension
from sage_bms.homology.resolution import resolve
from sage_bms.modules.resolution import PolynomialResolution, wrap_resolution
from sage_bms.modules.subquotient import Subquotient


class ResolvableModule(Subquotient):
    r"""
    The methods of free modules, submodules and quotients that rest on a free resolution.

    EXAMPLES::

        sage: from sage_bms import PolynomialModule
        sage: R.<x,y> = QQ[]
        sage: (PolynomialModule(R, 1) / [x^2, y^3]).regularity()
        3
    """

    def free_resolution(
        self,
        length: int | None = None,
        algorithm: str | None = None,
        threads: int = 1,
        progress: bool | None = None,
    ) -> PolynomialResolution:
        r"""
        Return a free resolution, which is the minimal one if the module is graded.

        Where the free module was given no ``shifts``, the least natural ones that grade this module are taken.

        INPUT:

        - ``length`` -- (default: all) the number of maps after which to stop. Over a polynomial ring in `n`
          variables there are at most `n`. Over a quotient ring there is seldom an end, and this is needed.
        - ``algorithm`` -- (default: ``None``, the fastest) ``"kernel"`` or ``"generic"`` for Schreyer's frame in C
          or in Python, or ``"groebner"`` for a new Gröbner basis at each step
        - ``threads`` -- (default: 1) how many threads the kernel may use
        - ``progress`` -- (default: ``None``, in a terminal or a notebook) whether long work shows how far it is

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: (PolynomialModule(R, 1) / [x, y, z]).free_resolution()
            S(0) <-- S(-1)^3 <-- S(-2)^3 <-- S(-3) <-- 0
            sage: (PolynomialModule(R.quotient(x*y), 1) / [x]).free_resolution(length=3)
            S(0) <-- S(-1) <-- S(-2) <-- S(-3) <-- ...
        """
        found = resolve(self._presentation, length, options=read_options(algorithm, threads, progress))
        return wrap_resolution(found, self, self._ambient)

    def graded_free_resolution(
        self,
        length: int | None = None,
        algorithm: str | None = None,
        threads: int = 1,
        progress: bool | None = None,
    ) -> PolynomialResolution:
        r"""
        Return :meth:`free_resolution`, or raise an error if that has no grading.

        INPUT:

        - ``length`` -- (default: all) the number of maps after which to stop
        - ``algorithm``, ``threads``, ``progress`` -- (default: ``None``, 1, ``None``) as for :meth:`free_resolution`

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y> = QQ[]
            sage: PolynomialModule(R, 2).submodule([(x, y), (y, 0), (0, x^2)]).graded_free_resolution()
            S(0)^2 <-- S(-1)^2 + S(-2) <-- S(-4) <-- 0
        """
        self._presentation.required_grading("a graded resolution")
        return self.free_resolution(length, algorithm, threads, progress)

    def betti_table(
        self,
        length: int | None = None,
        algorithm: str | None = None,
        threads: int = 1,
        progress: bool | None = None,
    ) -> BettiTable:
        r"""
        Return the graded Betti numbers of this module.

        A submodule `N` of `M` has its own table, which starts with its generators.
        That of ``N.free_resolution()`` is the table of `M/N`.

        INPUT:

        - ``length`` -- (default: all) the last column; needed over a quotient ring if there is no end
        - ``algorithm``, ``threads``, ``progress`` -- (default: ``None``, 1, ``None``) as for :meth:`free_resolution`

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: (PolynomialModule(R, 2) / [(x, y^2), (y, z^2), (z, x^2)]).betti_table().totals()
            [2, 3, 1]
            sage: PolynomialModule(R, 1).submodule([x, y, z]).betti_table()
                   0 1 2
                1: 3 3 1
            total: 3 3 1
        """
        self._presentation.required_grading("a Betti table")
        found = resolve(self._presentation, length, options=read_options(algorithm, threads, progress))
        numbers = {
            (i, d): n for i, degrees in enumerate(found.degrees or ()) for d, n in Counter(degrees).items()
        }
        return BettiTable(numbers, None if found.is_complete else length)

    def regularity(self) -> Integer | MinusInfinity:
        r"""
        Return the Castelnuovo--Mumford regularity of this graded module, the last row of its Betti table.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: L = PolynomialModule(R, 1)
            sage: N = L.submodule([x^2, y^3, z^4])
            sage: N.regularity(), (L / N).regularity()
            (7, 6)
        """
        self._presentation.required_grading("a regularity")
        if self._frame.algebra.relations and self.projective_dimension() is Infinity:
            raise ValueError(
                "over this quotient ring the resolution has no end, so it does not tell a regularity; "
                "betti_table(length) shows its start"
            )
        return self.betti_table().regularity()

    def projective_dimension(self) -> Integer | PlusInfinity:
        r"""
        Return the least length of a projective resolution, and `-1` for the zero module.

        EXAMPLES::

            sage: from sage_bms import PolynomialModule
            sage: R.<x,y,z> = QQ[]
            sage: (PolynomialModule(R, 1) / [x*y, x*z]).projective_dimension()
            2
            sage: (PolynomialModule(R.quotient(x*y), 1) / [x]).projective_dimension()
            +Infinity
        """
        if self._presentation.grading is None or self._frame.algebra.relations:
            return projective_dimension(self._presentation)
        return Integer(sum(map(bool, self.betti_table().totals())) - 1)
