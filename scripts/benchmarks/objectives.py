"""Cluster editing, clique partitioning, CPM beside leidenalg, and bipartite webs."""

import statistics
import tempfile
import time
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

import igraph
import leidenalg

from modmax.document.document import Document
from modmax.formats.document.codec import decode
from modmax.formats.load import load
from modmax.formats.options import Reading
from modmax.problem.objectives.cpm import density

from .measure import benchmark, benchmarks, heading, network, references, row, shell, short

_CPM = "--objective cpm --resolution"
_PRINTED = 2e-9  # ecology.tsv has nine decimals
_DENSITIES = 0.5, 1, 2  # the resolutions, as multiples of a network's density


@dataclass(frozen=True)
class _Solved:
    """One run of modmax-solve, and the check of its certificate."""

    document: Document
    summary: dict[str, Any]
    seconds: float
    checking: float | None  # seconds; None if there is no certificate, or it was refused

    @classmethod
    def of(cls, path: Path, options: str) -> "_Solved":
        with tempfile.TemporaryDirectory() as folder:
            saved, proof = Path(folder, "solved.json"), f"--certificate {folder}/proof"
            solving = shell(f"modmax-solve '{path}' {options} {proof} -o {saved}")
            summary = shell(f"modmax-bound --json {saved}").summary
            check = shell(f"modmax-verify {saved} {proof} >/dev/null && echo holds || true")
            checking = check.seconds if check.output else None
            return cls(decode(saved.read_bytes(), path.name), summary, solving.seconds, checking)

    @property
    def proved(self) -> bool:
        return bool(self.summary["optimal"]) and self.checking is not None

    @property
    def cells(self) -> tuple[str, str, str]:
        """The gap, and the times to solve and to verify."""
        gap = "proved" if self.summary["optimal"] else f"{self.summary['gap']:.6g}"
        checking = "NOT VERIFIED" if self.checking is None else f"{self.checking:.1f} s"
        return gap, f"{self.seconds:.1f} s", checking


def pace() -> None:
    """Cluster editing: PACE 2021's exact track, as CPM at resolution 0.5"""
    heading("Instance", "Nodes", "Edges", "Edits", "Known", "Published", "Gap", "Solve", "Verify")
    runs = []
    for known in benchmarks("pace.tsv"):
        solved = _Solved.of(benchmark(f"pace/{known['file']}"), f"{_CPM} 0.5")
        nodes, edges = solved.summary["nodes"], solved.summary["edges"]
        edits = round(edges - 2 * solved.summary["score"])
        published = known["edits"], known["published"]
        row(short(known["file"]), nodes, edges, edits, *published, *solved.cells)
        runs.append((known["published"], edits <= int(known["edits"]), solved))
    _totals(runs)


def cplib() -> None:
    """Clique partitioning: CP-Lib, as signed CPM at resolution 0"""
    heading("Instance", "Nodes", "Score", "Known", "Published", "Gap", "Solve", "Verify")
    runs = []
    for known in benchmarks("cplib.tsv"):
        solved = _Solved.of(benchmark(f"cplib/{known['file']}"), f"{_CPM} 0 --signed")
        score, published = round(solved.summary["score"]), (known["best"], known["published"])
        row(short(known["file"]), solved.summary["nodes"], score, *published, *solved.cells)
        runs.append((known["published"], score >= int(known["best"]), solved))
    _totals(runs)


def _totals(runs: list[tuple[str, bool, _Solved]]) -> None:
    """Sum up runs, each with its published status and whether it reached the best known value."""
    print()
    heading("Published", "Instances", "Best reached", "Proved, verified", "Median", "Slowest proof")
    for status in sorted({status for status, _, _ in runs}, reverse=True):
        alike = [(reached, solved) for each, reached, solved in runs if each == status]
        proofs = [solved.seconds for _, solved in alike if solved.proved]
        times = (f"{of(proofs):.1f} s" if proofs else "-" for of in (statistics.median, max))
        row(status, len(alike), sum(reached for reached, _ in alike), len(proofs), *times)


def leiden() -> None:
    """CPM around each network's density, beside leidenalg's best in the same time"""
    heading("Network", "Resolution", "Score", "Gap", "Solve", "Verify", "leidenalg", "Its runs")
    for known in references():
        if known["status"] != "easy":
            continue
        path, options = network(known["file"]), known["options"]
        read = load(path, Reading(unweighted="--unweighted" in options))
        for multiple in _DENSITIES:
            resolution = f"{multiple * density(read.network, read.problem):.2g}"
            solved = _Solved.of(path, f"{_CPM} {resolution} {options}")
            best, runs = _best_of_leidenalg(solved.document, solved.seconds)
            name, score = f"{short(known['file'])} {options}".strip(), solved.summary["score"]
            row(name, resolution, f"{score:.4f}", *solved.cells, f"{best:.4f}", runs)


def _best_of_leidenalg(document: Document, seconds: float) -> tuple[float, int]:
    """The best score of as many runs to convergence as start within the time, and their number."""
    read, problem = document.network, document.problem
    edges = list(zip(read.source, read.target, strict=True))
    graph = igraph.Graph(len(read.nodes), edges, directed=problem.directed)
    optimiser, scores, end = leidenalg.Optimiser(), [], time.perf_counter() + seconds
    for seed in count():
        partition = leidenalg.CPMVertexPartition(
            graph,
            weights=read.weight,
            resolution_parameter=problem.resolution,
            correct_self_loops=False,
        )
        optimiser.set_rng_seed(seed)
        optimiser.optimise_partition(partition, n_iterations=-1)
        scores.append(partition.quality() / (1 if problem.directed else 2))
        if time.perf_counter() >= end:
            break
    return max(scores), len(scores)


def ecology() -> None:
    """Barber's modularity of plants and pollinators, beside the best that Beckett published"""
    heading("Web", "Weights", "Nodes", "Score", "Published", "Gap", "Solve", "Verify")
    runs = []
    for known in benchmarks("ecology.tsv"):
        options = "--bipartite" + " --unweighted" * (known["weights"] == "binary")
        solved = _Solved.of(benchmark(f"ecology/{known['file']}"), options)
        nodes, score = solved.summary["nodes"], solved.summary["score"]
        figures = f"{score:.6f}", f"{float(known['published']):.6f}"
        row(short(known["file"]), known["weights"], nodes, *figures, *solved.cells)
        proved = solved.proved and abs(score - float(known["optimum"])) < _PRINTED
        runs.append((proved, score > float(known["published"]) + _PRINTED, solved.seconds))
    proofs, better, seconds = zip(*runs, strict=True)
    print()
    heading("Rows", "Proved, verified", "Above the published", "Median", "Slowest")
    times = (f"{of(seconds):.1f} s" for of in (statistics.median, max))
    row(len(runs), sum(proofs), sum(better), *times)


SECTIONS = [pace, cplib, leiden, ecology]
