/* The vector routines of every kind of field, for the instruction set that simd.h names.
 * All sets give the same results.  Dot products over GF(p) add up whole products, and reduce them late. */
#include "construct.h"
#include "simd.h"

#define SB_BITS 8
#include "vector_binary.h"
#define SB_BITS 16
#include "vector_binary.h"
#define SB_BITS 16
#include "vector_prime.h"
#define SB_BITS 32
#include "vector_prime.h"
#define SB_BITS 64
#include "vector_prime.h"
#include "vector_rows.h"
#define SB_BITS 16
#include "vector_rows.h"
#define SB_BITS 32
#include "vector_rows.h"

SB_TARGET static sb_element dot_prime16(const sb_field *field, const void *left, const void *right,
                                        size_t n) {
    const uint16_t *x = left, *y = right;
    uint64_t total = 0;
    for (size_t start = 0; start < n; start += 1 << 16) {
        size_t stop = n - start < 1 << 16 ? n : start + (1 << 16);
        uint32_t low = 0, high = 0; /* the halves of 2^16 products */
        for (size_t i = start; i < stop; i++) {
            low += (uint16_t)(x[i] * y[i]);
            high += (uint16_t)((uint32_t)x[i] * y[i] >> 16);
        }
        total = sb_reduce(field, total + low + ((uint64_t)high << 16));
    }
    return total;
}

SB_TARGET static sb_element dot_prime32(const sb_field *field, const void *left, const void *right,
                                        size_t n) {
    const uint32_t *x = left, *y = right;
    uint64_t total = 0;
    size_t i = 0;
#ifdef SB_LANES
    while (i + SB_LANES / 4 <= n) {
        /* `wrapped` overflows, but with the sum of the high halves it still gives that of the low ones. */
        sb_u64 wrapped = {0}, high = {0};
        for (size_t count = 0; count < 1 << 24 && i + SB_LANES / 4 <= n; count++, i += SB_LANES / 4) {
            sb_u64 a = (sb_u64)sb_load(x + i), b = (sb_u64)sb_load(y + i);
            sb_u64 pair = sb_mul32(a, b) + sb_mul32(a >> 32, b >> 32);
            wrapped += pair;
            high += pair >> 32;
        }
        uint64_t lows = 0, highs = 0;
        for (int k = 0; k < SB_LANES / 8; k++) {
            lows += wrapped[k] - (high[k] << 32);
            highs += high[k];
        }
        total = sb_reduce(field, total + lows + (sb_reduce(field, highs) << 32));
    }
#endif
    const uint64_t bound = field->p << 32;
    for (; i < n; i++) total = fold64(total + (uint64_t)x[i] * y[i], bound);
    return sb_reduce(field, total);
}

SB_TARGET static sb_element dot_prime64(const sb_field *field, const void *left, const void *right,
                                        size_t n) {
    const uint64_t *x = left, *y = right;
    sb_wide low = 0, high = 0;
    for (size_t i = 0; i < n; i++) {
        sb_wide product = (sb_wide)x[i] * y[i];
        low += (uint64_t)product;
        high += product >> 64;
    }
    high += low >> 64; /* below n p */
    return sb_reduce_wide(field, (sb_wide)sb_reduce_wide(field, high) << 64 | (uint64_t)low);
}

SB_TARGET static void axpy_zech(const sb_field *field, void *target, sb_element c, const void *source,
                                size_t n) {
    uint16_t *y = target;
    const uint16_t *x = source, *exp = field->exp + field->log[c];
    for (size_t i = 0; i < n; i++) y[i] = (uint16_t)sb_add(field, y[i], exp[field->log[x[i]]]);
}

SB_TARGET static void scale_zech(const sb_field *field, void *y, sb_element c, const void *x, size_t n) {
    for (size_t i = 0; i < n; i++) ((uint16_t *)y)[i] = (uint16_t)sb_mul(field, c, ((const uint16_t *)x)[i]);
}

SB_TARGET static sb_element dot_zech(const sb_field *field, const void *left, const void *right, size_t n) {
    const uint16_t *x = left, *y = right;
    sb_element total = 0;
    for (size_t i = 0; i < n; i++)
        total = sb_add(field, total, field->exp[field->log[x[i]] + field->log[y[i]]]);
    return total;
}

const sb_vector_routines SB_NAME(sb_routines)[SB_KINDS] = {
    [SB_BINARY8] = {axpy_binary8, scale_binary8, mul_binary8, dot_binary8, SB_ADD_ROWS(8)},
    [SB_BINARY16] = {axpy_binary16, scale_binary16, mul_binary16, dot_binary16, add_each_row},
    [SB_ZECH] = {axpy_zech, scale_zech, mul_prime16 /* two-byte elements through sb_mul */, dot_zech,
                 add_each_row},
    [SB_PRIME16] = {axpy_prime16, scale_prime16, mul_prime16, dot_prime16, SB_ADD_ROWS(16)},
    [SB_PRIME32] = {axpy_prime32, scale_prime32, mul_prime32, dot_prime32, SB_ADD_ROWS(32)},
    [SB_PRIME64] = {axpy_prime64, scale_prime64, mul_prime64, dot_prime64, add_rows64},
};
