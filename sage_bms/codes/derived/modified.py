r"""
The ``"BMS"`` decoders of Sage's punctured and extended codes and subfield subcodes.
"""

import numpy as np
from sage.coding.extended_code import ExtendedCode
from sage.coding.punctured_code import PuncturedCode
from sage.coding.subfield_subcode import SubfieldSubcode

from sage_bms._compat import field_map
from sage_bms._types import Array
from sage_bms.codes.alternant.decoders import AlternantDecoder
from sage_bms.codes.alternant.engine import AlternantEngine
from sage_bms.codes.core.decoder import BatchDecoder
from sage_bms.codes.derived.base import DerivedDecoder, original_decoder
from sage_bms.kernels.subfield import Subfield


class PuncturedDecoder(DerivedDecoder):
    r"""
    Decodes a punctured code by erasing the missing places, each of which takes 1 from the designed distance.

    INPUT:

    - ``code`` -- a punctured code whose original has a ``"BMS"`` decoder
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: C = codes.ReedSolomonCode(GF(11), 10, 3).punctured([0, 4])
        sage: C.decoder("BMS").decode_to_code([1, 7, 1, 1, 1, 1, 0, 1])
        (1, 1, 1, 1, 1, 1, 1, 1)
    """

    _code_class = PuncturedCode

    def _prepare(self) -> tuple[int, int]:
        self._inner = original_decoder(self.code(), self._algorithm)
        missing = [int(place) for place in self.code().punctured_positions()]
        self._is_missing = np.zeros(self._length + len(missing), bool)
        self._is_missing[missing] = True
        distance = self._inner.designed_distance() - len(missing)
        if distance < 1:
            raise ValueError(
                f"{len(missing)} punctured places are more than the {distance + len(missing) - 1} "
                "that the 'BMS' decoder of the original code can fill; try 'HalfDistance'"
            )
        return distance, distance

    def _identity(self) -> tuple[object, ...]:
        return *super()._identity(), self._is_missing.tolist()

    def _propose(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        kept, unknown = ~self._is_missing, np.tile(self._is_missing, (len(words), 1))
        whole = self._arithmetic.zeros(unknown.shape)
        whole[:, kept] = words
        if erasures is not None:
            unknown[:, kept] = erasures
        whole, found = self._ask_inner(whole, unknown)
        return whole[:, kept], found


def _extended_engine(decoder: BatchDecoder) -> AlternantEngine | None:
    r"""
    Return an engine with one more check for the extended code, or ``None``.

    There is one if the checks are the powers `1, \dots, r` of the locators or of their inverses. The sum of the
    symbols is then the power 0, and the new place has the locator 0.
    """
    if not isinstance(decoder, AlternantDecoder) or not decoder._engine.locators.astype(bool).all():
        return None
    engine = decoder._engine
    E, small = engine.arithmetic, engine.symbols.field
    for locators, power in ((engine.locators, -1), (E.inv(engine.locators), engine.checks)):
        factors = E.mul(engine.multipliers, E.power(engine.locators, power))
        if (factors == factors[:1]).all():
            image = E.element(engine.subfield.lift(engine.symbols.encode([small.gen()]))[0])
            embedding = small.hom([image], E.field) if small.degree() > 1 else None
            places = np.concatenate([locators, E.zeros(1)]), E.full(engine.length + 1, E.one)
            return AlternantEngine(E.field, *places, engine.checks + 1, small, embedding, decoder._algorithm)
    return None


class ExtendedDecoder(DerivedDecoder):
    r"""
    Decodes an extended code up to the designed distance `d` of the original, or up to `d + 1`.

    It is `d + 1` for a binary code with odd `d`, and where the sum of the symbols continues the run of syndromes,
    as in narrow-sense BCH codes and Reed--Solomon codes of length `q - 1`.

    INPUT:

    - ``code`` -- an extended code whose original has a ``"BMS"`` decoder
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: D = codes.ReedSolomonCode(GF(7), 6, 3).extended_code().decoder("BMS")
        sage: D.designed_distance(), D.decode_to_code([1, 5, 1, 0, 1, 1, 1])
        (5, (1, 1, 1, 1, 1, 1, 1))
    """

    _code_class = ExtendedCode

    def _prepare(self) -> tuple[int, int]:
        self._inner = inner = original_decoder(self.code(), self._algorithm)
        self._engine = _extended_engine(inner)
        reach = inner.designed_distance() + (self._engine is not None)
        return reach, reach + (reach % 2 if self._arithmetic.field.order() == 2 else 0)

    def _propose(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        if self._engine is not None:
            # The engine may know only some of the checks, so the original's decoder has the last word.
            words = words.copy()
            self._engine.correct(words, erasures)
            erasures = None
        return self._ask_inner_and_extend(words, erasures)


class SubfieldDecoder(DerivedDecoder):
    r"""
    Decodes a subfield subcode up to the designed distance of the original code.

    INPUT:

    - ``code`` -- a subfield subcode whose original has a ``"BMS"`` decoder
    - ``algorithm`` -- ``"kernel"``, ``"generic"``, or ``None`` (default) for the kernel wherever it applies

    EXAMPLES::

        sage: import sage_bms
        sage: RS = codes.ReedSolomonCode(GF(16), 15, 9)
        sage: C = codes.SubfieldSubcode(RS, GF(2))  # random (Sage 9.5 prints a warning)
        sage: C.decoder("BMS").decode_to_code([0, 0, 0] + [1] * 12)
        (1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1)
    """

    _code_class = SubfieldSubcode

    def _prepare(self) -> tuple[int, int]:
        self._inner = original_decoder(self.code(), self._algorithm)
        embedding = field_map(self.code().embedding())
        if embedding is None and self._arithmetic.field.degree() > 1:
            raise ValueError("Sage saves a subfield subcode without its embedding; build the code again")
        self._subfield = Subfield(self._arithmetic, self._inner._block_arithmetic(), embedding)
        return (self._inner.designed_distance(),) * 2

    def _identity(self) -> tuple[object, ...]:
        A = self._arithmetic
        return *super()._identity(), self._subfield.lift(A.encode([A.field.gen()])).tolist()

    def _propose(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        lifted, found = self._ask_inner(self._subfield.lift(words), erasures)
        answers = self._subfield.restrict(lifted.ravel())
        if answers is not None:
            return answers.reshape(words.shape), found
        answers = words.copy()
        for row in np.flatnonzero(found):
            symbols = self._subfield.restrict(lifted[row])
            found[row] = symbols is not None
            answers[row] = words[row] if symbols is None else symbols
        return answers, found
