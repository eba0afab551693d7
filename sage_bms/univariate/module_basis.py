r"""
Bases of submodules of `k[x]^n` by row reduction, after Mulders and Storjohann.

Rows with their leading terms in different positions are a Gröbner basis: a weak Popov form. The reduced one
is the Hermite form for position over term, and the shifted Popov form for term over position. Sage's
``hermite_form`` and ``popov_form`` take neither the orders in between, nor a modulus, nor an
:class:`~sage_bms.univariate.polynomials.ArrayPolynomial`, and take about as long. Over the kernel's fields
the rows go to :mod:`.reduction` instead, wherever that repays their conversion.

EXAMPLES::

    sage: from sage_bms.monomials.module_order import ModuleOrder
    sage: from sage_bms.univariate.module_basis import reduced_rows
    sage: R.<x> = GF(2)[]
    sage: pot = ModuleOrder(2, [(0,), (1,)], [(1, 0), (0, 0)])
    sage: reduced_rows([[x^3 + 1, R(0)], [R(0), x^3 + 1], [x^2 + x, R(1)]], pot)
    [[0, x^2 + x + 1], [x + 1, x + 1]]
"""

from collections.abc import Iterable, Sequence
from math import inf

import numpy as np

from sage_bms._types import Array, Polynomial
from sage_bms.kernels.arithmetic import Arithmetic, arithmetic
from sage_bms.monomials.module_order import ModuleOrder
from sage_bms.univariate.conversion import coefficient_arrays, sage_polynomials
from sage_bms.univariate.polynomials import ArrayPolynomial
from sage_bms.univariate.reduction import is_quasi_linear, reduced_in_kernel
from sage_bms.univariate.shifts import keys_of_order

#: The entries of all rows are Sage's polynomials in one ring, or else all are ``ArrayPolynomial``.
PolynomialRow = list[Polynomial]

#: The matrix of the one order of `k[x]`, from which :mod:`sage_bms.monomials.named_orders` makes those of rows.
BY_DEGREE = ((1,),)

#: The kernel takes matrices of these sizes, if each entry is counted as long as the longest.
LEAST_DENSE, MOST_DENSE = 64, 1 << 25

#: Entries with up to so many coefficients cost less to convert than to compute with.
SHORT_ENTRY = 8


class _KernelBasis:
    r"""A reduced basis as an array, with the rows that wait to be added. Its entries are to be like ``model``."""

    def __init__(self, A: Arithmetic, order: ModuleOrder, model: Polynomial) -> None:
        self._arithmetic, self.keys = A, keys_of_order(order)
        self._ring = None if isinstance(model, ArrayPolynomial) else model.parent()
        self._matrix = A.zeros((0, order.rank, 0))
        self.waiting: list[PolynomialRow] = []

    def leading_keys(self) -> Array:
        r"""Add the rows that wait, and return the key of each row's leading term."""
        A, old, rank = self._arithmetic, self._matrix, len(self.keys)
        if self.waiting:
            length = max(old.shape[2], 1 + max(f.degree() for row in self.waiting for f in row))
            matrix = A.zeros((len(old) + len(self.waiting), rank, length))
            matrix[: len(old), :, : old.shape[2]] = old
            entries = {
                (i, j): f for i, row in enumerate(self.waiting, len(old)) for j, f in enumerate(row) if f
            }
            given = list(entries.values())
            arrays = (f.coefficients for f in given) if self._ring is None else coefficient_arrays(A, given)
            for place, f in zip(entries, arrays, strict=True):
                matrix[place][: len(f)] = f
            self._matrix, self.waiting = reduced_in_kernel(A, matrix, self.keys), []
        terms = self.keys[:, None] + rank * np.arange(self._matrix.shape[2])
        return np.where(self._matrix, terms, 0).max(axis=(1, 2), initial=0)

    def codimension(self) -> int:
        r"""Return the sum of the leading degrees, for a basis of full rank."""
        return sum((self.leading_keys() - self.keys).tolist()) // len(self.keys)

    def rows(self) -> list[PolynomialRow]:
        r"""Return the basis, from the smallest leading term up."""
        A, ascending, rank = self._arithmetic, self.leading_keys().argsort(), len(self.keys)
        entries = self._matrix[ascending].reshape(len(ascending) * rank, self._matrix.shape[2])
        if self._ring is None:
            flat = [ArrayPolynomial(A, f) for f in entries]
        else:
            flat = sage_polynomials(A, self._ring, entries)
        return [flat[k : k + rank] for k in range(0, len(flat), rank)]


