"""Finding violated stars by local search from the rows that are in use.

The search looks at one region at a time, whose y it holds as a dense matrix of 16-bit numbers.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memset

from ..model._random cimport below
from ._separate cimport Support
from ._cut_pool cimport CutPool

cdef extern from *:
    """
    /* Lets the loader pick wider vectors where the processor has them; the results are the same. */
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define WIDE __attribute__((target_clones("avx2", "default")))
    #else
    #define WIDE
    #endif
    WIDE static void shift(short *field, const short *row, short sign, int size) {
        for (int u = 0; u < size; u++) field[u] += sign * row[u];
    }
    WIDE static void extremes(const short *field, const short *penalty, int size, short *out) {
        short low = 32767, high = -32767;
        for (int u = 0; u < size; u++) {
            short up = field[u] + penalty[u], down = field[u] - penalty[u];
            low = up < low ? up : low;
            high = down > high ? down : high;
        }
        out[0] = low, out[1] = high;
    }
    WIDE static short locate(
        const short *field, const short *penalty, short sign, short value, short size
    ) {
        short at = 0;
        for (short u = 0; u < size; u++) {
            short here = (short)(field[u] + sign * penalty[u]) == value ? u : 0;
            at = here > at ? here : at;
        }
        return at;
    }
    """
    void shift(short *field, const short *row, short sign, int size) noexcept nogil
    void extremes(const short *field, const short *penalty, int size, short *out) noexcept nogil
    short locate(
        const short *field, const short *penalty, short sign, short value, short size
    ) noexcept nogil

cdef enum:
    ONE = 1000  # y is scaled to this, so that sums over a star fit in 16 bits
    BARRED = 16000  # a penalty that keeps a node from being chosen
    WIDEST = 11
    REGION = 2048  # nodes, at most
    LANES = 16  # the region is padded to a multiple of this

cdef double NEAR = 0.05  # a node with less y than this to a centre is of no use as its leaf


@cython.final
cdef class StarSearch:
    cdef CutPool cut_pool
    cdef Support support
    cdef uint64_t state
    cdef const double[::1] burden
    cdef double rate
    cdef int widest
    cdef readonly long long work

    cdef int size, padded  # of the region
    cdef int[::1] local  # each node's position in the region, or -1
    cdef int member[REGION]
    cdef short[::1] together
    cdef short penalty[REGION]
    cdef short usual_penalty[REGION]

    cdef int count, excess  # the present star's nodes and violation
    cdef int node[WIDEST + 1]
    cdef int sign[WIDEST + 1]  # +1 for a leaf, -1 for a centre
    cdef short field[REGION]  # Σ y to its leaves − Σ y to its centres

    cdef int found
    cdef int[:, ::1] stars
    cdef double[::1] merit

    def __init__(self, Support support, burden, double rate, int widest, uint64_t seed):
        self.cut_pool, self.support, self.state = support.cut_pool, support, seed
        self.burden, self.rate, self.widest = burden, rate, min(widest, WIDEST)
        self.local = np.full(support.size, -1, np.int32)
        self.together = np.empty(min(support.size + LANES, REGION) ** 2, np.int16)

    def search(self, const int[::1] seeds, const int[::1] region, int kicks, double least):
        starts = np.zeros(self.cut_pool.rows + 1, np.intp)
        cdef Py_ssize_t[::1] start = starts
        cdef int[::1] homes = np.empty(len(seeds), np.int32)
        cdef const int *nodes = self.cut_pool.store.node
        cdef int r, i, first = 0, last
        with nogil:
            for r in range(self.cut_pool.rows):
                start[r + 1] = start[r] + self.cut_pool.store.shape[r].size
            for i in range(seeds.shape[0]):
                homes[i] = region[nodes[start[seeds[i]]]]
        order = np.argsort(homes, kind="stable")
        cdef const int[::1] seed = np.asarray(seeds)[order], home = np.asarray(homes)[order]
        self.stars = stars = np.empty((len(seeds) * kicks, WIDEST + 2), np.int32)
        self.merit = merits = np.empty(len(stars))
        with nogil:
            while first < seed.shape[0]:
                last = first
                while last < seed.shape[0] and home[last] == home[first]:
                    for i in range(start[seed[last]], start[seed[last] + 1]):
                        self.admit(nodes[i])
                    last += 1
                self.surround(&region[0], home[first])
                for i in range(first, last):
                    if self.begin(seed[i], nodes + start[seed[i]]):
                        self.wander(kicks, <int>(least * ONE))
                for i in range(self.size):
                    self.local[self.member[i]] = -1
                self.size, first = 0, last
        return stars[:self.found], merits[:self.found]

    def adopt(self, const int[:, ::1] stars):
        cdef int r
        with nogil:
            for r in range(stars.shape[0]):
                self.cut_pool.add(stars[r, 0], &stars[r, 2], stars[r, 1], 0)

    cdef inline void admit(self, int u) noexcept nogil:
        if self.local[u] < 0 and self.size < REGION:
            self.local[u], self.member[self.size] = self.size, u
            self.size += 1

    cdef void surround(self, const int *region, int home) noexcept nogil:
        """Add to the region what lies near its own nodes, and fill in its matrix and penalties."""
        cdef const int *start = &self.support.start[0]
        cdef int i, arc, u, there
        for i in range(self.size):
            u = self.member[i]
            if region[u] == home and self.size < self.support.size:
                for arc in range(start[u], start[u + 1]):
                    if self.support.together[arc] > NEAR:
                        self.admit(self.support.near[arc])
        self.padded = (self.size + LANES - 1) // LANES * LANES
        memset(&self.together[0], 0, self.size * self.padded * sizeof(short))
        for i in range(self.padded):
            self.penalty[i] = BARRED
        for i in range(self.size):
            u = self.member[i]
            self.usual_penalty[i] = <short>min(ONE * self.rate * self.burden[u] + 1, ONE)
            self.penalty[i] = self.usual_penalty[i]
            for arc in range(start[u], start[u + 1]):
                there = self.local[self.support.near[arc]]
                if there >= 0:
                    self.together[i * self.padded + there] = <short>(
                        self.support.together[arc] * ONE + 0.5
                    )
            self.work += 32 * (start[u + 1] - start[u])

    cdef bint begin(self, int row, const int *nodes) noexcept nogil:
        """Make a row the present star, if it is one and lies in the region."""
        cdef int i, centres = self.cut_pool.store.shape[row].centres
        cdef int size = self.cut_pool.store.shape[row].size
        if centres < 1 or not 3 <= size <= self.widest:
            return False
        for i in range(size):
            if self.local[nodes[i]] < 0:
                return False
        self.count = self.excess = 0
        memset(self.field, 0, self.padded * sizeof(short))
        for i in range(size):
            self.join(self.local[nodes[i]], -1 if i < centres else 1)
        return True

    cdef void wander(self, int kicks, int least) noexcept nogil:
        """Swap a random node for another and climb, again and again, noting the violated stars."""
        cdef int i, _kick, barred, centres, gain, sign
        for _kick in range(kicks):
            barred = self.leave(below(&self.state, self.count))
            self.penalty[barred] = BARRED
            gain = self.best_to_join(&sign)
            if gain > -ONE:
                self.join_best(gain, sign)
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
        cdef int i, gain, sign, worst, loss, low
        while True:
            worst, low = -1, 0
            for i in range(self.count):
                loss = self.worth(self.node[i], self.sign[i]) - self.usual_penalty[self.node[i]]
                if loss < low:
                    worst, low = i, loss
            gain = self.best_to_join(&sign) if self.count < self.widest else 0
            if gain > 0:
                self.join_best(gain, sign)
            elif worst >= 0 and self.count > 3:
                self.leave(worst)
            else:
                return

    cdef void note(self, int centres) noexcept nogil:
        cdef int *out = &self.stars[self.found, 0]
        cdef int i, front = 2, back = 2 + centres
        cdef double burden = 0
        out[0], out[1] = centres, self.count
        for i in range(self.count):
            burden += self.burden[self.member[self.node[i]]]
            if self.sign[i] < 0:
                out[front] = self.member[self.node[i]]
                front += 1
            else:
                out[back] = self.member[self.node[i]]
                back += 1
        self.merit[self.found] = self.excess / (ONE * burden)
        self.found += 1

    cdef inline int worth(self, int u, int sign) noexcept nogil:
        """What u adds to the violation, as a leaf or a centre."""
        return -self.field[u] if sign > 0 else self.field[u] - ONE

    cdef inline void join(self, int u, int sign) noexcept nogil:
        self.excess += self.worth(u, sign)
        self.node[self.count], self.sign[self.count], self.penalty[u] = u, sign, BARRED
        self.count += 1
        shift(self.field, &self.together[u * self.padded], sign, self.padded)
        self.work += self.padded + 200

    cdef inline int leave(self, int i) noexcept nogil:
        cdef int u = self.node[i], sign = self.sign[i]
        self.excess -= self.worth(u, sign)
        self.count -= 1
        self.node[i], self.sign[i] = self.node[self.count], self.sign[self.count]
        self.penalty[u] = self.usual_penalty[u]
        shift(self.field, &self.together[u * self.padded], -sign, self.padded)
        return u

    cdef inline int best_to_join(self, int *sign) noexcept nogil:
        """The gain, net of penalty, of the best node to add, whose side goes in `sign`."""
        cdef short ends[2]
        extremes(self.field, self.penalty, self.padded, ends)
        sign[0] = 1 if -ends[0] >= ends[1] - ONE else -1
        return max(-ends[0], ends[1] - ONE)

    cdef inline void join_best(self, int gain, int sign) noexcept nogil:
        cdef short value = -gain if sign > 0 else gain + ONE
        self.join(locate(self.field, self.penalty, sign, value, self.padded), sign)
