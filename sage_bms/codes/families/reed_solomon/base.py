r"""
Our base class of codes, joined with Sage's class of generalized Reed--Solomon codes.
"""

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer

from sage_bms._types import Array, Field, FieldElement, SageMatrix, SageVector
from sage_bms.codes.alternant.descriptions import grs_arrays
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.distance.listing import separable_weight_counts
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.univariate.polynomials import lagrange_weights


class _CodeOfArrays(GeneralizedReedSolomonCode):
    r"""
    Sage's class for distinct points and nonzero multipliers that are arrays of scalars.

    Its vectors of them take over ten times the memory, so they are made on first use.
    """

    def __init__(self, field: Field, points: Array, dimension: int, multipliers: Array) -> None:
        AbstractLinearCode.__init__(self, field, Integer(len(points)), "EvaluationVector", "Gao")
        self._dimension, self._grs_arrays = Integer(dimension), (points, multipliers)

    def _frozen_vector(self, scalars: Array) -> SageVector:
        vector = arithmetic(self.base_field()).vector(scalars)
        vector.set_immutable()
        return vector

    @cached_property
    def _evaluation_points(self) -> SageVector:
        return self._frozen_vector(self._grs_arrays[0])

    @cached_property
    def _column_multipliers(self) -> SageVector:
        return self._frozen_vector(self._grs_arrays[1])


class ReedSolomonBase(BaseCode, _CodeOfArrays):
    r"""
    A generalized Reed--Solomon code that reads words as our other codes do, and has its weights by formula.

    Like Sage's, it equals another such code if their points, multipliers and dimensions are the same.
    """

    covering_radius = GeneralizedReedSolomonCode.covering_radius

    def _equals(self, other: AbstractLinearCode) -> bool:
        if not isinstance(other, GeneralizedReedSolomonCode):
            return super()._equals(other)
        A = arithmetic(self.base_field())
        return all(map(np.array_equal, self._grs_arrays, grs_arrays(A, other)))

    def __hash__(self) -> int:
        return GeneralizedReedSolomonCode.__hash__(self)

    def generator_matrix(self, encoder_name: str | None = None, **kwargs: object) -> SageMatrix:
        r"""
        Return the matrix of an encoder; that of ``"EvaluationPolynomial"`` acts on the coefficients.

        INPUT:

        - ``encoder_name``, ``kwargs`` -- (default: ``None``, for the code's default) an encoder and its options

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(3, 1, 7).generator_matrix()
            [1 3 3]
        """
        name = "EvaluationVector" if encoder_name == "EvaluationPolynomial" else encoder_name
        return super().generator_matrix(name, **kwargs)

    def minimum_distance(self, algorithm: str | None = None, **options: object) -> Integer:
        r"""
        Return `n - k + 1`.

        INPUT:

        - ``algorithm``, ``options`` -- (default: ``None``) ignored

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.dvb().minimum_distance()
            17
        """
        return self.length() - self.dimension() + 1

    def weight_distribution(self, algorithm: str | None = None, **options: object) -> list[Integer]:
        r"""
        Return how many codewords have each weight from 0 to the length.

        INPUT:

        - ``algorithm``, ``options`` -- (default: ``None``) ignored

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(6, 2, 7).weight_distribution()
            [1, 0, 0, 0, 0, 36, 12]
        """
        q, n, k = int(self.base_field().order()), int(self.length()), int(self.dimension())
        return list(map(Integer, separable_weight_counts(q, n, k)))

    def multipliers_product(self) -> list[FieldElement]:
        r"""
        Return `1 / \prod_{h \ne i} (x_i - x_h)` for each evaluation point `x_i`.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(3, 1, 7).multipliers_product()
            [6, 4, 4]
        """
        A = arithmetic(self.base_field())
        return A.decode(lagrange_weights(A, self._grs_arrays[0]))

    def parity_column_multipliers(self) -> list[FieldElement]:
        r"""
        Return the column multipliers of the dual code.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(3, 1, 7, first_root=1).parity_column_multipliers()
            [2, 3, 1]
        """
        return [a / b for a, b in zip(self.multipliers_product(), self.column_multipliers(), strict=True)]

    @cached_method
    def dual_code(self) -> AbstractLinearCode:
        r"""
        Return the dual code, which is a generalized Reed--Solomon code unless it is zero.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode(6, 2, 7).dual_code(), SystematicReedSolomonCode(6, 6, 7).dual_code()
            ([6, 4, 3] Reed-Solomon Code over GF(7), [6, 0] linear code over GF(7))
        """
        checks = self.length() - self.dimension()
        if not checks:
            return LinearCode(matrix(self.base_field(), 0, self.length()))
        return GeneralizedReedSolomonCode(self.evaluation_points(), checks, self.parity_column_multipliers())
