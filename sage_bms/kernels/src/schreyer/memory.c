/* Memory, and the sharing of a step among threads.  Worker 0 is the caller's thread, which alone polls. */
#include <time.h>

#include "state.h"

struct res_block {
    res_block *next;
    res_term terms[];
};

static void record_failure(res_state *state, int status) {
    int none = SB_OK;
    atomic_compare_exchange_strong(&state->status, &none, status);
}

_Noreturn void res_fail(res_worker *worker, int status) {
    record_failure(worker->state, status);
    longjmp(worker->exit, 1);
}

/* Count work, in units of a few nanoseconds, and give up if the user or another worker has. */
void res_work(res_worker *worker, uint64_t work) {
    res_state *state = worker->state;
    if (atomic_load_explicit(&state->status, memory_order_relaxed)) longjmp(worker->exit, 1);
    if (worker == state->workers && sb_interrupted(&worker->poll, 4 * work)) {
        state->status = SB_INTERRUPTED;
        longjmp(worker->exit, 1);
    }
}

/* Whatever is counted is numbered in 32 bits. */
static void *reallocated(void *data, size_t *capacity, size_t needed, size_t item) {
    size_t wanted = needed + needed / 2 + 16;
    if (needed >= RES_NONE || !(data = realloc(data, wanted * item))) return NULL;
    *capacity = sb_min(wanted, RES_NONE - 1);
    return data;
}

void *res_grow(res_worker *worker, void *data, size_t *capacity, size_t needed, size_t item) {
    if (!(data = reallocated(data, capacity, needed, item))) res_fail(worker, SB_NO_MEMORY);
    return data;
}

void *res_zeros(res_worker *worker, size_t count, size_t item) {
    void *data = calloc(count + 1, item);
    if (!data) res_fail(worker, SB_NO_MEMORY);
    return data;
}

res_vector res_store(res_worker *worker, size_t number, const res_term *terms, size_t length) {
    res_arena *arena = &worker->arenas[number];
    if (!length) return (res_vector){0};
    if (length > arena->left) {
        size_t size = 4 * length + 256 + sb_min(arena->total / 4, 1 << 20);
        res_block *block = malloc(sizeof *block + size * sizeof *terms);
        if (!block) res_fail(worker, SB_NO_MEMORY);
        block->next = arena->blocks;
        *arena = (res_arena){block, size, arena->total + size};
    }
    arena->left -= length;
    return (res_vector){memcpy(arena->blocks->terms + arena->left, terms, length * sizeof *terms), length};
}

void res_free_arena(res_arena *arena) {
    for (res_block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *arena = (res_arena){0};
}

/* It returns its status, as the caller may hold the lock. */
int res_make_room(res_table *table, size_t words, size_t more) {
    size_t count = table->count, wanted = count + more + 1, size = 1024;
    void *data;
    if (wanted * words > table->keys.capacity) {
        if (!(data = reallocated(table->keys.at, &table->keys.capacity, wanted * words, 8)))
            return SB_NO_MEMORY;
        table->keys.at = data;
    }
    if (2 * wanted <= table->slots.size) return SB_OK;
    while (size < 3 * wanted) size *= 2;
    if (size > table->slots.capacity) {
        if (!(data = reallocated(table->slots.at, &table->slots.capacity, size, 4))) return SB_NO_MEMORY;
        table->slots.at = data;
    }
    memset(table->slots.at, 0xFF, size * sizeof *table->slots.at);
    table->slots.size = size;
    for (table->count = 0; table->count < count;)
        res_number(table, table->keys.at + table->count * words, words);
    return SB_OK;
}

static __attribute__((noinline)) void take_jobs(res_worker *worker) {
    res_state *state = worker->state;
    for (size_t i; (i = state->next++) + 1 < state->ends.size;)
        state->job(worker, state->rows.at + state->ends.at[i], state->ends.at[i + 1] - state->ends.at[i]);
}

static void *serve_jobs(void *argument) {
    res_worker *worker = argument;
    if (!setjmp(worker->exit)) take_jobs(worker);
    worker->state->busy--;
    return NULL;
}

/* Do a job on state->rows, which are sorted.  A job has one degree, and whole classes unless they may be
 * split. This takes over the exit of worker 0, so it is the last thing that a step does. */
void res_share(res_state *state, res_job *job, int may_split) {
    res_worker *caller = state->workers;
    const res_label *rows = state->rows.at;
    size_t count = state->rows.size, threads = state->task.threads, started = 1;
    size_t most = may_split && threads > 1 ? 64 + count / (2 * threads) : count;
    RES_CLEAR(caller, state->ends, 1);
    for (size_t i = 1, start = 0; i <= count; i++)
        if (i == count || rows[i].degree != rows[start].degree || i - start >= most ||
            (i - start >= 16 && !res_same_class(rows + i, rows + i - 1)))
            RES_PUSH(caller, state->ends, (uint32_t)(start = i));
    state->job = job;
    state->next = 0;
    state->busy = 1;
    for (; count >= 64 && started < sb_min(threads, state->ends.size - 1); started++) {
        state->busy++;
        if (pthread_create(&caller[started].thread, NULL, serve_jobs, caller + started)) {
            state->busy--;
            break;
        }
    }
    serve_jobs(caller);
    for (unsigned naps = 1; state->busy; naps++) {
        nanosleep(&(struct timespec){.tv_nsec = naps < 64 ? 20000 : 1000000}, NULL);
        if (naps % 64 == 0 && state->status != SB_INTERRUPTED && caller->poll.check())
            state->status = SB_INTERRUPTED;
    }
    while (--started) pthread_join(caller[started].thread, NULL);
}
