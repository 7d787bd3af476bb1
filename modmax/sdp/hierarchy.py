"""The stage behind `modmax-cut`: split the community that gains most, again and again."""

import heapq
import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ..model.arrays import Flags, Floats, Ints
from ..model.document import Document, Split, Tree
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.labels import by_size
from ..model.objective import Objective
from ..model.record import room, scored, with_partitions
from ..model.reduction import Reduction
from ..refine.local import TIE
from ..refine.repair import repair
from ..running.budget import Budget
from ..running.run import Progress, Run
from ..running.stage import finished, one_blas_thread
from . import low_rank
from .hyperplanes import Rounding, best_split

_SETTLED = 1e-6  # rounding needs far less accuracy than a bound
_SWEEPS = 150
_SHARES = 4  # tasks into which the first split's trials are divided


@dataclass(order=True)
class _Cluster:
    """A community with its best split. The one that gains most sorts first."""

    loss: float
    number: int
    nodes: Ints = field(compare=False)
    side: Flags = field(compare=False)


@one_blas_thread()
def cut_embedding(
    document: Document,
    run: Run,
    *,
    trials: int = 5000,
    splits: int | None = None,
    epsilon: float = 0.0,
    rounding: Rounding = "hyperplane",
    keep: int | None = None,
) -> Document:
    """Add the tree of splits and its partition. With `keep`, also those before the last splits."""
    if document.embedding is None:
        raise InputError("there are no vectors to cut: pipe from modmax-sdp")
    reduction = Reduction.of(document, join_leaves=False)
    instance, rng = reduction.instance, default_rng(run.seed)
    vectors = np.array(document.embedding.vectors)[reduction.first]
    made, leaf = divide(instance, vectors, _Cutter(trials, rounding, run.seed, run.budget), splits, epsilon, run)
    levels = [leaf]
    for number in range(len(made) - 1, max(len(made) - room(document, keep), -1), -1):
        undone = (levels[-1] - 1) // 2 == number
        levels.append(np.where(undone, np.int32(made[number].cluster), levels[-1]))
    found = scored(document, (repair(instance, by_size(level), rng)[reduction.group] for level in levels), "cut")
    document = replace(document, tree=Tree(made, leaf[reduction.group].tolist()))
    options = {"trials": trials, "splits": splits, "epsilon": epsilon, "rounding": rounding, "keep": keep}
    return finished(with_partitions(document, found, keep), run, "cut", options)


def divide(
    instance: Instance,
    vectors: Floats,
    cutter: "_Cutter",
    splits: int | None,
    epsilon: float,
    run: Run,
) -> tuple[list[Split], Ints]:
    """The paper's hierarchy: keep communities in a heap by the gain of their best split."""
    objective = instance.objective
    most = min(instance.most - 1, instance.size if splits is None else splits)
    tasks = [partial(cutter.round, vectors, share) for share in range(min(_SHARES, cutter.trials))]
    gain, side = max(run.workers.run(objective, tasks), key=lambda split: split[0])
    heap = [_Cluster(-gain, 0, np.arange(instance.size, dtype=np.int32), side)]
    made: list[Split] = []
    leaf = np.zeros(instance.size, np.int32)
    while heap and len(made) < most:
        top = heapq.heappop(heap)
        needed = len(made) + 1 < instance.fewest and top.loss < math.inf
        if -top.loss <= epsilon + TIE and not needed:
            break
        made.append(Split(top.number, -top.loss))
        halves = {2 * len(made) - 1: top.nodes[top.side], 2 * len(made): top.nodes[~top.side]}
        for number, nodes in halves.items():
            leaf[nodes] = number
        if len(made) < most and not run.budget.spent():
            tasks = [partial(cutter.split, number, nodes) for number, nodes in halves.items()]
            for cluster in run.workers.run(objective, tasks):
                heapq.heappush(heap, cluster)
        run.report(Progress(f"{len(made)} splits"))
    return made, leaf


@dataclass(frozen=True)
class _Cutter:
    """Finds best splits. Its randomness depends on the cluster, not on the order of the work."""

    trials: int
    rounding: Rounding
    seed: int
    budget: Budget

    def round(self, vectors: Floats, share: int, objective: Objective) -> tuple[float, Flags]:
        """Try one share of the roundings of given vectors."""
        trials, rng = len(range(share, self.trials, _SHARES)), default_rng([self.seed, 0, share])
        return best_split(objective, vectors, trials, self.rounding, rng, self.budget)

    def split(self, number: int, nodes: Ints, objective: Objective) -> _Cluster:
        """Solve the vector program anew for one community, and round it."""
        if len(nodes) == 1:
            return _Cluster(math.inf, number, nodes, np.zeros(1, bool))
        inside, rng = objective.restrict(nodes), default_rng([self.seed, number])
        vectors = low_rank.widened(np.empty((len(nodes), 0)), low_rank.usual_rank(len(nodes)), rng)
        vectors = low_rank.ascend(inside, vectors, self.budget, gain=_SETTLED, sweeps=_SWEEPS)
        gain, side = best_split(inside, vectors, self.trials, self.rounding, rng, self.budget)
        return _Cluster(-gain, number, nodes, side)
