"""What enumeration says of sweeps and cores, and ways to cut a run short."""

import csv
from fractions import Fraction
from itertools import product

import numpy as np
from msgspec.structs import replace

from modmax.base.labels import by_size
from modmax.formats.document.codec import decode, encode
from modmax.report.claims import Claims
from modmax.report.summary import summarise
from modmax.report.sweep_summary import summarise_sweep
from modmax.running.budget import Budget
from modmax.verdict import check
from tests import oracles

CLOSE = 1e-11  # scores that differ by less are equal, on these small problems


class Asked(Budget):
    """A budget that ends when it has been asked so many times, at the same place in every run."""

    def __init__(self, times):
        super().__init__()
        self.times = times

    def spent(self):
        self.times -= 1
        if self.times < 0:
            self.abandon("signal")
        return super().spent()


def rows(table, name):
    with table.open() as file:
        return [row for row in csv.DictReader(file, delimiter="\t") if row["file"] == name]


def passed_on(document, **options):
    """The document after it has been written, read and checked."""
    return check(decode(encode(document), "the output"), **options).document


def allowed_partitions(document):
    every = oracles.partitions(oracles.copies(document))
    return every[oracles.allowed(document, every)]


def scores_at(document, point, partitions):
    posed = replace(
        document, problem=replace(document.problem, **{document.sweep.over: float(point)})
    )
    return oracles.modularity(posed, partitions)


def assert_honest_sweep(document):
    """No partition beats a piece by more than its gap, at its ends or between them."""
    every = allowed_partitions(document)
    for piece in summarise_sweep(document):
        assert oracles.allowed(document, piece.membership)
        for point in piece.low, (piece.low + piece.high) / 2, piece.high:
            best = scores_at(document, point, every).max()
            shortfall = best - scores_at(document, point, piece.membership)
            assert piece.gap is None or shortfall <= piece.gap + CLOSE
            assert not piece.optimal or shortfall <= CLOSE


def pairs_that_count(document):
    """Of nodes with an edge in one layer, and of coupled copies that both have an edge."""
    network, problem = document.network, document.problem
    layers = network.layer or [0] * len(network.weight)
    ends = {*zip(layers, network.source, strict=True), *zip(layers, network.target, strict=True)}
    stride = len(network.nodes) * problem.coupled
    reach = (1 if problem.layers == "ordered" else np.inf) if problem.coupling else 0
    return [
        (s * stride + u, t * stride + v)
        for (s, u), (t, v) in product(ends, ends)
        if s == t or (u == v and abs(s - t) <= reach)
    ]


def enumerated_cores(document, within):
    """Each node's core, and whether the optimum is unique."""
    every = allowed_partitions(document)
    scores = oracles.modularity(document, every)
    near = every[scores >= scores.max() - within - CLOSE]
    core = np.unique(near.T, axis=0, return_inverse=True)[1]
    one, other = np.array(pairs_that_count(document)).T
    optima = {tuple(row[one] == row[other]) for row in every[scores >= scores.max() - CLOSE]}
    return by_size(core).tolist(), len(optima) == 1


def assert_honest_cores(document):
    """Whatever is called proved is so."""
    summary, cores = summarise(document), Claims.of(document).cores
    core, unique = enumerated_cores(document, cores.within)
    for number in np.flatnonzero(cores.proved):
        assert len(set(np.array(core)[cores.membership == number])) == 1
    assert not summary.cores_proved or cores.membership.tolist() == core
    assert summary.unique is not True or unique
    assert summary.unique is not False or not unique
    for witness in document.cores.witnesses:
        score = oracles.modularity(document, witness.applied_to(document.cores.best))
        assert abs(float(Fraction(document.cores.score)) - witness.loss - score) <= CLOSE
