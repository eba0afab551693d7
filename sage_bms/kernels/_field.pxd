# What every kernel's wrapper needs: the field, checked access to arrays, and interruption.

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, uint64_t


cdef extern from "field/field.h" nogil:
    ctypedef uint64_t sb_element

    ctypedef struct sb_field:
        int kind, simd
        uint64_t p, q
        unsigned degree
        size_t width

    ctypedef struct sb_poll:
        int (*check)() noexcept nogil
        uint64_t work

    enum: SB_OK, SB_NO_MEMORY, SB_INTERRUPTED

    sb_element sb_get(const sb_field *field, const void *x, size_t i)
    void sb_set(const sb_field *field, void *x, size_t i, sb_element a)
    void *sb_at(const sb_field *field, const void *x, size_t i)
    sb_element sb_add(const sb_field *field, sb_element a, sb_element b)
    sb_element sb_sub(const sb_field *field, sb_element a, sb_element b)
    sb_element sb_neg(const sb_field *field, sb_element a)
    sb_element sb_mul(const sb_field *field, sb_element a, sb_element b)
    sb_element sb_inv(const sb_field *field, sb_element a)
    sb_element sb_pow(const sb_field *field, sb_element a, uint64_t exponent)
    void sb_axpy(const sb_field *field, void *y, sb_element c, const void *x, size_t n)
    void sb_scale(const sb_field *field, void *y, sb_element c, const void *x, size_t n)
    void sb_add_rows(const sb_field *field, void *y, const void *c, const void *x, const int32_t *starts,
                     size_t count, size_t n)
    void sb_mul_entries(const sb_field *field, void *z, const void *x, const void *y, size_t n)
    sb_element sb_dot(const sb_field *field, const void *x, const void *y, size_t n)
    int sb_interrupted(sb_poll *poll, uint64_t work)


cdef extern from * nogil:
    """
    static inline int sb_check_signals(void)
    {
        PyGILState_STATE state = PyGILState_Ensure();
        int raised = PyErr_CheckSignals() < 0;
        PyGILState_Release(state);
        return raised;
    }
    """
    int sb_check_signals() noexcept


cdef class Field:
    cdef sb_field c


cdef inline sb_poll new_poll() noexcept nogil:
    """A poll that runs Python's signal handlers, and leaves their exception for ``check_status``."""
    cdef sb_poll poll
    poll.check = sb_check_signals
    poll.work = 0
    return poll


cdef inline int check_status(int status) except -1:
    """Raise what a kernel's status stands for."""
    if status == SB_NO_MEMORY:
        raise MemoryError("the kernel ran out of memory")
    return -1 if status == SB_INTERRUPTED else 0


cdef inline void *address(object array, size_t itemsize, size_t count, bint writable) except? NULL:
    """The data of a C-contiguous NumPy array of ``count`` items, valid while the caller keeps the array."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | (PyBUF_WRITABLE if writable else 0))
    cdef void *data = view.buf
    cdef bint fits = <size_t>view.itemsize == itemsize and <size_t>view.len == count * itemsize
    PyBuffer_Release(&view)
    if not fits:
        raise ValueError(f"expected an array of {count} items of {itemsize} bytes")
    return data
