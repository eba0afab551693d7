/* Light combinations of the rows of a matrix, for the minimum distance and for decoding.
 *
 * The combinations of w rows are ranked by their last row, then by its coefficient, then likewise by the
 * rest. Each is a head, its last rows, plus a tail from a table.  The tails that lie before a row open that
 * table. */
#pragma once

#include "slices.h"

enum { SB_MOST_TAIL = 8 };

typedef struct {
    const sb_field *field;
    size_t k, r, tail;                 /* the shape, and the most rows in a tail */
    const void *rows;                  /* kept by the caller */
    sb_slices tails[SB_MOST_TAIL + 1]; /* the negatives of the combinations of 0, 1, ... rows */
} sb_combinations;

/* Set the first five members before.  Clear it whatever this returns. */
int sb_combinations_init(sb_combinations *C);
void sb_combinations_clear(sb_combinations *C);

/* Among the combinations of `weight` > `tail` rows with last coefficient 1 whose heads begin at ranks in
 * [from, to), write to `message` the coefficients of the first lightest, if its weight is at most `most`. */
int sb_lightest_combination(const sb_combinations *C, size_t weight, size_t most, uint64_t from, uint64_t to,
                            void *message, sb_poll *poll);

/* The images of information sets under a code's symmetries.  In view v, the word y becomes z with
 * z[i] = scalars[v n + i] y[places[v n + i]], and the code becomes that of the (m, m rows) of
 * sets[owners[v]]. */
typedef struct {
    size_t count, radius;
    const sb_combinations **sets;
    const int64_t *levels, *owners, *places; /* a set is searched for up to levels[set] errors */
    const void *scalars;                     /* or NULL for ones */
} sb_views;

/* Correct each word that some view finds within the radius of a codeword; changed[i] is how far, or -1. */
int sb_correct_by_views(const sb_views *views, void *words, size_t count, int32_t *changed, sb_poll *poll);

/* The span of the first rows of a generator matrix, as a table. */
typedef struct {
    const sb_field *field;
    size_t k, n, spanned;
    const void *rows;
    sb_slices span;
} sb_listing;

int sb_listing_init(sb_listing *L);

/* Add to counts[4 w + j] the words of weight w whose other coefficients are the digits of a rank in [from,
 * to). */
int sb_count_weights(const sb_listing *L, uint64_t from, uint64_t to, uint64_t *counts, sb_poll *poll);
