/* Products of matrices at many points of GF(2^m), one in each lane, for elements of SB_BITS bits: 8 or 16. */
#ifdef SB_LANES
/* `count` entries of a row, by Horner's rule on the bits of the left factor. */
SB_INLINE void SB_SIZED(binary_dots)(const sb_field *field, SB_SINGLE *out, const SB_SINGLE *row,
                                     const SB_SINGLE *right, size_t inner, size_t columns, size_t lanes,
                                     size_t count) {
    typedef SB_SIZED(sb_u) vector;
    const SB_SINGLE top = (SB_SINGLE)(field->q >> 1), modulus = (SB_SINGLE)(field->q | field->modulus);
    vector sums[8] = {{0}};
    for (SB_SINGLE bit = top; bit; bit >>= 1) {
        for (size_t j = 0; j < count; j++)
            sums[j] = (sums[j] + sums[j]) ^ ((vector)((sums[j] & top) == top) & modulus);
        for (size_t k = 0; k < inner; k++) {
            const vector mask = (vector)(((vector)sb_load(row + k * lanes) & bit) == bit);
            for (size_t j = 0; j < count; j++)
                sums[j] ^= mask & (vector)sb_load(right + (k * columns + j) * lanes);
        }
    }
    for (size_t j = 0; j < count; j++) sb_store(out + j * lanes, (sb_u8)sums[j]);
}
#endif

/* A row times a matrix.  Each entry is `lanes` elements, a whole number of vectors. */
SB_TARGET static void SB_SIZED(binary_row)(const sb_field *field, SB_SINGLE *out, const SB_SINGLE *row,
                                           const SB_SINGLE *right, size_t inner, size_t columns,
                                           size_t lanes) {
#ifdef SB_LANES
    for (size_t lane = 0; lane < lanes; lane += SB_LANES / sizeof *out) {
        size_t at = lane, end = columns * lanes;
        for (; at + 7 * lanes < end; at += 8 * lanes)
            SB_SIZED(binary_dots)(field, out + at, row + lane, right + at, inner, columns, lanes, 8);
        for (; at + lanes < end; at += 2 * lanes)
            SB_SIZED(binary_dots)(field, out + at, row + lane, right + at, inner, columns, lanes, 2);
        if (at < end)
            SB_SIZED(binary_dots)(field, out + at, row + lane, right + at, inner, columns, lanes, 1);
    }
#else
    memset(out, 0, columns * lanes * sizeof *out);
    for (size_t k = 0; k < inner; k++)
        for (size_t j = 0; j < columns; j++, right += lanes)
            for (size_t i = 0; i < lanes; i++)
                out[j * lanes + i] ^=
                    (SB_SINGLE)field->exp[field->log[row[k * lanes + i]] + field->log[right[i]]];
#endif
}

#undef SB_BITS
