"""The Berlekamp-Massey algorithm, and the base case of its subquadratic form: see univariate/recurrence.py."""

import numpy as np

from libc.string cimport memcpy, memset

from sage_bms.kernels._field cimport (
    SB_INTERRUPTED, Field, address, check_status, new_poll, sb_at, sb_axpy, sb_dot, sb_element, sb_field, sb_get,
    sb_interrupted, sb_inv, sb_mul, sb_neg, sb_poll, sb_scale,
)


def stepwise(Field field, values):
    """Return the coefficients of the minimal and the auxiliary polynomial, as ``_stepwise`` does."""
    cdef const sb_field *c_field = &field.c
    cdef Py_ssize_t count = len(values), room = count + 1, end, shift, span = -1, size = 1, auxiliary_size = 0
    work = np.zeros((3, room), values.dtype)
    work[0, 0] = 1
    cdef void *source = address(values, c_field.width, count, False)
    cdef void *first = address(work, c_field.width, 3 * room, True)
    cdef void *minimal = first
    cdef void *spare = sb_at(c_field, first, room)
    cdef void *auxiliary = sb_at(c_field, first, 2 * room)
    cdef sb_element discrepancy
    cdef sb_poll poll = new_poll()
    for end in range(1, count + 1):
        shift = end - size
        discrepancy = sb_dot(c_field, minimal, sb_at(c_field, source, shift), size)
        if discrepancy and shift <= span:
            sb_axpy(c_field, sb_at(c_field, minimal, span - shift), sb_neg(c_field, discrepancy), auxiliary, auxiliary_size)
        elif discrepancy:
            memset(spare, 0, (shift - span) * c_field.width)
            memcpy(sb_at(c_field, spare, shift - span), minimal, size * c_field.width)
            sb_axpy(c_field, spare, sb_neg(c_field, discrepancy), auxiliary, auxiliary_size)
            sb_scale(c_field, auxiliary, sb_inv(c_field, discrepancy), minimal, size)
            minimal, spare = spare, minimal
            auxiliary_size, size, span = size, size + shift - span, shift
        if sb_interrupted(&poll, 2 * size):
            check_status(SB_INTERRUPTED)
    return work[0 if minimal == first else 1, :size], work[2, :auxiliary_size]


def transition(Field field, residuals, size_t length, size_t done):
    """Take a step for each column of ``residuals``. Return the four entries of their matrix, and the new length."""
    cdef const sb_field *c_field = &field.c
    cdef size_t count = residuals.shape[1], room = count + 1, i, k, shift = 0, size = 1, other_size = 1, old_size
    # Each of the two polynomials, and a spare, has a residual and a row of the matrix.
    work = np.zeros((3, 3, room), residuals.dtype)
    work[:2, 0, :count] = residuals
    work[0, 1, 0] = work[1, 2, 0] = 1
    cdef void *f = address(work, c_field.width, 9 * room, True)
    cdef void *g = sb_at(c_field, f, 3 * room)
    cdef void *spare = sb_at(c_field, f, 6 * room)
    cdef sb_element discrepancy, c, scale = 1  # the second polynomial is scale z^shift g
    cdef bint grows
    for i in range(count):
        discrepancy = sb_get(c_field, f, i)
        if discrepancy:
            grows, old_size = 2 * length <= done + i, size
            if grows:
                memcpy(sb_at(c_field, spare, i), sb_at(c_field, f, i), (count - i) * c_field.width)
                for k in range(1, 3):
                    memcpy(sb_at(c_field, spare, k * room), sb_at(c_field, f, k * room), size * c_field.width)
            c = sb_neg(c_field, sb_mul(c_field, discrepancy, scale))
            sb_axpy(c_field, sb_at(c_field, f, i), c, sb_at(c_field, g, i - shift), count - i)
            for k in range(1, 3):
                sb_axpy(c_field, sb_at(c_field, f, k * room + shift), c, sb_at(c_field, g, k * room), other_size)
            size = max(size, other_size + shift)
            if grows:
                g, spare = spare, g
                length, other_size, shift = done + i + 1 - length, old_size, 0
                scale = sb_inv(c_field, discrepancy)
        shift += 1
    entries = np.zeros((4, room), residuals.dtype)
    entries[:2] = work[0, 1:]
    cdef void *out = address(entries, c_field.width, 4 * room, True)
    for k in range(1, 3):
        sb_scale(c_field, sb_at(c_field, out, (k + 1) * room + shift), scale, sb_at(c_field, g, k * room), other_size)
    return entries[:, : max(size, other_size + shift)], length
