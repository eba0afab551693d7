/* The main loop, and the ways in and out.  The members and the generators that wait among the pairs always
 * generate the given module; each round reduces the pairs of least degree and adds what they leave. */
#include "f4.h"
#include "terms.h"

/* A support of the given columns of the closed matrix. */
static const f4_support *new_support(f4_state *state, const uint32_t *columns, uint32_t length, int shared) {
    f4_support *support = f4_allocate(state, &state->lasting, 1, sizeof *support);
    *support = (f4_support){length, shared,
                            f4_allocate(state, &state->lasting, length, state->words * sizeof(f4_word))};
    for (size_t i = 0; i < length; i++)
        memcpy(support->terms + i * state->words, f4_column_term(state, columns[i]),
               state->words * sizeof(f4_word));
    return support;
}

/* List the columns in which some rows have entries, and give each its place in that list. */
static uint32_t used_columns(f4_state *state, const f4_rows *rows, uint32_t **columns, uint32_t **places) {
    uint32_t used = 0;
    *columns = f4_allocate(state, &state->passing, state->terms.count, sizeof **columns);
    *places = f4_allocate(state, &state->passing, state->terms.count, sizeof **places);
    memset(*places, 0, state->terms.count * sizeof **places);
    for (size_t i = 0; i < rows->size; i++)
        for (size_t k = 0; k < rows->at[i].length; k++) (*places)[f4_row_column(&rows->at[i], k)] = 1;
    for (uint32_t column = 0; column < state->terms.count; column++)
        if ((*places)[column]) {
            (*places)[column] = used;
            (*columns)[used++] = column;
        }
    return used;
}

/* Append state->results to the vectors, with at least the given sugar. */
static void keep_results(f4_state *state, int64_t sugar) {
    uint32_t *columns, *places;
    uint32_t used = used_columns(state, &state->results, &columns, &places);
    const f4_support *common = NULL;
    int64_t *degrees = f4_allocate(state, &state->passing, used, sizeof *degrees);
    for (uint32_t i = 0; i < used; i++) degrees[i] = f4_degree(state, f4_column_term(state, columns[i]));
    if (state->vectors.size + state->results.size >= F4_NONE) f4_fail(state, SB_NO_MEMORY);
    for (size_t j = 0; j < state->results.size; j++) {
        const f4_row *row = &state->results.at[j];
        int shares = state->results.size > 1 && row->length >= 8 && row->length >= used / 4;
        if (shares && !common) common = new_support(state, columns, used, 1);
        f4_vector vector = {.length = row->length, .scalar = 1};
        vector.support = shares ? common : new_support(state, row->index, row->length, 0);
        vector.index = f4_allocate(state, &state->lasting, row->length, sizeof *vector.index);
        vector.coefficients = f4_allocate(state, &state->lasting, row->length, state->field->width);
        memcpy(vector.coefficients, row->coefficients, row->length * state->field->width);
        int64_t degree = sugar;
        for (uint32_t k = 0; k < row->length; k++) {
            uint32_t place = places[row->index[k]];
            vector.index[k] = shares ? place : k;
            if (degrees[place] > degree) degree = degrees[place];
            vector.scalar = vector.scalar && f4_position_of(state, f4_column_term(state, row->index[k])) ==
                                                 f4_position_of(state, f4_column_term(state, row->index[0]));
        }
        if (row->length) vector.ecart = degree - degrees[places[row->index[0]]];
        F4_PUSH(state, state->vectors, vector);
        f4_work(state, 4 * (uint64_t)row->length);
    }
}

