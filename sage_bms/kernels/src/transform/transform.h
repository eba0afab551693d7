/* Number-theoretic transforms in a prime field itself, where p - 1 has enough factors of 2. */
#pragma once

#include "univariate/matrices.h"

/* values[i] becomes the sum of values[j] root^(i j).  The order of the root is `size`, a power of two.
 * The values take eight bytes each, whatever the field's width. */
int sb_word_transform(const sb_field *field, uint64_t *values, size_t size, sb_element root);

/* The length of the cyclic product that gives the coefficients from x^start to before x^stop. */
size_t sb_word_product_size(size_t left, size_t right, size_t start, size_t stop);

/* The product of matrices.h, for factors that are not empty and an `out` that ends no later than their
 * product.  The root has the order above.  It is for SB_PRIME64 fields, where the engine of matrices would
 * take five or more transforms modulo small primes. */
int sb_word_product(const sb_field *field, sb_element root, sb_matrix out, sb_matrix left, sb_matrix right,
                    size_t start, sb_poll *poll);

/* The butterflies of `count` neighbouring blocks, 8 or more values in all, modulo 2^64 - 2^32 + 1. */
void sb_goldilocks_level_avx2(uint64_t *data, size_t half, const uint64_t *roots, size_t count, int inverse);
