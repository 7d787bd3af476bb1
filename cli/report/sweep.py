"""The part of a report that is about a sweep."""

from fractions import Fraction

from modmax.base.figures import counted, upward
from modmax.report.sweep_summary import PieceSummary, widest

from .rows import Row, tabulated

_LONGEST_FRACTION = 19  # characters; real weights give longer ones, which the document holds
_RANKS = ("widest", "2nd widest", "3rd widest")


def sweep_rows(pieces: list[PieceSummary]) -> list[Row]:
    """How many partitions there are, and how many of them are proved."""
    if not pieces:
        return []
    proved = sum(piece.optimal for piece in pieces)
    remark = "partition" if len(pieces) == 1 else "partitions"
    remark += f" from resolution {float(pieces[0].low):g} to {float(pieces[-1].high):g}; "
    if proved < len(pieces):
        remark += f"{counted(proved, 'is', 'are')} proved optimal, and others may be missing"
    elif slack := max(piece.gap or 0 for piece in pieces):
        remark += f"all proved optimal within {slack:.1g}"
    else:
        remark += "all proved optimal"
    return [Row("Sweep", f"{len(pieces):,}", remark)]


def sweep_table(pieces: list[PieceSummary]) -> list[str]:
    """A line for each partition. The widest ranges, on a logarithmic scale, are marked."""
    if not pieces:
        return []
    ranks = dict(zip(widest(pieces), _RANKS, strict=False))
    exact = all(len(str(piece.low)) <= _LONGEST_FRACTION for piece in pieces)
    rows = [
        {
            "from": _resolution(piece.low),
            "to": _resolution(piece.high),
            "from exactly": str(piece.low) if exact else None,
            "communities": f"{piece.communities:,}",
            "status": _status(piece),
            "range": ranks.get(position, " "),
        }
        for position, piece in enumerate(pieces)
    ]
    return ["", *tabulated(rows, words=("status", "range"))]


def _resolution(resolution: Fraction) -> str:
    return f"{float(resolution):#.6g}"


def _status(piece: PieceSummary) -> str:
    if piece.optimal:
        return "optimal"
    if piece.gap is None:
        return "no bound"
    return f"gap {upward(piece.gap)}" + ("" if piece.certified else ", uncertified")
