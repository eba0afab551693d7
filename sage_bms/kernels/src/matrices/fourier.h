/* Products over GF(p) by number-theoretic transforms, for the instruction set that simd.h names.
 *
 * Block k of a level is a polynomial modulo z^size - w_k^2.  It splits into blocks 2k and 2k + 1 of the next,
 * its remainders by z^(size/2) -+ w_k.  Only as many points are computed as the product has coefficients,
 * after van der Hoeven, "The truncated Fourier transform and applications".  With several primes, the
 * product is taken over the integers, and put together by Garner's method. */
#pragma once

#include "engine.h"
#include "field/simd.h"

#ifdef SB_LANES
typedef sb_u32 residues;
typedef struct {
    sb_u64 even, odd;
} residue_sums;

SB_INLINE residues least_residues(residues a, residues b) { return sb_min32(a, b); }
SB_INLINE residue_sums add_products(residue_sums sums, residues a, residues b) {
    return (residue_sums){sums.even + sb_mul32((sb_u64)a, (sb_u64)b),
                          sums.odd + sb_mul32((sb_u64)a >> 32, (sb_u64)b >> 32)};
}
SB_INLINE residues high_halves(residue_sums sums) {
    return (residues)(sums.even >> 32 | (sums.odd & 0xffffffff00000000u));
}
SB_INLINE residues low_halves(residue_sums sums) {
    return (residues)((sums.even & 0xffffffffu) | sums.odd << 32);
}
/* Modulo p 2^32, from below twice that. */
SB_INLINE residue_sums fold_sums(residue_sums sums, uint32_t p) {
    const sb_u64 bound = (sb_u64){0} + ((uint64_t)p << 32);
    return (residue_sums){(sb_u64)sb_min32((sb_u32)sums.even, (sb_u32)(sums.even - bound)),
                          (sb_u64)sb_min32((sb_u32)sums.odd, (sb_u32)(sums.odd - bound))};
}

/* zip_residues takes the lanes of two vectors in turn, and unzip_residues undoes it.
 * repeat_residues repeats the first 2, 4, ... lanes of a vector. */
#ifdef SB_FOR_AVX2
SB_INLINE void zip_residues(residues *a, residues *b) {
    __m256i low = _mm256_unpacklo_epi32((__m256i)*a, (__m256i)*b);
    __m256i high = _mm256_unpackhi_epi32((__m256i)*a, (__m256i)*b);
    *a = (residues)_mm256_permute2x128_si256(low, high, 0x20);
    *b = (residues)_mm256_permute2x128_si256(low, high, 0x31);
}
SB_INLINE void unzip_residues(residues *a, residues *b) {
    __m256 low = (__m256)_mm256_permute2x128_si256((__m256i)*a, (__m256i)*b, 0x20);
    __m256 high = (__m256)_mm256_permute2x128_si256((__m256i)*a, (__m256i)*b, 0x31);
    *a = (residues)_mm256_shuffle_ps(low, high, 0x88);
    *b = (residues)_mm256_shuffle_ps(low, high, 0xdd);
}
#else
SB_INLINE void zip_residues(residues *a, residues *b) {
    const uint32x4_t x = (uint32x4_t)*a, y = (uint32x4_t)*b;
    *a = (residues)vzip1q_u32(x, y), *b = (residues)vzip2q_u32(x, y);
}
SB_INLINE void unzip_residues(residues *a, residues *b) {
    const uint32x4_t x = (uint32x4_t)*a, y = (uint32x4_t)*b;
    *a = (residues)vuzp1q_u32(x, y), *b = (residues)vuzp2q_u32(x, y);
}
#endif
SB_INLINE residues repeat_residues(const uint32_t *first, size_t count) {
    uint64_t pair;
    memcpy(&pair, first, sizeof pair);
    return count == 2   ? (residues)((sb_u64){0} + pair)
           : count == 4 ? (residues)sb_make_table((const uint8_t *)first)
                        : (residues)sb_load(first);
}
#else
#define SB_INLINE SB_ALWAYS_INLINE
typedef uint32_t residues;
typedef uint64_t residue_sums;

