# The engine for other kernels: take a Plan, and call its methods on a state of your own.

from libc.stdint cimport int32_t, int64_t, uint64_t

from sage_bms.kernels._field cimport Field, sb_element, sb_field, sb_poll


cdef extern from "bms/state.h" nogil:
    enum: SB_BMS_TOO_LARGE, SB_BMS_OVERFLOW

    ctypedef struct sb_term:
        uint64_t key
        int64_t last

    ctypedef struct sb_line:
        uint64_t key
        size_t start, length

    ctypedef struct sb_polynomial:
        sb_line *lines
        size_t count, size
        void *data
        sb_term lead, span
        sb_element discrepancy

    ctypedef struct sb_polynomials:
        sb_polynomial **items
        size_t count

    ctypedef struct sb_bms_calls:
        pass

    ctypedef struct sb_bms_plan:
        const sb_field *field
        const sb_bms_calls *calls
        bint keep_auxiliary
        size_t variables, positions, arrays, cells, order_rows, buckets
        unsigned bits, position_shift
        uint64_t guards
        const int64_t *matrix
        const int64_t *offsets
        const sb_term *points
        const int64_t *array
        const int64_t *slot
        const int64_t *role
        const int64_t *starts
        const int64_t *symbols
        const int64_t *powers
        const void *coefficients
        const sb_line *lines
        const int64_t *line_array
        const int64_t *bucket
        const int32_t *cell_of
        const int32_t *sweep

    ctypedef struct sb_bms:
        const sb_bms_plan *plan
        sb_polynomials *minimal
        sb_polynomials *auxiliary
        uint64_t size
        sb_poll poll
        void *table

    size_t sb_bms_hash(const sb_bms_plan *plan, int64_t array, uint64_t key)
    const sb_line *sb_bms_line(const sb_bms_plan *plan, int64_t array, uint64_t key)


cdef class Plan:
    cdef sb_bms_plan c
    cdef Field field
    cdef list kept
    cdef size_t symbol_count
    cdef const void *keep(self, array, dtype) except? NULL
    cdef void open(self, sb_bms *state) noexcept nogil
    cdef int solve(self, sb_bms *state, void *symbols, uint64_t limit, bint reduce) noexcept nogil
    cdef void close(self, sb_bms *state) noexcept nogil
    cdef write(self, const sb_polynomial *f)
    cdef int solve_within(self, sb_bms *state, const sb_bms *earlier, void *symbols, uint64_t limit,
                          bint reduce) noexcept nogil
