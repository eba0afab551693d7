/* The steps: each picks the rows of a level that it needs, and shares them out. */
#include "state.h"

static void open_table(res_worker *worker, res_table *table) {
    RES_CLEAR(worker, worker->monomials, worker->state->words);
    res_reserve(worker, table, worker->state->words, 1);
    res_number(table, worker->monomials.at, worker->state->words);
}

/* The largest degree that a level and the one below may have in common, or INT64_MIN. */
static int64_t last_common_degree(const res_level *level) {
    int64_t least = INT64_MAX, most = INT64_MIN, found = INT64_MIN;
    for (size_t i = 0; i < level[-1].labels.size; i++) {
        int64_t degree = level[-1].labels.at[i].degree;
        least = degree < least ? degree : least;
        most = degree > most ? degree : most;
    }
    for (size_t i = 0; i < level->labels.size; i++) {
        int64_t degree = level->labels.at[i].degree;
        if (least <= degree && degree <= most && degree > found) found = degree;
    }
    return found;
}

static __attribute__((noinline)) void build_frame(res_state *state, const res_matrix *vectors) {
    res_worker *worker = state->workers;
    size_t top = state->task.top;
    for (size_t i = 0; i < state->task.threads; i++) {
        worker[i].state = state;
        worker[i].field = state->task.field ? state->task.field : &state->fractions;
        worker[i].poll = state->task.poll;
        worker[i].arenas = res_zeros(worker, res_lasting(state) + 1, sizeof(res_arena));
    }
    open_table(worker, &state->levels[1].monomials);
    res_read(worker, vectors);
    for (size_t k = 2; k <= top; k++) res_extend(worker, k);
    /* A row is lifted by images of lower degree only: in its own degree, their tails hold no leading term. */
    state->levels[top].needed = state->task.goal == RES_CHECK ? INT64_MAX : INT64_MIN;
    for (res_level *level = state->levels + top; level > state->levels + 2; level--) {
        int64_t degree = last_common_degree(level);
        degree = degree > level->needed ? degree : level->needed;
        level[-1].needed = degree - (degree > INT64_MIN);
        if (state->task.goal == RES_MAPS && level < state->levels + top) level[-1].needed = INT64_MAX;
    }
}

static int attempt_frame(res_state *state, const res_matrix *vectors) {
    if (!setjmp(state->workers->exit)) build_frame(state, vectors);
    return state->status;
}

int res_open(res_state **opened, const res_task *task, const res_matrix *vectors) {
    res_state *state = *opened = calloc(1, sizeof *state);
    if (!state) return SB_NO_MEMORY;
    pthread_mutex_init(&state->lock, NULL);
    state->task = *task;
    state->fractions = (sb_field){.kind = SB_KINDS, .width = 8};
    state->fields = 64 / task->bits;
    state->words = (task->variables + state->fields - 1) / state->fields;
    for (size_t i = 1; i <= state->fields; i++) state->guards |= (uint64_t)1 << (i * task->bits - 1);
    state->levels = calloc(task->top + 1, sizeof *state->levels);
    state->workers = calloc(task->threads, sizeof *state->workers);
    if (!state->levels || !state->workers) return SB_NO_MEMORY;
    state->workers->state = state;
    return attempt_frame(state, vectors);
}

static void drop_images(res_state *state, size_t number) {
    for (size_t i = 0; i < state->task.threads; i++) res_free_arena(&state->workers[i].arenas[number]);
    res_level *level = state->levels + number;
    SB_FREE(level->images, level->rules);
    level->images = level->rules = NULL;
}

/* Whether a row of level 2 is the pair of two coprime leading monomials of an ideal. */
static int is_coprime_pair(const res_state *state, const res_label *row) {
    const res_level *basis = state->levels + 1, *pairs = basis + 1;
    size_t words = state->words, parent = pairs->labels.at[row->link].link;
    for (size_t j = 0; state->task.rank == 1 && parent < state->task.members && j < parent; j++)
        if (res_divides(state->guards, basis->leads.at + j * words, pairs->leads.at + row->link * words,
                        words))
            return 1;
    return 0;
}

/* The last level serves only to cancel the one below, for which a few rows of a class mostly suffice.
 * So those are lifted first, and the others only for the classes in which a generator has stayed.
 * It takes the class that starts at `row`, and returns its size. */
