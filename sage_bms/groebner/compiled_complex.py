r"""
Driving the kernel's Schreyer resolution, over its finite fields or on fractions of 31 bits.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from sage_bms._types import Array, CompiledField
from sage_bms.groebner.forms import Sparse
from sage_bms.groebner.grading import Grading
from sage_bms.kernels.loader import compiled


class Found(NamedTuple):
    r"""As :class:`~sage_bms.groebner.frame_complex.Minimal`, but a map stays in the kernel until it is called."""

    chosen: list[int]
    degrees: list[list[int]]
    maps: list[Callable[[], Sparse]]


def small_fractions(integers: Array) -> Array:
    r"""Return the kernel's words for some integers, or raise ``OverflowError``."""
    if max(integers.max(initial=0), -integers.min(initial=0)) >> 31:
        raise OverflowError("a fraction has outgrown 31 bits")
    return integers.astype(np.int64) & 0xFFFFFFFF


class CompiledComplex:
    r"""
    The frames of some homogeneous ``vectors``, whose coefficients each call brings.

    The first ``members`` are a reduced basis, each with its leading term first. The others, of these
    ``degrees``, lie in its span. It raises ``OverflowError`` if exponents may reach `2^{31}`.
    """

    def __init__(self, vectors: Sparse, members: int, degrees: list[int], grading: Grading) -> None:
        leads = vectors.terms[vectors.columns[vectors.starts[:members]]]
        lowest = min(grading.shifts)
        corner = grading.degree((0, leads[:, :-1].max(axis=0, initial=0).tolist())) - grading.shifts[0]
        spread, given = max(grading.shifts) - lowest, max(degrees, default=lowest) - lowest
        if max(corner + spread, given) >> 31 or max(abs(lowest), *grading.weights) >> 60:
            raise OverflowError("the kernel resolves only in degrees that span less than 2^31")
        weights, shifts = (np.array(part, np.int64) for part in grading)
        own = leads[:, :-1] @ weights + shifts[leads[:, -1]]
        largest = int((leads[:, :-1] @ weights).max(initial=0))
        # A generator of level k has the degree of the least common multiple of k leading terms.
        self._bits = lambda top: int(max(min(corner, top * largest) + spread, given, 1)).bit_length() + 1
        self._sizes = members, weights, shifts, np.concatenate([own, np.array(degrees, np.int64)])
        self._vectors = vectors

    def _open(
        self, kernel: CompiledField | None, goal: str, coefficients: Array, top: int, *options: int
    ) -> CompiledField:
        vectors = self._vectors._replace(coefficients=coefficients.astype(np.uint64))
        return compiled("schreyer").Complex(
            kernel, goal, vectors, *self._sizes, self._bits(top), top, *options
        )

    def is_exact(self, kernel: CompiledField | None, coefficients: Array) -> bool:
        r"""Return whether the members are indeed a Gröbner basis, and the others lie in its span."""
        try:
            self._open(kernel, "check", coefficients, 2, False, 1).lift(2)
        except compiled("schreyer").Remainder:
            return False
        return True

    def resolve(
        self,
        kernel: CompiledField | None,
        coefficients: Array,
        length: int,
        with_maps: bool,
        keep_given: bool,
        threads: int,
        show: Callable[[str], None],
    ) -> Found:
        r"""Return ``length`` levels of the minimal resolution, and at least one."""
        show("laying out the frame")
        frame = self._open(
            kernel, "maps" if with_maps else "betti", coefficients, length + 1, keep_given, threads
        )
        levels = [k for k in range(2, length + 2) if frame.count(k)]
        steps = [("lifting", frame.lift, levels), ("cancelling in", frame.cancel, levels[::-1])]
        if with_maps:
            steps.append(("minimizing", frame.minimize, levels[: length - 1]))
        for doing, step, sequence in steps:
            for k in sequence:
                show(f"{doing} map {k} of {levels[-1]}, which has {frame.count(k)} generators in the frame")
                step(k)
        stay, degrees = [], []
        for k in range(1, length + 1):
            own, is_kept = frame.describe(k)
            places = np.flatnonzero(is_kept)
            stay.append(places[np.argsort(own[places], kind="stable")] if k > 1 else places[::-1])
            degrees.append(own[stay[-1]].tolist())

        def export(k: int) -> Sparse:
            names = np.zeros(frame.count(k - 1), np.int64)
            names[stay[k - 2]] = np.arange(len(stay[k - 2]))
            return Sparse(*frame.export(k, stay[k - 1], names))

        maps: list[Callable[[], Sparse]] = [partial(export, k) for k in range(2, length + 1) if with_maps]
        return Found((frame.count(1) - 1 - stay[0]).tolist(), degrees, maps)