class ModuleBasis:
    r"""
    A Gröbner basis that grows row by row.

    INPUT:

    - ``order`` -- an order in one variable
    - ``rows`` -- (default: none) a Gröbner basis of nonzero rows to begin with
    - ``modulus`` -- (default: ``None``) for position over term, a monic polynomial whose multiples in every
      position are to begin with. They keep all degrees below its own, which is that of inserted rows too.
    """

    def __init__(
        self, order: ModuleOrder, rows: Iterable[PolynomialRow] = (), modulus: Polynomial = None
    ) -> None:
        # A key is: the block, which is compared before the degree; the shifted degree; and what breaks its ties.
        k = next(k for k, row in enumerate(order.matrix) if row[0])
        self._order, self._modulus, self._weight = order, modulus, order.matrix[k][0]
        self._shifts = [offset[k] for offset in order.offsets]
        blocks: dict[tuple[int, ...], list[int]] = {}
        for i, offset in enumerate(order.offsets):
            blocks.setdefault(offset[:k], []).append(i)
        #: Each position with its block, from the largest block down.
        self._blocks = [(i, blocks[key]) for key in sorted(blocks, reverse=True) for i in blocks[key]]
        #: The rows, and the degrees of their leading terms, by the positions of those.
        self._rows: dict[int, PolynomialRow] = {}
        self._degrees: list[float] = [inf] * order.rank
        if modulus is not None:
            zeros = [modulus.parent().zero()] * order.rank
            for i in range(order.rank):
                self._keep([*zeros[:i], modulus, *zeros[i + 1 :]], i)
        for row in rows:
            i = self._pivot(row, next([j for j in block if row[j]] for i, block in self._blocks if row[i]))
            if row[i].degree() <= self._degrees[i]:
                self._keep(row, i)
        # Sage's arithmetic modulo a polynomial is fast over prime fields only.
        self._kernel: _KernelBasis | None = None
        if modulus is not None and LEAST_DENSE < order.rank**2 * modulus.degree() <= MOST_DENSE:
            field = modulus.base_ring()
            if arithmetic(field).kernel and field.degree() > 1:
                self._kernel = _KernelBasis(arithmetic(field), order, modulus)
                self._kernel.waiting += self._rows.values()

    def _leave_kernel(self) -> list[PolynomialRow]:
        r"""Take over the kernel's rows, and return them. Later rows are inserted here."""
        rows, self._kernel = self._kernel.rows() if self._kernel else [], None
        for row in rows:
            self._keep(row, next(i for i, _ in self._blocks if row[i]))
        return rows

    def _keep(self, row: PolynomialRow, position: int) -> None:
        self._rows[position], self._degrees[position] = row, int(row[position].degree())

    def _pivot(self, row: PolynomialRow, among: list[int]) -> int:
        r"""Return the position of the largest term among some nonzero entries of one block."""
        if len(among) > 1:
            degrees = [self._weight * int(row[i].degree()) + self._shifts[i] for i in among]
            top = max(degrees)
            among = [i for i, degree in zip(among, degrees, strict=True) if degree == top]
        if len(among) > 1:
            return max(among, key=lambda i: self._order.key(i, (int(row[i].degree()),)))
        return among[0]

    def _short(self, entry: Polynomial) -> Polynomial:
        return entry if self._modulus is None else entry % self._modulus

    def _subtract(self, row: PolynomialRow, quotient: Polynomial, position: int) -> None:
        r"""Take from ``row`` a multiple of the row that leads in ``position``, in all other positions."""
        for j, entry in enumerate(self._rows[position]):
            if entry and j != position:
                row[j] = self._short(row[j] - quotient * entry)

    def _take_gcd(self, row: PolynomialRow, position: int) -> PolynomialRow:
        r"""Put the gcd of two rows' entries in the basis, and return the combination that is zero there."""
        kept = self._rows[position].copy()
        f, g = kept[position], row[position]
        divisor, s, t = f.xgcd(g)
        u, v = f // divisor, g // divisor
        kept[position], row[position] = divisor, f.parent().zero()
        for j, (a, b) in enumerate(zip(kept, row, strict=True)):
            if (a or b) and j != position:
                kept[j], row[j] = self._short(s * a + t * b), self._short(u * b - v * a)
        self._keep(kept, position)
        return row if self._modulus is not None else self.remainder(row)

    def remainder(self, row: Sequence[Polynomial], spared: int | None = None) -> PolynomialRow:
        r"""Return the remainder by the rows, other than the one that leads in position ``spared``."""
        if self._kernel:
            self._leave_kernel()
        row, degrees = list(row), self._degrees.copy()
        if spared is not None:
            degrees[spared] = inf
        for position, block in self._blocks:
            if row[position] and row[position].degree() >= degrees[position]:
                while among := [j for j in block if row[j].degree() >= degrees[j]]:
                    i = self._pivot(row, among)
                    quotient, row[i] = row[i].quo_rem(self._rows[i][i])
                    self._subtract(row, quotient, i)
        return row

    def insert(self, row: Sequence[Polynomial]) -> None:
        r"""Add a row to the span: two rows that lead in one position take steps of Euclid's algorithm."""
        row = list(row)
        if self._kernel:
            self._kernel.waiting.append(row)
            if len(self._kernel.waiting) > 2 * len(row):
                self._kernel.leading_keys()
            return
        for position, block in self._blocks:
            if not row[position]:
                continue
            while among := [j for j in block if row[j]]:
                i = self._pivot(row, among)
                if (other := self._rows.get(i)) is None:
                    self._keep(row, i)
                    return
                # Alone in its block, the position leads to the end, so Sage may take all the steps at once.
                at_once = len(block) == 1 and hasattr(row[i], "xgcd")
                if not at_once and row[i].degree() < self._degrees[i]:
                    self._keep(row, i)
                    row, other = other.copy(), row
                quotient, rest = row[i].quo_rem(other[i])
                if rest and at_once:
                    row = self._take_gcd(row, i)
                else:
                    row[i] = rest
                    self._subtract(row, quotient, i)

    def reduced(self) -> list[PolynomialRow]:
        r"""Make the basis reduced and monic, and return its rows from the smallest leading term up."""
        if self._kernel:
            return self._leave_kernel()
        positions = sorted(self._rows, key=lambda i: self._order.key(i, (int(self._degrees[i]),)))
        for i in positions:
            row = self.remainder(self._rows[i], i)
            inverse = ~row[i].leading_coefficient()
            self._rows[i] = row if inverse == 1 else [f * inverse for f in row]
        return [self._rows[i] for i in positions]

    def by_position(self) -> list[PolynomialRow]:
        r"""Return the rows, by the positions of their leading terms."""
        self._leave_kernel()
        return [self._rows[i] for i in sorted(self._rows)]

    def codimension(self) -> float:
        r"""Return the dimension over `k` of the quotient by the span, which may be ``math.inf``."""
        return self._kernel.codimension() if self._kernel else sum(self._degrees)


