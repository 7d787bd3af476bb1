"""What a document amounts to: its best partition, its tightest bound, and the gap between."""

import math
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from .document import Bound, Document, Stop
from .network import ObjectiveName
from .steps import Steps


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
    )
