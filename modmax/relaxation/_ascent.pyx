"""Proximal steps on y, each solved roughly by one sweep of coordinate ascent on the multipliers.

Each lane sweeps its own cuts over its own copies of the pairs. A copy has a share of its pair, and
moves as if its step were longer by the inverse of that. The pair then takes the mean of its copies,
weighted by their shares, so that lanes which push it the same way cannot overshoot together.
"""

import numpy as np

cimport cython
from cython cimport floating
from libc.stdlib cimport calloc, free

from ..base._simd cimport wide_void
from ._cut_set cimport Lane, Run, first_copy

cdef extern from *:
    """
    #include <sched.h>
    /* Written so that compilers use the min and max instructions, and never branch. */
    #if defined(__SSE2__)
    #include <emmintrin.h>
    #define larger_float(a, b) _mm_cvtss_f32(_mm_max_ss(_mm_set1_ps(a), _mm_set1_ps(b)))
    #define smaller_float(a, b) _mm_cvtss_f32(_mm_min_ss(_mm_set1_ps(a), _mm_set1_ps(b)))
    #define larger_double(a, b) _mm_cvtsd_f64(_mm_max_sd(_mm_set1_pd(a), _mm_set1_pd(b)))
    #define smaller_double(a, b) _mm_cvtsd_f64(_mm_min_sd(_mm_set1_pd(a), _mm_set1_pd(b)))
    #else
    #define larger_float fmaxf
    #define smaller_float fminf
    #define larger_double fmax
    #define smaller_double fmin
    #endif
    #define count_one(counter) __atomic_fetch_add(counter, 1, __ATOMIC_ACQ_REL)
    #define counted(counter) __atomic_load_n(counter, __ATOMIC_ACQUIRE)
    """
    float larger_float(float a, float b) noexcept nogil
    float smaller_float(float a, float b) noexcept nogil
    double larger_double(double a, double b) noexcept nogil
    double smaller_double(double a, double b) noexcept nogil
    int count_one(int *counter) noexcept nogil
    int counted(int *counter) noexcept nogil
    int sched_yield() noexcept nogil

cpdef enum Phase:
    BEGIN, PREPARE, SWEEP, MERGE, READ_MULTIPLIERS, READ_SOLUTION

cdef enum:
    BLOCK = 2048  # pairs that are merged at a time, within the first-level cache
    MOST_LANES = 64

# The arrays behind `void *` hold single or double precision.
cdef struct LaneState:
    int runs, cuts, copies
    const Run *run
    const int *entry
    const int *pair
    const float *use
    double *multipliers
    void *copy  # (y before it is clipped to [0, 1], step) of each copy
    void *share
    void *dual  # (multiplier, step size) of each cut

cdef struct State:
    int lanes, pairs
    double step_size, memory, pinned
    LaneState *lane
    const double *step
    const double *reduced
    double *together
    double *mean
    void *point  # y before it is clipped
    void *centre  # of the proximal step
    float *use  # summed over the lanes


cdef inline floating larger(floating a, floating b) noexcept nogil:
    if floating is float:
        return larger_float(a, b)
    else:
        return larger_double(a, b)


cdef inline floating clip(floating value) noexcept nogil:
    if floating is float:
        return smaller_float(larger_float(value, 0), 1)
    else:
        return smaller_double(larger_double(value, 0), 1)


cdef inline void begin(State *state, floating *point, int first, int last) noexcept nogil:
    cdef floating *centre = <floating *>state.centre
    cdef LaneState *lane
    cdef int p, k, c
    for p in range(first, last):
        centre[p], state.use[p] = state.together[p], 0
        point[p] = state.together[p] + state.step_size * state.step[p] * state.reduced[p]
    for k in range(state.lanes):
        lane = state.lane + k
        for c in range(
            first_copy(lane.pair, lane.copies, first), first_copy(lane.pair, lane.copies, last)
        ):
            state.use[lane.pair[c]] += lane.use[c]


