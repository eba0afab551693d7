/* Words of a Reed-Solomon code over an SB_BINARY8 field that all lack the same places.
 *
 * Any k places determine a word, so the others are a fixed matrix times them, or times their syndromes.  That
 * fills the erased places, and checks the rest.  To encode is to fill the parity.
 * pattern_lanes.h takes one word in each lane. */
#pragma once

#include "alternant.h"

enum { SB_PATTERN_LIMIT = 256, SB_WEIGHT_ALIGNMENT = 64 };

/* Read-only once made.  The caller fills in the first group, keeps what it points to, and zeroes the rest. */
typedef struct {
    const sb_alternant *code;
    size_t erased;
    const uint8_t *places; /* k known ones, then the erased ones, then those to check */

    const sb_field *field;
    size_t known, length;
    uint8_t *weights;       /* a row for each known place, with its share in each other one */
    uint8_t *basis_weights; /* the same for each syndrome in the additive basis; NULL where that is slower */
    size_t stride;          /* of those rows, which zeros pad to a multiple of SB_WEIGHT_ALIGNMENT */
} sb_pattern;

/* `shares` is the square matrix that takes the syndromes of the known places to the other symbols.
 * Clear the pattern whatever this returns. */
int sb_pattern_init(sb_pattern *pattern, const uint8_t *shares);
void sb_pattern_clear(sb_pattern *pattern);

/* The first `width` symbols of some words.  Either the words lie end to end, or `word_step` is 1. */
typedef struct {
    uint8_t *data;
    size_t width, word_step, place_step;
} sb_byte_words;

static inline sb_byte_words sb_words_from(sb_byte_words words, size_t first) {
    words.data += first * words.word_step;
    return words;
}

/* Copy `count` words, with their erased places filled, to others that are laid out alike and lie apart.
 * Unless `changed` is NULL, tell how many symbols of each changed, or -1 if a check failed.  Then the copy
 * means nothing.  Returns whether any check failed. */
typedef int sb_filler(const sb_pattern *pattern, sb_byte_words source, sb_byte_words target, size_t count,
                      int32_t *changed);

sb_filler sb_fill; /* picks among the others */
sb_filler sb_fill_words, sb_fill_lanes_avx2, sb_fill_lanes_gfni, sb_fill_lanes_neon;
