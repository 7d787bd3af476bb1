"""What the functions take and give, through the quickest stage, against networkx's scores."""

import gzip
import io
import json
import subprocess
import sys

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest
from networkx.algorithms.community import modularity
from scipy import sparse

import modmax

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

BARBELL = networkx.barbell_graph(3, 0)
HALVES = [{0, 1, 2}, {3, 4, 5}]


def best(graph, **options):
    return modmax.refine_partitions(graph, method="pool", time_limit=0.02, **options)


def test_importing_modmax_loads_no_library():
    script = "import modmax, sys; sys.exit(bool({'numpy', 'msgspec'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
    assert all(getattr(modmax, name) and name in dir(modmax) for name in modmax.__all__)
    assert not hasattr(modmax, "stages_of")


def test_networkx_nodes_come_back_as_the_same_objects():
    nodes = [1, "1", ("a", 2), "\udce9", 2.5, object()]
    graph = networkx.relabel_nodes(BARBELL, dict(enumerate(nodes)))
    result = best(graph)
    assert result.communities == [set(nodes[:3]), set(nodes[3:])]
    assert result.membership == dict(zip(nodes, [0, 0, 0, 1, 1, 1], strict=True))
    assert result.modularity == pytest.approx(5 / 14)
    held = best(graph, apart=[(1, "1")], together=iter([("1", 2.5)])).membership
    assert held[1] != held["1"] == held[2.5]
    assert len(set(best(BARBELL, apart=pd.DataFrame([[0, 1]])).labels[:2])) == 2


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph, networkx.MultiDiGraph])
def test_weights_directions_loops_and_resolution_agree_with_networkx(kind):
    rng, graph = np.random.default_rng(1), kind()
    for u, v in rng.integers(12, size=(40, 2)):
        graph.add_edge(u, v, weight=rng.uniform(), calls=rng.integers(1, 9))
    for options, weight in ({}, "weight"), ({"weight": "calls"}, "calls"):
        result = best(graph, resolution=1.5, **options)
        assert result.modularity == pytest.approx(
            modularity(graph, result.communities, weight, 1.5)
        )


def test_igraph_vertices_go_by_name_if_they_can():
    graph = igraph.Graph(list(BARBELL.edges), edge_attrs={"weight": [1, 2, 3, 1, 2, 3, 4]})
    result = best(graph)
    assert result.communities == HALVES
    score = graph.modularity(list(result.membership.values()), "weight")
    assert result.modularity == pytest.approx(score)
    graph.vs["name"] = list("abcdef")
    assert best(graph).communities == [set("abc"), set("def")]
    graph.vs["name"] = list("abcdea")
    with pytest.warns(modmax.ModmaxWarning, match="go by their indices") as notes:
        assert best(graph).communities == HALVES
    assert notes[0].filename == __file__


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.lil_matrix])
def test_a_sparse_matrix_is_directed_unless_symmetric(kind):
    adjacency = networkx.to_numpy_array(BARBELL, dtype=bool)
    assert best(kind(adjacency)).modularity == pytest.approx(5 / 14)
    arcs = np.triu(adjacency) * 1.0
    expected = modularity(networkx.DiGraph(arcs), HALVES)
    assert best(kind(arcs)).modularity == pytest.approx(expected)


def test_the_columns_of_a_bipartite_matrix_follow_its_rows():
    result = best(sparse.coo_array([[1, 1, 0], [0, 0, 1]]), bipartite=True)
    assert (result.communities, result.modularity) == ([{0, 2, 3}, {1, 4}], pytest.approx(4 / 9))


def test_a_result_is_saved_as_a_document_and_read_again(tmp_path):
    (tmp_path / "net.txt").write_text("".join(f"0{u} 0{v}\n" for u, v in BARBELL.edges))
    result = best(tmp_path / "net.txt", apart=[("00", "05")])
    result.save(tmp_path / "net.json.gz")
    saved = json.loads(gzip.decompress((tmp_path / "net.json.gz").read_bytes()))
    assert saved["partitions"][0]["membership"] == [0, 0, 0, 1, 1, 1]
    again = modmax.refine_partitions(str(tmp_path / "net.json.gz"))
    assert again.communities == result.communities == [{"00", "01", "02"}, {"03", "04", "05"}]


@pytest.mark.parametrize("partition", [HALVES, dict(enumerate("aaabbb")), "side"])
def test_a_partition_is_sets_a_dict_or_an_attribute(partition):
    graph = BARBELL.copy()
    networkx.set_node_attributes(graph, dict(enumerate("aaabbb")), "side")
    assert modmax.refine_partitions(graph, partition=partition).communities == HALVES


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "leiden"}, "choose from kl, multilevel, pool"),
        ({"keep": 0}, "keep=0"),
        ({"keep": 1.5}, "keep=1.5"),
        ({"keep": True}, "keep=True"),
        ({"progress": "yes"}, "progress='yes'"),
        ({"resolution": 10**400}, "give a number"),
        ({"seed": -1}, "seed=-1"),
        ({"time_limit": float("nan")}, "time_limit=nan"),
        ({"resolution": "2"}, "resolution='2'"),
        ({"directed": "no"}, "directed='no'"),
        ({"resolution": -1}, "resolution=-1"),
        ({"communities": 0}, "communities=0"),
        ({"max_communities": 2**40}, "from 1 to 10,000,000"),
        ({"format": "dot"}, "choose from .*edgelist"),
        ({"communities": 7}, "only 6 nodes"),
        ({"format": "gml"}, "only to files"),
        ({"weight": "calls"}, "calls"),
        ({"apart": [(0, "1")]}, "no node '1'"),
        ({"apart": [0, 1]}, "pairs of nodes"),
        ({"partition": [0, 0, 0, 1, 1]}, "5 labels for 6 nodes; .* a dict from node to community"),
        ({"partition": [{0, 1, 2}]}, "3 has no community"),
        ({"partition": [*HALVES, {6}]}, "no node 6"),
        ({"partition": [*HALVES, {0}]}, "0 is in two communities"),
        ({"partition": HALVES, "together": [(2, 3)]}, "breaks a constraint"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(modmax.InputError, match=message):
        modmax.refine_partitions(BARBELL, **options)


def test_an_unknown_option_or_kind_of_graph_is_a_type_error():
    with pytest.raises(TypeError, match="no option 'resolutoin'"):
        best(BARBELL, resolutoin=2)
    for other in ({0: [1]}, io.StringIO("a b"), igraph.Clustering([0, 0, 1, 1])):
        with pytest.raises(TypeError, match=f"not {type(other).__name__}"):
            best(other)


def test_a_result_keeps_its_problem():
    result = best(BARBELL, resolution=np.float64(2), apart=[(0, 1)], seed=np.int64(3))
    assert best(result, resolution=2, apart=[(1, 0)]).modularity == result.modularity
    with pytest.raises(modmax.InputError, match="would change the problem"):
        best(result, resolution=1)


@pytest.mark.parametrize("nodes", [[0, 3, 1, 4, 2, 5], list("adbecf")])
def test_an_igraph_graph_keeps_the_names_that_it_had_in_networkx(nodes):
    graph, names = networkx.empty_graph(nodes), sorted(nodes)
    graph.add_edges_from((names[u], names[v]) for u, v in BARBELL.edges)
    halves = [set(names[:3]), set(names[3:])]
    result = modmax.refine_partitions(igraph.Graph.from_networkx(graph), partition=halves)
    assert (result.given_score, result.communities) == (pytest.approx(5 / 14), halves)
