"""Quasi-cyclic codes as they were published, for the tests and the benchmarks.

A generator has a digit for each coefficient, lowest first; a check has its exponents, or "-" for zero.
"""

import json
from pathlib import Path

from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode

PUBLISHED = {code["name"]: code for code in json.loads(Path(__file__).with_suffix(".json").read_text())}


def published_code(name):
    """A new code object, which has nothing cached."""
    entry = PUBLISHED[name]
    field = GF(entry["field"], "w")
    x = field["x"].gen()
    if "checks" in entry:
        rows = [
            [sum((x ** int(e) for e in block.split(",") if e != "-"), 0 * x) for block in row.split()]
            for row in entry["checks"]
        ]
        return QuasiCyclicCode.from_checks(rows, entry["m"])
    symbols = [0, 1, field.gen(), field.gen() + 1] if entry["field"] == 4 else range(entry["field"])
    rows = [
        [x.parent()([symbols[int(c)] for c in block]) for block in row.split()] for row in entry["generators"]
    ]
    return QuasiCyclicCode(rows, entry["m"], twist=entry["twist"])
