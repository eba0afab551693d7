r"""
The integers and bytes in which standards write fields and their elements.
"""

from functools import lru_cache
from numbers import Integral

import numpy as np
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.finite_rings.conway_polynomials import conway_polynomial, exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Element, Matrix

from sage_bms._arguments.elements import check_array_field
from sage_bms._arguments.integers import read_integer
from sage_bms._arguments.polynomials import read_polynomial
from sage_bms._arguments.words import BYTES, check_symbols, is_sequence, read_word
from sage_bms._types import Array, ElementLike, Field, WordLike
from sage_bms.kernels.arithmetic import Arithmetic


def field_with_modulus(order: int, modulus: int | Polynomial | None) -> Field:
    r"""
    Return the field with this modulus, a polynomial or its base-`p` digits; with Conway's it is ``GF(order)``.

    EXAMPLES::

        sage: from sage_bms.codes.core.symbols import field_with_modulus
        sage: field_with_modulus(256, 0x187).modulus()
        x^8 + x^7 + x^2 + x + 1
        sage: field_with_modulus(256, 0x11d) is GF(256)
        True
    """
    p, degree = Integer(max(order, 0)).is_prime_power(get_data=True)
    if not degree:
        raise ValueError(f"the size of a field is a prime power, and {order} is not")
    if modulus is None:
        return GF(order)
    if degree == 1:
        raise ValueError(f"the prime field of size {order} takes no modulus")
    if isinstance(modulus, Polynomial):
        modulus = sum(int(c) * p**i for i, c in enumerate(read_polynomial(GF(p)["x"], modulus)))
    digits = read_integer("the modulus", modulus)
    if not order <= digits < 2 * order:
        raise ValueError(f"the modulus must be monic of degree {degree}: from {order} to {2 * order - 1}")
    return _extension(p, degree, digits)


@lru_cache(maxsize=16)
def _extension(p: Integer, degree: Integer, modulus: int) -> Field:
    order = p**degree
    polynomial = GF(p)["x"](Integer(modulus).digits(p))
    if not polynomial.is_irreducible():
        raise ValueError(f"the modulus {polynomial} is not irreducible")
    if exists_conway_polynomial(p, degree) and polynomial == conway_polynomial(p, degree):
        return GF(order)
    return GF(order, "a", modulus=polynomial)


@lru_cache(maxsize=4)
def _dual_basis_tables(A: Arithmetic, generator: int) -> tuple[bytes, bytes]:
    r"""Return the byte in the dual basis for each conventional one, and the inverse table."""
    if A.field.order() != 256:
        raise ValueError("the dual basis is defined for the field of 256 elements only")
    base, table = A.element(A.scalar(generator)) ** 117, [0]
    for z in A.decode(A.encode(1 << i for i in range(8))):  # the map is linear
        image = sum(int((z * base**j).trace()) << 7 - j for j in range(8))
        table += [byte ^ image for byte in table]
    if len(set(table)) < 256:
        raise ValueError("there is no dual basis, since generator^117 lies in a subfield")
    return bytes(table), bytes(map(table.index, range(256)))


class Symbols:
    r"""
    Converts between the integers that are sent and the scalars of an arithmetic.

    INPUT:

    - ``arithmetic`` -- that of a finite field
    - ``dual_generator`` -- ``None``, or the integer for the `\alpha` such that bytes hold their
      coordinates in the basis dual to the powers of `\alpha^{117}`, as in CCSDS

    EXAMPLES::

        sage: from sage_bms.codes.core.symbols import Symbols, field_with_modulus
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: symbols = Symbols(arithmetic(field_with_modulus(256, 0x187)), 2)
        sage: symbols.write_like(b"", symbols.arithmetic.encode([1, 2, 4])).hex()
        '7baf99'
    """

    def __init__(self, arithmetic: Arithmetic, dual_generator: int | None) -> None:
        self.arithmetic = arithmetic
        self._order = int(arithmetic.field.order())
        #: The least type of array that holds every symbol.
        self.dtype = np.min_scalar_type(self._order - 1)
        #: The tables of the dual basis, for ``bytes.translate``.
        self.to_sent: bytes | None = None
        self.from_sent: bytes | None = None
        if dual_generator is not None:
            self.to_sent, self.from_sent = _dual_basis_tables(arithmetic, dual_generator)

    def are_scalars(self, integers: Array) -> bool:
        r"""Return whether an array holds bytes that need neither a check nor a translation."""
        return self._order == 256 and self.to_sent is None and integers.dtype == np.uint8

    def read(self, integers: Array) -> Array:
        r"""Return a new array of the scalars for an array of integers, which it checks."""
        check_symbols(integers, self._order, self.arithmetic.field)
        return self.arithmetic.from_integers(_translate(integers.astype(self.dtype), self.from_sent))

    def write(self, scalars: Array) -> Array:
        r"""Undo :meth:`read`."""
        return _translate(self.arithmetic.to_integers(scalars).astype(self.dtype, copy=False), self.to_sent)

    def read_integers(self, block: WordLike, name: str) -> Array:
        r"""Return the integers for bytes, integers or field elements, unchecked; a view where it can."""
        if isinstance(block, BYTES):
            if self._order > 256:
                raise TypeError(f"bytes cannot hold the symbols of {self.arithmetic.field}: give a list")
            return np.frombuffer(block if memoryview(block).c_contiguous else bytes(block), np.uint8)
        if isinstance(block, Matrix) or (is_sequence(block) and _holds_rows(block)):
            raise ValueError(f"a {name} has one dimension; for several, use encode_blocks or decode_blocks")
        if isinstance(block, np.ndarray) and block.dtype.kind in "iub" and block.ndim:
            check_array_field(self.arithmetic.field, block)
            return np.asarray(block)
        if _holds_elements(block):
            return self.write(read_word(self.arithmetic, block, len(block), name))
        if is_sequence(block) and all(issubclass(kind, Integral) for kind in set(map(type, block))):
            return np.array(list(map(int, block)), dtype=object)
        raise TypeError(f"the {name} must be bytes or a sequence of integers or of field elements")

    def write_like(self, model: WordLike, scalars: Array) -> WordLike:
        r"""Return the symbols for ``scalars`` in the form of ``model``, which :meth:`read_integers` took."""
        if isinstance(model, BYTES):
            return self.write(scalars).tobytes()
        if isinstance(model, FreeModuleElement) and _holds_elements(model):
            return self.arithmetic.vector(scalars)
        if isinstance(model, np.ndarray) and not _holds_elements(model):
            return self.write(scalars)
        return self.list_like(model, scalars)

    def list_like(self, model: WordLike, scalars: Array) -> list[ElementLike]:
        r"""Return a list of field elements if ``model`` has any, and otherwise of integers."""
        has_elements = not isinstance(model, BYTES) and _holds_elements(model)
        return self.arithmetic.decode(scalars) if has_elements else self.write(scalars).tolist()


def _holds_rows(block: WordLike) -> bool:
    return len(block) > 0 and is_sequence(block[0]) and not isinstance(block[0], str)


def _holds_elements(block: WordLike) -> bool:
    r"""Return whether a sequence has elements of a finite field in it."""
    if not is_sequence(block) or (isinstance(block, np.ndarray) and block.dtype != object):
        return False
    samples = {type(symbol): symbol for symbol in block}.values()
    return any(isinstance(symbol, Element) and symbol.parent().characteristic() for symbol in samples)


def _translate(integers: Array, table: bytes | None) -> Array:
    if table is None:
        return integers
    return np.frombuffer(bytearray(integers.tobytes()).translate(table), np.uint8).reshape(integers.shape)
