import shutil
import sys

import pytest

from modmax.base.options import options
from modmax.formats.document.codec import schema
from modmax_cli.commands import PROGRAMS, command_of
from tests.cli.support import ROOT


@pytest.mark.slow
def test_the_man_pages_are_current(processes, tmp_path):
    assert processes.run(sys.executable, ROOT / "scripts/man", "man").stderr == b""
    fresh, kept = (
        {p.name: p.read_text() for p in (top / "man").iterdir()} for top in (tmp_path, ROOT)
    )
    assert fresh == kept, "run scripts/man"


@pytest.mark.skipif(not shutil.which("groff"), reason="needs groff")
def test_the_man_pages_are_set_without_a_warning(processes):
    for page in (ROOT / "man").iterdir():
        ended = processes.run("groff", "-man", "-Tutf8", "-ww", page)
        assert ended.stdout and ended.stderr == b"", page


def test_the_manual_names_every_option():
    manual = (ROOT / "docs/commands.md").read_text("utf-8")
    for program in PROGRAMS:
        declared = [each for each in options(command_of(program)) if not each.option.positional]
        flags = [flag for each in declared for flag in each.flags]
        assert [word for word in (program, *flags) if f"`{word}" not in manual] == []


def test_the_manual_names_every_key_of_the_document():
    manual = (ROOT / "docs/document.md").read_text("utf-8")
    for name, definition in schema()["$defs"].items():
        if name not in ("Certificate", "CertificateFile", "Join", "Leaf", "RowBlock"):
            assert [key for key in definition["properties"] if f"{key}`" not in manual] == []
