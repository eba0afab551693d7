r"""
Guruswami and Sudan's algorithm for one-point codes.

The coefficients of `Q(z)` lie in the ring of the curve, which is free over `k[x]`, so `Q` is a row of polynomials
in `x`. If `x - x(P)` vanishes to the order `e` at a point, the power series there are a free module over those in
`x - x(P)`, with the basis `1, t, \dots, t^{e - 1}`. Each such *sheet* gives conditions like a point of a line.
The roots of `Q` are found as power series at one point, where `m + 1` terms determine a function of pole order `m`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.families.curves.code import DualCurveCode
from sage_bms.codes.families.curves.curve import OnWeightedCurve
from sage_bms.codes.families.curves.expansions import Expansions, substituted
from sage_bms.codes.lists.decoder import ListDecoder
from sage_bms.codes.lists.interpolation import keys_of_weights, least_interpolant, shifted_powers
from sage_bms.codes.lists.plans import Plan, curve_plan, johnson_radius
from sage_bms.codes.lists.roots import series_roots
from sage_bms.kernels.confinement import cached_property
from sage_bms.linear.dependencies import RowSpace, identity
from sage_bms.univariate.products import matrix_product, polynomial_product


class _Sheets(NamedTuple):
    r"""Each sheet's point, power of `t` and `e`; and at ``[i, l, sheet]`` term `l` of the ring's `i`-th generator."""

    places: Array
    offsets: Array
    indices: Array
    series: Array


class CurveListDecoder(ListDecoder):
    r"""
    Lists the codewords of a one-point code of length `n` and pole order `m` at a distance below `n - \sqrt{nm}`.

    Singular points of the curve do not count in `n`. The dual of a one-point code is decoded as a one-point code
    with scaled columns, if it is one. That is so on norm-trace and Klein curves.

    INPUT:

    - ``code`` -- a :class:`~sage_bms.OnePointCode`, such as a Hermitian code, or its dual
    - ``radius`` -- (default: ``None``, for the greatest that is cheap) the number of errors
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import HermitianCode
        sage: C = HermitianCode(4, 15)
        sage: C.decoder("BMS").decoding_radius()
        24
        sage: sent = C.random_element()
        sage: word = channels.StaticErrorRateChannel(C.ambient_space(), 29)(sent)
        sage: sent in C.decoder("List", radius=29).decode_to_code(word)
        True
    """

    def _prepare(self) -> None:
        code = self.code()
        primary = code.dual_code() if isinstance(code, DualCurveCode) else code
        if not isinstance(primary, OnWeightedCurve):
            raise ValueError(f"this decoder needs a one-point code or its dual, not {code}")
        self._working, self._curve, self._distance = (
            self._arithmetic,
            primary._weighted_curve(),
            self._hard.designed_distance(),
        )
        self._expansions, self._basis = (
            Expansions(self._arithmetic, self._curve),
            self._curve.basis.over(self._arithmetic),
        )
        self._orders = self._basis.orders[: code.dimension()]
        self._pole_order, self._smooth = int(self._orders.max(initial=0)), int(self._expansions.smooth.sum())
        self._scales = (
            self._arithmetic.full(self._length, self._arithmetic.one)
            if primary is code
            else self._dual_scales()
        )
        self._sheets: dict[int, _Sheets] = {}
        self._tables: dict[tuple[int, int], tuple[Array, Array]] = {}
        johnson = johnson_radius(self._smooth, self._smooth - self._pole_order) if len(self._orders) else 0
        self._bound, self._bound_name = max((self._distance - 1) // 2, johnson), "the Johnson bound"

    def _dual_scales(self) -> Array:
        r"""Return the vector by which the first terms are multiplied to span the code, which is a dual."""
        # The last row of the dual basis is orthogonal to every product of a lower order than the last term.
        orders, scales = self._basis.orders, self._basis.dual_basis[-1]
        checks = orders[: self._length - len(self._orders)]
        if len(checks) and len(self._orders):
            if checks[-1] + self._pole_order >= orders[-1] or not scales.astype(bool).all():
                raise ValueError(
                    f"there is no list decoder for {self.code()}, "
                    "which is not known to be a one-point code with scaled columns"
                )
            return scales
        return self._arithmetic.full(self._length, self._arithmetic.one)

    def _plan(self, radius: int, erasures: int) -> Plan | None:
        return curve_plan(self._smooth - erasures, self._pole_order, self._basis.ring.orders.tolist(), radius)

    def _ring_at(self, point: int, precision: int) -> tuple[Array, Array]:
        r"""Return the series of `x` at a point, and those of the ring's generators."""
        series, one = self._expansions.at(point, precision), self._arithmetic.field.one()
        monomials = [{exponent: one} for exponent in self._curve.monomials]
        return series[self._curve.variables()[-1]], substituted(self._arithmetic, monomials, series)

    def _make_sheets(self, depth: int) -> _Sheets:
        A, labels, columns = self._arithmetic, [], []
        for point in np.flatnonzero(self._expansions.smooth).tolist():
            x, ring = self._ring_at(point, depth)
            x[:1] = A.zeros(1)
            e = int(np.append(x.astype(bool), True).argmax())
            basis = identity(A, depth)  # row i + e l is t^i (x - x(P))^l
            for v in range(e, depth):
                basis[v] = polynomial_product(A, basis[v - e], x, 0, depth)
            span = RowSpace(A, basis)
            parts = A.zeros((len(ring), e * depth))
            parts[:, :depth] = np.array([span.coordinates(f) for f in ring])
            labels += [(point, offset, e) for offset in range(e)]
            columns.append(parts.reshape(len(ring), depth, e))
        places, offsets, indices = np.array(labels).T
        return _Sheets(places, offsets, indices, np.concatenate(columns, axis=2))

    def _series_tables(self, count: int, precision: int) -> tuple[Array, Array]:
        r"""Return the series of so many powers of `x`, and of the ring's generators, at the first smooth point."""
        if (count, precision) not in self._tables:
            A, (x, ring) = self._arithmetic, self._ring_at(int(self._expansions.smooth.argmax()), precision)
            powers = A.zeros((count, precision))
            powers[0, :1] = A.array([A.one])
            for b in range(1, count):
                powers[b] = polynomial_product(A, powers[b - 1], x, 0, precision)
            self._tables[count, precision] = powers, ring
        return self._tables[count, precision]

    @cached_property
    def _messages(self) -> RowSpace:
        r"""The span of the series of the functions whose values span the code."""
        A, step, precision = self._arithmetic, self._basis.step, self._pole_order + 1
        powers, ring = self._series_tables(self._pole_order // step + 1, precision)
        generators = {
            order % step: (f, order) for f, order in zip(ring, self._basis.ring.orders, strict=True)
        }
        rows = A.zeros((len(self._orders), precision))
        for row, order in zip(rows, self._orders, strict=True):
            f, least = generators[order % step]
            row[:] = polynomial_product(A, f, powers[(order - least) // step], 0, precision)
        return RowSpace(A, rows)

    def _candidates(self, word: Array, erased: Array, radius: int, plan: Plan) -> Iterator[Array]:
        A, s, m, step = self._arithmetic, plan.multiplicity, self._pole_order, self._basis.step
        if s not in self._sheets:
            self._sheets[s] = self._make_sheets(s)
        places, offsets, indices, series = self._sheets[s]
        depths = -((offsets + np.arange(s)[:, None] - s) // indices) * ~erased[places]
        rows = least_interpolant(
            A,
            shifted_powers(A, A.mul(word, A.inv(self._scales))[places], plan.degree, s).repeat(step, axis=0),
            np.tile(series, (plan.degree + 1, 1, 1)),
            self._basis.x[places],
            depths,
            keys_of_weights(
                (m * np.arange(plan.degree + 1)[:, None] + self._basis.ring.orders).ravel(), step
            ),
        )
        # A coefficient has no more zeros than poles, and the search reads m terms for each root past the first term.
        zeros = s * self._smooth
        powers, ring = self._series_tables(zeros // step + 1, zeros + plan.degree * m + 1)
        rows = rows[:, : len(powers)]
        parts = A.matmul(rows, powers[: rows.shape[1]]).reshape(plan.degree + 1, step, -1)
        for root in series_roots(A, matrix_product(A, parts, ring[:, None], 0, ring.shape[1])[:, 0], m + 1):
            if (message := self._messages.coordinates(root)) is not None:
                yield A.mul(A.matmul(message[None], self._basis.matrix(len(message)))[0], self._scales)
