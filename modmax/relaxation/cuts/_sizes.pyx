"""The sizes of communities in a fractional solution, and sets in which it joins too many pairs."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ...base._random cimport shuffled, uniform
from ._support cimport Neighbours, Support

cdef double NOISE = 0.2  # on a greedy choice, so that repeated tries find different sets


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


def tight_sets(Support support, const double[::1] limit, int tries, uint64_t state):
    cdef int width = limit.shape[0] - 1, turn, size, i, pick
    sets, sizes, merits = np.empty((tries, width), np.int32), np.zeros(tries, np.int32), np.zeros(tries)
    cdef int[:, ::1] chosen = sets
    cdef int[::1] best_size = sizes, order = np.empty(support.size, np.int32)
    cdef double[::1] merit = merits, field = np.empty(support.size)
    cdef double joined, high
    with nogil:
        shuffled(&state, &order[0], support.size)
        for turn in range(tries):
            field[:] = 0
            pick, joined = order[turn % support.size], 0
            for size in range(1, width + 1):
                chosen[turn, size - 1] = pick
                joined += field[pick]
                if (joined - limit[size]) / size > merit[turn]:
                    merit[turn], best_size[turn] = (joined - limit[size]) / size, size
                support.spread(pick, &field[0])
                field[pick], high = -INFINITY, 0
                for i in range(support.size):
                    if field[i] > high and field[i] - NOISE * uniform(&state) > high - NOISE / 2:
                        pick, high = i, field[i]
                if not high:
                    break
    return sets, sizes, merits
