/* Symbolic preprocessing: the multiples of the basis that a reduction will need, as a sparse matrix.
 *
 * A row copies nothing from its vector.  It only has a map from the vector's support to columns, and
 * rows with the same support and multiplier share that map, so each product is hashed just once. */
#include "terms.h"

void f4_open_matrix(f4_state *state) {
    f4_free_arena(&state->passing);
    f4_clear_table(state, &state->terms, state->words);
    f4_clear_table(state, &state->products, state->words + 1);
    state->maps.size = state->shared_maps.size = state->pivots.size = 0;
    state->reducers.size = state->targets.size = state->results.size = 0;
    f4_work(state, 1000);
}

static void extend_pivots(f4_state *state) {
    size_t known = state->pivots.size;
    F4_RESIZE(state, state->pivots, state->terms.count);
    while (known < state->terms.count) state->pivots.at[known++] = F4_NONE;
}

uint32_t f4_column(f4_state *state, const f4_word *term) {
    f4_reserve_keys(state, &state->terms, 1);
    uint32_t column = f4_insert(&state->terms, term, state->words);
    extend_pivots(state);
    return column;
}

/* The map of a support times a multiplier, behind which there is room for one word. */
static uint32_t *find_map(f4_state *state, const f4_support *support, f4_word *multiplier) {
    if (support->shared) {
        multiplier[state->words] = (uintptr_t)support;
        f4_reserve_keys(state, &state->products, 1);
        uint32_t found = f4_insert(&state->products, multiplier, state->words + 1);
        if (found < state->shared_maps.size) return state->shared_maps.at[found].columns;
    }
    f4_map map = {f4_allocate(state, &state->passing, support->length, sizeof(uint32_t)), support->length};
    memset(map.columns, 0xFF, map.length * sizeof(uint32_t));
    F4_PUSH(state, state->maps, map);
    if (support->shared) F4_PUSH(state, state->shared_maps, map);
    return map.columns;
}

SB_ALWAYS_INLINE void fill_map(f4_state *state, const f4_vector *source, const f4_word *multiplier,
                               uint32_t *map, size_t words) {
    f4_word small[3], *product = words <= 3 ? small : state->product, seen = 0;
    f4_table table = state->terms;
    const f4_word *terms = source->support->terms;
    size_t hashed = 0;
    for (size_t k = 0, length = source->length; k < length; k++) {
        uint32_t i = source->index[k];
        if (map[i] != F4_NONE) continue;
        for (size_t j = 0; j < words; j++) {
            product[j] = terms[i * words + j] + multiplier[j];
            seen |= product[j];
        }
        map[i] = f4_insert(&table, product, words);
        hashed++;
    }
    state->terms.count = table.count;
    if (seen & state->guards) f4_fail(state, F4_OVERFLOW);
    f4_work(state, 50 + source->length + 6 * hashed);
}

/* The row of a vector times a multiplier, behind which there is room for one word. */
static f4_row make_row(f4_state *state, uint32_t vector, f4_word *multiplier) {
    const f4_vector *source = &state->vectors.at[vector];
    uint32_t *map = find_map(state, source->support, multiplier);
    f4_reserve_keys(state, &state->terms, source->length);
    if (state->words == 1) fill_map(state, source, multiplier, map, 1);
    else if (state->words == 2) fill_map(state, source, multiplier, map, 2);
    else if (state->words == 3) fill_map(state, source, multiplier, map, 3);
    else fill_map(state, source, multiplier, map, state->words);
    extend_pivots(state);
    return (f4_row){source->length, vector, source->index, map, source->coefficients};
}

void f4_add_target(f4_state *state, uint32_t vector) {
    memset(state->term, 0, state->words * sizeof(f4_word));
    f4_row row = make_row(state, vector, state->term);
    F4_PUSH(state, state->targets, row);
}

/* Add the multiple of a member that leads with a column's term: as its reducer if it has none. */
void f4_add_multiple(f4_state *state, uint32_t vector, uint32_t column) {
    const f4_word *lead = f4_lead(state, vector);
    for (size_t j = 0; j < state->words; j++)
        state->term[j] = state->terms.keys.at[column * state->words + j] - lead[j];
    f4_row row = make_row(state, vector, state->term);
    if (state->pivots.at[column] == F4_NONE) {
        state->pivots.at[column] = (uint32_t)state->reducers.size;
        F4_PUSH(state, state->reducers, row);
    } else {
        F4_PUSH(state, state->targets, row);
    }
}

SB_ALWAYS_INLINE uint32_t find_divisor(f4_state *state, const f4_word *term, size_t words) {
    const f4_position *position = f4_position_of(state, term);
    uint32_t best = F4_NONE;
    f4_work(state, 10 + position->members.size / 2);
    f4_word absent = words > 1 ? ~sb_occupied(term, words, state->guards, state->bits) : 0;
    for (size_t k = 0, end = position->members.size; k < end; k++) {
        if (words > 1 && (k = sb_next_within(position->masks.at, k, end, absent)) == end) break;
        if (!f4_divides(state, position->leads.at + k * words, term, words)) continue;
        uint32_t member = position->members.at[k];
        if (!state->task->sugar || !state->vectors.at[member].ecart) return member;
        if (best == F4_NONE || state->vectors.at[member].ecart < state->vectors.at[best].ecart) best = member;
    }
    return best;
}

/* The first member whose leading term divides a term; with sugar, the first that adds the least of it. */
uint32_t f4_find_divisor(f4_state *state, const f4_word *term) {
    switch (state->words) {
    case 1: return find_divisor(state, term, 1);
    case 2: return find_divisor(state, term, 2);
    default: return find_divisor(state, term, state->words);
    }
}

/* Give a reducer to every column that can have one, and sort the columns. */
void f4_close_matrix(f4_state *state) {
    for (uint32_t column = 0; column < state->terms.count; column++) {
        if (state->pivots.at[column] != F4_NONE) continue;
        uint32_t divisor = f4_find_divisor(state, state->terms.keys.at + column * state->words);
        if (divisor != F4_NONE) f4_add_multiple(state, divisor, column);
    }
    size_t count = state->terms.count;
    state->sorted = f4_sort_terms(state);
    uint32_t *places = f4_allocate(state, &state->passing, count, sizeof *places);
    for (uint32_t column = 0; column < count; column++) places[state->sorted[column]] = column;
    for (size_t k = 0; k < state->maps.size; k++) {
        f4_map map = state->maps.at[k];
        for (size_t i = 0; i < map.length; i++)
            if (map.columns[i] != F4_NONE) map.columns[i] = places[map.columns[i]];
    }
    state->identity = places;
    for (uint32_t column = 0; column < count; column++) {
        state->identity[column] = column;
        state->pivots.at[column] = F4_NONE;
    }
    for (uint32_t row = 0; row < state->reducers.size; row++)
        state->pivots.at[f4_row_column(&state->reducers.at[row], 0)] = row;
}
