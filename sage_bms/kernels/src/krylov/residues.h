/* Arithmetic modulo a polynomial in one variable, by the quadratic methods. */
#pragma once

#include "field/field.h"

enum { SB_NOT_COPRIME = 1 };

/* Multiply `count` rows by factor / divisor modulo the monic modulus[0..degree], in place.  The rows, the
 * factor and the divisor have degree + 1 coefficients each, of which the last is zero; degree is positive. */
int sb_scale_residues(const sb_field *field, const void *modulus, size_t degree, const void *factor,
                      const void *divisor, void *rows, size_t count, sb_poll *poll);
