"""The search against enumeration, igraph's exact solver, and the checker."""

import dataclasses
import math
import warnings
from tempfile import SpooledTemporaryFile

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modmax.base.errors import ModmaxWarning
from modmax.formats.document.codec import encode
from modmax.lp.stage import solve_lp
from modmax.presolve.reduction import Reduction
from modmax.proof import certificate as proof
from modmax.record.results import scored, with_partitions
from modmax.relaxation.cuts.triangles import Triangles
from modmax.relaxation.relaxation import Relaxation
from modmax.relaxation.semidefinite import Semidefinite
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.search import schedule, tree
from modmax.search.stage import solve
from tests.oracles import (
    OBJECTIVES,
    assert_sound,
    document_of,
    layered_document,
    optimum,
    random_document,
    variant_document,
)
from tests.search.support import (
    ANCHORS,
    BAD_START,
    HASTY,
    IN_LANES,
    NO_RELAXATION,
    SEMIDEFINITE,
    Countdown,
    assert_honest,
    assert_proved,
    leaves_of,
    tangle,
    tuned,
)
from tests.verdict import verify

pytestmark = pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100))
def test_ordinary_problems_agree_with_enumeration(seed):
    document = random_document(
        seed,
        nodes=5 + seed % 5,
        weights=[False, True, "real"][seed % 3],
        loops=seed % 2 == 0,
        resolution=[1, 1, 0.5, 1.3, 2, 0, 1][seed % 7],
    )
    assert_proved(solve(document, Run(seed=seed)), optimum(document))


@pytest.mark.parametrize("seed", range(200))
def test_variants_agree_with_enumeration(seed):
    document = variant_document(seed)
    assert_proved(solve(document, Run(seed=seed)), optimum(document))


@pytest.mark.slow
def test_a_bad_start_still_ends_at_the_optimum():
    bad = 0
    for seed in range(200, 260):
        best, reports = optimum(document := variant_document(seed)), []
        assert_proved(solve(document, Run(report=reports.append), settings=tuned(BAD_START)), best)
        bad += bool(reports) and reports[0].score < best - 1e-6
    assert bad > 10


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(260, 340))
def test_stopping_anywhere_leaves_a_valid_bound(seed):
    document = variant_document(seed)
    assert_honest(
        solve(document, Run(budget=Countdown(seed % 20)), settings=tuned(BAD_START, HASTY)),
        optimum(document),
    )


@pytest.mark.slow
def test_branching_agrees_with_enumeration():
    forks = 0
    for seed in range(340, 400):
        document = variant_document(seed, nodes=8, density=0.6)
        assert_proved(solved := solve(document, Run(), settings=tuned(HASTY)), optimum(document))
        forks += any(leaf.fixed for leaf in leaves_of(solved))
    assert forks > 10


@pytest.mark.slow
@pytest.mark.parametrize("minor", [4, 8])
def test_the_semidefinite_step_agrees_with_enumeration(minor):
    settings = tuned(SEMIDEFINITE, minor_sizes=(minor, minor))
    factors = {False: 0, True: 0}
    for seed in range(400, 480):
        document = variant_document(seed, nodes=8, density=0.6)
        assert_proved(solved := solve(document, Run(), settings=settings), optimum(document))
        factors[document.problem.counted] += any(leaf.factor for leaf in leaves_of(solved))
    assert min(factors.values()) > 5


@pytest.fixture
def spy(monkeypatch):
    """Wraps a method, and lists what `seen` makes of its object and its result at each call."""

    def wrap(owner, name, seen):
        calls, method = [], getattr(owner, name)

        def wrapped(self, *arguments, **keywords):
            result = method(self, *arguments, **keywords)
            calls.append(seen(self, result))
            return result

        monkeypatch.setattr(owner, name, wrapped)
        return calls

    return wrap


