/* The run from cell to cell.  A visit tests the minimal polynomials at its cell and replaces those that
 * fail, which restores the invariant of state.h.  It is built twice: see scalars.h. */
#pragma once

#include "ahead.h"

typedef struct {
    sb_element value;
    uint64_t weight;
} ballot;

static sb_polynomial *covering(const sb_bms_plan *plan, const sb_polynomials *auxiliary, sb_term shift) {
    for (size_t k = 0; k < auxiliary->count; k++)
        if (divides(plan, shift, auxiliary->items[k]->span)) return auxiliary->items[k];
    return NULL;
}

/* The same, remembered in long runs.  New spans join at the end, so an answer lasts as long as its
 * polynomial. */
static inline sb_polynomial *recall_covering(sb_bms *run, const sb_polynomials *auxiliary, sb_term shift) {
    if (!run->sweeps || auxiliary->count < 8) return covering(run->plan, auxiliary, shift);
    sb_cover *cover = run->covers + ((shift.key + ((uint64_t)shift.last << 40)) * 0x9e3779b97f4a7c15u >>
                                     (64 - SB_COVER_BITS));
    if (!cover->by || cover->by->failed != cover->failed || !is_same(cover->shift, shift)) {
        sb_polynomial *g = covering(run->plan, auxiliary, shift);
        *cover = (sb_cover){shift, g, g ? g->failed : 0};
    }
    return cover->by;
}

/* Set each weight: the number of terms that would join the footprint if that polynomial failed at the point.
 * They are counted a line at a time, and a line goes to the polynomial that starts it. */
static void tally(sb_bms *run, const sb_polynomials *list, const sb_polynomials *auxiliary, sb_term point) {
    const sb_bms_plan *plan = run->plan;
    for (size_t k = 0; k < list->count; k++) list->items[k]->weight = 0;
    size_t latest = 0;
    for (uint64_t shift = 0;;) {
        sb_polynomial *first = NULL;
        for (size_t k = 0; k < list->count; k++) {
            sb_polynomial *f = list->items[k];
            if (key_divides(plan, f->lead.key, point.key - shift) &&
                (!first || f->lead.last < first->lead.last))
                first = f;
        }
        if (first) {
            /* Most lines are covered whole, by a span next to the one that covered the line before. */
            const int64_t top = point.last - first->lead.last;
            int64_t covered = -1;
            for (size_t left = auxiliary->count; left-- && covered < top;) {
                latest = (latest ? latest : auxiliary->count) - 1;
                sb_term span = auxiliary->items[latest]->span;
                if (span.last > covered && key_divides(plan, shift, span.key)) covered = span.last;
            }
            latest = sb_min(latest + 2, auxiliary->count);
            if (top > covered) first->weight += (uint64_t)(top - covered);
        }
        run->poll.work += list->count + auxiliary->count;
        size_t i = 0;
        while (i + 1 < plan->variables && !((shift ^ point.key) & exponent_mask(plan, i)))
            shift &= ~exponent_mask(plan, i++);
        if (i + 1 >= plan->variables) return;
        shift += variable_key(plan, i);
    }
}

/* Add a corner to the new leading terms, unless one of those or of the old ones that stay divides it. */
static int offer_corner(sb_bms *run, const sb_polynomials *staying, size_t *count, sb_term corner) {
    const sb_bms_plan *plan = run->plan;
    if (corner.key & plan->guards) return SB_BMS_OVERFLOW;
    SB_TRY(reserve(&run->corners, &run->corner_room, *count + 1, sizeof corner));
    sb_term *corners = run->corners;
    size_t kept = 0;
    for (size_t k = 0; k < *count; k++)
        if (divides(plan, corners[k], corner)) return SB_OK;
    /* The divisor of one corner mostly lies next to that of the corner before. */
    for (size_t left = staying->count, k = run->divisor; left--; k++) {
        if (k >= staying->count) k = 0;
        if (!divides(plan, staying->items[k]->lead, corner)) continue;
        run->divisor = k < 2 ? 0 : k - 2;
        return SB_OK;
    }
    for (size_t k = 0; k < *count; k++)
        if (!divides(plan, corner, corners[k])) corners[kept++] = corners[k];
    corners[kept] = corner;
    *count = kept + 1;
    return SB_OK;
}