def _takes_many_steps(A: Arithmetic, rows: list[PolynomialRow], keys: Array, length: int) -> bool:
    r"""Return whether the leading coefficients are dependent, under an order that Sage's gcd does not serve."""
    if not is_quasi_linear(keys, length):
        return False
    leading, shifts = A.zeros((len(rows), len(keys), 1)), (keys // len(keys)).tolist()
    for target, row in zip(leading, rows, strict=True):
        degrees = {j: int(f.degree()) + shifts[j] for j, f in enumerate(row) if f}
        top = max(degrees.values(), default=0)
        positions = [j for j, degree in degrees.items() if degree == top]
        target[positions, 0] = [A.scalar(row[j].leading_coefficient()) for j in positions]
    return len(reduced_in_kernel(A, leading, keys, normal=False)) < len(rows)


def reduced_rows(rows: Iterable[PolynomialRow], order: ModuleOrder) -> list[PolynomialRow]:
    r"""Return the reduced monic basis of the span of any rows, from the smallest leading term up."""
    rows = sorted(rows, key=lambda row: sum(map(bool, row)))  # a relation x^m - 1 keeps the others short
    length = 1 + max((int(f.degree()) for row in rows for f in row), default=-1)
    if len(rows) > 1 and LEAST_DENSE < len(rows) * order.rank * length <= MOST_DENSE:
        model = rows[0][0]
        A = model._arithmetic if isinstance(model, ArrayPolynomial) else arithmetic(model.base_ring())
        if A.kernel:
            dense = _KernelBasis(A, order, model)
            if (
                A.field.degree() > 1
                or length <= SHORT_ENTRY
                or _takes_many_steps(A, rows, dense.keys, length)
            ):
                dense.waiting = rows
                return dense.rows()
    basis, result = ModuleBasis(order), []
    for row in rows:
        if any(rest := basis.remainder(row)):
            basis.insert(rest)
            result = basis.reduced()  # reducing now keeps degrees and coefficients from swelling
    return result
