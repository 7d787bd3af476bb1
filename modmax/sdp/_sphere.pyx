"""The inner loops of the vector program and of its rounding."""

import numpy as np

from libc.math cimport sqrt

from ..problem._null cimport Null, Share, null_of, share, shares
from ._vectors cimport add_shares, dot


def mix(objective, float[:, ::1] vectors, int sweeps, float beyond):
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const double[::1] weight = objective.weight, scale = objective.scale
    cdef Null null = null_of(objective.null)
    cdef Share each
    cdef int size = vectors.shape[0], rank = vectors.shape[1]
    cdef double[:, ::1] total = np.zeros((null.rank, rank))  # Σ right·vector, for each factor
    cdef float[::1] gradients = np.empty(rank, np.float32)
    cdef float *gradient = &gradients[0]
    cdef float *own
    cdef const float *other
    cdef int _sweep, u, arc, term, k
    cdef float factor, length, along
    cdef double gained = 0, coefficient
    with nogil:
        for u in range(size):
            add_shares(&total[0, 0], &null, u, &vectors[u, 0], rank)
        for _sweep in range(sweeps):
            gained = 0
            for u in range(size):
                own = &vectors[u, 0]
                gradients[:] = 0
                for term in range(shares(&null, u)):
                    each = share(&null, u, term)
                    coefficient = each.left / scale[u]
                    for k in range(rank):
                        total[each.factor, k] -= each.right * own[k]
                        gradient[k] -= <float>(coefficient * total[each.factor, k])
                coefficient = 1 / scale[u]  # keeps single precision in range
                for arc in range(start[u], start[u + 1]):
                    factor, other = <float>(weight[arc] * coefficient), &vectors[neighbour[arc], 0]
                    for k in range(rank):
                        gradient[k] += factor * other[k]
                length = sqrt(dot(gradient, gradient, rank))
                if length > 1e-12:
                    along = dot(gradient, own, rank) / length
                    gained += (1 - along) * length * scale[u]
                    factor = (1 + beyond) / length
                    for k in range(rank):
                        own[k] = factor * gradient[k] - beyond * own[k]
                    factor = 1 / sqrt(dot(own, own, rank))
                    for k in range(rank):
                        own[k] *= factor
                add_shares(&total[0, 0], &null, u, own, rank)
    return gained


def weights_times(objective, const double[:, ::1] vectors):
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const double[::1] weight = objective.weight
    result = np.zeros_like(vectors)
    cdef double[:, ::1] out = result
    cdef int u, arc, k, rank = vectors.shape[1]
    cdef double total
    with nogil:
        for u in range(vectors.shape[0]):
            for k in range(rank):
                total = 0
                for arc in range(start[u], start[u + 1]):
                    total += weight[arc] * vectors[neighbour[arc], k]
                out[u, k] = total
    return result


def split_gains(objective, const unsigned char[:, ::1] sides):
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const double[::1] weight = objective.weight
    cdef Null null = null_of(objective.null)
    cdef Share each
    cdef int trials = sides.shape[1], terms = null.rank, u, arc, term, t
    result, firsts, seconds = np.zeros(trials), np.zeros((terms, trials)), np.zeros((terms, trials))
    cdef double[::1] gain = result
    cdef double[:, ::1] first = firsts, second = seconds
    cdef unsigned short[::1] counts = np.zeros(trials, np.uint16)
    cdef unsigned short *count = &counts[0]
    cdef const unsigned char *own
    cdef const unsigned char *other
    cdef double run_weight = 0
    cdef int run = 0
    with nogil:
        for u in range(sides.shape[0]):
            own = &sides[u, 0]
            for term in range(shares(&null, u)):
                each = share(&null, u, term)
                for t in range(trials):
                    first[each.factor, t] += each.left * own[t]
                    second[each.factor, t] += each.right * (1 - own[t])
            for arc in range(start[u], start[u + 1]):
                if neighbour[arc] < u:
                    continue
                # Cut edges are counted while their weight stays the same, as it mostly does.
                if weight[arc] != run_weight or run == 65535:
                    flush(&gain[0], count, trials, run_weight)
                    run_weight, run = weight[arc], 0
                other = &sides[neighbour[arc], 0]
                for t in range(trials):
                    count[t] += own[t] ^ other[t]
                run += 1
        flush(&gain[0], count, trials, run_weight)
    return result + (firsts * seconds).sum(axis=0)


cdef inline void flush(double *gain, unsigned short *count, int size, double each) noexcept nogil:
    """Take the counted cut edges, of weight `each`, off each trial's gain."""
    cdef int t
    for t in range(size):
        gain[t] -= each * count[t]
        count[t] = 0
