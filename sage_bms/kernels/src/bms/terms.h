/* The engine's terms.  Every guard bit of a valid key is clear, so keys are added and subtracted as
 * integers, and one divides another just if no guard is borrowed from. */
#pragma once

#include "state.h"

static inline size_t position_of(const sb_bms_plan *plan, uint64_t key) {
    return key >> plan->position_shift;
}

static inline uint64_t exponent_mask(const sb_bms_plan *plan, size_t variable) {
    return (((uint64_t)1 << plan->bits) - 1) << variable * plan->bits;
}

/* The exponent of a variable other than the last. */
static inline size_t exponent_in(const sb_bms_plan *plan, uint64_t key, size_t variable) {
    return key >> variable * plan->bits & (((uint64_t)1 << plan->bits) - 1);
}

/* The key of a variable other than the last. */
static inline uint64_t variable_key(const sb_bms_plan *plan, size_t variable) {
    return (uint64_t)1 << variable * plan->bits;
}

/* For keys and terms of one position, or of none. */
static inline int key_divides(const sb_bms_plan *plan, uint64_t a, uint64_t b) {
    return (((b | plan->guards) - a) & plan->guards) == plan->guards;
}

static inline int divides(const sb_bms_plan *plan, sb_term a, sb_term b) {
    return a.last <= b.last && key_divides(plan, a.key, b.key);
}

static inline int is_same(sb_term a, sb_term b) { return a.key == b.key && a.last == b.last; }

static inline sb_term minus(sb_term a, sb_term b) { return (sb_term){a.key - b.key, a.last - b.last}; }

static inline int term_less(const sb_bms_plan *plan, sb_term a, sb_term b) {
    size_t n = plan->variables, i = position_of(plan, a.key), j = position_of(plan, b.key);
    for (size_t row = 0; row < plan->order_rows; row++) {
        const int64_t *weights = plan->matrix + row * n;
        int64_t sum = plan->offsets[i * plan->order_rows + row] - plan->offsets[j * plan->order_rows + row];
        if (n) sum += weights[n - 1] * (a.last - b.last);
        for (size_t k = 0; k + 1 < n; k++)
            sum += weights[k] * ((int64_t)exponent_in(plan, a.key, k) - (int64_t)exponent_in(plan, b.key, k));
        if (sum) return sum < 0;
    }
    return i < j;
}
