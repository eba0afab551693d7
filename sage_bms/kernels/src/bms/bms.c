/* The start and the end of a run, and the build of it that serves any field.  A state owns all its
 * polynomials and scratch space, and keeps them from one run to the next. */
#include "bms.h"
#include "visits.h"

const sb_bms_calls sb_bms_engine = {sb_bms_reset, sb_bms_seed, sb_bms_run, sb_bms_free};

int sb_bms_run(sb_bms *run, void *symbols, uint64_t limit, int reduce) {
    if (run->plan->field->kind == SB_BINARY8) return sb_bms_run_bytes(run, symbols, limit, reduce);
    return run_cells(run, symbols, limit, reduce);
}

int sb_bms_reduce(sb_bms *run) {
    for (sb_polynomials *list = run->minimal; list < run->minimal + run->plan->positions; list++)
        for (size_t k = 0; k < list->count; k++) SB_TRY(reduce_polynomial(run, list->items + k));
    return SB_OK;
}

int sb_bms_seed(sb_bms *run, sb_term lead, const sb_term *terms, const void *coefficients, size_t count) {
    const sb_field *field = run->plan->field;
    sb_polynomial *f;
    SB_TRY(new_polynomial(run, &f));
    SB_TRY(reserve(&f->lines, &f->line_room, count, sizeof *f->lines));
    for (size_t k = 0; k < count; k++) {
        if (!k || terms[k].key != terms[k - 1].key)
            f->lines[f->count++] = (sb_line){terms[k].key, f->size, 0};
        sb_line *line = f->lines + f->count - 1;
        size_t size = line->start + (size_t)terms[k].last + 1;
        SB_TRY(reserve(&f->data, &f->room, size, field->width));
        memset(sb_at(field, f->data, f->size), 0, (size - f->size) * field->width);
        sb_set(field, f->data, size - 1, sb_get(field, coefficients, k));
        line->length = size - line->start;
        f->size = size;
    }
    f->lead = lead;
    return push(run->minimal + position_of(run->plan, lead.key), f);
}

int sb_bms_inherit(sb_bms *run, const sb_bms *earlier) {
    const sb_term origin = {0, 0};
    for (size_t position = 0; position < run->plan->positions; position++)
        for (size_t k = 0; k < earlier->minimal[position].count; k++) {
            sb_polynomial *f;
            SB_TRY(combine(run, &f, origin, earlier->minimal[position].items[k], 0, origin, NULL));
            SB_TRY(push(run->minimal + position, f));
        }
    return SB_OK;
}

int sb_bms_reset(sb_bms *run, int units) {
    const sb_bms_plan *plan = run->plan;
    if (!run->table) run->table = calloc(plan->cells + 1, plan->field->width);
    if (!run->minimal) run->minimal = calloc(plan->positions + plan->arrays, sizeof *run->minimal);
    if (!run->table || !run->minimal) return SB_NO_MEMORY;
    run->auxiliary = run->minimal + plan->positions;
    for (size_t k = 0; k < plan->positions + plan->arrays; k++) run->minimal[k].count = 0;
    SB_TRY(reserve(&run->spare.items, &run->spare.room, run->owned.count + 1, sizeof *run->spare.items));
    for (size_t k = 0; k < run->owned.count; k++) run->spare.items[k] = run->owned.items[k];
    run->spare.count = run->owned.count;
    run->size = run->copy_count = run->misses = 0;
    run->frame = NULL;
    union {
        uint8_t in8;
        uint16_t in16;
        uint32_t in32;
        uint64_t in64;
    } one;
    sb_set(plan->field, &one, 0, 1);
    for (uint64_t position = 0; units && position < plan->positions; position++) {
        sb_term term = {position << plan->position_shift, 0};
        SB_TRY(sb_bms_seed(run, term, &term, &one, 1));
    }
    return SB_OK;
}

void sb_bms_free(sb_bms *run) {
    for (size_t k = 0; k < run->owned.count; k++) {
        sb_polynomial *f = run->owned.items[k];
        SB_FREE(f->lines, f->data, f->ahead, f->factors, f->copies, f);
    }
    for (size_t k = 0; run->minimal && k < run->plan->positions + run->plan->arrays; k++)
        free(run->minimal[k].items);
    SB_FREE(run->owned.items, run->spare.items, run->failing.items, run->falling.items, run->fresh.items);
    SB_FREE(run->minimal, run->table, run->scratch, run->corners, run->ballots);
    SB_FREE(run->heights, run->entries, run->covers, run->starts, run->copies, run->copied);
}
