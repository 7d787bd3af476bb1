"""Every stage under CPM and the modularity of Rubinov and Sporns, against enumeration."""

import pytest

import modmax
from modmax.formats.document.codec import decode, encode
from modmax.heuristics.stage import refine_partitions
from modmax.lp.pivot import round_metric
from modmax.lp.stage import solve_lp
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.sdp.hierarchy import cut_embedding
from modmax.sdp.stage import solve_sdp
from modmax.search.stage import solve
from tests import oracles
from tests.verdict import verify

each_objective = pytest.mark.parametrize("objective", ["cpm", "rubinov-sporns"])


def read_back(document):
    oracles.assert_sound(document)
    return summarise(decode(encode(document), "test"))


@pytest.mark.slow
@each_objective
@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_is_found_and_proved(seed, objective):
    solved = solve(oracles.variant_document(seed, objective=objective), Run())
    summary = read_back(solved)
    assert summary.optimal and summary.certified and "proved optimal" in verify(solved)
    assert summary.score == pytest.approx(oracles.optimum(solved), abs=summary.tolerance + 1e-12)
    assert summary.modularity == (None if objective == "cpm" else summary.score)


@pytest.mark.slow
@each_objective
@pytest.mark.parametrize("seed", range(40, 52))
def test_the_linear_program_bounds_and_rounds(seed, objective):
    document = oracles.variant_document(seed, objective=objective)
    relaxed = solve_lp(document, Run(), solver="first-order")
    refined = refine_partitions(round_metric(relaxed, Run(), trials=20), Run())
    summary, best = read_back(refined), oracles.optimum(document)
    assert summary.score - 1e-12 <= best <= summary.upper_bound + 1e-12
    assert document.problem.counted or summary.upper_bound <= oracles.triangle_lp(document) + 1e-2
    verify(refined)


@each_objective
@pytest.mark.parametrize("seed", range(52, 64))
def test_the_vector_program_bounds_and_cuts(seed, objective):
    document = oracles.variant_document(seed, objective=objective, constraints=())
    cut = cut_embedding(solve_sdp(document, Run()), Run(), trials=100)
    summary = read_back(cut)
    assert summary.two_way_bound >= oracles.optimum(document, most=2) - 1e-12
    verify(cut, allow_uncertified=True)
    whole = oracles.modularity(document, [0] * len(document.network.nodes))
    assert whole + sum(split.gain for split in cut.tree.splits) == pytest.approx(summary.score)


@pytest.mark.parametrize("weight", [1e-60, 1e-3, 7, 1e60])
def test_cpm_answers_in_units_of_weight(weight):
    ring = [(u, (u + 1) % 5, weight) for u in range(4)] + [(0, 4, weight)]
    solved = solve(oracles.document_of(ring, objective="cpm", resolution=weight / 4), Run())
    summary = summarise(decode(encode(solved), "test"))
    assert summary.optimal and summary.score == pytest.approx(2.5 * weight, rel=1e-12, abs=0)
    assert summary.upper_bound == summary.score and "proved optimal" in verify(solved)


def test_gap_tolerance_and_epsilon_are_in_units_of_weight():
    document = oracles.random_document(
        1, nodes=40, density=0.3, weights="real", objective="cpm", resolution=0.4
    )
    unit = 2 ** int(sum(document.network.weight)).bit_length() / 2
    loose = summarise(solve(document, Run(), gap=20))
    assert 0 < loose.gap <= 20 and loose.tolerance == 1e-9 * unit
    cut = cut_embedding(solve_sdp(document, Run()), Run(), trials=100, epsilon=3)
    assert min(split.gain for split in cut.tree.splits) > 3


def test_a_checkpoint_resumes_in_the_same_units(tmp_path):
    document = oracles.random_document(2, nodes=30, density=0.3, objective="cpm", resolution=0.3)
    loose = solve(document, Run(), gap=8, checkpoint=tmp_path / "saved")
    resumed = solve(document, Run(), checkpoint=tmp_path / "saved")
    best = summarise(solve(document, Run())).score
    assert summarise(loose).upper_bound >= best == summarise(resumed).upper_bound
    assert "proved optimal" in verify(resumed)


@pytest.fixture
def write(tmp_path):
    def written(text, name="network.txt"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return written


@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        ("a b\nb c\nc d\n", {"objective": "cpm"}, "falls apart.*density, 0.5$"),
        ("a b\nb c\nc d\n", {"objective": "cpm", "directed": True}, "density, 0.25$"),
        ("a x\nb x\nb y\n", {"objective": "cpm", "bipartite": True}, "density, 0.75$"),
        ("a b 3\nb c -1\n", {"objective": "cpm", "signed": True}, "1, or at 0 for correlation"),
        ("a b 1e-9\n", {"objective": "cpm", "resolution": 1}, "over a million times"),
        ("a b 1e200\n", {"objective": "cpm", "resolution": 1}, "scale the weights"),
        ("a b\n", {"objective": "rubinov-sporns", "directed": True}, "symmetric.*directed"),
        ("a b\n", {"objective": "rubinov-sporns", "bipartite": True}, "symmetric.*bipartite"),
        ("a b\n", {"resolution": 2e6}, "from 0 to 1,000,000"),
    ],
)
def test_a_problem_without_meaning_is_refused_with_the_reason(write, text, options, reason):
    with pytest.raises(modmax.InputError, match=reason):
        modmax.solve(write(text), **options)


@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
def test_options_pose_the_objective_once(write):
    brain = modmax.solve(write("a b 2\nb c -1\nc d 2\n"), objective="rubinov-sporns")
    assert (brain.objective, brain.score) == ("rubinov-sporns", 1 / 2 + 1 / 10)
    heavy = modmax.solve(write("a b 5e9\nb c 1e9\n"), objective="cpm", resolution=2e9)
    assert (heavy.score, heavy.modularity, heavy.resolution) == (3e9, None, 2e9)
    assert modmax.solve(heavy, objective="cpm").score == 3e9
    with pytest.raises(modmax.InputError, match="would change the problem"):
        modmax.solve(heavy, objective="modularity")


@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
def test_an_isolated_node_keeps_its_side_under_cpm(write):
    matrix = write(",x,y,z\na,1,1,0\nb,1,1,0\n", "sides.csv")
    posed = {"objective": "cpm", "resolution": 0.25, "bipartite": True, "format": "matrix"}
    whole = modmax.solve(matrix, communities=1, **posed)
    assert whole.score == 4 - 6 * 0.25
    modmax.verify_proof(whole, network=matrix, format="matrix")
    other = write(",x,y\na,1,1\nb,1,1\nz,0,0\n", "other.csv")
    with pytest.raises(modmax.CheckError, match="'z' changes sides"):
        modmax.verify_proof(whole, network=other, format="matrix")
