"""The support graph of a fractional solution: the pairs on which y is above zero."""

import numpy as np

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport calloc, free

from ...base._random cimport shuffled, uniform
from ...base._simd cimport lowest_bit, wide_void
from .._pairs cimport Cell

cdef struct Arcs:
    int *node
    double *together
    Py_ssize_t *front  # of each node's room, from which legs are filled in
    Py_ssize_t *back  # and from which the other pairs are, backwards


cdef inline void note(Support support, Arcs *arcs, int i, int j, int slot) noexcept nogil:
    cdef double together = support.together[slot]
    cdef Py_ssize_t at
    if not arcs.node:
        arcs.back[i] += together > support.least
    elif together > support.least:
        if support.leg[slot]:
            at = arcs.front[i]
            arcs.front[i] += 1
        else:
            arcs.back[i] -= 1
            at = arcs.back[i]
        arcs.node[at], arcs.together[at] = support.index.order[j], min(together, 1)


cdef wide_void visit(Support support, Arcs *arcs, int first, int last) noexcept nogil:
    """Count, or fill in, the arcs from the positions `first` to `last`."""
    cdef int i, j, c, slot
    cdef uint32_t bits
    cdef Cell *row
    for i in range(first, support.size):
        row = support.index.cell + support.index.row[i]
        if i < last:
            slot = row[0].rank
            for c in range((i + 31) // 32):
                bits = row[c].bits
                while bits:
                    note(support, arcs, i - first, 32 * c + lowest_bit(bits), slot)
                    bits, slot = bits & (bits - 1), slot + 1
        for c in range(first // 32, (min(i, last) + 31) // 32):
            bits, slot = row[c].bits, row[c].rank
            while bits:
                j = 32 * c + lowest_bit(bits)
                if first <= j < last:
                    note(support, arcs, j - first, i, slot)
                bits, slot = bits & (bits - 1), slot + 1


@cython.final
cdef class Support:
    def __init__(self, variables, double least):
        self.index, self.together, self.leg = variables.index, variables.together, variables.leg
        self.size, self.least, self.kept = self.index.size, least, []
        self.of = <Neighbours *>calloc(self.size, sizeof(Neighbours))
        if not self.of:
            raise MemoryError

    def __dealloc__(self):
        free(self.of)

    def fill(self, int first, int last):
        cdef Py_ssize_t[:, ::1] room = np.zeros((3, last - first + 1), np.intp)
        cdef Arcs arcs = Arcs(NULL, NULL, &room[1, 0], &room[2, 0])
        cdef Py_ssize_t *start = &room[0, 0]
        cdef int i
        with nogil:
            visit(self, &arcs, first, last)
            for i in range(last - first):
                start[i + 1] = start[i] + arcs.back[i]
                arcs.front[i], arcs.back[i] = start[i], start[i + 1]
        cdef int[::1] node = np.empty(start[last - first] + 1, np.int32)
        cdef double[::1] together = np.empty(len(node))
        self.kept.append((node, together))
        self.arcs += start[last - first]
        arcs.node, arcs.together = &node[0], &together[0]
        with nogil:
            visit(self, &arcs, first, last)
            for i in range(last - first):
                self.of[self.index.order[first + i]] = Neighbours(
                    &node[start[i]], &together[start[i]],
                    start[i + 1] - start[i], arcs.front[i] - start[i]
                )

    def pivot(self, uint64_t state):
        labels = np.full(self.size, -1, np.int32)
        cdef int[::1] label = labels, order = np.empty(self.size, np.int32)
        cdef int turn, u, i, made = 0
        cdef double threshold
        with nogil:
            shuffled(&state, &order[0], self.size)
            for turn in range(self.size):
                u, threshold = order[turn], 0.3 + 0.4 * uniform(&state)
                if label[u] < 0:
                    label[u] = made
                    for i in range(self.of[u].count):
                        if self.of[u].together[i] > threshold and label[self.of[u].node[i]] < 0:
                            label[self.of[u].node[i]] = made
                    made += 1
        return labels
