"""The steps in which modularities come, against every partition of small networks."""

import numpy as np
import pytest

from modmax.model.steps import TOLERANCE, Steps
from tests.oracles import document_of, modularity, partitions, variant_document


def steps_of(document):
    return Steps.of(document.network, document.problem)


@pytest.mark.parametrize("seed", range(60))
def test_all_modularities_lie_whole_steps_apart(seed):
    document = variant_document(seed, nodes=6, weights=bool(seed % 2))
    steps, scores = steps_of(document), modularity(document, partitions(6))
    assert steps.tolerance == 0 and 0 < steps.reach < steps.step
    for multiples in (scores - scores[0]) / steps.step, scores * steps.denominator:
        assert multiples == pytest.approx(np.round(multiples), abs=1e-6)


@pytest.mark.parametrize("unit", [1, 0.1, 3, 1e-20, 1e20])
def test_the_ordinary_step_is_one_in_twice_the_squared_weight(unit):
    assert steps_of(document_of([(0, 1, unit), (1, 2, 2 * unit)])).step == 1 / 18


@pytest.mark.parametrize(("weight", "resolution"), [(np.pi, 1.0), (10**5, 1.0), (1, 1 / 3)])
def test_a_step_too_fine_to_trust_gives_way_to_the_tolerance(weight, resolution):
    steps = steps_of(document_of([(0, 1, 1), (1, 2, weight)], resolution=resolution))
    assert (steps.step, steps.tolerance, steps.reach) == (0, TOLERANCE, TOLERANCE)
    assert steps.snap(0.123456789) == 0.123456789


def test_snapping_removes_rounding_error():
    assert steps_of(document_of([(0, 1), (1, 2), (2, 3)])).snap(1 / 6 + 1e-15) == 1 / 6
