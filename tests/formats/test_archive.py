"""Zip archives."""

import gzip

import pytest

from modmax.formats.document.codec import encode
from tests.formats.support import offered, zipped

GML = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"


@pytest.mark.parametrize(
    "files",
    [
        {"data/": "", "data/x.txt": "1 2", "__MACOSX/._x.txt": "\0", "README.txt": "a b"},
        {"x.gml": GML, "x.txt": "The file x.gml holds a network"},
        {"x.txt.gz": gzip.compress(b"1 2")},
        {"x_edges.csv": "1,2", "gprops.csv": "name,x", "other.csv": "a,b"},
        {"citation.csv": "1,2", "CITATION.cff": "a b", "LICENSE-2.0.txt": "a b"},
        {"citation.txt": "1 2"},
        {"citation_network.txt": "1 2", "CITATION": "a b"},
        {"licenses.csv": "1,2", "readme": "a b"},
        {"net.txt": "1 2", "CITATION.txt": "Please cite us"},
    ],
)
def test_the_one_network_is_found(files, read):
    assert read(zipped(files)).edges == {("1", "2"): 1}


def test_a_member_that_is_left_out_is_named(read):
    found = read(zipped({"edges.csv": "1,2", "citations.csv": "3,4", "citation.txt": "5 6"}))
    assert found.noted("and not 'citations.csv', 'citation.txt'")


def test_members_as_layers(read, refusal):
    files = {
        "work_edges.csv": "1,2",
        "lunch_edges.csv": "2,3",
        "nodes.csv": "id,name\n1,a\n2,b\n3,c",
    }
    found = read(zipped(files), **offered(refusal(zipped(files))))
    assert found.layers == [("work_edges", "a-b"), ("lunch_edges", "b-c")]


def test_a_zipped_document(read):
    document = read("a b\n").document
    assert read(zipped({"result.json": encode(document)})).document == document


def test_a_table_of_nodes_gives_order_names_and_attributes(read):
    nodes = "Id,Label,camp\n7,Cy,x\n5,Ann,x\n6,Bo,\n"
    found = read(zipped({"Nodes.csv": nodes, "Edges.csv": "Source,Target,Weight\n5,6,2\n"}))
    assert (found.nodes, found.edges) == (["Cy", "Ann", "Bo"], {("Ann", "Bo"): 2})
    assert found.document.network.attributes == {"camp": ["x", "x", None]}


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.csv": "1,2", "b.csv": "3,4"}, "holds 'a.csv', 'b.csv'; unpack it"),
        ({"citations.txt": "1 2", "net.txt": "3 4"}, "holds 'citations.txt', 'net.txt'; unpack"),
        ({"README": "hello"}, "holds no network"),
        ({"edges.csv": "1,2", "nodes.csv": "id,name\n1,a\n"}, "nodes.csv: the edges end at '2'"),
        ({"edges.csv": "1,2", "nodes.csv": "id\n1\n2\n1\n"}, "line 4: two nodes have the id '1'"),
        ({"mimetype": "x", "content.xml": "<a/>"}, "OpenDocument"),
    ],
)
def test_a_fault_is_refused(files, words, refusal):
    assert words in refusal(zipped(files))
