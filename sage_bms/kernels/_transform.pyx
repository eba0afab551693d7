"""Number-theoretic transforms in prime fields: see univariate/word_transform.py."""

import numpy as np

from libc.stdint cimport uint64_t

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_element, sb_field, sb_poll, sb_pow


cdef extern from "transform/transform.h" nogil:
    ctypedef struct sb_matrix:
        void *data
        size_t rows, columns, length, stride

    int sb_word_transform(const sb_field *field, uint64_t *values, size_t size, sb_element root)
    size_t sb_word_product_size(size_t left, size_t right, size_t start, size_t stop)
    int sb_word_product(const sb_field *, sb_element root, sb_matrix, sb_matrix, sb_matrix, size_t start, sb_poll *)


cdef int check(Field field, size_t size, sb_element element) except -1:
    if field.c.q != field.c.p or field.c.p == 2 or element >= field.c.p or not size or size & (size - 1) or (field.c.p - 1) % size:
        raise ValueError("the size must be a power of two that divides p - 1, in a field of odd prime order")
    return 0


cdef sb_matrix view(array) except *:
    cdef sb_matrix matrix
    matrix.rows, matrix.columns, matrix.length = array.shape
    matrix.stride = matrix.length
    matrix.data = address(array, 8, array.size, False)
    return matrix


def transform(Field field not None, values, sb_element root):
    """Replace values[i] by the sum of values[j] root^(i j); the order of the root is their number."""
    cdef size_t size = len(values)
    cdef uint64_t *data = <uint64_t *>address(values, 8, size, True)
    cdef int status
    check(field, size, root)
    with nogil:
        status = sb_word_transform(&field.c, data, size, root)
    check_status(status)


def product(Field field not None, sb_element nonsquare, left, right, size_t start, size_t stop):
    """The coefficients of a product of polynomial matrices from x^start to before x^stop."""
    cdef sb_matrix a = view(left), b = view(right), c
    cdef sb_poll poll = new_poll()
    cdef int status
    if field.c.width != 8:
        raise ValueError("the elements must take eight bytes")
    if a.columns != b.rows or not (a.length and b.length and start <= min(stop, a.length + b.length - 1)):
        raise ValueError("the factors must fit, and their product must reach the start")
    out = np.zeros((a.rows, b.columns, stop - start), np.uint64)
    c = view(out)
    c.length = min(stop, a.length + b.length - 1) - start
    cdef size_t size = sb_word_product_size(a.length, b.length, start, start + c.length)
    check(field, size, nonsquare)
    with nogil:
        status = sb_word_product(&field.c, sb_pow(&field.c, nonsquare, (field.c.p - 1) // size), c, a, b, start, &poll)
    check_status(status)
    return out
