"""Formats that are refused by name."""

import pickle

import igraph
import networkx as nx
import pytest

CLUB = nx.karate_club_graph()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (nx.to_graph6_bytes(CLUB, header=False), "read_graph6"),
        (nx.to_graph6_bytes(nx.path_graph(70), header=False), "read_graph6"),
        (nx.to_sparse6_bytes(CLUB, header=False), "read_sparse6"),
        ("\n".join(nx.generate_multiline_adjlist(CLUB)), "multiline adjacency list"),
        (pickle.dumps([1]), "pickle"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        ("<http://a> <http://b> <http://c> .\n", "RDF"),
        ("*node data\nID\na\n", "VNA"),
        ("| a | b |\n|---|---|\n| c | d |\n", "Markdown"),
        (str(list(CLUB.edges)), "Python list"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_it_is_named(content, name, refusal):
    assert name in refusal(content)


@pytest.mark.parametrize(("format", "name"), [("dot", "Graphviz"), ("leda", "LEDA")])
def test_what_igraph_writes_is_named(format, name, refusal, tmp_path):
    edge = igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "b"]}, edge_attrs={"weight": [1]})
    edge.write(str(tmp_path / "edge"), format=format)
    assert name in refusal(tmp_path / "edge")
