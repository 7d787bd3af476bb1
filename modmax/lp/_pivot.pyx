"""Balls of radius ½ in the metric, and the rounding that carves communities out of them."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..model._heap cimport Heap, pop, push
from ..model._random cimport shuffled

# The solvers' halves and quarters are not exact, and must not fall on the wrong side by chance.
cdef double RADIUS = 0.5 + 1e-4, TIGHT = 0.25 - 1e-4


cdef class Paths:
    """Dijkstra's algorithm, cut off at the radius."""

    cdef const int[::1] start, neighbour
    cdef const double[::1] length
    cdef int[:, ::1] places
    cdef int[::1] ball
    cdef double[::1] distance, keys
    cdef Heap heap

    def __init__(self, start, neighbour, length):
        self.start, self.neighbour, self.length = start, neighbour, length
        size = len(start) - 1
        self.places, self.ball = np.full((2, size), -1, np.int32), np.empty(size, np.int32)
        self.keys, self.distance = np.full(size, INFINITY), np.empty(size)
        self.heap = Heap(0, &self.places[0, 0], &self.places[1, 0], &self.keys[0])

    cdef int grow(self, int centre, const int *label) noexcept nogil:
        """List in `ball` and `distance` what lies near the centre, through unlabelled nodes."""
        cdef int count = 0, u, v, arc
        cdef double reach
        push(&self.heap, centre, 0)
        while self.heap.size:
            u = pop(&self.heap)
            self.ball[count], self.distance[count] = u, self.keys[u]
            count += 1
            for arc in range(self.start[u], self.start[u + 1]):
                v, reach = self.neighbour[arc], self.keys[u] + self.length[arc]
                if reach <= RADIUS and reach < self.keys[v] and label[v] < 0:
                    push(&self.heap, v, reach)
        for u in range(count):
            self.keys[self.ball[u]] = INFINITY
        return count


cdef inline bint tight(int count, double total) noexcept nogil:
    """Whether the others in a ball are, on average, within a quarter of its centre."""
    return total < TIGHT * (count - 1)


def list_balls(start, neighbour, length, Py_ssize_t limit):
    cdef Paths paths = Paths(start, neighbour, length)
    cdef int size = len(start) - 1, u, i, count
    firsts = np.zeros(size + 1, np.int32)
    nodes, distances = np.empty(limit, np.int32), np.empty(limit)
    cdef int[::1] first = firsts, node = nodes, nobody = np.full(size, -1, np.int32)
    cdef double[::1] distance = distances
    for u in range(size):
        with nogil:
            count = paths.grow(u, &nobody[0])
        if first[u] + count > limit:
            return None
        for i in range(count):
            node[first[u] + i], distance[first[u] + i] = paths.ball[i], paths.distance[i]
        first[u + 1] = first[u] + count
    return firsts, nodes[:first[size]].copy(), distances[:first[size]].copy()


def carve_listed(
    const int[::1] first, const int[::1] node, const double[::1] distance, int prefer, uint64_t seed
):
    cdef int size = first.shape[0] - 1, i, j, u, v, centre, turn = 0, made = 0
    labels = np.full(size, -1, np.int32)
    cdef int[::1] label = labels, order = np.empty(size, np.int32), count = np.diff(first)
    cdef double[::1] total = np.zeros(size)  # with `count`, describes what is left of each ball
    cdef int merit, best
    cdef bint whole
    with nogil:
        shuffled(&seed, &order[0], size)
        if prefer:
            for u in range(size):
                for i in range(first[u], first[u + 1]):
                    total[u] += distance[i]
        while turn < size:
            centre = order[turn]
            if label[centre] >= 0:
                turn += 1
                continue
            if prefer:
                best = -size - 1
                for i in range(turn, size):
                    u = order[i]
                    merit = prefer * (count[u] if tight(count[u], total[u]) else 1)
                    if label[u] < 0 and merit > best:
                        centre, best = u, merit
            else:
                count[centre] = 0
                for i in range(first[centre], first[centre + 1]):
                    count[centre] += label[node[i]] < 0
                    total[centre] += distance[i] * (label[node[i]] < 0)
            whole = tight(count[centre], total[centre])
            for i in range(first[centre], first[centre + 1] if whole else first[centre] + 1):
                v = node[i]
                if label[v] < 0:
                    label[v] = made
                    for j in range(first[v], first[v + 1] if prefer else first[v]):
                        count[node[j]] -= 1
                        total[node[j]] -= distance[j]
            made += 1
    return labels


def carve_searching(start, neighbour, length, uint64_t seed):
    cdef Paths paths = Paths(start, neighbour, length)
    cdef int size = len(start) - 1, turn, i, count, made = 0
    labels = np.full(size, -1, np.int32)
    cdef int[::1] label = labels, order = np.empty(size, np.int32)
    cdef double total
    with nogil:
        shuffled(&seed, &order[0], size)
        for turn in range(size):
            if label[order[turn]] < 0:
                count, total = paths.grow(order[turn], &label[0]), 0
                for i in range(count):
                    total += paths.distance[i]
                for i in range(count if tight(count, total) else 1):
                    label[paths.ball[i]] = made
                made += 1
    return labels
