"""Binary BCH codes on packed bytes."""

import numpy as np

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, uint8_t

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_field, sb_poll


cdef extern from "bch/bch.h" nogil:
    enum: SB_BCH_RADIUS

    ctypedef struct sb_bch:
        const sb_field *field
        size_t message_bits, parity_bits, radius, block_bytes

    int sb_bch_init(sb_bch *, const uint8_t *generator)
    void sb_bch_clear(sb_bch *)
    int sb_bch_encode(const sb_bch *, const uint8_t *messages, uint8_t *blocks, size_t count, sb_poll *)
    int sb_bch_decode(const sb_bch *, const uint8_t *blocks, uint8_t *, size_t bits, size_t count, int32_t *, sb_poll *)


LARGEST_RADIUS = SB_BCH_RADIUS


cdef class PackedCoder:
    """The encoder and decoder of one code; bch.h describes the arguments."""

    cdef sb_bch c
    cdef Field field
    cdef size_t message_bytes

    def __cinit__(self, Field field not None, generator, size_t message_bits, size_t radius, size_t block_bytes):
        cdef size_t parity_bits = len(generator) - 1, n = message_bits + parity_bits
        if not (field.c.p == 2 and 0 < radius <= SB_BCH_RADIUS and 2 * radius <= parity_bits <= 16 * radius
                and parity_bits < n < field.c.q and n <= 8 * block_bytes):
            raise ValueError("these are not the sizes of a binary BCH code that the kernel takes")
        self.field, self.message_bytes = field, (message_bits + 7) // 8
        self.c.field = &field.c
        self.c.message_bits, self.c.parity_bits = message_bits, parity_bits
        self.c.radius, self.c.block_bytes = radius, block_bytes
        check_status(sb_bch_init(&self.c, <uint8_t *>address(generator, 1, parity_bits + 1, False)))

    def __dealloc__(self):
        sb_bch_clear(&self.c)

    def encode(self, messages, blocks):
        """Write the block of each row of messages."""
        cdef size_t count = len(messages)
        cdef uint8_t *source = <uint8_t *>address(messages, 1, count * self.message_bytes, False)
        cdef uint8_t *target = <uint8_t *>address(blocks, 1, count * self.c.block_bytes, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_bch_encode(&self.c, source, target, count, &poll)
        check_status(status)

    def decode(self, blocks, results, bint is_whole):
        """Write the message of each block, or all its bits, and return for each how many bits changed, or -1."""
        cdef size_t count = len(blocks), bits = self.c.message_bits + is_whole * self.c.parity_bits
        changed = np.empty(count, np.int32)
        cdef uint8_t *source = <uint8_t *>address(blocks, 1, count * self.c.block_bytes, False)
        cdef uint8_t *target = <uint8_t *>address(results, 1, count * ((bits + 7) // 8), True)
        cdef int32_t *counts = <int32_t *>address(changed, sizeof(int32_t), count, True)
        cdef sb_poll poll = new_poll()
        cdef int status
        with nogil:
            status = sb_bch_decode(&self.c, source, target, bits, count, counts, &poll)
        check_status(status)
        return changed

    def encode_bytes(self, message, bint is_stream):
        """The block of one message of bytes whose padding is zero; None for anything else."""
        if is_stream or not isinstance(message, (bytes, bytearray)) or <size_t>len(message) != self.message_bytes:
            return None
        block = PyBytes_FromStringAndSize(NULL, self.c.block_bytes)
        cdef const uint8_t *source = message
        if source[self.message_bytes - 1] & ((1 << (8 * self.message_bytes - self.c.message_bits)) - 1):
            return None
        cdef sb_poll poll = new_poll()
        check_status(sb_bch_encode(&self.c, source, <uint8_t *>PyBytes_AS_STRING(block), 1, &poll))
        return block

    def decode_bytes(self, block, erasures, bint is_stream):
        """The message of one block of bytes that has no erasures and can be repaired; None for anything else."""
        if is_stream or not isinstance(block, (bytes, bytearray)) or <size_t>len(block) != self.c.block_bytes:
            return None
        if erasures is not None and (not isinstance(erasures, (tuple, list)) or len(erasures)):
            return None
        message = PyBytes_FromStringAndSize(NULL, self.message_bytes)
        cdef sb_poll poll = new_poll()
        cdef int32_t changed
        check_status(sb_bch_decode(&self.c, block, <uint8_t *>PyBytes_AS_STRING(message), self.c.message_bits, 1,
                                   &changed, &poll))
        return message if changed >= 0 else None