SB_INLINE residues least_residues(residues a, residues b) { return a < b ? a : b; }
SB_INLINE residue_sums add_products(residue_sums sums, residues a, residues b) {
    return sums + (uint64_t)a * b;
}
SB_INLINE residues high_halves(residue_sums sums) { return (residues)(sums >> 32); }
SB_INLINE residues low_halves(residue_sums sums) { return (residues)sums; }
SB_INLINE residue_sums fold_sums(residue_sums sums, uint32_t p) {
    return sums >> 32 >= p ? sums - ((uint64_t)p << 32) : sums;
}
#endif
typedef residues stored_residues __attribute__((aligned(4), may_alias));
enum { RESIDUES = sizeof(residues) / 4, CACHED_RESIDUES = 1024 };

/* A multiplier w in each lane, with floor(w 2^32 / p) for Shoup's method. */
typedef struct {
    residues w, quotient;
} residue_factor;

/* The w_k and their quotients; then the same for their inverses. */
typedef struct {
    uint32_t p, *w[2], *quotients[2];
} root_tables;

SB_INLINE residues all_residues(uint32_t a) { return (residues){0} + a; }
SB_INLINE residues add_residues(residues a, residues b, uint32_t p) {
    return least_residues(a + b, a + b - p);
}
SB_INLINE residues sub_residues(residues a, residues b, uint32_t p) {
    return least_residues(a - b, a - b + p);
}

/* Montgomery's reduction: 2^-32 times sums below p 2^32. */
SB_INLINE residues reduce_sums(residue_sums sums, uint32_t p, uint32_t inverse) {
    const residue_sums multiple =
        add_products((residue_sums){0}, low_halves(sums) * inverse, all_residues(p));
    return sub_residues(high_halves(sums), high_halves(multiple), p);
}

/* x need not be reduced. */
SB_INLINE residues times_factor(residues x, residue_factor c, uint32_t p) {
    residues product = x * c.w - high_halves(add_products((residue_sums){0}, x, c.quotient)) * p;
    return least_residues(product, product - p);
}

SB_INLINE residue_factor constant_factor(uint32_t c, uint32_t p) {
    return (residue_factor){all_residues(c), all_residues((uint32_t)(((uint64_t)c << 32) / p))};
}

SB_INLINE residue_factor root_factor(const root_tables *tables, int inverse, size_t block) {
    return (residue_factor){all_residues(tables->w[inverse][block]),
                            all_residues(tables->quotients[inverse][block])};
}

/* y = c x modulo p, plus y itself if `add`, on whole vectors that cover n numbers. */
SB_INLINE void combine_residues(uint32_t *y, residue_factor c, const uint32_t *x, size_t n, uint32_t p,
                                int add) {
    for (size_t i = 0; i < n; i += RESIDUES) {
        stored_residues *target = (stored_residues *)(y + i);
        residues product = times_factor(*(const stored_residues *)(x + i), c, p);
        *target = add ? add_residues(*target, product, p) : product;
    }
}

SB_TARGET static void fill_root_tables(root_tables *tables, const sb_fourier_prime *prime, size_t count) {
    const uint32_t p = tables->p = prime->p;
    for (int inverse = 0; inverse < 2; inverse++) {
        uint32_t *w = tables->w[inverse], *quotients = tables->quotients[inverse];
        w[0] = 1;
        for (size_t known = 1, level = 2; known < count; known *= 2, level++)
            combine_residues(w + known, constant_factor(prime->roots[inverse][level], p), w,
                             sb_min(known, count - known), p, 0);
        combine_residues(quotients, constant_factor(prime->radix, p), w, count, p, 0);
        for (size_t k = 0; k < count; k++) quotients[k] *= -prime->inverse;
    }
}

/* Split a block, or join its parts into twice the block. */
SB_INLINE void butterfly_residues(residues *low, residues *high, residue_factor c, uint32_t p, int inverse) {
    residues x = *low, y = inverse ? *high : times_factor(*high, c, p);
    *low = add_residues(x, y, p);
    *high = inverse ? times_factor(x - y + p, c, p) : sub_residues(x, y, p);
}

SB_INLINE void butterfly_block(const root_tables *tables, uint32_t *data, size_t half, size_t block,
                               int inverse) {
    const residue_factor c = root_factor(tables, inverse, block);
    const uint32_t p = tables->p;
    stored_residues *low = (stored_residues *)data, *high = (stored_residues *)(data + half);
    for (size_t i = 0; i < half / RESIDUES; i++) {
        residues x = low[i], y = high[i];
        butterfly_residues(&x, &y, c, p, inverse);
        low[i] = x, high[i] = y;
    }
}

