import pickle
from types import SimpleNamespace

import pytest

from modmax.running.budget import Budget


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=100, monotonic=lambda: clock.now)
    monkeypatch.setattr("modmax.running.budget.time", clock)
    return clock


@pytest.mark.parametrize("seconds", [None, 0])
def test_no_limit_is_never_reached(clock, seconds):
    budget = Budget(seconds)
    clock.now += 10**9
    assert not budget.limited and not budget.spent()


def test_only_asking_marks_a_stage_as_cut_short(clock):
    budget = Budget(5)
    clock.now += 4
    assert not budget.spent()
    clock.now += 1
    assert budget.stopped is None
    assert budget.spent() and budget.stopped == "time-limit"


@pytest.mark.parametrize(("after", "reason"), [(2, "signal"), (9, "time-limit")])
def test_the_earliest_deadline_gives_the_reason(clock, after, reason):
    budget = Budget(5)
    budget.end("signal", after)
    assert budget.remaining() == min(after, 5)
    clock.now += 10
    assert budget.spent() and budget.stopped == reason


@pytest.mark.parametrize(("used", "left"), [(2, 3), (7, 0)])
def test_another_machine_is_told_the_time_that_is_left(clock, used, left):
    budget = Budget(5)
    clock.now += used
    sent = pickle.dumps(budget)
    clock.now = 0
    assert pickle.loads(sent).remaining() == pytest.approx(left, abs=1e-6)


@pytest.mark.parametrize("seconds", [None, 5])
def test_another_machine_is_told_whether_there_is_a_limit(seconds):
    assert pickle.loads(pickle.dumps(Budget(seconds))).limited == bool(seconds)
