"""The file from which a search resumes. docs/batch.md describes it.

Its lines are JSON: a heading, the closed leaves, each open leaf followed by its fractional
solution, and the SHA-256 of all that. The digest lets the bounds be taken as they are stated, so
that resuming a long proof does not mean checking it again.
"""

import gzip
import hashlib
import math
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Literal, get_args

import msgspec
import numpy as np
from msgspec.structs import replace

from ..base.arrays import Positions
from ..base.errors import CheckError, InputError, note
from ..document.certificate import Certificate, Leaf
from ..document.document import Bound, Document
from ..document.version import VERSION, Version
from ..problem.layers import copy_count
from ..problem.network import Index, Problem
from ..proof.certificate import heading
from ..proof.closed_leaves import ClosedLeaves
from ..relaxation.dual import Dual, dual_of
from ..relaxation.relaxation import Point
from ..running.files import is_stream, replacing
from .free import Limited, without_limits
from .node import Node
from .resume import Start, checked_reduction, has_our_floor
from .schedule import Schedule
from .search import Search

_FORMAT = "modmax-checkpoint"
_DAMAGE = (CheckError, ValueError, LookupError, EOFError, zlib.error, gzip.BadGzipFile)
_SHORTEST_INTERVAL = 1.0  # seconds
_WORK_PER_SAVE = 20  # times as long as the last save took


class _Identity(msgspec.Struct):
    """What every version begins with."""

    format: Any = None
    version: Any = None
    fingerprint: Any = None


