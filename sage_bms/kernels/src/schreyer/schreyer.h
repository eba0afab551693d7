/* Schreyer's resolution of a graded module, and the minimal one inside it.  groebner/frame_complex.py is the
 * same in Python, and explains it.
 *
 * Level 0 holds the positions of the free module, level 1 a reduced Groebner basis and behind it the given
 * generators, and each further level the syzygies of the one before.  The steps go in this order: res_open;
 * res_lift for the levels from 2 up; res_cancel for them from the top down; res_minimize and res_export. */
#pragma once

#include "field/field.h"

/* Further statuses: a fraction has outgrown 31 bits; a remainder that was checked is not zero. */
enum { RES_OVERFLOW = -3, RES_REMAINDER = -4 };

/* What becomes of a generator: it stays, or cancels with one of the level below or above. */
enum { RES_KEPT, RES_DOWN, RES_UP };

typedef enum {
    RES_BETTI, /* only the fates of the generators */
    RES_MAPS,  /* the maps too, but for that of the top level */
    RES_CHECK  /* whether level 2 lifts without remainders */
} res_goal;

/* Vectors as the rows of a sparse matrix, whose columns are terms: exponents, then a position. */
typedef struct {
    size_t count, term_count;
    int64_t *terms, *starts;
    uint32_t *columns;
    uint64_t *coefficients;
} res_matrix;

typedef struct {
    /* Without a field, a coefficient is a fraction: the denominator less 1, then the numerator, in 32 bits.
     */
    const sb_field *field;
    res_goal goal;
    size_t variables, rank, top, threads;
    size_t members; /* how many vectors at the start are the basis; each has its leading term first */
    int keep_given; /* whether needless generators stay */
    unsigned bits;  /* no exponent in any degree of the frame reaches 2^(bits - 1) */
    const int64_t *weights, *shifts, *degrees; /* of the variables, the positions and the vectors */
    sb_poll poll;
} res_task;

typedef struct res_state res_state;

/* The state is to be closed whatever the status.  After any status but SB_OK, that is all it is good for. */
int res_open(res_state **state, const res_task *task, const res_matrix *vectors);
int res_lift(res_state *state, size_t level);
int res_cancel(res_state *state, size_t level);
int res_minimize(res_state *state, size_t level);
void res_close(res_state *state);

size_t res_count(const res_state *state, size_t level);
void res_describe(const res_state *state, size_t level, int64_t *degrees, uint8_t *fates);

/* The minimal map at some rows, with positions renamed by `names`.  It lasts until the next call. */
int res_export(res_state *state, size_t level, const int64_t *rows, const int64_t *names, res_matrix *output);
