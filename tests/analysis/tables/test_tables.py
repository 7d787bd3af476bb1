"""The tables against bctpy, networkx and the dense matrix of each objective."""

import bct
import networkx
import numpy as np
import pytest
from msgspec.structs import replace

from modmax.base.errors import ModmaxWarning
from modmax.export import table
from modmax.record.results import scored
from tests.oracles import (
    OBJECTIVES,
    document_of,
    modularity_matrix,
    random_document,
    variant_document,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::RuntimeWarning:bct")


def partitioned(document, labels=None):
    """The document with a partition, random unless given, and its community numbers."""
    if labels is None:
        labels = np.random.default_rng(0).integers(3, size=len(document.network.nodes))
    partitions = scored(document, [np.array(labels)], "test")
    return replace(document, partitions=partitions), np.array(partitions[0].membership)


def arcs(document):
    """Each edge once, from its row to its column."""
    network = document.network
    matrix = np.zeros((len(network.nodes),) * 2)
    matrix[network.source, network.target] = network.weight
    return matrix


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("variant", ["plain", "weights", "loops", "directed", "signed"])
def test_the_roles_of_nodes_agree_with_bctpy(variant, seed):
    options = {} if variant == "plain" else {"weights": "real"} | {variant: True}
    document, labels = partitioned(random_document(seed, nodes=14, **options))
    nodes, matrix = table(document, "nodes"), arcs(document)
    both_ways = matrix + matrix.T
    columns = zip(
        ["", "negative_"], [1, -1], bct.participation_coef_sign(both_ways, labels), strict=True
    )
    for prefix, sign, participation in list(columns)[: 1 + document.problem.signed]:
        layer = np.maximum(sign * both_ways, 0)
        assert nodes[f"{prefix}degree"] == pytest.approx(bct.strengths_und(layer))
        assert nodes[f"{prefix}participation"] == pytest.approx(participation)
        assert nodes[f"{prefix}z_score"] == pytest.approx(bct.module_degree_zscore(layer, labels))
    if variant == "directed":
        assert nodes["out_degree"] == pytest.approx(matrix.sum(axis=1))
        assert nodes["in_degree"] == pytest.approx(matrix.sum(axis=0))
        assert nodes["z_score"] == pytest.approx(bct.module_degree_zscore(matrix, labels, flag=3))


def test_a_bipartite_node_is_compared_with_its_own_side():
    star = [(0, 2), (0, 3), (0, 4), (1, 4)]
    nodes = table(partitioned(document_of(star, bipartite=True), [0] * 5)[0], "nodes")
    assert nodes["side"] == [0, 0, 1, 1, 1]
    assert nodes["z_score"] == pytest.approx([1, -1, -(0.5**0.5), -(0.5**0.5), 2**0.5])


def test_rounding_makes_no_hub_of_a_node_that_is_like_the_others():
    edges = [(0, 1, 0.1), (0, 2, 0.2), (0, 3, 0.3), (1, 2, 0.3), (1, 3, 0.2), (2, 3, 0.1)]
    nodes = table(partitioned(document_of(edges, nodes=5), [0, 0, 0, 0, 1])[0], "nodes")
    assert nodes["z_score"] == nodes["participation"] == [0] * 5


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_the_scale_of_the_weights_changes_only_the_weights(scale):
    edges = [(0, 1, 1), (0, 2, 2), (1, 2, 1), (2, 3, 1), (3, 4, 3)]
    plain, scaled = (
        partitioned(document_of([(u, v, w * s) for u, v, w in edges]), [0, 0, 0, 1, 1])[0]
        for s in (1, scale)
    )
    for to, title in ("nodes", "z_score"), ("nodes", "participation"), ("communities", "score"):
        assert table(scaled, to)[title] == pytest.approx(table(plain, to)[title])
    assert table(scaled, "links")["expected"][0] / scale == pytest.approx(9 * 7 / 16)


def test_attributes_follow_and_displace_no_column():
    document, _ = partitioned(document_of([(0, 1)]), [0, 0])
    network = replace(document.network, attributes={"degree": ["BA", "PhD"], "age": [30, None]})
    with pytest.warns(ModmaxWarning, match="'original_degree'"):
        nodes = table(replace(document, network=network), "nodes")
    assert list(nodes.items())[-3:] == [
        ("core", [None, None]),
        ("original_degree", ["BA", "PhD"]),
        ("age", [30, None]),
    ]


def test_communities_and_links_agree_with_networkx():
    graph = networkx.karate_club_graph()
    groups = networkx.community.greedy_modularity_communities(graph, "weight")
    labels = [next(k for k, group in enumerate(groups) if node in group) for node in graph]
    document, labels = partitioned(document_of(graph.edges(data="weight")), labels)
    groups = [set(np.flatnonzero(labels == k).tolist()) for k in range(len(groups))]
    communities, links = table(document, "communities"), table(document, "links")
    assert communities["weight_inside"] == [graph.subgraph(g).size("weight") for g in groups]
    assert communities["weight_outside"] == [
        networkx.cut_size(graph, g, weight="weight") for g in groups
    ]
    assert sum(communities["score"]) == pytest.approx(networkx.community.modularity(graph, groups))
    assert sum(communities["share"]) == pytest.approx(1)
    assert communities["leading_nodes"][0] == "n33, n32, n23"
    quotient = networkx.quotient_graph(graph, groups, relabel=True)
    rows = zip(links["source"], links["target"], links["weight"], strict=True)
    assert list(rows) == sorted(quotient.edges(data="weight"))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_weight_less_what_is_expected_is_the_score_in_every_variant(objective):
    for seed in range(60):
        document, labels = partitioned(variant_document(seed, objective=objective, constraints=()))
        member = np.eye(labels.max() + 1)[labels]
        blocks = member.T @ modularity_matrix(document) @ member
        communities, links = table(document, "communities"), table(document, "links")
        assert communities["score"] == pytest.approx(np.diag(blocks))
        assert set(communities["objective"]) == {objective}
        assert surplus(document, communities, "_inside") == pytest.approx(np.diag(blocks))
        between = blocks if document.problem.directed else blocks + blocks.T
        assert surplus(document, links) == pytest.approx(between[links["source"], links["target"]])
        across = abs(arcs(document))[labels[:, None] != labels].sum()
        assert sum(links["weight"] + links.get("negative_weight", [])) == pytest.approx(across)


def surplus(document, columns, suffix=""):
    """Weight less expected weight, divided as the objective's formula does."""
    weight, objective = np.array(document.network.weight), document.problem.objective
    whole = 1 if objective == "cpm" else abs(weight).sum()
    positive = weight[weight > 0].sum() or 1 if objective == "rubinov-sporns" else whole
    gain, loss = (
        np.subtract(columns.get(f"{p}weight{suffix}", 0), columns.get(f"{p}expected{suffix}", 0))
        for p in ("", "negative_")
    )
    return gain / positive - loss / whole
