"""Heat-bath sweeps over a few labels, in single precision."""

import numpy as np

from libc.stdint cimport uint64_t

from ..base._random cimport uniform
from ..problem._null cimport Null, Share, null_of, share, shares

cdef enum:
    LABELS = 16  # a row of so many fills one cache line, and loops over it are vectorised

MOST_LABELS = LABELS


cdef struct Single:  # a share of the null term
    int factor
    float left, right


cdef union Bits:
    int whole
    float real


cdef inline float power_of_two(float exponent) noexcept nogil:
    """2**exponent for exponent ≤ 0, linear between whole exponents (Schraudolph)."""
    cdef Bits bits
    bits.whole = <int>((max(exponent, <float>-64) + <float>127) * <float>8388608)
    return bits.real


cdef inline float single(double value) noexcept nogil:
    """In single precision, where products of two must not overflow."""
    return <float>min(max(value, -1e14), 1e14)


def sweep(
    objective, double scale, int[::1] label, int count, double[::1] temperatures, uint64_t seed
):
    """At each temperature, draw every node's label anew with odds 2**(gain/temperature).

    Labels are below `count`, and change in place. Temperatures are in units of `scale`.
    """
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const float[::1] weight = np.clip(objective.weight / scale, -1e14, 1e14).astype(np.float32)
    cdef Null null = null_of(objective.null)
    cdef int size = objective.size, step, u, arc, c, k, old, new, first, last = 0
    cdef Single[::1] singles = np.empty(objective.null.shares + 1, "i,f,f")
    cdef Share each
    cdef float[:, ::1] link = np.zeros((size, LABELS), np.float32)  # from a node to each label
    cdef float[:, ::1] total = np.zeros((null.rank, LABELS), np.float32)  # of `right`, by label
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
            for k in range(shares(&null, u)):
                each = share(&null, u, k)
                singles[last] = Single(each.factor, single(each.left / scale), single(each.right))
                total[each.factor, label[u]] += singles[last].right
                last += 1
        for step in range(temperatures.shape[0]):
            coldness, last = 1 / temperatures[step], 0
            for u in range(size):
                old, row, own = label[u], &link[u, 0], 0
                for c in range(LABELS):
                    gain[c] = row[c]
                first, last = last, last + shares(&null, u)
                for k in range(first, last):
                    row, factor = &total[singles[k].factor, 0], singles[k].left
                    own += factor * singles[k].right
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
                for k in range(first, last):
                    total[singles[k].factor, old] -= singles[k].right
                    total[singles[k].factor, new] += singles[k].right
                for arc in range(start[u], start[u + 1]):
                    row = &link[neighbour[arc], 0]
                    row[old] -= weight[arc]
                    row[new] += weight[arc]
