r"""
What all list decoders share: the choice of a radius, erasures, and the checking and sorting of candidates.
"""

from collections.abc import Iterable
from math import inf

import numpy as np
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode

from sage_bms._arguments.erasures import read_erasure_count
from sage_bms._arguments.integers import read_count
from sage_bms._types import Array, ErasuresLike, Message, SageVector, WordLike
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.lists.plans import UNIQUE, Plan, first
from sage_bms.kernels.arithmetic import Arithmetic

#: The default radius may always cost so many field operations a word, and never more than the second number.
_CHEAP, _DEAR = 1 << 22, 1 << 30


def cost_limit(A: Arithmetic) -> int:
    r"""Return the most field operations that a word may take, which is some minutes' work."""
    if not A.kernel:
        return 10**9
    return 10**12 if 256 % A.field.order() == 0 else 2 * 10**11


class ListDecoder(BatchDecoder):
    r"""
    A decoder that returns every codeword within a radius.

    Where one answer is wanted, as in :meth:`decode_many` and in simulations, it is the first of the list.
    A subclass defines :meth:`_prepare`, :meth:`_plan` and :meth:`_candidates`.

    INPUT:

    - ``code`` -- a linear code with a ``"BMS"`` decoder
    - ``radius`` -- (default: ``None``, for the greatest that is cheap) the number of errors
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: codes.ReedSolomonCode(GF(7), 6, 2).decoder("List")
        List decoder of radius 3 for [6, 2, 5] Reed-Solomon Code over GF(7)
    """

    _name = "List"
    _decoder_type = {"hard-decision", "always-succeed", "list-decoder"}
    #: The arithmetic in which it interpolates, the distance, the greatest radius, and the name of that bound.
    _working: Arithmetic
    _distance: int
    _bound: int
    _bound_name: str

    def __init__(
        self, code: AbstractLinearCode, radius: int | None = None, algorithm: str | None = None
    ) -> None:
        if not (isinstance(code, AbstractLinearCode) and "BMS" in code.decoders_available()):
            raise ValueError(f"there is no list decoder for {code}")
        self._hard = code.decoder("BMS", **({} if algorithm is None else {"algorithm": algorithm}))
        self._encoder_name = self._hard._encoder_name
        super().__init__(code, algorithm)
        self._prepare()
        self._budget = max(_CHEAP, min(64 * self._length**2, _DEAR))
        self._reaches: dict[int, tuple[int, Plan]] = {}
        self._radius = (
            self._affordable(self._bound, 0, self._budget) if radius is None else self._read(radius)
        )
        self._options = {"radius": self._radius}
        self._budget = max(self._budget, self._reach(0)[1].cost)

    def _prepare(self) -> None:
        r"""Set ``_working``, ``_distance``, ``_bound`` and ``_bound_name``."""
        raise NotImplementedError

    def _plan(self, radius: int, erasures: int) -> Plan | None:
        r"""Return the cheapest way past half the distance, if there is any."""
        raise NotImplementedError

    def _candidates(self, word: Array, erased: Array, radius: int, plan: Plan) -> Iterable[Array]:
        r"""Return words among which are all the codewords within the radius."""
        raise NotImplementedError

    def _cheapest(self, radius: int, erasures: int) -> Plan | None:
        return UNIQUE if 2 * radius + erasures < self._distance else self._plan(radius, erasures)

    def _affordable(self, radius: int, erasures: int, budget: int) -> int:
        r"""Return the greatest radius up to this one that costs no more than the budget."""
        half = min(radius, (self._distance - 1 - erasures) // 2)

        def cost(t: int) -> float:
            return plan.cost if (plan := self._cheapest(t, erasures)) else inf

        return first(lambda t: cost(t) > budget, half + 1, radius + 1) - 1

    def _read(self, given: int) -> int:
        radius, limit = read_count("the radius", given, 0), cost_limit(self._working)
        if radius > self._bound:
            raise ValueError(
                f"the radius {radius} is past {self._bound_name}, which allows {self._bound} errors"
            )
        plan = self._cheapest(radius, 0)
        if plan is None or plan.cost > limit:
            cost = "too many" if plan is None else f"about {plan.cost:.1e}"
            need = "" if plan is None else f" (multiplicity {plan.multiplicity}, lists of {plan.degree})"
            raise ValueError(
                f"the radius {radius} would cost {cost} field operations a word{need}, and the limit is "
                f"{limit:.0e}; the greatest radius within it is {self._affordable(radius, 0, limit)}"
            )
        return radius

    def _reach(self, erasures: int) -> tuple[int, Plan]:
        r"""Return the radius beside fewer erasures than the distance, and its plan."""
        if erasures not in self._reaches:
            radius = self._affordable(self._radius, erasures, self._budget) if erasures else self._radius
            self._reaches[erasures] = radius, self._cheapest(radius, erasures) or UNIQUE
        return self._reaches[erasures]

    def designed_distance(self) -> int:
        r"""
        Return the bound on the code's distance from which the decoder's own bound is computed.

        EXAMPLES::

            sage: import sage_bms
            sage: codes.ReedSolomonCode(GF(7), 6, 2).decoder("List").designed_distance()
            5
        """
        return self._distance

    def decoding_radius(self, number_erasures: int = 0) -> int:
        r"""
        Return within how many errors, outside ``number_erasures`` erased places, it lists the codewords.

        With erasures, this is as much of the decoder's radius as it can reach at about the same cost.

        INPUT:

        - ``number_erasures`` -- (default: 0) the number of erased places

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.ReedSolomonCode(GF(16), 15, 3).decoder("List", radius=8)
            sage: [D.decoding_radius(s) for s in (0, 1, 2, 6, 12)]
            [8, 8, 7, 4, 0]
        """
        return self._reach(read_erasure_count(number_erasures, self._distance - 1))[0]

    def _list(self, word: Array, erased: Array) -> list[Array]:
        r"""Return the scalars of the codewords near those of a word with fewer erasures than the distance."""
        A, kept = self._arithmetic, ~erased
        radius, plan = self._reach(int(np.count_nonzero(erased)))
        nearest = word.copy()
        if self._hard._decode_block(nearest[None], None if kept.all() else erased[None])[0] >= 0:
            if plan == UNIQUE or np.count_nonzero((nearest != word) | erased) + radius < self._distance:
                # No other codeword is near enough.
                return [nearest] if np.count_nonzero((nearest != word) & kept) <= radius else []
        elif plan == UNIQUE and self._hard.designed_distance() == self._distance:
            return []
        found = [
            candidate
            for candidate in self._candidates(word, erased, radius, plan)
            if np.count_nonzero((candidate != word) & kept) <= radius
            and self._hard._decode_block(candidate[None].copy(), None)[0] == 0
        ]
        if len(found) < 2:
            return found
        # Ties are broken by the error, so that they favour no codeword.
        by_error = {tuple(A.to_integers(A.sub(word, c))[kept].tolist()): c for c in found}
        return [by_error[error] for error in sorted(by_error, key=lambda error: (-error.count(0), error))]

    def _read_list(self, word: WordLike, erasures: ErasuresLike) -> tuple[WordLike, list[Array]]:
        word, received, erased = self._read_word(word, erasures)
        erased = np.zeros(self._length, bool) if erased is None else erased
        if (count := int(np.count_nonzero(erased))) >= self._distance:
            raise DecodingError(self._failure(count))
        return word, self._list(received, erased)

    def decode_to_code(self, word: WordLike, erasures: ErasuresLike = None) -> list[SageVector]:
        r"""
        Return the list of all codewords within :meth:`decoding_radius` of ``word``, nearest first.

        It may be empty. As many erasures as the designed distance raise ``DecodingError``.

        INPUT:

        - ``word`` -- a vector or list; or a pair of that and a vector whose ones mark the erased places
        - ``erasures`` -- (default: ``None``) the erased places, from 0, or a mask of length `n`

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.GeneralizedReedSolomonCode(list(GF(7)), 2).decoder("List", radius=4)
            sage: D.decode_to_code([0, 1, 2, 0, 0, 0, 0])
            [(0, 0, 0, 0, 0, 0, 0), (0, 1, 2, 3, 4, 5, 6)]
        """
        word, found = self._read_list(word, erasures)
        return [self._arithmetic.vector_like(word, codeword) for codeword in found]

    def decode_to_message(self, word: WordLike, erasures: ErasuresLike = None) -> list[Message]:
        r"""
        Return the messages of the codewords that :meth:`decode_to_code` lists, in the same order.

        INPUT:

        - ``word``, ``erasures`` -- (default for ``erasures``: ``None``) as for :meth:`decode_to_code`

        EXAMPLES::

            sage: import sage_bms
            sage: D = codes.GeneralizedReedSolomonCode(list(GF(7)), 2).decoder("List", radius=4)
            sage: D.decode_to_message([0, 1, 2, 0, 0, 0, 0])
            [(0, 0), (0, 1)]
        """
        word, found = self._read_list(word, erasures)
        return [self._arithmetic.message_like(word, self._hard._message(codeword)) for codeword in found]

    def _decode_block(self, words: Array, erasures: Array | None) -> Array:
        # What lies within half the distance is the nearest.
        erased = np.zeros(words.shape, bool) if erasures is None else erasures
        decoded, counts = words.copy(), erased.sum(axis=1)
        changed = self._hard._decode_block(decoded, erasures)
        changed[((decoded != words) & ~erased).sum(axis=1) > self._radius] = -1
        for row in np.flatnonzero((changed < 0) & (counts < self._distance)):
            if found := self._list(words[row], erased[row]):
                decoded[row], changed[row] = found[0], np.count_nonzero(found[0] != words[row])
        words[changed > 0] = decoded[changed > 0]
        return changed

    def _encode_block(self, messages: Array) -> Array:
        return self._hard._encode_block(messages)

    def _releases_gil(self) -> bool:
        return False

    def _avoids_elimination(self) -> bool:
        return self._hard._avoids_elimination()

    def _identity(self) -> tuple[object, ...]:
        return (self._hard,)

    def __reduce__(self) -> tuple[object, ...]:
        # The hard decoder knows how to store a code of which Sage's own pickle leaves something out.
        return _rebuild, (type(self), self._hard, self._radius, self._algorithm)

    def _repr_(self) -> str:
        return f"List decoder of radius {self._radius} for {repr(self._hard).partition(' for ')[2]}"


def _rebuild(decoder_class: type, hard: BatchDecoder, radius: int, algorithm: str | None) -> ListDecoder:
    r"""Open a pickled decoder. Stored decoders name this function, so it must stay here."""
    return decoder_class(hard.code(), radius, algorithm)
