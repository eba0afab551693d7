"""Polynomials in one variable and the decoding of alternant codes, on C-contiguous NumPy arrays."""

import numpy as np

from cpython.buffer cimport PyBUF_STRIDED, PyBUF_STRIDED_RO, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcmp, memcpy, memset

from sage_bms.kernels._field cimport SB_OK, Field, address, check_status, new_poll, sb_at, sb_field, sb_poll


cdef extern from "univariate/polynomials.h" nogil:
    int sb_from_roots(const sb_field *, void *product, const void *roots, size_t count, void *scratch, sb_poll *)
    int sb_numerator(const sb_field *, void *result, const void *denominator, size_t, const void *, sb_poll *)
    int sb_divide(const sb_field *, void *row, size_t length, const void *divisor, size_t degree, sb_poll *)


cdef extern from "univariate/power_table.h" nogil:
    ctypedef struct sb_power_table:
        const sb_field *field
        size_t count, stride

    int sb_power_table_init(sb_power_table *, const sb_field *, const void *points, size_t count, size_t degree)
    void sb_power_table_clear(sb_power_table *)
    int sb_evaluate(const sb_power_table *, void *values, const void *polynomial, size_t length, sb_poll *)
    int sb_power_sums(const sb_power_table *, void *sums, size_t number, void *weights, sb_poll *)


cdef extern from "alternant/alternant.h" nogil:
    ctypedef struct sb_alternant:
        const sb_power_table *locators
        const void *multipliers
        size_t checks
        const sb_field *symbols
        const void *images
        const int32_t *preimages

    int sb_alternant_init(sb_alternant *)
    void sb_alternant_clear(sb_alternant *)
    int sb_alternant_correct(const sb_alternant *, void *words, const uint8_t *erasures, size_t count,
                             int32_t *, sb_poll *)


cdef extern from "alternant/patterns.h" nogil:
    enum: SB_PATTERN_LIMIT

    ctypedef struct sb_pattern:
        const sb_alternant *code
        const sb_field *field
        size_t known, erased, length
        const uint8_t *places

    ctypedef struct sb_byte_words:
        uint8_t *data
        size_t width, word_step, place_step

    int sb_pattern_init(sb_pattern *, const uint8_t *shares)
    void sb_pattern_clear(sb_pattern *)
    int sb_fill(const sb_pattern *, sb_byte_words source, sb_byte_words target, size_t count, int32_t *changed)


cdef enum:
    SHORT_STREAM = 4096  # bytes; a longer one is quicker as a batch


cdef object zeros(Field field, shape):
    return np.zeros(shape, f"u{field.c.width}")


def from_roots(Field field not None, roots):
    """The product of x - root."""
    cdef size_t count = len(roots), width = field.c.width
    cdef sb_poll poll = new_poll()
    product, scratch = zeros(field, count + 1), zeros(field, count)
    check_status(sb_from_roots(&field.c, address(product, width, count + 1, True), address(roots, width, count, False),
                               count, address(scratch, width, count, True), &poll))
    return product


def numerator(Field field not None, denominator, series):
    """The polynomial part of denominator (series[0] / x + series[1] / x^2 + ...)."""
    cdef size_t degree = len(series), width = field.c.width
    cdef sb_poll poll = new_poll()
    result = zeros(field, degree)
    check_status(sb_numerator(&field.c, address(result, width, degree, True),
                              address(denominator, width, degree + 1, False), degree,
                              address(series, width, degree, False), &poll))
    return result


def divide(Field field not None, rows, divisor):
    """Replace each row by its remainder, then its quotient, by a monic polynomial."""
    cdef const sb_field *c_field = &field.c
    cdef size_t count = rows.shape[0], length = rows.shape[1], degree = max(len(divisor), 1) - 1, i = 0
    cdef void *data = address(rows, c_field.width, count * length, True)
    cdef void *coefficients = address(divisor, c_field.width, degree + 1, False)
    cdef sb_poll poll = new_poll()
    cdef int status = SB_OK
    with nogil:
        while i < count and status == SB_OK:
            status = sb_divide(c_field, sb_at(c_field, data, i * length), length, coefficients, degree, &poll)
            i += 1
    check_status(status)


