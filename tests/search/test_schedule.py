from types import SimpleNamespace

import numpy as np
import pytest

from modmax.relaxation.dual import Dual, Factor
from modmax.relaxation.pricing import Priced
from modmax.relaxation.proximal import Balance
from modmax.relaxation.relaxation import Point
from modmax.search.schedule import Schedule
from modmax.search.settings import DEFAULTS


def stuck(gap, residual=0.0, trace=None, size=50):
    """A relaxation whose bound stays `gap` above 0, perhaps with a minor of 50 nodes."""
    factor = trace and Factor(np.arange(50), np.full((50, 1), (trace / 50) ** 0.5))
    return SimpleNamespace(
        instance=SimpleNamespace(size=size, objective=SimpleNamespace(stiffness=1.0)),
        windows=SimpleNamespace(width=size, count=1),
        minor=50 if factor else 0,
        point=lambda: Point(Dual(factor=factor)),
        latest=gap,
        bound=gap,
        residual=residual,
        lagging=False,
        length=1,
        last_work=0.01,
        last_linear_work=0.01,
    )


def until_branching(schedule, relaxation, *, root):
    """The number of rounds, and the point from which the children start."""
    for rounds in range(1, 200):
        if start := schedule.after_round(relaxation, 0.0, root=root, settings=DEFAULTS):
            return rounds, start
    pytest.fail("it never branched")


def test_only_a_narrow_gap_that_the_residuals_explain_delays_branching():
    def waited(gap, residual):
        return until_branching(Schedule(), stuck(gap, residual), root=False)[0]

    assert waited(1e-6, 1e-5) > 3 * waited(1e-6, 1e-8)
    assert waited(1e-2, 1e-1) == waited(1e-6, 1e-8)


@pytest.mark.parametrize(("trace", "dropped"), [(1e-3, True), (1e-1, False)])
def test_children_inherit_a_minor_only_if_its_multiplier_counts(trace, dropped):
    _, start = until_branching(Schedule(tried=True), stuck(0.05, trace=trace), root=True)
    assert (start.dual.factor is None) == dropped


@pytest.mark.parametrize(
    ("gap", "size", "dropped"), [(5e-4, 500, True), (5e-4, 50, False), (0.05, 500, False)]
)
def test_a_minor_of_only_some_nodes_is_left_at_a_narrow_gap(gap, size, dropped):
    _, start = until_branching(Schedule(tried=True), stuck(gap, trace=1, size=size), root=True)
    assert (start.dual.factor is None) == dropped


def test_steps_lengthen_on_request_and_the_balance_then_recovers():
    settings = DEFAULTS.relaxation
    balanced = Priced(Dual(), 1.0, 1e-15, settings.residual_ratio * 1e-3, 1e-3)
    assert Balance().after(balanced, settings, longer=False).factor == pytest.approx(1)
    balance = Balance().after(balanced, settings, longer=True)
    assert balance.factor > 1.05
    for _ in range(10):
        balance = balance.after(balanced, settings, longer=False)
    assert balance.aim == 1