/* The leading terms that replace those of the failing polynomials. */
static int new_corners(sb_bms *run, const sb_polynomials *staying, const sb_polynomials *auxiliary,
                       sb_term point, size_t *count) {
    const sb_bms_plan *plan = run->plan;
    for (size_t k = 0; k < run->falling.count; k++) {
        sb_term lead = run->falling.items[k]->lead, shift = minus(point, lead);
        for (size_t j = 0; j < auxiliary->count; j++) {
            sb_term span = auxiliary->items[j]->span;
            sb_term common = {0, span.last < shift.last ? span.last : shift.last};
            for (size_t i = 0; i + 1 < plan->variables; i++) {
                uint64_t x = span.key & exponent_mask(plan, i), y = shift.key & exponent_mask(plan, i);
                common.key |= x < y ? x : y;
            }
            SB_TRY(offer_corner(run, staying, count, minus(point, common)));
        }
        for (size_t i = 0; i + 1 < plan->variables; i++) {
            uint64_t beyond = lead.key + (shift.key & exponent_mask(plan, i)) + variable_key(plan, i);
            SB_TRY(offer_corner(run, staying, count, (sb_term){beyond, lead.last}));
        }
        if (plan->variables) SB_TRY(offer_corner(run, staying, count, (sb_term){lead.key, point.last + 1}));
        run->poll.work += auxiliary->count * staying->count;
    }
    return SB_OK;
}

/* The polynomial that leads with the corner, and holds up to and at the point. */
static int mend(sb_bms *run, const sb_polynomials *auxiliary, size_t cell, sb_term corner) {
    const sb_bms_plan *plan = run->plan;
    const sb_term point = plan->points[cell];
    sb_polynomial **f = run->failing.items, *h;
    while (!divides(plan, (*f)->lead, corner)) f++;
    sb_polynomial *g = divides(plan, corner, point) ? covering(plan, auxiliary, minus(point, corner)) : NULL;
    sb_element c =
        g ? scalar_neg(plan->field, scalar_mul(plan->field, (*f)->discrepancy, g->discrepancy)) : 0;
    sb_term g_shift = g ? minus(g->span, minus(point, corner)) : corner;
    SB_TRY(combine(run, &h, minus(corner, (*f)->lead), *f, c, g_shift, g));
    if (is_ahead(*f, cell)) {
        SB_TRY(copy_ahead(run, h, *f, cell));
        if (g) SB_TRY(mend_ahead(run, h, cell, c, g));
    }
    h->weight = UINT64_MAX; /* marks it as new */
    return push(&run->fresh, h);
}

/* Mend *mended, whose shift at the cell lies under the span of g, in itself or as a new polynomial. */
static inline int mend_in_place(sb_bms *run, sb_polynomial **mended, size_t cell, sb_polynomial *g) {
    const sb_bms_plan *plan = run->plan;
    sb_polynomial *f = *mended;
    const sb_element c = scalar_neg(plan->field, scalar_mul(plan->field, f->discrepancy, g->discrepancy));
    const sb_term shift = minus(g->span, minus(plan->points[cell], f->lead));
    int done = 0;
    if (is_ahead(f, cell)) {
        SB_TRY(mend_ahead(run, f, cell, c, g));
        SB_TRY(owe(run, f, c, shift, g, &done));
        if (!done) SB_TRY(settle_debts(run, f));
    }
    if (!done) SB_TRY(add_inside(run, f, c, shift, g, &done));
    if (!done) {
        SB_TRY(combine(run, mended, (sb_term){0, 0}, f, c, shift, g));
        if (is_ahead(f, cell)) SB_TRY(copy_ahead(run, *mended, f, cell));
    }
    (*mended)->weight = UINT64_MAX; /* marks it as new */
    return SB_OK;
}

