"""Formats made for networks, as igraph, networkx and SciPy write them and as people do."""

import io
import json

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

NAMES = st.text("ab7 #%&<>\"'\\,;\t\né=[]", min_size=1, max_size=5)
WEIGHTS = st.floats(1e-9, 1e9)


def as_csv(graph):
    def quoted(name):
        return '"' + name.replace('"', '""') + '"'

    edges = graph.edges(data="weight")
    return ["source,target,weight", *(f"{quoted(u)},{quoted(v)},{w}" for u, v, w in edges)]


WRITERS = {
    "gml": nx.generate_gml,
    "graphml": nx.generate_graphml,
    "gexf": nx.generate_gexf,
    "node-link": lambda graph: [json.dumps(nx.node_link_data(graph))],
    "csv": as_csv,
}


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=60)
@given(st.lists(st.tuples(NAMES, NAMES, WEIGHTS), min_size=1, max_size=6), st.booleans())
def test_writing_and_reading_changes_nothing(format, read, edges, directed):
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_weighted_edges_from(edges)
    found = read("\n".join(WRITERS[format](graph)), directed=directed if format == "csv" else None)
    order = tuple if directed else sorted
    assert found.edges == {(*order((u, v)),): w for u, v, w in graph.edges(data="weight")}
    assert found.document.problem.directed == directed


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "ncol"])
def test_what_igraph_writes(format, read, tmp_path):
    names = ["Ana", "Bo&Li", "007"]
    graph = igraph.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [0.5, 2]})
    graph.vs["name"] = names
    graph.write(str(tmp_path / "graph"), format=format)
    found = read(tmp_path / "graph")
    assert (found.nodes, found.edges) == (names, {("Ana", "Bo&Li"): 0.5, ("007", "Bo&Li"): 2})


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_what_scipy_writes(kind, symmetry, read):
    matrix = kind([[3, 0.5, 0], [0.5, 0, 2], [0, 2, 0]])
    scipy.io.mmwrite(stream := io.BytesIO(), matrix, symmetry=symmetry)
    assert read(stream.getvalue()).edges == {("1", "1"): 3, ("1", "2"): 0.5, ("2", "3"): 2}


PATH = {("1", "2"): 5, ("2", "3"): 1}
MTX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    "text",
    [
        "3 2 1\n2 5\n1 5 3 1\n2 1\n",
        "% sizes and two weights\n3 2 111 2\n1 7 7 2 5\n1 7 7 1 5 3 1\n% last\n1 7 7 2 1\n",
        "*Network x\n*Vertices 3\n*Arcs\n*Edges\n1 2 5 c Red\n2 3 c Blue\n",
        "*Vertices 3\n*Matrix\n0 5 0\n5 0 1\n0 1 0\n",
        "*Vertices 3\n*Edgeslist\n2 1 3\n*Edges\n1 2 4\n",
        "% sym positive\n% 2 3 3\n1 2 5 1700000000\n2 3\n",
        '{"nodes": [{"name": "1"}, {"name": "2"}, {"name": "3", "x": NaN}],'
        '"links": [{"source": 0, "target": 1, "value": 5}, {"source": 1, "target": 2}]}',
        '{"nodes": [{"key": "1"}, {"key": "2"}, {"key": "3"}], "edges": [{"source": "1",'
        '"target": "2", "attributes": {"weight": 5}}, {"source": "2", "target": "3"}]}',
        "# by hand\ngraph [ node [ id 1 graphics [ x 1 ] ] node [ id 2 ] node [ id 3 ]"
        "edge [ source 1 target 2 weight 5 value 9 ] edge [ source 2 target 3 ] ]",
    ],
)
def test_ways_to_write_one_network(text, read):
    assert read(text).edges == PATH


def test_metis_or_an_edge_list(read, saved):
    triangle = "3 3\n2 3\n1 3\n1 2\n"
    assert len(read(triangle).edges) == 3
    assert read(triangle).noted("--format edgelist")
    assert len(read(triangle, format="edgelist").edges) == 4
    assert read(saved(triangle, ".graph")).notes == []
    assert read(saved("1 2\n2 3\n3 4\n4 1\n", ".graph")).noted("read as an edge list")


