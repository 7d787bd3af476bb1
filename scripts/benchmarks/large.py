"""Bounds and partitions on networks that are too large to prove.

MODMAX_LIMITS lists the time limits of the section `gaps`, in seconds.
"""

import os
import random
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from modmax.flow.bound import Flow
from modmax.formats.load import load
from modmax.heuristics.pool import fresh
from modmax.presolve.reduction import Reduction
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads

from .generated import as_igraph, leiden, leiden_within, neighbours, planted, written
from .measure import benchmark, heading, network, row, shell, short
from .versions import Version

_LARGE = "as-22july06.graph", "astro-ph.graph", "cond-mat-2005.graph"
_BOUND_SECONDS, _POOL_SECONDS = 120, 10
_GROWTH_GAP = 0.1  # every size reaches it, so the times are those of one task


def bounds() -> None:
    """Bounds from `modmax-solve`"""
    heading("Network", "Nodes", "Edges", "Time", "Modularity", "Bound", "Certificate", "Peak")
    for name in _LARGE:
        solved = Version.current().solve(network(name), "", _BOUND_SECONDS)
        found = solved.summary
        row(
            *(short(name), f"{found['nodes']:,}", f"{found['edges']:,}", f"{solved.seconds:.0f} s"),
            *(f"{found['modularity']:.6f}", f"{found['upper_bound']:.6f}"),
            solved.evidence if found["certified"] else f"none ({found['method']})",
            f"{solved.megabytes:.0f} MB",
        )


def partitions() -> None:
    """The pool beside repeated runs of igraph's Leiden, each for 10 s on one thread"""
    heading("Network", "Pool", "Best Leiden", "Leiden runs")
    for name in ("polblogs.graph", "power.graph", "PGPgiantcompo.graph", *_LARGE):
        options = f"--method pool --threads 1 --time-limit {_POOL_SECONDS}"
        ours = shell(f"modmax-refine '{network(name)}' {options} | modmax-bound --json").summary
        graph, scores = as_igraph(network(name)), []
        random.seed(0)
        deadline = time.perf_counter() + _POOL_SECONDS
        while time.perf_counter() < deadline:
            scores.append(leiden(graph))
        row(short(name), f"{ours['modularity']:.6f}", f"{max(scores):.6f}", len(scores))


def flows() -> None:
    """The flow solver on one and two threads"""
    heading("Network", "Bound", "One thread", "Two threads", "Ratio")
    for name, goal in (("PGPgiantcompo.graph", 0.894), ("as-22july06.graph", 0.72)):
        instance = Reduction.of(load(network(name)), dominance=True).instance
        labels, seconds = fresh(instance, np.random.default_rng(0), Budget()), []
        for count in (1, 2):
            flow = Flow(instance.objective, labels, np.random.default_rng(0))
            with Threads(count) as threads:
                began = time.perf_counter()
                while flow.bound > goal and not flow.converged:
                    flow.advance(Run(workers=threads))
                seconds.append(time.perf_counter() - began)
        times = (f"{each:.1f} s" for each in seconds)
        row(short(name), f"{flow.bound:.4f}", *times, f"{seconds[0] / seconds[1]:.2f}")


def gaps() -> None:
    """`modmax-solve` on two threads, beside igraph's Leiden in the same time"""
    heading("Network", "Edges", "Limit", "Time", "Modularity", "Leiden", "Gap", "Method", "Peak")
    limits = [float(each) for each in os.environ.get("MODMAX_LIMITS", "5 60").split()]
    with tempfile.TemporaryDirectory() as folder:
        paths = {
            "loc-brightkite_edges": benchmark("networks/loc-brightkite_edges.txt.gz"),
            "cond-mat-2005": network("cond-mat-2005.graph"),
            "neighbours": written(neighbours(100_000), Path(folder, "neighbours.txt")),
            "planted": written(planted(100_000, 1_000_000), Path(folder, "planted.txt")),
        }
        for name, path in paths.items():
            graph = as_igraph(path)
            for limit in limits:
                solved = Version.current().solve(path, "", limit, verify=False)
                found = solved.summary
                row(
                    *(name, f"{found['edges']:,}", f"{limit:g} s", f"{solved.seconds:.1f} s"),
                    *(f"{found['modularity']:.6f}", f"{leiden_within(graph, limit):.6f}"),
                    *(_gap(found), found["method"], f"{solved.megabytes:.0f} MB"),
                )


def growth() -> None:
    """Generated networks, with ten edges for each node"""
    heading("Edges", "Command", "Time", "Peak", "Modularity", "Gap")
    with tempfile.TemporaryDirectory() as folder:
        for edges in (10_000, 100_000, 1_000_000):
            graph = planted(edges // 10, edges)
            path = written(graph, Path(folder, "edges.txt"))
            for command in (
                f"modmax-sdp {path} | modmax-cut | modmax-refine",
                f"modmax-solve {path} --gap {_GROWTH_GAP}",
            ):
                ran = shell(f"{command} | modmax-bound --json")
                found, shown = ran.summary, command.replace(f" {path}", "").replace("|", "\\|")
                row(
                    *(f"{edges:,}", f"`{shown}`", f"{ran.seconds:.1f} s"),
                    *(f"{ran.megabytes:.0f} MB", f"{found['modularity']:.6f}", _gap(found)),
                )
            random.seed(0)
            began, score = time.perf_counter(), leiden(graph)
            seconds = f"{time.perf_counter() - began:.1f} s"
            row(f"{edges:,}", "one run of Leiden", seconds, "", f"{score:.6f}", "")


def _gap(summary: dict[str, Any]) -> str:
    bound = summary["upper_bound"]
    return "" if bound is None else f"{bound - summary['modularity']:.4f}"


SECTIONS = [bounds, partitions, flows, gaps, growth]
