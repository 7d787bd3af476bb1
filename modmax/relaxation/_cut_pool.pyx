"""The rows of a relaxation, and the pairs that they name."""

import numpy as np

from libc.stdint cimport uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memset

from ..model._random cimport scramble

cdef enum:
    SHAPES = 128

cdef struct Cursor:
    Py_ssize_t row
    Py_ssize_t entry
    Py_ssize_t node


cdef int reserve(void *buffer, Py_ssize_t *room, Py_ssize_t needed, size_t item) except -1 nogil:
    """Grow the array that `buffer` points to."""
    cdef void *grown
    if needed > room[0]:
        grown = realloc((<void **>buffer)[0], (needed + needed // 2 + 64) * item)
        if not grown:
            with gil:
                raise MemoryError
        (<void **>buffer)[0], room[0] = grown, needed + needed // 2 + 64
    return 0


cdef int make_room(Store *store, Cursor end) except -1 nogil:
    reserve(&store.row, &store.row_room, end.row, sizeof(Row))
    reserve(&store.shape, &store.shape_room, end.row, sizeof(Shape))
    reserve(&store.entry, &store.entry_room, end.entry, sizeof(int))
    return reserve(&store.node, &store.node_room, end.node, sizeof(int))


cdef void release(Store *store) noexcept:
    free(store.row)
    free(store.shape)
    free(store.entry)
    free(store.node)


cdef inline void move_on(Cursor *cursor, Row row, Shape shape) noexcept nogil:
    cursor.row += 1
    cursor.entry += row.length
    cursor.node += shape.size


cdef inline int shelf(const Store *store, Cursor at, const int *region) noexcept nogil:
    """Rows of one region share pairs in the cache, and those of one shape branch alike."""
    cdef Shape shape = store.shape[at.row]
    cdef int kind = 8 * min(shape.size, SHAPES // 8 - 1) + (shape.centres & 7)
    return SHAPES * region[store.node[at.node + shape.size // 2]] + kind


cdef int clear(Table *table, Py_ssize_t count) except -1 nogil:
    """Empty a table, and size it so that `count` items leave it mostly free."""
    cdef Py_ssize_t cells = 1024, room = 0
    while cells < 3 * count:
        cells *= 2
    if <uint64_t>cells > table.mask + 1:
        reserve(&table.cell, &room, cells, sizeof(int))
        table.mask = cells - 1
    memset(table.cell, 0xFF, (table.mask + 1) * sizeof(int))
    return 0


cdef inline uint64_t pair_key(int u, int w) noexcept nogil:
    return ((<uint64_t>u << 32 | <uint64_t>w) * 0x9E3779B97F4A7C15ULL) >> 32


cdef inline void place(Table *table, uint64_t key, int position) noexcept nogil:
    while table.cell[key & table.mask] >= 0:
        key += 1
    table.cell[key & table.mask] = position


cdef class CutPool:
    def __cinit__(self, int size, int fewest, int most):
        self.size, self.fewest, self.most = size, fewest, most
        self.index_pairs()
        self.index_rows()

    def __dealloc__(self):
        free(self.ends)
        release(&self.store)
        release(&self.spare)
        free(self.pair_table.cell)
        free(self.row_table.cell)

    cdef int index_pairs(self) except -1 nogil:
        cdef int p
        clear(&self.pair_table, self.pairs)
        for p in range(self.pairs):
            place(&self.pair_table, pair_key(self.ends[p].one, self.ends[p].other), p)
        return 0

    cdef int index_rows(self) except -1 nogil:
        cdef int r
        clear(&self.row_table, self.rows)
        for r in range(self.rows):
            place(&self.row_table, self.store.shape[r].key, r)
        return 0

    cdef int slot(self, int u, int w) except -1 nogil:
        """The position of a pair, which is added if it is new."""
        if u > w:
            u, w = w, u
        cdef uint64_t at = pair_key(u, w)
        cdef int p = self.pair_table.cell[at & self.pair_table.mask]
        while p >= 0:
            if self.ends[p].one == u and self.ends[p].other == w:
                return p
            at += 1
            p = self.pair_table.cell[at & self.pair_table.mask]
        reserve(&self.ends, &self.ends_room, self.pairs + 1, sizeof(Ends))
        self.ends[self.pairs] = Ends(u, w)
        self.pair_table.cell[at & self.pair_table.mask] = self.pairs
        self.pairs += 1
        if 2 * <uint64_t>self.pairs > self.pair_table.mask:
            self.index_pairs()
        return self.pairs - 1

    cdef int add(self, int centres, const int *nodes, int size, double multiplier) except -1 nogil:
        """Add a row unless it is there. Return whether it was added."""
        cdef uint64_t key = 0, at
        cdef int a, b, r, each, fuller, length = size // 2
        for a in range(size):  # a sum, so that the order of centres and of leaves does not matter
            b = nodes[a ^ 1] + 2 if centres == FOREST else a < centres
            key += scramble((<uint64_t>b << 32) + nodes[a] + 1)
        at = key
        while self.row_table.cell[at & self.row_table.mask] >= 0:
            if self.store.shape[self.row_table.cell[at & self.row_table.mask]].key == key:
                return 0
            at += 1
        if centres != FOREST:
            length = size * (size - 1) // 2
        make_room(&self.store, Cursor(self.rows + 1, self.entries + length, self.nodes + size))
        cdef int *plus = self.store.entry + self.entries
        cdef int *minus
        r = self.rows
        if centres == FOREST:
            self.store.row[r] = Row(multiplier, self.size - self.fewest, 0, length, length)
            for a in range(length):
                plus[a] = self.slot(nodes[2 * a], nodes[2 * a + 1])
        else:
            self.store.row[r] = Row(multiplier, centres, 0, centres * (size - centres), length)
            if centres == CROWD:
                each, fuller = size // self.most, size % self.most
                self.store.row[r].rhs = -(self.most * each * (each - 1) // 2 + fuller * each)
            minus = plus + self.store.row[r].plus
            for a in range(size):
                for b in range(a + 1, size):
                    if a < centres <= b:
                        plus[0] = self.slot(nodes[a], nodes[b])
                        plus += 1
                    else:
                        minus[0] = self.slot(nodes[a], nodes[b])
                        minus += 1
        for a in range(size):
            self.store.node[self.nodes + a] = nodes[a]
        self.store.shape[r] = Shape(key, centres, size)
        self.row_table.cell[at & self.row_table.mask] = r
        self.rows += 1
        self.entries += length
        self.nodes += size
        if 2 * <uint64_t>self.rows > self.row_table.mask:
            self.index_rows()
        return 1

    def slots(self, const int[::1] one, const int[::1] other):
        result = np.empty(len(one), np.int32)
        cdef int[::1] out = result
        cdef Py_ssize_t i
        with nogil:
            for i in range(one.shape[0]):
                out[i] = self.slot(one[i], other[i])
        return result

    def pair_ends(self, int first):
        result = np.empty((2, self.pairs - first), np.int32)
        cdef int[:, ::1] out = result
        cdef int p
        for p in range(first, self.pairs):
            out[0, p - first], out[1, p - first] = self.ends[p].one, self.ends[p].other
        return result[0], result[1]

    def extend(
        self,
        const int[::1] centres,
        const int[::1] sizes,
        const int[::1] nodes,
        const double[::1] multipliers,
    ):
        cdef Py_ssize_t r, at = 0
        with nogil:
            for r in range(sizes.shape[0]):
                self.add(centres[r], &nodes[at], sizes[r], multipliers[r])
                at += sizes[r]

    def shapes(self):
        shapes, nodes = np.empty((2, self.rows), np.int32), np.empty(self.nodes, np.int32)
        cdef int[:, ::1] shape = shapes
        cdef int[::1] node = nodes
        cdef Py_ssize_t i
        with nogil:
            for i in range(self.rows):
                shape[0, i], shape[1, i] = self.store.shape[i].centres, self.store.shape[i].size
            for i in range(self.nodes):
                node[i] = self.store.node[i]
        return shapes[0], shapes[1], nodes

    def inequalities(self):
        cdef Py_ssize_t at = 0
        cdef int r, i
        cdef Row row
        for r in range(self.rows):
            row = self.store.row[r]
            pairs = [self.store.entry[at + i] for i in range(row.length)]
            yield pairs[:row.plus], pairs[row.plus:], row.rhs
            at += row.length

    def multipliers(self):
        result = np.empty(self.rows)
        cdef double[::1] out = result
        cdef int r
        for r in range(self.rows):
            out[r] = self.store.row[r].multiplier
        return result

    def assign(self, const double[::1] multipliers):
        cdef int r
        for r in range(self.rows):
            self.store.row[r].multiplier = multipliers[r]

    def drop_idle(self, const int[::1] region):
        cdef Py_ssize_t shelves = SHAPES * (np.max(region) + 1), i
        cdef Py_ssize_t[:, ::1] cursors = np.zeros((shelves + 1, 3), np.intp)
        cdef Cursor *to = <Cursor *>&cursors[0, 0]
        cdef Cursor at = Cursor(0, 0, 0), end
        cdef Cursor *there
        cdef int r
        with nogil:
            for r in range(self.rows):
                if self.store.row[r].multiplier > 0:
                    there = to + shelf(&self.store, at, &region[0]) + 1
                    move_on(there, self.store.row[r], self.store.shape[r])
                move_on(&at, self.store.row[r], self.store.shape[r])
            for i in range(shelves):
                to[i + 1].row += to[i].row
                to[i + 1].entry += to[i].entry
                to[i + 1].node += to[i].node
            at, end = Cursor(0, 0, 0), to[shelves]
            make_room(&self.spare, end)
            for r in range(self.rows):
                if self.store.row[r].multiplier > 0:
                    there = to + shelf(&self.store, at, &region[0])
                    self.spare.row[there.row] = self.store.row[r]
                    self.spare.shape[there.row] = self.store.shape[r]
                    for i in range(self.store.row[r].length):
                        self.spare.entry[there.entry + i] = self.store.entry[at.entry + i]
                    for i in range(self.store.shape[r].size):
                        self.spare.node[there.node + i] = self.store.node[at.node + i]
                    move_on(there, self.store.row[r], self.store.shape[r])
                move_on(&at, self.store.row[r], self.store.shape[r])
            self.store, self.spare = self.spare, self.store
            self.rows, self.entries, self.nodes = end.row, end.entry, end.node
            self.index_rows()
