"""The cores as the checker and the pictures still read them."""

from dataclasses import dataclass

from ..base.arrays import Ints
from ..document.document import Document
from .cores import CoreClaims


@dataclass(frozen=True, eq=False)
class CoresSummary:
    """As `CoreClaims`, but a single node counts as proved."""

    within: float
    best: Ints
    membership: Ints
    sizes: list[int]
    proved: list[bool]
    wavers: list[bool]
    claims: CoreClaims


def summarise_cores(document: Document) -> CoresSummary | None:
    """The cores of a document, if it has them."""
    if document.cores is None:
        return None
    c = CoreClaims.of(document, None, None)
    proved = [proved or size == 1 for proved, size in zip(c.proved, c.sizes, strict=True)]
    return CoresSummary(c.within, c.best, c.membership, c.sizes, proved, c.wavers, c)
