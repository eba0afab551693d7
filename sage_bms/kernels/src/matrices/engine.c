/* The making of an engine, and its product, which takes the cheapest way. */
#include "engine.h"

static uint32_t power_modulo(uint64_t a, uint64_t exponent, uint32_t p) {
    uint64_t power = 1;
    for (a %= p; exponent; exponent >>= 1, a = a * a % p)
        if (exponent & 1) power = power * a % p;
    return (uint32_t)power;
}

static void fourier_prime_init(sb_fourier_prime *prime, uint32_t p) {
    const unsigned levels = (unsigned)sb_min((size_t)__builtin_ctz(p - 1), SB_FOURIER_LEVELS);
    *prime = (sb_fourier_prime){p, p, (uint32_t)(((uint64_t)1 << 32) % p), 1, levels, {{0}}};
    for (int step = 0; step < 4; step++) prime->inverse *= 2 - p * prime->inverse;
    uint32_t nonsquare = 2;
    while (power_modulo(nonsquare, p / 2, p) == 1) nonsquare++;
    for (unsigned k = 0; k <= levels; k++) {
        prime->roots[0][k] = power_modulo(nonsquare, (p - 1) >> k, p);
        prime->roots[1][k] = power_modulo(prime->roots[0][k], p - 2, p);
    }
}

/* How many primes it takes to tell apart the sums of so many products, or 0 if the field's own will do. */
static size_t primes_needed(const sb_engine_state *state, size_t points, size_t terms) {
    if (sb_levels(sb_round_up(points, SB_FOURIER_UNIT)) <= state->own.levels) return 0;
    const double largest = (double)(state->helper->p - 1);
    size_t count = 0;
    for (double bound = 1.001 * largest * largest * (double)terms; bound >= 1; count++)
        bound /= state->primes[count].p;
    return count;
}

static int prime_product(const sb_engine_state *state, sb_matrix out, sb_matrix left, sb_matrix right,
                         size_t start, sb_poll *poll) {
    const size_t count = primes_needed(state, left.length + right.length - 1,
                                       left.columns * sb_min(left.length, right.length));
    return state->build->fourier(count ? state->primes : &state->own, count + !count, state->helper, out,
                                 left, right, start, poll);
}

/* The matrix over GF(p) with each element's digits at the start of `slots` coefficients. */
static sb_matrix spread_digits(const sb_field *field, sb_matrix matrix, size_t slots) {
    sb_matrix spread = sb_new_matrix(field, matrix.rows, matrix.columns, matrix.length * slots);
    for (size_t e = 0; spread.data && e < sb_entries(matrix); e++)
        for (size_t t = 0; t < matrix.length; t++) {
            uint16_t *digit = sb_at(field, sb_entry(field, spread, e), t * slots);
            for (uint32_t a = ((uint16_t *)sb_entry(field, matrix, e))[t]; a; a /= (uint32_t)field->p)
                *digit++ = (uint16_t)(a % (uint32_t)field->p);
        }
    return spread;
}

/* Over an odd extension field, by Kronecker's substitution.  Its elements are as wide as those of GF(p). */
static int extension_product(const sb_engine_state *state, sb_matrix out, sb_matrix left, sb_matrix right,
                             size_t start, sb_poll *poll) {
    const sb_field *field = state->engine.field;
    const size_t degree = field->degree, slots = 2 * degree - 1;
    const sb_matrix x = spread_digits(field, left, slots), y = spread_digits(field, right, slots);
    const sb_matrix z = sb_new_matrix(field, out.rows, out.columns, out.length * slots);
    const int status =
        x.data && y.data && z.data ? prime_product(state, z, x, y, start * slots, poll) : SB_NO_MEMORY;
    const sb_element overflow = sb_pow(field, field->p, degree);
    for (size_t e = 0; !status && e < sb_entries(out); e++)
        for (size_t t = 0; t < out.length; t++) {
            const uint16_t *digits = sb_at(field, sb_entry(field, z, e), t * slots);
            sb_element low = 0, high = 0;
            for (size_t k = slots; k-- > degree;) high = high * field->p + digits[k];
            for (size_t k = degree; k--;) low = low * field->p + digits[k];
            sb_set(field, sb_entry(field, out, e), t, sb_add(field, low, sb_mul(field, high, overflow)));
        }
    SB_FREE(x.data, y.data, z.data);
    return status;
}

static int schoolbook_product(const sb_field *field, sb_matrix out, sb_matrix left, sb_matrix right,
                              size_t start, sb_poll *poll) {
    for (size_t e = 0; e < sb_entries(left); e++) {
        const void *f = sb_entry(field, left, e);
        const size_t a = sb_true_length(field, f, left.length), i = e / left.columns, k = e % left.columns;
        for (size_t j = 0; a && j < out.columns; j++) {
            const void *g = sb_entry(field, right, k * out.columns + j);
            const size_t b = sb_true_length(field, g, right.length), longer = a < b ? b : a;
            void *h = sb_entry(field, out, i * out.columns + j);
            for (size_t t = 0; t < sb_min(a, b); t++) {
                const size_t from = t > start ? t : start, to = sb_min(t + longer, start + out.length);
                if (from >= to) continue;
                sb_axpy(field, sb_at(field, h, from - start), sb_get(field, a < b ? f : g, t),
                        sb_at(field, a < b ? g : f, from - t), to - from);
                if (sb_interrupted(poll, to - from + 16)) return SB_INTERRUPTED;
            }
        }
    }
    return SB_OK;
}

