r"""
Minimal resolutions of graded spans, by whichever engine suits the field.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from functools import cache, partial
from random import Random
from typing import NamedTuple

import numpy as np
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_bms._arguments.integers import read_run_count
from sage_bms._progress import StatusLine
from sage_bms._types import Array, Field, FieldElement
from sage_bms.groebner.basis import sparse_basis
from sage_bms.groebner.compiled_complex import CompiledComplex, Found, small_fractions
from sage_bms.groebner.f4 import run
from sage_bms.groebner.forms import Deferred, Sparse
from sage_bms.groebner.frame import leading_terms
from sage_bms.groebner.frame_complex import Minimal, Problem, generic_minimal
from sage_bms.groebner.grading import Grading
from sage_bms.groebner.koszul import has_codimension, koszul_complex
from sage_bms.groebner.rational_complex import certain_degrees, lifted_maps
from sage_bms.groebner.rational_division import integral, modular_images, without_denominators
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.linear.lifting import object_array
from sage_bms.monomials.module_order import ModuleOrder, Term, Vector

ALGORITHMS = ("kernel", "generic", "groebner")

#: More threads than this are not started.
_MOST_THREADS = 64


class Options(NamedTuple):
    r"""How to compute; the answer does not depend on it, but for the choice of generators."""

    algorithm: str | None = None
    threads: int = 1
    progress: bool | None = None


DEFAULTS = Options()


def read_options(algorithm: str | None, threads: int, progress: bool | None) -> Options:
    r"""Return the arguments of a public method, or raise an error that says which is wrong."""
    if algorithm is not None and algorithm not in ALGORITHMS:
        names = ", ".join(map(repr, ALGORITHMS))
        raise ValueError(f"algorithm must be None or one of {names}, not {algorithm!r}")
    return Options(algorithm, min(read_run_count("threads", threads, 1), _MOST_THREADS), progress)


def has_engine(field: Field) -> bool:
    r"""Return whether the compiled kernel resolves over ``field``."""
    return compiled("schreyer") is not None and (field is QQ or arithmetic(field).kernel is not None)


def _fraction(word: int) -> FieldElement:
    return Integer((word + (1 << 31)) % (1 << 32) - (1 << 31)) / Integer((word >> 32) + 1)


def _decoded(found: Found, decode: Callable[[Array], Sequence[FieldElement]], with_maps: bool) -> Minimal:
    def vectors(export: Callable[[], Sparse]) -> list[Vector]:
        sparse = export()
        words, places = np.unique(sparse.coefficients, return_inverse=True)
        return sparse._replace(coefficients=object_array(decode(words))[places]).vectors(np.ndarray.tolist)

    maps = [Deferred(len(found.degrees[k]), partial(vectors, f)) for k, f in enumerate(found.maps, 1)]
    return Minimal(found.chosen, found.degrees, maps if with_maps else None)


class _Compiled:
    r"""A problem in the kernel's form. Over the rationals, its generators have their denominators cleared."""

    def __init__(self, problem: Problem, threads: int) -> None:
        field, grading, order, basis = problem[:4]
        self._problem, self._threads = problem, threads
        if field is QQ:
            self._given, self._factors = without_denominators(
                Sparse.of_vectors(problem.given, order, object_array)
            )
        else:
            self._given = Sparse.of_vectors(problem.given, order, arithmetic(field).encode)
        self._vectors = sparse_basis(field, basis, order).followed_by(self._given)
        self._frames = CompiledComplex(self._vectors, len(basis), list(problem.degrees), grading)

    def minimal(self, length: int, with_maps: bool, show: Callable[[str], None]) -> Minimal:
        r"""Resolve; modulo primes, the maps come only if the proof of the degrees takes them."""
        field, coefficients = self._problem.field, self._vectors.coefficients
        options = length, with_maps, self._problem.keep_given, self._threads, show
        if field is not QQ:
            scalars = arithmetic(field)
            found = self._frames.resolve(scalars.kernel, coefficients, *options)
            return _decoded(found, lambda words: scalars.decode(scalars.from_integers(words)), with_maps)
        with suppress(OverflowError):
            found = self._frames.resolve(None, small_fractions(coefficients), *options)
            return self._rescaled(
                _decoded(found, lambda words: list(map(_fraction, words.tolist())), with_maps)
            )
        images = partial(self._images, show)
        minimal = certain_degrees(images, self._given, length)
        if with_maps and minimal.maps is None:
            minimal = lifted_maps(images, self._given, minimal.degrees)
        return self._rescaled(minimal)

    def _images(
        self, show: Callable[[str], None], length: int, with_maps: bool
    ) -> Iterator[tuple[int, Found]]:
        options = length, with_maps, self._problem.keep_given, self._threads
        for count, (prime, kernel, image) in enumerate(modular_images(self._vectors), 1):
            tell = partial(lambda count, text: show(f"prime {count}, {text}"), count)
            found = self._frames.resolve(kernel, image.coefficients, *options, tell)
            if max(found.chosen) < len(self._problem.given):  # or else they do not generate modulo this prime
                yield prime, found

    def _rescaled(self, minimal: Minimal) -> Minimal:
        r"""Turn the syzygies of the multiples into those of the generators."""
        factors = [Integer(self._factors[i]) for i in minimal.chosen]
        if not minimal.maps or set(factors) == {1}:
            return minimal
        first, *rest = minimal.maps
        scaled = Deferred(len(first), lambda: ({t: c * factors[t[0]] for t, c in v.items()} for v in first))
        return minimal._replace(maps=[scaled, *rest])


