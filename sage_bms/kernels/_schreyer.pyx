"""Schreyer's resolution in C, step by step: see ``src/schreyer/schreyer.h``."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_field, sb_poll


cdef extern from "schreyer/schreyer.h" nogil:
    enum: RES_OVERFLOW, RES_REMAINDER

    ctypedef enum res_goal:
        pass

    ctypedef struct res_state:
        pass

    ctypedef struct res_matrix:
        size_t count, term_count
        int64_t *terms
        int64_t *starts
        uint32_t *columns
        uint64_t *coefficients

    ctypedef struct res_task:
        const sb_field *field
        res_goal goal
        size_t variables, rank, top, threads, members
        int keep_given
        unsigned bits
        const int64_t *weights
        const int64_t *shifts
        const int64_t *degrees
        sb_poll poll

    int res_open(res_state **state, const res_task *task, const res_matrix *vectors)
    int res_lift(res_state *state, size_t level)
    int res_cancel(res_state *state, size_t level)
    int res_minimize(res_state *state, size_t level)
    void res_close(res_state *state)
    size_t res_count(const res_state *state, size_t level)
    void res_describe(const res_state *state, size_t level, int64_t *degrees, uint8_t *fates)
    int res_export(res_state *state, size_t level, const int64_t *rows, const int64_t *names, res_matrix *output)


GOALS = ("betti", "maps", "check")


class Remainder(ArithmeticError):
    """The check has found a vector that the basis does not divide."""


cdef int raise_status(int status) except -1:
    if status == RES_OVERFLOW:
        raise OverflowError("a fraction has outgrown 31 bits")
    if status == RES_REMAINDER:
        raise Remainder
    return check_status(status)


cdef object array_from(const void *data, size_t count, dtype):
    return np.frombuffer((<const char *>data)[: count * np.dtype(dtype).itemsize], dtype)


cdef class Complex:
    """
    The frame up to level ``top`` of homogeneous ``vectors``, which are ``(terms, starts, columns, coefficients)``.
    The first ``members`` of them are a reduced basis of the others. Without a field they hold small fractions.
    """

    cdef res_state *state
    cdef res_task task
    cdef object held

    def __init__(self, Field field, goal, vectors, members, weights, shifts, degrees, bits, top, keep_given, threads):
        terms, starts, columns, coefficients = vectors
        cdef res_task *task = &self.task
        cdef res_matrix given
        cdef int status
        if not (2 <= bits <= 32 and top >= 2 and threads >= 1 and members < len(starts)):
            raise ValueError("the sizes of the frame are out of range")
        self.held = field, weights, shifts, degrees
        task.field = NULL if field is None else &field.c
        task.goal = <res_goal><int>GOALS.index(goal)
        task.variables, task.rank, task.top, task.threads = len(weights), len(shifts), top, threads
        task.members, task.keep_given, task.bits, task.poll = members, keep_given, bits, new_poll()
        given.count, given.term_count = len(starts) - 1, len(terms)
        task.weights = <int64_t *>address(weights, 8, task.variables, False)
        task.shifts = <int64_t *>address(shifts, 8, task.rank, False)
        task.degrees = <int64_t *>address(degrees, 8, given.count, False)
        given.terms = <int64_t *>address(terms, 8, given.term_count * (task.variables + 1), False)
        given.starts = <int64_t *>address(starts, 8, given.count + 1, False)
        given.columns = <uint32_t *>address(columns, 4, starts[given.count], False)
        given.coefficients = <uint64_t *>address(coefficients, 8, starts[given.count], False)
        with nogil:
            status = res_open(&self.state, task, &given)
        raise_status(status)

    def __dealloc__(self):
        res_close(self.state)

    cdef int step(self, int (*step)(res_state *, size_t) noexcept nogil, size_t level) except -1:
        cdef int status
        if not 2 <= level <= self.task.top:
            raise ValueError(f"the frame has no map at level {level}")
        with nogil:
            status = step(self.state, level)
        return raise_status(status)

    def lift(self, level):
        self.step(res_lift, level)

    def cancel(self, level):
        self.step(res_cancel, level)

    def minimize(self, level):
        self.step(res_minimize, level)

    def count(self, size_t level):
        return res_count(self.state, level) if level <= self.task.top else 0

    def describe(self, size_t level):
        """Return the degrees of the generators of a level from 1 on, and which of them stay."""
        cdef size_t count = self.count(level)
        degrees, fates = np.empty(count, np.int64), np.empty(count, np.uint8)
        if count:
            res_describe(self.state, level, <int64_t *>address(degrees, 8, count, True), <uint8_t *>address(fates, 1, count, True))
        return degrees, fates == 0

    def export(self, size_t level, rows, names):
        """Return some rows of a minimal map in the form of the input; ``names`` numbers the level below."""
        cdef res_matrix found
        found.count = len(rows)
        cdef const int64_t *chosen = <int64_t *>address(rows, 8, found.count, False)
        raise_status(res_export(self.state, level, chosen, <int64_t *>address(names, 8, self.count(level - 1), False), &found))
        cdef size_t entries = found.starts[found.count], width = self.task.variables + 1
        return (
            array_from(found.terms, found.term_count * width, np.int64).reshape(-1, width),
            array_from(found.starts, found.count + 1, np.int64),
            array_from(found.columns, entries, np.uint32),
            array_from(found.coefficients, entries, np.uint64),
        )
