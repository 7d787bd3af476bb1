from libc.stdint cimport uint64_t

cdef enum:
    CROWD = 0  # in place of a star's number of centres
    FOREST = -1

# Σ y[plus entries] − Σ y[the other entries] ≤ rhs. Only what a sweep reads is here.
cdef struct Row:
    double multiplier
    float rhs
    float stride  # how far the multiplier moves for each unit of violation
    int plus
    int length

cdef struct Shape:
    uint64_t key
    int centres
    int size

cdef struct Store:
    Row *row
    Shape *shape
    int *entry  # the pairs of all rows, one row after another
    int *node  # and likewise their nodes
    Py_ssize_t row_room, shape_room, entry_room, node_room

cdef struct Ends:
    int one
    int other

# An open-addressing table of positions; -1 marks a free cell.
cdef struct Table:
    int *cell
    uint64_t mask


cdef class CutPool:
    cdef readonly int size, pairs, rows
    cdef readonly Py_ssize_t entries
    cdef int fewest, most
    cdef Py_ssize_t nodes
    cdef Ends *ends
    cdef Py_ssize_t ends_room
    cdef Store store, spare
    cdef Table pair_table, row_table

    cdef int slot(self, int u, int w) except -1 nogil
    cdef int add(self, int centres, const int *nodes, int size, double multiplier) except -1 nogil
    cdef int index_pairs(self) except -1 nogil
    cdef int index_rows(self) except -1 nogil
