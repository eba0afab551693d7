"""Finite fields in C, acting on C-contiguous NumPy arrays of their elements."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t


cdef extern from "field/construct.h" nogil:
    ctypedef enum sb_simd:
        pass
    int sb_simd_available(sb_simd simd)
    int sb_field_init(sb_field *field, uint64_t p, unsigned degree, uint32_t low, sb_simd simd)
    void sb_field_clear(sb_field *field)


cdef extern from "linear/binary_matrix.h" nogil:
    ctypedef struct sb_binary_matrix:
        size_t rows, bytes
    int sb_binary_matrix_init(sb_binary_matrix *, const void *entries, size_t rows, size_t bytes, size_t stride)
    void sb_binary_matrix_clear(sb_binary_matrix *)
    int sb_binary_product(const sb_binary_matrix *, void *out, const uint8_t *word, sb_poll *)


cdef enum:
    BATCH = 256

SIMD_NAMES = ("portable", "avx2", "gfni", "neon")


def available_simd():
    """The instruction sets that this processor runs, the fastest last."""
    return [name for index, name in enumerate(SIMD_NAMES) if sb_simd_available(<sb_simd><int>index)]


cdef class Field:
    """GF(p)[x] modulo the irreducible x^degree + low, with ``low`` read as base-p digits."""

    def __cinit__(self, p, degree, low, simd):
        if simd not in available_simd():
            raise ValueError(f"this processor runs {available_simd()}, not {simd!r}")
        check_status(sb_field_init(&self.c, p, degree, low, <sb_simd><int>SIMD_NAMES.index(simd)))

    def __dealloc__(self):
        sb_field_clear(&self.c)

    @property
    def width(self):
        return self.c.width

    def add(self, sb_element a, sb_element b):
        return sb_add(&self.c, checked(self, a), checked(self, b))

    def neg(self, sb_element a):
        return sb_neg(&self.c, checked(self, a))

    def mul(self, sb_element a, sb_element b):
        return sb_mul(&self.c, checked(self, a), checked(self, b))

    def inv(self, sb_element a):
        return sb_inv(&self.c, checked(self, a))

    def axpy(self, y, sb_element c, x):
        """y += c x"""
        cdef size_t n = y.size, width = self.c.width
        sb_axpy(&self.c, address(y, width, n, True), checked(self, c), address(x, width, n, False), n)

    def scale(self, y, sb_element c):
        """y *= c"""
        cdef size_t n = y.size
        cdef void *data = address(y, self.c.width, n, True)
        sb_scale(&self.c, data, checked(self, c), data, n)

    def multiply(self, y, x):
        """y *= x, entry by entry"""
        cdef size_t n = y.size, width = self.c.width
        cdef void *data = address(y, width, n, True)
        sb_mul_entries(&self.c, data, data, address(x, width, n, False), n)

    def invert(self, y):
        """y = 1 / y, entry by entry, leaving zeros"""
        cdef size_t i, n = y.size
        cdef void *data = address(y, self.c.width, n, True)
        if self.c.q <= 1 << 16 and (self.c.p == 2 or self.c.degree > 1):  # by logarithms
            for i in range(n):
                sb_set(&self.c, data, i, sb_inv(&self.c, sb_get(&self.c, data, i)))
        else:
            for i in range((n + BATCH - 1) // BATCH):
                invert_batch(&self.c, sb_at(&self.c, data, i * BATCH), min(<size_t>BATCH, n - i * BATCH))

    def accumulate(self, y):
        """y[i] *= y[i - 1], in turn"""
        cdef size_t i, n = y.size
        cdef void *data = address(y, self.c.width, n, True)
        cdef sb_element product = 1
        for i in range(n):
            product = sb_mul(&self.c, product, sb_get(&self.c, data, i))
            sb_set(&self.c, data, i, product)

    def dot(self, x, y):
        cdef size_t n = x.size, width = self.c.width
        return sb_dot(&self.c, address(x, width, n, False), address(y, width, n, False), n)

    def add_product(self, out, left, right):
        """out += left right, for matrices"""
        cdef const sb_field *c_field = &self.c
        cdef size_t rows = left.shape[0], inner = left.shape[1], columns = right.shape[1], i, k
        cdef void *c = address(out, c_field.width, rows * columns, True)
        cdef void *a = address(left, c_field.width, rows * inner, False)
        cdef void *b = address(right, c_field.width, inner * columns, False)
        cdef size_t start = 0, stop, count
        cdef size_t block = min(<size_t>BATCH, 1 + (1 << 18) // (1 + columns * c_field.width))  # rows of b in cache
        cdef sb_element factors[BATCH]
        cdef sb_element factor
        cdef int32_t starts[BATCH]
        cdef sb_poll poll = new_poll()
        cdef int status = SB_OK
        with nogil:
            while start < inner and status == SB_OK:
                stop = min(inner, start + block)
                for i in range(rows):
                    count = 0
                    for k in range(start, stop):
                        factor, starts[count] = sb_get(c_field, a, i * inner + k), (k - start) * columns
                        sb_set(c_field, factors, count, factor)
                        count += factor != 0
                    sb_add_rows(c_field, sb_at(c_field, c, i * columns), factors, sb_at(c_field, b, start * columns),
                                starts, count, columns)
                    if sb_interrupted(&poll, (stop - start) * (columns + 16)):
                        status = SB_INTERRUPTED
                        break
                start = stop
        check_status(status)

    def eliminate(self, y, rows, const int64_t[::1] pivots):
        """For each row in turn, y -= y[pivot] row"""
        cdef const sb_field *c_field = &self.c
        cdef size_t i, n = y.size, count = pivots.shape[0]
        cdef void *target = address(y, c_field.width, n, True)
        cdef void *source = address(rows, c_field.width, count * n, False)
        for i in range(count):
            if <size_t>pivots[i] >= n:
                raise IndexError("a pivot lies outside the row")
            sb_axpy(c_field, target, sb_neg(c_field, sb_get(c_field, target, pivots[i])),
                    sb_at(c_field, source, i * n), n)


cdef class BinaryMatrix:
    """A matrix over a field of characteristic 2, made ready for products with words over GF(2)."""

    cdef sb_binary_matrix c
    cdef object columns, dtype

    def __cinit__(self, entries):
        rows, self.columns = entries.shape
        self.dtype = entries.dtype
        cdef size_t size = self.columns * entries.itemsize
        cdef void *data = address(entries, entries.itemsize, entries.size, False)
        check_status(sb_binary_matrix_init(&self.c, data, rows, size, size))

    def __dealloc__(self):
        sb_binary_matrix_clear(&self.c)

    def products(self, words):
        """The product of each row of ``words``, whose bytes are 0 or 1, with the matrix."""
        cdef size_t count = len(words), i = 0
        result = np.empty((count, self.columns), self.dtype)
        cdef char *out = <char *>address(result, result.itemsize, result.size, True)
        cdef const uint8_t *bits = <uint8_t *>address(words, 1, count * self.c.rows, False)
        cdef sb_poll poll = new_poll()
        cdef int status = SB_OK
        with nogil:
            while i < count and status == SB_OK:
                status = sb_binary_product(&self.c, out + i * self.c.bytes, bits + i * self.c.rows, &poll)
                i += 1
        check_status(status)
        return result


cdef void invert_batch(const sb_field *field, void *data, size_t n) noexcept nogil:
    """Montgomery's trick: one inversion, and three products an entry."""
    cdef sb_element before[BATCH]
    cdef sb_element a, product = 1
    cdef size_t i
    for i in range(n):
        before[i], a = product, sb_get(field, data, i)
        if a:
            product = sb_mul(field, product, a)
    product = sb_inv(field, product)
    for i in reversed(range(n)):
        a = sb_get(field, data, i)
        if a:
            sb_set(field, data, i, sb_mul(field, product, before[i]))
            product = sb_mul(field, product, a)


cdef inline sb_element checked(Field field, sb_element a) except? 0:
    if a >= field.c.q:
        raise ValueError(f"{a} stands for no element of a field of {field.c.q} elements")
    return a
