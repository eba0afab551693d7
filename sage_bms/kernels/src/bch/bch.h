/* Narrow-sense binary BCH codes on packed bytes: the message, then its parity, with the first bit highest.
 *
 * A block is divided by the generator, eight bytes at a step, after folding.h has shortened it.  The
 * remainder of a damaged one gives its syndromes, Berlekamp's algorithm its locator, and Chien's search the
 * errors.  The search takes SB_TILE exponents at a time, computes only the low byte of each value unless that
 * is zero, and divides each root out. AlternantEngine, with the division of polynomials, is the readable
 * twin. */
#pragma once

#include "field/field.h"
#include "linear/binary_matrix.h"

enum {
    SB_BCH_RADIUS = 256,               /* the most errors; the tables grow as its square */
    SB_BCH_CHUNKS = SB_BCH_RADIUS / 8, /* room for the parity, at 16 bits an error */
    SB_TILE = 256,
};

/* Read-only once made.  The caller fills in the first group, and zeroes the rest. */
typedef struct {
    const sb_field *field;
    size_t message_bits, parity_bits, radius;
    size_t block_bytes; /* at least what the bits need; the rest is padding */

    size_t chunks;              /* of a remainder, which begins with its highest bit */
    sb_chunk *remainders;       /* what each value of each of eight message bytes leaves */
    sb_chunk *powers;           /* x^(64 i) modulo the generator, lowest bit first; NULL unless folding */
    sb_binary_matrix syndromes; /* from a remainder's bits to its values at a, a^3, a^5, ... */
    uint16_t *logs;             /* of a^(i j), in row i <= SB_TILE and column j <= radius */
    uint8_t *nibbles;           /* nibble k of a^(i j), in row 4 j + k and column i < SB_TILE */
} sb_bch;

/* The root a is the class of the field's variable.  `generator` has a byte for each coefficient, from the
 * highest down.  Clear the code whatever this returns. */
int sb_bch_init(sb_bch *code, const uint8_t *generator);
void sb_bch_clear(sb_bch *code);

/* Padding is ignored where it is read, and written as zeros. */
int sb_bch_encode(const sb_bch *code, const uint8_t *messages, uint8_t *blocks, size_t count, sb_poll *poll);

/* Write the first `bits` bits of each repaired block, and tell in `changed` how many bits of the block
 * changed, or -1 if it is written as it came. */
int sb_bch_decode(const sb_bch *code, const uint8_t *blocks, uint8_t *results, size_t bits, size_t count,
                  int32_t *changed, sb_poll *poll);

/* The parity of a message of one or more whole bytes. */
typedef void sb_bch_divider(const sb_bch *code, sb_chunk *parity, const uint8_t *message, size_t bytes);
sb_bch_divider sb_bch_divide_portable, sb_bch_divide_avx2, sb_bch_divide_gfni, sb_bch_divide_neon;

/* Clear bits i of `candidates` where a^i is no root of the polynomial whose coefficients have these
 * logarithms.  The field is SB_BINARY16. */
typedef void sb_bch_sieve(const sb_bch *code, uint64_t *candidates, const uint32_t *logs, size_t degree);
sb_bch_sieve sb_bch_sift_avx2, sb_bch_sift_gfni, sb_bch_sift_neon;
