"""The dominance rule in floating point. dominance.py states it.

Here α is t/(1 − t), so that the rule reads c_uv ≥ Σ |(1 − t)·c_uw − t·c_vw| with t from 0 to 1.
"""

import numpy as np

from libc.math cimport fabs, floor
from libc.stdlib cimport qsort

# Of p + q, where α = p/q. Larger whole numbers would only serve rules that hold by a hair.
cdef double LARGEST_SUM = 1e6


cdef struct Term:
    double root  # the t at which the term vanishes
    double slope


cdef int by_root(const void *one, const void *other) noexcept nogil:
    cdef double difference = (<const Term *>one).root - (<const Term *>other).root
    return (difference > 0) - (difference < 0)


cdef class Round:
    """One look at every node of an objective, in which each takes part in a join at most once.

    The exception is a node that others move to with α = 0, which can take in any number.
    """

    cdef const int[::1] start, neighbour
    cdef const double[::1] weight, error
    cdef const double[:, ::1] left, right
    cdef const unsigned char[::1] movable
    cdef int size, rank, length
    cdef double step
    cdef double[::1] total  # the sum of |right| over all nodes
    cdef double[::1] cost  # of each arc
    cdef double[::1] norm  # at least Σ |c_uw| over all w
    cdef double[::1] link  # scratch: the weight from one node to each other
    cdef int[::1] seen  # scratch: the arc whose head was last found to be linked to a node
    cdef double[::1] of_u, of_v  # the `length` terms of the sum: c_uw and c_vw
    cdef double[:, ::1] terms
    cdef unsigned char[::1] joined
    cdef long long allowance  # the arcs that the search for the present node may still read
    cdef int p, q

    def __init__(self, objective, error, movable, double step):
        self.start, self.neighbour = objective.start, objective.neighbour
        self.weight, self.left, self.right = objective.weight, objective.left, objective.right
        self.error, self.movable, self.step = error, movable, step
        self.size, self.rank = self.left.shape[0], self.left.shape[1]
        self.total = np.abs(objective.right).sum(axis=0)
        self.cost, self.norm = np.empty(len(objective.weight)), np.empty(self.size)
        self.link, self.seen = np.zeros(self.size), np.full(self.size, -1, np.int32)
        self.of_u, self.of_v = np.empty((2, self.size + self.rank))
        self.terms = np.empty((self.size + self.rank, 2))
        self.joined = np.zeros(self.size, np.uint8)

    def joins(self, double effort):
        """Rows u, v, p, q. The search for α > 0 reads at most `effort` arcs for each arc."""
        found = np.empty((self.size, 4), np.int32)
        cdef int[:, ::1] out = found
        cdef int u, v, count = 0, turn
        with nogil:
            for u in range(self.size):
                self.measure(u)
            for turn in range(2 if effort else 1):
                for u in range(self.size):
                    if self.joined[u] or not self.movable[u]:
                        continue
                    v = self.similar_neighbour(u, effort) if turn else self.dominant_neighbour(u)
                    if v >= 0:
                        out[count, 0], out[count, 1] = u, v
                        out[count, 2], out[count, 3] = self.p, self.q
                        self.joined[u] = self.joined[v] = True
                        count += 1
        return found[:count].copy()

    cdef inline double null(self, int u, int w) noexcept nogil:
        cdef double null = 0
        cdef int k
        for k in range(self.rank):
            null += self.left[u, k] * self.right[w, k]
        return null

    cdef void measure(self, int u) noexcept nogil:
        """Fill in the costs of u's arcs, and its norm."""
        cdef double norm = 0
        cdef int arc, w, k
        for k in range(self.rank):
            norm += fabs(self.left[u, k]) * (self.total[k] - fabs(self.right[u, k]))
        for arc in range(self.start[u], self.start[u + 1]):
            w = self.neighbour[arc]
            self.cost[arc] = self.weight[arc] - self.null(u, w)
            norm += fabs(self.cost[arc])
            for k in range(self.rank):
                norm -= fabs(self.left[u, k] * self.right[w, k])
        self.norm[u] = norm

    cdef inline bint holds(self, int u, int v, double slack) noexcept nogil:
        """Whether q times the rule's left side less its right is surely large enough.

        Its exact value is a multiple of the step, so one above −step is not negative.
        """
        slack -= self.q * self.error[u] + self.p * self.error[v]
        return slack > -self.step

    cdef int dominant_neighbour(self, int u) noexcept nogil:
        """The node with which u meets the rule for α = 0, or −1."""
        cdef int arc, v = -1
        cdef double top = self.error[u]
        for arc in range(self.start[u], self.start[u + 1]):
            if self.cost[arc] > top:
                v, top = self.neighbour[arc], self.cost[arc]
        self.p, self.q = 0, 1
        return v if v >= 0 and self.holds(u, v, 2 * top - self.norm[u]) else -1

    cdef int similar_neighbour(self, int u, double effort) noexcept nogil:
        """A node with which u meets the rule for some α > 0, or −1.

        A pair is tried from the end with more arcs, whose weights are spread out just once.
        """
        cdef int arc, v, found = -1, degree = self.start[u + 1] - self.start[u], other
        self.allowance = <long long>(effort * degree)
        for arc in range(self.start[u], self.start[u + 1]):
            self.link[self.neighbour[arc]] = self.weight[arc]
        for arc in range(self.start[u], self.start[u + 1]):
            v = self.neighbour[arc]
            other = self.start[v + 1] - self.start[v]
            if other > degree or (other == degree and v < u) or self.cost[arc] <= self.error[u]:
                continue
            if self.joined[v] or not self.movable[v] or not self.promising(u, v, self.cost[arc]):
                continue
            self.gather(u, v, arc)
            if self.find_fraction(u, v, self.cost[arc], self.best_share()):
                found = v
                break
        for arc in range(self.start[u], self.start[u + 1]):
            self.link[self.neighbour[arc]] = 0
        return found

    cdef inline bint promising(self, int u, int v, double cost) noexcept nogil:
        """A quick test that nearly all pairs fail after a few terms.

        The sum is at least the difference of the weighted norms, which leaves t a narrow range.
        The terms that keep their sign in that range add up to least at one of its ends.
        """
        cdef double rest_u = self.norm[u] - cost, rest_v = self.norm[v] - cost
        cdef double room = cost + self.error[u] + self.error[v], both = rest_u + rest_v + 1e-300
        cdef double low = max((rest_u - room) / both, 0), high = min((rest_u + room) / both, 1)
        cdef double a, b, at_low, at_high, sum_low = 0, sum_high = 0
        cdef int arc, w
        for arc in range(self.start[v], self.start[v + 1]):
            w = self.neighbour[arc]
            if w != u:
                a, b = self.link[w] - self.null(u, w), self.cost[arc]
                at_low, at_high = a - low * (a + b), a - high * (a + b)
                if at_low * at_high > 0:
                    sum_low += fabs(at_low)
                    sum_high += fabs(at_high)
                self.allowance -= 1
                if min(sum_low, sum_high) > room or self.allowance < 0:
                    return False
        return self.allowance >= 0

    cdef void gather(self, int u, int v, int pair) noexcept nogil:
        """List the terms: one for each node linked to u or v, and one for each null term.

        The latter stand for all other nodes, and add up to no less than theirs.
        """
        cdef int arc, w, k, length = self.rank
        for k in range(self.rank):
            self.of_u[k] = self.total[k] - fabs(self.right[u, k]) - fabs(self.right[v, k])
        self.seen[u] = self.seen[v] = pair
        for arc in range(self.start[v], self.start[v + 1]):
            w = self.neighbour[arc]
            if self.seen[w] != pair:
                self.put(length, w, self.link[w] - self.null(u, w), self.cost[arc])
                self.seen[w] = pair
                length += 1
        for arc in range(self.start[u], self.start[u + 1]):
            w = self.neighbour[arc]
            if self.seen[w] != pair:
                self.put(length, w, self.cost[arc], -self.null(v, w))
                length += 1
        for k in range(self.rank):
            self.of_v[k] = -self.left[v, k] * self.of_u[k]
            self.of_u[k] *= -self.left[u, k]
        self.length = length
        self.allowance -= 4 * length

    cdef inline void put(self, int place, int w, double of_u, double of_v) noexcept nogil:
        cdef int k
        self.of_u[place], self.of_v[place] = of_u, of_v
        for k in range(self.rank):
            self.of_u[k] -= fabs(self.right[w, k])

    cdef double best_share(self) noexcept nogil:
        """The t that makes the sum least: the median of the terms' roots, weighted by slope."""
        cdef Term *terms = <Term *>&self.terms[0, 0]
        cdef double slope, half = 0
        cdef int i, count = 0
        for i in range(self.length):
            slope = self.of_u[i] + self.of_v[i]
            if slope:
                terms[count] = Term(min(max(self.of_u[i] / slope, 0), 1), fabs(slope))
                half += fabs(slope) / 2
                count += 1
        qsort(terms, count, sizeof(Term), by_root)
        for i in range(count):
            half -= terms[i].slope
            if half <= 0:
                return terms[i].root
        return 0.5

    cdef double slack(self, double cost, double p, double q) noexcept nogil:
        cdef double slack = (p + q) * cost
        cdef int i
        for i in range(self.length):
            slack -= fabs(q * self.of_u[i] - p * self.of_v[i])
        return slack

    cdef bint find_fraction(self, int u, int v, double cost, double t) noexcept nogil:
        """Set p and q to the first convergent of t's continued fraction that meets the rule."""
        if self.slack(cost, t, 1 - t) < -self.error[u] - self.error[v]:
            return False
        cdef double above = 0, below = 1, last_above = 1, last_below = 0, whole
        while t * LARGEST_SUM > 1:
            whole = floor(1 / t + 1e-9)  # so that a t just over 1/3 is taken as a third
            t = 1 / t - whole
            above, last_above = whole * above + last_above, above
            below, last_below = whole * below + last_below, below
            if below > LARGEST_SUM:
                break
            self.p, self.q = <int>above, <int>(below - above)
            if self.q and self.holds(u, v, self.slack(cost, self.p, self.q)):
                return True
        return False


