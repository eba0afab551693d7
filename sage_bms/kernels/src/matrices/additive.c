/* Products over GF(2^m), by the additive transform of Lin, Chung and Han, truncated.
 *
 * A field has few points, so a polynomial is cut into chunks: it becomes a polynomial in y = x^chunk, whose
 * coefficients are short polynomials in x.  Those are evaluated first, and their values become the lanes of
 * vectors.  Then y is evaluated, after more cuts if need be.  Each cut doubles the number of points.
 * Every transform acts on a strip of many polynomials, with a line for each power or point. */
#include "engine.h"

enum { STRIP_BYTES = 256, LEAST_LANES = 32 };

/* Where it can, the basis is Cantor's, for which the s_k have few terms, and all of them 1. */
void sb_subspaces_init(sb_subspaces *subspaces, const sb_field *field) {
    sb_element basis[16] = {1}, terms[17] = {1};
    subspaces->field = field;
    for (unsigned k = 0; k < field->degree; k++) {
        sb_element norm = 0;
        for (int cantor = 1; k && !norm; cantor = 0)
            for (sb_element b = 2; b < field->q && !norm; b++) {
                if (cantor && (sb_mul(field, b, b) ^ b) != basis[k - 1]) continue;
                norm = basis[k] = b;
                for (unsigned j = 0; j < k; j++) {
                    subspaces->values[j][k] =
                        (uint16_t)sb_mul(field, norm, sb_inv(field, subspaces->norms[j]));
                    norm = sb_mul(field, norm, norm ^ subspaces->norms[j]);
                }
            }
        subspaces->norms[k] = (uint16_t)(norm = k ? norm : 1);
        for (unsigned j = 0; j < k; j++) subspaces->terms[k][j] = (uint16_t)terms[j];
        for (unsigned j = k + 2; j--;) /* s_(k+1) is s_k (s_k + norm) */
            terms[j] = sb_mul(field, norm, terms[j]) ^ (j ? sb_mul(field, terms[j - 1], terms[j - 1]) : 0);
    }
}

typedef struct {
    const sb_subspaces *subspaces;
    char *data;
    size_t width; /* elements in a line */
} strip;

static void *strip_line(const strip *s, size_t line) {
    return sb_at(s->subspaces->field, s->data, line * s->width);
}

static void add_lines(const strip *s, size_t target, sb_element c, size_t source, size_t count) {
    if (count)
        sb_axpy(s->subspaces->field, strip_line(s, target), c, strip_line(s, source), count * s->width);
}

static void scale_lines(const strip *s, size_t first, sb_element c, size_t count) {
    void *lines = strip_line(s, first);
    if (c != 1) sb_scale(s->subspaces->field, lines, c, lines, count * s->width);
}

/* From `count` powers of x to the basis of products of the s_k / s_k(b_k), by division; or back. */
static void change_basis(const strip *s, size_t first, size_t count, int back) {
    if (count <= 2) return;
    const unsigned k = sb_levels(count) - 1;
    const size_t half = (size_t)1 << k, quarter = half / 2, upper = count - half;
    const sb_element norm = s->subspaces->norms[k];
    for (int step = 0; step < 4; step++) {
        const int stage = back ? 3 - step : step;
        const size_t from = stage ? 0 : quarter, to = stage ? sb_min(upper, quarter) : upper;
        if (stage < 2)
            for (unsigned j = 0; j < k && from < to; j++)
                add_lines(s, first + from + ((size_t)1 << j), s->subspaces->terms[k][j], first + half + from,
                          to - from);
        else if (stage == 2)
            scale_lines(s, first + half, back ? sb_inv(s->subspaces->field, norm) : norm, upper);
        else change_basis(s, first, half, back), change_basis(s, first + half, upper, back);
    }
}

/* The value of s_k / s_k(b_k) at the point whose coordinates are the bits of `first`. */
static sb_element subspace_value(const strip *s, unsigned k, size_t first) {
    sb_element value = 0;
    for (; first; first &= first - 1) value ^= s->subspaces->values[k][__builtin_ctzll(first)];
    return value;
}