cdef class Points:
    """Points with a table of their powers, up to ``degree`` if that fits."""

    cdef sb_power_table c
    cdef Field field

    def __cinit__(self, Field field not None, points, size_t degree):
        self.field = field
        cdef size_t count = len(points)
        check_status(sb_power_table_init(&self.c, &field.c, address(points, field.c.width, count, False),
                                         count, degree))

    def __dealloc__(self):
        sb_power_table_clear(&self.c)

    def evaluate(self, polynomial):
        """The value at each point."""
        cdef size_t length = len(polynomial), width = self.c.field.width
        cdef sb_poll poll = new_poll()
        values = zeros(self.field, self.c.stride)
        check_status(sb_evaluate(&self.c, address(values, width, self.c.stride, True),
                                 address(polynomial, width, length, False), length, &poll))
        return values[:self.c.count]

    def power_sums(self, weights, size_t number):
        """For each row w of weights, the sums of w[i] x[i]^j for j < number."""
        cdef const sb_field *c_field = self.c.field
        cdef size_t count = len(weights), n = self.c.count, i = 0
        sums, padded = zeros(self.field, (count, number)), zeros(self.field, self.c.stride)
        cdef void *source = address(weights, c_field.width, count * n, False)
        cdef void *target = address(sums, c_field.width, count * number, True)
        cdef void *row = address(padded, c_field.width, self.c.stride, True)
        cdef sb_poll poll = new_poll()
        cdef int status = SB_OK
        with nogil:
            while i < count and status == SB_OK:
                memcpy(row, sb_at(c_field, source, i * n), n * c_field.width)
                status = sb_power_sums(&self.c, sb_at(c_field, target, i * number), number, row, &poll)
                i += 1
        check_status(status)
        return sums


cdef class Decoder:
    """The decoder of an alternant code with distinct locators; alternant.h describes the arguments."""

    cdef sb_alternant c
    cdef tuple kept

    def __cinit__(self, Points locators not None, multipliers, size_t checks, Field symbols not None, images,
                  preimages):
        cdef const sb_field *c_field = locators.c.field
        if not 0 < locators.c.count <= c_field.q:
            raise ValueError("the locators must be distinct, and at least one")
        if (images is None or preimages is None) and symbols.c.q != c_field.q:
            raise ValueError("a proper subfield needs its tables")
        self.kept = locators, multipliers, symbols, images, preimages
        self.c.locators = &locators.c
        self.c.multipliers = address(multipliers, c_field.width, locators.c.count, False)
        self.c.checks = checks
        self.c.symbols = &symbols.c
        if images is not None:
            self.c.images = address(images, c_field.width, symbols.c.q, False)
            self.c.preimages = <const int32_t *>address(preimages, sizeof(int32_t), c_field.q, False)
        check_status(sb_alternant_init(&self.c))

    def __dealloc__(self):
        sb_alternant_clear(&self.c)

    def correct(self, words, erasures):
        """Correct the rows of words in place, and return for each how many symbols changed, or -1."""
        cdef size_t count = len(words), size = count * self.c.locators.count
        changed = np.empty(count, np.int32)
        cdef void *data = address(words, self.c.symbols.width, size, True)
        cdef int32_t *counts = <int32_t *>address(changed, sizeof(int32_t), count, True)
        cdef const uint8_t *erased = NULL
        if erasures is not None:
            erased = <const uint8_t *>address(erasures, 1, size, False)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_alternant_correct(&self.c, data, erased, count, counts, &poll)
        check_status(status)
        return changed


def has_equal_rows(masks):
    """Whether all rows of a matrix of booleans are the first."""
    cdef size_t width = masks.shape[1], size = masks.size
    cdef const uint8_t *data = <uint8_t *>address(masks, 1, size, False)
    return not size or memcmp(data, data + width, size - width) == 0


