r"""
Quasi-cyclic and quasi-twisted codes, as submodules of `(F[x]/(x^m - a))^\ell`.
"""

from operator import methodcaller

import numpy as np
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_bms._arguments.integers import read_count
from sage_bms._types import (
    Array,
    ElementLike,
    Field,
    FieldElement,
    Polynomial,
    PolynomialRing,
    SageMatrix,
    SageVector,
    TableLike,
    WordLike,
)
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.layout import Layout
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.distance.reading import SPARSE_ENTRIES, SparseEntries
from sage_bms.codes.families.quasi_cyclic import encoders
from sage_bms.codes.families.quasi_cyclic.blockwise import (
    BlockwiseDecoder,
    OneGeneratorDecoder,
    RestrictedDecoder,
)
from sage_bms.codes.families.quasi_cyclic.checks import (
    basis_of_checks,
    independent_shifts,
    shift_entries,
    shift_matrix,
)
from sage_bms.codes.families.quasi_cyclic.choice import BestDecoder
from sage_bms.codes.families.quasi_cyclic.constituents import Constituent, constituents
from sage_bms.codes.families.quasi_cyclic.eigenspaces import Eigenspaces
from sage_bms.codes.families.quasi_cyclic.generators import (
    BlockRows,
    GeneratorsLike,
    as_generator_matrix,
    basis_of_matrix,
    read_generators,
    read_octal,
    read_shift_table,
    read_twist,
    warn_of_other_readings,
)
from sage_bms.codes.families.quasi_cyclic.groups import Group, best_groups
from sage_bms.codes.families.quasi_cyclic.jensen import jensen_bound
from sage_bms.codes.families.quasi_cyclic.spectral import PhasedBurstDecoder, SpectralDecoder
from sage_bms.codes.families.quasi_cyclic.structure import QuasiCyclicStructure
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.modules.free_module import PolynomialModule
from sage_bms.univariate.circulants import coefficients
from sage_bms.univariate.triangular_basis import TriangularBasis


