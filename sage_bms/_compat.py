r"""
What differs between the Sages that the package runs on: Sage 9.5 and later, and passagemath.

Every use of a private attribute of one of Sage's objects is here too.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # this module is imported before Sage has started
    from sage.coding.channel import Channel
    from sage.coding.linear_code import AbstractLinearCode
    from sage.interfaces.singular import Singular
    from sage.misc.lazy_import import LazyImport
    from sage.plot.graphics import Graphics
    from sage.rings.ideal import Ideal_generic
    from sage.rings.polynomial.term_order import TermOrder
    from sage.structure.element import Element
    from sage.structure.parent import Parent

    from sage_bms._types import Field, FieldElement, Polynomial, PolynomialRing

_PASSAGEMATH = (
    *("categories", "modules", "flint", "ntl", "pari", "linbox"),
    *("singular", "combinat", "schemes", "plot", "repl"),
)


def global_modules() -> list[ModuleType]:
    r"""
    Import the modules that hold Sage's global names: ``sage.all``, or its parts in passagemath.

    EXAMPLES::

        sage: from sage_bms._compat import global_modules
        sage: any(hasattr(module, "GF") for module in global_modules())
        True
    """
    if find_spec("sage") is not None:
        for names in (["sage.all"], [f"sage.all__sagemath_{part}" for part in _PASSAGEMATH]):
            if found := [import_module(name) for name in names if find_spec(name) is not None]:
                return found
    raise ImportError(
        f"sage_bms needs Sage, which {sys.executable} does not have. Install it into Sage: 'pip install .' "
        "in conda's activated environment, 'sage -pip install .' for other Sages. "
        "Or install it with a Sage of its own: 'pip install \".[passagemath]\"'."
    )


def start_sage() -> None:
    r"""
    Start Sage unless it is running: its modules only import in the order that its start-up takes.
    """
    if "sage.all" not in sys.modules and "sage.all__sagemath_modules" not in sys.modules:
        global_modules()


def element_from_integer(field: Field) -> Callable[[int], FieldElement]:
    r"""
    Return the map from `0, \dots, q - 1` to a finite field that reads base-`p` digits as coefficients.

    EXAMPLES::

        sage: from sage_bms._compat import element_from_integer
        sage: element_from_integer(GF(9, "a"))(7)
        2*a + 1
    """
    if field.degree() == 1:
        return field
    return field.from_integer if hasattr(field, "from_integer") else field.fetch_int


def integer_from_element(field: Field) -> Callable[[FieldElement], int]:
    r"""
    Return the inverse of :func:`element_from_integer`, which does not check an element's parent.

    EXAMPLES::

        sage: from sage_bms._compat import integer_from_element
        sage: F.<a> = GF(9)
        sage: integer_from_element(F)(2*a + 1)
        7
    """
    if field.degree() == 1:
        return int
    for name in ("to_integer", "integer_representation"):
        if method := getattr(type(field.one()), name, None):
            return method
    p = int(field.characteristic())
    return lambda element: sum(int(c) * p**i for i, c in enumerate(element.polynomial()))


def free_module_base() -> type:
    r"""
    Return the most general class that Sage has for free modules and their submodules.
    """
    free_module = import_module("sage.modules.free_module")
    return getattr(free_module, "Module_free_ambient", free_module.FreeModule_generic)


def splitting_embedding(code: AbstractLinearCode) -> Element:
    r"""
    Return the map from the base field of a cyclic code to the field of its primitive root.

    EXAMPLES::

        sage: from sage_bms._compat import splitting_embedding
        sage: C = codes.BCHCode(GF(4), 15, 3)  # random (Sage 9.5 prints a warning)
        sage: splitting_embedding(C).codomain().order()
        16
    """
    return field_map(code.field_embedding())


def field_map(embedding: Element) -> Element:
    r"""Return the map itself for a code's embedding of fields, which Sage 9.5 wraps."""
    return embedding.embedding() if hasattr(embedding, "embedding") else embedding


def forget_normal_forms(ideal: Ideal_generic) -> None:
    r"""
    Make an ideal in several variables read its ``groebner_basis()`` again before it next reduces.
    """
    ideal._groebner_strategy.clear_cache()


def with_position_block(order: TermOrder, position_first: bool) -> TermOrder:
    r"""Return a copy of a term order under which Singular compares positions before or after the monomials."""
    result = type(order)(order)
    result._blocks = (order,)  # or else Sage takes any order with a position block for degrevlex
    result._singular_ringorder_column = 1 if position_first else 3
    return result


def swap_standard_options(singular: Singular, options: Element | None) -> Element | None:
    r"""
    Set the options that Sage's ideals give a running Singular interpreter, and return the earlier ones.
    """
    earlier, singular._saved_options = singular._saved_options, options
    return earlier


def decoder_tags(decoder: object) -> frozenset[str]:
    r"""Return the ``decoder_type()`` of one of Sage's decoders, which need not have one."""
    return frozenset(getattr(decoder, "_decoder_type", ()))


def symmetric_channel(space: Parent, probability: float) -> Channel:
    r"""Return Sage's symmetric channel, also for the probabilities 0 and 1 that its constructor refuses."""
    channel = import_module("sage.coding.channel").QarySymmetricChannel(space, 0.5)
    channel._epsilon = probability
    return channel


def set_show_options(picture: Graphics, options: dict[str, object]) -> None:
    r"""Store options of ``show`` in one of Sage's pictures."""
    picture._extra_kwds.update(options)


def goppa_description(code: AbstractLinearCode) -> tuple[Polynomial, list[FieldElement]]:
    r"""Return the polynomial and the points of one of Sage's Goppa codes."""
    return code._generating_pol, list(code._defining_set)


def ag_description(code: AbstractLinearCode) -> tuple[list[Element], Element]:
    r"""Return the places and the divisor of one of Sage's evaluation or differential AG codes."""
    return code._pls, code._G


def knows_defining_set(code: object) -> bool:
    r"""Return whether one of Sage's cyclic codes has its defining set without computing logarithms."""
    return hasattr(code, "_defining_set")


def default_encoder_name(code: AbstractLinearCode) -> str:
    r"""Return the name of the encoder that a code's ``encode`` uses."""
    return code._default_encoder_name


def class_coders(code_class: type[AbstractLinearCode]) -> tuple[dict[str, type], dict[str, type]]:
    r"""Return the tables of the encoders and the decoders of a class of codes."""
    return code_class._registered_encoders, code_class._registered_decoders


def imported(lazy_import: LazyImport) -> type:
    r"""Return the class that one of Sage's lazy imports stands for."""
    return lazy_import._get_object()


def computes_in_pari(field: Field) -> bool:
    r"""Return whether a field's elements are PARI's, which crashes outside the main thread."""
    return type(field.one()).__name__ == "FiniteFieldElement_pari_ffelt"


class LazyGenerators:
    r"""A base, before one of Sage's ideals, that asks ``_make_generators`` when they are first needed."""

    def __init__(self, ring: PolynomialRing) -> None:
        super().__init__(ring, [ring.one()])  # type: ignore[call-arg]
        del self._Ideal_generic__gens  # uncovers the lazy attribute of that name

    @cached_property
    def _Ideal_generic__gens(self) -> tuple[Polynomial, ...]:
        return tuple(self._make_generators())

    def _make_generators(self) -> list[Polynomial]:
        raise NotImplementedError
