"""Finding a spanning forest on which y is large, by Prim's algorithm."""

import numpy as np

from libc.stdint cimport uint64_t

from ...base._random cimport below, uniform
from ._support cimport Neighbours, Support


def heavy_forest(Support support, double noise, uint64_t state):
    nodes = np.empty(2 * support.size, np.int32)
    cdef int[::1] out = nodes, parent = np.full(support.size, -1, np.int32)
    cdef double[::1] link = np.zeros(support.size), key = np.zeros(support.size)
    cdef int size = 0, _step, u, i
    cdef double total = 0, value
    cdef Neighbours near
    with nogil:
        u = below(&state, support.size)
        for _step in range(support.size):
            if parent[u] >= 0:
                out[size], out[size + 1] = u, parent[u]
                size += 2
                total += link[u]
            key[u], near = -1, support.of[u]
            for i in range(near.count):
                value = near.together[i] * (1 + noise * uniform(&state))
                if 0 <= key[near.node[i]] < value:
                    key[near.node[i]], parent[near.node[i]] = value, u
                    link[near.node[i]] = near.together[i]
            for i in range(support.size):
                if key[i] > key[u]:
                    u = i
    return nodes[:size], total