/* Make an auxiliary polynomial of one that has failed at the point and left the list. */
static int retire(sb_bms *run, sb_polynomials *auxiliary, sb_polynomial *f, size_t cell) {
    size_t kept = 0;
    f->failed = cell;
    f->span = minus(run->plan->points[cell], f->lead);
    f->discrepancy = sb_inv(run->plan->field, f->discrepancy);
    for (size_t k = 0; k < auxiliary->count; k++) {
        sb_polynomial *g = auxiliary->items[k];
        if (run->plan->keep_auxiliary || !divides(run->plan, g->span, f->span)) auxiliary->items[kept++] = g;
        else {
            g->failed = SIZE_MAX;
            SB_TRY(push(&run->spare, g));
        }
    }
    auxiliary->count = kept;
    return push(auxiliary, f);
}

/* Merge the new polynomials into a position's list. */
static int merge_fresh(sb_bms *run, sb_polynomials *list) {
    for (size_t k = 0; k < run->fresh.count; k++) {
        sb_polynomial *h = run->fresh.items[k];
        size_t place = list->count;
        SB_TRY(push(list, h));
        for (; place && term_less(run->plan, h->lead, list->items[place - 1]->lead); place--)
            list->items[place] = list->items[place - 1];
        list->items[place] = h;
    }
    return SB_OK;
}

static int visit(sb_bms *run, size_t cell, uint64_t limit, int reduce) {
    const sb_bms_plan *plan = run->plan;
    const sb_term point = plan->points[cell];
    sb_polynomials *list = run->minimal + position_of(plan, point.key);
    sb_polynomials *auxiliary = run->auxiliary + plan->array[cell];
    run->failing.count = run->falling.count = run->fresh.count = 0;
    for (size_t k = 0; k < list->count; k++) {
        sb_polynomial *f = list->items[k];
        f->discrepancy = 0;
        if (divides(plan, f->lead, point)) SB_TRY(discrepancy_at(run, f, cell));
        if (f->discrepancy) SB_TRY(push(&run->failing, f));
    }
    if (!run->failing.count) return SB_OK;

    /* A polynomial whose shift the spans cover is mended in its place; the others fall out of the list. */
    size_t kept = 0, corners = 0;
    for (size_t k = 0; k < list->count; k++) {
        sb_polynomial *f = list->items[k];
        sb_polynomial *g = f->discrepancy ? recall_covering(run, auxiliary, minus(point, f->lead)) : NULL;
        f->weight = 0;
        if (f->discrepancy && !g) {
            SB_TRY(settle_debts(run, f));
            SB_TRY(push(&run->falling, f));
        } else {
            if (g) SB_TRY(mend_in_place(run, &f, cell, g));
            list->items[kept++] = f;
        }
    }
    list->count = kept;
    if (run->falling.count) {
        tally(run, &run->falling, auxiliary, point);
        for (size_t k = 0; k < run->falling.count; k++) run->size += run->falling.items[k]->weight;
        if (run->size > limit) return SB_BMS_TOO_LARGE;
        SB_TRY(new_corners(run, list, auxiliary, point, &corners));
        for (size_t k = 0; k < corners; k++) SB_TRY(mend(run, auxiliary, cell, ((sb_term *)run->corners)[k]));
        SB_TRY(merge_fresh(run, list));
    }
    for (size_t k = 0, fallen = 0; k < run->failing.count; k++) {
        sb_polynomial *f = run->failing.items[k];
        int fell = fallen < run->falling.count && run->falling.items[fallen] == f;
        fallen += fell;
        if (fell) SB_TRY(retire(run, auxiliary, f, cell));
        else if (!f->weight) SB_TRY(push(&run->spare, f));
    }
    for (size_t k = 0; reduce && k < list->count; k++)
        if (list->items[k]->weight) SB_TRY(reduce_polynomial(run, list->items + k));
    return SB_OK;
}

