/* What an engine holds beside its routines, and the ways in which it multiplies.
 *
 * Each way has the arguments of the engine's product.  Its factors are not empty, and `out` is zero and
 * ends no later than their product.  Costs are rough numbers of cycles. */
#pragma once

#include "univariate/matrices.h"

enum { SB_FOURIER_PRIMES = 7, SB_FOURIER_LEVELS = 25, SB_FOURIER_UNIT = 16 };
enum { SB_ROW_UNIT = 32 }; /* so many elements are whole vectors */

/* An odd prime below 2^31, with roots of unity of order 2^levels. */
typedef struct {
    uint32_t p, inverse, radix; /* 1 / p modulo 2^32, and 2^32 modulo p */
    uint32_t garner;            /* the inverse of the product of the primes before it */
    unsigned levels;
    uint32_t roots[2][SB_FOURIER_LEVELS + 1]; /* of each order 2^k, and their inverses */
} sb_fourier_prime;

/* s_k is the monic polynomial whose roots are the span of b_0, ..., b_(k-1), for a basis b over GF(2). */
typedef struct {
    const sb_field *field;
    uint16_t terms[16][16];  /* the coefficient of x^(2^j) in s_k */
    uint16_t norms[16];      /* s_k(b_k) */
    uint16_t values[16][16]; /* s_k(b_j) / s_k(b_k) */
} sb_subspaces;

/* The routines that are built for each instruction set. */
typedef struct {
    int (*fourier)(const sb_fourier_prime *primes, size_t count, const sb_field *field, sb_matrix out,
                   sb_matrix left, sb_matrix right, size_t start, sb_poll *poll);
    void (*binary_points)(const sb_field *field, void *out, const void *left, const void *right, size_t inner,
                          size_t columns, size_t lanes);
    /* As sb_axpy, on whole units of a row. */
    void (*add_row)(const sb_field *field, void *y, sb_element c, const void *x, size_t n);
    /* On whole units, x[i] becomes x[i] y[i] over the element that is returned. */
    sb_element (*times_points)(const sb_field *field, void *x, const void *y, size_t n);
} sb_engine_build;
extern const sb_engine_build sb_engine_build_portable, sb_engine_build_avx2, sb_engine_build_neon;

typedef struct {
    sb_engine engine;
    const sb_engine_build *build;
    const sb_field *helper;
    sb_fourier_prime own, primes[SB_FOURIER_PRIMES]; /* `own` is the characteristic, or has no levels */
    sb_subspaces subspaces;
} sb_engine_state;

/* `helper` is GF(p) for an odd extension field, GF(256) for a binary one of up to 16 elements, and else the
 * field itself.  Both outlive the engine, which owns no memory. */
void sb_engine_init(sb_engine_state *state, const sb_field *field, const sb_field *helper);

void sb_subspaces_init(sb_subspaces *subspaces, const sb_field *field);
double sb_additive_cost(const sb_engine_state *state, sb_matrix left, sb_matrix right, size_t *lanes);
int sb_additive_product(const sb_engine_state *state, sb_matrix out, sb_matrix left, sb_matrix right,
                        size_t start, sb_poll *poll);

int sb_interpolants(const sb_engine *engine, sb_matrix *basis, const sb_conditions *conditions, int64_t *keys,
                    sb_poll *poll);
int sb_approximants(const sb_engine *engine, sb_matrix *basis, sb_matrix series, size_t order, int64_t *keys,
                    sb_poll *poll);
int sb_reduce_rows(const sb_engine *engine, sb_matrix *basis, sb_matrix rows, const int64_t *keys, int normal,
                   sb_poll *poll);

/* The rounds of univariate/reduction.py on the first `rounds` coefficients of reversed rows.  `step` becomes
 * their matrix, and has room for rounds + 1 coefficients. */
int sb_lower_degrees(const sb_engine *engine, sb_matrix step, sb_matrix rows, size_t rounds, int64_t *degrees,
                     sb_poll *poll);

static inline void sb_add_row(const sb_engine *engine, void *y, sb_element c, const void *x, size_t n) {
    ((const sb_engine_state *)engine)->build->add_row(engine->field, y, c, x, n);
}

/* The least k with 2^k >= n. */
static inline unsigned sb_levels(size_t n) { return n > 1 ? 64 - (unsigned)__builtin_clzll(n - 1) : 0; }

static inline size_t sb_pieces(size_t n, size_t piece) { return (n + piece - 1) / piece; }

/* The cycles that sb_axpy takes for an element. */
static inline double sb_axpy_cost(const sb_field *field) {
    static const double vector[SB_KINDS] = {0.06, 0.4, 6, 0.15, 0.45, 4};
    return field->simd == SB_PORTABLE && vector[field->kind] < 2 ? 2 : vector[field->kind];
}
