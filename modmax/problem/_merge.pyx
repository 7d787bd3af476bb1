"""Sums over groups of nodes."""

import numpy as np

from ._null cimport Null, Share, between, null_of, share, shares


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


def inner(const double[::1] left, const double[::1] right):
    cdef double total = 0, lost = 0
    cdef Py_ssize_t at
    with nogil:
        for at in range(left.shape[0]):
            add(&total, &lost, left[at] * right[at])
    return total


def null_between(term, const int[:] one, const int[:] other):
    cdef Null null = null_of(term)
    result = np.empty(one.shape[0])
    cdef double[::1] out = result
    cdef Py_ssize_t p
    with nogil:
        for p in range(one.shape[0]):
            out[p] = between(&null, one[p], other[p])
    return result


def merge_shares(term, const int[::1] groups, const int[::1] places, int count):
    cdef Null null = null_of(term)
    sums = np.zeros((4, count))
    cdef double[:, ::1] out = sums
    cdef Share each
    cdef int u, i, at = 0, to
    with nogil:
        for u in range(groups.shape[0]):
            for i in range(shares(&null, u)):
                each = share(&null, u, i)
                to = groups[u] * null.rank + i if null.full else places[at]
                add(&out[0, to], &out[2, to], each.left)
                add(&out[1, to], &out[3, to], each.right)
                at += 1
    return sums[:2].copy()


def place_shares(term, const int[::1] groups, const int[::1] by_factor):
    cdef Null null = null_of(term)
    cdef const int[::1] node = term._node
    cdef int count = count_labels(groups), group, at, i
    starts, result = np.zeros(count + 1, np.int32), np.empty(len(node), np.int32)
    cdef int[::1] start = starts, places = result, last = np.full(count, -1, np.int32)
    with nogil:
        for i in range(by_factor.shape[0]):
            at = by_factor[i]
            group = groups[node[at]]
            start[group + 1] += last[group] != null.factor[at]
            last[group], places[at] = null.factor[at], start[group + 1] - 1
        for group in range(count):
            start[group + 1] += start[group]
        for at in range(node.shape[0]):
            places[at] += start[groups[node[at]]]
    return starts, result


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
