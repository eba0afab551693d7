r"""
The forms in which a quasi-cyclic code may be given.
"""

from collections.abc import Iterator
from numbers import Integral
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.matrix.constructor import matrix
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element, Matrix, Vector
from sage.structure.parent import Parent

from sage_bms._arguments.elements import check_array_field, read_element, warn_of_digits
from sage_bms._arguments.integers import read_count
from sage_bms._arguments.notices import warn
from sage_bms._arguments.polynomials import read_polynomial
from sage_bms._arguments.words import is_sequence
from sage_bms._types import Array, ElementLike, Field, FieldElement, PolynomialLike, SageMatrix, TableLike
from sage_bms.codes.core.layout import LAYOUTS, Layout
from sage_bms.univariate.triangular_basis import TriangularBasis, binomial, check_blocks

#: Rows of polynomials, a submodule, a generator matrix or a code; see :class:`~sage_bms.QuasiCyclicCode`.
GeneratorsLike: TypeAlias = TableLike

_POLYNOMIALS = (
    Polynomial,
    MPolynomial,
    PolynomialQuotientRingElement,
    LaurentPolynomial,
)


def _is_fraction(value: object) -> bool:
    # Fractions over small prime fields have a class of their own, so the parent is asked.
    return isinstance(value, Element) and isinstance(value.parent(), FractionField_generic)


def _is_polynomial(value: object) -> bool:
    return isinstance(value, _POLYNOMIALS) or _is_fraction(value)


class BlockRows(NamedTuple):
    r"""Rows of ``blocks`` polynomials of degree below ``m``, which are taken modulo `x^m` less the ``twist``."""

    ring: Parent
    m: int
    blocks: int
    rows: list[list[Polynomial]]
    twist: FieldElement

    def basis(self) -> TriangularBasis:
        r"""Return the basis of the code that the rows generate."""
        return TriangularBasis(self.ring, self.m, self.blocks, self.rows, twist=self.twist)


def read_twist(field: Field, twist: ElementLike | None) -> FieldElement:
    r"""Return the nonzero element that ``twist`` stands for; ``None`` is 1, and -1 is itself in any field."""
    if twist is None:
        return field.one()
    if isinstance(twist, Integral) and twist == -1:
        return -field.one()
    warn_of_digits(field, [twist])
    try:
        element = read_element(field, twist)
    except (TypeError, ValueError) as error:
        raise type(error)(f"the twist must be an element of {field}: {error}") from None
    if not element:
        raise ValueError(f"the twist must not be zero, as {twist} is in {field}")
    return element


def as_generator_matrix(source: GeneratorsLike) -> SageMatrix | None:
    r"""Return the generator matrix that ``source`` is or has, or ``None`` if it stands for polynomials."""
    if isinstance(source, AbstractLinearCodeNoMetric):
        return source.generator_matrix()
    if isinstance(source, Parent) and hasattr(source, "basis_matrix") and source.base_ring().is_field():
        return source.basis_matrix()
    if isinstance(source, Matrix) and not _is_polynomial(source.base_ring().zero()):
        return source
    return None


