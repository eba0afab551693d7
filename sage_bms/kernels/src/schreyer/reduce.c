/* Reduction without a term order, which both lifts the frame and writes out the minimal maps.
 *
 * A column is a monomial times a generator that has a monic vector.  A value in it takes that multiple of the
 * vector's tail from other columns.  These links have no circle, so a topological order does for sorting.
 * In a lift the vectors are the images of the level below, terms that none of them leads are dropped, and the
 * values make up the syzygy.  In a minimal map they are the rules, and the columns without one remain. */
#include "scalars.h"

/* How many bytes the lines of a dense block may take. */
#define RES_BLOCK_BYTES (1 << 23)

typedef struct {
    int lifts, checks;
    const res_level *level; /* whose vectors are multiplied */
    const res_vector *vectors;
} res_source;

/* Append the entries of a monomial times some terms.  It is at worker->monomials, with a key's room behind.
 * No leading term divides a term of a tail, so that a lift needs only those whose gate the monomial opens. */
SB_ALWAYS_INLINE void add_entries(res_worker *worker, const res_source *source, const res_term *terms,
                                  size_t length, int is_reduced, size_t words) {
    const res_state *state = worker->state;
    const res_level *level = source->level, *below = level - 1;
    const uint64_t *monomials = level->monomials.keys.at, *leads = level->leads.at, guards = state->guards;
    uint64_t small[2 * 3 + 1], *factor = words <= 3 ? small : worker->monomials.at, *key = factor + words;
    for (size_t w = 0; words <= 3 && w < words; w++) factor[w] = worker->monomials.at[w];
    uint64_t gate = is_reduced ? res_support(state, factor, words) : UINT64_MAX;
    size_t size = worker->entries.size;
    res_reserve(worker, &worker->columns, words + 1, length);
    RES_RESIZE(worker, worker->entries, size + length);
    RES_RESIZE(worker, worker->coefficients, size + length);
    res_table columns = worker->columns;
    for (const res_term *term = terms; term < terms + length; term++) {
        uint32_t place = term->place;
        if (source->lifts ? !(below->gates[place] & gate) && !source->checks
                          : place < below->labels.size && below->fates[place] == RES_DOWN)
            continue;
        for (size_t w = 0; w < words; w++) key[w] = factor[w] + monomials[term->monomial * words + w];
        if (source->lifts) {
            uint32_t j = below->children[place], end = below->children[place + 1];
            for (uint64_t absent = words > 1 ? ~res_support(state, key, words) : 0; j < end; j++) {
                if (words > 1) j = (uint32_t)sb_next_within(level->supports, j, end, absent);
                if (j == end || res_divides(guards, leads + j * words, key, words)) break;
            }
            if (j == end && !source->checks) continue;
            for (size_t w = 0; j < end && w < words; w++) key[w] -= leads[j * words + w];
            place = j < end ? j : (uint32_t)level->labels.size + place;
        }
        key[words] = place;
        worker->entries.at[size] = res_number(&columns, key, words + 1);
        worker->coefficients.at[size++] = term->coefficient;
    }
    worker->columns.count = columns.count;
    worker->entries.size = worker->coefficients.size = size;
    RES_PUSH(worker, worker->starts, (uint32_t)size);
    res_work(worker, 4 + 4 * length);
}

/* List the entries of the rows, and then those of each column that they reach. */
SB_ALWAYS_INLINE void gather_columns(res_worker *worker, const res_source *source, const res_label *rows,
                                     size_t count, size_t words) {
    const res_level *level = worker->state->levels + worker->state->level;
    for (size_t i = 0; i < count + worker->columns.count; i++) {
        const uint64_t *monomial = level->monomials.keys.at;
        res_vector vector = {0};
        int is_reduced = 1;
        if (i >= count) {
            monomial = worker->columns.keys.at + (i - count) * (words + 1);
            if (!source->lifts || monomial[words] < source->level->labels.size)
                vector = source->vectors[monomial[words]];
            if (vector.length) vector = (res_vector){vector.terms + 1, vector.length - 1};
        } else if (source->lifts) {
            uint32_t parent = level->labels.at[rows[i].link].link;
            monomial = level->leads.at + rows[i].link * words;
            vector = source->vectors[parent];
            is_reduced = worker->state->level > 2 || parent < worker->state->task.members;
        } else {
            vector = level->images[rows[i].link];
        }
        for (size_t w = 0; w < words; w++) worker->monomials.at[w] = monomial[w];
        if (vector.length) add_entries(worker, source, vector.terms, vector.length, is_reduced, words);
        else RES_PUSH(worker, worker->starts, (uint32_t)worker->entries.size);
    }
}

