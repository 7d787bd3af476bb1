"""Whole numbers as JSON, without a Python object for each and with the GIL released."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

cdef enum:
    LONGEST = 21  # a sign, nineteen digits and a comma


def json_list(const int64_t[::1] numbers):
    text = np.empty(LONGEST * numbers.shape[0] + 2, np.uint8)
    cdef unsigned char[::1] out = text
    cdef Py_ssize_t i, at = LONGEST * numbers.shape[0] + 1
    cdef uint64_t rest
    with nogil:  # written backwards, which is the order in which digits come
        out[at] = c"]"
        for i in range(numbers.shape[0] - 1, -1, -1):
            rest = -numbers[i] if numbers[i] < 0 else numbers[i]
            while True:
                at -= 1
                out[at] = c"0" + rest % 10
                rest //= 10
                if not rest:
                    break
            if numbers[i] < 0:
                at -= 1
                out[at] = c"-"
            if i:
                at -= 1
                out[at] = c","
        out[at - 1] = c"["
    return text[at - 1:].tobytes()