def test_two_nodes_with_one_label_stay_two(read):
    found = read('*Vertices 4\n1 "a"\n2 "a"\n3 "a#2"\n4 "a"\n*Edges\n1 2\n3 4\n')
    assert found.nodes == ["a", "a#3", "a#2", "a#4"]
    assert found.document.network.attributes == {"label": ["a", "a", "a#2", "a"]}
    assert found.noted("suffix")


def test_attributes_keep_their_types(read):
    graph = nx.path_graph(2)
    graph.nodes[0].update(size=1.5, group=3, core=True, town="Zürich")
    for write in (nx.generate_graphml, nx.generate_gexf):
        assert read("\n".join(write(graph))).document.network.attributes == {
            "size": [1.5, None],
            "group": [3, None],
            "core": [True, None],
            "town": ["Zürich", None],
        }


def test_a_pajek_project_keeps_its_partitions(read):
    text = "*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition camp\n*Vertices 2\n4\n5\n"
    assert read(text).document.network.attributes == {"camp": ["4", "5"]}


def test_the_weight_can_be_chosen(read, refusal):
    text = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 calls 4 ] ]"
    assert read(text).noted("--weight can choose from 'calls'")
    assert read(text, weight="calls").edges == {("1", "2"): 4}
    assert "there are 'calls'" in refusal(text, weight="mails")
    assert "gml files have none" in refusal(text, source="a")


@pytest.mark.parametrize(
    ("text", "format", "words"),
    [
        ("1000000000 1\n2\n1\n", "metis", "more than the limit of 10,000,000"),
        ("3 2\n2\n1 3\n", "metis", "line 1: the header promises 2 edges"),
        ("3 2\n2 3\n1\n2\n", "metis", "line 2: node 3 does not list this node back"),
        ("2 1\n2\n5\n", "metis", "line 3: '5' is not a node from 1 to 2"),
        ("*Vertices 1000000000\n*Edges\n1 2\n", None, "line 1: 1,000,000,000 nodes"),
        ("*Vertices\n*Edges\n1 1000000000\n", None, "1,000,000,000 nodes"),
        ("*Vertices 2\n*Edges\n0 1\n", None, "line 3: '0' is not a node from 1 to 2"),
        ("*Vertices 2\n*Edges\n1 2 -1\n", None, "line 3: the edge from '1' to '2' has the"),
        (MTX + "1000000000 1000000000 1\n1 2 1\n", None, "1,000,000,000 nodes"),
        (MTX + "3 3 2\n1 2 1\n", None, "line 2: 2 entries are promised, but 1 follow"),
        (MTX.replace("real", "complex"), None, "line 1: expected the banner"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", None, "line 3: two nodes have the id '1'"),
        (
            "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]",
            None,
            "line 2: an edge ends at '2'",
        ),
        ("graph [ node [ id 1 ]", None, "cut off"),
        ("graph [ " + "a [ " * 100, None, "nest deeper"),
        ("<graphml>" + "<a>" * 100, None, "nest deeper"),
        ("<graphml>\n<graph>", None, "line 2: the XML is damaged or cut off"),
        ("<graphml><graph><hyperedge/></graph></graphml>", None, "hyperedge"),
        ('<!DOCTYPE a [<!ENTITY a "aa">]><graphml>&a;</graphml>', None, "not expanded"),
        ('<!DOCTYPE a [<!ENTITY a SYSTEM "other.xml">]><gexf>&a;</gexf>', None, "not expanded"),
        ("<!DOCTYPE html><html></html>", None, "not XML about 'html'"),
        ('{"nodes": [' + "[" * 100_000, None, "JSON"),
        ('{"nodes": [{"id": 1}]}', None, "neither 'edges' nor 'links'"),
        ("[[1, 2], [2, 3]]", None, "this JSON is a list"),
        ("digraph G {\na -> b\n}", None, "Graphviz"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_is_refused(text, format, words, refusal):
    assert words in refusal(text, format=format)
