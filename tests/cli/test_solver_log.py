import logging

from modmax.running.run import Progress
from modmax_cli.signals import watch
from modmax_cli.solver_log import logging_progress
from tests.cli.support import until


def test_rows_go_on_while_the_solver_is_silent_and_the_header_comes_again(caplog):
    caplog.set_level(logging.INFO, "modmax")
    watch.reset()
    with logging_progress(interval=0.001) as report:
        report(Progress("rounding", 0.25))
        report(Progress("branching", 0.25, 0.3000001, cuts=1200, open_nodes=3))
        until(lambda: sum("branching" in line for line in caplog.messages) > 20)
    lines = [line.split() for line in caplog.messages]
    assert lines[0] == lines[21] == ["time", "best", "bound", "gap", "cuts", "open", "activity"]
    figures = [line[2:] for line in lines]
    assert ["0.250000", "-", "-", "-", "-", "rounding"] in figures
    assert ["0.250000", "0.300001", "0.050001", "1200", "3", "branching"] in figures


def test_a_log_runs_from_the_reading_to_the_answer(modmax, karate):
    status, out, err = modmax("solve karate.gml -v --threads 1")
    lines = [" ".join(line.split()[1:]) for line in err.splitlines()]
    assert (status, out) == modmax("solve karate.gml --threads 1")[:2]
    assert lines[:2] == ["read 34 nodes and 78 edges", "working on 1 thread"]
    assert lines[2].startswith("time best bound gap cuts open")
    assert lines[-2].startswith("Gap 0 optimal") and lines[-1].startswith("finished after")
