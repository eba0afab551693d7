r"""
Soft decoding: the likeliest codeword, given how likely each symbol is.
"""

from sage_bms.codes.core.registration import SAGE_CODE_CLASSES

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {
    "BPSKChannel": "sage_bms.codes.soft.channels",
    "FSKChannel": "sage_bms.codes.soft.channels",
}

#: The decoders that each of our own codes has, as (decoder name, decoder class).
COMMON_DECODERS: list[tuple[str, str]] = [
    (name, f"{__name__}.trials:{name}Decoder") for name in ("GMD", "Chase", "RandomErasures")
]

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = [
    (code_class, *decoder) for code_class in SAGE_CODE_CLASSES for decoder in COMMON_DECODERS
]
SAGE_DECODERS.append(
    (
        "sage.coding.grs_code:GeneralizedReedSolomonCode",
        "KoetterVardy",
        f"{__name__}.koetter_vardy:KoetterVardyDecoder",
    )
)
