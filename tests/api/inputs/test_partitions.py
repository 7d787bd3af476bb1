"""The caller's own partition: each form is the two triangles, which score 5/14."""

from types import SimpleNamespace

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest

import modmax

pytestmark = pytest.mark.filterwarnings("error::modmax.ModmaxWarning")

NAMES, LABELS = list("abcdef"), [0, 0, 0, 1, 1, 1]
PAIRS = [tuple(pair) for pair in ["ab", "ac", "bc", "de", "df", "ef", "cd"]]
GRAPH, NAMED = networkx.Graph(PAIRS), igraph.Graph.TupleList(PAIRS)
DENSE = networkx.to_numpy_array(GRAPH)
SCRAMBLED = [(0, 2), (0, 4), (1, 3), (1, 5), (2, 4), (3, 4), (3, 5)]  # named 0, 2, 4, 1, 3, 5
NUMBERED = igraph.Graph.TupleList(SCRAMBLED)
SERIES = pd.Series(LABELS, NAMES)
SHUFFLED = SERIES.iloc[[3, 0, 4, 1, 5, 2]]


def clustered(graph):
    return graph.community_optimal_modularity()


def score(graph, partition):
    return modmax.refine_partitions(graph, partition=partition, threads=1).given_score


CASES = {
    "clustering with numbers for names": (NUMBERED, clustered(NUMBERED)),
    "clustering with text for names": (NAMED, clustered(NAMED)),
    "clustering in another order": (GRAPH, clustered(NAMED.permute_vertices([3, 0, 4, 1, 5, 2]))),
    "clustering of a converted graph": (
        networkx.Graph(SCRAMBLED),
        clustered(igraph.Graph.from_networkx(networkx.Graph(SCRAMBLED))),
    ),
    "clustering by index": (networkx.Graph(SCRAMBLED), clustered(igraph.Graph(SCRAMBLED))),
    "clustering for a matrix": (DENSE, clustered(NAMED)),
    "clustering without a graph": (GRAPH, igraph.Clustering(LABELS)),
    "dendrogram": (NAMED, NAMED.community_fastgreedy()),
    "cover": (NAMED, clustered(NAMED).as_cover()),
    "list": (NAMED, LABELS),
    "iterator": (NAMED, iter(LABELS)),
    "words": (GRAPH, ["left"] * 3 + ["right"] * 3),
    "array": (GRAPH, np.array(LABELS, float) - 1),
    "column": (DENSE, np.array(LABELS)[:, None]),
    "categorical": (GRAPH, pd.Categorical(LABELS)),
    "series": (GRAPH, SERIES),
    "series in another order": (GRAPH, SHUFFLED),
    "series that counts its rows": (GRAPH, pd.Series(LABELS)),
    "series of numbered nodes": (networkx.Graph(SCRAMBLED), pd.Series([0, 1, 0, 1, 0, 1])),
    "series of cells for a matrix": (DENSE, SERIES.astype(str).astype("category")),
    "series of groups": (GRAPH, pd.Series([set("abc"), set("def")])),
    "frame": (GRAPH, SHUFFLED.to_frame()),
    "frame of names and communities": (GRAPH, SHUFFLED.reset_index()),
    "lists of communities": (GRAPH, {name: [label] for name, label in SERIES.items()}),
    "tuples as labels": (GRAPH, {name: (7, label) for name, label in SERIES.items()}),
    "nodes by community": (GRAPH, {"x": ["a", "b", "c"], "y": ["d", "e", "f"]}),
    "array of groups": (DENSE, np.arange(6).reshape(2, 3)),
    "letters": (GRAPH, ["abc", "def"]),
    "object with communities": (GRAPH, SimpleNamespace(communities=[list("abc"), list("def")])),
}


@pytest.mark.parametrize("case", CASES)
def test_every_form_scores_the_same(case):
    assert score(*CASES[case]) == pytest.approx(5 / 14)


def test_a_result_is_a_partition_and_numbers_name_the_nodes_of_a_file(tmp_path):
    (tmp_path / "net.txt").write_text("".join(f"{u} {v}\n" for u, v in SCRAMBLED))
    assert score(tmp_path / "net.txt", modmax.solve(SCRAMBLED)) == pytest.approx(5 / 14)


def test_labels_for_numbers_out_of_order_say_which_order_they_take():
    with pytest.warns(modmax.ModmaxWarning, match="graph's order, which starts 0, 2, 4, 1"):
        assert score(NUMBERED, clustered(NUMBERED).membership) == pytest.approx(5 / 14)


@pytest.mark.parametrize(
    ("partition", "message"),
    [
        (3, "not int"),
        ([], "0 labels for 6 nodes"),
        ([0, 0, None, 1, 1, 1], "'c' has no community"),
        (np.array([0, 0, 0, 1, np.nan, 1]), "'e' has no community"),
        (SERIES.astype("Int64").mask(SERIES.index == "b"), "'b' has no community"),
        (SERIES[1:], "'a' has no community"),
        (SERIES.rename({"f": "g"}), "no node 'g'"),
        (pd.Series(LABELS, [5, 4, 3, 2, 1, 0]), "no node 5"),
        (pd.DataFrame(DENSE), "many columns"),
        ({name: [0, 1] for name in NAMES}, "'a' is in two communities"),
        ({name: [] for name in NAMES}, "'a' has no community"),
        (clustered(NUMBERED), "no node 0"),
        (clustered(igraph.Graph.Ring(7)), "7 labels for 6 nodes"),
    ],
)
def test_what_is_no_partition_of_these_nodes_is_refused(partition, message):
    with pytest.raises(modmax.InputError, match=f"^partition: .*{message}"):
        score(GRAPH, partition)
