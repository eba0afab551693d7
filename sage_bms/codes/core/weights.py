r"""
The minimum distance and the weight distribution of our codes, and all that follows from them.
"""

from collections.abc import Iterator
from importlib import import_module
from math import prod

from sage.arith.misc import binomial
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_bms._types import Array
from sage_bms.codes.distance.listing import dual_weight_counts, least_weight, listing_cost, weight_counts
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property

#: The words of a code or of its dual are listed if that costs no more than this.
_LISTING = 1 << 36
#: Up to this dimension, Sage's own lister of binary codes is asked when ours would take too long.
_BINARY_DIMENSION = 40


def _has_gap() -> bool:
    try:
        import_module("sage.libs.gap.libgap")
    except ImportError:
        return False
    return True


class WeightMethods(AbstractLinearCode):
    r"""
    The part of our base class that deals in weights. It needs no GAP if the code, or its dual, is small.

    A family that knows better overrides :meth:`minimum_distance` or :meth:`weight_distribution`.
    """

    def _can_list(self) -> bool:
        k, n = int(self.dimension()), int(self.length())
        return listing_cost(arithmetic(self.base_field()), min(k, n - k), n) <= _LISTING

    def _smaller_basis(self) -> Array:
        r"""Return the scalars of a generator matrix of the smaller of the code and its dual."""
        rows = self.parity_check_matrix() if self._lists_dual() else self.generator_matrix()
        return arithmetic(self.base_field()).encode(rows.list()).reshape(rows.nrows(), int(self.length()))

    @cached_property
    def _listed(self) -> list[int]:
        r"""The weight distribution of :meth:`_smaller_basis`."""
        return weight_counts(arithmetic(self.base_field()), self._smaller_basis())

    def _lists_dual(self) -> bool:
        return bool(2 * self.dimension() > self.length())

    def _weight_counts(self) -> Iterator[int]:
        q = int(self.base_field().order())
        return dual_weight_counts(self._listed, q) if self._lists_dual() else iter(self._listed)

    def _require_gap(self, algorithm: str | None) -> None:
        if _has_gap():
            return
        if algorithm is not None:
            raise NotImplementedError(f"algorithm={algorithm!r} needs GAP, which is not installed")
        q, k = self.base_field().order(), self.dimension()
        raise NotImplementedError(
            f"the code has {q}^{k} words and its dual {q}^{self.length() - k}, which are too many to list; "
            "larger codes are left to GAP, which is not installed"
        )

    @cached_method
    def minimum_distance(self, algorithm: str | None = None) -> Integer:
        r"""
        Return the minimum distance.

        The words of the code or of its dual are listed, up to a constant factor, if they have at most
        about `2^{36}` symbols in all. A larger code is left to GAP; without GAP it raises ``NotImplementedError``.

        INPUT:

        - ``algorithm`` -- (default: ``None``) ``"gap"`` or ``"guava"`` to leave any code to GAP

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: KleinCode(5).minimum_distance(), KleinCode(5).dual_code().minimum_distance()
            (18, 2)
        """
        if algorithm not in (None, "gap", "guava"):
            raise ValueError(f"algorithm must be None, 'gap' or 'guava', not {algorithm!r}")
        if not self.dimension():
            raise ValueError("the zero code has no minimum distance")
        if algorithm is not None or not self._can_list():
            self._require_gap(algorithm)
            return AbstractLinearCode.minimum_distance.f(self, algorithm)
        if self._lists_dual():
            return Integer(next(w for w, count in enumerate(self._weight_counts()) if w and count))
        return Integer(least_weight(arithmetic(self.base_field()), self._smaller_basis()))

    def weight_distribution(self, algorithm: str | None = None) -> list[Integer]:
        r"""
        Return how many codewords have each weight from 0 to the length.

        The limit is that of :meth:`minimum_distance`, but a binary code needs no GAP up to the dimension 40.

        INPUT:

        - ``algorithm`` -- (default: ``None``) ``"gap"``, ``"leon"`` or ``"binary"`` for those of Sage

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 4).weight_distribution()
            [1, 0, 0, 0, 18, 96, 24, 96, 21]
        """
        return list(self._weight_distribution(algorithm))

    @cached_method
    def _weight_distribution(self, algorithm: str | None) -> tuple[Integer, ...]:
        is_binary = self.base_field().order() == 2
        if algorithm is None and self._can_list():
            return tuple(map(Integer, self._weight_counts()))
        if algorithm == "binary" and not is_binary:
            raise ValueError(f"algorithm='binary' needs a binary code, not one over {self.base_field()}")
        if algorithm in ("gap", "leon") or (
            algorithm is None and not (is_binary and self.dimension() <= _BINARY_DIMENSION)
        ):
            self._require_gap(algorithm)
        return tuple(map(Integer, AbstractLinearCode.weight_distribution.f(self, algorithm)))

    def spectrum(self, algorithm: str | None = None) -> list[Integer]:
        r"""
        Return :meth:`weight_distribution`.

        INPUT:

        - ``algorithm`` -- (default: ``None``) as for that method

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 0).spectrum()
            [1, 0, 0, 0, 0, 0, 0, 0, 3]
        """
        return self.weight_distribution() if algorithm is None else self.weight_distribution(algorithm)

    def support(self) -> list[int]:
        r"""
        Return the weights that codewords have.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 4).support()
            [0, 4, 5, 6, 7, 8]
        """
        return [w for w, count in enumerate(self.weight_distribution()) if count]

    def characteristic_polynomial(self) -> Element:
        r"""
        Return `q^{n-k} \prod (1 - x/j)`, over the weights `j > 0` of the dual code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (7,), [1]).characteristic_polynomial()
            -2*x + 8
        """
        q, x = self.base_field().order(), QQ["x"].gen()
        counts = dual_weight_counts(list(map(int, self.weight_distribution())), int(q))
        factors = (1 - x / j for j, count in enumerate(counts) if j and count)
        return prod(factors, start=x.parent()(q ** (self.length() - self.dimension())))

    def binomial_moment(self, i: int) -> Integer:
        r"""
        Return the sum of `(q^{k_S} - 1)/(q - 1)` over the sets `S` of `i` places.

        Here `k_S` is the dimension of the space of the codewords that are zero outside `S`.

        INPUT:

        - ``i`` -- a number of places

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: [AbelianCode(GF(2), (7,), [1]).binomial_moment(i) for i in (2, 3, 4)]
            [0, 7, 35]
        """
        n, counts = self.length(), self.weight_distribution()
        pairs = sum(counts[w] * binomial(n - w, i - w) for w in range(1, min(i, n) + 1))
        return Integer(pairs) // (self.base_field().order() - 1)

    def zeta_polynomial(self, name: str = "T") -> Element:
        r"""
        Return Duursma's zeta polynomial `P`.

        The coefficient of `T^{n-d}` in `P(T) (xT + y(1 - T))^n / ((1 - T)(1 - qT))` is the
        weight enumerator less `x^n`, over `q - 1`, where `x` counts the zeros.

        INPUT:

        - ``name`` -- (default: ``"T"``) that of the variable

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (7,), [1]).zeta_polynomial()
            2/5*T^2 + 2/5*T + 1/5
        """
        n, d, T = self.length(), self.minimum_distance(), QQ[name].gen()
        series = T.parent()([self.binomial_moment(i) / binomial(n, i) for i in range(d, n + 1)])
        return (series * (1 - T) * (1 - self.base_field().order() * T)).truncate(n - d + 1)

    def zeta_function(self, name: str = "T") -> Element:
        r"""
        Return :meth:`zeta_polynomial` over `(1 - T)(1 - qT)`.

        INPUT:

        - ``name`` -- (default: ``"T"``) that of the variable

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 0).zeta_function().denominator().factor()
            (T - 1) * (T - 1/4)
        """
        P = self.zeta_polynomial(name)
        T = P.parent().gen()
        return P / ((1 - T) * (1 - self.base_field().order() * T))
