/* The two loops that visit a whole block. */
#include "bch.h"
#include "field/simd.h"

/* Where `chunks` is a constant, the remainder stays in registers. */
SB_TARGET SB_ALWAYS_INLINE void divide_chunks(const sb_bch *code, sb_chunk *parity, const uint8_t *message,
                                              size_t bytes, const size_t chunks) {
    sb_chunk state[SB_BCH_CHUNKS + 1];
    for (size_t c = 0; c <= chunks; c++) state[c] = (sb_chunk){0};
    size_t done = (bytes - 1) % 8 + 1;
    uint64_t next = 0;
    memcpy((uint8_t *)&next + 8 - done, message, done);
    for (;; done += 8) {
        uint64_t top = state[0][0] ^ next;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        top = __builtin_bswap64(top);
#endif
        const sb_chunk *rows[8];
        for (size_t j = 0; j < 8; j++) rows[j] = code->remainders + (256 * j + (top >> 8 * j & 255)) * chunks;
        for (size_t c = 0; c < chunks; c++)
            state[c] = (sb_chunk){state[c][1], state[c + 1][0]} ^ rows[0][c] ^ rows[1][c] ^ rows[2][c] ^
                       rows[3][c] ^ rows[4][c] ^ rows[5][c] ^ rows[6][c] ^ rows[7][c];
        if (done == bytes) break;
        memcpy(&next, message + done, 8);
    }
    for (size_t c = 0; c < chunks; c++) parity[c] = state[c];
}

SB_TARGET void SB_NAME(sb_bch_divide)(const sb_bch *code, sb_chunk *parity, const uint8_t *message,
                                      size_t bytes) {
    switch (code->chunks) {
    case 1: divide_chunks(code, parity, message, bytes, 1); break;
    case 2: divide_chunks(code, parity, message, bytes, 2); break;
    case 3: divide_chunks(code, parity, message, bytes, 3); break;
    case 4: divide_chunks(code, parity, message, bytes, 4); break;
    case 5: divide_chunks(code, parity, message, bytes, 5); break;
    default: divide_chunks(code, parity, message, bytes, code->chunks);
    }
}

#ifdef SB_LANES
#include "field/byte_lanes.h"

SB_TARGET void SB_NAME(sb_bch_sift)(const sb_bch *code, uint64_t *candidates, const uint32_t *logs,
                                    size_t degree) {
    const sb_field *field = code->field;
    sb_u8 values[SB_TILE / SB_LANES];
    SB_UNROLLED_FOR (size_t v = 0; v < SB_TILE / SB_LANES; v++) values[v] = sb_splat(field->exp[logs[0]]);
    for (size_t j = 1; j <= degree; j++) {
        const sb_factor16 factor = sb_make_factor16(field, field->exp[logs[j]]);
        SB_UNROLLED_FOR (size_t v = 0; v < SB_TILE / SB_LANES; v++) {
            SB_UNROLLED_FOR (size_t k = 0; k < 4; k++)
                values[v] ^= sb_look_up(factor.table[k],
                                        sb_load(code->nibbles + (4 * j + k) * SB_TILE + v * SB_LANES));
        }
    }
    SB_UNROLLED_FOR (size_t i = 0; i < SB_TILE; i += SB_LANES)
        candidates[i / 64] &= ~(sb_lane_bits(SB_MASK(values[i / SB_LANES] != 0)) << i % 64);
}
#endif
