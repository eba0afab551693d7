"""The rows of a table, and their places in the manual and the README."""

import os
import platform
import re
from importlib import metadata
from pathlib import Path

from harness import Timer, duration

ROOT = Path(__file__).resolve().parent.parent
MANUAL, README = ROOT / "doc" / "benchmarks.rst", ROOT / "README.md"
HEADER = ["work", "sage_bms", "peer", "its time", "sage_bms is"]
SPEED = re.compile(r"(?ms)(^## Speed\n.*?)(?=^## |\Z)")
#: A row of the README's table, with the rows of further peers below it.
HEADLINE = re.compile(r"(?m)^\| (\S.*?) \|.*\n(?:\|  \|.*\n)*")


def time_cell(timer: Timer) -> str:
    return duration(timer.best) if timer.answer else f"over {duration(timer.best)}"


def ratio_cell(ours: Timer, peer: Timer) -> str:
    ratio = peer.best / ours.best
    if not (peer.answer if ratio < 1 else ours.answer):
        return "unknown"
    factor = float(f"{max(ratio, 1 / ratio):.2g}")
    shown = ("" if ours.answer and peer.answer else "over ") + (
        f"{factor:,.0f}×" if factor >= 10 else f"{factor}×"
    )
    return "level" if factor == 1 else f"{shown} faster" if ratio > 1 else f"**{shown} slower**"


def rows(work: str, ours: Timer, peers: dict[str, Timer]) -> list[list[str]]:
    """One row for each tool; only the first names the work."""
    theirs = [[name, time_cell(peer), ratio_cell(ours, peer)] for name, peer in peers.items()] or [
        ["none", "", ""]
    ]
    return [[work, time_cell(ours), *theirs[0]], *(["", "", *cells] for cells in theirs[1:])]


def markdown(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def machine() -> list[list[str]]:
    from peers import programs
    from sage.version import version

    info = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", info)
    vectors = [flag.upper() for flag in ("avx2", "avx512f", "gfni", "asimd") if flag in info.split()]
    installed = {package.name.lower(): package.version for package in metadata.distributions()}
    sage = "passagemath" if "passagemath-modules" in installed else "Sage"
    names = ("python-flint", "galois", "bchlib", "reedsolo")
    peers = [*programs.versions(), *(f"{name} {installed[name]}" for name in names if name in installed)]
    return [
        [
            "processor",
            ", ".join([model[1] if model else platform.machine(), f"{os.cpu_count()} cores", *vectors]),
        ],
        ["system", f"{platform.freedesktop_os_release()['PRETTY_NAME']}, Python {platform.python_version()}"],
        ["Sage", f"{sage} {version}"],
        ["peers", ", ".join(peers)],
    ]


def _with_table(text: str, name: str, table: list[list[str]]) -> str:
    """The manual with new rows in the ``csv-table`` whose ``:name:`` is ``speed/name``."""
    body = "".join(f"   {' | '.join(cells)}".rstrip().replace("`", "``") + "\n" for cells in table)
    pattern = rf"(   :name: speed/{name}\n(?:   :.*\n)*\n)(?:   .*\n)*"
    text, count = re.subn(pattern, lambda found: found[1] + body, text)
    if count != 1:
        raise ValueError(f"{MANUAL.name} needs one table named speed/{name}")
    return text


def write(name: str, table: list[list[str]]) -> None:
    """Renew this table of the manual, and the rows of the README's Speed section that name its work."""
    manual = _with_table(MANUAL.read_text(), name, [HEADER, *table])
    MANUAL.write_text(_with_table(manual, "machine", machine()))

    measured, work = {}, ""
    for cells in [HEADER, *table]:
        work = cells[0] or work
        measured[work] = measured.get(work, "") + markdown(cells) + "\n"
    before, speed, after = SPEED.split(README.read_text())
    README.write_text(before + HEADLINE.sub(lambda row: measured.get(row[1], row[0]), speed) + after)


def stale_headlines(renewed: list[list[str]]) -> list[str]:
    """The work in the README that none of these rows names."""
    named = {cells[0] for cells in [HEADER, *renewed]}
    return [work for work in HEADLINE.findall(SPEED.split(README.read_text())[1]) if work not in named]
