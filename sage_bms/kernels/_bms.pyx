"""The Berlekamp-Massey-Sakata engine in C. Terms are rows of a position and its exponents."""

import numpy as np

from libc.string cimport memset

from sage_bms.kernels._field cimport SB_OK, address, check_status, new_poll, sb_at, sb_get, sb_set


cdef extern from "bms/bms.h" nogil:
    const sb_bms_calls sb_bms_engine
    int sb_bms_reset(sb_bms *run, int units)
    int sb_bms_seed(sb_bms *run, sb_term lead, const sb_term *terms, const void *coefficients, size_t count)
    int sb_bms_inherit(sb_bms *run, const sb_bms *earlier)
    int sb_bms_run(sb_bms *run, void *symbols, uint64_t limit, int reduce)
    int sb_bms_reduce(sb_bms *run)
    void sb_bms_free(sb_bms *run)


cdef int check(int status) except -1:
    if status == SB_BMS_OVERFLOW:
        raise OverflowError("the exponents do not fit the kernel's words")
    return check_status(status)


cdef class Plan:
    """A checked ``Schedule`` over a field. Raises ``OverflowError`` if it is too large to pack."""

    def __init__(self, Field field, schedule, bint keep_auxiliary=False):
        cdef sb_bms_plan *plan = &self.c
        cdef size_t k, place
        self.field, self.kept, self.symbol_count = field, [], schedule.symbols
        cells, matrix = schedule.cells, schedule.order.matrix
        plan.field, plan.calls, plan.keep_auxiliary = &field.c, &sb_bms_engine, keep_auxiliary
        plan.variables = schedule.order.variables
        plan.positions, plan.arrays = schedule.positions, schedule.arrays
        plan.cells, plan.order_rows = len(cells), len(matrix)
        plan.position_shift = 63 - int(plan.positions).bit_length()
        plan.bits = min(<size_t>26, plan.position_shift // (plan.variables - 1)) if plan.variables > 1 else 26
        if plan.bits < 2 or np.abs(np.array(matrix, object)).max(initial=0) >> 24 or np.abs(schedule.offsets).max() >> 60:
            check(SB_BMS_OVERFLOW)
        plan.guards = sum([1 << (variable * int(plan.bits) - 1) for variable in range(1, int(plan.variables))])
        plan.matrix = <const int64_t *>self.keep(matrix, np.int64)
        plan.offsets = <const int64_t *>self.keep(schedule.offsets, np.int64)
        points = self.pack(cells[:, 1:])
        plan.points = <const sb_term *>self.keep(points, np.int64)
        plan.array = <const int64_t *>self.keep(cells[:, 0], np.int64)
        plan.role = <const int64_t *>self.keep(schedule.roles, np.int64)
        plan.slot = <const int64_t *>self.keep(np.argsort(schedule.by_lines), np.int64)
        if (forms := schedule.forms) is not None:
            plan.starts = <const int64_t *>self.keep(forms.starts, np.int64)
            plan.symbols = <const int64_t *>self.keep(forms.symbols, np.int64)
            plan.powers = <const int64_t *>self.keep(schedule.powers, np.int64)
            plan.coefficients = self.keep(forms.coefficients, f"u{field.width}")

        starts = np.flatnonzero(points[schedule.by_lines, 1] == 0)
        firsts = schedule.by_lines[starts]
        plan.lines = <const sb_line *>self.keep(np.c_[points[firsts, 0], starts,
                                                      np.diff(starts, append=len(cells))], np.int64)
        plan.line_array = <const int64_t *>self.keep(cells[firsts, 0], np.int64)
        plan.buckets = 4 << len(starts).bit_length()
        cdef int64_t *bucket = <int64_t *>self.keep(np.full(plan.buckets, -1), np.int64)
        for k in range(<size_t>len(starts)):
            place = sb_bms_hash(plan, plan.line_array[k], plan.lines[k].key)
            while bucket[place] >= 0:
                place = (place + 1) & (plan.buckets - 1)
            bucket[place] = k
        plan.bucket = bucket
        if (sweeps := schedule.sweeps()) is not None:
            plan.cell_of = <const int32_t *>self.keep(schedule.by_lines, np.int32)
            plan.sweep = <const int32_t *>self.keep(sweeps[schedule.by_lines], np.int32)

    def with_roles(self, roles):
        """The plan for the same cells with other roles, and without sweeps."""
        if len(roles) != self.c.cells:
            raise ValueError("each cell must have one role")
        cdef Plan other = Plan.__new__(Plan)
        other.c, other.field, other.kept, other.symbol_count = self.c, self.field, [self], self.symbol_count
        other.c.role, other.c.sweep = <const int64_t *>other.keep(roles, np.int64), NULL
        return other

    cdef const void *keep(self, array, dtype) except? NULL:
        array = np.array(array, dtype, order="C")
        self.kept.append(array)
        return address(array, array.itemsize, array.size, True)

    def pack(self, terms):
        """The rows (key, last exponent) for terms."""
        packed = np.zeros((len(terms), 2), np.int64)
        if terms[:, 1:-1].max(initial=0) >> (self.c.bits - 1) or terms.max(initial=0) >> 31:
            check(SB_BMS_OVERFLOW)
        packed[:, 0] = terms[:, 0] << self.c.position_shift
        for variable in range(1, int(self.c.variables)):
            packed[:, 0] |= terms[:, variable] << (variable - 1) * int(self.c.bits)
        if self.c.variables:
            packed[:, 1] = terms[:, terms.shape[1] - 1]
        return packed

    def unpack(self, sb_term term):
        exponent = [term.key >> i * self.c.bits & (1 << self.c.bits) - 1 for i in range(int(self.c.variables) - 1)]
        return term.key >> self.c.position_shift, tuple(exponent + [term.last] if self.c.variables else [])

    cdef void open(self, sb_bms *state) noexcept nogil:
        memset(state, 0, sizeof(sb_bms))
        state.plan = &self.c
        state.poll = new_poll()

    cdef int solve(self, sb_bms *state, void *symbols, uint64_t limit, bint reduce) noexcept nogil:
        """One run from the unit vectors; returns its status."""
        return sb_bms_reset(state, True) or sb_bms_run(state, symbols, limit, reduce)

    cdef int solve_within(self, sb_bms *state, const sb_bms *earlier, void *symbols, uint64_t limit,
                          bint reduce) noexcept nogil:
        """One run from the minimal polynomials of an earlier one with the same order and positions."""
        return sb_bms_reset(state, False) or sb_bms_inherit(state, earlier) or sb_bms_run(state, symbols, limit, reduce)

    cdef void close(self, sb_bms *state) noexcept nogil:
        sb_bms_free(state)

    cdef write(self, const sb_polynomial *f):
        """The leading term, the terms and the nonzero coefficients."""
        cdef const sb_bms_plan *plan = &self.c
        cdef size_t i, k, variable, count = 0
        cdef sb_element c
        terms, coefficients = np.empty((f.size, 1 + plan.variables), np.int64), np.empty(f.size, f"u{plan.field.width}")
        cdef int64_t[:, ::1] rows = terms
        cdef void *data = address(coefficients, plan.field.width, f.size, True)
        for i in range(f.count):
            for k in range(f.lines[i].length):
                c = sb_get(plan.field, f.data, f.lines[i].start + k)
                if c:
                    rows[count, plan.variables] = k
                    rows[count, 0] = f.lines[i].key >> plan.position_shift
                    for variable in range(1, plan.variables):
                        rows[count, variable] = f.lines[i].key >> (variable - 1) * plan.bits & (1 << plan.bits) - 1
                    sb_set(plan.field, data, count, c)
                    count += 1
        return self.unpack(f.lead), terms[:count], coefficients[:count]

    def run(self, symbols, initial, uint64_t limit, bint reduce_each_step, bint reduce_at_end):
        """Return the growth of the footprint and the minimal and auxiliary polynomials, or None past the limit."""
        cdef const sb_bms_plan *plan = &self.c
        cdef void *data = address(symbols, plan.field.width, self.symbol_count, True)
        cdef sb_bms state
        cdef const sb_polynomial *g
        cdef size_t i, k
        cdef int status
        self.open(&state)
        try:
            check(sb_bms_reset(&state, initial is None))
            for (position, exponent), terms, coefficients in initial or ():
                lead, packed = self.pack(np.array([[position, *exponent]])), self.pack(terms)
                order = np.lexsort((packed[:, 1], packed[:, 0]))
                packed, coefficients = packed[order], coefficients[order]
                check(sb_bms_seed(&state, (<sb_term *>address(lead, 8, 2, False))[0],
                                  <sb_term *>address(packed, 8, packed.size, False),
                                  address(coefficients, plan.field.width, len(order), False), len(order)))
            with nogil:
                status = sb_bms_run(&state, data, limit, reduce_each_step) or reduce_at_end and sb_bms_reduce(&state)
            if status == SB_BMS_TOO_LARGE:
                return None
            check(status)
            minimal, auxiliary = [], []
            for i in range(plan.positions):
                for k in range(state.minimal[i].count):
                    minimal.append(self.write(state.minimal[i].items[k]))
            for i in range(plan.arrays):
                for k in range(state.auxiliary[i].count):
                    g = state.auxiliary[i].items[k]
                    auxiliary.append((i, self.unpack(g.span)[1], g.discrepancy, self.write(g)))
            return state.size, minimal, auxiliary
        finally:
            self.close(&state)

    def run_many(self, symbols, uint64_t limit, bint reduce_each_step, const int64_t[::1] column_of_slot,
                 int64_t[::1] sizes, relations):
        """Run on each row. Write its size, or -1, and its first polynomials whose terms all have columns."""
        cdef const sb_bms_plan *plan = &self.c
        cdef size_t count = sizes.shape[0], slots = relations.shape[1], width = relations.shape[2], row, i, k, used
        cdef void *data = address(symbols, plan.field.width, count * self.symbol_count, True)
        cdef void *out = address(relations, plan.field.width, count * slots * width, True)
        cdef sb_bms state
        cdef int status = SB_OK
        self.open(&state)
        with nogil:
            for row in range(count):
                status = self.solve(&state, sb_at(plan.field, data, row * self.symbol_count), limit, reduce_each_step)
                if status == SB_BMS_TOO_LARGE:
                    sizes[row], status = -1, SB_OK
                    continue
                status = status or slots and sb_bms_reduce(&state)
                if status:
                    break
                sizes[row], used = state.size, 0
                for i in range(plan.positions):
                    for k in range(state.minimal[i].count):
                        if used < slots:
                            used += write_dense(plan, state.minimal[i].items[k], &column_of_slot[0],
                                                sb_at(plan.field, out, (row * slots + used) * width), width)
            self.close(&state)
        check(status)


cdef bint write_dense(const sb_bms_plan *plan, const sb_polynomial *f, const int64_t *columns, void *out,
                      size_t width) noexcept nogil:
    cdef const sb_line *line
    cdef size_t i, k
    cdef sb_element c
    for i in range(f.count):
        line = sb_bms_line(plan, 0, f.lines[i].key)
        for k in range(f.lines[i].length):
            c = sb_get(plan.field, f.data, f.lines[i].start + k)
            if c and (line == NULL or k >= line.length or columns[line.start + k] < 0):
                memset(out, 0, width * plan.field.width)
                return False
            if c:
                sb_set(plan.field, out, columns[line.start + k], c)
    return True
