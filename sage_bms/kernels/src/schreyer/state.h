/* The state of a resolution.  It and its workers own all memory, so any routine may give up by res_fail. */
#pragma once

#include <pthread.h>
#include <setjmp.h>
#include <stdatomic.h>

#include "linear/packed_words.h"
#include "schreyer.h"

#define RES_NONE UINT32_MAX

#define RES_ARRAY(type)                                                                                      \
    struct {                                                                                                 \
        type *at;                                                                                            \
        size_t size, capacity;                                                                               \
    }

/* A monomial is `words` words with fields of `bits` bits, whose top bits are clear. */
typedef RES_ARRAY(uint64_t) res_words;
typedef RES_ARRAY(uint32_t) res_numbers;

/* Keys of a fixed number of words, numbered as they arrive. */
typedef struct {
    size_t count;
    res_words keys;
    res_numbers slots;
} res_table;

/* The monomial is a number in a level's table, where 0 stands for 1. */
typedef struct {
    uint32_t monomial, place;
    sb_element coefficient;
} res_term;

typedef struct {
    res_term *terms;
    size_t length;
} res_vector;

/* The tint is a second degree, modulo RES_TINTS, for which all vectors are homogeneous too.
 * The generators of one degree and tint are a class; no constant entry links two classes. */
#define RES_TINTS 2147483647u
typedef struct {
    int64_t degree;
    uint32_t tint, link; /* the position of the leading term; in a sorted list, the generator */
} res_label;

typedef RES_ARRAY(res_label) res_labels;

typedef struct {
    res_labels labels, sorted;
    res_words leads;
    uint64_t *supports; /* of the leads */
    uint32_t *children; /* those of generator i run from children[i] up to children[i + 1] */
    uint64_t *gates;    /* the variables in their leading monomials, as res_support gives them */
    uint8_t *fates;
    int64_t needed;                /* above this degree only constant parts are wanted */
    res_table monomials, products; /* of the images, constants and rules; of the minimal map */
    res_vector *images, *constants, *minimal;
    res_vector *rules; /* for the generators below, then for a helper of each: see cancel.c */
} res_level;

typedef struct res_block res_block;
typedef struct {
    res_block *blocks;
    size_t left, total;
} res_arena;

typedef struct {
    res_state *state;
    const sb_field *field;
    pthread_t thread;
    jmp_buf exit;
    sb_poll poll;
    res_arena *arenas; /* for the images of each level, and last for all else */

    /* Scratch space. */
    res_table columns;
    res_words monomials, coefficients, values, marks;
    res_numbers starts, entries, waiting, sequence, names;
    RES_ARRAY(res_term) terms, steps;
} res_worker;

typedef void res_job(res_worker *worker, const res_label *rows, size_t count);

struct res_state {
    res_task task;
    sb_field fractions; /* stands in for a field; its q is 0 */
    size_t words, fields;
    uint64_t guards;
    uint32_t *tints; /* of the variables, then of the positions */
    res_level *levels;
    res_worker *workers;

    /* The step in hand: job i has the rows from ends[i] up to ends[i + 1]. */
    size_t level;
    res_job *job;
    res_labels rows;
    res_numbers ends;
    atomic_size_t next, busy;
    atomic_int status;
    pthread_mutex_t lock; /* for the table of monomials that the step fills */
};

/* memory.c */
_Noreturn void res_fail(res_worker *worker, int status);
void res_work(res_worker *worker, uint64_t work);
void *res_grow(res_worker *worker, void *data, size_t *capacity, size_t needed, size_t item);
void *res_zeros(res_worker *worker, size_t count, size_t item);
res_vector res_store(res_worker *worker, size_t arena, const res_term *terms, size_t length);
void res_free_arena(res_arena *arena);
int res_make_room(res_table *table, size_t words, size_t more);
void res_share(res_state *state, res_job *job, int may_split);

/* frame.c */
void res_read(res_worker *worker, const res_matrix *vectors);
void res_extend(res_worker *worker, size_t level);
const res_labels *res_sorted(res_worker *worker, size_t level);
size_t res_find_class(const res_labels *sorted, const res_label *label, size_t *first);

/* reduce.c and cancel.c */
res_job res_lift_rows, res_minimize_rows, res_cancel_rows;

#define RES_RESIZE(worker, array, count)                                                                     \
    do {                                                                                                     \
        size_t wanted_ = (count);                                                                            \
        if (wanted_ >= (array).capacity)                                                                     \
            (array).at = res_grow(worker, (array).at, &(array).capacity, wanted_ + 1, sizeof *(array).at);   \
        (array).size = wanted_;                                                                              \
    } while (0)

#define RES_CLEAR(worker, array, count)                                                                      \
    do {                                                                                                     \
        RES_RESIZE(worker, array, count);                                                                    \
        memset((array).at, 0, (array).size * sizeof *(array).at);                                            \
    } while (0)

#define RES_PUSH(worker, array, value)                                                                       \
    do {                                                                                                     \
        RES_RESIZE(worker, array, (array).size + 1);                                                         \
        (array).at[(array).size - 1] = (value);                                                              \
    } while (0)

static inline size_t res_lasting(const res_state *state) { return state->task.top + 1; }

static inline int res_same_class(const res_label *a, const res_label *b) {
    return a->degree == b->degree && a->tint == b->tint;
}

/* The number of a key, which is added if it is new.  There must be room for it. */
SB_ALWAYS_INLINE uint32_t res_number(res_table *table, const uint64_t *key, size_t words) {
    uint64_t hash = 0;
    for (size_t i = 0; i < words; i++) {
        sb_wide product = (sb_wide)(hash + key[i]) * 0x9E3779B97F4A7C15u;
        hash = (uint64_t)(product >> 64) ^ (uint64_t)product;
    }
    for (size_t slot = hash ^ hash >> 29;; slot++) {
        uint32_t *found = &table->slots.at[slot & (table->slots.size - 1)];
        if (*found == RES_NONE) {
            for (size_t i = 0; i < words; i++) table->keys.at[table->count * words + i] = key[i];
            return *found = (uint32_t)table->count++;
        }
        uint64_t differs = 0;
        for (size_t i = 0; i < words; i++) differs |= table->keys.at[*found * words + i] ^ key[i];
        if (!differs) return *found;
    }
}

static inline void res_reserve(res_worker *worker, res_table *table, size_t words, size_t more) {
    size_t wanted = table->count + more + 1;
    if (2 * wanted <= table->slots.size && wanted * words <= table->keys.capacity) return;
    if (res_make_room(table, words, more)) res_fail(worker, SB_NO_MEMORY);
}

static inline void res_empty(res_table *table) { table->count = table->slots.size = 0; }

/* A word with a bit for each variable that occurs, or 0 for the monomial 1.  Variables may share bits. */
SB_ALWAYS_INLINE uint64_t res_support(const res_state *state, const uint64_t *monomial, size_t words) {
    return sb_occupied(monomial, words, state->guards, state->task.bits);
}

SB_ALWAYS_INLINE int res_divides(uint64_t guards, const uint64_t *a, const uint64_t *b, size_t words) {
    uint64_t borrows = 0;
    for (size_t i = 0; i < words; i++) borrows |= b[i] - a[i];
    return !(borrows & guards);
}
