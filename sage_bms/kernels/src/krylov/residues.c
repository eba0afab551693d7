/* Euclid's algorithm inverts the divisor.  A product is a combination of the iterates of one factor under
 * multiplication by the variable, and all rows share those. */
#include "residues.h"

/* A remainder of `length` coefficients, which is the divisor times a cofactor of `reach` coefficients. */
typedef struct {
    void *rest, *cofactor;
    size_t length, reach;
} euclid_row;

/* `work` holds 4 (degree + 1) zeros. */
static int invert_residue(const sb_field *field, const void *modulus, size_t degree, const void *divisor,
                          void *inverse, void *work, sb_poll *poll) {
    const size_t n = degree + 1;
    euclid_row above = {work, sb_at(field, work, n), n, 0};
    euclid_row below = {sb_at(field, work, 2 * n), sb_at(field, work, 3 * n), degree, 1};
    memcpy(above.rest, modulus, n * field->width);
    memcpy(below.rest, divisor, degree * field->width);
    sb_set(field, below.cofactor, 0, 1);
    for (;;) {
        while (below.length && !sb_get(field, below.rest, below.length - 1)) below.length--;
        if (!below.length) return SB_NOT_COPRIME;
        const sb_element unit = sb_inv(field, sb_get(field, below.rest, below.length - 1));
        if (below.length == 1) {
            sb_scale(field, inverse, unit, below.cofactor, degree);
            return SB_OK;
        }
        above.reach = below.reach + above.length - below.length;
        for (; above.length >= below.length; above.length--) {
            const size_t shift = above.length - below.length;
            sb_element c = sb_neg(field, sb_mul(field, unit, sb_get(field, above.rest, above.length - 1)));
            sb_axpy(field, sb_at(field, above.rest, shift), c, below.rest, below.length);
            sb_axpy(field, sb_at(field, above.cofactor, shift), c, below.cofactor, below.reach);
            if (sb_interrupted(poll, n)) return SB_INTERRUPTED;
        }
        const euclid_row reduced = above;
        above = below;
        below = reduced;
    }
}

/* `work` has room for (count + 2) (degree + 1) elements.  The iterate slides down its first two rows. */
static int multiply_residues(const sb_field *field, const void *modulus, size_t degree, const void *factor,
                             void *rows, size_t count, void *work, sb_poll *poll) {
    const size_t n = degree + 1;
    void *sums = sb_at(field, work, 2 * n);
    memset(work, 0, (count + 2) * n * field->width);
    memcpy(sb_at(field, work, degree), factor, degree * field->width);
    for (size_t k = 0; k < degree; k++) {
        void *iterate = sb_at(field, work, degree - k);
        sb_axpy(field, iterate, sb_neg(field, sb_get(field, iterate, degree)), modulus, degree);
        for (size_t i = 0; i < count; i++)
            sb_axpy(field, sb_at(field, sums, i * n), sb_get(field, rows, i * n + k), iterate, degree);
        if (sb_interrupted(poll, (count + 1) * n)) return SB_INTERRUPTED;
    }
    memcpy(rows, sums, count * n * field->width);
    return SB_OK;
}

int sb_scale_residues(const sb_field *field, const void *modulus, size_t degree, const void *factor,
                      const void *divisor, void *rows, size_t count, sb_poll *poll) {
    const size_t n = degree + 1;
    void *inverse = calloc((count + 6) * n, field->width);
    if (!inverse) return SB_NO_MEMORY;
    void *scale = sb_at(field, inverse, n), *work = sb_at(field, inverse, 2 * n);
    memcpy(scale, factor, degree * field->width);
    int status = invert_residue(field, modulus, degree, divisor, inverse, work, poll);
    if (!status) status = multiply_residues(field, modulus, degree, inverse, scale, 1, work, poll);
    if (!status) status = multiply_residues(field, modulus, degree, scale, rows, count, work, poll);
    free(inverse);
    return status;
}
