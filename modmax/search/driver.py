"""Running branch and cut until a goal is met. Every stage that searches does so through `drive`."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

from numpy.random import default_rng

from ..base.arrays import Ints
from ..base.errors import note
from ..base.labels import by_size
from ..heuristics.pool import Pool, offspring_work
from ..presolve.reduction import Reduction
from ..problem.steps import Steps
from ..proof.closed_leaves import ClosedLeaves
from ..running.run import Run
from ..running.work import Work
from .search import Search
from .settings import DEFAULTS, SearchSettings
from .tree import Tree

AIM = 0.99  # of a gap that must not be reached; the rest is for rounding in the sum over the parts


@dataclass(frozen=True, kw_only=True)
class Goal:
    """What ends a search before it has a proof: any one of these. Scores are a document's."""

    gap: float = 0.0  # the bound is this near the score
    thresholds: tuple[float, ...] = ()  # each is reached by a partition or lies above the bound
    enough: float = inf  # a partition scores this much
    work: Work = inf  # has been done
    bound_only: bool = True  # the bound can go no lower, even if the partition may still improve
    until: Callable[[Search], bool] = lambda search: False  # this holds

    def undecided(self, score: float, bound: float) -> list[float]:
        """The thresholds that the optimum may or may not reach."""
        return [threshold for threshold in self.thresholds if score < threshold <= bound]

    def met_by(self, search: Search) -> bool:
        """Whether the search may end."""
        unit = search.reduction.instance.objective.unit
        score = search.score * unit
        return (
            search.settled
            or (not search.tightening if self.bound_only else search.exhausted)
            or (bool(self.thresholds) and not self.undecided(score, search.bound * unit))
            or score >= self.enough
            or _work_of(search) >= self.work
            or self.until(search)
        )


def _work_of(search: Search) -> Work:
    return search.work + search.pool.made * offspring_work(search.reduction.instance)


def drive(
    reduction: Reduction,
    steps: Steps,
    tree: Tree,
    starts: Sequence[Ints],
    goal: Goal,
    run: Run,
    *,
    keep: int = 1,
    watch: Callable[[Search], None] = lambda search: None,
    settings: SearchSettings = DEFAULTS,
) -> Search:
    """Search until the goal is met or the budget ends, and call `watch` before each batch."""
    gap = goal.gap / steps.unit
    search = Search(reduction, steps, tree, starts, gap=gap, keep=keep, run=run, settings=settings)
    try:
        while not (goal.met_by(search) or run.budget.spent()):
            watch(search)
            search.advance()
    except MemoryError:
        run.budget.abandon("memory")
    except OSError as error:
        note(f"there is no room for more of the proof: {error.strerror}")
        run.budget.abandon("memory")
    return search


def bred(reduction: Reduction, starts: Sequence[Ints], offspring: int, run: Run) -> list[Ints]:
    """The best partitions of a pool that has made so many offspring, best first."""
    instance, heuristics = reduction.instance, DEFAULTS.heuristics
    pool = Pool(instance, starts, offspring, default_rng(run.seed), run.budget, heuristics)
    while pool.made < offspring and not run.budget.spent():
        count = min(heuristics.generation, offspring - pool.made)
        for labels in run.workers.run(instance, pool.offspring(count)):
            pool.add(labels)
    return pool.ranking.partitions


class Bracket(NamedTuple):
    """The optimum lies from the score of `labels` to the bound, in a document's units."""

    labels: Ints
    score: float
    bound: float
    work: Work


def enclose(
    reduction: Reduction,
    steps: Steps,
    start: Ints,
    goal: Goal,
    run: Run,
    settings: SearchSettings = DEFAULTS,
) -> Bracket:
    """Enclose the optimum with no certificate, from an allowed partition of the groups.

    The bound is infinite if the goal needs none.
    """
    instance, best, settings = reduction.instance, start, replace(settings, certified=False)
    score, bound, work = steps.stated(instance.objective.score(best)), inf, 0.0
    # Nodes are closed a fixed gap above the score. So if the score rises, a search may end with a
    # threshold undecided, and the next one aims lower.
    while work < goal.work and score < goal.enough:
        nearest = min(goal.undecided(score, bound), default=score)
        if goal.thresholds and nearest == score:
            break
        aim = replace(goal, gap=max(goal.gap, AIM * (nearest - score)), work=goal.work - work)
        with closing(ClosedLeaves(room=0)) as closed:
            tree = Tree(len(reduction.parts), closed)
            search = drive(reduction, steps, tree, [best], aim, run, settings=settings)
        before, best, work = score, search.partitions()[0], work + _work_of(search)
        score, bound = search.score * steps.unit, min(bound, search.bound * steps.unit)
        if score <= before or aim.gap == goal.gap or run.budget.stopped:
            break
    return Bracket(by_size(best[reduction.group]), score, max(bound, score), work)
