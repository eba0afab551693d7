r"""
Minimum distance, words of least weight and weight distributions of any linear code.

Methods are chosen by their *cost*, in nanoseconds of a typical processor. It is counted and never
measured, so that the same code always gets the same method.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = dict.fromkeys(
    ("minimum_distance", "minimum_weight_word", "weight_distribution", "distance_bounds"),
    f"{__name__}.functions",
)
