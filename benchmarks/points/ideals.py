"""Vanishing ideals beside Singular's ``interpolation``, and Padé approximants beside Sage's own."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from math import factorial
from random import Random
from typing import Any

from harness import Case, Way
from peers import programs
from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_bms import interpolate, pade, simultaneous_pade, vanishing_ideal


def random_points(field: Any, count: int, size: int) -> list[tuple[Any, ...]]:
    numbers = Random(count).sample(range(size**3), count)
    return [tuple(field(n // size**i % size) for i in range(3)) for n in numbers]


def ideal(work: str, points: list[tuple[Any, ...]], target: float | None = None) -> Case:
    ring = PolynomialRing(points[0][0].parent(), len(points[0]), "x")

    def peers() -> dict[str, Way]:
        ideals = ",".join(f"ideal{tuple(x - a for x, a in zip(ring.gens(), p, strict=True))}" for p in points)
        setup = f"{programs.singular_ring(ring)} list L = {ideals}; intvec once = 1:{len(points)};"
        return {"Singular: `interpolation`": programs.singular_basis(ring, setup, "interpolation(L, once)")}

    ours = Way(lambda: vanishing_ideal(points, ring).groebner_basis(), programs.ideal_fingerprint)
    return Case(work, ours, peers, target=target)


def without_polynomials(field: Any) -> Iterator[Case]:
    points, ring = random_points(field, 2000, field.order()), field["x,y,z"]

    def peers() -> dict[str, Way]:
        set_random_seed(0)
        dense = matrix(field, 2000, 2300)
        dense.randomize()

        def rank() -> int:
            copy = dense.__copy__()
            copy.echelonize()
            return copy.rank()

        return {"Sage, echelon form of a matrix of that size": Way(rank)}

    def size(found: Any) -> int:
        return found.vector_space_dimension()

    work = "ideal of 2,000 points in GF(32003)³, before its polynomials are built"
    yield Case(work, Way(lambda: vanishing_ideal(points, ring), size), peers, 2000, target=1)
    known = vanishing_ideal(points, ring)
    yield Case(
        "one more point on those 2,000", Way(lambda: known.add_points([(1, 2, 3)]), size), expected=2001
    )


def design() -> Case:
    def way(field: Any) -> Way:
        points, ring = list(product((field(1), field(-1)), repeat=10)), PolynomialRing(field, 10, "x")
        return Way(lambda: vanishing_ideal(points, ring).groebner_basis(), str)

    work = "ideal of the 1,024 points of {1, −1}¹⁰ over QQ"
    return Case(work, way(QQ), lambda: {"the same over GF(32003)": way(GF(32003))}, target=1 / 5)


def beside_fractions(work: str, call: Callable[..., Any]) -> Case:
    return Case(work, Way(call), lambda: {'`algorithm="generic"`': Way(partial(call, algorithm="generic"))})


def with_fractions() -> Iterator[Case]:
    rng, ring = Random(1), QQ["x,y"]
    numbers = [QQ(rng.randint(-50, 50)) / rng.randint(1, 9) for _ in range(240)]
    points, values = list(zip(numbers[:60], numbers[60:120], strict=True)), numbers[120:180]
    yield beside_fractions(
        "ideal of 20 double points with fractions in QQ²",
        lambda **options: vanishing_ideal(points[:20], ring, 2, **options).groebner_basis(),
    )
    yield beside_fractions("interpolation at 60 points in QQ²", partial(interpolate, points, values, ring))
    yield beside_fractions("Padé approximant at 60 points in QQ²", partial(pade, points, values, ring))
    series = [QQ["t"](numbers[i::3]) for i in range(3)]
    yield beside_fractions(
        "common denominator of 3 series of 80 terms over QQ", partial(simultaneous_pade, series, 80)
    )


def approximant(work: str, series: Any, degree: int, target: float | None = None) -> Case:
    modulus = series.parent().gen() ** (2 * degree + 1)

    def read(pair: tuple[Any, Any]) -> list[list[Any]]:
        return [(f / pair[1].leading_coefficient()).list() for f in pair]

    peer = Way(lambda: series.rational_reconstruction(modulus, degree, degree), read)
    return Case(
        f"[{degree}/{degree}] Padé approximant {work}",
        Way(lambda: pade(series, degree, degree), read),
        lambda: {"Sage: `rational_reconstruction`": peer},
        target=target,
    )


def cases() -> Iterator[Case]:
    field, rng = GF(32003), Random(0)
    yield ideal("ideal of 1,000 points in GF(32003)³", random_points(field, 1000, 32003), 30)
    yield from without_polynomials(field)
    for count in (100, 200):
        yield ideal(
            f"ideal of {count} points in QQ³, coordinates below 100", random_points(QQ, count, 100), 3
        )
    yield design()
    yield from with_fractions()
    yield approximant("over GF(32003)", field["t"]([rng.randrange(32003) for _ in range(601)]), 300)
    yield approximant("of exp over QQ", QQ["t"]([QQ(1) / factorial(i) for i in range(201)]), 100, 1 / 1.5)
    yield approximant("of random digits over QQ", QQ["t"]([rng.randint(1, 9) for _ in range(201)]), 100)
