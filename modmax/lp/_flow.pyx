"""Sending each source's demand down its tree of shortest paths, as the lengths respond."""

import numpy as np

from libc.math cimport fmax, fmin

from ..model._heap cimport Heap, pop, push


def route(
    const int[::1] start,
    const int[::1] neighbour,
    const int[::1] edge,
    const double[::1] gain,
    const double[:, ::1] left,
    const double[:, ::1] right,
    const double[::1] lengths,
    const int[::1] sources,
    double step,
    double drain,
):
    cdef int size = start.shape[0] - 1, turn, source, count, i, k, u, v, arc
    loads, levels = np.zeros(len(lengths)), np.array(lengths)
    cdef double[::1] load = loads, level = levels
    cdef double[::1] distance = np.ones(size), carried = np.zeros(size)
    cdef int[::1] order = np.empty(size, np.int32), parent = np.empty(size, np.int32)
    cdef int[::1] by = np.empty(size, np.int32)
    cdef int[:, ::1] places = np.full((2, size), -1, np.int32)
    cdef Heap heap = Heap(0, &places[0, 0], &places[1, 0], &distance[0])
    cdef double routed = 0, floor = 0, reach, demand
    cdef long long work = 0
    with nogil:
        for turn in range(sources.shape[0]):
            source, count = sources[turn], 0
            push(&heap, source, 0)
            while heap.size:
                u = order[count] = pop(&heap)
                count += 1
                work += 10 + start[u + 1] - start[u]
                for arc in range(start[u], start[u + 1]):
                    v, reach = neighbour[arc], distance[u] + max(level[edge[arc]] - floor, 0)
                    if reach < distance[v]:
                        parent[v], by[v] = u, edge[arc]
                        push(&heap, v, reach)
            for i in range(count - 1, 0, -1):
                u, demand = order[i], 0
                for k in range(left.shape[1]):
                    demand += left[source, k] * right[u, k] / 2
                routed += demand
                demand += carried[u]
                carried[parent[u]] += demand
                load[by[u]] += demand
                level[by[u]] = fmin(
                    fmax(level[by[u]], floor) + step * gain[by[u]] * demand, floor + 1
                )
                distance[u], carried[u] = 1, 0
            distance[source], carried[source] = 1, 0
            floor += drain / sources.shape[0]
    return routed, loads, np.clip(levels - floor, 0, 1), work
