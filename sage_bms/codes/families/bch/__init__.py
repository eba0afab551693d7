r"""
Binary BCH codes as hardware sends them.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {"SystematicBCHCode": f"{__name__}.systematic"}
