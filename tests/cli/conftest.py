import io
import sys
from typing import NamedTuple

import pytest

from modmax_cli.dispatch import run
from modmax_cli.signals import watch
from tests.cli.support import KARATE, Processes


class Ended(NamedTuple):
    status: int
    out: bytes
    err: str

    def complaint(self, status=2):
        """The one line with which the command failed."""
        assert (self.status, self.out) == (status, b"")
        [line] = self.err.splitlines()
        return line


@pytest.fixture
def modmax(capfdbinary, monkeypatch, tmp_path):
    """Run a command, or a pipe of them, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(line, *more, stdin=b""):
        *earlier, last = line.split("|")
        for stage in earlier:
            status, stdin, err = command(stage, stdin=stdin)
            assert status == 0, err
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        watch.reset()
        status = run(["modmax", *last.split(), *map(str, more)])
        out, err = capfdbinary.readouterr()
        return Ended(status, out, err.decode())

    return command


@pytest.fixture
def karate(tmp_path):
    """The karate club, as karate.gml in the test's folder."""
    (tmp_path / "karate.gml").write_bytes(KARATE.read_bytes())


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started
