/* Wu's algorithm for one word of a Reed-Solomon code: see codes/lists/wu.py. */
#pragma once

#include "univariate/matrices.h"
#include "univariate/power_table.h"

typedef struct {
    const sb_engine *engine;
    const sb_power_table *locators;
    size_t checks, radius, multiplicity, degree;
    const uint8_t *erased; /* at most `checks` places */
    uint8_t *errors;       /* room for `degree` > 0 masks of the places */
    size_t count;          /* how many of them are written */
} sb_wu_task;

/* Find the sets of places that may be in error, for the products of a word with the code's multipliers. */
int sb_wu_errors(sb_wu_task *task, const void *weighted, sb_poll *poll);
