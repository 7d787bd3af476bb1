"""Finding the pieces by heuristics, and proving them where they meet (Eisner and Severance).

What a batch holds depends on the work counted so far, never on the clock or the number of workers.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from hashlib import sha256

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ...base.arrays import Ints, kernel_seed
from ...base.labels import by_size
from ...document.document import new_document
from ...document.sweep import BoundAt
from ...problem.layers import connected_pieces
from ...record.envelope import Envelope, Line
from ...report.sweep_summary import Chords, sweep_tolerance
from ...running.run import Run
from ...running.work import Work
from ...running.workers import Workers
from ..bounding import Attempt
from ..start import too_late
from .tasks import Bounding, Shared, search_at


@dataclass(frozen=True)
class SweepSettings:
    """How a sweep shares out its work."""

    first_search: Work = 10.0  # on heuristics before any bound, if new pieces keep coming so long
    search_share: float = 0.25  # of the work on bounds, for heuristics after that
    search_batch: int = 8  # points at a time; more would often be left behind by new pieces
    glance_work: Work = 0.2  # on each end before all else, which gives every piece some gap
    survey: int = 6  # points that are bounded before any is proved, which narrows all gaps
    survey_work: Work = 2.0  # for each: most of a gap goes in the first seconds
    proof_work: Work = 15.0  # before a hard point gives way to others; doubles each time
    easy_work: Work = 1.0  # a proof that takes less shows that early branching is safe beside it
    narrowest: int = 4  # bounds in a batch at first, so that some get finished on a hard network
    widest: int = 64  # and once many are, since each starts from the nearest finished one


class Sweeper:
    """The best pieces known, and the bounds that close in on them."""

    def __init__(self, shared: Shared, run: Run, settings: SweepSettings) -> None:
        """It starts from the document's partitions, of which there must be one, and its sweep."""
        document, exact, self._axis = shared
        network, problem, axis = document.network, document.problem, shared.axis
        bare = replace(new_document(network, problem), partitions=document.partitions[:1])
        self._shared = shared._replace(document=bare)
        self._run, self._settings = run, settings
        self._rng, self._tolerance = default_rng(run.seed), sweep_tolerance(document)
        beyond = axis.own + 1  # scores at any two points give a partition's line
        self._exact = {axis.own: exact, beyond: exact.at(problem.at(beyond, axis.over))}
        self._seen: set[bytes] = set()  # a digest of each partition that has been scored
        self._searched, self._tried = Counter[Fraction](), Counter[Fraction]()
        self._final: set[Fraction] = set()
        self._easy: set[str] = set()  # points, as bounds state them
        self._search_work = self._bound_work = 0.0
        self.wanted: list[Fraction] = []  # points that need a bound of their own in any case

        earlier = document.sweep if document.sweep and document.sweep.over == axis.over else None
        self.bounds = list(earlier.bounds) if earlier else []
        self._surveyed = {Fraction(bound.resolution) for bound in self.bounds}
        self._given = {id(bound): bound for bound in self.bounds}
        lines = [Line.of(piece) for piece in earlier.pieces] if earlier else []
        lines += self._lines(np.array(each.membership, np.int32) for each in document.partitions)
        self.envelope = Envelope.of(lines, axis.low, axis.high)

    def line_at(self, point: Fraction) -> Line:
        """The best line known at a point in the range."""
        return self.envelope.lines[self._piece_at(point)]

    def open_points(self) -> list[Fraction]:
        """The ends and breakpoints at which the bound can come closer, in rising order."""
        certified = [bound for bound in self.bounds if bound.certificate]
        chords, bounded = Chords(certified), {Fraction(bound.resolution) for bound in certified}

        def is_closed(point: Fraction) -> bool:
            gap = self._gap(chords, point)
            if point in bounded:
                return gap <= self._tolerance * self._axis.scale(point)
            return gap == 0 and point not in self.wanted

        points = sorted({*self.envelope.points, *self.wanted} - self._final)
        return [point for point in points if not is_closed(point)]

    def advance(self, points: list[Fraction]) -> None:
        """One batch of heuristics or of bounds, at some of the open points."""
        settings = self._settings
        points = sorted(points, key=lambda point: (self._searched[point], -self._width(point)))
        new = [point for point in points if not self._searched[point]]
        allowed = settings.search_share * self._bound_work
        chords, ends = Chords(self.bounds), (self._axis.low, self._axis.high)
        if unbounded := [end for end in ends if chords.at(end) is None]:
            self._bound(dict.fromkeys(unbounded, settings.glance_work), proving=False)
        elif new and self._search_work < settings.first_search + allowed:
            self._search(new[: settings.search_batch])
        elif self._search_work < allowed:
            self._search(points[: settings.search_batch])
        elif surveyed := self._survey(points):
            self._surveyed.update(surveyed)
            self._bound(dict.fromkeys(surveyed, settings.survey_work), proving=False)
        else:
            points.sort(key=lambda point: (self._tried[point], -self._width(point)))
            count = min(settings.narrowest + len(self._final) // 2, settings.widest)
            work = {each: settings.proof_work * 2 ** self._tried[each] for each in points[:count]}
            self._tried.update(points[:count])
            self._bound(work, proving=True)

    def _survey(self, points: list[Fraction]) -> list[Fraction]:
        """Where a first bound narrows most gaps: the ends, and then where the gap is widest."""
        bounded, ends = (
            self._surveyed | self._final,
            (self._axis.low, *self.wanted, self._axis.high),
        )
        unbounded = [point for point in points if point not in bounded]
        if first := [point for point in unbounded if point in ends]:
            return sorted(first)
        if len(bounded) >= self._settings.survey:
            return []
        chords = Chords(self.bounds)
        widest: dict[int, Fraction] = {}  # between each two neighbouring bounds
        for point in sorted(unbounded, key=lambda point: -self._gap(chords, point)):
            widest.setdefault(bisect_right(sorted(bounded), point), point)
        return list(widest.values())

    def _search(self, points: list[Fraction]) -> None:
        tasks = []
        for point in points:
            self._searched[point] += 1
            piece = self._piece_at(point)
            starts = [_labels(line) for line in self.envelope.lines[max(piece - 1, 0) : piece + 1]]
            seed = kernel_seed(self._rng)
            tasks.append(partial(search_at, point, starts, seed, self._run.budget))
        results = self._run.workers.run(self._shared, tasks)
        self._search_work += sum(work for _, work in results)
        self._offer(labels for found, _ in results for labels in found)

    def _bound(self, work: dict[Fraction, Work], *, proving: bool) -> None:
        """Bound at some points. In `proving`, a better partition ends it, as it moves the point."""
        run, points = self._run, list(work)
        workers = run.workers if len(points) == 1 else None  # all can serve a single search
        tasks = [self._task(point, work[point], proving, workers) for point in points]
        attempts = [tasks[0](self._shared)] if workers else run.workers.run(self._shared, tasks)
        for point, attempt in zip(points, attempts, strict=False):
            if attempt:
                self._record(point, attempt)
        self._offer(attempt.labels for attempt in attempts if attempt)

    def _task(
        self, point: Fraction, work: Work, proving: bool, workers: Workers | None
    ) -> Bounding:
        nearest = min(
            (bound for bound in self.bounds if bound.certificate),
            key=lambda bound: abs(Fraction(bound.resolution) - point),
            default=None,
        )
        return Bounding(
            point=point,
            start=_labels(self.line_at(point)),
            earlier=nearest,
            trusted=id(nearest) not in self._given,
            easy=nearest is not None and nearest.resolution in self._easy,
            work=work,
            until_beaten=proving and point in self.envelope.points[1:-1],
            seed=kernel_seed(self._rng),
            budget=self._run.budget,
            workers=workers,
        )

    def _record(self, point: Fraction, attempt: Attempt) -> None:
        """Keep a bound, and drop those at its point that say no more."""
        self._bound_work += attempt.work
        if attempt.final:
            self._final.add(point)
        if attempt.final and attempt.work < self._settings.easy_work:
            self._easy.add(str(point))
        if attempt.stopped == "memory":
            self._run.budget.abandon("memory")
        value = attempt.bound * self._axis.scale(point)
        new = BoundAt(resolution=str(point), value=str(value), certificate=attempt.certificate)
        here = [b for b in self.bounds if Fraction(b.resolution) == point]
        if not any(_covers(bound, new) for bound in here):
            dropped = {id(bound) for bound in here if _covers(new, bound)}
            self.bounds = [*(bound for bound in self.bounds if id(bound) not in dropped), new]

    def _offer(self, partitions: Iterable[Ints]) -> None:
        lines = self.envelope.lines + self._lines(partitions)
        self.envelope = Envelope.of(lines, self._axis.low, self._axis.high)

    def _lines(self, partitions: Iterable[Ints]) -> list[Line]:
        """The exact lines of the partitions that are new."""
        lines: list[Line] = []
        top = self._axis.posed(self._shared.document, self._axis.high)
        for found in partitions:
            if lines and too_late(top, self._run.budget):
                break
            labels = by_size(connected_pieces(top.network, top.problem, found))
            if (key := sha256(labels.tobytes()).digest()) not in self._seen:
                self._seen.add(key)
                first, second = (
                    exact.score(labels) * self._axis.scale(at) for at, exact in self._exact.items()
                )
                null = first - second
                lines.append(Line(first + self._axis.own * null, null, labels.tolist()))
        return lines

    def _piece_at(self, point: Fraction) -> int:
        return bisect_right(self.envelope.points[:-1], point) - 1

    def _gap(self, chords: Chords, point: Fraction) -> Fraction | float:
        bound = chords.at(point)
        return math.inf if bound is None else bound - self.line_at(point).score(point)

    def _width(self, point: Fraction) -> Fraction:
        """The width of the wider piece that meets a point. Users ask for those first."""
        piece, points = self._piece_at(point), self.envelope.points
        first = piece - (piece > 0 and points[piece] == point)
        if self._axis.over == "coupling":
            return max(points[i + 1] - points[i] for i in (first, piece))
        return max(1 - points[i] / points[i + 1] for i in (first, piece))


def _covers(one: BoundAt, other: BoundAt) -> bool:
    """Whether one bound is as tight as another, and as easy to check."""
    checkable = one.certificate is not None or other.certificate is None
    return checkable and Fraction(one.value) <= Fraction(other.value)


def _labels(line: Line) -> Ints:
    return np.array(line.membership, np.int32)
