cimport cython
from libc.stdint cimport uint32_t

from ..base._simd cimport popcount

cdef extern from *:
    void atomic_or "__sync_fetch_and_or" (uint32_t *, uint32_t) noexcept nogil

# Thirty-two members of a set, and how many come before them.
cdef struct Cell:
    uint32_t bits
    int rank


cdef inline int rank_in(Cell cell, unsigned bit) noexcept nogil:
    return cell.rank + popcount(cell.bits & ((1U << (bit & 31)) - 1))


cdef inline int lower(int i, int j) noexcept nogil:
    """Without a branch, which would be a coin toss."""
    return j + ((i - j) & ((i - j) >> 31))


@cython.final
cdef class PairIndex:
    cdef readonly int size, count
    cdef readonly const int[::1] order, position
    cdef Py_ssize_t[::1] row  # the first cell of the pairs (i, j < i)
    cdef uint32_t[::1] wanted  # the bits of the cells, and those of pairs that are to be added
    cdef Cell *cell
    cdef object memory

    cdef recount(self)

    # These take positions in `order`.
    cdef inline int slot(self, int i, int j) noexcept nogil:
        cdef unsigned low = lower(i, j)
        return rank_in(self.cell[self.row[i + j - low] + (low >> 5)], low)

    cdef inline void want(self, int i, int j) noexcept nogil:
        cdef unsigned low = lower(i, j)
        cdef uint32_t *word = &self.wanted[self.row[i + j - low] + (low >> 5)]
        if not word[0] >> (low & 31) & 1:
            atomic_or(word, 1U << (low & 31))
