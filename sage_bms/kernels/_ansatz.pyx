"""The least recurrence with polynomial coefficients of a sequence: see guessing/tables/sequences.py."""

import numpy as np

from libc.stdint cimport int64_t
from libc.string cimport memcpy, memmove, memset

from sage_bms.kernels._field cimport (
    SB_INTERRUPTED, Field, address, check_status, new_poll, sb_at, sb_axpy, sb_element, sb_field, sb_get,
    sb_interrupted, sb_inv, sb_mul, sb_mul_entries, sb_neg, sb_poll,
)


def impose(Field field, rows, points, int64_t most):
    """Do as ``_impose`` there, in place."""
    cdef const sb_field *f = &field.c
    cdef Py_ssize_t rank = rows.shape[0], length = rows.shape[1], count = points.size, width = f.width
    cdef Py_ssize_t i, k, pivot, used, least = 0, clean = 0
    if rank < 1 or most < 0 or length not in (count, count + (most + 2) * rank):
        raise ValueError("the rows do not fit the points")
    cdef char *data = <char *>address(rows, width, rank * length, True)
    cdef void *nodes = address(points, width, count, False)
    room = np.ones(count, rows.dtype), np.empty(max(count, length - count), rows.dtype)
    cdef void *ones = address(room[0], width, count, False)
    cdef void *old = address(room[1], width, room[1].size, True)
    cdef int64_t[::1] degrees = np.zeros(rank, np.int64)
    cdef char *row
    cdef sb_element scale, c, minus_point
    cdef sb_poll poll = new_poll()
    for k in range(count):
        # The least row is known to meet the conditions before `clean`.
        clean = max(clean, k)
        while clean < count and not sb_get(f, data, least * length + clean):
            clean += 1
        if clean == count or degrees[least] > most:
            return least, degrees[least], k
        pivot = -1
        for i in range(rank):
            if degrees[i] <= most and sb_get(f, data, i * length + k):
                if pivot < 0 or degrees[i] < degrees[pivot]:
                    pivot = i
        if pivot < 0:
            continue
        row, used = data + pivot * length * width, (degrees[pivot] + 1) * rank if length > count else 0
        scale = sb_neg(f, sb_inv(f, sb_get(f, row, k)))
        for i in range(rank):
            c = sb_get(f, data, i * length + k)
            if c and degrees[i] <= most and i != pivot:
                sb_axpy(f, sb_at(f, data, i * length + k), sb_mul(f, c, scale), sb_at(f, row, k), count - k + used)
        minus_point = sb_neg(f, sb_get(f, nodes, k))
        memcpy(old, sb_at(f, nodes, k), (count - k) * width)
        sb_axpy(f, old, minus_point, ones, count - k)
        sb_mul_entries(f, sb_at(f, row, k), sb_at(f, row, k), old, count - k)
        if used:
            row += count * width
            memcpy(old, row, used * width)
            memmove(row + rank * width, row, used * width)
            memset(row, 0, rank * width)
            sb_axpy(f, row, minus_point, old, used)
        degrees[pivot] += 1
        if pivot == least:
            least = clean = 0
            for i in range(rank):
                if degrees[i] < degrees[least]:
                    least = i
        if sb_interrupted(&poll, rank * (count - k + used)):
            check_status(SB_INTERRUPTED)
    return least, degrees[least], count
