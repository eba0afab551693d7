/* Sums of multiples of many rows, kept in registers until they are whole.  Every kind of field can add
 * the rows one by one; bytes and primes have loops of their own. */
#ifndef SB_BITS

SB_TARGET static void add_each_row(const sb_field *field, void *y, const void *c, const void *x,
                                   const int32_t *starts, size_t count, size_t n) {
    for (size_t k = 0; n && k < count; k++)
        sb_axpy(field, y, sb_get(field, c, k), (const char *)x + starts[k] * (ptrdiff_t)field->width, n);
}

/* Add `width` sums; the compiler knows the width. */
SB_ALWAYS_INLINE void add_wide_block(const sb_field *field, uint64_t *y, const uint64_t *c, const uint64_t *x,
                                     const int32_t *starts, size_t count, size_t width) {
    sb_wide low[2] = {0};
    uint64_t high[2] = {0};
    for (size_t j = 0; j < width; j++) low[j] = y[j];
    for (size_t k = 0; k < count; k++)
        for (size_t j = 0; j < width; j++)
            high[j] += __builtin_add_overflow(low[j], (sb_wide)c[k] * (x + starts[k])[j], low + j);
    for (size_t j = 0; j < width; j++) {
        const sb_wide top = sb_reduce_wide(field, (sb_wide)high[j] << 64 | (uint64_t)(low[j] >> 64));
        y[j] = sb_reduce_wide(field, top << 64 | (uint64_t)low[j]);
    }
}

SB_TARGET static void add_rows64(const sb_field *field, void *target, const void *scalars, const void *source,
                                 const int32_t *starts, size_t count, size_t n) {
    uint64_t *y = target;
    const uint64_t *c = scalars, *x = source;
    /* Few enough rows at a time that their latest cache lines stay at hand. */
    for (size_t rows; count >= 8; c += rows, starts += rows, count -= rows) {
        rows = sb_min(count, 128);
        for (size_t i = 0; i + 2 <= n; i += 2) add_wide_block(field, y + i, c, x + i, starts, rows, 2);
        if (n % 2) add_wide_block(field, y + n - 1, c, x + n - 1, starts, rows, 1);
    }
    add_each_row(field, y, c, x, starts, count, n);
}

#ifdef SB_LANES
/* Set `width` vectors of sums; the compiler knows the width. */
SB_INLINE void sum_byte_rows(const sb_field *field, sb_u8 *sums, const uint8_t *c, const uint8_t *x,
                             const int32_t *starts, size_t count, size_t width) {
    for (size_t j = 0; j < width; j++) sums[j] = (sb_u8){0};
    for (size_t k = 0; k < count; k++) {
        const sb_factor8 factor = sb_make_factor8(field, c[k]);
        for (size_t j = 0; j < width; j++)
            sums[j] ^= sb_times8(&factor, sb_load(x + starts[k] + j * SB_LANES));
    }
}

SB_INLINE void add_byte_block(const sb_field *field, uint8_t *y, const uint8_t *c, const uint8_t *x,
                              const int32_t *starts, size_t count, size_t width) {
    sb_u8 sums[4];
    sum_byte_rows(field, sums, c, x, starts, count, width);
    for (size_t j = 0; j < width; j++) sb_store(y + j * SB_LANES, sb_load(y + j * SB_LANES) ^ sums[j]);
}

SB_TARGET static void add_rows8(const sb_field *field, void *target, const void *scalars, const void *source,
                                const int32_t *starts, size_t count, size_t n) {
    if (n < SB_LANES) {
        add_each_row(field, target, scalars, source, starts, count, n);
        return;
    }
    uint8_t *y = target;
    const uint8_t *x = source;
    /* Long rows are taken a few at a time, which the processor then fetches ahead. */
    const size_t together = n > 16 * SB_LANES ? 8 : count;
    for (size_t k = 0; k < count; k += together) {
        const uint8_t *c = (const uint8_t *)scalars + k;
        size_t rows = sb_min(together, count - k), i = 0;
        for (; i + 4 * SB_LANES <= n; i += 4 * SB_LANES)
            add_byte_block(field, y + i, c, x + i, starts + k, rows, 4);
        switch ((n - i) / SB_LANES) {
        case 3: add_byte_block(field, y + i, c, x + i, starts + k, rows, 3); break;
        case 2: add_byte_block(field, y + i, c, x + i, starts + k, rows, 2); break;
        case 1: add_byte_block(field, y + i, c, x + i, starts + k, rows, 1);
        }
        if (n % SB_LANES) { /* the last vector overlaps its neighbour */
            sb_u8 last;
            sum_byte_rows(field, &last, c, x + n - SB_LANES, starts + k, rows, 1);
            for (size_t j = 1; j <= n % SB_LANES; j++) y[n - j] ^= last[SB_LANES - j];
        }
    }
}
#define SB_ADD_ROWS(bits) add_rows##bits
#else
#define SB_ADD_ROWS(bits) add_each_row
#endif

