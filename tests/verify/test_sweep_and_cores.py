"""Damaged sweeps and cores are refused, or claim less."""

import dataclasses
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import Raw, json
from msgspec.structs import replace

from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import CheckError, InputError
from modmax.base.labels import by_size
from modmax.document.certificate import Certificate, Join, Leaf
from modmax.document.document import new_document
from modmax.document.sweep import BoundAt, Piece, Sweep
from modmax.formats.document.codec import decode, encode
from modmax.formats.load import load
from modmax.problem.network import Network, Problem
from modmax.record.envelope import Envelope, Line
from modmax.record.results import scored
from modmax.report.cores import CoreClaims
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.verdict import check
from modmax.verify.exact import ExactObjective
from modmax.verify.findings import examine
from tests import oracles
from tests.analysis.support import assert_honest_cores
from tests.cli.support import KARATE
from tests.verdict import verify

TRIANGLES = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)]
RING = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (0, 5)]


@cache
def swept():
    return sweep(load(KARATE), Run(), low=0.7, high=1.4)


@cache
def cored(within=0.001):
    return find_cores(load(KARATE), Run(), within=within)


def with_sweep(**changes):
    return replace(swept(), sweep=replace(swept().sweep, **changes))


def with_cores(document=None, **changes):
    document = document or cored()
    return replace(document, cores=replace(document.cores, **changes))


def first_changed(items, **changes):
    return [replace(items[0], **changes), *items[1:]]


def refused(document, reason):
    """As modmax-verify reads it, which leaves the claims to the checker."""
    with pytest.raises(CheckError, match=reason):
        verify(decode(encode(document), "in", trust_claims=True))


def test_the_verdicts():
    assert "the sweep has 4 partitions, each proved optimal in its range, and no" in verify(swept())
    assert "within 0.001 of it there are 5 cores (1 of one node), each larger one" in verify(
        cored()
    )
    assert verify(cored()).endswith("no other partition is as good.")


def test_a_dropped_piece():
    first, dropped, *rest = swept().sweep.pieces
    refused(with_sweep(pieces=[first, *rest]), "pieces 1 and 2 of the sweep do not adjoin")
    stretched = replace(first, high=dropped.high)
    refused(with_sweep(pieces=[stretched, *rest]), "do not change places at resolution 104/121")


def test_a_dropped_piece_whose_neighbours_are_made_to_meet():
    whole = swept().sweep
    kept = [whole.pieces[0], *whole.pieces[2:]]
    forged = Envelope.of(map(Line.of, kept), *whole.ends).sweep(whole.bounds)
    verdict = check(replace(swept(), sweep=forged))
    assert [piece["optimal"] for piece in summarise(verdict.document).sweep] == [False, False, True]
    assert "of which 1 is proved optimal" in verdict.sentence

    point = forged.pieces[0].ends[1]
    value = str(forged.pieces[0].score(point))
    false = replace(whole.bounds[1], resolution=str(point), value=value)
    refused(with_sweep(pieces=forged.pieces, bounds=[false]), "the sweep's bound at resolution")
    uncertified = with_sweep(
        pieces=forged.pieces, bounds=[*whole.bounds, replace(false, certificate=None)]
    )
    refused(uncertified, "the gap of piece 1 of the sweep has no certificate")
    passed = check(uncertified, allow_uncertified=True).document
    assert not summarise(passed).sweep[0]["optimal"]


def test_a_moved_breakpoint():
    first, second, *rest = swept().sweep.pieces
    moved = str(Fraction(first.high) + Fraction(1, 10**30))
    pieces = [replace(first, high=moved), replace(second, low=moved), *rest]
    refused(with_sweep(pieces=pieces), "do not change places")


def test_a_range_that_is_stretched_beyond_its_bounds_is_not_proved():
    document = check(with_sweep(pieces=first_changed(swept().sweep.pieces, low="1/2"))).document
    assert not summarise(document).sweep[0]["optimal"] and summarise(document).sweep_gaps[0] is None


def test_a_false_line_or_bound():
    pieces, bounds = swept().sweep.pieces, swept().sweep.bounds
    other = first_changed(pieces, membership=pieces[1].membership)
    refused(with_sweep(pieces=other), "piece 1 of the sweep does not have the score")
    refused(with_sweep(bounds=first_changed(bounds, value="1/3")), "below the score of a piece")
    borrowed = first_changed(bounds, certificate=replace(bounds[-1].certificate, joins=[]))
    refused(with_sweep(bounds=borrowed), "the sweep's bound at resolution 7/10")


def test_two_cores_merged():
    cores = cored().cores
    refused(with_cores(membership=cores.best), "not the groups on which the best partition and")
    document = check(with_cores(membership=cores.best, witnesses=[])).document
    assert not summarise(document).cores_proved