/* From `filled` coefficients of a block of 2^levels lines to its first values. */
static void additive_forward(const strip *s, size_t first, unsigned levels, size_t points, size_t filled) {
    if (!levels--) return;
    const size_t half = (size_t)1 << levels, both = filled > half ? filled - half : 0;
    filled -= both;
    add_lines(s, first, subspace_value(s, levels, first), first + half, both);
    if (points > half) {
        add_lines(s, first + half, 1, first, both);
        memcpy(strip_line(s, first + half + both), strip_line(s, first + both),
               (filled - both) * s->width * s->subspaces->field->width);
        additive_forward(s, first + half, levels, points - half, filled);
    }
    additive_forward(s, first, levels, sb_min(points, half), filled);
}

/* From a block's first values, followed by its other coefficients, to all of them. */
static void additive_inverse(const strip *s, size_t first, unsigned levels, size_t points) {
    if (!points || !levels--) return;
    const size_t half = (size_t)1 << levels;
    const sb_element w = subspace_value(s, levels, first);
    if (points < half) add_lines(s, first + points, w, first + half + points, half - points);
    additive_inverse(s, first, levels, sb_min(points, half));
    if (points > half) {
        add_lines(s, first + points, 1, first + points - half, 2 * half - points);
        additive_inverse(s, first + half, levels, points - half);
        add_lines(s, first + half, 1, first, half);
    }
    add_lines(s, first, w, first + half, half);
}

static void evaluate_strip(const strip *s, size_t count, size_t points) {
    change_basis(s, 0, count, 0);
    additive_forward(s, 0, sb_levels(points), points, count);
}

static void interpolate_strip(const strip *s, size_t points) {
    const unsigned levels = sb_levels(points);
    memset(strip_line(s, points), 0,
           (((size_t)1 << levels) - points) * s->width * s->subspaces->field->width);
    additive_inverse(s, 0, levels, points);
    change_basis(s, 0, points, 1);
}

/* Both dimensions are multiples of 8.  Squares of one word a side are transposed by swapping their corners.
 */
SB_ALWAYS_INLINE void transpose_sized(char *out, const char *in, size_t rows, size_t columns, size_t width) {
    const size_t side = 8 / width;
    for (size_t i = 0; i < rows; i += side)
        for (size_t j = 0; j < columns; j += side) {
            uint64_t words[8], mask = 0xffffffffu;
            for (size_t k = 0; k < side; k++) memcpy(words + k, in + ((i + k) * columns + j) * width, 8);
            _Pragma("GCC unroll 3") for (size_t span = side / 2, bits = 32; span; span /= 2) {
                _Pragma("GCC unroll 8") for (size_t k = 0; k < side; k++) {
                    if (k & span) continue;
                    const int big = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
                    uint64_t *a = words + k + (big ? span : 0), *b = words + k + (big ? 0 : span);
                    const uint64_t change = (*a >> bits ^ *b) & mask;
                    *a ^= change << bits, *b ^= change;
                }
                bits /= 2, mask ^= mask << bits;
            }
            for (size_t k = 0; k < side; k++) memcpy(out + ((j + k) * rows + i) * width, words + k, 8);
        }
}

static void transpose_elements(const sb_field *field, void *out, const void *in, size_t rows,
                               size_t columns) {
    if (field->width == 1) transpose_sized(out, in, rows, columns, 1);
    else transpose_sized(out, in, rows, columns, 2);
}

/* One product.  A coefficient in y is a matrix whose entries have `lanes` values. */
typedef struct {
    const sb_engine_state *state;
    const sb_field *field;
    size_t rows, inner, columns, lanes;
    char *work; /* room for two strips */
    size_t strip_bytes;
    sb_poll *poll;
} additive_task;

/* How long the chunks are, if no product of two may have more than `most` coefficients. */
static size_t chunk_length(size_t left, size_t right, size_t most) {
    return left + right - 1 <= most ? (left > right ? left : right) : most / 2;
}

/* Between `length` coefficients of `width` elements, and the values of their chunks, by point and then chunk.
 * The way back adds to the coefficients. */
