/* The steps of codes/lists/wu.py and of rational_roots, without their calls into Python. */
#include "wu.h"

#include "roots.h"

typedef struct {
    sb_wu_task *task;
    const sb_field *field;
    sb_matrix values;     /* rows 0 and 1: the basis at the locators; rows 2 and 3: scratch */
    int64_t below, above; /* by how much its degrees fall short of the radius */
    sb_poll *poll;
} wu_pencil;

/* The basis of the rows (a, b) with a series + b = 0 modulo x^order; `step` is -1 to reverse the series. */
static int pade_basis(const wu_pencil *pencil, sb_matrix *basis, const void *series, size_t order, int step,
                      int64_t *keys) {
    const sb_field *field = pencil->field;
    const sb_matrix column = sb_new_matrix(field, 2, 1, order + 1);
    if (!column.data) return SB_NO_MEMORY;
    for (size_t t = 0; t < order; t++)
        sb_set(field, column.data, t, sb_get(field, series, step > 0 ? t : order - 1 - t));
    sb_set(field, column.data, column.stride, sb_neg(field, 1));
    const sb_engine *engine = pencil->task->engine;
    const int status = engine->approximants(engine, basis, column, order, keys, pencil->poll);
    free(column.data);
    return status;
}

static int solve_pencil(wu_pencil *pencil, const void *weighted) {
    const sb_field *field = pencil->field;
    const sb_power_table *table = pencil->task->locators;
    size_t checks = pencil->task->checks;
    void *weights = memcpy(sb_entry(field, pencil->values, 2), weighted, table->count * field->width);
    void *syndromes = sb_entry(field, pencil->values, 3);
    SB_TRY(sb_power_sums(table, syndromes, checks, weights, pencil->poll));
    for (size_t i = 0; i < table->count && checks; i++) {
        if (!pencil->task->erased[i]) continue;
        memcpy(weights, syndromes, --checks * field->width);
        syndromes = sb_at(field, syndromes, 1);
        sb_axpy(field, syndromes, sb_neg(field, sb_point(table, i)), weights, checks);
    }
    sb_matrix basis = {0};
    int64_t keys[2] = {1, 2};
    int status = pade_basis(pencil, &basis, syndromes, checks, -1, keys);
    for (size_t i = 0; i < 2 && !status; i++)
        status = sb_evaluate(table, sb_entry(field, pencil->values, i), sb_entry(field, basis, 2 * i),
                             basis.length, pencil->poll);
    pencil->below = (int64_t)pencil->task->radius - keys[0] / 2;
    pencil->above = (int64_t)pencil->task->radius - keys[1] / 2;
    free(basis.data);
    return status;
}

/* Keep the zeros of the locator that a column (a, b) gives, if they are as many as its degree. */
static int keep_zeros(const wu_pencil *pencil, sb_matrix pair) {
    const sb_field *field = pencil->field;
    sb_wu_task *task = pencil->task;
    const size_t n = task->locators->count;
    void *sum = sb_entry(field, pencil->values, 2), *part = sb_entry(field, pencil->values, 3);
    for (size_t i = 0; i < 2; i++) {
        SB_TRY(
            sb_evaluate(task->locators, i ? part : sum, sb_entry(field, pair, i), pair.length, pencil->poll));
        sb_mul_entries(field, i ? part : sum, i ? part : sum, sb_entry(field, pencil->values, i), n);
    }
    sb_axpy(field, sum, 1, part, n);
    uint8_t *errors = task->errors + task->count * n;
    int64_t spare = (int64_t)task->radius;
    for (size_t i = 0; i < n; i++) spare -= errors[i] = !sb_get(field, sum, i) && !task->erased[i];
    task->count +=
        spare >= 0 && spare == pencil->below + 1 - (int64_t)sb_true_length(field, pair.data, pair.length);
    return SB_OK;
}

/* Level 0 of the conditions, whose column b kept + i is the coefficient of y^b at the i-th kept place. */
static void write_powers(const wu_pencil *pencil, sb_matrix powers, void *points, size_t kept) {
    const sb_field *field = pencil->field;
    const sb_wu_task *task = pencil->task;
    const size_t s = task->multiplicity, n = task->locators->count;
    const void *first = pencil->values.data, *second = sb_entry(field, pencil->values, 1);
    void *ratios = sb_entry(field, pencil->values, 2), *products = sb_entry(field, pencil->values, 3);
    sb_element product = 1; /* of the denominators so far, which are all inverted at once */
    for (size_t i = 0; i < n; i++) {
        sb_set(field, products, i, product);
        if (sb_get(field, second, i)) product = sb_mul(field, product, sb_get(field, second, i));
    }
    sb_element inverse = sb_neg(field, sb_inv(field, product));
    for (size_t i = n, at = kept; i--;) {
        const sb_element denominator = sb_get(field, second, i);
        const sb_element scale = denominator ? sb_mul(field, inverse, sb_get(field, products, i)) : 0;
        if (denominator) inverse = sb_mul(field, inverse, denominator);
        if (task->erased[i]) continue;
        sb_set(field, ratios, --at, sb_mul(field, scale, sb_get(field, first, i)));
        sb_set(field, points, at, sb_point(task->locators, i));
        sb_set(field, powers.data, at, 1);
    }
    for (size_t j = 1; j < powers.rows; j++) {
        void *row = sb_entry(field, powers, j), *before = sb_entry(field, powers, j - 1);
        for (size_t at = 0; at < s * kept; at += kept)
            sb_mul_entries(field, sb_at(field, row, at), sb_at(field, before, at), ratios, kept);
        sb_axpy(field, sb_at(field, row, kept), 1, before, (s - 1) * kept);
    }
    for (size_t i = 0, at = 0; i < n; at += !task->erased[i++]) {
        if (task->erased[i] || sb_get(field, second, i)) continue;
        for (size_t b = 0; b < s; b++) sb_set(field, sb_entry(field, powers, b), b * kept + at, 0);
        for (size_t b = 0; b < s; b++)
            sb_set(field, sb_entry(field, powers, task->degree - b), b * kept + at, 1);
    }
}

