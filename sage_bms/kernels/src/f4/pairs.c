/* The pairs whose S-vectors remain to be reduced, thinned by Gebauer and Moeller's criteria.
 * Once all of them reduce to zero, the members are a Groebner basis. */
#include "terms.h"

static void move_term(const f4_state *state, f4_word *terms, size_t to, size_t from) {
    for (size_t i = 0; i < state->words; i++) terms[to * state->words + i] = terms[from * state->words + i];
}

static int is_multiple_of_two(const f4_state *state, const f4_word *multiple, const f4_word *a,
                              const f4_word *b) {
    for (size_t i = 0; i < state->words; i++)
        if (multiple[i] != f4_maxima(state, a[i], b[i])) return 0;
    return 1;
}

/* The product criterion, which is false for vectors with terms in several positions. */
static int coprime(const f4_state *state, uint32_t first, uint32_t second) {
    if (!state->vectors.at[first].scalar || !state->vectors.at[second].scalar) return 0;
    const f4_word *a = f4_lead(state, first), *b = f4_lead(state, second);
    f4_word guards = state->guards, ones = guards >> (state->bits - 1);
    size_t end = state->task->variables * state->bits; /* where the position starts */
    for (size_t i = 0; 64 * i < end; i++) {
        f4_word shared = ((a[i] | guards) - ones) & ((b[i] | guards) - ones) & guards;
        if (shared && 64 * i + (size_t)__builtin_ctzll(shared) < end) return 0;
    }
    return 1;
}

/* The chain criterion: drop the pairs whose members a new leading term links by smaller pairs. */
static void drop_linked_pairs(f4_state *state, const f4_word *lead) {
    const f4_position *position = f4_position_of(state, lead);
    f4_work(state, 2 * state->pairs.size);
    for (size_t k = state->pairs.size; k--;) {
        const f4_word *multiple = state->multiples.at + k * state->words;
        if (!f4_divides(state, lead, multiple, state->words) || f4_position_of(state, multiple) != position)
            continue;
        f4_pair pair = state->pairs.at[k];
        if (pair.second == F4_NONE || is_multiple_of_two(state, multiple, lead, f4_lead(state, pair.first)) ||
            is_multiple_of_two(state, multiple, lead, f4_lead(state, pair.second)))
            continue;
        state->pairs.at[k] = state->pairs.at[--state->pairs.size];
        move_term(state, state->multiples.at, k, state->pairs.size);
        state->multiples.size -= state->words;
    }
}

/* Keep one candidate for each minimal multiple; it is void (second is F4_NONE) if any of them is coprime.
 * Until it becomes a pair, its degree holds the variables in which the multiple exceeds the new lead. */
static void offer_candidate(f4_state *state, uint32_t member, uint32_t vector, const f4_word *multiple) {
    size_t kept = 0, words = state->words;
    const f4_word *lead = f4_lead(state, vector);
    for (size_t i = 0; i < words; i++) state->product[i] = multiple[i] - lead[i];
    int64_t mask = (int64_t)sb_occupied(state->product, words, state->guards, state->bits);
    f4_word *others = state->candidate_multiples.at;
    for (size_t k = 0; k < state->candidates.size; k++)
        if (!(state->candidates.at[k].degree & ~mask) &&
            f4_divides(state, others + k * words, multiple, words)) {
            if (f4_equal(others + k * words, multiple, words) && coprime(state, member, vector))
                state->candidates.at[k].second = F4_NONE;
            return;
        }
    for (size_t k = 0; k < state->candidates.size; k++)
        if (mask & ~state->candidates.at[k].degree ||
            !f4_divides(state, multiple, others + k * words, words)) {
            state->candidates.at[kept] = state->candidates.at[k];
            if (kept++ < k) move_term(state, others, kept - 1, k);
        }
    state->candidates.size = kept;
    state->candidate_multiples.size = kept * words;
    F4_PUSH(state, state->candidates,
            ((f4_pair){mask, member, coprime(state, member, vector) ? F4_NONE : vector}));
    F4_PUSH_TERM(state, state->candidate_multiples, multiple);
}

