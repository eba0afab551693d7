r"""
Arithmetic on NumPy arrays of field elements, with or without the compiled kernel.

:func:`arithmetic` picks one of two classes with the same methods, so that an
algorithm written on them serves every exact field. A *scalar* is what an array
holds: an integer for :class:`KernelArithmetic`, a Sage element for
:class:`Arithmetic`. Either is false exactly when it is zero.

EXAMPLES::

    sage: from sage_bms.kernels.arithmetic import arithmetic
    sage: F.<a> = GF(16)
    sage: A = arithmetic(F)
    sage: v = A.encode([a, a^4, 1]); v
    array([2, 3, 1], dtype=uint8)
    sage: A.decode(A.mul(v, v))
    [a^2, a^2 + 1, 1]
    sage: B = arithmetic(QQ)
    sage: B.dot(B.encode([1/2, 3]), B.encode([1, 1]))
    7/2
"""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import accumulate
from operator import mul

import numpy as np
from sage.modules.free_module_element import FreeModuleElement

from sage_bms._arguments.elements import check_array_field, check_exact_field, is_same_field, read_element
from sage_bms._compat import computes_in_pari, element_from_integer, integer_from_element
from sage_bms._types import (
    Array,
    CompiledField,
    CompiledObject,
    ElementLike,
    Field,
    FieldElement,
    Message,
    Operand,
    SageVector,
    Scalar,
)
from sage_bms.kernels.confinement import cached_property, check_thread
from sage_bms.kernels.loader import chosen_simd, compiled

Shape = int | tuple[int, ...]


