"""Results come in order, and end at the first task that was cut short."""

from functools import partial

from modmax.analysis.sampling.engine import in_order
from modmax.running.budget import Budget
from modmax.running.run import Run


def numbered(number, budget, last):
    if number == last:
        budget.abandon("signal")
    return number


def hungry(budget, shared):
    raise MemoryError


class Backwards:
    """Workers on which the later tasks of a batch finish first."""

    def run(self, shared, tasks):
        return [task(shared) for task in reversed(tasks)][::-1]


def test_what_finished_after_a_gap_is_dropped():
    tasks = [partial(numbered, number) for number in range(100)]
    assert list(in_order(Run(workers=Backwards()), None, tasks)) == list(range(100))
    done = list(in_order(Run(workers=Backwards()), 40, tasks))
    assert done == list(range(len(done))) and 0 < len(done) <= 40


def test_lack_of_memory_ends_the_sampling():
    run = Run(budget=Budget())
    assert list(in_order(run, None, [partial(numbered, 7), hungry, partial(numbered, 8)])) == [7]
    assert run.budget.stopped == "memory"
