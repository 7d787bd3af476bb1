"""The stage behind `modmax-significance`."""

from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from typing import Annotated

from msgspec.structs import replace

from ...base.errors import InputError, note
from ...base.figures import counted
from ...base.options import Option
from ...document.document import Document, OptionValue
from ...document.sampling import NullModel, NullSample, Significance
from ...formats.load import load
from ...formats.options import Reading
from ...report.claims import Claims
from ...running.blas import one_blas_thread
from ...running.budget import Budget
from ...running.options import open_ended
from ...running.run import Run
from ...running.stage import finished
from ...running.work import Work
from . import engine
from .engine import MAX_SAMPLES, Original
from .null_models import moved_share, null_network, require_counts
from .own_samples import Against, OwnSamples, Reader
from .searches import decided

_SAMPLES = 999  # so that the least p is 0.001
_SOLVING_WORK: Work = 60.0  # with no time limit, since a proof may never end


@open_ended
@one_blas_thread()
def significance(
    document: Document,
    run: Run,
    *,
    model: Annotated[
        NullModel | None,
        Option(
            help="What the samples keep. degrees: each node's number of edges, with the weights "
            "shuffled. strengths: each node's total of whole-number counts. By default as in the "
            "document's samples, or degrees."
        ),
    ] = None,
    samples: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            max=MAX_SAMPLES,
            help=f"How many networks to compare with. By default {_SAMPLES}, or as many as were "
            "asked for before, or all that --against holds.",
        ),
    ] = None,
    against: Against = None,
    read: Reader = lambda source, posing: load(source, Reading(), posing),
) -> Document:
    """Compare the network's optimum with those of samples from a null model.

    `read` reads one of the samples to test `against`.
    """
    own = None if against is None else OwnSamples(against, document, read)
    result = _planned(document, run.seed, model, samples, own)
    document = engine.with_partition(document, run, inf if run.budget.limited else _SOLVING_WORK)
    if own:
        result = replace(result, samples=_unchanged(result.samples, own, run.budget))
    result = _completed(result, document, own, run)
    document = replace(document, significance=result if result.samples else None)
    shown = Claims.of(document).significance
    for caveat in shown.caveats if shown else ():
        note(caveat)
    engine.note_shortfall(len(result.samples), result.wanted, "modmax-significance")
    options: dict[str, OptionValue] = {"model": result.model, "samples": result.wanted}
    done = len(result.samples) == result.wanted
    return finished(document, run, "significance", options, None, done)


def _planned(
    document: Document,
    seed: int,
    model: NullModel | None,
    wanted: int | None,
    own: OwnSamples | None,
) -> Significance:
    """What is asked for, with those of the document's samples that belong to it."""
    given = document.significance
    chosen = "against" if own else model or (given.model if given else "degrees")
    if own and model:
        raise InputError("--model and --against are two sources of samples; pass one")
    if chosen == "against" and not own:
        raise InputError(
            "the document's samples were your own; pass --against to go on with them, or "
            "--model degrees to replace them"
        )
    if chosen == "strengths":
        require_counts(document.network)
    if own and (wanted := wanted or len(own.names)) > len(own.names):
        held = counted(len(own.names), "network")
        raise InputError(f"--samples {wanted} is more than the {held} that --against holds")
    if given and (given.model, given.seed) == (chosen, seed):
        wanted = wanted or given.wanted
        return replace(given, wanted=wanted, samples=given.samples[:wanted])
    if given:
        reason = "another seed" if given.model == chosen else "another null model"
        engine.note_replaced(len(given.samples), reason)
    wanted = wanted or (given.wanted if given and given.model != "against" else _SAMPLES)
    return Significance(model=chosen, seed=seed, wanted=wanted, observed=0.0, samples=[])


def _unchanged(samples: list[NullSample], own: OwnSamples, budget: Budget) -> list[NullSample]:
    """The samples up to the first whose network is not the same now."""
    for index, sample in enumerate(samples):
        if budget.spent():  # to keep them could be to report the p of other networks
            note(
                "there was no time to compare --against with the document's samples from "
                f"{own.names[index]} on, so those are left out"
            )
            return samples[:index]
        if (sample.name, sample.fingerprint) != (own.names[index], own.posed(index).fingerprint):
            note(f"--against differs from the document's samples, from {own.names[index]} on")
            return samples[:index]
    return samples


def _completed(
    result: Significance, document: Document, own: OwnSamples | None, run: Run
) -> Significance:
    """Search the samples that are missing, and again those that a better score leaves undecided."""
    observed, samples = document.partitions[0].score, dict(enumerate(result.samples))
    least = observed - float(Claims.of(document).tolerance)
    outdated = [
        index
        for index, sample in samples.items()
        if observed != result.observed and sample.score < least <= sample.bound
    ]
    indices = [*outdated, *range(len(samples), result.wanted)]
    if not indices or run.budget.spent():
        return result
    original, done = Original.of(document), 0
    if result.model == "degrees" and not samples:
        rng, oriented = engine.generator(run.seed, 0), original.problem.oriented
        result = replace(
            result, moved=moved_share(original.network, rng, run.budget, oriented=oriented)
        )

    def tasks() -> Iterator[Callable[[Budget, Original], NullSample]]:
        for index in indices:
            if run.budget.spent():
                return
            if own:
                yield partial(_own, own.posed(index), own.names[index], least, run.seed, index)
            elif result.model != "against":
                yield partial(_drawn, result.model, least, run.seed, index)

    engine.report(run, document, len(samples), result.wanted)
    for done, sample in enumerate(engine.in_order(run, original, tasks()), 1):
        samples[indices[done - 1]] = sample
        engine.report(run, document, len(samples), result.wanted)
    observed = observed if done >= len(outdated) else result.observed
    return replace(result, observed=observed, samples=list(samples.values()))


def _drawn(
    model: NullModel, least: float, seed: int, index: int, budget: Budget, original: Original
) -> NullSample:
    rng, oriented = engine.generator(seed, index), original.problem.oriented
    network = null_network(original.network, model, rng, budget, oriented=oriented)
    return decided(replace(original.document, network=network), least, rng, budget)


def _own(
    sample: Document, name: str, least: float, seed: int, index: int, budget: Budget, _: object
) -> NullSample:
    found = decided(sample, least, engine.generator(seed, index), budget)
    return replace(found, name=name, fingerprint=sample.fingerprint)