class Arithmetic:
    r"""
    Arrays of Sage elements of an exact field.

    ``add``, ``sub``, ``mul``, ``neg`` and ``inv`` take scalars or arrays, broadcast
    as NumPy does and return something new. ``axpy`` and ``eliminate`` work in place.

    Never hand a bare Sage element to NumPy, which reads a rational as a float and an
    algebraic number as a list: :meth:`array` and :meth:`full` wrap them safely.
    """

    #: The C field for other kernels to compute in, or ``None`` on the generic path.
    kernel: CompiledField = None
    #: Whether the kernel was demanded, so that work past its limits is refused rather than done in Python.
    is_forced = False
    dtype: np.dtype = np.dtype(object)
    _is_pari = False

    def __init__(self, field: Field) -> None:
        self.field = field
        self.zero: Scalar = field.zero()
        self.one: Scalar = field.one()
        self._is_pari = computes_in_pari(field)

    def _check_thread(self) -> None:
        if self.kernel is None:
            check_thread()
        if self._is_pari and threading.current_thread() is not threading.main_thread():
            raise RuntimeError(
                "Sage computes in this field with PARI, which crashes outside the main thread; "
                "call from the main thread, or use a pool of processes"
            )

    def __reduce__(self) -> tuple[object, ...]:
        return arithmetic, (self.field, None if self.kernel else "generic")

    def scalar(self, value: ElementLike) -> Scalar:
        r"""Return the scalar for anything that stands for a field element."""
        self._check_thread()
        return read_element(self.field, value)

    def element(self, scalar: Scalar) -> FieldElement:
        r"""Return the Sage element for a scalar."""
        return scalar

    def array(self, scalars: Iterable[Scalar]) -> Array:
        r"""Return a one-dimensional array of scalars."""
        self._check_thread()
        return np.fromiter(scalars, dtype=self.dtype)

    def full(self, shape: Shape, scalar: Scalar) -> Array:
        r"""Return an array that holds one scalar throughout."""
        return np.broadcast_to(self.array([scalar]).reshape(()), shape).copy()

    def zeros(self, shape: Shape) -> Array:
        r"""Return an array of zeros."""
        return self.full(shape, self.zero)

    def encode(self, values: Iterable[ElementLike]) -> Array:
        r"""Return a new one-dimensional array for a Sage vector, or for anything that lists elements."""
        check_array_field(self.field, values)
        return self.array(map(self.scalar, values))

    def decode(self, array: Array) -> list[FieldElement]:
        r"""Return the Sage elements of an array, as one flat list."""
        return array.ravel().tolist()

    def vector(self, array: Array) -> SageVector:
        r"""Return the Sage vector of a one-dimensional array."""
        check_thread()
        space = self.field ** len(array)
        # Sage fills its packed vectors far sooner from integers than from elements that are not at hand.
        order = int(self.field.order()) if self.kernel and self.field.degree() == 1 else 0
        if order == 2 or 1 << 16 < order < 1 << 31:
            return space.element_class(space, array.tolist(), order > 2, False)
        return space.element_class(space, self.decode(array), False, False)

    def vector_like(self, model: object, array: Array) -> SageVector:
        r"""Return :meth:`vector`, but over the copy of the field that the vector ``model`` has, if any."""
        field = model.base_ring() if isinstance(model, FreeModuleElement) else self.field
        if field is self.field or not is_same_field(self.field, field):
            return self.vector(array)
        theirs = arithmetic(field)
        return theirs.vector(theirs.from_integers(self.to_integers(array)))

    def message_like(self, model: object, message: Message) -> Message:
        r"""Return a message that is a vector over the field as :meth:`vector_like` would, and any other as it is."""
        is_foreign = isinstance(model, FreeModuleElement) and model.base_ring() is not self.field
        if is_foreign and isinstance(message, FreeModuleElement) and message.base_ring() is self.field:
            return self.vector_like(model, self.encode(message))
        return message

    def from_integers(self, integers: Array) -> Array:
        r"""Return the scalars for integers from 0 to `q - 1`, unchecked; a view where it can."""
        convert = element_from_integer(self.field)
        return self.array(map(convert, integers.ravel().tolist())).reshape(integers.shape)

    def to_integers(self, array: Array) -> Array:
        r"""Undo :meth:`from_integers`."""
        convert = integer_from_element(self.field)
        integers = (int(convert(a)) for a in array.flat)
        return np.fromiter(integers, dtype=np.min_scalar_type(int(self.field.order()) - 1)).reshape(
            array.shape
        )

    def are_distinct(self, array: Array) -> bool:
        r"""Return whether no scalar occurs twice in a vector."""
        return len(set(array.tolist())) == len(array)

    def _lift(self, a: Operand) -> Array:
        self._check_thread()
        return a if isinstance(a, np.ndarray) else self.full((), a)

    def add(self, a: Operand, b: Operand) -> Operand:
        return self._lift(a) + self._lift(b)

    def mul(self, a: Operand, b: Operand) -> Operand:
        return self._lift(a) * self._lift(b)

    def neg(self, a: Operand) -> Operand:
        return -a

    def sub(self, a: Operand, b: Operand) -> Operand:
        return self.add(a, self.neg(b))

    def inv(self, a: Operand) -> Operand:
        r"""Return the inverse, and zero for zero."""
        if isinstance(a, np.ndarray):
            return self.array(map(self.inv, a.flat)).reshape(a.shape)
        return ~a if a else a

    def power(self, a: Operand, exponent: int) -> Operand:
        r"""Return a scalar, or each entry of an array, to one integer power."""
        if exponent < 0:
            a, exponent = self.inv(a), -exponent
        result = self.full(a.shape, self.one) if isinstance(a, np.ndarray) else self.one
        for bit in bin(exponent)[2:]:
            result = self.mul(result, result)
            if bit == "1":
                result = self.mul(result, a)
        return result

    def powers(self, a: Operand, count: int) -> Array:
        r"""Return `1, a, \dots, a^{count - 1}`; for an array, along a new first axis."""
        result = self.full((1, *a.shape) if isinstance(a, np.ndarray) else 1, self.one)
        while len(result) < count:
            result = np.concatenate(
                [result, self.mul(result[: count - len(result)], self.mul(result[-1], a))]
            )
        return result[:count]

    def running_products(self, factors: Array) -> Array:
        r"""Return the products of the first 0, 1, 2, ... entries of a vector."""
        return self.array(accumulate(factors, mul, initial=self.one))

    def axpy(self, y: Array, c: Scalar, x: Array) -> None:
        r"""Add `c x` to the contiguous array `y`."""
        if c:
            y += self.mul(c, x)

    def dot(self, x: Array, y: Array) -> Scalar:
        r"""Return the sum of the products of two vectors' entries."""
        return np.dot(x, y) if len(x) else self.zero

    def matmul(self, left: Array, right: Array) -> Array:
        r"""Return the product of two matrices."""
        return np.dot(left, right) if left.shape[1] else self.zeros((len(left), right.shape[1]))

    def eliminate(self, y: Array, rows: Array, pivots: Array) -> None:
        r"""Take ``y[pivot]`` times each row from the vector `y`, in turn."""
        for row, pivot in zip(rows, pivots, strict=True):
            self.axpy(y, -y[pivot], row)


