r"""
List decoding: every codeword within a radius past half the distance.
"""

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = []
