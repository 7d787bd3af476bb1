"""The stage behind `modmax-cut`: split the community that gains most, again and again."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Annotated

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ..base.arrays import Flags, Floats, Ints
from ..base.errors import InputError
from ..base.labels import by_size
from ..base.options import Keep, Option
from ..document.document import Document, OptionValue, Split, Tree
from ..heuristics.local import TIE
from ..heuristics.repair import repair
from ..presolve.reduction import Reduction
from ..problem.floor import below_floor
from ..problem.instance import Instance
from ..problem.layers import links
from ..problem.objective import Objective
from ..record.results import room, scored, with_partitions
from ..running.blas import one_blas_thread
from ..running.run import Progress, Run
from ..running.stage import finished
from . import low_rank
from .hyperplanes import Rounding, best_split
from .settings import HierarchySettings


@dataclass
class _Cluster:
    """A community with its best split. The one that gains most sorts first."""

    nodes: Ints
    gain: float
    side: Flags
    number: int = 0
    halves: list["_Cluster"] = field(default_factory=list)  # once they are solved

    def __lt__(self, other: "_Cluster") -> bool:
        return (-self.gain, self.number) < (-other.gain, other.number)


@dataclass(frozen=True)
class _Splitter:
    """Finds best splits. Its randomness depends on the community, not on the order of the work."""

    objective: Objective
    trials: int
    rounding: Rounding
    run: Run
    settings: HierarchySettings

    def root(self, vectors: Floats) -> _Cluster:
        """All nodes, with the best rounding of the given vectors."""
        shares = range(min(self.settings.first_tasks, self.trials))
        found = self.run.workers.run(vectors, [partial(self._round, share) for share in shares])
        nodes = np.arange(self.objective.size, dtype=np.int32)
        return _Cluster(nodes, *max(found, key=lambda split: split[0]))

    def solve_halves(self, clusters: list[_Cluster]) -> None:
        """Give each cluster its two halves, each with its own best split."""
        halves = [c.nodes[side] for c in clusters for side in (c.side, ~c.side)]
        solved = self.run.workers.run(self.objective, [partial(self._solve, h) for h in halves])
        for index, cluster in enumerate(clusters):
            cluster.halves = solved[2 * index : 2 * index + 2]

    def _round(self, share: int, vectors: Floats) -> tuple[float, Flags]:
        """Make one task's share of the trials for the first split."""
        trials = len(range(share, self.trials, self.settings.first_tasks))
        rng = default_rng([self.run.seed, share])
        if share and self.run.budget.spent():
            return -math.inf, np.zeros(len(vectors), bool)
        return best_split(
            self.objective, vectors, trials, self.rounding, rng, self.run.budget, self.settings
        )

    def _solve(self, nodes: Ints, objective: Objective) -> _Cluster:
        """Solve the vector program anew for one community, and round it."""
        size, budget = len(nodes), self.run.budget
        if size == 1 or budget.spent():
            return _Cluster(nodes, -math.inf, np.zeros(size, bool))
        inside, rng = objective.restrict(nodes), default_rng([self.run.seed, nodes[0], size])
        ascent = self.settings.ascent
        start = low_rank.widened(
            np.empty((size, 0)), low_rank.usual_rank(size, ascent), rng, ascent
        )
        vectors = low_rank.ascend(inside, start, budget, ascent)
        trials = min(self.trials, self.settings.trials_per_split << size)
        split = best_split(inside, vectors, trials, self.rounding, rng, budget, self.settings)
        return _Cluster(nodes, *split)


@one_blas_thread()
def cut_embedding(
    document: Document,
    run: Run,
    *,
    trials: Annotated[
        int, Option(metavar="N", min=1, help="How many cuts to try for each split.")
    ] = 5000,
    splits: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            help="Stop after N splits. By default it goes on while any split gains.",
        ),
    ] = None,
    epsilon: Annotated[
        float, Option(metavar="X", help="Make only splits that gain more than X.")
    ] = 0.0,
    rounding: Annotated[Rounding, Option(help="How vectors become two sides.")] = "hyperplane",
    keep: Keep = None,
    settings: HierarchySettings = HierarchySettings(),  # noqa: B008 (frozen)
) -> Document:
    """Add the tree of splits and its partition. With `keep`, also those before the last splits.

    The tree knows nothing of sizes or of pairs held apart, so its partitions are repaired.
    """
    if document.embedding is None:
        raise InputError("there are no vectors to cut; run modmax-sdp first")
    reduction = Reduction.of(document, dominance=False)
    instance, group, rng = reduction.instance, reduction.group, default_rng(run.seed)
    vectors = np.array(document.embedding.vectors)[reduction.first]
    splitter = _Splitter(instance.objective, trials, rounding, run, settings)
    made, leaf = _divide(instance, vectors, splitter, splits or instance.size, epsilon)
    if reduction.floor is not None:
        made = _true_gains(made, leaf[group], document, reduction.floor)
    levels = islice(_levels(made, leaf), room(document, keep))
    repaired = (repair(instance, level, rng, run.budget)[group] for level in levels)
    found = scored(document, repaired, "cut")
    document = replace(
        with_partitions(document, found, keep), tree=Tree(made, leaf[group].tolist())
    )
    options: dict[str, OptionValue] = {"trials": trials, "splits": splits, "epsilon": epsilon}
    return finished(document, run, "cut", options | {"rounding": rounding, "keep": keep})


def _divide(
    instance: Instance, vectors: Floats, splitter: _Splitter, splits: int, epsilon: float
) -> tuple[list[Split], Ints]:
    """The paper's hierarchy: keep communities in a heap by the gain of their best split."""
    most, unit = min(splits, instance.most - 1), instance.objective.unit
    heap, leaf = [splitter.root(vectors)], np.zeros(instance.size, np.int32)
    made: list[Split] = []
    while len(made) < most:
        enough = epsilon / unit + TIE if len(made) + 1 >= instance.fewest else -math.inf
        if heap[0].gain <= enough:
            break
        if not heap[0].halves:
            ahead = heap[: min(splitter.settings.lookahead, most - len(made) - 1)]
            splitter.solve_halves([c for c in ahead if c.gain > enough and not c.halves])
        top = heapq.heappop(heap)
        made.append(Split(top.number, top.gain * unit))
        leaf[top.nodes] = 2 * len(made) - top.side
        for number, half in enumerate(top.halves, 2 * len(made) - 1):
            half.number = number
            heapq.heappush(heap, half)
        splitter.run.report(Progress(f"{len(made)} splits"))
    return made, leaf


def _true_gains(made: list[Split], leaf: Ints, document: Document, floor: float) -> list[Split]:
    """A split that cuts an edge below the floor gains more than the solvers see."""
    network, gains = document.network, [split.gain for split in made]
    source, target = links(network, document.problem)
    for edge in np.flatnonzero(below_floor(network, floor)):
        low, high = sorted((leaf[source[edge]], leaf[target[edge]]))
        while low != high:  # climb to the cluster that held both ends
            index = (high - 1) // 2
            low, high = sorted((low, made[index].cluster))
            if low == high:
                gains[index] += floor - network.weight[edge]
    return [Split(split.cluster, gain) for split, gain in zip(made, gains, strict=True)]


def _levels(made: list[Split], leaf: Ints) -> Iterator[Ints]:
    """The partition after the last split, after the one before, and so on back to one community."""
    yield by_size(leaf)
    for index, split in reversed(list(enumerate(made))):
        leaf = np.where((leaf - 1) // 2 == index, np.int32(split.cluster), leaf)
        yield by_size(leaf)
