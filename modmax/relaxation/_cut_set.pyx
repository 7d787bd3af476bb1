"""Sorting cuts into lanes, each of which numbers for itself the pairs that its cuts name.

Also what their multipliers charge each pair, on which the bound rests.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from ..base._random cimport scramble
from ..base._simd cimport lowest_bit, prefetch, wide_void
from ._pairs cimport Cell, PairIndex, rank_in

cdef enum:
    AHEAD = 12  # cuts by which memory is asked for early
    SECTION_CUTS = 2000  # a section's pairs stay in the cache, and its runs of one shape are long

# A row of `ShapeTable.patterns`. The ends of its entries start at `first` in `ShapeTable.ends`.
cdef struct Pattern:
    int size
    int plus
    int length
    int limit
    int first

cdef struct Chosen:
    const int *nodes
    double multiplier
    uint64_t digest
    int shape
    int key


cdef class Batch:
    def __init__(self, cuts, table, PairIndex index, const double[::1] scale):
        self.shapes, self.shape, self.nodes = cuts.shapes, cuts.shape, cuts.nodes
        self.multipliers, self.fresh = cuts.multipliers, True
        cdef const int[::1] shape = cuts.shape, nodes = cuts.nodes
        cdef const int[:, ::1] patterns = table.patterns, ends = table.ends
        cdef int[::1] position = np.empty(table.widest, np.int32)
        cdef uint64_t[::1] code = np.empty(table.widest, np.uint64)
        self.key, self.digest = np.empty(len(shape), np.int32), np.empty(len(shape), np.uint64)
        self.lowest, self.highest = index.size, -1
        cdef Pattern pattern
        cdef Py_ssize_t r, at = 0
        cdef int i, a, b, key
        cdef uint64_t digest
        cdef double least, strength
        with nogil:
            for r in range(shape.shape[0]):
                pattern = (<const Pattern *>&patterns[0, 0])[shape[r]]
                key, least, digest = -1, scale[nodes[at]], pattern.limit
                for i in range(pattern.size):
                    position[i], code[i] = index.position[nodes[at]], scramble(nodes[at] + 1) | 1
                    strength = scale[nodes[at]]
                    if strength < least or (strength == least and position[i] > key):
                        key, least = position[i], strength
                    at += 1
                for i in range(pattern.length):
                    a, b = ends[pattern.first + i, 0], ends[pattern.first + i, 1]
                    digest += code[a] * code[b] * (1 if i < pattern.plus else 3)
                    index.want(position[a], position[b])
                self.key[r], self.digest[r] = key, scramble(digest) | 1
                self.lowest, self.highest = min(self.lowest, key), max(self.highest, key)

    def loads(self, table, int size):
        result = np.zeros((2, size), np.intp)
        cdef Py_ssize_t[:, ::1] load = result
        cdef const int[::1] shape = self.shape
        cdef const int[:, ::1] patterns = table.patterns
        cdef const double[::1] multiplier = self.multipliers
        cdef int r, kept
        with nogil:
            for r in range(shape.shape[0]):
                kept = self.fresh | (multiplier[r] > 0)
                load[0, self.key[r]] += kept
                load[1, self.key[r]] += kept * patterns[shape[r], 2]
        return result


cdef int choose(
    Batch batch, const int[::1] renamed, const Pattern *pattern, int low, int high,
    uint32_t[::1] seen, Chosen *chosen
):
    """List the batch's cuts that belong in a lane, unless idle or seen. Return how many."""
    cdef const int[::1] shape = batch.shape, nodes = batch.nodes
    cdef const double[::1] multiplier = batch.multipliers
    cdef uint64_t mask = seen.shape[0] - 1, digest, cell
    cdef Py_ssize_t at = 0
    cdef int r, count = 0
    with nogil:
        for r in range(shape.shape[0]):
            prefetch(&seen[batch.digest[min(r + AHEAD, shape.shape[0] - 1)] >> 32 & mask])
            if (low <= batch.key[r]) & (batch.key[r] < high) & (batch.fresh | (multiplier[r] > 0)):
                digest = batch.digest[r]
                cell = digest >> 32
                while seen[cell & mask] and seen[cell & mask] != <uint32_t>digest:
                    cell += 1
                if not seen[cell & mask]:
                    seen[cell & mask] = digest
                    chosen[count] = Chosen(
                        &nodes[at], multiplier[r], digest, renamed[shape[r]], batch.key[r]
                    )
                    count += 1
            at += pattern[renamed[shape[r]]].size
    return count


cdef wide_void look_up(
    Lane lane, const int *nodes, const int *shape, const Pattern *pattern, const int *ends,
    PairIndex index, int *position, Cell *named
) noexcept nogil:
    """Set the entries to their pairs' slots, and mark those in `named`."""
    cdef int *entry = &lane.entry[0]
    cdef const int *end
    cdef int r, i, size, length
    cdef unsigned slot
    for r in range(lane.cuts):
        size, length = pattern[shape[r]].size, pattern[shape[r]].length
        end = ends + 2 * pattern[shape[r]].first
        for i in range(size):
            position[i] = index.position[nodes[i]]
        for i in range(length):
            entry[i] = slot = index.slot(position[end[2 * i]], position[end[2 * i + 1]])
            named[slot >> 5].bits |= 1U << (slot & 31)
        nodes, entry = nodes + size, entry + length


cdef wide_void renumber(Lane lane, Cell *named, int cells) noexcept nogil:
    """Give each named slot a copy, and set the entries to those."""
    cdef int c, copy = 0
    cdef int *entry = &lane.entry[0]
    cdef float *use = &lane.use[0]
    cdef uint32_t bits
    cdef Py_ssize_t e
    for c in range(cells):
        named[c].rank, bits = copy, named[c].bits
        while bits:
            lane.pair[copy], use[copy] = 32 * c + lowest_bit(bits), 0
            bits, copy = bits & (bits - 1), copy + 1
    lane.copies = copy
    for e in range(lane.entries):
        entry[e] = copy = rank_in(named[entry[e] >> 5], entry[e])
        use[copy] += 1


