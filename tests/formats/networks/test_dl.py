"""UCINET's DL."""

import igraph
import pytest

from tests.formats.support import offered

PATH = {("a", "b"): 2, ("b", "c"): 1}
LABELS = "labels:\na,b,c\n"


@pytest.mark.parametrize(
    "text",
    [
        f"dl n=3\n{LABELS}data:\n0 2 0\n2 0 1\n0 1 0\n",
        f"DL N = 3, FORMAT = FULLMATRIX DIAGONAL PRESENT\r\n{LABELS}DATA: 0,2,0,2\r\n0 1 0 1 0",
        'DL\nN=3\nROW LABELS:\n"a"\n"b"\n"c"\nCOLUMN LABELS:\nA\nB\nC\nLEVEL LABELS:\n"Page 1"\n'
        "DATA:\n1E38 2 0\n2 . 1\n0 1 NA\n",
        f"dl n=3 diagonal absent {LABELS}data:\n2 0\n2 1\n0 1\n",
        f"dl n 3 format lowerhalf\n{LABELS}data:\n0\n2 0\n0 1 0\n",
        f"dl n=3 format=lh diagonal=absent\n{LABELS}data:\n2\n0 1\n",
        f"dl n=3 format=upperhalf\n{LABELS}data:\n0 2 0\n0 1\n0\n",
        "dl n=3 format=uh diagonal absent labels embedded\ndata:\na b c\na 2 0\nb 1\nc\n",
        "dl n=3 format=lh diagonal absent row labels embedded\ndata:\na\nb 2\nc 0 1\n",
        "dl n=3\nlabels embedded:\ndata:\n  c a b\na 0 0 2\nb 1 2 0\nc 0 0 1\n",
        "dl n=3 col labels embedded data:\na b c\n0 2 0\n2 0 1\n0 1 0\n",
        f"dl n=3 format=edgelist1\n{LABELS}data:\n1 2 2\n2 1 2\n2 3\n3 2\n",
        "dl\nformat=el1\nlabels embedded\ndata:\na b 2\nB A 2\n'b' \"c\"\nc b 1.0\n",
        f"dl n=3 format=nodelist1\n{LABELS}data:\n1 2 2\n2 1 1 3\n3 2\n",
        "dl n=3 format=nodelist1 labels embedded data:\na b b\nb a a c\nc b\n",
        f"dl n=3 format=nodelist1b\n{LABELS}data:\n2 2 2\n3 1 1 3\n1 2\n",
    ],
)
def test_one_mode(text, read):
    found = read(text)
    assert (found.nodes, found.edges) == (list("abc"), PATH)
    assert not found.document.problem.directed


@pytest.mark.parametrize(
    "text",
    [
        "dl nr=2, nc=3\nrow labels:\np q\ncol labels:\nx y z\ndata:\n1 1 0\n0 1 1\n",
        "dl nr=2 nc=3 labels embedded data:\nx y z\np 1 1 0\nq 0 1 1\n",
        "dl nr=2 nc=3 format=edgelist2 labels embedded data:\np x\np y\nq y\nq z\n",
        "dl nr=2 nc=3 format=nodelist2\nlabels:\np q x y z\ndata:\n1 1 2\n2 2 3\n",
        "dl n=5 format=edgelist1\nlabels:\np q x y z\ndata:\n1 3\n1 4\n2 4\n2 5\n",
    ],
)
def test_two_modes(text, read):
    found = read(text, bipartite=True)
    assert found.nodes == list("pqxyz")
    assert found.edges == dict.fromkeys(map(tuple, ["px", "py", "qy", "qz"]), 1)
    assert read(text, directed=False).edges == found.edges


@pytest.mark.parametrize(
    "text",
    [
        "DL n=4\nformat=fullmatrix\nlabels:\na,b,c,d\ndata:\n0 1 1 0\n0 0 1 0\n1 0 0 0\n0 0 0 0\n",
        "DL n=4\nformat = edgelist1\nlabels embedded:\ndata:\na b 2\nc a 1\nb d 0.5\n",
        "DL n=4\nformat = nodelist1\nlabels:\na,b,c,d\ndata:\n1 2 3\n2 1\n4 3\n",
    ],
)
def test_as_igraph_reads_it(text, read, saved):
    graph = igraph.Graph.Read_DL(str(saved(text)))
    names = graph.vs["name"]
    expected = {
        (names[e.source], names[e.target]): e.attributes().get("weight", 1) for e in graph.es
    }
    found = read(text)
    assert (found.nodes, found.edges) == (names, expected)
    assert found.document.problem.directed


def test_counted_nodes_without_edges_stay(read):
    text = "dl n=4 format=el1 labels embedded data:\n2 x\n"
    assert read(text).nodes == ["2", "x", "1", "3"]


@pytest.mark.parametrize(
    "text",
    [
        "dl n=2 nm=2\nmatrix labels:\nwork,lunch\ndata:\n0 1\n1 0\n\n0 3\n0 0\n",
        "dl n=2 nm=2 matrix labels embedded data:\nwork\n0 1\n1 0\nlunch\n0 3\n0 0\n",
        "dl n=2 nm=2 format=el1\nlevel labels:\nwork\nlunch\ndata:\n1 2\n2 1\n!\n1 2 3\n!\n",
    ],
)
def test_several_matrices(text, read, refusal):
    message = refusal(text)
    assert read(text, **offered(message)).layers == [("work", "1>2 2>1"), ("lunch", "1>2*3")]
    assert "--weight 'work'" in message
    assert read(text, weight="work").edges == {("1", "2"): 1}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n", "calls for 9 values and labels, but 6 follow"),
        ("dl n=9000000\ndata:\n0 1\n", "but 2 follow"),
        ("dl n=2\nlabels:\nBo Li, Cy\ndata:\n0 1 1 0", "lists 3 labels where it counts 2"),
        ("dl n=2 format=blockmatrix\ndata:\n", "format 'blockmatrix' is not read"),
        ("dl n=2\ndatafile x.txt\n", "line 2: expected a phrase"),
        ("dl n=2 format=el1\ndata:\n1 3\n", "line 3: '3' is no node's number from 1 to 2"),
        ("dl n=2 format=el1\ndata:\na b\n", "write 'labels embedded'"),
        ("dl n=2 format=el1 labels embedded\ndata:\na b\nb c\n", "line 4: 'c' is one node more"),
        ("dl n=2 nm=2 format=el1\ndata:\n1 2\n", "counts 2 matrices, and the data have 1"),
        ("dl n=2\nrow labels:\na b\ncol labels:\nb a\ndata:\n0 1 0 0", "different labels"),
        ("dl n=2\n", "no line 'data:'"),
    ],
)
def test_a_fault_is_refused(text, words, refusal):
    assert words in refusal(text)
