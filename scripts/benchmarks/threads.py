"""How one relaxation gains from a second thread."""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

from modmax.formats.load import load
from modmax.heuristics.pool import fresh
from modmax.presolve.reduction import Reduction
from modmax.problem.instance import Instance
from modmax.relaxation.relaxation import Point, Relaxation
from modmax.running.blas import one_blas_thread
from modmax.running.budget import Budget
from modmax.running.workers import Threads
from modmax.search.schedule import Schedule
from modmax.search.settings import DEFAULTS

from .measure import benchmark, heading, row, short

_NETWORKS = "minnesota", "Yeast", "web-EPA", "ca-GrQc"
_WORK = 5.0


def root() -> None:
    """The time to reach one bound at the root, and what two separate processes gain"""
    heading(
        "Network", "Gap", "Minor", "Lanes", "One thread", "Two threads", "Ratio", "Two processes"
    )
    for name in _NETWORKS:
        path = benchmark(f"networks/{name}.txt.gz")
        reduction = Reduction.of(load(path), dominance=True)
        part, seconds = reduction.instance.restrict(max(reduction.parts, key=len)), []
        for count in (1, 2):
            with one_blas_thread(), Threads(count) as threads:
                [(relaxation, gap, taken)] = threads.run(part, [_tighten])
            seconds.append(taken)
        with ProcessPoolExecutor(2, get_context("fork")) as processes:
            together = max(processes.map(_seconds_alone, [part, part]))
        row(
            *(short(path.name), f"{gap:.5f}", relaxation.minor, len(relaxation.cut_set.lanes)),
            *(f"{each:.1f} s" for each in seconds),
            *(f"{seconds[0] / seconds[1]:.2f}", f"{2 * seconds[0] / together:.2f}"),
        )


def _seconds_alone(part: Instance) -> float:
    with one_blas_thread():
        return _tighten(part)[2]


def _tighten(part: Instance) -> tuple[Relaxation, float, float]:
    """Counted work ends the rounds, so the bound is the same for any number of threads."""
    rng, schedule = np.random.default_rng(0), Schedule()
    labels = fresh(part, rng, Budget())
    score, began = part.objective.score(labels), time.perf_counter()
    relaxation = Relaxation(part, (), Point(), labels, rng)
    while relaxation.work < _WORK:
        relaxation.advance(Budget(), stars=True, single=True)
        schedule.after_round(relaxation, score, root=True, settings=DEFAULTS)
    return relaxation, relaxation.bound - score, time.perf_counter() - began


SECTIONS = [root]
