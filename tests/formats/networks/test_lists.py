"""Adjacency lists, SIF, LGL, TGF, DIMACS and Cytoscape's JSON, with no file name to go by."""

import json

import igraph
import networkx as nx
import pytest

from tests.formats.support import table

CLUB = nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges), lambda node: str(node + 1))
EDGES = {tuple(sorted(edge)): 1 for edge in CLUB.edges}
CYTOSCAPE = nx.cytoscape_data(CLUB)
WRITTEN = {
    "adjlist": nx.generate_adjlist(CLUB),
    "adjlist with commas": nx.generate_adjlist(CLUB, ","),
    "adjlist from both ends": [f"{u}: {', '.join(CLUB[u])}" for u in CLUB],
    "sif": [f"{u}\tinteracts with\t{v}" for u, v in CLUB.edges] * 2,
    "sif with lists": [line.replace(" ", " pp ", 1) for line in nx.generate_adjlist(CLUB)],
    "tgf": [*(f"n{u} {u}" for u in CLUB), "#", *(f"n{u} n{v} knows" for u, v in CLUB.edges)],
    "dimacs": ["c club", "p edge 34 78", "n 1 5", *(f"e {u} {v}" for u, v in CLUB.edges)],
    "dimacs both ways": ["p col 34 156", *(f"e {u} {v}" for u, v in CLUB.to_directed().edges)],
    "dimacs of PACE": ["p cep 34 78", *(f"{u} {v}\nc next" for u, v in CLUB.edges)],
    "cyjs": [json.dumps(CYTOSCAPE)],
    "cyjs of elements": [json.dumps(CYTOSCAPE["elements"])],
    "cyjs as a list": [
        json.dumps([*CYTOSCAPE["elements"]["edges"], *CYTOSCAPE["elements"]["nodes"]])
    ],
}
WRITTEN = {kind: "\n".join(lines) + "\n" for kind, lines in WRITTEN.items()}


@pytest.mark.parametrize("kind", WRITTEN)
def test_ways_to_write_one_network(kind, read):
    for format in (None, kind.split()[0]):
        found = read(WRITTEN[kind], format=format)
        assert (found.edges, len(found.nodes)) == (EDGES, 34)
        assert not found.document.problem.directed


@pytest.mark.parametrize("weights", [None, "weight"])
def test_what_igraph_writes_as_lgl(weights, read, tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2)], n=4, edge_attrs={"weight": [0.5, 2]})
    graph.vs["name"] = ["a", "b", "c", "alone"]
    graph.write_lgl(str(tmp_path / "graph"), weights=weights)
    found = read(tmp_path / "graph")
    assert sorted(found.nodes) == ["a", "alone", "b", "c"]
    assert list(found.edges.values()) == ([0.5, 2] if weights else [1, 1])


def test_directions_and_weights(read):
    arcs = read("p sp 3 2\na 1 2 5\na 3 2 1\n")
    assert arcs.document.problem.directed and arcs.edges == {("1", "2"): 5, ("3", "2"): 1}
    assert read("1 a\n2 b c\n#\n1 2 2.5\n").edges == {("a", "b c"): 2.5}
    lists = "a b c\nb a\nc\n"
    assert read(lists, directed=True).edges == {("a", "b"): 1, ("a", "c"): 1, ("b", "a"): 1}
    assert read(lists).edges == {("a", "b"): 1, ("a", "c"): 1}
    assert read(lists).noted("--directed")
    assert read("a pp b\na pd b\nc\n").edges == {("a", "b"): 2}


def test_a_file_name_settles_what_the_content_cannot(read, saved):
    assert read(saved("1 2 3\n2 3 4\n", ".adjlist")).edges.keys() >= {("1", "3"), ("2", "4")}
    assert read(saved("a binds x\nb blocks y\n", ".SIF")).nodes == ["a", "x", "b", "y"]
    assert read(saved("# a\nb\nc\n", ".lgl")).nodes == ["a", "b", "c"]


@pytest.mark.parametrize(
    "text", ["# one\n1 2\n# two\n2 3\n3 1\n", "1 2\n2 3\n#\n3 1\n", "# edges\n1 2\n2 3\n3 1\n"]
)
def test_comments_do_not_make_another_format(text, read):
    assert read(text).edges == {("1", "2"): 1, ("2", "3"): 1, ("1", "3"): 1}


@pytest.mark.parametrize(
    ("text", "format", "words"),
    [
        ("p edge 3 3\ne 1 2\ne 2 3\n", None, "line 1: the header promises 3 edges"),
        ("p edge 2 1\ne 1 3\n", None, "line 2: '3' is not a node from 1 to 2"),
        ("p edge 1000000000 1\ne 1 2\n", None, "1,000,000,000 nodes"),
        ("1 a\n2 b\n#\n1 2\n2 3\n", None, "line 5: an edge ends at '3'"),
        ("a pp\n", "sif", "line 1: expected a node, a kind"),
        ("a b\n", "lgl", "line 1: expected '# NAME'"),
        ('{"elements": {"nodes": [1]}}', None, "not Cytoscape's JSON"),
    ],
)
def test_a_fault_is_refused(text, format, words, refusal):
    assert words in refusal(text, format=format)


def test_pace_instances_have_their_counts(benchmarks, read):
    for row in table(benchmarks / "pace.tsv")[::5]:
        assert len(read(benchmarks / "pace" / row["file"]).edges) == int(row["edges"])
