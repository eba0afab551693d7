r"""
Codes and their decoders: the families, what they share, and simulation.
"""

from sage_bms.codes import alternant, cyclic, derived, distance, exact, interpolation, lists, simulation, soft
from sage_bms.codes.core.registration import register, register_common
from sage_bms.codes.families import abelian, bch, curves, evaluation, interleaved, quasi_cyclic, reed_solomon

_FAMILIES = (reed_solomon, bch, interleaved, evaluation, curves, abelian, quasi_cyclic)

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {
    name: module
    for part in (*_FAMILIES, alternant, distance, soft, simulation)
    for name, module in part.EXPORTS.items()
}


def register_decoders() -> None:
    r"""
    Add our decoders to Sage's own code classes, and note those that all of our codes have.
    """
    for part in (alternant, cyclic, interpolation, evaluation, curves, derived, exact, lists, soft):
        for code_class, name, decoder_class in part.SAGE_DECODERS:
            register(code_class, name, decoder_class)
    for name, decoder_class in (*exact.COMMON_DECODERS, *soft.COMMON_DECODERS):
        register_common(name, decoder_class)
