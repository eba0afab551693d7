/* Reading the vectors, and the frame: the leading terms of all levels, which follow from those of level 1. */
#include "scalars.h"

static uint32_t tint_of(const res_state *state, const uint32_t *tints, const int64_t *term) {
    size_t n = state->task.variables;
    uint64_t sum = tints[n + (size_t)term[n]];
    for (size_t i = 0; i < n; i++)
        if (term[i]) sum = (sum + (uint64_t)term[i] * tints[i]) % RES_TINTS;
    return (uint32_t)sum;
}

/* Find a generic grading for which the terms that have a name make homogeneous vectors.  The rows of `space`
 * span those that suit the terms so far, and the first row stays a generic one.  Tints only save time. */
static void find_tints(res_worker *worker, const res_matrix *vectors, const uint32_t *names) {
    res_state *state = worker->state;
    size_t stride = state->task.variables + 1, size = state->task.variables + state->task.rank,
           rows = size + 1;
    state->tints = res_zeros(worker, size, sizeof *state->tints);
    if (size > 512) return;
    RES_CLEAR(worker, worker->entries, rows * size);
    uint32_t *space = worker->entries.at;
    for (uint64_t i = 0, seed = 1; i < size; i++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        space[i] = (uint32_t)((seed >> 24) % RES_TINTS);
        space[(i + 1) * size + i] = 1;
    }
    RES_RESIZE(worker, worker->values, rows);
    uint64_t *gaps = worker->values.at;
    for (size_t v = 0; v < vectors->count; v++) {
        const int64_t *first = NULL;
        for (int64_t k = vectors->starts[v]; k < vectors->starts[v + 1]; k++) {
            const int64_t *term = vectors->terms + vectors->columns[k] * stride;
            if (names[vectors->columns[k]] == RES_NONE) continue;
            if (!first) first = term;
            if (tint_of(state, space, term) == tint_of(state, space, first)) continue;
            size_t pivot = 0;
            for (size_t r = 0; r < rows; r++) {
                const uint32_t *row = space + r * size;
                gaps[r] = (tint_of(state, row, term) + RES_TINTS - tint_of(state, row, first)) % RES_TINTS;
                if (gaps[r]) pivot = r;
            }
            for (size_t r = 0; r <= pivot; r++) /* the pivot row comes last, and is cleared */
                for (size_t i = 0; gaps[r] && i < size; i++)
                    space[r * size + i] = (uint32_t)((gaps[pivot] * space[r * size + i] +
                                                      (RES_TINTS - gaps[r]) * space[pivot * size + i]) %
                                                     RES_TINTS);
            res_work(worker, rows * size);
        }
    }
    memcpy(state->tints, space, size * sizeof *space);
}

/* Whether a generator goes before another: by position, by degree, and then by descending reverse lex. */
static int goes_before(const res_label *a, const uint64_t *x, const res_label *b, const uint64_t *y,
                       size_t words) {
    if (a->link != b->link) return a->link < b->link;
    if (a->degree != b->degree) return a->degree < b->degree;
    while (--words && x[words] == y[words]) continue;
    return x[words] < y[words];
}

/* Add a generator to a level, in its sorted place or at the end, and return that place. */
static size_t add_generator(res_worker *worker, res_level *level, res_label label, const uint64_t *lead,
                            int sorts) {
    size_t words = worker->state->words, at = level->labels.size;
    RES_RESIZE(worker, level->labels, at + 1);
    RES_RESIZE(worker, level->leads, (at + 1) * words);
    uint64_t *leads = level->leads.at;
    for (;
         sorts && at && goes_before(&label, lead, level->labels.at + at - 1, leads + (at - 1) * words, words);
         at--) {
        level->labels.at[at] = level->labels.at[at - 1];
        for (size_t i = 0; i < words; i++) leads[at * words + i] = leads[(at - 1) * words + i];
    }
    level->labels.at[at] = label;
    for (size_t i = 0; i < words; i++) leads[at * words + i] = lead[i];
    return at;
}

/* Tell the level below where the first `count` generators of a level lead. */
static void link_level(res_worker *worker, size_t number, size_t count) {
    res_state *state = worker->state;
    res_level *level = state->levels + number, *below = level - 1;
    below->children = res_zeros(worker, below->labels.size + 1, sizeof *below->children);
    below->gates = res_zeros(worker, below->labels.size, sizeof *below->gates);
    level->supports = res_zeros(worker, count, sizeof *level->supports);
    level->fates = res_zeros(worker, level->labels.size, 1);
    for (size_t i = 0; i < count; i++) {
        uint64_t support = res_support(state, level->leads.at + i * state->words, state->words);
        level->supports[i] = support;
        below->children[level->labels.at[i].link + 1]++;
        below->gates[level->labels.at[i].link] |= support ? support : UINT64_MAX;
    }
    for (size_t i = 0; i < below->labels.size; i++) below->children[i + 1] += below->children[i];
}

