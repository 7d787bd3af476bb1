"""How one relaxation gains from a second thread, and how much of it stays serial."""

import time

import numpy as np

from modmax.formats.load import load
from modmax.heuristics.pool import fresh
from modmax.presolve.reduction import Reduction
from modmax.problem.instance import Instance
from modmax.relaxation.relaxation import Point, Relaxation
from modmax.running.blas import one_blas_thread
from modmax.running.budget import Budget
from modmax.running.workers import Threads
from modmax.search.minor import adjust_minor
from modmax.search.settings import DEFAULTS

from .measure import benchmark, heading, row, short

_NETWORKS = "minnesota", "Yeast", "web-EPA", "ca-GrQc"
_WORK = 5.0


def root() -> None:
    """The time to reach one bound at the root, and the serial share by Amdahl's law"""
    heading("Network", "Gap", "Core", "Lanes", "One thread", "Two threads", "Ratio", "Serial share")
    for name in _NETWORKS:
        path = benchmark(f"networks/{name}.txt.gz")
        reduction = Reduction.of(load(path), dominance=True)
        part, seconds = reduction.instance.restrict(max(reduction.parts, key=len)), []
        for count in (1, 2):
            with one_blas_thread(), Threads(count) as threads:
                [(relaxation, gap, taken)] = threads.run(part, [_tighten])
            seconds.append(taken)
        ratio = seconds[0] / seconds[1]
        row(
            *(short(path.name), f"{gap:.5f}", relaxation.minor, len(relaxation.cut_set.lanes)),
            *(f"{each:.1f} s" for each in seconds),
            *(f"{ratio:.2f}", f"{2 / ratio - 1:.0%}"),
        )


def _tighten(part: Instance) -> tuple[Relaxation, float, float]:
    """Counted work ends the rounds, so the bound is the same for any number of threads."""
    rng, history = np.random.default_rng(0), []
    labels = fresh(part, rng, Budget())
    score, began = part.objective.score(labels), time.perf_counter()
    relaxation = Relaxation(part, (), Point(), labels, rng)
    while relaxation.work < _WORK:
        before = relaxation.linear_work
        relaxation.advance(Budget(), stars=True, single=True)
        history.append(relaxation.bound)
        adjust_minor(relaxation, history, score, relaxation.linear_work - before, DEFAULTS)
    return relaxation, relaxation.bound - score, time.perf_counter() - began


SECTIONS = [root]