@pytest.mark.slow
@pytest.mark.parametrize("minor", [{}, SEMIDEFINITE])
def test_lanes_agree_with_enumeration(minor, spy):
    rounds = spy(Relaxation, "advance", lambda r, _: (len(r.cut_set.lanes), r.minor > 0))
    for seed in range(500, 520):
        document = variant_document(seed, nodes=8, density=0.6)
        assert_proved(solve(document, Run(), settings=tuned(IN_LANES, minor)), optimum(document))
    assert rounds.count((4, bool(minor))) > 10


@pytest.mark.slow
def test_anchors_agree_with_enumeration(spy):
    anchored = spy(Triangles, "_next_anchors", lambda _, anchor: not anchor.all())
    never_more = tuned(relaxation=dataclasses.replace(ANCHORS, anchored_pairs=0))
    for seed in range(540, 570):
        best = optimum(document := variant_document(seed, nodes=8, density=0.6))
        assert_proved(solve(document, Run(), settings=tuned(relaxation=ANCHORS)), best)
        assert_honest(solve(document, Run(budget=Countdown(500)), settings=never_more), best)
    assert sum(anchored) > 30


def test_real_weights_are_proved_by_holding_the_minor(spy):
    held = spy(Semidefinite, "hold", lambda _, held: held)
    rng = np.random.default_rng(0)
    graph = nx.planted_partition_graph(4, 15, 0.5, 0.12, seed=0)
    document = document_of(
        [(u, v, rng.lognormal(0, 0.3)) for u, v in sorted(map(sorted, graph.edges))]
    )
    solved = solve(document, Run(budget=Countdown(5000)), settings=tuned(SEMIDEFINITE))
    assert_proved(solved, solved.partitions[0].score)
    assert any(held) and all(leaf.factor for leaf in leaves_of(solved))


@pytest.mark.parametrize(("worth", "kept"), [(0, True), (math.inf, False)])
def test_a_minor_is_tried_before_the_root_is_split(hard, spy, monkeypatch, worth, kept):
    monkeypatch.setattr(schedule, "LAPACK_WORK", 0)
    monkeypatch.setattr(schedule, "_WORTH", worth)
    rounds = spy(Relaxation, "advance", lambda r, _: r.minor)
    assert_proved(solve(tangle(40, 300), Run()), hard.partitions[0].score)
    assert not rounds[0] and any(rounds) and bool(rounds[-1]) == kept


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_layers_agree_with_enumeration(objective, spy):
    windows = spy(Relaxation, "advance", lambda r, _: r.windows.count)
    for seed in range(60):
        layering = {"layers": "ordered", "count": 3, "constraints": ()} if seed % 2 else {}
        document = layered_document(seed, objective=objective, **layering)
        assert_proved(solve(document, Run(seed=seed)), optimum(document))
    assert sum(count > 1 for count in windows) > 5


def test_ordered_layers_need_no_pair_that_is_two_layers_apart(spy):
    def widest(relaxation, _):
        span, (one, other) = relaxation.instance.objective.span, relaxation.variables.index.ends()
        return max(
            (span.first[one] - span.last[other]).max(), (span.first[other] - span.last[one]).max()
        )

    apart = spy(Relaxation, "advance", widest)
    plain = {"directed": False, "bipartite": False, "signed": False, "constraints": ()}
    document = layered_document(
        1, layers="ordered", count=8, coupling=1, nodes=12, resolution=1, **plain
    )
    solved = solve(document, Run())
    assert_proved(solved, solved.partitions[0].score)
    assert set(apart) == {1}


def test_threads_in_one_relaxation_do_not_change_a_byte():
    def solved(count):
        with Threads(count) as threads:
            settings = tuned(IN_LANES, SEMIDEFINITE, minor_sizes=(25, 25))
            return encode(solve(tangle(40, 300), Run(workers=threads), gap=0.01, settings=settings))

    assert solved(1) == solved(2) == solved(5)


