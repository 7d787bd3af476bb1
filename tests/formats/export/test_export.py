"""Every target is read back by another library, and by modmax's own readers."""

import csv
import io
import re

import igraph
import networkx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from modmax.base.errors import InputError, ModmaxWarning
from modmax.base.labels import by_size
from modmax.document.document import Partition, Split, Tree, new_document
from modmax.export import export, table
from modmax.formats.load import load
from modmax.formats.options import Posing
from modmax.formats.partitions.partition import read_partition
from modmax.problem.network import Network, Problem

pytestmark = pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")

NAMES = ["007", "a <b> & 'c'", 'tab\tand "quote"', "two\r\nlines\\", "=1+1", " é,;"]
COMMUNITY = [0, 0, 1, 1, 0, 2]
ATTRIBUTES = {
    "age": [1, 2, None, 4, 5, 6],
    "height": [1.5, 2, 3.0, 4.0, 5.0, 1e-9],
    "member": [True, False, True, True, False, True],
    "<note>": ["x & y", "\tz", "1", "é", "\r", "]]>"],
}


def ring(names=NAMES, membership=COMMUNITY, attributes=ATTRIBUTES, **problem):
    network = Network(names, [0, 0, 1, 2, 3, 4], [1, 5, 2, 3, 4, 4], WEIGHTS, attributes)
    partitions = [Partition(0.0, "hand", membership), Partition(0.0, "hand", [0] * len(names))]
    return replace(new_document(network, Problem(**problem)), partitions=partitions)


WEIGHTS = [1.0, 0.1, 2.5, 1e-20, 3e22, 1 / 3]
READERS = {"graphml": networkx.read_graphml, "gexf": networkx.read_gexf}


def read_back(document, to):
    return READERS[to](io.BytesIO(export(document, to)))


def test_tsv_and_groups_have_one_line_for_each_node_and_community():
    plain = ring(["a", "b\tc", "d\\", "e\n", "f", "g"])
    assert export(plain) == b"a\t0\nb\\tc\t0\nd\\\\\t1\ne\\n\t1\nf\t0\ng\t2\n"
    assert export(plain, "groups") == b"a\tb\\tc\tf\nd\\\\\te\\n\ng\n"
    assert export(plain, "groups", nth=2).count(b"\n") == 1


def test_csv_starts_no_cell_as_a_formula():
    names = ["=A1", "+1", "-1", "@x", "\tx", "\rx", "'=x", "'x", 'a,"b"\n']
    text = export(ring(names, [0] * 9), "csv").decode()
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    assert header == ["name", "community"]
    assert rows == [[f"'{name}", "0"] for name in names[:7]] + [[name, "0"] for name in names[7:]]


def test_clu_counts_from_one():
    assert export(ring(), "clu") == b"*Vertices 6\n1\n1\n2\n2\n1\n3\n"


@pytest.mark.parametrize("to", READERS)
@pytest.mark.parametrize("directed", [False, True])
def test_networkx_reads_names_weights_and_attributes(to, directed):
    document = ring(directed=directed)
    graph, network = read_back(document, to), document.network
    assert (list(graph), graph.is_directed(), graph.size()) == (NAMES, directed, 6)
    for title, values in {**ATTRIBUTES, "community": COMMUNITY}.items():
        assert [graph.nodes[name].get(title) for name in NAMES] == values
    ends = zip(network.source, network.target, strict=True)
    assert [graph[NAMES[u]][NAMES[v]]["weight"] for u, v in ends] == WEIGHTS


def test_igraph_reads_graphml(tmp_path):
    names = ["007", "a <b>", "two\nlines", "é", "e", "f"]
    (tmp_path / "out.graphml").write_bytes(export(ring(names), "graphml"))
    graph = igraph.Graph.Read_GraphML(str(tmp_path / "out.graphml"))
    assert (graph.vs["id"], graph.vs["community"], graph.es["weight"]) == (
        names,
        COMMUNITY,
        WEIGHTS,
    )


@pytest.mark.parametrize("to", READERS)
def test_an_attribute_named_community_is_kept(to):
    attributes = {"community": list("abcdef"), "original_community": list("uvwxyz")}
    with pytest.warns(ModmaxWarning, match="original_original_community"):
        last = read_back(ring(attributes=attributes), to).nodes[NAMES[-1]]
    assert last["community"] == 2
    assert (last["original_community"], last["original_original_community"]) == ("z", "f")


@pytest.mark.parametrize("to", READERS)
def test_characters_that_xml_forbids_are_spelt_out(to):
    with pytest.warns(ModmaxWarning, match="control characters"):
        assert "a\\u0007" in read_back(ring(["a\a", *"bcdef"]), to)
    with pytest.raises(InputError, match="two names would be the same"):
        export(ring(["a\a", "a\\u0007", *"cdef"]), to)


@pytest.mark.parametrize("to", READERS)
def test_a_bipartite_network_keeps_its_sides(to, tmp_path):
    network = Network(list("abc"), [1, 1], [0, 2], [1.0, 2.0])
    document = new_document(network, Problem(bipartite=True))
    document = replace(document, partitions=[Partition(0.0, "hand", [0, 0, 0])])
    (tmp_path / "out").write_bytes(export(document, to))
    assert load(tmp_path / "out", posing=Posing(bipartite=True)).fingerprint == document.fingerprint


