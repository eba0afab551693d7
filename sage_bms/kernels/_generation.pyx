"""Applying recurrences to a flattened array: see arrays/generation.py."""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset

from sage_bms.kernels._field cimport (
    SB_INTERRUPTED, Field, address, check_status, new_poll, sb_add, sb_add_rows, sb_at, sb_dot, sb_element, sb_field,
    sb_get, sb_interrupted, sb_poll, sb_set,
)

cdef enum:
    FEWEST = 32  # consecutive places that are worth one sum of rows
    MOST = 256

#: Consecutive places are set together, so a rule keeps apart the values that lie fewer than this before its own.
NEAR = MOST


cdef class Form:
    """The sum of coefficients[k] values[place + offsets[k]], for rising offsets."""

    cdef object kept
    cdef size_t count, stretches
    cdef const int32_t *offsets
    cdef const int64_t *ends  # of the stretches of consecutive offsets
    cdef const void *coefficients
    cdef void *gathered

    def __cinit__(self, Field field, offsets, coefficients):
        cdef size_t width = field.c.width
        steps, self.count = np.diff(offsets), len(offsets)
        if self.count and (steps.min(initial=1) < 1 or max(-offsets[0], offsets[self.count - 1]) >> 31):
            raise IndexError("the offsets must rise, and fit 32 bits")
        ends = np.append(np.flatnonzero(steps != 1) + 1, self.count).astype(np.int64)
        self.stretches = len(ends) if self.count else 0
        self.kept = offsets.astype(np.int32), ends, coefficients.copy(), np.empty_like(coefficients)
        self.offsets = <const int32_t *>address(self.kept[0], 4, self.count, False)
        self.ends = <const int64_t *>address(ends, 8, len(ends), False)
        self.coefficients = address(self.kept[2], width, self.count, False)
        self.gathered = address(self.kept[3], width, self.count, True)

    cdef int check(self, int64_t place, int64_t n, int64_t size) except -1:
        if self.count and (place + self.offsets[0] < 0 or place + self.offsets[self.count - 1] + n > size):
            raise IndexError("an offset leads outside the values")
        return 0

    cdef sb_element at(self, const sb_field *field, const void *values, int64_t place) noexcept:
        cdef size_t k, used = 0
        for k in range(self.stretches):
            memcpy(sb_at(field, self.gathered, used), sb_at(field, values, place + self.offsets[used]),
                   (self.ends[k] - used) * field.width)
            used = self.ends[k]
        return sb_dot(field, self.gathered, self.coefficients, used) if used else 0

    cdef int along(self, const sb_field *field, void *out, const void *values, size_t n, sb_poll *poll) except -1:
        """Set out[i] to the sum at place i, for i < n."""
        cdef size_t first = 0, count
        memset(out, 0, n * field.width)
        while first < self.count:
            count = min(self.count - first, 32 + (1 << 24) // n)
            sb_add_rows(field, out, sb_at(field, self.coefficients, first), values, self.offsets + first, count, n)
            first += count
            if sb_interrupted(poll, count * n):
                check_status(SB_INTERRUPTED)
        return 0


def correlate(Field field, out, values, Form form not None):
    """Set out[i] to the form at place i."""
    cdef size_t n = out.size, size = values.size, width = field.c.width
    cdef sb_poll poll = new_poll()
    form.check(0, n, size)
    if n:
        form.along(&field.c, address(out, width, n, True), address(values, width, size, False), n, &poll)


def recur(Field field, values, const int64_t[::1] places, const int64_t[::1] chosen, dict rules):
    """Set each place in turn by its chosen rule: the sum of two forms, of the far values and of the near ones."""
    cdef const sb_field *c_field = &field.c
    cdef int64_t size = values.size, place, first, i = 0, n, count = min(places.shape[0], chosen.shape[0])
    cdef void *data = address(values, c_field.width, size, True)
    cdef Form far = None, near = None
    cdef sb_element value
    cdef sb_poll poll = new_poll()
    while i < count:
        if i == 0 or chosen[i] != chosen[i - 1]:
            far, near = rules[chosen[i]]
        first, n = places[i], 1
        while n < MOST and i + n < count and places[i + n] == first + n and chosen[i + n] == chosen[i]:
            n += 1
        if first < 0 or first + n > size:
            raise IndexError("a place lies outside the values")
        far.check(first, n, size)
        near.check(first, n, size)
        if n >= FEWEST:
            far.along(c_field, sb_at(c_field, data, first), sb_at(c_field, data, first), n, &poll)
        for place in range(first, first + n):
            value = sb_get(c_field, data, place) if n >= FEWEST else far.at(c_field, data, place)
            sb_set(c_field, data, place, sb_add(c_field, value, near.at(c_field, data, place)))
        if sb_interrupted(&poll, n * (far.count + near.count + 16)):
            check_status(SB_INTERRUPTED)
        i += n
