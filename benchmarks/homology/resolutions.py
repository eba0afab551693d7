"""Betti tables, minimal resolutions, syzygies and rational bases of textbook input, beside Singular.

The table has large members of each family. The checks have the small ones, and the peak memory.
Each row names Singular's methods that can win it. Maps and syzygies are timed as they stand in the kernel,
before they become Sage's polynomials, unless the row says otherwise.
"""

import shutil
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from groebner import systems
from harness import Case, Check, Timed, Way, at_most, duration, megabytes, timed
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

#: It takes far longer than Singular on the other members.
FOR_MACAULAY2 = ("cycle 20", "generic 4 10")

#: A member, and for each kind of work Singular's methods; those after "|" are for the rationals instead.
#: There are none where it does not finish soon.
SMALL = {
    "cyclic 5": {"syzygies": "slimgb syz"},
    "cyclic 6": {"basis": "std slimgb", "syzygies": ""},
    "katsura 4": {"syzygies": "slimgb syz"},
    "katsura 7": {"basis": "std"},
    "eco 6": {"syzygies": "slimgb"},
    "eco 9": {"basis": "std"},
    "curve 10": {"basis": "std", "syzygies": "syz", "Betti table": "fres", "resolution": "lres"},
    "veronese 3 3": {"Betti table": "fres lres", "resolution": "lres"},
    "minors 3 5 2": {"syzygies": "syz", "Betti table": "fres", "resolution": "lres"},
    "minors 5 5 3": {"basis": "std slimgb", "syzygies": "slimgb syz"},
    "commuting 3": {"basis": "std", "syzygies": "syz", "Betti table": "lres", "resolution": "lres"},
    "cycle 14": {"Betti table": "fres", "resolution": "lres"},
    "koszul 11": {"Betti table": "fres", "resolution": "lres"},
    "quadrics 6 6": {"basis": "slimgb", "syzygies": "syz|", "Betti table": "fres|", "resolution": "lres|"},
    "generic 3 7": {"basis": "std", "syzygies": "syz", "Betti table": "fres", "resolution": "mres"},
    "linear 4 8 5": {"basis": "slimgb", "syzygies": "syz|", "Betti table": "fres|", "resolution": "mres|"},
}


def submodule(generators: systems.Generators) -> Any:
    return PolynomialModule(generators[0][0].parent(), len(generators[0]), "TOP").submodule(generators)


def table(generators: systems.Generators) -> list[int]:
    return list(map(int, submodule(generators).free_resolution().betti_table().totals()))


def resolution(generators: systems.Generators) -> list[int]:
    """Looking at the last map makes the kernel find them all."""
    found = submodule(generators).free_resolution()
    found.differential(len(found)).is_zero()
    return list(map(int, found.ranks()))


def matrices(generators: systems.Generators) -> list[int]:
    found = submodule(generators).free_resolution()
    return [found[0].rank(), *(found.matrix(i).ncols() for i in range(1, len(found) + 1))]


OURS: dict[str, Callable[[systems.Generators], Any]] = {
    "Betti table": table,
    "resolution": resolution,
    "resolution as Sage's matrices": matrices,
    "syzygies": lambda generators: submodule(generators).syzygies(),
    "basis": lambda generators: submodule(generators).groebner_basis(),
}


def command(work: str, method: str) -> str:
    return 'syz(I, "slimgb")' if (work, method) == ("syzygies", "slimgb") else CALLS[method]


def singular(work: str, generators: systems.Generators, method: str) -> Way:
    """It reads the ranks, the size of the basis, or the length of a syzygy."""
    setup = programs.singular_ring(generators[0][0].parent()) + programs.singular_module(generators)
    call = command(work, method)
    if work == "basis":
        return programs.singular(
            f"option(redSB); option(redTail); {setup}", call, "size(G);", lambda s: int(s[0])
        )
    if work == "syzygies":  # Singular's generators need not be minimal, and pruning them takes far longer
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
    return Way(partial(OURS[work], generators), readers.get(work, lambda ranks: list(map(int, ranks))))


def case(work: str, member: str, field: Any, methods: str, target: float | None, **options: Any) -> Case:
    name, generators = named(field, member)

    def peers() -> dict[str, Way]:
        ways = {f"Singular: `{method}`": singular(work, generators, method) for method in methods.split()}
        if work == "Betti table" and field is not QQ and member in FOR_MACAULAY2 and shutil.which("M2"):
            ways["Macaulay2: `minimalBetti`"] = macaulay2(generators)
        return ways

    return Case(f"{work} of {name}", ours(work, generators), peers, target=target, **options)


def cases() -> Iterator[Case]:
    finite = FIELDS[0]
    for field in FIELDS:
        yield case("Betti table", "curve 13", field, "fres", 2)
        yield case("Betti table", "cycle 20", field, "fres", 2, in_manual=field is finite)
        yield case("Betti table", "minors 3 7 2", field, "fres", 2, in_manual=field is finite)
        yield case("Betti table", "generic 4 10", field, "fres", 2, in_manual=field is finite)
        yield case("resolution", "curve 12", field, "lres", 3)
        yield case("resolution", "minors 3 6 2", field, "lres", 3, in_manual=field is finite)
        yield case("resolution", "generic 4 10", field, "mres", 3, in_manual=field is finite)
        yield case("syzygies", "curve 34", field, "slimgb", 2)
        yield case("syzygies", "minors 6 6 3", field, "slimgb syz", 2, in_manual=field is finite)
    yield case("resolution", "cycle 18", finite, "lres", 3)
    yield case("resolution as Sage's matrices", "minors 3 5 2", finite, "lres", None)
    yield case("syzygies", "generic 4 12", finite, "slimgb syz", 2)
    yield case("syzygies", "linear 5 10 6", finite, "syz", 2)
    yield case("basis", "quadrics 7 7", QQ, "slimgb", 2)
    yield case("basis", "katsura 7", QQ, "std", 2)
    yield case("basis", "eco 9", QQ, "std", 2)


def _small_check(work: str, member: str, field: Any, methods: str) -> Check:
    name, generators = named(field, member)
    way = ours(work, generators)
    seconds, found = timed(way.run)
    seconds = min([seconds, *(timed(way.run).seconds for _ in range(3 if seconds < 0.2 else 0))])
    if not methods:
        return Check(f"{work} of {name}", f"{duration(seconds)}, with no peer")
    best = float("inf")
    for peer in (singular(work, generators, method) for method in methods.split()):
        theirs, lines = peer.run()
        if peer.read(lines) != way.read(found):
            raise RuntimeError(f"the answers differ for the {work} of {name}")
        best = min(best, theirs)
    return at_most(f"{work} of {name}", 1000 * seconds, "ms", round(2000 * best + 10, 1))


def checks() -> Iterator[Check]:
    """A small row may take twice Singular's time and 10 ms; the memory may be twice Singular's peak (Linux)."""
    for member, works in SMALL.items():
        for work, methods in works.items():
            for field in FIELDS[work == "basis" :]:
                if (work, member, field) != ("resolution", "linear 4 8 5", QQ):  # neither side is quick
                    yield _small_check(work, member, field, methods.split("|")[-(field is QQ)])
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
