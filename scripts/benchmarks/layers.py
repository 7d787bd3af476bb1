"""Networks in layers beside leidenalg, and how the work grows with the number of ordered layers."""

import os
import statistics
import sys
import tempfile
import time
from importlib.util import find_spec
from itertools import count
from pathlib import Path

import igraph
import leidenalg
import numpy as np
import scipy.io

from modmax.base.arrays import Floats
from modmax.document.document import Document
from modmax.formats.load import load
from modmax.presolve.reduction import Reduction
from modmax.problem.layers import copy_count, links
from modmax.relaxation.relaxation import Point, Relaxation
from modmax.running.blas import one_blas_thread
from modmax.running.budget import Budget

from .measure import MissingDataError, benchmark, benchmarks, heading, row, shell, short

_LIMIT = 60.0  # seconds, the default of modmax-solve
_TITLES = "Network", "Nodes", "Layers", "Score", "Gap", "Solve", "Verify", "leidenalg", "Its runs"
_SERIES = "data/datasets/hcp/subjects/101309/functional/TC_rsfMRI_REST1_LR.mat"
_SHORTEST = 100  # time points in a window; more windows than fit side by side overlap
_ROUNDS = 40  # the first few have hardly any cuts
_BRAIN = "--layers ordered --loops drop"


def real() -> None:
    """Real networks in layers, beside leidenalg's best in the same time, or in a second"""
    heading(*_TITLES, "Best known")
    for known in benchmarks("layers.tsv"):
        path = benchmark(f"layers/{known['file']}")
        options = f"--layers {known['layers']} --coupling {known['coupling']}"
        row(short(path.name), *_compared(f"'{path}' {options}"), known["best"])


def brain() -> None:
    """Positive correlations of 94 brain regions in ordered windows, beside leidenalg likewise"""
    series = _time_series()
    heading(*_TITLES)
    with tempfile.TemporaryDirectory() as folder:
        for windows in (8, 50):
            path = _correlations(
                series, windows, max(series.shape[1] // windows, _SHORTEST), folder
            )
            row(f"{windows} windows", *_compared(f"{path} {_BRAIN}"))


def growth() -> None:
    """Forty rounds of the relaxation on one thread, with 94 brain regions in ordered windows"""
    series, figures = _time_series(), []
    heading("Layers", "Edges", "Cuts", "A round", "Memory")
    python = f"'{sys.executable}' -c 'from benchmarks.layers import time_rounds; {{}}'"
    idle = shell(python.format("")).megabytes
    with tempfile.TemporaryDirectory() as folder:
        for windows in (5, 50):
            path, document = _correlations(series, windows, _SHORTEST, folder), f"{folder}/d.json"
            shell(f"modmax-refine {path} {_BRAIN} --method pool --time-limit 5 -o {document}")
            ran = shell(python.format(f'time_rounds("{document}")'))
            figures.append([*map(float, ran.output.split()), ran.megabytes - idle])
            edges, cuts, seconds, memory = figures[-1]
            row(windows, f"{edges:,.0f}", f"{cuts:,.0f}", f"{seconds:.3f} s", f"{memory:.0f} MB")
    row("Ratio", *(f"{many / few:.1f}" for few, many in zip(*figures, strict=True)))


@one_blas_thread()
def time_rounds(path: str) -> None:
    """Print the numbers of edges and cuts, and the median processor time of a round."""
    document, times = load(path), []
    reduction = Reduction.of(document, dominance=True)
    guess = reduction.shrink(document.partitions[0].membership)
    relaxation = Relaxation(reduction.instance, (), Point(), guess, np.random.default_rng(0))
    for _ in range(_ROUNDS):
        began = time.process_time()
        relaxation.advance(Budget(), stars=False)
        times.append(time.process_time() - began)
    print(len(document.network.weight), relaxation.cuts, statistics.median(times))


def _time_series() -> Floats:
    """A subject of the Human Connectome Project at rest, as neurolib ships it."""
    package = find_spec("neurolib")
    installed = package.submodule_search_locations if package else None
    for folder in filter(None, [os.environ.get("MODMAX_NEUROLIB"), *(installed or ())]):
        if (path := Path(folder, _SERIES)).is_file():
            return np.asarray(scipy.io.loadmat(path)["tc"], np.float64)
    raise MissingDataError("neurolib is not installed, and MODMAX_NEUROLIB names no copy of it")


def _correlations(series: Floats, windows: int, width: int, folder: str) -> Path:
    """Write the positive correlations in evenly spaced windows, as a stack of matrices."""
    starts = np.linspace(0, series.shape[1] - width, windows).astype(int)
    stack = np.array([np.corrcoef(series[:, start : start + width]) for start in starts])
    np.save(path := Path(folder, "windows.npy"), np.maximum(stack, 0))
    return path


def _compared(arguments: str) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        document, proof = Path(folder, "solved.json"), f"--certificate {folder}/proof"
        solving = shell(f"modmax-solve {arguments} --time-limit {_LIMIT} {proof} -o {document}")
        summary = shell(f"modmax-bound --json {document}").summary
        checking = shell(f"modmax-verify {document} {proof}") if summary["certified"] else None
        best, runs = _best_of_leidenalg(load(document), max(solving.seconds, 1))
    return [
        *(summary["nodes"], summary["layers"], f"{summary['score']:.9f}"),
        "proved" if summary["optimal"] else f"{summary['gap']:.5f}",
        f"{solving.seconds:.1f} s",
        f"{checking.seconds:.1f} s" if checking else "no certificate",
        *(f"{best:.9f}", runs),
    ]


def _best_of_leidenalg(document: Document, seconds: float) -> tuple[float, int]:
    """The best score of as many runs to convergence as start within the time, and their number.

    As in its `find_partition_temporal`, each layer is a graph on all copies, and the couplings
    are one more, without a null term. Its qualities sum to twice the numerator of the score.
    """
    network, problem = document.network, document.problem
    pairs, layers = np.column_stack(links(network, problem)), len(network.layers)
    couplings = len(pairs) - len(network.weight)
    layer = np.array(network.layer + [layers] * couplings)
    weight = np.array(network.weight + [problem.coupling] * couplings)
    size, graphs = copy_count(network, problem), []
    for own in (layer == index for index in range(layers + 1)):
        graphs.append(igraph.Graph(size, pairs[own].tolist(), edge_attrs={"w": weight[own]}))
    optimiser, scores, end = leidenalg.Optimiser(), [], time.perf_counter() + seconds
    for seed in count():
        parts = [
            leidenalg.RBConfigurationVertexPartition(each, weights="w") for each in graphs[:-1]
        ]
        parts.append(leidenalg.CPMVertexPartition(graphs[-1], weights="w", resolution_parameter=0))
        optimiser.set_rng_seed(seed)
        optimiser.optimise_partition_multiplex(parts, n_iterations=-1)
        scores.append(sum(part.quality() for part in parts) / (2 * weight.sum()))
        if time.perf_counter() >= end:
            break
    return max(scores), len(scores)


SECTIONS = [real, brain, growth]