static void read_vectors(f4_state *state, const f4_vectors *input) {
    const sb_field *field = state->field;
    f4_open_matrix(state);
    uint32_t *numbers = f4_allocate(state, &state->passing, input->term_count, sizeof *numbers);
    for (size_t i = 0; i < input->term_count; i++) {
        f4_pack(state, state->term, input->terms + i * (state->task->variables + 1));
        numbers[i] = f4_column(state, state->term);
    }
    F4_PUSH(state, state->maps, ((f4_map){numbers, input->term_count}));
    f4_close_matrix(state);
    for (size_t i = 0; i < input->count; i++) {
        size_t start = (size_t)input->starts[i], length = (size_t)input->starts[i + 1] - start;
        F4_RESIZE(state, state->dense, (length + 1) * sizeof(uint64_t));
        uint64_t *entries = (uint64_t *)state->dense.at; /* (column, entry) */
        int ascending = 1;
        for (size_t k = 0; k < length; k++) {
            entries[k] = (uint64_t)numbers[input->columns[start + k]] << 32 | k;
            ascending &= !k || entries[k - 1] < entries[k];
        }
        if (!ascending) f4_sort_words(entries, length);
        uint32_t *columns = f4_allocate(state, &state->passing, length, sizeof *columns);
        void *coefficients = f4_allocate(state, &state->passing, length, field->width);
        for (size_t k = 0; k < length; k++) {
            columns[k] = (uint32_t)(entries[k] >> 32);
            sb_set(field, coefficients, k, sb_get(field, input->coefficients, start + (uint32_t)entries[k]));
        }
        if (i < state->task->divisors)
            sb_scale(field, coefficients, sb_inv(field, sb_get(field, coefficients, 0)), coefficients,
                     length);
        F4_PUSH(state, state->results,
                ((f4_row){(uint32_t)length, F4_NONE, columns, state->identity, coefficients}));
    }
    keep_results(state, INT64_MIN);
}

static void *allocate_output(f4_state *state, size_t count, size_t item) {
    void *data = calloc(count + 1, item);
    if (!data) f4_fail(state, SB_NO_MEMORY);
    return data;
}

static void write_vectors(f4_state *state, const f4_rows *rows, f4_vectors *output) {
    uint32_t *columns, *places;
    size_t entries = 0, fields = state->task->variables + 1, width = state->field->width;
    output->term_count = used_columns(state, rows, &columns, &places);
    output->terms = allocate_output(state, output->term_count * fields, sizeof *output->terms);
    for (size_t i = 0; i < output->term_count; i++)
        for (size_t j = 0; j < fields; j++)
            output->terms[i * fields + j] = f4_entry(state, f4_column_term(state, columns[i]), j);
    output->count = rows->size;
    output->starts = allocate_output(state, rows->size + 1, sizeof *output->starts);
    output->sources = allocate_output(state, rows->size, sizeof *output->sources);
    for (size_t i = 0; i < rows->size; i++) {
        entries += rows->at[i].length;
        output->starts[i + 1] = (int64_t)entries;
    }
    output->columns = allocate_output(state, entries, sizeof *output->columns);
    if (state->task->goal != F4_PLAN) output->coefficients = allocate_output(state, entries, width);
    for (size_t i = 0; i < rows->size; i++) {
        const f4_row *row = &rows->at[i];
        size_t start = (size_t)output->starts[i];
        output->sources[i] = row->source;
        for (size_t k = 0; k < row->length; k++) output->columns[start + k] = places[f4_row_column(row, k)];
        if (output->coefficients)
            memcpy(sb_at(state->field, output->coefficients, start), row->coefficients, row->length * width);
    }
}

/* Reduce the tails of the members; state->targets then holds them by descending leading term. */
static void reduce_members(f4_state *state) {
    f4_open_matrix(state);
    for (size_t i = 0; i < state->task->rank; i++)
        for (size_t k = 0; k < state->positions[i].members.size; k++)
            f4_add_target(state, state->positions[i].members.at[k]);
    f4_close_matrix(state);
    f4_remainders(state, 1);
    for (size_t i = 0; i < state->results.size; i++)
        state->targets.at[i] = state->results.at[state->results.size - 1 - i];
}

static void complete_basis(f4_state *state) {
    for (uint32_t vector = 0; vector < state->vectors.size; vector++)
        if (state->vectors.at[vector].length) f4_add_generator(state, vector);
    while (state->pairs.size) {
        f4_open_matrix(state);
        int64_t degree = f4_select_pairs(state, 0);
        f4_close_matrix(state);
        f4_echelon(state);
        size_t known = state->vectors.size;
        keep_results(state, degree);
        /* The largest first: the leading term of one may be a multiple of another's. */
        for (size_t vector = state->vectors.size; vector-- > known;)
            f4_add_member(state, (uint32_t)vector, 1);
    }
}

/* Put in the place of some members, given by ascending leading term, their forms with reduced tails. */
static void replace_by_reduced(f4_state *state, const uint32_t *members, size_t count) {
    f4_open_matrix(state);
    for (size_t k = 0; k < count; k++) f4_add_target(state, members[k]);
    f4_close_matrix(state);
    f4_remainders(state, 1);
    keep_results(state, INT64_MIN);
    state->vectors.size -= count;
    for (size_t k = 0; k < count; k++)
        state->vectors.at[members[k]] = state->vectors.at[state->vectors.size + k];
}

