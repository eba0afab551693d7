/* The engine's vector routines, for the instruction set that simd.h names. */
#include "fourier.h"

#define SB_BITS 8
#include "binary_points.h"
#define SB_BITS 16
#include "binary_points.h"

SB_TARGET static void binary_points(const sb_field *field, void *out, const void *left, const void *right,
                                    size_t inner, size_t columns, size_t lanes) {
    if (field->width == 1) binary_row8(field, out, left, right, inner, columns, lanes);
    else binary_row16(field, out, left, right, inner, columns, lanes);
}

#ifdef SB_LANES
/* The high halves of the products of 16-bit lanes, which compilers do not find in a plain loop. */
SB_INLINE sb_u16 high_products(sb_u16 a, sb_u16 b) {
#ifdef SB_FOR_AVX2
    return (sb_u16)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
#else
    const uint16x8_t x = (uint16x8_t)a, y = (uint16x8_t)b;
    return (sb_u16)vcombine_u16(vshrn_n_u32(vmull_u16(vget_low_u16(x), vget_low_u16(y)), 16),
                                vshrn_n_u32(vmull_u16(vget_high_u16(x), vget_high_u16(y)), 16));
#endif
}

SB_INLINE sb_u16 least_words(sb_u16 a, sb_u16 b) {
#ifdef SB_FOR_AVX2
    return (sb_u16)_mm256_min_epu16((__m256i)a, (__m256i)b);
#else
    return (sb_u16)vminq_u16((uint16x8_t)a, (uint16x8_t)b);
#endif
}
#endif

SB_TARGET static void add_row(const sb_field *field, void *y, sb_element c, const void *x, size_t n) {
#ifdef SB_LANES
    if (field->kind == SB_PRIME16) {
        const uint16_t p = (uint16_t)field->p;
        const sb_u16 quotient = (sb_u16){0} + (uint16_t)(((uint32_t)c << 16) / p);
        for (size_t i = 0; i < 2 * n; i += SB_LANES) {
            sb_u16 a = (sb_u16)sb_load((const char *)x + i);
            a = a * (uint16_t)c - high_products(a, quotient) * p;
            a = least_words(a, a - p) + (sb_u16)sb_load((char *)y + i);
            sb_store((char *)y + i, (sb_u8)least_words(a, a - p));
        }
        return;
    }
#endif
    sb_axpy(field, y, c, x, n);
}

SB_TARGET static sb_element times_points(const sb_field *field, void *x, const void *y, size_t n) {
#ifdef SB_LANES
    const uint32_t p = (uint32_t)field->p, inverse = (uint32_t)field->montgomery_inverse;
    if (field->kind == SB_PRIME16 || field->kind == SB_PRIME32) {
        for (size_t i = 0; i < n * field->width; i += SB_LANES) {
            const sb_u8 a = sb_load((char *)x + i), b = sb_load((const char *)y + i);
            if (field->kind == SB_PRIME16) {
                const sb_u16 multiple = (sb_u16)a * (sb_u16)b * (uint16_t)inverse,
                             prime = (sb_u16){0} + (uint16_t)p;
                const sb_u16 rest = high_products((sb_u16)a, (sb_u16)b) - high_products(multiple, prime);
                sb_store((char *)x + i, (sb_u8)least_words(rest, rest + prime));
            } else
                sb_store(
                    (char *)x + i,
                    (sb_u8)reduce_sums(add_products((residue_sums){0}, (sb_u32)a, (sb_u32)b), p, inverse));
        }
        return sb_reduce(field, (uint64_t)1 << 8 * field->width);
    }
#endif
    sb_mul_entries(field, x, x, y, n);
    return 1;
}

const sb_engine_build SB_NAME(sb_engine_build) = {fourier_product, binary_points, add_row, times_points};
