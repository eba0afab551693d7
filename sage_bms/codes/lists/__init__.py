r"""
List decoding: every codeword within a radius past half the distance.
"""

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = [
    (f"sage.coding.{code_class}", "List", f"{__name__}.alternant:AlternantListDecoder")
    for code_class in (
        "grs_code:GeneralizedReedSolomonCode",
        "cyclic_code:CyclicCode",
        "goppa_code:GoppaCode",
        "subfield_subcode:SubfieldSubcode",
    )
]
