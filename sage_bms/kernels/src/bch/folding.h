/* Shortening a message by carry-less products, which do not wait for each other as a division's steps do. */
#pragma once

#include "bch.h"
#include "univariate/packed.h"

static inline size_t folded_bytes(const sb_bch *code) { return 8 * (sb_packed_words(code->parity_bits) + 1); }
static inline size_t fold_power_count(const sb_bch *code) {
    return sb_round_up(code->message_bits, 128) / 64;
}

/* Make `powers` if the processor can fold, and that pays. */
static inline int make_fold_powers(sb_bch *code, const uint8_t *generator) {
    const size_t r = code->parity_bits, words = 2 * code->chunks, count = fold_power_count(code);
    if (sb_choose_packed_product(code->field->simd) == sb_packed_product_portable ||
        8 * count < 3 * folded_bytes(code))
        return SB_OK;
    if (!(code->powers = malloc(count * code->chunks * sizeof(sb_chunk)))) return SB_NO_MEMORY;
    uint64_t power[2 * SB_BCH_CHUNKS + 1] = {1}, modulus[2 * SB_BCH_CHUNKS + 1] = {0};
    for (size_t i = 0; i <= r; i++) modulus[i / 64] |= (uint64_t)generator[r - i] << i % 64;
    for (size_t exponent = 0; exponent < 64 * count; exponent++) {
        for (size_t c = 0; exponent % 64 == 0 && c < code->chunks; c++)
            code->powers[c * count + exponent / 64] = (sb_chunk){power[2 * c], power[2 * c + 1]};
        const uint64_t carry = -(power[(r - 1) / 64] >> (r - 1) % 64 & 1);
        for (size_t i = words + 1; i--;)
            power[i] = (power[i] << 1 | (i ? power[i - 1] >> 63 : 0)) ^ (carry & modulus[i]);
    }
    return SB_OK;
}

#if defined(__x86_64__)
#define FOLD_TARGET __attribute__((target("pclmul,avx")))

/* Add the products of sixteen bytes with the low and, if wanted, the high words of their two powers. */
FOLD_TARGET SB_ALWAYS_INLINE void fold_pair(__m128i *sums, const uint8_t *bytes, const sb_chunk *powers,
                                            int has_high) {
    const __m128i reverse = _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m128i pair = _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)bytes), reverse);
    const __m128i lower = (__m128i)powers[0], higher = (__m128i)powers[1];
    sums[0] ^= _mm_clmulepi64_si128(pair, lower, 0x00) ^ _mm_clmulepi64_si128(pair, higher, 0x01);
    if (has_high)
        sums[1] ^= _mm_clmulepi64_si128(pair, lower, 0x10) ^ _mm_clmulepi64_si128(pair, higher, 0x11);
}

/* Write a short message that leaves the same remainder as the given one. */
FOLD_TARGET static void fold_message(const sb_bch *code, uint8_t *folded, const uint8_t *message,
                                     size_t bytes) {
    const size_t size = folded_bytes(code), lead = (bytes - 1) % 16 + 1;
    uint64_t words[2 * SB_BCH_CHUNKS + 1];
    uint8_t first[16] = {0};
    memcpy(first + 16 - lead, message, lead);
    words[0] = 0;
    for (size_t c = 0; c < code->chunks; c++) {
        const sb_chunk *powers = code->powers + c * fold_power_count(code);
        const int has_high = 16 * c + 16 < size;
        __m128i sums[2] = {{0}, {0}};
        for (size_t end = bytes; end > lead; end -= 16, powers += 2)
            fold_pair(sums, message + end - 16, powers, has_high);
        fold_pair(sums, first, powers, has_high);
        words[2 * c] ^= (uint64_t)sums[0][0];
        words[2 * c + 1] = (uint64_t)(sums[0][1] ^ sums[1][0]);
        words[2 * c + 2] = (uint64_t)sums[1][1];
    }
    for (size_t i = 0; i < size / 8; i++) {
        const uint64_t word = __builtin_bswap64(words[i]);
        memcpy(folded + size - 8 - 8 * i, &word, 8);
    }
}
#endif
