"""The document: what the stages know about one problem."""

import hashlib
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta, Struct, field
from msgspec.structs import force_setattr

from ..problem.network import Index, Network, Problem
from .certificate import Certificate, CertificateFile
from .cores import Cores
from .sampling import Bootstrap, Significance
from .sweep import Sweep
from .version import VERSION, Version

Stop = Literal["time-limit", "signal", "memory", "scheduler"]
OptionValue = str | int | float | bool | None


class Metric(Struct, frozen=True, forbid_unknown_fields=True):
    """A length for each edge, and then for each coupling. Pairs held together have length 0.

    The distance between two nodes is that of the shortest path, capped at 1.
    """

    lengths: list[Annotated[float, Meta(ge=0, le=1)]]


class Embedding(Struct, frozen=True, forbid_unknown_fields=True):
    """A unit vector for each node."""

    vectors: list[list[Annotated[float, Meta(ge=-1, le=1)]]]


class Partition(Struct, frozen=True, forbid_unknown_fields=True):
    """The community of each node, numbered from 0 by decreasing size."""

    score: float = field(name="modularity")  # scripts know it by this key, whatever the objective
    found_by: str
    membership: list[Index]


class Split(Struct, frozen=True, forbid_unknown_fields=True):
    """The division of one cluster in two, and the score that it gained."""

    cluster: Index
    gain: float


class Tree(Struct, frozen=True, forbid_unknown_fields=True):
    """Cluster 0 holds every node, and split i makes clusters 2i + 1 and 2i + 2.

    `leaf` gives the cluster in which each node ended.
    """

    splits: list[Split]
    leaf: list[Index]


class Bound(Struct, frozen=True, forbid_unknown_fields=True):
    """No partition that it `covers` scores above `value`.

    Without a certificate it rests on floating point, with a margin for rounding. One that the
    checker passed on `unchecked` does not count as certified, and makes no partition optimal.
    """

    value: float
    covers: Literal["all", "two-way"]
    method: str
    certificate: Certificate | CertificateFile | None = None
    unchecked: bool = False


class Stage(Struct, frozen=True, forbid_unknown_fields=True):
    """One command that ran: the options that affect its result, and how it ended."""

    name: str
    options: dict[str, OptionValue]
    solver: str | None = None
    converged: bool | None = None
    stopped: Stop | None = None


class Document(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """A problem on a network, with the best partitions (first) and tightest bounds found."""

    format: Literal["modmax"]
    version: Version
    fingerprint: str
    problem: Problem
    stages: list[Stage] = []
    network: Network
    partitions: list[Partition] = []
    given: Partition | None = None
    tree: Tree | None = None
    metric: Metric | None = None
    embedding: Embedding | None = None
    bounds: list[Bound] = []
    sweep: Sweep | None = None
    cores: Cores | None = None
    significance: Significance | None = None
    bootstrap: Bootstrap | None = None

    def __post_init__(self) -> None:
        force_setattr(self, "version", VERSION)

    @property
    def named_partitions(self) -> dict[str, Partition]:
        """The partitions, and then the given one, by what messages call them."""
        named = {f"partition {number}": each for number, each in enumerate(self.partitions, 1)}
        return named | ({"the given partition": self.given} if self.given else {})


def fingerprint(network: Network, problem: Problem) -> str:
    """A digest of all that a bound depends on, which leaves out names and attributes."""
    flags = problem.directed, problem.bipartite, problem.signed
    counts = problem.communities or 0, problem.max_communities or 0
    sizes = len(network.nodes), len(network.weight), len(problem.together), len(problem.apart)
    digest = hashlib.sha256()
    for numbers in (
        (*sizes, problem.resolution, *flags, *counts),
        network.source,
        network.target,
        network.weight,
        problem.together,
        problem.apart,
    ):
        digest.update(np.array(numbers, "<f8").tobytes())
    if problem.objective != "modularity":
        digest.update(problem.objective.encode())
        digest.update(np.array(network.isolated_targets, "<f8").tobytes())
    if problem.sized:
        digest.update(b"sizes")
        digest.update(np.array([problem.min_size or 0, problem.max_size or 0], "<f8").tobytes())
    if problem.layers:
        digest.update(problem.layers.encode())
        layering = len(network.layers), problem.coupling, *network.layer
        digest.update(np.array(layering, "<f8").tobytes())
    return digest.hexdigest()


def new_document(network: Network, problem: Problem) -> Document:
    """The document of a problem on which no stage has run."""
    return Document(
        format="modmax",
        version=VERSION,
        fingerprint=fingerprint(network, problem),
        problem=problem,
        network=network,
    )
