r"""
The roots of `x^m - a`, at which the words of a constacyclic code are evaluated.

They are `\beta \alpha^j` for any one of them, `\beta`, and a primitive `m`-th root of unity `\alpha`. Over their
field, multiplying symbol `p` by `\beta^p` makes the code cyclic, so runs of exponents `j` bound its distance
and decode it just as they do a cyclic code. Only the classes of conjugates differ.
"""

from numpy.typing import ArrayLike
from sage.groups.generic import discrete_log, order_from_multiple
from sage.rings.integer import Integer

from sage_bms._types import Array, FieldElement
from sage_bms.codes.cyclic.orbits import Orbits, splitting_degree
from sage_bms.codes.cyclic.roots import RootsOfUnity, field_extension, root_of_unity
from sage_bms.kernels.confinement import cached_property


def _split_order(m: int, twist: FieldElement) -> tuple[int, int]:
    r"""Return the part of the order of `a` in the primes of `m`, and a multiple of the rest, coprime to `m`."""
    # The order of the field's group may be too large to factor.
    units = Integer(twist.parent().order() - 1)
    coprime = units.prime_to_m_part(m)
    return int(order_from_multiple(twist**coprime, units // coprime, operation="*")), int(coprime)


def twisted_degree(m: int, twist: FieldElement) -> int:
    r"""Return the degree of the splitting field of `x^m - a`, for `m` coprime to the characteristic."""
    return splitting_degree(m * _split_order(m, twist)[0], int(twist.parent().order()))


class _TwistedOrbits(Orbits):
    r"""The exponents modulo `m` in their orbits under `j \mapsto q j + c`, where `\beta^q = \beta \alpha^c`."""

    def __init__(self, m: int, q: int, constant: int, degree: int) -> None:
        super().__init__((m,), q)
        self._constant, self.degree = constant, degree

    def conjugates(self, places: ArrayLike) -> Array:
        return (super().conjugates(places) + self._constant) % self.length


class TwistedRoots(RootsOfUnity):
    r"""
    The roots of `x^m - a`, for `m` coprime to the characteristic. The exponent `j` stands for `\beta \alpha^j`.

    EXAMPLES:

    The tetracode has two roots in a row::

        sage: from sage_bms.codes.cyclic.twisted import TwistedRoots
        sage: x = polygen(GF(3))
        sage: roots = TwistedRoots(4r, GF(3)(-1))
        sage: roots.orbits.leaders.tolist(), len(roots.zeros(x^2 + x + 2))
        ([0, 0, 2, 2], 2)
    """

    def __init__(self, m: int, twist: FieldElement, algorithm: str | None = None) -> None:
        field, (shared, coprime) = twist.parent(), _split_order(m, twist)
        self._degree = twisted_degree(m, twist)
        large, embedding = field_extension(field, self._degree)
        omega, a = root_of_unity(large, m * shared), (embedding or large)(twist)
        super().__init__(field, omega**shared, m, embedding, algorithm)
        # A power of a is an m-th root of it, up to an element of the order ``shared``.
        beta = a ** pow(m, -1, coprime)
        beta *= omega ** discrete_log(a / beta**m, omega**m, Integer(shared))
        self._beta = self.arithmetic.scalar(beta)
        self._constant = int(discrete_log(beta ** (self.q - 1), self.root, Integer(m)))

    @cached_property
    def orbits(self) -> Orbits:
        r"""The exponents, in their classes of conjugate roots."""
        return _TwistedOrbits(self.order, self.q, self._constant, self._degree)

    @property
    def roots(self) -> Array:
        r"""The root that each exponent stands for."""
        return self.arithmetic.mul(self.powers, self._beta)

    @cached_property
    def _scales(self) -> Array:
        return self.arithmetic.powers(self._beta, self.order)

    def character(self, exponent: int) -> Array:
        r"""Return the values of `1, x, x^2, \dots` at one of the :attr:`roots`."""
        return self.arithmetic.mul(self.unit_character(exponent), self._scales)

    def characters(self, exponents: list[int], places: Array) -> Array:
        r"""Return for each exponent a row with the values of its :meth:`character` at some places."""
        return self.arithmetic.mul(super().characters(exponents, places), self._scales[places])