def test_a_core_that_is_split_without_a_witness():
    split = by_size([-1, *cored().cores.membership[1:]]).tolist()
    refused(with_cores(membership=split), "not the groups on which")


def test_a_witness_beyond_the_margin_or_with_a_false_cost():
    refused(with_cores(within=0.0009), "witness 1 is not within the margin")
    refused(
        with_cores(witnesses=first_changed(cored().cores.witnesses, loss=0.0)), "witness 1 loses"
    )


def test_a_margin_that_is_wider_than_the_proofs_is_not_proved():
    assert summarise(check(with_cores(within=0.005)).document).cores_proved is False


def test_cores_without_a_proof_of_the_optimum_are_not_proved():
    unchecked = replace(cored(), bounds=first_changed(cored().bounds, certificate=None))
    assert summarise(check(unchecked, allow_uncertified=True).document).cores_proved is False


def test_a_false_bound_on_cycles():
    bounds = cored().cores.bounds
    [waverer], [cycle, *others] = cored().cores.witnesses[0].nodes, bounds[0].cycles
    for changes, reason in [
        ({"value": str(Fraction(bounds[0].value) - Fraction(1, 1000))}, "lower than what its"),
        ({"cycles": [[*cycle, waverer], *others]}, "lower than what its"),
        ({"cycles": [cycle[:1]]}, "two or more nodes"),
        ({"penalty": "-1"}, "a penalty of 0 or more"),
        ({"penalty": "0"}, "lower than what its"),
        (
            {"certificate": replace(bounds[0].certificate, joins=[Join(11, 0, 0, 1)])},
            "it has joins",
        ),
    ]:
        refused(with_cores(bounds=first_changed(bounds, **changes)), reason)


def test_a_false_unique():
    ring = find_cores(oracles.document_of(RING), Run())
    refused(with_cores(ring, unique=True), "a partition that splits a community may be as good")
    free = find_cores(oracles.document_of(TRIANGLES, resolution=0), Run())
    refused(with_cores(free, unique=True, witnesses=[]), "joining nodes 0 and 3 may be as good")
    refused(with_cores(unique=False), "no witness shows that the optimum is not unique")
    isolated = find_cores(oracles.document_of(TRIANGLES, 7, max_communities=2), Run())
    assert isolated.cores.witnesses[0].loss == 0
    refused(with_cores(isolated, unique=False), "no witness shows")


def test_cores_say_nothing_of_a_worse_partition_than_their_own():
    for partitions in [], list(scored(cored(), [np.zeros(34, np.int32)], "test")):
        forged = replace(cored(), partitions=partitions)
        assert summarise(forged).unique is None
        refused(forged, "no partition that is as good as the cores' best")


def test_a_partition_that_is_worse_by_less_than_rounding_is_not_called_unique():
    edges = [(0, 1, 1 + 2**-50), (1, 2, 1), (2, 3, 1), (3, 4, 1), (4, 5, 1), (0, 5, 1)]
    document = find_cores(oracles.document_of(edges), Run())
    rival = scored(document, [np.array([0, 1, 1, 2, 2, 0], np.int32)], "test")
    forged = with_cores(replace(document, partitions=list(rival)), unique=True)
    assert summarise(forged).unique is None


def test_a_false_bound_on_a_join():
    posed = oracles.document_of(TRIANGLES, 10, objective="cpm", resolution=0.5, max_communities=2)
    document = find_cores(posed, Run())
    refused(with_cores(document, join_bounds=[]), "may be as good")
    lowered = first_changed(document.cores.join_bounds, value="-100")
    refused(with_cores(document, join_bounds=lowered), "is not bounded below it")


@cache
def small_cores(seed):
    return find_cores(oracles.random_document(seed, nodes=7, density=0.5), Run(), within=0.02)


@pytest.mark.slow
@settings(max_examples=40)
@given(st.integers(0, 3), st.data())
def test_whatever_passes_after_a_change_is_true(seed, data):
    document = small_cores(seed)
    cores = document.cores
    witnesses = [witness for witness in cores.witnesses if data.draw(st.booleans())]
    agreed = zip(cores.best, *(each.applied_to(cores.best) for each in witnesses), strict=True)
    shift = Fraction(data.draw(st.sampled_from([0, 0, -1, -20])), 1000)
    changed = with_cores(
        document,
        within=data.draw(st.sampled_from([0.0, 0.02, 0.05, 0.2])),
        unique=data.draw(st.sampled_from([None, None, True, False])),
        witnesses=witnesses,
        membership=by_size([str(labels) for labels in agreed]).tolist(),
        bounds=[replace(bound, value=str(Fraction(bound.value) + shift)) for bound in cores.bounds],
    )
    try:
        passed = check(changed).document
    except CheckError:
        assert changed != document
    else:
        assert_honest_cores(passed)