/* Give each column of the input its monomial's number.  The variables in no leading term are a regular
 * sequence on the quotient, so for Betti numbers they are set to zero, and the columns with them get
 * RES_NONE. */
static void name_columns(res_worker *worker, const res_matrix *vectors) {
    res_state *state = worker->state;
    res_table *table = &state->levels[1].monomials;
    size_t n = state->task.variables, words = state->words;
    RES_CLEAR(worker, worker->marks, n);
    RES_RESIZE(worker, worker->names, vectors->term_count);
    for (size_t v = 0; v < state->task.members; v++)
        for (size_t i = 0; i < n; i++)
            worker->marks.at[i] |= vectors->terms[vectors->columns[vectors->starts[v]] * (n + 1) + i] > 0;
    res_reserve(worker, table, words, vectors->term_count);
    for (size_t t = 0; t < vectors->term_count; t++) {
        int vanishes = 0;
        RES_CLEAR(worker, worker->monomials, words);
        for (size_t i = 0; i < n; i++) {
            uint64_t exponent = (uint64_t)vectors->terms[t * (n + 1) + i];
            if (!exponent) continue;
            worker->monomials.at[i / state->fields] |= exponent << i % state->fields * state->task.bits;
            vanishes |= !worker->marks.at[i] && state->task.goal == RES_BETTI;
        }
        worker->names.at[t] = vanishes ? RES_NONE : res_number(table, worker->monomials.at, words);
    }
}

/* Fill levels 0 and 1.  The given generators go last one first, so that the later ones cancel sooner. */
void res_read(res_worker *worker, const res_matrix *vectors) {
    res_state *state = worker->state;
    const res_task *task = &state->task;
    res_level *level = state->levels + 1;
    size_t n = task->variables;
    name_columns(worker, vectors);
    find_tints(worker, vectors, worker->names.at);
    for (size_t i = 0; i < task->rank; i++)
        RES_PUSH(worker, state->levels->labels, ((res_label){task->shifts[i], state->tints[n + i], 0}));
    level->images = res_zeros(worker, vectors->count, sizeof *level->images);
    for (size_t i = 0; i < vectors->count; i++) {
        int is_member = i < task->members;
        size_t v = is_member ? i : vectors->count - 1 - (i - task->members);
        res_label label = {task->degrees[v], 0, 0};
        sb_element factor = is_member ? res_inv(worker, vectors->coefficients[vectors->starts[v]]) : 1;
        worker->terms.size = 0;
        for (int64_t k = vectors->starts[v]; k < vectors->starts[v + 1]; k++) {
            const int64_t *term = vectors->terms + vectors->columns[k] * (n + 1);
            res_term entry = {worker->names.at[vectors->columns[k]], (uint32_t)term[n], 0};
            if (entry.monomial == RES_NONE) continue;
            if (!worker->terms.size)
                label = (res_label){label.degree, tint_of(state, state->tints, term), entry.place};
            entry.coefficient = res_mul(worker, factor, vectors->coefficients[k]);
            RES_PUSH(worker, worker->terms, entry);
        }
        size_t lead = is_member ? worker->terms.at->monomial : 0;
        size_t at =
            add_generator(worker, level, label, level->monomials.keys.at + lead * state->words, is_member);
        memmove(level->images + at + 1, level->images + at, (i - at) * sizeof *level->images);
        level->images[at] = res_store(worker, 1, worker->terms.at, worker->terms.size);
        res_work(worker, worker->terms.size + i - at);
    }
    link_level(worker, 1, task->members);
}

/* Leave in worker->monomials the minimal generators of (leads[first], ..., leads[i - 1]) : leads[i]. */
SB_ALWAYS_INLINE size_t find_colon(res_worker *worker, const uint64_t *leads, size_t first, size_t i,
                                   size_t words) {
    uint64_t guards = worker->state->guards, *found = worker->monomials.at;
    size_t count = 0, shift = worker->state->task.bits - 1;
    for (size_t j = i; j-- > first;) {
        uint64_t *quotient = found + count * words;
        for (size_t w = 0; w < words; w++) {
            uint64_t difference = (leads[j * words + w] | guards) - leads[i * words + w];
            quotient[w] = difference & ((difference & guards) - ((difference & guards) >> shift));
        }
        size_t k = 0, kept = 0;
        while (k < count && !res_divides(guards, found + k * words, quotient, words)) k++;
        if (k < count) continue;
        for (k = 0; k <= count; k++) {
            if (k < count && res_divides(guards, quotient, found + k * words, words)) continue;
            for (size_t w = 0; w < words; w++) found[kept * words + w] = found[k * words + w];
            kept++;
        }
        count = kept;
    }
    return count;
}

