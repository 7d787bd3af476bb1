"""What a sweep amounts to: each piece with its gap, and the document at one resolution.

In a sweep over the coupling, that takes the place of the resolution throughout.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from ..base.errors import InputError
from ..base.figures import as_decimal, in_full, inward
from ..document.document import Bound, Document, Partition, new_document
from ..document.sweep import BoundAt, Piece, Sweep
from ..problem.network import Parameter
from ..problem.steps import TOLERANCE
from ..problem.terms import denominator, score_unit

Divisor = Callable[[Fraction], Fraction]


class _Corner(NamedTuple):
    x: Fraction
    y: Fraction
    bound: BoundAt


class Chords:
    """The bound between resolutions that have one: the best score is convex in the resolution."""

    def __init__(self, bounds: Iterable[BoundAt]) -> None:
        """Of equal bounds, the earlier is used."""
        self._corners: list[_Corner] = []  # of the lower convex hull
        corners = (_Corner(Fraction(b.resolution), Fraction(b.value), b) for b in bounds)
        for corner in sorted(corners, key=lambda corner: (corner.x, corner.y)):
            if self._corners and self._corners[-1].x == corner.x:
                continue
            while len(self._corners) > 1:
                before, last = self._corners[-2:]
                if _on_chord(before, corner, last.x) >= last.y:
                    break
                self._corners.pop()
            self._corners.append(corner)

    def at(self, resolution: Fraction) -> Fraction | None:
        """The bound at a resolution, if there is one there or on both sides."""
        match self._around(resolution):
            case [corner] if corner.x == resolution:
                return corner.y
            case [left, right]:
                return _on_chord(left, right, resolution)
        return None

    def around(self, resolution: Fraction) -> list[BoundAt]:
        """The bound at this resolution, or else the nearest on each side that has one."""
        return [corner.bound for corner in self._around(resolution)]

    def _around(self, resolution: Fraction) -> list[_Corner]:
        place = bisect_left(self._corners, resolution, key=lambda corner: corner.x)
        there = place < len(self._corners) and self._corners[place].x == resolution
        return self._corners[place if there else max(place - 1, 0) : place + 1]

    def gap(self, piece: Piece, divisor: Divisor = lambda _: Fraction(1)) -> Fraction | None:
        """The most by which a partition can beat a piece in its range.

        That is at an end, since the difference is convex and its divisor linear.
        """
        bounds = [(end, self.at(end)) for end in piece.ends]
        gaps = [(at - piece.score(end)) / divisor(end) for end, at in bounds if at is not None]
        return max(gaps) if len(gaps) == 2 else None


def _on_chord(left: _Corner, right: _Corner, x: Fraction) -> Fraction:
    return left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x)


@dataclass(frozen=True)
class PieceSummary:
    """One partition of a sweep, and what is known of it from `low` to `high`."""

    low: Fraction
    high: Fraction
    communities: int
    optimal: bool  # by certificates; exactly so if the gap is 0, and else within the tolerance
    exact_gap: Fraction | None  # None where the bounds do not reach
    certified_gap: Fraction | None  # by the bounds that have certificates
    membership: list[int]
    width: float  # of the range, on the scale by which ranges are ranked

    @property
    def gap(self) -> float | None:
        """The double nearest to the gap."""
        return None if self.exact_gap is None else float(self.exact_gap)

    @property
    def certified(self) -> bool:
        """Whether the gap rests on certificates alone."""
        return self.exact_gap is not None and self.exact_gap == self.certified_gap


def summarise_sweep(document: Document) -> list[PieceSummary]:
    """The pieces of a document's sweep in rising order of resolution, or none if it has none."""
    if document.sweep is None:
        return []
    tolerance, divisor = sweep_tolerance(document), score_divisor(document, document.sweep.over)
    stated = Chords(document.sweep.bounds)
    certified = Chords(bound for bound in document.sweep.bounds if bound.certificate)
    summaries = []
    for piece in document.sweep.pieces:
        proved = certified.gap(piece, divisor)
        optimal = proved is not None and proved <= tolerance
        if proved and not optimal and document.sweep.over == "coupling":
            # Under CPM the tolerance goes with the total weight, of which the couplings are a part.
            posed = document.problem.at(piece.ends[1], "coupling")
            optimal = proved <= sweep_tolerance(replace(document, problem=posed))
        summaries.append(
            PieceSummary(
                *piece.ends,
                communities=max(piece.membership) + 1,
                optimal=optimal,
                exact_gap=proved if optimal else stated.gap(piece, divisor),
                certified_gap=proved,
                membership=piece.membership,
                width=_width(*piece.ends, document.sweep.over),
            )
        )
    return summaries


def _width(low: Fraction, high: Fraction, over: Parameter) -> float:
    """Couplings usually start at 0. Resolutions are on a logarithmic scale, which has no 0."""
    if over == "coupling":
        return float(high - low)
    return math.log(high / low) if low else 0.0


def sweep_tolerance(document: Document) -> Fraction:
    """The gap up to which a piece is optimal, where scores come in too fine steps to close it."""
    return as_decimal(TOLERANCE) * Fraction(score_unit(document.network, document.problem))


def score_divisor(document: Document, over: Parameter) -> Divisor:
    """What turns a sweep's figures into scores. Over the coupling they are numerators."""
    if over == "resolution":
        return lambda _: Fraction(1)
    at_0, at_1 = (denominator(document.network, document.problem, Fraction(x)) for x in (0, 1))
    return lambda coupling: at_0 + coupling * (at_1 - at_0)


def widest(pieces: list[PieceSummary]) -> list[int]:
    """The positions of the widest ranges, widest first: a third of all, and at most three."""
    order = sorted(range(len(pieces)), key=lambda position: -pieces[position].width)
    return order[: min(3, math.ceil(len(pieces) / 3))]


def best_piece(sweep: Sweep, resolution: Fraction) -> Piece:
    """The piece that scores most at a resolution. At a breakpoint it is the one that starts."""
    return max(reversed(sweep.pieces), key=lambda piece: piece.score(resolution))


def at_resolution(document: Document, resolution: float) -> Document:
    """The problem at a resolution within a sweep, with its partition and the bound that holds."""
    if (sweep := document.sweep) is None:
        raise InputError("--at needs a sweep, and the document has none; run modmax-sweep first")
    low, high = sweep.ends
    if not float(low) <= resolution <= float(high):
        span = " to ".join(inward(low, high))
        raise InputError(f"--at {in_full(resolution)} is outside the sweep, which runs from {span}")
    problem = replace(document.problem, **{sweep.over: float(resolution)})
    exact = min(max(as_decimal(resolution), low), high)
    piece, divisor = best_piece(sweep, exact), score_divisor(document, sweep.over)(exact)
    bound = Chords(bound for bound in sweep.bounds if bound.certificate).at(exact)
    return replace(
        new_document(document.network, problem),
        stages=document.stages,
        partitions=[Partition(float(piece.score(exact) / divisor), "sweep", piece.membership)],
        bounds=[] if bound is None else [Bound(_double_above(bound / divisor), "all", "sweep")],
        sweep=sweep,
    )


def _double_above(value: Fraction) -> float:
    double = float(value)
    return double if double >= value else math.nextafter(double, math.inf)
