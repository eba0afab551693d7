r"""
Alternant decoding, under Reed--Solomon, BCH, cyclic and Goppa codes and every family built from them.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {"GRSFastEvaluationEncoder": f"{__name__}.encoder"}

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = [
    (code_class, name, f"{__name__}.{module}:{kind}{suffix}")
    for name, module, suffix in (
        ("BMS", "decoders", "Decoder"),
        ("GroebnerKeyEquation", "key_equation.decoders", "KeyEquationDecoder"),
    )
    for kind, code_class in (
        ("GRS", "sage.coding.grs_code:GeneralizedReedSolomonCode"),
        ("Goppa", "sage.coding.goppa_code:GoppaCode"),
    )
]
