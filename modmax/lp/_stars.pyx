"""Finding violated stars by local search from the rows that are in use."""

import numpy as np

from libc.stdint cimport uint64_t
from libc.string cimport memset

from ..model._random cimport below, uniform
from ._tableau cimport Tableau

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
    WIDE static void extremes(const short *field, const short *toll, int size, short *out) {
        short low = 32767, high = -32767;
        for (int u = 0; u < size; u++) {
            short up = field[u] + toll[u], down = field[u] - toll[u];
            low = up < low ? up : low;
            high = down > high ? down : high;
        }
        out[0] = low, out[1] = high;
    }
    WIDE static short locate(const short *field, const short *toll, short sign, short value, short size) {
        short at = 0;
        for (short u = 0; u < size; u++) {
            short here = (short)(field[u] + sign * toll[u]) == value ? u : 0;
            at = here > at ? here : at;
        }
        return at;
    }
    """
    void shift(short *field, const short *row, short sign, int size) noexcept nogil
    void extremes(const short *field, const short *toll, int size, short *out) noexcept nogil
    short locate(const short *field, const short *toll, short sign, short value, short size) noexcept nogil

cdef enum:
    ONE = 1000  # y is scaled to this, so that sums over a star fit in 16 bits
    BARRED = 16000  # a toll that keeps a node from being chosen
    WIDEST = 15


cdef class StarSearch:
    cdef Tableau tableau
    cdef int size, count, excess, widest
    cdef uint64_t state
    cdef short[:, ::1] together
    cdef short[::1] field  # Σ y to the leaves − Σ y to the centres
    cdef short[::1] toll, usual_toll
    cdef const double[::1] burden
    cdef int node[WIDEST + 1]
    cdef int sign[WIDEST + 1]

    def __init__(self, Tableau tableau, const double[::1] together, burden, double rate, int widest, uint64_t seed):
        self.tableau, self.size, self.state, self.burden = tableau, tableau.size, seed, burden
        self.widest = widest
        padded = (self.size + 15) // 16 * 16
        self.together, self.field = np.zeros((self.size, padded), np.int16), np.zeros(padded, np.int16)
        toll = np.full(padded, BARRED, np.int16)
        toll[:self.size] = np.minimum(ONE * rate * burden + 1, ONE)
        self.toll, self.usual_toll = toll, toll.copy()
        cdef int p, u, w
        with nogil:
            for p in range(together.shape[0]):
                u, w = tableau.ends[p].one, tableau.ends[p].other
                self.together[u, w] = self.together[w, u] = <short>(together[p] * ONE + 0.5)

    cdef inline int worth(self, int u, int sign) noexcept nogil:
        """What u adds to the violation, as a leaf (+1) or a centre (−1)."""
        return -self.field[u] if sign > 0 else self.field[u] - ONE

    cdef inline void join(self, int u, int sign) noexcept nogil:
        self.excess += self.worth(u, sign)
        self.node[self.count], self.sign[self.count], self.toll[u] = u, sign, BARRED
        self.count += 1
        shift(&self.field[0], &self.together[u, 0], sign, self.field.shape[0])

    cdef inline int leave(self, int i) noexcept nogil:
        cdef int u = self.node[i], sign = self.sign[i]
        self.excess -= self.worth(u, sign)
        self.count -= 1
        self.node[i], self.sign[i] = self.node[self.count], self.sign[self.count]
        self.toll[u] = self.usual_toll[u]
        shift(&self.field[0], &self.together[u, 0], -sign, self.field.shape[0])
        return u

    cdef inline int best_to_join(self, int *sign) noexcept nogil:
        """The gain, net of toll, of the best node to add, whose side goes in `sign`."""
        cdef short ends[2]
        extremes(&self.field[0], &self.toll[0], self.field.shape[0], ends)
        sign[0] = 1 if -ends[0] >= ends[1] - ONE else -1
        return max(-ends[0], ends[1] - ONE)

    cdef inline void join_best(self, int gain, int sign) noexcept nogil:
        cdef short value = -gain if sign > 0 else gain + ONE
        self.join(locate(&self.field[0], &self.toll[0], sign, value, self.field.shape[0]), sign)

    cdef void climb(self) noexcept nogil:
        """Add and remove nodes while that raises the violation net of tolls."""
        cdef int i, gain, sign, worst, loss, low
        while True:
            worst, low = -1, 0
            for i in range(self.count):
                loss = self.worth(self.node[i], self.sign[i]) - self.usual_toll[self.node[i]]
                if loss < low:
                    worst, low = i, loss
            gain = self.best_to_join(&sign) if self.count < self.widest else 0
            if gain > 0:
                self.join_best(gain, sign)
            elif worst >= 0 and self.count > 3:
                self.leave(worst)
            else:
                return

    def search(self, const int[::1] seeds, int kicks, double least):
        rows = np.empty((len(seeds) * kicks, WIDEST + 2), np.int32)
        merits = np.empty(len(rows))
        cdef int[:, ::1] out = rows
        cdef double[::1] merit = merits
        cdef int found = 0, s, r = 0, i, kick, barred, centres, front, back, side, gain, sign
        cdef const int *nodes = self.tableau.store.node
        cdef double burden
        with nogil:
            for s in range(seeds.shape[0]):
                while r < seeds[s]:
                    nodes += self.tableau.store.shape[r].size
                    r += 1
                if self.tableau.store.shape[r].centres < 1 or self.tableau.store.shape[r].size > self.widest:
                    continue
                self.count = self.excess = 0
                memset(&self.field[0], 0, self.field.shape[0] * sizeof(short))
                for i in range(self.tableau.store.shape[r].size):
                    self.join(nodes[i], -1 if i < self.tableau.store.shape[r].centres else 1)
                for kick in range(kicks):
                    barred = self.leave(below(&self.state, self.count))
                    self.toll[barred] = BARRED
                    gain = self.best_to_join(&sign)
                    if gain > -ONE:
                        self.join_best(gain, sign)
                    self.toll[barred] = self.usual_toll[barred]
                    self.climb()
                    centres, burden = 0, 0
                    for i in range(self.count):
                        centres += self.sign[i] < 0
                        burden += self.burden[self.node[i]]
                    if self.count < 3 or not 0 < 2 * centres < self.count:
                        break
                    if self.excess <= least * ONE:
                        continue
                    front, back = 2, 2 + centres
                    out[found, 0], out[found, 1] = centres, self.count
                    for i in range(self.count):
                        if self.sign[i] < 0:
                            out[found, front] = self.node[i]
                            front += 1
                        else:
                            out[found, back] = self.node[i]
                            back += 1
                    merit[found] = self.excess / (ONE * burden)
                    found += 1
                for i in range(self.count):
                    self.toll[self.node[i]] = self.usual_toll[self.node[i]]
        return rows[:found], merits[:found]

    def adopt(self, const int[:, ::1] rows, int limit):
        cdef int r = 0, added = 0
        with nogil:
            while r < rows.shape[0] and added < limit:
                added += self.tableau.add(rows[r, 0], &rows[r, 2], rows[r, 1], 0)
                r += 1
        return r
