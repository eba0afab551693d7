/* Coefficients: elements of a finite field, or exact fractions of 31 bits, which fail when they outgrow them.
 */
#pragma once

#include "state.h"

static inline int64_t res_numerator(sb_element a) { return (int32_t)(uint32_t)a; }
static inline int64_t res_denominator(sb_element a) { return (int64_t)(a >> 32) + 1; }

/* The denominator is positive. */
static inline sb_element res_fraction(res_worker *worker, int64_t numerator, int64_t denominator) {
    if (denominator > 1) {
        int64_t common = denominator;
        for (int64_t rest = llabs(numerator), next; rest; common = rest, rest = next) next = common % rest;
        numerator /= common;
        denominator /= common;
    }
    if ((llabs(numerator) | denominator) >> 31) res_fail(worker, RES_OVERFLOW);
    return (uint64_t)(denominator - 1) << 32 | (uint32_t)numerator;
}

SB_ALWAYS_INLINE sb_element res_mul(res_worker *worker, sb_element a, sb_element b) {
    if (worker->field->q) return sb_mul(worker->field, a, b);
    return res_fraction(worker, res_numerator(a) * res_numerator(b), res_denominator(a) * res_denominator(b));
}

/* a + b c */
SB_ALWAYS_INLINE sb_element res_add_product(res_worker *worker, sb_element a, sb_element b, sb_element c) {
    const sb_field *field = worker->field;
    if (field->kind == SB_PRIME16 || field->kind == SB_PRIME32) return sb_reduce(field, a + b * c);
    if (field->q) return sb_add(field, a, sb_mul(field, b, c));
    if (!((a | b | c) >> 32))
        return res_fraction(worker, res_numerator(a) + res_numerator(b) * res_numerator(c), 1);
    b = res_mul(worker, b, c);
    return res_fraction(worker, res_numerator(a) * res_denominator(b) + res_numerator(b) * res_denominator(a),
                        res_denominator(a) * res_denominator(b));
}

SB_ALWAYS_INLINE sb_element res_neg(const res_worker *worker, sb_element a) {
    return worker->field->q ? sb_neg(worker->field, a) : a >> 32 << 32 | (uint32_t)-res_numerator(a);
}

static inline sb_element res_inv(res_worker *worker, sb_element a) {
    if (a == 1 || a == res_neg(worker, 1)) return a;
    if (worker->field->q) return sb_inv(worker->field, a);
    int64_t numerator = res_numerator(a);
    return res_fraction(worker, numerator < 0 ? -res_denominator(a) : res_denominator(a), llabs(numerator));
}
