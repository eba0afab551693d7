/* Filling with one word in each lane of a vector.
 *
 * Words that lie end to end are turned in tiles of 16 places.  The last tile of a word reaches into the next
 * word, so tiles are stored from the last to the first, and the last words go through a buffer. */
#include "patterns.h"
#include "univariate/additive_transform.h"

enum { STRIP_BYTES = 1 << 14 }; /* of words that lie side by side, so many are taken at a time */

/* sums[j] for j < `count`, which is a constant.  The terms are taken in the given order, if any. */
SB_INLINE void weigh_lanes(const sb_pattern *pattern, sb_u8 *sums, const size_t count, const uint8_t *weights,
                           const sb_u8 *terms, const uint8_t *order, size_t number) {
    sb_u8 totals[8] = {{0}};
    for (size_t i = 0; i < number; i++, weights += pattern->stride) {
        const sb_u8 term = terms[order ? order[i] : i];
        SB_UNROLLED_FOR (size_t j = 0; j < count; j++) {
            sb_factor8 factor = sb_make_factor8(pattern->field, weights[j]);
            totals[j] ^= sb_times8(&factor, term);
        }
    }
    SB_UNROLLED_FOR (size_t j = 0; j < count; j++) sums[j] = totals[j];
}

SB_TARGET static void weigh_syndromes(const sb_pattern *pattern, sb_u8 *sums, const sb_u8 *symbols) {
    const sb_alternant *code = pattern->code;
    const uint8_t *locators = sb_powers(code->locators, 1), *multipliers = code->multipliers;
    sb_u8 values[SB_PATTERN_LIMIT];
    memset(values, 0, pattern->field->q * sizeof *values);
    for (size_t i = 0; i < pattern->known; i++) {
        const size_t place = pattern->places[i];
        values[locators[place]] = sb_times_constant(pattern->field, multipliers[place], symbols[place]);
    }
    sb_basis_sums_lanes(pattern->field, code->lanes->basis, values, code->checks);
    for (size_t j = 0; j < code->checks; j += 8)
        weigh_lanes(pattern, sums + j, 8, pattern->basis_weights + j, values, NULL, code->checks);
}

/* Fills `symbols` in place.  Returns the lanes in which a check failed. */
SB_INLINE uint64_t fill_vectors(const sb_pattern *pattern, sb_u8 *symbols, int32_t *restrict changed) {
    const size_t k = pattern->known, others = pattern->length - k;
    const uint8_t *places = pattern->places + k;
    sb_u8 sums[SB_PATTERN_LIMIT], differences = {0}, failed = {0};
    size_t j = 0;
    if (pattern->basis_weights) weigh_syndromes(pattern, sums, symbols);
    else {
        for (; j + 4 < others; j += 8)
            weigh_lanes(pattern, sums + j, 8, pattern->weights + j, symbols, pattern->places, k);
        if (j < others) weigh_lanes(pattern, sums + j, 4, pattern->weights + j, symbols, pattern->places, k);
    }
    for (j = 0; j < pattern->erased; j++) {
        if (changed) differences -= SB_MASK(symbols[places[j]] != sums[j]);
        symbols[places[j]] = sums[j];
    }
    for (; j < others; j++) failed |= symbols[places[j]] ^ sums[j];
    const uint64_t lanes = sb_lane_bits(SB_MASK(failed != 0));
    if (!changed) return lanes;
    uint8_t counts[SB_LANES];
    sb_store(counts, differences);
    _Pragma("GCC unroll 1") for (size_t lane = 0; lane < SB_LANES; lane++) changed[lane] = counts[lane];
    for (uint64_t rest = lanes; rest; rest &= rest - 1) changed[__builtin_ctzll(rest)] = -1;
    return lanes;
}

/* One addition for each row.  A compiler that sees through it keeps all the offsets, and spills them. */
#define NEXT_ROW(row, step) __asm__("" : "=r"(row) : "0"((row) + (step)))

/* Two of the four rounds that turn a tile: the vectors i, i + 4, i + 8 and i + 12 give 4 i to 4 i + 3. */
SB_INLINE void zip_four(sb_u8 *out, const sb_u8 *in) {
    const sb_u8 even[2] = {sb_zip_low(in[0], in[8]), sb_zip_high(in[0], in[8])};
    const sb_u8 odd[2] = {sb_zip_low(in[4], in[12]), sb_zip_high(in[4], in[12])};
    SB_UNROLLED_FOR (int i = 0; i < 2; i++) {
        out[2 * i] = sb_zip_low(even[i], odd[i]);
        out[2 * i + 1] = sb_zip_high(even[i], odd[i]);
    }
}

/* sb_transpose with few vectors alive at a time, which pays where a tile takes little other work. */
SB_INLINE void load_tile(sb_u8 *columns, const uint8_t *rows, size_t stride) {
    sb_u8 vectors[16], half[16];
    SB_UNROLLED_FOR (int i = 0; i < 4; i++) {
        const uint8_t *row = rows;
        SB_UNROLLED_FOR (int j = i; j < 16; j += 4) {
            vectors[j] = sb_gather(row, 16 * stride);
            if (j < 12) NEXT_ROW(row, 4 * stride);
        }
        zip_four(half + 4 * i, vectors + i);
        NEXT_ROW(rows, stride);
    }
    SB_UNROLLED_FOR (int i = 0; i < 4; i++) zip_four(columns + 4 * i, half + i);
}

