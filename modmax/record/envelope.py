"""The upper envelope of partitions' scores, each a line in the resolution or the coupling."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from ..base.errors import InputError
from ..document.sweep import BoundAt, Piece, Sweep
from ..problem.network import Parameter
from ..report.sweep_summary import Chords


@dataclass(frozen=True, eq=False)
class Line:
    """A partition that scores `inside` − γ·`null` at resolution γ."""

    inside: Fraction
    null: Fraction
    membership: list[int]

    @classmethod
    def of(cls, piece: Piece) -> "Line":
        """The line that a piece states."""
        return cls(Fraction(piece.inside), Fraction(piece.null), piece.membership)

    def score(self, resolution: Fraction) -> Fraction:
        """The partition's score."""
        return self.inside - resolution * self.null


@dataclass(frozen=True, eq=False)
class Envelope:
    """Line i is the highest from `points[i]` to `points[i + 1]`, which differ."""

    lines: list[Line]
    points: list[Fraction]

    @classmethod
    def of(cls, lines: Iterable[Line], low: Fraction, high: Fraction) -> "Envelope":
        """The envelope of one line or more from `low` to `high`. The earlier of equal lines wins.

        >>> lines = [Line(Fraction(a), Fraction(b), []) for a, b in [(3, 3), (0, 0), (1, 2)]]
        >>> [str(point) for point in Envelope.of(lines, Fraction(0), Fraction(2)).points]
        ['0', '1', '2']
        """
        kept: list[Line] = []
        starts: list[Fraction] = []
        for line in sorted(lines, key=lambda line: (-line.null, -line.inside)):
            if kept and kept[-1].null == line.null:
                continue
            while kept and line.score(starts[-1]) >= kept[-1].score(starts[-1]):
                del kept[-1], starts[-1]
            start = (kept[-1].inside - line.inside) / (kept[-1].null - line.null) if kept else low
            if start < high:
                kept.append(line)
                starts.append(start)
        return cls(kept, [*starts, high])

    def sweep(self, bounds: Iterable[BoundAt], over: Parameter = "resolution") -> Sweep:
        """The sweep with these pieces, and with those bounds on which their gaps rest."""
        pieces = [
            Piece(
                low=str(low),
                high=str(high),
                inside=str(line.inside),
                null=str(line.null),
                membership=line.membership,
            )
            for line, low, high in zip(self.lines, self.points, self.points[1:], strict=False)
        ]
        offered = sorted(bounds, key=lambda bound: bound.certificate is None)
        needed: dict[int, BoundAt] = {}
        for chords in Chords(offered), Chords(b for b in offered if b.certificate):
            needed |= {id(b): b for point in self.points for b in chords.around(point)}
        ranked = sorted(needed.values(), key=lambda b: (Fraction(b.resolution), Fraction(b.value)))
        return Sweep(pieces=pieces, bounds=ranked, over=over)


def merge_sweeps(one: Sweep, other: Sweep) -> Sweep:
    """The best pieces and bounds of both, from the lower of their starts to the higher end."""
    if one.over != other.over:
        raise InputError("cannot merge a sweep over the resolution with one over the coupling")
    ends = (*one.ends, *other.ends)
    envelope = Envelope.of(map(Line.of, one.pieces + other.pieces), min(ends), max(ends))
    return envelope.sweep(one.bounds + other.bounds, one.over)
