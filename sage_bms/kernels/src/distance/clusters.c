/* A place is closed once it has a symbol, or is known to be zero in every word that is still to be found. */
#include "clusters.h"

enum { CLUSTER_FOUND = 1, CLUSTER_PAUSED = 2 }; /* two more statuses */

typedef struct {
    const sb_sparse_checks *H;
    sb_element *syndrome;
    size_t *failing, *slot, failures; /* the checks that fail, and where each is in that list */
    size_t *open;                     /* how many open places each check has */
    size_t *closed, closures;         /* a stack of places */
    uint8_t *is_closed;
    size_t heaviest; /* no open place is in more checks */
    uint64_t from, to, nodes, budget;
    void *word;
    sb_poll *poll;
} cluster;

static void close_place(cluster *S, size_t place) {
    S->is_closed[place] = 1, S->closed[S->closures++] = place;
    for (int64_t j = S->H->column_starts[place]; j < S->H->column_starts[place + 1]; j++)
        S->open[S->H->column_checks[j]]--;
}

static void reopen_places(cluster *S, size_t closures) {
    while (S->closures > closures) {
        const size_t place = S->closed[--S->closures];
        S->is_closed[place] = 0;
        for (int64_t j = S->H->column_starts[place]; j < S->H->column_starts[place + 1]; j++)
            S->open[S->H->column_checks[j]]++;
    }
}

static void add_column(cluster *S, size_t place, sb_element c) {
    const sb_sparse_checks *H = S->H;
    for (int64_t j = H->column_starts[place]; j < H->column_starts[place + 1]; j++) {
        const size_t check = (size_t)H->column_checks[j];
        const sb_element old = S->syndrome[check], entry = sb_get(H->field, H->entries, (size_t)j);
        S->syndrome[check] = sb_add(H->field, old, c == 1 ? entry : sb_mul(H->field, c, entry));
        if (!old) S->failing[S->slot[check] = S->failures++] = check;
        else if (!S->syndrome[check]) {
            const size_t last = S->failing[--S->failures];
            S->failing[S->slot[last] = S->slot[check]] = last;
        }
    }
}

/* Whether `left` more places could mend the checks that would fail with one more symbol at this place. */
static int may_mend(const cluster *S, size_t place, size_t left) {
    size_t failures = S->failures;
    for (int64_t j = S->H->column_starts[place]; j < S->H->column_starts[place + 1]; j++)
        failures += S->syndrome[S->H->column_checks[j]] ? (size_t)-1 : 1;
    return failures <= left * S->heaviest;
}

static int branch_cluster(cluster *S, size_t left, uint64_t rank, uint64_t width);

/* The node that puts c at a closed place, and may fill `left` more.  Its width is 0 below an undivided node.
 */
static int extend_cluster(cluster *S, size_t place, sb_element c, size_t left, uint64_t rank,
                          uint64_t width) {
    if (width && (rank >= S->to || rank + width <= S->from)) return SB_OK;
    if (width && rank > S->from && S->nodes >= S->budget) {
        S->to = rank;
        return CLUSTER_PAUSED;
    }
    S->nodes++;
    if (sb_interrupted(S->poll, 64)) return SB_INTERRUPTED;
    if (!may_mend(S, place, left)) return SB_OK;
    add_column(S, place, c);
    const int status = !S->failures ? CLUSTER_FOUND : left ? branch_cluster(S, left, rank, width) : SB_OK;
    if (status == CLUSTER_FOUND) sb_set(S->H->field, S->word, place, c);
    add_column(S, place, sb_neg(S->H->field, c));
    return status;
}

/* Try each open place of the first failing check that has the fewest, as the first of them that is not zero.
 */
static int branch_cluster(cluster *S, size_t left, uint64_t rank, uint64_t width) {
    const sb_sparse_checks *H = S->H;
    const size_t closures = S->closures;
    uint64_t best = UINT64_MAX;
    for (size_t i = 0; i < S->failures; i++) {
        const uint64_t key = (uint64_t)S->open[S->failing[i]] << 32 | S->failing[i];
        best = key < best ? key : best;
    }
    const size_t check = (uint32_t)best;
    if (!S->open[check]) return SB_OK;
    const uint64_t each = width / (S->open[check] * (H->field->q - 1));
    if (width && !each && rank < S->from) return SB_OK;
    for (int64_t j = H->row_starts[check]; j < H->row_starts[check + 1]; j++) {
        const size_t place = (size_t)H->row_places[j];
        if (S->is_closed[place]) continue;
        close_place(S, place);
        for (sb_element c = 1; c < H->field->q; c++, rank += each)
            SB_TRY(extend_cluster(S, place, c, left - 1, rank, each));
    }
    reopen_places(S, closures);
    return SB_OK;
}

/* A word that meets an orbit has an image with 1 at its first place; after that, the orbit is zero. */
static int search_orbits(cluster *S, size_t weight) {
    const sb_sparse_checks *H = S->H;
    const uint64_t each = SB_CLUSTER_RANKS / H->orbits;
    for (size_t i = 0; i < H->checks; i++) S->open[i] = (size_t)(H->row_starts[i + 1] - H->row_starts[i]);
    for (size_t orbit = S->from / each; orbit < H->orbits && orbit * each < S->to; orbit++) {
        size_t first = H->n;
        S->heaviest = 0;
        for (size_t place = H->n; place--;) {
            const size_t checks = (size_t)(H->column_starts[place + 1] - H->column_starts[place]);
            if ((size_t)H->orbit[place] == orbit) first = place;
            if ((size_t)H->orbit[place] >= orbit) S->heaviest = checks > S->heaviest ? checks : S->heaviest;
            else if (!S->is_closed[place]) close_place(S, place);
        }
        if (sb_interrupted(S->poll, H->n)) return SB_INTERRUPTED;
        if (first == H->n) continue;
        close_place(S, first);
        SB_TRY(extend_cluster(S, first, 1, weight - 1, orbit * each, each));
    }
    return SB_OK;
}

int sb_grow_clusters(const sb_sparse_checks *H, size_t weight, uint64_t *from, uint64_t to, uint64_t *nodes,
                     void *word, sb_poll *poll) {
    cluster S = {.H = H, .from = *from, .to = to, .budget = *nodes, .word = word, .poll = poll};
    S.syndrome = calloc(H->checks + 1, sizeof *S.syndrome);
    S.failing = calloc(3 * H->checks + H->n, sizeof *S.failing);
    S.is_closed = calloc(H->n, 1);
    int status = SB_NO_MEMORY;
    if (S.syndrome && S.failing && S.is_closed) {
        S.slot = S.failing + H->checks, S.open = S.slot + H->checks, S.closed = S.open + H->checks;
        status = search_orbits(&S, weight);
    }
    *from = S.to, *nodes = S.nodes;
    SB_FREE(S.syndrome, S.failing, S.is_closed);
    return status > 0 ? SB_OK : status;
}
