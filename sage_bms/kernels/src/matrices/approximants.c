/* Bases of interpolants, condition by condition as univariate/approximation.py does it; and of approximants,
 * by the halving of Giorgi, Jeannerod and Villard, which multiplies the matrices of the very same steps.
 * The rounds that lower the degrees of rows are the converse: they divide where these multiply. */
#include "engine.h"

/* A row holds by how much it fails each of `count` conditions; then its coefficients, that of x^t e_i at
 * count + t rows + i.  It is zero from ends[row] on. */
typedef struct {
    const sb_engine_state *state;
    const sb_conditions *conditions;
    size_t count, room, *ends;
    char *data, *old, *points; /* a copy of the pivot, and the points followed by zeros */
} failing_rows;

static int widen_rows(failing_rows *work, size_t room) {
    const sb_field *field = work->state->engine.field;
    const size_t rows = work->conditions->rows;
    room = sb_round_up(room, SB_ROW_UNIT);
    char *data = aligned_alloc(SB_ROW_UNIT, (rows + 2) * room * field->width);
    if (!data) return SB_NO_MEMORY;
    memset(data, 0, (rows + 2) * room * field->width);
    for (size_t i = 0; i < rows && work->data; i++)
        memcpy(sb_at(field, data, i * room), sb_at(field, work->data, i * work->room),
               work->room * field->width);
    free(work->data);
    work->data = data, work->room = room;
    work->old = sb_at(field, data, rows * room), work->points = sb_at(field, work->old, room);
    if (work->conditions->points) memcpy(work->points, work->conditions->points, work->count * field->width);
    return SB_OK;
}

/* Multiply a row by x - a, for the point of condition k, which is in the level that begins at `first`. */
static void times_linear(const failing_rows *work, size_t pivot, size_t k, size_t level, size_t first) {
    const sb_field *field = work->state->engine.field;
    const sb_conditions *conditions = work->conditions;
    const size_t count = work->count, rows = conditions->rows, end = work->ends[pivot], width = field->width;
    char *row = sb_at(field, work->data, pivot * work->room), *old = work->old;
    const size_t from = first / SB_ROW_UNIT * SB_ROW_UNIT;
    memcpy(old + from * width, row + from * width, (sb_round_up(end, SB_ROW_UNIT) - from) * width);
    /* Each part moves up by one power... */
    memset(row + first * width, 0, conditions->widths[level] * width);
    for (size_t t = level + 1, at = first; t < conditions->levels;) {
        const size_t below = conditions->widths[t - 1];
        size_t moved = conditions->widths[t++];
        if (moved == below && conditions->widths[conditions->levels - 1] == below)
            moved = count - at - below, t = conditions->levels;
        memcpy(row + (at + below) * width, old + at * width, moved * width);
        at += below;
    }
    memset(row + count * width, 0, rows * width);
    memcpy(row + (count + rows) * width, old + count * width, (end - count) * width);
    work->ends[pivot] = count + sb_true_length(field, row + count * width, end - count + rows);
    if (!conditions->points) return;
    /* ...and gains a multiple of what it was. */
    const size_t start = k / SB_ROW_UNIT * SB_ROW_UNIT, whole = sb_round_up(end, SB_ROW_UNIT) - start;
    const size_t failed = sb_round_up(count, SB_ROW_UNIT) - start;
    row += start * width, old += start * width;
    sb_add_row(&work->state->engine, row, sb_neg(field, sb_get(field, work->points, k)), old, whole);
    sb_add_row(&work->state->engine, row,
               work->state->build->times_points(field, old, work->points + start * width, failed), old,
               failed);
}

static int meet_condition(failing_rows *work, int64_t *keys, size_t k, size_t level, size_t first,
                          sb_poll *poll) {
    const sb_field *field = work->state->engine.field;
    const size_t rows = work->conditions->rows, start = k / SB_ROW_UNIT * SB_ROW_UNIT;
    size_t pivot = rows;
    for (size_t i = 0; i < rows; i++)
        if (sb_get(field, work->data, i * work->room + k) && (pivot == rows || keys[i] < keys[pivot]))
            pivot = i;
    if (pivot == rows) return SB_OK;
    const size_t end = work->ends[pivot];
    if (end + rows > work->room) SB_TRY(widen_rows(work, 2 * (end + rows) - work->count));
    const char *source = sb_at(field, work->data, pivot * work->room + start);
    const sb_element scale = sb_neg(field, sb_inv(field, sb_get(field, source, k - start)));
    for (size_t i = 0; i < rows; i++) {
        char *target = sb_at(field, work->data, i * work->room + start);
        const sb_element failure = sb_get(field, target, k - start);
        if (!failure || i == pivot) continue;
        sb_add_row(&work->state->engine, target, sb_mul(field, failure, scale), source,
                   sb_round_up(end, SB_ROW_UNIT) - start);
        if (work->ends[i] < end) work->ends[i] = end;
    }
    times_linear(work, pivot, k, level, first);
    keys[pivot] += (int64_t)rows;
    return sb_interrupted(poll, rows * (end - start + 16)) ? SB_INTERRUPTED : SB_OK;
}

