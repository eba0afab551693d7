"""Polynomial matrices, as C-contiguous arrays indexed by row, column and power: see univariate/products.py."""

import numpy as np

from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from sage_bms.kernels._field cimport SB_NO_MEMORY, address, check_status, new_poll, sb_at


cdef extern from "matrices/engine.h" nogil:
    ctypedef struct sb_engine_state:
        pass
    void sb_engine_init(sb_engine_state *state, const sb_field *field, const sb_field *helper)
    int sb_lower_degrees(const sb_engine *, sb_matrix step, sb_matrix rows, size_t rounds, int64_t *degrees, sb_poll *)


cdef sb_matrix view(Engine engine, array) except *:
    cdef sb_matrix matrix
    matrix.rows, matrix.columns, matrix.length = array.shape
    matrix.stride = matrix.length
    matrix.data = address(array, engine.c.field.width, matrix.rows * matrix.columns * matrix.length, False)
    return matrix


cdef taken(Engine engine, sb_matrix matrix, int status, dtype):
    """The array of a matrix that a routine has returned, which is freed."""
    cdef const sb_field *field = engine.c.field
    cdef size_t e, entries = matrix.rows * matrix.columns
    cdef void *data
    try:
        check_status(status)
        array = np.empty((matrix.rows, matrix.columns, matrix.length), dtype)
        data = address(array, field.width, entries * matrix.length, True)
        for e in range(entries):
            memcpy(sb_at(field, data, e * matrix.length), sb_entry(field, matrix, e), matrix.length * field.width)
        return array
    finally:
        free(matrix.data)


cdef class Engine:
    """The routines of univariate/matrices.h for one field. ``keys`` are arrays of 64-bit integers."""

    def __cinit__(self, Field field not None, Field helper not None):
        order = 256 if field.c.p == 2 and field.c.q <= 16 else field.c.q if field.c.p == 2 else field.c.p
        if helper.c.q != order or (order == field.c.q and helper is not field):
            raise ValueError("that is not the helper of this field")
        self.field, self.helper = field, helper
        self.c = <sb_engine *>malloc(sizeof(sb_engine_state))
        if not self.c:
            check_status(SB_NO_MEMORY)
        sb_engine_init(<sb_engine_state *>self.c, &field.c, &helper.c)

    def __dealloc__(self):
        free(self.c)

    def product(self, left, right, size_t start, size_t length):
        cdef sb_matrix a = view(self, left), b = view(self, right), c
        cdef sb_poll poll = new_poll()
        cdef int status
        if a.columns != b.rows:
            raise ValueError(f"a matrix with {a.columns} columns cannot multiply one with {b.rows} rows")
        out = np.empty((a.rows, b.columns, length), left.dtype)
        c = view(self, out)
        with nogil:
            status = self.c.product(self.c, c, a, b, start, &poll)
        check_status(status)
        return out

    def interpolants(self, values, const size_t[::1] widths, points, keys):
        cdef sb_conditions conditions
        cdef sb_matrix basis = sb_matrix(NULL, 0, 0, 0, 0)
        cdef size_t t, count = 0, width = self.c.field.width
        cdef sb_poll poll = new_poll()
        cdef int status
        conditions.rows, conditions.levels, conditions.widths = len(values), widths.shape[0], &widths[0]
        for t in range(conditions.levels):
            if t and widths[t] > widths[t - 1]:
                raise ValueError("the widths of the levels must not rise")
            count += widths[t]
        conditions.values = address(values, width, conditions.rows * count, False)
        conditions.points = NULL if points is None else address(points, width, count, False)
        cdef int64_t *c_keys = <int64_t *>address(keys, 8, conditions.rows, True)
        with nogil:
            status = self.c.interpolants(self.c, &basis, &conditions, c_keys, &poll)
        return taken(self, basis, status, values.dtype)

    def approximants(self, series, size_t order, keys):
        cdef sb_matrix basis = sb_matrix(NULL, 0, 0, 0, 0), c_series = view(self, series)
        cdef int64_t *c_keys = <int64_t *>address(keys, 8, c_series.rows, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = self.c.approximants(self.c, &basis, c_series, order, c_keys, &poll)
        return taken(self, basis, status, series.dtype)

    def lower_degrees(self, rows, size_t rounds, degrees):
        step = np.zeros((len(rows), len(rows), rounds + 1), rows.dtype)
        cdef sb_poll poll = new_poll()
        cdef int64_t *c_degrees = <int64_t *>address(degrees, 8, len(rows), True)
        check_status(sb_lower_degrees(self.c, view(self, step), view(self, rows), rounds, c_degrees, &poll))
        return step

    def reduce(self, rows, keys, bint normal):
        cdef sb_matrix basis = sb_matrix(NULL, 0, 0, 0, 0), c_rows = view(self, rows)
        cdef const int64_t *c_keys = <int64_t *>address(keys, 8, c_rows.columns, False)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = self.c.reduce(self.c, &basis, c_rows, c_keys, normal, &poll)
        return taken(self, basis, status, rows.dtype)
