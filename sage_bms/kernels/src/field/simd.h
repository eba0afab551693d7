/* One vocabulary for the SIMD instruction sets.
 *
 * A routine is written once, in a header, and built by one small C file for each set.  That file
 * defines SB_FOR_AVX2, SB_FOR_GFNI or SB_FOR_NEON, or none of them for portable C, where
 * SB_LANES stays undefined.  Every function in such a header is marked SB_TARGET. */
#pragma once

#include "field.h"

#ifdef SB_EMULATE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/arm/neon.h>
#include <simde/x86/avx512.h>
#include <simde/x86/gfni.h>
#define SB_ATTRIBUTE(features)
#else
#if defined(SB_FOR_AVX2) || defined(SB_FOR_GFNI)
#include <immintrin.h>
#elif defined(SB_FOR_NEON)
#include <arm_neon.h>
#endif
#define SB_ATTRIBUTE(features) __attribute__((target(features)))
#endif

#if defined(SB_FOR_AVX2)
#define SB_LANES 32
#define SB_TARGET SB_ATTRIBUTE("avx2")
#define SB_NAME(name) name##_avx2
#elif defined(SB_FOR_GFNI)
#define SB_LANES 64
#define SB_TARGET SB_ATTRIBUTE("avx2,avx512f,avx512bw,avx512vl,gfni")
#define SB_NAME(name) name##_gfni
#elif defined(SB_FOR_NEON)
#define SB_LANES 16
#define SB_TARGET
#define SB_NAME(name) name##_neon
#else
#define SB_TARGET
#define SB_NAME(name) name##_portable
#endif

/* A header that is written once for several widths of element is included with SB_BITS set to each. */
#define SB_PASTE_TOKENS(first, second, third) first##second##third
#define SB_PASTE(first, second, third) SB_PASTE_TOKENS(first, second, third)
#define SB_SIZED(name) SB_PASTE(name, SB_BITS, )
#define SB_SINGLE SB_PASTE(uint, SB_BITS, _t)
#define SB_DOUBLE SB_SIZED(sb_double)
typedef uint32_t sb_double16;
typedef uint64_t sb_double32;
typedef sb_wide sb_double64;

#ifdef SB_LANES
#define SB_INLINE SB_TARGET SB_ALWAYS_INLINE

/* Vectors of SB_LANES bytes, read as unsigned or signed integers of so many bits. */
typedef uint8_t sb_u8 __attribute__((vector_size(SB_LANES)));
typedef int8_t sb_i8 __attribute__((vector_size(SB_LANES)));
typedef uint16_t sb_u16 __attribute__((vector_size(SB_LANES)));
typedef int16_t sb_i16 __attribute__((vector_size(SB_LANES)));
typedef uint32_t sb_u32 __attribute__((vector_size(SB_LANES)));
typedef int32_t sb_i32 __attribute__((vector_size(SB_LANES)));
typedef int64_t sb_i64 __attribute__((vector_size(SB_LANES)));
typedef uint64_t sb_u64 __attribute__((vector_size(SB_LANES)));
typedef sb_u32 sb_pairs16;
typedef sb_u64 sb_pairs32;

SB_INLINE sb_u8 sb_load(const void *source) {
    sb_u8 vector;
    memcpy(&vector, source, sizeof vector);
    return vector;
}

SB_INLINE void sb_store(void *target, sb_u8 vector) { memcpy(target, &vector, sizeof vector); }

/* sb_make_table makes a look-up table of 16 bytes, which sb_look_up reads at indices below 16.
 * sb_mul32 gives the full products of the low halves of 64-bit lanes.  sb_mul16 does the same for 32-bit
 * lanes, where all halves are below 2^15, and the high halves of b are zero. */