/* out[j out_stride + i] = in[i in_stride + j], for i < rows and j < columns. */
SB_ALWAYS_INLINE void move_sized(size_t width, void *out, size_t out_stride, const void *in, size_t in_stride,
                                 size_t rows, size_t columns) {
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            sb_write(width, out, j * out_stride + i, sb_read(width, in, i * in_stride + j));
}

static void move_transposed(const sb_field *field, void *out, size_t out_stride, const void *in,
                            size_t in_stride, size_t rows, size_t columns) {
    switch (field->width) {
    case 1: move_sized(1, out, out_stride, in, in_stride, rows, columns); break;
    case 2: move_sized(2, out, out_stride, in, in_stride, rows, columns); break;
    case 4: move_sized(4, out, out_stride, in, in_stride, rows, columns); break;
    default: move_sized(8, out, out_stride, in, in_stride, rows, columns);
    }
}

int sb_interpolants(const sb_engine *engine, sb_matrix *basis, const sb_conditions *conditions, int64_t *keys,
                    sb_poll *poll) {
    const sb_field *field = engine->field;
    const size_t rows = conditions->rows;
    size_t count = 0, length = 1;
    for (size_t t = 0; t < conditions->levels; t++) count += conditions->widths[t];
    failing_rows work = {(const sb_engine_state *)engine,  conditions, count, 0,
                         calloc(rows + 1, sizeof(size_t)), NULL,       NULL,  NULL};
    basis->data = NULL;
    int status = work.ends ? widen_rows(&work, 2 * count + 3 * rows + 1) : SB_NO_MEMORY;
    for (size_t i = 0; i < rows && !status; i++) {
        memcpy(sb_at(field, work.data, i * work.room), sb_at(field, conditions->values, i * count),
               count * field->width);
        sb_set(field, work.data, i * work.room + count + i, 1);
        work.ends[i] = count + i + 1;
    }
    for (size_t t = 0, first = 0; t < conditions->levels && !status; first += conditions->widths[t++])
        for (size_t k = first; k < first + conditions->widths[t] && !status; k++)
            status = meet_condition(&work, keys, k, t, first, poll);
    for (size_t i = 0; i < rows && !status; i++)
        if (work.ends[i] - count > length * rows) length = sb_pieces(work.ends[i] - count, rows);
    if (!status && count + length * rows > work.room) status = widen_rows(&work, count + length * rows);
    if (!status && !(*basis = sb_new_matrix(field, rows, rows, length)).data) status = SB_NO_MEMORY;
    for (size_t i = 0; i < rows && !status; i++)
        move_transposed(field, sb_entry(field, *basis, i * rows), length,
                        sb_at(field, work.data, i * work.room + count), rows, length, rows);
    SB_FREE(work.data, work.ends);
    if (!status) *basis = sb_trimmed(field, *basis);
    return status;
}

static int approximants_stepwise(const sb_engine *engine, sb_matrix *basis, sb_matrix series, size_t order,
                                 int64_t *keys, sb_poll *poll) {
    const sb_field *field = engine->field;
    const sb_matrix values = sb_new_matrix(field, series.rows, 1, order * series.columns);
    size_t *widths = calloc(order + 1, sizeof *widths);
    int status = SB_NO_MEMORY;
    if (values.data && widths) {
        for (size_t t = 0; t < order; t++) widths[t] = series.columns;
        for (size_t i = 0; i < series.rows; i++)
            move_transposed(field, sb_entry(field, values, i), series.columns,
                            sb_entry(field, series, i * series.columns), series.stride, series.columns,
                            sb_min(order, series.length));
        status = sb_interpolants(engine, basis,
                                 &(sb_conditions){series.rows, order, widths, values.data, NULL}, keys, poll);
    }
    SB_FREE(values.data, widths);
    return status;
}

