"""Significance and the bootstrap: time, memory, and how good the samples' scores are."""

import json
import statistics
import tempfile
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from modmax.analysis.sampling.engine import Original, generator
from modmax.analysis.sampling.null_models import null_network
from modmax.analysis.sampling.significance import significance
from modmax.document.sampling import NullModel
from modmax.formats.load import load
from modmax.formats.options import Posing
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.search.stage import solve

from .generated import neighbours, written
from .measure import benchmark, heading, network, row, shell, short

_COMPARED = 30  # samples that are also searched at length
_LENGTH = 2.0  # seconds for each of those


def _nulls() -> list[tuple[Path, NullModel, bool]]:
    """Each network with its model, and whether it is bipartite."""
    web = benchmark("ecology/memmott1999.csv")
    return [
        (network("karate.graph"), "degrees", False),
        (network("polbooks.graph"), "degrees", False),
        (web, "strengths", True),
        (web, "degrees", True),
    ]


def nulls() -> None:
    """modmax-significance on two threads, in the default minute, with the solving"""
    heading("Network", "Model", "Samples", "Time", "Score", "Mean", "Deviation", "p", "p_least")
    cases = [(*each, 999) for each in _nulls()] + [(network("email.graph"), "degrees", False, 99)]
    for path, model, bipartite, samples in cases:
        options = f"--model {model} --samples {samples} --threads 2" + " --bipartite" * bipartite
        ran = shell(f"modmax-significance '{path}' {options} | modmax-bound --json")
        done = f"{ran.summary['null_samples']} of {samples}"
        keys = "score", "null_mean", "null_sd", "p", "p_least"
        figures = (f"{ran.summary[key]:.4f}" for key in keys)
        row(short(path.name), model, done, f"{ran.seconds:.1f} s", *figures)


def means() -> None:
    """The mean of 30 samples, beside what a search of 2 s for each of the same samples gives"""
    heading("Network", "Model", "Mean", "After 2 s each", "Difference in deviations")
    for path, model, bipartite in _nulls():
        document = load(path, posing=Posing(bipartite=bipartite))
        tested = significance(document, Run(), model=model, samples=_COMPARED).significance
        assert tested is not None
        original, longer = Original.of(document), []
        for index in range(_COMPARED):
            rng = generator(0, index)
            drawn = null_network(original.network, model, rng, Budget(), oriented=bipartite)
            sample = replace(original.document, network=drawn)
            longer.append(solve(sample, Run(budget=Budget(_LENGTH))).partitions[0].score)
        ours, theirs = statistics.mean(s.score for s in tested.samples), statistics.mean(longer)
        difference = (theirs - ours) / statistics.stdev(longer)
        row(short(path.name), model, f"{ours:.5f}", f"{theirs:.5f}", f"{difference:.3f}")


def bootstraps() -> None:
    """modmax-bootstrap on two threads, with the solving, on points joined to 15 neighbours each"""
    heading("Nodes", "Edges", "Samples", "Time", "Memory", "Confidence below 0.9")
    with tempfile.TemporaryDirectory() as folder:
        for nodes, counts in (2000, (100, 1000)), (100_000, (100,)):
            path = written(neighbours(nodes, 15), Path(folder, "neighbours.txt"))
            for samples in counts:
                ran = shell(
                    f"modmax-bootstrap {path} --samples {samples} --threads 2 --time-limit 0"
                )
                document = json.loads(ran.output)
                departures = document["bootstrap"]["departures"]
                doubtful = (
                    np.bincount(departures["node"], departures["count"]) > samples / 10
                ).sum()
                sizes = f"{nodes:,}", f"{len(document['network']['weight']):,}", samples
                row(*sizes, f"{ran.seconds:.1f} s", f"{ran.megabytes:.0f} MB", f"{doubtful:,}")


SECTIONS = [nulls, means, bootstraps]
