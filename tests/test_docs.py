"""The examples in the README and the manual run, and print what the pages say."""

import re
import sys

import pytest

from tests.cli.support import ROOT, Processes

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    """The fenced blocks, with their languages. Those marked `console` are not meant to run here."""
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {"sh", "python"} & {language for language, _ in blocks(page)}],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    with Processes(tmp_path) as processes:
        printed = None
        for language, text in blocks(page):
            if language == "text" and printed is not None:
                assert text in printed
            printed = None
            if language == "sh":
                ended = processes.run("bash", "-o", "pipefail", "-ec", text)
                assert ended.returncode == 0, ended.stderr.decode()
                printed = ended.stdout.decode()
        program = "\n".join(text for language, text in blocks(page) if language == "python")
        ended = processes.run(sys.executable, "-c", program)
        assert ended.returncode == 0, ended.stderr.decode()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
