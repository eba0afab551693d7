r"""
The ``"BMS"`` decoders of codes that are alternant or cyclic, though Sage does not build them so.
"""

from sage.coding.cyclic_code import CyclicCode
from sage.coding.golay_code import GolayCode
from sage.coding.hamming_code import HammingCode
from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_bms._types import Array, SageMatrix
from sage_bms.codes.alternant.decoders import AlternantDecoder
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.cyclic.orbits import splitting_degree
from sage_bms.codes.cyclic.roots import FIELD_BITS, field_extension
from sage_bms.codes.derived.base import DerivedDecoder
from sage_bms.codes.families.quasi_cyclic.code import QuasiCyclicCode
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.subfield import Subfield


def _decoder_if_cyclic(generators: SageMatrix, algorithm: str | None) -> BatchDecoder | None:
    r"""Return the decoder of the code that has these rows for a basis, or ``None`` if it is not cyclic."""
    field, (k, n) = generators.base_ring(), generators.dimensions()
    ring = PolynomialRing(field, "x")
    # The rows lie in the cyclic code of their common divisor, and fill it if the dimensions agree.
    divisor = ring.gen() ** n - 1
    for row in generators:
        divisor = divisor.gcd(ring(row.list()))
        if divisor.degree() < n - k:
            return None
    simple = Integer(n).prime_to_m_part(field.characteristic())
    degree = splitting_degree(int(simple), int(field.order()))
    size = field.order() ** degree if degree > 1 else 0
    if size > 1 << FIELD_BITS:
        raise ValueError(
            f"the zeros of this cyclic code lie in a field of {field.order()}^{degree} elements, "
            f"past the limit of 2^{FIELD_BITS}; try 'HalfDistance'"
        )
    # Sage's cyclic codes have no repeated roots, and finding their roots takes the factors of ``size - 1``.
    if simple < n or size > 1 << 128:
        return QuasiCyclicCode([[divisor]], n).decoder("BMS", algorithm=algorithm)
    return CyclicCode(generator_pol=divisor, length=Integer(n)).decoder("BMS", algorithm=algorithm)


class PlainCyclicDecoder(DerivedDecoder):
    r"""
    Decodes a linear code that happens to be cyclic, up to its BCH bound.

    INPUT:

    - ``code`` -- a linear code that holds the cyclic shifts of its words
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: C = codes.BCHCode(GF(2), 31, 5).dual_code()  # random (Sage 9.5 prints a warning)
        sage: C.decoder("BMS").designed_distance()
        10
    """

    _code_class = AbstractLinearCode

    def _prepare(self) -> tuple[int, int]:
        inner = _decoder_if_cyclic(self.code().generator_matrix(), self._algorithm)
        if inner is None:
            raise ValueError(
                f"the 'BMS' decoder of a plain linear code needs a cyclic one, and {self.code()} is not; "
                "'HalfDistance' decodes any"
            )
        self._inner = inner
        return (inner.designed_distance(),) * 2

    def _propose(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        return self._ask_inner(words, erasures)


class GolayDecoder(DerivedDecoder):
    r"""
    Decodes the four Golay codes up to their minimum distance.

    They are cyclic or extended cyclic. The BCH bound falls short of the distance, and trials of a symbol do the rest.

    INPUT:

    - ``code`` -- a Golay code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: codes.GolayCode(GF(2)).decoder("BMS").decode_to_code([1, 0, 0, 1, 1] + [0] * 19).is_zero()
        True
    """

    _code_class = GolayCode

    def _prepare(self) -> tuple[int, int]:
        self._is_extended = self._length % 2 == 0
        generators = self.code().generator_matrix()[:, : self._length - self._is_extended]
        inner = _decoder_if_cyclic(generators, self._algorithm)
        assert inner is not None
        self._inner = inner
        return inner.designed_distance(), int(self.code().minimum_distance())

    def _propose(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        if not self._is_extended:
            return self._ask_inner(words, erasures)
        return self._ask_inner_and_extend(words, erasures)


class HammingDecoder(AlternantDecoder):
    r"""
    Corrects one error, or two erasures, in a Hamming code over any field.

    A column of the check matrix is read as an element `h` of an extension field. Then `h` and `h^q` both give
    checks, so that this is an alternant code with the locators `h^{q - 1}`.

    INPUT:

    - ``code`` -- a Hamming code
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: codes.HammingCode(GF(3), 2).decoder("BMS").decode_to_code([0, 0, 2, 0])
        (0, 0, 0, 0)
    """

    _code_class = HammingCode

    def _make_engine(self) -> AlternantEngine:
        A, checks = self._arithmetic, self.code().parity_check_matrix()
        large, embedding = field_extension(A.field, checks.nrows())
        E = arithmetic(large, self._algorithm)
        rows = Subfield(A, E, embedding).lift(A.encode(checks.list()).reshape(checks.dimensions()))
        columns = E.matmul(E.powers(E.scalar(large.gen()), len(rows))[None], rows)[0]
        locators = E.power(columns, int(A.field.order()) - 1)
        return AlternantEngine(
            large, locators, columns, min(2, len(rows)), A.field, embedding, self._algorithm
        )

    def _identity(self) -> tuple[object, ...]:
        return self._arithmetic.field, self._length
