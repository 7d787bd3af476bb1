"""The pairs of nodes that have a variable, numbered by rank in a triangle of bits."""

import numpy as np

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from ..base._simd cimport lowest_bit, popcount, wide_void
from ..problem._null cimport Null, between, null_of


cdef wide_void count_up(Cell *cell, const uint32_t *bits, Py_ssize_t cells) noexcept nogil:
    cdef Py_ssize_t c
    cdef int rank = 0
    for c in range(cells):
        cell[c] = Cell(bits[c], rank)
        rank += popcount(bits[c])


@cython.final
cdef class PairIndex:
    def __init__(self, order, wanted=None):
        self.order, self.size = order, len(order)
        self.position = np.argsort(order).astype(np.int32)
        self.row = np.cumsum(np.arange(30, 31 + self.size) // 32)
        self.wanted = np.zeros(self.row[self.size] + 1, np.uint32) if wanted is None else wanted
        self.recount()

    def __reduce__(self):
        return PairIndex, (np.array(self.order), np.array(self.wanted))

    cdef recount(self):
        cdef long long[::1] memory = np.empty(self.wanted.shape[0], np.longlong)
        self.memory, self.cell = memory, <Cell *>&memory[0]
        with nogil:
            count_up(self.cell, &self.wanted[0], self.wanted.shape[0])
        self.count = self.cell[self.row[self.size]].rank

    def grown(self):
        cdef PairIndex later = PairIndex.__new__(PairIndex)
        later.order, later.size, later.position = self.order, self.size, self.position
        later.row, later.wanted = self.row, self.wanted
        later.recount()
        return later

    def request(self, const int[:] one, const int[:] other):
        cdef Py_ssize_t p
        with nogil:
            for p in range(one.shape[0]):
                self.want(self.position[one[p]], self.position[other[p]])

    def slots(self, const int[:] one, const int[:] other):
        result = np.empty(one.shape[0], np.intp)
        cdef Py_ssize_t[::1] out = result
        cdef Py_ssize_t p
        with nogil:
            for p in range(one.shape[0]):
                out[p] = self.slot(self.position[one[p]], self.position[other[p]])
        return result

    def slots_among(self, nodes):
        cdef const int[::1] position = np.asarray(self.position)[nodes]
        result = np.empty(len(nodes) * (len(nodes) - 1) // 2, np.intp)
        cdef Py_ssize_t[::1] out = result
        cdef Py_ssize_t a, b, p = 0
        with nogil:
            for a in range(position.shape[0]):
                for b in range(a):
                    out[p], p = self.slot(position[a], position[b]), p + 1
        return result

    def ends(self):
        result = np.empty((2, self.count), np.int32)
        cdef int[:, ::1] out = result
        cdef int i, p = 0
        cdef Py_ssize_t c
        cdef uint32_t bits
        with nogil:
            for i in range(self.size):
                for c in range(self.row[i], self.row[i + 1]):
                    bits = self.cell[c].bits
                    while bits:
                        out[0, p] = self.order[32 * (c - self.row[i]) + lowest_bit(bits)]
                        out[1, p] = self.order[i]
                        bits, p = bits & (bits - 1), p + 1
        return result

    def split(self, int pieces):
        cdef int i = 0, piece
        bounds = [0]
        for piece in range(1, pieces):
            while <long long>self.cell[self.row[i]].rank * pieces < <long long>self.count * piece:
                i += 1
            bounds.append(i)
        return [*bounds, self.size]


cdef struct Columns:
    double *cost
    double *step
    double *reduced
    double *together
    double *mean
    unsigned char *leg


cdef Columns columns_of(variables):
    cdef double[:, ::1] table = variables.table
    cdef unsigned char[::1] leg = variables.leg
    return Columns(&table[0, 0], &table[1, 0], &table[2, 0], &table[3, 0], &table[4, 0], &leg[0])


cdef inline void copy_run(Columns *old, int first, Columns *new, int to, int count) noexcept nogil:
    memcpy(new.cost + to, old.cost + first, count * sizeof(double))
    memcpy(new.step + to, old.step + first, count * sizeof(double))
    memcpy(new.reduced + to, old.reduced + first, count * sizeof(double))
    memcpy(new.together + to, old.together + first, count * sizeof(double))
    memcpy(new.mean + to, old.mean + first, count * sizeof(double))
    memcpy(new.leg + to, old.leg + first, count)


def carry_over(
    earlier, later, objective, const double[::1] scale, const int[::1] guess, int first, int last
):
    cdef PairIndex before = earlier.index, index = later.index
    cdef Columns old = columns_of(earlier), new = columns_of(later)
    cdef Null null = null_of(objective.null)
    cdef int i, u, w, p, bit
    cdef int source = before.cell[index.row[first]].rank, to = index.cell[index.row[first]].rank
    cdef Py_ssize_t c
    cdef uint32_t added
    cdef double cost
    with nogil:
        for i in range(first, last):
            u = index.order[i]
            for c in range(index.row[i], index.row[i + 1]):
                added = index.cell[c].bits & ~before.cell[c].bits
                while added:
                    bit, added = lowest_bit(added), added & (added - 1)
                    p, w = rank_in(index.cell[c], bit), index.order[32 * (c - index.row[i]) + bit]
                    if p > to:
                        copy_run(&old, source, &new, to, p - to)
                    source, to, cost = source + p - to, p + 1, 0 - between(&null, u, w)
                    new.cost[p], new.reduced[p], new.leg[p] = cost, cost, cost > 0
                    new.step[p] = 1 / (scale[u] * scale[w])
                    new.together[p] = new.mean[p] = guess[u] == guess[w]
        copy_run(&old, source, &new, to, index.cell[index.row[last]].rank - to)