class QuasiCyclicCode(BaseCode):
    r"""
    A linear code of `\ell` blocks of `m` symbols that is closed under turning all blocks at once.

    Each block is read as a polynomial modulo `x^m - a`, lowest degree first, so that the
    code is a submodule. The field is any finite one, and its characteristic may divide `m`.
    The *twist* `a` multiplies the symbols that wrap around. It is 1 in a quasi-cyclic code; with another the code
    is *quasi-twisted*, or *constacyclic* if it has one block.

    INPUT:

    - ``generators`` -- one of:

      - rows of `\ell` polynomials each, as lists or as a matrix; or a single row. A polynomial
        may be a list of coefficients, lowest degree first, or lie in `F[x]/(x^m - a)`;
        negative powers and other fractions are taken modulo `x^m - a`. The outer two levels
        of lists are always the rows and their blocks, so one row of coefficient lists needs three.
      - a submodule of `F[x]^\ell` or of `(F[x]/(x^m - a))^\ell`
      - a generator matrix over `F`, or a linear code; the coordinates stay as they are

    - ``m`` -- the size of a block. For a matrix or a code, the largest is found by default.
    - ``layout`` -- ``"blocks"`` puts the coefficient of `x^j` in block `i` at the place `i m + j`, and
      ``"interleaved"`` at `j \ell + i`. The default is ``"blocks"``, or for a matrix or a code whichever fits.
    - ``field`` -- (default: ``None``) the field, if the generators do not tell it
    - ``twist`` -- (default: ``None``) the nonzero element `a`: 1, unless the generators lie in a quotient ring or are a
      quasi-twisted code, and so tell it. It is -1 for a negacyclic code, over any field.

    EXAMPLES::

        sage: from sage_bms import QuasiCyclicCode
        sage: x = polygen(GF(2))
        sage: C = QuasiCyclicCode([[1, x + 1]], 3); C
        [6, 3] Quasi-Cyclic Code of index 2 over GF(2)
        sage: C.generator_matrix()
        [1 0 0 1 1 0]
        [0 1 0 0 1 1]
        [0 0 1 1 0 1]

    The structure of a generator matrix is found::

        sage: D = QuasiCyclicCode(matrix(GF(2), [[1, 1, 0, 1, 0, 0], [0, 0, 1, 1, 0, 1], [0, 1, 0, 0, 1, 1]]))
        sage: D.index(), D.layout(), D.groebner_basis()
        (2, 'interleaved', [(1, x + 1), (0, x^3 + 1)])
        sage: D == C.change_layout("interleaved")
        True

    The tetracode is negacyclic::

        sage: T = QuasiCyclicCode([[[2, 1, 1]]], 4, field=GF(3), twist=-1); T
        [4, 2] Quasi-Twisted Code of index 1 and twist 2 over GF(3)
        sage: T.decode_to_code([2, 1, 1, 1])
        (2, 1, 1, 0)
    """

    _basis: TriangularBasis
    #: The rows from which :meth:`from_checks` made the code.
    _checks: BlockRows | None = None
    #: The code of which this is a :meth:`_projection`.
    _whole: "QuasiCyclicCode | None" = None

    def __init__(
        self,
        generators: GeneratorsLike,
        m: int | None = None,
        layout: str | None = None,
        field: Field = None,
        twist: ElementLike | None = None,
    ) -> None:
        m = None if m is None else read_count("m", m, 1)
        if layout is not None:
            Layout(layout, 1, 1)  # refuses other names
        if isinstance(generators, QuasiCyclicCode):
            twist = generators.twist() if twist is None else twist
            alike = (m, layout) == (generators.block_size(), generators.layout())
            if (
                alike
                and field in (None, generators.base_field())
                and read_twist(generators.base_field(), twist) == generators.twist()
            ):
                generators, self._checks = generators._basis, generators._checks
        if isinstance(generators, TriangularBasis):
            basis = generators
        elif (generator_matrix := as_generator_matrix(generators)) is not None:
            basis, layout = basis_of_matrix(generator_matrix, m, layout, field, twist)
        else:
            read = read_generators(generators, m, field, twist)
            warn_of_other_readings(generators, read)
            basis = read.basis()
        self._basis, self._layout = basis, Layout(layout or "blocks", basis.index, basis.m)
        self._dimension = Integer(sum(basis.dimensions))
        super().__init__(basis.ring.base_ring(), Integer(basis.index * basis.m), "Vector", "BMS")

    @classmethod
    def from_checks(
        cls,
        rows: GeneratorsLike,
        m: int | None = None,
        layout: str = "blocks",
        field: Field = None,
        twist: ElementLike | None = None,
    ) -> "QuasiCyclicCode":
        r"""
        Return the dual of the code that the rows generate. Their shifts are its :meth:`parity_check_matrix`.

        So each polynomial is the first row of a circulant in the check matrix.

        INPUT:

        - ``rows`` -- rows of polynomials, in any form that generators may have
        - ``m`` -- (default: ``None``, if the rows lie in a quotient ring) the size of a block
        - ``layout`` -- (default: ``"blocks"``) that or ``"interleaved"``
        - ``field`` -- (default: ``None``) the field, if the rows do not tell it
        - ``twist`` -- (default: ``None``, as for generators) the twist `a` of the rows; the code has the twist `1/a`

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode.from_checks([[1 + x, x^-1]], 3).parity_check_matrix()
            [1 1 0 0 0 1]
            [0 1 1 1 0 0]
            [1 0 1 0 1 0]
        """
        if as_generator_matrix(rows) is not None:
            raise TypeError(
                "the checks must be rows of polynomials; for a matrix H of symbols use QuasiCyclicCode(H).dual_code()"
            )
        checks = read_generators(rows, None if m is None else read_count("m", m, 1), field, twist)
        warn_of_other_readings(rows, checks)
        code = cls(basis_of_checks(checks), layout=layout)
        code._checks = checks
        return code

    @classmethod
    def from_shifts(
        cls, table: TableLike, m: int, layout: str = "blocks", field: Field = None
    ) -> "QuasiCyclicCode":
        r"""
        Return the code whose check matrix consists of shifted identity matrices, as in the LDPC standards.

        INPUT:

        - ``table`` -- rows of entries, as lists, an array or a matrix. An entry `s \ge 0` is the identity
          turned right by `s` places, modulo `m`; a list of such is their sum; and -1 or ``None`` is a zero block.
        - ``m`` -- the size of a block
        - ``layout`` -- (default: ``"blocks"``) that or ``"interleaved"``
        - ``field`` -- (default: ``None``, for `GF(2)`) the field

        EXAMPLES:

        The code of Tanner, Sridhara and Fuja::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_shifts([[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]], 31)
            [155, 64] Quasi-Cyclic Code of index 5 over GF(2)
        """
        m = read_count("m", m, 1)
        return cls.from_checks(read_shift_table(table, m, GF(2) if field is None else field), m, layout)

    @classmethod
    def from_octal(
        cls, generators: GeneratorsLike, m: int, digit_order: str = "highest_first", layout: str = "blocks"
    ) -> "QuasiCyclicCode":
        r"""
        Return the binary code whose generators are written in octal, as in the published tables.

        INPUT:

        - ``generators`` -- a row, or rows, of strings or integers whose digits are read as octal ones
        - ``m`` -- the size of a block
        - ``digit_order`` -- (default: ``"highest_first"``) then, as in GUAVA, the last bit is the constant term:
          13 is binary 1011 and `x^3 + x + 1`. With ``"lowest_first"``, the first nonzero bit is:
          13 is `1 + x^2 + x^3`.
        - ``layout`` -- (default: ``"blocks"``) that or ``"interleaved"``

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([1, 13, 15, 77], 7).groebner_basis()[0]
            (1, x^3 + x + 1, x^3 + x^2 + 1, x^5 + x^4 + x^3 + x^2 + x + 1)
            sage: QuasiCyclicCode.from_octal(["1", "13"], 7, "lowest_first").groebner_basis()[0]
            (1, x^3 + x^2 + 1)
        """
        return cls(read_octal(generators, read_count("m", m, 1), digit_order), m, layout, GF(2))

    def __reduce__(self) -> tuple[object, ...]:
        basis, shape = self._basis, (self._basis.m, self._layout.name)
        if self._checks:
            # Older versions of Sage cannot open a pickled class method.
            rows = self._checks.rows or matrix(basis.ring, 0, basis.index)
            make = methodcaller("from_checks", rows, *shape, twist=self._checks.twist)
            return make, (QuasiCyclicCode,)
        twist = () if basis.twist == 1 else (None, basis.twist)
        return QuasiCyclicCode, ([basis.rows[i] for i in basis.active or [0]], *shape, *twist)

    def _equals(self, other: BaseCode) -> bool:
        alike = isinstance(other, QuasiCyclicCode) and self.base_field() is other.base_field()
        if alike and (self._basis.m, self.layout(), self.twist()) == (
            other.block_size(),
            other.layout(),
            other.twist(),
        ):
            return self._structure().is_same(other._structure())
        return super()._equals(other)

    def _contains_scalars(self, word: Array) -> bool:
        return bool(self._structure().encoding.contains(self._layout.split(word[None]))[0])

    def _symmetries(self) -> list[tuple[Array, Array | None]]:
        r"""Return the shift: the place to which each symbol goes, and the scalars that multiply them or ``None``."""
        places, permutation = self._layout.places(), np.empty(int(self.length()), np.int64)
        permutation[places] = np.roll(places, -1, axis=1)
        if self.twist() == 1:
            return [(permutation, None)]
        A = arithmetic(self.base_field())
        scalars = A.full(len(permutation), A.one)
        scalars[places[:, -1]] = A.scalar(self.twist())
        return [(permutation, scalars)]

    @cached_method
    def _sparse_checks(self) -> SageMatrix | None:
        r"""Return the sparse matrix of the checks from which the code was made, or ``None``."""
        checks = self._checks
        return shift_matrix(checks, [checks.m] * len(checks.rows), self._layout) if checks else None

    def _sparse_entries(self) -> SparseEntries | None:
        checks = self._checks
        if (
            not checks
            or checks.m * sum(f.hamming_weight() for row in checks.rows for f in row) > SPARSE_ENTRIES
        ):
            return None
        return shift_entries(checks, [checks.m] * len(checks.rows), self._layout)

    def _blocks(self, word: WordLike) -> Array:
        r"""Return the blocks of a user's word, in an array of shape ``(1, index, m)``."""
        return self._layout.split(self._read_word(word)[None])

    def _repr_(self) -> str:
        size = f"[{self.length()}, {self._dimension}]"
        name = f"Quasi-{self._kind()} Code of index {self.index()}"
        twist = "" if self.twist() == 1 else f" and twist {self.twist()}"
        return f"{size} {name}{twist} over GF({self.base_field().order()})"

    def _kind(self) -> str:
        return "Cyclic" if self.twist() == 1 else "Twisted"

    def _latex_(self) -> str:
        twist = "" if self.twist() == 1 else rf" and twist }}{latex(self.twist())}\text{{"
        name = rf"\text{{ Quasi-{self._kind()} Code of index {self.index()}{twist} over }}"
        return f"[{self.length()}, {self._dimension}] {name}{self.base_field()._latex_()}"

    @cached_method
    def _structure(self, algorithm: str | None = None) -> QuasiCyclicStructure:
        r"""Return what the encoders and the decoders work with."""
        whole = None if self._whole is None else self._whole._structure(algorithm)
        return QuasiCyclicStructure(self._basis, self._layout, algorithm, whole)

    @cached_method
    def _projection(self, blocks: Group) -> "QuasiCyclicCode":
        r"""Return the code that has only some blocks of the codewords."""
        code = QuasiCyclicCode(self._basis.projection(blocks))
        code._whole = self
        return code

    @cached_method
    def _regrouped(self) -> "QuasiCyclicCode":
        r"""Return the code in which each block is dealt out to `p^a` blocks of a size coprime to `p`."""
        return type(self)(
            self._structure().regrouped_rows(), self._structure().coprime_size, twist=self.twist()
        )

    def _word(self, blocks: Array, layout: Layout | None = None) -> SageVector:
        r"""Return the Sage vector of one word's blocks."""
        return arithmetic(self.base_field()).vector((layout or self._layout).join(blocks)[0])

    def index(self) -> Integer:
        r"""
        Return the number `\ell` of blocks.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([1, 13], 7).index()
            2
        """
        return Integer(self._basis.index)

    def block_size(self) -> Integer:
        r"""
        Return the number `m` of symbols in a block, also called the co-index.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([1, 13], 7).block_size()
            7
        """
        return Integer(self._basis.m)

    def twist(self) -> FieldElement:
        r"""
        Return the `a` for which the blocks are taken modulo `x^m - a`.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(5))
            sage: C = QuasiCyclicCode([[1, x + 1]], 3, twist=2)
            sage: C.twist(), C.dual_code().twist()
            (2, 3)
        """
        return self._basis.twist

    def layout(self) -> str:
        r"""
        Return ``"blocks"`` or ``"interleaved"``.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([1, 13], 7).layout()
            'blocks'
        """
        return self._layout.name

    def polynomial_ring(self) -> PolynomialRing:
        r"""
        Return the ring `F[x]`.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode([[1, 2]], 4, field=GF(3)).polynomial_ring()
            Univariate Polynomial Ring in x over Finite Field of size 3
        """
        return self._basis.ring

    def change_layout(self, layout: str) -> "QuasiCyclicCode":
        r"""
        Return the equivalent code that has the same blocks in the given layout.

        INPUT:

        - ``layout`` -- ``"blocks"`` or ``"interleaved"``

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([1, 3], 3).change_layout("interleaved").generator_matrix()
            [1 1 0 1 0 0]
            [0 0 1 1 0 1]
            [0 1 0 0 1 1]
        """
        code = QuasiCyclicCode(self._basis, layout=layout)
        code._checks = self._checks
        return code

    def convert_word(self, word: WordLike, layout: str) -> SageVector:
        r"""
        Return a word in this code's layout as it is written in the given one.

        INPUT:

        - ``word`` -- a vector, a list, an array or bytes
        - ``layout`` -- ``"blocks"`` or ``"interleaved"``

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode([[1, 1]], 3, field=GF(7)).convert_word([1, 2, 3, 4, 5, 6], "interleaved")
            (1, 4, 2, 5, 3, 6)
        """
        return self._word(self._blocks(word), Layout(layout, self._basis.index, self._basis.m))

    def to_polynomials(self, word: WordLike) -> tuple[Polynomial, ...]:
        r"""
        Return the blocks of a word as polynomials.

        INPUT:

        - ``word`` -- a vector, a list, an array or bytes

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([1, 3], 3).to_polynomials([0, 0, 1, 1, 0, 1])
            (x^2, x^2 + 1)
        """
        A = arithmetic(self.base_field())
        return tuple(self._basis.ring(A.decode(block)) for block in self._blocks(word)[0])

    def from_polynomials(self, polynomials: GeneratorsLike) -> SageVector:
        r"""
        Return the word whose blocks are the given polynomials modulo `x^m - a`.

        INPUT:

        - ``polynomials`` -- one for each block, in any form that a generator may have

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[1, x + 1]], 3).from_polynomials([x^2, x^3 + x^2])
            (0, 0, 1, 1, 0, 1)
        """
        _, m, index, rows, _ = read_generators([polynomials], self._basis.m, self.base_field(), self.twist())
        if index != self._basis.index:
            raise ValueError(f"a word has {self._basis.index} blocks, not {index}")
        return self._word(coefficients(arithmetic(self.base_field()), rows, m))

    @cached_method
    def submodule(self) -> Parent:
        r"""
        Return the submodule of `F[x]^\ell` of all vectors that are codewords modulo `x^m - a`.

        It lies in a :class:`~sage_bms.PolynomialModule` with the POT order.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: N = QuasiCyclicCode([[1, x + 1]], 3).submodule()
            sage: (x^2, x^2 + 1) in N, QuasiCyclicCode(N, 3).dimension()
            (True, 3)
        """
        return PolynomialModule(self._basis.ring, self._basis.index).submodule(self.groebner_basis())

    def groebner_basis(self) -> list[SageVector]:
        r"""
        Return the reduced POT basis `g_1, \dots, g_\ell` of :meth:`submodule`.

        It is upper triangular. Each `g_{ii}` divides `x^m - a`, and has a larger degree
        than the entries above it. The dimension of the code is `\sum (m - \deg g_{ii})`.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[x + 1, 1]], 3).groebner_basis()
            [(x + 1, 1), (0, x^2 + x + 1)]
        """
        return list(map(PolynomialModule(self._basis.ring, self._basis.index), self._basis.rows))

    def level(self) -> Integer:
        r"""
        Return the number of the last row of the basis that is not a multiple of `x^m - a`, counted from 1.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[1, x + 1]], 3).level(), QuasiCyclicCode([[x + 1, 1]], 3).level()
            (1, 2)
        """
        return Integer(max(self._basis.active, default=-1) + 1)

    def is_one_generator(self) -> bool:
        r"""
        Return whether the shifts of one codeword span the code.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: [QuasiCyclicCode([[x + 1, 0], [0, g]], 3).is_one_generator() for g in (x^2 + x + 1, x + 1)]
            [True, False]
        """
        return bool(self.check_polynomial().degree() == self._dimension)

    def is_restricted(self) -> bool:
        r"""
        Return whether this is what the thesis calls a Restriction-1 code.

        It has one generator `(f_1 g, \dots, f_\ell g)`, where `g` divides `x^m - a`
        and each `f_i` is coprime to `(x^m - a)/g`. So each block determines the codeword.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: [QuasiCyclicCode([[g, g * (x + 1)]], 3).is_restricted() for g in (x + 1, x^0)]
            [True, False]
        """
        return bool(self.level() == 1) and all(map(self._basis.determines, range(self._basis.index)))

    def check_polynomial(self) -> Polynomial:
        r"""
        Return the monic polynomial of least degree whose product with every codeword is zero.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: QuasiCyclicCode.from_octal([13, 35], 7).check_polynomial()
            x^4 + x^2 + x + 1
        """
        return self._basis.modulus // self._basis.common_divisor(range(self._basis.index))

    def parity_check_polynomials(self) -> SageMatrix:
        r"""
        Return the matrix `A` of polynomials for which `c` is a codeword just if `c A = 0` modulo `x^m - a`.

        It is upper triangular, and its product with the basis is `x^m - a` times the identity.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[x + 1, 1]], 3).parity_check_polynomials()
            [x^2 + x + 1           1]
            [          0       x + 1]
        """
        return matrix(self._basis.ring, self._basis.checks)

    @cached_method
    def dual_code(self) -> "QuasiCyclicCode":
        r"""
        Return the dual code, which has the same blocks and layout, and the inverse twist.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode([[1, x + 1]], 3).dual_code().groebner_basis()
            [(x + 1, x), (0, x^2 + x + 1)]
        """
        return QuasiCyclicCode(
            self._checks.basis() if self._checks else self._basis.dual(), layout=self._layout.name
        )

    @cached_method
    def parity_check_matrix(self, redundant: bool = False) -> SageMatrix:
        r"""
        Return a matrix whose `n - k` rows span :meth:`dual_code`.

        For a code that :meth:`from_checks` or :meth:`from_shifts` made, it is the sparse matrix
        that was given, without the rows that depend on earlier ones.

        INPUT:

        - ``redundant`` -- (default: ``False``) whether to keep those rows too

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: C = QuasiCyclicCode.from_octal([1, 13], 7)
            sage: (C.generator_matrix() * C.parity_check_matrix().transpose()).is_zero()
            True
        """
        if not (checks := self._checks):
            return self.dual_code().generator_matrix()
        rank = int(self.length() - self._dimension)
        if redundant or rank == checks.m * len(checks.rows):
            return self._sparse_checks()
        return shift_matrix(checks, independent_shifts(checks), self._layout)

    def constituents(self) -> list[Constituent]:
        r"""
        Return a named tuple ``(factor, root, code)`` for each irreducible factor of `x^m - a`.

        The code has length `\ell`, lies over the field that the root generates, and holds the values of
        the codewords at the root. The quasi-cyclic code is the direct sum of its constituents,
        which needs `m` coprime to the characteristic.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: [(c.factor, c.code.generator_matrix()) for c in QuasiCyclicCode([[1, x + 1]], 3).constituents()]
            [(x + 1, [1 0]), (x^2 + x + 1, [     1 z2 + 1])]
        """
        return constituents(
            self._basis, lambda field: QuasiCyclicCode([[0] * self._basis.index], 1, field=field)
        )

    def block_bound(self) -> Integer:
        r"""
        Return the lower bound on the minimum distance that Skjærbæk's thesis gets from single blocks.

        For a code that :meth:`is_restricted` it is `\ell` times the BCH bound of `g_{11}` (Theorem 2.3.10).
        For any other, it is the least BCH bound of a `g_{ii}` other than `x^m - a`.
        It needs `m` coprime to the characteristic. For the zero code it is `n + 1`.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: g = x^3 + x + 1
            sage: [QuasiCyclicCode([[g, f * g]], 7).block_bound() for f in (x, x + 1)]
            [6, 3]
        """
        basis = self._basis
        distances = [self._structure().component(basis.rows[i][i]).distance for i in basis.active]
        return Integer(
            min(distances, default=self.length() + 1) * (basis.index if self.is_restricted() else 1)
        )

    def spectral_bound(self, method: str = "semenov_trifonov") -> Integer:
        r"""
        Return a lower bound on the minimum distance from the eigenvalues of the basis.

        Take `\delta - 1` roots of `x^m - a` in geometric progression, and the space `V` of the
        vectors that the basis annihilates at all of them. The *eigencode* holds the words of length `\ell`
        over the base field that are orthogonal to `V`. The bound of Semenov and Trifonov is the lesser of
        `\delta` and the eigencode's distance, for the best choice. That of Zeh and Ling uses several such
        runs, as the Hartmann--Tzeng bound does. Both need `m` coprime to the characteristic.
        For the zero code they are `m + 1`.

        INPUT:

        - ``method`` -- (default: ``"semenov_trifonov"``) that or ``"zeh_ling"``

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: g = x^8 + x^5 + x^4 + x^3 + 1
            sage: C = QuasiCyclicCode([[g, 0], [0, g]], 17)
            sage: C.spectral_bound(), C.spectral_bound("zeh_ling"), C.minimum_distance()
            (4, 5, 5)
        """
        if method not in ("semenov_trifonov", "zeh_ling"):
            raise ValueError(f"method must be 'semenov_trifonov' or 'zeh_ling', not {method!r}")
        witness = self._structure().eigenspaces.best(
            lambda eigencode: eigencode.distance, method == "zeh_ling"
        )
        return Integer(witness.distance if witness else 1)

    @cached_method
    def jensen_bound(self) -> Integer:
        r"""
        Return Jensen's lower bound on the minimum distance, from the :meth:`constituents`.

        It is the least, over the distances `d` of the nonzero constituents, of `d` times the distance of the
        code of length `m` that vanishes at the roots of all constituents but the nonzero ones of distance at
        most `d`. Where such a distance is costly, a lower bound takes its place. It needs `m` coprime
        to the characteristic. For the zero code it is `n + 1`. No algebraic decoder here reaches it in general.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: g = x^4 + x + 1
            sage: C = QuasiCyclicCode([[g] * 7 + [(x + 1) * g]], 15)
            sage: C.jensen_bound(), C.decoder("BMS").designed_distance(), C.minimum_distance()
            (24, 21, 25)
        """
        return Integer(jensen_bound(self._structure()))

    @cached_method
    def distance_bound(self) -> Integer:
        r"""
        Return the best of :meth:`block_bound`, the spectral bounds, :meth:`jensen_bound`, and the sums
        of the first two over disjoint groups of blocks that each determine a codeword.

        It bounds the minimum distance. What is decoded is the ``designed_distance()`` of a decoder, which may be less.

        If the characteristic `p` divides `m`, they are taken for the same code
        with blocks of size `m / p^a`, coprime to `p`. If that makes more than 128 blocks,
        or the roots of unity need a field of more than `2^{256}` elements, the bound is 1.

        EXAMPLES::

            sage: from sage_bms import QuasiCyclicCode
            sage: x = polygen(GF(2))
            sage: C = QuasiCyclicCode([[(x^3 + x + 1)^2] * 2], 14)
            sage: C.distance_bound(), C.minimum_distance()
            (6, 6)
        """
        if not self._structure().has_roots():
            return Integer(1 if self.dimension() else self.length() + 1)
        if self._basis.m % self.base_field().characteristic() == 0:
            return self._regrouped().distance_bound()
        jensen = self.jensen_bound() if Eigenspaces.fits(self._basis) else 1
        bound, _ = best_groups(
            self._basis,
            lambda group, beaten: int(self._projection(group)._bound_of_all_blocks(beaten)),
            int(max(jensen, self._bound_of_all_blocks(int(jensen)))),
        )
        return Integer(bound)

    def _bound_of_all_blocks(self, beaten: int) -> Integer:
        r"""Return the best of the bounds from single blocks, and of those above ``beaten`` from eigenspaces."""
        bound, blocks = self.block_bound(), self._basis.determining
        if blocks and self.dimension():
            generator = self._basis.common_divisor(blocks[:1])
            bound = max(bound, Integer(len(blocks) * self._structure().component(generator).distance))
        if Eigenspaces.fits(self._basis):
            witness = self._structure().eigenspaces.best(
                lambda code: code.distance, beaten=max(beaten, int(bound))
            )
            return Integer(witness.distance) if witness else bound
        return bound


give_tables(
    QuasiCyclicCode,
    {
        "Vector": encoders.QuasiCyclicVectorEncoder,
        "Polynomial": encoders.QuasiCyclicPolynomialEncoder,
        "Systematic": encoders.QuasiCyclicSystematicEncoder,
    },
    {
        "BMS": BestDecoder,
        "Blockwise": BlockwiseDecoder,
        "OneGenerator": OneGeneratorDecoder,
        "Restricted": RestrictedDecoder,
        "Spectral": SpectralDecoder,
        "PhasedBurst": PhasedBurstDecoder,
    },
)
