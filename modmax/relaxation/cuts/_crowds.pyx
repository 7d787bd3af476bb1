"""Finding sets of nodes among which y joins too few pairs, greedily."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ...base._random cimport shuffled, uniform
from ._support cimport Support

cdef double NOISE = 0.05  # on a greedy choice, so that repeated tries find different sets
cdef double OPENING_NOISE = 0.7  # on the first choice, where most candidates are alike


def loose_sets(Support support, int size, int tries, uint64_t state):
    sets, totals = np.empty((tries, size), np.int32), np.zeros(tries)
    cdef int[:, ::1] chosen = sets
    cdef int[::1] order = np.empty(support.size, np.int32)
    cdef double[::1] total = totals, field = np.empty(support.size)
    cdef int turn, i, j, pick
    cdef double low, noise
    with nogil:
        shuffled(&state, &order[0], support.size)
        for turn in range(tries):
            field[:] = 0
            pick = order[turn % support.size]
            for i in range(size):
                chosen[turn, i] = pick
                total[turn] += field[pick]
                support.spread(pick, &field[0])
                field[pick], low = INFINITY, INFINITY
                noise = NOISE if i else OPENING_NOISE
                for j in range(support.size):
                    if field[j] < low and field[j] + noise * uniform(&state) < low:
                        pick, low = j, field[j] + NOISE * uniform(&state)
    return sets, totals