cdef sb_byte_words byte_words(array, size_t count, bint by_places, int flags) except *:
    """A matrix of bytes whose words lie end to end or, with ``by_places``, side by side."""
    cdef Py_buffer view
    cdef sb_byte_words words
    PyObject_GetBuffer(array, &view, flags)
    cdef bint fits = view.ndim == 2 and view.itemsize == 1 and <size_t>view.shape[0] == count
    if fits:
        words.data, words.width = <uint8_t *>view.buf, view.shape[1]
        words.word_step = 1 if by_places else words.width
        words.place_step = view.strides[1] if by_places else 1
        fits = count < 2 or <size_t>view.strides[0] == words.word_step
        fits &= view.strides[1] > 1 if by_places else words.width == 1 or view.strides[1] == 1
    PyBuffer_Release(&view)
    if not fits:
        raise ValueError(f"expected two matrices of {count} words of bytes that are laid out alike")
    return words


cdef class Pattern:
    """The map from some places of a word to the others; patterns.h describes the arguments."""

    cdef sb_pattern c
    cdef tuple kept

    def __cinit__(self, Decoder decoder not None, places, size_t erased, shares):
        cdef const sb_field *c_field = decoder.c.locators.field
        cdef size_t n = decoder.c.locators.count, checks = decoder.c.checks
        if c_field.width != 1 or decoder.c.symbols.q != c_field.q or not erased <= checks < n < SB_PATTERN_LIMIT:
            raise ValueError("a pattern needs a Reed-Solomon code over a field of one byte, and a known place")
        if sorted(places) != list(range(n)):
            raise ValueError("a pattern lists each place once")
        order = bytes(places)
        self.kept = decoder, order
        self.c.code, self.c.erased, self.c.places = &decoder.c, erased, order
        check_status(sb_pattern_init(&self.c, <uint8_t *>address(shares, 1, checks * checks, False)))

    def __dealloc__(self):
        sb_pattern_clear(&self.c)

    def fill(self, words, results, changed, bint by_places):
        """Write the filled words, and the counts unless ``changed`` is None. Return whether a check failed."""
        cdef size_t count = len(words)
        cdef sb_byte_words source = byte_words(words, count, by_places, PyBUF_STRIDED_RO)
        cdef sb_byte_words target = byte_words(results, count, by_places, PyBUF_STRIDED)
        if not self.c.known <= min(source.width, target.width) <= max(source.width, target.width) <= self.c.length:
            raise ValueError(f"the words must have from {self.c.known} to {self.c.length} symbols")
        cdef int32_t *counts = NULL
        if changed is not None:
            counts = <int32_t *>address(changed, sizeof(int32_t), count, True)
        cdef bint failed
        with nogil:
            failed = sb_fill(&self.c, source, target, count, counts)
        return failed


