r"""
Polynomials in one variable, and modules of them.

- :mod:`.polynomials` -- arithmetic and evaluation on arrays of scalars
- :mod:`.products` -- fast products of polynomials and of their matrices
- :mod:`.circulants` -- batches of vectors times a fixed matrix modulo `x^m - 1`
- :mod:`.recurrence` -- the shortest recurrence of a sequence
- :mod:`.module_basis` -- Popov and Hermite forms; :mod:`.triangular_basis` is the case of a quasi-cyclic code
- :mod:`.approximation` -- bases of approximants and interpolants
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {}
