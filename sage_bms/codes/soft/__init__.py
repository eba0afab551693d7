r"""
Soft decoding: the likeliest codeword, given how likely each symbol is.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {}

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = []

#: The decoders that each of our own codes has, as (decoder name, decoder class).
COMMON_DECODERS: list[tuple[str, str]] = []
