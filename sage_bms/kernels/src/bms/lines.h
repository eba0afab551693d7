/* The engine's polynomials, as lines of coefficients.  All belong to their run, which reuses them.
 * The lines lie in `data` in their order, and every place of data[0..size) outside them is zero. */
#pragma once

#include "scalars.h"
#include "terms.h"

/* `memory` is the address of a pointer to `*room` items.  Make those more than `count`; new ones are zero. */
static __attribute__((noinline)) int grow(void *memory, size_t *room, size_t count, size_t item_size) {
    size_t wanted = count + count / 2 + 8;
    char *block;
    memcpy(&block, memory, sizeof block);
    block = realloc(block, wanted * item_size);
    if (!block) return SB_NO_MEMORY;
    memset(block + *room * item_size, 0, (wanted - *room) * item_size);
    memcpy(memory, &block, sizeof block);
    *room = wanted;
    return SB_OK;
}

static inline int reserve(void *memory, size_t *room, size_t count, size_t item_size) {
    return count <= *room ? SB_OK : grow(memory, room, count, item_size);
}

static inline int push(sb_polynomials *list, sb_polynomial *f) {
    SB_TRY(reserve(&list->items, &list->room, list->count + 1, sizeof f));
    list->items[list->count++] = f;
    return SB_OK;
}

/* A polynomial of the run, with no terms; push it on `spare` when done with it. */
static inline int new_polynomial(sb_bms *run, sb_polynomial **f) {
    if (run->spare.count) *f = run->spare.items[--run->spare.count];
    else {
        SB_TRY(reserve(&run->owned.items, &run->owned.room, run->owned.count + 1, sizeof *f));
        *f = calloc(1, sizeof **f);
        if (!*f) return SB_NO_MEMORY;
        run->owned.items[run->owned.count++] = *f;
    }
    (*f)->count = (*f)->size = (*f)->known = (*f)->debts = (*f)->newest_copy = 0;
    return SB_OK;
}

/* The table's entries for a line of a shifted polynomial, or NULL if it lacks some.  `before` is the answer
 * for the line before: the table's lines are sorted too, and mostly the next one is wanted. */
static inline const sb_line *entries_for(const sb_bms_plan *plan, int64_t array, const sb_line *line,
                                         sb_term shift, const sb_line *before) {
    const uint64_t key = line->key + shift.key;
    int follows = before && before->start + before->length < plan->cells && before[1].key == key &&
                  plan->line_array[before + 1 - plan->lines] == array;
    const sb_line *entries = follows ? before + 1 : sb_bms_line(plan, array, key);
    return entries && line->length + (size_t)shift.last <= entries->length ? entries : NULL;
}

/* Set f's discrepancy at a shift: to 0, with *known = 0, if it needs an entry that the table lacks. */
static inline int find_discrepancy(sb_bms *run, sb_polynomial *f, int64_t array, sb_term shift, int *known) {
    const sb_bms_plan *plan = run->plan;
    const sb_field *field = plan->field;
    /* Short lines would starve the vector units, so the entries are first gathered as f is laid out. */
    int gather = f->size > 48 && f->count > 1;
    if (gather) SB_TRY(reserve(&run->scratch, &run->scratch_room, f->size, scalar_width(field)));
    sb_element sum = 0;
    f->discrepancy = *known = 0;
    const sb_line *entries = NULL;
    for (const sb_line *line = f->lines; line < f->lines + f->count; line++) {
        if (!(entries = entries_for(plan, array, line, shift, entries))) return SB_OK;
        const void *source = scalar_at(field, run->table, entries->start + (size_t)shift.last);
        void *place = scalar_at(field, gather ? run->scratch : f->data, line->start);
        if (gather) memcpy(place, source, line->length * scalar_width(field));
        else sum = scalar_add(field, sum, short_dot(field, place, source, line->length));
    }
    f->discrepancy = gather ? sb_dot(field, f->data, run->scratch, f->size) : sum;
    *known = 1;
    run->poll.work += f->size + 16 * f->count;
    return SB_OK;
}

