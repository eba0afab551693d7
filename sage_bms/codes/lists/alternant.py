r"""
The ``"List"`` decoder of Reed--Solomon codes, and of the codes that lie in one: BCH, cyclic and Goppa codes.
"""

from collections.abc import Iterable, Iterator
from math import prod

import numpy as np
from sage.coding.goppa_code import GoppaCode
from sage.coding.subfield_subcode import SubfieldSubcode

from sage_bms._compat import goppa_description
from sage_bms._types import Array
from sage_bms.codes.alternant.decoders import AlternantDecoder
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.lists.decoder import ListDecoder
from sage_bms.codes.lists.plans import (
    UNIQUE,
    Plan,
    counting_plan,
    halving_plan,
    johnson_radius,
    sudan_plan,
    wu_plan,
)
from sage_bms.codes.lists.sudan import Sudan
from sage_bms.codes.lists.wu import BinaryWu, Wu
from sage_bms.kernels.confinement import cached_property


class AlternantListDecoder(ListDecoder):
    r"""
    Lists the codewords of a Reed--Solomon code or of a subfield subcode, up to the Johnson radius.

    That is the radius for the code's own alphabet, if it is smaller than the field of the locators. The decoder takes
    the cheapest of Guruswami and Sudan's algorithm, Wu's, and Wu's for binary Goppa and narrow-sense BCH codes.

    INPUT:

    - ``code`` -- a generalized Reed--Solomon, BCH, cyclic or Goppa code, or a subfield subcode of one
    - ``radius`` -- (default: ``None``, for the greatest that is cheap) the number of errors
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: from sage_bms import SystematicBCHCode
        sage: C = SystematicBCHCode(15, 5)
        sage: len(C.decoder("List", radius=5).decode_to_code([1] * 5 + [0] * 10))
        6
        sage: C.decoder("List", radius=6)
        Traceback (most recent call last):
        ...
        ValueError: the radius 6 is past the binary Johnson bound, which allows 5 errors
    """

    def _prepare(self) -> None:
        inner, self._subfields = self._hard, []
        while isinstance(inner.code(), SubfieldSubcode):
            self._subfields.append(inner._subfield)
            inner = inner._inner
        if not isinstance(inner, AlternantDecoder):
            raise ValueError(f"{inner.code()} is no Reed-Solomon, BCH, cyclic or Goppa code")
        engine = inner._engine
        A = self._working = engine.arithmetic
        if not engine.subfield.is_whole:
            self._subfields.append(engine.subfield)
            engine = AlternantEngine(
                A.field, engine.locators, engine.multipliers, engine.checks, algorithm=self._algorithm
            )
        #: That of the Reed--Solomon code in which this one lies.
        self._engine, self._distance = engine, engine.checks + 1
        n, q = self._length, int(self._arithmetic.field.order())
        self._alphabet = q if q < A.field.order() else None
        self._binary = self._goppa_form(inner) if self._alphabet == 2 else None
        distance = max(self._distance, self._binary.distance if self._binary else 0)
        self._bound = max(
            (distance - 1) // 2, johnson_radius(n, distance, self._alphabet) if distance <= n else 0
        )
        self._bound_name = "the {}Johnson bound".format(
            {None: "", 2: "binary "}.get(self._alphabet, f"{q}-ary ")
        )

    def _goppa_form(self, inner: AlternantDecoder) -> BinaryWu | None:
        r"""Return the algorithm for a binary Goppa code that holds this code, if one is in sight."""
        A, x, r = self._working, self._engine.locators, self._engine.checks
        if isinstance(inner.code(), GoppaCode):
            given = goppa_description(inner.code())[0]
            factors = (f.monic() ** ((e + 1) // 2) for f, e in given.squarefree_decomposition())
            return BinaryWu(A, x, A.encode(prod(factors, start=given.parent().one()).list()))
        # The checks on z, z^2, ..., z^(2t - 1) are those of the polynomial x^(2t) on the support 1/z.
        if x.astype(bool).all():
            for skipped in range(min(r, 2)):
                for z, power in ((x, skipped - 1), (A.inv(x), r - skipped)):
                    scales = A.mul(self._engine.multipliers, A.power(x, power))
                    if (scales == scales[:1]).all():
                        return BinaryWu(A, A.inv(z), A.encode([0] * ((r - skipped + 1) // 2) + [1]))
        return None

    @cached_property
    def _sudan(self) -> Sudan:
        return Sudan(self._engine)

    @cached_property
    def _wu(self) -> Wu:
        return Wu(self._engine)

    def _plan(self, radius: int, erasures: int) -> Plan | None:
        if erasures and self._alphabet == 2:
            # Either zeros or ones are right at half of the erased places.
            filled = radius + erasures // 2
            return (
                self._reach(0)[1]._replace(cost=0)
                if filled <= self._radius and self._reach(0)[1] != UNIQUE
                else None
            )
        n, distance = self._length - erasures, self._distance - erasures
        k = n - distance + 1
        plans = [sudan_plan(n, k, radius, self._alphabet), halving_plan(n, k, radius)]
        for plan in (wu_plan, counting_plan):
            plans.append(plan(n, distance, radius))
            if self._binary:
                plans.append(plan(n, self._binary.distance, radius, True))
        return min(filter(None, plans), default=None)

    def _lift(self, symbols: Array) -> Array:
        for subfield in self._subfields:
            symbols = subfield.lift(symbols)
        return symbols

    def _candidates(self, word: Array, erased: Array, radius: int, plan: Plan) -> Iterator[Array]:
        for candidate in self._lifted_candidates(self._lift(word), erased, radius, plan):
            symbols: Array | None = candidate
            for subfield in reversed(self._subfields):
                symbols = None if symbols is None else subfield.restrict(symbols)
            if symbols is not None:
                yield symbols

    def _lifted_candidates(self, word: Array, erased: Array, radius: int, plan: Plan) -> Iterable[Array]:
        if self._alphabet == 2 and erased.any() and plan != UNIQUE:
            fillings = (np.where(erased, self._working.encode([bit]), word) for bit in (0, 1))
            return [c for w in fillings for c in self._lifted_candidates(w, erased & False, *self._reach(0))]
        if plan == UNIQUE:  # past the radius of a hard decoder that holds checks in reserve
            word = word.copy()
            return [word] if self._engine.correct(word[None], erased[None])[0] >= 0 else []
        if plan.method == "binary" and self._binary:
            return self._binary.codewords(word, radius, plan)
        if plan.method == "wu":
            return self._wu.codewords(word, erased, radius, plan)
        if plan.method == "halving":
            return self._sudan.codewords_by_halves(word, erased, radius, plan)
        places = np.flatnonzero(~erased)
        symbols = word[places]
        if plan.others and self._alphabet:
            alphabet = self._lift(self._arithmetic.from_integers(np.arange(self._alphabet)))
            places, symbols = places.repeat(len(alphabet)), np.tile(alphabet, len(places))
        multiplicities = np.where(symbols == word[places], plan.multiplicity, plan.others)
        return self._sudan.codewords(places, symbols, multiplicities, plan.degree)
