"""The stage behind `modmax-bootstrap`."""

import sys
from functools import partial
from typing import Annotated, Any

import numpy as np
from msgspec.structs import replace
from numpy.random import Generator

from ...base.arrays import Floats
from ...base.options import Option
from ...document.document import Document, OptionValue
from ...document.sampling import Bootstrap, BootstrapSample, Departures
from ...running.blas import one_blas_thread
from ...running.budget import Budget
from ...running.options import open_ended
from ...running.run import Run
from ...running.stage import finished
from ...running.work import Work, crossover_work
from . import engine
from .engine import MAX_SAMPLES, Original
from .matching import Matching, Tally, matched
from .searches import searched_again

_SAMPLES = 100
_NOISE = 1.0  # Rubin's Bayesian bootstrap
_MOST_NOISE = 10  # by when a few edges have nearly all of the weight
_LEAST_FACTOR = 1e-30  # so that no edge vanishes

# The bootstrap needs no proof, so a network is solved only for as long as some samples take.
_SOLVING_CROSSOVERS = 10
_LEAST_SOLVING_WORK: Work = 0.7  # which proves most networks of up to some hundred nodes


@open_ended
@one_blas_thread()
def bootstrap(
    document: Document,
    run: Run,
    *,
    samples: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            max=MAX_SAMPLES,
            help=f"How often to draw the weights anew. By default {_SAMPLES}, or as often as was "
            "asked for before.",
        ),
    ] = None,
    noise: Annotated[
        float | None,
        Option(
            metavar="X",
            max=_MOST_NOISE,
            help="The standard deviation of each weight, as a multiple of that weight. By default "
            f"as in the document's bootstrap, or {_NOISE:g}.",
        ),
    ] = None,
) -> Document:
    """Search again under perturbed weights, and count how the best partition's nodes move."""
    network = document.network
    work = _SOLVING_CROSSOVERS * crossover_work(len(network.nodes), 2 * len(network.weight))
    document = engine.with_partition(document, run, max(work, _LEAST_SOLVING_WORK))
    result = _completed(_planned(document, run.seed, samples, noise), document, run)
    document = replace(document, bootstrap=result if result.samples else None)
    engine.note_shortfall(len(result.samples), result.wanted, "modmax-bootstrap")
    options: dict[str, OptionValue] = {"samples": result.wanted, "noise": result.noise}
    return finished(document, run, "bootstrap", options, None, len(result.samples) == result.wanted)


def _planned(document: Document, seed: int, wanted: int | None, noise: float | None) -> Bootstrap:
    """What is asked for, with the document's samples if they belong to it."""
    given, best = document.bootstrap, document.partitions[0].membership
    wanted = wanted or (given.wanted if given else _SAMPLES)
    noise = float((given.noise if given else _NOISE) if noise is None else noise)
    if given:
        differs = {
            "another partition": given.best != best,
            "another --noise": given.noise != noise,
            "another seed": given.seed != seed,
            "a larger --samples": len(given.samples) > wanted,  # only their sums are kept
        }
        if not (reason := next(filter(differs.get, differs), None)):
            return replace(given, wanted=wanted)
        engine.note_replaced(len(given.samples), reason)
    return Bootstrap(
        noise=noise,
        seed=seed,
        wanted=wanted,
        best=best,
        samples=[],
        departures=Departures([], [], []),
        jaccard=[0.0] * (max(best) + 1),
    )


def _completed(result: Bootstrap, document: Document, run: Run) -> Bootstrap:
    """Add the samples that are missing."""
    if len(result.samples) == result.wanted or run.budget.spent():
        return result
    original, samples, tally = Original.of(document), list(result.samples), Tally(result)
    indices = range(len(samples), result.wanted)
    tasks = (partial(_drawn, result.noise, run.seed, index) for index in indices)
    engine.report(run, document, len(samples), result.wanted)
    for sample, matching in engine.in_order(run, original, tasks):
        samples.append(sample)
        tally.add(matching._replace(moved=original.node[matching.moved]))
        engine.report(run, document, len(samples), result.wanted)
    return replace(
        result, samples=samples, departures=tally.departures(), jaccard=tally.jaccard.tolist()
    )


def _drawn(
    noise: float, seed: int, index: int, budget: Budget, original: Original
) -> tuple[BootstrapSample, Matching]:
    best, rng = original.document.partitions[0].membership, engine.generator(seed, index)
    weight: Any = perturbed(np.asarray(original.network.weight), noise, rng)
    sample = replace(original.document, network=replace(original.network, weight=weight))
    labels, score = searched_again(sample, best, rng, budget)
    matching = matched(np.array(best, np.int32), labels, rng)
    communities = int(np.count_nonzero(np.bincount(labels)))
    return BootstrapSample(score, communities, len(matching.moved)), matching


def perturbed(weight: Floats, noise: float, rng: Generator) -> Floats:
    """Each weight times a gamma variate with mean 1 and standard deviation `noise`."""
    if (variance := noise**2) < sys.float_info.min:
        return weight
    factor = np.maximum(rng.gamma(1 / variance, variance, len(weight)), _LEAST_FACTOR)
    with np.errstate(over="ignore", under="ignore"):
        size = np.clip(np.abs(weight) * factor, sys.float_info.min, sys.float_info.max)
    return np.asarray(np.copysign(size, weight))
