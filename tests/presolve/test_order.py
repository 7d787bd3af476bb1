"""The answer does not depend on the order of a file's lines."""

import random

import networkx
import pytest
from msgspec.structs import replace

from modmax.document.document import new_document
from modmax.formats.load import load
from modmax.heuristics.stage import refine_partitions
from modmax.lp.pivot import round_metric
from modmax.lp.stage import solve_lp
from modmax.presolve.reduction import Reduction
from modmax.problem.network import Network
from modmax.proof.certificate import heading
from modmax.running.run import Run
from modmax.sdp.hierarchy import cut_embedding
from modmax.sdp.stage import solve_sdp
from modmax.search.stage import solve
from tests.oracles import variant_document
from tests.verdict import verify


def named(document):
    """Each partition's score, and its communities as sets of names."""
    nodes = document.network.nodes
    return [
        (
            partition.score,
            {
                frozenset(n for n, c in zip(nodes, partition.membership, strict=True) if c == label)
                for label in partition.membership
            },
        )
        for partition in document.partitions
    ]


def shuffled(document, rng):
    network, problem = document.network, document.problem
    new = rng.sample(range(len(network.nodes)), len(network.nodes))

    def moved(pairs, turn=sorted):
        return sorted((*turn((new[u], new[v])), *rest) for u, v, *rest in pairs)

    edges = zip(network.source, network.target, network.weight, strict=True)
    columns = zip(*moved(edges, tuple if problem.oriented else sorted), strict=True)
    names = [name for _, name in sorted(zip(new, network.nodes, strict=True))]
    problem = replace(problem, together=moved(problem.together), apart=moved(problem.apart))
    isolated = sorted(new[node] for node in network.isolated_targets)
    return new_document(Network(names, *map(list, columns), isolated_targets=isolated), problem)


STAGES = {
    "solve": lambda document: solve(document, Run(), keep=3),
    "lp": lambda document: refine_partitions(round_metric(solve_lp(document, Run()), Run()), Run()),
    "sdp": lambda document: cut_embedding(solve_sdp(document, Run()), Run()),
}


@pytest.mark.slow
@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize("weights", [[""], ["0.1", "0.2", "0.3"]], ids=["plain", "repeated"])
@pytest.mark.parametrize("graph", [networkx.cycle_graph(6), networkx.petersen_graph()])
@pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")
def test_shuffled_lines_give_the_same_groups_of_names(tmp_path, graph, weights, stage):
    rng, answers = random.Random(0), []
    for _ in range(4):
        ends = [(*rng.sample(edge, 2), weight) for edge in graph.edges for weight in weights]
        lines = [f"{'abcdefghij'[u]} {'abcdefghij'[v]} {weight}\n" for u, v, weight in ends]
        (tmp_path / "edges.txt").write_text("".join(rng.sample(lines, len(lines))))
        answers.append(named(STAGES[stage](load(tmp_path / "edges.txt"))))
    assert answers[0] and answers == answers[:1] * 4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_every_variant_gives_the_same_answer_in_another_order_and_proves_it(seed):
    document = variant_document(seed, objective=["modularity", "cpm", "rubinov-sporns"][seed % 3])
    other = solve(shuffled(document, random.Random(seed)), Run())
    assert named(other) == named(solve(document, Run()))
    assert "proved optimal" in verify(other)


@pytest.mark.parametrize("seed", range(20))
def test_a_certificate_keeps_its_own_order_of_groups(seed):
    document = shuffled(variant_document(seed, nodes=12), random.Random(seed))
    stated = heading(Reduction.of(document, dominance=True))
    stated = replace(stated, parts=[sorted(part) for part in stated.parts])
    assert heading(Reduction.stated_in(document, stated)) == stated
