"""Balls of radius ½ in the metric, and the rounding that makes communities of them."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..base._heap cimport Heap, pop, push
from ..base._random cimport shuffled

# The solvers' halves and quarters are not exact, and must not fall on the wrong side by chance.
cdef double RADIUS = 0.5 + 1e-4, TIGHT = 0.25 - 1e-4
# The sizes of so many balls tell whether all of them would be far too large to list.
cdef int SAMPLE = 16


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

    cdef int grow(self, int centre, const int *label, bint whole) noexcept nogil:
        """List in `ball` and `distance` what lies near the centre, through unlabelled nodes.

        Unless the `whole` ball is wanted, one that is not tight is cut down to its centre. Nodes
        come in order of distance, so a mean that has passed a quarter can only go on rising.
        """
        cdef int count = 0, u, v, arc
        cdef double reach, total = 0
        cdef bint loose = False
        push(&self.heap, centre, 0)
        while self.heap.size and not loose:
            u = pop(&self.heap)
            self.ball[count], self.distance[count] = u, self.keys[u]
            count, total = count + 1, total + self.keys[u]
            loose = not whole and count > 1 and not tight(count, total)
            for arc in range(self.start[u], self.start[u if loose else u + 1]):
                v, reach = self.neighbour[arc], self.keys[u] + self.length[arc]
                if reach <= RADIUS and reach < self.keys[v] and label[v] < 0:
                    push(&self.heap, v, reach)
        for u in range(count):
            self.keys[self.ball[u]] = INFINITY
        for u in range(self.heap.size):
            self.keys[self.heap.node[u]], self.heap.place[self.heap.node[u]] = INFINITY, -1
        self.heap.size = 0
        return 1 if loose else count


cdef inline bint tight(int count, double total) noexcept nogil:
    """Whether the others in a ball are, on average, within a quarter of its centre."""
    return total < TIGHT * (count - 1)


def list_balls(start, neighbour, length, Py_ssize_t limit, interrupted=bool):
    cdef Paths paths = Paths(start, neighbour, length)
    cdef int size = len(start) - 1, u, i, count
    cdef int[::1] no_labels = np.full(size, -1, np.int32)
    sample = [paths.grow(u, &no_labels[0], True) for u in range(0, size, size // SAMPLE + 1)]
    if np.mean(sample) * size > 2 * limit:
        return None
    firsts = np.zeros(size + 1, np.int32)
    nodes, distances = np.empty(limit, np.int32), np.empty(limit)
    cdef int[::1] first = firsts, node = nodes
    cdef double[::1] distance = distances
    for u in range(size):
        with nogil:
            count = paths.grow(u, &no_labels[0], True)
        if first[u] + count > limit or interrupted():
            return None
        for i in range(count):
            node[first[u] + i], distance[first[u] + i] = paths.ball[i], paths.distance[i]
        first[u + 1] = first[u] + count
    return firsts, nodes[:first[size]].copy(), distances[:first[size]].copy()


def round_listed(first, node, distance, int prefer, uint64_t seed):
    if prefer:
        return round_by_size(first, node, distance, prefer, seed)
    return round_at_random(first, node, distance, seed)


cdef round_at_random(
    const int[::1] first, const int[::1] node, const double[::1] distance, uint64_t seed
):
    cdef int size = first.shape[0] - 1, turn, centre, i, count, made = 0
    labels = np.full(size, -1, np.int32)
    cdef int[::1] label = labels, order = np.empty(size, np.int32)
    cdef double total
    with nogil:
        shuffled(&seed, &order[0], size)
        for turn in range(size):
            centre, count, total = order[turn], 1, 0
            if label[centre] >= 0:
                continue
            for i in range(first[centre] + 1, first[centre + 1]):
                if label[node[i]] < 0:
                    count, total = count + 1, total + distance[i]
                    if not tight(count, total):
                        break
            label[centre] = made
            if tight(count, total):
                for i in range(first[centre], first[centre + 1]):
                    if label[node[i]] < 0:
                        label[node[i]] = made
            made += 1
    return labels


cdef round_by_size(
    const int[::1] first, const int[::1] node, const double[::1] distance, int prefer, uint64_t seed
):
    """Keep the centres in a heap by the size of the community that each would make."""
    cdef int size = first.shape[0] - 1, i, j, u, v, centre, end, made = 0
    labels = np.full(size, -1, np.int32)
    cdef int[::1] label = labels, tiebreak = np.empty(size, np.int32)
    cdef int[::1] count = np.diff(first)  # with `total`, describes what is left of each ball
    cdef double[::1] total = np.add.reduceat(distance, first[:size]), keys = np.empty(size)
    cdef int[:, ::1] places = np.full((2, size), -1, np.int32)
    cdef double weight = <double>size * prefer  # one node more outweighs any tiebreak
    cdef Heap heap = Heap(0, &places[0, 0], &places[1, 0], &keys[0])
    with nogil:
        shuffled(&seed, &tiebreak[0], size)
        for u in range(size):
            push(&heap, u, tiebreak[u] - weight * community_size(count[u], total[u]))
        while heap.size:
            centre = pop(&heap)
            if label[centre] >= 0:
                continue
            end = first[centre + 1] if tight(count[centre], total[centre]) else first[centre] + 1
            for i in range(first[centre], end):
                v = node[i]
                if label[v] >= 0:
                    continue
                label[v] = made
                for j in range(first[v], first[v + 1]):
                    u = node[j]
                    if label[u] < 0:
                        count[u], total[u] = count[u] - 1, total[u] - distance[j]
                        push(&heap, u, tiebreak[u] - weight * community_size(count[u], total[u]))
            made += 1
    return labels


cdef inline int community_size(int count, double total) noexcept nogil:
    """The size of the community that a ball gives."""
    return count if tight(count, total) else 1


def round_searching(start, neighbour, length, uint64_t seed):
    cdef Paths paths = Paths(start, neighbour, length)
    cdef int size = len(start) - 1, turn, i, made = 0
    labels = np.full(size, -1, np.int32)
    cdef int[::1] label = labels, order = np.empty(size, np.int32)
    with nogil:
        shuffled(&seed, &order[0], size)
        for turn in range(size):
            if label[order[turn]] < 0:
                for i in range(paths.grow(order[turn], &label[0], False)):
                    label[paths.ball[i]] = made
                made += 1
    return labels
