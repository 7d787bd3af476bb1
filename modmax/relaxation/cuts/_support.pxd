cimport cython

from .._pairs cimport PairIndex

# The pairs of one node on which y is above zero. Legs come first.
cdef struct Neighbours:
    const int *node
    const double *together
    int count
    int legs


@cython.final
cdef class Support:
    cdef readonly int size
    cdef readonly long long arcs
    cdef Neighbours *of
    cdef PairIndex index
    cdef const double[::1] together
    cdef const unsigned char[::1] leg
    cdef double least
    cdef list kept  # the arrays that `of` points into

    cdef inline void spread(self, int u, double *field) noexcept nogil:
        """Add u's row of y to `field`."""
        cdef Neighbours near = self.of[u]
        cdef int i
        for i in range(near.count):
            field[near.node[i]] += near.together[i]