#elif defined(SB_LANES)
#define PAIRS SB_SIZED(sb_pairs)
#define STEP (SB_LANES / sizeof(SB_SINGLE))

/* Add `width` vectors of sums, but for their first `skipped` elements.  The even and the odd elements are
 * multiplied in lanes of twice their size, where four products fit.  `wrapped` overflows, but with the sum
 * of the high halves it still gives that of the low ones. */
SB_INLINE void SB_SIZED(add_prime_block)(const sb_field *field, SB_SINGLE *y, const SB_SINGLE *c,
                                         const SB_SINGLE *x, const int32_t *starts, size_t count,
                                         size_t width, size_t skipped) {
    PAIRS wrapped[4] = {{0}}, high[4] = {{0}};
    for (size_t first = 0; first < count; first += 4) {
        PAIRS sums[4] = {{0}};
        for (size_t k = first; k < first + 4; k++) {
            const PAIRS factor = (PAIRS){0} + c[k];
            /* The processor follows only a few rows by itself.  The address may lie past the row's end. */
            if (width > 1) __builtin_prefetch((const void *)((uintptr_t)(x + starts[k]) + 128));
            for (size_t j = 0; j < width; j++) {
                const PAIRS pairs = (PAIRS)sb_load(x + starts[k] + j * STEP);
                sums[2 * j] += SB_SIZED(sb_mul)(pairs, factor);
                sums[2 * j + 1] += SB_SIZED(sb_mul)(pairs >> SB_BITS, factor);
            }
        }
        for (size_t j = 0; j < 2 * width; j++) wrapped[j] += sums[j], high[j] += sums[j] >> SB_BITS;
    }
    SB_DOUBLE lows[4][STEP / 2], highs[4][STEP / 2];
    for (size_t j = 0; j < 2 * width; j++) {
        sb_store(lows[j], (sb_u8)(wrapped[j] - (high[j] << SB_BITS)));
        sb_store(highs[j], (sb_u8)high[j]);
    }
    for (size_t i = skipped; i < width * STEP; i++) {
        const size_t j = i / STEP * 2 + i % 2, lane = i % STEP / 2;
        const uint64_t top = SB_BITS == 16 ? highs[j][lane] : sb_reduce(field, highs[j][lane]);
        y[i] = (SB_SINGLE)sb_reduce(field, (top << SB_BITS) + lows[j][lane] + y[i]);
    }
}

SB_TARGET static void SB_SIZED(add_rows)(const sb_field *shared, void *target, const void *scalars,
                                         const void *source, const int32_t *starts, size_t count, size_t n) {
    const sb_field copy = *shared, *field = &copy; /* which no store to y can change */
    SB_SINGLE *y = target;
    const SB_SINGLE *c = scalars, *x = source;
    /* The reductions at the end of a block are worth some dozen rows, and more if those crowd the cache. */
    const int is_long = n > 64 * STEP;
    while (n >= STEP && count >= (is_long && SB_BITS == 32 ? 72 : 32)) {
        size_t rows = sb_min(count / 4 * 4, is_long ? 128 : 1 << 16), i = 0;
        for (; i + 2 * STEP <= n; i += 2 * STEP)
            SB_SIZED(add_prime_block)(field, y + i, c, x + i, starts, rows, 2, 0);
        for (; i < n; i += STEP) {
            const size_t start = sb_min(i, n - STEP);
            SB_SIZED(add_prime_block)(field, y + start, c, x + start, starts, rows, 1, i - start);
        }
        c += rows, starts += rows, count -= rows;
    }
    add_each_row(shared, y, c, x, starts, count, n);
}

#undef PAIRS
#endif
#undef SB_BITS
