r"""
Points in a geometric progression, at which one product evaluates a polynomial.

With `b_k = r^{k(k-1)/2}`, the power `r^{ij}` is `b_{i+j} / (b_i b_j)`. So both `\sum_j f_j (c r^i)^j` and its
transpose are correlations with `b`: this is Bluestein's transform. Subgroups and their cosets are progressions,
and in a small field any points lie in one. A subgroup of `2^s` elements of a prime field takes a single transform.
"""

import numpy as np

from sage_bms._types import Array, Scalar
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.univariate.series import correlate
from sage_bms.univariate.word_transform import has_transform, transform

#: A progression serves for points that fill at least one in so many of its places.
_SPARSEST = 4


def ratio_of(A: Arithmetic, points: Array) -> Scalar | None:
    r"""Return the ratio of two or more points, if they are a progression of nonzero elements in this order."""
    if len(points) < 2 or not points[0] or not points[1]:
        return None
    ratio = A.mul(points[1], A.inv(points[0]))
    parts = (points[:8], points)  # most other points fail at once
    return ratio if all(np.array_equal(A.mul(part[:-1], ratio), part[1:]) for part in parts) else None


def vanishing_polynomial(A: Arithmetic, points: Array) -> Array | None:
    r"""
    Return the product of `x - a` over a progression of distinct points `a`, or ``None`` for other points.

    By the `q`-binomial theorem, the quotient of two neighbouring coefficients has a closed form.
    """
    if ratio_of(A, points) is None:
        return None
    gaps = A.sub(points[0], points[1:])  # c (1 - r^k)
    if not gaps.astype(bool).all():
        return None
    closing = A.sub(points[:1], A.mul(points[-1:], A.mul(points[1], A.inv(points[0]))))
    above, below = np.concatenate([closing, gaps[::-1]]), np.concatenate([gaps, closing])
    above[-1] = below[-1] = A.one
    coefficients = A.running_products(A.mul(A.mul(A.neg(points), above), A.inv(below)))
    coefficients[-1] = A.running_products(A.neg(points))[-1]
    return coefficients[::-1].copy()


def progression_weights(A: Arithmetic, points: Array) -> Array | None:
    r"""Return :func:`~sage_bms.univariate.polynomials.lagrange_weights` of a progression, or ``None``."""
    if (ratio := ratio_of(A, points)) is None:
        return None
    # x_i - x_h is x_i (1 - ratio^(h - i)), on either side of i.
    n = len(points)
    after, before = (A.running_products(A.sub(A.one, A.powers(r, n)[1:])) for r in (ratio, A.inv(ratio)))
    scales = A.mul(A.powers(A.power(ratio, n - 1), n), A.power(points[0], n - 1))
    return A.inv(A.mul(scales, A.mul(before, after[::-1])))


class Progression:
    r"""
    The method of :class:`~sage_bms.univariate.polynomials.Points` for points among `c r^i`, `0 \le i < N`.

    INPUT:

    - ``A`` -- an arithmetic
    - ``first``, ``ratio``, ``count`` -- `c`, `r` and `N`
    - ``places`` -- (default: ``None``, for all in order) the distinct `i` of the points, where `N` stands for zero

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: from sage_bms.univariate.progression import Progression
        sage: A = arithmetic(GF(17))
        sage: Progression.around(A, A.encode([3, 14, 0, 12])).evaluate(A.encode([1, 0, 1])).tolist()
        [10, 10, 1, 9]
    """

    def __init__(
        self, A: Arithmetic, first: Scalar, ratio: Scalar, count: int, places: Array | None = None
    ) -> None:
        self._arithmetic, self._first, self._ratio, self._places = A, first, ratio, places
        self.count, self._size = count, 1 << (count - 1).bit_length()
        self._chirps = None if has_transform(A, ratio, self._size) else self._make_chirps(count)
        #: The length at which Bluestein's transform would take as long; a single one is quicker.
        self.cost = self._size // 4 if self._chirps is None else count

    @staticmethod
    def around(A: Arithmetic, points: Array) -> "Progression | None":
        r"""Return a progression that holds the points and is not much longer, if one is easily found."""
        if (ratio := ratio_of(A, points)) is not None:
            return Progression(A, points[0], ratio, len(points))
        nonzero = points.astype(bool)
        if not A.field.is_finite() or not nonzero.any():
            return None
        first = points[nonzero.argmax()]
        if (order := _order_around(A, A.mul(points[nonzero], A.inv(first)))) is None:
            return None
        ratio = _root_of_unity(A, order)
        members = A.to_integers(np.concatenate([A.mul(A.powers(ratio, order), first), A.zeros(1)]))
        ascending = np.argsort(members)
        places = ascending[np.searchsorted(members[ascending], A.to_integers(points))]
        return Progression(A, first, ratio, order, places) if np.bincount(places).max() == 1 else None

    def _make_chirps(self, length: int) -> tuple[Array, Array]:
        r"""Return `b_k` and `1 / b_k`, for polynomials of ``length`` coefficients, at least `N`."""
        A = self._arithmetic
        chirp = A.running_products(A.powers(self._ratio, self.count + length - 2))
        return chirp, A.running_products(A.powers(A.inv(self._ratio), length - 1))

    def _transform(self, f: Array, count: int) -> Array:
        r"""Return `\sum_j f_j r^{ij}` for `0 \le i <` ``count``."""
        A, length = self._arithmetic, max(len(f), count)
        if self._chirps is None:
            values = transform(A, f, self._ratio, self._size)
            return values[:count] if count <= self._size else np.resize(values, count)
        chirp, inverses = self._chirps if length <= self.count else self._make_chirps(length)
        return A.mul(correlate(A, chirp, A.mul(f, inverses[: len(f)]), count), inverses[:count])

    def _scaled(self, f: Array) -> Array:
        A = self._arithmetic
        return f if self._first == A.one else A.mul(f, A.powers(self._first, len(f)))

    def evaluate(self, polynomial: Array) -> Array:
        values = self._transform(self._scaled(polynomial), self.count)
        if self._places is None:
            return values
        constant = polynomial[:1] if len(polynomial) else self._arithmetic.zeros(1)
        return np.concatenate([values, constant])[self._places]

    def power_sums(self, weights: Array, number: int) -> Array:
        if self._places is None:
            return self._scaled(self._transform(weights, number))
        A, spread = self._arithmetic, self._arithmetic.zeros(self.count + 1)
        spread[self._places] = weights
        sums = self._scaled(self._transform(spread[:-1], number))
        sums[:1] = A.add(sums[:1], spread[-1:])
        return sums


def _order_around(A: Arithmetic, elements: Array) -> int | None:
    r"""Return the order of a small group that holds these nonzero elements: a power of two, or `q - 1`."""
    most, whole = _SPARSEST * len(elements), int(A.field.order()) - 1
    order = min(whole & -whole, 1 << most.bit_length() - 1)
    if np.all(A.power(elements[:8], order) == A.full(1, A.one)):
        for exponent in range(order.bit_length()):
            if np.all(elements == A.full(1, A.one)):
                return 1 << exponent
            elements = A.mul(elements, elements)
    return whole if whole <= most else None


def _root_of_unity(A: Arithmetic, order: int) -> Scalar:
    r"""Return an element of an order that :func:`_order_around` gives, without factoring a large `q - 1`."""
    whole = int(A.field.order()) - 1
    if order == whole:
        return A.scalar(A.field.multiplicative_generator())
    roots = (A.power(A.scalar(whole - k), whole // order) for k in range(whole))
    return next(root for root in roots if order == 1 or A.power(root, order // 2) != A.one)
