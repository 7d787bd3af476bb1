import threading

import numpy as np
import pytest

from modmax.running.workers import Threads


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


def test_tasks_treat_floating_point_errors_as_their_caller_does():
    with Threads(2) as workers, np.errstate(all="raise"), pytest.raises(FloatingPointError):
        workers.run(np.zeros(1), [np.log, np.log])