/* Copy X^shift f into zeros that are laid out as h is. */
static void spread_lines(const sb_field *field, void *target, const sb_polynomial *h, sb_term shift,
                         const sb_polynomial *f) {
    const sb_line *place = h->lines;
    memset(target, 0, h->size * scalar_width(field));
    for (const sb_line *line = f->lines; line < f->lines + f->count; line++) {
        while (place->key != line->key + shift.key) place++;
        memcpy(scalar_at(field, target, place->start + (size_t)shift.last),
               scalar_at(field, f->data, line->start), line->length * scalar_width(field));
    }
}

/* Add c X^shift f to h, which has room for it, one coefficient at a time. */
static inline void add_short(const sb_field *field, sb_polynomial *h, sb_element c, sb_term shift,
                             const sb_polynomial *f) {
    const sb_line *place = h->lines, *end = f->lines + f->count;
    void *target = scalar_at(field, h->data, (size_t)shift.last), *source = f->data;
    for (const sb_line *line = f->lines; line < end; line++) {
        while (place->key != line->key + shift.key) place++;
        short_axpy(field, scalar_at(field, target, place->start), c, scalar_at(field, source, line->start),
                   line->length);
    }
}

static inline void trim_lines(const sb_field *field, sb_polynomial *h) {
    size_t kept = 0;
    for (size_t k = 0; k < h->count; k++) {
        sb_line line = h->lines[k];
        while (line.length && !scalar_get(field, h->data, line.start + line.length - 1)) line.length--;
        if (line.length) h->lines[kept++] = line;
    }
    h->count = kept;
}

/* A new polynomial whose lines hold the terms of X^f_shift f and X^g_shift g, but no coefficients yet. */
SB_ALWAYS_INLINE int merge_lines(sb_bms *run, sb_polynomial **result, sb_term f_shift, const sb_polynomial *f,
                                 sb_term g_shift, const sb_polynomial *g) {
    size_t others = g ? g->count : 0, size = 0, count = 0;
    uint64_t keys = 0;
    sb_polynomial *h;
    SB_TRY(new_polynomial(run, &h));
    SB_TRY(reserve(&h->lines, &h->line_room, f->count + others, sizeof *h->lines));
    for (size_t i = 0, j = 0; i < f->count || j < others;) {
        uint64_t f_key = i < f->count ? f->lines[i].key + f_shift.key : UINT64_MAX;
        uint64_t g_key = j < others ? g->lines[j].key + g_shift.key : UINT64_MAX;
        size_t from_f = f_key <= g_key ? f->lines[i++].length + (size_t)f_shift.last : 0;
        size_t from_g = g_key <= f_key ? g->lines[j++].length + (size_t)g_shift.last : 0;
        sb_line line = {f_key < g_key ? f_key : g_key, size, from_f > from_g ? from_f : from_g};
        h->lines[count++] = line;
        size += line.length;
        keys |= line.key;
    }
    if (keys & run->plan->guards || size >> 31) return SB_BMS_OVERFLOW;
    h->count = count;
    h->size = size;
    *result = h;
    return SB_OK;
}

/* h = X^f_shift f + c X^g_shift g, with the leading term of X^f_shift f; g may be NULL. */
static int combine(sb_bms *run, sb_polynomial **result, sb_term f_shift, const sb_polynomial *f, sb_element c,
                   sb_term g_shift, const sb_polynomial *g) {
    const sb_field *field = run->plan->field;
    sb_polynomial *h;
    SB_TRY(merge_lines(run, &h, f_shift, f, g_shift, g));
    const size_t size = h->size, count = h->count;
    h->lead = (sb_term){f->lead.key + f_shift.key, f->lead.last + f_shift.last};
    SB_TRY(reserve(&h->data, &h->room, size + SHORT_LENGTH, scalar_width(field)));
    if (size <= SHORT_LENGTH) {
        memset(h->data, 0, SHORT_LENGTH * scalar_width(field));
        add_short(field, h, 1, f_shift, f);
        if (g) add_short(field, h, c, g_shift, g);
    } else {
        spread_lines(field, h->data, h, f_shift, f);
        if (g && count == 1)
            sb_axpy(field, scalar_at(field, h->data, (size_t)g_shift.last), c,
                    scalar_at(field, g->data, g->lines->start), g->lines->length);
        else if (g) {
            SB_TRY(reserve(&run->scratch, &run->scratch_room, size, scalar_width(field)));
            spread_lines(field, run->scratch, h, g_shift, g);
            sb_axpy(field, h->data, c, run->scratch, size);
        }
    }
    trim_lines(field, h);
    *result = h;
    return sb_interrupted(&run->poll, size + 32 * count) ? SB_INTERRUPTED : SB_OK;
}

