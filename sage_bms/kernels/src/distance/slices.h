/* Words as bit planes, in which two words over any field are compared 64 places at a time.
 *
 * Plane b of a limb holds bit b of the integers at 64 places, in an order that is the same for all words.
 * Two words differ where any plane does, so the weight of a sum is the distance of one term from the
 * negative of the other, and needs no arithmetic.  The words that are sliced are padded with zeros to whole
 * limbs. */
#pragma once

#include "field/field.h"

enum { SB_SLICE_PADDING = 8 }; /* entries that a vector may read past the last */

/* Plane b of limb l of word i is bits[(l planes + b) stride + i]. */
typedef struct {
    size_t limbs, planes, count, stride;
    uint64_t *bits;
} sb_slices;

static inline size_t sb_limb_count(size_t n) { return n ? (n + 63) / 64 : 1; }
static inline size_t sb_plane_count(const sb_field *field) { return 64 - __builtin_clzll(field->q - 1); }

static inline int sb_slices_init(sb_slices *table, const sb_field *field, size_t n, size_t count) {
    *table = (sb_slices){sb_limb_count(n), sb_plane_count(field), count, count + SB_SLICE_PADDING, NULL};
    table->bits = calloc(table->stride, table->limbs * table->planes * sizeof(uint64_t));
    return table->bits ? SB_OK : SB_NO_MEMORY;
}

/* Write the planes of a word `stride` apart. */
static inline void sb_slice(const sb_field *field, uint64_t *out, size_t stride, const void *word,
                            size_t limbs) {
    const size_t planes = sb_plane_count(field), width = field->width;
    for (size_t l = 0; l < limbs; l++) {
        const void *part = sb_at(field, word, 64 * l);
        for (size_t b = 0; b < planes; b++, out += stride) {
            uint64_t plane = 0, group;
            if (width == 1)
                for (size_t i = 0; i < 8; i++) {
                    memcpy(&group, (const char *)part + 8 * i, 8);
                    plane |= (group >> b & 0x0101010101010101u) << i;
                }
            else if (width == 2)
                for (size_t i = 0; i < 16; i++) {
                    memcpy(&group, (const char *)part + 8 * i, 8);
                    plane |= (group >> b & 0x0001000100010001u) << i;
                }
            else
                for (size_t i = 0; i < 64; i++) plane |= (sb_read(width, part, i) >> b & 1) << i;
            *out = plane;
        }
    }
}

/* The first i in [from, to) whose word is within *most of `head`, or `to`.  *most becomes their distance. */
typedef size_t sb_near_finder(const sb_slices *table, const uint64_t *head, size_t from, size_t to,
                              size_t *most);
/* Add 1 to counts[4 d + j], with any j < 4, for each word of the table; d is its distance from `head`. */
typedef void sb_distance_tally(const sb_slices *table, const uint64_t *head, uint64_t *counts);

sb_near_finder sb_find_near_portable, sb_find_near_avx2, sb_find_near_gfni, sb_find_near_neon;
sb_distance_tally sb_tally_portable, sb_tally_avx2, sb_tally_gfni, sb_tally_neon;
