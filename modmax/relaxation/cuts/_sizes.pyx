"""The size of each node's community in a fractional solution."""

import numpy as np

from ._support cimport Neighbours, Support


def community_sizes(Support support, const int[::1] size):
    result = np.array(size, np.float64)
    cdef double[::1] total = result
    cdef Neighbours near
    cdef int u, i
    with nogil:
        for u in range(support.size):
            near = support.of[u]
            for i in range(near.count):
                total[u] += near.together[i] * size[near.node[i]]
    return result


def fellows(Support support, int u):
    result = np.empty(support.of[u].count, np.int32)
    cdef int[::1] out = result
    cdef int i
    for i in range(out.shape[0]):
        out[i] = support.of[u].node[i]
    return result