def _minimal(problem: Problem, length: int, with_maps: bool, options: Options) -> Minimal:
    if options.algorithm == "kernel" and not has_engine(problem.field):
        raise ValueError(f"the compiled kernel does not compute in {problem.field}")
    with closing(StatusLine(options.progress, delay=0 if options.progress else 2)) as line:

        def show(text: str) -> None:
            line.show(f"resolution: {text}")

        if options.algorithm != "generic" and has_engine(problem.field):
            with suppress(*([] if options.algorithm else [OverflowError])):
                return _Compiled(problem, options.threads).minimal(length, with_maps, show)
        return generic_minimal(problem, length, with_maps, show)


def _modular_leads(
    field: Field, vectors: Sequence[Vector], order: ModuleOrder, grading: Grading
) -> list[Term]:
    r"""Return those of a span; over the rationals, of an image whose codimension can only be smaller."""
    if field is QQ:
        _, kernel, image = next(modular_images(integral(vectors, order)[0]))
    else:
        kernel, image = arithmetic(field).kernel, Sparse.of_vectors(vectors, order, arithmetic(field).encode)
    return [(t[-1], tuple(t[:-1])) for t in run(kernel, "basis", image, order, grading).leads().tolist()]


def _section_leads(problem: Problem, size: int) -> list[Term]:
    r"""Return the same for linear entries on a subspace of this size, where the codimension is no larger."""
    field, random, grading = problem.field, Random(0), Grading((1,) * size, (0,) * problem.order.rank)
    units = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    forms = [{a: field(random.randint(1, 1000)) for a in units} for _ in problem.grading.weights]
    vectors: list[Vector] = [{} for _ in problem.given]
    for vector, given in zip(vectors, problem.given, strict=True):
        for (i, a), c in given.items():
            for b, d in forms[a.index(1)].items():
                vector[i, b] = vector.get((i, b), 0) + c * d
    vectors = [{term: c for term, c in vector.items() if c} for vector in vectors]
    return _modular_leads(field, vectors, grading.reverse_order(), grading)


def _has_koszul_complex(problem: Problem, basis: Sequence[Vector] | Callable[[], Sequence[Vector]]) -> bool:
    r"""Return whether the complex of Koszul, or of Buchsbaum and Rim, is the minimal resolution and pays."""
    field, grading, order, _, given, degrees, _ = problem
    size, rank = len(given), order.rank
    codimension = size - rank + 1

    def suffices(leads: list[Term]) -> bool:
        ideals = ([a for i, a in leads if i == position] for position in range(rank))
        return len(leads) > size and all(has_codimension(ideal, codimension) for ideal in ideals)

    if codimension > order.variables or not all(given):
        return False
    if rank > 1:
        # Laplace's rule takes all smaller minors too, and Sage's polynomials have small exponents.
        if codimension < max(3, rank - 3) or (max(degrees) - min(grading.shifts)) * rank >> 15:
            return False
        entries = Counter(i for v in given for i in {i for i, _ in v})
        sizes = {sum(a) for v in given for _, a in v}
        if 0 in sizes or any(entries[i] < codimension for i in range(rank)):
            return False
        is_large = has_engine(field) and not 0 < field.characteristic() < 100
        has_section = is_large and sizes == {1} and codimension < order.variables
        if callable(basis) and has_section and suffices(_section_leads(problem, codimension)):
            return True
    if callable(basis) and field is QQ and has_engine(QQ):
        with suppress(OverflowError):
            return suffices(_modular_leads(field, given, order, grading))
    return suffices(leading_terms(basis() if callable(basis) else basis, order))


def resolved(
    problem: Problem, basis: Sequence[Vector] | Callable[[], Sequence[Vector]], length: int, options: Options
) -> Minimal:
    r"""
    Return ``length`` levels of the minimal resolution of a span that is not zero, and at least one.

    The ``basis`` stands in for the problem's own, and may be a function that computes it. With ``keep_given``
    the maps are found at once, and otherwise when one of them is first looked at.
    """
    given = problem.given
    if options.algorithm is None and _has_koszul_complex(problem, basis):
        degrees, maps = koszul_complex(
            given, problem.degrees, length, problem.grading.shifts, problem.keep_given
        )
        return Minimal(list(range(len(given))), degrees, maps[1:])
    problem = problem._replace(basis=basis() if callable(basis) else basis)
    found = _minimal(problem, length, problem.keep_given, options)
    if found.maps is not None:
        return found

    @cache
    def all_maps() -> Sequence[Sequence[Vector]]:
        chosen = problem._replace(
            given=[given[i] for i in found.chosen], degrees=found.degrees[0], keep_given=True
        )
        return _minimal(chosen, sum(map(bool, found.degrees)), True, options).maps or ()

    def images(k: int) -> Sequence[Vector]:
        return all_maps()[k - 1]

    return found._replace(
        maps=[Deferred(len(found.degrees[k]), partial(images, k)) for k in range(1, length)]
    )
