"""Single parts of modmax beside the obvious way to do the same."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from modmax.formats.load import load
from modmax.problem.objective import Objective
from modmax.running.run import Run
from modmax.sdp.scs import solve_gram
from modmax.sdp.stage import solve_sdp

from .generated import as_igraph, planted, written
from .measure import Ran, heading, network, quickest, row, shell

# The peers run as whole processes too. Each reads the edge list that it is given.
_READ = "import sys, igraph; g = igraph.Graph.Read_Ncol(sys.argv[1], directed=False)"
_EXACT = f"{_READ}; g.community_optimal_modularity()"
_ALL_ROWS = f"""{_READ}
import itertools, pulp
B, nodes = g.modularity_matrix(), range(g.vcount())
lp = pulp.LpProblem("all_rows", pulp.LpMaximize)
y = {{(u, v): lp.add_variable(f"y{{u}}_{{v}}", 0, 1) for u, v in itertools.combinations(nodes, 2)}}
lp += pulp.lpSum(B[u][v] * y[u, v] for u, v in y)
for u, v, w in itertools.combinations(nodes, 3):
    uv, uw, vw = y[u, v], y[u, w], y[v, w]
    for a, b, c in ((uv, vw, uw), (uv, uw, vw), (uw, vw, uv)):
        lp += a + b - c <= 1
lp.solve(pulp.PULP_CBC_CMD(msg=False))
"""


def side_by_side() -> None:
    """Whole processes beside their peers"""
    heading("Task", "modmax", "Peer", "Peer's time", "Times as fast")
    with tempfile.TemporaryDirectory() as folder:
        for name, command, peer, script, enough in (
            ("dolphins.graph", "modmax-solve", "igraph's exact solver", _EXACT, 200),
            ("polbooks.gml", "modmax-solve", "igraph's exact solver", _EXACT, 200),
            ("polbooks.gml", "modmax-lp", "CBC with all rows", _ALL_ROWS, 60),
        ):
            graph = as_igraph(network(name))
            del graph.es["weight"]
            edges = written(graph, Path(folder, "edges.txt"))
            ours = quickest(f"{command} {edges}")
            theirs = shell(_python(script, edges), limit=enough * ours.seconds)
            _compare(f"`{command}`, {name}", ours, peer, theirs)


def start_up() -> None:
    """Start-up"""
    heading("Task", "modmax", "Peer", "Peer's time", "Times as fast")
    with tempfile.TemporaryDirectory() as folder:
        document = Path(folder, "karate.json")
        shell(f"modmax-solve '{Path(__file__).parents[2]}/examples/karate.gml' -o {document}")
        ours = quickest(f"modmax-bound {document}", 15)
    theirs = quickest(_python("import numpy, typer"), 15)
    _compare("`modmax-bound`", ours, "`import numpy, typer`", theirs)


def vector_program() -> None:
    """The low-rank solver beside SCS, on jazz, within one process"""
    import cvxpy  # noqa: F401 (so that its import is not timed)

    document, times = load(network("jazz.graph")), []
    for _ in range(5):
        began = time.perf_counter()
        solve_sdp(document, Run())
        times.append(time.perf_counter() - began)
    costs, began = Objective.of(document.network, document.problem).dense(), time.perf_counter()
    solve_gram(costs / np.abs(costs).max())
    theirs = time.perf_counter() - began
    heading("Low-rank", "SCS", "Times as fast")
    row(f"{min(times):.3f} s", f"{theirs:.1f} s", f"{theirs / min(times):.0f}")


def reading() -> None:
    """Reading an edge list beside igraph's `Read_Ncol`, within one process"""
    heading("Edges", "modmax", "igraph", "Times as fast", "modmax's memory")
    timed = "import sys, time; {}; t = time.perf_counter(); {}; print(time.perf_counter() - t)"
    ours = timed.format("from modmax.formats.load import load", "load(sys.argv[1])")
    theirs = timed.format("import igraph", "igraph.Graph.Read_Ncol(sys.argv[1], directed=False)")
    idle = shell(_python("import modmax.formats.load, modmax.formats.networks.delimited")).megabytes
    with tempfile.TemporaryDirectory() as folder:
        for edges in (100_000, 1_000_000):
            path = written(planted(edges // 10, edges), Path(folder, "edges.txt"))
            mine, peer = quickest(_python(ours, path), 3), quickest(_python(theirs, path), 3)
            seconds = float(mine.output), float(peer.output)
            ratio, memory = f"{seconds[1] / seconds[0]:.2f}", f"{mine.megabytes - idle:.0f} MB"
            row(f"{edges:,}", *(f"{each:.2f} s" for each in seconds), ratio, memory)


def _python(script: str, argument: Path | str = "") -> str:
    return f"'{sys.executable}' -c '{script}' {argument}"


def _compare(task: str, ours: Ran, peer: str, theirs: Ran) -> None:
    over = "over " if theirs.cut_off else ""
    times = f"{ours.seconds:.2f} s", f"{over}{theirs.seconds:.2f} s"
    row(task, times[0], peer, times[1], f"{over}{theirs.seconds / ours.seconds:.3g}")


SECTIONS = [side_by_side, start_up, vector_program, reading]