/* Make members of the divisors just read that have minimal leading terms, the smallest first.
 * Reducing them as they come keeps the later matrices small. */
static void adopt_divisors(f4_state *state) {
    size_t count = state->task->divisors, waiting = 0, adopted = 0;
    uint64_t *ranked = f4_allocate(state, &state->lasting, count, sizeof *ranked);
    uint32_t *batch = f4_allocate(state, &state->lasting, count, sizeof *batch);
    for (size_t i = 0; i < count; i++) ranked[i] = (uint64_t)~state->results.at[i].index[0] << 32 | i;
    f4_sort_words(ranked, count);
    for (size_t k = 0; k < count; k++) {
        uint32_t vector = (uint32_t)ranked[k];
        if (f4_find_divisor(state, f4_lead(state, vector)) != F4_NONE) continue;
        f4_add_member(state, vector, state->task->pairs);
        batch[waiting++] = vector;
        if (state->task->goal == F4_REDUCED && waiting > ++adopted / 4) {
            replace_by_reduced(state, batch, waiting);
            waiting = 0;
        }
    }
}

static void reach_goal(f4_state *state, const f4_vectors *input, f4_vectors *output) {
    const f4_task *task = state->task;
    state->positions = calloc(task->rank + 1, sizeof *state->positions);
    if (!state->positions) f4_fail(state, SB_NO_MEMORY);
    state->term = f4_allocate(state, &state->lasting, state->words + 1, sizeof(f4_word));
    state->product = f4_allocate(state, &state->lasting, state->words, sizeof(f4_word));
    read_vectors(state, input);
    if (task->goal == F4_BASIS) complete_basis(state);
    else adopt_divisors(state);
    if (task->goal <= F4_REDUCED) {
        reduce_members(state);
        write_vectors(state, &state->targets, output);
        return;
    }
    f4_open_matrix(state);
    for (size_t j = task->divisors; j < input->count; j++) f4_add_target(state, (uint32_t)j);
    f4_select_pairs(state, 1);
    f4_close_matrix(state);
    if (task->goal == F4_REMAINDERS) {
        f4_remainders(state, 0);
        write_vectors(state, &state->results, output);
    } else {
        output->pivots = state->reducers.size;
        for (size_t i = 0; i < state->targets.size; i++)
            F4_PUSH(state, state->reducers, state->targets.at[i]);
        write_vectors(state, &state->reducers, output);
    }
}

static void release_state(f4_state *state) {
    for (size_t i = 0; state->positions && i < state->task->rank; i++)
        SB_FREE(state->positions[i].members.at, state->positions[i].leads.at, state->positions[i].masks.at);
    SB_FREE(state->positions, state->vectors.at, state->pairs.at, state->multiples.at);
    SB_FREE(state->candidates.at, state->candidate_multiples.at, state->maps.at, state->shared_maps.at);
    SB_FREE(state->terms.keys.at, state->terms.slots.at, state->products.keys.at, state->products.slots.at);
    SB_FREE(state->reducers.at, state->targets.at, state->results.at, state->pivots.at, state->dense.at);
    f4_free_arena(&state->lasting);
    f4_free_arena(&state->passing);
}

static __attribute__((noinline)) void attempt_run(f4_state *state, const f4_vectors *input,
                                                  f4_vectors *output) {
    if (!setjmp(state->exit)) reach_goal(state, input, output);
}

int f4_run(f4_task *task, const f4_vectors *input, f4_vectors *output) {
    int status = F4_OVERFLOW;
    *output = (f4_vectors){0};
    /* Narrow exponents are faster; start again with wider ones when they overflow. */
    for (unsigned bits = 8; bits <= 32 && status == F4_OVERFLOW; bits *= 2) {
        f4_state state = {.task = task, .field = task->field, .bits = bits};
        state.words = ((task->variables + 1) * bits + 63) / 64;
        state.guards = UINT64_MAX / (((f4_word)1 << bits) - 1) << (bits - 1);
        attempt_run(&state, input, output);
        release_state(&state);
        status = state.status;
        task->budget -= state.work < task->budget ? state.work : task->budget;
    }
    return status;
}

void f4_release(f4_vectors *vectors) {
    SB_FREE(vectors->terms, vectors->starts, vectors->columns, vectors->coefficients, vectors->sources);
    *vectors = (f4_vectors){0};
}
