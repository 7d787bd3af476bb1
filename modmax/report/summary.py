"""What a document amounts to: its best partition, its tightest bound, and the gap between."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypedDict

import numpy as np
from msgspec import Struct

from ..document.cores import differ_among, linked_nodes
from ..document.document import Bound, Document, Stop
from ..problem.network import ObjectiveName
from ..problem.steps import Steps

if TYPE_CHECKING:
    from .cores_summary import CoresSummary
    from .sweep_summary import PieceSummary


class PieceRange(TypedDict):
    """Where one partition of a sweep is the best known."""

    low: float
    high: float
    communities: int
    optimal: bool


class Summary(Struct, frozen=True, kw_only=True):
    """The figures that `modmax-bound` reports."""

    nodes: int
    edges: int
    communities: int | None
    modularity: float | None
    upper_bound: float | None
    two_way_bound: float | None
    gap: float | None
    optimal: bool
    tolerance: float
    certified: bool
    method: str | None
    stopped: Stop | None
    sizes: list[int]
    objective: ObjectiveName
    resolution: float
    score: float | None
    given_score: float | None
    sweep: list[PieceRange] | None
    sweep_gaps: list[float | None] | None
    cores: list[int] | None
    cores_proved: bool | None
    cores_gap: float | None  # how far the bound lies above the margin, if some core is unproved
    unique: bool | None

    @property
    def proved(self) -> bool:
        """Whether a certificate shows that the partition is optimal."""
        return self.optimal and self.certified


class _Standing(NamedTuple):
    """What one bound says of the best partition."""

    bound: Bound
    value: float  # lowered to the partition's score where no step lies between them
    closes: bool
    certified: bool


def _standing(document: Document, steps: Steps) -> _Standing | None:
    """That of the bound to report: a certified one that closes the gap, or else the lowest."""
    best = document.partitions[0].score if document.partitions else -math.inf
    standings = []
    for bound in document.bounds:
        closes = bound.value - best < steps.reach * steps.unit
        if bound.covers == "all" and not (closes and bound.unchecked):
            value = best if closes and steps.step else max(bound.value, best)
            certified = bound.certificate is not None and not bound.unchecked
            standings.append(_Standing(bound, value, closes, certified))
    return min(
        standings,
        key=lambda each: (not (each.closes and each.certified), each.value, not each.certified),
        default=None,
    )


def reported_bound(document: Document) -> Bound | None:
    """The bound that the summary shows."""
    standing = _standing(document, Steps.of(document.network, document.problem))
    return standing.bound if standing else None


def summarise(document: Document) -> Summary:
    """Sum up a document whose claims are consistent. The checker tests what this says."""
    problem = document.problem
    steps = Steps.of(document.network, problem)
    best = document.partitions[0] if document.partitions else None
    standing = _standing(document, steps)
    sizes = np.bincount(best.membership).tolist() if best else []
    pieces, cores = _analyses(document)
    cores_proved, cores_gap, unique = _of_cores(document, cores, standing, steps)
    return Summary(
        nodes=len(document.network.nodes),
        edges=len(document.network.weight),
        communities=len(sizes) if best else None,
        modularity=best.score if best and problem.objective != "cpm" else None,
        upper_bound=standing.value if standing else None,
        two_way_bound=min(
            (b.value for b in document.bounds if b.covers == "two-way"), default=None
        ),
        gap=standing.value - best.score if standing and best else None,
        optimal=standing is not None and standing.closes,
        tolerance=steps.tolerance * steps.unit,
        certified=standing is not None and standing.certified,
        method=standing.bound.method if standing else None,
        stopped=next((s.stopped for s in reversed(document.stages) if s.stopped), None),
        sizes=sizes,
        objective=problem.objective,
        resolution=problem.resolution,
        score=best.score if best else None,
        given_score=document.given.score if document.given else None,
        sweep=[
            PieceRange(
                low=float(p.low), high=float(p.high), communities=p.communities, optimal=p.optimal
            )
            for p in pieces
        ]
        or None,
        sweep_gaps=[piece.gap for piece in pieces] or None,
        cores=cores.sizes if cores else None,
        cores_proved=cores_proved,
        cores_gap=cores_gap,
        unique=unique,
    )


def _analyses(document: Document) -> "tuple[list[PieceSummary], CoresSummary | None]":
    if document.sweep is None and document.cores is None:
        return [], None
    from .cores_summary import summarise_cores  # late, since few documents have either
    from .sweep_summary import summarise_sweep

    return summarise_sweep(document), summarise_cores(document)


def _of_cores(
    document: Document, summary: "CoresSummary | None", standing: _Standing | None, steps: Steps
) -> tuple[bool | None, float | None, bool | None]:
    """Whether the cores are proved, their gap, and whether the optimum is unique.

    Witnesses are measured against the cores' own best partition, which must be proved optimal.
    """
    if not (summary and (cores := document.cores)):
        return None, None, None
    score, tolerance = float(Fraction(cores.score)), steps.tolerance * steps.unit
    best, unique = next(iter(document.partitions), None), cores.unique
    if (
        best is None
        or best.score > score + tolerance
        or (unique and differ_among(linked_nodes(document.network), best.membership, cores.best))
    ):
        unique = None  # what the cores say of their own best partition is not true of this one
    if standing is None:
        return False, None, unique
    if not all(summary.proved):
        return False, standing.value - float(cores.threshold), unique
    optimal = standing.closes and standing.certified and standing.value - score <= tolerance
    return optimal, None, unique
