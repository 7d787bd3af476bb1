"""The flow bound, against the triangle LP with all its rows in CBC."""

import itertools
import pickle

import numpy as np
import pytest
from numpy.random import default_rng

from modmax.base.labels import by_size, components
from modmax.flow.bound import Flow
from modmax.flow.network import FlowNetwork
from modmax.flow.settings import FlowSettings
from modmax.heuristics.pool import fresh
from modmax.presolve.reduction import Reduction
from modmax.problem.instance import Instance
from modmax.problem.objective import Objective
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from tests.oracles import (
    OBJECTIVES,
    document_of,
    optimum,
    random_document,
    triangle_lp,
    variant_document,
)

CBC_ERROR = 1e-8
VARIANTS = {
    "plain": {},
    "weights": {"weights": "real"},
    "loops": {"weights": True, "loops": True},
    "coarse": {"resolution": 0.6},
    "fine": {"resolution": 2.5, "weights": True},
    "directed": {"directed": True, "loops": True, "density": 0.12},
    "bipartite": {"bipartite": True, "weights": "real", "density": 0.4},
    "together": {"constraints": ["together"]},
    "scattered": {"density": 0.08},
    "cpm": {"objective": "cpm", "resolution": 0.2},
    "directed cpm": {"objective": "cpm", "resolution": 0.4, "directed": True, "weights": True},
    "bipartite cpm": {"objective": "cpm", "resolution": 0.3, "bipartite": True, "density": 0.4},
}


def objective_of(document):
    return Reduction.of(document, dominance=False).instance.objective


def started(objective, labels=None, **settings):
    if labels is None:
        labels = fresh(Instance.free(objective), default_rng(0), Budget())
    return Flow(objective, labels, default_rng(0), FlowSettings(**settings))


def finished(flow, run=None):
    while not flow.converged:
        flow.advance(run or Run())
    return flow


def ring_of_cliques(count, size):
    cliques = np.arange(count * size).reshape(count, size)
    inside = [pair for clique in cliques for pair in itertools.combinations(clique, 2)]
    bridges = [sorted(pair) for pair in zip(cliques[:, 0], np.roll(cliques[:, 1], 1), strict=True)]
    return document_of(inside + bridges)


class Erratic:
    """Workers that send everything through pickle, and often give back only a prefix."""

    def __init__(self):
        self.rng = default_rng(0)

    def run(self, shared, tasks):
        shared, tasks = pickle.loads(pickle.dumps((shared, tasks)))
        return [task(shared) for task in tasks[: self.rng.integers(len(tasks) + 1)]]


class Countdown(Budget):
    """A budget that ends when it has been asked so many times."""

    def __init__(self, questions):
        super().__init__()
        self.questions = questions

    def spent(self):
        self.questions -= 1
        return self.questions < 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("variant", VARIANTS)
def test_bound_approaches_the_lp_from_above(variant, seed):
    document = random_document(seed, **{"nodes": 18, "density": 0.22} | VARIANTS[variant])
    objective = objective_of(document)
    value = triangle_lp(document) / objective.unit
    assert value - CBC_ERROR <= finished(started(objective)).bound <= value + 5e-4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_bound_holds_from_a_poor_start_in_any_mix_of_variants(seed):
    document = variant_document(seed, signed=False, constraints=[], objective=OBJECTIVES[seed % 2])
    objective = objective_of(document)
    flow = finished(started(objective, np.arange(objective.size, dtype=np.int32)))
    assert flow.bound * objective.unit >= optimum(document)


def test_bound_holds_wherever_the_budget_ends():
    document = random_document(1, nodes=24, density=0.2, weights=True)
    value, flow = triangle_lp(document), started(objective_of(document))
    bounds = [flow.bound]
    for questions in default_rng(0).integers(8, size=400):
        flow.advance(Run(budget=Countdown(questions)))
        bounds.append(flow.bound)
    assert bounds == sorted(bounds, reverse=True)
    assert value - CBC_ERROR <= bounds[-1] <= value + 0.01


