cimport cython
from libc.stdint cimport uint64_t

from ._cut_pool cimport CutPool


@cython.final
cdef class Support:
    cdef CutPool cut_pool
    cdef int size
    cdef uint64_t state
    cdef int[::1] start, legs_end, near  # each node's neighbours, those along legs first
    cdef double[::1] together
    cdef double[::1] field  # scratch, all zero between uses
    cdef readonly double worst
    cdef readonly long long work

    cdef void spread(self, int u, double sign) noexcept nogil
    cdef void erase(self, int u) noexcept nogil
