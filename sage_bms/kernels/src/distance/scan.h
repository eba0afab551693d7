/* The distances of one sliced word from those of a table, with a word of the table in each 64-bit lane. */
#pragma once

#include "field/simd.h"
#include "slices.h"

enum { SCAN_RUN = 128 }; /* so many words are passed over at once, if none of them is near */

SB_TARGET SB_ALWAYS_INLINE size_t sliced_distance(const sb_slices *table, const uint64_t *head, size_t i) {
    size_t distance = 0;
    for (size_t l = 0, j = 0; l < table->limbs; l++) {
        uint64_t differs = 0;
        for (size_t b = 0; b < table->planes; b++, j++)
            differs |= head[j] ^ table->bits[j * table->stride + i];
        distance += (size_t)__builtin_popcountll(differs);
    }
    return distance;
}

#ifdef SB_LANES
enum { SCAN_WORDS = SB_LANES / 8 };

SB_INLINE sb_u64 lane_weights(sb_u64 x) {
#if defined(SB_FOR_NEON)
    return (sb_u64)vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8((uint8x16_t)x))));
#else
    const sb_u8 ones = sb_make_table((const uint8_t[16]){0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4});
    const sb_u8 bytes = sb_look_up(ones, (sb_u8)x & 15) + sb_look_up(ones, (sb_u8)(x >> 4) & 15);
#if defined(SB_FOR_AVX2)
    return (sb_u64)_mm256_sad_epu8((__m256i)bytes, _mm256_setzero_si256());
#else
    return (sb_u64)_mm512_sad_epu8((__m512i)bytes, _mm512_setzero_si512());
#endif
#endif
}

/* The distances in the first limbs alone.  Where the two counts are constants, the head stays in registers.
 */
SB_INLINE sb_u64 lane_distances(const sb_slices *table, const uint64_t *head, size_t i, size_t limbs,
                                size_t planes) {
    sb_u64 distances = {0};
    for (size_t l = 0, j = 0; l < limbs; l++) {
        sb_u64 differs = {0};
        for (size_t b = 0; b < planes; b++, j++)
            differs |= (sb_u64)sb_load(table->bits + j * table->stride + i) ^ head[j];
        distances += lane_weights(differs);
    }
    return distances;
}

/* The start of the first run that may hold a near word, or at least `to`. */
SB_INLINE size_t pass_far_runs(const sb_slices *table, const uint64_t *head, size_t from, size_t to,
                               size_t most, size_t limbs, size_t planes) {
    for (; from < to; from += SCAN_RUN) {
        const size_t end = sb_min(from + SCAN_RUN, to);
        sb_u32 least = (sb_u32)((sb_u64){0} + UINT32_MAX);
#pragma GCC unroll 4
        for (size_t i = from; i < end; i += SCAN_WORDS)
            least = sb_min32(least, (sb_u32)lane_distances(table, head, i, limbs, planes));
        for (size_t j = 0; j < SCAN_WORDS; j++)
            if (((sb_u64)least)[j] <= most) return from;
    }
    return from;
}
#endif

SB_TARGET size_t SB_NAME(sb_find_near)(const sb_slices *table, const uint64_t *head, size_t from, size_t to,
                                       size_t *most) {
    while (from < to) {
#ifdef SB_LANES
        /* A word that is far shows it in a few times `most` places. */
        const size_t limbs = sb_min(table->limbs, *most / 16 + 1), planes = table->planes;
        if (limbs == 1 && planes == 1) from = pass_far_runs(table, head, from, to, *most, 1, 1);
        else if (limbs == 1 && planes == 2) from = pass_far_runs(table, head, from, to, *most, 1, 2);
        else if (limbs == 1 && planes == 3) from = pass_far_runs(table, head, from, to, *most, 1, 3);
        else if (limbs == 2 && planes == 1) from = pass_far_runs(table, head, from, to, *most, 2, 1);
        else from = pass_far_runs(table, head, from, to, *most, limbs, planes);
#endif
        for (const size_t end = sb_min(from + SCAN_RUN, to); from < end; from++) {
            const size_t distance = sliced_distance(table, head, from);
            if (distance <= *most) {
                *most = distance;
                return from;
            }
        }
    }
    return to;
}

SB_TARGET SB_ALWAYS_INLINE void tally_shape(sb_slices table, const uint64_t *restrict head,
                                            uint64_t *restrict counts, size_t limbs, size_t planes) {
    size_t i = 0;
    table.limbs = limbs, table.planes = planes;
    for (; i + 4 <= table.count; i += 4)
        for (size_t j = 0; j < 4; j++) counts[4 * sliced_distance(&table, head, i + j) + j]++;
    for (; i < table.count; i++) counts[4 * sliced_distance(&table, head, i)]++;
}

SB_TARGET void SB_NAME(sb_tally)(const sb_slices *table, const uint64_t *head, uint64_t *counts) {
    const size_t limbs = table->limbs, planes = table->planes;
    if (limbs == 1 && planes == 1) tally_shape(*table, head, counts, 1, 1);
    else if (limbs == 1 && planes == 2) tally_shape(*table, head, counts, 1, 2);
    else if (limbs == 2 && planes == 1) tally_shape(*table, head, counts, 2, 1);
    else if (planes == 1) tally_shape(*table, head, counts, limbs, 1);
    else tally_shape(*table, head, counts, limbs, planes);
}
