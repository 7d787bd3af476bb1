"""Finding, for each pair, the most violated triangle that has a leg at its first node."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ...base._random cimport below
from ._support cimport Neighbours, Support

cdef enum:
    SHUFFLED = 512  # places by which a triangle may move: few enough to keep its pairs cached


def violated_triangles(
    Support support,
    const int[::1] sources,
    const unsigned char[::1] anchor,
    windows,
    bint legs_only,
    double least,
    int limit,
    int direction,
):
    cdef int size = support.size, turn, u, v, w, i, j, found, made = 0
    triangles = np.empty((min(limit, len(sources) * <long long>size) + size, 3), np.int32)
    cdef int[:, ::1] out = triangles
    cdef int[::1] vias = np.full(size, -1, np.int32), ends = np.empty(size, np.int32)
    cdef double[:, ::1] scratch = np.zeros((2, size))
    cdef double *best = &scratch[0, 0]  # what a path from u to each node has to beat
    cdef double *direct = &scratch[1, 0]
    cdef int *via = &vias[0]
    cdef double rest, path, worst = 0
    cdef long long scanned = 0
    cdef uint64_t state = 0
    cdef const int[::1] first = windows.first, last = windows.last
    cdef Neighbours own, near
    with nogil:
        for turn in range(sources.shape[0]):
            u = sources[turn]
            support.spread(u, best)
            own, best[u], found = support.of[u], INFINITY, 0
            for i in range(own.legs if legs_only else own.count):
                v, rest = own.node[i], own.together[i] - 1 - least
                near = support.of[v]
                scanned += near.count
                for j in range(near.count):
                    w, path = near.node[j], rest + near.together[j]
                    if path > best[w]:
                        if via[w] < 0:
                            ends[found], direct[w] = w, best[w]
                            found += 1
                        via[w], best[w] = v, path
            for i in range(found):
                w = ends[i]
                if anchor[w] and first[w] <= last[u] and first[u] <= last[w]:
                    worst = max(worst, best[w] - direct[w] + least)
                    out[made, 0], out[made, 1], out[made, 2] = via[w], u, w
                    made += not anchor[u] or (w - u) * direction >= 0
                via[w], best[w] = -1, 0
            for i in range(own.count):
                best[own.node[i]] = 0
            best[u] = 0
            if made >= limit:
                break
        # Neighbours in the list share a leg, and in a sweep each would have to wait for the last.
        for i in range(made):
            j = max(i - below(&state, SHUFFLED), 0)
            for w in range(3):
                out[i, w], out[j, w] = out[j, w], out[i, w]
    return triangles[:made], worst, scanned
