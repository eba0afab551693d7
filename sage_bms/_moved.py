r"""
The paths at which releases kept what their pickles and manuals name, and where those things are now.

A module that is gone is stood in for when something imports it. One that remains, but has lost a name of
:data:`MOVED`, ends with ``__getattr__ = moved_from(__name__)``.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

#: Old and new paths below ``sage_bms``: of a package, a module, or ``module:name``. The longest match counts.
MOVED = {
    "arrays.approximants": "points.approximants",
    "arrays.guessing": "guessing",
    "arrays.guessing.fglm": "groebner.zero_dimensional",
    "arrays.nonhomogeneous": "arrays.variations.nonhomogeneous",
    "arrays.result": "arrays.recurrences",
    "arrays.setting:Setting": "arrays.translator:Translator",
    "arrays.supports:SemigroupSetting": "arrays.variations.supports:SemigroupTranslator",
    "arrays.supports:SubmoduleSetting": "arrays.variations.supports:SubmoduleTranslator",
    "arrays.synthesis": "arrays.recurrences",
    "arrays.variations:bms_multiarray": "arrays.variations.vectors:bms_multiarray",
    "arrays.variations:bms_semigroup": "arrays.variations.supports:bms_semigroup",
    "arrays.variations:bms_submodule": "arrays.variations.supports:bms_submodule",
    "arrays.variations:bms_vector": "arrays.variations.vectors:bms_vector",
    "arrays.vectors": "arrays.variations.vectors",
    "arrays.vectors:VectorSetting": "arrays.variations.vectors:VectorTranslator",
    "codes.abelian": "codes.families.abelian",
    "codes.curves": "codes.families.curves",
    "codes.decoder": "codes.core.decoder",
    "codes.evaluation": "codes.families.evaluation",
    "codes.evaluation.farr_gao": "codes.interpolation.farr_gao",
    "codes.families.reed_solomon.systematic_coders:MessageFirstEncoder": "codes.core.blocks:MessageFirstEncoder",
    "codes.interleaved": "codes.families.interleaved",
    "codes.interleaved.hartmann_tzeng": "codes.cyclic.hartmann_tzeng",
    "codes.interleaved.rectangles": "codes.cyclic.rectangles",
    "codes.key_equation": "codes.alternant.key_equation",
    "codes.key_equation.decoders:CyclicKeyEquationDecoder": "codes.cyclic.decoders:CyclicKeyEquationDecoder",
    "codes.quasi_cyclic": "codes.families.quasi_cyclic",
    "codes.reed_solomon": "codes.families.reed_solomon",
    "codes.reed_solomon.decoders": "codes.alternant.decoders",
    "codes.reed_solomon.decoders:CyclicDecoder": "codes.cyclic.decoders:CyclicDecoder",
    "modules.betti": "homology.betti",
    "modules.morphism:PolynomialModuleHomspace": "modules.homset:PolynomialModuleHomspace",
}
_PREFIX = "sage_bms."


def new_path(old: str) -> str | None:
    r"""
    Return where a module or a ``module:name`` has gone, or ``None`` if the table does not cover it.

    EXAMPLES::

        sage: from sage_bms._moved import new_path
        sage: new_path("sage_bms.modules.betti:BettiTable")
        'sage_bms.homology.betti:BettiTable'
    """
    for key in sorted(MOVED, key=len, reverse=True):
        rest = old.removeprefix(_PREFIX + key)
        if rest != old and rest[:1] in ("", ".", ":"):
            return _PREFIX + MOVED[key] + rest
    return None


def moved_from(module: str) -> Callable[[str], object]:
    r"""
    Return a module-level ``__getattr__`` that finds the names that have left ``module``.
    """

    def module_getattr(name: str) -> object:
        path = None if name.startswith("__") else new_path(f"{module}:{name}")
        if path is None or not _exists(home := path.partition(":")[0]):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(home), path.partition(":")[2])

    return module_getattr


def _exists(module: str) -> bool:
    try:
        return find_spec(module) is not None
    except ModuleNotFoundError:
        return False


class _StandIns:
    r"""The finder and loader of modules that are gone. Python asks it last."""

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        is_listed = any((_PREFIX + key).startswith((f"{name}.", f"{name}:")) for key in MOVED)
        if is_listed or ((new := new_path(name)) is not None and _exists(new)):
            return ModuleSpec(name, cls, is_package=True)  # type: ignore[arg-type]
        return None

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        return None

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        vars(module)["__getattr__"] = moved_from(module.__name__)


def install() -> None:
    r"""
    Make the old paths importable.
    """
    sys.meta_path.append(_StandIns)
