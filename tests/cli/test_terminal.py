"""What a person sees."""

import contextlib
import os
import re
import signal

import pytest

from tests.cli.support import PATIENCE, endless_network, summary_of


@pytest.fixture
def terminal(processes):
    """Start a command with a terminal for its output, and give its process and the screen."""

    def start(*command, **env):
        screen, device = os.openpty()
        env = {"TERM": "xterm", "NO_COLOR": "", **env}
        process = processes.start(*command, stdout=device, stderr=device, env=env)
        os.close(device)
        return process, processes.enter_context(os.fdopen(screen, "rb", buffering=0))

    return start


def shown(screen, until=None):
    seen = b""
    with contextlib.suppress(OSError):  # which is how a terminal says that its writers are gone
        while not (until and re.search(until, seen)) and (more := screen.read(4096)):
            seen += more
    return seen.decode(errors="replace")


def test_a_stage_shows_its_report_and_says_how_to_keep_the_document(terminal, karate):
    text = shown(terminal("modmax-solve", "karate.gml")[1])
    assert "\x1b[1mkarate.gml: 34 nodes" in text and "0.419790" in text and '"format"' not in text
    assert text.endswith("to keep the document, add -o FILE or pipe it to another command\r\n")


def test_no_color_and_quiet_leave_the_bare_report(terminal, karate):
    text = shown(terminal("modmax-solve", "karate.gml", "-q", NO_COLOR=1)[1])
    assert "\x1b" not in text and len(text.splitlines()) == 4


@pytest.mark.slow
def test_progress_shows_both_sides_and_gives_way_to_the_report(terminal, tmp_path):
    network = endless_network(tmp_path)
    solver, screen = terminal("modmax-solve", network, "--time-limit", 0, NO_COLOR=1)
    text = shown(screen, until=rb"best .*0\.\d{6}.*bound .*0\.\d{6}.*gap 0\.\d{6}")
    solver.send_signal(signal.SIGUSR1)
    text += shown(screen)
    assert solver.wait(PATIENCE) == 0
    assert "gap 0." in text and "by a signal" in text.rpartition("\x1b[2K")[2]
    assert not re.search(r"\x1b\[[\d;]*3[0-8][\d;]*m", text)


@pytest.mark.slow
def test_a_name_cannot_give_orders_to_the_terminal(terminal, processes, tmp_path):
    (tmp_path / "net.tsv").write_text("a\x1b[2J\tb\nb\tc\n")
    assert processes.run("modmax-solve", "net.tsv", "-o", "net.json").returncode == 0
    assert shown(terminal("modmax-export", "net.json")[1]).startswith("a\\x1b[2J\t0\r\n")


def test_a_picture_is_not_poured_onto_the_screen(terminal, karate):
    plot, screen = terminal("modmax-plot", "karate.gml", "--partition", "club")
    assert "add -o" in shown(screen) and plot.wait(PATIENCE) == 2


@pytest.mark.slow
def test_the_report_shows_beside_a_file_unless_quiet(terminal, karate, tmp_path):
    text = shown(terminal("modmax-solve", "karate.gml", "-o", "k.json", NO_COLOR=1)[1])
    assert text.endswith("optimal: no partition is better\r\n")
    assert summary_of(tmp_path / "k.json").optimal
    assert shown(terminal("modmax-merge", "k.json", "-q", "-o", "m.json")[1]) == ""
