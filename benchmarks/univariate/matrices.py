"""Polynomial matrices, beside Sage's methods.

The checks time the engine on arrays too, since reading and building Sage's polynomials takes longer than the rest.
"""

import ctypes
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from harness import Case, Check, Way, at_most, megabytes, timed
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

import sage_bms


def random_matrix(rows: int, columns: int, degree: int, seed: int = 0) -> Any:
    ring, entries = (
        GF(65537)["x"],
        np.random.default_rng(seed).integers(0, 65537, (rows * columns, degree + 1)),
    )
    return matrix(ring, rows, columns, list(map(ring, entries.tolist())))


def case(
    work: str, ours: Callable[[], Any], name: str, theirs: Callable[[], Any], target: float | None
) -> Case:
    def read(P: Any) -> int:
        return hash(tuple(P.list()))

    return Case(
        f"{work}, GF(65537)", Way(ours, read), lambda: {f"Sage: {name}": Way(theirs, read)}, target=target
    )


def cases() -> Iterator[Case]:
    F = random_matrix(16, 8, 1024)
    yield case(
        "approximants, 16 × 8, degree and order 1,024",
        partial(sage_bms.approximant_basis, F, 1024),
        "minimal_approximant_basis",
        partial(F.minimal_approximant_basis, 1024, normal_form=True),
        40,
    )
    for degree, G, target in [("256", random_matrix(16, 8, 256), None), ("1,024", F, 150)]:
        yield case(
            f"kernel, 16 × 8, degree {degree}",
            partial(sage_bms.kernel_basis, G),
            "minimal_kernel_basis",
            partial(G.minimal_kernel_basis, normal_form=True),
            target,
        )
    lower, upper = random_matrix(8, 8, 256, 1), random_matrix(8, 8, 256, 2)
    for i, j in np.ndindex(8, 8):
        if i <= j:
            lower[i, j] = upper[j, i] = int(i == j)
    G = lower * upper * random_matrix(8, 8, 512)
    yield case(
        "Popov form, 8 × 8, degree 1,024 to 512",
        partial(sage_bms.popov_form, G),
        "popov_form",
        G.popov_form,
        None,
    )


def checks() -> Iterator[Check]:
    from sage_bms.kernels.arithmetic import arithmetic
    from sage_bms.univariate.approximation import approximant_rows, kernel_rows
    from sage_bms.univariate.popov import popov_rows, popov_solutions

    keys = np.arange(16)

    def work(name: str, q: int, degree: int) -> Callable[[], Any]:
        A = arithmetic(GF(q, "a"))
        F = A.from_integers(np.random.default_rng(0).integers(0, q, (16, 8, degree + 1)))
        if name == "kernel":
            return lambda: popov_rows(A, kernel_rows(A, F, keys), keys)
        return partial(popov_solutions, A, partial(approximant_rows, A, F, degree), keys)

    def seconds(run: Callable[[], Any]) -> float:
        return min(timed(run).seconds for _ in range(3))

    def peak(run: Callable[[], Any]) -> float:
        ctypes.CDLL(None).malloc_trim(0)  # or the small case would live in blocks that were freed before it
        return megabytes(run)

    names, sizes = ("approximants", "kernel"), (1024, 10240)
    for name in names:
        for q in (65537, 256):
            small, large = (peak(work(name, q, degree)) for degree in sizes)
            yield at_most(
                f"{name} on arrays, GF({q}): memory at ten times the degree", large / small, "times", 12
            )
    for name in names:
        times = {q: [seconds(work(name, q, degree)) for degree in sizes] for q in (65537, 256)}
        yield at_most(
            f"{name} on arrays: GF(256) beside GF(65537)", times[256][0] / times[65537][0], "times", 2
        )
        for q, (small, large) in times.items():
            yield at_most(
                f"{name} on arrays, GF({q}): time at ten times the degree", large / small, "times", 20
            )
    matrices = [sage_matrix(q) for q in (256, 65537)]
    for name, solve in zip(
        names, (partial(sage_bms.approximant_basis, order=1024), sage_bms.kernel_basis), strict=True
    ):
        ratio = np.divide(*(seconds(partial(solve, F)) for F in matrices))
        yield at_most(f"{name} on Sage's matrices: GF(256) beside GF(65537)", ratio, "times", 2)


def sage_matrix(q: int) -> Any:
    """Shifts of one random polynomial, since Sage builds those over GF(256) slowly."""
    field, rng = GF(q, "a"), np.random.default_rng(0)
    elements = list(field)
    f = field["x"]([elements[c] for c in rng.integers(0, q, 8192)])
    return matrix(16, 8, [f.shift(-k).truncate(1025) for k in rng.choice(7000, 128, replace=False).tolist()])
