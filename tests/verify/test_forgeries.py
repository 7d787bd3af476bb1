"""Whatever is said of a document after the checker has passed it is true, by enumeration."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import modmax
from modmax.base.labels import by_size
from modmax.document.certificate import CertificateFile
from modmax.document.document import Bound, Partition, fingerprint
from modmax.formats.document.codec import decode, encode
from modmax.formats.load import load
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.search.stage import solve
from modmax.verdict import check
from tests import oracles

FORGED = Path(__file__).parents[1] / "faults" / "forged"
NODES = 6


def assert_true(verdict):
    """Of the document in hand, as a Result shows it, and as the next command reads it."""
    document = verdict.document
    best = oracles.optimum(document)
    noise = 1e-15 * max(100, document.problem.resolution, 10 * abs(best))  # of the oracle
    assert best > -np.inf
    score = -np.inf
    if document.partitions:
        score = oracles.modularity(document, document.partitions[0].membership)
    for summary in summarise(document), summarise(decode(encode(document), "passed on")):
        assert summary.score is None or abs(summary.score - score) <= 20 * noise
        assert not summary.certified or summary.upper_bound >= best - noise
        assert not summary.optimal or summary.certified
        assert not summary.optimal or score >= best - summary.tolerance - noise
    if "proved optimal" in verdict.sentence:
        within = re.search(r"within (\d[-.\de]*\d)", verdict.sentence)
        assert score >= best - float(within[1] if within else 0) - noise
    if ceiling := re.search(r"exceeds (-?\d+\.\d+)", verdict.sentence):
        assert float(ceiling[1]) >= best - noise


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("uncertified-g1.5", "has no certificate"),
        ("nofile", "has no certificate|name it with"),
        ("exactly3", "conflicts with"),
    ],
)
def test_a_forgery_is_refused(name, reason):
    with pytest.raises(modmax.CheckError, match=reason):
        check(load(FORGED / f"{name}.json", trust_claims=True))


@pytest.mark.parametrize("name", ["uncertified-g1.5", "nofile", "overstated-1e6"])
def test_a_forgery_that_is_let_through_is_not_optimal(name):
    path = FORGED / f"{name}.json"
    assert_true(check(load(path, trust_claims=True), allow_uncertified=True))
    result = modmax.verify_proof(path, allow_uncertified=True)
    assert not result.optimal and "optimal" not in result.proved


@cache
def solved(seed):
    extreme = {"resolution": 1e6} if seed % 12 == 0 else {}
    objective = oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    return solve(oracles.variant_document(seed, nodes=NODES, objective=objective, **extreme), Run())


def runner_up(document, rank):
    """The allowed partition with the next best score but so many, or the worst."""
    every = oracles.partitions(NODES)
    every = every[oracles.allowed(document, every)]
    scores = oracles.modularity(document, every)
    at = np.argsort(-scores)[min(rank, len(scores) - 1)]
    return Partition(float(scores[at]), "forger", by_size(every[at]).tolist())


nudges = st.sampled_from([0, 0, 0, 1e-16, 9e-13, -9e-13, 9e-10, -9e-10, 5e-7, -5e-7, 1e-3, -1e-3])
pairs = st.lists(st.tuples(*[st.integers(0, NODES - 1)] * 2), max_size=2)
counts = st.sampled_from([None, 1, 2, 3, NODES + 1])
constraints = st.just({}) | st.fixed_dictionaries(
    {},
    optional={"together": pairs, "apart": pairs, "communities": counts, "max_communities": counts},
)
extra_bounds = st.lists(
    st.tuples(nudges, st.sampled_from([None, CertificateFile("0" * 64)])), max_size=2
)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.integers(0, 35),
    st.sampled_from([None, 0, 1, 1, 2, 9]),
    st.tuples(nudges, st.just(0) | nudges),
    extra_bounds,
    constraints,
    st.booleans(),
)
def test_no_slight_change_makes_a_verdict_false(seed, rank, shifts, extra, changed, lenient):
    honest = solved(seed)
    partition = runner_up(honest, rank or 0)
    partition = replace(partition, score=partition.score + shifts[0])
    bounds = [replace(bound, value=bound.value + shifts[1]) for bound in honest.bounds]
    bounds += [Bound(partition.score + nudge, "all", "forger", proof) for nudge, proof in extra]
    problem = replace(honest.problem, **changed)
    forged = replace(
        honest,
        problem=problem,
        fingerprint=fingerprint(honest.network, problem),
        partitions=[] if rank is None else [partition],
        bounds=bounds,
    )
    try:
        verdict = check(forged, allow_uncertified=lenient)
    except modmax.CheckError:
        assert changed or extra or any(shifts)
    else:
        assert_true(verdict)
        assert lenient or summarise(verdict.document).certified


@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
@pytest.mark.parametrize("seed", range(36))
def test_an_honest_document_is_passed_on_as_it_is(seed):
    assert check(solved(seed)).document == solved(seed)
