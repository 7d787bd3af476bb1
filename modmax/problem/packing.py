"""Packing groups into communities of limited size, with some pairs of groups apart.

This is bin packing with conflicts, so a search may end undecided. Only the groups that are large or
have rivals are searched over. Single nodes without rivals then fill what room is left.
"""

import heapq
import random
from collections.abc import Iterator

import numpy as np

from ..base.arrays import Ints
from .sizes import Sizes

Rivals = dict[int, set[int]]

_STEP = 50  # what one step here costs, in the steps of colouring that callers count in
_UPHILL = 0.02  # the share of worse exchanges that a walk takes, to leave a dead end


class UndecidedError(Exception):
    """No packing was found, but there may be one."""


def pack(sizes: Sizes, rivals: Rivals, counts: range, colour: Ints, most_steps: int) -> Ints | None:
    """A community for each group, in one of `counts` of them, or None if that cannot be done.

    `colour` keeps the rivals apart, in no more communities than the last count.
    """
    middle = round(2 * int(sizes.of.sum()) / (sizes.least + sizes.largest))
    likely = sorted({min(max(k, counts[0]), counts[-1]) for k in (middle, colour.max() + 1)})
    packings = [_Packing(sizes, rivals, k) for k in dict.fromkeys([counts[-1], *likely, counts[0]])]
    for packing in packings:
        packing.spread(colour)
        if not packing.fault:
            return packing.filled()
    steps = iter(range(most_steps // _STEP))
    try:
        for count in counts:
            if (packing := _Packing(sizes, rivals, count)).backtrack(steps):
                return packing.filled()
    except UndecidedError:
        for packing in sorted(packings, key=lambda each: each.fault):
            if packing.walk(most_steps // _STEP // len(packings) + 20 * len(packing.groups)):
                return packing.filled()
        raise
    return None


def even_out(loads: Ints, sizes: Sizes) -> Ints:
    """The nearest sizes within the limits that hold all nodes. Their number must allow that."""
    loads = np.clip(loads, sizes.least, sizes.largest)
    missing = int(sizes.of.sum() - loads.sum())
    room = sizes.largest - loads if missing > 0 else loads - sizes.least
    shift = np.clip(abs(missing) - (np.cumsum(room) - room), 0, room)
    return np.asarray(loads + np.sign(missing) * shift, np.int32)


class _Packing:
    """The large groups and those with rivals, in so many bins."""

    def __init__(self, sizes: Sizes, rivals: Rivals, count: int) -> None:
        self._sizes, self._rivals, self._size = sizes, rivals, sizes.of.tolist()
        listed = {*np.flatnonzero(sizes.of > 1).tolist(), *rivals}
        self.groups = sorted(listed, key=lambda g: (-self._size[g], -len(rivals.get(g, ())), g))
        self._singles = len(self._size) - len(listed)
        self._bin: dict[int, int] = {}
        self._held: list[list[int]] = [[] for _ in range(count)]
        self._load = [0] * count
        self._excess = self._clashes = 0
        self._shortage = count * sizes.least

    @property
    def fault(self) -> int:
        """How far it is from a packing that the single nodes can complete."""
        return self._excess + self._clashes + max(self._shortage - self._singles, 0)

    def spread(self, colour: Ints) -> None:
        """Put each group, largest first, in the emptiest bin with no rival, or by its colour."""
        bins = [(0, number) for number in range(len(self._load))]
        for group in self.groups:
            passed = []
            while bins and self._meets(group, bins[0][1]):
                passed.append(heapq.heappop(bins)[1])
            if bins:
                passed.append(heapq.heappop(bins)[1])
                self._put(group, passed[-1])
            else:
                self._put(group, int(colour[group]) % len(self._load))
            for number in passed:
                heapq.heappush(bins, (self._load[number], number))

    def backtrack(self, steps: Iterator[int]) -> bool:
        """Try every packing, unless the steps run out."""
        rest = sum(self._size[group] for group in self.groups)
        choices: list[list[int]] = []
        while self.fault or len(choices) < len(self.groups):
            hopeful = self._shortage <= self._singles + rest
            choices.append(self._choices(self.groups[len(choices)], steps) if hopeful else [])
            while not choices[-1]:
                choices.pop()
                if not choices:
                    return False
                self._take(group := self.groups[len(choices) - 1])
                rest += self._size[group]
            self._put(group := self.groups[len(choices) - 1], choices[-1].pop())
            rest -= self._size[group]
        return True

    def walk(self, steps: int) -> bool:
        """Exchange random groups between a bin that is at fault and another, until none is."""
        rng, faulty = random.Random(0), list[int]()
        for _ in range(steps):
            if not (before := self.fault):
                break
            faulty = faulty or [n for n in range(len(self._load)) if self._at_fault(n)] * 20
            one, other = faulty.pop(), rng.randrange(len(self._load))
            if one == other:
                continue
            moves = [
                (rng.choice(self._held[origin]), origin, target)
                for origin, target in ((one, other), (other, one))
                if self._held[origin] and rng.random() < 0.7
            ]
            for group, _, target in moves:
                self._take(group)
                self._put(group, target)
            if self.fault > before + (rng.random() < _UPHILL / len(self._load)):
                for group, origin, _ in moves:
                    self._take(group)
                    self._put(group, origin)
        return not self.fault

    def filled(self) -> Ints:
        """The bin of every group, with the single nodes."""
        labels, loads = np.full(len(self._size), -1, np.int32), np.array(self._load, np.int32)
        labels[list(self._bin)] = list(self._bin.values())
        labels[labels < 0] = np.repeat(np.arange(len(loads)), even_out(loads, self._sizes) - loads)
        return labels

    def _choices(self, group: int, steps: Iterator[int]) -> list[int]:
        """The bins that can take a group, the emptiest last. Of bins that are alike, only one."""
        kinds: dict[tuple[int, int], int] = {}
        for number, load in enumerate(self._load):
            if next(steps, None) is None:
                raise UndecidedError
            if load + self._size[group] <= self._sizes.largest and not self._meets(group, number):
                rivalled = any(other in self._rivals for other in self._held[number])
                kinds[load, number if rivalled else -1] = number
        return [kinds[kind] for kind in sorted(kinds, reverse=True)]

    def _meets(self, group: int, number: int) -> int:
        return sum(self._bin.get(rival) == number for rival in self._rivals.get(group, ()))

    def _at_fault(self, number: int) -> bool:
        load, short = self._load[number], self._shortage > self._singles
        if load > self._sizes.largest or (short and load < self._sizes.least):
            return True
        return bool(self._clashes) and any(self._meets(g, number) for g in self._held[number])

    def _put(self, group: int, number: int) -> None:
        self._bin[group] = number
        self._held[number].append(group)
        self._count(group, number, 1)

    def _take(self, group: int) -> None:
        number = self._bin.pop(group)
        self._held[number].remove(group)
        self._count(group, number, -1)

    def _count(self, group: int, number: int, sign: int) -> None:
        least, largest, before = self._sizes.least, self._sizes.largest, self._load[number]
        self._load[number] = after = before + sign * self._size[group]
        self._excess += max(after - largest, 0) - max(before - largest, 0)
        self._shortage += max(least - after, 0) - max(least - before, 0)
        self._clashes += sign * self._meets(group, number)
