"""Edges end at the nodes that the writer meant, and weigh what it meant."""

import json
import random

import networkx as nx
import pytest

from tests.formats.support import FAULTS, offered


def labelled(seed, attribute):
    """A graph whose nodes have an attribute that could pass for the nodes themselves."""
    chance = random.Random(seed)
    graph = nx.Graph()
    graph.add_nodes_from(chance.sample(range(7), 7))
    graph.add_edges_from(nx.gnm_random_graph(7, 9, seed).edges)
    nx.set_node_attributes(graph, dict(enumerate(chance.sample(range(7), 7))), attribute)
    nx.set_node_attributes(graph, {node: node for node in graph}, "actual")
    return graph


def assert_same(found, graph):
    network = found.document.network
    truth = network.attributes["actual"]
    pairs = {
        frozenset((truth[u], truth[v])) for u, v in zip(network.source, network.target, strict=True)
    }
    assert pairs == set(map(frozenset, graph.edges))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("attribute", ["id", "name", "label", "rank"])
def test_what_networkx_writes(seed, attribute, read):
    graph = labelled(seed, attribute)
    assert_same(read(json.dumps(nx.cytoscape_data(graph))), graph)
    for key in {"id", "name", "node", "uid"} - {attribute}:
        assert_same(read(json.dumps(nx.node_link_data(graph, name=key))), graph)


def test_a_key_that_only_counts_leaves_the_names(read):
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: "Ann", 1: "Bo"}, "name")
    assert read(json.dumps(nx.node_link_data(graph, name="uid"))).nodes == ["Ann", "Bo"]


def test_sorted_keys_leave_networkxs_own_in_doubt(refusal):
    text = json.dumps(nx.node_link_data(labelled(0, "id"), name="name"), sort_keys=True)
    assert "at each node's 'id' or at its 'name'" in refusal(text)


@pytest.mark.parametrize("first", ["```json", "// exported"])
def test_json_below_another_line(first, refusal):
    assert "this is JSON below" in refusal(f'{first}\n{{"nodes": [], "edges": []}}')


def test_positions_or_numbers(read, refusal):
    def text(*names):
        links = [{"source": 0, "target": 1}]
        return json.dumps({"nodes": [{"name": name} for name in names], "links": links})

    assert read(text("2", "0", "1")).edges == {("0", "2"): 1}
    assert read(text(7, 8, 9)).edges == {("7", "8"): 1}
    assert "positions or at each node's 'name'" in refusal(text(2, 0, 1))


def test_cytoscapes_groups_tell_nodes_from_edges(read, refusal):
    nodes = [{"data": {"id": "a", "source": "x", "target": "y"}}, {"data": {"id": "b"}}]
    edge = {"data": {"source": "a", "target": "b"}}
    assert read(json.dumps({"elements": {"nodes": nodes, "edges": [edge]}})).nodes == ["a", "b"]
    flat = [{"data": {"id": "a", "source": "PubMed"}}, {"data": {"id": "b"}}, edge]
    assert read(json.dumps(flat)).nodes == ["a", "b"]
    assert "lacks its source" in refusal(json.dumps([*flat, {"data": {"id": "e", "target": "a"}}]))


def test_vosviewer(read):
    found = read(FAULTS / "vosviewer.json")
    assert found.edges["c", "d"] == 10
    assert found.document.network.attributes["cluster"] == [1, 1, 1, 2, 2, 2]
    links = {"config": {}, "network": {"links": [{"source_id": 4, "target_id": 2}]}}
    assert read(json.dumps(links)).edges == {("2", "4"): 1}


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ('start="2" end="2"', 'startopen="2"'),
        ('startopen="9" end="10"', 'start="10"'),
        ('end="2"', 'end="10"'),
        ('endopen="2"', 'start="2" end="INF"'),
        ('start="2024-01-01T12:00:00+09:00"', 'start="2024-01-01T05:00:00Z"'),
        ('timestamp="2024-01-01"', 'timestamp="2024-01-01T00:00:01"'),
    ],
)
def test_the_latest_weight_in_gexf(earlier, later, read):
    values = [f'<attvalue for="w" value="1" {earlier}/>', f'<attvalue for="w" value="2" {later}/>']
    for listed in (values, values[::-1]):
        text = (
            '<gexf><graph mode="dynamic"><attributes class="edge" mode="dynamic">'
            '<attribute id="w" title="weight"/></attributes><nodes><node id="a"/><node id="b"/>'
            f'</nodes><edges><edge source="a" target="b"><attvalues>{"".join(listed)}</attvalues>'
            "</edge></edges></graph></gexf>"
        )
        assert read(text).edges == {("a", "b"): 2}


