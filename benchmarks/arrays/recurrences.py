"""``bms`` in one and two variables, from the table to the polynomials."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from random import Random
from typing import Any

import numpy as np
from codes.words import elements
from harness import Case, Check, Way, at_most, megabytes
from peers import libraries
from sage.matrix.berlekamp_massey import berlekamp_massey
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import bms, guess


def ours(terms: Any, field: Any) -> Way:
    ring = field["x"]
    return Way(lambda: bms(terms, ring).polynomials()[0], list)


def word_sized(count: int, target: float) -> Case:
    p = 2**31 - 1
    terms = np.random.default_rng(1).integers(p, size=count, dtype=np.uint64)

    def peers() -> dict[str, Way]:
        return {"FLINT: `nmod_berlekamp_massey`": libraries.flint_berlekamp_massey(terms, p)}

    return Case(f"recurrence of {count:,} terms over GF(2³¹ − 1)", ours(terms, GF(p)), peers, target=target)


def in_sage(terms: list[Any]) -> dict[str, Way]:
    """The minimal polynomial is also the denominator of a fraction, and solves a Hankel system."""
    ring, order = terms[0].parent()["x"], len(terms) // 2

    def denominator() -> Any:
        return ring(terms).rational_reconstruction(ring.gen() ** len(terms), order - 1, order)[1]

    def solution() -> list[Any]:
        hankel = matrix(QQ, [terms[i : i + order] for i in range(order)])
        return [*-hankel.solve_right(vector(QQ, terms[order:]), check=False), QQ(1)]

    return {
        **({"Sage: `solve_right`": Way(solution)} if ring.base_ring() is QQ else {}),
        "Sage: `rational_reconstruction`": Way(denominator, lambda f: list(f.reverse(order).monic())),
        "Sage: `berlekamp_massey`": Way(lambda: berlekamp_massey(terms), list),
    }


def beside_sage(work: str, terms: list[Any]) -> Case:
    return Case(work, ours(terms, terms[0].parent()), partial(in_sage, terms))


def large_prime(p: int, name: str) -> Case:
    rng = Random(1)
    terms = [rng.randrange(p) for _ in range(2000)]

    def peers() -> dict[str, Way]:
        context = libraries.package("flint").fmpz_mod_poly_ctx(p)
        return {"FLINT: `minpoly`": Way(lambda: context.minpoly(terms), lambda f: list(map(int, f.coeffs())))}

    return Case(f"recurrence of 2,000 terms over GF({name})", ours(terms, GF(p)), peers, target=1 / 1.5)


def rational_terms(order: int, count: int) -> list[Any]:
    rng = Random(1)
    weights, terms = ([rng.randint(-9, 9) for _ in range(order)] for _ in range(2))
    for start in range(count - order):
        terms.append(sum(w * u for w, u in zip(weights, terms[start:], strict=True)))
    return list(map(QQ, terms))


def plane(size: int, side: int, shape: str, target: float) -> Iterator[Case]:
    """A sum of ``size`` geometric arrays. The peer is handed the right Hankel matrix, and finds the footprint."""
    field, rng = GF(256, "a"), np.random.default_rng(2)
    ring, symbols = field["x,y"], elements(field)
    powers = np.array([symbols.index(field.gen() ** i) for i in range(255)] * 2, np.uint8)
    xs, ys = np.divmod(rng.choice(255**2, size, replace=False), 255)
    weights, steps = rng.integers(255, size=size), np.arange(side)[:, None]
    columns = steps * ys % 255
    square = np.array(
        [np.bitwise_xor.reduce(powers[row + columns], axis=1) for row in (steps * xs + weights) % 255]
    )
    triangle = [row[: side - i] for i, row in enumerate(square)]
    exponents = np.array([(i, degree - i) for degree in range(side // 2) for i in range(degree + 1)])

    @cache
    def peers() -> dict[str, Way]:
        sums = exponents[:size, None] + exponents
        entries = [symbols[n] for n in square[sums[..., 0], sums[..., 1]].ravel().tolist()]
        hankel = matrix(field, size, len(exponents), entries)

        def pivots() -> list[int]:
            copy = hankel.__copy__()
            copy.echelonize()
            return list(copy.pivots())

        return {
            "Sage, echelon form of the Hankel matrix": Way(pivots, lambda found: exponents[found].tolist())
        }

    def solve(is_written: bool) -> Any:
        result = bms(triangle if shape == "triangle" else square, ring)
        return result.footprint(), is_written and result.polynomials()

    plain, written = (Way(partial(solve, b), lambda found: list(map(list, found[0]))) for b in (False, True))
    work = f"recurrences of a {shape} over GF(256), footprint {size:,}"
    yield Case(work, plain, peers, target=target)
    yield Case(f"{work}, as Sage's polynomials", written, peers, target=target)


def stirling_triangle(height: int) -> Case:
    rows = [[1]]
    while len(rows) < height:
        rows.append([k * a + b for k, (a, b) in enumerate(zip([*rows[-1], 0], [0, *rows[-1]], strict=True))])
    square = [row + [0] * (height - len(row)) for row in rows]
    ours, peer = (
        Way(lambda table=table: bms(table, QQ["x,y"]).polynomials(), len) for table in (rows, square)
    )
    work = f"recurrences of {height} rows of Stirling's triangle over QQ"
    return Case(work, ours, lambda: {"the square that holds them": peer}, target=1)


def cases() -> Iterator[Case]:
    yield word_sized(10_000, 2)
    yield word_sized(200_000, 1 / 1.5)
    terms = list(map(GF(2**31 - 1), np.random.default_rng(1).integers(2**31 - 1, size=10_000).tolist()))
    yield beside_sage("recurrence of 10,000 Sage elements of GF(2³¹ − 1)", terms)
    yield large_prime(2**127 - 1, "2¹²⁷ − 1")
    yield large_prime(2**255 - 19, "2²⁵⁵ − 19")
    yield beside_sage("recurrence of order 200 over QQ", rational_terms(200, 400))
    yield from plane(2000, 128, "triangle", 5)
    yield from plane(5000, 202, "square", 15)
    yield stirling_triangle(12)


def growth(
    work: str, run: Callable[[Any], Any], table: Callable[[int], Any], small: int, large: int
) -> Check:
    """The memory for a table with four times the entries, and an answer that grows no faster, beside the first."""
    run(table(small // 4))  # what is loaded once does not count
    before, after = (megabytes(partial(run, table(size))) for size in (small, large))
    return at_most(f"memory of {work}: {after:.0f} MB beside {before:.0f} MB", after / before, "times", 5)


def checks() -> Iterator[Check]:
    def recurrences(ring: Any) -> Callable[[Any], Any]:
        return lambda table: bms(table, ring).polynomials()

    def sequence(count: int) -> Any:
        return np.random.default_rng(1).integers(2**31 - 1, size=count)

    def square(side: int) -> Any:
        return [[(i + j) ** 3 + i * j for j in range(side)] for i in range(side)]

    def sums(count: int) -> Any:
        return [n**2 * (-1) ** n + n for n in range(count)]

    yield growth(
        "200,000 and 50,000 terms over GF(2³¹ − 1)",
        recurrences(GF(2**31 - 1)["x"]),
        sequence,
        50_000,
        200_000,
    )
    yield growth("squares of side 400 and 200 over QQ", recurrences(QQ["x,y"]), square, 200, 400)
    yield growth("`guess` on 100,000 and 25,000 terms", guess, sums, 25_000, 100_000)