@pytest.mark.slow
@settings(max_examples=60)
@given(
    st.dictionaries(
        st.tuples(st.integers(0, 6), st.integers(0, 6)).map(lambda ends: tuple(sorted(ends))),
        st.sampled_from([1, 2, 0.1, 1 / 3, 1e-7, 1e9]),
        min_size=1,
    ),
    st.sampled_from([0, 1e-6, 0.7, 1, 4, 100]),
)
def test_awkward_numbers_are_proved(weights, resolution):
    document = document_of(
        [(*e, w) for e, w in sorted(weights.items())], resolution=float(resolution)
    )
    assert_proved(solve(document, Run(budget=Countdown(20_000))), optimum(document))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_larger_networks_agree_with_igraph(seed):
    import igraph

    document = tangle(20, 50, seed)
    graph = igraph.Graph(
        20, list(zip(document.network.source, document.network.target, strict=True))
    )
    assert_proved(solve(document, Run()), graph.community_optimal_modularity().modularity)


@pytest.fixture(scope="module")
def hard():
    """A proof that needs branching, unprompted."""
    return solve(tangle(40, 300), Run())


def test_a_hard_network_is_branched_on(hard):
    assert len(leaves_of(hard)) > 5 and "proved optimal" in verify(hard)


@pytest.mark.slow
def test_weak_communities_bring_in_the_semidefinite_step():
    solved = solve(tangle(150, 1500), Run(), gap=0.035)
    assert all(leaf.factor for leaf in leaves_of(solved)) and "no partition exceeds" in verify(
        solved
    )


def test_threads_do_not_change_a_byte(hard):
    with Threads(3) as threads:
        assert encode(solve(tangle(40, 300), Run(workers=threads))) == encode(hard)


@pytest.mark.slow
def test_a_full_tree_is_searched_depth_first(hard, spy):
    deepest_first = spy(
        tree.Tree,
        "batch",
        lambda t, _: len(t.open[0].fixed) > len(t.open[-1].fixed) if t.open else False,
    )
    solved = solve(tangle(40, 300), Run(), settings=tuned(open_bytes=0, batch_bytes=0))
    assert_proved(solved, hard.partitions[0].score)
    assert sum(deepest_first) > 2


def test_the_search_stops_at_the_gap(hard):
    loose = solve(tangle(40, 300), Run(), gap=0.02)
    assert 0 < summarise(loose).gap <= 0.02 and not summarise(loose).stopped
    assert_honest(loose, hard.partitions[0].score)


def test_a_proved_document_needs_no_work(hard):
    reports = []
    again = solve(hard, Run(seed=5, report=reports.append))
    assert again.bounds == hard.bounds and not reports


@pytest.mark.slow
def test_the_search_goes_on_from_a_document(hard):
    stopped = solve(tangle(40, 300), Run(), gap=0.002)
    assert len(before := leaves_of(stopped)) > 1
    assert_proved(finished := solve(stopped, Run(seed=1)), hard.partitions[0].score)
    assert {leaf.fixed[0] for leaf in leaves_of(finished)} == {leaf.fixed[0] for leaf in before}


def test_the_search_goes_on_from_the_lp():
    document = tangle(20, 50)
    assert summarise(solve(solve_lp(document, Run(), solver="first-order"), Run())).optimal


@pytest.mark.slow
def test_an_unsound_certificate_is_not_built_on(hard):
    stopped = solve(tangle(40, 300), Run(), gap=0.002)
    stopped.bounds[0].certificate.leaves.pop()
    with pytest.warns(ModmaxWarning, match="not built on.*missing a branch"):
        assert_proved(solve(stopped, Run()), hard.partitions[0].score)


def test_a_given_partition_is_never_lost():
    document = random_document(3)
    best = solve(document, Run()).partitions[0]
    given = with_partitions(document, scored(document, [np.array(best.membership)], "given"), None)
    assert (
        solve(given, Run(budget=Countdown(0)), settings=tuned(BAD_START)).partitions[0].score
        == best.score
    )


def test_keep_gives_distinct_partitions():
    solved = solve(document_of(sorted(nx.karate_club_graph().edges)), Run(), keep=4)
    assert_sound(solved)
    assert len({tuple(partition.membership) for partition in solved.partitions}) == 4


