"""The dominance rule in floating point. dominance.py states it.

Here α is t/(1 − t), so that the rule reads c_uv ≥ Σ |(1 − t)·c_uw − t·c_vw| with t from 0 to 1.
"""

import numpy as np

from libc.math cimport fabs, floor
from libc.stdlib cimport qsort

from ..problem._null cimport (
    Null, Share, Totals, against, between, null_of, open_totals, share, shares, tally,
)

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
    cdef object objective
    cdef Null null  # it points into the objective
    cdef const unsigned char[::1] movable
    cdef int size, length
    cdef double step
    cdef double[::1] total  # for each factor, the sum of |right| over all nodes
    cdef double[::1] rest  # scratch: that sum over the nodes that have no term of their own
    cdef int[::1] term_of  # scratch: the term that stands for each factor, or −1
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
        self.objective, self.weight, self.size = objective, objective.weight, objective.size
        self.error, self.movable, self.step = error, movable, step
        self.null = null_of(objective.null)
        self.total, self.rest = np.zeros((2, self.null.rank))
        self.term_of = np.full(self.null.rank, -1, np.int32)
        cdef int u, k
        for u in range(self.size):
            for k in range(shares(&self.null, u)):
                self.total[share(&self.null, u, k).factor] += fabs(share(&self.null, u, k).right)
        self.cost, self.norm = np.empty(len(objective.weight)), np.empty(self.size)
        self.link, self.seen = np.zeros(self.size), np.full(self.size, -1, np.int32)
        self.of_u, self.of_v = np.empty((2, self.size + self.null.rank))
        self.terms = np.empty((self.size + self.null.rank, 2))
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

    cdef void measure(self, int u) noexcept nogil:
        """Fill in the costs of u's arcs, and its norm."""
        cdef double norm = 0
        cdef int arc, w, k
        cdef Share each
        for k in range(shares(&self.null, u)):
            each = share(&self.null, u, k)
            norm += each.left * (self.total[each.factor] - fabs(each.right))
            self.term_of[each.factor], self.of_u[k] = k, each.left
        for arc in range(self.start[u], self.start[u + 1]):
            w = self.neighbour[arc]
            self.cost[arc] = self.weight[arc] - between(&self.null, u, w)
            norm += fabs(self.cost[arc])
            for k in range(shares(&self.null, w)):
                each = share(&self.null, w, k)
                if self.term_of[each.factor] >= 0:
                    norm -= fabs(self.of_u[self.term_of[each.factor]] * each.right)
        self.norm[u] = norm
        self.forget_factors(u)

    cdef inline void forget_factors(self, int u) noexcept nogil:
        cdef int k
        for k in range(shares(&self.null, u)):
            self.term_of[share(&self.null, u, k).factor] = -1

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
                a, b = self.link[w] - between(&self.null, u, w), self.cost[arc]
                at_low, at_high = a - low * (a + b), a - high * (a + b)
                if at_low * at_high > 0:
                    sum_low += fabs(at_low)
                    sum_high += fabs(at_high)
                self.allowance -= 1
                if min(sum_low, sum_high) > room or self.allowance < 0:
                    return False
        return self.allowance >= 0

    cdef void gather(self, int u, int v, int pair) noexcept nogil:
        """List the terms: one for each node linked to u or v, and one for each of their factors.

        The latter stand for all other nodes, and add up to no less than theirs.
        """
        cdef int factors = self.list_factors(v, self.list_factors(u, 0))
        cdef int arc, w, k, length = factors
        cdef Share each
        self.leave_out(u)
        self.leave_out(v)
        self.seen[u] = self.seen[v] = pair
        for arc in range(self.start[v], self.start[v + 1]):
            w = self.neighbour[arc]
            if self.seen[w] != pair:
                self.put(length, w, self.link[w] - between(&self.null, u, w), self.cost[arc])
                self.seen[w] = pair
                length += 1
        for arc in range(self.start[u], self.start[u + 1]):
            w = self.neighbour[arc]
            if self.seen[w] != pair:
                self.put(length, w, self.cost[arc], -between(&self.null, v, w))
                length += 1
        for k in range(factors):
            self.of_u[k] = self.of_v[k] = 0
        for k in range(shares(&self.null, u)):
            each = share(&self.null, u, k)
            self.of_u[self.term_of[each.factor]] = -each.left * self.rest[each.factor]
        for k in range(shares(&self.null, v)):
            each = share(&self.null, v, k)
            self.of_v[self.term_of[each.factor]] = -each.left * self.rest[each.factor]
        self.forget_factors(u)
        self.forget_factors(v)
        self.length = length
        self.allowance -= 4 * length

    cdef inline int list_factors(self, int u, int listed) noexcept nogil:
        """Give a term to each factor of u that has none, and return how many have one."""
        cdef int k, factor
        for k in range(shares(&self.null, u)):
            factor = share(&self.null, u, k).factor
            if self.term_of[factor] < 0:
                self.term_of[factor], self.rest[factor] = listed, self.total[factor]
                listed += 1
        return listed

    cdef inline void leave_out(self, int w) noexcept nogil:
        cdef int k
        for k in range(shares(&self.null, w)):
            self.rest[share(&self.null, w, k).factor] -= fabs(share(&self.null, w, k).right)

    cdef inline void put(self, int place, int w, double of_u, double of_v) noexcept nogil:
        self.of_u[place], self.of_v[place] = of_u, of_v
        self.leave_out(w)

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