/* f += c X^shift g, if f is long and its lines have room for every term; *done tells whether it was so. */
static int add_inside(sb_bms *run, sb_polynomial *f, sb_element c, sb_term shift, const sb_polynomial *g,
                      int *done) {
    const sb_field *field = run->plan->field;
    *done = 0;
    if (f->size <= SHORT_LENGTH || f->count == 1) return SB_OK;
    SB_TRY(reserve(&run->scratch, &run->scratch_room, f->size, scalar_width(field)));
    memset(run->scratch, 0, f->size * scalar_width(field));
    sb_line *place = f->lines, *end = f->lines + f->count;
    for (const sb_line *line = g->lines; line < g->lines + g->count; line++) {
        size_t length = line->length + (size_t)shift.last;
        while (place < end && place->key < line->key + shift.key) place++;
        if (place == end || place->key != line->key + shift.key ||
            place->start + length > (place + 1 < end ? place[1].start : f->size)) {
            trim_lines(field, f);
            return SB_OK;
        }
        if (length > place->length) place->length = length; /* into the zeros that follow it */
        memcpy(scalar_at(field, run->scratch, place->start + (size_t)shift.last),
               scalar_at(field, g->data, line->start), line->length * scalar_width(field));
    }
    sb_axpy(field, f->data, c, run->scratch, f->size);
    trim_lines(field, f);
    *done = 1;
    return sb_interrupted(&run->poll, f->size + 16 * f->count) ? SB_INTERRUPTED : SB_OK;
}

/* The least term with this key that a leading term divides; if there is none, one that lies past all others.
 */
static inline sb_term least_reducible(sb_bms *run, uint64_t key) {
    const sb_polynomials *list = run->minimal + position_of(run->plan, key);
    sb_term least = {key, INT64_MAX};
    for (size_t k = 0; k < list->count; k++)
        if (divides(run->plan, list->items[k]->lead, least)) least.last = list->items[k]->lead.last;
    run->poll.work += list->count;
    return least;
}

/* Replace *reduced by its normal form modulo the minimal polynomials, its leading term apart. */
static int reduce_polynomial(sb_bms *run, sb_polynomial **reduced) {
    const sb_bms_plan *plan = run->plan;
    for (size_t known = 0;;) {
        sb_polynomial *f = *reduced;
        const sb_line *top = NULL;
        sb_term largest = {0, 0};
        SB_TRY(reserve(&run->heights, &run->height_room, f->count, sizeof *run->heights));
        /* If any term of a line can be reduced, so can its last. */
        for (size_t i = 0; i < f->count; i++) {
            sb_term term = {f->lines[i].key, (int64_t)f->lines[i].length - 1};
            if (i >= known || run->heights[i].key != term.key)
                run->heights[i] = least_reducible(run, term.key);
            if (term.last < run->heights[i].last || term.key == f->lead.key) continue;
            if (!top || term_less(plan, largest, term)) top = f->lines + i, largest = term;
        }
        if (!top) return SB_OK;
        known = f->count;
        sb_polynomial **divisor = run->minimal[position_of(plan, largest.key)].items;
        while (!divides(plan, (*divisor)->lead, largest)) divisor++;
        const sb_element c =
            scalar_neg(plan->field, scalar_get(plan->field, f->data, top->start + top->length - 1));
        const sb_term shift = minus(largest, (*divisor)->lead);
        int done;
        SB_TRY(add_inside(run, f, c, shift, *divisor, &done));
        if (done) continue;
        SB_TRY(combine(run, reduced, (sb_term){0, 0}, f, c, shift, *divisor));
        SB_TRY(push(&run->spare, f));
    }
}
