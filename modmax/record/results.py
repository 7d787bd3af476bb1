"""Adding results to a document, without ever losing a better partition or a tighter bound."""

from collections.abc import Iterable

import numpy as np
from msgspec.structs import replace

from ..base.arrays import Ints
from ..base.errors import InputError, note
from ..base.figures import nearest
from ..base.labels import by_size
from ..document.certificate import Certificate
from ..document.document import Bound, Document, Partition, Stage
from ..problem.constraints import violation
from ..problem.layers import connected_pieces, copy_names, on_copies
from ..problem.objective import ordered_objective
from ..problem.steps import Steps
from ..problem.terms import below_floor_inside
from ..report.cores import are_outdated


def scored(document: Document, candidates: Iterable[Ints], found_by: str) -> list[Partition]:
    """Number and score partitions that a stage found. Across layers, communities are connected."""
    connected = (connected_pieces(document.network, document.problem, c) for c in candidates)
    return scored_as_given(document, connected, found_by)


def scored_as_given(document: Document, given: Iterable[Ints], found_by: str) -> list[Partition]:
    """Number and score partitions as they are. They must obey the document's constraints."""
    network, problem = document.network, document.problem
    # Where no step rounds away the error of a sum, its order decides between tied partitions.
    canonical, objective = ordered_objective(network, problem)
    steps, order = Steps.of(network, problem), np.argsort(canonical.position)
    names, constraints = copy_names(network, problem), on_copies(network, problem)
    partitions = []
    for labels in map(by_size, given):
        if reason := violation(names, constraints, labels):
            raise InputError(f"the partition breaks a constraint: {reason}")
        score = steps.stated(objective.score(by_size(labels[order])))
        score += below_floor_inside(network, problem, labels)
        partitions.append(Partition(score, found_by, labels.tolist()))
    return partitions


def room(document: Document, keep: int | None) -> int:
    """How many partitions a stage keeps: as many as asked, or else as many as it was given."""
    return keep or max(1, len(document.partitions))


def with_partitions(document: Document, found: Iterable[Partition], keep: int | None) -> Document:
    """Keep the best distinct partitions, old and new.

    The newer wins a tie, unless that would cost the other its bootstrap.
    """
    distinct: dict[tuple[int, ...], Partition] = {}
    for partition in (*found, *document.partitions):
        distinct.setdefault(tuple(partition.membership), partition)
    sampled = document.bootstrap.best if document.bootstrap else None
    ranked = sorted(distinct.values(), key=lambda each: (-each.score, each.membership != sampled))
    return without_outdated(replace(document, partitions=ranked[: room(document, keep)]))


def without_outdated(document: Document) -> Document:
    """Drop what was measured from a partition that is no longer the best, and say so."""
    if are_outdated(document):
        note(
            "the cores were measured from a partition that has since been beaten, "
            "and are dropped; modmax-cores finds them anew"
        )
        document = replace(document, cores=None)
    best = document.partitions[0].membership if document.partitions else None
    if document.bootstrap and best not in (None, document.bootstrap.best):
        note(
            "the bootstrap was of a partition that is no longer the best, "
            "and is dropped; modmax-bootstrap draws it anew"
        )
        document = replace(document, bootstrap=None)
    return document


def with_given(document: Document, labels: Ints, called: str) -> Document:
    """Add the user's own partition, and say so if the document holds a better one."""
    [given] = scored_as_given(document, [labels], "given")
    document = replace(with_partitions(document, [given], None), given=given)
    if (best := document.partitions[0].score) > given.score:
        note(
            f"{called} scores {nearest(given.score)}; "
            f"going on with the document's own, which scores {nearest(best)}"
        )
    return document


def with_bounds(document: Document, found: Iterable[Bound]) -> Document:
    """Keep each bound unless another of its scope is as tight and as easy to check."""
    kept: list[Bound] = []
    for bound in sorted(
        (*found, *document.bounds), key=lambda b: (b.value, -_evidence(b), b.unchecked)
    ):
        rivals = (k for k in kept if k.covers == bound.covers and k.unchecked <= bound.unchecked)
        if all(_evidence(rival) < _evidence(bound) for rival in rivals):
            kept.append(bound)
    return replace(document, bounds=kept)


def with_stage(document: Document, stage: Stage) -> Document:
    """Record that a stage ran."""
    return replace(document, stages=[*document.stages, stage])


def _evidence(bound: Bound) -> int:
    return (bound.certificate is not None) + isinstance(bound.certificate, Certificate)
