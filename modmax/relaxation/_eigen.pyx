"""The positive part of a symmetric matrix, by LAPACK, with the GIL released."""

import numpy as np

from libc.math cimport sqrt
from scipy.linalg.cython_blas cimport ssyrk
from scipy.linalg.cython_lapack cimport sormtr, sstedc, ssytrd


def positive_part(const float[::1] diagonal, const float[::1] below):
    cdef int size = diagonal.shape[0], info = 0, first = 0, rank, i, j
    cdef int room = size * size + 64 * size + 4200, whole_room = 5 * size + 3
    vectors = np.empty((size, size), np.float32)
    new_diagonal, new_below = np.empty(size, np.float32), np.empty(len(below), np.float32)
    cdef float[:, ::1] matrix = np.empty((size, size), np.float32), vector = vectors
    cdef float[:, ::1] bands = np.empty((3, size), np.float32)
    cdef float[::1] work = np.empty(room, np.float32), on = new_diagonal, off = new_below
    cdef int[::1] whole_work = np.empty(whole_room, np.int32)
    cdef float *value = &bands[0, 0]
    cdef float root, one = 1, zero = 0
    with nogil:  # LAPACK's matrices are the transposes of these
        for i in range(size):
            matrix[i, i] = diagonal[i]
            for j in range(i):
                matrix[j, i] = below[i * (i - 1) // 2 + j]
        # The steps of ssyevd, except that only the vectors that are wanted are transformed back.
        ssytrd("L", &size, &matrix[0, 0], &size, value, &bands[1, 0], &bands[2, 0],
               &work[0], &room, &info)
        sstedc("I", &size, value, &bands[1, 0], &vector[0, 0], &size,
               &work[0], &room, &whole_work[0], &whole_room, &info)
        while first < size and not value[first] > 0:
            first += 1
        rank = 0 if info else size - first
        if rank:
            sormtr("L", "L", "N", &size, &rank, &matrix[0, 0], &size, &bands[2, 0],
                   &vector[first, 0], &size, &work[0], &room, &info)
        for i in range(size - rank, size):
            root = sqrt(value[i])
            for j in range(size):
                vector[i, j] *= root
        ssyrk("U", "N", &size, &rank, &one, &vector[min(first, size - 1), 0], &size,
              &zero, &matrix[0, 0], &size)
        for i in range(size):
            on[i] = matrix[i, i]
            for j in range(i):
                off[i * (i - 1) // 2 + j] = matrix[i, j]
    return vectors[size - rank:], new_diagonal, new_below
