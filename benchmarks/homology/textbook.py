"""Textbook ideals and modules by name, each for any field."""

import itertools
import random
from collections.abc import Callable
from math import prod
from typing import Any

from groebner import systems
from groebner.systems import Generators, variables
from sage.matrix.constructor import matrix


def eco(field: Any, n: int) -> Generators:
    x = variables(field, n)
    sums = [x[k] + sum(x[i] * x[i + k + 1] for i in range(n - k - 2)) for k in range(n - 1)]
    return [[f * x[-1] - k] for k, f in enumerate(sums, 1)] + [[sum(x[:-1]) + 1]]


def veronese(field: Any, n: int, degree: int) -> Generators:
    cells = list(itertools.combinations_with_replacement(range(n), degree))
    names = dict(zip(cells, variables(field, len(cells)), strict=True))
    lower = list(itertools.combinations_with_replacement(range(n), degree - 1))
    table = matrix([[names[tuple(sorted((i, *cell)))] for cell in lower] for i in range(n)])
    return [[f] for f in sorted({f / f.lc() for f in table.minors(2) if f})]


def cycle(field: Any, n: int) -> Generators:
    x = variables(field, n)
    return [[x[i] * x[(i + 1) % n]] for i in range(n)]


def forms(field: Any, n: int, count: int, rank: int, degree: int) -> Generators:
    cells = sorted(map(prod, itertools.combinations_with_replacement(variables(field, n), degree)))
    rng = random.Random(1)
    return [[sum(rng.randint(-9, 9) * m for m in cells) for _ in range(rank)] for _ in range(count)]


def generic(field: Any, rank: int, count: int) -> Generators:
    return [list(row) for row in matrix(count, rank, variables(field, rank * count))]


#: Each family with its name, into which the parameters go.
FAMILIES: dict[str, tuple[str, Callable[..., Generators]]] = {
    "cyclic": ("cyclic {}", systems.cyclic),
    "katsura": ("Katsura {}", systems.katsura),
    "eco": ("eco {}", eco),
    "curve": ("the rational normal curve of degree {}", systems.rational_normal_curve),
    "veronese": ("the Veronese ring of degree {1} in {0} variables", veronese),
    "minors": ("the {2}×{2} minors of a {0}×{1} matrix", systems.minors),
    "commuting": ("commuting {0}×{0} matrices", systems.commuting_matrices),
    "cycle": ("the edges of a cycle of length {}", cycle),
    "koszul": ("{} variables", lambda field, n: [[x] for x in variables(field, n)]),
    "quadrics": ("{1} quadrics in {0} variables", lambda field, n, count: forms(field, n, count, 1, 2)),
    "generic": ("a generic {}×{} matrix", generic),
    "linear": ("a linear {}×{} matrix in {} variables", lambda field, m, k, n: forms(field, n, k, m, 1)),
}


def named(field: Any, member: str) -> tuple[str, Generators]:
    """The name and the generators of a member, such as ``"minors 3 5 2"``."""
    family, *words = member.split()
    name, make = FAMILIES[family]
    return f"{name.format(*words)} over {systems.field_name(field)}", make(field, *map(int, words))