static int transform_chunks(const additive_task *task, char *coefficients, size_t length, char *values,
                            size_t points, size_t chunk, size_t chunks, size_t width, int back) {
    const sb_field *field = task->field;
    for (size_t c = 0; c < chunks; c++)
        for (size_t at = 0; at < width; at += STRIP_BYTES) {
            const strip s = {&task->state->subspaces, task->work, sb_min(STRIP_BYTES, width - at)};
            const size_t bytes = s.width * field->width,
                         count = sb_min(back ? points : chunk, length - c * chunk);
            char *f = sb_at(field, coefficients, c * chunk * width + at),
                 *v = sb_at(field, values, c * width + at);
            if (back) {
                for (size_t t = 0; t < points; t++)
                    memcpy(strip_line(&s, t), sb_at(field, v, t * chunks * width), bytes);
                interpolate_strip(&s, points);
                for (size_t t = 0; t < count; t++)
                    sb_axpy(field, sb_at(field, f, t * width), 1, strip_line(&s, t), s.width);
            } else {
                for (size_t t = 0; t < count; t++)
                    memcpy(strip_line(&s, t), sb_at(field, f, t * width), bytes);
                evaluate_strip(&s, count, points);
                for (size_t t = 0; t < points; t++)
                    memcpy(sb_at(field, v, t * chunks * width), strip_line(&s, t), bytes);
            }
            if (sb_interrupted(task->poll, 8 * points * s.width)) return SB_INTERRUPTED;
        }
    return SB_OK;
}

/* The product of polynomials in y with a and b coefficients. */
static int multiply_in_lanes(const additive_task *task, char *out, char *left, size_t a, char *right,
                             size_t b) {
    const sb_field *field = task->field;
    const size_t row = task->inner * task->lanes, line = task->columns * task->lanes;
    const size_t lefts = task->rows * row, rights = task->inner * line, outs = task->rows * line;
    if (a == 1 && b == 1) {
        for (size_t i = 0; i < task->rows; i++)
            task->state->build->binary_points(field, sb_at(field, out, i * line), sb_at(field, left, i * row),
                                              right, task->inner, task->columns, task->lanes);
        return sb_interrupted(task->poll, outs * task->inner) ? SB_INTERRUPTED : SB_OK;
    }
    const size_t chunk = chunk_length(a, b, field->q), points = sb_min(a, chunk) + sb_min(b, chunk) - 1;
    const size_t c = sb_pieces(a, chunk), d = sb_pieces(b, chunk), e = c + d - 1;
    char *x = malloc(points * (c * lefts + d * rights + e * outs) * field->width);
    if (!x) return SB_NO_MEMORY;
    char *y = sb_at(field, x, points * c * lefts), *z = sb_at(field, y, points * d * rights);
    int status = transform_chunks(task, left, a, x, points, chunk, c, lefts, 0);
    if (!status) status = transform_chunks(task, right, b, y, points, chunk, d, rights, 0);
    for (size_t t = 0; t < points && !status; t++)
        status = multiply_in_lanes(task, sb_at(field, z, t * e * outs), sb_at(field, x, t * c * lefts), c,
                                   sb_at(field, y, t * d * rights), d);
    memset(out, 0, (a + b - 1) * outs * field->width);
    if (!status) status = transform_chunks(task, out, a + b - 1, z, points, chunk, e, outs, 1);
    free(x);
    return status;
}

/* Between a matrix that begins at x^start and the lanes of its chunks, which have room for 8 more entries. */
static int transform_lanes(const additive_task *task, sb_matrix matrix, size_t start, char *values,
                           size_t chunk, size_t chunks, int back) {
    const sb_field *field = task->field;
    const size_t entries = sb_entries(matrix), lanes = task->lanes, total = chunks * entries;
    const size_t filled = sb_min(chunk, matrix.length), side = back ? lanes : sb_round_up(filled, 8);
    char *pieces = task->work + task->strip_bytes;
    for (size_t at = 0; at < total; at += STRIP_BYTES) {
        const size_t count = sb_min(STRIP_BYTES, total - at);
        const strip s = {&task->state->subspaces, task->work, sb_round_up(count, 8)};
        char *v = sb_at(field, values, at * lanes);
        if (back) {
            memset(sb_at(field, v, count * lanes), 0, (s.width - count) * lanes * field->width);
            transpose_elements(field, s.data, v, s.width, lanes);
            interpolate_strip(&s, lanes);
            transpose_elements(field, pieces, s.data, lanes, s.width);
        } else memset(pieces, 0, s.width * side * field->width);
        for (size_t i = 0, e = at % entries, power = at / entries * chunk; i < count; i++) {
            const size_t from = power > start ? power : start;
            const size_t to = sb_min(power + (back ? lanes : chunk), start + matrix.length);
            if (from < to) {
                char *f = sb_at(field, sb_entry(field, matrix, e), from - start);
                char *piece = sb_at(field, pieces, i * side + from - power);
                if (back) sb_axpy(field, f, 1, piece, to - from);
                else memcpy(piece, f, (to - from) * field->width);
            }
            if (++e == entries) e = 0, power += chunk;
        }
        if (!back) {
            transpose_elements(field, s.data, pieces, s.width, side);
            evaluate_strip(&s, filled, lanes);
            transpose_elements(field, v, s.data, lanes, s.width);
        }
        if (sb_interrupted(task->poll, 8 * lanes * count)) return SB_INTERRUPTED;
    }
    return SB_OK;
}

