import sys

import pytest

WINDOWS = "import io, signal, sys, typing; sys.platform = 'win32'; del signal.SIGUSR1"


@pytest.mark.parametrize(
    ("code", "status", "lines"),
    [("from modmax_cli.main import main; main()", 3, 1), ("import modmax", 1, None)],
)
def test_windows_is_pointed_to_wsl(processes, code, status, lines):
    ended = processes.run(sys.executable, "-c", f"{WINDOWS}; {code}")
    said = ended.stderr.decode().splitlines()
    assert ended.returncode == status and "WSL" in said[-1] and lines in (None, len(said))