cdef wide_void prepare(State *state, LaneState *lane, floating *copy) noexcept nogil:
    cdef floating *share = <floating *>lane.share
    cdef floating *dual = <floating *>lane.dual
    cdef const int *entry = lane.entry
    cdef int c, k, i, _cut, odd, last, r = 0
    cdef floating norm
    for c in range(lane.copies):
        share[c] = lane.use[c] / <floating>state.use[lane.pair[c]]
        copy[2 * c + 1] = <floating>(state.step_size * state.step[lane.pair[c]]) / share[c]
    for k in range(lane.runs):
        for _cut in range(lane.run[k].cuts):
            norm, odd, last = 0, 1, -1
            for i in range(lane.run[k].length):
                # A pair that is listed a times counts a² times, the sum of the first a odd numbers.
                odd, last = odd * (entry[i] == last) + 1 + (entry[i] == last), entry[i]
                norm += odd * copy[2 * last + 1]
            # Only a cut whose pairs are all fixed has no norm. If violated, it closes the node.
            dual[2 * r + 1] = 1 / norm if norm else state.pinned
            dual[2 * r] = lane.multipliers[r]
            entry, r = entry + lane.run[k].length, r + 1


cdef inline void sweep_triangles(
    Run run, const int *entry, floating *dual, floating *copy
) noexcept nogil:
    cdef floating *a
    cdef floating *b
    cdef floating *c
    cdef floating move, limit = run.limit
    cdef int _cut
    for _cut in range(run.cuts):
        a, b, c = copy + 2 * entry[0], copy + 2 * entry[1], copy + 2 * entry[2]
        move = ((clip(a[0]) + clip(b[0])) - (clip(c[0]) + limit)) * dual[1]
        move = larger(-dual[0], move)
        dual[0] += move
        a[0] -= a[1] * move
        b[0] -= b[1] * move
        c[0] += c[1] * move
        entry, dual = entry + 3, dual + 2


cdef inline floating total(const int *entry, int count, const floating *copy) noexcept nogil:
    cdef floating even = 0, odd = 0
    cdef int i = 0
    while i + 1 < count:
        even += clip(copy[2 * <Py_ssize_t>entry[i]])
        odd += clip(copy[2 * <Py_ssize_t>entry[i + 1]])
        i += 2
    if i < count:
        even += clip(copy[2 * <Py_ssize_t>entry[i]])
    return even + odd


cdef inline void push(const int *entry, int count, floating *copy, floating move) noexcept nogil:
    cdef floating *each
    cdef int i
    for i in range(count):
        each = copy + 2 * <Py_ssize_t>entry[i]
        each[0] += each[1] * move


cdef inline void sweep_any(
    Run run, const int *entry, floating *dual, floating *copy
) noexcept nogil:
    cdef int _cut, minus = run.length - run.plus
    cdef floating move, limit = run.limit
    for _cut in range(run.cuts):
        move = total(entry, run.plus, copy) - limit - total(entry + run.plus, minus, copy)
        move = larger(-dual[0], move * dual[1])
        if move != 0:
            dual[0] += move
            push(entry, run.plus, copy, -move)
            push(entry + run.plus, minus, copy, move)
        entry, dual = entry + run.length, dual + 2


cdef wide_void sweep(LaneState *lane, const floating *point) noexcept nogil:
    cdef floating *copy = <floating *>lane.copy
    cdef floating *dual = <floating *>lane.dual
    cdef const int *entry = lane.entry
    cdef int c, k
    cdef Run run
    for c in range(lane.copies):
        copy[2 * c] = point[lane.pair[c]]
    for k in range(lane.runs):
        run = lane.run[k]
        if run.length == 3 and run.plus == 2:
            sweep_triangles(run, entry, dual, copy)
        else:
            sweep_any(run, entry, dual, copy)
        entry, dual = entry + <Py_ssize_t>run.cuts * run.length, dual + 2 * run.cuts


cdef wide_void merge(State *state, floating *point, int first, int last) noexcept nogil:
    """Take the mean of each pair's copies, and move the centre of the proximal step there."""
    cdef floating change[BLOCK]
    cdef int cursor[MOST_LANES]
    cdef floating *centre = <floating *>state.centre
    cdef const floating *copy
    cdef const floating *share
    cdef const int *pair
    cdef floating value, clipped
    cdef int k, p, c, end, copies
    for k in range(state.lanes):
        cursor[k] = first_copy(state.lane[k].pair, state.lane[k].copies, first)
    while first < last:
        end = min(first + BLOCK, last)
        for p in range(end - first):
            change[p] = 0
        for k in range(state.lanes):
            copy, share = <floating *>state.lane[k].copy, <floating *>state.lane[k].share
            pair, copies, c = state.lane[k].pair, state.lane[k].copies, cursor[k]
            while c < copies and pair[c] < end:
                change[pair[c] - first] += share[c] * (copy[2 * c] - point[pair[c]])
                c += 1
            cursor[k] = c
        for p in range(first, end):
            value = point[p] + change[p - first]
            clipped = min(max(value, <floating>0), <floating>1)
            point[p], centre[p] = value + (clipped - centre[p]), clipped
        first = end


