"""Progress and Ctrl-C."""

import os
import signal
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import igraph
import networkx
import pytest

import modmax
from tests.cli.support import KARATE, Processes

ENDLESS = networkx.gnm_random_graph(120, 600, seed=1)  # no test lives to see its proof


@pytest.fixture(autouse=True)
def usual_handler():
    """Tests that run in the background inherit SIGINT as ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def press(progress):
    signal.raise_signal(signal.SIGINT)


def throw(progress):
    raise KeyboardInterrupt


def test_a_callback_hears_valid_figures_and_changes_nothing(capfd):
    heard = []
    result = modmax.solve(KARATE, progress=heard.append, threads=1)
    assert heard and all(isinstance(each, modmax.Progress) for each in heard)
    assert all(each.score <= result.score + 1e-9 <= each.bound + 2e-9 for each in heard)
    assert result.communities == modmax.solve(KARATE, threads=1).communities
    assert capfd.readouterr() == ("", "")


def test_an_error_in_a_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        modmax.solve(KARATE, progress=lambda progress: 1 / 0)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize(
    ("function", "stop"),
    [("solve", press), ("solve", throw), ("sweep", press), ("find_cores", press)],
)
def test_an_interrupt_carries_the_best_result_so_far(function, stop):
    with (
        warnings.catch_warnings(action="error"),
        pytest.raises(KeyboardInterrupt, match=r"sys\.last_value\.result") as caught,
    ):
        getattr(modmax, function)(ENDLESS, progress=stop, time_limit=0, threads=1)
    result = caught.value.result
    assert (result.stopped, result.optimal) == ("signal", False)
    assert result.score == pytest.approx(networkx.community.modularity(ENDLESS, result.communities))
    assert modmax.verify_proof(result).upper_bound == pytest.approx(result.upper_bound)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with pytest.warns(modmax.ModmaxWarning, match="is the weight"):  # notes are heard again
        modmax.solve(networkx.karate_club_graph())


def test_a_second_interrupt_does_not_wait():
    with pytest.raises(KeyboardInterrupt, match="no result yet") as caught:
        modmax.solve(ENDLESS, progress=lambda each: [press(each), press(each)], time_limit=0)
    assert caught.value.result is None


def test_an_interrupt_while_reading_has_no_result():
    with pytest.raises(KeyboardInterrupt) as caught:
        modmax.solve(press(pair) for pair in ENDLESS.edges)
    assert caught.value.result is None


def test_a_program_with_a_handler_of_its_own_is_not_stopped():
    pressed = []
    signal.signal(signal.SIGINT, lambda number, frame: pressed.append(number))
    assert modmax.solve(KARATE, progress=press).optimal and pressed


def test_a_call_from_another_thread_works():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(modmax.solve, igraph.Graph.Famous("Zachary")).result().optimal


@pytest.mark.slow
def test_a_terminal_shows_progress_and_ctrl_c_ends_the_program_by_the_signal(tmp_path):
    networkx.write_edgelist(ENDLESS, tmp_path / "net.txt", data=False)
    program = "import modmax; modmax.solve('net.txt', time_limit=0, threads=1)"
    screen, terminal = os.openpty()
    with Processes(tmp_path) as processes, open(screen, "rb", buffering=0) as shown:
        process = processes.start(
            sys.executable, "-c", program, stderr=terminal, env={"TERM": "xterm"}
        )
        os.close(terminal)
        seen = b""
        while b"gap" not in seen:
            seen += shown.read(4096)
        process.send_signal(signal.SIGINT)
        while b"stop.result" not in seen:
            seen += shown.read(4096)
        assert process.wait() == -signal.SIGINT
