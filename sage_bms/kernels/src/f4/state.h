/* The state of one run, which owns all its memory: any routine may give up through f4_fail. */
#pragma once

#include <setjmp.h>

#include "rows.h"
#include "task.h"

#define F4_NONE UINT32_MAX

/* A term is `words` words, cut into fields of `bits` bits: the exponents, then the position.
 * The top bit of each field is a guard, which is clear in every valid term. */
typedef uint64_t f4_word;

#define F4_ARRAY(type)                                                                                       \
    struct {                                                                                                 \
        type *at;                                                                                            \
        size_t size, capacity;                                                                               \
    }

/* Memory that is handed out piece by piece and freed all at once. */
typedef struct f4_chunk f4_chunk;
typedef struct {
    f4_chunk *chunks;
    size_t left;
} f4_arena;

/* A set of keys of `words` words, numbered in the order of their arrival. */
typedef struct {
    size_t words, count;
    F4_ARRAY(f4_word) keys;
    F4_ARRAY(uint32_t) slots;
    unsigned shift;
} f4_table;

/* A list of terms.  Dense vectors that were found together share one. */
typedef struct {
    uint32_t length;
    int shared;
    f4_word *terms;
} f4_support;

typedef struct {
    uint32_t length;
    int scalar; /* all its terms lie in one position */
    const f4_support *support;
    uint32_t *index; /* into the support, from the largest term down */
    void *coefficients;
    int64_t ecart; /* its sugar, less the degree of its leading term */
} f4_vector;

typedef struct {
    int64_t degree;
    uint32_t first, second; /* second is F4_NONE for a generator that has yet to join */
} f4_pair;

/* The members of the basis in one position whose leading terms are minimal. */
typedef struct {
    F4_ARRAY(uint32_t) members;
    F4_ARRAY(f4_word) leads, masks; /* a mask has a bit for each variable of a lead */
} f4_position;

typedef struct {
    uint32_t *columns;
    size_t length;
} f4_map;

typedef F4_ARRAY(f4_row) f4_rows;

typedef struct {
    f4_task *task;
    const sb_field *field;
    jmp_buf exit;
    int status;
    uint64_t work;

    unsigned bits;
    size_t words;
    f4_word guards;

    /* The basis and its pairs. */
    f4_arena lasting;
    F4_ARRAY(f4_vector) vectors;
    f4_position *positions;
    F4_ARRAY(f4_pair) pairs, candidates;
    F4_ARRAY(f4_word) multiples, candidate_multiples; /* the least common multiple of each */

    /* The matrix.  Its columns are numbered as in `terms` until f4_close_matrix sorts them. */
    f4_arena passing;
    f4_table terms, products; /* products: the pairs (multiplier, support) that have a map */
    F4_ARRAY(f4_map) maps, shared_maps;
    f4_rows reducers, targets, results;
    F4_ARRAY(uint32_t) pivots; /* for each column, its row among the reducers */
    uint32_t *sorted;          /* for each column, its number in `terms` */
    uint32_t *identity;        /* the map of rows that hold their own columns */

    /* Scratch space. */
    F4_ARRAY(uint8_t) dense; /* what a block of rows leaves, or the items of a sort */
    f4_word *term;           /* a term on its way into a table or list, with room for a word behind it */
    f4_word *product;        /* a term, for fill_map */
} f4_state;

/* memory.c */
_Noreturn void f4_fail(f4_state *state, int status);
void f4_work(f4_state *state, uint64_t work);
void *f4_grow(f4_state *state, void *data, size_t *capacity, size_t needed, size_t item);
void *f4_allocate(f4_state *state, f4_arena *arena, size_t count, size_t item);
void f4_free_arena(f4_arena *arena);

#define F4_RESIZE(state, array, count)                                                                       \
    do {                                                                                                     \
        size_t wanted_ = (count);                                                                            \
        if (wanted_ > (array).capacity)                                                                      \
            (array).at = f4_grow(state, (array).at, &(array).capacity, wanted_, sizeof *(array).at);         \
        (array).size = wanted_;                                                                              \
    } while (0)

#define F4_PUSH(state, array, value)                                                                         \
    do {                                                                                                     \
        F4_RESIZE(state, array, (array).size + 1);                                                           \
        (array).at[(array).size - 1] = (value);                                                              \
    } while (0)

#define F4_PUSH_TERM(state, array, term)                                                                     \
    do {                                                                                                     \
        F4_RESIZE(state, array, (array).size + (state)->words);                                              \
        memcpy((array).at + (array).size - (state)->words, term, (state)->words * sizeof(f4_word));          \
    } while (0)

/* pairs.c */
void f4_add_generator(f4_state *state, uint32_t vector);
void f4_add_member(f4_state *state, uint32_t vector, int with_pairs);
int64_t f4_select_pairs(f4_state *state, int all);

/* matrix.c */
void f4_open_matrix(f4_state *state);
uint32_t f4_column(f4_state *state, const f4_word *term);
void f4_add_target(f4_state *state, uint32_t vector);
void f4_add_multiple(f4_state *state, uint32_t vector, uint32_t column);
uint32_t f4_find_divisor(f4_state *state, const f4_word *term);
void f4_close_matrix(f4_state *state);

/* reduce.c */
void f4_echelon(f4_state *state);
void f4_remainders(f4_state *state, int keep_leads);

static inline const f4_word *f4_lead(const f4_state *state, uint32_t vector) {
    const f4_vector *found = &state->vectors.at[vector];
    return found->support->terms + found->index[0] * state->words;
}

static inline const f4_word *f4_column_term(const f4_state *state, uint32_t column) {
    return state->terms.keys.at + state->sorted[column] * state->words;
}