/* Put the columns in worker->sequence, each before those it feeds, and renumber the entries by it. */
static void order_columns(res_worker *worker, size_t count) {
    size_t columns = worker->columns.count, known = 0;
    RES_CLEAR(worker, worker->waiting, columns);
    RES_RESIZE(worker, worker->sequence, columns);
    uint32_t *waiting = worker->waiting.at, *sequence = worker->sequence.at, *entries = worker->entries.at;
    const uint32_t *starts = worker->starts.at + count;
    for (size_t k = starts[0]; k < worker->entries.size; k++) waiting[entries[k]]++;
    for (uint32_t column = 0; column < columns; column++)
        if (!waiting[column]) sequence[known++] = column;
    for (size_t i = 0; i < known; i++)
        for (size_t k = starts[sequence[i]]; k < starts[sequence[i] + 1]; k++)
            if (!--waiting[entries[k]]) sequence[known++] = entries[k];
    for (uint32_t i = 0; i < columns; i++) waiting[sequence[i]] = i;
    for (size_t k = 0; k < worker->entries.size; k++) entries[k] = waiting[entries[k]];
}

/* Leave in worker->steps the term that each column stands for, with the monomial RES_NONE if it is not
 * wanted, and in worker->names the leading monomial of each row. */
static void name_results(res_worker *worker, const res_source *source, const res_label *rows, size_t count) {
    res_state *state = worker->state;
    res_level *level = state->levels + state->level;
    res_table *table = source->lifts ? &level->monomials : &level->products;
    size_t words = state->words, columns = worker->columns.count;
    int is_whole = !source->lifts || rows->degree <= level->needed;
    RES_RESIZE(worker, worker->steps, columns);
    RES_RESIZE(worker, worker->names, count);
    pthread_mutex_lock(&state->lock);
    int status = res_make_room(table, words, is_whole ? columns + count : 0);
    for (size_t i = 0; !status && i < columns + (source->lifts ? count : 0); i++) {
        const uint64_t *key = i < columns ? worker->columns.keys.at + worker->sequence.at[i] * (words + 1)
                                          : level->leads.at + rows[i - columns].link * words;
        uint32_t place = i < columns ? (uint32_t)key[words] : 0, name = RES_NONE;
        if (i >= columns && is_whole) name = res_number(table, key, words);
        else if (source->checks) name = i < columns && place >= level[-1].labels.size ? 0 : RES_NONE;
        else if (!source->lifts) name = level->rules[place].length ? RES_NONE : res_number(table, key, words);
        else if (!res_support(state, key, words)) name = 0;
        else if (is_whole && (state->task.goal == RES_MAPS || level[-1].gates[place]))
            name = res_number(table, key, words);
        if (i < columns) worker->steps.at[i] = (res_term){name, place, 0};
        else worker->names.at[i - columns] = name;
    }
    pthread_mutex_unlock(&state->lock);
    if (status) res_fail(worker, status);
}

/* Store row i, whose terms are in worker->terms from place 1 up to `length`. */
static void finish_row(res_worker *worker, const res_source *source, const res_label *rows, size_t i,
                       size_t length) {
    res_state *state = worker->state;
    res_level *level = state->levels + state->level;
    res_term *terms = worker->terms.at;
    size_t row = rows[i].link, constants = 0;
    if (source->checks) {
        if (length > 1) res_fail(worker, RES_REMAINDER);
    } else if (!source->lifts) {
        level->minimal[row] = res_store(worker, res_lasting(state), terms + 1, length - 1);
    } else {
        terms[0] = (res_term){worker->names.at[i], level->labels.at[row].link, 1};
        if (rows->degree <= level->needed)
            level->images[row] = res_store(worker, state->level, terms, length);
        for (size_t k = 0; k < length; k++)
            if (!terms[k].monomial) terms[constants++] = terms[k];
        level->constants[row] = res_store(worker, res_lasting(state), terms, constants);
    }
}

/* Reduce one row, through the columns that it touches, and return how many entries that took. */
static size_t reduce_row(res_worker *worker, const res_source *source, const res_label *rows, size_t count,
                         size_t i) {
    const uint32_t *starts = worker->starts.at, *entries = worker->entries.at;
    const sb_element *coefficients = worker->coefficients.at;
    uint64_t *values = worker->values.at, *marks = worker->marks.at;
    size_t length = 1, work = 0;
    sb_element factor = source->lifts ? res_neg(worker, 1) : 1;
    for (size_t list = i, word = 0;;) {
        for (size_t k = starts[list], end = starts[list + 1]; factor && k < end; k++, work++) {
            values[entries[k]] = res_add_product(worker, values[entries[k]], factor, coefficients[k]);
            marks[entries[k] / 64] |= (uint64_t)1 << entries[k] % 64;
        }
        while (word < worker->marks.size && !marks[word]) word++;
        if (word == worker->marks.size) break;
        size_t column = 64 * word + (size_t)__builtin_ctzll(marks[word]);
        res_term term = worker->steps.at[column];
        term.coefficient = values[column];
        if (term.coefficient && term.monomial != RES_NONE) worker->terms.at[length++] = term;
        factor = res_neg(worker, term.coefficient);
        list = count + worker->sequence.at[column];
        marks[word] &= marks[word] - 1;
        values[column] = 0;
    }
    finish_row(worker, source, rows, i, length);
    res_work(worker, work + worker->marks.size);
    return work;
}

