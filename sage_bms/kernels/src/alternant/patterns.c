/* A pattern's tables, filling one word at a time, and the choice of path. */
#include "patterns.h"

enum { FEWEST_TO_FILL_IN_LANES = 8 };

int sb_pattern_init(sb_pattern *pattern, const uint8_t *shares) {
    const sb_alternant *code = pattern->code;
    const sb_field *field = pattern->field = code->locators->field;
    const size_t n = pattern->length = code->locators->count, r = code->checks, k = pattern->known = n - r;
    const size_t stride = pattern->stride = sb_round_up(r + 1, SB_WEIGHT_ALIGNMENT);
    if (!(pattern->weights = calloc(n, stride))) return SB_NO_MEMORY;
    for (size_t i = 0; i < k; i++) {
        sb_element term = sb_get(field, code->multipliers, pattern->places[i]);
        for (size_t j = 0; j < r;
             j++, term = sb_mul(field, term, sb_point(code->locators, pattern->places[i])))
            sb_axpy(field, pattern->weights + i * stride, term, shares + j * r, r);
    }
    if (!code->lanes || k * r < r * r + 6 * field->q) return SB_OK; /* about what the transform costs */
    pattern->basis_weights = pattern->weights + k * stride;
    for (size_t i = 0; i < r; i++)
        for (size_t j = i; j < r; j++)
            sb_axpy(field, pattern->basis_weights + i * stride, code->lanes->basis->monomials[j][i],
                    shares + j * r, r);
    return SB_OK;
}

void sb_pattern_clear(sb_pattern *pattern) { free(pattern->weights); }

static void copy_symbols(uint8_t *target, size_t target_step, const uint8_t *source, size_t source_step,
                         size_t count) {
    if (target_step == 1 && source_step == 1) memcpy(target, source, count);
    else
        for (size_t i = 0; i < count; i++) target[i * target_step] = source[i * source_step];
}

int sb_fill_words(const sb_pattern *pattern, sb_byte_words source, sb_byte_words target, size_t count,
                  int32_t *changed) {
    const sb_field *field = pattern->field;
    const size_t others = pattern->length - pattern->known;
    /* A whole vector is quicker than a part of one. */
    const size_t span =
        field->simd == SB_PORTABLE ? others : sb_round_up(others, field->simd == SB_GFNI ? 64 : 32);
    int any_failed = 0;
    for (size_t w = 0; w < count; w++) {
        uint8_t word[SB_PATTERN_LIMIT] = {0};
        _Alignas(SB_WEIGHT_ALIGNMENT)
            uint8_t sums[SB_PATTERN_LIMIT] = {0}; /* each step waits for its store */
        int differences = 0, failed = 0;
        copy_symbols(word, 1, sb_words_from(source, w).data, source.place_step, source.width);
        for (size_t i = 0; i < pattern->known; i++)
            sb_axpy(field, sums, word[pattern->places[i]], pattern->weights + i * pattern->stride, span);
        for (size_t j = 0; j < others; j++) {
            uint8_t *symbol = word + pattern->places[pattern->known + j];
            if (j < pattern->erased) differences += *symbol != sums[j];
            else failed |= *symbol != sums[j];
            *symbol = sums[j];
        }
        copy_symbols(sb_words_from(target, w).data, target.place_step, word, 1, target.width);
        if (changed) changed[w] = failed ? -1 : differences;
        any_failed |= failed;
    }
    return any_failed;
}

int sb_fill(const sb_pattern *pattern, sb_byte_words source, sb_byte_words target, size_t count,
            int32_t *changed) {
    sb_filler *fill = SB_CHOOSE(pattern->field->simd, sb_fill_lanes, sb_fill_words);
    return (count < FEWEST_TO_FILL_IN_LANES ? sb_fill_words : fill)(pattern, source, target, count, changed);
}
