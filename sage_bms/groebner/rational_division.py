r"""
Exact division of rational vectors, along the matrix that the kernel lays out from their terms alone.

Remainders are computed on integers without fractions. That they all vanish is shown more cheaply modulo
primes: the matrix bounds their numerators, and a multiple of primes whose product exceeds the bound is zero.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import islice, pairwise
from math import log2

import numpy as np
from gmpy2 import gcd, lcm, mpz, remove
from sage.rings.rational import Rational

from sage_bms._types import (
    Array,
    CompiledField,
)
from sage_bms.groebner.f4 import run
from sage_bms.groebner.forms import Sparse
from sage_bms.kernels.loader import chosen_simd, compiled
from sage_bms.linear.lifting import RationalVector, lifting_primes, object_array
from sage_bms.monomials.module_order import ModuleOrder, Vector


def integral(vectors: Sequence[Vector], order: ModuleOrder) -> tuple[Sparse, list[mpz]]:
    r"""Return integer multiples of vectors, each from its largest term down, and their factors."""
    return without_denominators(Sparse.of_vectors(vectors, order, object_array).descending(order))


def without_denominators(sparse: Sparse) -> tuple[Sparse, list[mpz]]:
    r"""Return integer multiples of rational vectors, and their factors."""
    numerators = object_array(map(mpz, map(Rational.numerator, sparse.coefficients)))
    factors = [mpz(1)] * (len(sparse.starts) - 1)
    if not all(map(Rational.is_integer, sparse.coefficients)):
        denominators = object_array(map(mpz, map(Rational.denominator, sparse.coefficients)))
        factors = [reduce(lcm, set(denominators[part]), mpz(1)) for part in sparse.slices()]
        numerators *= np.repeat(object_array(factors), np.diff(sparse.starts)) // denominators
    return sparse._replace(coefficients=numerators), factors


def _kernel(prime: int) -> CompiledField:
    return compiled("field").Field(prime, 1, 0, chosen_simd())


def modular_images(vectors: Sparse) -> Iterator[tuple[int, CompiledField, Sparse]]:
    r"""Yield primes of 31 bits that divide no coefficient, each with its field and the vectors modulo it."""
    integers = vectors.coefficients
    with suppress(OverflowError):
        integers = integers.astype(np.int64)
    for prime in lifting_primes():
        residues = (integers % prime).astype(np.uint32)
        if residues.all():
            yield prime, _kernel(prime), vectors._replace(coefficients=residues)


def coprime_base(numbers: Iterable[mpz]) -> list[mpz]:
    r"""
    Return pairwise coprime integers above 1 such that each of some positive ones is a product of their powers.

    EXAMPLES::

        sage: from sage_bms.groebner.rational_division import coprime_base
        sage: sorted(map(int, coprime_base([12, 18, 35, 1])))
        [2, 3, 35]
    """
    base: list[mpz] = []
    waiting = sorted(set(map(mpz, numbers)), reverse=True)
    while waiting:
        number = waiting.pop()
        for k, known in enumerate(base):
            number = remove(number, known)[0]
            if (common := gcd(number, known)) > 1:
                waiting += [base.pop(k) // common, number // common, common]
                break
        else:
            if number > 1:
                base.append(number)
    return base


def _logarithms(integers: Array) -> Array:
    r"""Return the binary logarithms of the absolute values of nonzero integers."""
    try:
        return np.log2(np.abs(integers.astype(float)))
    except OverflowError:
        return np.array([log2(abs(int(c))) for c in integers])


class Division:
    r"""
    The division of ``vectors`` by ``basis``; both have integer coefficients, from the largest term down.

    With ``pairs``, the S-vectors of the basis that the criteria keep are divided too.
    """

    def __init__(self, basis: Sparse, vectors: Sparse, order: ModuleOrder, pairs: bool = False) -> None:
        self._both = both = basis.followed_by(vectors)
        self._order, self._divisors, self._suffix = order, len(basis.starts) - 1, "_of_pairs" * pairs
        self.plan = self._run(
            _kernel(3), "plan", both._replace(coefficients=np.ones(len(both.columns), "u2"))
        )
        self._coefficients = [both.coefficients[part] for part in both.slices()]
        self._targets = self._rows(self.plan.coefficients[1], len(self.plan.starts) - 1)

    def _rows(self, first: int, end: int) -> list[tuple[Array, int]]:
        r"""Return the columns of some rows of the plan, each with the vector of which it is a multiple."""
        ends, sources = (
            self.plan.starts[first : end + 1].tolist(),
            self.plan.coefficients[0][first:end].tolist(),
        )
        return [
            (self.plan.columns[a:b], source) for (a, b), source in zip(pairwise(ends), sources, strict=True)
        ]

    def _run(self, kernel: CompiledField, goal: str, vectors: Sparse) -> Sparse:
        return run(kernel, goal + self._suffix, vectors, self._order, divisors=self._divisors)

    def remainders(self) -> Iterator[tuple[list[int], RationalVector]]:
        r"""Yield each remainder as the columns of the plan in which it is not zero, and its entries there."""
        row, marks = np.zeros(len(self.plan.terms), object), bytearray(len(self.plan.terms))
        touched = np.frombuffer(marks, bool)
        reducers = {int(reducer[0][0]): reducer for reducer in self._rows(0, self.plan.coefficients[1])}
        for columns, source in self._targets:
            if reducers.keys().isdisjoint(columns.tolist()):
                yield columns.tolist(), RationalVector(self._coefficients[source], mpz(1))
                continue
            row[columns], touched[columns] = self._coefficients[source], True
            column, denominator = -1, mpz(1)
            while (column := marks.find(1, column + 1)) >= 0:
                if row[column] and column in reducers:
                    columns, source = reducers[column]
                    coefficients = self._coefficients[source]
                    common = gcd(row[column], coefficients[0])
                    multiple, factor = row[column] // common, coefficients[0] // common
                    if factor != 1:
                        row[touched] *= factor
                        denominator *= factor
                    row[columns] -= coefficients * multiple
                    touched[columns] = True
                marks[column] = bool(row[column])
            left = np.flatnonzero(touched)
            yield left.tolist(), RationalVector(row[left], denominator)
            row[left], touched[left] = 0, False

    def numerator_bits(self) -> float:
        r"""
        Return a `b` such that all remainders have numerators below `2^b` in absolute value.

        It follows the division of all rows at once. For each column it keeps a bound on the entries, as a
        logarithm, and a multiple of their denominators, as powers of a coprime base of the leading coefficients.
        """
        plan, both, (sources, count) = self.plan, self._both, self.plan.coefficients
        leading = abs(both.coefficients[both.starts[: self._divisors]])
        base = coprime_base(leading[np.unique(sources[:count])])
        powers = np.array([[remove(c, b)[1] for b in base] for c in leading], np.int64)
        logs = _logarithms(both.coefficients)
        sizes = np.full(len(plan.terms), -np.inf)
        denominators = np.zeros((len(sizes), len(base)), np.int64)
        for columns, source in self._targets:
            sizes[columns] = np.maximum(sizes[columns], logs[both.starts[source] : both.starts[source + 1]])
        for rows in np.array_split(np.argsort(plan.columns[plan.starts[:count]]), count // 1000 + 1):
            own = both.starts[sources[rows]], logs, powers[sources[rows]]
            compiled("f4").follow_division(plan, rows, *own, sizes, denominators)
        bits = sizes + denominators @ np.array([log2(int(b)) for b in base])
        return 1.001 * bits.max(initial=0) + 8  # far more than the rounding errors

    def is_exact(self, modular: bool | None = None) -> bool:
        r"""Return whether all remainders are zero; ``modular`` chooses the way, by default the cheaper."""
        bits = self.numerator_bits()
        if modular is None:  # estimates in nanoseconds
            entries, rows = len(self.plan.columns), len(self._targets)
            each_prime = 100_000 + 150 * len(self._both.columns) + entries * (5 + rows / 8)
            modular = bits / 30 * each_prime < rows * (
                entries * (100 + bits / 50) + 2000 * self.plan.coefficients[1]
            )
        if not modular:
            return not any(columns for columns, _ in self.remainders())
        for _, kernel, image in islice(modular_images(self._both), int(bits / 30) + 1):
            if len(self._run(kernel, "remainders", image).columns):
                return False
        return True


def rational_remainders(vectors: Sequence[Vector], basis: Sparse, order: ModuleOrder) -> list[Vector]:
    r"""Return the remainders by a Gröbner basis in the form that :func:`integral` gives."""
    return scaled_remainders(*integral(vectors, order), basis, order)


def scaled_remainders(
    multiples: Sparse, factors: Sequence[mpz], basis: Sparse, order: ModuleOrder
) -> list[Vector]:
    r"""Return the remainders of vectors that are given as :func:`integral` returns them."""
    division = Division(basis, multiples, order)
    term = division.plan.term_list().__getitem__
    return [
        dict(zip(map(term, columns), RationalVector(row, denominator * factor).entries(), strict=True))
        for (columns, (row, denominator)), factor in zip(division.remainders(), factors, strict=True)
    ]
