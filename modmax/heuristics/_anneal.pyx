"""Heat-bath sweeps over a few labels, in single precision."""

import numpy as np

from libc.stdint cimport uint64_t

from ..base._random cimport uniform

cdef enum:
    LABELS = 16  # a row of so many fills one cache line, and loops over it are vectorised

MOST_LABELS = LABELS


cdef union Bits:
    int whole
    float real


cdef inline float power_of_two(float exponent) noexcept nogil:
    """2**exponent for exponent ≤ 0, linear between whole exponents (Schraudolph)."""
    cdef Bits bits
    bits.whole = <int>((max(exponent, <float>-64) + <float>127) * <float>8388608)
    return bits.real


cdef singles(values):
    """In single precision, where products of two must not overflow."""
    return np.clip(values, -1e14, 1e14).astype(np.float32)


def sweep(
    objective, double scale, int[::1] label, int count, double[::1] temperatures, uint64_t seed
):
    """At each temperature, draw every node's label anew with odds 2**(gain/temperature).

    Labels are below `count`, and change in place. Temperatures are in units of `scale`.
    """
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const float[::1] weight = singles(objective.weight / scale)
    cdef const float[:, ::1] left = singles(objective.left / scale)
    cdef const float[:, ::1] right = singles(objective.right)
    cdef int size = left.shape[0], rank = left.shape[1], step, u, arc, c, k, old, new
    cdef float[:, ::1] link = np.zeros((size, LABELS), np.float32)  # from a node to each label
    cdef float[:, ::1] total = np.zeros((rank, LABELS), np.float32)  # of `right` over each label
    cdef float gain[LABELS]
    cdef float odds[LABELS]
    cdef float four[4]
    cdef float top, draw, coldness, own, factor
    cdef float *row
    with nogil:
        for u in range(size):
            for arc in range(start[u], start[u + 1]):
                link[u, label[neighbour[arc]]] += weight[arc]
            for c in range(count, LABELS):
                link[u, c] = -1e30
            for k in range(rank):
                total[k, label[u]] += right[u, k]
        for step in range(temperatures.shape[0]):
            coldness = 1 / temperatures[step]
            for u in range(size):
                old, row, own = label[u], &link[u, 0], 0
                for c in range(LABELS):
                    gain[c] = row[c]
                for k in range(rank):
                    row, factor = &total[k, 0], left[u, k]
                    own += factor * right[u, k]
                    for c in range(LABELS):
                        gain[c] -= factor * row[c]
                # The others' odds are relative to those of staying.
                top = gain[old] + own
                for c in range(LABELS):
                    odds[c] = power_of_two(min((gain[c] - top) * coldness, <float>60))
                for c in range(4):
                    four[c] = (odds[c] + odds[c + 4]) + (odds[c + 8] + odds[c + 12])
                draw = (four[0] + four[1]) + (four[2] + four[3]) - odds[old] + 1
                draw = draw * <float>uniform(&seed) - 1
                if draw <= 0:
                    continue
                odds[old], new = 0, 0
                for c in range(LABELS):
                    draw -= odds[c]
                    new += draw > 0
                if new >= count:
                    continue
                label[u] = new
                for k in range(rank):
                    total[k, old] -= right[u, k]
                    total[k, new] += right[u, k]
                for arc in range(start[u], start[u + 1]):
                    row = &link[neighbour[arc], 0]
                    row[old] -= weight[arc]
                    row[new] += weight[arc]
