"""Sums over groups of nodes."""

import numpy as np


cdef inline void add(double *total, double *lost, double term) noexcept nogil:
    """Kahan's summation: a million equal terms would otherwise drift past the tolerance."""
    cdef double corrected = term - lost[0], grown = total[0] + corrected
    lost[0] = (grown - total[0]) - corrected
    total[0] = grown


cdef int count_labels(const int[::1] labels) noexcept nogil:
    cdef int u, count = 0
    for u in range(labels.shape[0]):
        count = max(count, labels[u] + 1)
    return count


def inner(const double[:, ::1] left, const double[:, ::1] right):
    cdef double total = 0, lost = 0
    cdef Py_ssize_t u, k
    with nogil:
        for u in range(left.shape[0]):
            for k in range(left.shape[1]):
                add(&total, &lost, left[u, k] * right[u, k])
    return total


def merge_rows(const double[:, ::1] rows, const int[::1] groups):
    sums = np.zeros((2, count_labels(groups), rows.shape[1]))
    cdef double[:, :, ::1] out = sums
    cdef Py_ssize_t u, k
    with nogil:
        for u in range(rows.shape[0]):
            for k in range(rows.shape[1]):
                add(&out[0, groups[u], k], &out[1, groups[u], k], rows[u, k])
    return sums[0]


def weight_inside(
    const int[::1] start, const int[::1] neighbour, const double[::1] weight, const int[::1] labels
):
    cdef double total = 0, lost = 0, own
    cdef int u, arc
    with nogil:
        for u in range(labels.shape[0]):
            own = 0
            for arc in range(start[u], start[u + 1]):
                own += weight[arc] * (labels[neighbour[arc]] == labels[u])
            add(&total, &lost, own)
    return total / 2


def merge_links(
    const int[::1] start, const int[::1] neighbour, const double[::1] weight, const int[::1] groups
):
    cdef int count = count_labels(groups), used = 0, group, other, u, arc
    starts = np.zeros(count + 1, np.int32)
    neighbours, weights = np.empty(len(neighbour), np.int32), np.empty(len(neighbour))
    cdef int[::1] new_start = starts, new_neighbour = neighbours
    cdef double[::1] new_weight = weights
    cdef int[::1] first = np.full(count, -1, np.int32), place = np.full(count, -1, np.int32)
    cdef int[::1] following = np.empty(len(groups), np.int32)
    cdef double inside = 0, lost = 0, own
    with nogil:
        for u in range(groups.shape[0] - 1, -1, -1):
            following[u], first[groups[u]] = first[groups[u]], u
        for group in range(count):
            u = first[group]
            while u >= 0:
                own = 0
                for arc in range(start[u], start[u + 1]):
                    other = groups[neighbour[arc]]
                    if other == group:
                        own += weight[arc]
                    elif place[other] >= new_start[group]:
                        new_weight[place[other]] += weight[arc]
                    else:
                        place[other] = used
                        new_neighbour[used], new_weight[used] = other, weight[arc]
                        used += 1
                add(&inside, &lost, own)
                u = following[u]
            new_start[group + 1] = used
    return starts, neighbours[:used].copy(), weights[:used].copy(), inside / 2
