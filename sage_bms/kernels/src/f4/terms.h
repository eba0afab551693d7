/* Packed terms: their arithmetic, their hash tables and their order.  The guard bits of valid terms are
 * clear, so a product is a sum of words, and a guard that is set shows an overflow or a borrow. */
#pragma once

#include "linear/packed_words.h"
#include "state.h"

/* Exponent i of a term, or its position if i is the number of variables. */
SB_ALWAYS_INLINE int64_t f4_entry(const f4_state *state, const f4_word *term, size_t i) {
    size_t bit = i * state->bits;
    return (int64_t)(term[bit / 64] >> bit % 64 & (((f4_word)1 << state->bits) - 1));
}

SB_ALWAYS_INLINE f4_position *f4_position_of(const f4_state *state, const f4_word *term) {
    return &state->positions[f4_entry(state, term, state->task->variables)];
}

SB_ALWAYS_INLINE int f4_equal(const f4_word *a, const f4_word *b, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (a[i] != b[i]) return 0;
    return 1;
}

/* Whether a divides b, which lies in the same position: no field of b - a borrows. */
SB_ALWAYS_INLINE int f4_divides(const f4_state *state, const f4_word *a, const f4_word *b, size_t words) {
    for (size_t i = 0; i < words; i++)
        if ((b[i] - a[i]) & state->guards) return 0;
    return 1;
}

SB_ALWAYS_INLINE f4_word f4_maxima(const f4_state *state, f4_word a, f4_word b) {
    f4_word larger = ((a | state->guards) - b) & state->guards;
    f4_word mask = larger - (larger >> (state->bits - 1));
    return (a & mask) | (b & ~mask);
}

void f4_pack(f4_state *state, f4_word *term, const int64_t *entries);
int64_t f4_degree(const f4_state *state, const f4_word *term);

/* The numbers of the keys of state->terms, from the largest term down, in the passing arena. */
uint32_t *f4_sort_terms(f4_state *state);

void f4_sort_words(uint64_t *words, size_t count);

void f4_clear_table(f4_state *state, f4_table *table, size_t words);

/* Make room for `more` keys. */
void f4_reserve_keys(f4_state *state, f4_table *table, size_t more);

/* The number of a key, which is added if it is new.  There must be room for it. */
SB_ALWAYS_INLINE uint32_t f4_insert(f4_table *table, const f4_word *key, size_t words) {
    uint64_t hash = 0;
    for (size_t i = 0; i < words; i++) {
        hash = (hash ^ key[i]) * 0x9E3779B97F4A7C15u;
        hash ^= hash >> 32;
    }
    size_t slot = hash * 0xD6E8FEB86659FD93u >> table->shift;
    for (uint32_t found; (found = table->slots.at[slot]) != F4_NONE;
         slot = (slot + 1) & (table->slots.size - 1))
        if (f4_equal(table->keys.at + found * words, key, words)) return found;
    for (size_t i = 0; i < words; i++) table->keys.at[table->count * words + i] = key[i];
    table->slots.at[slot] = (uint32_t)table->count;
    return (uint32_t)table->count++;
}
