/* Light words of a code with sparse checks, grown one place at a time from a check that fails.
 *
 * Each node of the search owns an interval of ranks, which it divides evenly among its children.  A node
 * whose interval is too short for that belongs, with all below it, to the rank at which it begins. */
#pragma once

#include "field/field.h"

#define SB_CLUSTER_RANKS ((uint64_t)1 << 62)

typedef struct {
    const sb_field *field;
    size_t n, checks, orbits;
    const int64_t *column_starts, *column_checks; /* the matrix by columns, with `entries` */
    const void *entries;
    const int64_t *row_starts, *row_places; /* its support by rows */
    const int64_t *orbit;                   /* of each place: the orbits are searched in this order */
} sb_sparse_checks;

/* Look for a word of at most `weight` symbols, at the ranks from *from up to `to`, and write it to `word`,
 * which is zero before.  Stop after about *nodes nodes; set *from to the rank reached and *nodes to those
 * visited. */
int sb_grow_clusters(const sb_sparse_checks *H, size_t weight, uint64_t *from, uint64_t to, uint64_t *nodes,
                     void *word, sb_poll *poll);
