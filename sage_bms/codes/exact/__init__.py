r"""
Decoders of any linear code that use no algebra: to half the distance, and by belief propagation.
"""

_HALF_DISTANCE = "HalfDistance", f"{__name__}.half_distance:HalfDistanceDecoder"
_BELIEF_PROPAGATION = "BeliefPropagation", f"{__name__}.belief_propagation:BeliefPropagationDecoder"

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = [
    (f"sage.coding.{code_class}", *_HALF_DISTANCE)
    for code_class in (
        "ag_code:DifferentialAGCode",
        "ag_code:EvaluationAGCode",
        "cyclic_code:CyclicCode",
        "extended_code:ExtendedCode",
        "golay_code:GolayCode",
        "goppa_code:GoppaCode",
        "grs_code:GeneralizedReedSolomonCode",
        "hamming_code:HammingCode",
        "linear_code:LinearCode",  # its table serves every class that has none of its own
        "parity_check_code:ParityCheckCode",
        "punctured_code:PuncturedCode",
        "reed_muller_code:BinaryReedMullerCode",
        "reed_muller_code:QAryReedMullerCode",
        "subfield_subcode:SubfieldSubcode",
    )
] + [("sage.coding.linear_code:LinearCode", *_BELIEF_PROPAGATION)]

#: The decoders that each of our own codes has, as (decoder name, decoder class).
COMMON_DECODERS: list[tuple[str, str]] = [_HALF_DISTANCE, _BELIEF_PROPAGATION]