cdef void tally_group(
    Totals *totals, const Null *null, const int[::1] following, int u, int community, int sign
) noexcept nogil:
    cdef int w = following[u]
    tally(totals, null, u, community, sign)
    while w != u:
        tally(totals, null, w, community, sign)
        w = following[w]


def follow_joins(objective, const int[:, ::1] joins, labels):
    """Labels that agree across each join, by the one of its two moves that does not lose."""
    cdef const int[::1] start = objective.start, neighbour = objective.neighbour
    cdef const double[::1] weight = objective.weight
    cdef int size = objective.size, i, u, v, w, arc, home
    result = np.array(labels, np.int32)
    cdef int[::1] label = result  # of a group, at its root
    cdef int[::1] above = np.arange(size, dtype=np.int32)
    cdef int[::1] following = np.arange(size, dtype=np.int32)  # a group's nodes form a ring
    cdef long long[::1] volume = np.diff(objective.start).astype(np.int64) + 1
    cdef Null null = null_of(objective.null)
    cdef Totals totals
    _memory = open_totals(&totals, &null, size, result.max() + 1)
    cdef double gain
    with nogil:
        for u in range(size):
            tally(&totals, &null, u, label[u], 1)
        for i in range(joins.shape[0]):
            u, v = find(above, joins[i, 0]), find(above, joins[i, 1])
            if u == v:
                continue
            if joins[i, 2] and label[u] != label[v]:
                if volume[u] > volume[v]:  # if either move loses, the other gains
                    u, v = v, u
                tally_group(&totals, &null, following, u, label[u], -1)
                gain, w = 0, u
                while True:
                    for arc in range(start[w], start[w + 1]):
                        home = find(above, neighbour[arc])
                        if home != u:
                            home = label[home]
                            gain += weight[arc] * ((home == label[v]) - (home == label[u]))
                    gain -= against(&totals, &null, w, label[v])
                    gain += against(&totals, &null, w, label[u])
                    w = following[w]
                    if w == u:
                        break
                tally_group(&totals, &null, following, u, label[u], 1)
                if gain < 0:
                    u, v = v, u
            if label[u] != label[v]:
                tally_group(&totals, &null, following, u, label[u], -1)
                tally_group(&totals, &null, following, u, label[v], 1)
            above[u] = v
            volume[v] += volume[u]
            following[u], following[v] = following[v], following[u]
        for u in range(size):
            label[u] = label[find(above, u)]
    return result