@pytest.mark.parametrize(
    ("damaged", "reason"),
    [
        (lambda: with_sweep(pieces=[]), "the sweep has no pieces"),
        (lambda: with_sweep(pieces=swept().sweep.pieces[::2]), "do not meet"),
        (lambda: with_sweep(pieces=first_changed(swept().sweep.pieces, low="1/0")), "matching"),
        (
            lambda: with_sweep(pieces=first_changed(swept().sweep.pieces, low="9" * 400)),
            "too large",
        ),
        (lambda: with_sweep(pieces=first_changed(swept().sweep.pieces, membership=[0])), "each of"),
        (lambda: with_sweep(bounds=first_changed(swept().sweep.bounds, value="0")), "lies below"),
        (lambda: with_cores(score="1/2"), "does not have the score"),
        (lambda: with_cores(membership=[0] * 34), "within communities"),
        (lambda: with_cores(witnesses=first_changed(cored().cores.witnesses, nodes=[34])), "exist"),
        (lambda: with_cores(bounds=first_changed(cored().cores.bounds, cycles=[[0, 34]])), "exist"),
    ],
)
def test_every_command_refuses_what_is_false_on_its_face(damaged, reason):
    with pytest.raises(InputError, match=reason):
        decode(encode(damaged()), "in")


@pytest.mark.parametrize("seed", range(12))
def test_a_penalty_lowers_the_scores_that_it_should_and_they_come_in_its_step(seed):
    document = oracles.variant_document(
        seed, nodes=5, objective=oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    )
    plain, pairs = ExactObjective(document.network, document.problem), [(0, 1), (1, 4), (4, 0)]
    penalty = plain.step * 3 / 2
    penalised = plain.with_penalty(pairs, penalty)
    for labels in oracles.partitions(5):
        together = sum(int(labels[u] == labels[v]) for u, v in pairs)
        assert penalised.score(labels) == plain.score(labels) - together * penalty
        assert (penalised.score(labels) - penalised.score(np.arange(5))) % penalised.step == 0


def over_coupling(*values):
    """One edge, then an empty layer: all in one scores 2ω, over the denominator 1 + 2ω."""
    network = Network(["a", "b"], [0], [1], [1.0], layers=["x", "y"], layer=[0])
    leaf = Leaf(part=0, fixed=[], denominator=1, rows=[], factor=[])
    proof = Certificate(joins=[], parts=[[0, 1, 2, 3]], leaves=[Raw(json.encode(leaf))])
    piece = Piece(low="1", high="2", inside="0", null="-2", membership=[0] * 4)
    bounds = [
        BoundAt(resolution=x, value=y, certificate=proof) for x, y in zip("12", values, strict=True)
    ]
    posed = new_document(network, Problem(layers="ordered"))
    return replace(posed, sweep=Sweep(over="coupling", pieces=[piece], bounds=bounds))


def test_a_sweep_over_the_coupling_is_checked_on_numerators():
    assert "each proved optimal in its range" in verify(over_coupling("2", "4"))
    assert examine(over_coupling("3", "5"), None, lambda: False).gaps == [Fraction(1, 3)]
    exact = over_coupling("2", "4")
    as_shares = first_changed(exact.sweep.pieces, inside="8/15", null="-2/15")  # 2/3 to 4/5
    refused(replace(exact, sweep=replace(exact.sweep, pieces=as_shares)), "does not have the score")
    worse = first_changed(exact.sweep.pieces, null="0", membership=[0, 0, 1, 1])
    low = replace(over_coupling("2", "1").sweep, pieces=worse)
    refused(replace(exact, sweep=low), "at coupling 2 is lower than what its certificate proves")
    with pytest.raises(InputError, match="no layers are coupled"):
        decode(encode(with_sweep(over="coupling")), "in", trust_claims=True)


@pytest.mark.parametrize(
    "change", [{"proved": [True] * 5}, {"parted": True}, {"unique": True}, {"unique": False}]
)
def test_a_report_that_would_say_too_much_of_cores_is_caught(change, monkeypatch):
    bare, honest = replace(with_cores(bounds=[], unique=None), bounds=[]), CoreClaims.of
    assert check(bare, allow_uncertified=True).document == bare
    monkeypatch.setattr(CoreClaims, "of", lambda *x: dataclasses.replace(honest(*x), **change))
    with pytest.raises(CheckError, match="say more of the cores"):
        check(bare, allow_uncertified=True)
