"""Coordinate ascent on the multipliers of a proximal step."""

import numpy as np

from libc.math cimport rint

from ._tableau cimport Row, Tableau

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


def set_strides(Tableau tableau, const double[:, ::1] pairs, int first, double boost):
    cdef const int *entry = tableau.entry
    cdef int r, i
    cdef double norm
    with nogil:
        for r in range(tableau.rows):
            if r >= first:
                norm = 0
                for i in range(tableau.row[r].length):
                    norm += pairs[entry[i], 1]
                # Only a row whose pairs are all fixed has no norm. If violated, it closes the leaf.
                tableau.row[r].stride = boost / norm if norm else 1
            entry += tableau.row[r].length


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


def ascend(Tableau tableau, double[:, ::1] pairs, double[::1] together, int steps, int sweeps, int averaged=0, double mom=1):
    if not tableau.pairs:
        return
    cdef Pair *pair = <Pair *>&pairs[0, 0]
    cdef int step, _sweep, p, r
    cdef double now
    cdef double[::1] mean = np.zeros(tableau.pairs + tableau.rows if averaged else 0)
    with nogil:
        for step in range(steps):
            for _sweep in range(sweeps):
                sweep(tableau.row, tableau.rows, tableau.entry, pair)
            for p in range(tableau.pairs):
                now = mom*(clip(pair[p].point) - together[p])
                pair[p].point += now
                together[p] += now
            if step >= steps - averaged:
                for p in range(tableau.pairs):
                    mean[p] += together[p]
                for r in range(tableau.rows):
                    mean[tableau.pairs + r] += tableau.row[r].multiplier
        if averaged:
            for p in range(tableau.pairs):
                together[p] = clip(mean[p] / averaged)
            for r in range(tableau.rows):
                tableau.row[r].multiplier = mean[tableau.pairs + r] / averaged


def price(Tableau tableau, double[::1] reduced, double denominator):
    cdef const int *entry = tableau.entry
    cdef int r, i
    cdef double multiplier, total = 0, magnitude = 0
    with nogil:
        for r in range(tableau.rows):
            multiplier = rint(tableau.row[r].multiplier * denominator) / denominator
            tableau.row[r].multiplier = multiplier
            total += multiplier * tableau.row[r].rhs
            magnitude += multiplier * tableau.row[r].length
            for i in range(tableau.row[r].plus):
                reduced[entry[i]] -= multiplier
            for i in range(tableau.row[r].plus, tableau.row[r].length):
                reduced[entry[i]] += multiplier
            entry += tableau.row[r].length
    return total, magnitude