int sb_approximants(const sb_engine *engine, sb_matrix *basis, sb_matrix series, size_t order, int64_t *keys,
                    sb_poll *poll) {
    /* Up to so many conditions, halving does not pay. */
    static const size_t stepwise[SB_KINDS] = {2048, 1024, 128, 1024, 256, 256};
    const sb_field *field = engine->field;
    const size_t rows = series.rows, half = order / 2;
    basis->data = NULL;
    if (order <= 4 || order * series.columns <= stepwise[field->kind])
        return approximants_stepwise(engine, basis, series, order, keys, poll);
    sb_matrix first = {0}, second = {0}, residual = {0};
    int status = sb_approximants(engine, &first, series, half, keys, poll);
    if (!status && !(residual = sb_new_matrix(field, rows, series.columns, order - half)).data)
        status = SB_NO_MEMORY;
    if (!status) status = engine->product(engine, residual, first, series, half, poll);
    if (!status) status = sb_approximants(engine, &second, residual, order - half, keys, poll);
    free(residual.data);
    if (!status && !(*basis = sb_new_matrix(field, rows, rows, first.length + second.length - !!rows)).data)
        status = SB_NO_MEMORY;
    if (!status) status = engine->product(engine, *basis, second, first, 0, poll);
    if (!status) *basis = sb_trimmed(field, *basis);
    SB_FREE(first.data, second.data);
    return status;
}

/* A row holds the coefficient of z^t e_j at t columns + j; then, from `split` on, that of x^t in entry i of
 * its step at t rows + i.  It is zero from ends[row] on. */
int sb_lower_degrees(const sb_engine *engine, sb_matrix step, sb_matrix rows, size_t rounds, int64_t *degrees,
                     sb_poll *poll) {
    const sb_field *field = engine->field;
    const size_t m = rows.rows, n = rows.columns, width = field->width;
    const size_t split = sb_round_up(rounds * n, SB_ROW_UNIT),
                 room = split + sb_round_up((rounds + 1) * m, SB_ROW_UNIT);
    char *data = calloc(m * room + 1, width);
    size_t *ends = calloc(2 * m + n + 1, sizeof *ends), *ascending = ends ? ends + m : NULL;
    sb_element *scales =
        calloc(m + 1, sizeof *scales); /* -1 over a row's first coefficient, where it is known */
    int status = data && ends && scales ? SB_OK : SB_NO_MEMORY;
    for (size_t i = 0; i < m && !status; i++) {
        move_transposed(field, data + i * room * width, n, sb_entry(field, rows, i * n), rows.stride, n,
                        sb_min(rounds, rows.length));
        sb_set(field, data, i * room + split + i, 1);
        ends[i] = i + 1, ascending[i] = i;
    }
    for (size_t left = rounds, lowered = 1; left && lowered && !status; left--) {
        size_t *pivots = ascending + m, done = m * n;
        for (size_t j = 0; j < n; j++) pivots[j] = m;
        for (size_t k = 1; k < m; k++)
            for (size_t at = k, i = ascending[k]; at && degrees[ascending[at - 1]] > degrees[i]; at--)
                ascending[at] = ascending[at - 1], ascending[at - 1] = i;
        lowered = 0;
        for (size_t k = 0; k < m; k++) {
            const size_t i = ascending[k];
            char *row = data + i * room * width;
            size_t j = 0;
            for (; j < n; j++) {
                const size_t pivot = pivots[j];
                if (!sb_get(field, row, j)) continue;
                if (pivot == m) break;
                const char *source = data + pivot * room * width;
                if (!scales[pivot]) scales[pivot] = sb_neg(field, sb_inv(field, sb_get(field, source, j)));
                const sb_element c = sb_mul(field, sb_get(field, row, j), scales[pivot]);
                sb_add_row(engine, row, c, source, sb_round_up(left * n, SB_ROW_UNIT));
                sb_add_row(engine, row + split * width, c, source + split * width,
                           sb_round_up(ends[pivot], SB_ROW_UNIT));
                if (ends[i] < ends[pivot]) ends[i] = ends[pivot];
                scales[i] = 0, done += left * n + ends[pivot];
            }
            if (j < n) pivots[j] = i;
            else {
                memmove(row, row + n * width, (left - 1) * n * width);
                memmove(row + (split + m) * width, row + split * width, ends[i] * width);
                memset(row + split * width, 0, m * width);
                ends[i] += m, degrees[i]--, lowered = 1;
            }
        }
        if (sb_interrupted(poll, done)) status = SB_INTERRUPTED;
    }
    for (size_t i = 0; i < m && !status; i++)
        move_transposed(field, sb_entry(field, step, i * m), step.stride, data + (i * room + split) * width,
                        m, sb_pieces(ends[i], m), m);
    SB_FREE(data, ends, scales);
    return status;
}
