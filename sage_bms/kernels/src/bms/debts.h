/* Additions that wait.  Along a sweep, a polynomial is mended at nearly every cell, and ahead.h needs none
 * of its coefficients meanwhile.  So it only notes its debts, multiples of shifted auxiliary polynomials, and
 * pays them all in one pass.  Those are copied once into a common layout, the frame, where each is one row.
 *
 * A polynomial with debts has only terms of the frame.  Its lines and data are out of date until it pays. */
#pragma once

#include "lines.h"

/* Shorter polynomials are added at once. */
enum { LONG_POLYNOMIAL = 64 };

enum { WIDEST_VECTOR = 64 }; /* in bytes */

/* A count of elements that leaves the vector routines no remainder. */
static inline size_t whole_vectors(const sb_field *field, size_t n) {
    const size_t mask = (field->simd == SB_GFNI ? WIDEST_VECTOR : 32) / scalar_width(field) - 1;
    return (n + mask) & ~mask;
}

static int fits_frame(const sb_polynomial *frame, sb_term shift, const sb_polynomial *f) {
    const sb_line *place = frame->lines, *end = place + frame->count;
    for (const sb_line *line = f->lines; line < f->lines + f->count; line++) {
        while (place < end && place->key < line->key + shift.key) place++;
        if (place == end || place->key != line->key + shift.key ||
            place->length < line->length + (size_t)shift.last)
            return 0;
    }
    return 1;
}

static int pay_debts(sb_bms *run, sb_polynomial *f) {
    const sb_field *field = run->plan->field;
    const sb_polynomial *frame = run->frame;
    SB_TRY(reserve(&run->scratch, &run->scratch_room, run->stride, scalar_width(field)));
    memset(scalar_at(field, run->scratch, frame->size), 0, (run->stride - frame->size) * scalar_width(field));
    spread_lines(field, run->scratch, frame, (sb_term){0, 0}, f);
    sb_add_rows(field, run->scratch, f->factors, run->copied, f->copies, f->debts, run->stride);
    SB_TRY(reserve(&f->lines, &f->line_room, frame->count, sizeof *f->lines));
    SB_TRY(reserve(&f->data, &f->room, frame->size, scalar_width(field)));
    memcpy(f->lines, frame->lines, frame->count * sizeof *f->lines);
    memcpy(f->data, run->scratch, frame->size * scalar_width(field));
    f->count = frame->count;
    f->size = frame->size;
    trim_lines(field, f);
    const size_t work = f->debts * f->size;
    f->debts = 0;
    return sb_interrupted(&run->poll, work) ? SB_INTERRUPTED : SB_OK;
}

static inline int settle_debts(sb_bms *run, sb_polynomial *f) { return f->debts ? pay_debts(run, f) : SB_OK; }

/* Have all debts paid, and forget the frame and its copies. */
static int drop_frame(sb_bms *run) {
    if (!run->frame) return SB_OK;
    for (size_t k = 0; k < run->minimal->count; k++) SB_TRY(settle_debts(run, run->minimal->items[k]));
    for (size_t k = 0; k < run->owned.count; k++) run->owned.items[k]->newest_copy = 0;
    SB_TRY(push(&run->spare, run->frame));
    run->frame = NULL;
    run->copy_count = 0;
    return SB_OK;
}

/* Give the lines of *hull the terms of X^shift f too. */
static int widen(sb_bms *run, sb_polynomial **hull, sb_term shift, const sb_polynomial *f) {
    sb_polynomial *narrow = *hull;
    SB_TRY(merge_lines(run, hull, (sb_term){0, 0}, narrow, shift, f));
    return push(&run->spare, narrow);
}

/* Start a frame: the terms of the minimal polynomials, and their multiples by one variable. */
static int make_frame(sb_bms *run) {
    const sb_bms_plan *plan = run->plan;
    sb_polynomial *hull;
    SB_TRY(drop_frame(run));
    SB_TRY(new_polynomial(run, &hull));
    for (size_t k = 0; k < run->minimal->count; k++)
        SB_TRY(widen(run, &hull, (sb_term){0, 0}, run->minimal->items[k]));
    SB_TRY(merge_lines(run, &run->frame, (sb_term){0, 1}, hull, (sb_term){0, 0}, NULL));
    for (size_t i = 0; i + 1 < plan->variables; i++)
        SB_TRY(widen(run, &run->frame, (sb_term){variable_key(plan, i), 0}, hull));
    run->stride = whole_vectors(plan->field, run->frame->size);
    run->age = 0;
    return push(&run->spare, hull);
}

/* Set *number to that of the copy of X^shift g, counted from 1, or to 0 if the frame has no room for it. */
static inline int find_copy(sb_bms *run, sb_term shift, sb_polynomial *g, size_t *number) {
    const sb_field *field = run->plan->field;
    for (*number = g->newest_copy; *number; *number = run->copies[*number - 1].older) {
        if (is_same(run->copies[*number - 1].shift, shift)) return SB_OK;
    }
    /* The copies take no more memory than a few times the polynomials. */
    const size_t count = run->copy_count + 1;
    if (count > (run->plan->variables + 1) * run->auxiliary->count + 8 || count * run->stride >> 31 ||
        !fits_frame(run->frame, shift, g))
        return SB_OK;
    SB_TRY(reserve(&run->copies, &run->copy_room, count, sizeof *run->copies));
    SB_TRY(reserve(&run->copied, &run->copied_room, count * run->stride, scalar_width(field)));
    void *row = scalar_at(field, run->copied, run->copy_count * run->stride);
    memset(scalar_at(field, row, run->frame->size), 0,
           (run->stride - run->frame->size) * scalar_width(field));
    spread_lines(field, row, run->frame, shift, g);
    run->copies[run->copy_count] = (sb_copy){shift, g->newest_copy};
    *number = g->newest_copy = run->copy_count = count;
    return SB_OK;
}

/* Note that f owes c X^shift g, if the frame suits them; *done tells whether it does. */
static inline int owe(sb_bms *run, sb_polynomial *f, sb_element c, sb_term shift, sb_polynomial *g,
                      int *done) {
    const sb_field *field = run->plan->field;
    size_t number = 0;
    *done = 0;
    run->age++;
    if (run->frame && 4 * g->size >= run->frame->size &&
        (f->debts || fits_frame(run->frame, (sb_term){0, 0}, f)))
        SB_TRY(find_copy(run, shift, g, &number));
    if (!number) {
        run->misses++;
        return SB_OK;
    }
    SB_TRY(reserve(&f->factors, &f->factor_room, f->debts + 1, scalar_width(field)));
    SB_TRY(reserve(&f->copies, &f->copy_room, f->debts + 1, sizeof *f->copies));
    scalar_set(field, f->factors, f->debts, c);
    f->copies[f->debts++] = (int32_t)((number - 1) * run->stride);
    *done = 1;
    return SB_OK;
}

/* Between two visits, renew a frame that has been missed.  That costs about an addition for each polynomial,
 * so it must have lasted for more than those. */
static inline int tend_frame(sb_bms *run) {
    if (!run->misses || (run->frame && run->age < 4 * run->minimal->count)) return SB_OK;
    run->misses = 0;
    return make_frame(run);
}