/* For the factors that are too long for one transform: the product in two halves of the longer. */
static int product_in_halves(const sb_engine *engine, sb_matrix out, sb_matrix left, sb_matrix right,
                             size_t start, sb_poll *poll) {
    const sb_field *field = engine->field;
    sb_matrix *longer = left.length > right.length ? &left : &right;
    const sb_matrix whole = *longer;
    const size_t half = whole.length / 2, skipped = half > start ? half - start : 0;
    *longer = sb_window(field, whole, 0, half);
    SB_TRY(engine->product(engine, out, left, right, start, poll));
    *longer = sb_window(field, whole, half, whole.length);
    out = sb_window(field, out, skipped, out.length);
    const sb_matrix upper = sb_new_matrix(field, out.rows, out.columns, out.length);
    if (!upper.data) return SB_NO_MEMORY;
    const int status = engine->product(engine, upper, left, right, start + skipped - half, poll);
    for (size_t e = 0; !status && e < sb_entries(out); e++)
        sb_axpy(field, sb_entry(field, out, e), 1, sb_entry(field, upper, e), out.length);
    free(upper.data);
    return status;
}

static int engine_product(const sb_engine *engine, sb_matrix out, sb_matrix left, sb_matrix right,
                          size_t start, sb_poll *poll) {
    const sb_engine_state *state = (const sb_engine_state *)engine;
    const sb_field *field = engine->field;
    for (size_t e = 0; e < sb_entries(out); e++)
        memset(sb_entry(field, out, e), 0, out.length * field->width);
    left = sb_trimmed(field, sb_window(field, left, 0, start + out.length));
    right = sb_trimmed(field, sb_window(field, right, 0, start + out.length));
    if (!out.length || !left.length || !right.length || start >= left.length + right.length - 1) return SB_OK;
    out.length = sb_min(out.length, left.length + right.length - 1 - start);
    /* The lowest terms of one factor may not reach x^start. */
    for (int side = 0; side < 2; side++) {
        sb_matrix *factor = side ? &left : &right;
        const size_t reach = (side ? right : left).length - 1, unused = start > reach ? start - reach : 0;
        *factor = sb_window(field, *factor, unused, factor->length);
        start -= unused;
    }
    const size_t shorter = sb_min(left.length, right.length), longer = left.length + right.length - shorter;
    const size_t points = (left.length + right.length) * (field->kind == SB_ZECH ? 2 * field->degree - 1 : 1);
    const double products = (double)sb_entries(out) * (double)left.columns;
    const double entries = (double)(sb_entries(out) + sb_entries(left) + sb_entries(right));
    double cost;
    if (field->p == 2) cost = sb_additive_cost(state, left, right, &(size_t){0});
    else {
        const size_t count = primes_needed(state, points, left.columns * shorter);
        const double unit = field->simd == SB_PORTABLE ? 4 : 1,
                     size = (double)sb_round_up(points, SB_FOURIER_UNIT);
        cost = (double)(count + !count) *
               (1000 + 150 * entries +
                unit * size * (entries * (2 + 0.35 * sb_levels(points)) + 0.3 * products));
    }
    if (products * (double)shorter * (40 + sb_axpy_cost(field) * (double)sb_min(longer, out.length)) <= cost)
        return schoolbook_product(field, out, left, right, start, poll);
    if (points >> SB_FOURIER_LEVELS) return product_in_halves(engine, out, left, right, start, poll);
    if (field->p == 2) return sb_additive_product(state, out, left, right, start, poll);
    return (field->kind == SB_ZECH ? extension_product : prime_product)(state, out, left, right, start, poll);
}

void sb_engine_init(sb_engine_state *state, const sb_field *field, const sb_field *helper) {
    static const uint32_t primes[SB_FOURIER_PRIMES] = {2113929217, 2013265921, 1811939329, 1711276033,
                                                       1107296257, 469762049,  167772161};
    *state =
        (sb_engine_state){.engine = {field, engine_product, sb_interpolants, sb_approximants, sb_reduce_rows},
                          .build = &sb_engine_build_portable,
                          .helper = helper};
    /* A unit of points is too short for the vectors of GFNI. */
    if (field->simd == SB_AVX2 || field->simd == SB_GFNI) state->build = SB_IF_X86(&sb_engine_build_avx2);
    if (field->simd == SB_NEON) state->build = SB_IF_NEON(&sb_engine_build_neon);
    if (field->p == 2) {
        sb_subspaces_init(&state->subspaces, helper);
        return;
    }
    if (!(field->p >> 31)) fourier_prime_init(&state->own, (uint32_t)field->p);
    for (size_t k = 0; k < SB_FOURIER_PRIMES; k++) {
        fourier_prime_init(state->primes + k, primes[k]);
        uint64_t before = 1;
        for (size_t j = 0; j < k; j++) before = before * primes[j] % primes[k];
        state->primes[k].garner = power_modulo(before, primes[k] - 2, primes[k]);
    }
}
