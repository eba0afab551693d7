r"""
The minimum distance and the weight distribution of our codes, and all that follows from them.
"""

from importlib import import_module
from math import prod
from typing import Any

from sage.arith.misc import binomial
from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_bms._types import SageVector
from sage_bms.codes.core.inherited import sages_method
from sage_bms.codes.distance import functions
from sage_bms.codes.distance.listing import dual_weight_counts


def _require_gap(algorithm: str) -> None:
    try:
        import_module("sage.libs.gap.libgap")
    except ImportError:
        raise NotImplementedError(f"algorithm={algorithm!r} needs GAP, which is not installed") from None


class WeightMethods(AbstractLinearCode):
    r"""
    The part of our base class that deals in weights. It needs no GAP.

    A family that knows better overrides :meth:`_distance_by_theorem`.
    """

    _found_distance: int | None = None
    _found_weights: tuple[Integer, ...] = ()

    def _distance_by_theorem(self) -> int | None:
        r"""Return the minimum distance of a code that is not zero, if no search is needed."""
        return None

    def _distance_floor(self) -> int:
        r"""Return a lower bound on the minimum distance, for a search that would be long without one."""
        return int(self.decoder("BMS").designed_distance())

    def minimum_distance(self, algorithm: str | None = None, **options: Any) -> Integer:
        r"""
        Return the minimum distance.

        INPUT:

        - ``algorithm`` -- (default: ``None``) ``"gap"`` or ``"guava"`` to leave any search to GAP
        - ``options`` -- those of :func:`~sage_bms.minimum_distance`, such as ``seconds`` and ``threads``

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: KleinCode(5).minimum_distance(), KleinCode(5).dual_code().minimum_distance()
            (18, 2)
        """
        if algorithm not in (None, "gap", "guava"):
            raise ValueError(f"algorithm must be None, 'gap' or 'guava', not {algorithm!r}")
        if algorithm is not None and self.dimension() and not self._distance_by_theorem():
            _require_gap(algorithm)
            return sages_method("minimum_distance")(self, algorithm)
        self._found_distance = int(functions.minimum_distance(self, **options))
        return Integer(self._found_distance)

    def minimum_weight_word(self, **options: Any) -> SageVector:
        r"""
        Return a nonzero codeword of the least weight.

        INPUT:

        - ``options`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: KleinCode(5).minimum_weight_word().hamming_weight()
            18
        """
        word = functions.minimum_weight_word(self, **options)
        self._found_distance = int(word.hamming_weight())
        return word

    def distance_bounds(self, seconds: float = 10, **options: Any) -> tuple[Integer, Integer, SageVector]:
        r"""
        Return a proved lower bound on the minimum distance, an upper bound, and a codeword of that weight.

        INPUT:

        - ``seconds`` -- (default: 10) how long to search, unless the bounds meet before
        - ``options`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_bms import KleinCode
            sage: KleinCode(5).distance_bounds()[:2]
            (18, 18)
        """
        return functions.distance_bounds(self, seconds, **options)

    def weight_distribution(self, algorithm: str | None = None, **options: Any) -> list[Integer]:
        r"""
        Return how many codewords have each weight from 0 to the length.

        INPUT:

        - ``algorithm`` -- (default: ``None``) ``"gap"``, ``"leon"`` or ``"binary"`` for those of Sage
        - ``options`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(2, 4).weight_distribution()
            [1, 0, 0, 0, 18, 96, 24, 96, 21]
        """
        if algorithm is None:
            self._found_weights = self._found_weights or tuple(functions.weight_distribution(self, **options))
            return list(self._found_weights)
        if algorithm == "binary" and self.base_field().order() != 2:
            raise ValueError(f"algorithm='binary' needs a binary code, not one over {self.base_field()}")
        if algorithm in ("gap", "leon"):
            _require_gap(algorithm)
        return list(map(Integer, sages_method("weight_distribution")(self, algorithm)))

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
