# The engine for polynomial matrices, for any kernel: see src/univariate/matrices.h.

from libc.stdint cimport int64_t

from sage_bms.kernels._field cimport Field, sb_field, sb_poll


cdef extern from "univariate/matrices.h" nogil:
    ctypedef struct sb_matrix:
        void *data
        size_t rows, columns, length, stride

    ctypedef struct sb_conditions:
        size_t rows, levels
        const size_t *widths
        const void *values
        const void *points

    ctypedef struct sb_engine:
        const sb_field *field
        int (*product)(const sb_engine *, sb_matrix, sb_matrix, sb_matrix, size_t, sb_poll *) noexcept nogil
        int (*interpolants)(const sb_engine *, sb_matrix *, const sb_conditions *, int64_t *, sb_poll *) noexcept nogil
        int (*approximants)(const sb_engine *, sb_matrix *, sb_matrix, size_t, int64_t *, sb_poll *) noexcept nogil
        int (*reduce)(const sb_engine *, sb_matrix *, sb_matrix, const int64_t *, int, sb_poll *) noexcept nogil

    void *sb_entry(const sb_field *field, sb_matrix matrix, size_t entry)


cdef class Engine:
    cdef sb_engine *c
    cdef Field field, helper
