/* Block k of a level is a polynomial modulo z^size - w_k^2.  It splits into blocks 2k and 2k + 1 of the next,
 * its remainders by z^(size/2) -+ w_k, so the values come out in bit-reversed order.  The w_k are kept times
 * 2^64, for Montgomery's product. */
#include "transform.h"

/* A product may be WRAPPED terms longer than its transform: those few are found directly. */
enum { CACHED = 2048, WRAPPED = 8 };

static uint64_t times_radix(const sb_field *field, sb_element a) {
    return (uint64_t)(((sb_wide)a << 64) % field->p);
}

/* The size / 2 values w_k: the powers of the root, with the bits of their exponents reversed. */
static void fill_roots(const sb_field *field, uint64_t *roots, size_t size, sb_element root) {
    roots[0] = times_radix(field, 1);
    for (size_t known = 1; 2 * known < size; known *= 2) {
        const uint64_t w = times_radix(field, sb_pow(field, root, size / 4 / known));
        const uint64_t quotient = w * field->montgomery_inverse, p = field->p;
        for (size_t k = 0; k < known; k++) roots[known + k] = sb_montgomery(roots[k], w, quotient, p);
    }
}

/* Split `count` neighbouring blocks, or join their parts into twice the blocks, given the inverses of w_k. */
SB_ALWAYS_INLINE void level(const sb_field *field, uint64_t *data, size_t half, const uint64_t *roots,
                            size_t count, int inverse) {
    const uint64_t p = field->p, reciprocal = field->montgomery_inverse;
#ifdef SB_HAVE_X86
    if (p == 0xffffffff00000001u && half * count >= 4 && (field->simd == SB_AVX2 || field->simd == SB_GFNI)) {
        sb_goldilocks_level_avx2(data, half, roots, count, inverse);
        return;
    }
#endif
    for (size_t k = 0; k < count; k++, data += 2 * half) {
        const uint64_t w = roots[k], quotient = w * reciprocal;
        for (size_t i = 0; i < half; i++) {
            const uint64_t x = data[i];
            const uint64_t y = inverse ? data[half + i] : sb_montgomery(data[half + i], w, quotient, p);
            const uint64_t difference = sb_difference(x, y, p);
            data[i] = sb_difference(x, p - y, p);
            data[half + i] = inverse ? sb_montgomery(difference, w, quotient, p) : difference;
        }
    }
}

/* From a block's coefficients, which are zero from `filled` on, to its values. */
static void forward(const sb_field *field, uint64_t *data, size_t size, const uint64_t *roots, size_t block,
                    size_t filled) {
    const size_t half = size / 2;
    if (size == 1) return;
    if (size <= CACHED && filled > half) {
        for (size_t count = 1; count < size; count *= 2)
            level(field, data, half / count, roots + block * count, count, 0);
        return;
    }
    if (filled > half) level(field, data, half, roots + block, 1, 0);
    else memcpy(data + half, data, half * sizeof *data);
    for (size_t k = 0; k < 2; k++)
        forward(field, data + k * half, half, roots, 2 * block + k, sb_min(filled, half));
}

/* From a block's values to `size` times its coefficients. */
static void backward(const sb_field *field, uint64_t *data, size_t size, const uint64_t *roots,
                     size_t block) {
    const size_t half = size / 2;
    for (size_t k = 0; k < 2 && size > CACHED; k++)
        backward(field, data + k * half, half, roots, 2 * block + k);
    for (size_t count = size > CACHED ? 1 : half; count; count /= 2)
        level(field, data, half / count, roots + block * count, count, 1);
}

int sb_word_transform(const sb_field *field, uint64_t *values, size_t size, sb_element root) {
    uint64_t *roots = malloc((size / 2 + 1) * sizeof *roots);
    if (!roots) return SB_NO_MEMORY;
    fill_roots(field, roots, size, root);
    size_t filled = size;
    while (filled && !values[filled - 1]) filled--;
    forward(field, values, size, roots, 0, filled);
    free(roots);
    for (size_t i = 1, reversed = 0; i < size; i++) {
        reversed ^= size - (size >> __builtin_ctzll(i) >> 1);
        if (i >= reversed) continue;
        const uint64_t value = values[i];
        values[i] = values[reversed];
        values[reversed] = value;
    }
    return SB_OK;
}

