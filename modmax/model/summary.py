"""What a document amounts to: its best partition, its tightest bound, and the gap between."""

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


def summarise(document: Document) -> Summary:
    """Sum up a document whose claims are consistent."""
    problem = document.problem
    steps = Steps.of(document.network, problem)
    best = document.partitions[0] if document.partitions else None

    def proves(bound: Bound) -> bool:
        return best is not None and bound.value - best.score < steps.reach * steps.unit

    def implied(bound: Bound) -> float:
        if best is None:
            return bound.value
        return best.score if steps.step and proves(bound) else max(bound.value, best.score)

    bound = min(
        (bound for bound in document.bounds if bound.covers == "all"),
        key=lambda b: (not (proves(b) and b.certificate), implied(b), b.certificate is None),
        default=None,
    )
    sizes = np.bincount(best.membership).tolist() if best else []
    return Summary(
        nodes=len(document.network.nodes),
        edges=len(document.network.weight),
        communities=len(sizes) if best else None,
        modularity=best.score if best and problem.objective != "cpm" else None,
        upper_bound=implied(bound) if bound else None,
        two_way_bound=min(
            (b.value for b in document.bounds if b.covers == "two-way"), default=None
        ),
        gap=implied(bound) - best.score if bound and best else None,
        optimal=bound is not None and proves(bound),
        tolerance=steps.tolerance * steps.unit,
        certified=bound is not None and bound.certificate is not None,
        method=bound.method if bound else None,
        stopped=next((s.stopped for s in reversed(document.stages) if s.stopped), None),
        sizes=sizes,
        objective=problem.objective,
        resolution=problem.resolution,
        score=best.score if best else None,
        given_score=document.given.score if document.given else None,
    )
