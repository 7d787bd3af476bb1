"""The inner loops of the vector program with y ≥ 0 between blocks. No bound rests on them."""

import numpy as np

from libc.math cimport sqrt

from ..base._simd cimport prefetch, wide_void
from ..problem._null cimport Null, Share, address, null_of, share, shares
from ._vectors cimport add_shares, dot

cdef enum:
    WIDTH = 32  # so many coordinates are summed at once, in registers
    ARCS_AHEAD = 8  # how early to ask for a neighbour's vector

RANK_STEP = WIDTH


cdef struct Sweep:
    int rank
    float momentum
    const int *start
    const int *neighbour
    const int *block
    const float *weight
    const float *mass
    const float *damping
    const float *ahead
    const float *by_block
    const float *by_factor
    float *vectors
    float *next_ahead
    float *gradient
    double *diagonal
    double *block_sums
    double *factor_sums
    Null null


def sweep(ascent, const float[:, ::1] by_block, const float[:, ::1] by_factor, int first, int end):
    cdef const int[::1] start = ascent.objective.start, block = ascent.block
    cdef const float[::1] mass = ascent.mass, damping = ascent.damping
    cdef float[:, ::1] ahead = ascent.ahead, vectors = ascent.vectors, spare = ascent.spare
    cdef double[::1] diagonal = ascent.diagonal
    cdef int rank = vectors.shape[1]
    sums = np.zeros((by_block.shape[0], rank)), np.zeros((by_factor.shape[0], rank))
    cdef double[:, ::1] block_sums = sums[0], factor_sums = sums[1]
    cdef float[::1] gradient = np.empty(rank, np.float32)
    cdef Sweep state = Sweep(
        rank=rank,
        momentum=ascent.momentum,
        start=&start[0],
        neighbour=<const int *>address(ascent.objective.neighbour),
        block=&block[0],
        weight=<const float *>address(ascent.weight),
        mass=&mass[0],
        damping=&damping[0],
        ahead=&ahead[0, 0],
        by_block=&by_block[0, 0],
        by_factor=&by_factor[0, 0],
        vectors=&vectors[0, 0],
        next_ahead=&spare[0, 0],
        gradient=&gradient[0],
        diagonal=&diagonal[0],
        block_sums=&block_sums[0, 0],
        factor_sums=&factor_sums[0, 0],
        null=null_of(ascent.objective.null),
    )
    with nogil:
        turn_all(&state, first, end)
    return sums


cdef wide_void turn_all(const Sweep *s, int first, int end) noexcept nogil:
    cdef Py_ssize_t u, rank = s.rank, k, at
    cdef float *gradient = s.gradient
    cdef float *own
    cdef float *following
    cdef const float *ahead
    cdef float factor, damping, momentum = s.momentum
    for u in range(first, end):
        ahead, own, following = s.ahead + u * rank, s.vectors + u * rank, s.next_ahead + u * rank
        for k in range(rank // WIDTH):
            gather(s, u, k * WIDTH, s.start[end] - 1)
        s.diagonal[u], damping = dot(gradient, ahead, rank), s.damping[u]
        factor = 1 / damping  # keeps single precision in range
        for k in range(rank):
            gradient[k] = gradient[k] * factor + ahead[k]
        factor = 1 / sqrt(dot(gradient, gradient, rank) + <float>1e-20)
        for k in range(rank):
            gradient[k] *= factor
            following[k] = gradient[k] + momentum * (gradient[k] - own[k])
            own[k] = gradient[k]
        factor = 1 / sqrt(dot(following, following, rank) + <float>1e-20)
        at = s.block[u] * rank
        for k in range(rank):
            following[k] *= factor
            s.block_sums[at + k] += s.mass[u] * following[k]
        add_shares(s.factor_sums, &s.null, u, following, rank)


cdef inline void gather(const Sweep *s, int u, Py_ssize_t offset, int last_arc) noexcept nogil:
    """Some coordinates of the sum of all vectors, each times its cost with u."""
    cdef float[WIDTH] total
    cdef Py_ssize_t rank = s.rank, k
    cdef const float *other = s.by_block + s.block[u] * rank + offset
    cdef float factor = s.mass[u]
    cdef Share each
    cdef int arc, term
    for k in range(WIDTH):
        total[k] = factor * other[k]
    for term in range(shares(&s.null, u)):
        each = share(&s.null, u, term)
        factor, other = <float>each.left, s.by_factor + each.factor * rank + offset
        for k in range(WIDTH):
            total[k] -= factor * other[k]
    for arc in range(s.start[u], s.start[u + 1]):
        other = s.ahead + s.neighbour[min(arc + ARCS_AHEAD, last_arc)] * rank + offset
        prefetch(other)
        prefetch(other + WIDTH // 2)
        factor, other = s.weight[arc], s.ahead + s.neighbour[arc] * rank + offset
        for k in range(WIDTH):
            total[k] += factor * other[k]
    for k in range(WIDTH):
        s.gradient[offset + k] = total[k]


def factor_sums(term, const float[:, ::1] vectors):
    result = np.zeros((term.rank, vectors.shape[1]))
    cdef double[:, ::1] sums = result
    cdef Null null = null_of(term)
    cdef int u
    with nogil:
        for u in range(vectors.shape[0]):
            add_shares(&sums[0, 0], &null, u, &vectors[u, 0], vectors.shape[1])
    return result


def cosines(const float[:, ::1] vectors, const int[::1] one, const int[::1] other):
    result = np.empty(one.shape[0], np.float32)
    cdef float[::1] out = result
    cdef Py_ssize_t i
    with nogil:
        for i in range(one.shape[0]):
            out[i] = dot(&vectors[one[i], 0], &vectors[other[i], 0], vectors.shape[1])
    return result
