"""What a document must satisfy beyond its types: sound structure, and claims that hold."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from ...base.errors import InputError
from ...base.labels import as_pairs
from ...document.document import Document, Embedding, Tree, fingerprint
from ...problem.constraints import colour_groups
from ...problem.layers import copy_count, copy_names, coupling_count, on_copies
from ...problem.network import Network, Problem
from ...problem.posed import ill_posed
from ...problem.steps import Steps
from ...problem.terms import score_unit
from ...record.results import scored_as_given
from ...report.describe import score_name
from ..names import relayed, shown
from ..origin import Origin
from . import analyses, samples

_UNIT_ERROR = 1e-3  # vectors are written with few digits
_SCORE_ERROR = 1e-9  # a score may have been summed in another order, or printed by another tool
_BOUND_ERROR = 1e-12  # a tight bound and its partition differ by rounding alone


def check_structure(document: Document, origin: Origin) -> None:
    """Refuse a document whose lengths or indices would lead a kernel astray."""
    origin.check_size(len(document.network.nodes), len(document.network.weight))
    _refuse_first(_structure_faults(document), origin)
    _refuse_first(analyses.structure_faults(document), origin)
    _refuse_first(samples.structure_faults(document), origin)


def checked_claims(document: Document, origin: Origin) -> Document:
    """Refuse a sound document if it claims what is false, and else return it rescored."""
    _refuse_first(_problem_faults(document), origin)
    _refuse_first(analyses.claim_faults(document), origin)
    if not (stated := list(document.named_partitions.values())):
        return document
    memberships = (np.array(partition.membership, np.int32) for partition in stated)
    scores = [partition.score for partition in scored_as_given(document, memberships, "")]
    _refuse_first(_score_faults(document, scores), origin)
    if not Steps.of(document.network, document.problem).step:
        # Rounding must not narrow a gap that the checker has confirmed.
        scores = [min(p.score, score) for p, score in zip(stated, scores, strict=True)]
    exact = [replace(p, score=score) for p, score in zip(stated, scores, strict=True)]
    given = exact.pop() if document.given else None
    return replace(document, partitions=exact, given=given)


def _refuse_first(faults: Iterator[str], origin: Origin) -> None:
    """Only the first fault is drawn, so each check may rely on those before it."""
    if fault := next(faults, None):
        raise origin.error(f"the document is inconsistent: {fault}")


def _structure_faults(document: Document) -> Iterator[str]:
    network, problem = document.network, document.problem
    yield from _network_faults(network, problem)
    if as_pairs(problem.together + problem.apart).max(initial=0) >= len(network.nodes):
        yield "a constraint names a node that does not exist"
    size, links = (
        copy_count(network, problem),
        len(network.weight) + coupling_count(network, problem),
    )
    for name, partition in document.named_partitions.items():
        if len(partition.membership) != size or max(partition.membership) >= size:
            yield f"{name} must give each of the {size} nodes a community below {size}"
    if document.metric and len(document.metric.lengths) != links:
        yield "the metric must have one length for each edge and coupling"
    if document.embedding:
        yield from _embedding_faults(document.embedding, size)
    if document.tree:
        yield from _tree_faults(document.tree, size)


def _network_faults(network: Network, problem: Problem) -> Iterator[str]:
    size = len(network.nodes)
    source, target, weight = network.columns()
    if not len(source) == len(target) == len(weight):
        yield "source, target and weight differ in length"
    if not len(weight):
        yield "a network without edges has no communities"
    if len(set(network.nodes)) < size:
        yield "two nodes have the same name"
    if max(source.max(), target.max()) >= size:
        yield "an edge names a node that does not exist"
    if not (np.isfinite(weight).all() and weight.all()):
        yield "every weight must be finite and not 0"
    if not problem.signed and weight.min() < 0:
        yield "a weight is negative, but the problem is not signed"
    if not problem.oriented and (source > target).any():
        yield "an undirected edge has its source above its target"
    if problem.bipartite and np.bincount(source, minlength=size)[target].any():
        yield "a node is on both sides of a bipartite problem"
    isolated = np.array(network.isolated_targets, np.int32)
    if len(isolated) and (
        not problem.bipartite or isolated.max() >= size or np.isin(isolated, [source, target]).any()
    ):
        yield "isolated_targets must list nodes without edges, in a bipartite problem"
    if len(set(network.layers)) < len(network.layers):
        yield "two layers have the same name"
    layer = np.array(network.layer, np.int64)
    if len(layer) != len(weight) * bool(network.layers) or (layer >= len(network.layers)).any():
        yield "`layer` must give each edge one of the `layers`, if there are any"
    if reason := ill_posed(network, problem):
        yield reason
    pair = (source + (layer * size if len(layer) else np.int64(0))) * size + target
    if not np.diff(np.sort(pair)).all():
        yield "an edge is listed twice"
    for name, values in network.attributes.items():
        if len(values) != size:
            yield f"the attribute {shown(name)} must have one value for each node"


def _embedding_faults(embedding: Embedding, size: int) -> Iterator[str]:
    if len(embedding.vectors) != size or len(set(map(len, embedding.vectors))) != 1:
        yield "the embedding must have one vector for each node, all of one dimension"
    if (abs(np.linalg.norm(np.array(embedding.vectors), axis=1) - 1) > _UNIT_ERROR).any():
        yield "the embedding has a vector that is not of unit length"


def _tree_faults(tree: Tree, size: int) -> Iterator[str]:
    leaves = {0}
    for index, split in enumerate(tree.splits):
        if split.cluster not in leaves:
            yield f"the tree splits cluster {split.cluster} twice, or before it exists"
        leaves ^= {split.cluster, 2 * index + 1, 2 * index + 2}
    if len(tree.leaf) != size or set(tree.leaf) != leaves:
        yield "the tree must put each node in a leaf, and some node in each leaf"


def _problem_faults(document: Document) -> Iterator[str]:
    network, problem = document.network, document.problem
    if document.fingerprint != fingerprint(network, problem):
        yield "its network or problem was changed after it was written; start from the network file"
    named = {name: partition.membership for name, partition in document.named_partitions.items()}
    yield from analyses.partition_faults(document, named)
    if problem.constrained and not document.partitions:
        try:
            colour_groups(copy_names(network, problem), on_copies(network, problem))
        except InputError as error:
            yield relayed(str(error))


def _score_faults(document: Document, scores: list[float]) -> Iterator[str]:
    unit, called = score_unit(document.network, document.problem), score_name(document.problem)
    for (name, partition), score in zip(document.named_partitions.items(), scores, strict=True):
        if not math.isclose(
            partition.score, score, rel_tol=_BOUND_ERROR, abs_tol=_SCORE_ERROR * unit
        ):
            yield f"{name} has {called} {score}, not {partition.score}"
    if any(
        later > earlier + _BOUND_ERROR * unit
        for earlier, later in pairwise(scores[: len(document.partitions)])
    ):
        yield "the partitions are not in order, best first"
    for bound in document.bounds:
        if bound.covers == "all" and bound.value < max(scores) - _BOUND_ERROR * unit:
            yield f"the bound {bound.value} lies below a partition of {called} {max(scores)}"
