"""Limits on the size of communities, beside HiGHS and leidenalg.

MODMAX_SECONDS sets the time for each case of the section `leiden`, which is a minute by default.
"""

import os
import tempfile
import time
from itertools import combinations, count
from pathlib import Path
from typing import Any

import igraph
import leidenalg
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from .generated import as_igraph
from .measure import benchmarks, heading, network, row, shell, short

# The free optimum breaks each least size, each largest size, and both ends of each range.
_LIMITS = {
    "dolphins": (15, 8, (10, 13)),
    "polbooks": (25, 15, (18, 24)),
    "football": (20, 8, (11, 13)),
    "jazz": (45, 30, (30, 45)),
    "email": (120, 60, (70, 100)),
    "power": (150, 80, (100, 140)),
}
_PEER_SECONDS = 10  # the most that leidenalg is run for, again and again
_ENFORCEMENTS = 0.1, 1, 10, 100  # leidenalg's penalties, of which no one suits every case


def highs() -> None:
    """Proofs under limits on size, beside HiGHS on the plain integer program"""
    heading("Network", "Sizes", "Optimum", "Solve and verify", "HiGHS", "Ratio")
    for case in benchmarks("sizes.tsv"):
        path, least, largest = network(case["file"]), int(case["min_size"]), int(case["max_size"])
        ours, summary = _solve(path, least, largest, 60)
        began = time.perf_counter()
        optimum = _integer_program(as_igraph(path), least, largest)
        theirs = time.perf_counter() - began
        if not summary["optimal"] or abs(summary["modularity"] - optimum) > 1e-9:
            raise RuntimeError(f"HiGHS has {optimum}, and modmax {summary['modularity']}")
        times = f"{ours:.1f} s", f"{theirs:.0f} s", f"{theirs / ours:.0f}"
        row(short(case["file"]), f"{least} to {largest}", f"{optimum:.6f}", *times)


def leiden() -> None:
    """Limits that bind, beside the best that leidenalg finds within them in as long, or in 10 s"""
    seconds = float(os.environ.get("MODMAX_SECONDS", 60))
    heading("Network", "Sizes", "Modularity", "Gap", "Time", "leidenalg", "Its runs that obey")
    for name, (below, above, both) in _LIMITS.items():
        graph = as_igraph(path := network(f"{name}.graph"))
        for least, largest in (below, graph.vcount()), (1, above), both:
            took, summary = _solve(path, least, largest, seconds)
            if not least <= min(summary["sizes"]) <= max(summary["sizes"]) <= largest:
                raise RuntimeError(f"{name} has communities of sizes {summary['sizes']}")
            scores, runs = _leidenalg(graph, least, largest, min(took, _PEER_SECONDS))
            row(
                *(name, f"{least} to {largest}", f"{summary['modularity']:.6f}"),
                "proved" if summary["optimal"] else f"{summary['gap']:.4f}",
                f"{took:.1f} s",
                f"{max(scores):.6f}" if scores else "none",
                f"{len(scores):,} of {runs:,}",
            )


def _solve(path: Path, least: int, largest: int, seconds: float) -> tuple[float, dict[str, Any]]:
    """The time to solve and, if that ends in a proof, to verify it; and the summary."""
    with tempfile.TemporaryDirectory() as folder:
        document = Path(folder, "solved.json")
        options = f"--min-size {least} --max-size {largest} --time-limit {seconds}"
        took = shell(f"modmax-solve '{path}' {options} -o {document}").seconds
        summary = shell(f"modmax-bound --json {document}").summary
        if summary["optimal"] and summary["certified"]:
            took += shell(f"modmax-verify {document} >/dev/null").seconds
    return took, summary


def _leidenalg(
    graph: igraph.Graph, least: int, largest: int, seconds: float
) -> tuple[list[float], int]:
    """The scores of the runs that obey the limits, and the number of all runs."""
    scores, end = [], time.perf_counter() + seconds
    for run in count(1):
        optimiser, partition = leidenalg.Optimiser(), leidenalg.ModularityVertexPartition(graph)
        optimiser.set_rng_seed(run)
        optimiser.min_comm_size, optimiser.max_comm_size = least, largest
        optimiser.community_constraint_enforcement = _ENFORCEMENTS[run % len(_ENFORCEMENTS)]
        optimiser.optimise_partition(partition, n_iterations=4)
        if least <= min(partition.sizes()) and max(partition.sizes()) <= largest:
            scores.append(graph.modularity(partition.membership))
        if time.perf_counter() > end:
            break
    return scores, run


def _integer_program(graph: igraph.Graph, least: int, largest: int) -> float:
    """The optimum with a variable for each pair, all triangles, and a row for each node's size."""
    size, ends, degree = graph.vcount(), 2 * graph.ecount(), np.array(graph.degree())
    costs = np.array(graph.get_adjacency().data) * ends - np.outer(degree, degree)
    one, other = np.triu_indices(size, 1)
    pair = np.zeros((size, size), int)
    pair[one, other] = pair[other, one] = np.arange(len(one))
    triples = np.array(list(combinations(range(size), 3)))
    u, v, w = np.concatenate([np.roll(triples, turn, axis=1) for turn in range(3)]).T
    places = np.tile(np.arange(len(u)), 3), np.concatenate([pair[u, v], pair[u, w], pair[v, w]])
    triangles = coo_array((np.repeat([1, 1, -1], len(u)), places))
    fellows = coo_array((np.ones(2 * len(one)), (np.append(one, other), [*range(len(one))] * 2)))
    rows = [LinearConstraint(triangles, ub=1), LinearConstraint(fellows, least - 1, largest - 1)]
    exact = {"mip_rel_gap": 0}
    found = milp(
        -costs[one, other], constraints=rows, integrality=1, bounds=Bounds(0, 1), options=exact
    )
    return float(costs.trace() - 2 * found.fun) / ends**2


SECTIONS = [highs, leiden]
