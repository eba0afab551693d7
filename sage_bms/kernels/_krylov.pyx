"""Products of a matrix with a vector, once or many times over, and what they give modulo a polynomial."""

import numpy as np

from libc.stdint cimport int64_t

from sage_bms.kernels._field cimport (
    SB_OK, Field, address, check_status, new_poll, sb_at, sb_dot, sb_field, sb_get, sb_inv, sb_mul, sb_poll, sb_scale,
    sb_set,
)
from sage_bms.kernels._sequence import stepwise


cdef extern from "krylov/krylov.h" nogil:
    ctypedef struct sb_krylov:
        const sb_field *field
        size_t rows, size, watched_count
        const void *dense
        const int64_t *source
        const int64_t *watched
    int sb_krylov_run(const sb_krylov *krylov, const void *state, size_t steps, void *out, sb_poll *poll)

cdef extern from "krylov/residues.h" nogil:
    int sb_scale_residues(const sb_field *field, const void *modulus, size_t degree, const void *factor,
                          const void *divisor, void *rows, size_t count, sb_poll *poll)

cdef extern from "univariate/polynomials.h" nogil:
    int sb_numerator(const sb_field *field, void *result, const void *denominator, size_t degree, const void *series,
                     sb_poll *poll)


def apply(Field field not None, matrix, size_t start, vector, out):
    """Write the product of each row, from column ``start`` on and as far as ``vector`` goes, with ``vector``."""
    cdef const sb_field *c_field = &field.c
    cdef size_t rows = matrix.shape[0], stride = matrix.shape[1], n = vector.size, row
    cdef void *a = address(matrix, c_field.width, rows * stride, False)
    cdef void *x = address(vector, c_field.width, n, False)
    cdef void *y = address(out, c_field.width, rows, True)
    if start > stride or n > stride - start:
        raise ValueError("the vector is longer than the rows")
    for row in range(rows):
        sb_set(c_field, y, row, sb_dot(c_field, sb_at(c_field, a, row * stride + start), x, n))


cdef const int64_t *indices(array, size_t count, size_t bound) except? NULL:
    cdef const int64_t *data = <const int64_t *>address(array, 8, count, False)
    for k in range(count):
        if <size_t>data[k] >= bound:
            raise IndexError("an index lies outside the state and its products")
    return data


def iterate(Field field not None, dense, source, watched, state, out):
    """Take a step of ``sb_krylov`` for each row of ``out``."""
    cdef sb_krylov krylov
    cdef size_t steps = out.shape[0], width = field.c.width
    krylov.field = &field.c
    krylov.rows, krylov.size, krylov.watched_count = dense.shape[0], state.size, watched.size
    krylov.dense = address(dense, width, krylov.rows * krylov.size, False)
    krylov.source = indices(source, krylov.size, krylov.size + krylov.rows)
    krylov.watched = indices(watched, krylov.watched_count, krylov.size + krylov.rows)
    cdef void *first = address(state, width, krylov.size, False)
    cdef void *target = address(out, width, steps * krylov.watched_count, True)
    cdef sb_poll poll = new_poll()
    cdef int status
    with nogil:
        status = sb_krylov_run(&krylov, first, steps, target, &poll)
    check_status(status)


cdef bint divide_rows(const sb_field *field, rows, factor) except -1:
    """Multiply all rows but the first two by ``factor`` over the second, modulo the first, which becomes monic."""
    cdef size_t count = rows.shape[0], n = rows.shape[1]
    if count < 2 or n < 2:
        raise ValueError("expected a modulus of positive degree and a divisor")
    cdef void *f = address(rows, field.width, count * n, True)
    cdef void *by = address(factor, field.width, n, False)
    cdef sb_poll poll = new_poll()
    if not sb_get(field, f, n - 1):
        return False
    sb_scale(field, f, sb_inv(field, sb_get(field, f, n - 1)), f, n)
    cdef int status = sb_scale_residues(
        field, f, n - 1, by, sb_at(field, f, n), sb_at(field, f, 2 * n), count - 2, &poll
    )
    check_status(status)
    return status == SB_OK


def divide(Field field not None, rows):
    """Do what ``_divide`` of univariate/rational.py does."""
    one = np.zeros(rows.shape[1], rows.dtype)
    one[0] = 1
    return divide_rows(&field.c, rows, one)


def represent(Field field not None, dense, source, watched, state, bint is_scaled, out):
    """Do what ``_represent`` of groebner/rational_shape.py does, in a prime field."""
    cdef const sb_field *c_field = &field.c
    cdef size_t degree = state.size, n = degree + 1, count = watched.size, k
    lines = np.empty((2 * degree, count), state.dtype)
    iterate(field, dense, source, watched, state, lines)
    lines = np.ascontiguousarray(lines.T)
    minimal = stepwise(field, lines[0])[0]
    if <size_t>len(minimal) != n:
        return False
    rows, factor = np.zeros((count + 1, n), state.dtype), np.zeros(n, state.dtype)
    rows[0] = minimal
    cdef void *f = address(rows, c_field.width, (count + 1) * n, True)
    cdef void *by = address(factor, c_field.width, n, True)
    cdef void *series = address(lines, c_field.width, 2 * degree * count, False)
    cdef sb_poll poll = new_poll()
    for k in range(count):
        check_status(
            sb_numerator(c_field, sb_at(c_field, f, (k + 1) * n), f, degree, sb_at(c_field, series, 2 * degree * k), &poll)
        )
    sb_set(c_field, by, 0, 1)
    for k in range(1, n if is_scaled else 1):
        sb_set(c_field, by, k - 1, sb_mul(c_field, k % c_field.p, sb_get(c_field, f, k)))
    divide_rows(c_field, rows, factor)
    rows[1] = factor
    out[:] = rows
    return True
