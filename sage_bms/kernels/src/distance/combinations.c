/* One walk over the heads serves to fill the tables, to find light words and to decode. */
#include "combinations.h"

enum { WALK_DONE = 1 }; /* a status: the walk has found what it wanted */

typedef struct {
    const sb_combinations *C;
    size_t depth, bytes; /* the most rows in a combination, and the size of a padded sum */
    uint64_t *counts;    /* counts[w (k + 1) + i] combinations of w rows lie before row i, or UINT64_MAX */
    char *sums;          /* the sum before any row is added, and after each */
    size_t *chosen;
    sb_element *factors;
    uint64_t *head;
    sb_near_finder *find_near;
    sb_poll *poll;

    /* What is wanted: to fill a table, or else sums of weight at most `most`. */
    sb_slices *filling;
    size_t tail, most;
    uint64_t from, to;
    int is_projective, wants_any;
    void *message;
} head_walk;

static uint64_t saturated(sb_wide x) { return x > UINT64_MAX ? UINT64_MAX : (uint64_t)x; }

static void walk_clear(head_walk *W) { SB_FREE(W->counts, W->sums, W->chosen, W->factors, W->head); }

static int walk_init(head_walk *W, const sb_combinations *C, size_t depth, sb_poll *poll) {
    const sb_field *field = C->field;
    const size_t limbs = sb_limb_count(C->r), side = C->k + 1;
    *W = (head_walk){
        .C = C, .depth = depth, .bytes = 64 * limbs * field->width, .poll = poll, .to = UINT64_MAX};
    W->find_near = SB_CHOOSE(field->simd, sb_find_near, sb_find_near_portable);
    W->counts = calloc((depth + 1) * side, sizeof *W->counts);
    W->sums = calloc(depth + 1, W->bytes);
    W->chosen = calloc(depth + 1, sizeof *W->chosen);
    W->factors = calloc(depth + 1, sizeof *W->factors);
    W->head = calloc(limbs * sb_plane_count(field), sizeof *W->head);
    if (!W->counts || !W->sums || !W->chosen || !W->factors || !W->head) return SB_NO_MEMORY;
    for (size_t i = 0; i < side; i++) W->counts[i] = 1;
    for (uint64_t *row = W->counts + side; row <= W->counts + depth * side; row += side)
        for (size_t i = 1; i < side; i++)
            row[i] = saturated(row[i - 1] + (sb_wide)(field->q - 1) * (row - side)[i - 1]);
    return SB_OK;
}

/* Write the coefficients of the present head, of `length` rows, and of the tail of this rank. */
static void write_message(const head_walk *W, size_t length, uint64_t rank) {
    const sb_field *field = W->C->field;
    const size_t side = W->C->k + 1;
    memset(W->message, 0, W->C->k * field->width);
    for (size_t j = 0; j < length; j++) sb_set(field, W->message, W->chosen[j], W->factors[j]);
    for (size_t w = W->tail, i = W->C->k; w; w--) {
        const uint64_t *before = W->counts + w * side;
        while (before[i] > rank) i--;
        rank -= before[i];
        sb_set(field, W->message, i, 1 + rank / (before - side)[i]);
        rank %= (before - side)[i];
    }
}

/* Join the present head to every tail that lies before row `limit`. */
static int meet_tails(head_walk *W, size_t length, size_t limit) {
    const sb_slices *tails = &W->C->tails[W->tail];
    const size_t count = W->counts[W->tail * (W->C->k + 1) + limit];
    sb_slice(W->C->field, W->head, 1, W->sums + length * W->bytes, tails->limbs);
    for (size_t i = 0; (i = W->find_near(tails, W->head, i, count, &W->most)) < count; i++) {
        write_message(W, length, i);
        if (W->wants_any || !W->most--) return WALK_DONE;
    }
    return sb_interrupted(W->poll, count * tails->planes + W->bytes) ? SB_INTERRUPTED : SB_OK;
}

