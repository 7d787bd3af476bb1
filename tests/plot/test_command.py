"""The options for a paper, as they are typed."""

import pytest

from tests.cli.support import KARATE, Processes


@pytest.mark.slow
def test_a_bare_figure_of_one_column_at_given_positions(tmp_path):
    rows = "".join(f"{node},{node % 6},{node // 6}\n" for node in range(1, 35))
    (tmp_path / "places.csv").write_text(f"name,x,y\n{rows}")
    options = ["--partition", "club", "--positions", "places.csv", "--width", "3.5in"]
    with Processes(tmp_path) as processes:
        ended = processes.run("modmax-plot", KARATE, *options, "--title", "", "--no-caption")
    assert (ended.returncode, ended.stderr) == (0, b"")
    assert b'width="252pt"' in ended.stdout and b">Community<" in ended.stdout
    assert b"modularity" not in ended.stdout
