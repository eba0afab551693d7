/* The tables of a field.  `low` is the modulus without its leading term; until the logarithms exist,
 * elements are multiplied as polynomials, digit by digit. */
#include "construct.h"

int sb_simd_available(sb_simd simd) {
    switch (simd) {
    case SB_PORTABLE: return 1;
#ifdef SB_EMULATE
    case SB_AVX2:
    case SB_GFNI: return 1;
#elif defined(SB_HAVE_X86)
    case SB_AVX2: return __builtin_cpu_supports("avx2");
    case SB_GFNI:
        return __builtin_cpu_supports("gfni") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512vl");
#endif
#ifdef SB_HAVE_NEON
    case SB_NEON: return 1;
#endif
    default: return 0;
    }
}

/* a + c b, digit by digit. */
static uint32_t add_multiple(uint32_t p, uint32_t a, uint32_t c, uint32_t b) {
    if (p == 2) return c ? a ^ b : a;
    uint32_t sum = 0;
    for (uint32_t place = 1; a || b; a /= p, b /= p, place *= p) sum += (a % p + c * (b % p)) % p * place;
    return sum;
}

/* The product without tables. */
static uint32_t slow_product(const sb_field *field, uint32_t low, uint32_t a, uint32_t b) {
    uint32_t p = (uint32_t)field->p, top = (uint32_t)(field->q / p), product = 0;
    for (; b; b /= p) {
        product = add_multiple(p, product, b % p, a);
        a = add_multiple(p, a % top * p, (p - a / top) % p, low);
    }
    return product;
}

static int is_primitive(const sb_field *field, uint32_t low, uint32_t generator) {
    uint32_t order = (uint32_t)field->q - 1;
    for (uint32_t rest = order, prime = 2; rest > 1; prime++) {
        if (rest % prime) continue;
        while (rest % prime == 0) rest /= prime;
        uint32_t power = 1;
        for (uint32_t exponent = order / prime, a = generator; exponent; exponent >>= 1) {
            if (exponent & 1) power = slow_product(field, low, power, a);
            a = slow_product(field, low, a, a);
        }
        if (power == 1) return 0;
    }
    return 1;
}

static int make_logarithms(sb_field *field, uint32_t low) {
    uint32_t order = (uint32_t)field->q - 1, generator = 1;
    field->log = calloc(field->q, sizeof *field->log);
    field->exp = calloc(4 * (size_t)order + 2, sizeof *field->exp);
    if (!field->log || !field->exp) return SB_NO_MEMORY;
    while (!is_primitive(field, low, generator)) generator++;
    field->log[0] = 2 * order;
    for (uint32_t i = 0, a = 1; i < order; i++, a = slow_product(field, low, a, generator)) {
        field->log[a] = i;
        field->exp[i] = field->exp[i + order] = (uint16_t)a;
    }
    if (field->kind != SB_ZECH) return SB_OK;
    field->zech = calloc(2 * (size_t)order, sizeof *field->zech);
    if (!field->zech) return SB_NO_MEMORY;
    for (uint32_t i = 0; i < order; i++)
        field->zech[i] = field->zech[i + order] =
            field->log[add_multiple((uint32_t)field->p, field->exp[i], 1, 1)];
    return SB_OK;
}

/* a b, or 0 where a table has room for more than the field holds. */
static sb_element padded_product(const sb_field *field, sb_element a, sb_element b) {
    return a < field->q && b < field->q ? sb_mul(field, a, b) : 0;
}

static int make_byte_tables(sb_field *field) {
    field->nibbles = malloc(32 * field->q);
    field->affine = calloc(field->q, sizeof *field->affine);
    if (!field->nibbles || !field->affine) return SB_NO_MEMORY;
    for (sb_element c = 0; c < field->q; c++) {
        for (unsigned i = 0; i < 32; i++)
            field->nibbles[32 * c + i] = (uint8_t)padded_product(field, c, i % 16 << 4 * (i / 16));
        for (unsigned in = 0; in < 8; in++)
            for (unsigned out = 0; out < 8; out++)
                field->affine[c] |= (padded_product(field, c, 1u << in) >> out & 1) << (8 * (7 - out) + in);
    }
    return SB_OK;
}

/* 128 bytes for each low byte of a multiplier, then for each high byte: a product is their sum. */
static int make_word_tables(sb_field *field) {
    field->nibbles = malloc(512 * 128);
    if (!field->nibbles) return SB_NO_MEMORY;
    for (unsigned row = 0; row < 512; row++)
        for (unsigned i = 0; i < 64; i++) {
            sb_element product = padded_product(field, row % 256 << 8 * (row / 256), i % 16 << 4 * (i / 16));
            field->nibbles[128 * row + i] = (uint8_t)product;
            field->nibbles[128 * row + 64 + i] = (uint8_t)(product >> 8);
        }
    return SB_OK;
}

int sb_field_init(sb_field *field, uint64_t p, unsigned degree, uint32_t low, sb_simd simd) {
    static const size_t widths[SB_KINDS] = {1, 2, 2, 2, 4, 8};
    memset(field, 0, sizeof *field);
    field->p = field->q = p;
    field->degree = degree;
    for (unsigned i = 1; i < degree; i++) field->q *= p;
    if (p == 2) field->kind = degree <= 8 ? SB_BINARY8 : SB_BINARY16;
    else if (degree > 1) field->kind = SB_ZECH;
    else field->kind = p >> 31 ? SB_PRIME64 : p >> 15 ? SB_PRIME32 : SB_PRIME16;
    field->width = widths[field->kind];
    field->simd = simd;
    field->routines = SB_CHOOSE(simd, sb_routines, sb_routines_portable)[field->kind];
    field->barrett = UINT64_MAX / p;
    field->modulus = low;
    if (field->kind > SB_ZECH) {
        field->shift = (unsigned)__builtin_clzll(p);
        field->reciprocal = (uint64_t)(~(sb_wide)0 / (p << field->shift));
        field->montgomery_inverse = p; /* right in three bits, which each of Newton's steps doubles */
        for (int step = 0; step < 5; step++) field->montgomery_inverse *= 2 - p * field->montgomery_inverse;
        field->montgomery_square = sb_pow(field, 2, 16 * field->width);
        return SB_OK;
    }
    SB_TRY(make_logarithms(field, low));
    if (field->kind == SB_ZECH) return SB_OK;
    return field->kind == SB_BINARY8 ? make_byte_tables(field) : make_word_tables(field);
}

void sb_field_clear(sb_field *field) {
    SB_FREE(field->log, field->exp, field->zech, field->nibbles, field->affine);
    memset(field, 0, sizeof *field);
}
