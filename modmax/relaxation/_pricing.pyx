"""What the multipliers charge each pair. The bound rests on these sums."""

import numpy as np

from ._cut_set cimport Lane, Run, first_copy


def lane_charges(Lane lane, const double[::1] multipliers):
    charges = np.zeros(lane.copies)
    cdef double[::1] charge = charges
    cdef const int *entry = &lane.entry[0]
    cdef double multiplier, total, magnitude = 0
    cdef int k, i, _cut, r = 0
    cdef Run run
    sums = np.empty(lane.runs.shape[0])
    cdef double[::1] of_run = sums
    with nogil:
        for k in range(lane.runs.shape[0]):
            run, total = (<Run *>&lane.runs[0, 0])[k], 0
            for _cut in range(run.cuts):
                multiplier = multipliers[r]
                if multiplier:
                    total += multiplier
                    for i in range(run.plus):
                        charge[entry[i]] += multiplier
                    for i in range(run.plus, run.length):
                        charge[entry[i]] -= multiplier
                entry, r = entry + run.length, r + 1
            of_run[k] = total * run.limit
            magnitude += total * run.length
    return charges, sums.sum(), magnitude


def reduce_costs(
    lanes, charges, const double[::1] cost, double[::1] reduced, int first, int last
):
    cdef const double[::1] charge
    cdef Lane lane
    cdef int c, p
    with nogil:
        for p in range(first, last):
            reduced[p] = cost[p]
    for lane, charge in zip(lanes, charges):
        with nogil:
            for c in range(
                first_copy(&lane.pair[0], lane.copies, first),
                first_copy(&lane.pair[0], lane.copies, last),
            ):
                reduced[lane.pair[c]] -= charge[c]
