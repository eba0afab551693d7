r"""
Reading words, messages and batches of them.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from numbers import Integral

import numpy as np
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix

from sage_bms._arguments.elements import (
    check_array_field,
    has_digits,
    holds_digits,
    how_to_write,
    warn_of_digits,
)
from sage_bms._arguments.notices import warn
from sage_bms._types import Array, BatchLike, Field, ScalarCoder, WordLike

BYTES = bytes | bytearray | memoryview


def is_sequence(value: object) -> bool:
    r"""Return whether ``value`` lists its entries in order, as a word must."""
    return (
        value.ndim > 0 if isinstance(value, np.ndarray) else isinstance(value, FreeModuleElement | Sequence)
    )


def check_symbols(integers: Array, order: int, field: Field) -> None:
    r"""Raise an error unless each integer stands for an element of ``field``, which has this order."""
    if not integers.size or (integers.dtype.kind == "u" and 1 << 8 * integers.itemsize <= order):
        return
    for extreme in (int(integers.min()), int(integers.max())):
        if not 0 <= extreme < order:
            raise ValueError(f"the symbol {extreme} lies outside {field}")


def read_word(
    arithmetic: ScalarCoder, word: WordLike, length: int, name: str = "word", reduce: bool = False
) -> Array:
    r"""
    Return a new array of the scalars of a word over a finite field.

    INPUT:

    - ``arithmetic`` -- that of the field
    - ``word`` -- a vector, a list, an array or bytes; integers are symbols, from 0 to `q - 1`
    - ``length`` -- the length that it must have
    - ``name`` -- (default: ``"word"``) what errors call it
    - ``reduce`` -- (default: ``False``) whether to take also what Sage's ``vector`` or spaces do: 0, an iterator, and
      other integers modulo `p`. Outside a prime field these must be in a Sage vector, with no symbol from `p` on

    EXAMPLES::

        sage: from sage_bms._arguments.words import read_word
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: read_word(arithmetic(GF(7)), [1, 2, -1], 3, reduce=True).tolist()
        [1, 2, 6]
        sage: read_word(arithmetic(GF(7)), [1, 2, -1], 3)
        Traceback (most recent call last):
        ...
        ValueError: the symbol -1 lies outside Finite Field of size 7
    """
    field, is_vector = arithmetic.field, isinstance(word, FreeModuleElement)
    if not is_vector and not is_sequence(word):
        if reduce and isinstance(word, Iterator):
            word = list(islice(word, length + 1))
        elif reduce and isinstance(word, Integral | Element) and not isinstance(word, Matrix) and word == 0:
            word = [0] * length
        else:
            raise TypeError(f"a {name} must be a vector or a list, not {type(word).__name__}")
    if len(word) != length:
        raise ValueError(f"the {name} has length {len(word)}, but must have length {length}")
    if is_vector and word.base_ring() is field:
        return arithmetic.encode(word)
    check_array_field(field, word)
    try:
        _check_integers(field, word)
    except ValueError:
        if not reduce or (has_digits(field) and not is_vector):
            raise
        if holds_digits(field, (symbol for symbol in word if is_vector and symbol < field.order())):
            warn_of_digits(field, word)  # as ``in`` would say nothing
            raise
        return arithmetic.encode(_residues(field, word, name) if is_vector else word)
    scalars = arithmetic.encode(word)
    if is_vector and QQ.has_coerce_map_from(word.base_ring()):
        warn_of_digits(field, word)
    return scalars


def read_received(arithmetic: ScalarCoder, word: WordLike, length: int) -> Array:
    r"""Return the scalars of a word that may be damaged: only Sage's vectors and 0 are reduced."""
    return read_word(arithmetic, word, length, reduce=isinstance(word, Element | Integral))


def _residues(field: Field, word: FreeModuleElement, name: str) -> FreeModuleElement:
    if holds_digits(field, word):
        p = field.characteristic()
        warn(f"a {name} over the integers is reduced modulo {p} in {field}; {how_to_write(field)}")
    return word.change_ring(field)


def _check_integers(field: Field, word: WordLike) -> None:
    if isinstance(word, np.ndarray) and word.dtype.kind in "iu":
        check_symbols(np.asarray(word), int(field.order()), field)
        return
    kinds = {kind for kind in set(map(type, word)) if issubclass(kind, Integral)}
    if integers := [symbol for symbol in word if type(symbol) in kinds]:
        check_symbols(np.array([int(min(integers)), int(max(integers))], object), int(field.order()), field)


