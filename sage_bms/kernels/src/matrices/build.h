/* The engine's vector routines, for the instruction set that simd.h names. */
#include "fourier.h"

#define SB_BITS 8
#include "binary_points.h"
#define SB_BITS 16
#include "binary_points.h"

SB_TARGET static void binary_points(const sb_field *field, void *out, const void *left, const void *right,
                                    size_t inner, size_t columns, size_t lanes) {
    if (field->width == 1) binary_row8(field, out, left, right, inner, columns, lanes);
    else binary_row16(field, out, left, right, inner, columns, lanes);
}

/* z[i] = x[i] points[i].  Below 2^15, points[n + i] is floor(points[i] 2^16 / p), for Shoup's method. */
SB_TARGET static void times_points(const sb_field *field, void *z, const void *x, const void *points,
                                   size_t n) {
    sb_mul_entries(field, z, x, points, n);
}

const sb_engine_build SB_NAME(sb_engine_build) = {fourier_product, binary_points, times_points};
