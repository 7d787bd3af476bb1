"""Coordinate ascent on the multipliers of a proximal step."""

from ._cut_pool cimport Row, CutPool

cdef extern from *:
    """
    /* Written so that compilers use the min and max instructions, and never branch. */
    #if defined(__SSE2__)
    #include <emmintrin.h>
    static inline double larger(double a, double b) {
        return _mm_cvtsd_f64(_mm_max_sd(_mm_set_sd(a), _mm_set_sd(b)));
    }
    static inline double smaller(double a, double b) {
        return _mm_cvtsd_f64(_mm_min_sd(_mm_set_sd(a), _mm_set_sd(b)));
    }
    #else
    #define larger fmax
    #define smaller fmin
    #endif
    """
    double larger(double a, double b) noexcept nogil
    double smaller(double a, double b) noexcept nogil

cdef struct Pair:
    double point  # y before it is clipped to [0, 1]
    double step


cdef inline double clip(double value) noexcept nogil:
    return smaller(larger(value, 0), 1)


def set_strides(CutPool cut_pool, const double[:, ::1] pairs, double pinned):
    cdef const int *entry = cut_pool.store.entry
    cdef int r, i
    cdef double norm
    with nogil:
        for r in range(cut_pool.rows):
            norm = 0
            for i in range(cut_pool.store.row[r].length):
                norm += pairs[entry[i], 1]
            # Only a row whose pairs are all fixed has no norm. If violated, it closes the leaf.
            cut_pool.store.row[r].stride = 1 / norm if norm else pinned
            entry += cut_pool.store.row[r].length


cdef void sweep(Row *row, int rows, const int *entry, Pair *pair) noexcept nogil:
    cdef int r, i, plus, length
    cdef double excess, move
    cdef Pair *a
    cdef Pair *b
    cdef Pair *c
    for r in range(rows):
        plus, length = row[r].plus, row[r].length
        if length == 3 and plus == 2:  # a triangle: by far the commonest row
            a, b, c = pair + entry[0], pair + entry[1], pair + entry[2]
            excess = clip(a.point) + clip(b.point) - (clip(c.point) + row[r].rhs)
            move = larger(-row[r].multiplier, excess * row[r].stride)
            row[r].multiplier += move
            a.point -= a.step * move
            b.point -= b.step * move
            c.point += c.step * move
        else:
            excess = -row[r].rhs
            for i in range(plus):
                excess += clip(pair[entry[i]].point)
            for i in range(plus, length):
                excess -= clip(pair[entry[i]].point)
            move = larger(-row[r].multiplier, excess * row[r].stride)
            if move != 0:
                row[r].multiplier += move
                for i in range(plus):
                    pair[entry[i]].point -= pair[entry[i]].step * move
                for i in range(plus, length):
                    pair[entry[i]].point += pair[entry[i]].step * move
        entry += length


def ascend(CutPool cut_pool, double[:, ::1] pairs, double[::1] together, int steps, int sweeps):
    if not cut_pool.pairs:
        return
    cdef Pair *pair = <Pair *>&pairs[0, 0]
    cdef int _step, _sweep, p
    cdef double now
    with nogil:
        for _step in range(steps):
            for _sweep in range(sweeps):
                sweep(cut_pool.store.row, cut_pool.rows, cut_pool.store.entry, pair)
            for p in range(cut_pool.pairs):
                now = clip(pair[p].point)
                pair[p].point += now - together[p]
                together[p] = now


def charge(CutPool cut_pool, const double[::1] multipliers, double[::1] costs):
    cdef const int *entry = cut_pool.store.entry
    cdef int r, i
    cdef double multiplier, magnitude = 0
    cdef long double total = 0
    with nogil:
        for r in range(cut_pool.rows):
            multiplier = multipliers[r]
            total += multiplier * cut_pool.store.row[r].rhs
            magnitude += multiplier * cut_pool.store.row[r].length
            for i in range(cut_pool.store.row[r].plus):
                costs[entry[i]] -= multiplier
            for i in range(cut_pool.store.row[r].plus, cut_pool.store.row[r].length):
                costs[entry[i]] += multiplier
            entry += cut_pool.store.row[r].length
    return <double>total, magnitude
