/* Hard decisions: the likeliest symbol at each place, the runner-up, and how far apart they are.
 *
 * Of equally likely symbols the least comes first.  Each routine returns 0 if a number is unfit. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* `probabilities` holds q for each place, finite and not negative.  The ratio is the second's over the
 * first's, and 1 where all are zero. */
int sb_decide_symbols(const double *probabilities, size_t places, size_t q, uint64_t *first, uint64_t *second,
                      double *ratios);

/* `llrs` holds m numbers for each place, none of them NaN: log P(0)/P(1) of each bit, lowest first.
 * The gap is the least of their sizes. */
int sb_decide_bits(const double *llrs, size_t places, size_t m, uint64_t *first, uint64_t *second,
                   double *gaps);