static size_t pick_top_rows(res_state *state, const res_level *level, const res_label *row, int is_first) {
    size_t first, own, size = res_find_class(&level[-1].sorted, row, &first), stays = is_first;
    size_t count = res_find_class(&level->sorted, row, &own), few = sb_min(count, size + size / 2 + 1);
    for (size_t k = first; k < first + size; k++)
        stays |= level[-1].fates[level[-1].sorted.at[k].link] == RES_KEPT;
    for (size_t k = is_first ? 0 : few; size && stays && k < (is_first ? few : count); k++)
        RES_PUSH(state->workers, state->rows, row[k]);
    return count;
}

/* Lift the rows that are needed, unless they have been lifted or have cancelled with the level above. */
static void lift_level(res_state *state, res_level *level) {
    res_worker *worker = state->workers;
    res_goal goal = state->task.goal;
    int wants_constants =
        (goal == RES_BETTI || state->level == state->task.top) && last_common_degree(level) > INT64_MIN;
    if (!level->images) level->images = res_zeros(worker, level->labels.size, sizeof *level->images);
    if (!wants_constants && level->needed == INT64_MIN) return;
    int is_first = !level->constants;
    if (is_first) level->constants = res_zeros(worker, level->labels.size, sizeof *level->constants);
    open_table(worker, &level->monomials);
    const res_labels *below = res_sorted(worker, state->level - 1),
                     *sorted = res_sorted(worker, state->level);
    state->rows.size = 0;
    int is_top = state->level == state->task.top && goal != RES_CHECK;
    for (size_t i = 0; is_top && i < sorted->size;)
        i += pick_top_rows(state, level, sorted->at + i, is_first);
    for (size_t i = 0, first, is_wanted = 0; !is_top && i < sorted->size; i++) {
        const res_label *row = sorted->at + i;
        if (!i || !res_same_class(row, row - 1))
            is_wanted =
                row->degree <= level->needed || (wants_constants && res_find_class(below, row, &first));
        if (!is_wanted || level->images[row->link].length || level->fates[row->link] != RES_KEPT) continue;
        if (goal != RES_CHECK || !is_coprime_pair(state, row)) RES_PUSH(worker, state->rows, *row);
    }
    res_share(state, res_lift_rows, 1);
}

static void cancel_level(res_state *state, res_level *level) {
    res_worker *worker = state->workers;
    if (!level->constants) return;
    if (level->needed == INT64_MAX)
        level->rules = res_zeros(worker, 2 * level[-1].labels.size, sizeof *level->rules);
    RES_RESIZE(worker, worker->sequence, level[-1].labels.size);
    state->rows.size = 0;
    for (size_t i = 0; i < level->sorted.size; i++) {
        res_label row = level->sorted.at[i];
        if (level->fates[row.link] == RES_KEPT && level->constants[row.link].length)
            RES_PUSH(worker, state->rows, row);
    }
    res_share(state, res_cancel_rows, 0);
}

static void minimize_level(res_state *state, res_level *level) {
    res_worker *worker = state->workers;
    size_t cancelled = 0;
    for (size_t i = 0; i < level[-1].labels.size; i++) cancelled += level[-1].fates[i] != RES_KEPT;
    if (!cancelled) return; /* the images are minimal as they stand */
    level->minimal = res_zeros(worker, level->labels.size, sizeof *level->minimal);
    state->rows.size = 0;
    for (size_t i = 0; i < level->sorted.size; i++)
        if (level->fates[level->sorted.at[i].link] == RES_KEPT)
            RES_PUSH(worker, state->rows, level->sorted.at[i]);
    res_share(state, res_minimize_rows, 1);
}

static int attempt_step(res_state *state, size_t number, void (*step)(res_state *, res_level *)) {
    state->level = number;
    if (!setjmp(state->workers->exit)) step(state, state->levels + number);
    return state->status;
}

int res_lift(res_state *state, size_t level) {
    SB_TRY(attempt_step(state, level, lift_level));
    if (state->task.goal == RES_BETTI && level < state->task.top) drop_images(state, level - 1);
    return SB_OK;
}

int res_cancel(res_state *state, size_t level) {
    if (state->task.goal == RES_MAPS && level + 1 == state->task.top) {
        state->levels[level].needed = INT64_MAX; /* the last map has waited to see which rows stay */
        SB_TRY(attempt_step(state, level, lift_level));
    }
    if (level == state->task.top && state->levels[level].constants) {
        SB_TRY(attempt_step(state, level, cancel_level));
        SB_TRY(attempt_step(state, level, lift_level));
        if (!state->rows.size) return SB_OK;
        for (size_t k = level - 1; k <= level; k++)
            memset(state->levels[k].fates, RES_KEPT, state->levels[k].labels.size);
    }
    return attempt_step(state, level, cancel_level);
}

