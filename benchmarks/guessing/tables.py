"""Guessing from a table in hand, beside the kernel of the one right ansatz."""

from collections.abc import Iterator
from random import Random
from typing import Any

from harness import Case, Way
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import guess

ORDER, DEGREE, TERMS = 6, 30, 1000


def planted(field: Any) -> tuple[list[Any], list[Any]]:
    """The terms of a recurrence with random coefficients, and those coefficients with the last one 1."""
    rng, ring = Random(1), field["n"]
    while True:
        polynomials = [ring([rng.randrange(1, 100) for _ in range(DEGREE + 1)]) for _ in range(ORDER + 1)]
        if all(map(polynomials[-1], range(TERMS))):
            break
    if field is QQ:  # monic, so that the terms are integers, as those of a counting problem are
        polynomials[-1] = ring.one()
    terms = [field(rng.randrange(1, 100)) for _ in range(ORDER)]
    for n in range(TERMS - ORDER):
        terms.append(
            -sum(c(n) * u for c, u in zip(polynomials, terms[n:], strict=False)) / polynomials[-1](n)
        )
    return terms, normalized([c for f in polynomials for c in f.padded_list(DEGREE + 1)])


def normalized(coefficients: list[Any]) -> list[Any]:
    return [c / coefficients[0] for c in coefficients]


def in_sage(field: Any, terms: list[Any]) -> list[Any]:
    powers = (field(n).powers(DEGREE + 1) for n in range(TERMS - ORDER))
    ansatz = matrix(
        field, [[u * m for u in terms[n : n + ORDER + 1] for m in row] for n, row in enumerate(powers)]
    )
    return list(ansatz.right_kernel_matrix()[0])


def long_recurrence(field: Any, name: str) -> Case:
    terms, expected = planted(field)

    def read(found: Any) -> list[Any]:
        return normalized([c for f in found.relations()[0].values() for c in f.padded_list(DEGREE + 1)])

    peer = Way(lambda: in_sage(field, terms), normalized)
    work = f"`guess`, {TERMS} terms over {name}, order {ORDER} and degree {DEGREE}"
    return Case(
        work,
        Way(lambda: guess(terms), read),
        lambda: {"Sage: kernel of the ansatz": peer},
        expected,
        target=10,
    )


def cases() -> Iterator[Case]:
    yield long_recurrence(QQ, "QQ")
    yield long_recurrence(GF(65521), "GF(65521)")
    yield long_recurrence(GF(2**31 - 1), "GF(2³¹ − 1)")
    rng = Random(2)
    line = [rng.getrandbits(64) for _ in range(1600)]
    yield Case("`guess`, 1000 random terms over QQ", Way(lambda: guess(line[:1000]), bool), expected=False)
    square = [line[k : k + 40] for k in range(0, 1600, 40)]
    yield Case("`guess`, a random 40 × 40 table over QQ", Way(lambda: guess(square), bool), expected=False)
