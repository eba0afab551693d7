/* Roth and Ruckenstein's search, step for step as in codes/lists/roots.py. */
#include "roots.h"

#include "splitting.h"

typedef struct {
    const sb_field *field;
    size_t precision, *count;
    void *roots, *series; /* what is found, and the terms chosen on the way here */
    sb_poll *poll;
} root_search;

/* For Q(x, x^step y): the power of x that divides it, and the degree in y of its lowest part. */
static size_t lowest_part(const sb_field *field, sb_matrix q, size_t step, size_t *degree) {
    size_t valuation = q.length;
    for (size_t j = 0; j < q.rows; j++)
        for (size_t t = 0; t < q.length && t + step * j <= valuation; t++)
            if (sb_get(field, sb_entry(field, q, j), t)) valuation = t + step * j, *degree = j;
    return valuation;
}

/* Replace Q by Q(x, c + x y) over its power of x, as far as it bears on the `left` > 0 terms to come. */
static int substitute(const root_search *search, sb_matrix *q, sb_element c, size_t left) {
    const sb_field *field = search->field;
    for (size_t i = 0; c && i + 1 < q->rows; i++) {
        for (size_t j = q->rows - 1; j-- > i;)
            sb_axpy(field, sb_entry(field, *q, j), c, sb_entry(field, *q, j + 1), q->length);
        if (sb_interrupted(search->poll, q->rows * q->length)) return SB_INTERRUPTED;
    }
    size_t degree = 0;
    const size_t valuation = lowest_part(field, *q, 1, &degree);
    q->length = degree * (left - 1) + 1;
    for (size_t j = 0; j < q->rows; j++) {
        void *row = sb_entry(field, *q, j);
        const size_t zeros = j > valuation ? sb_min(j - valuation, q->length) : 0;
        memmove(sb_at(field, row, zeros), sb_at(field, row, j < valuation ? valuation - j : 0),
                (q->length - zeros) * field->width);
        memset(row, 0, zeros * field->width);
    }
    while (!sb_true_length(field, sb_entry(field, *q, q->rows - 1), q->length)) q->rows--;
    return SB_OK;
}

/* A copy of `length` coefficients from x^start on, padded with zeros. */
static sb_matrix copy_of(const sb_field *field, sb_matrix q, size_t start, size_t length) {
    const sb_matrix copy = sb_new_matrix(field, q.rows, 1, length);
    q = sb_window(field, q, start, start + length);
    for (size_t j = 0; j < q.rows && copy.data; j++)
        memcpy(sb_entry(field, copy, j), sb_entry(field, q, j), q.length * field->width);
    return copy;
}

/* Choose the terms from `depth` on, and free q.  Only a choice among several recurs, so the stack is short.
 */
static int choose_terms(const root_search *search, sb_matrix q, size_t depth) {
    const sb_field *field = search->field;
    sb_element *choices = malloc(q.rows * sizeof *choices);
    void *lowest = malloc(q.rows * field->width);
    int status = q.data && choices && lowest ? SB_OK : SB_NO_MEMORY;
    for (size_t count = 1; count && !status && depth < search->precision; depth++) {
        const size_t left = search->precision - depth - 1;
        for (size_t j = 0; j < q.rows; j++) sb_set(field, lowest, j, sb_get(field, q.data, j * q.stride));
        status = field_roots(field, choices, &count, lowest, sb_true_length(field, lowest, q.rows) - 1,
                             search->poll);
        for (size_t i = 0; i < count && !status; i++) {
            sb_set(field, search->series, depth, choices[i]);
            if (!left)
                memcpy(sb_at(field, search->roots, (*search->count)++ * search->precision), search->series,
                       search->precision * field->width);
            else if (i + 1 == count) status = substitute(search, &q, choices[i], left);
            else {
                sb_matrix branch = copy_of(field, q, 0, q.length);
                status = branch.data ? substitute(search, &branch, choices[i], left) : SB_NO_MEMORY;
                if (status) free(branch.data);
                else status = choose_terms(search, branch, depth + 1);
            }
        }
    }
    SB_FREE(q.data, choices, lowest);
    return status;
}

int sb_series_roots(const sb_field *field, void *roots, size_t *count, sb_matrix q, size_t precision,
                    sb_poll *poll) {
    size_t degree = 0;
    const size_t valuation = lowest_part(field, q, 0, &degree);
    *count = 0;
    if (!degree) return SB_OK;
    const root_search search = {field, precision, count, roots, malloc(precision * field->width), poll};
    if (!search.series) return SB_NO_MEMORY;
    const int status = choose_terms(&search, copy_of(field, q, valuation, degree * (precision - 1) + 1), 0);
    free(search.series);
    return status;
}
