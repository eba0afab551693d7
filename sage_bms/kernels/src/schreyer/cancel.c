/* The echelon form of the constant parts, class by class.  Each pivot cancels its row with its column.
 *
 * Rows that have cancelled with the level above depend on the others, and are left out.
 * For the maps, the pivot in the column of generator q leaves two rules, which are monic vectors that count
 * as zero.  One is its echelon row, in which a helper h_q stands for the part that is not constant.  The
 * other writes h_q by the row's own terms and the helpers of earlier pivots.  So no polynomial is touched
 * here. */
#include "scalars.h"

/* Add a multiple of a pivot's tail to the row, which has `size` entries.  A long tail is stored densely. */
static void add_tail(res_worker *worker, size_t column, size_t size, sb_element factor) {
    const sb_field *field = worker->field;
    size_t start = worker->starts.at[column], length = worker->names.at[column];
    void *row = worker->values.at;
    if (length == RES_NONE) {
        sb_axpy(field, sb_at(field, row, column + 1), factor, worker->coefficients.at + start,
                size - column - 1);
        res_work(worker, size / 16);
        return;
    }
    for (const uint64_t *pair = worker->coefficients.at + start; length--; pair += 2)
        sb_set(field, row, pair[0], res_add_product(worker, sb_get(field, row, pair[0]), factor, pair[1]));
    res_work(worker, worker->names.at[column]);
}

static size_t next_entry(const res_worker *worker, size_t column, size_t size) {
    size_t width = worker->field->width;
    while (column < size && !sb_read(width, worker->values.at, column)) {
        size_t word = column * width / 8;
        if (worker->values.at[word]) column++;
        else {
            while (++word < worker->values.size && !worker->values.at[word]) continue;
            column = word * 8 >> __builtin_ctzll(width);
        }
    }
    return sb_min(column, size);
}

/* Make a pivot of the row, whose first entry is in `column`, and clear the row.
 * worker->steps holds what has been added to it of the other pivots, by their helpers. */
static void keep_pivot(res_worker *worker, uint32_t row, const res_label *columns, size_t column,
                       size_t size) {
    res_state *state = worker->state;
    const sb_field *field = worker->field;
    res_level *level = state->levels + state->level;
    uint32_t generator = columns[column].link, helper = generator + (uint32_t)level[-1].labels.size;
    sb_element inverse = res_inv(worker, sb_get(field, worker->values.at, column));
    level->fates[row] = RES_DOWN;
    level[-1].fates[generator] = RES_UP;
    worker->terms.size = 0;
    for (size_t i = column; i < size; i = next_entry(worker, i, size)) {
        sb_element c = res_mul(worker, inverse, sb_get(field, worker->values.at, i));
        RES_PUSH(worker, worker->terms, ((res_term){0, (uint32_t)i, c}));
        sb_set(field, worker->values.at, i, 0);
    }
    size_t length = worker->terms.size - 1, start = worker->coefficients.size, rest = size - column - 1;
    int is_dense = field->q && length > 8 + rest * field->width / 32;
    RES_RESIZE(worker, worker->coefficients, start + (is_dense ? rest * field->width / 8 + 1 : 2 * length));
    uint64_t *tail = memset(worker->coefficients.at + start, 0, 8 * (worker->coefficients.size - start));
    worker->starts.at[column] = (uint32_t)start;
    worker->names.at[column] = is_dense ? RES_NONE : (uint32_t)length;
    for (res_term *term = worker->terms.at + 1; term <= worker->terms.at + length; term++) {
        if (is_dense) {
            sb_set(field, tail, term->place - column - 1, term->coefficient);
        } else {
            *tail++ = term->place;
            *tail++ = term->coefficient;
        }
        term->place = columns[term->place].link;
    }
    if (!level->rules) return;
    RES_PUSH(worker, worker->terms, ((res_term){0, helper, 1}));
    level->rules[generator] = res_store(worker, state->level, worker->terms.at, worker->terms.size);
    for (size_t k = 0; k < level->images[row].length; k++)
        if (level->images[row].terms[k].monomial)
            RES_PUSH(worker, worker->steps, level->images[row].terms[k]);
    inverse = res_neg(worker, inverse);
    for (res_term *term = worker->steps.at + 1; term < worker->steps.at + worker->steps.size; term++)
        term->coefficient = res_mul(worker, inverse, term->coefficient);
    level->rules[helper] = res_store(worker, state->level, worker->steps.at, worker->steps.size);
}

static void cancel_class(res_worker *worker, const res_label *rows, size_t count) {
    res_state *state = worker->state;
    res_level *level = state->levels + state->level, *below = level - 1;
    size_t first, size = res_find_class(&below->sorted, rows, &first), open = size;
    const res_label *columns = below->sorted.at + first;
    uint32_t *places =
        state->workers->sequence.at; /* shared, but no two classes have a generator in common */
    for (uint32_t i = 0; i < size; i++) places[columns[i].link] = i;
    while (state->level == 2 && state->task.keep_given && open &&
           columns[open - 1].link >= state->task.members)
        open--;
    RES_RESIZE(worker, worker->starts, size);
    RES_RESIZE(worker, worker->names, size);
    RES_CLEAR(worker, worker->values, size * worker->field->width / 8 + 1);
    RES_CLEAR(worker, worker->coefficients, 0);
    for (size_t left = open; left && count--;) {
        res_vector row = level->constants[rows[count].link];
        size_t column = size;
        for (size_t k = 0; k < row.length; k++) {
            sb_set(worker->field, worker->values.at, places[row.terms[k].place], row.terms[k].coefficient);
            column = sb_min(column, places[row.terms[k].place]);
        }
        RES_CLEAR(worker, worker->steps, 1);
        for (; column < open && below->fates[columns[column].link] == RES_UP;
             column = next_entry(worker, column, size)) {
            sb_element factor = res_neg(worker, sb_get(worker->field, worker->values.at, column));
            sb_set(worker->field, worker->values.at, column, 0);
            add_tail(worker, column, size, factor);
            RES_PUSH(worker, worker->steps,
                     ((res_term){0, columns[column].link + (uint32_t)below->labels.size, factor}));
        }
        if (column < open) {
            keep_pivot(worker, rows[count].link, columns, column, size);
            left--;
        } else if (column < size) {
            RES_CLEAR(worker, worker->values, worker->values.size);
        }
        res_work(worker, 8 + size / 8);
    }
}

void res_cancel_rows(res_worker *worker, const res_label *rows, size_t count) {
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && res_same_class(rows + start, rows + end)) end++;
        cancel_class(worker, rows + start, end - start);
    }
}