/* Add `left` more rows, from those before `limit`, to a head of `length` rows whose ranks begin at `rank`. */
static int walk_heads(head_walk *W, size_t length, size_t left, size_t limit, uint64_t rank) {
    const sb_combinations *C = W->C;
    const sb_field *field = C->field;
    char *sum = W->sums + length * W->bytes;
    if (left == W->tail && !W->filling) return rank < W->from ? SB_OK : meet_tails(W, length, limit);
    if (!left) {
        sb_slice(field, W->filling->bits + rank, W->filling->stride, sum, W->filling->limbs);
        return SB_OK;
    }
    const uint64_t factors = W->is_projective && !length ? 1 : field->q - 1;
    for (size_t i = left - 1; i < limit && rank < W->to; i++) {
        const uint64_t each = W->counts[(left - 1) * (C->k + 1) + i];
        for (uint64_t c = rank < W->from ? (W->from - rank) / each : 0; c < factors; c++) {
            const uint64_t start = saturated(rank + (sb_wide)c * each);
            if (start >= W->to) break;
            W->chosen[length] = i, W->factors[length] = c + 1;
            memcpy(sum + W->bytes, sum, W->bytes);
            sb_axpy(field, sum + W->bytes, W->filling ? sb_neg(field, c + 1) : c + 1,
                    sb_at(field, C->rows, i * C->r), C->r);
            SB_TRY(walk_heads(W, length + 1, left - 1, i, start));
        }
        rank = saturated(rank + (sb_wide)factors * each);
    }
    return SB_OK;
}

int sb_combinations_init(sb_combinations *C) {
    head_walk W;
    int status = walk_init(&W, C, C->tail, NULL);
    for (size_t w = 0; w <= C->tail && !status; w++) {
        const uint64_t count = W.counts[w * (C->k + 1) + C->k];
        W.filling = &C->tails[w];
        status = count >> 32 ? SB_NO_MEMORY : sb_slices_init(W.filling, C->field, C->r, count);
        if (!status) status = walk_heads(&W, 0, w, C->k, 0);
    }
    walk_clear(&W);
    return status;
}

void sb_combinations_clear(sb_combinations *C) {
    for (size_t w = 0; w <= SB_MOST_TAIL; w++) free(C->tails[w].bits);
}

int sb_lightest_combination(const sb_combinations *C, size_t weight, size_t most, uint64_t from, uint64_t to,
                            void *message, sb_poll *poll) {
    head_walk W;
    int status = walk_init(&W, C, weight, poll);
    W.tail = C->tail, W.most = most, W.from = from, W.to = to, W.is_projective = 1, W.message = message;
    if (!status) status = walk_heads(&W, 0, weight, C->k, 0);
    walk_clear(&W);
    return status == WALK_DONE ? SB_OK : status;
}

/* What the redundant symbols of a word have beyond those of the codeword with its information, in view v. */
static void view_syndrome(const sb_views *views, size_t v, const void *word, void *syndrome) {
    const sb_combinations *C = views->sets[views->owners[v]];
    const sb_field *field = C->field;
    const size_t n = C->k + C->r;
    for (size_t i = n; i--;) {
        sb_element symbol = sb_get(field, word, (size_t)views->places[v * n + i]);
        if (views->scalars) symbol = sb_mul(field, symbol, sb_get(field, views->scalars, v * n + i));
        if (i >= C->k) sb_set(field, syndrome, i - C->k, symbol);
        else sb_axpy(field, syndrome, sb_neg(field, symbol), sb_at(field, C->rows, i * C->r), C->r);
    }
}

/* Take from a word the error that has these information symbols in view v, and return its weight. */
static int32_t remove_error(const sb_views *views, size_t v, void *word, const void *message,
                            void *syndrome) {
    const sb_combinations *C = views->sets[views->owners[v]];
    const sb_field *field = C->field;
    const size_t n = C->k + C->r;
    int32_t weight = 0;
    for (size_t i = 0; i < n; i++) {
        sb_element error = i < C->k ? sb_get(field, message, i) : sb_get(field, syndrome, i - C->k);
        if (!error) continue;
        if (i < C->k) sb_axpy(field, syndrome, error, sb_at(field, C->rows, i * C->r), C->r);
        if (views->scalars)
            error = sb_mul(field, error, sb_inv(field, sb_get(field, views->scalars, v * n + i)));
        sb_add_to(field, word, (size_t)views->places[v * n + i], sb_neg(field, error));
        weight++;
    }
    return weight;
}

