"""A document's claims as the plain figures that programs read."""

from fractions import Fraction
from typing import TypedDict

import numpy as np
from msgspec import Struct

from ..document.document import Document, Stop
from ..problem.network import ObjectiveName
from ..problem.objectives import objective_of
from .claims import Claims
from .layers import persistence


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
    layers: int | None
    coupling: float | None
    persistence: float | None
    layer_scores: list[float | None] | None
    null_model: str | None
    null_samples: int | None
    null_mean: float | None
    null_sd: float | None
    z: float | None
    p: float | None
    p_least: float | None
    bootstrap_samples: int | None
    stability: list[float] | None

    @property
    def proved(self) -> bool:
        """Whether a certificate shows that the partition is optimal."""
        return self.optimal and self.certified


def summarise(document: Document) -> Summary:
    """Sum up a document whose claims are consistent."""
    return summary_of(Claims.of(document))


def summary_of(claims: Claims) -> Summary:
    """Each exact figure becomes the double nearest to it."""
    document, pieces, cores = claims.document, claims.pieces, claims.cores
    problem, score, bound = document.problem, _double(claims.score), _double(claims.bound)
    sizes = np.bincount(document.partitions[0].membership).tolist() if document.partitions else []
    null, bootstrap = claims.significance, claims.bootstrap
    return Summary(
        nodes=len(document.network.nodes),
        edges=len(document.network.weight),
        communities=len(sizes) or None,
        modularity=score if objective_of(problem).is_modularity else None,
        upper_bound=bound,
        two_way_bound=claims.two_way_bound,
        gap=None if bound is None or score is None else bound - score,
        optimal=claims.optimal,
        tolerance=float(claims.tolerance),
        certified=claims.certified,
        method=claims.reported.method if claims.reported else None,
        stopped=next((s.stopped for s in reversed(document.stages) if s.stopped), None),
        sizes=sizes,
        objective=problem.objective,
        resolution=problem.resolution,
        score=score,
        given_score=_double(claims.given_score),
        sweep=[
            PieceRange(
                low=float(p.low), high=float(p.high), communities=p.communities, optimal=p.optimal
            )
            for p in pieces
        ]
        or None,
        sweep_gaps=[piece.gap for piece in pieces] or None,
        cores=cores.sizes if cores else None,
        cores_proved=cores.settled if cores else None,
        cores_gap=_double(cores.gap) if cores else None,
        unique=cores.unique if cores else None,
        layers=len(document.network.layers) or None,
        coupling=problem.coupling if problem.coupled else None,
        persistence=persistence(document),
        layer_scores=[layer.score for layer in claims.layers] or None,
        null_model=null.data.model if null else None,
        null_samples=len(null.scores) if null else None,
        null_mean=null.mean if null else None,
        null_sd=null.deviation if null else None,
        z=null.z if null else None,
        p=float(null.p) if null else None,
        p_least=float(null.p_least) if null else None,
        bootstrap_samples=bootstrap.samples if bootstrap else None,
        stability=bootstrap.stability if bootstrap else None,
    )


def _double(exact: Fraction | None) -> float | None:
    return None if exact is None else float(exact)