@pytest.mark.parametrize("key", ["fos 8", "font Arial", "lphi 90", "c Red", "w 3", "h1 0 k1 2"])
def test_pajeks_drawing_keys_are_no_weights(key, read):
    assert read(f"*Vertices 3\n*Edges\n1 2 {key}\n2 3 4 {key}\n").edges == {
        ("1", "2"): 1,
        ("2", "3"): 4,
    }


def test_pajek_with_a_missing_weight_or_times(read, refusal):
    assert "'NA' is not a number" in refusal("*Vertices 2\n*Edges\n1 2 NA c Red\n")
    assert read("*Vertices 2\n*Edges\n1 2 3 [1-4,7]\n").noted("ignored the times")


def test_infomaps_two_sides_need_no_vertices(read):
    found = read("# two sides\n*Bipartite 10\n0 10 2\n11 3\n", bipartite=True)
    assert found.edges == {("0", "10"): 2, ("3", "11"): 1}


@pytest.mark.parametrize(
    ("kinds", "options", "weights"),
    [
        (("3", "10"), {}, [3, 10]),
        (("0,5", "2,5"), {"weight": "2"}, [0.5, 2.5]),
        (("3", "10"), {"unweighted": True}, [1, 1]),
        (("+", "-"), {"signed": True}, [1, -1]),
        (("0.5", "-2"), {"signed": True, "unweighted": True}, [1, -1]),
        (("1", "-1"), {}, [1, 1]),
    ],
)
def test_numbers_in_sif(kinds, options, weights, read, saved):
    found = read(saved("a\t{}\tb\nb\t{}\tc\n".format(*kinds), ".sif"), **options)
    assert list(found.edges.values()) == weights


def test_signs_in_sif_are_never_lost_in_silence(read, refusal, saved):
    assert read(FAULTS / "sif-signs.sif").noted("pass --signed")
    words = saved("a activates b\nb inhibits c\n", ".sif")
    assert "'inhibits' is a kind of interaction, and no sign" in refusal(words, signed=True)
    assert len(read("a pp b\nb pp a\nb pp c\n", directed=True).edges) == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p hs 4 2\n1 2\n2 3 4\n", "line 3: expected an edge of DIMACS's kind 'hs'"),
        ("c places\np aux sp co 2\nv 1 5 6\n", "expected DIMACS's line"),
        ("p geom 2 2\nv 1 5\nv 2 6\n", "kind 'geom'"),
        ("p edge 6 4\ne 1 2\ne 2 3\n", "cut off"),
        ("p sp 3 4\na 1 2 1\na 2 3 1\n", "cut off"),
    ],
)
def test_other_kinds_of_dimacs(text, words, refusal):
    assert words in refusal(text)


def test_paces_two_sides(read):
    assert read("p ocr 2 3 2\n1 3\n4 2\n", bipartite=True).edges == {("1", "3"): 1, ("2", "4"): 1}


def test_a_flow_problem(read, refusal):
    text = "p min 3 2\nn 1 4\na 1 2 0 4 7\na 2 3 0 5 9\n"
    assert list(read(text, **offered(refusal(text))).edges.values()) == [4, 5]
    assert list(read(text, weight="cost").edges.values()) == [7, 9]
