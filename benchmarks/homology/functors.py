"""Hom, Ext and Tor of textbook modules, beside Singular's ``homolog.lib``.

Ours have minimal presentations, and Singular's may have many times as many generators.
The two are compared by their dimensions and multiplicities.
"""

from collections.abc import Iterator
from typing import Any

from harness import Case, Way
from homology.textbook import named
from peers import programs
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import PolynomialModule

#: Our call on the ideal ``N`` in ``L`` and the quotient ``Q``, and Singular's.
WORKS = {
    "Tor_2(R/I, R/I)": (lambda L, N, Q: Q.tor(2, Q), "Tor(2, I, I)"),
    "Ext^2(R/I, R/I)": (lambda L, N, Q: Q.ext(2, Q), "Ext(2, I, I)"),
    "Hom(I, R/I)": (lambda L, N, Q: N.hom_module(Q), "Hom(syz(I), I)"),
    "Tor_3(R/I, k)": (lambda L, N, Q: Q.tor(3, L / L.base_ring().gens()), "Tor(3, I, maxideal(1))"),
    "Ext^9(R/I, R)": (lambda L, N, Q: Q.ext(9, L), "Ext_R(9, I)"),
}


def case(work: str, member: str, field: Any, target: float | None = 1, **options: Any) -> Case:
    name, generators = named(field, member)
    ring, (call, command) = generators[0][0].parent(), WORKS[work]

    def run() -> Any:
        L = PolynomialModule(ring, 1)
        N = L.submodule(generators)
        return call(L, N, L / N)

    setup = 'LIB "homolog.lib"; printlevel = -2;'
    setup += programs.singular_ring(ring) + programs.singular_module(generators)

    def peers() -> dict[str, Way]:
        summary = "module B = std(G); dim(B); mult(B);"
        way = programs.singular(setup, command, summary, lambda lines: list(map(int, lines)))
        return {f"Singular: `{command.split('(')[0]}`": way}

    ours = Way(run, lambda M: [int(M.krull_dimension()), int(M.multiplicity())])
    return Case(f"{work} for {name}", ours, peers, target=target, **options)


def cases() -> Iterator[Case]:
    finite = GF(32003)
    for field in (finite, QQ):
        yield case("Tor_2(R/I, R/I)", "curve 7", field)
        yield case("Hom(I, R/I)", "curve 8", field, in_manual=field is finite)
    yield case("Ext^2(R/I, R/I)", "curve 7", finite)
    yield case("Ext^9(R/I, R)", "curve 10", finite)
    yield case("Tor_3(R/I, k)", "minors 3 4 2", finite, in_manual=False)
    yield case("Tor_2(R/I, R/I)", "curve 4", finite, None)
