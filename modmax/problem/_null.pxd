# The null term as kernels see it. null.py says what it is.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytearray cimport PyByteArray_AS_STRING


cdef struct Null:
    int rank  # the number of factors
    bint full  # whether every node has a share in every factor
    const int *first
    const int *factor
    const double *left
    const double *right


cdef struct Share:
    int factor
    double left, right


cdef struct Total:
    long long key
    double sum
    int shares  # none, if the place is free


cdef struct Totals:  # for each community and factor, the sum of `right`
    double *table  # with a place for each, or NULL if most places would be empty
    Total *hashed
    size_t mask


cdef inline const void *address(array) except? NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef const void *start = view.buf
    PyBuffer_Release(&view)
    return start


cdef inline Null null_of(term) except *:
    """It points into the NullTerm, which the caller must keep."""
    return Null(
        term.rank,
        term.full,
        <const int *>address(term._first),
        <const int *>address(term._factor),
        <const double *>address(term._left),
        <const double *>address(term._right),
    )


cdef inline int shares(const Null *null, int u) noexcept nogil:
    return null.rank if null.full else null.first[u + 1] - null.first[u]


cdef inline Share share(const Null *null, int u, int i) noexcept nogil:
    """The i-th of u's shares, which are in order of factor."""
    cdef Py_ssize_t at = <Py_ssize_t>u * null.rank + i if null.full else null.first[u] + i
    return Share(i if null.full else null.factor[at], null.left[at], null.right[at])


cdef inline double between(const Null *null, int u, int w) noexcept nogil:
    """The null term of a pair."""
    if null.rank == 1 and null.full:
        return null.left[u] * null.right[w]
    cdef int at, other = null.first[w], end = null.first[w + 1]
    cdef double total = 0
    for at in range(null.first[u], null.first[u + 1]):
        while other < end and null.factor[other] < null.factor[at]:
            other += 1
        if other < end and null.factor[other] == null.factor[at]:
            total += null.left[at] * null.right[other]
    return total


cdef inline bytearray open_totals(Totals *totals, const Null *null, int nodes, int communities):
    """Start with all communities empty, and return the memory, which the caller must keep."""
    cdef size_t places = <size_t>communities * null.rank, used = null.first[nodes], hashed = 2
    while hashed < 2 * used:
        hashed *= 2
    cdef bint tabled = places <= 16 * used + 100_000  # a table is quicker, while it is small
    memory = bytearray(places * sizeof(double) if tabled else hashed * sizeof(Total))
    cdef char *start = PyByteArray_AS_STRING(memory)
    totals.table, totals.hashed, totals.mask = NULL, <Total *>start, hashed - 1
    if tabled:
        totals.table = <double *>start
    return memory


cdef inline size_t home(const Totals *totals, long long key) noexcept nogil:
    return (<unsigned long long>key * 0x9E3779B97F4A7C15ULL >> 32) & totals.mask


cdef inline size_t place_of(const Totals *totals, long long key) noexcept nogil:
    """By linear probing: where the key is, or else the free place at which it would be."""
    cdef size_t place = home(totals, key)
    while totals.hashed[place].shares and totals.hashed[place].key != key:
        place = (place + 1) & totals.mask
    return place


cdef inline void vacate(Totals *totals, size_t free) noexcept nogil:
    """Move up each later key that a free place would hide from its search."""
    cdef size_t mask = totals.mask, place = (free + 1) & mask
    while totals.hashed[place].shares:
        if (place - home(totals, totals.hashed[place].key)) & mask >= (place - free) & mask:
            totals.hashed[free], free = totals.hashed[place], place
        place = (place + 1) & mask
    totals.hashed[free] = Total(0, 0, 0)


cdef inline void tally(
    Totals *totals, const Null *null, int u, int community, int sign
) noexcept nogil:
    """Count u into a community if the sign is 1, and out of it if it is −1."""
    cdef long long key
    cdef size_t place
    cdef int at
    for at in range(null.first[u], null.first[u + 1]):
        key = <long long>community * null.rank + null.factor[at]
        if totals.table:
            totals.table[key] += sign * null.right[at]
            continue
        place = place_of(totals, key)
        totals.hashed[place].key = key
        totals.hashed[place].sum += sign * null.right[at]
        totals.hashed[place].shares += sign
        if not totals.hashed[place].shares:
            vacate(totals, place)


cdef inline double against(
    const Totals *totals, const Null *null, int u, int community
) noexcept nogil:
    """The null terms between u and all in a community, which may include u."""
    if null.rank == 1 and null.full:
        return null.left[u] * totals.table[community]
    cdef long long key
    cdef double total = 0
    cdef int at
    for at in range(null.first[u], null.first[u + 1]):
        key = <long long>community * null.rank + null.factor[at]
        total += null.left[at] * (
            totals.table[key] if totals.table else totals.hashed[place_of(totals, key)].sum
        )
    return total
