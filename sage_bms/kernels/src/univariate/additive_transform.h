/* The values of polynomials on a whole field of one byte, a polynomial in each lane, and the transpose.
 * A polynomial with c coefficients in the basis of additive_basis.h takes (q / 2) log2(c) products. */
#pragma once

#include "additive_basis.h"
#include "field/byte_lanes.h"

/* out[k] is the sum of in[i step] matrix[i down + k across] over i < count, for k < 8. */
SB_INLINE void sb_combine_eight(const sb_field *field, sb_u8 *out, const sb_u8 *in, size_t step, size_t count,
                                const uint8_t *matrix, size_t down, size_t across) {
    sb_u8 sums[8] = {{0}};
    for (size_t i = 0; i < count; i++) {
        SB_UNROLLED_FOR (size_t k = 0; k < 8; k++) {
            sb_factor8 factor = sb_make_factor8(field, matrix[i * down + k * across]);
            sums[k] ^= sb_times8(&factor, in[i * step]);
        }
    }
    SB_UNROLLED_FOR (int k = 0; k < 8; k++) out[k] = sums[k];
}

/* The least power of 2 from 2 up that reaches count, or the size of the field. */
static inline size_t sb_coset_size(const sb_field *field, size_t count) {
    size_t size = 2;
    while (size < count && size < field->q) size *= 2;
    return size;
}

/* One round of butterflies on values[0..q), or of their transposes. */
SB_INLINE void sb_butterflies(const sb_field *shared, const uint8_t *twiddles, sb_u8 *values, size_t half,
                              int transposed) {
    const sb_field copy = *shared, *field = &copy; /* so that no store below can be thought to change it */
    for (size_t start = 0; start < field->q; start += 2 * half) {
        sb_factor8 twiddle = sb_make_factor8(field, twiddles[start + half]);
        for (size_t i = start; i < start + half; i++) {
            sb_u8 low = values[i], high = values[i + half];
            if (transposed) {
                low ^= high;
                high ^= sb_times8(&twiddle, low);
            } else {
                low ^= sb_times8(&twiddle, high);
                high ^= low;
            }
            values[i] = low;
            values[i + half] = high;
        }
    }
}

/* values[a] is the sum of coefficients[i step] a^i over i < count, for each a in the field. */
SB_TARGET static void sb_evaluate_lanes(const sb_field *field, const sb_additive_basis *basis, sb_u8 *values,
                                        const sb_u8 *coefficients, size_t step, size_t count) {
    const size_t size = sb_coset_size(field, count), half = size / 2, used = count < size ? count : size;
    for (size_t j = 0; j < used; j += 8)
        sb_combine_eight(field, values + j, coefficients + j * step, step, count - j,
                         (const uint8_t *)basis->monomials + j * SB_BYTE_VALUES + j, SB_BYTE_VALUES, 1);
    /* The first round also copies the coefficients to every coset, and skips those that are zero. */
    for (size_t start = field->q; start;) {
        start -= size;
        sb_factor8 twiddle = sb_make_factor8(field, basis->twiddles[start + half]);
        size_t i = 0;
        for (; i + half < used; i++) {
            sb_u8 high = values[i + half], low = values[i] ^ sb_times8(&twiddle, high);
            values[start + i] = low;
            values[start + i + half] = low ^ high;
        }
        for (; i < half; i++) values[start + i] = values[start + i + half] = values[i];
    }
    SB_UNROLLED_FOR (size_t span = SB_BYTE_VALUES / 4; span; span /= 2)
        if (span < half) sb_butterflies(field, basis->twiddles, values, span, 0);
}

/* In place, weights[j] becomes the sum of weights[a] X_j(a) over the field, for j < count at least. */
SB_TARGET static void sb_basis_sums_lanes(const sb_field *field, const sb_additive_basis *basis,
                                          sb_u8 *weights, size_t count) {
    const size_t size = sb_coset_size(field, count), q = field->q;
    SB_UNROLLED_FOR (size_t span = 1; span < SB_BYTE_VALUES; span *= 2)
        if (span < size) sb_butterflies(field, basis->twiddles, weights, span, 1);
    for (size_t j = 0; j < size; j++) {
        sb_u8 sum = weights[j];
        for (size_t start = size; start < q; start += size) sum ^= weights[start + j];
        weights[j] = sum;
    }
}

/* The transpose of evaluating: sums[i] is the sum of weights[a] a^i over the field, for i < count.
 * Overwrites weights. */
SB_TARGET static void sb_power_sums_lanes(const sb_field *field, const sb_additive_basis *basis, sb_u8 *sums,
                                          sb_u8 *weights, size_t count) {
    const size_t size = sb_coset_size(field, count);
    sb_basis_sums_lanes(field, basis, weights, count);
    for (size_t i = 0; i < count; i += 8)
        sb_combine_eight(field, sums + i, weights, 1, i + 8 < size ? i + 8 : size,
                         (const uint8_t *)basis->monomials + i * SB_BYTE_VALUES, 1, SB_BYTE_VALUES);
}
