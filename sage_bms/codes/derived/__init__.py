r"""
Decoders for the codes that Sage derives from others, and for cyclic and alternant codes in disguise.
"""

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = [
    (f"sage.coding.{code_class}", "BMS", f"{__name__}.{decoder_class}")
    for code_class, decoder_class in (
        ("punctured_code:PuncturedCode", "modified:PuncturedDecoder"),
        ("extended_code:ExtendedCode", "modified:ExtendedDecoder"),
        ("subfield_subcode:SubfieldSubcode", "modified:SubfieldDecoder"),
        ("hamming_code:HammingCode", "disguised:HammingDecoder"),
        ("golay_code:GolayCode", "disguised:GolayDecoder"),
        ("linear_code:LinearCode", "disguised:PlainCyclicDecoder"),
    )
]