/* Reduce `size` rows from `first` on, side by side in the lanes of a line for each column. */
static void reduce_lanes(res_worker *worker, const res_source *source, const res_label *rows, size_t count,
                         size_t first, size_t size) {
    const sb_field *field = worker->field;
    const uint32_t *starts = worker->starts.at, *entries = worker->entries.at;
    const sb_element *coefficients = worker->coefficients.at;
    size_t columns = worker->columns.count, words = sb_round_up(size * field->width, 64) / 8, wanted = 0;
    size_t lanes = 8 * words / field->width;
    RES_CLEAR(worker, worker->values, columns * words + 8);
    uint64_t *lines = worker->values.at + -(uintptr_t)worker->values.at % 64 / 8;
    for (size_t lane = 0; lane < size; lane++)
        for (size_t k = starts[first + lane]; k < starts[first + lane + 1]; k++)
            sb_set(field, lines + entries[k] * words, lane,
                   source->lifts ? sb_neg(field, coefficients[k]) : coefficients[k]);
    for (uint32_t column = 0; column < columns; column++) {
        uint64_t *line = lines + column * words, any = 0;
        for (size_t w = 0; w < words; w++) any |= line[w];
        if (!any) continue;
        if (worker->steps.at[column].monomial != RES_NONE) worker->waiting.at[wanted++] = column;
        const uint32_t *ends = starts + count + worker->sequence.at[column];
        for (size_t k = ends[0]; k < ends[1]; k++)
            sb_axpy(field, lines + entries[k] * words, sb_neg(field, coefficients[k]), line, lanes);
        res_work(worker, (ends[1] - ends[0]) * (2 + words / 8));
    }
    for (size_t lane = 0; lane < size; lane++) {
        size_t length = 1;
        for (const uint32_t *column = worker->waiting.at; column < worker->waiting.at + wanted; column++) {
            res_term *term = worker->terms.at + length;
            *term = worker->steps.at[*column];
            length += (term->coefficient = sb_get(field, lines + *column * words, lane)) != 0;
        }
        finish_row(worker, source, rows, first + lane, length);
        res_work(worker, wanted);
    }
}

static void reduce_rows(res_worker *worker, const res_source *source, const res_label *rows, size_t count) {
    size_t words = worker->state->words, i = 0, work = 0;
    res_empty(&worker->columns);
    worker->entries.size = 0;
    RES_CLEAR(worker, worker->starts, 1);
    RES_RESIZE(worker, worker->monomials, 2 * words + 1);
    if (words == 1) gather_columns(worker, source, rows, count, 1);
    else if (words == 2) gather_columns(worker, source, rows, count, 2);
    else if (words == 3) gather_columns(worker, source, rows, count, 3);
    else gather_columns(worker, source, rows, count, words);
    order_columns(worker, count);
    name_results(worker, source, rows, count);
    size_t columns = worker->columns.count, width = worker->field->width;
    size_t lanes = sb_min(8, 1 + RES_BLOCK_BYTES / 64 / (columns + 1)) * 64 / width;
    RES_RESIZE(worker, worker->terms, columns + 1);
    RES_CLEAR(worker, worker->values, columns);
    RES_CLEAR(worker, worker->marks, (columns + 63) / 64);
    /* Go row by row while that is cheaper, by the work so far, than a pass over all entries for many rows. */
    for (; i < count; i++) {
        size_t size = sb_min(lanes, count - i),
               pass = (worker->entries.size + columns) * (3 + size * width / 64);
        if (worker->field->q && i && work / i * size > pass + columns * size / 4) break;
        work += reduce_row(worker, source, rows, count, i);
    }
    for (; i < count; i += lanes) reduce_lanes(worker, source, rows, count, i, sb_min(lanes, count - i));
}

void res_lift_rows(res_worker *worker, const res_label *rows, size_t count) {
    const res_level *below = worker->state->levels + worker->state->level - 1;
    reduce_rows(worker, &(res_source){1, worker->state->task.goal == RES_CHECK, below, below->images}, rows,
                count);
}

void res_minimize_rows(res_worker *worker, const res_label *rows, size_t count) {
    const res_level *level = worker->state->levels + worker->state->level;
    reduce_rows(worker, &(res_source){0, 0, level, level->rules}, rows, count);
}
