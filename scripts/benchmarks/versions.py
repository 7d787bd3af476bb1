"""Two versions of modmax: this checkout, and an earlier commit in an environment of its own."""

import json
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .measure import shell

_ROOT = Path(__file__).parents[2]
_BUILT = _ROOT / "build/against"


@dataclass(frozen=True)
class Solved:
    """A run of `modmax-solve`, and what `modmax-bound --json` says of its answer."""

    seconds: float
    megabytes: float
    summary: dict[str, Any]
    evidence: str  # "verified", "REFUSED", "no certificate", or "unchecked"


@dataclass(frozen=True)
class Version:
    """An installed modmax, which is only ever used through its commands."""

    name: str
    commands: Path

    @classmethod
    def current(cls) -> "Version":
        """This checkout."""
        return cls("checkout", Path(sysconfig.get_path("scripts")))

    @classmethod
    def built(cls, commit: str) -> "Version":
        """A commit, built once and installed as the checkout is, with the versions that it pins."""
        found = _git("rev-parse", "--verify", "--quiet", "--short=7", f"{commit}^{{commit}}")
        if not (name := found.stdout.decode().strip()):
            raise ValueError(f"no such commit: {commit}")
        folder = _BUILT / name
        if not (folder / "installed").exists():
            print(f"Building {name} in {folder}", file=sys.stderr)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            subprocess.run(["tar", "-xC", folder], input=_git("archive", name).stdout, check=True)
            pinned = ["--constraint", "constraints.txt"] * (folder / "constraints.txt").exists()
            install = ["install", "--quiet", "--disable-pip-version-check", *pinned, "--editable"]
            for command in (
                [sys.executable, "-m", "venv", ".venv"],
                [".venv/bin/pip", *install, "."],
            ):
                subprocess.run(command, cwd=folder, stdout=sys.stderr, check=True)
            (folder / "installed").touch()
        return cls(name, folder / ".venv/bin")

    def solve(self, path: Path, options: str, limit: float, *, verify: bool = True) -> Solved:
        """Solve on two threads with the certificate in a file, which the same version checks."""
        with tempfile.TemporaryDirectory() as folder:
            document, certificate = Path(folder, "solved.json"), Path(folder, "proof")
            arguments = [path, *options.split(), "--threads", 2, "--time-limit", limit]
            arguments += ["--certificate", certificate, "-o", document]
            ran = shell(shlex.join(self._command("solve", *arguments)))
            summary = json.loads(
                subprocess.check_output(self._command("bound", document, "--json"))
            )
            evidence = "unchecked" if summary["certified"] else "no certificate"
            if verify and summary["certified"]:
                check = self._command("verify", document, "-q", "--certificate", certificate)
                refused = subprocess.run(check, stdout=subprocess.DEVNULL).returncode
                evidence = "REFUSED" if refused else "verified"
        return Solved(ran.seconds, ran.megabytes, summary, evidence)

    def _command(self, name: str, *arguments: object) -> list[str]:
        return [str(self.commands / f"modmax-{name}"), *map(str, arguments)]


def _git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["git", *arguments], cwd=_ROOT, stdout=subprocess.PIPE)