def test_a_long_certificate_is_left_out_unless_it_has_a_file(monkeypatch, tmp_path):
    monkeypatch.setattr(proof, "INLINE_BYTES", 100)
    with pytest.warns(ModmaxWarning, match="left out; use --certificate FILE"):
        summary = summarise(solve(tangle(20, 50), Run()))
    assert summary.optimal and not summary.certified
    with warnings.catch_warnings(action="error"):
        filed = solve(tangle(20, 50), Run(), certificate=tmp_path / "proof.gz")
    assert "proved optimal" in verify(filed, certificate=tmp_path / "proof.gz")
    assert [path.name for path in tmp_path.iterdir()] == ["proof.gz"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(480, 500))
def test_a_part_too_large_for_cuts_gets_an_uncertified_bound(seed):
    document = variant_document(seed, density=0.6)
    assert_sound(
        solved := solve(document, Run(budget=Countdown(2000)), settings=tuned(NO_RELAXATION))
    )
    assert summarise(solved).upper_bound >= optimum(document) - 1e-12
    assert summarise(solved).certified == (not Reduction.of(document, dominance=True).parts)


def test_running_out_of_memory_gives_the_best_so_far(monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr(tree, "explore", exhausted)
    document = random_document(3, density=0.6)
    assert_honest(solved := solve(document, Run()), optimum(document))
    assert summarise(solved).stopped == "memory"


@pytest.mark.slow
@pytest.mark.parametrize("error", [MemoryError(), OSError(28, "No space left on device")])
@pytest.mark.parametrize("writes", [0, 1, 3])
def test_a_leaf_that_cannot_be_stored_stays_in_the_tree(hard, monkeypatch, error, writes):
    write, allowed = SpooledTemporaryFile.write, iter(range(writes))

    def failing(file, data):
        if next(allowed, None) is None:
            write(file, data[:10])
            raise error
        return write(file, data)

    monkeypatch.setattr(SpooledTemporaryFile, "write", failing)
    assert_honest(solved := solve(tangle(40, 300), Run()), hard.partitions[0].score)
    assert summarise(solved).stopped == "memory"


@pytest.mark.slow
def test_a_certificate_file_is_built_on_and_never_weakened(hard, tmp_path):
    path = tmp_path / "proof"
    first = solve(tangle(40, 300), Run(), gap=0.002, certificate=path)
    before = path.read_bytes()
    with pytest.warns(ModmaxWarning, match="was not written"):
        cut_short = solve(first, Run(budget=Countdown(1)), certificate=path)
    assert path.read_bytes() == before and verify(cut_short, certificate=path)
    reports = []
    last = solve(cut_short, Run(report=reports.append), certificate=path)
    assert "proved optimal" in verify(last, certificate=path)
    assert reports[0].activity == f"{len(before.splitlines()) - 1} open nodes"


def test_a_checkpoint_keeps_a_flow_bound_through_short_turns(tmp_path):
    turns = [
        solve(
            tangle(40, 90),
            Run(budget=Countdown(questions)),
            checkpoint=tmp_path / "saved",
            settings=tuned(NO_RELAXATION),
        )
        for questions in (2000, 0, 0)
    ]
    assert len({summarise(turn).upper_bound for turn in turns}) == 1


@pytest.mark.parametrize("resolution", [100.0, 1e4, 1e6])
@pytest.mark.parametrize("count", [1, 2])
def test_a_count_is_proved_against_a_high_resolution(resolution, count):
    document = document_of([(0, 1), (1, 2), (2, 3)], communities=count, resolution=resolution)
    solved = solve(document, Run(budget=Countdown(20_000)))
    assert summarise(solved).optimal and "proved optimal" in verify(solved)


def test_a_weak_bound_is_called_weak():
    with pytest.warns(ModmaxWarning, match="too little time for a useful bound"):
        solve(tangle(40, 300), Run(budget=Countdown(3)))


def test_progress_closes_in():
    reports = []
    solve(tangle(40, 300), Run(report=reports.append), gap=0.002)
    bounds, scores = [r.bound for r in reports], [r.score for r in reports]
    assert len(reports) > 2 and bounds == sorted(bounds, reverse=True) and scores == sorted(scores)