/* Enter the cell's value, a power of a linear form in the symbols, into the table. */
static inline void store_cell(sb_bms *run, size_t cell, const void *symbols) {
    const sb_bms_plan *plan = run->plan;
    const sb_field *field = plan->field;
    sb_element value = 0;
    if (!plan->starts) value = scalar_get(field, symbols, cell);
    else {
        for (size_t k = (size_t)plan->starts[cell]; k < (size_t)plan->starts[cell + 1]; k++) {
            sb_element symbol = scalar_get(field, symbols, (size_t)plan->symbols[k]);
            value =
                scalar_add(field, value, scalar_mul(field, scalar_get(field, plan->coefficients, k), symbol));
        }
        value = scalar_pow(field, value, (uint64_t)plan->powers[cell]);
    }
    scalar_set(field, run->table, (size_t)plan->slot[cell], value);
}

/* Decide the symbol that this cell and those that follow it vote on. */
static int vote(sb_bms *run, size_t first, void *symbols) {
    const sb_bms_plan *plan = run->plan;
    const sb_field *field = plan->field;
    size_t symbol = (size_t)plan->role[first], count = 0, best = 0;
    scalar_set(field, symbols, symbol, 0);
    for (size_t cell = first; cell < plan->cells && plan->role[cell] == plan->role[first]; cell++) {
        const sb_term point = plan->points[cell];
        const sb_polynomials *list = run->minimal + position_of(plan, point.key);
        sb_element slope =
            plan->starts ? scalar_get(field, plan->coefficients, (size_t)plan->starts[cell + 1] - 1) : 1;
        store_cell(run, cell, symbols);
        tally(run, list, run->auxiliary + plan->array[cell], point);
        for (size_t k = 0; k < list->count; k++) {
            sb_polynomial *f = list->items[k];
            int known = 0;
            if (f->weight) SB_TRY(find_discrepancy(run, f, plan->array[cell], minus(point, f->lead), &known));
            if (!known) continue;
            SB_TRY(reserve(&run->ballots, &run->ballot_room, count + 1, sizeof(ballot)));
            ballot *box = run->ballots;
            sb_element value = scalar_neg(field, f->discrepancy);
            if (slope != 1) value = scalar_mul(field, value, sb_inv(field, slope));
            size_t place = 0;
            while (place < count && box[place].value != value) place++;
            if (place == count) box[count++] = (ballot){value, 0};
            box[place].weight += f->weight;
        }
    }
    const ballot *box = run->ballots;
    for (size_t k = 1; k < count; k++)
        if (box[k].weight > box[best].weight) best = k;
    if (count) scalar_set(field, symbols, symbol, box[best].value);
    return SB_OK;
}

static int run_cells(sb_bms *run, void *symbols, uint64_t limit, int reduce) {
    const sb_bms_plan *plan = run->plan;
    run->sweeps = plan->sweep && !reduce;
    if (run->sweeps) SB_TRY(start_sweeps(run, symbols));
    for (size_t cell = 0; cell < plan->cells; cell++) {
        int64_t role = plan->role[cell];
        if (role >= 0 && (!cell || plan->role[cell - 1] != role)) SB_TRY(vote(run, cell, symbols));
        store_cell(run, cell, symbols);
        if (role != SB_BMS_STORE) SB_TRY(visit(run, cell, limit, reduce));
        SB_TRY(tend_frame(run));
        if (sb_interrupted(&run->poll, 32)) return SB_INTERRUPTED;
    }
    return drop_frame(run);
}

/* run_cells as bytes.c builds it. */
int sb_bms_run_bytes(sb_bms *run, void *symbols, uint64_t limit, int reduce);
