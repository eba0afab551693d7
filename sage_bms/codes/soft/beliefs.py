r"""
What a receiver believes of each symbol of a batch of words.

Symbols are the integers below `q`. The *cost* of a word is the logarithm of how many times less likely it is than
the hard decisions. An impossible symbol costs a large but finite sum, so that words with fewer of them win.
"""

from typing import NoReturn

import numpy as np
from sage.rings.real_double import RDF
from sage.structure.element import Element, Matrix

from sage_bms._types import Array, BatchLike
from sage_bms.kernels.loader import compiled

#: The cost of an impossible symbol or bit.
IMPOSSIBLE = 1e9


class Beliefs:
    r"""
    The ``numbers``, of shape ``(count, n, width)``, and three arrays of shape ``(count, n)`` that are read off them.

    ``hard`` holds the likeliest symbols, ``second`` the runners-up, and ``gaps`` what it costs to choose those.
    """

    _are_bits: bool

    def __init__(self, numbers: Array, uses_kernel: bool = True) -> None:
        self.numbers = np.ascontiguousarray(numbers, np.float64)
        count, n, width = numbers.shape
        self.order = 1 << width if self._are_bits else width
        rows, kernel = self.numbers.reshape(-1, width), compiled("soft") if uses_kernel else None
        choices = kernel.decide(rows, self._are_bits) if kernel else self._decide(rows)
        if choices is None:
            self._refuse()
        dtype = np.min_scalar_type(self.order - 1)
        self.hard, self.second = (symbols.astype(dtype).reshape(count, n) for symbols in choices[:2])
        self.gaps = self._cost_of(choices[2]).reshape(count, n)

    def _refuse(self) -> NoReturn:
        if np.isnan(self.numbers).any():
            raise ValueError(f"the {'llrs' if self._are_bits else 'likelihoods'} hold NaN")
        if (self.numbers < 0).any():
            raise ValueError(
                "the likelihoods hold a negative number; give probabilities, or logarithms as llrs="
            )
        raise ValueError("the likelihoods hold an infinite number")

    def _decide(self, rows: Array) -> tuple[Array, Array, Array] | None:
        r"""Do as the kernel's ``decide``."""
        raise NotImplementedError

    def _cost_of(self, margins: Array) -> Array:
        r"""Return the costs for margins like those of :meth:`_decide`."""
        raise NotImplementedError

    def _symbol_costs(self, places: Array, symbols: Array) -> Array:
        r"""Return the cost of a symbol at each of some places, which are counted through the whole batch."""
        raise NotImplementedError

    def probabilities(self, rows: Array | slice) -> Array:
        r"""Return for some words an array of shape ``(count, n, q)`` that sums to 1 at each place."""
        raise NotImplementedError

    def surprises(self) -> Array:
        r"""Return minus the logarithm of the probability of each hard decision."""
        raise NotImplementedError

    def costs(self, owners: Array, words: Array) -> Array:
        r"""Return the cost of each of the ``words``, by the beliefs in the row that ``owners`` names."""
        n = words.shape[1]
        differing = np.flatnonzero(words != self.hard[owners])
        rows, places = np.divmod(differing, n)
        return np.bincount(
            rows, self._symbol_costs(owners[rows] * n + places, words.ravel()[differing]), len(words)
        )

    def weakest(self, number: int) -> Array:
        r"""Return for each word its ``number`` places of least gap, the weakest first."""
        if 4 * number > self.gaps.shape[1]:
            return np.argsort(self.gaps, axis=1, kind="stable")[:, :number]
        # With the place in its last bits, a gap sorts as an integer, and ties fall alike on every processor.
        n = self.gaps.shape[1]
        mask = (1 << n.bit_length()) - 1
        keys = self.gaps.view(np.int64) & ~mask
        keys |= np.arange(n)
        keys.partition(number - 1, axis=1)
        return np.sort(keys[:, :number], axis=1) & mask


