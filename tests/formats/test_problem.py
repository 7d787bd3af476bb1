"""Directions, sides, signs and constraints."""

import pytest

from modmax.formats.assemble import assemble
from modmax.formats.draft import Draft
from modmax.formats.options import Posing, Reading

PATH = "a b\nb c\nc d\n"


@pytest.mark.parametrize(
    "text",
    [
        "# Directed graph: votes\n1 2\n2 1\n2 3\n",
        "% asym unweighted\n1 2\n2 1\n2 3\n",
        "Source,Target,Type\n1,2,Undirected\n2,3,Directed\n",
        "*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n",
    ],
)
def test_a_file_may_declare_directions(text, read):
    found = read(text)
    assert found.edges == {("1", "2"): 1, ("2", "1"): 1, ("2", "3"): 1}
    assert found.noted("--undirected")
    assert not read(text, directed=True).noted("--undirected")
    assert read(text, directed=False, unweighted=True).edges == {("1", "2"): 1, ("2", "3"): 1}


@pytest.mark.parametrize(
    "text",
    [
        "a x\na y\nb y\n",
        ",x,y\na,1,1\nb,0,1\n",
        '*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Edges\n3 1\n1 4\n2 4\n',
        '*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Matrix\n1 1\n0 1\n',
        '{"nodes": [{"id": "x", "type": true}, {"id": "y", "type": true},'
        '{"id": "a", "type": false}, {"id": "b", "type": false}], "links": [{"source": "x",'
        '"target": "a"}, {"source": "a", "target": "y"}, {"source": "y", "target": "b"}]}',
    ],
)
def test_edges_point_at_the_second_side(text, read):
    assert read(text, bipartite=True).edges == {("a", "x"): 1, ("a", "y"): 1, ("b", "y"): 1}


def test_one_name_on_both_sides_is_two_nodes(read):
    assert read("1 1\n1 2\n", bipartite=True).nodes == ["1", "1#2", "2"]
    found = read("% bip unweighted\n1 1\n1 2\n")
    assert found.nodes == ["1", "1#2", "2"]
    assert found.noted("--bipartite")


def test_sides_must_be_known_and_respected(refusal):
    assert "needs the two sides" in refusal("*Vertices 2\n*Edges\n1 2\n", bipartite=True)
    assert "line 3: the edge" in refusal("*Vertices 3 2\n*Edges\n1 2\n", bipartite=True)


def test_signs(read):
    text = "a b 3\nb c -2\nc d 1\nd c -1\n"
    assert read(text, signed=True).edges == {("a", "b"): 3, ("b", "c"): -2}
    assert read(text, signed=True, unweighted=True).edges == {("a", "b"): 1, ("b", "c"): -1}


@pytest.mark.parametrize(
    "text", ["b a\nc d\na b\n", "# why\nc,d\n\na,b\n", "from\tto\na\tb\nd\tc\n"]
)
def test_pairs_from_a_file(text, read, saved):
    assert read(PATH, together=saved(text)).document.problem.together == [(0, 1), (2, 3)]


def test_pairs_from_python(read):
    assert read(PATH, apart=[("d", "a")]).document.problem.apart == [(0, 3)]


def test_faulty_pairs(refusal, saved):
    assert "line 2: the network has no node named 'z'" in refusal(PATH, apart=saved("a b\na z\n"))
    assert "line 2: 3 names where a pair" in refusal(PATH, apart=saved("a b\na b c\n"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"communities": 3, "max_communities": 2}, "conflicts"),
        ({"directed": True, "bipartite": True}, "leave out --directed"),
        ({"weight": "3", "unweighted": True}, "contradict"),
    ],
)
def test_an_ill_posed_problem(options, words, refusal):
    assert words in refusal(PATH, **options)


def test_a_draft_keeps_its_node_order():
    draft = Draft(names=["z", "lone", "a"], source=[2], target=[0], weight=[2])
    network = assemble(draft, Reading(), Posing()).network
    assert (network.nodes, network.source, network.target) == (draft.names, [0], [2])
