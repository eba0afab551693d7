r"""
Decoders of any linear code that use no algebra: to half the distance, and by belief propagation.
"""

from sage_bms.codes.core.registration import SAGE_CODE_CLASSES

_HALF_DISTANCE = "HalfDistance", f"{__name__}.half_distance:HalfDistanceDecoder"
_BELIEF_PROPAGATION = "BeliefPropagation", f"{__name__}.belief_propagation:BeliefPropagationDecoder"

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = [
    (code_class, *_HALF_DISTANCE) for code_class in SAGE_CODE_CLASSES
] + [("sage.coding.linear_code:LinearCode", *_BELIEF_PROPAGATION)]

#: The decoders that each of our own codes has, as (decoder name, decoder class).
COMMON_DECODERS: list[tuple[str, str]] = [_HALF_DISTANCE, _BELIEF_PROPAGATION]
