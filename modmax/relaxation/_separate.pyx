"""Finding rows that a fractional solution violates."""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..model._random cimport below, shuffled, uniform
from ._cut_pool cimport CROWD, FOREST, CutPool

cdef double NOISE = 0.05  # on a greedy choice, so that repeated tries find different rows
cdef double OPENING_NOISE = 0.7  # on the first choice, where most candidates are alike


@cython.final
cdef class Support:
    def __init__(
        self,
        CutPool cut_pool,
        const double[::1] together,
        const unsigned char[::1] leg,
        double least,
        uint64_t seed,
    ):
        self.cut_pool, self.size, self.state = cut_pool, cut_pool.size, seed
        self.start, self.field = np.zeros(self.size + 1, np.int32), np.zeros(self.size)
        self.legs_end = np.empty(self.size, np.int32)
        cdef int[::1] back = np.empty(self.size, np.int32)
        cdef int p, u, w, _end, at
        with nogil:
            for p in range(together.shape[0]):
                self.start[cut_pool.ends[p].one + 1] += together[p] > least
                self.start[cut_pool.ends[p].other + 1] += together[p] > least
            for u in range(self.size):
                self.start[u + 1] += self.start[u]
                self.legs_end[u], back[u] = self.start[u], self.start[u + 1]
        self.near = np.empty(self.start[self.size], np.int32)
        self.together = np.empty(self.start[self.size])
        with nogil:
            for p in range(together.shape[0]):
                if together[p] > least:
                    u, w = cut_pool.ends[p].one, cut_pool.ends[p].other
                    for _end in range(2):
                        if leg[p]:
                            at = self.legs_end[u]
                            self.legs_end[u] += 1
                        else:
                            back[u] -= 1
                            at = back[u]
                        self.near[at], self.together[at] = w, together[p]
                        u, w = w, u
        self.work = together.shape[0]

    cdef void spread(self, int u, double sign) noexcept nogil:
        cdef int i
        cdef double *field = &self.field[0]
        for i in range(self.start[u], self.start[u + 1]):
            field[self.near[i]] += sign * self.together[i]
        self.work += self.start[u + 1] - self.start[u]

    cdef void erase(self, int u) noexcept nogil:
        cdef int i
        for i in range(self.start[u], self.start[u + 1]):
            self.field[self.near[i]] = 0

    def triangles(self, const int[::1] order, double least, int limit, bint sparing):
        cdef bint upward = below(&self.state, 2)
        cdef int[::1] via = np.full(self.size, -1, np.int32), ends = np.empty(self.size, np.int32)
        cdef double[::1] bar = np.zeros(self.size)
        cdef int turn, u, v, w, i, j, found, added = 0, first = below(&self.state, self.size)
        cdef int row[3]
        cdef double rest, path
        with nogil:
            for turn in range(self.size):
                u = order[(first + turn) % self.size]
                self.spread(u, 1)  # field[w] is what a path from u to w has to beat
                self.field[u], found = INFINITY, 0
                for i in range(self.start[u], self.legs_end[u]):
                    v, rest = self.near[i], self.together[i] - 1 - least
                    self.work += self.start[v + 1] - self.start[v]
                    for j in range(self.start[v], self.start[v + 1]):
                        w, path = self.near[j], rest + self.together[j]
                        if path > self.field[w]:
                            if via[w] < 0:
                                ends[found], bar[w] = w, self.field[w]
                                found += 1
                            via[w], self.field[w] = v, path
                for i in range(found):
                    w = ends[i]
                    self.worst = max(self.worst, self.field[w] - bar[w] + least)
                    row[0], row[1], row[2] = via[w], u, w
                    if not sparing or (u < w) == upward:
                        added += self.cut_pool.add(1, row, 3, 0)
                    via[w], self.field[w] = -1, 0
                self.erase(u)
                self.field[u] = 0
                if added >= limit:
                    break
        return added

    def crowds(self, int size, int tries, double least):
        cdef int[::1] row = np.empty(size, np.int32), order = np.empty(self.size, np.int32)
        cdef int most = self.cut_pool.most, each = size // most, _try, i, j, pick, added = 0
        cdef double excess, low, noise
        with nogil:
            shuffled(&self.state, &order[0], self.size)
            for _try in range(tries):
                excess = most * each * (each - 1) // 2 + size % most * each
                pick = order[_try % self.size]
                for i in range(size):
                    row[i] = pick
                    excess -= self.field[pick]
                    self.spread(pick, 1)
                    self.field[pick], low = INFINITY, INFINITY
                    noise = NOISE if i else OPENING_NOISE
                    for j in range(self.size):
                        if self.field[j] < low:
                            if self.field[j] + noise * uniform(&self.state) < low:
                                pick, low = j, self.field[j] + NOISE * uniform(&self.state)
                self.field[:] = 0
                self.work += size * self.size
                if excess > least:
                    self.worst = max(self.worst, excess)
                    added += self.cut_pool.add(CROWD, &row[0], size, 0)
        return added

    def forest(self, double noise, double least):
        cdef int[::1] row = np.empty(2 * self.size, np.int32)
        cdef int[::1] parent = np.full(self.size, -1, np.int32)
        cdef double[::1] link = np.zeros(self.size), key = np.zeros(self.size)
        cdef int size = 0, _step, u, i, added = 0
        cdef double excess = self.cut_pool.fewest - self.size, value
        with nogil:
            u = below(&self.state, self.size)
            for _step in range(self.size):  # Prim's algorithm
                if parent[u] >= 0:
                    row[size], row[size + 1] = u, parent[u]
                    size += 2
                    excess += link[u]
                key[u] = -1
                for i in range(self.start[u], self.start[u + 1]):
                    value = self.together[i] * (1 + noise * uniform(&self.state))
                    if 0 <= key[self.near[i]] < value:
                        key[self.near[i]], parent[self.near[i]] = value, u
                        link[self.near[i]] = self.together[i]
                for i in range(self.size):
                    if key[i] > key[u]:
                        u = i
            self.work += <long long>self.size * self.size
            if excess > least and size:
                self.worst = max(self.worst, excess)
                added = self.cut_pool.add(FOREST, &row[0], size, 0)
        return added

    def pivot(self):
        labels = np.full(self.size, -1, np.int32)
        cdef int[::1] label = labels, order = np.empty(self.size, np.int32)
        cdef int turn, u, i, made = 0
        cdef double bar
        with nogil:
            shuffled(&self.state, &order[0], self.size)
            for turn in range(self.size):
                u, bar = order[turn], 0.3 + 0.4 * uniform(&self.state)
                if label[u] < 0:
                    label[u] = made
                    for i in range(self.start[u], self.start[u + 1]):
                        if self.together[i] > bar and label[self.near[i]] < 0:
                            label[self.near[i]] = made
                    made += 1
        return labels