/* The least Q through the ratios, with x reversed and y scaled so that its roots are power series. */
static int interpolate_ratios(const wu_pencil *pencil, sb_matrix *q) {
    const sb_field *field = pencil->field;
    const sb_wu_task *task = pencil->task;
    const size_t s = task->multiplicity, rows = task->degree + 1;
    const int64_t step = pencil->below - pencil->above;
    size_t kept = 0, least = 0, *widths = malloc(s * sizeof *widths);
    for (size_t i = 0; i < task->locators->count; i++) kept += !task->erased[i];
    const size_t count = kept * s * (s + 1) / 2;
    sb_matrix powers = sb_new_matrix(field, rows, 1, count), basis = {0};
    void *points = malloc((count + 1) * field->width);
    int64_t *keys = malloc(rows * sizeof *keys);
    int status = widths && powers.data && points && keys ? SB_OK : SB_NO_MEMORY;
    if (!status) {
        write_powers(pencil, powers, points, kept);
        for (size_t at = kept; at < count; at += kept)
            memcpy(sb_at(field, points, at), points, kept * field->width);
        for (size_t t = 0; t < s; t++) widths[t] = (s - t) * kept;
        for (size_t j = 0; j < rows; j++)
            keys[j] =
                ((int64_t)task->degree * pencil->below - (int64_t)j * step) * (int64_t)rows + (int64_t)j;
        status = task->engine->interpolants(
            task->engine, &basis, &(sb_conditions){rows, s, widths, powers.data, points}, keys, pencil->poll);
    }
    if (!status &&
        !(*q = sb_new_matrix(field, rows, 1, basis.length + (size_t)llabs(step) * task->degree)).data)
        status = SB_NO_MEMORY;
    for (size_t j = 0; j < rows && !status; j++)
        if (keys[j] < keys[least]) least = j;
    for (size_t j = 0; j < rows && !status; j++) {
        const size_t end = basis.length + (size_t)llabs(step) * (step > 0 ? j : task->degree - j);
        for (size_t t = 0; t < basis.length; t++)
            sb_set(field, sb_entry(field, *q, j), end - 1 - t,
                   sb_get(field, sb_entry(field, basis, least * rows + j), t));
    }
    SB_FREE(widths, powers.data, points, keys, basis.data);
    return status;
}

/* Try the fraction whose expansion at infinity begins with `series`. */
static int try_series(const wu_pencil *pencil, const void *series, sb_matrix pair) {
    const sb_field *field = pencil->field;
    const size_t degrees[2] = {(size_t)pencil->below, (size_t)pencil->above};
    int64_t keys[2] = {2 * pencil->above, 2 * pencil->below + 1};
    sb_matrix basis = {0};
    const int status = pade_basis(pencil, &basis, series, degrees[0] + degrees[1] + 1, 1, keys);
    memset(pair.data, 0, 2 * pair.stride * field->width);
    size_t start = pair.length;
    for (size_t i = 0; i < 2 && !status; i++)
        for (size_t t = 0; t < basis.length && t <= degrees[i]; t++) {
            const sb_element c = sb_get(field, sb_entry(field, basis, 2 * (keys[1] < keys[0]) + i), t);
            sb_set(field, sb_entry(field, pair, i), degrees[i] - t, c);
            if (c) start = sb_min(start, degrees[i] - t);
        }
    free(basis.data);
    return status ? status : keep_zeros(pencil, sb_window(field, pair, start, pair.length));
}

int sb_wu_errors(sb_wu_task *task, const void *weighted, sb_poll *poll) {
    const sb_field *field = task->engine->field;
    wu_pencil pencil = {task, field, sb_new_matrix(field, 4, 1, task->locators->stride), 0, 0, poll};
    sb_matrix pair = sb_new_matrix(field, 2, 1, task->radius + 1), q = {0}, roots = {0};
    int status = pencil.values.data && pair.data ? solve_pencil(&pencil, weighted) : SB_NO_MEMORY;
    task->count = 0;
    if (!status && pencil.below >= 0 && pencil.above < 0) {
        sb_set(field, pair.data, 0, 1);
        status = keep_zeros(&pencil, sb_window(field, pair, 0, 1));
    } else if (!status && pencil.below >= 0) {
        size_t count = 0;
        roots = sb_new_matrix(field, task->degree, 1, (size_t)(pencil.below + pencil.above + 1));
        status = roots.data ? interpolate_ratios(&pencil, &q) : SB_NO_MEMORY;
        if (!status) status = sb_series_roots(field, roots.data, &count, q, roots.length, poll);
        pair.length = (size_t)(pencil.below > pencil.above ? pencil.below : pencil.above) + 1;
        for (size_t i = 0; i < count && !status; i++)
            status = try_series(&pencil, sb_entry(field, roots, i), pair);
    }
    SB_FREE(pencil.values.data, pair.data, q.data, roots.data);
    return status;
}