#ifdef SB_LANES
/* One of the levels within vectors, on which each pair of vectors holds `count` blocks. */
SB_INLINE void butterfly_lanes(const root_tables *tables, uint32_t *data, size_t pairs, size_t first,
                               size_t count, int inverse) {
    stored_residues *at = (stored_residues *)data;
    const uint32_t p = tables->p, *w = tables->w[inverse], *quotients = tables->quotients[inverse];
    for (size_t k = first * count; k < (first + pairs) * count; k += count, at += 2) {
        residue_factor c = {repeat_residues(w + k, count), repeat_residues(quotients + k, count)};
        residues x = at[0], y = at[1];
        if (!inverse) zip_residues(&x, &y);
        butterfly_residues(&x, &y, c, p, inverse);
        if (inverse) unzip_residues(&x, &y);
        at[0] = x, at[1] = y;
    }
}
#endif

/* The whole transform of a block that fits in the cache, level by level. */
SB_INLINE void transform_cached(const root_tables *shared, uint32_t *data, size_t size, size_t block,
                                int inverse) {
    const root_tables copy = *shared, *tables = &copy; /* so that no store can be thought to change it */
    const size_t pairs = size / RESIDUES / 2;
    for (size_t blocks = 1, half = size / 2; !inverse && blocks <= pairs; blocks *= 2, half /= 2)
        for (size_t k = 0; k < blocks; k++)
            butterfly_block(tables, data + 2 * half * k, half, block * blocks + k, 0);
#ifdef SB_LANES
    butterfly_lanes(tables, data, pairs, block * pairs, inverse ? RESIDUES : 2, inverse);
    if (RESIDUES == 8) butterfly_lanes(tables, data, pairs, block * pairs, 4, inverse);
    butterfly_lanes(tables, data, pairs, block * pairs, inverse ? 2 : RESIDUES, inverse);
#endif
    for (size_t blocks = pairs, half = RESIDUES; inverse && blocks; blocks /= 2, half *= 2)
        for (size_t k = 0; k < blocks; k++)
            butterfly_block(tables, data + 2 * half * k, half, block * blocks + k, 1);
}

/* From a block's coefficients, which are zero from `filled` on, to its first values. */
SB_TARGET static void fourier_forward(const root_tables *tables, uint32_t *data, size_t size, size_t block,
                                      size_t points, size_t filled) {
    const size_t half = size / 2;
    if (size == SB_FOURIER_UNIT || (size <= CACHED_RESIDUES && points == size && filled > half)) {
        transform_cached(tables, data, size, block, 0);
        return;
    }
    /* Where the upper half is zero, both remainders are the lower half. */
    const size_t both = filled > half ? sb_round_up(filled - half, RESIDUES) : 0;
    const residue_factor c = root_factor(tables, 0, block);
    const uint32_t p = tables->p;
    stored_residues *low = (stored_residues *)data, *high = (stored_residues *)(data + half);
    for (size_t i = 0; i < both / RESIDUES; i++) {
        residues x = low[i], y = high[i];
        butterfly_residues(&x, &y, c, p, 0);
        low[i] = x, high[i] = y;
    }
    if (points > half) {
        memcpy(data + half + both, data + both, 4 * (half - both));
        fourier_forward(tables, data + half, half, 2 * block + 1, points - half, sb_min(filled, half));
    }
    fourier_forward(tables, data, half, 2 * block, sb_min(points, half), sb_min(filled, half));
}

/* From a block's first values, followed by `size` times its other coefficients, to that multiple of all. */
SB_TARGET static void fourier_inverse(const root_tables *tables, uint32_t *data, size_t size, size_t block,
                                      size_t points) {
    if (size <= CACHED_RESIDUES && points == size) {
        transform_cached(tables, data, size, block, 1);
        return;
    }
    const uint32_t p = tables->p;
    const size_t half = size / 2, vectors = half / RESIDUES;
    const residue_factor c = root_factor(tables, 0, block);
    stored_residues *low = (stored_residues *)data, *high = low + vectors;
    if (points >= half) {
        fourier_inverse(tables, data, half, 2 * block, half);
        for (size_t i = (points - half) / RESIDUES; i < vectors; i++)
            high[i] = sub_residues(low[i], times_factor(high[i], c, p), p);
        if (points > half) fourier_inverse(tables, data + half, half, 2 * block + 1, points - half);
        butterfly_block(tables, data, half, block, 1);
        return;
    }
    for (size_t i = 0; i < vectors; i++) {
        high[i] = times_factor(high[i], c, p);
        residues sum = add_residues(low[i], high[i], p);
        if (i >= points / RESIDUES) low[i] = (sum + (-(sum & 1) & p)) >> 1;
    }
    fourier_inverse(tables, data, half, 2 * block, points);
    const residue_factor back = root_factor(tables, 1, block);
    for (size_t i = 0; i < vectors; i++) {
        low[i] = sub_residues(add_residues(low[i], low[i], p), high[i], p);
        high[i] = times_factor(high[i], back, p);
    }
}