class KernelArithmetic(Arithmetic):
    r"""
    Arrays of the integers that stand for the elements of a finite field, computed on in C.
    """

    def __init__(self, field: Field, simd: str) -> None:
        self.field = field
        self.zero, self.one = 0, 1
        p, degree = int(field.characteristic()), int(field.degree())
        low = sum(int(c) * p**i for i, c in enumerate(field.modulus().list()[:-1])) if degree > 1 else 0
        self.kernel = compiled("field").Field(p, degree, low, simd)
        self.dtype = np.dtype(f"u{self.kernel.width}")
        self._order = p**degree
        self._to_integer = integer_from_element(field)

    @cached_property
    def _to_element(self) -> Callable[[int], FieldElement]:
        convert = element_from_integer(self.field)
        if self._order <= 256:
            return [convert(i) for i in range(self._order)].__getitem__
        return lru_cache(maxsize=None)(convert) if self._order <= 1 << 16 else convert

    @cached_property
    def _reader(self) -> CompiledObject:
        # Sage keeps one object for each element of a small field, so that its address tells which it is.
        known = [(self.field.zero(), 0), (self.field.one(), 1)]
        if self._order <= 1024:
            known += [(self._to_element(i), i) for i in range(self._order)]
        return compiled("bridge").Reader(self.kernel, known)

    def _read(self, values: Iterable[ElementLike], convert: Callable[[ElementLike], Scalar]) -> Array:
        check_thread()
        values = tuple(values)
        array = np.empty(len(values), self.dtype)
        self._reader.read(array, values, convert)
        return array

    def scalar(self, value: ElementLike) -> Scalar:
        if type(value) is int and 0 <= value < self._order:
            return value
        check_thread()
        return int(self._to_integer(read_element(self.field, value)))

    def element(self, scalar: Scalar) -> FieldElement:
        check_thread()
        return self._to_element(int(scalar))

    def zeros(self, shape: Shape) -> Array:
        return np.zeros(shape, self.dtype)

    def encode(self, values: Iterable[ElementLike]) -> Array:
        if isinstance(values, FreeModuleElement) and values.base_ring() is self.field:
            return self._read(values.list(), self._to_integer)
        check_array_field(self.field, values)
        is_integers = isinstance(values, np.ndarray) and values.dtype.kind in "iub" and values.ndim == 1
        if (
            is_integers
            and (array := np.asarray(values)).size
            and 0 <= array.min() <= array.max() < self._order
        ):
            return array.astype(self.dtype)
        values = tuple(values)
        if set(map(type, values)) == {type(self.field.one())} and all(
            a.parent() is self.field for a in values
        ):
            return self._read(values, self._to_integer)
        return self._read(values, self.scalar)

    def decode(self, array: Array) -> list[FieldElement]:
        check_thread()
        flat = array.ravel()  # a list of its integers would take five times its memory
        return list(map(self._to_element, flat.data if flat.dtype == self.dtype else flat.tolist()))

    def from_integers(self, integers: Array) -> Array:
        return np.ascontiguousarray(integers, self.dtype)

    def to_integers(self, array: Array) -> Array:
        return array

    def are_distinct(self, array: Array) -> bool:
        ascending = np.sort(array)
        return bool((ascending[1:] != ascending[:-1]).all())

    def _operands(self, a: Operand, b: Operand) -> tuple[Array, Array]:
        r"""Return a copy of ``a`` and a contiguous ``b`` in their common shape."""
        if np.shape(a) != np.shape(b):
            a, b = np.broadcast_arrays(a, b)
        return np.array(a, self.dtype, order="C"), np.ascontiguousarray(b, self.dtype)

    def add(self, a: Operand, b: Operand) -> Operand:
        if not isinstance(a, np.ndarray) and not isinstance(b, np.ndarray):
            return self.kernel.add(a, b)
        result, other = self._operands(a, b)
        self.kernel.axpy(result, 1, other)
        return result

    def mul(self, a: Operand, b: Operand) -> Operand:
        if not isinstance(a, np.ndarray):
            a, b = b, a
        if not isinstance(a, np.ndarray):
            return self.kernel.mul(a, b)
        if isinstance(b, np.ndarray):
            result, other = self._operands(a, b)
            self.kernel.multiply(result, other)
        else:
            result = np.array(a, self.dtype, order="C")
            self.kernel.scale(result, b)
        return result

    def neg(self, a: Operand) -> Operand:
        return self.mul(a, self.kernel.neg(1))

    def inv(self, a: Operand) -> Operand:
        if not isinstance(a, np.ndarray):
            return self.kernel.inv(a)
        result = np.array(a, self.dtype, order="C")
        self.kernel.invert(result)
        return result

    def running_products(self, factors: Array) -> Array:
        result = np.concatenate([self.array([1]), factors])
        self.kernel.accumulate(result)
        return result

    def axpy(self, y: Array, c: Scalar, x: Array) -> None:
        self.kernel.axpy(y, c, np.ascontiguousarray(x))

    def dot(self, x: Array, y: Array) -> Scalar:
        return self.kernel.dot(np.ascontiguousarray(x), np.ascontiguousarray(y))

    def matmul(self, left: Array, right: Array) -> Array:
        result = self.zeros((len(left), right.shape[1]))
        self.kernel.add_product(result, np.ascontiguousarray(left), np.ascontiguousarray(right))
        return result

    def eliminate(self, y: Array, rows: Array, pivots: Array) -> None:
        self.kernel.eliminate(y, rows, np.ascontiguousarray(pivots, np.int64))


