/* The roots in the field of a short polynomial, by the splitting of Cantor and Zassenhaus.
 * A polynomial has `length` coefficients, the last of which is not zero. */
#pragma once

#include "univariate/matrices.h"
#include "univariate/polynomials.h"

static inline void make_monic(const sb_field *field, void *f, size_t length) {
    sb_scale(field, f, sb_inv(field, sb_get(field, f, length - 1)), f, length);
}

/* a = a b modulo the monic f[0..degree], for residues of `degree` terms; `scratch` has twice as many. */
static inline int multiply_modulo(const sb_field *field, void *a, const void *b, const void *f, size_t degree,
                                  void *scratch, sb_poll *poll) {
    memset(scratch, 0, 2 * degree * field->width);
    for (size_t i = 0; i < degree; i++)
        sb_axpy(field, sb_at(field, scratch, i), sb_get(field, a, i), b, degree);
    SB_TRY(sb_divide(field, scratch, 2 * degree - 1, f, degree, poll));
    memcpy(a, scratch, degree * field->width);
    return SB_OK;
}

/* a = (y + shift)^exponent modulo f, for a degree above 1; `scratch` has three times as many terms. */
static inline int residue_power(const sb_field *field, void *a, sb_element shift, uint64_t exponent,
                                const void *f, size_t degree, void *scratch, sb_poll *poll) {
    memset(a, 0, degree * field->width);
    sb_set(field, a, 0, shift), sb_set(field, a, 1, 1);
    const void *base = memcpy(sb_at(field, scratch, 2 * degree), a, degree * field->width);
    for (int bit = 63 - __builtin_clzll(exponent); bit--;) {
        SB_TRY(multiply_modulo(field, a, a, f, degree, scratch, poll));
        if (exponent >> bit & 1) SB_TRY(multiply_modulo(field, a, base, f, degree, scratch, poll));
    }
    return SB_OK;
}

/* g[0..*length) is the monic greatest common divisor of f and the residue a, which is overwritten. */
static inline int common_divisor(const sb_field *field, void *g, size_t *length, void *a, const void *f,
                                 size_t degree, sb_poll *poll) {
    void *larger = memcpy(g, f, (degree + 1) * field->width), *smaller = a;
    *length = degree + 1;
    for (size_t rest; (rest = sb_true_length(field, smaller, *length - 1)); *length = rest) {
        void *divided = larger;
        make_monic(field, smaller, rest);
        SB_TRY(sb_divide(field, divided, *length, smaller, rest - 1, poll));
        larger = smaller, smaller = divided;
    }
    memmove(g, larger, *length * field->width);
    return SB_OK;
}

/* A residue that vanishes at about half of the roots of f.  Some trial separates any two of them. */
static inline int separator(const sb_field *field, void *a, uint64_t trial, const void *f, size_t degree,
                            void *scratch, sb_poll *poll) {
    if (field->p > 2) {
        SB_TRY(residue_power(field, a, trial % field->q, field->q / 2, f, degree, scratch, poll));
        sb_add_to(field, a, 0, field->p - 1);
        return SB_OK;
    }
    memset(a, 0, degree * field->width); /* the trace of y times an element of the basis */
    for (unsigned i = 0; i < field->degree; i++) {
        SB_TRY(multiply_modulo(field, a, a, f, degree, scratch, poll));
        sb_add_to(field, a, 1, (sb_element)1 << trial % field->degree);
    }
    return SB_OK;
}

/* Append the roots of a monic f with distinct linear factors, and overwrite it. */
static inline int split(const sb_field *field, sb_element *roots, size_t *count, void *f, size_t degree,
                        uint64_t trial, sb_poll *poll) {
    char *g = malloc(5 * (degree + 1) * field->width);
    if (!g) return SB_NO_MEMORY;
    void *a = sb_at(field, g, degree + 1), *scratch = sb_at(field, a, degree);
    int status = SB_OK;
    for (size_t length; degree > 1 && !status;) {
        status = separator(field, a, trial++, f, degree, scratch, poll);
        if (!status) status = common_divisor(field, g, &length, a, f, degree, poll);
        if (status || length == 1 || length > degree) continue;
        status = sb_divide(field, f, degree + 1, g, length - 1, poll);
        f = sb_at(field, f, length - 1), degree -= length - 1;
        if (!status) status = split(field, roots, count, g, length - 1, trial, poll);
    }
    if (degree == 1) roots[(*count)++] = sb_neg(field, sb_get(field, f, 0));
    free(g);
    return status;
}

/* The distinct roots of f[0..degree], which is made monic. */
static inline int field_roots(const sb_field *field, sb_element *roots, size_t *count, void *f, size_t degree,
                              sb_poll *poll) {
    make_monic(field, f, degree + 1);
    *count = degree == 1;
    if (degree == 1) roots[0] = sb_neg(field, sb_get(field, f, 0));
    if (degree <= 1) return SB_OK;
    char *g = malloc(5 * (degree + 1) * field->width);
    if (!g) return SB_NO_MEMORY;
    void *a = sb_at(field, g, degree + 1), *scratch = sb_at(field, a, degree);
    size_t length;
    int status = residue_power(field, a, 0, field->q, f, degree, scratch, poll);
    sb_add_to(field, a, 1, field->p - 1);
    if (!status) status = common_divisor(field, g, &length, a, f, degree, poll);
    if (!status) status = split(field, roots, count, g, length - 1, 0, poll);
    free(g);
    return status;
}