cdef class ByteCoder:
    """
    A block or a short stream of a Reed-Solomon code, from bytes to bytes, without NumPy.

    Each method answers None unless its input is plain and all goes well, and so leaves every error to
    Python. ``budget`` bounds 2 e + s, and ``tables`` take a byte as sent to its scalar and back, or are None.
    ``integers`` are the types of erased places.
    """

    cdef Pattern parity
    cdef size_t n, k, budget
    cdef bytes from_sent, to_sent
    cdef tuple integers

    def __cinit__(self, Pattern parity not None, size_t budget, tables, tuple integers):
        self.parity, self.budget, self.integers = parity, budget, integers
        self.n, self.k = parity.c.length, parity.c.known
        self.from_sent, self.to_sent = tables
        if any([table is not None and len(table) != 256 for table in tables]):
            raise ValueError("a table has an entry for each byte")

    cdef bint read(self, uint8_t *word, size_t lead, const uint8_t *sent, size_t count) noexcept:
        """Put zeros and then scalars into a word. Return whether the bytes were symbols."""
        cdef uint8_t bits = 0
        cdef size_t i
        memset(word, 0, lead)
        translate(word + lead, sent, count, self.from_sent)
        for i in range(count):
            bits |= sent[i]
        return bits < self.parity.c.field.q

    def encode_bytes(self, data, bint is_stream):
        """One message, or a stream of them, with the parity."""
        if not isinstance(data, (bytes, bytearray)):
            return None
        cdef size_t size = len(data), n = self.n, k = self.k, lead
        if size > SHORT_STREAM if is_stream else size != k:
            return None
        result = PyBytes_FromStringAndSize(NULL, size + (size + k - 1) // k * (n - k))
        cdef const uint8_t *source = data
        cdef uint8_t *target = <uint8_t *>PyBytes_AS_STRING(result)
        cdef uint8_t[SB_PATTERN_LIMIT] message, word
        while size:
            lead = k - min(size, k)
            if not self.read(message, lead, source, k - lead):
                return None
            sb_fill(&self.parity.c, sb_byte_words(&message[0], k, k, 1), sb_byte_words(&word[0], n, n, 1), 1, NULL)
            translate(target, word + lead, n - lead, self.to_sent)
            source, target, size = source + k - lead, target + n - lead, size - (k - lead)
        return result

    cdef bint mark(self, uint8_t *marks, size_t size, erasures) except -1:
        """Make the mask of erased places. Return whether they are a list that can mean nothing else."""
        if not (isinstance(erasures, (tuple, list)) or type(erasures) is range and erasures.stop <= size):
            return False
        memset(marks, 0, size)
        for entry in erasures:
            if type(entry) not in self.integers or not 0 <= entry < size or marks[<size_t>entry]:
                return False
            marks[<size_t>entry] = 1
        return <size_t>len(erasures) < size

    def decode_bytes(self, data, erasures, bint is_stream):
        """The message of one block, or those of a stream."""
        cdef uint8_t[SHORT_STREAM] marks
        cdef uint8_t[SB_PATTERN_LIMIT] received, word, erased
        if not isinstance(data, (bytes, bytearray)):
            return None
        cdef size_t size = len(data), n = self.n, k = self.k, lead, start = 0, cost, i
        if size > SHORT_STREAM or 0 < size % n <= n - k if is_stream else size != n:
            return None
        cdef bint has_erasures = erasures is not None and (type(erasures) is not tuple or len(<tuple>erasures))
        if has_erasures and not self.mark(marks, size, erasures):
            return None
        result = PyBytes_FromStringAndSize(NULL, size - (size + n - 1) // n * (n - k))
        cdef const uint8_t *source = data
        cdef uint8_t *target = <uint8_t *>PyBytes_AS_STRING(result)
        cdef sb_poll poll = new_poll()
        cdef int32_t changed
        while start < size:
            lead = n - min(size - start, n)
            if not self.read(received, lead, source + start, n - lead):
                return None
            memcpy(word, received, n)
            memset(erased, 0, n)
            if has_erasures:
                memcpy(erased + lead, marks + start, n - lead)
            check_status(sb_alternant_correct(self.parity.c.code, word, &erased[0] if has_erasures else NULL, 1,
                                              &changed, &poll))
            if changed < 0 or memcmp(word, received, lead):
                return None
            if self.budget < n - k:
                cost = 0
                for i in range(n):
                    cost += 1 if erased[i] else 2 * (word[i] != received[i])
                if cost > self.budget:
                    return None
            translate(target, word + lead, k - lead, self.to_sent)
            start, target = start + n, target + k - lead
        return result


cdef void translate(uint8_t *target, const uint8_t *source, size_t count, bytes table) noexcept:
    cdef size_t i
    if table is None:
        memcpy(target, source, count)
        return
    cdef const uint8_t *entries = <uint8_t *>PyBytes_AS_STRING(table)
    for i in range(count):
        target[i] = entries[source[i]]
