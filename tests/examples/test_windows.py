"""The worked example of layers finds the changes that it planted."""

import runpy

import pytest

from tests.cli.support import ROOT


@pytest.mark.slow
def test_the_regions_that_change_are_the_flexible_ones(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = runpy.run_path(ROOT / "examples/windows.py")
    assert example["result"].optimal
    flexibility = example["flexibility"]
    assert flexibility[flexibility > 0].to_dict() == pytest.approx(
        {"visual 6": 0.1, "motor 6": 0.1, "frontal 6": 0.2}
    )
    assert "frontal 6" in (tmp_path / "windows.svg").read_text()
