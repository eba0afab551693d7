"""Searches for light words. Each ``run`` does at most ``steps`` steps of a span of ranks.

It returns the rank reached, the steps done and what it found. ``codes/distance`` has the same classes in Python.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_field, sb_poll


cdef extern from "distance/combinations.h" nogil:
    enum: SB_MOST_TAIL

    ctypedef struct sb_slices:
        uint64_t *bits

    ctypedef struct sb_combinations:
        const sb_field *field
        size_t k, r, tail
        const void *rows

    ctypedef struct sb_views:
        size_t count, radius
        const sb_combinations **sets
        const int64_t *levels
        const int64_t *owners
        const int64_t *places
        const void *scalars

    ctypedef struct sb_listing:
        const sb_field *field
        size_t k, n, spanned
        const void *rows
        sb_slices span

    int sb_combinations_init(sb_combinations *)
    void sb_combinations_clear(sb_combinations *)
    int sb_lightest_combination(
        const sb_combinations *, size_t weight, size_t most, uint64_t start, uint64_t stop, void *message, sb_poll *
    )
    int sb_correct_by_views(const sb_views *, void *words, size_t count, int32_t *changed, sb_poll *)
    int sb_listing_init(sb_listing *)
    int sb_count_weights(const sb_listing *, uint64_t start, uint64_t stop, uint64_t *counts, sb_poll *)


cdef extern from "distance/clusters.h" nogil:
    ctypedef struct sb_sparse_checks:
        const sb_field *field
        size_t n, checks, orbits
        const int64_t *column_starts
        const int64_t *column_checks
        const void *entries
        const int64_t *row_starts
        const int64_t *row_places
        const int64_t *orbit

    int sb_grow_clusters(
        const sb_sparse_checks *, size_t weight, uint64_t *start, uint64_t stop, uint64_t *nodes, void *word, sb_poll *
    )


cdef const int64_t *indices(array, size_t count, bound) except? NULL:
    """The data of ``count`` integers, which must be from 0 to ``bound - 1``."""
    if count and not 0 <= array.min() <= array.max() < bound:
        raise IndexError(f"an index lies outside the range from 0 to {bound - 1}")
    return <const int64_t *>address(array, sizeof(int64_t), count, False)


cdef class Combinations:
    """The combinations of the rows of a matrix, with a table of those of at most ``tail`` rows."""

    cdef sb_combinations c
    cdef object field, rows

    def __cinit__(self, Field field not None, rows, size_t tail):
        if tail > SB_MOST_TAIL:
            raise ValueError(f"a tail has at most {SB_MOST_TAIL} rows")
        self.field, self.rows = field, rows
        self.c.field, self.c.tail = &field.c, tail
        self.c.k, self.c.r = rows.shape
        self.c.rows = address(rows, field.c.width, rows.size, False)
        check_status(sb_combinations_init(&self.c))

    def __dealloc__(self):
        sb_combinations_clear(&self.c)

    def run(self, uint64_t start, uint64_t stop, uint64_t steps, size_t weight, size_t most):
        """Find the coefficients of a lightest combination of ``weight`` rows, if it weighs at most ``most``."""
        if weight <= self.c.tail or stop < start:
            raise ValueError("a combination must be longer than its tail, and a span must not run backwards")
        stop = start + min(steps, stop - start)
        message = np.zeros(self.c.k, self.rows.dtype)
        cdef void *out = address(message, self.c.field.width, self.c.k, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_lightest_combination(&self.c, weight, most, start, stop, out, &poll)
        check_status(status)
        return stop, stop - start, message if message.any() else None


cdef class Views:
    """Images of information sets, in which errors of weight at most ``radius`` are looked for."""

    cdef sb_views c
    cdef tuple kept

    def __cinit__(self, sets, levels, owners, places, scalars, size_t radius):
        cdef Combinations first = sets[0], each
        cdef size_t n = first.c.k + first.c.r, j
        pointers = np.empty(len(sets), np.uintp)
        self.kept = tuple(sets), pointers, levels, owners, places, scalars
        self.c.sets = <const sb_combinations **>address(pointers, sizeof(void *), len(sets), True)
        for j, each in enumerate(sets):
            if each is None or each.field is not first.field or each.rows.shape != first.rows.shape:
                raise ValueError("the sets must have one field and one shape")
            self.c.sets[j] = &each.c
        self.c.count, self.c.radius = len(owners), radius
        self.c.levels = indices(levels, len(sets), radius + 1)
        self.c.owners = indices(owners, self.c.count, len(sets))
        self.c.places = indices(places, self.c.count * n, n)
        if scalars is not None:
            self.c.scalars = address(scalars, first.c.field.width, self.c.count * n, False)

    def correct(self, words):
        """Correct the rows in place, and return how many symbols of each changed, or -1."""
        cdef size_t count = len(words), n = self.c.sets[0].k + self.c.sets[0].r
        changed = np.empty(count, np.int32)
        cdef void *data = address(words, self.c.sets[0].field.width, count * n, True)
        cdef int32_t *out = <int32_t *>address(changed, sizeof(int32_t), count, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_correct_by_views(&self.c, data, count, out, &poll)
        check_status(status)
        return changed


cdef class Listing:
    """The words of a code, as cosets of the span of its first ``spanned`` rows."""

    cdef sb_listing c
    cdef tuple kept

    def __cinit__(self, Field field not None, rows, size_t spanned):
        self.kept = field, rows
        self.c.field, self.c.spanned = &field.c, spanned
        self.c.k, self.c.n = rows.shape
        self.c.rows = address(rows, field.c.width, rows.size, False)
        check_status(sb_listing_init(&self.c))

    def __dealloc__(self):
        free(self.c.span.bits)

    def run(self, uint64_t start, uint64_t stop, uint64_t steps):
        """Count the words of each weight in the cosets."""
        stop = start + min(steps, stop - start)
        counts = np.zeros((self.c.n + 1, 4), np.int64)
        cdef uint64_t *out = <uint64_t *>address(counts, sizeof(uint64_t), counts.size, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_count_weights(&self.c, start, stop, out, &poll)
        check_status(status)
        return stop, stop - start, counts.sum(axis=1)


cdef class Clusters:
    """A sparse check matrix by columns and by rows, and the number of each place's orbit."""

    cdef sb_sparse_checks c
    cdef object dtype, kept

    def __cinit__(self, Field field not None, column_starts, column_checks, entries, row_starts, row_places, orbit):
        self.dtype, self.kept = entries.dtype, (field, column_starts, column_checks, entries, row_starts, row_places, orbit)
        cdef size_t n = len(orbit), size = len(entries)
        self.c.field, self.c.n, self.c.checks, self.c.orbits = &field.c, n, len(row_starts) - 1, orbit.max() + 1
        self.c.column_starts = indices(column_starts, n + 1, size + 1)
        self.c.column_checks = indices(column_checks, size, self.c.checks)
        self.c.entries = address(entries, field.c.width, size, False)
        self.c.row_starts = indices(row_starts, self.c.checks + 1, size + 1)
        self.c.row_places = indices(row_places, size, n)
        self.c.orbit = indices(orbit, n, n)

    def run(self, uint64_t start, uint64_t stop, uint64_t steps, size_t weight):
        """Find a nonzero word of at most this weight."""
        if not weight or self.c.field.q >> 17:
            raise ValueError("clusters need a positive weight and a small field")
        word = np.zeros(self.c.n, self.dtype)
        cdef void *out = address(word, self.c.field.width, self.c.n, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_grow_clusters(&self.c, weight, &start, stop, &steps, out, &poll)
        check_status(status)
        return start, steps, word if word.any() else None