cdef void perform(State *state, int phase, int k, floating *point) noexcept nogil:
    """Do a phase for lane k, or for the k-th piece of the pairs."""
    cdef LaneState *lane = state.lane + k
    cdef int i, first = <long long>state.pairs * k // state.lanes
    cdef int last = <long long>state.pairs * (k + 1) // state.lanes
    cdef double value
    if phase == BEGIN:
        begin(state, point, first, last)
    elif phase == PREPARE:
        prepare(state, lane, <floating *>lane.copy)
    elif phase == SWEEP:
        sweep(lane, point)
    elif phase == MERGE:
        merge(state, point, first, last)
    elif phase == READ_MULTIPLIERS:
        for i in range(lane.cuts):
            lane.multipliers[i] = (<floating *>lane.dual)[2 * i]
    else:
        for i in range(first, last):
            state.together[i] = value = (<floating *>state.centre)[i]
            state.mean[i] = value + state.memory * (state.mean[i] - value)


cdef void *address(array):
    cdef char[::1] memory = array.view(np.int8)
    return &memory[0]


@cython.final
cdef class Ascent:
    cdef State state
    cdef readonly object point, centre
    cdef list kept  # the arrays that `state` points into
    cdef bint single
    cdef bytes phases
    cdef int taken, done  # tasks, of which each phase has one for each lane

    def __init__(
        self, lanes, variables, *, precision,
        double step_size, double memory, double pinned
    ):
        cdef double[:, ::1] table = variables.table
        cdef State *state = &self.state
        cdef LaneState *each
        cdef Lane lane
        cdef int k
        if len(lanes) > MOST_LANES:
            raise ValueError(f"at most {MOST_LANES} lanes are possible")
        state.lanes, state.pairs = len(lanes), variables.index.count
        state.step_size, state.memory, state.pinned = step_size, memory, pinned
        state.step, state.reduced = &table[1, 0], &table[2, 0]
        state.together, state.mean = &table[3, 0], &table[4, 0]
        self.single = precision is np.float32
        self.point, self.centre = np.empty((2, state.pairs + 1), precision)
        self.kept = [lanes, table, np.empty(state.pairs + 1, np.float32)]
        state.point, state.centre = address(self.point), address(self.centre)
        state.use = <float *>address(self.kept[2])
        state.lane = <LaneState *>calloc(state.lanes, sizeof(LaneState))
        if not state.lane:
            raise MemoryError
        for k, lane in enumerate(lanes):
            each = state.lane + k
            each.runs, each.cuts, each.copies = lane.runs.shape[0], lane.cuts, lane.copies
            each.entry, each.pair, each.use = &lane.entry[0], &lane.pair[0], &lane.use[0]
            if lane.cuts:
                room = np.empty(3 * lane.copies + 2 * lane.cuts, precision)
                lane.multipliers = lane.multipliers.copy()
                self.kept += [room, lane.multipliers]
                each.run, each.copy = <Run *>&lane.runs[0, 0], address(room)
                each.multipliers = <double *>address(lane.multipliers)
                each.share = <char *>each.copy + 2 * lane.copies * <Py_ssize_t>room.itemsize
                each.dual = <char *>each.copy + 3 * lane.copies * <Py_ssize_t>room.itemsize

    def __dealloc__(self):
        free(self.state.lane)

    def plan(self, phases):
        self.phases, self.taken, self.done = bytes(phases), 0, 0

    def work(self):
        cdef State *state = &self.state
        cdef const char *phases = self.phases
        cdef int lanes = self.state.lanes, tasks = lanes * len(self.phases), task
        with nogil:
            task = count_one(&self.taken)
            while task < tasks:
                while counted(&self.done) < task - task % lanes:
                    sched_yield()
                if self.single:
                    perform(state, phases[task // lanes], task % lanes, <float *>state.point)
                else:
                    perform(state, phases[task // lanes], task % lanes, <double *>state.point)
                count_one(&self.done)
                task = count_one(&self.taken)