/* The cost with the best number of lanes. */
double sb_additive_cost(const sb_engine_state *state, sb_matrix left, sb_matrix right, size_t *best) {
    const sb_field *field = state->subspaces.field;
    const double outs = (double)(left.rows * right.columns), unit = sb_axpy_cost(field);
    const double entries = (double)(sb_entries(left) + sb_entries(right)) / 2 + outs;
    double least = 0;
    for (size_t lanes = LEAST_LANES; lanes <= sb_min(field->q, 2048); lanes *= 2) {
        size_t a = left.length, b = right.length;
        double points = 1, steps = 0, calls = 0;
        for (size_t most = lanes, level = 0; !level || a > 1 || b > 1; most = field->q, level++) {
            const size_t chunk = chunk_length(a, b, most);
            const size_t size = level ? sb_min(a, chunk) + sb_min(b, chunk) - 1 : lanes;
            a = sb_pieces(a, chunk), b = sb_pieces(b, chunk);
            points *= (double)size, steps += sb_levels(size) * (1 + sb_levels(size) / 8.0),
                calls += (double)size;
        }
        const double cost =
            points * (entries * (0.5 + unit * steps) + 2.5 * unit * outs * (double)left.columns) +
            400 * calls;
        if (!least || cost < least) least = cost, *best = lanes;
    }
    return least;
}

int sb_additive_product(const sb_engine_state *state, sb_matrix out, sb_matrix left, sb_matrix right,
                        size_t start, sb_poll *poll) {
    const sb_field *field = state->subspaces.field, *own = state->engine.field;
    size_t lanes = 0;
    sb_additive_cost(state, left, right, &lanes);
    const size_t chunk = chunk_length(left.length, right.length, lanes);
    const size_t a = sb_pieces(left.length, chunk), b = sb_pieces(right.length, chunk), c = a + b - 1;
    const size_t lines = sb_min(field->q, (size_t)1 << sb_levels(c > lanes ? c : lanes));
    const size_t bytes = lanes * field->width, strip_bytes = lines * STRIP_BYTES * field->width;
    const size_t lefts = (a * sb_entries(left) + 8) * bytes, rights = (b * sb_entries(right) + 8) * bytes;
    char *memory = malloc(2 * strip_bytes + lefts + rights + (c * sb_entries(out) + 8) * bytes + 64);
    if (!memory) return SB_NO_MEMORY;
    char *work = memory + -(uintptr_t)memory % 64, *x = work + 2 * strip_bytes, *y = x + lefts,
         *z = y + rights;
    const additive_task task = {state, field, out.rows,    left.columns, out.columns,
                                lanes, work,  strip_bytes, poll};
    int status = transform_lanes(&task, left, 0, x, chunk, a, 0);
    if (!status) status = transform_lanes(&task, right, 0, y, chunk, b, 0);
    if (!status) status = multiply_in_lanes(&task, z, x, a, y, b);
    if (!status) status = transform_lanes(&task, out, start, z, chunk, c, 1);
    free(memory);
    if (own == field || own->q == 2) return status;
    /* Elements of up to four bits were multiplied as polynomials over GF(2), and are yet to be reduced. */
    uint8_t reduced[256] = {0, 1};
    for (size_t i = 2; i < 256; i++) reduced[i] = (uint8_t)(sb_mul(own, reduced[i / 2], 2) ^ (i & 1));
    for (size_t e = 0; e < sb_entries(out); e++) {
        uint8_t *f = sb_entry(own, out, e);
        for (size_t t = 0; t < out.length; t++) f[t] = reduced[f[t]];
    }
    return status;
}
