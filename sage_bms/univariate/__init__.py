r"""
Polynomials in one variable, and modules of them.

- :mod:`.polynomials` -- arithmetic and evaluation on arrays of scalars
- :mod:`.products` -- fast products of polynomials and of their matrices
- :mod:`.circulants` -- batches of vectors times a fixed matrix modulo `x^m - 1`
- :mod:`.recurrence` -- the shortest recurrence of a sequence
- :mod:`.module_basis` -- Popov and Hermite forms; :mod:`.triangular_basis` is the case of a quasi-cyclic code
- :mod:`.approximation` -- bases of approximants, interpolants and kernels; :mod:`.popov` normalises them
- :mod:`.reduction` -- row reduction in the kernel
- :mod:`.shifts` -- the orders on rows, as integers
- :mod:`.matrices` -- the public functions, on Sage's matrices; :mod:`.conversion` reads and writes their entries
"""

#: The public names, each with the module that defines it.
EXPORTS = dict.fromkeys(
    ["approximant_basis", "interpolant_basis", "kernel_basis", "popov_form"], "sage_bms.univariate.matrices"
)
