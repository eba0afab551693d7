/* Matrices of polynomials, and the engine that computes with them.
 *
 * An engine is made for one field by _matrices.pyx, and is read-only after.  Like a field, it holds pointers
 * to its routines, so any kernel may use it without linking to them: take an `Engine` from _matrices.pxd.
 *
 * Terms of rows are ordered by `keys`: that of x^t e_i is keys[i] + t n, for n positions.  No two keys are
 * congruent modulo n.  For the shifts s, with ties won by the last position, keys[i] is s[i] n + i. */
#pragma once

#include "field/field.h"

/* Entry (i, j) has `length` coefficients, lowest first, from element (i columns + j) stride of `data` on. */
typedef struct {
    void *data;
    size_t rows, columns, length, stride;
} sb_matrix;

/* Linear conditions on rows p: that p F_j vanish modulo (x - a_0j) ... (x - a_tj), for columns F_j.
 * They are listed by levels t.  Level t has the first widths[t] columns, and the widths do not rise. */
typedef struct {
    size_t rows, levels;
    const size_t *widths;
    /* For each row i, and then each condition (t, j): coefficient t of F_ij in Newton's basis for the a_.j.
     * If a column has one point throughout, this is its Taylor series. */
    const void *values;
    const void *points; /* a_tj for each condition, or NULL for zeros */
} sb_conditions;

typedef struct sb_engine sb_engine;

struct sb_engine {
    const sb_field *field;
    /* The coefficients of left right from x^start on, as many as `out` has.  It overlaps neither factor. */
    int (*product)(const sb_engine *engine, sb_matrix out, sb_matrix left, sb_matrix right, size_t start,
                   sb_poll *poll);
    /* A basis of the rows that meet the conditions, in quadratic time.  Row i is monic and leads in position
     * i, and keys[i] becomes the key of that term.  The caller frees basis->data, whatever the status. */
    int (*interpolants)(const sb_engine *engine, sb_matrix *basis, const sb_conditions *conditions,
                        int64_t *keys, sb_poll *poll);
    /* The same for p series = 0 modulo x^order, in quasi-linear time. */
    int (*approximants)(const sb_engine *engine, sb_matrix *basis, sb_matrix series, size_t order,
                        int64_t *keys, sb_poll *poll);
    /* A basis of the span of any rows, whose leading positions rise: in weak Popov form, or if `normal` in
     * Popov form.  It takes quadratic time.  The caller frees basis->data, whatever the status. */
    int (*reduce)(const sb_engine *engine, sb_matrix *basis, sb_matrix rows, const int64_t *keys, int normal,
                  sb_poll *poll);
};

static inline size_t sb_entries(sb_matrix matrix) { return matrix.rows * matrix.columns; }

/* The coefficients of entry number i columns + j. */
static inline void *sb_entry(const sb_field *field, sb_matrix matrix, size_t entry) {
    return sb_at(field, matrix.data, entry * matrix.stride);
}

/* A matrix of zeros, whose data the caller frees; it is NULL if there is no memory. */
static inline sb_matrix sb_new_matrix(const sb_field *field, size_t rows, size_t columns, size_t length) {
    return (sb_matrix){calloc(rows && columns ? rows * columns : 1, (length + !length) * field->width), rows,
                       columns, length, length};
}

/* A view of the coefficients from x^start up to before x^stop. */
static inline sb_matrix sb_window(const sb_field *field, sb_matrix matrix, size_t start, size_t stop) {
    stop = sb_min(stop, matrix.length);
    start = sb_min(start, stop);
    matrix.data = sb_at(field, matrix.data, start);
    matrix.length = stop - start;
    return matrix;
}

/* How many of f[0..length) are left without the zeros at their end. */
static inline size_t sb_true_length(const sb_field *field, const void *f, size_t length) {
    for (uint64_t word; length * field->width >= 8; length -= 8 >> __builtin_ctzll(field->width)) {
        memcpy(&word, (const char *)f + length * field->width - 8, 8);
        if (word) break;
    }
    while (length && !sb_get(field, f, length - 1)) length--;
    return length;
}

/* A view without the powers past the matrix's degree. */
static inline sb_matrix sb_trimmed(const sb_field *field, sb_matrix matrix) {
    size_t length = 0;
    for (size_t e = 0; e < sb_entries(matrix) && length < matrix.length; e++)
        length +=
            sb_true_length(field, sb_at(field, sb_entry(field, matrix, e), length), matrix.length - length);
    matrix.length = length;
    return matrix;
}
