"""Proofs that the solver wrote verify, and no longer do after each kind of damage."""

import json
from functools import cache
from pathlib import Path

import igraph
import networkx
import pytest

import modmax
from modmax.base.errors import CheckError, InputError
from modmax.document.document import fingerprint
from modmax.formats.document.codec import decode, encode
from tests.verdict import verify

KARATE = igraph.Graph.Famous("Zachary")
PROBLEMS = {
    "plain": (KARATE, {}),
    "branching": (networkx.gnm_random_graph(24, 70, seed=0), {}),
    "two": (KARATE, {"max_communities": 2}),
    "six": (KARATE, {"communities": 6}),
}


@cache
def solved(problem):
    if problem == "factor":  # the solver needs one only on networks that are slow to prove
        return (Path(__file__).parents[1] / "samples" / "branching.json").read_bytes()
    if problem == "core":  # the same factors, with their rows in another order
        document = json.loads(solved("factor")) | {"version": 2}
        for leaf in proof(document)["leaves"]:
            leaf["factor"].reverse()
            leaf["core"] = [*reversed(range(len(leaf["factor"])))]
        return json.dumps(document).encode()
    graph, options = PROBLEMS[problem]
    return encode(modmax.solve(graph, threads=1, time_limit=0, **options)._document)


def checked(document):
    return verify(decode(json.dumps(document).encode(), "test", trust_claims=True))


def proof(document):
    return document["bounds"][0]["certificate"]


def block(document, kind):
    blocks = (rows for leaf in proof(document)["leaves"] for rows in leaf["rows"])
    return next(rows for rows in blocks if rows["kind"] == kind and rows["multipliers"])


def factor(document):
    return next(leaf["factor"] for leaf in proof(document)["leaves"] if leaf["factor"])


def lower_the_bound(document):
    document["partitions"].clear()  # which would give the lie away sooner
    document["bounds"][0]["value"] -= 1e-15


def raise_the_modularity(document):
    document["partitions"][0]["modularity"] += 1e-11


def change_an_edge(document):
    document["network"]["weight"][0] = 2.0


def change_an_edge_and_the_fingerprint(document):
    change_an_edge(document)
    document["partitions"].clear()
    changed = decode(json.dumps(document).encode(), "test", trust_claims=True)
    document["fingerprint"] = fingerprint(changed.network, changed.problem)


def negate_a_multiplier(document):
    block(document, "star")["multipliers"][0] = -1


def repeat_a_leaf_in_a_row(document):
    nodes = block(document, "star")["nodes"]
    nodes[2] = nodes[1]


def drop_the_rows(document):
    proof(document)["leaves"][0]["rows"].clear()


def drop_a_branch(document):
    assert proof(document)["leaves"].pop()["fixed"]


def join_a_hub(document):
    proof(document)["joins"].append([0, 1])


def split_a_part(document):
    [groups] = proof(document)["parts"]
    proof(document)["parts"] = [groups[:10], groups[10:]]


def remove_the_certificate(document):
    for bound in document["bounds"]:
        bound["certificate"] = None


def pass_a_star_off_as_a_crowd(document):
    block(document, "star").update(kind="crowd", centres=0)


def close_a_cycle(document):
    nodes = block(document, "forest")["nodes"]
    nodes[2:4] = nodes[:2]


def shorten_the_factor(document):
    factor(document).pop()


def make_the_factor_overflow(document):
    factor(document)[0][0] = 2**32


def change_the_factor(document):
    factor(document)[0][0] += 2**28


def core(document):
    return next(leaf["core"] for leaf in proof(document)["leaves"] if leaf["factor"])


def repeat_a_node_of_the_core(document):
    core(document)[0] = core(document)[1]


def move_the_core_outside_the_part(document):
    core(document)[0] = len(core(document))


def shorten_the_core(document):
    core(document).pop()


def drop_the_core_s_factor(document):
    factor(document).clear()


def permute_the_core(document):
    core(document).reverse()


@pytest.mark.parametrize("problem", [*PROBLEMS, "factor", "core"])
def test_the_undamaged_proof_verifies(problem):
    assert checked(json.loads(solved(problem))).endswith("is proved optimal.")


@pytest.mark.parametrize(
    ("problem", "damage", "reason"),
    [
        ("plain", lower_the_bound, "that its certificate proves"),
        ("plain", raise_the_modularity, "partition 1 scores 0.41978"),
        ("plain", change_an_edge, "fingerprint does not match"),
        ("plain", change_an_edge_and_the_fingerprint, "that its certificate proves"),
        ("plain", negate_a_multiplier, "multiplier is negative"),
        ("plain", repeat_a_leaf_in_a_row, "row repeats a node"),
        ("plain", drop_the_rows, "that its certificate proves"),
        ("plain", join_a_hub, "join of node 0 to node 1 is unsafe"),
        ("plain", split_a_part, "in different parts would gain"),
        ("plain", remove_the_certificate, "has no certificate"),
        ("plain", pass_a_star_off_as_a_crowd, "needs a limit on the number"),
        ("branching", drop_a_branch, "missing a branch"),
        ("factor", shorten_the_factor, "one row for each group"),
        ("factor", make_the_factor_overflow, r"2\*\*63"),
        ("factor", change_the_factor, "that its certificate proves"),
        ("core", repeat_a_node_of_the_core, "core repeats a node"),
        ("core", move_the_core_outside_the_part, "core names a node outside its part"),
        ("core", shorten_the_core, "one row for each group of its core"),
        ("core", drop_the_core_s_factor, "one row for each group of its core"),
        ("core", permute_the_core, "that its certificate proves"),
        ("six", join_a_hub, "exact number of communities"),
        ("six", close_a_cycle, "forest row has a cycle"),
    ],
)
def test_damage_is_refused_with_its_reason(problem, damage, reason):
    document = json.loads(solved(problem))
    damage(document)
    with pytest.raises(CheckError, match=reason):
        checked(document)


def test_a_cut_off_document_is_refused():
    with pytest.raises(InputError, match="cut off"):
        decode(solved("plain")[:-100], "test", trust_claims=True)


def test_a_certificate_file_without_its_last_leaf_is_refused(tmp_path):
    path = tmp_path / "proof"
    result = modmax.solve(KARATE, certificate=path)
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-1]))
    with pytest.raises(CheckError, match="cut off"):
        modmax.verify_proof(result, certificate=path)
