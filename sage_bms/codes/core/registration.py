r"""
Adding decoders to Sage's code classes without changing what their pickles need.

A code keeps a reference to its class's table of decoders, so a pickle would
carry the table along: it would name our classes, fail to load where the package
is absent, and hold the decoders of the day it was saved for ever. A
:class:`ClassTable` pickles as a look-up on the class instead.
"""

from collections.abc import Mapping
from pkgutil import resolve_name

from sage.misc.lazy_import import LazyImport

from sage_bms._compat import imported

#: The classes of Sage's on which a decoder of any linear code is registered, one for each table.
SAGE_CODE_CLASSES = (
    "sage.coding.ag_code:DifferentialAGCode",
    "sage.coding.ag_code:EvaluationAGCode",
    "sage.coding.cyclic_code:CyclicCode",
    "sage.coding.extended_code:ExtendedCode",
    "sage.coding.golay_code:GolayCode",
    "sage.coding.goppa_code:GoppaCode",
    "sage.coding.grs_code:GeneralizedReedSolomonCode",
    "sage.coding.hamming_code:HammingCode",
    "sage.coding.linear_code:LinearCode",  # its table serves every class that has none of its own
    "sage.coding.parity_check_code:ParityCheckCode",
    "sage.coding.punctured_code:PuncturedCode",
    "sage.coding.reed_muller_code:BinaryReedMullerCode",
    "sage.coding.reed_muller_code:QAryReedMullerCode",
    "sage.coding.subfield_subcode:SubfieldSubcode",
)

#: The decoders that :func:`give_tables` adds to every table.
_common: dict[str, type] = {}


class ClassTable(dict):
    r"""
    The table of encoders or decoders that is the attribute ``attribute`` of the class ``owner``.

    EXAMPLES::

        sage: from sage_bms.codes.core.registration import ClassTable
        sage: from sage.coding.grs_code import GeneralizedReedSolomonCode as cls
        sage: table = ClassTable(cls, "_registered_decoders", {})
        sage: loads(dumps(table)) is cls._registered_decoders
        True
    """

    def __init__(self, owner: type, attribute: str, entries: Mapping[str, type]) -> None:
        super().__init__(entries)
        self._place = (owner, attribute)

    def __reduce__(self) -> tuple[object, ...]:
        return getattr, self._place

    def __getitem__(self, name: str) -> type:
        entry = super().__getitem__(name)
        return imported(entry) if type(entry) is LazyImport else entry

    def __copy__(self) -> dict[str, type]:
        # Sage's ``add_decoder`` copies the table in order to change it for one code alone.
        return {name: self[name] for name in self}


def give_tables(code_class: type, encoders: Mapping[str, type], decoders: Mapping[str, type]) -> None:
    r"""
    Give one of our code classes its own tables of encoders and decoders.

    EXAMPLES::

        sage: from sage.coding.linear_code import AbstractLinearCode
        sage: from sage_bms.codes.core.registration import give_tables
        sage: class Example(AbstractLinearCode):
        ....:     pass
        sage: give_tables(Example, {}, {})
        sage: Example._registered_decoders is AbstractLinearCode._registered_decoders
        False
    """
    decoders = {**decoders, **{name: cls for name, cls in _common.items() if name not in decoders}}
    for attribute, entries in (("_registered_encoders", encoders), ("_registered_decoders", decoders)):
        setattr(code_class, attribute, ClassTable(code_class, attribute, entries))


def register(code_class: str, name: str, decoder_class: str) -> None:
    r"""
    Offer a decoder under ``name`` on one of Sage's code classes; both are given as ``"module:Class"``.

    The decoder, and NumPy with it, is imported when it is first used.
    """
    attribute = "_registered_decoders"
    owner = next(cls for cls in resolve_name(code_class).__mro__ if attribute in vars(cls))
    table = getattr(owner, attribute)
    if not isinstance(table, ClassTable):
        table = ClassTable(owner, attribute, table)
        setattr(owner, attribute, table)
    table[name] = LazyImport(*decoder_class.split(":"))


def register_common(name: str, decoder_class: str) -> None:
    r"""
    Offer a decoder, given as ``"module:Class"``, on each of our code classes; they are defined later, on first use.
    """
    _common[name] = LazyImport(*decoder_class.split(":"))
