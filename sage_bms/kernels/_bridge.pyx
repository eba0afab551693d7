"""Reading lists of Sage elements quickly, without knowing their C layout."""

from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport uint64_t, uintptr_t

from sage_bms.kernels._field cimport Field, address, sb_element, sb_set

cdef enum:
    BITS = 12
    SLOTS = 1 << BITS


cdef class Reader:
    """Turns elements into integers; those in ``known``, pairs (element, integer), are found by address."""

    cdef Field field
    cdef list known  # keeps the addresses valid
    cdef uintptr_t keys[SLOTS]
    cdef sb_element integers[SLOTS]

    def __cinit__(self, Field field not None, known):
        self.field = field
        self.known = list(known)
        if 2 * len(self.known) > SLOTS:
            raise ValueError("too many known elements")
        for element, integer in self.known:
            slot = self.slot(element)
            self.keys[slot] = <uintptr_t><void *>element
            self.integers[slot] = integer

    cdef inline size_t slot(self, element) noexcept:
        cdef uintptr_t key = <uintptr_t><void *>element
        cdef size_t i = <uint64_t>key * <uint64_t>0x9E3779B97F4A7C15 >> (64 - BITS)
        while self.keys[i] and self.keys[i] != key:
            i = (i + 1) % SLOTS
        return i

    def read(self, out, tuple values not None, convert):
        """Fill ``out``.  A Python integer below the field's order stands for itself; the rest go to ``convert``."""
        cdef size_t i, slot, count = len(values)
        cdef void *data = address(out, self.field.c.width, count, True)
        cdef sb_element integer
        cdef long long signed_integer
        cdef int overflow
        for i in range(count):
            value = values[i]
            slot = self.slot(value)
            if self.keys[slot]:
                integer = self.integers[slot]
            else:
                integer = self.field.c.q
                if type(value) is int:
                    signed_integer = PyLong_AsLongLongAndOverflow(value, &overflow)
                    if signed_integer >= 0:  # an overflow gives -1
                        integer = <sb_element>signed_integer
                if integer >= self.field.c.q:
                    integer = convert(value)
            sb_set(&self.field.c, data, i, integer)
