"""Layers and their partitions as Python holds them, against networkx's score of each layer."""

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest
from networkx.algorithms.community import modularity
from scipy import sparse

import modmax
from modmax.api.inputs.network import read
from modmax.api.inputs.partitions import read_groups
from modmax.formats.options import Posing, Reading

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

GRAPHS = [networkx.barbell_graph(3, 0), networkx.cycle_graph(6), networkx.path_graph(6)]
DENSE = np.array([networkx.to_numpy_array(graph, range(6)) for graph in GRAPHS])
ROWS = [(u, v, k) for k, graph in enumerate(GRAPHS) for u, v in graph.edges]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "layer"])
MULTI = networkx.MultiGraph([(u, v, {"layer": k}) for u, v, k in ROWS])
LABELS = np.array([[0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1], [0, 0, 1, 1, 2, 2]])
COPIES = {(u, k): int(label) for (k, u), label in np.ndenumerate(LABELS)}
LONG = pd.DataFrame(
    [(*copy, c) for copy, c in COPIES.items()], None, ["name", "layer", "community"]
)
DAYS = pd.Timestamp("2024-03-01 09:00") + pd.to_timedelta(FRAME.layer, "D")


def expected(labels):
    total = (labels[1:] == labels[:-1]).sum()
    for graph, row in zip(GRAPHS, labels, strict=True):
        total += graph.size() * modularity(graph, [np.flatnonzero(row == c) for c in set(row)])
    return total / (len(ROWS) + 12)


def scored(graph, partition, **options):
    return modmax.refine_partitions(graph, partition=partition, layers="ordered", **options)


NETWORKS = {
    "graphs": (GRAPHS, {}),
    "a dict": ({2: GRAPHS[2], 0: GRAPHS[0], 1: GRAPHS[1]}, {}),
    "graphs of igraph": (tuple(map(igraph.Graph.from_networkx, GRAPHS)), {}),
    "matrices": (list(DENSE), {}),
    "sparse matrices": (list(map(sparse.csr_array, DENSE)), {}),
    "nested lists": (DENSE.tolist(), {}),
    "frames of matrices": (list(map(pd.DataFrame, DENSE)), {}),
    "frames of edges": (list(map(networkx.to_pandas_edgelist, GRAPHS)), {}),
    "lists of edges": ([list(graph.edges) for graph in GRAPHS], {}),
    "views of edges": ([graph.edges for graph in GRAPHS], {}),
    "layers first": (DENSE, {}),
    "layers last": (np.moveaxis(DENSE, 0, 2), {}),
    "stacked frames": (pd.concat(dict(enumerate(map(pd.DataFrame, DENSE)))), {}),
    "a Series of graphs": (pd.Series(GRAPHS), {}),
    "groups of a frame": (FRAME.groupby("layer"), {}),
    "a column": (FRAME, {}),
    "another column": (FRAME.set_axis(["a", "b", "wave"], axis=1), {"layer": "wave"}),
    "an attribute": (MULTI, {}),
    "an attribute of igraph": (igraph.Graph.from_networkx(MULTI), {}),
    "edges with data": (MULTI.edges(data=True), {}),
    "triples": (ROWS, {"layer": "3"}),
    "an array of triples": (np.array(ROWS), {"layer": "3"}),
}


@pytest.mark.parametrize("kind", NETWORKS)
def test_every_form_is_the_same_three_layers(kind):
    graph, options = NETWORKS[kind]
    assert scored(graph, COPIES, **options).given_score == pytest.approx(expected(LABELS))
    assert read(graph, Reading(**options), Posing(layers="ordered")).layers == [0, 1, 2]


@pytest.mark.parametrize(("times", "window"), [(DAYS, "1d"), (DAYS - DAYS[0], "24h")])
def test_times_fall_into_windows(times, window):
    result = scored(FRAME[["source", "target"]].assign(time=times), LABELS, window=window)
    assert result.given_score == pytest.approx(expected(LABELS))


PARTITIONS = {
    "a row for each layer": LABELS,
    "a column for each layer": LABELS.T,
    "one long row": LABELS.ravel(),
    "a dict for each layer": [dict(enumerate(row)) for row in LABELS],
    "a dict of layers": dict(reversed(list(enumerate(LABELS)))),
    "a dict of nodes": dict(enumerate(LABELS.T.tolist())),
    "sets for each layer": [[set(np.flatnonzero(r == c)) for c in set(r)] for r in LABELS],
    "sets of copies": [{copy for copy in COPIES if COPIES[copy] == c} for c in range(3)],
    "layers before nodes": {copy[::-1]: c for copy, c in COPIES.items()},
    "a Series": pd.Series(COPIES),
    "the long table": LONG[::-1],
    "the wide table": LONG.pivot(index="name", columns="layer", values="community")[::-1],
    "the wide table with names": pd.DataFrame(LABELS.T).reset_index(names="name")[::-1],
}