def basis_of_matrix(
    generator: SageMatrix, m: int | None, layout: str | None, field: Field | None, twist: ElementLike | None
) -> tuple[TriangularBasis, str]:
    r"""Return the basis and the layout of a matrix's row space, with the largest blocks that it has."""
    field, n = _finite_field(generator.base_ring() if field is None else field), generator.ncols()
    if generator.base_ring() is not field:
        warn_of_digits(field, generator.list())
        generator = matrix(field, generator.nrows(), n, [read_element(field, a) for a in generator.list()])
    a = read_twist(field, twist)
    if not n:
        raise ValueError("a code must have a positive length")
    if m is not None and n % m:
        raise ValueError(f"m = {m} does not divide the length {n}")
    echelon = generator.dense_matrix().echelon_form()
    echelon = echelon.matrix_from_rows(range(echelon.rank()))
    for size in [m] if m else map(int, Integer(n).divisors()[:0:-1]):
        for name in LAYOUTS if layout is None else [layout]:
            places = Layout(name, n // size, size).places()
            if _is_invariant(echelon, places, a):
                ring = PolynomialRing(field, "x")
                rows = _polynomial_rows(ring, echelon, places)
                return TriangularBasis(ring, size, n // size, rows, echelon.nrows(), a), name
    where = "in either layout" if layout is None else f"in the layout {layout!r}"
    kind = "quasi-cyclic" if a == 1 else f"quasi-twisted by {a}"
    raise ValueError(f"the code is not {kind} {where}, with blocks of size {m or 'above 1'}")


def _is_invariant(echelon: SageMatrix, places: Array, twist: FieldElement) -> bool:
    if not (k := echelon.nrows()):
        return True
    source = np.empty(places.size, np.int64)
    source[places] = np.roll(places, 1, axis=1)
    for rows in (echelon.matrix_from_rows([0, k // 2, k - 1]), echelon):  # a few rows refute most guesses
        turned = rows.matrix_from_columns(source.tolist())
        for place in places[:, 0].tolist() if twist != 1 else ():
            turned.rescale_col(place, twist)
        if turned != turned.matrix_from_columns(echelon.pivots()) * echelon:
            return False
    return True


def _polynomial_rows(ring: Parent, echelon: SageMatrix, places: Array) -> Iterator[list[Polynomial]]:
    # Neighbouring rows lie in the same block; in a shuffled order, a few of them span the module.
    for i in Random(0).sample(range(echelon.nrows()), echelon.nrows()):
        entries = echelon.row(i).list()
        yield [ring([entries[place] for place in block]) for block in places.tolist()]


def read_generators(
    source: GeneratorsLike, m: int | None, field: Field | None, twist: ElementLike | None = None
) -> BlockRows:
    r"""Return the rows that ``source`` stands for. Those in a quotient ring tell `m` and the twist."""
    rows, index, samples = _rows(source)
    samples += [entry for row in rows for entry in row]
    parents = {id(entry.parent()): entry.parent() for entry in samples if _is_polynomial(entry)}
    if field is None and parents:
        rings = [parent.base_ring() for parent in parents.values()]
        field = next((ring for ring in rings if ring.characteristic()), None)
    for parent in parents.values():
        if parent.ngens() != 1:
            raise ValueError(f"the generators must be polynomials in one variable, not in {parent.ngens()}")
    moduli = [
        p.modulus().monic() for p in parents.values() if isinstance(p.zero(), PolynomialQuotientRingElement)
    ]
    if moduli:
        m = m or int(moduli[0].degree())
    if m is None:
        raise ValueError("m, the size of the blocks, must be given with polynomials")
    check_blocks(m, index)
    field = _finite_field(_coefficient_field([*samples, twist]) if field is None else field)
    ring = PolynomialRing(field, _variable(list(parents.values())))
    moduli = [read_polynomial(ring, modulus) for modulus in moduli]
    a = -moduli[0][0] if twist is None and moduli and moduli[0][0] else read_twist(field, twist)
    modulus = ring.gen() ** m - a
    for other in moduli:
        if other != modulus:
            raise ValueError(
                f"the generators are taken modulo {other}, not {binomial(m, a)}: "
                "the blocks of a quasi-cyclic or quasi-twisted code share one modulus x^m - a"
            )
    check_array_field(field, source)
    return BlockRows(
        ring, m, index, [[_polynomial(ring, entry, modulus) for entry in row] for row in rows], a
    )


def warn_of_other_readings(source: GeneratorsLike, read: BlockRows) -> None:
    r"""Warn if the lists from which ``read`` was made may well have meant another code."""
    if not _is_list(source):
        return
    entries = [entry for row in _rows(source)[0] for entry in row]
    field, m, index = read.ring.base_ring(), read.m, read.blocks
    warn_of_digits(field, (c for entry in entries for c in (entry if _is_list(entry) else [entry])))
    if digits := next((entry for entry in entries if _is_digits(field, entry)), None):
        warn(
            f"the string {digits!r} is read as one number, and so as a constant polynomial. For a list of "
            f"coefficients write list(map(int, {digits!r})); from_octal reads octal"
        )
    elif m > 1 and index >= min(m, 3) and not any(_is_list(e) or _is_polynomial(e) for e in entries):
        warn(
            f"each number is read as a constant polynomial, which gives {index} blocks and the length "
            f"{index * m}. For one row of coefficient lists write [[[1, 0], [1, 1]]], for the rows of a "
            "generator matrix matrix(rows), for a shift s x^s; for constants, make one of them a polynomial"
        )


def _rows(source: GeneratorsLike) -> tuple[list[list[PolynomialLike]], int, list[PolynomialLike]]:
    r"""Return the rows, their length, and any further elements that tell the ring."""
    if isinstance(source, Matrix):
        rows, index, samples = list(map(list, source.rows())), source.ncols(), [source.base_ring().zero()]
    elif isinstance(source, Parent) and hasattr(source, "ambient_module"):
        rows, index = list(map(list, source.gens())), int(source.ambient_module().degree())
        samples = [source.base_ring().zero()]
    elif _is_list(source):
        rows = list(source) if all(map(_is_list, source)) else [source]
        rows, index, samples = list(map(list, rows)), len(rows[0]) if rows else 0, []
    else:
        raise TypeError(
            f"the generators must be rows of polynomials, a submodule, a matrix or a code, not {source!r}"
        )
    if not index:
        raise ValueError("there must be at least one generator, with at least one block")
    if any(len(row) != index for row in rows):
        raise ValueError(
            "all generators must have the same number of blocks; "
            "one row of coefficient lists is written [[[1], [1, 1]]]"
        )
    return rows, index, samples


def _is_list(value: object) -> bool:
    return isinstance(value, Vector) or (is_sequence(value) and not isinstance(value, str))


def _is_digits(field: Field, entry: object) -> bool:
    r"""Return whether an entry looks like those of the tables, which print one digit for each coefficient."""
    return isinstance(entry, str) and len(entry) > 1 and entry.isdigit() and field.order() <= 10


def _variable(parents: list[Parent]) -> str:
    if not parents:
        return "x"
    is_quotient = isinstance(parents[0].zero(), PolynomialQuotientRingElement)
    return (parents[0].polynomial_ring() if is_quotient else parents[0]).variable_names()[0]


def _coefficient_field(entries: list[PolynomialLike]) -> Parent:
    for entry in entries:
        for value in entry if _is_list(entry) else [entry]:
            if isinstance(value, Element) and not (isinstance(value, Integral) or _is_polynomial(value)):
                return value.parent()
    raise ValueError(
        "the field must be given when the generators hold integers only, or polynomials over no finite field"
    )


def _finite_field(field: object) -> Field:
    if not (
        isinstance(field, Parent) and hasattr(field, "is_field") and field.is_field() and field.is_finite()
    ):
        raise ValueError(f"a code lies over a finite field, and {field} is none")
    return field


def _polynomial(ring: Parent, entry: PolynomialLike, modulus: Polynomial) -> Polynomial:
    r"""Return the remainder modulo `x^m - a` that an entry stands for."""
    field, m, twist = ring.base_ring(), int(modulus.degree()), -modulus[0]
    if _is_fraction(entry):
        divisor, inverse, _ = _polynomial(ring, entry.denominator(), modulus).xgcd(modulus)
        if divisor.degree():
            raise ValueError(f"the denominator of {entry} has no inverse modulo {binomial(m, twist)}")
        return _polynomial(ring, entry.numerator(), modulus) * inverse // divisor % modulus
    if isinstance(entry, PolynomialQuotientRingElement):
        entry = entry.lift()
    if isinstance(entry, MPolynomial | LaurentPolynomial) or (
        isinstance(entry, Polynomial) and entry.parent().is_sparse()
    ):
        folded, constants = [field.zero()] * m, PolynomialRing(entry.base_ring(), "x")
        for exponent, coefficient in entry.dict().items():
            turns, place = divmod(int(exponent if isinstance(exponent, Integral) else exponent[0]), m)
            folded[place] += read_polynomial(ring, constants(coefficient))[0] * twist**turns
        entry = ring(folded)
    return read_polynomial(ring, entry) % modulus


def read_shift_table(table: TableLike, m: int, field: Field) -> list[list[Polynomial]]:
    r"""
    Return the rows of polynomials of a table of shifts.

    EXAMPLES::

        sage: from sage_bms.codes.families.quasi_cyclic.generators import read_shift_table
        sage: read_shift_table([[0, -1, 9, (1, 3)]], 7r, GF(2))
        [[1, 0, x^2, x^3 + x]]
    """
    rows = table.rows() if isinstance(table, Matrix) else table
    if not (_is_list(rows) and all(map(_is_list, rows))):
        raise TypeError(f"the table must be a list of rows of shifts, not {table!r}")
    if len(lengths := set(map(len, rows))) != 1 or 0 in lengths:
        raise ValueError("the table must have rows of one positive length")
    check_blocks(m, lengths.pop())
    ring = PolynomialRing(_finite_field(field), "x")

    def block(entry: TableLike) -> Polynomial:
        if entry is None or (not _is_list(entry) and read_count("a shift", entry, -1) == -1):
            return ring.zero()
        shifts = (read_count("a shift in a list", s, 0) for s in (entry if _is_list(entry) else [entry]))
        return sum((ring.one().shift(s % m) for s in shifts), ring.zero())

    return [list(map(block, row)) for row in rows]


def read_octal(source: GeneratorsLike, m: int, digit_order: str) -> list[list[list[int]]]:
    r"""
    Return the coefficients, lowest degree first, of rows of binary polynomials in octal notation.

    EXAMPLES::

        sage: from sage_bms.codes.families.quasi_cyclic.generators import read_octal
        sage: read_octal([13], 7, "highest_first"), read_octal(["13"], 7, "lowest_first")
        ([[[1, 1, 0, 1]]], [[[1, 0, 1, 1]]])
    """
    if digit_order not in ("highest_first", "lowest_first"):
        raise ValueError(f"digit_order must be 'highest_first' or 'lowest_first', not {digit_order!r}")
    if not _is_list(source):
        raise TypeError(f"the generators must be a row, or rows, of octal numbers, not {source!r}")
    return [[_octal_bits(number, m, digit_order) for number in row] for row in _rows(source)[0]]


def _octal_bits(number: object, m: int, digit_order: str) -> list[int]:
    digits = str(number)
    if not isinstance(number, str | Integral) or not digits or set(digits) - set("01234567"):
        raise ValueError(f"{number!r} is not written in the digits 0 to 7")
    bits = f"{int(digits, 8):b}"
    bits = (bits[::-1] if digit_order == "highest_first" else bits).rstrip("0")
    if len(bits) > m:
        raise ValueError(f"the octal number {digits} has degree {len(bits) - 1}, which is not below m = {m}")
    return list(map(int, bits))
