/* Butterflies modulo p = 2^64 - 2^32 + 1, four at a time, for AVX2.  Since 1 / p is 2^32 + 1 modulo 2^64,
 * Montgomery's reduction takes only shifts and sums.  A comparison gives -1 where it holds. */
#include "field/isa.h"
#include "transform.h"

#ifdef SB_HAVE_X86
#define SB_FOR_AVX2
#include "field/simd.h"

/* a - b modulo p, for a < p and b <= p.  Adding p is taking away 2^32 - 1. */
SB_INLINE sb_u64 lane_difference(sb_u64 a, sb_u64 b) { return a - b - ((sb_u64)(a < b) >> 32); }

/* x w / 2^64 modulo p. */
SB_INLINE sb_u64 lane_product(sb_u64 x, sb_u64 w) {
    const sb_u64 lowest = sb_mul32(x, w), first = sb_mul32(x >> 32, w) + (lowest >> 32);
    const sb_u64 second = sb_mul32(x, w >> 32) + (first & 0xffffffffu);
    const sb_u64 high = sb_mul32(x >> 32, w >> 32) + (first >> 32) + (second >> 32);
    /* The quotient, which is the low word over p, has the halves `upper` and `lower`. */
    const sb_u64 lower = lowest & 0xffffffffu, upper = (second + lowest) & 0xffffffffu;
    return lane_difference(high, (upper << 32 | lower) - upper + (sb_u64)((sb_i64)lower > (sb_i64)upper));
}

SB_INLINE void butterfly(sb_u64 *low, sb_u64 *high, sb_u64 w, int inverse) {
    const sb_u64 x = *low, y = inverse ? *high : lane_product(*high, w);
    *low = lane_difference(x, 0xffffffff00000001u - y);
    *high = inverse ? lane_product(lane_difference(x, y), w) : lane_difference(x, y);
}

/* Bring the lower halves of the blocks in two vectors into the first, for halves of 1 or 2; or back. */
SB_INLINE void regroup(sb_u64 *a, sb_u64 *b, size_t half) {
    const __m256i x = (__m256i)*a, y = (__m256i)*b;
    *a = (sb_u64)(half == 1 ? _mm256_unpacklo_epi64(x, y) : _mm256_permute2x128_si256(x, y, 0x20));
    *b = (sb_u64)(half == 1 ? _mm256_unpackhi_epi64(x, y) : _mm256_permute2x128_si256(x, y, 0x31));
}

SB_INLINE void short_blocks(uint64_t *data, size_t half, const uint64_t *w, size_t count, int inverse) {
    for (const uint64_t *end = w + count; w < end; w += 4 / half, data += 8) {
        sb_u64 x = (sb_u64)sb_load(data), y = (sb_u64)sb_load(data + 4);
        regroup(&x, &y, half);
        butterfly(&x, &y, half == 1 ? (sb_u64){w[0], w[2], w[1], w[3]} : (sb_u64){w[0], w[0], w[1], w[1]},
                  inverse);
        regroup(&x, &y, half);
        sb_store(data, (sb_u8)x), sb_store(data + 4, (sb_u8)y);
    }
}

SB_INLINE void any_blocks(uint64_t *data, size_t half, const uint64_t *roots, size_t count, int inverse) {
    if (half == 1) short_blocks(data, 1, roots, count, inverse);
    else if (half == 2) short_blocks(data, 2, roots, count, inverse);
    else
        for (size_t k = 0; k < count; k++, data += 2 * half) {
            const sb_u64 w = (sb_u64){0} + roots[k];
            for (size_t i = 0; i < half; i += 4) {
                sb_u64 x = (sb_u64)sb_load(data + i), y = (sb_u64)sb_load(data + half + i);
                butterfly(&x, &y, w, inverse);
                sb_store(data + i, (sb_u8)x), sb_store(data + half + i, (sb_u8)y);
            }
        }
}

SB_TARGET void sb_goldilocks_level_avx2(uint64_t *data, size_t half, const uint64_t *roots, size_t count,
                                        int inverse) {
    if (inverse) any_blocks(data, half, roots, count, 1);
    else any_blocks(data, half, roots, count, 0);
}
#endif
