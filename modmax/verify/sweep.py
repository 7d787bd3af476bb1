"""Checking a sweep. docs/certificate.md says why no breakpoint can be missing."""

from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..document.document import Document
from ..document.sweep import Sweep
from .exact import ExactObjective
from .partitions import checked_labels
from .tree import proved_bound
from .whole import Interrupted, poll, require, within

Point = tuple[Fraction, Fraction]


class _Line(NamedTuple):
    low: Fraction
    high: Fraction
    inside: Fraction
    null: Fraction

    def at(self, x: Fraction) -> Fraction:
        return self.inside - x * self.null


def check_sweep(
    document: Document, sweep: Sweep, objective: ExactObjective, interrupted: Interrupted
) -> list[Fraction | None]:
    """The gap of each piece, where certificates give one. The pieces must be as stated."""
    network, problem = document.network, document.problem
    over = sweep.over
    require(
        over == "resolution" or problem.coupled, "the sweep is over a coupling that is not there"
    )

    def posed(x: Fraction) -> tuple[ExactObjective, Fraction]:
        """The score at x, and the factor that makes it a line. Over the coupling Q is none."""
        at = objective.at(problem.at(x, over))
        return at, at.denominator if over == "coupling" else Fraction(1)

    ends = {x: posed(x) for x in (Fraction(0), Fraction(1))}
    lines = _checked_lines(document, sweep, ends, interrupted)
    points = []
    for bound in sweep.bounds:
        x, value = Fraction(bound.resolution), Fraction(bound.value)
        name = f"the sweep's bound at {over} {x}"
        require(x >= 0, f"{name} is for no problem")
        require(all(line.at(x) <= value for line in lines), f"{name} is below the score of a piece")
        if proof := bound.certificate:
            with within(name):
                at, factor = posed(x)
                proved = proved_bound(network, problem, proof, proof.leaves, interrupted, at)
            require(value >= proved * factor, f"{name} is lower than what its certificate proves")
            points.append((x, value))
    hull, factors = _lower_hull(points), [(x, factor) for x, (_, factor) in ends.items()]
    return [
        max((_height(hull, x) - line.at(x)) / _height(factors, x) for x in (line.low, line.high))
        if hull and hull[0][0] <= line.low and line.high <= hull[-1][0]
        else None
        for line in lines
    ]


def _checked_lines(
    document: Document,
    sweep: Sweep,
    ends: dict[Fraction, tuple[ExactObjective, Fraction]],
    interrupted: Interrupted,
) -> list[_Line]:
    lines = [_Line(*map(Fraction, (p.low, p.high, p.inside, p.null))) for p in sweep.pieces]
    require(lines and lines[0].low >= 0, "the sweep is empty, or starts below 0")
    for number, (piece, line) in enumerate(zip(sweep.pieces, lines, strict=True), 1):
        poll(interrupted)
        name = f"piece {number} of the sweep"
        labels = checked_labels(document, piece.membership, name)
        require(line.low < line.high, f"{name} does not end above its start")
        require(
            all(at.score(labels) * factor == line.at(x) for x, (at, factor) in ends.items()),
            f"{name} does not have the score that it states",
        )
    for number, (line, following) in enumerate(pairwise(lines), 1):
        names = f"pieces {number} and {number + 1} of the sweep"
        require(line.high == following.low, f"{names} do not adjoin")
        require(
            line.at(line.high) == following.at(line.high) and line.null > following.null,
            f"{names} do not change places at {sweep.over} {line.high}",
        )
    return lines


def _lower_hull(points: list[Point]) -> list[Point]:
    hull: list[Point] = []
    for x, y in sorted(dict(sorted(points, reverse=True)).items()):  # the lowest at each x
        while len(hull) > 1 and _height([hull[-2], (x, y)], hull[-1][0]) <= hull[-1][1]:
            hull.pop()
        hull.append((x, y))
    return hull


def _height(corners: list[Point], x: Fraction) -> Fraction:
    """Of the line through the nearest corners on either side, or else the last two."""
    after = bisect_left(corners, x, 1, len(corners) - 1, key=lambda corner: corner[0])
    (left, at_left), (right, at_right) = corners[after - 1], corners[after]
    return at_left + (at_right - at_left) * (x - left) / (right - left)