@cython.final
cdef class Lane(Batch):
    def __init__(self, batches, table, PairIndex index, int low, int high, int most):
        cdef const int[:, ::1] patterns = table.patterns
        cdef const Pattern *pattern = <const Pattern *>&patterns[0, 0]
        cdef char[::1] memory = np.empty((most + 1) * sizeof(Chosen), np.int8)
        cdef Chosen *chosen = <Chosen *>&memory[0]
        cdef uint32_t[::1] seen = np.zeros(2 << int(most).bit_length(), np.uint32)
        cdef Batch batch
        for batch in batches:
            if batch.lowest < high and batch.highest >= low:
                renamed = table.numbers(batch.shapes)
                self.cuts += choose(batch, renamed, pattern, low, high, seen, chosen + self.cuts)
        self.shapes, self.lowest, self.highest, self.fresh = table.shapes, low, high - 1, False
        arrange(self, chosen, pattern, patterns.shape[0])
        connect(self, table, index)

    def __reduce__(self):
        arrays = self.shape, self.nodes, self.multipliers, np.array(self.key), np.array(self.digest)
        return stored_lane, (self.shapes, arrays, self.lowest, self.highest, self.entries)

    def inequalities(self):
        cdef Py_ssize_t at = 0
        for cuts, plus, length, limit in np.asarray(self.runs).tolist():
            slots = np.asarray(self.pair)[np.asarray(self.entry[at:at + cuts * length])]
            for row in slots.reshape(cuts, length).tolist():
                yield row[:plus], row[plus:], limit
            at += cuts * length


def stored_lane(shapes, arrays, int lowest, int highest, Py_ssize_t entries):
    """All of a lane that outlasts its round: enough to search from, and to be dealt out anew."""
    cdef Lane lane = Lane.__new__(Lane)
    lane.shape, lane.nodes, lane.multipliers, lane.key, lane.digest = arrays
    lane.shapes, lane.lowest, lane.highest = shapes, lowest, highest
    lane.cuts, lane.entries = len(lane.shape), entries
    return lane


cdef arrange(Lane lane, const Chosen *chosen, const Pattern *pattern, int shapes):
    """Store the cuts by section of their keys, and within a section by shape."""
    cdef int sections = 1 + lane.cuts // SECTION_CUTS, span = lane.highest + 1 - lane.lowest
    cdef int[::1] section = (np.arange(span) * sections // max(span, 1)).astype(np.int32)
    cdef Py_ssize_t[:, ::1] cursor = np.zeros((sections * shapes, 2), np.intp)
    cdef int[:, ::1] runs = np.empty((sections * shapes, 4), np.int32)
    cdef Py_ssize_t r, b, to, count, cuts = 0, nodes = 0, made = 0
    cdef Pattern each
    cdef int i
    with nogil:
        for r in range(lane.cuts):
            cursor[section[chosen[r].key - lane.lowest] * shapes + chosen[r].shape, 0] += 1
        for b in range(cursor.shape[0]):
            count, each = cursor[b, 0], pattern[b % shapes]
            cursor[b, 0], cursor[b, 1] = cuts, nodes
            cuts, nodes = cuts + count, nodes + count * each.size
            lane.entries += count * each.length
            (<Run *>&runs[0, 0])[made] = Run(count, each.plus, each.length, each.limit)
            made += count > 0
    lane.runs = runs[:made]
    lane.shape, lane.nodes = np.empty(cuts, np.int32), np.empty(nodes, np.int32)
    lane.multipliers = np.empty(cuts)
    lane.key, lane.digest = np.empty(cuts, np.int32), np.empty(cuts, np.uint64)
    cdef int[::1] shape = lane.shape, node = lane.nodes
    cdef double[::1] multiplier = lane.multipliers
    with nogil:
        for r in range(lane.cuts):
            b = section[chosen[r].key - lane.lowest] * shapes + chosen[r].shape
            to, count = cursor[b, 0], pattern[chosen[r].shape].size
            shape[to], multiplier[to] = chosen[r].shape, chosen[r].multiplier
            lane.key[to], lane.digest[to] = chosen[r].key, chosen[r].digest
            for i in range(count):
                node[cursor[b, 1] + i] = chosen[r].nodes[i]
            lane.new_entries += pattern[chosen[r].shape].length * (chosen[r].multiplier == 0)
            cursor[b, 0] += 1
            cursor[b, 1] += count


cdef connect(Lane lane, table, PairIndex index):
    """Work out the entries of the cuts."""
    cdef const int[:, ::1] patterns = table.patterns, ends = table.ends
    cdef const int[::1] shape = lane.shape, nodes = lane.nodes
    cdef int[::1] position = np.empty(table.widest, np.int32)
    cdef long long[::1] named = np.zeros(index.count // 32 + 1, np.longlong)
    cdef Py_ssize_t most = min(lane.entries, index.count) + 1
    lane.entry = np.zeros(1, np.int32) if not lane.cuts else np.empty(lane.entries, np.int32)
    lane.pair, lane.use = np.empty(most, np.int32), np.empty(most, np.float32)
    if lane.cuts:
        with nogil:
            look_up(
                lane, &nodes[0], &shape[0], <const Pattern *>&patterns[0, 0], &ends[0, 0],
                index, &position[0], <Cell *>&named[0]
            )
            renumber(lane, <Cell *>&named[0], named.shape[0])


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
