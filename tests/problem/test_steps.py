"""The steps in which scores come, against every partition of small networks."""

from fractions import Fraction

import numpy as np
import pytest

from modmax.problem.steps import TOLERANCE, Steps
from modmax.verify.exact import Costs, ExactObjective
from tests.oracles import OBJECTIVES, document_of, modularity, partitions, variant_document


def steps_of(document):
    return Steps.of(document.network, document.problem)


@pytest.mark.parametrize("seed", range(120))
def test_all_scores_lie_whole_steps_apart(seed):
    objective = OBJECTIVES[seed % len(OBJECTIVES)]
    document = variant_document(seed, nodes=6, weights=bool(seed % 2), objective=objective)
    steps = steps_of(document)
    scores = modularity(document, partitions(6)) / steps.unit
    assert steps.tolerance == 0 and 0 < steps.reach < steps.step
    for multiples in (scores - scores[0]) / steps.step, scores / float(steps.grain):
        assert multiples == pytest.approx(np.round(multiples), abs=1e-6)


@pytest.mark.parametrize("unit", [1, 0.1, 3, 1e-20, 1e20])
def test_the_ordinary_step_is_one_in_twice_the_squared_weight(unit):
    assert steps_of(document_of([(0, 1, unit), (1, 2, 2 * unit)])).step == 1 / 18


@pytest.mark.parametrize("seed", range(120))
def test_the_checker_finds_the_same_step(seed):
    document = variant_document(
        seed, weights=bool(seed % 2), objective=OBJECTIVES[seed % len(OBJECTIVES)]
    )
    problem = document.problem.at(Fraction(seed, 21)) if seed % 4 else document.problem
    steps, exact = Steps.of(document.network, problem), ExactObjective(document.network, problem)
    if Costs(exact, np.arange(exact.size)).of(*np.triu_indices(exact.size, 1)).any():
        assert steps.step * steps.unit == float(exact.step)


PATH = [(0, 1, 6), (1, 2, 9), (2, 3, 3)]


@pytest.mark.parametrize(
    ("edges", "problem", "step"),
    [
        (PATH, {"resolution": 0.0}, 1 / 6),
        ([*PATH, (0, 3, -6)], {"resolution": 0.0, "signed": True}, 1 / 8),
        ([(0, 1), (0, 3), (1, 2), (2, 3)], {}, 1 / 8),  # every degree is 2
        (PATH, {"objective": "cpm", "resolution": 0.0}, 3),
        ([*PATH, (3, 3, 0.1)], {"objective": "cpm", "resolution": 4.5}, 1.5),
        ([(0, 1), (1, 0), (2, 2)], {"objective": "cpm", "resolution": 2.0, "directed": True}, 2),
        ([(0, u, u) for u in range(1, 2000)], {"objective": "cpm", "resolution": 0.5}, 0.5),
    ],
)
def test_the_step_is_the_greatest_common_divisor_of_the_costs(edges, problem, step):
    steps = steps_of(document_of(edges, **problem))
    assert steps.step * steps.unit == step


def test_a_fraction_that_cancels_the_total_weight_gives_a_coarse_step():
    path = document_of(PATH)  # 12 half edges of weight 3
    assert Steps.of(path.network, path.problem.at(Fraction(12, 7))).step == 1 / 42


@pytest.mark.parametrize(("weight", "resolution"), [(np.pi, 1.0), (10**5, 1.0), (1, 1 / 3)])
def test_a_step_too_fine_to_trust_gives_way_to_the_tolerance(weight, resolution):
    steps = steps_of(document_of([(0, 1, 1), (1, 2, weight)], resolution=resolution))
    assert (steps.step, steps.tolerance, steps.reach) == (0, TOLERANCE, TOLERANCE)
    assert steps.snap(0.123456789) == 0.123456789


def test_snapping_removes_rounding_error():
    assert steps_of(document_of([(0, 1), (1, 2), (2, 3)])).snap(1 / 6 + 1e-15) == 1 / 6
