r"""
A user's function as a table, each of whose values is asked for once.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from inspect import signature
from math import inf
from typing import TypeAlias

from sage_bms._arguments.elements import holds_digits, read_element, warn_of_digits
from sage_bms._types import (
    Array,
    ElementLike,
    Exponent,
    Field,
    FieldElement,
    Scalar,
)
from sage_bms.kernels.arithmetic import Arithmetic

#: A function of one argument for each variable.
BlackBox: TypeAlias = Callable[..., ElementLike]


class BoundReached(Exception):
    r"""The search would pass the bound whose name is the argument."""


class EndOfData(BoundReached):
    r"""The function has no value at an exponent."""


class Oracle:
    r"""A function that is called at most once for each exponent, and gives at most ``limit`` values."""

    def __init__(self, function: BlackBox, field: Field, variables: int) -> None:
        self.values: dict[Exponent, FieldElement] = {}
        #: What the function raised where it has no value.
        self.absent: dict[Exponent, LookupError] = {}
        self.field, self.variables, self.limit = field, variables, inf
        self._function, self._has_warned = function, False

    def __getitem__(self, e: Exponent) -> FieldElement:
        if e not in self.values:
            if e in self.absent:
                raise EndOfData("data")
            if len(self.values) >= self.limit:
                raise BoundReached("max_values")
            try:
                value = call_checked(self._function, e)
            except LookupError as error:
                if not self.values:  # callers catch their own error, so the cause is only a note
                    note = f"there are no data: the function has no value at {e}, where the table must begin"
                    error.__notes__ = [*getattr(error, "__notes__", ()), note]
                    raise
                self.absent[e] = error
                raise EndOfData("data") from None
            try:
                self.values[e] = read_element(self.field, value)
            except ValueError as error:
                raise ValueError(f"at {e}: {error}") from None
            if not self._has_warned and holds_digits(self.field, [value]):
                self._has_warned = True
                warn_of_digits(self.field, [value])
        return self.values[e]


def call_checked(function: BlackBox, arguments: Sequence[object]) -> ElementLike:
    r"""Return a function's value, or say that it does not take one argument for each variable."""
    try:
        return function(*arguments)
    except TypeError as error:
        try:
            signature(function).bind(*arguments)
            is_refused = False
        except TypeError:
            is_refused = True
        except ValueError:  # a compiled function may have no signature
            is_refused = re.search(r"(takes|expected) .*argument", str(error)) is not None
        if not is_refused:
            raise
        raise TypeError(
            f"the function must take one argument for each variable of the ring, which has {len(arguments)}: {error}"
        ) from None


def packed_exponent(e: Exponent) -> int:
    r"""Return an integer for an exponent, such that sums correspond."""
    return sum(int(entry) << 40 * i for i, entry in enumerate(e))


class UnluckyPrime(Exception):
    r"""The characteristic divides the denominator of a value, or a minor that must not vanish."""


class OracleTable(dict[int, Scalar]):
    r"""The values of an oracle as scalars, by packed exponent; modulo a prime if the fields differ."""

    def __init__(self, oracle: Oracle, arithmetic: Arithmetic) -> None:
        self.oracle, self.arithmetic = oracle, arithmetic

    def __missing__(self, key: int) -> Scalar:
        value = self.oracle[tuple(key >> 40 * i & (1 << 40) - 1 for i in range(self.oracle.variables))]
        if self.arithmetic.field is not self.oracle.field:
            p = self.arithmetic.field.characteristic()
            if not value.denominator() % p:
                raise UnluckyPrime
            value = int(value % p)
        scalar = self[key] = self.arithmetic.scalar(value)
        return scalar

    def at(self, e: Exponent) -> Scalar:
        r"""Return one value."""
        return self[packed_exponent(e)]

    def line(self, e: Exponent, keys: Iterable[int]) -> Array:
        r"""Return the values at the sums of ``e`` with packed exponents."""
        return self.arithmetic.array(map(self.__getitem__, map(packed_exponent(e).__add__, keys)))
