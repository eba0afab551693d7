r"""
Reading erasures: as a mask with a one at each erased place, or as a list of the places.
"""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from sage.modules.free_module_element import FreeModuleElement
from sage.sets.cartesian_product import CartesianProduct
from sage.structure.element import Element, Matrix

from sage_bms._arguments.integers import read_integer
from sage_bms._arguments.notices import warn
from sage_bms._arguments.words import is_sequence
from sage_bms._types import Array, BatchLike, ErasuresLike, WordLike


def read_mask(marks: ErasuresLike, length: int) -> Array:
    r"""Return the booleans for a vector or a list of ``length`` zeros and ones."""
    if not is_sequence(marks) or len(marks) != length:
        raise ValueError(f"the erasure vector must have length {length}; give a list of places as erasures=")
    if isinstance(marks, FreeModuleElement) and marks.base_ring().cardinality() == 2:
        erased = np.zeros(length, bool)
        erased[marks.nonzero_positions()] = True
        return erased
    if isinstance(marks, np.ndarray) and marks.ndim == 1 and marks.dtype != object:
        return _flags(np.asarray(marks))
    return _flags(np.array([0 if mark == 0 else 1 if mark == 1 else -1 for mark in marks]))


def _flags(marks: Array) -> Array:
    if marks.dtype != bool and ((marks != 0) & (marks != 1)).any():
        raise ValueError(
            "erasures must be marked by 0 and 1, or by booleans; for several words, use decode_many"
            if marks.ndim == 1
            else "erasures must be marked by 0 and 1, or by booleans"
        )
    return np.ascontiguousarray(marks, dtype=bool)


def read_erasures(erasures: ErasuresLike, length: int) -> Array | None:
    r"""
    Return the booleans for a list of places or for a mask, or ``None`` if nothing is given.

    Booleans and elements of characteristic 2 make a mask, and so do ``length`` zeros and ones,
    which would name a place twice. Other integers are places, as are a dictionary's keys.

    EXAMPLES::

        sage: from sage_bms._arguments.erasures import read_erasures
        sage: read_erasures([1, 2], 4).tolist()
        [False, True, True, False]
        sage: read_erasures([0, 1, 1, 0], 4).tolist()
        [False, True, True, False]
    """
    places = read_erased_places(erasures, length)
    if places is None:
        return None
    erased = np.zeros(length, bool)
    erased[places] = True
    return erased


def read_erased_places(erasures: ErasuresLike, length: int) -> Array | None:
    r"""Return the sorted places that :func:`read_erasures` marks, and make no mask for a list of them."""
    if erasures is None:
        return None
    if isinstance(erasures, np.ndarray) and erasures.dtype == bool and erasures.shape == (length,):
        return np.flatnonzero(erasures)
    if (
        isinstance(erasures, range)
        and 0 <= erasures.start < erasures.stop <= length > 2
        and erasures.step > 0
    ):
        return np.arange(erasures.start, erasures.stop, erasures.step)
    if not isinstance(erasures, Iterable | FreeModuleElement) or isinstance(erasures, str):
        raise TypeError(f"the erasures must be a list of places or a mask, not {erasures!r}")
    if isinstance(erasures, Mapping) and not all(erasures.values()):
        warn("every key of a dictionary is read as an erased place, even if its value is zero")
    marks = list(erasures)
    if not marks:
        return None
    moduli = {mark.parent().characteristic() for mark in marks if isinstance(mark, Element)} - {0}
    is_mask = 2 in moduli or (moduli and len(marks) == length)
    if is_mask or any(isinstance(mark, bool | np.bool_) for mark in marks):
        if len(marks) != length:
            raise ValueError(f"a mask of erasures must have length {length}, not {len(marks)}")
        return np.flatnonzero(read_mask(marks, length))
    places = [read_integer("an erased place", mark) for mark in marks]
    if set(places) <= {0, 1}:
        could_be_places = len(set(places)) == len(places) and max(places) < length
        if len(places) == length and not could_be_places:
            return np.flatnonzero(places)
        if (len(places) == length or len(places) > 2) and not isinstance(erasures, set | frozenset | range):
            warn(
                f"the erasures are read as the places {sorted(set(places))}; "
                f"for a mask, give {length} booleans, and for places, name each once in a set"
            )
    for place in (min(places), max(places)):
        if not 0 <= place < length:
            raise ValueError(f"the erased place {place} does not lie between 0 and {length - 1}")
    return np.array(sorted(places))


def read_erasure_count(number: int, most: int) -> int:
    r"""Return a number of erasures, of which a decoder takes at most ``most``."""
    if not 0 <= (count := read_integer("the number of erasures", number)) <= most:
        raise ValueError(f"the number of erasures must lie between 0 and {most}")
    return count


def split_erasures(word: WordLike, erasures: ErasuresLike, length: int) -> tuple[WordLike, Array | None]:
    r"""
    Return a word by itself and its erasures, which come as ``erasures`` or in a pair ``(word, mask)``.

    EXAMPLES::

        sage: from sage_bms._arguments.erasures import split_erasures
        sage: split_erasures(([5, 6, 7], vector(GF(2), [0, 0, 1])), None, 3)
        ([5, 6, 7], array([False, False,  True]))
    """
    if not isinstance(word, FreeModuleElement):
        if isinstance(word, CartesianProduct.Element):
            word = tuple(word)
        if isinstance(word, Matrix) or (isinstance(word, np.ndarray) and word.ndim > 1):
            raise ValueError("a word has one dimension; for several words, use decode_many")
        if isinstance(word, tuple | list) and word and is_sequence(word[0]) and not isinstance(word[0], str):
            if len(word) != 2:
                raise ValueError("a word holds symbols, not lists; for several words, use decode_many")
            if erasures is not None:
                raise ValueError("the erasures are given twice: in a pair with the word, and as erasures=")
            return word[0], read_mask(word[1], length)
    return word, read_erasures(erasures, length)


def read_batch_erasures(erasures: BatchLike, shape: tuple[int, ...]) -> Callable[[slice], Array | None]:
    r"""Return the function that gives the booleans for some rows of a batch of masks, or ``None``."""
    if erasures is None:
        return lambda rows: None
    if isinstance(erasures, Matrix) or (is_sequence(erasures) and not isinstance(erasures, np.ndarray)):
        if not all(is_sequence(row) and len(row) == shape[1] for row in erasures):
            raise ValueError(f"the erasures must have shape (count, {shape[1]}): a mask for each word")
        if not any(isinstance(row, FreeModuleElement | bytes) for row in erasures):
            marks = np.array(erasures)
        else:
            marks = np.array([read_mask(row, shape[1]) for row in erasures])
    else:
        marks = np.asarray(erasures)
    if marks.shape != shape and (marks.size or shape[0]):
        raise ValueError(f"the erasures have shape {marks.shape}, but the words {shape}")
    return lambda rows: _flags(marks.reshape(shape)[rows])


def read_shared_erasures(erasures: BatchLike, shape: tuple[int, int]) -> Callable[[slice], Array | None]:
    r"""Do as :func:`read_batch_erasures`, but take also the erasures of one word for all, and give them so."""
    if isinstance(erasures, np.ndarray) and erasures.shape == shape and shape[0] and not erasures.strides[0]:
        erasures = _flags(erasures[0])
    if (
        isinstance(erasures, Matrix)
        or getattr(erasures, "ndim", 1) > 1
        or (is_sequence(erasures) and len(erasures) > 0 and is_sequence(erasures[0]))
    ):
        return read_batch_erasures(erasures, shape)
    erased = read_erasures(erasures, shape[1])
    return lambda rows: erased
