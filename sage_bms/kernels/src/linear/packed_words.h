/* Exponents packed into words, in fields whose top bits, the guards, are clear. */
#pragma once

#include "field/call.h"

/* A word with a bit for each field that is not zero; fields may share bits.  A divisor's is part of a
 * multiple's. */
SB_ALWAYS_INLINE uint64_t sb_occupied(const uint64_t *fields, size_t words, uint64_t guards, unsigned bits) {
    uint64_t occupied = 0, ones = guards >> (bits - 1);
    for (size_t i = 0; i < words; i++) {
        uint64_t present = ((fields[i] | guards) - ones) & guards;
        occupied |= present >> i % 64 | present << -i % 64;
    }
    return occupied;
}

/* The first place from i on, or else `end`, whose mask has none of the `absent` bits. */
SB_ALWAYS_INLINE size_t sb_next_within(const uint64_t *masks, size_t i, size_t end, uint64_t absent) {
    while (i + 4 <= end && masks[i] & absent && masks[i + 1] & absent && masks[i + 2] & absent &&
           masks[i + 3] & absent)
        i += 4;
    while (i < end && masks[i] & absent) i++;
    return i;
}
