"""F4 in C, on vectors that are the rows of a sparse matrix: see ``src/f4/f4.h``."""

import numpy as np

from libc.math cimport INFINITY, exp2, fabs, log2
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy

from sage_bms.kernels._field cimport Field, address, check_status, new_poll, sb_field, sb_poll


cdef extern from "f4/f4.h" nogil:
    enum: F4_OVERFLOW, F4_OVER_BUDGET

    ctypedef enum f4_goal:
        pass

    ctypedef struct f4_vectors:
        size_t count, term_count, pivots
        int64_t *terms
        int64_t *starts
        uint32_t *columns
        uint32_t *sources
        void *coefficients

    ctypedef struct f4_task:
        const sb_field *field
        f4_goal goal
        size_t variables, rank, divisors, key_length
        const int64_t *matrix
        const int64_t *offsets
        const int64_t *weights
        const int64_t *shifts
        int sugar, pairs
        uint64_t budget
        sb_poll poll

    int f4_run(f4_task *task, const f4_vectors *input, f4_vectors *output)
    void f4_release(f4_vectors *vectors)


GOALS = ("basis", "reduced", "remainders", "plan")


cdef object copied(const void *data, shape, dtype):
    array = np.empty(shape, dtype)
    memcpy(address(array, array.itemsize, array.size, True), data, array.nbytes)
    return array


def run(Field field, goal, vectors, matrix, offsets, weights, shifts, bint sugar, size_t divisors, budget):
    """
    Return ``(terms, starts, columns, coefficients)`` for ``vectors`` of that form, or ``None`` if the
    budget runs out. A plan has ``(sources, pivots)`` in place of the coefficients.
    The goal is one of ``GOALS``, followed by ``"_of_pairs"`` to divide the S-vectors too.
    """
    terms, starts, columns, coefficients = vectors
    cdef f4_task task
    cdef f4_vectors given, found
    cdef int status
    task.field = &field.c
    task.goal = <f4_goal><int>GOALS.index(goal.removesuffix("_of_pairs"))
    task.pairs = goal.endswith("_of_pairs")
    task.key_length, task.variables = matrix.shape
    task.rank = len(offsets)
    task.matrix = <int64_t *>address(matrix, 8, task.key_length * task.variables, False)
    task.offsets = <int64_t *>address(offsets, 8, task.rank * task.key_length, False)
    task.weights = <int64_t *>address(weights, 8, task.variables, False)
    task.shifts = <int64_t *>address(shifts, 8, task.rank, False)
    task.sugar, task.divisors, task.poll = sugar, divisors, new_poll()
    task.budget = (1 << 64) - 1 if budget is None else budget
    given.count, given.term_count = len(starts) - 1, len(terms)
    given.terms = <int64_t *>address(terms, 8, given.term_count * (task.variables + 1), False)
    given.starts = <int64_t *>address(starts, 8, given.count + 1, False)
    given.columns = <uint32_t *>address(columns, 4, starts[given.count], False)
    given.coefficients = address(coefficients, field.c.width, starts[given.count], False)
    if terms.size and (terms.min() < 0 or terms[:, task.variables].max() >= task.rank):
        raise ValueError(f"a term has a negative exponent or lies outside the {task.rank} positions")
    # NumPy 1 would compare a large coefficient with the modulus as floats.
    if columns.size and not (columns.max() < given.term_count and coefficients.min() > 0 and int(coefficients.max()) < field.c.q):
        raise ValueError("a vector holds a coefficient that is zero or lies outside the field")
    if divisors > given.count or not np.diff(starts[: divisors + 1]).all():
        raise ValueError("a divisor is zero")
    with nogil:
        status = f4_run(&task, &given, &found)
    try:
        check_status(status)
        if status == F4_OVERFLOW:
            raise OverflowError("F4 takes only exponents below 2^31")
        if status == F4_OVER_BUDGET:
            return None
        entries = found.starts[found.count]
        return (
            copied(found.terms, (found.term_count, task.variables + 1), np.int64),
            copied(found.starts, found.count + 1, np.int64),
            copied(found.columns, entries, np.uint32),
            copied(found.coefficients, entries, coefficients.dtype)
            if found.coefficients
            else (copied(found.sources, found.count, np.uint32), found.pivots),
        )
    finally:
        f4_release(&found)


def follow_division(plan, rows, origins, logarithms, powers, sizes, denominators):
    """
    Carry bounds through some ``rows`` of a plan, which are reducers by ascending first column.

    Row i has the coefficients from ``origins[i]`` on, of which the first has ``powers[i]``. For each column, ``sizes``
    holds the logarithm of a bound on its entries, and ``denominators`` the powers in a multiple of theirs.
    """
    cdef size_t count = len(plan.starts) - 1, width = denominators.shape[1], chosen = len(rows), i, j, lead, column
    cdef const int64_t *start = <int64_t *>address(plan.starts, 8, count + 1, False)
    cdef const uint32_t *columns = <uint32_t *>address(plan.columns, 4, start[count], False)
    cdef const int64_t *row = <int64_t *>address(rows, 8, chosen, False)
    cdef const int64_t *origin = <int64_t *>address(origins, 8, chosen, False)
    cdef const double *logs = <double *>address(logarithms, 8, len(logarithms), False)
    cdef const int64_t *power = <int64_t *>address(powers, 8, chosen * width, False)
    cdef double *size = <double *>address(sizes, 8, len(plan.terms), True)
    cdef int64_t *below = <int64_t *>address(denominators, 8, len(plan.terms) * width, True)
    cdef int64_t k, first
    cdef double added
    for i in range(chosen):
        first = start[row[i]]
        lead = columns[first]
        if size[lead] == -INFINITY:
            continue
        for k in range(1, start[row[i] + 1] - first):
            column, added = columns[first + k], size[lead] + logs[origin[i] + k] - logs[origin[i]]
            size[column] = max(size[column], added) + log2(1 + exp2(-fabs(size[column] - added)))
            for j in range(width):
                below[column * width + j] = max(below[column * width + j], below[lead * width + j] + power[i * width + j])
        size[lead] = -INFINITY
