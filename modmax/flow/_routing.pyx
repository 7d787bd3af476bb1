"""Sending each source's demand down a tree of short paths.

Any tree gives a valid flow, so the search trades exactness for speed: distances are small integers,
and within one bucket of the queue it goes breadth first. Whether an arc improves a path is close
to a coin toss, so the loops write every candidate and count the good ones, without branching.
"""

import numpy as np

from libc.stdint cimport uint16_t

from ..problem._null cimport Null, between, null_of

cdef extern from *:
    void prefetch "__builtin_prefetch" (const void *) nogil

cdef enum:
    BITS = 15
    FAR = 1 << BITS  # a length of 1; two bytes each keep large networks' distances in the cache
    SETTLED = 0  # the distance of a node in the tree, which no path improves
    NODE_ARCS = 10  # settling a node and sending to it take as long as scanning so many arcs
    ROWS_AHEAD = 4  # how early to ask for memory, which halves the time on a million edges
    EDGES_AHEAD = 16


cdef struct Path:
    int parent  # the path that this one extends
    int by  # the last step: an arc until the path is queued, then its edge
    int node, distance
    int next  # in the same bucket


cdef class Router:
    """One task's own lengths and loads, and the space for its searches."""

    cdef const int[::1] start, neighbour, edge
    cdef Null demand  # it points into the network, which outlives this
    cdef const double[::1] mass, share
    cdef const float[::1] slope
    cdef const uint16_t[::1] shortest
    cdef uint16_t[::1] length, distance
    cdef int[::1] bucket, tree, growing
    cdef double[::1] carried, load
    cdef Path[::1] paths
    cdef int shift  # from a distance to its bucket
    cdef Py_ssize_t made, settled
    cdef long long arcs  # scanned, with other work counted as so many more

    def __init__(self, network, length, shortest, slope, int shift):
        self.start, self.neighbour, self.edge = network.start, network.neighbour, network.edge
        self.demand = null_of(network.demand)
        self.mass, self.share = network.mass, network.share
        self.length, self.shortest, self.slope = length.copy(), shortest, slope
        self.load, self.distance = np.zeros(len(length)), np.full(len(shortest), FAR, np.uint16)
        self.shift, self.bucket = shift, np.full(FAR >> shift, -1, np.int32)
        self.tree, self.growing = np.empty((2, len(shortest) + 1), np.int32)
        # An edge makes a path at most once. The source and a rejected candidate make two more.
        self.paths = np.empty(len(length) + 2, "i,i,i,i,i")
        self.carried = np.empty(len(length) + 2)

    cdef void search(self, int source) noexcept nogil:
        """List in `tree` a path to each node nearer than 1, parents before their children."""
        cdef int bucket
        cdef Py_ssize_t made
        self.paths[0] = Path(parent=0, by=0, node=source, distance=SETTLED + 1, next=-1)
        self.distance[source], self.bucket[0], self.made, self.settled = SETTLED + 1, 0, 1, 0
        for bucket in range(self.bucket.shape[0]):
            while self.bucket[bucket] >= 0:
                made = self.made
                self.extend(self.settle(bucket))
                self.enqueue(made)
        self.arcs += NODE_ARCS * self.settled + self.bucket.shape[0] // 4

    cdef inline Py_ssize_t settle(self, int bucket) noexcept nogil:
        """Empty a bucket into the tree, and list in `growing` the paths that can go further."""
        cdef Py_ssize_t at = self.bucket[bucket], settled = self.settled, count = 0
        cdef Path path
        cdef int best
        self.bucket[bucket] = -1
        while at >= 0:
            path = self.paths[at]
            best = self.distance[path.node] == path.distance
            self.distance[path.node] *= 1 - best
            self.tree[settled], self.growing[count], self.carried[at] = at, at, 0
            settled += best
            count += best & (path.distance + self.shortest[path.node] < FAR)
            at = path.next
        self.settled = settled
        return count

    cdef inline void extend(self, Py_ssize_t count) noexcept nogil:
        """Add each path that goes one arc beyond a growing one and beats those queued."""
        cdef Py_ssize_t made = self.made, i, at, arc, u
        cdef int here
        for i in range(count):
            u = self.paths[self.growing[min(i + ROWS_AHEAD, count - 1)]].node
            prefetch(&self.neighbour[self.start[u]])
            prefetch(&self.neighbour[self.start[u + 1] - 1])
            prefetch(&self.edge[self.start[u]])
            prefetch(&self.edge[self.start[u + 1] - 1])
            at = self.growing[i]
            u, here = self.paths[at].node, self.paths[at].distance
            self.arcs += self.start[u + 1] - self.start[u]
            for arc in range(self.start[u], self.start[u + 1]):
                self.paths[made].parent, self.paths[made].by = at, arc
                made += here + self.length[self.edge[arc]] < self.distance[self.neighbour[arc]]
        self.made = made

    cdef inline void enqueue(self, Py_ssize_t first) noexcept nogil:
        """Complete the paths from `first` on, and put each in its bucket."""
        cdef Py_ssize_t at, bucket
        cdef Path *path
        for at in range(first, self.made):
            path = &self.paths[at]
            path.node, path.by = self.neighbour[path.by], self.edge[path.by]
            path.distance = self.paths[path.parent].distance + self.length[path.by]
            self.distance[path.node] = min(<int>self.distance[path.node], path.distance)
            bucket = path.distance >> self.shift
            path.next, self.bucket[bucket] = self.bucket[bucket], at

    cdef double send(self, int source) noexcept nogil:
        """Send this visit's share of each pair's demand down the tree, and return the total."""
        cdef double mass = self.mass[source], share = self.share[source], routed = 0, flow, longer
        cdef Py_ssize_t i, ahead
        cdef Path path
        for i in range(self.settled - 1, 0, -1):
            ahead = self.paths[self.tree[max(i - EDGES_AHEAD, 1)]].by
            prefetch(&self.load[ahead])
            prefetch(&self.slope[ahead])
            path = self.paths[self.tree[i]]
            flow = between(&self.demand, source, path.node)
            flow *= share * mass / (mass + self.mass[path.node])
            routed += flow
            flow += self.carried[self.tree[i]]
            self.carried[path.parent] += flow
            self.load[path.by] += flow
            # Lengthen the edge at once, or the task's later sources would all overload it.
            longer = self.length[path.by] + self.slope[path.by] * flow * <double>FAR
            self.length[path.by] = <int>min(longer, <double>FAR)
            self.distance[path.node] = FAR
        self.distance[source] = FAR
        return routed


def quantise(network, const float[::1] lengths, float penalty):
    cdef const int[::1] start = network.start, edge = network.edge
    cdef Py_ssize_t size = start.shape[0] - 1, e, u, arc
    integers, minima = np.empty(lengths.shape[0], np.uint16), np.empty(size, np.uint16)
    cdef uint16_t[::1] length = integers, shortest = minima
    cdef uint16_t least
    with nogil:
        for e in range(lengths.shape[0]):
            length[e] = <int>min((lengths[e] + penalty) * <float>FAR, <float>FAR)
        for u in range(size):
            least = FAR
            for arc in range(start[u], start[u + 1]):
                least = min(least, length[edge[arc]])
            shortest[u] = least
    return integers, minima


def route(network, const int[::1] sources, length, shortest, slope, int levels, double limit):
    cdef Router router = Router(network, length, shortest, slope, BITS - levels)
    cdef double routed = 0
    cdef int done = 0
    with nogil:
        while done < sources.shape[0] and router.arcs < limit:
            router.search(sources[done])
            routed += router.send(sources[done])
            done += 1
    return done, routed, np.asarray(router.load), router.arcs
