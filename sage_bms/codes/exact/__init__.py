r"""
Decoders of any linear code that use no algebra: to half the distance, and by belief propagation.
"""

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = []

#: The decoders that each of our own codes has, as (decoder name, decoder class).
COMMON_DECODERS: list[tuple[str, str]] = []
