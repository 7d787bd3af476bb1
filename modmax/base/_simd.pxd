cdef extern from *:
    """
    /* A function marked WIDE is compiled twice, and the loader picks the version with wider
       vectors where the processor has them. Both give the same results. */
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define WIDE __attribute__((target_clones("avx2", "default")))
    #else
    #define WIDE
    #endif
    """
    ctypedef void wide_void "WIDE void"  # as a return type, this marks a function WIDE
    int popcount "__builtin_popcount" (unsigned) noexcept nogil
    void prefetch "__builtin_prefetch" (const void *) noexcept nogil
    int lowest_bit "__builtin_ctz" (unsigned) noexcept nogil
