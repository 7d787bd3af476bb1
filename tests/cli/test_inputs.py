"""Several files as the layers of one network."""

import json

import pytest

from modmax_cli.commands import NAMES


@pytest.fixture(autouse=True)
def layers(tmp_path):
    (tmp_path / "work.txt").write_text("a b\nc d\n")
    (tmp_path / "lunch.txt").write_text("a c\nb d\nc d\n")


def test_each_file_is_a_layer(modmax):
    solved = modmax("solve work.txt --layers ordered lunch.txt --coupling 0.5 --threads 1").out
    assert json.loads(solved)["network"]["layers"] == ["work", "lunch"]
    assert modmax("verify --network work.txt --network lunch.txt", stdin=solved).status == 0
    assert modmax("verify --network lunch.txt --network work.txt", stdin=solved).status == 1


def test_a_layer_may_come_through_a_pipe(modmax):
    solved = modmax("solve work.txt - --layers shared --threads 1", stdin=b"a d\n").out
    assert json.loads(solved)["network"]["layers"] == ["1", "2"]


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"bound", "merge"}))
def test_several_files_need_the_option(name, modmax):
    assert (
        "'lunch.txt'; for layers, pass --layers" in modmax(f"{name} work.txt lunch.txt").complaint()
    )
