import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from modmax.base.errors import InputError, ModmaxWarning
from modmax.base.labels import by_size
from modmax.export import export
from modmax.formats.assemble import assemble
from modmax.formats.draft import Draft
from modmax.formats.names import escape, unescape
from modmax.formats.options import Posing, Reading
from modmax.formats.partitions.partition import read_partition, read_truth
from modmax.record.results import scored

pytestmark = pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")

AWKWARD = st.text("nt01 #%\"'\\,;\t\n\r=-é*", min_size=1, max_size=4) | st.sampled_from(
    ["name", "community", "*Vertices 2", "Id"]
)


def on(names, **attributes):
    draft = Draft(names=names, source=[0], target=[1], attributes=attributes)
    return assemble(draft, Reading(), Posing())


@pytest.fixture(scope="module")
def document():
    return on(["a", "Bo Li", "c", "7"], gt=["x", "x", "y", "y"], half=[1, None, 2, 2])


@given(AWKWARD)
def test_escapes_can_be_undone(name):
    assert unescape(escape(name)) == name
    assert not set(escape(name)) & set("\t\n\r")


@pytest.mark.slow
@pytest.mark.parametrize("to", ["tsv", "csv", "groups", "clu"])
@settings(max_examples=150)
@given(st.dictionaries(AWKWARD, st.integers(0, 3), min_size=2, max_size=6))
def test_what_is_exported_reads_back(to, saved, groups):
    document, labels = on(list(groups)), by_size(list(groups.values()))
    data = export(replace(document, partitions=scored(document, [labels], "test")), to)
    assert np.array_equal(by_size(read_partition(str(saved(data)), document)), labels)


@pytest.mark.parametrize(
    "text",
    [
        "7\t1\nc\t1 \nBo Li\t0\na\t0\n",
        "a 0\nBo Li 0\nc 1\n7 1\n",
        '# Louvain\na 0\n"Bo Li" 0\nc 1\n7 1\n',
        "Result\n\nperson;camp\na;red\nBo Li;red\nc;blue\n7;blue\n",
        ",0\na,0\nBo Li,0\nc,1\n7,1\n",
        "cluster,node\n0,a\n0,Bo Li\n1,c\n1,7\n",
        '"","who","camp"\n"1","a",1\n"2","Bo Li",1\n"3","c",2\n"4","7",2\n',
        "Id,Label,timeset,Degree,modularity_class\n0,a,,1,5\n1,Bo Li,,1,5\n2,c,,0,3\n3,7,,0,3\n",
        "a, Bo Li\nc, 7\n",
        "*Vertices 4\r\n2\r\n2\r\n1\r\n1\r\n",
        "5\n5\n3\n3\n",
    ],
)
def test_what_other_tools_write(text, document, saved):
    assert read_partition(str(saved(text)), document).tolist() == [0, 0, 1, 1]


def test_a_file_without_names_says_which_order_it_is_taken_in(document, saved):
    with pytest.warns(ModmaxWarning, match="order: 'a', 'Bo Li'"):
        read_partition(str(saved("5\n5\n3\n3\n")), document)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\t0\nBo Li\t0\nc\t1\nz\t1\n", r"1 missing name \('7'\) and 1 unknown name \('z'\)"),
        ("z\t0\na\t0\nBo Li\t0\nc\t1\n7\t1\n", r"1 unknown name \('z'\)"),
        ("a\t1\na\t0\nBo Li\t0\nc\t1\n7\t1\n", r"1 repeated name \('a'\)"),
        ("a,0\nBo Li,\nc,1\n7,1\n", "line 2: 'Bo Li' has no community"),
        ("Id,x,y\na,0,0\nBo Li,0,1\nc,1,1\n7,1,0\n", "clearly the community"),
        ("*Vertices 3\n1\n1\n2\n", "3 vertices, but the network has 4"),
        ("\n", "empty"),
    ],
)
def test_a_faulty_file(text, words, document, saved):
    with pytest.raises(InputError, match=words):
        read_partition(str(saved(text)), document)


def test_an_attribute_or_a_file(document, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_truth("gt", document) == ["x", "x", "y", "y"]
    (tmp_path / "gt").write_text("a,p\nBo Li,q\nc,q\n7,q\n")
    with pytest.raises(InputError, match="'file:gt' or 'attribute:gt'"):
        read_truth("gt", document)
    assert read_truth("attribute:gt", document) == ["x", "x", "y", "y"]
    assert read_truth("file:gt", document) == read_truth("./gt", document) == list("pqqq")
    with pytest.raises(InputError, match="the nodes have 'gt', 'half'"):
        read_truth("club", document)
    with pytest.raises(InputError, match="no value for 1 node: 'Bo Li'"):
        read_truth("half", document)