int res_minimize(res_state *state, size_t level) {
    SB_TRY(attempt_step(state, level, minimize_level));
    if (state->levels[level].minimal) drop_images(state, level);
    return SB_OK;
}

size_t res_count(const res_state *state, size_t level) { return state->levels[level].labels.size; }

void res_describe(const res_state *state, size_t number, int64_t *degrees, uint8_t *fates) {
    const res_level *level = state->levels + number;
    for (size_t i = 0; i < level->labels.size; i++) {
        degrees[i] = level->labels.at[i].degree;
        fates[i] = level->fates[i];
    }
}

static __attribute__((noinline)) void write_map(res_state *state, const res_level *level, const int64_t *rows,
                                                const int64_t *names, res_matrix *output) {
    res_worker *worker = state->workers;
    const res_vector *vectors = level->minimal ? level->minimal : level->images;
    const uint64_t *monomials = (level->minimal ? &level->products : &level->monomials)->keys.at;
    size_t n = state->task.variables, bits = state->task.bits;
    res_empty(&worker->columns);
    RES_CLEAR(worker, worker->entries, 0);
    RES_CLEAR(worker, worker->coefficients, 0);
    RES_CLEAR(worker, worker->marks, 1);
    for (size_t i = 0; i < output->count; i++) {
        res_vector vector = vectors[rows[i]];
        res_reserve(worker, &worker->columns, 1, vector.length);
        for (size_t k = 0; k < vector.length; k++) {
            uint64_t key = (uint64_t)vector.terms[k].monomial << 32 | vector.terms[k].place;
            RES_PUSH(worker, worker->entries, res_number(&worker->columns, &key, 1));
            RES_PUSH(worker, worker->coefficients, vector.terms[k].coefficient);
        }
        RES_PUSH(worker, worker->marks, worker->entries.size);
    }
    RES_RESIZE(worker, worker->values, worker->columns.count * (n + 1));
    uint64_t *entry = worker->values.at;
    for (size_t t = 0; t < worker->columns.count; t++) {
        const uint64_t *word = monomials + (worker->columns.keys.at[t] >> 32) * state->words;
        for (size_t i = 0; i < n; word++)
            for (size_t field = 0; field < state->fields && i < n; field++, i++)
                *entry++ = *word >> field * bits & (((uint64_t)1 << bits) - 1);
        *entry++ = (uint64_t)names[(uint32_t)worker->columns.keys.at[t]];
    }
    *output = (res_matrix){
        output->count,      worker->columns.count,  (int64_t *)worker->values.at, (int64_t *)worker->marks.at,
        worker->entries.at, worker->coefficients.at};
}

int res_export(res_state *state, size_t level, const int64_t *rows, const int64_t *names,
               res_matrix *output) {
    state->status = SB_OK; /* an export that failed has spoilt nothing */
    if (!setjmp(state->workers->exit)) write_map(state, state->levels + level, rows, names, output);
    return state->status;
}

static void free_table(res_table *table) { SB_FREE(table->keys.at, table->slots.at); }

void res_close(res_state *state) {
    if (!state) return;
    for (size_t k = 0; state->levels && k <= state->task.top; k++) {
        res_level *level = state->levels + k;
        SB_FREE(level->labels.at, level->sorted.at, level->leads.at, level->children, level->gates,
                level->fates);
        SB_FREE(level->images, level->constants, level->minimal, level->rules, level->supports);
        free_table(&level->monomials);
        free_table(&level->products);
    }
    for (size_t i = 0; state->workers && i < state->task.threads; i++) {
        res_worker *worker = state->workers + i;
        for (size_t k = 0; worker->arenas && k <= res_lasting(state); k++) res_free_arena(worker->arenas + k);
        SB_FREE(worker->arenas, worker->monomials.at, worker->coefficients.at, worker->values.at,
                worker->marks.at);
        SB_FREE(worker->starts.at, worker->entries.at, worker->waiting.at, worker->sequence.at,
                worker->names.at);
        SB_FREE(worker->terms.at, worker->steps.at);
        free_table(&worker->columns);
    }
    pthread_mutex_destroy(&state->lock);
    SB_FREE(state->tints, state->levels, state->workers, state->rows.at, state->ends.at, state);
}