cdef int find(int[::1] above, int u) noexcept nogil:
    while above[u] != u:
        above[u] = above[above[u]]
        u = above[u]
    return u


def follow_joins(objective, const int[:, ::1] joins, labels):
    """Labels that agree across each join, by the one of its two moves that does not lose."""
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const double[::1] weight = objective.weight
    cdef const double[:, ::1] left = objective.left, right = objective.right
    cdef int size = left.shape[0], rank = left.shape[1], i, k, u, v, w, arc, home
    result = np.array(labels, np.int32)
    cdef int[::1] label = result  # of a group, at its root
    cdef int[::1] above = np.arange(size, dtype=np.int32)
    cdef int[::1] following = np.arange(size, dtype=np.int32)  # a group's nodes form a ring
    cdef long long[::1] volume = np.diff(objective.start).astype(np.int64) + 1
    cdef double[:, ::1] own = np.array(right)  # the sum of `right` over a group, at its root
    cdef double[:, ::1] total = np.zeros((result.max() + 1, rank))  # and over each community
    cdef double gain
    with nogil:
        for u in range(size):
            for k in range(rank):
                total[label[u], k] += right[u, k]
        for i in range(joins.shape[0]):
            u, v = find(above, joins[i, 0]), find(above, joins[i, 1])
            if u == v:
                continue
            if joins[i, 2] and label[u] != label[v]:
                if volume[u] > volume[v]:  # if either move loses, the other gains
                    u, v = v, u
                gain, w = 0, u
                while True:
                    for arc in range(start[w], start[w + 1]):
                        home = find(above, neighbour[arc])
                        if home != u:
                            home = label[home]
                            gain += weight[arc] * ((home == label[v]) - (home == label[u]))
                    for k in range(rank):
                        gain -= left[w, k] * (total[label[v], k] - total[label[u], k] + own[u, k])
                    w = following[w]
                    if w == u:
                        break
                if gain < 0:
                    u, v = v, u
            for k in range(rank):
                total[label[u], k] -= own[u, k]
                total[label[v], k] += own[u, k]
                own[v, k] += own[u, k]
            above[u] = v
            volume[v] += volume[u]
            following[u], following[v] = following[v], following[u]
        for u in range(size):
            label[u] = label[find(above, u)]
    return result
