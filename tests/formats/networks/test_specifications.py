"""What a format's specification says, beyond what the usual writers use."""

import io
import json
import zipfile

import openpyxl
import pytest

from tests.formats.support import written, zipped

MIXED = {("a", "b"): 1, ("b", "c"): 1, ("c", "b"): 1}
NODES = '<node id="a"/><node id="b"/><node id="c"/>'


def node_link(first, second, **top):
    edges = [{"source": "a", "target": "b"} | first, {"source": "b", "target": "c"} | second]
    return json.dumps({"nodes": [{"key": key} for key in "abc"], "edges": edges} | top)


@pytest.mark.parametrize(
    "text",
    [
        node_link({}, {"undirected": True}),
        node_link({"directed": True}, {}, directed=False),
        'graph [ node [ id "a" ] node [ id "b" ] node [ id "c" ] '
        'edge [ source "a" target "b" directed 1 ] edge [ source "b" target "c" ] ]',
        '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"><graph '
        'edgedefault="undirected"><node id="c"/><edge source="b" target="c"/></graph></node>'
        '<edge source="a" target="b"/></graph></graphml>',
        f'<gexf><graph defaultedgetype="directed"><nodes>{NODES}</nodes><edges><edge source="a" '
        'target="b"/><edge source="b" target="c" type="mutual"/></edges></graph></gexf>',
    ],
)
def test_each_edge_has_its_own_direction(text, read):
    assert read(text).edges == MIXED


def test_elements_of_other_namespaces_are_no_nodes(read):
    others = '<x:node id="x"/><node xmlns="urn:y" id="y"/><data key="k"><node id="z"/></data>'
    text = f'<graphml xmlns="urn:g" xmlns:x="urn:x"><graph>{others}{NODES}'
    assert read(text + '<edge source="a" target="b"/></graph></graphml>').nodes == list("abc")


def test_the_latest_dynamic_weight_counts(read):
    values = (
        '<attvalue for="weight" value="3" start="10"/><attvalue for="weight" value="2" start="9"/>'
    )
    text = f"""<gexf><graph><attributes class="edge" mode="dynamic">
        <attribute id="weight" title="Weight" type="float"/></attributes><nodes>{NODES}</nodes>
        <edges><edge source="a" target="b" weight="9"><attvalues>{values}</attvalues></edge>
        <edge source="b" target="c" weight="5"/></edges></graph></gexf>"""
    assert read(text).edges == {("a", "b"): 3, ("b", "c"): 5}


def test_a_dynamic_konect_network_is_its_last_state(read):
    changes = " dynamic\n1 2 +1 1\n2 1 -1 2\n2 3 +1 3\n2 3 -1 4\n2 3 +1 5\n"
    assert read("% sym" + changes).edges == {("2", "3"): 1}
    assert read("% asym" + changes).edges == {("1", "2"): 1, ("2", "3"): 1}


@pytest.mark.parametrize(
    "links",
    [
        "*Edges\na b\nb -3",
        "*Links\n1 2 [1-5]\n2 3 1 [2]",
        '*Edges :1 "x"\n1: 1 2\n*Note\nhi\n*Edges\n2 3',
    ],
)
def test_variants_of_pajek(links, read):
    found = read(f"A title\n*Vertices 3\n1 a\n2 b\n3 &#x63;\n{links}\n")
    assert found.edges == {("a", "b"): 1, ("b", "c"): 1}


def test_an_unknown_section_of_pajek_may_not_hide_edges(refusal):
    assert "line 4: Pajek has no section '*Arks'" in refusal("*Vertices 3\n*Edges\n1 2\n*Arks\n2 3")


def workbook(cell, saved=None):
    """Two edges, one of which has a formula in the given cell, with a value that is saved."""
    book = openpyxl.Workbook()
    for row in (["source", "target", "weight", "note"], ["a", "b", 2, "x"], ["b", "c", 3, "y"]):
        book.active.append(row)
    book.active[cell] = "=1+4"
    archive = zipfile.ZipFile(io.BytesIO(written(book.save)))
    files = {name: archive.read(name).decode() for name in archive.namelist()}
    if saved is not None:
        files = {name: text.replace("<v />", f"<v>{saved}</v>") for name, text in files.items()}
        files = {name: text.replace("<v></v>", f"<v>{saved}</v>") for name, text in files.items()}
    return zipped(files)


def test_a_formula_counts_as_its_saved_value(read, refusal):
    assert read(workbook("C2", saved=5)).edges == {("a", "b"): 5, ("b", "c"): 3}
    for data in (workbook("C2"), workbook("A2"), workbook("C2", saved=0)):
        assert "line 2: a formula has no saved value" in refusal(data)
    assert read(workbook("D2")).edges == {("a", "b"): 2, ("b", "c"): 3}
    assert read(workbook("C2"), unweighted=True).edges == {("a", "b"): 1, ("b", "c"): 1}
