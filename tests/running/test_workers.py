import os
import threading

import pytest

from modmax.running.workers import Threads, usable_processors


def test_tasks_run_side_by_side_and_results_come_in_order():
    def waits(event):
        return event.wait(60) and "first"

    def releases(event):
        return event.set() or "second"

    with Threads(2) as workers:
        assert workers.run(threading.Event(), [waits, releases]) == ["first", "second"]


@pytest.mark.parametrize("count", [1, 2])
def test_an_error_in_a_task_reaches_the_caller(count):
    with Threads(count) as workers, pytest.raises(ZeroDivisionError):
        workers.run(0, [str, lambda zero: 1 / zero])


@pytest.mark.parametrize(("granted", "usable"), [("", 4), ("2", 2), ("9", 4), ("0", 4), ("x", 4)])
def test_the_default_respects_affinity_and_slurm(monkeypatch, granted, usable):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 2, 4, 6}, raising=False)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", granted)
    assert usable_processors() == Threads().count == usable