def test_newick_nests_the_splits_and_quotes_names():
    tree = Tree([Split(0, 0.25), Split(2, 1e-05)], [1, 1, 3, 3, 1, 4])
    document = replace(ring(["a", "it's", "(c:1);", "d_e", "f\n", "g"]), tree=tree)
    expected = b"(('a','it''s','f\\n'),(('(c:1);','d_e'),('g'))1e-05)0.25;\n"
    assert export(document, "newick") == expected


def test_newick_writes_a_tree_deeper_than_the_stack():
    depth = 5000
    splits = [Split(2 * index, 0.5) for index in range(depth)]
    tree = Tree(splits, [*range(1, 2 * depth, 2), 2 * depth])
    names = [str(node) for node in range(depth + 1)]
    text = export(replace(ring(names), tree=tree), "newick").decode()
    assert re.findall(r"'(\d+)'", text) == names
    assert text.endswith(")0.5" * depth + ";\n")


@pytest.mark.parametrize(
    ("document", "to", "nth", "message"),
    [
        (replace(ring(), partitions=[]), "tsv", 1, "no partition to export; modmax-solve"),
        (ring(), "newick", 1, "modmax-cut adds one"),
        (ring(), "newick", 2, "leave it out"),
        (ring(), "tsv", 3, "holds 2 partitions"),
        (ring(), "tsv", 0, "counted from 1"),
        (ring(), "xls", 1, "one of tsv, csv"),
    ],
)
def test_what_is_missing_is_named(document, to, nth, message):
    with pytest.raises(InputError, match=message):
        export(document, to, nth)


# A byte-order mark is left out, since readers drop it from the start of a file.
LEGAL_IN_XML = st.characters(
    min_codepoint=32, exclude_categories=["Cs", "Cn"], exclude_characters="\ufeff"
)
AWKWARD = st.one_of(
    st.text(st.sampled_from("01an \t\n\r\\'\",;=-#%*<&\x85\u2028"), min_size=1, max_size=4),
    st.text(LEGAL_IN_XML, min_size=1, max_size=4),
    st.sampled_from(["NA", "name", "community", "1.0", "*Vertices 6"]),
)
SIX_NAMES = st.lists(AWKWARD, min_size=6, max_size=6, unique=True)


@pytest.mark.slow
@pytest.mark.parametrize("to", ["tsv", "csv", "groups", "clu", "nodes"])
@settings(max_examples=60)
@given(SIX_NAMES, st.lists(st.integers(0, 3), min_size=6, max_size=6))
@example(list("012345"), [0, 0, 1, 1, 2, 2])
def test_modmax_reads_the_partition_back(tmp_path_factory, to, names, labels):
    path, membership = tmp_path_factory.getbasetemp() / f"partition.{to}", by_size(labels).tolist()
    document = ring(names, membership)
    path.write_bytes(export(document, to))
    assert by_size(read_partition(str(path), document)).tolist() == membership


@pytest.mark.slow
@pytest.mark.parametrize("to", READERS)
@settings(max_examples=60)
@given(SIX_NAMES, st.booleans())
def test_modmax_reads_the_network_back(tmp_path_factory, to, names, directed):
    path, document = (
        tmp_path_factory.getbasetemp() / f"network.{to}",
        ring(names, directed=directed),
    )
    path.write_bytes(export(document, to))
    again = load(path)
    assert (again.network.nodes, again.fingerprint) == (names, document.fingerprint)
    assert again.network.attributes == {"community": COMMUNITY, **ATTRIBUTES}


@pytest.mark.parametrize("separator", ["\t", ","])
@pytest.mark.parametrize("to", ["nodes", "communities", "links"])
def test_a_table_has_a_header_and_no_text_that_a_spreadsheet_would_run(to, separator):
    names = ["=A1", '"=A1"', "a,=A1", "a\t=A1", "a\n@x", "-1"]
    document = ring(names, attributes={"=title": ["+x", -1, -0.5, None, True, ""]})
    text = export(document, to, separator=separator).decode()
    header, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    columns = table(document, to)
    assert [title.removeprefix("'") for title in header] == list(columns)
    for cells, values in zip(zip(*rows, strict=True), columns.values(), strict=True):
        for cell, value in zip(cells, values, strict=True):
            if isinstance(value, str):
                assert cell.removeprefix("'") == value and not cell.startswith(tuple("=+-@"))
            elif type(value) in (int, float):
                assert float(cell) == value
    assert not any(title.startswith("=") for title in header)


def test_every_export_is_also_a_table():
    document = replace(ring(), tree=Tree([Split(0, 0.25)], [1, 1, 2, 2, 1, 2]))
    assert table(document, "clu") == {"name": NAMES, "community": COMMUNITY}
    assert table(document, "newick") == {
        "cluster": [0],
        "first": [1],
        "second": [2],
        "gain": [0.25],
    }
    edges = table(document, "gexf")
    assert [column[1] for column in edges.values()] == [NAMES[0], NAMES[5], 0.1, 0, 2]
