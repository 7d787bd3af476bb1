"""The part of a report that is about the bootstrap."""

from modmax.base.figures import downward
from modmax.report.bootstrap import DOUBTFUL, BootstrapClaims

from .rows import Row

_SHOWN = 8  # stabilities; --to communities lists them all


def bootstrap_rows(claims: BootstrapClaims | None) -> list[Row]:
    """The communities' stability, and how many nodes are in doubt."""
    if claims is None:
        return []
    stability, size = claims.stability, len(claims.confidence)
    each = [downward(value, 2) for value in stability[:_SHOWN]] + ["..."] * (
        len(stability) > _SHOWN
    )
    return [
        Row(
            "Stability",
            downward(min(stability), 2),
            f"or more, in {claims.source}: {', '.join(each)}; samples have no certificates",
        ),
        Row(
            "Doubtful",
            f"{len(claims.doubtful):,}",
            f"of {size:,} {claims.members} have a confidence below {DOUBTFUL}",
        ),
    ]
