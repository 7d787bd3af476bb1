"""On a large network, a stop is answered soon: no long pass over it begins after the stop."""

from functools import partial

import pytest

from modmax.analysis import start
from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sweep.stage import sweep
from modmax.presolve.reduction import Reduction
from modmax.running.run import Run
from modmax.search.search import Search
from modmax.verify.exact import ExactObjective
from tests import oracles
from tests.analysis.support import Asked, assert_honest_cores, assert_honest_sweep, passed_on

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

LONG_PASSES = (Reduction, "of"), (ExactObjective, "__init__"), (Search, "__init__")
STAGES = partial(sweep, low=0.8, high=1.5), partial(find_cores, within=0.03)


class Logged(Asked):
    """Lists the long passes that began after each question."""

    def __init__(self, times):
        super().__init__(times)
        self.between, self.late = [[]], []

    def spent(self):
        self.between.append([])
        return super().spent()

    def begin(self, name):
        (self.late if self.stopped else self.between[-1]).append(name)


def run_until(times, stage, monkeypatch):
    budget = Logged(times)

    def logged(name, function):
        return lambda *args, **keywords: (budget.begin(name), function(*args, **keywords))[1]

    with monkeypatch.context() as patch:
        patch.setattr(start, "_QUICK_SIZE", 0)
        for kind, name in LONG_PASSES:
            patch.setattr(kind, name, logged(kind.__name__, getattr(kind, name)))
        posed = oracles.random_document(5, nodes=7, density=0.5, weights=True)
        return stage(posed, Run(budget=budget)), budget


@pytest.mark.slow
@pytest.mark.parametrize("stage", STAGES, ids=["sweep", "cores"])
def test_no_long_pass_begins_after_a_stop(stage, monkeypatch):
    _, whole = run_until(10**9, stage, monkeypatch)
    assert [passes for passes in whole.between if len(passes) > len(set(passes))] == []
    before_a_pass = [times - 1 for times, passes in enumerate(whole.between) if passes and times]
    assert len(before_a_pass) > 5
    for times in before_a_pass:
        document, budget = run_until(times, stage, monkeypatch)
        assert budget.stopped and not budget.late, times
        checked = passed_on(document, allow_uncertified=True)
        oracles.assert_sound(checked)
        if checked.sweep:
            assert_honest_sweep(checked)
        if checked.cores:
            assert_honest_cores(checked)


@pytest.mark.parametrize("stage", STAGES, ids=["sweep", "cores"])
def test_a_stop_before_the_exact_weights_leaves_a_partition_to_go_on_from(stage, monkeypatch):
    with pytest.warns(UserWarning, match="stopped before work on the"):
        document, _ = run_until(0, stage, monkeypatch)
    assert document.partitions and not (document.sweep or document.cores)
    assert stage(document, Run()).stages[-1].converged
