/* Finite fields for the kernels.
 *
 * An element is the integer whose base-p digits are its coefficients, stored in `width` bytes.
 * Everything here is inline or reached through the field's own pointers, so that any kernel
 * can use a field without linking to the code that made it.  A field is read-only once made,
 * and elements are trusted to lie in it: the bridge checks them on their way in. */
#pragma once

#include "call.h"
#include "isa.h"

typedef uint64_t sb_element;
__extension__ typedef unsigned __int128 sb_wide;

typedef enum {
    SB_BINARY8,  /* GF(2^m), m <= 8: one byte */
    SB_BINARY16, /* GF(2^m), m <= 16: two bytes */
    SB_ZECH,     /* GF(p^m), p odd, m > 1, at most 2^16 elements: two bytes */
    SB_PRIME16,  /* GF(p), 2 < p < 2^15: two bytes */
    SB_PRIME32,  /* GF(p), p < 2^31: four bytes */
    SB_PRIME64,  /* GF(p), p < 2^64: eight bytes, and no bit to spare */
    SB_KINDS
} sb_kind;

typedef struct sb_field sb_field;

/* Operations on n elements.  An output is one of the inputs or overlaps none of them. */
typedef struct {
    /* y += c x */
    void (*axpy)(const sb_field *field, void *y, sb_element c, const void *x, size_t n);
    /* y = c x */
    void (*scale)(const sb_field *field, void *y, sb_element c, const void *x, size_t n);
    /* z[i] = x[i] y[i] */
    void (*mul)(const sb_field *field, void *z, const void *x, const void *y, size_t n);
    sb_element (*dot)(const sb_field *field, const void *x, const void *y, size_t n);
    /* y[i] += the sum of c[k] x[starts[k] + i] for k < count; y overlaps none of those rows */
    void (*add_rows)(const sb_field *field, void *y, const void *c, const void *x, const int32_t *starts,
                     size_t count, size_t n);
} sb_vector_routines;

struct sb_field {
    sb_kind kind;
    sb_simd simd;
    uint64_t p, q;
    unsigned degree;
    size_t width;
    sb_vector_routines routines;

    /* Prime kinds. */
    uint64_t barrett;            /* floor(2^64 / p) */
    unsigned shift;              /* the leading zeros of p */
    uint64_t reciprocal;         /* floor(2^128 / (p 2^shift)) - 2^64 */
    uint64_t montgomery_inverse; /* of p, modulo 2^64 */
    uint64_t montgomery_square;  /* 2^(2b) modulo p, where an element is stored in b bits */

    /* The other kinds: logarithms to a primitive element of our own choice.  log[0] is 2 (q - 1),
     * and exp has two periods followed by zeros, so that exp[log[a] + log[b]] is always a b. */
    uint32_t *log;
    uint16_t *exp;
    uint32_t *zech; /* SB_ZECH: log(1 + exp[i]), over two periods */

    /* Binary kinds. */
    uint32_t modulus; /* without its leading term */
    uint8_t *nibbles; /* products with every nibble, for byte shuffles: see simd.h */
    uint64_t *affine; /* SB_BINARY8: the bit matrix of each multiplier, for GFNI */
};

static inline sb_element sb_read(size_t width, const void *x, size_t i) {
    switch (width) {
    case 1: return ((const uint8_t *)x)[i];
    case 2: return ((const uint16_t *)x)[i];
    case 4: return ((const uint32_t *)x)[i];
    default: return ((const uint64_t *)x)[i];
    }
}

static inline void sb_write(size_t width, void *x, size_t i, sb_element a) {
    if (width == 1) ((uint8_t *)x)[i] = (uint8_t)a;
    else if (width == 2) ((uint16_t *)x)[i] = (uint16_t)a;
    else if (width == 4) ((uint32_t *)x)[i] = (uint32_t)a;
    else ((uint64_t *)x)[i] = a;
}

static inline sb_element sb_get(const sb_field *field, const void *x, size_t i) {
    return sb_read(field->width, x, i);
}

static inline void sb_set(const sb_field *field, void *x, size_t i, sb_element a) {
    sb_write(field->width, x, i, a);
}

/* The address of x[i]. */
static inline void *sb_at(const sb_field *field, const void *x, size_t i) {
    return (char *)x + i * field->width;
}

/* Any word modulo p, in a prime kind. */
static inline sb_element sb_reduce(const sb_field *field, uint64_t a) {
    a -= (uint64_t)(((sb_wide)a * field->barrett) >> 64) * field->p;
    return a >= field->p ? a - field->p : a;
}

/* Two words modulo p, the high one below p, in a prime kind.  This is the division of Moeller and Granlund,
 * "Improved division by invariant integers". */
