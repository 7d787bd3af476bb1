# A binary min-heap of nodes whose keys can change. `place` is -1 for a node that is not in it.

cdef struct Heap:
    int size
    int *node
    int *place
    double *key


cdef inline void settle(Heap *heap, int node, int at) noexcept nogil:
    """Put `node` where it belongs, starting from the hole at `at`."""
    cdef double key = heap.key[node]
    cdef int other
    while at > 0 and heap.key[heap.node[(at - 1) // 2]] > key:
        other = (at - 1) // 2
        heap.node[at] = heap.node[other]
        heap.place[heap.node[at]] = at
        at = other
    while 2 * at + 1 < heap.size:
        other = 2 * at + 1
        if other + 1 < heap.size and heap.key[heap.node[other + 1]] < heap.key[heap.node[other]]:
            other += 1
        if heap.key[heap.node[other]] >= key:
            break
        heap.node[at] = heap.node[other]
        heap.place[heap.node[at]] = at
        at = other
    heap.node[at] = node
    heap.place[node] = at


cdef inline void push(Heap *heap, int node, double key) noexcept nogil:
    """Insert a node, or change its key."""
    heap.key[node] = key
    if heap.place[node] < 0:
        heap.place[node] = heap.size
        heap.size += 1
    settle(heap, node, heap.place[node])


cdef inline int pop(Heap *heap) noexcept nogil:
    cdef int top = heap.node[0]
    heap.size -= 1
    if heap.size:
        settle(heap, heap.node[heap.size], 0)
    heap.place[top] = -1
    return top
