"""The first and second choice at each place, for codes/soft/beliefs.py."""

import numpy as np

from libc.stdint cimport uint64_t


cdef extern from "soft/decisions.h" nogil:
    int sb_decide_symbols(const double *probabilities, size_t places, size_t q, uint64_t *first, uint64_t *second,
                          double *ratios)
    int sb_decide_bits(const double *llrs, size_t places, size_t m, uint64_t *first, uint64_t *second, double *gaps)


def decide(const double[:, ::1] numbers, bint are_bits):
    """Return both choices and their ratio or gap for each row, or ``None`` if a number is unfit."""
    cdef size_t places = numbers.shape[0], width = numbers.shape[1]
    if not places or not (1 <= width <= 64 if are_bits else 2 <= width):
        raise ValueError("there are no places, or too few or too many numbers for each")
    result = np.empty(places, np.uint64), np.empty(places, np.uint64), np.empty(places)
    cdef uint64_t[::1] first = result[0], second = result[1]
    cdef double[::1] margins = result[2]
    cdef int is_fit
    with nogil:
        if are_bits:
            is_fit = sb_decide_bits(&numbers[0, 0], places, width, &first[0], &second[0], &margins[0])
        else:
            is_fit = sb_decide_symbols(&numbers[0, 0], places, width, &first[0], &second[0], &margins[0])
    return result if is_fit else None