/* 2^-32 times `count` entries of a row of a product, at a vector of points.  Entries are a unit apart. */
SB_INLINE void fourier_dots(const sb_fourier_prime *prime, uint32_t *out, const uint32_t *row,
                            const uint32_t *right, size_t inner, size_t columns, size_t period,
                            size_t count) {
    const uint32_t p = prime->p;
    residue_sums sums[4] = {0};
    for (size_t k = 0; k < inner;) {
        for (size_t stop = sb_min(inner, k + period); k < stop; k++)
            for (size_t j = 0; j < count; j++)
                sums[j] =
                    add_products(sums[j], *(const stored_residues *)(row + k * SB_FOURIER_UNIT),
                                 *(const stored_residues *)(right + (k * columns + j) * SB_FOURIER_UNIT));
        for (size_t j = 0; j < count; j++) sums[j] = fold_sums(sums[j], p);
    }
    for (size_t j = 0; j < count; j++)
        *(stored_residues *)(out + j * SB_FOURIER_UNIT) = reduce_sums(sums[j], p, prime->inverse);
}

/* One row of a product, at a unit of points.  A sum of `period` products is below p 2^32. */
SB_INLINE void fourier_row(const sb_fourier_prime *prime, uint32_t *out, const uint32_t *row,
                           const uint32_t *right, size_t inner, size_t columns, size_t period) {
    for (size_t lane = 0; lane < SB_FOURIER_UNIT; lane += RESIDUES) {
        size_t at = lane, end = columns * SB_FOURIER_UNIT;
        for (; at + 3 * SB_FOURIER_UNIT < end; at += 4 * SB_FOURIER_UNIT)
            fourier_dots(prime, out + at, row + lane, right + at, inner, columns, period, 4);
        for (; at < end; at += SB_FOURIER_UNIT)
            fourier_dots(prime, out + at, row + lane, right + at, inner, columns, period, 1);
    }
}

/* data[0..size) becomes f modulo the prime, and zeros.  `spare` is as long. */
SB_TARGET static void load_residues(const sb_fourier_prime *prime, const sb_field *field, uint32_t *data,
                                    uint32_t *spare, size_t size, const void *f, size_t length) {
    const uint32_t p = prime->p;
    if (field->width == 4) memcpy(data, f, 4 * length);
    else if (field->width == 2)
        for (size_t i = 0; i < length; i++) data[i] = ((const uint16_t *)f)[i];
    else
        for (size_t i = 0; i < length; i++) {
            data[i] = (uint32_t)((const uint64_t *)f)[i];
            spare[i] = (uint32_t)(((const uint64_t *)f)[i] >> 32);
        }
    if (field->p > p) combine_residues(data, constant_factor(1, p), data, length, p, 0);
    if (field->width == 8) combine_residues(data, constant_factor(prime->radix, p), spare, length, p, 1);
    memset(data + length, 0, 4 * (size - length));
}

/* f is the sum of places[k] times the digits from k stride on, modulo the field's prime. */
SB_TARGET static void store_digits(const sb_field *field, void *f, size_t length, const uint32_t *digits,
                                   size_t stride, const uint64_t *places, size_t count, uint32_t *spare) {
    if (field->p >> 31) {
        for (size_t i = 0; i < length; i++) {
            sb_wide sum = 0;
            for (size_t k = 0; k < count; k++) sum += (sb_wide)places[k] * digits[k * stride + i];
            sb_set(field, f, i, (sb_element)(sum % field->p));
        }
        return;
    }
    const uint32_t p = (uint32_t)field->p;
    for (size_t k = 0; k < count; k++)
        combine_residues(spare, constant_factor((uint32_t)places[k], p), digits + k * stride, length, p,
                         k > 0);
    if (field->width == 4) memcpy(f, spare, 4 * length);
    else
        for (size_t i = 0; i < length; i++) ((uint16_t *)f)[i] = (uint16_t)spare[i];
}