static void add_new_pairs(f4_state *state, uint32_t vector) {
    const f4_word *lead = f4_lead(state, vector);
    const f4_position *position = f4_position_of(state, lead);
    state->candidates.size = state->candidate_multiples.size = 0;
    for (size_t k = 0; k < position->members.size; k++) {
        for (size_t i = 0; i < state->words; i++)
            state->term[i] = f4_maxima(state, lead[i], position->leads.at[k * state->words + i]);
        offer_candidate(state, position->members.at[k], vector, state->term);
    }
    f4_work(state, position->members.size * (8 + state->candidates.size / 2));
    for (size_t k = 0; k < state->candidates.size; k++) {
        f4_pair pair = state->candidates.at[k];
        if (pair.second == F4_NONE) continue;
        const f4_word *multiple = state->candidate_multiples.at + k * state->words;
        int64_t a = state->vectors.at[pair.first].ecart, b = state->vectors.at[vector].ecart;
        pair.degree = f4_degree(state, multiple) + (state->task->sugar ? (a > b ? a : b) : 0);
        F4_PUSH(state, state->pairs, pair);
        F4_PUSH_TERM(state, state->multiples, multiple);
    }
}

void f4_add_generator(f4_state *state, uint32_t vector) {
    const f4_word *lead = f4_lead(state, vector);
    F4_PUSH(state, state->pairs,
            ((f4_pair){f4_degree(state, lead) + state->vectors.at[vector].ecart, vector, F4_NONE}));
    F4_PUSH_TERM(state, state->multiples, lead);
}

/* No member's leading term may divide that of the vector, which must be monic. */
void f4_add_member(f4_state *state, uint32_t vector, int with_pairs) {
    const f4_word *lead = f4_lead(state, vector);
    f4_position *position = f4_position_of(state, lead);
    if (with_pairs) {
        drop_linked_pairs(state, lead);
        add_new_pairs(state, vector);
        size_t kept = 0;
        for (size_t k = 0; k < position->members.size; k++)
            if (!f4_divides(state, lead, position->leads.at + k * state->words, state->words)) {
                position->members.at[kept] = position->members.at[k];
                position->masks.at[kept] = position->masks.at[k];
                move_term(state, position->leads.at, kept++, k);
            }
        position->members.size = position->masks.size = kept;
        position->leads.size = kept * state->words;
    }
    F4_PUSH(state, position->members, vector);
    F4_PUSH(state, position->masks, sb_occupied(lead, state->words, state->guards, state->bits));
    F4_PUSH_TERM(state, position->leads, lead);
}

/* Move the pairs of least degree, or all, into the open matrix, and return that degree. */
int64_t f4_select_pairs(f4_state *state, int all) {
    int64_t degree = INT64_MAX;
    for (size_t k = 0; k < state->pairs.size; k++)
        if (state->pairs.at[k].degree < degree) degree = state->pairs.at[k].degree;
    uint64_t *halves =
        f4_allocate(state, &state->passing, 2 * state->pairs.size, sizeof *halves); /* (column, vector) */
    size_t count = 0, kept = 0;
    for (size_t k = 0; k < state->pairs.size; k++) {
        f4_pair pair = state->pairs.at[k];
        if (!all && pair.degree != degree) {
            state->pairs.at[kept] = pair;
            move_term(state, state->multiples.at, kept++, k);
        } else if (pair.second == F4_NONE) {
            f4_add_target(state, pair.first);
        } else {
            uint64_t column = f4_column(state, state->multiples.at + k * state->words);
            halves[count++] = column << 32 | pair.first;
            halves[count++] = column << 32 | pair.second;
        }
    }
    state->pairs.size = kept;
    state->multiples.size = kept * state->words;
    f4_sort_words(halves, count);
    for (size_t k = 0; k < count; k++)
        if (!k || halves[k] != halves[k - 1])
            f4_add_multiple(state, (uint32_t)halves[k], (uint32_t)(halves[k] >> 32));
    return degree;
}
