"""A Markov chain on the simple graphs that have the same degrees, for two kinds of edge.

Each move is as likely as its reverse, and a trial that fails counts as a step. So the chain tends
to the uniform distribution. Counting only successes would favour the graphs that allow many moves.
"""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from ...base._random cimport below, scramble

cdef enum:
    FREE = -1  # in place of an edge's number, for a pair that has none
    LONGEST = 3  # edges in a move


cdef struct Slot:
    int64_t pair
    int edge


cdef struct Graph:
    int *source
    int *target
    int split  # the edges below this number are of one kind, and the rest of the other
    bint oriented
    Slot *slots  # a hash table of the edges, with linear probing
    uint64_t mask


cdef inline int64_t key(Graph *graph, int u, int v) noexcept nogil:
    if not graph.oriented and u > v:
        u, v = v, u
    return <int64_t>u << 32 | v


cdef inline bint same_kind(Graph *graph, int one, int other) noexcept nogil:
    return (one < graph.split) == (other < graph.split)


cdef inline uint64_t find(Graph *graph, int64_t pair) noexcept nogil:
    """The slot that holds the pair, or else the free one that would."""
    cdef uint64_t at = scramble(pair) & graph.mask
    while graph.slots[at].edge != FREE and graph.slots[at].pair != pair:
        at = (at + 1) & graph.mask
    return at


cdef inline int edge_between(Graph *graph, int u, int v) noexcept nogil:
    return graph.slots[find(graph, key(graph, u, v))].edge


cdef inline void place(Graph *graph, int edge, int u, int v) noexcept nogil:
    """Put an edge on a pair, in place of any that is there."""
    cdef int64_t pair = key(graph, u, v)
    graph.slots[find(graph, pair)] = Slot(pair, edge)
    graph.source[edge], graph.target[edge] = u, v


cdef inline void vacate(Graph *graph, int u, int v) noexcept nogil:
    """Free a pair's slot, and move up those that had to pass it (Knuth's Algorithm R)."""
    cdef uint64_t hole = find(graph, key(graph, u, v)), at = (hole + 1) & graph.mask, home
    while graph.slots[at].edge != FREE:
        home = scramble(graph.slots[at].pair)
        if ((at - home) & graph.mask) >= ((at - hole) & graph.mask):
            graph.slots[hole], hole = graph.slots[at], at
        at = (at + 1) & graph.mask
    graph.slots[hole].edge = FREE


cdef inline void pass_heads(
    Graph *graph, int count, const int *edge, const int *tail, const int *head
) noexcept nogil:
    """Give each of these edges the next one's head, if the graph stays simple.

    The new pairs must all be free, or all have edges of the other kind, which take the old pairs.
    """
    cdef int displaced[LONGEST]
    cdef int i, following
    for i in range(count):
        following = head[(i + 1) % count]
        if tail[i] == following:
            return
        displaced[i] = edge_between(graph, tail[i], following)
        if (displaced[i] == FREE) != (displaced[0] == FREE):
            return
        if displaced[i] != FREE and same_kind(graph, displaced[i], edge[0]):
            return
    for i in range(count):
        if displaced[i] == FREE:
            vacate(graph, tail[i], head[i])
        else:
            place(graph, displaced[i], tail[i], head[i])
        place(graph, edge[i], tail[i], head[(i + 1) % count])


cdef inline void try_move(Graph *graph, int one, int other, bint turned) noexcept nogil:
    """Swap the heads of two edges of one kind or, if they lie on a directed triangle, reverse it.

    Swaps alone cannot always reverse one (Rao, Jana and Bandyopadhyay).
    """
    cdef int edge[LONGEST]
    cdef int tail[LONGEST]
    cdef int head[LONGEST]
    edge[0], tail[0], head[0] = one, graph.source[one], graph.target[one]
    edge[1], tail[1], head[1] = other, graph.source[other], graph.target[other]
    if turned:
        tail[1], head[1] = head[1], tail[1]
    if not graph.oriented or head[0] != tail[1]:
        pass_heads(graph, 2, edge, tail, head)
        return
    edge[2], tail[2], head[2] = edge_between(graph, head[1], tail[0]), head[1], tail[0]
    if edge[2] != FREE and same_kind(graph, edge[2], one):
        pass_heads(graph, 3, edge, tail, head)


def rewire(
    int[::1] source, int[::1] target, int split, bint oriented, int64_t trials, uint64_t seed
):
    """Take so many steps from these distinct edges, none a loop, whose ends change in place.

    Those before `split` are of one kind, and the rest of the other.
    """
    cdef int count = source.shape[0], edge, one, other
    if count < 2:
        return
    cdef int64_t slots = 1 << (3 * <object>count).bit_length()  # at most a third are taken
    cdef int64_t[:, ::1] table = np.full((slots, 2), FREE, np.int64)
    cdef Graph graph = Graph(
        &source[0], &target[0], split, oriented, <Slot *>&table[0, 0], slots - 1
    )
    with nogil:
        for edge in range(count):
            place(&graph, edge, source[edge], target[edge])
        for _ in range(trials):
            one = below(&seed, count)
            if one < split:
                other = below(&seed, split)
            else:
                other = split + below(&seed, count - split)
            try_move(&graph, one, other, not oriented and below(&seed, 2))
