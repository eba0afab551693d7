r"""
Minimum distance, words of least weight and weight distributions of any linear code.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {}
