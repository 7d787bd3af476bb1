# SplitMix64 (Steele, Lea and Flood): each kernel call owns its state, so threads never share one.

from libc.stdint cimport uint64_t


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline uint64_t draw(uint64_t *state) noexcept nogil:
    state[0] += 0x9E3779B97F4A7C15ULL
    return scramble(state[0])


cdef inline int below(uint64_t *state, int limit) noexcept nogil:
    return <int>(((draw(state) >> 32) * <uint64_t>limit) >> 32)


cdef inline double uniform(uint64_t *state) noexcept nogil:
    return <long long>(draw(state) >> 11) / 9007199254740992.0


cdef inline void shuffled(uint64_t *state, int *order, int size) noexcept nogil:
    """Fill `order` with a random permutation."""
    cdef int i, j
    for i in range(size):
        j = below(state, i + 1)
        order[i] = order[j] if j < i else i
        order[j] = i