size_t sb_word_product_size(size_t left, size_t right, size_t start, size_t stop) {
    const size_t total = left + right - 1;
    size_t size = WRAPPED;
    while (size < left || size < right || (size + WRAPPED < total && (size < stop || size + start < total)))
        size *= 2;
    return size;
}

/* The coefficient of x^power in entry (i, j) of the product, where few terms reach it. */
static sb_element wrapped_coefficient(const sb_field *field, sb_matrix left, sb_matrix right, size_t i,
                                      size_t j, size_t power) {
    sb_element sum = 0;
    for (size_t k = 0; k < left.columns; k++) {
        const uint64_t *f = sb_entry(field, left, i * left.columns + k);
        const uint64_t *g = sb_entry(field, right, k * right.columns + j);
        for (size_t t = power + 1 - right.length; t < left.length; t++)
            sum = sb_add(field, sum, sb_mul(field, f[t], g[power - t]));
    }
    return sum;
}

/* sum += x y / 2^64, entry by entry. */
static void add_word_products(const sb_field *field, uint64_t *sum, const uint64_t *x, const uint64_t *y,
                              size_t n) {
    const uint64_t p = field->p, reciprocal = field->montgomery_inverse;
    for (size_t t = 0; t < n; t++)
        sum[t] = sb_difference(sum[t], p - sb_montgomery(x[t], y[t], y[t] * reciprocal, p), p);
}

int sb_word_product(const sb_field *field, sb_element root, sb_matrix out, sb_matrix left, sb_matrix right,
                    size_t start, sb_poll *poll) {
    const size_t stop = start + out.length, total = left.length + right.length - 1;
    const size_t size = sb_word_product_size(left.length, right.length, start, stop);
    const size_t lefts = sb_entries(left), factors = lefts + sb_entries(right);
    uint64_t *values = calloc((factors + 1) * size + WRAPPED + size / 2, sizeof *values);
    if (!values) return SB_NO_MEMORY;
    uint64_t *sum = values + factors * size, *roots = sum + size + WRAPPED;
    int stopped = 0;
    fill_roots(field, roots, size, root);
    for (size_t e = 0; e < factors && !stopped; e++) {
        const void *f = e < lefts ? sb_entry(field, left, e) : sb_entry(field, right, e - lefts);
        const size_t length = sb_true_length(field, f, e < lefts ? left.length : right.length);
        memcpy(values + e * size, f, length * sizeof *values);
        if (length) forward(field, values + e * size, size, roots, 0, length);
        stopped = sb_interrupted(poll, 32 * size);
    }
    fill_roots(field, roots, size, sb_pow(field, root, size - 1));
    const sb_element scale = times_radix(field, field->p - (field->p - 1) / size);
    for (size_t e = 0; e < sb_entries(out) && !stopped; e++) {
        const size_t i = e / out.columns, j = e % out.columns;
        memset(sum, 0, size * sizeof *sum);
        for (size_t k = 0; k < left.columns; k++)
            add_word_products(field, sum, values + (i * left.columns + k) * size,
                              values + (lefts + k * out.columns + j) * size, size);
        backward(field, sum, size, roots, 0);
        sb_scale(field, sum + sb_min(start, size), scale, sum + sb_min(start, size),
                 sb_min(stop, size) - sb_min(start, size));
        for (size_t power = size; power < total && total <= size + WRAPPED; power++) {
            sum[power] = wrapped_coefficient(field, left, right, i, j, power);
            sum[power - size] = sb_sub(field, sum[power - size], sum[power]);
        }
        memcpy(sb_entry(field, out, e), sum + start, out.length * sizeof *sum);
        stopped = sb_interrupted(poll, 32 * size);
    }
    free(values);
    return stopped ? SB_INTERRUPTED : SB_OK;
}