#if defined(SB_FOR_AVX2)
SB_INLINE sb_u8 sb_make_table(const uint8_t *table) {
    return (sb_u8)_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table));
}
SB_INLINE sb_u8 sb_look_up(sb_u8 table, sb_u8 i) {
    return (sb_u8)_mm256_shuffle_epi8((__m256i)table, (__m256i)i);
}
SB_INLINE sb_u64 sb_mul32(sb_u64 a, sb_u64 b) { return (sb_u64)_mm256_mul_epu32((__m256i)a, (__m256i)b); }
SB_INLINE sb_u32 sb_mul16(sb_u32 a, sb_u32 b) { return (sb_u32)_mm256_madd_epi16((__m256i)a, (__m256i)b); }
SB_INLINE sb_u32 sb_min32(sb_u32 a, sb_u32 b) { return (sb_u32)_mm256_min_epu32((__m256i)a, (__m256i)b); }
#elif defined(SB_FOR_GFNI)
SB_INLINE sb_u8 sb_make_table(const uint8_t *table) {
    return (sb_u8)_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)table));
}
SB_INLINE sb_u8 sb_look_up(sb_u8 table, sb_u8 i) {
    return (sb_u8)_mm512_shuffle_epi8((__m512i)table, (__m512i)i);
}
SB_INLINE sb_u64 sb_mul32(sb_u64 a, sb_u64 b) { return (sb_u64)_mm512_mul_epu32((__m512i)a, (__m512i)b); }
SB_INLINE sb_u32 sb_mul16(sb_u32 a, sb_u32 b) {
#ifdef SB_EMULATE /* some versions of SIMDe give the alias four arguments */
    return (sb_u32)simde_mm512_madd_epi16((__m512i)a, (__m512i)b);
#else
    return (sb_u32)_mm512_madd_epi16((__m512i)a, (__m512i)b);
#endif
}
SB_INLINE sb_u32 sb_min32(sb_u32 a, sb_u32 b) { return (sb_u32)_mm512_min_epu32((__m512i)a, (__m512i)b); }
#else
SB_INLINE sb_u32 sb_min32(sb_u32 a, sb_u32 b) { return (sb_u32)vminq_u32((uint32x4_t)a, (uint32x4_t)b); }
SB_INLINE sb_u8 sb_make_table(const uint8_t *table) { return sb_load(table); }
SB_INLINE sb_u8 sb_look_up(sb_u8 table, sb_u8 i) {
    return (sb_u8)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)i);
}
SB_INLINE sb_u32 sb_mul16(sb_u32 a, sb_u32 b) { return (a & 0xffff) * b; }
SB_INLINE sb_u64 sb_mul32(sb_u64 a, sb_u64 b) {
    return (sb_u64)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}
#endif

/* c x modulo p < 2^31 for any 32-bit lanes, by Shoup's method: quotient is floor(c 2^32 / p). */
SB_INLINE sb_u32 sb_times32(sb_u32 x, uint32_t c, uint32_t quotient, uint32_t p) {
    sb_u64 quotients = (sb_u64){0} + quotient;
    sb_u64 even = sb_mul32((sb_u64)x, quotients), odd = sb_mul32((sb_u64)x >> 32, quotients);
    sb_u32 product = x * c - (sb_u32)(even >> 32 | (odd & 0xffffffff00000000u)) * p;
    return sb_min32(product, product - p);
}

/* Multiplication of every lane by one element of an SB_BINARY8 field. */
#ifdef SB_FOR_GFNI
typedef struct {
    __m512i matrix;
} sb_factor8;

SB_INLINE sb_factor8 sb_make_factor8(const sb_field *field, sb_element c) {
    return (sb_factor8){_mm512_set1_epi64((long long)field->affine[c])};
}

SB_INLINE sb_u8 sb_times8(const sb_factor8 *c, sb_u8 x) {
    return (sb_u8)_mm512_gf2p8affine_epi64_epi8((__m512i)x, c->matrix, 0);
}
#else
typedef struct {
    sb_u8 low, high;
} sb_factor8;

SB_INLINE sb_factor8 sb_make_factor8(const sb_field *field, sb_element c) {
    return (sb_factor8){sb_make_table(field->nibbles + 32 * c), sb_make_table(field->nibbles + 32 * c + 16)};
}

SB_INLINE sb_u8 sb_times8(const sb_factor8 *c, sb_u8 x) {
    return sb_look_up(c->low, x & 15) ^ sb_look_up(c->high, x >> 4);
}
#endif

/* The same in an SB_BINARY16 field: a table for each byte of the product and nibble of the lane. */
typedef struct {
    sb_u8 table[8];
} sb_factor16;

SB_INLINE sb_factor16 sb_make_factor16(const sb_field *field, sb_element c) {
    const uint8_t *low = field->nibbles + 128 * (c & 255), *high = field->nibbles + 128 * (256 + (c >> 8));
    sb_factor16 factor;
    for (int k = 0; k < 8; k++) factor.table[k] = sb_make_table(low + 16 * k) ^ sb_make_table(high + 16 * k);
    return factor;
}

SB_INLINE sb_u16 sb_times16(const sb_factor16 *c, sb_u16 x) {
    sb_u8 low = {0}, high = {0};
    for (int k = 0; k < 4; k++) {
        sb_u8 nibble = (sb_u8)(x >> 4 * k & 15);
        low ^= sb_look_up(c->table[k], nibble);
        high ^= sb_look_up(c->table[4 + k], nibble);
    }
    return (sb_u16)low ^ (sb_u16)high << 8;
}
#endif /* SB_LANES */
