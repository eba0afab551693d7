/* The roots of Q(x, y) among the power series in x: see codes/lists/roots.py. */
#pragma once

#include "univariate/matrices.h"

/* Q is a nonzero column, whose row j is the coefficient of y^j.  Write to `roots` fewer than q.rows series of
 * `precision` > 0 terms, among which are the beginnings of all its roots, and to `count` how many they are.
 */
int sb_series_roots(const sb_field *field, void *roots, size_t *count, sb_matrix q, size_t precision,
                    sb_poll *poll);
