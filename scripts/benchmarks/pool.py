"""The pool of partitions beside VieClus, the memetic algorithm of Biedermann and others."""

import json
import os
import subprocess
import sys

import igraph

from modmax.formats.load import load
from modmax.heuristics.stage import refine_partitions
from modmax.running.budget import Budget
from modmax.running.run import Run

from .generated import as_igraph
from .measure import MissingDataError, benchmark, benchmarks, heading, row, short

SECONDS = 10

# VieClus may be built in an environment of its own, so it runs in a process of its own.
_VIECLUS = """
import json, sys, vieclus
size, edges, seconds = json.load(sys.stdin)
graph = vieclus.vieclus_graph()
graph.set_num_nodes(size)
for u, v in edges:
    graph.add_undirected_edge(u, v, 1)
_, labels = vieclus.cluster(*graph.get_csr_arrays(), time_limit=seconds)
print("\\n" + json.dumps(list(labels)))
"""


def vieclus() -> None:
    """The pool beside VieClus, on one thread and in equal time, both scored by igraph"""
    python = os.environ.get("VIECLUS_PYTHON", sys.executable)
    if subprocess.run([python, "-c", "import vieclus"], capture_output=True).returncode:
        raise MissingDataError("vieclus is not installed here, nor in a Python at VIECLUS_PYTHON")
    listed = [entry for entry in benchmarks("networks.tsv") if entry["group"] != "near"]
    heading("Network", "Nodes", f"Pool, {SECONDS} s", f"VieClus, {SECONDS} s", "Difference")
    for entry in listed:
        path = benchmark(f"networks/{entry['file']}")
        graph, document = as_igraph(path), load(path)
        refined = refine_partitions(document, Run(budget=Budget(SECONDS)), method="pool")
        ours = graph.modularity(refined.partitions[0].membership)
        theirs = graph.modularity(_vieclus_labels(python, graph))
        scores = f"{ours:.6f}", f"{theirs:.6f}", f"{ours - theirs:+.6f}"
        row(short(entry["file"]), f"{graph.vcount():,}", *scores)


def _vieclus_labels(python: str, graph: igraph.Graph) -> list[int]:
    task = json.dumps([graph.vcount(), graph.get_edgelist(), SECONDS])
    ran = subprocess.run(
        [python, "-c", _VIECLUS], input=task, capture_output=True, text=True, check=True
    )
    labels: list[int] = json.loads(ran.stdout.splitlines()[-1])
    return labels


SECTIONS = [vieclus]
