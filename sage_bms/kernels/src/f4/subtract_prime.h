/* The f4_subtract of GF(p), for elements of SB_BITS bits: 16 or 64.  The compiler vectorises the lanes.
 *
 * It uses Montgomery's product: with y = x / p modulo 2^b, the low halves of c x and (c y mod 2^b) p agree,
 * and the high halves differ by c x / 2^b modulo p. */
SB_TARGET static inline SB_SINGLE SB_SIZED(high_half)(SB_SINGLE a, SB_SINGLE b) {
    return (SB_SINGLE)((SB_DOUBLE)a * b >> SB_BITS);
}

SB_TARGET static inline SB_SINGLE SB_SIZED(low_half)(SB_SINGLE a, SB_SINGLE b) {
    return (SB_SINGLE)(1u * a * b);
}

SB_TARGET static inline SB_SINGLE SB_SIZED(difference)(SB_SINGLE a, SB_SINGLE b, SB_SINGLE p) {
    if (SB_BITS == 64) return (SB_SINGLE)sb_difference(a, b, p); /* p may leave no bit to spare */
    SB_SINGLE plain = (SB_SINGLE)(a - b), wrapped = (SB_SINGLE)(plain + p);
    return wrapped < plain ? wrapped : plain;
}

SB_TARGET static inline SB_SINGLE SB_SIZED(montgomery)(SB_SINGLE c, SB_SINGLE x, SB_SINGLE y, SB_SINGLE p) {
    SB_SINGLE correction = SB_SIZED(high_half)(SB_SIZED(low_half)(c, y), p);
    return SB_SIZED(difference)(SB_SIZED(high_half)(c, x), correction, p);
}

SB_TARGET static void SB_SIZED(subtract_prime)(const sb_field *field, uint8_t *block, const f4_row *reducer,
                                               const void *factors) {
    enum { LANES = F4_LINE / sizeof(SB_SINGLE) };
    const f4_row row = *reducer;
    const SB_SINGLE p = (SB_SINGLE)field->p, *given = factors;
    const SB_SINGLE inverse = (SB_SINGLE)field->montgomery_inverse;
    const SB_SINGLE square = (SB_SINGLE)field->montgomery_square;
    SB_SINGLE x[LANES], y[LANES];
    for (int i = 0; i < LANES; i++) {
        x[i] = SB_SIZED(montgomery)(given[i], square, SB_SIZED(low_half)(square, inverse), p);
        y[i] = SB_SIZED(low_half)(x[i], inverse);
    }
    for (size_t k = 1; k < row.length; k++) {
        SB_SINGLE *restrict line = f4_line(block, &row, k);
        const SB_SINGLE c = ((const SB_SINGLE *)row.coefficients)[k];
#pragma GCC unroll 4
        for (int i = 0; i < LANES; i++)
            line[i] = SB_SIZED(difference)(line[i], SB_SIZED(montgomery)(c, x[i], y[i], p), p);
    }
}

#undef SB_BITS
