"""``sparse_fglm`` from degrevlex to lex, beside Singular's ``fglm`` and the same step of msolve."""

import re
from collections.abc import Iterator
from typing import Any

from groebner import bases, systems
from harness import Case, Timed, Way
from peers import programs
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import sparse_fglm


def beside_singular(name: str, generators: systems.Generators, target: float | None = None) -> Case:
    basis = [f for (f,) in bases.basis(generators, "TOP")]

    def peers() -> dict[str, Way]:
        ring, lex = basis[0].parent(), basis[0].parent().change_ring(order="lex")
        setup = f"""option(redSB); {programs.singular_ring(ring, name="old")}
            {programs.singular_module([[f] for f in basis])} attrib(I, "isSB", 1); {programs.singular_ring(lex)}"""
        return {"Singular: `fglm`": programs.singular_basis(lex, setup, "fglm(old, I)")}

    ours = Way(lambda: sparse_fglm(basis, check=False), programs.ideal_fingerprint)
    return Case(f"degrevlex to lex, {name}", ours, peers, target=target)


def beside_msolve(variables: int, degree: int) -> Case:
    """The two are compared on the polynomial in the last variable."""
    generators = systems.dense_system(GF(65521), variables, degree)
    basis = [f for (f,) in bases.basis(generators, "TOP")]

    def step() -> Timed:
        solution, log = programs.msolve([f for (f,) in generators], "-P", "2", "-v", "2").result
        return Timed(
            float(re.findall(r"overall\(cpu\)\s+([\d.]+)", log[log.index("fglm steps") :])[0]), solution
        )

    def read(solution: str) -> list[int]:
        return list(map(int, re.findall(r"\d+", re.findall(r"\[\[1024,\s*\[(.*?)\]", solution)[0])))

    def peers() -> dict[str, Way]:
        programs.path("msolve")
        return {"msolve, that step alone": Way(step, read)}

    def last(answer: Any) -> list[Any]:
        return list(answer)[-1].univariate_polynomial().list()

    work = f"degrevlex to lex, {variables} equations with 1,024 solutions over GF(65521)"
    return Case(work, Way(lambda: sparse_fglm(basis, check=False), last), peers)


def cases() -> Iterator[Case]:
    yield beside_singular(
        "4 equations with 256 solutions over GF(65521)", systems.dense_system(GF(65521), 4, 4), 10
    )
    for variables, degree in ((2, 32), (5, 4), (10, 2)):
        yield beside_msolve(variables, degree)
    for n in (5, 6):
        yield beside_singular(f"Katsura {n} over QQ", systems.katsura(QQ, n), 3)
