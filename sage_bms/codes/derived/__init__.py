r"""
Decoders for the codes that Sage derives from others, and for cyclic codes in disguise.
"""

#: The decoders that Sage's own codes gain, as (code class, decoder name, decoder class).
SAGE_DECODERS: list[tuple[str, str, str]] = []
