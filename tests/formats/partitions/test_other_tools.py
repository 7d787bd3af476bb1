"""Partitions as Infomap, scanpy, Seurat, R, numpy and JSON write them."""

import io
import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import modmax
from modmax.base.errors import InputError, ModmaxWarning
from modmax.export import export
from modmax.formats.document.codec import encode
from modmax.formats.partitions.partition import read_partition, read_truth
from modmax.record.results import with_given

pytestmark = pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")

FAULTS = Path(__file__).parents[2] / "faults"
HALVES = [0, 0, 1, 1]


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


@pytest.fixture(scope="module")
def named(read):
    return read("a b\nb c\nc d\n").document


@pytest.fixture(scope="module")
def shuffled(read):
    return read("4 1\n1 3\n3 2\n").document


@pytest.mark.parametrize(
    "content",
    [
        '# path flow name node_id\n1:1 0.3 "b" 2\n1:2 0.2 "a" 1\n2:1 0.3 "c" 3\n2:2 2e-05 "d" 4\n',
        '1:1:1 0.3 "b" 2\n1:2:1 0.2 "a" 1\n2:1 0.3 "c" 3\n2:2 0.2 "d" 4\n*Links undirected\n1 2 1',
        'path,flow,name,node_id\n1:1,0.3,"b",2\n1:2,0.2,"a",1\n2:1,0.3,"c",3\n2:2,0.2,"d",4\n',
        "# module level 1\n# node_id module flow\n3 2 0.3\n2 1 0.3\n1 1 0.2\n4 2 0.2\n",
        json.dumps(
            {
                "nodes": [
                    {"path": [1 + k // 2, 1 + k % 2], "name": name, "flow": 0.25, "id": k}
                    for k, name in enumerate("abcd")
                ],
                "modules": [],
            }
        ),
        ",group,leiden,leiden_2\na,x,0,0\nb,y,0,1\nc,x,1,2\nd,y,1,3\n",
        "barcode,n_genes,louvain_r0.5\na,7,0\nb,8,0\nc,9,1\nd,9,1\n",
        '"","orig.ident","RNA_snn_res.2","seurat_clusters"\n'
        '"a","p","0","0"\n"b","p","1","0"\n"c","p","2","1"\n"d","p","3","1"\n',
        "orig.ident\tRNA_snn_res.0.5\na\tp\t0\nb\tp\t0\nc\tp\t1\nd\tp\t1\n",
        '"x"\n"d" 2\n"c" 2\n"b" 1\n"a" 1\n',
        '"x"\n"1" 1\n"2" 1\n"3" 2\n"4" 2\n',
        ",0\n0,5\n1,5\n2,3\n3,3\n",
        '"x"\n1\n1\n2\n2\n',
        "cell_type\nT cell\nT cell\nB cell\nB cell\n",
        "path,flow,name,node_id\n1:1,0.3,b,2\n1:2,0.2,a,1\n2:1,0.3,c,3\n2:2,0.2,d,4\n",
        "leiden,n_genes,\n0,7,a\n0,8,b\n1,9,c\n1,9,d\n",
        'Clusters\n\n"","x"\n"1",1\n"2",1\n"3",2\n"4",2\n',
        "a,1\nb,1.0\nc,2.0\nd,2\n",
        "a,1.1\nb,1.1\nc,1.10\nd,1.10\n",
        "a,NA\nb,NA\nc,EU\nd,EU\n",
        '"a","NA"\n"b","NA"\n"c","Europe"\n"d","Europe"\n',
        "a,None\nb,None\nc,Some\nd,Some\n",
        "0,0,1,1",
        "[0 0 1 1]\n",
        npy(np.array(HALVES)),
        npy(np.array([HALVES], np.float32).T),
        npy(np.array(list("xxyy"))),
        "[3, 3, 0, 0]",
        '[["d", "c"], ["a", "b"]]',
        '[["a", 0], ["b", 0], ["c", 1], ["d", 1]]',
        '{"left": ["a", "b"], "right": ["c", "d"]}',
        '{"communities": [["a", "b"], ["c", "d"]], "algorithm": "Louvain"}',
        '{"membership": [0, 0, 1, 1], "modularity": 0.17}',
        '{"leiden": {"a": "0", "b": "0", "c": "1", "d": "1"}}',
        json.dumps({name: {"n": 1, "cluster": k // 2} for k, name in enumerate("abcd")}),
        json.dumps([{"id": name, "community": k // 2} for k, name in enumerate("abcd")]),
    ],
)
def test_what_is_read(content, named, saved):
    assert read_partition(str(saved(content)), named).tolist() == HALVES


@pytest.mark.parametrize(
    "text",
    [
        '1:1 0.3 "1" 1\n1:2 0.2 "4" 4\n2:1 0.3 "2" 2\n2:2 0.2 "3" 3\n',
        '1:1 0.3 "Ana" 1\n1:2 0.2 "Bo "B" Li" 4\n2:1 0.3 "Cy" 2\n2:2 0.2 "Di" 3\n',
        "# node_id module flow\n1 1 0.3\n2 2 0.2\n3 2 0.3\n4 1 0.2\n",
        "".join(f"{name:.18e} {group:.18e}\n" for name, group in [(1, 0), (2, 1), (3, 1), (4, 0)]),
        '{"1": 0, "2": 1, "3": 1, "4": 0}',
        "[[1, 4], [2, 3]]",
    ],
)
def test_numbers_are_names_and_not_positions(text, shuffled, saved):
    assert read_partition(str(saved(text)), shuffled).tolist() == HALVES


def test_a_document_serves_as_a_partition(named, read, saved):
    backwards = read("d c\nc b\nb a\n").document
    other = saved(encode(with_given(backwards, np.array([0, 1, 1, 1]), "it")))
    assert read_partition(str(other), named).tolist() == [0, 0, 0, 1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        *(
            (f"a,1\nb,{mark}\nc,2\nd,2\n", "line 2: 'b' has no community")
            for mark in ("NA", "NaN", "nan", "<NA>", "None", "null", "#N/A")
        ),
        ('"a","T cell"\n"b",NA\n"c","B"\n"d",NA\n', "'b' has no community.*1 more node"),
        ("1\nNA\n2\n2\n", "line 2: 'b' has no community"),
        ('{"a": 0, "b": null, "c": 1, "d": 1}', "'b' has no community"),
        ("[0, NaN, 1, 1]", "'b' has no community"),
        (npy(np.array([0, np.nan, 1, 1])), "'b' has no community"),
        ('{"a": 0, "b": 0, "c": 1, "d": 1, "a": 1}', "1 repeated name"),
        ('{"a": 0, "b": 0, "c": 1, "d"', "JSON is cut off"),
        ('{"a": [0], "b": 1}', "holds no partition"),
        ("[" * 100_000, "nested too deeply"),
        ("0\n0\n1\n", "3 values and no names, but the network has 4 nodes"),
        (",n_genes\na,500\nb,501\nc,502\nd,503\n", "'n_genes' has another value for every node"),
        ('1:1 0.3 "b" 2\n1:2 0.2 "a\n', "line 2: this is no line of Infomap's tree"),
        ("w\nx\ny\nz\n", "4 missing names"),
        (",leiden,louvain\na,0,0\nb,0,1\nc,1,1\nd,1,0\n", "'leiden', 'louvain'.*FILE:COLUMN"),
        (npy(np.eye(4)), r"shape \(4, 4\) is no partition"),
        (npy(np.array([{}] * 4)), "cannot read the array"),
        (npy(np.array(HALVES))[:-9], "cannot read the array"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_what_is_refused(content, words, named, saved):
    with pytest.raises(InputError, match=words):
        read_partition(str(saved(content)), named)


def test_an_attribute_can_be_missing_too(read):
    nodes = "".join(f'node [ id {k} camp "{camp}" ]' for k, camp in enumerate(["x", "NA", "y"]))
    document = read(f"graph [ {nodes} edge [ source 0 target 1 ] ]").document
    with pytest.raises(InputError, match="no value for 1 node: '1'"):
        read_truth("camp", document)


def test_a_column_is_chosen_by_its_heading_or_by_the_purpose(named, saved):
    path = saved(",class,leiden,louvain_1\na,x,0,0\nb,y,0,1\nc,x,1,1\nd,y,1,1\n")
    assert read_partition(f"{path}:louvain_1", named).tolist() == [0, 1, 1, 1]
    with pytest.warns(ModmaxWarning, match="from 'class'; for 'leiden', 'louvain_1', give FILE:"):
        assert read_truth(str(path), named) == list("xyxy")
    with pytest.raises(InputError, match="no column 'type'; there are '', 'class'"):
        read_truth(f"file:{path}:type", named)


def test_python_chooses_the_column_that_the_commands_do(saved):
    path = saved(",class,leiden\na,x,0\nb,y,0\nc,x,1\nd,y,1\n")
    result = modmax.solve(saved("a b\nb c\nc d\n"), partition=path, threads=1)
    assert result.given_score == pytest.approx(1 / 6)


def test_numbers_out_of_order_get_a_plain_note_both_ways(shuffled, named, saved):
    order = "first names its nodes, not by number: '4', '1', '3', '2'"
    with pytest.warns(ModmaxWarning, match=order):
        clu = export(with_given(shuffled, np.array(HALVES), "it"), "clu")
    for content in (clu, "0\n0\n1\n1\n", "[0, 0, 1, 1]", npy(np.array(HALVES))):
        with pytest.warns(ModmaxWarning, match=order):
            assert read_partition(str(saved(content)), shuffled).tolist() == HALVES
    with pytest.raises(InputError, match="numbers its rows from 0, but the nodes are '4', '1'"):
        read_partition(str(saved(",0\n0,5\n1,5\n2,3\n3,3\n")), shuffled)
    with warnings.catch_warnings(action="error"):
        read_partition(str(saved(export(with_given(named, np.array(HALVES), "it"), "clu"))), named)


KEYS = st.sampled_from([*"abcd", "nodes", "network", "partitions", "path", "flow", "id", "cluster"])
VALUES = st.recursive(
    st.none() | st.integers(0, 2) | KEYS,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=10,
)


@given(VALUES)
def test_any_json_is_read_or_refused(named, saved, value):
    try:
        assert len(read_partition(str(saved(json.dumps(value))), named)) == 4
    except InputError as error:
        assert str(error).isprintable()