SB_TARGET static int fourier_product(const sb_fourier_prime *primes, size_t count, const sb_field *field,
                                     sb_matrix out, sb_matrix left, sb_matrix right, size_t start,
                                     sb_poll *poll) {
    enum { UNIT = SB_FOURIER_UNIT };
    const size_t points = sb_round_up(left.length + right.length - 1, UNIT);
    const size_t size = (size_t)1 << sb_levels(points), lefts = sb_entries(left), outs = sb_entries(out);
    const size_t factors = lefts + sb_entries(right), kept = sb_round_up(out.length, UNIT);
    /* The values of all entries at a unit of points lie together; an odd stride spreads them in the cache. */
    const size_t stride = ((factors > outs ? factors : outs) | 1) * UNIT, table = points / 2 + UNIT;
    const size_t scratch = (size > outs * UNIT ? size : outs * UNIT) + UNIT;
    uint32_t *memory = malloc(
        4 * (points / UNIT * stride + 2 * scratch + 4 * table + (outs * (count - 1) + count) * kept + UNIT));
    if (!memory) return SB_NO_MEMORY;
    uint32_t *values = memory + -(uintptr_t)memory % 64 / 4, *data = values + points / UNIT * stride;
    uint32_t *spare = data + scratch, *roots = spare + scratch, *digits = roots + 4 * table;
    root_tables tables = {0, {roots, roots + table}, {roots + 2 * table, roots + 3 * table}};
    uint64_t places[SB_FOURIER_PRIMES] = {1};
    int stopped = 0;
    for (size_t k = 0; k < count && !stopped; k++) {
        const sb_fourier_prime *prime = primes + k;
        const uint32_t p = prime->p;
        fill_root_tables(&tables, prime, points / 2);
        for (size_t e = 0; e < factors && !stopped; e++) {
            const void *f = e < lefts ? sb_entry(field, left, e) : sb_entry(field, right, e - lefts);
            const size_t length = sb_true_length(field, f, e < lefts ? left.length : right.length);
            load_residues(prime, field, data, spare, size, f, length);
            if (length) fourier_forward(&tables, data, size, 0, points, length);
            for (size_t u = 0; u < points / UNIT; u++)
                memcpy(values + u * stride + e * UNIT, data + u * UNIT, 4 * UNIT);
            stopped = sb_interrupted(poll, 8 * size);
        }
        const size_t period = UINT32_MAX / p;
        for (uint32_t *unit = values; unit < data && !stopped; unit += stride) {
            for (size_t i = 0; i < out.rows; i++)
                fourier_row(prime, data + i * out.columns * UNIT, unit + i * left.columns * UNIT,
                            unit + lefts * UNIT, left.columns, out.columns, period);
            memcpy(unit, data, 4 * UNIT * outs);
            stopped = sb_interrupted(poll, UNIT * outs * left.columns);
        }
        /* Digit k is the residue, less the value of the digits before it, over its place. */
        residue_factor weights[SB_FOURIER_PRIMES];
        uint64_t weight = prime->garner;
        weights[k] = constant_factor((uint32_t)(weight * prime->radix % p * (p - (p - 1) / size) % p), p);
        for (size_t j = 0; j < k; weight = weight * primes[j++].p % p)
            weights[j] = constant_factor((uint32_t)(p - weight), p);
        if (k) places[k] = (uint64_t)((sb_wide)places[k - 1] * primes[k - 1].p % field->p);
        for (size_t e = 0; e < outs && !stopped; e++) {
            for (size_t u = 0; u < points / UNIT; u++)
                memcpy(data + u * UNIT, values + u * stride + e * UNIT, 4 * UNIT);
            memset(data + points, 0, 4 * (size - points));
            fourier_inverse(&tables, data, size, 0, points);
            /* The last digit is used at once, and takes the room of the entry before. */
            uint32_t *own = digits + (outs - 1 - e) * (count - 1) * kept, *digit = own + k * kept;
            combine_residues(digit, weights[k], data + start, out.length, p, 0);
            for (size_t j = 0; j < k; j++)
                combine_residues(digit, weights[j], own + j * kept, out.length, p, 1);
            if (k + 1 == count)
                store_digits(field, sb_entry(field, out, e), out.length, own, kept, places, count, spare);
            stopped = sb_interrupted(poll, 8 * size);
        }
    }
    free(memory);
    return stopped ? SB_INTERRUPTED : SB_OK;
}