static inline sb_element sb_reduce_wide(const sb_field *field, sb_wide a) {
    const unsigned shift = field->shift & 63;
    const uint64_t divisor = field->p << shift;
    a <<= shift;
    sb_wide estimate = (a >> 64) * field->reciprocal + a;
    uint64_t rest = (uint64_t)a - ((uint64_t)(estimate >> 64) + 1) * divisor;
    rest += divisor & -(uint64_t)(rest > (uint64_t)estimate);
    return (rest >= divisor ? rest - divisor : rest) >> shift;
}

/* a - b modulo p, for a < p and b <= p.  The mask spares a branch that nothing could predict. */
static inline uint64_t sb_difference(uint64_t a, uint64_t b, uint64_t p) {
    return a - b + (p & -(uint64_t)(a < b));
}

/* Montgomery's product c x / 2^64 modulo p, for c < p and any x, where y is x / p modulo 2^64.
 * The low halves of c x and (c y mod 2^64) p agree, so the high halves differ by the result. */
static inline uint64_t sb_montgomery(uint64_t c, uint64_t x, uint64_t y, uint64_t p) {
    return sb_difference((uint64_t)((sb_wide)c * x >> 64), (uint64_t)((sb_wide)(c * y) * p >> 64), p);
}

static inline sb_element sb_add(const sb_field *field, sb_element a, sb_element b) {
    if (field->kind <= SB_BINARY16) return a ^ b;
    if (field->kind != SB_ZECH) return sb_difference(a, field->p - b, field->p);
    if (!a || !b) return a | b;
    return field->exp[field->log[a] + field->zech[field->log[b] + field->q - 1 - field->log[a]]];
}

static inline sb_element sb_neg(const sb_field *field, sb_element a) {
    if (field->kind <= SB_BINARY16 || !a) return a;
    return field->kind == SB_ZECH ? field->exp[field->log[a] + (field->q - 1) / 2] : field->p - a;
}

static inline sb_element sb_sub(const sb_field *field, sb_element a, sb_element b) {
    return sb_add(field, a, sb_neg(field, b));
}

/* x[i] += a */
static inline void sb_add_to(const sb_field *field, void *x, size_t i, sb_element a) {
    sb_set(field, x, i, sb_add(field, sb_get(field, x, i), a));
}

static inline sb_element sb_mul(const sb_field *field, sb_element a, sb_element b) {
    if (field->kind <= SB_ZECH) return field->exp[field->log[a] + field->log[b]];
    return field->kind == SB_PRIME64 ? sb_reduce_wide(field, (sb_wide)a * b) : sb_reduce(field, a * b);
}

/* The inverse of a, or 0 for 0. */
static inline sb_element sb_inv(const sb_field *field, sb_element a) {
    if (!a) return 0;
    if (field->kind <= SB_ZECH) return field->exp[field->q - 1 - field->log[a]];
    int64_t earlier = 0, inverse = 1; /* at most p / 2 in absolute value */
    for (uint64_t dividend = field->p; a > 1;) {
        uint64_t quotient = dividend / a, remainder = dividend % a;
        int64_t next = earlier - (int64_t)quotient * inverse;
        dividend = a;
        a = remainder;
        earlier = inverse;
        inverse = next;
    }
    return inverse < 0 ? field->p - (uint64_t)-inverse : (uint64_t)inverse;
}

static inline sb_element sb_pow(const sb_field *field, sb_element a, uint64_t exponent) {
    sb_element result = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1) result = sb_mul(field, result, a);
        a = sb_mul(field, a, a);
    }
    return result;
}

static inline void sb_axpy(const sb_field *field, void *y, sb_element c, const void *x, size_t n) {
    if (c) field->routines.axpy(field, y, c, x, n);
}

static inline void sb_scale(const sb_field *field, void *y, sb_element c, const void *x, size_t n) {
    field->routines.scale(field, y, c, x, n);
}

static inline sb_element sb_dot(const sb_field *field, const void *x, const void *y, size_t n) {
    return field->routines.dot(field, x, y, n);
}

static inline void sb_add_rows(const sb_field *field, void *y, const void *c, const void *x,
                               const int32_t *starts, size_t count, size_t n) {
    field->routines.add_rows(field, y, c, x, starts, count, n);
}

static inline void sb_mul_entries(const sb_field *field, void *z, const void *x, const void *y, size_t n) {
    field->routines.mul(field, z, x, y, n);
}

/* The first place from i on at which x is zero, or n. */
static inline size_t sb_next_zero(const sb_field *field, const void *x, size_t i, size_t n) {
    if (field->width == 1) {
        const uint8_t *found = memchr((const uint8_t *)x + i, 0, n - i);
        return found ? (size_t)(found - (const uint8_t *)x) : n;
    }
    for (uint64_t four; field->width == 2 && i + 4 <= n; i += 4) {
        memcpy(&four, sb_at(field, x, i), 8);
        if ((four - 0x0001000100010001u) & ~four & 0x8000800080008000u) break;
    }
    while (i < n && sb_get(field, x, i)) i++;
    return i;
}
