"""Imports point down the layers, no family of codes imports another, and there is no circle."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import sage_bms

ROOT = Path(sage_bms.__file__).parent

# From the bottom up, as in doc/architecture.rst. Below them all are the modules whose names start with "_".
LAYERS = [
    "kernels",
    "linear",
    "monomials",
    "univariate",
    "groebner",
    "homology",
    "modules",
    "points",
    "arrays",
    "guessing",
    "rings",
    "codes.distance",
    "codes.core",
    "codes.exact",
    "codes.alternant",
    "codes.cyclic",
    "codes.interpolation",
    "codes.lists",
    "codes.soft",
    "codes.families",
    "codes.derived",
    "codes.simulation",
    "codes",
]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.rglob("*.py")
    if path != ROOT / "__init__.py"
}


def imports(path):
    """The modules of ours that a file imports, be it inside a function or for the type checker alone."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{path} has a relative import"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (prefix + alias.name for alias in node.names):
                if name.startswith("sage_bms."):
                    name = name.removeprefix("sage_bms.")
                    module = name if name in FILES else name.rpartition(".")[0]
                    assert module in FILES, f"{path} imports {name} by a path that is not its own"
                    yield module


GRAPH = {name: set(imports(path)) for name, path in FILES.items()}


def height(module):
    if module.startswith("_"):
        return -1
    (found,) = (i for i, layer in enumerate(LAYERS) if module == layer or is_inside(module, layer))
    return found


def is_inside(module, layer):
    return layer != "codes" and module.startswith(f"{layer}.")


def family(module):
    return module.split(".")[2] if is_inside(module, "codes.families") else None


def test_imports_point_down():
    assert not [(a, b) for a in GRAPH for b in GRAPH[a] if height(b) > height(a)]


def test_no_family_imports_another():
    assert len({family(module) for module in GRAPH}) > 6
    assert not [(a, b) for a in GRAPH for b in GRAPH[a] if family(a) and family(b) not in (None, family(a))]


def test_there_is_no_import_circle():
    try:
        TopologicalSorter(GRAPH).prepare()
    except CycleError as error:
        pytest.fail(" is imported by ".join(error.args[1]))


def test_each_class_and_function_name_has_one_meaning():
    homes = {}
    for module, path in FILES.items():
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_"):
                homes.setdefault(node.name, []).append(module)
    assert not {name: modules for name, modules in homes.items() if len(modules) > 1}
