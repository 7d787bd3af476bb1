"""Searches for the cuts that limits on the number and the size of communities give."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ...base._random cimport below, shuffled, uniform
from ._support cimport Neighbours, Support

# Noise on greedy choices, so that repeated tries find different sets.
cdef double NOISE = 0.05
cdef double OPENING_NOISE = 0.7  # on a loose set's first choice, where most candidates are alike
cdef double TIGHT_NOISE = 0.2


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


def heavy_forest(Support support, double noise, uint64_t state):
    # Prim's algorithm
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
    sets = np.empty((tries, width), np.int32)
    sizes, merits = np.zeros(tries, np.int32), np.zeros(tries)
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
                    if field[i] > high and field[i] - TIGHT_NOISE * (uniform(&state) - 0.5) > high:
                        pick, high = i, field[i]
                if not high:
                    break
    return sets, sizes, merits