class SymbolBeliefs(Beliefs):
    r"""
    Beliefs given by a probability for each symbol, up to a factor at each place.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.soft.beliefs import SymbolBeliefs
        sage: beliefs = SymbolBeliefs(np.array([[[1, 4, 2], [0, 0, 0]]]))
        sage: beliefs.hard.tolist(), beliefs.second.tolist(), np.exp(beliefs.gaps).tolist()
        ([[1, 0]], [[2, 1]], [[2.0, 1.0]])
    """

    _are_bits = False

    def _decide(self, rows: Array) -> tuple[Array, Array, Array] | None:
        if not ((rows >= 0) & (rows < np.inf)).all():
            return None
        first, second = np.argsort(-rows, axis=1, kind="stable")[:, :2].T
        each = np.arange(len(rows))
        return first, second, _ratios(rows[each, second], rows[each, first])

    def _cost_of(self, margins: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.minimum(np.abs(np.log(margins)), IMPOSSIBLE)

    def _symbol_costs(self, places: Array, symbols: Array) -> Array:
        rows = self.numbers.reshape(-1, self.order)
        return self._cost_of(_ratios(rows[places, symbols], rows[places, self.hard.ravel()[places]]))

    def probabilities(self, rows: Array | slice) -> Array:
        scaled = _ratios(self.numbers[rows], self.numbers[rows].max(axis=2, keepdims=True))
        return scaled / scaled.sum(axis=2, keepdims=True)

    def surprises(self) -> Array:
        return np.log(_ratios(self.numbers, self.numbers.max(axis=2, keepdims=True)).sum(axis=2))


def _ratios(some: Array, largest: Array) -> Array:
    return np.divide(some, largest, out=np.ones(some.shape), where=largest > 0)


class BitBeliefs(Beliefs):
    r"""
    Beliefs given by `\log P(0)/P(1)` for each bit of a symbol, lowest first.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_bms.codes.soft.beliefs import BitBeliefs
        sage: beliefs = BitBeliefs(np.array([[[-3, 2, -5]]]))
        sage: beliefs.hard.tolist(), beliefs.second.tolist(), beliefs.gaps.tolist()
        ([[5]], [[7]], [[2.0]])
    """

    _are_bits = True

    def _weights(self) -> Array:
        return np.uint64(1) << np.arange(self.numbers.shape[2], dtype=np.uint64)

    def _decide(self, rows: Array) -> tuple[Array, Array, Array] | None:
        if np.isnan(rows).any():
            return None
        first, sizes = (rows < 0).astype(np.uint64) @ self._weights(), np.abs(rows)
        return first, first ^ self._weights()[sizes.argmin(axis=1)], sizes.min(axis=1)

    def _cost_of(self, margins: Array) -> Array:
        return np.minimum(np.abs(margins), IMPOSSIBLE)

    def _symbol_costs(self, places: Array, symbols: Array) -> Array:
        flips = (symbols ^ self.hard.ravel()[places])[:, None] & self._weights().astype(self.hard.dtype)
        costs = self._cost_of(self.numbers.reshape(-1, self.numbers.shape[2])[places])
        return np.einsum("ij,ij->i", costs, flips > 0)

    def probabilities(self, rows: Array | slice) -> Array:
        llrs = self.numbers[rows]
        result = np.ones((*llrs.shape[:2], 1))
        for llr in np.moveaxis(llrs, 2, 0)[..., None]:
            result = np.concatenate([result * np.exp(-np.logaddexp(0, x)) for x in (-llr, llr)], axis=2)
        return result

    def surprises(self) -> Array:
        return np.log1p(np.exp(-np.abs(self.numbers))).sum(axis=2)


def read_beliefs(
    likelihoods: BatchLike, llrs: BatchLike, length: int, order: int, is_batch: bool
) -> tuple[type[Beliefs], Array]:
    r"""Return the kind of beliefs that a user gives, and their real numbers in the shape ``(count, n, width)``."""
    if (likelihoods is None) == (llrs is None):
        raise ValueError(
            "give either the likelihoods of the symbols or llrs=, the log-likelihood ratios of their bits"
        )
    name, width = ("likelihoods", order) if llrs is None else ("llrs", bits_in_symbol(order, "llrs need"))
    numbers = _real_array(name, likelihoods if llrs is None else llrs)
    shapes = [(length, width)] if llrs is None else [(length, width), (length * width,)]
    if numbers.shape[is_batch:] not in shapes and not (is_batch and numbers.shape == (0,)):
        wanted = " or ".join(f"(count, {', '.join(map(str, s))})" if is_batch else str(s) for s in shapes)
        raise ValueError(f"the {name} must have the shape {wanted}, not {numbers.shape}")
    return SymbolBeliefs if llrs is None else BitBeliefs, numbers.reshape(-1, length, width)


def bits_in_symbol(order: int, who_needs: str) -> int:
    r"""Return `m` for a field of `2^m` elements, and refuse any other in a sentence that starts with ``who_needs``."""
    width = order.bit_length() - 1
    if order != 1 << width or width > 64:
        raise ValueError(f"{who_needs} a field of 2^m elements, with m at most 64, and this one has {order}")
    return width


def _real_array(name: str, given: BatchLike) -> Array:
    if isinstance(given, list | tuple) and given and all(isinstance(entry, Matrix) for entry in given):
        given = [_real_array(name, entry) for entry in given]
    if np.ma.is_masked(given):
        raise ValueError(f"the {name} have masked entries; for an erasure give a constant row, or llrs of 0")
    # NumPy would read the elements of a prime field as integers.
    entry = given.flat[0] if isinstance(given, np.ndarray) and given.size else given
    while isinstance(entry, list | tuple) and entry:
        entry = entry[0]
    if isinstance(entry, Element) and (ring := entry.base_ring()).characteristic():
        raise TypeError(f"the {name} must be real numbers, not elements of {ring}")
    try:
        numbers = np.asarray(
            given.change_ring(RDF).dense_matrix().numpy() if isinstance(given, Matrix) else given
        )
        if numbers.dtype.kind in "biufO":
            return numbers.astype(np.float64) if numbers.dtype == object else numbers
    except OverflowError:
        raise ValueError(f"the {name} hold a number that is too large for a float") from None
    except (TypeError, ValueError):
        pass
    raise TypeError(f"the {name} must be an array of real numbers, with rows of one length")
