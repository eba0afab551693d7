/* Discrepancies ahead of the visits, on one array that is given whole.
 *
 * A sweep is a stretch of cells that are evenly spaced, such as those of one degree in two variables.  A term
 * of a polynomial that follows a sweep reads consecutive cells too, so the discrepancies along the sweep are
 * one sum of rows.  They are linear, so mending the polynomial mends them, from those of the auxiliary
 * polynomial past its failure.  The run makes the same choices as without them. */
#pragma once

#include "debts.h"

/* For fewer cells, each discrepancy is found on its own. */
enum { SHORT_SWEEP = 6 };

static int start_sweeps(sb_bms *run, const void *symbols) {
    const size_t cells = run->plan->cells, width = scalar_width(run->plan->field);
    SB_TRY(reserve(&run->entries, &run->entry_room, cells + WIDEST_VECTOR, width));
    memcpy(run->entries, symbols, cells * width);
    free(run->covers);
    run->covers = calloc(1 << SB_COVER_BITS, sizeof *run->covers);
    return run->covers ? SB_OK : SB_NO_MEMORY;
}

/* Find the discrepancies of f from this cell on, as far as all its terms follow sweeps. */
static int look_ahead(sb_bms *run, sb_polynomial *f, size_t cell) {
    const sb_bms_plan *plan = run->plan;
    const sb_field *field = plan->field;
    const sb_term shift = minus(plan->points[cell], f->lead);
    const sb_line *entries = NULL;
    int32_t known = plan->sweep[plan->slot[cell]];
    SB_TRY(reserve(&run->starts, &run->start_room, f->size, sizeof *run->starts));
    memset(run->starts, 0, f->size * sizeof *run->starts);
    f->first = cell;
    f->known = 0;
    for (const sb_line *line = f->lines; line < f->lines + f->count; line++) {
        if (!(entries = entries_for(plan, 0, line, shift, entries))) return SB_OK;
        const size_t slot = entries->start + (size_t)shift.last;
        const int32_t *sweep = plan->sweep + slot;
        memcpy(run->starts + line->start, plan->cell_of + slot, line->length * sizeof *run->starts);
        int32_t signs = 0; /* a minimum is slow to take, and seldom new */
        for (size_t k = 0; k < line->length; k++) signs |= sweep[k] - known;
        for (size_t k = 0; signs < 0 && k < line->length; k++) known = sweep[k] < known ? sweep[k] : known;
    }
    const size_t n = whole_vectors(field, (size_t)known);
    SB_TRY(reserve(&f->ahead, &f->ahead_room, n + WIDEST_VECTOR, scalar_width(field)));
    memset(f->ahead, 0, n * scalar_width(field));
    sb_add_rows(field, f->ahead, f->data, run->entries, run->starts, f->size, n);
    f->known = (size_t)known;
    return sb_interrupted(&run->poll, f->size * n) ? SB_INTERRUPTED : SB_OK;
}

static inline int is_ahead(const sb_polynomial *f, size_t cell) { return cell - f->first < f->known; }

/* Set the discrepancy of f at a cell that its leading term divides. */
static inline int discrepancy_at(sb_bms *run, sb_polynomial *f, size_t cell) {
    const sb_bms_plan *plan = run->plan;
    const sb_term shift = minus(plan->points[cell], f->lead);
    int known;
    if (!is_ahead(f, cell)) SB_TRY(settle_debts(run, f));
    if (run->sweeps && !is_ahead(f, cell) && f->size >= LONG_POLYNOMIAL) {
        /* The shift is the cell that the constant term reads. */
        const sb_line *line = sb_bms_line(plan, 0, shift.key);
        if (line && (size_t)shift.last < line->length &&
            plan->sweep[line->start + (size_t)shift.last] >= SHORT_SWEEP)
            SB_TRY(look_ahead(run, f, cell));
    }
    if (!is_ahead(f, cell)) return find_discrepancy(run, f, plan->array[cell], shift, &known);
    f->discrepancy = scalar_get(plan->field, f->ahead, cell - f->first);
    return SB_OK;
}

/* Mend the discrepancies of f past this cell, as it is about to gain c times a shift of g. */
static inline int mend_ahead(sb_bms *run, sb_polynomial *f, size_t cell, sb_element c, sb_polynomial *g) {
    const sb_field *field = run->plan->field;
    if (!is_ahead(g, g->failed)) SB_TRY(look_ahead(run, g, g->failed));
    const size_t passed = cell - f->first, spent = g->failed - g->first;
    const size_t n = sb_min(f->known - passed, g->known - spent);
    f->known = passed + n;
    if (n > 1)
        sb_axpy(field, scalar_at(field, f->ahead, passed), c, scalar_at(field, g->ahead, spent),
                whole_vectors(field, n));
    return SB_OK;
}

/* Give h, a shift of f, the discrepancies of f from this cell on. */
static inline int copy_ahead(sb_bms *run, sb_polynomial *h, const sb_polynomial *f, size_t cell) {
    const sb_field *field = run->plan->field;
    h->first = cell;
    h->known = f->first + f->known - cell;
    SB_TRY(reserve(&h->ahead, &h->ahead_room, h->known + WIDEST_VECTOR, scalar_width(field)));
    memcpy(h->ahead, scalar_at(field, f->ahead, cell - f->first), h->known * scalar_width(field));
    return SB_OK;
}
