r"""
Guessing recurrences from a table or from few values of a function, and what follows from a guess.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {
    "GuessedRecurrences": "sage_bms.guessing.result",
    "TableRecurrences": "sage_bms.guessing.tables.result",
    "far_term": "sage_bms.guessing.series",
    "generating_function": "sage_bms.guessing.series",
    "guess": "sage_bms.guessing.tables.front",
    "guess_relations": "sage_bms.guessing.relations",
    "sparse_interpolate": "sage_bms.guessing.interpolation",
}
