"""Betti tables, minimal resolutions, syzygies and rational bases of textbook input, beside Singular.

The table has large members of each family. The checks have the small ones, and the peak memory.
Every method of Singular's for the work is run, the likely winner first, and the fastest counts.
A row says so where our time ends before the maps or syzygies become Sage's polynomials.
"""

import shutil
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from groebner import systems
from harness import Case, Check, Timed, Timer, Way, at_most, digest, megabytes, timed
from homology.textbook import named
from peers import programs
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import PolynomialModule

FIELDS = GF(32003), QQ
TOTALS = """int i; int j; int n;
    for (j = 1; j <= ncols(B); j++) { n = 0; for (i = 1; i <= nrows(B); i++) { n = n + B[i, j]; } n; }"""
CALLS = {
    "fres": "fres(std(I), 0)",
    "lres": "lres(I, 0)",
    "mres": "mres(I, 0)",
    "syz": "syz(I)",
    "std": "std(I)",
    "slimgb": "slimgb(I)",
}

METHODS = {
    "Betti table": "fres lres mres",
    "resolution": "lres mres",
    "syzygies": "slimgb syz",
    "basis": "std slimgb",
}

#: It takes far longer than Singular on the other members.
FOR_MACAULAY2 = ("generic 4 10",)

GRADED = ("basis", "syzygies", "Betti table", "resolution")
SMALL = {
    **dict.fromkeys(["cyclic 5", "cyclic 6", "katsura 4", "eco 6", "minors 5 5 3"], GRADED[:2]),
    "katsura 7": GRADED[:1],
    "eco 9": GRADED[:1],
    **dict.fromkeys(["curve 10", "veronese 3 3", "minors 3 5 2", "commuting 3", "cycle 14"], GRADED),
    **dict.fromkeys(["koszul 11", "quadrics 6 6", "generic 3 7", "linear 4 8 5"], GRADED),
}


def submodule(generators: systems.Generators) -> Any:
    return PolynomialModule(generators[0][0].parent(), len(generators[0]), "TOP").submodule(generators)


def table(generators: systems.Generators) -> list[int]:
    return list(map(int, submodule(generators).free_resolution().betti_table().totals()))


def resolution(generators: systems.Generators) -> list[int]:
    """Looking at the last map makes the kernel find them all. Buchsbaum and Rim's come one by one."""
    found = submodule(generators).free_resolution()
    for i in range(len(found) if len(generators[0]) == 1 else 1, len(found) + 1):
        found.differential(i).is_zero()
    return list(map(int, found.ranks()))


def matrices(generators: systems.Generators) -> list[int]:
    found = submodule(generators).free_resolution()
    return [found[0].rank(), *(found.matrix(i).ncols() for i in range(1, len(found) + 1))]


OURS: dict[str, Callable[[systems.Generators], Any]] = {
    "Betti table": table,
    "resolution": resolution,
    "resolution as Sage's matrices": matrices,
    "syzygies": lambda generators: submodule(generators).syzygies(),
    "syzygies as Sage's vectors": lambda generators: submodule(generators).syzygies().gens()[0].parent(),
    "basis": lambda generators: submodule(generators).groebner_basis(),
}


def methods_for(work: str, generators: systems.Generators) -> list[str]:
    """``lres`` takes only ideals."""
    return [m for m in METHODS[work.split(" as ")[0]].split() if m != "lres" or len(generators[0]) == 1]


def command(work: str, method: str) -> str:
    return 'syz(I, "slimgb")' if work.startswith("syzygies") and method == "slimgb" else CALLS[method]


def singular(work: str, generators: systems.Generators, method: str) -> Way:
    """It reads the ranks, the size of the basis, or the length of a syzygy."""
    setup = programs.singular_ring(generators[0][0].parent()) + programs.singular_module(generators)
    call = command(work, method)
    if work == "basis":
        return programs.singular(
            f"option(redSB); option(redTail); {setup}", call, "size(G);", lambda s: int(s[0])
        )
    if work.startswith(
        "syzygies"
    ):  # Singular's generators need not be minimal, and pruning them takes far longer
        return programs.singular(setup, call, "nrows(G);", lambda lines: int(lines[0]))
    call, summary = (f"betti({call})", "G") if work == "Betti table" else (call, "betti(G)")
    return programs.singular(
        setup, call, f"intmat B = {summary}; {TOTALS}", lambda s: list(filter(None, map(int, s)))
    )


