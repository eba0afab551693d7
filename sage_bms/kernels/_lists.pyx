"""The roots of a polynomial in two variables, and Wu's algorithm: see codes/lists/."""

import numpy as np

from libc.stdint cimport uint8_t

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_field, sb_poll
from sage_bms.kernels._matrices cimport Engine, sb_engine, sb_matrix


cdef extern from "lists/roots.h" nogil:
    int sb_series_roots(const sb_field *, void *roots, size_t *count, sb_matrix q, size_t precision, sb_poll *)


cdef extern from "lists/wu.h" nogil:
    ctypedef struct sb_power_table:
        size_t count

    ctypedef struct sb_wu_task:
        const sb_engine *engine
        const sb_power_table *locators
        size_t checks, radius, multiplicity, degree
        const uint8_t *erased
        uint8_t *errors
        size_t count

    int sb_power_table_init(sb_power_table *, const sb_field *, const void *points, size_t count, size_t degree)
    void sb_power_table_clear(sb_power_table *)
    int sb_wu_errors(sb_wu_task *, const void *weighted, sb_poll *)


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


cdef class WuLocator:
    """Wu's algorithm for distinct locators and so many checks."""

    cdef Engine engine
    cdef sb_power_table table
    cdef size_t checks

    def __cinit__(self, Engine engine not None, locators, size_t checks):
        cdef size_t n = len(locators)
        if checks > n:
            raise ValueError("there are more checks than places")
        self.engine, self.checks = engine, checks
        cdef void *points = address(locators, engine.c.field.width, n, False)
        check_status(sb_power_table_init(&self.table, engine.c.field, points, n, checks))

    def __dealloc__(self):
        sb_power_table_clear(&self.table)

    def errors(self, weighted, erased, size_t radius, size_t multiplicity, size_t degree):
        """Return masks of the places that may be in error."""
        cdef size_t n = self.table.count
        if not (radius <= self.checks and 1 <= multiplicity <= degree < 1 << 20):
            raise ValueError("that is no plan for Wu's algorithm")
        errors = np.empty((degree, n), bool)
        cdef sb_wu_task task = sb_wu_task(
            self.engine.c, &self.table, self.checks, radius, multiplicity, degree,
            <uint8_t *>address(erased, 1, n, False), <uint8_t *>address(errors, 1, degree * n, True), 0,
        )
        cdef void *data = address(weighted, self.engine.c.field.width, n, False)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_wu_errors(&task, data, &poll)
        check_status(status)
        return errors[:task.count]
