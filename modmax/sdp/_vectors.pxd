# What the kernels of both vector programs do to one vector.

from ..problem._null cimport Null, Share, share, shares


cdef inline void add_shares(
    double *sums, const Null *null, int u, const float *vector, Py_ssize_t rank
) noexcept nogil:
    """Add u's vector, times `right`, to the row of each factor in which u has a share."""
    cdef Share each
    cdef Py_ssize_t k
    cdef int term
    for term in range(shares(null, u)):
        each = share(null, u, term)
        for k in range(rank):
            sums[each.factor * rank + k] += each.right * vector[k]


cdef inline float dot(const float *a, const float *b, Py_ssize_t size) noexcept nogil:
    """Four running sums, which the compiler may keep in one vector register."""
    cdef float[4] sums = [0, 0, 0, 0]
    cdef Py_ssize_t k, lane
    for k in range(size // 4):
        for lane in range(4):
            sums[lane] += a[4 * k + lane] * b[4 * k + lane]
    for k in range(size // 4 * 4, size):
        sums[0] += a[k] * b[k]
    return (sums[0] + sums[1]) + (sums[2] + sums[3])
