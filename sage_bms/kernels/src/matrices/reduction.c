/* Row reduction after Mulders and Storjohann, as univariate/module_basis.py does it, but term by term. */
#include "engine.h"

/* A polynomial without zeros at its end, followed by zeros up to `room`. */
typedef struct {
    void *data;
    size_t length, room;
} growing_entry;

typedef struct {
    const sb_engine *engine;
    const sb_field *field;
    size_t columns;
    const int64_t *keys;
    growing_entry **leaders; /* the row that leads in each position, or NULL */
    sb_element *inverses;    /* of its leading coefficient */
    sb_poll *poll;
} row_reduction;

/* f += c x^shift g */
static int add_shifted(const sb_engine *engine, growing_entry *f, sb_element c, size_t shift,
                       growing_entry g) {
    const sb_field *field = engine->field;
    if (!g.length) return SB_OK;
    const size_t whole = sb_round_up(g.length, SB_ROW_UNIT), end = shift + g.length;
    if (shift + whole > f->room) {
        const size_t room = sb_round_up(shift + whole + f->room / 2, SB_ROW_UNIT);
        void *data = realloc(f->data, room * field->width);
        if (!data) return SB_NO_MEMORY;
        memset(sb_at(field, data, f->room), 0, (room - f->room) * field->width);
        f->data = data, f->room = room;
    }
    if (whole > g.room) sb_axpy(field, sb_at(field, f->data, shift), c, g.data, g.length);
    else sb_add_row(engine, sb_at(field, f->data, shift), c, g.data, whole);
    if (end >= f->length) f->length = sb_true_length(field, f->data, end);
    return SB_OK;
}

/* The position of a row's largest term, or `columns`.  If `divisible`, among those that another row divides.
 */
static size_t largest_position(const row_reduction *work, const growing_entry *row, int divisible) {
    size_t best = work->columns;
    int64_t largest = INT64_MIN;
    for (size_t j = 0; j < work->columns; j++) {
        const growing_entry *leader = work->leaders[j];
        if (!row[j].length || (divisible && (!leader || leader == row || leader[j].length > row[j].length)))
            continue;
        const int64_t key = work->keys[j] + (int64_t)(row[j].length * work->columns);
        if (key > largest) largest = key, best = j;
    }
    return best;
}

static sb_element top_coefficient(const sb_field *field, growing_entry f) {
    return sb_get(field, f.data, f.length - 1);
}

/* Cancel a row's last term in position j. */
static int cancel_term(const row_reduction *work, growing_entry *row, size_t j) {
    const sb_field *field = work->field;
    const growing_entry *leader = work->leaders[j];
    const sb_element c = sb_neg(field, sb_mul(field, top_coefficient(field, row[j]), work->inverses[j]));
    const size_t shift = row[j].length - leader[j].length;
    size_t done = 0;
    for (size_t k = 0; k < work->columns; done += leader[k++].length + 16)
        SB_TRY(add_shifted(work->engine, row + k, c, shift, leader[k]));
    return sb_interrupted(work->poll, done) ? SB_INTERRUPTED : SB_OK;
}

static int reduce_fully(const row_reduction *work, growing_entry *row) {
    for (size_t j; (j = largest_position(work, row, 1)) < work->columns;) SB_TRY(cancel_term(work, row, j));
    return SB_OK;
}

static int insert_row(const row_reduction *work, growing_entry *row) {
    for (size_t j; row && (j = largest_position(work, row, 0)) < work->columns;) {
        growing_entry *leader = work->leaders[j];
        if (leader && leader[j].length <= row[j].length) SB_TRY(cancel_term(work, row, j));
        else {
            work->inverses[j] = sb_inv(work->field, top_coefficient(work->field, row[j]));
            work->leaders[j] = row, row = leader;
        }
    }
    return SB_OK;
}

/* Reduce the leaders by one another, from the least up, so that each is reduced by reduced rows. */
static int reduce_leaders(const row_reduction *work) {
    for (int64_t done = INT64_MIN;;) {
        size_t next = work->columns;
        int64_t least = INT64_MAX;
        for (size_t j = 0; j < work->columns; j++) {
            if (!work->leaders[j]) continue;
            const int64_t key = work->keys[j] + (int64_t)(work->leaders[j][j].length * work->columns);
            if (key > done && key < least) least = key, next = j;
        }
        if (next == work->columns) return SB_OK;
        SB_TRY(reduce_fully(work, work->leaders[next]));
        done = least;
    }
}

static int write_leaders(const row_reduction *work, sb_matrix *basis) {
    const sb_field *field = work->field;
    const size_t columns = work->columns;
    size_t rank = 0, length = 0;
    for (size_t j = 0; j < columns; rank += !!work->leaders[j++])
        for (size_t k = 0; work->leaders[j] && k < columns; k++)
            if (work->leaders[j][k].length > length) length = work->leaders[j][k].length;
    if (!(*basis = sb_new_matrix(field, rank, columns, length)).data) return SB_NO_MEMORY;
    for (size_t j = 0, e = 0; j < columns; j++)
        for (size_t k = 0; work->leaders[j] && k < columns; k++, e++) {
            const growing_entry f = work->leaders[j][k];
            if (f.length) sb_scale(field, sb_entry(field, *basis, e), work->inverses[j], f.data, f.length);
        }
    return SB_OK;
}

int sb_reduce_rows(const sb_engine *engine, sb_matrix *basis, sb_matrix rows, const int64_t *keys, int normal,
                   sb_poll *poll) {
    const sb_field *field = engine->field;
    const size_t columns = rows.columns;
    growing_entry *entries = calloc(sb_entries(rows) + 1, sizeof *entries);
    const row_reduction work = {engine,
                                field,
                                columns,
                                keys,
                                calloc(columns + 1, sizeof *work.leaders),
                                calloc(columns + 1, sizeof *work.inverses),
                                poll};
    int status = entries && work.leaders && work.inverses ? SB_OK : SB_NO_MEMORY;
    /* Under shifts that are far apart, degrees swell unless the basis is kept reduced. */
    int swells = 0;
    for (size_t j = 1; j < columns; j++)
        swells |= (size_t)llabs(keys[j] - keys[0]) > (rows.length + 1) * columns;
    basis->data = NULL;
    for (size_t i = 0; i < rows.rows && !status; i++) {
        growing_entry *row = entries + i * columns;
        for (size_t j = 0; j < columns && !status; j++) {
            void *f = sb_entry(field, rows, i * columns + j);
            const size_t length = sb_true_length(field, f, rows.length);
            status = add_shifted(engine, row + j, 1, 0, (growing_entry){f, length, length});
        }
        if (!status && swells && normal) status = reduce_fully(&work, row);
        if (!status) status = insert_row(&work, row);
        if (!status && normal && (swells || i + 1 == rows.rows)) status = reduce_leaders(&work);
    }
    if (!status) status = write_leaders(&work, basis);
    for (size_t e = 0; entries && e < sb_entries(rows); e++) free(entries[e].data);
    SB_FREE(entries, work.leaders, work.inverses);
    return status;
}