/* Undoes that, a row after the other. */
SB_INLINE void store_tile(uint8_t *rows, size_t stride, const sb_u8 *columns) {
    sb_u8 half[16], turned[16];
    SB_UNROLLED_FOR (int i = 0; i < 4; i++) zip_four(half + 4 * i, columns + i);
    SB_UNROLLED_FOR (int i = 0; i < 4; i++) {
        zip_four(turned + 4 * i, half + i);
        SB_UNROLLED_FOR (int j = 0; j < 4; j++) {
            memcpy(rows, turned + 4 * i + j, 16);
            NEXT_ROW(rows, stride);
        }
    }
    SB_UNROLLED_FOR (int part = 16; part < SB_LANES; part += 16) {
        SB_UNROLLED_FOR (int i = 0; i < 16; i++) {
            memcpy(rows, (uint8_t *)(turned + i) + part, 16);
            NEXT_ROW(rows, stride);
        }
    }
}

/* `erased_tiles` has a bit for each tile that cannot just be copied. */
SB_TARGET static uint64_t fill_rows(const sb_pattern *pattern, sb_u8 *symbols, const uint8_t *source,
                                    size_t source_width, uint8_t *target, size_t target_width,
                                    unsigned erased_tiles, int32_t *changed) {
    for (size_t i = 0; i < source_width; i += 16) load_tile(symbols + i, source + i, source_width);
    for (size_t i = 0; i < SB_LANES * source_width; i += 64)
        __builtin_prefetch(source + 2 * SB_LANES * source_width + i);
    const uint64_t failed = fill_vectors(pattern, symbols, changed);
    for (size_t tile = (target_width + 15) / 16; tile--;) {
        if (erased_tiles >> tile & 1) store_tile(target + 16 * tile, target_width, symbols + 16 * tile);
        else
            for (size_t lane = 0; lane < SB_LANES; lane++)
                memcpy(target + lane * target_width + 16 * tile, source + lane * source_width + 16 * tile,
                       16);
    }
    return failed;
}

/* Shards often lie a power of 2 apart, and so evict each other from the caches: each is read in long runs. */
SB_TARGET static int fill_strips(const sb_pattern *pattern, sb_byte_words source, sb_byte_words target,
                                 size_t count, int32_t *changed) {
    sb_u8 symbols[STRIP_BYTES / SB_LANES];
    const size_t n = pattern->length, most = STRIP_BYTES / SB_LANES / n;
    uint64_t failed = 0;
    size_t w = 0;
    for (size_t groups; (groups = sb_min(most, (count - w) / SB_LANES)); w += groups * SB_LANES) {
        for (size_t i = 0; i < source.width; i++)
            for (size_t g = 0; g < groups; g++)
                symbols[g * n + i] = sb_load(source.data + i * source.place_step + w + g * SB_LANES);
        for (size_t g = 0, at = w; g < groups; g++, at += SB_LANES) {
            if (g * SB_LANES % 64 == 0 && at + groups * SB_LANES < count) {
                for (size_t i = 0; i < source.width; i++)
                    __builtin_prefetch(source.data + i * source.place_step + at + groups * SB_LANES);
                for (size_t i = 0; i < target.width; i++)
                    __builtin_prefetch(target.data + i * target.place_step + at);
            }
            failed |= fill_vectors(pattern, symbols + g * n, changed ? changed + at : NULL);
        }
        for (size_t i = 0; i < target.width; i++)
            for (size_t g = 0; g < groups; g++)
                sb_store(target.data + i * target.place_step + w + g * SB_LANES, symbols[g * n + i]);
    }
    return (failed != 0) | sb_fill_words(pattern, sb_words_from(source, w), sb_words_from(target, w),
                                         count - w, changed ? changed + w : NULL);
}

SB_TARGET int SB_NAME(sb_fill_lanes)(const sb_pattern *pattern, sb_byte_words source, sb_byte_words target,
                                     size_t count, int32_t *changed) {
    if (source.place_step != 1 || target.place_step != 1)
        return fill_strips(pattern, source, target, count, changed);
    sb_u8 symbols[SB_PATTERN_LIMIT];
    uint64_t failed = 0;
    size_t w = 0;
    memset(symbols, 0, sb_round_up(pattern->length, 16) * sizeof *symbols);
    unsigned tiles = 0;
    for (size_t j = 0; j < pattern->erased; j++) tiles |= 1u << pattern->places[pattern->known + j] / 16;
    for (; w + SB_LANES + 16 <= count; w += SB_LANES)
        failed |= fill_rows(pattern, symbols, sb_words_from(source, w).data, source.width,
                            sb_words_from(target, w).data, target.width, tiles, changed ? changed + w : NULL);
    for (; w < count; w += SB_LANES) {
        const size_t group = sb_min(count - w, SB_LANES);
        uint8_t given[SB_LANES * SB_PATTERN_LIMIT + 16], filled[sizeof given];
        int32_t counts[SB_LANES];
        memset(given, 0, SB_LANES * source.width + 16);
        memcpy(given, sb_words_from(source, w).data, group * source.width);
        failed |= fill_rows(pattern, symbols, given, source.width, filled, target.width, tiles, counts);
        memcpy(sb_words_from(target, w).data, filled, group * target.width);
        if (changed) memcpy(changed + w, counts, group * sizeof *counts);
    }
    return failed != 0;
}
