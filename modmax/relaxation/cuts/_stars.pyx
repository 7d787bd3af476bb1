"""Finding violated stars by local search from the cuts that are in use.

The search looks at one region of nodes, whose y it holds as a dense matrix of 16-bit numbers.
"""

import numpy as np

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport uint64_t
from libc.string cimport memset

from ...base._random cimport below
from ...base._simd cimport wide_void
from ._support cimport Neighbours, Support

cdef enum:
    ONE = 1000  # y is scaled to this, so that sums over a star fit in 16 bits
    HALF = 500
    BARRED = 16000  # a penalty that keeps a node from being chosen
    WIDEST = 13  # nodes in a star
    COLUMNS = WIDEST + 2  # a listed star has its number of centres, its size, and its nodes
    BLOCK = 64  # rows are padded to a multiple of this

MOST_NODES = WIDEST


def draw_seeds(cuts, const int[:, ::1] shapes, double spacing, double offset):
    cdef const int[::1] shape = cuts.shape, nodes = cuts.nodes
    cdef const double[::1] multiplier = cuts.multipliers
    seeds = np.zeros((int(np.sqrt(cuts.multipliers).sum() / spacing) + 2, COLUMNS), np.int32)
    cdef int[:, ::1] out = seeds
    cdef Py_ssize_t r, at = 0
    cdef int i, size, made = 0
    cdef double due = offset * spacing
    with nogil:
        for r in range(shape.shape[0]):
            size = shapes[shape[r], 1]
            due -= sqrt(multiplier[r])
            while due < 0:
                due += spacing
                if shapes[shape[r], 0] and size <= WIDEST:
                    out[made, 0], out[made, 1] = shapes[shape[r], 0], size
                    for i in range(size):
                        out[made, 2 + i] = nodes[at + i]
                    made += 1
            at += size
    return seeds[:made]


def undecided(Support support, const int[:, ::1] seeds, double margin):
    found = np.zeros(seeds.shape[0], np.bool_)
    cdef unsigned char[::1] out = found.view(np.uint8)
    cdef const int[::1] position = support.index.position
    cdef int r, i, slot
    with nogil:
        for r in range(seeds.shape[0]):
            for i in range(1, seeds[r, 1]):
                slot = support.index.slot(position[seeds[r, 2]], position[seeds[r, 2 + i]])
                out[r] |= margin < support.together[slot] < 1 - margin
    return found


def surroundings(
    Support support, const int[:, ::1] seeds, const int[::1] labels, int home, double near
):
    found = np.zeros(support.size, np.uint8)
    cdef unsigned char[::1] state = found
    cdef Neighbours of
    cdef int r, i, u
    with nogil:
        for r in range(seeds.shape[0]):
            for i in range(seeds[r, 1]):
                state[seeds[r, 2 + i]] = 2
        for u in range(support.size):
            if state[u] == 2 and labels[u] == home:
                of = support.of[u]
                for i in range(of.count):
                    if of.together[i] > near and not state[of.node[i]]:
                        state[of.node[i]] = 1
    return np.flatnonzero(found).astype(np.int32)


