"""Moves of single nodes between communities."""

import numpy as np

from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint64_t

from ..base._heap cimport Heap, pop, push
from ..base._random cimport below, shuffled, uniform
from ..base._simd cimport prefetch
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
# A node whose community breaks a limit on size also tries so many that are drawn at random.
cdef int STRANGERS = 4

cdef enum:
    AHEAD = 4  # turns by which each step of a node's memory is asked for early
    CHAIN_MOVES = 8  # longer ejection chains seldom close with a gain
    CHAINS_AT_ONCE = 4096  # between two looks at the budget
    CHAIN_CHOICES = 12  # nodes that are tried for each move of a chain


cdef struct Move:
    int node, community
    double gain


cdef struct Queues:  # a linked list of nodes for each community, which −1 ends
    int *first
    int *after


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
    cdef signed char[::1] waiting  # whether each node is in the queue of `move_nodes`
    cdef int head, length  # of that queue, which goes round in `order`
    cdef bint sized
    cdef const int[::1] size_of
    cdef int[::1] load  # the size of each community
    cdef int least, largest
    cdef double price

    def __init__(
        self, objective, labels, int fewest, int most, bint scan_all, uint64_t seed, sizes=None
    ):
        self.start, self.neighbour = objective.start, objective.neighbour
        self.weight, self.size = objective.weight, objective.size
        self.null = null_of(objective.null)
        self.memory = objective.null, open_totals(&self.totals, &self.null, self.size, self.size)
        self.fewest, self.most, self.scan_all, self.state = fewest, most, scan_all, seed
        cdef int[:, ::1] block = np.zeros((6, self.size + 1), np.int32)
        self.label, self.members, self.touched = block[0], block[1], block[2]
        self.order, self.ordered, self.rank = block[3], block[4], block[5]
        self.link = np.zeros(self.size)
        self.sized = sizes is not None
        if self.sized:
            self.size_of, self.load = sizes.of, np.zeros(self.size + 1, np.int32)
            self.least, self.largest, self.price = sizes.least, sizes.largest, sizes.price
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
        if self.sized:
            self.load[community] += self.size_of[u]
        tally(&self.totals, &self.null, u, community, 1)

    cdef inline void move(self, int u, int community) noexcept nogil:
        cdef int old = self.label[u]
        tally(&self.totals, &self.null, u, old, -1)
        self.enter(u, community)
        self.members[old] -= 1
        if self.sized:
            self.load[old] -= self.size_of[u]
        if self.members[old] == 0:
            self.count -= 1
            self.put_at(old, self.count)

    cdef inline double expected(self, int u, int community) noexcept nogil:
        return against(&self.totals, &self.null, u, community)

    cdef inline double misfit(self, int load) noexcept nogil:
        """The square of the distance from a size to the nearest that is allowed, or to 0."""
        cdef double distance = max(load - self.largest, min(load, self.least - load), 0)
        return distance * distance

    cdef inline double worsening(self, int community, int change) noexcept nogil:
        return self.misfit(self.load[community] + change) - self.misfit(self.load[community])

    cdef inline double toll(self, int u, int community) noexcept nogil:
        """What the limits on size charge for a move."""
        cdef int size = self.size_of[u]
        cdef double leaving = self.worsening(self.label[u], -size)
        if self.price < INFINITY:
            return self.price * (leaving + self.worsening(community, size))
        return INFINITY if leaving > 0 or self.misfit(self.load[community] + size) else 0

    cdef inline void consider(self, int u, int community, Move *best) noexcept nogil:
        """Take a community if u's `link` to it, less its null terms and toll, is the best yet."""
        cdef double value = self.link[community] - self.expected(u, community)
        if self.sized:
            value -= self.toll(u, community)
        if value > best.gain and community != self.label[u]:
            best.community, best.gain = community, value

    cdef inline int gather(self, int u) noexcept nogil:
        """Sum u's weights by community into `link`, and list those communities in `touched`."""
        cdef int arc, community, found = 0
        for arc in range(self.start[u], self.start[u + 1]):
            community = self.label[self.neighbour[arc]]
            self.touched[found] = community
            found += self.link[community] == 0
            self.link[community] += self.weight[arc]
        return found

    cdef int best_move(self, int u, int only=-1) noexcept nogil:
        """The best other community for u, even at a loss, or -1 if it may not move."""
        cdef int own = self.label[u], i, found
        cdef Move best = Move(u, -1, -INFINITY)
        cdef double held, linked
        if self.members[own] == 1 and self.count <= self.fewest:
            self.gain = -INFINITY
            return -1
        found = self.gather(u)
        linked = self.link[own]
        held = self.expected(u, own) - between(&self.null, u, u)
        if self.members[own] > 1 and self.count < self.most and only < 0:
            best.gain = -self.toll(u, self.ordered[self.count]) if self.sized else 0
            best.community = self.ordered[self.count] if best.gain > -INFINITY else -1
        if only >= 0:
            self.consider(u, only, &best)
        elif self.scan_all and self.count <= FEW_COMMUNITIES:
            for i in range(self.count):
                self.consider(u, self.ordered[i], &best)
        else:
            for i in range(found):
                self.consider(u, self.touched[i], &best)
            if self.sized and self.misfit(self.load[own]):
                for _ in range(STRANGERS):
                    self.consider(u, self.ordered[below(&self.state, self.count)], &best)
        for i in range(found):
            self.link[self.touched[i]] = 0
        self.gain = best.gain - linked + held
        self.magnitude = LEAST_MAGNITUDE + fabs(best.gain) + fabs(linked)
        for i in range(shares(&self.null, u)):
            self.magnitude += share(&self.null, u, i).left * self.largest_total
        return best.community

    def move_nodes(self, double arcs=INFINITY):
        """Make moves that gain, revisiting the neighbours of each. Return whether none is left."""
        if not self.length:
            self.waiting, self.head, self.length = np.ones(self.size, np.int8), 0, self.size
            shuffled(&self.state, &self.order[0], self.size)
        cdef signed char[::1] waiting = self.waiting
        cdef int head = self.head, length = self.length, u, v, arc, target, tail
        with nogil:
            while length and arcs > 0:
                self.look_ahead(head)
                u = self.order[head]
                head = head + 1 if head + 1 < self.size else 0
                length -= 1
                waiting[u] = False
                arcs -= 1 + self.start[u + 1] - self.start[u]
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
        self.head, self.length = head, length
        return not length

    cdef inline void look_ahead(self, int turn) noexcept nogil:
        """Nodes come in random order, so on a large network each would wait for its memory."""
        cdef int u, arc
        if turn + 2 * AHEAD < self.size:
            u = self.order[turn + 2 * AHEAD]
            prefetch(&self.start[u])
            prefetch(&self.label[u])
            u = self.order[turn + AHEAD]
            for arc in range(self.start[u], min(self.start[u + 1], self.start[u] + 24), 8):
                prefetch(&self.neighbour[arc])
                prefetch(&self.weight[arc])

    def refine(self, const int[::1] within, double noise):
        """Leiden's refinement: each lone node joins the best subcommunity in its community."""
        cdef int i, j, u, v, arc, found, best, community
        cdef double value, top
        with nogil:
            shuffled(&self.state, &self.order[0], self.size)
            for i in range(self.size):
                self.look_ahead(i)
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
                self.look_ahead(i)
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

    def eject(self, spent):
        """Start a chain from each move that only a limit on size forbids, and return the gain."""
        cdef int[:, ::1] block = np.full((6, self.size + 1), -1, np.int32)
        cdef int[::1] wish = block[0], moved = block[1]
        cdef Queues leaving = Queues(&block[2, 0], &block[3, 0])
        cdef Queues joining = Queues(&block[4, 0], &block[5, 0])
        cdef double[::1] wanted = np.empty(self.size)
        cdef double gained = 0
        cdef int i, u
        with nogil:
            self.price = 0
            for u in range(self.size):
                wish[u] = self.best_move(u)
                wanted[u] = self.gain
        cdef Py_ssize_t[::1] rising = np.argsort(wanted, kind="stable")
        with nogil:
            for i in range(self.size):
                u = rising[i]
                leaving.after[u], leaving.first[self.label[u]] = leaving.first[self.label[u]], u
                if wish[u] >= 0:
                    joining.after[u], joining.first[wish[u]] = joining.first[wish[u]], u
            for i in range(1, self.size + 1):
                u = rising[self.size - i]
                if wanted[u] <= 0:
                    break
                if i % CHAINS_AT_ONCE == 0:
                    with gil:
                        if spent():
                            break
                if moved[u] < 0:
                    gained += self.chain(u, leaving, joining, &moved[0])
            self.price = INFINITY
        return gained

    cdef double chain(self, int u, Queues leaving, Queues joining, int *moved) noexcept nogil:
        """Move u, and mend the sizes by further moves while the sum gains. Else take all back."""
        cdef Move undo[CHAIN_MOVES]
        cdef Move step = Move(u, self.best_move(u), 0)
        cdef double running = 0, misfit = 0, least = 0
        cdef int made = 0, i, faulty = 0
        step.gain = self.gain
        while step.community >= 0 and running + step.gain > least and made < CHAIN_MOVES:
            u, running = step.node, running + step.gain
            misfit += self.added_misfit(step)
            undo[made], moved[u] = Move(u, self.label[u], 0), 1
            made += 1
            self.best_move(u, step.community)
            least += TIE * self.magnitude
            self.move(u, step.community)
            if not misfit and running > least:
                return running
            for i in range(2 * made):
                u = undo[i // 2].community if i % 2 == 0 else self.label[undo[i // 2].node]
                if self.misfit(self.load[u]):
                    faulty = u
            step = self.mend(
                faulty, leaving if self.load[faulty] > self.largest else joining,
                moved, running - least, misfit,
            )
        for i in range(made - 1, -1, -1):
            self.move(undo[i].node, undo[i].community)
            moved[undo[i].node] = -1
        return 0

    cdef inline double added_misfit(self, Move step) noexcept nogil:
        cdef int size = self.size_of[step.node]
        return self.worsening(self.label[step.node], -size) + self.worsening(step.community, size)

    cdef Move mend(
        self, int faulty, Queues queues, const int *moved, double credit, double misfit
    ) noexcept nogil:
        """A move out of an overfull community, or into a small one, that loses less than `credit`.

        It is the best that ends all `misfit`, or else the best that passes it on.
        """
        cdef Move step, passing = Move(0, -1, -credit), closing = passing
        cdef bint overfull = self.load[faulty] > self.largest
        cdef int v = queues.first[faulty], tried = 0, within_limits
        while v >= 0 and tried < CHAIN_CHOICES:
            for within_limits in range(1 + overfull if moved[v] < 0 else 0):
                self.price = INFINITY if within_limits else 0
                step.node, step.community = v, self.best_move(v, -1 if overfull else faulty)
                step.gain, self.price = self.gain, 0
                if step.gain <= -credit:
                    break
                if self.added_misfit(step) == -misfit and step.gain > closing.gain:
                    closing = step
                elif self.added_misfit(step) <= 0 and step.gain > passing.gain:
                    passing = step
            tried += moved[v] < 0
            v = queues.after[v]
        return closing if closing.community >= 0 else passing