@contextmanager
def kernel_limits(arithmetic: Arithmetic) -> Iterator[None]:
    r"""Leave the block at an ``OverflowError`` so that Python can take over, unless the kernel was demanded."""
    try:
        yield
    except OverflowError as error:
        if arithmetic.is_forced:
            raise ValueError(f"the compiled kernel cannot do this: {error}; use algorithm=None") from None


def _fits_kernel(field: Field) -> bool:
    return field.is_finite() and field.order() <= (1 << 64 if field.degree() == 1 else 1 << 16)


@lru_cache(maxsize=64, typed=True)
def _cached(field: Field, identity: int, simd: str | None, is_forced: bool = False) -> Arithmetic:
    check_exact_field(field)
    result = KernelArithmetic(field, simd) if simd else Arithmetic(field)
    result.is_forced = is_forced
    return result


def arithmetic(field: Field, algorithm: str | None = None) -> Arithmetic:
    r"""
    Return the arithmetic of an exact field.

    INPUT:

    - ``field`` -- an exact field
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` for the kernel wherever it applies:
      to prime fields below `2^{64}` and to other fields of at most `2^{16}` elements

    EXAMPLES::

        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: arithmetic(GF(7)).dtype, arithmetic(GF(7), "generic").dtype
        (dtype('uint16'), dtype('O'))
        sage: arithmetic(QQ, "kernel")
        Traceback (most recent call last):
        ...
        ValueError: the compiled kernel does not compute in Rational Field
    """
    if algorithm not in (None, "kernel", "generic"):
        raise ValueError(f"algorithm must be 'kernel', 'generic' or None, not {algorithm!r}")
    generic = _cached(field, id(field), None)  # by identity: equal fields may differ in their elements' type
    if algorithm != "generic" and _fits_kernel(field) and compiled("field") and compiled("bridge"):
        return _cached(field, id(field), chosen_simd(), algorithm == "kernel")
    if algorithm == "kernel" and _fits_kernel(field):
        raise ValueError("the compiled kernel is not installed; sage_bms.build_info() tells more")
    if algorithm == "kernel":
        raise ValueError(f"the compiled kernel does not compute in {field}")
    return generic
