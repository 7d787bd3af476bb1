"""The part of a report that is about a sweep."""

from modmax.base.figures import inward, nearest
from modmax.report import wording
from modmax.report.claims import Claims
from modmax.report.layers import persistence
from modmax.report.sweep_summary import widest

from .rows import Row, tabulated
from .truth import Agreement

_LONGEST_FRACTION = 19  # characters; real weights give longer ones, which the document holds
_RANKS = ("widest", "2nd widest", "3rd widest")


def sweep_rows(claims: Claims) -> list[Row]:
    """How many partitions there are, and how many of them are proved."""
    if not (pieces := claims.pieces):
        return []
    remark = "partition" if len(pieces) == 1 else "partitions"
    remark += f" from {wording.swept_range(claims)}; {wording.sweep_verdict(pieces)}"
    return [Row("Sweep", f"{len(pieces):,}", remark)]


def sweep_table(claims: Claims, truth: Agreement | None) -> list[str]:
    """A line for each partition. The widest ranges are marked."""
    if not (pieces := claims.pieces):
        return []
    ranks = dict(zip(widest(pieces), _RANKS, strict=False))
    likeness = {"NMI": truth.sweep_nmi, "ARI": truth.sweep_adjusted_rand} if truth else {}
    exact = all(len(str(piece.low)) <= _LONGEST_FRACTION for piece in pieces)
    shares = [persistence(claims.document, piece.membership) for piece in pieces]
    rows: list[dict[str, str | None]] = [
        {
            **dict(zip(("from", "to"), inward(piece.low, piece.high, pad=True), strict=True)),
            "from exactly": str(piece.low) if exact else None,
            "communities": f"{piece.communities:,}",
            "persistence": None if share is None else nearest(share, 4),
            **{key: nearest(each[position], 4) for key, each in likeness.items() if each},
            "status": wording.piece_verdict(piece),
            "range": ranks.get(position, " "),
        }
        for position, (piece, share) in enumerate(zip(pieces, shares, strict=True))
    ]
    return ["", *tabulated(rows, words=("status", "range"))]