def macaulay2(generators: systems.Generators) -> Way:
    """``minimalBetti``, which takes only prime fields."""
    ring = generators[0][0].parent()
    rows = ",".join("{" + ",".join(map(str, row)) + "}" for row in generators)
    script = f"""R = ZZ/{ring.characteristic()}[{",".join(ring.variable_names())}];
        M = coker transpose matrix {{{rows}}};
        start = cpuTime(); B = minimalBetti M; print toString(cpuTime() - start);
        scan(pdim B + 1, i -> print sum(select(pairs B, (key, n) -> key#0 == i), last)); exit 0"""

    def run() -> Timed:
        command = ["M2", "--silent", "--no-readline", "--stop", "-q", "-e", " ".join(script.split())]
        seconds, *totals = programs._run(command).result.split()
        return Timed(float(seconds.split("p")[0]), list(map(int, totals)))

    return Way(run)


def ours(work: str, generators: systems.Generators) -> Way:
    readers = {"basis": len, "syzygies": lambda found: int(found.degree())}
    return Way(
        partial(OURS[work], generators),
        readers.get(work.split(" as ")[0], lambda ranks: list(map(int, ranks))),
    )


def case(work: str, member: str, field: Any, first: str, target: float | None, **options: Any) -> Case:
    name, generators = named(field, member)
    methods = sorted(methods_for(work, generators), key=first.__ne__)

    def peers() -> dict[str, Way]:
        ways = {f"Singular: `{method}`": singular(work, generators, method) for method in methods}
        if work == "Betti table" and field is not QQ and member in FOR_MACAULAY2 and shutil.which("M2"):
            ways["Macaulay2: `minimalBetti`"] = macaulay2(generators)
        return ways

    note = ", before Sage's polynomials are built" if work in ("resolution", "syzygies") else ""
    return Case(f"{work} of {name}{note}", ours(work, generators), peers, target=target, **options)


def cases() -> Iterator[Case]:
    finite = FIELDS[0]
    for field in FIELDS:
        yield case("Betti table", "curve 13", field, "fres", 2)
        yield case("Betti table", "cycle 21", field, "fres", 2, in_manual=field is finite)
        yield case("Betti table", "generic 4 10", field, "fres", 2, in_manual=field is finite)
        yield case("resolution", "curve 12", field, "lres", 3)
        yield case("resolution", "minors 3 6 2", field, "lres", 3, in_manual=field is finite)
        yield case("resolution", "generic 4 10", field, "mres", 3, in_manual=field is finite)
        yield case("syzygies", "curve 38", field, "slimgb", 2)
        yield case("syzygies", "minors 6 7 3", field, "slimgb", 2, in_manual=field is finite)
        yield case("syzygies", "generic 4 14", field, "slimgb", 2, in_manual=field is finite)
    yield case("resolution", "cycle 19", finite, "lres", 3)
    yield case("resolution as Sage's matrices", "minors 3 5 2", finite, "lres", None)
    yield case("syzygies as Sage's vectors", "generic 4 12", finite, "slimgb", None)
    yield case("syzygies", "linear 5 10 6", finite, "syz", 2)
    yield case("basis", "quadrics 7 7", QQ, "slimgb", 2)
    yield case("basis", "katsura 7", QQ, "std", 2)
    yield case("basis", "eco 9", QQ, "std", 2)


def _small_check(work: str, member: str, field: Any) -> Check:
    """Singular is stopped once its time can no longer matter."""
    name, generators = named(field, member)
    way = ours(work, generators)
    seconds, found = timed(way.run)
    seconds = min([seconds, *(timed(way.run).seconds for _ in range(3 if seconds < 0.2 else 0))])
    best = float("inf")
    for method in methods_for(work, generators):
        peer = Timer(singular(work, generators, method), Case(name, way), 0.3 + seconds)
        peer.time_round()
        peer.close()
        if peer.answer not in (None, digest(way.read(found))):
            raise RuntimeError(f"the answers differ for the {work} of {name}")
        best = min(best, peer.best)
    return at_most(f"{work} of {name}", 1000 * seconds, "ms", round(2000 * best + 10, 1))


def checks() -> Iterator[Check]:
    """A small row may take twice Singular's time and 10 ms; the memory may be twice Singular's peak (Linux)."""
    for member, works in SMALL.items():
        for work in works:
            for field in FIELDS[work == "basis" :]:
                yield _small_check(work, member, field)
    for work, member, method in [
        ("Betti table", "cycle 20", "fres"),
        ("Betti table", "generic 4 10", "fres"),
        ("resolution", "curve 12", "lres"),
        ("resolution", "generic 4 10", "mres"),
        ("syzygies", "curve 34", "slimgb"),
        ("syzygies", "minors 6 6 3", "slimgb"),
    ]:
        name, generators = named(FIELDS[0], member)
        setup = programs.singular_ring(generators[0][0].parent()) + programs.singular_module(generators)
        peak = 'system("sh", "grep VmHWM /proc/" + string(system("pid")) + "/status");'
        lines = programs.singular(setup, command(work, method), peak, None).run().result
        limit = round(2 * int(lines[0].split()[1]) / 1024)
        yield at_most(f"{work} of {name}: memory", megabytes(ours(work, generators).run), "MB", limit)
