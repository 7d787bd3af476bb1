"""The search of one sample, which any thread or Dask worker can do."""

from numpy.random import Generator

from ...base.arrays import Ints, kernel_seed
from ...document.document import Document
from ...document.sampling import NullSample
from ...heuristics.annealing import anneal
from ...heuristics.local import TIE
from ...heuristics.pool import crossover, fresh, polish
from ...heuristics.settings import HeuristicSettings
from ...presolve.reduction import Reduction
from ...problem.instance import Instance
from ...problem.steps import ROUNDING, Steps
from ...relaxation.fit import plain_bound
from ...relaxation.settings import RelaxationSettings
from ...running.budget import Budget
from ...running.run import Run
from ...running.work import Work, annealing_sweep_work
from ...search.driver import Goal, enclose
from ...search.settings import SearchSettings
from .engine import stop_if_spent

_SWEEPS = 1000  # of one cooling: several short ones do as well as a long one, and tell when to stop
_COOLING = HeuristicSettings(sweeps=(_SWEEPS, _SWEEPS), iterations=1)
_MOST_COOLINGS = 6  # on a hundred nodes, the mean is then within a sixth of a deviation
_COOLING_WORK: Work = 0.15  # on larger networks, no new cooling begins after so much
_PARENTS = 3  # more agree on too little

_BOUNDING_WORK: Work = 1.0  # after which a sample stays undecided, so that the next has its turn
_BOUNDING_COOLINGS = 40  # or the work of so many, if that is more

# Most samples are decided in the first few rounds, where triangles gain more than stars.
_DECIDING = SearchSettings(
    relaxation=RelaxationSettings(star_share=0.05), heuristics=HeuristicSettings(iterations=1)
)
_BRIEF = HeuristicSettings(iterations=2)  # a crossover gains more than further iterations would


def decided(sample: Document, threshold: float, rng: Generator, budget: Budget) -> NullSample:
    """Find a score good enough for a mean. Then reach the threshold, or get a bound below it."""
    stop_if_spent(budget)
    reduction = Reduction.of(sample, dominance=True)
    objective = reduction.instance.objective
    cooling = _SWEEPS * annealing_sweep_work(objective.size, len(objective.neighbour))
    start = _annealed(reduction.instance, cooling, rng, budget)
    stop_if_spent(budget)
    goal = Goal(thresholds=(threshold,), work=max(_BOUNDING_WORK, _BOUNDING_COOLINGS * cooling))
    steps, run = Steps.of(sample.network, sample.problem), Run(seed=kernel_seed(rng), budget=budget)
    found = enclose(reduction, steps, start, goal, run, _DECIDING)
    plain = objective.constant + plain_bound(objective) + ROUNDING * (1 + objective.magnitude)
    return NullSample(found.score, max(min(found.bound, plain * objective.unit), found.score))


def _annealed(instance: Instance, cooling: Work, rng: Generator, budget: Budget) -> Ints:
    """Cool until the best score has come twice, or else cross the best few outcomes.

    A random network's communities are weak, and annealing finds such ones sooner than the pool
    does. It also leaves the interpreter to other threads.
    """
    score = instance.objective.score
    best = fresh(instance, rng, budget, _COOLING)
    found = [(score(best), best)]
    for _ in range(min(_MOST_COOLINGS, 1 + int(_COOLING_WORK / cooling))):
        cooled = anneal(instance, best, cooling, rng, budget, _COOLING)
        stop_if_spent(budget)
        cooled = polish(instance, cooled, rng, budget, _COOLING)
        found = sorted([*found, (score(cooled), cooled)], key=lambda each: -each[0])[:_PARENTS]
        (highest, best), (second, _) = found[:2]
        if highest - second <= TIE:
            return best
    parents = [labels for _, labels in found]
    return max(best, crossover(instance, parents, rng, budget, _COOLING), key=score)


def searched_again(
    sample: Document, membership: list[int], rng: Generator, budget: Budget
) -> tuple[Ints, float]:
    """A good partition and its score, by crossing a given partition with a fresh one.

    Local search from the given one would stay near it, and so overstate how firm it is.
    """
    reduction = Reduction.of(sample, dominance=False)
    instance = reduction.instance
    stop_if_spent(budget)
    found = [reduction.shrink(membership), fresh(instance, rng, budget, _BRIEF)]
    stop_if_spent(budget)
    found.append(crossover(instance, found, rng, budget, _BRIEF))
    best = max(found, key=instance.objective.score)
    return best[reduction.group], instance.objective.score(best) * instance.objective.unit