/* Few errors are tried in all views before more are in any.  None and one go together, as a syndrome costs
 * more. */
static int correct_by_views(const sb_views *views, head_walk *W, void *word, char *syndromes,
                            int32_t *changed) {
    *changed = -1;
    for (size_t pass = 1; pass == 1 || pass <= W->depth; pass++)
        for (size_t v = 0; v < views->count; v++) {
            const size_t level = (size_t)views->levels[views->owners[v]];
            char *syndrome = syndromes + v * W->bytes;
            W->C = views->sets[views->owners[v]];
            if (pass == 1) view_syndrome(views, v, word, syndrome);
            if (pass == 1 && sb_interrupted(W->poll, W->C->k * W->C->r / 8)) return SB_INTERRUPTED;
            memcpy(W->sums, syndrome, W->bytes);
            for (size_t w = pass == 1 ? 0 : pass; w <= sb_min(pass, level); w++) {
                W->tail = sb_min(w, W->C->tail), W->most = views->radius - w;
                const int status = walk_heads(W, 0, w, W->C->k, 0);
                if (status == WALK_DONE) *changed = remove_error(views, v, word, W->message, syndrome);
                if (status) return status == WALK_DONE ? SB_OK : status;
            }
        }
    return SB_OK;
}

int sb_correct_by_views(const sb_views *views, void *words, size_t count, int32_t *changed, sb_poll *poll) {
    const sb_combinations *C = views->sets[0];
    size_t depth = 0;
    for (size_t v = 0; v < views->count; v++)
        if ((size_t)views->levels[views->owners[v]] > depth) depth = (size_t)views->levels[views->owners[v]];
    head_walk W;
    int status = walk_init(&W, C, depth, poll);
    char *syndromes = calloc(views->count, W.bytes);
    W.message = calloc(C->k + 1, C->field->width), W.wants_any = 1;
    if (!syndromes || !W.message) status = SB_NO_MEMORY;
    for (size_t i = 0; i < count && !status; i++)
        status =
            correct_by_views(views, &W, sb_at(C->field, words, i * (C->k + C->r)), syndromes, changed + i);
    SB_FREE(syndromes, W.message);
    walk_clear(&W);
    return status;
}

/* The combination of the rows from `first` on whose coefficients are the digits of `rank`. */
static void combine_digits(const sb_listing *L, void *word, size_t first, uint64_t rank) {
    memset(word, 0, L->n * L->field->width);
    for (size_t i = first; rank && i < L->k; i++, rank /= L->field->q)
        sb_axpy(L->field, word, rank % L->field->q, sb_at(L->field, L->rows, i * L->n), L->n);
}

int sb_listing_init(sb_listing *L) {
    uint64_t count = 1;
    for (size_t i = 0; i < L->spanned; i++) count = saturated((sb_wide)count * L->field->q);
    SB_TRY(count >> 32 ? SB_NO_MEMORY : sb_slices_init(&L->span, L->field, L->n, count));
    void *word = calloc(64 * L->span.limbs, L->field->width);
    if (!word) return SB_NO_MEMORY;
    for (size_t i = 0; i < count; i++) {
        combine_digits(L, word, 0, i);
        sb_slice(L->field, L->span.bits + i, L->span.stride, word, L->span.limbs);
    }
    free(word);
    return SB_OK;
}

int sb_count_weights(const sb_listing *L, uint64_t from, uint64_t to, uint64_t *counts, sb_poll *poll) {
    sb_distance_tally *tally = SB_CHOOSE(L->field->simd, sb_tally, sb_tally_portable);
    const size_t size = L->span.limbs * L->span.planes;
    void *word = calloc(64 * L->span.limbs, L->field->width);
    uint64_t *head = calloc(size, sizeof *head);
    int status = word && head ? SB_OK : SB_NO_MEMORY;
    for (; from < to && !status; from++) {
        combine_digits(L, word, L->spanned, from);
        sb_slice(L->field, head, 1, word, L->span.limbs);
        tally(&L->span, head, counts);
        if (sb_interrupted(poll, (L->span.count + 64) * size)) status = SB_INTERRUPTED;
    }
    SB_FREE(word, head);
    return status;
}
