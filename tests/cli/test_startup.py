"""A command on a small network is mostly start-up, so it imports only what it runs."""

import subprocess
import sys

import networkx
import pytest

SLOW = {"typer", "rich", "scipy", "igraph", "matplotlib", "pandas", "numpy.ma", "modmax.api"}
SOLVERS = {"modmax.search", "modmax.heuristics", "modmax.presolve", "numpy.random"}
READERS = {"modmax.formats.networks", "modmax.formats.tables", "modmax.formats.assemble"}
UNUSED = {
    "solve": SLOW
    | {
        "modmax.analysis",
        "modmax.flow",
        "modmax.sdp",
        "modmax.formats.numeric",
        "modmax.formats.layers",
        "modmax.formats.records",
        "threadpoolctl",
    },
    "verify": SLOW | SOLVERS | READERS,
    "bound": SLOW | SOLVERS | READERS | {"modmax.verify"},
}


@pytest.mark.slow
def test_the_usual_pipe_imports_nothing_heavy_that_it_does_not_need():
    data = "\n".join(networkx.generate_edgelist(networkx.karate_club_graph(), data=False)).encode()
    for name, unused in UNUSED.items():
        done = subprocess.run(
            [sys.executable, "-X", "importtime", "-m", "modmax_cli", name],
            input=data,
            capture_output=True,
            check=True,
        )
        imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
        packages = {m.rsplit(".", depth)[0] for m in imported for depth in range(m.count(".") + 1)}
        assert "numpy" in packages
        assert not packages & unused, name
        data = done.stdout
