r"""
What the searches need of a linear code, as arrays.
"""

from typing import NamedTuple

import numpy as np
from sage.coding.bch_code import BCHCode
from sage.coding.cyclic_code import CyclicCode
from sage.coding.extended_code import ExtendedCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode
from sage.coding.punctured_code import PuncturedCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode
from sage.coding.subfield_subcode import SubfieldSubcode

from sage_bms._types import Array, SageMatrix
from sage_bms.codes.distance.symmetry import Symmetry, verified_symmetries
from sage_bms.codes.distance.systematic import SystematicForm
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.kernels.confinement import cached_property

#: The most bytes that the redundant part of a systematic generator matrix may take.
DENSE_BYTES = 1 << 24
#: Checks with more nonzero entries do not count as sparse.
SPARSE_ENTRIES = 1 << 21


class SparseEntries(NamedTuple):
    r"""The nonzero scalars of a matrix of ``height`` rows, with the row and the column of each."""

    height: int
    rows: Array
    columns: Array
    scalars: Array

    @staticmethod
    def of(A: Arithmetic, matrix: SageMatrix) -> "SparseEntries":
        entries = matrix.dict()
        rows, columns = np.array(list(entries), np.int64).reshape(-1, 2).T
        return SparseEntries(matrix.nrows(), rows, columns, A.encode(entries.values()))


class CodeData:
    r"""
    A code's systematic form, symmetries and sparse checks, each made when it is first asked for.

    Our own codes tell more through the hooks ``_symmetries``, ``_sparse_entries``,
    ``_distance_by_theorem`` and ``_distance_floor``. Unless it ``remembers``, an earlier search counts for nothing.

    EXAMPLES::

        sage: from sage_bms.codes.distance.reading import CodeData
        sage: data = CodeData(codes.GolayCode(GF(3), False))
        sage: data.form.rows.shape, len(data.symmetries), data.checks
        ((6, 5), 1, None)
    """

    def __init__(
        self, code: AbstractLinearCode, algorithm: str | None = None, remembers: bool = True
    ) -> None:
        if not isinstance(code, AbstractLinearCode):
            raise TypeError(f"expected a linear code in the Hamming metric, not {code!r}")
        if not code.base_field().is_finite():
            raise ValueError(f"the code must lie over a finite field, not {code.base_field()}")
        self.code, self.A, self._remembers = code, arithmetic(code.base_field(), algorithm), remembers
        self.n, self.k, self.q = int(code.length()), int(code.dimension()), int(code.base_field().order())
        #: Whether :attr:`form` fits in memory.
        self.is_dense = self.k * (self.n - self.k) * self.A.dtype.itemsize <= DENSE_BYTES

    def too_large(self) -> str:
        r"""Return what to say of a code that is not dense."""
        return (
            f"a code of length {self.n} and dimension {self.k} is too large: "
            f"k (n - k) symbols must fit in {DENSE_BYTES >> 20} MB"
        )

    def _spanned(self, matrix: SageMatrix) -> SystematicForm:
        scalars = self.A.zeros(matrix.dimensions())
        for i in range(matrix.nrows()):
            scalars[i] = self.A.encode(matrix.row(i))
        return SystematicForm.spanned(self.A, scalars)

    @cached_property
    def form(self) -> SystematicForm:
        if not self.is_dense:
            raise NotImplementedError(self.too_large())
        if self.checks and self.checks.height < 2 * self.k:
            scalars = self.A.zeros((self.checks.height, self.n))
            scalars[self.checks.rows, self.checks.columns] = self.checks.scalars
            return SystematicForm.spanned(self.A, scalars).dual()
        if 2 * self.k > self.n and self.k * self.n > 1 << 16:
            return self._spanned(self.code.parity_check_matrix()).dual()
        if not self.k:
            return SystematicForm.spanned(self.A, self.A.zeros((0, self.n)))
        return self._spanned(self.code.generator_matrix())

    @cached_property
    def symmetries(self) -> list[Symmetry]:
        named = [
            (np.asarray(permutation, np.int64), scalars if scalars is None else self._own(scalars))
            for permutation, scalars in getattr(self.code, "_symmetries", list)()
        ]
        return verified_symmetries(self.form, named) if self.is_dense else named

    def _own(self, scalars: Array) -> Array:
        r"""Return in our arithmetic the scalars that a hook gives in the default one."""
        default = arithmetic(self.A.field)
        return (
            scalars if default.dtype == self.A.dtype else self.A.from_integers(default.to_integers(scalars))
        )

    @cached_property
    def checks(self) -> SparseEntries | None:
        entries = self.code._sparse_entries() if hasattr(self.code, "_sparse_entries") else None
        return entries and entries._replace(scalars=self._own(entries.scalars))

    def known_distance(self) -> int | None:
        r"""Return the minimum distance if a theorem or an earlier search gives it."""
        code = self.code
        if isinstance(code, GeneralizedReedSolomonCode | BinaryReedMullerCode | QAryReedMullerCode):
            return int(code.minimum_distance())
        if not hasattr(code, "_distance_by_theorem"):
            return None
        return (code._found_distance if self._remembers else None) or code._distance_by_theorem()

    def distance_floor(self) -> int:
        r"""Return a lower bound from the code's algebra."""
        code = self.code
        if hasattr(code, "_distance_floor"):
            return code._distance_floor()
        if isinstance(code, ExtendedCode | PuncturedCode | SubfieldSubcode):
            original = CodeData(code.original_code())
            lost = len(code.punctured_positions()) if isinstance(code, PuncturedCode) else 0
            return max(1, (original.known_distance() or original.distance_floor()) - lost)
        if isinstance(code, BCHCode):
            return int(code.designed_distance())
        # The roots of a cyclic code may lie in a field that takes longer to make than the search does.
        if isinstance(code, GoppaCode) or (
            isinstance(code, CyclicCode) and any(pow(self.q, m, self.n) == 1 for m in range(1, 17))
        ):
            return int(code.decoder("BMS").designed_distance())
        return 1