/* The label of a monomial times a generator. */
static res_label raised_label(const res_state *state, res_label label, const uint64_t *monomial) {
    unsigned bits = state->task.bits;
    for (size_t w = 0; w < state->words; w++)
        for (uint64_t rest = monomial[w]; rest;) {
            unsigned field = (unsigned)__builtin_ctzll(rest) / bits;
            uint64_t exponent = rest >> field * bits & (((uint64_t)1 << bits) - 1);
            label.degree += (int64_t)exponent * state->task.weights[w * state->fields + field];
            label.tint =
                (uint32_t)((label.tint + exponent * state->tints[w * state->fields + field]) % RES_TINTS);
            rest ^= exponent << field * bits;
        }
    return label;
}

/* Fill a level from 2 on.  A given generator has one child, which leads with 1 and writes it in the basis. */
void res_extend(res_worker *worker, size_t number) {
    res_state *state = worker->state;
    res_level *level = state->levels + number, *below = level - 1;
    size_t words = state->words, linked = below[-1].children[below[-1].labels.size];
    /* The last level serves only to cancel the one below, and so needs no higher degree. */
    int64_t most = number == state->task.top && state->task.goal != RES_CHECK ? INT64_MIN : INT64_MAX;
    for (size_t i = 0; i < below->labels.size; i++)
        if (below->labels.at[i].degree > most) most = below->labels.at[i].degree;
    for (size_t i = 0; i < below->labels.size; i++) {
        res_label label = below->labels.at[i];
        if (i < linked && label.degree == most) continue;
        size_t first = i < linked ? below[-1].children[label.link] : i, count = 1;
        RES_RESIZE(worker, worker->monomials, (i - first + 1) * words);
        if (i >= linked) memset(worker->monomials.at, 0, words * sizeof(uint64_t));
        else if (words == 1) count = find_colon(worker, below->leads.at, first, i, 1);
        else if (words == 2) count = find_colon(worker, below->leads.at, first, i, 2);
        else count = find_colon(worker, below->leads.at, first, i, words);
        label.link = (uint32_t)i;
        for (size_t k = 0; k < count; k++) {
            const uint64_t *lead = worker->monomials.at + k * words;
            res_label raised = raised_label(state, label, lead);
            if (raised.degree <= most) add_generator(worker, level, raised, lead, 1);
        }
        res_work(worker, 4 + (i - first) * (count + 1));
    }
    link_level(worker, number, level->labels.size);
}

static int class_is_less(const res_label *a, const res_label *b) {
    return a->degree != b->degree ? a->degree < b->degree : a->tint < b->tint;
}

/* The generators of a level by class, and within one by number.  It is a merge sort, through state->rows. */
const res_labels *res_sorted(res_worker *worker, size_t number) {
    res_level *level = worker->state->levels + number;
    res_labels *sorted = &level->sorted, *other = &worker->state->rows;
    size_t count = level->labels.size;
    if (sorted->size == count) return sorted;
    RES_RESIZE(worker, *sorted, count);
    RES_RESIZE(worker, *other, count);
    for (size_t i = 0; i < count; i++)
        sorted->at[i] = (res_label){level->labels.at[i].degree, level->labels.at[i].tint, (uint32_t)i};
    for (size_t run = 1; run < count; run *= 2) {
        res_labels from = *sorted;
        for (size_t start = 0; start < count; start += 2 * run) {
            size_t middle = sb_min(start + run, count), end = sb_min(middle + run, count);
            for (size_t k = start, i = start, j = middle; k < end; k++) {
                int later = i == middle || (j < end && class_is_less(from.at + j, from.at + i));
                other->at[k] = from.at[later ? j++ : i++];
            }
        }
        *sorted = *other;
        *other = from;
        res_work(worker, count);
    }
    return sorted;
}

/* The size of a label's class in a sorted list, and where it starts. */
size_t res_find_class(const res_labels *sorted, const res_label *label, size_t *first) {
    size_t low = 0, high = sorted->size;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (class_is_less(sorted->at + middle, label)) low = middle + 1;
        else high = middle;
    }
    while (high < sorted->size && res_same_class(sorted->at + high, label)) high++;
    *first = low;
    return high - low;
}
