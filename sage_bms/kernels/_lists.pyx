"""The roots of a polynomial in two variables, for codes/lists/roots.py."""

import numpy as np

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_field, sb_poll
from sage_bms.kernels._matrices cimport sb_matrix


cdef extern from "lists/roots.h" nogil:
    int sb_series_roots(const sb_field *, void *roots, size_t *count, sb_matrix q, size_t precision, sb_poll *)


def series_roots(Field field not None, polynomial, size_t precision):
    cdef sb_matrix q
    cdef size_t count
    cdef sb_poll poll = new_poll()
    cdef int status
    q.rows, q.length = polynomial.shape
    q.columns, q.stride = 1, q.length
    if not (precision and q.rows and q.length):
        raise ValueError("the precision must be positive, and the polynomial not empty")
    q.data = address(polynomial, field.c.width, q.rows * q.length, False)
    roots = np.empty((q.rows, precision), polynomial.dtype)
    cdef void *out = address(roots, field.c.width, q.rows * precision, True)
    with nogil:
        status = sb_series_roots(&field.c, out, &count, q, precision, &poll)
    check_status(status)
    return roots[:count]