@pytest.mark.parametrize("kind", PARTITIONS)
def test_every_form_is_the_same_partition(kind):
    assert scored(GRAPHS, PARTITIONS[kind]).given_score == pytest.approx(expected(LABELS))


@pytest.mark.parametrize(
    "partition",
    [LABELS[2], dict(enumerate("aabbcc")), [{0, 1}, {2, 3}, {4, 5}], [[0, 1], [2, 3], [4, 5]]],
    ids=range(4),
)
def test_one_label_for_each_node_holds_in_every_layer(partition):
    assert scored(GRAPHS, partition).given_score == pytest.approx(expected(LABELS[[2, 2, 2]]))


def test_a_result_gives_its_partition_back():
    result = scored(GRAPHS, LABELS)
    for partition in (result, result.membership, result.labels, result.communities):
        assert scored(GRAPHS, partition).given_score == pytest.approx(result.modularity)


@pytest.mark.parametrize("graph", [GRAPHS, dict(enumerate(DENSE)), DENSE], ids=range(3))
def test_without_the_option_the_refusal_names_it(graph):
    with pytest.raises(modmax.InputError, match="layers='ordered', 'categorical' or 'shared'"):
        modmax.refine_partitions(graph)


def test_a_missing_copy_is_named():
    with pytest.raises(modmax.InputError, match="'0' has no community in the layer '0'"):
        scored(GRAPHS, dict(list(COPIES.items())[1:]))


def test_the_layers_come_back_as_the_callers_own():
    days = [pd.Timestamp(2024, 3, day) for day in (3, 1, 2)]
    result = scored(dict(zip(days, GRAPHS, strict=True)), LABELS)
    assert list(result.membership) == [(node, day) for day in sorted(days) for node in range(6)]


def test_the_keys_of_a_dict_of_paths_name_and_order_the_layers(tmp_path):
    paths = {2003 - k: tmp_path / f"{k}.txt" for k in range(3)}
    for graph, path in zip(GRAPHS, paths.values(), strict=True):
        networkx.write_edgelist(graph, path, data=False)
    found = read(paths, Reading(), Posing(layers="ordered"))
    assert found.layers == [2001, 2002, 2003]
    assert np.bincount(found.document.network.layer).tolist() == [5, 6, 7]


@pytest.mark.parametrize(("layers", "expected"), [("ordered", "xxxyyy"), ("categorical", "xxxyxx")])
def test_a_partition_may_leave_out_a_node_where_it_has_no_edges(layers, expected, tmp_path):
    graphs = [[("a", "b"), *[("b", "c")] * (k in (1, 2, 3))] for k in range(6)]
    by_layer = [{"a": "x", "b": "y"} for _ in graphs]
    for k in 1, 2, 3:
        by_layer[k]["c"] = "xxy"[k - 1]
    long = {(node, k): label for k, own in enumerate(by_layer) for node, label in own.items()}
    wide = pd.DataFrame(by_layer).T
    wide.to_csv(tmp_path / "wide.csv")
    pd.Series(long).to_csv(tmp_path / "long.csv", header=False)
    posed = read(graphs, Reading(), Posing(layers=layers))
    for form in by_layer, long, wide, tmp_path / "wide.csv", tmp_path / "long.csv":
        with pytest.warns(modmax.ModmaxWarning, match="in 3 cases a node has no community"):
            labels = read_groups("truth", form, posed)
        assert ["".join(labels[node::3]) for node in range(3)] == ["x" * 6, "y" * 6, expected]


@pytest.mark.filterwarnings("error")
def test_the_order_of_a_dict_gets_a_note_only_if_it_changes():
    read(dict(zip((1, 2, 3), GRAPHS, strict=True)), Reading(), Posing(layers="ordered"))
    with pytest.warns(modmax.ModmaxWarning, match="in the order '1', '2', '3'"):
        read(dict(zip((2, 1, 3), GRAPHS, strict=True)), Reading(), Posing(layers="ordered"))


def test_an_ordered_categorical_gives_the_order():
    seasons = pd.Categorical.from_codes((FRAME.layer + 2) % 3, ["May", "June", "July", "x"], True)
    found = read(FRAME.assign(layer=seasons), Reading(), Posing(layers="ordered"))
    assert found.layers == ["May", "June", "July"]
    assert np.bincount(found.document.network.layer).tolist() == [6, 5, 7]
