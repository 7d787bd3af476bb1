"""Moves of single nodes between communities."""

import numpy as np

from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint64_t

from ..base._heap cimport Heap, pop, push
from ..base._random cimport shuffled, uniform
from ..problem._null cimport (
    Null, Totals, against, between, null_of, open_totals, share, shares, tally,
)

# A gain smaller than this share of the terms that make it up is a tie, and ties must not cycle.
cdef double TIE = 1e-11
# Weights of both signs can cancel, and leave the rounding error of numbers as large as 1.
cdef double LEAST_MAGNITUDE = 1e-4
# A community that no edge leads to can be the best one. Up to this many, all are looked at.
cdef int FEW_COMMUNITIES = 64
# One move can put the keys of all a hub's leaves out of date. This many count as one idle move.
cdef int STALE_PER_MOVE = 32


cdef class Mover:
    cdef const int[::1] start, neighbour
    cdef const double[::1] weight
    cdef Null null
    cdef Totals totals
    cdef object memory  # into which those two point
    cdef int size, fewest, most, count
    cdef bint scan_all
    cdef uint64_t state
    cdef int[::1] label, members, touched, order
    cdef int[::1] ordered, rank  # the communities in use come first; `rank` is the inverse
    cdef double[::1] link  # scratch: the weight from one node to each community
    cdef double largest_total  # the scale of the rounding error that moves leave in `totals`
    cdef double gain, magnitude  # of the move that `best_move` last chose, and of its terms

    def __init__(self, objective, labels, int fewest, int most, bint scan_all, uint64_t seed):
        self.start, self.neighbour = objective.start, objective.neighbour
        self.weight, self.size = objective.weight, objective.size
        self.null = null_of(objective.null)
        self.memory = objective.null, open_totals(&self.totals, &self.null, self.size, self.size)
        self.fewest, self.most, self.scan_all, self.state = fewest, most, scan_all, seed
        cdef int[:, ::1] block = np.zeros((6, self.size + 1), np.int32)
        self.label, self.members, self.touched = block[0], block[1], block[2]
        self.order, self.ordered, self.rank = block[3], block[4], block[5]
        self.link = np.zeros(self.size)
        cdef const int[::1] given = labels
        cdef int u, k
        for u in range(self.size):
            if not 0 <= given[u] < self.size:
                raise ValueError("a label is out of range")
            self.ordered[u] = self.rank[u] = u
        for u in range(self.size):
            self.enter(u, given[u])
            for k in range(shares(&self.null, u)):
                self.largest_total += fabs(share(&self.null, u, k).right)

    def labels(self):
        result = np.empty(self.size, np.int32)
        cdef int[::1] out = result
        cdef int u
        for u in range(self.size):
            out[u] = self.rank[self.label[u]]
        return result

    def communities(self):
        return self.count

    cdef inline void put_at(self, int community, int place) noexcept nogil:
        cdef int other = self.ordered[place]
        self.ordered[self.rank[community]], self.rank[other] = other, self.rank[community]
        self.ordered[place], self.rank[community] = community, place

    cdef inline void enter(self, int u, int community) noexcept nogil:
        if self.members[community] == 0:
            self.put_at(community, self.count)
            self.count += 1
        self.members[community] += 1
        self.label[u] = community
        tally(&self.totals, &self.null, u, community, 1)

    cdef inline void move(self, int u, int community) noexcept nogil:
        cdef int old = self.label[u]
        tally(&self.totals, &self.null, u, old, -1)
        self.enter(u, community)
        self.members[old] -= 1
        if self.members[old] == 0:
            self.count -= 1
            self.put_at(old, self.count)

    cdef inline double expected(self, int u, int community) noexcept nogil:
        return against(&self.totals, &self.null, u, community)

    cdef inline int gather(self, int u) noexcept nogil:
        """Sum u's weights by community into `link`, and list those communities in `touched`."""
        cdef int arc, community, found = 0
        for arc in range(self.start[u], self.start[u + 1]):
            community = self.label[self.neighbour[arc]]
            self.touched[found] = community
            found += self.link[community] == 0
            self.link[community] += self.weight[arc]
        return found

    cdef int best_move(self, int u) noexcept nogil:
        """The best other community for u, even at a loss, or -1 if it may not move."""
        cdef int own = self.label[u], best = -1, i, community, found
        cdef double value, top = -INFINITY, held, linked
        if self.members[own] == 1 and self.count <= self.fewest:
            self.gain = -INFINITY
            return -1
        found = self.gather(u)
        linked = self.link[own]
        held = self.expected(u, own) - between(&self.null, u, u)
        if self.members[own] > 1 and self.count < self.most:
            best, top = self.ordered[self.count], 0
        if self.scan_all and self.count <= FEW_COMMUNITIES:
            for i in range(self.count):
                community = self.ordered[i]
                value = self.link[community] - self.expected(u, community)
                if value > top and community != own:
                    best, top = community, value
        else:
            for i in range(found):
                community = self.touched[i]
                value = self.link[community] - self.expected(u, community)
                if value > top and community != own:
                    best, top = community, value
        for i in range(found):
            self.link[self.touched[i]] = 0
        self.gain = top - linked + held
        self.magnitude = LEAST_MAGNITUDE + fabs(top) + fabs(linked)
        for i in range(shares(&self.null, u)):
            self.magnitude += share(&self.null, u, i).left * self.largest_total
        return best

    def move_nodes(self):
        """Make moves that gain until there are none, revisiting the neighbours of each."""
        cdef signed char[::1] waiting = np.ones(self.size, np.int8)
        cdef int head = 0, length = self.size, u, v, arc, target, tail
        with nogil:
            shuffled(&self.state, &self.order[0], self.size)
            while length:
                u = self.order[head]
                head = head + 1 if head + 1 < self.size else 0
                length -= 1
                waiting[u] = False
                target = self.best_move(u)
                if target < 0 or self.gain <= TIE * self.magnitude:
                    continue
                self.move(u, target)
                for arc in range(self.start[u], self.start[u + 1]):
                    v = self.neighbour[arc]
                    if not waiting[v] and (self.label[v] != target or self.weight[arc] < 0):
                        tail = head + length
                        self.order[tail if tail < self.size else tail - self.size] = v
                        waiting[v] = True
                        length += 1

    def refine(self, const int[::1] within, double noise):
        """Leiden's refinement: each lone node joins the best subcommunity in its community."""
        cdef int i, j, u, v, arc, found, best, community
        cdef double value, top
        with nogil:
            shuffled(&self.state, &self.order[0], self.size)
            for i in range(self.size):
                u = self.order[i]
                if self.members[self.label[u]] > 1:
                    continue
                found, best, top = 0, -1, 0
                for arc in range(self.start[u], self.start[u + 1]):
                    v = self.neighbour[arc]
                    community = self.label[v]
                    self.touched[found] = community
                    found += (self.link[community] == 0) & (within[v] == within[u])
                    self.link[community] += self.weight[arc] * (within[v] == within[u])
                for j in range(found):
                    community = self.touched[j]
                    value = self.link[community] - self.expected(u, community)
                    value *= 1 - noise * uniform(&self.state)
                    self.link[community] = 0
                    if value > top:
                        best, top = community, value
                if best >= 0:
                    self.move(u, best)

    def kernighan_lin(self, int patience, bint exact):
        """One pass, which returns its gain. Unless `exact`, the heap's keys are only estimates."""
        cdef int[:, ::1] block = np.full((5, self.size), -1, np.int32)
        cdef int[::1] mover = block[0], origin = block[1], moved = block[2]
        cdef double[::1] key = np.empty(self.size)
        cdef Heap heap = Heap(0, &block[3, 0], &block[4, 0], &key[0])
        cdef int i, u, v, arc, target, made = 0, kept = 0, stale = 0
        cdef double running = 0, best = 0, magnitudes = 0
        with nogil:
            shuffled(&self.state, &self.order[0], self.size)
            for i in range(self.size):
                self.offer(&heap, self.order[i])
            while heap.size and made - kept + stale // STALE_PER_MOVE < patience:
                u = pop(&heap)
                target = self.best_move(u)
                if heap.size and -self.gain > key[heap.node[0]]:  # its key was out of date
                    push(&heap, u, -self.gain)
                    stale += 1
                    continue
                if target < 0:
                    break
                running += self.gain
                magnitudes += self.magnitude
                mover[made], origin[made], moved[u] = u, self.label[u], 1
                made += 1
                self.move(u, target)
                if running > best + TIE * magnitudes:
                    best, kept, magnitudes, stale = running, made, 0, 0
                if exact:
                    for v in range(self.size):
                        if moved[v] < 0:
                            self.offer(&heap, v)
                else:
                    for arc in range(self.start[u], self.start[u + 1]):
                        v = self.neighbour[arc]
                        if moved[v] < 0:
                            self.raise_key(&heap, v, u, arc, origin[made - 1])
            for i in range(made - 1, kept - 1, -1):
                self.move(mover[i], origin[i])
        return best

    cdef inline void offer(self, Heap *heap, int u) noexcept nogil:
        self.best_move(u)
        push(heap, u, -self.gain)

    cdef inline void raise_key(self, Heap *heap, int v, int u, int arc, int origin) noexcept nogil:
        """Raise v's key by the most that u's move along `arc` can have helped it."""
        cdef double weight = self.weight[arc], lift = fabs(weight)
        if self.label[v] == origin:
            lift = max(2 * weight, 0)
        elif self.label[v] == self.label[u]:
            lift = max(-2 * weight, 0)
        if lift:
            push(heap, v, heap.key[v] - lift)