@cython.final
cdef class Region:
    cdef Support support
    cdef readonly int size
    cdef int padded
    cdef const int[::1] member
    cdef int[::1] local  # each node's position among the members, or -1
    cdef short[:, ::1] together

    def __init__(self, Support support, members):
        self.support, self.member, self.size = support, members, len(members)
        self.padded = (self.size // BLOCK + 1) * BLOCK
        local = np.full(support.size, -1, np.int32)
        local[members] = np.arange(self.size)
        self.local, self.together = local, np.empty((self.size, self.padded), np.int16)

    def fill(self, int first, int last):
        cdef Neighbours near
        cdef short *row
        cdef int i, j, there
        cdef long long scanned = 0
        with nogil:
            for i in range(first, last):
                near, row = self.support.of[self.member[i]], &self.together[i, 0]
                memset(row, 0, self.padded * sizeof(short))
                for j in range(near.count):  # outsiders land in the padding
                    there = self.local[near.node[j]]
                    row[there if there >= 0 else self.size] = <short>(near.together[j] * ONE + 0.5)
                scanned += near.count
        return scanned


cdef wide_void shift(short *field, const short *row, short sign, int size) noexcept nogil:
    cdef int u
    for u in range(size):
        field[u] += sign * row[u]


cdef inline short gain_of(short field, short penalty) noexcept nogil:
    """What a node adds on its better side, net of its penalty, and plus HALF."""
    return <short>max(field, <short>-field) - penalty


cdef wide_void best_node(
    const short *field, const short *penalty, int size, int *node, int *gain
) noexcept nogil:
    """Find the best block of nodes and then the node in it, both in loops that vectorise."""
    cdef short top, best = -32767, at = BLOCK, behind
    cdef int u, first = 0, block = 0
    while first < size:
        top = -32767
        for u in range(BLOCK):
            top = max(top, gain_of(field[first + u], penalty[first + u]))
        if top > best:
            best, block = top, first
        first += BLOCK
    for u in range(BLOCK):
        behind = best - gain_of(field[block + u], penalty[block + u])
        at = min(at, <short>(min(behind, <short>1) * BLOCK + u))
    node[0], gain[0] = block + at, best - HALF


@cython.final
cdef class StarSearch:
    cdef Region region
    cdef uint64_t state
    cdef const double[::1] weakness
    cdef int widest
    cdef readonly long long scanned, moves

    cdef short[::1] field  # Σ y to the present star's leaves − Σ y to its centres − HALF
    cdef short[::1] penalty, usual_penalty
    cdef int reach  # only so many of the strongest members may join
    cdef int count, excess  # the present star's nodes and violation
    cdef int node[WIDEST + 1]
    cdef int sign[WIDEST + 1]  # +1 for a leaf, -1 for a centre

    cdef int found
    cdef int[:, ::1] stars
    cdef double[::1] merit

    def __init__(self, Region region, weakness, double rate, int widest, uint64_t seed):
        self.region, self.state, self.widest = region, seed, min(widest, WIDEST)
        self.weakness = weakness = weakness[np.asarray(region.member)]
        penalty = np.full(region.padded, BARRED, np.int16)
        penalty[:region.size] = np.minimum(ONE * rate * weakness + 1, ONE)
        self.penalty, self.usual_penalty, self.field = penalty, penalty.copy(), penalty.copy()

    def search(self, const int[:, ::1] seeds, int kicks, double least, double reach):
        self.stars = stars = np.zeros((len(seeds) * kicks, COLUMNS), np.int32)
        self.merit = merits = np.empty(len(stars))
        cdef int r
        with nogil:
            for r in range(seeds.shape[0]):
                if self.begin(&seeds[r, 0], reach):
                    self.wander(kicks, <int>(least * ONE))
        return stars[:self.found], merits[:self.found]

    cdef bint begin(self, const int *seed, double reach) noexcept nogil:
        """Make a seed the present star, if it lies in the region."""
        cdef int i, weakest = 0
        cdef short *field = &self.field[0]
        if seed[1] > self.widest:
            return False
        for i in range(seed[1]):
            if self.region.local[seed[2 + i]] < 0:
                return False
            weakest = max(weakest, self.region.local[seed[2 + i]])
        self.reach = min((<int>(weakest * reach) // BLOCK + 2) * BLOCK, self.region.padded)
        self.count = self.excess = 0
        for i in range(self.reach):
            field[i] = -HALF
        for i in range(seed[1]):
            self.join(self.region.local[seed[2 + i]], -1 if i < seed[0] else 1)
        return True

    cdef void wander(self, int kicks, int least) noexcept nogil:
        """Swap a random node for another and climb, again and again, noting the violated stars."""
        cdef int i, _kick, barred, centres
        for _kick in range(kicks):
            barred = self.leave(below(&self.state, self.count))
            self.penalty[barred] = BARRED
            self.join_best(-ONE)
            self.penalty[barred] = self.usual_penalty[barred]
            self.climb()
            centres = 0
            for i in range(self.count):
                centres += self.sign[i] < 0
            if self.count < 3 or not 0 < 2 * centres < self.count:
                break
            if self.excess > least:
                self.note(centres)
        for i in range(self.count):
            self.penalty[self.node[i]] = self.usual_penalty[self.node[i]]

    cdef void climb(self) noexcept nogil:
        """Add and remove nodes while that raises the violation net of penalties."""
        cdef int i, worst, loss, low
        while True:
            worst, low = -1, 0
            for i in range(self.count):
                loss = self.worth(self.node[i], self.sign[i]) - self.usual_penalty[self.node[i]]
                if loss < low:
                    worst, low = i, loss
            if self.count < self.widest and self.join_best(0):
                continue
            if worst < 0 or self.count <= 3:
                return
            self.leave(worst)

    cdef void note(self, int centres) noexcept nogil:
        cdef int *out = &self.stars[self.found, 0]
        cdef int i, front = 2, back = 2 + centres
        cdef double weakness = 0
        out[0], out[1] = centres, self.count
        for i in range(self.count):
            weakness += self.weakness[self.node[i]]
            if self.sign[i] < 0:
                out[front] = self.region.member[self.node[i]]
                front += 1
            else:
                out[back] = self.region.member[self.node[i]]
                back += 1
        self.merit[self.found] = self.excess / (ONE * weakness)
        self.found += 1

    cdef inline int worth(self, int u, int sign) noexcept nogil:
        """What u adds to the violation, as a leaf or a centre."""
        return -sign * self.field[u] - HALF

    cdef inline void join(self, int u, int sign) noexcept nogil:
        self.excess += self.worth(u, sign)
        self.node[self.count], self.sign[self.count], self.penalty[u] = u, sign, BARRED
        self.count += 1
        shift(&self.field[0], &self.region.together[u, 0], sign, self.reach)
        self.scanned += self.reach
        self.moves += 1

    cdef inline int leave(self, int i) noexcept nogil:
        cdef int u = self.node[i], sign = self.sign[i]
        self.excess -= self.worth(u, sign)
        self.count -= 1
        self.node[i], self.sign[i] = self.node[self.count], self.sign[self.count]
        self.penalty[u] = self.usual_penalty[u]
        shift(&self.field[0], &self.region.together[u, 0], -sign, self.reach)
        return u

    cdef inline bint join_best(self, int least) noexcept nogil:
        """Add the best node, if it gains more than `least` net of its penalty."""
        cdef int u, gain
        best_node(&self.field[0], &self.penalty[0], self.reach, &u, &gain)
        if gain > least:
            self.join(u, 1 if self.field[u] <= 0 else -1)
        return gain > least
