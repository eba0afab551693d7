/* Multiples of vectors over GF(p), for elements of SB_BITS bits: 16, 32 or 64.
 * Below 64 bits, where p leaves a bit to spare, they use Shoup's method: with quotient = floor(c 2^bits / p),
 * the difference c x - floor(quotient x / 2^bits) p lies in [0, 2p). */

/* a modulo p, for a < 2p. */
SB_TARGET static inline SB_SINGLE SB_SIZED(fold)(SB_SINGLE a, SB_SINGLE p) {
    return (SB_SINGLE)(a - p) < a ? (SB_SINGLE)(a - p) : a;
}

/* y = c x, plus y itself if `add`. */
SB_TARGET static inline void SB_SIZED(update_prime)(const sb_field *field, SB_SINGLE *y, SB_SINGLE c,
                                                    const SB_SINGLE *x, size_t n, int add) {
#if SB_BITS == 64
    const uint64_t p = field->p, factor = sb_reduce_wide(field, (sb_wide)c << 64);
    const uint64_t quotient = factor * field->montgomery_inverse;
    if (add && c == 1)
        for (size_t i = 0; i < n; i++) y[i] = sb_difference(y[i], p - x[i], p);
    else
        for (size_t i = 0; i < n; i++) {
            uint64_t product = sb_montgomery(x[i], factor, quotient, p);
            y[i] = add ? sb_difference(y[i], p - product, p) : product;
        }
#else
    const SB_SINGLE p = (SB_SINGLE)field->p, quotient = (SB_SINGLE)(((SB_DOUBLE)c << SB_BITS) / p);
    size_t i = 0;
#if SB_BITS == 32 && defined(SB_LANES) /* the compiler vectorises the loop below well only for 16 bits */
    for (; i + SB_LANES / 4 <= n; i += SB_LANES / 4) {
        sb_u32 sum = sb_times32((sb_u32)sb_load(x + i), c, quotient, p);
        if (add) {
            sum += (sb_u32)sb_load(y + i);
            sum = sb_min32(sum, sum - p);
        }
        sb_store(y + i, (sb_u8)sum);
    }
#endif
    for (; i < n; i++) {
        SB_SINGLE estimate = (SB_SINGLE)((SB_DOUBLE)quotient * x[i] >> SB_BITS);
        SB_SINGLE product = SB_SIZED(fold)((SB_SINGLE)(c * x[i] - estimate * p), p);
        y[i] = add ? SB_SIZED(fold)((SB_SINGLE)(product + y[i]), p) : product;
    }
#endif
}

SB_TARGET static void SB_SIZED(axpy_prime)(const sb_field *field, void *y, sb_element c, const void *x,
                                           size_t n) {
    SB_SIZED(update_prime)(field, y, (SB_SINGLE)c, x, n, 1);
}

SB_TARGET static void SB_SIZED(scale_prime)(const sb_field *field, void *y, sb_element c, const void *x,
                                            size_t n) {
    SB_SIZED(update_prime)(field, y, (SB_SINGLE)c, x, n, 0);
}

SB_TARGET static void SB_SIZED(mul_prime)(const sb_field *field, void *z, const void *x, const void *y,
                                          size_t n) {
    const sb_field copy = *field; /* which no store to z can change */
    for (size_t i = 0; i < n; i++)
        ((SB_SINGLE *)z)[i] = (SB_SINGLE)sb_mul(&copy, ((const SB_SINGLE *)x)[i], ((const SB_SINGLE *)y)[i]);
}

#undef SB_BITS
