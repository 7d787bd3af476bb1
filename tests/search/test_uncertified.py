"""How flows and the spectral bound share a part that has no relaxation."""

import numpy as np
import pytest
from numpy.random import default_rng

from modmax.problem.objective import Objective
from modmax.running.blas import one_blas_thread
from modmax.running.run import Run
from modmax.search import uncertified
from modmax.search.uncertified import UncertifiedBound
from tests.oracles import optimum, random_document


def started(document):
    objective = Objective.of(document.network, document.problem)
    labels = np.zeros(objective.size, np.int32)
    return UncertifiedBound(objective, labels, default_rng(0), head_start=np.inf)


def following(curve, made):
    """A solver whose bound is a given function of its work."""

    class Solver:
        work, bound, converged = 0.0, np.inf, False

        def __init__(self, *_):
            made.append(self)

        def advance(self, _):
            self.work += 0.1
            self.bound = self.estimate = curve(self.work)

    return Solver


@pytest.mark.parametrize(
    ("pace", "method"), [(1e-4, "spectral"), (0.02, "flow")], ids=["slow flows", "steady flows"]
)
def test_the_work_goes_to_the_method_that_will_be_ahead(monkeypatch, pace, method):
    flows, spectral = [], []
    monkeypatch.setattr(uncertified, "Flow", following(lambda t: 0.5 - pace * t, flows))
    monkeypatch.setattr(uncertified, "SpectralBound", following(lambda t: 0.3 + 0.1 / t, spectral))
    bound = started(random_document(0, nodes=30, density=0.2))
    assert not flows and not spectral  # nothing is built before it is needed
    work = sum(bound.advance(0.0, Run()) for _ in range(250))
    shares = {"flow": flows[0].work / work, "spectral": spectral[0].work / work}
    assert bound.method == method and 0.7 < shares[method] < 0.96


@pytest.mark.parametrize(
    ("signed", "density", "nodes", "method"),
    [(True, 0.5, 8, "spectral"), (False, 0.3, 9, "flow"), (False, 0.5, 40, "spectral")],
)
@one_blas_thread()
def test_the_lower_bound_names_the_method(signed, density, nodes, method):
    document = random_document(3, nodes=nodes, density=density, signed=signed)
    bound = started(document)
    while not bound.converged:
        bound.advance(0.0, Run())
    assert bound.method == method
    assert nodes > 9 or bound.bound >= optimum(document)
