/* The data of the Berlekamp-Massey-Sakata engine: a plan, which threads share, and the state of one run.
 *
 * After each cell, the minimal polynomials are monic and hold at all the cells so far, and their leading
 * terms are the corners of the footprint.  Each auxiliary polynomial has failed at its span, and the spans
 * cover what the footprint has gained. */
#pragma once

#include "field/field.h"

enum {
    SB_BMS_TOO_LARGE = 1, /* a status: the footprint passed the limit */
    SB_BMS_OVERFLOW = 2,  /* a status: an exponent does not fit its bits */
};
enum { SB_BMS_VISIT = -1, SB_BMS_STORE = -2 }; /* the roles of cells that vote on no symbol */

/* A term.  `key` packs the position, then all exponents but the last, each under a guard bit. */
typedef struct {
    uint64_t key;
    int64_t last;
} sb_term;

/* The coefficients, or table entries, of the terms that share a key, from last = 0 upwards. */
typedef struct {
    uint64_t key;
    size_t start, length;
} sb_line;

typedef struct {
    sb_line *lines; /* by rising key; each ends in a nonzero coefficient, and zeros fill any gaps */
    size_t count, size, line_room, room;
    void *data;
    sb_term lead;
    sb_term span;           /* of an auxiliary polynomial: the shift at which it failed */
    sb_element discrepancy; /* the latest; its inverse for an auxiliary polynomial */
    uint64_t weight;

    /* See ahead.h. */
    void *ahead; /* the discrepancies at `known` cells, from the cell `first` on */
    size_t first, known, ahead_room;
    size_t failed; /* of an auxiliary polynomial: the cell at which it failed */

    /* See debts.h. */
    void *factors;
    int32_t *copies; /* the starts of the copies of which it owes those multiples */
    size_t debts, factor_room, copy_room;
    size_t newest_copy; /* its own, counted from 1 */
} sb_polynomial;

/* A shifted polynomial in the layout of the frame. */
typedef struct {
    sb_term shift;
    size_t older; /* the polynomial's copy before this one, counted from 1 */
} sb_copy;

/* The first auxiliary polynomial whose span a shift divides, for as long as its `failed` is this one. */
typedef struct {
    sb_term shift;
    sb_polynomial *by;
    size_t failed;
} sb_cover;
enum { SB_COVER_BITS = 11 };

typedef struct {
    sb_polynomial **items;
    size_t count, room;
} sb_polynomials;

typedef struct sb_bms sb_bms;

/* Functions of bms.h, for kernels that are not linked to the engine. */
typedef struct {
    int (*reset)(sb_bms *run, int units);
    int (*seed)(sb_bms *run, sb_term lead, const sb_term *terms, const void *coefficients, size_t count);
    int (*run)(sb_bms *run, void *symbols, uint64_t limit, int reduce);
    void (*release)(sb_bms *run);
} sb_bms_calls;

/* What to do, the same for every run.  It is made from a Schedule. */
typedef struct {
    const sb_field *field;
    const sb_bms_calls *calls;
    int keep_auxiliary; /* even those whose span a later one covers */
    size_t variables, positions, arrays, cells, order_rows, buckets;
    unsigned bits, position_shift;
    uint64_t guards;
    const int64_t *matrix, *offsets;
    const sb_term *points;                    /* for each cell */
    const int64_t *array, *slot, *role;       /* for each cell */
    const int64_t *starts, *symbols, *powers; /* the cells' linear forms, or NULL */
    const void *coefficients;
    const sb_line *lines;               /* of the table */
    const int64_t *line_array, *bucket; /* bucket: an open hash table of line numbers, -1 where empty */
    /* For each slot, or NULL: its cell, and how many cells from that one on are evenly spaced. */
    const int32_t *cell_of, *sweep;
} sb_bms_plan;

/* The state of a run.  Zero it, set `plan`, and use it for any number of runs in one thread. */
struct sb_bms {
    const sb_bms_plan *plan;
    sb_polynomials *minimal;   /* for each position, by rising leading term */
    sb_polynomials *auxiliary; /* for each array, oldest first */
    uint64_t size;             /* how far the footprint has grown */
    sb_poll poll;
    void *table; /* the entries so far, laid out in the plan's lines */

    /* Scratch space, which grows as it is needed. */
    sb_polynomials owned, spare;            /* all polynomials, and those that are free for use */
    sb_polynomials failing, falling, fresh; /* those that fail at a cell, leave the list, and join it */
    void *scratch, *corners, *ballots;
    sb_term *heights;
    size_t scratch_room, corner_room, ballot_room, height_room;
    size_t divisor; /* where to start looking for one */

    /* For ahead.h and debts.h. */
    int sweeps;    /* whether this run uses them */
    void *entries; /* the cells' values in reading order, and then zeros */
    int32_t *starts;
    sb_cover *covers;     /* by a hash of the shift */
    sb_polynomial *frame; /* lines without coefficients, or NULL */
    sb_copy *copies;
    void *copied; /* their coefficients, `stride` for each */
    size_t entry_room, start_room, copy_count, copy_room, copied_room, stride;
    size_t age, misses; /* the additions since the frame was made, and those that it did not suit */
};

static inline size_t sb_bms_hash(const sb_bms_plan *plan, int64_t array, uint64_t key) {
    uint64_t mixed = (key ^ key >> 32) * 0x9e3779b97f4a7c15u + (uint64_t)array * 0xc2b2ae3d27d4eb4fu;
    return (size_t)(mixed >> 32) & (plan->buckets - 1);
}

/* The table's line with this key, or NULL. */
static inline const sb_line *sb_bms_line(const sb_bms_plan *plan, int64_t array, uint64_t key) {
    for (size_t bucket = sb_bms_hash(plan, array, key);; bucket = (bucket + 1) & (plan->buckets - 1)) {
        int64_t k = plan->bucket[bucket];
        if (k < 0) return NULL;
        if (plan->lines[k].key == key && plan->line_array[k] == array) return plan->lines + k;
    }
}
