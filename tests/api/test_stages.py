"""Each function against the published values for the karate club, and against its command."""

import inspect

import igraph
import networkx
import pytest

import modmax
from modmax.base.options import options
from modmax_cli.commands import command_of

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

KARATE = igraph.Graph.Famous("Zachary")
OPTIMUM, BEST_SPLIT = 0.4197896, 0.3717949
COMMANDS = {
    "solve": modmax.solve,
    "lp": modmax.solve_lp,
    "round": modmax.round_metric,
    "sdp": modmax.solve_sdp,
    "cut": modmax.cut_embedding,
    "refine": modmax.refine_partitions,
    "significance": modmax.significance,
    "bootstrap": modmax.bootstrap,
    "verify": modmax.verify_proof,
}


def test_solve_proves_the_optimum_and_the_proof_verifies():
    result = modmax.verify_proof(modmax.solve(KARATE), network=KARATE)
    assert result.modularity == result.upper_bound == pytest.approx(OPTIMUM)
    assert KARATE.modularity(list(result.membership.values())) == pytest.approx(OPTIMUM)
    assert (result.optimal, result.certified, result.gap, result.stopped) == (True, True, 0, None)
    assert result.proved.endswith("proved optimal.")


def test_a_proof_is_about_one_network():
    graph = networkx.karate_club_graph()
    result = modmax.solve(graph, unweighted=True)
    assert modmax.verify_proof(result, network=graph, unweighted=True).optimal
    with pytest.raises(modmax.CheckError, match="networks differ"):
        modmax.verify_proof(result, network=graph)


def test_a_saved_proof_verifies_with_its_certificate_file(tmp_path):
    proof, saved = str(tmp_path / "proof.gz"), tmp_path / "karate.json"
    modmax.solve(KARATE, certificate=proof).save(saved)
    assert modmax.verify_proof(saved, certificate=proof).proved.endswith("proved optimal.")
    with pytest.raises(modmax.CheckError, match="the proof is in a file"):
        modmax.verify_proof(saved)


def test_a_certificate_and_a_checkpoint_cannot_share_a_file(tmp_path):
    with pytest.raises(modmax.InputError, match="a file of their own"):
        modmax.solve(KARATE, certificate=tmp_path / "both", checkpoint=tmp_path / "both")


def test_the_linear_program_rounds_to_the_optimum():
    bounded = modmax.solve_lp(KARATE)
    assert (bounded.partitions, bounded.modularity) == ([], None)
    with pytest.raises(modmax.InputError, match="no partition yet"):
        _ = bounded.communities
    result = modmax.refine_partitions(modmax.round_metric(bounded, trials=20))
    assert (result.modularity, result.optimal) == (pytest.approx(OPTIMUM), True)


def test_the_vector_program_finds_the_best_split():
    result = modmax.cut_embedding(modmax.solve_sdp(KARATE), splits=1)
    assert (len(result.communities), result.upper_bound) == (2, None)
    assert result.two_way_bound >= result.modularity == pytest.approx(BEST_SPLIT)


@pytest.mark.parametrize("name", COMMANDS)
def test_options_have_the_names_and_defaults_of_the_command(name):
    theirs = {each.name: each.default for each in options(command_of(f"modmax-{name}"))}
    _, *ours = inspect.signature(COMMANDS[name]).parameters.values()
    only_theirs = {"file", "scheduler", "path", "quiet", "verbose", "version", "help"}
    assert {each.name: each.default for each in ours} == {
        key: theirs[key] for key in theirs.keys() - only_theirs
    } | {"progress": True}
