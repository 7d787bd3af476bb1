cimport cython
from libc.stdint cimport uint64_t

# Consecutive cuts Σ y[the first `plus` entries] − Σ y[the others] ≤ limit, of `length` entries.
cdef struct Run:
    int cuts
    int plus
    int length
    int limit


cdef class Batch:
    cdef readonly object shapes, shape, nodes
    cdef public object multipliers
    cdef int[::1] key  # the position of each cut's weakest node
    cdef uint64_t[::1] digest  # equal for equal cuts, in whatever order they list their nodes
    cdef int lowest, highest  # among the keys
    cdef bint fresh


@cython.final
cdef class Lane(Batch):
    cdef readonly int cuts, copies
    cdef readonly Py_ssize_t entries, new_entries
    cdef int[:, ::1] runs
    cdef int[::1] entry  # the copies that each cut names, one cut after another
    cdef int[::1] pair  # the slot of each copy, ascending
    cdef float[::1] use  # the number of cuts that name each copy


cdef inline int first_copy(const int *pair, int copies, int slot) noexcept nogil:
    """The first of a lane's copies that is of this slot or a later one."""
    cdef int low = 0, high = copies, middle
    while low < high:
        middle = (low + high) // 2
        if pair[middle] < slot:
            low = middle + 1
        else:
            high = middle
    return low