def read_message(arithmetic: ScalarCoder, message: WordLike, length: int, coerce: bool = True) -> Array:
    r"""
    Return the scalars of a message, which is read as a word is.

    With ``coerce``, a Sage vector over the integers is reduced modulo `p`, as by Sage's encoders.
    Either way there is a warning if the other reading gives another message.

    EXAMPLES::

        sage: from sage_bms._arguments.words import read_message
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: read_message(arithmetic(GF(4)), [2, 1], 2).tolist()
        [2, 1]
        sage: read_message(arithmetic(GF(4)), vector([2, 1]), 2).tolist()
        doctest:...: UserWarning: a message over the integers is reduced modulo 2...
        [0, 1]
    """
    field = arithmetic.field
    is_foreign = isinstance(message, FreeModuleElement) and message.base_ring() is not field
    has_two_readings = is_foreign and holds_digits(field, message)
    if coerce and has_two_readings:
        message = _residues(field, message, "message")
    return read_word(arithmetic, message, length, "message", reduce=not has_two_readings)


def read_batch(
    arithmetic: ScalarCoder,
    batch: BatchLike,
    length: int,
    name: str = "words",
    write: Callable[[Array], Array] | None = None,
) -> Array:
    r"""
    Return integers of shape ``(count, length)``; an array of integers is neither copied nor checked.

    INPUT:

    - ``arithmetic`` -- that of a finite field
    - ``batch`` -- an array, a Sage matrix, or a list of words, which may be empty
    - ``length`` -- that of a row
    - ``name`` -- (default: ``"words"``) what errors call the rows
    - ``write`` -- (default: ``None``, for the digits) the map from scalars to the integers
      that stand for them, for rows that hold field elements

    EXAMPLES::

        sage: from sage_bms._arguments.words import read_batch
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: F.<a> = GF(4)
        sage: read_batch(arithmetic(F), [vector([a, 1]), bytes([3, 0]), [0, 2]], 2).tolist()
        [[2, 1], [3, 0], [0, 2]]
    """
    field = arithmetic.field
    if isinstance(batch, np.ndarray) and batch.dtype != object:
        check_array_field(field, batch)
        array = np.zeros((0, length), np.uint8) if batch.shape == (0,) else np.asarray(batch)
        _check_shape(array.shape, length, name)
        if array.dtype.kind not in "iub":
            raise TypeError(f"the {name} must be integers, not {array.dtype.name}")
        return array
    if isinstance(batch, Matrix | np.ndarray) and (isinstance(batch, Matrix) or batch.ndim > 1):
        _check_shape(batch.dimensions() if isinstance(batch, Matrix) else batch.shape, length, name)
    elif isinstance(batch, memoryview) or (not is_sequence(batch) and hasattr(batch, "__array__")):
        return read_batch(arithmetic, np.asarray(batch), length, name, write)
    elif not is_sequence(batch):
        raise TypeError(f"the {name} must be an array, a matrix or a list, not {type(batch).__name__}")
    rows = list(batch)
    for i, row in enumerate(rows):
        if not is_sequence(row) or len(row) != length:
            found = f"row {i} has length {len(row)}" if is_sequence(row) else "this is a single row"
            raise ValueError(f"the {name} must have shape (count, {length}), but {found}")
    if rows and field.order() <= 256 and all(isinstance(row, bytes | bytearray) for row in rows):
        return np.frombuffer(b"".join(rows), np.uint8).reshape(-1, length)
    result = np.empty((len(rows), length), object)
    if field.order() <= 1 << 64 and not isinstance(batch, np.ndarray):
        result = np.empty(result.shape, np.int64 if field.order() <= 1 << 63 else np.uint64)
    for i, row in enumerate(rows):
        result[i] = _integers(arithmetic, row, name, write or arithmetic.to_integers)
    return result


def _check_shape(shape: tuple[int, ...], length: int, name: str) -> None:
    if len(shape) != 2 or shape[1] != length:
        raise ValueError(f"the {name} must have shape (count, {length}), not {shape}")


def _integers(arithmetic: ScalarCoder, row: WordLike, name: str, write: Callable[[Array], Array]) -> Array:
    r"""Return the integers of one row of a batch, checked."""
    field = arithmetic.field
    if isinstance(row, FreeModuleElement) and row.base_ring() is field:
        return write(arithmetic.encode(row))
    check_array_field(field, row)
    kinds = {row.dtype.type} if isinstance(row, np.ndarray) and row.dtype != object else set(map(type, row))
    others = [kind for kind in kinds if not issubclass(kind, Integral | np.bool_) or kind is np.timedelta64]
    if not all(issubclass(kind, Element | np.ndarray) for kind in others):
        raise TypeError(f"the {name} must be integers or field elements, not {others[0].__name__}")
    if others:
        return write(read_word(arithmetic, row, len(row)))
    if isinstance(row, FreeModuleElement):
        warn_of_digits(field, row)
    integers = np.asarray(row) if isinstance(row, np.ndarray) else np.array(list(map(int, row)), object)
    if integers.dtype == object:
        with suppress(OverflowError):
            integers = integers.astype(np.int64)
    check_symbols(integers, int(field.order()), field)
    return integers