class Saved(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    """The first line."""

    format: Literal["modmax-checkpoint"]
    version: Version
    fingerprint: str
    gap: float  # in the solvers' unit, like the bounds; closed leaves are so near the partition
    bound: Bound
    partitions: list[list[Index]]
    reductions: Certificate
    closed: list[tuple[Index, float]]  # the part and bound of each leaf
    open: list[float]


class _Solution(msgspec.Struct, forbid_unknown_fields=True):
    """Little-endian arrays: the ends of some pairs in 32 bits, and their y in single precision."""

    pairs: bytes
    together: bytes
    trail: tuple[float, ...]
    work: float


class Checkpoint:
    """Saves a search, at intervals that keep the cost of saving small."""

    def __init__(self, path: Path, document: Document, gap: float) -> None:
        if is_stream(path):
            raise InputError(f"--checkpoint {path} must be a plain file, to be read again")
        self._path, self._fingerprint, self._gap = path, document.fingerprint, gap
        self._document = document
        self._failing = False  # a disk that stays full is told of once
        self.bound = Bound(math.inf, "all", "")  # the restored one, which flows may not regain
        self._due = time.monotonic() + _SHORTEST_INTERVAL

    def restore(self, closed: ClosedLeaves) -> tuple[Start | None, list[list[int]]]:
        """The search in the file, if there is one to build on, and its partitions."""
        if not self._path.exists() or not self._path.stat().st_size:
            return None, []
        try:
            self._check()
            lines = self._lines()
            saved = msgspec.json.decode(next(lines), type=Saved)
            size = copy_count(self._document.network, self._document.problem)
            if any(len(labels) != size for labels in saved.partitions):
                raise ValueError("a partition does not give each node one community")
            if not has_our_floor(self._document, saved.reductions):
                return None, saved.partitions
            reduction = checked_reduction(self._document, saved.reductions)
            if any(part >= len(reduction.parts) for part, _ in saved.closed):
                raise ValueError("it names a part that does not exist")
            start = Start.of(reduction, closed, free=saved.reductions.free)
            tree, unit = start.tree, reduction.instance.objective.unit
            posed = without_limits(self._document) if start.free else self._document
            members = np.bincount(reduction.group)
            sizes = [members[part] for part in reduction.parts]
            node = partial(_node, posed.problem, sizes)
            for part, bound in saved.closed:
                if self._gap / unit < saved.gap:
                    tree.open.append(node(bound, next(lines), None))
                else:
                    tree.closed.add(part, bound, next(lines))
            tree.open += [node(bound, next(lines), next(lines)) for bound in saved.open]
        except InputError:
            raise
        except (*_DAMAGE, StopIteration) as error:
            why = str(error) or "it lacks a leaf"
            raise InputError(
                f"the checkpoint {self._path} is damaged ({why}); remove it to start afresh"
            ) from None
        self.bound = replace(saved.bound, value=saved.bound.value * unit)
        return start, saved.partitions

    def save_if_due(self, search: Search, limited: Limited | None) -> None:
        """Save, unless the last time was too recent."""
        if time.monotonic() >= self._due:
            self.save(search, limited)

    def save(self, search: Search, limited: Limited | None) -> None:
        """Replace the file. If that fails the search goes on, for it still has an answer.

        With `limited`, the search is of the free problem.
        """
        began, digest = time.monotonic(), hashlib.sha256()
        try:
            with replacing(self._path) as file:
                for line in self._contents(search, limited):
                    digest.update(line)
                    file.writelines([line, b"\n"])
                file.write(_seal(digest.hexdigest()) + b"\n")
            self._failing = False
        except OSError as error:
            if not self._failing:
                note(f"the checkpoint {self._path} was not saved: {error.strerror}")
            self._failing = True
        ended = time.monotonic()
        self._due = ended + max(_SHORTEST_INTERVAL, _WORK_PER_SAVE * (ended - began))

    def _contents(self, search: Search, limited: Limited | None) -> Iterator[bytes]:
        tree, group = search.tree, search.reduction.group
        unit = search.reduction.instance.objective.unit
        reached = Bound(search.bound, "all", search.method)
        restored = replace(self.bound, value=self.bound.value / unit)
        partitions = [labels[group] for labels in search.partitions()]
        partitions += limited.partitions() if limited else []
        yield msgspec.json.encode(
            Saved(
                format="modmax-checkpoint",
                version=VERSION,
                fingerprint=self._fingerprint,
                gap=self._gap / unit,
                bound=min(reached, restored, key=lambda bound: bound.value),
                partitions=[labels.tolist() for labels in partitions],
                reductions=heading(search.reduction, free=limited is not None),
                closed=tree.closed.bounds,
                open=[node.bound for node in tree.open],
            )
        )
        yield from tree.closed.lines()
        for node in tree.open:
            yield node.leaf()
            point = node.point
            pairs, together = point.pairs.astype("<i4"), point.together.astype("<f4")
            trail = tuple(node.schedule.bounds)
            solution = _Solution(pairs.tobytes(), together.tobytes(), trail, node.work)
            yield msgspec.json.encode(solution)

    def _lines(self) -> Iterator[bytes]:
        with self._path.open("rb") as file:
            packed = file.peek(2).startswith(b"\x1f\x8b")
            for line in gzip.GzipFile(fileobj=file) if packed else file:
                yield line.removesuffix(b"\n")

    def _check(self) -> None:
        """Refuse a file that is not a whole checkpoint of this problem."""
        lines, digest, identity = self._lines(), hashlib.sha256(), _Identity()
        last = next(lines, b"")
        with suppress(ValueError, RecursionError):
            identity = msgspec.json.decode(last, type=_Identity)
        if identity.format != _FORMAT:
            raise InputError(f"{self._path} is not a checkpoint; name another file")
        if identity.version not in get_args(Version):
            raise InputError(f"{self._path} was written by a later modmax; upgrade modmax")
        if identity.fingerprint != self._fingerprint:
            raise InputError(
                f"{self._path} is the checkpoint of another problem; name another file"
            )
        for line in lines:
            digest.update(last)
            last = line
        if last != _seal(digest.hexdigest()):
            raise ValueError("it is cut off or was changed")


def _node(
    problem: Problem, sizes: list[Positions], bound: float, line: bytes, solution: bytes | None
) -> Node:
    """An open node. Anyone can work out a digest, so all that kernels index with is checked."""
    from ..verify.leaf import check_multipliers  # late, since few searches resume

    leaf = msgspec.json.decode(line, type=Leaf)
    size = len(sizes[leaf.part])
    check_multipliers(leaf, problem, sizes[leaf.part])
    known = _Solution(b"", b"", (), 0)
    if solution:
        known = msgspec.json.decode(solution, type=_Solution)
    together = np.nan_to_num(np.frombuffer(known.together, "<f4")).clip(0, 1).astype(np.float64)
    pairs = np.frombuffer(known.pairs, "<i4").astype(np.int32).reshape(2, len(together))
    for ends in pairs, np.array(leaf.fixed, int).reshape(-1, 3).T[:2]:
        if ((ends < 0) | (ends >= size) | (ends[0] == ends[1])).any():
            raise ValueError("it names a pair that its part does not have")
    start, fixed = Point(Dual.of(leaf), pairs, together), tuple(leaf.fixed)
    schedule = Schedule.resumed(known.trail, known.work)
    return Node(leaf.part, fixed, bound, dual_of(line), start, schedule, known.work)


def _seal(digest: str) -> bytes:
    return msgspec.json.encode({"sha256": digest})