def test_visits_that_workers_or_tasks_leave_are_made_once_later():
    document = ring_of_cliques(8, 5)
    objective = objective_of(document)
    best = objective.score(np.arange(40, dtype=np.int32) // 5)
    flow = started(objective, task_work=(6e-7, 6e-7))
    assert best <= finished(flow, Run(workers=Erratic())).bound <= best + 2e-4


def test_spent_budget_stops_at_once():
    flow = started(objective_of(random_document(0, nodes=30)))
    flow.advance(Run(budget=Countdown(0)))
    assert flow.work == 0


class Counting(Threads):
    """Threads that remember how many tasks the last round had."""

    def run(self, shared, tasks):
        self.tasks = len(tasks)
        return super().run(shared, tasks)


@pytest.mark.slow
@pytest.mark.parametrize(("settings", "tasks"), [({}, 2), ({"task_work": (1e-6, 1e-6)}, 8)])
def test_threads_change_no_bit(settings, tasks):
    objective = objective_of(random_document(0, nodes=400, density=0.02, weights="real"))
    outcomes = []
    for count in (1, 3):
        flow = started(objective, advance_work=0.04, **settings)
        with Counting(count) as workers:
            for _ in range(2):
                flow.advance(Run(workers=workers))
        assert workers.tasks == tasks
        outcomes.append((flow.bound, flow.work, flow.lengths.tobytes()))
    assert outcomes[0] == outcomes[1]


def test_lengths_reveal_the_communities_from_a_wrong_start():
    objective = objective_of(ring_of_cliques(6, 6))
    lengths = finished(started(objective, np.arange(36, dtype=np.int32) % 2)).lengths
    one, other, _ = objective.edges
    assert 0 <= lengths.min() <= lengths.max() <= 1
    found = components(36, one[lengths < 0.25], other[lengths < 0.25])
    assert by_size(found).tolist() == (np.arange(36) // 6).tolist()


def test_a_hub_is_visited_no_more_than_others_if_its_demand_is_no_greater():
    star = document_of([(0, leaf) for leaf in range(1, 20)], objective="cpm", resolution=0.1)
    assert sorted(FlowNetwork.of(objective_of(star)).schedule(default_rng(0))) == list(range(20))


def test_a_pass_sends_each_pair_what_it_wants():
    star = [(0, leaf, leaf) for leaf in range(1, 20)]
    network = FlowNetwork.of(objective_of(document_of(star, nodes=22)))
    visits = np.bincount(network.schedule(default_rng(0)), minlength=22)
    assert visits[0] > 1
    assert visits * network.share == pytest.approx([1] * 20 + [0] * 2)


@pytest.mark.parametrize(
    "document",
    [
        document_of([(0, 0), (1, 1)], nodes=3),
        document_of([(0, 0)]),
        document_of([(0, 1)]),
        document_of([(0, 1), (1, 2), (3, 4)], resolution=0.0),
        document_of([(0, 1), (1, 2), (0, 2), (2, 3)], resolution=1e6),
        document_of([(0, 1, 1e150), (1, 2, 1e-150), (2, 3, 1e150), (3, 4, 1)]),
        document_of([(0, 0, 1e30), (0, 1), (1, 2), (2, 2, 1e30)]),
    ],
    ids=["no edges", "one node", "one edge", "no demand", "vast demand", "wide weights", "loops"],
)
@pytest.mark.filterwarnings("error")
def test_extreme_objectives(document):
    objective = Objective.of(document.network, document.problem)
    flow = finished(started(objective, np.zeros(objective.size, np.int32)))
    assert flow.bound >= optimum(document)
    assert flow.bound == pytest.approx(optimum(document), rel=1e-4, abs=1e-4)
    assert len(flow.lengths) == len(objective.edges[0])
