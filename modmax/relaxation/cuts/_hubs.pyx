"""Finding violated hub inequalities, by local search among the legs of each node."""

import numpy as np

from libc.math cimport sqrt
from libc.stdint cimport uint64_t

from ...base._random cimport below
from ._support cimport Neighbours, Support

cdef enum:
    WIDEST = 40  # leaves of a hub
    FEWEST = 4  # with fewer, the inequality is a sum of triangles

cdef double UNDECIDED = 0.02  # a y that is nearer to 0 or 1 adds nothing to a violation

MOST_LEAVES = WIDEST

# The nodes that may become leaves of one hub.
cdef struct Candidates:
    int count
    int node[WIDEST]
    double to_hub[WIDEST]
    double among[WIDEST][WIDEST]
    bint chosen[WIDEST]


cdef void draw(Neighbours own, Candidates *candidates, uint64_t *state) noexcept nogil:
    """Take the hub's undecided legs, or a uniform sample if they are too many."""
    cdef int i, at, seen = 0
    for i in range(own.legs):
        if UNDECIDED < own.together[i] < 1 - UNDECIDED:
            at = seen if seen < WIDEST else below(state, seen + 1)
            if at < WIDEST:
                candidates.node[at], candidates.to_hub[at] = own.node[i], own.together[i]
            seen += 1
    candidates.count = min(seen, WIDEST)


cdef long long look_up(Support support, Candidates *candidates, int *place) noexcept nogil:
    """Fill in y among the candidates. `place` is -1 for every node, before and after."""
    cdef Neighbours near
    cdef int i, j
    cdef long long scanned = 0
    for i in range(candidates.count):
        place[candidates.node[i]] = i
    for i in range(candidates.count):
        for j in range(candidates.count):
            candidates.among[i][j] = 0
        near = support.of[candidates.node[i]]
        scanned += near.count
        for j in range(near.count):
            if place[near.node[j]] >= 0:
                candidates.among[i][place[near.node[j]]] = near.together[j]
    for i in range(candidates.count):
        place[candidates.node[i]] = -1
    return scanned


cdef inline double hub_term(double joined) noexcept nogil:
    """The most that a·joined − a(a + 1)/2 can be for a whole a, which is at a = ⌊joined⌋."""
    cdef int weight = <int>joined
    return weight * (joined - (weight + 1) / 2.0)


cdef double climb(Candidates *candidates, int *weight) noexcept nogil:
    """Choose all, then drop or add one while that raises the violation, which is returned."""
    cdef double load[WIDEST]  # y to the chosen leaves
    cdef double joined = 0, inside = 0, gain, best, sign
    cdef int i, j, pick, count = candidates.count
    for i in range(count):
        candidates.chosen[i], load[i] = True, 0
        for j in range(count):
            load[i] += candidates.among[i][j]
        joined, inside = joined + candidates.to_hub[i], inside + load[i] / 2
    while True:
        pick, best = -1, hub_term(joined) + 1e-6
        for i in range(count):
            sign = -1 if candidates.chosen[i] else 1
            gain = hub_term(joined + sign * candidates.to_hub[i]) - sign * load[i]
            if gain > best:
                pick, best = i, gain
        if pick < 0:
            weight[0] = <int>joined
            return hub_term(joined) - inside
        sign = -1 if candidates.chosen[pick] else 1
        candidates.chosen[pick] = sign > 0
        joined, inside = joined + sign * candidates.to_hub[pick], inside + sign * load[pick]
        for i in range(count):
            load[i] += sign * candidates.among[pick][i]


def violated_hubs(Support support, double least, uint64_t state):
    hubs = np.zeros((support.size, WIDEST + 3), np.int32)
    cdef int[:, ::1] out = hubs
    cdef int[::1] place = np.full(support.size, -1, np.int32)
    cdef Candidates candidates
    cdef int hub, i, weight, leaves, made = 0
    cdef long long scanned = 0
    cdef double violation, norm
    with nogil:
        for hub in range(support.size):
            draw(support.of[hub], &candidates, &state)
            if candidates.count < FEWEST:
                continue
            scanned += look_up(support, &candidates, &place[0]) + 4 * candidates.count ** 2
            violation, leaves = climb(&candidates, &weight), 0
            for i in range(candidates.count):
                if candidates.chosen[i]:
                    out[made, 3 + leaves] = candidates.node[i]
                    leaves += 1
            out[made, 0], out[made, 1], out[made, 2] = weight, leaves + 1, hub
            norm = sqrt(leaves * (weight * weight + (leaves - 1) / 2.0))
            made += 2 <= weight <= leaves - 2 and violation > least * norm
    return hubs[:made], scanned
