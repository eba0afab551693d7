r"""
The methods that our codes would inherit from Sage, where Sage's are wrong or fail on a linear code.

Those about weights are in :mod:`~.weights`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import index
from typing import Any

from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.features import FeatureNotPresentError
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.structure.element import Element

from sage_bms._inheritance import refusing
from sage_bms._types import Field, SageVector


def sages_method(name: str) -> Callable[..., Any]:
    r"""Return Sage's method without its cache, which would store itself on the code and hide our method."""
    method = getattr(AbstractLinearCode, name)
    return getattr(method, "f", method)


def _optional(name: str) -> Callable[..., Any]:
    r"""Return Sage's method, raising ``NotImplementedError`` if a part of Sage that it needs is absent."""

    def method(self: AbstractLinearCode, *args: object, **kwargs: object) -> object:
        try:
            return sages_method(name)(self, *args, **kwargs)
        except (ImportError, FeatureNotPresentError) as error:
            raise NotImplementedError(f"{name}() needs a part of Sage that is missing: {error}") from error

    method.__name__, method.__doc__ = name, "Call Sage's method, which needs optional parts of Sage."
    return method


@refusing(
    "a code has no {name}(); its vector space is generator_matrix().row_space()",
    """addition_table annihilator annihilator_basis base_extend echelon_form hom invariant_module module_morphism
    objgen quotient quotient_module submodule tensor tensor_square twisted_invariant_module""",
)
class AmendedMethods(AbstractLinearCode):
    r"""
    The part of our base class that mends Sage's methods: each is right, or raises ``NotImplementedError``.

    Those refused are offered by the category of modules, but cannot run on a code.
    """

    automorphism_group_gens = _optional("automorphism_group_gens")
    canonical_representative = _optional("canonical_representative")
    cosetGraph = _optional("cosetGraph")
    covering_radius = _optional("covering_radius")
    module_composition_factors = _optional("module_composition_factors")
    permutation_automorphism_group = _optional("permutation_automorphism_group")
    _chinen_polynomial = _optional("chinen_polynomial")
    _have_like_supports = _optional("is_permutation_equivalent")

    def _an_element_(self) -> SageVector:
        if not self.dimension():
            return self.zero()
        word = self.encode(vector(self.base_field(), [1] + [0] * (self.dimension() - 1)))
        word.set_immutable()  # Sage keeps it
        return word

    def __iter__(self) -> Iterator[SageVector]:
        return super().__iter__() if self.dimension() else iter([self.zero()])

    def __getitem__(self, i: int) -> SageVector:
        return self.zero() if i == 0 else super().__getitem__(i)

    def gens(self) -> Sequence[SageVector]:
        r"""
        Return the rows of the generator matrix.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: list(AbelianCode(GF(2), (3,), [1]).gens())
            [(1, 1, 1)]
        """
        return sages_method("gens")(self)  # older versions of Sage hand out the list that they keep

    def is_finite(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: KleinCode(5).is_finite()
            True
        """
        return True

    def is_information_set(self, positions: Iterable[int]) -> bool:
        r"""
        Return whether each choice of symbols at these places is that of exactly one codeword.

        INPUT:

        - ``positions`` -- places, counted from 0

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: [HermitianCode(2, 2).is_information_set(places) for places in ([0, 2], [0, 1], [])]
            [True, False, False]
        """
        places = list(map(index, positions))
        if len(places) != self.dimension() or not all(0 <= place < self.length() for place in places):
            return False
        return self.generator_matrix().matrix_from_columns(places).rank() == len(places)

    def is_projective(self) -> bool:
        r"""
        Return whether the columns of the generator matrix are nonzero, and no two are proportional.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 2).is_projective(), HermitianCode(2, 3).is_projective()
            (False, True)
        """
        return all(self.generator_matrix().columns()) and super().is_projective()

    def is_permutation_automorphism(self, g: Callable[[int], int]) -> bool:
        r"""
        Return whether a permutation of the places takes the code to itself.

        INPUT:

        - ``g`` -- a ``Permutation``, or an element of a permutation group, on the places counted from 1

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (7,), [1]).is_permutation_automorphism(Permutation([2, 3, 4, 5, 6, 7, 1]))
            True
        """
        places = [int(g(i + 1)) - 1 for i in range(self.length())]
        if sorted(places) != list(range(self.length())):
            raise ValueError(f"{g} is no permutation of the places 1 to {self.length()}")
        return all(row in self for row in self.generator_matrix().matrix_from_columns(places))

    def is_permutation_equivalent(
        self, other: AbstractLinearCode, algorithm: str | None = None
    ) -> bool | tuple[bool, Element]:
        r"""
        Return whether a permutation of the places takes this code to ``other``.

        Sage's test sees only which symbols are zero. Where that leaves
        two codes over a larger field than `\mathbf{F}_2` alike, this raises ``NotImplementedError``.

        INPUT:

        - ``other`` -- a linear code
        - ``algorithm`` -- (default: ``None``) ``"verbose"`` for ``True`` with a permutation

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (7,), [1]).is_permutation_equivalent(AbelianCode(GF(2), (7,), [3]))
            True
        """
        if self.dimension() != other.dimension():
            return False
        if algorithm is None and self == other:
            return True
        alike = self._have_like_supports(other, algorithm)
        if (
            alike
            and self.base_field().order() > 2
            and not (algorithm and self.permuted_code(alike[1]) == other)
        ):
            raise NotImplementedError("the supports of these codes are alike, which decides only over GF(2)")
        return alike

    def intersection(self, other: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the code of the words that also lie in ``other``.

        INPUT:

        - ``other`` -- a linear code of the same field and length

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (7,), [1]).intersection(AbelianCode(GF(2), (7,), [3]))
            [7, 1] linear code over GF(2)
        """
        if not isinstance(other, AbstractLinearCode) or other.ambient_space() != self.ambient_space():
            raise TypeError(f"expected a linear code in {self.ambient_space()}, not {other!r}")
        if other is self:
            return self
        return LinearCode(self.parity_check_matrix().stack(other.parity_check_matrix()).right_kernel_matrix())

    def galois_closure(self, F0: Field) -> LinearCode:
        r"""
        Return the least code that holds this one and all its conjugates over a subfield.

        INPUT:

        - ``F0`` -- a subfield of the code's field

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(8), (7,), [1]).dual_code().galois_closure(GF(2))
            [7, 3] linear code over GF(8)
        """
        field, q = self.base_field(), F0.order()
        if F0.characteristic() != field.characteristic() or field.degree() % F0.degree():
            raise ValueError(f"{F0} is no subfield of {field}")
        entries, count = self.generator_matrix().list(), field.degree() // F0.degree()
        conjugates = [entry ** (q**j) for j in range(count) for entry in entries]
        return LinearCode(matrix(field, count * self.dimension(), self.length(), conjugates))

    def chinen_polynomial(self) -> Element:
        r"""
        Return Sage's Chinen polynomial, which is right over prime fields only.

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: KleinCode(5).chinen_polynomial()
            Traceback (most recent call last):
            ...
            NotImplementedError: the Chinen polynomial is implemented over prime fields only
        """
        if self.base_field().degree() > 1:
            raise NotImplementedError("the Chinen polynomial is implemented over prime fields only")
        return self._chinen_polynomial()
