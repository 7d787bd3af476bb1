"""Arrays, frames and lists, against networkx's reading of the same network."""

import io
import warnings

import networkx
import numpy as np
import pandas as pd
import pytest
from networkx.algorithms.community import modularity
from scipy import sparse

import modmax

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

NAMES = list("abcdef")
PAIRS = [tuple(pair) for pair in ["ab", "ac", "bc", "de", "df", "ef", "cd"]]
INDICES = [(NAMES.index(u), NAMES.index(v)) for u, v in PAIRS]
GRAPH = networkx.Graph(PAIRS)
DENSE = networkx.to_numpy_array(GRAPH, NAMES)
MATRIX = pd.DataFrame(DENSE, NAMES, NAMES)
EDGES = pd.DataFrame(PAIRS, columns=["source", "target"])
ROUNDED = (DENSE * 0.3).astype("float32")
ROUNDED[0, 1] = np.nextafter(ROUNDED[0, 1], np.float32(1))


def solved(graph, **options):
    return modmax.solve(graph, threads=1, **options)


def from_csv(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


NAMED = {
    "pairs": PAIRS,
    "lists": [list(pair) for pair in PAIRS],
    "triples": [(u, v, 2.5) for u, v in PAIRS],
    "view of edges": GRAPH.edges,
    "edges with data": networkx.Graph([(u, v, {"weight": 3}) for u, v in PAIRS]).edges(data=True),
    "edges of a multigraph": networkx.MultiGraph(PAIRS * 2).edges,
    "stacked frame": MATRIX.stack().reset_index(),
    "array of names": np.array(PAIRS),
    "array of names and weights": np.array([(u, v, 2) for u, v in PAIRS]),
    "frame of edges": EDGES,
    "frame without headings": pd.DataFrame(PAIRS),
    "frame with times first": EDGES.assign(t=range(7))[["t", "source", "target"]],
    "frame with other headings": EDGES.set_axis(["x", "y"], axis=1).assign(t=range(7)),
    "frame of categories": EDGES.astype("category"),
    "frame of a matrix": MATRIX,
    "frame with columns in another order": MATRIX[NAMES[::-1]],
    "frame with only its columns named": MATRIX.reset_index(drop=True),
    "frame with its names in a column": from_csv(MATRIX),
    "frame of nullable integers": MATRIX.astype("Int64"),
    "frame in single precision": pd.DataFrame(ROUNDED, NAMES, NAMES),
}
NUMBERED = {
    "array": DENSE,
    "truth values": DENSE > 0,
    "masked": np.ma.masked_equal(DENSE * -8 + 9, 9),
    "nested lists": DENSE.tolist(),
    "nested tuples": tuple(map(tuple, DENSE.astype(int))),
    "single precision": ROUNDED,
    "sparse in single precision": sparse.csr_matrix(ROUNDED),
    "pairs out of order": INDICES[::-1],
    "array of edges": np.array(INDICES),
    "array of edges and weights": np.array([(u, v, 0.5) for u, v in INDICES]),
    "frame": pd.DataFrame(DENSE),
    "frame from a file": from_csv(pd.DataFrame(DENSE), index_col=0),
    "frame with paired headings": pd.DataFrame(
        [(9, u, v, 8) for u, v in INDICES], columns=["row", "Gene A", "Gene B", "assay"]
    ),
    "frame of edges": pd.DataFrame(INDICES, columns=["from", "to"]),
}


@pytest.mark.parametrize(
    ("graph", "nodes"),
    [pytest.param(graph, NAMES, id=case) for case, graph in NAMED.items()]
    + [pytest.param(graph, list(range(6)), id=case) for case, graph in NUMBERED.items()],
)
def test_every_form_is_the_same_two_triangles(graph, nodes):
    with warnings.catch_warnings(record=True, action="always") as notes:
        result = solved(graph)
    assert (result.nodes, result.labels.tolist()) == (nodes, [0, 0, 0, 1, 1, 1])
    assert {type(node) for node in result.nodes} == {type(nodes[0])}
    assert result.modularity == pytest.approx(5 / 14)
    assert not any("directed" in str(note.message) for note in notes)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_weights_loops_and_directions_agree_with_networkx(seed, directed):
    rng = np.random.default_rng(seed)
    ends = np.vstack([INDICES, rng.integers(6, size=(6, 2))]).tolist()
    triples = [(u, v, rng.uniform(0.1, 5)) for u, v in ends]
    graph = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    graph.add_weighted_edges_from(triples)
    frame = pd.DataFrame(triples, columns=["source", "target", "weight"]).iloc[:, ::-1]
    matrix = networkx.to_numpy_array(graph, range(6))
    for form in (triples, iter(triples), np.array(triples), frame, matrix):
        result = modmax.refine_partitions(form, partition=[0] * 3 + [1] * 3, directed=directed)
        assert result.given_score == pytest.approx(modularity(graph, [{0, 1, 2}, {3, 4, 5}]))


def test_columns_are_chosen_by_name_or_number():
    calls = [5, 1, 2, 1, 1, 3, 1]
    frame = pd.DataFrame({"when": range(7), "calls": calls, "p": EDGES.source, "q": EDGES.target})
    graph = networkx.from_pandas_edgelist(frame, "p", "q", "calls")
    for options in ({"source": "p", "target": "q"}, {"source": "3", "target": "4"}, {}):
        result = solved(frame, weight="calls", **options)
        assert result.modularity == pytest.approx(modularity(graph, result.communities, "calls"))
    with pytest.warns(modmax.ModmaxWarning, match="`weight` can choose from 'calls'"):
        assert solved(frame).modularity == pytest.approx(5 / 14)


def test_a_frame_from_gephi_says_that_it_is_directed():
    result = solved(EDGES.assign(Type="Directed"))
    expected = modularity(networkx.DiGraph(PAIRS), result.communities)
    assert result.modularity == pytest.approx(expected)


def test_two_sides_have_their_own_nodes():
    visits = pd.DataFrame([[1, 1, 0], [0, 0, 1]], ["ann", "bo"], ["x", "y", "z"])
    assert solved(visits, bipartite=True).communities == [{"ann", "x", "y"}, {"bo", "z"}]
    result = solved([(1, 1), (1, 2), (2, 3)], bipartite=True)
    assert result.communities == [{1, "1#2", "2#2"}, {2, 3}]
    assert result.modularity == pytest.approx(4 / 9)


@pytest.mark.parametrize("form", [list, networkx.Graph])
def test_signs_outlast_unweighted(form):
    weights = [2, 2, 2, 3, 3, 3, -7]
    edges = [(u, v, {"weight": weight}) for (u, v), weight in zip(PAIRS, weights, strict=True)]
    signs = [(u, v, np.sign(data["weight"])) for u, v, data in edges]
    assert (
        solved(form(edges), signed=True, unweighted=True).score == solved(signs, signed=True).score
    )


def test_a_small_square_says_how_it_was_read_and_takes_a_format():
    square = [[0, 1, 5], [1, 2, 6], [2, 3, 7]]
    with pytest.warns(modmax.ModmaxWarning, match="as edges; else pass format='matrix'"):
        assert len(solved(square).nodes) == 4
    with pytest.warns(modmax.ModmaxWarning, match="as a matrix; else pass format='edgelist'"):
        assert len(solved(np.array(square)).nodes) == 3
    assert len(solved(square, format="matrix").nodes) == 3
    assert len(solved(np.array(square), format="edgelist").nodes) == 4


CONTACTS = pd.DataFrame(np.arange(28).reshape(7, 4) % 5, columns=["when", "who", "whom", "room"])


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([], {}, "no edge"),
        (pd.DataFrame(), {}, "no edge"),
        (np.zeros((0, 0)), {}, "no edge"),
        (np.zeros((4, 4)), {}, "no edge"),
        (["ab", "cd"], {}, "pairs of nodes, not str"),
        ([("a", "b"), ("b", "c", 2)], {}, "have 2 or 3 items"),
        ([("a", "b", "heavy")], {}, "'heavy' is not a number"),
        ([("a", None)], {}, "one is missing"),
        ([("a", ["b"])], {}, "key of a dict"),
        (PAIRS, {"weight": "calls"}, "no attributes for `weight`"),
        (np.arange(5), {}, "two dimensions"),
        (DENSE * 1j, {}, "real entries"),
        (np.array(INDICES).T, {}, "2 rows and 7 columns"),
        (np.where(DENSE, np.nan, 0), {}, "weight nan"),
        (-DENSE, {}, "pass signed=True"),
        (DENSE, {"source": "1"}, "no columns"),
        (MATRIX.rename(columns={"f": "g"}), {}, "'f' has no column and 'g' has no row"),
        (MATRIX.assign(a="x"), {}, "more than numbers: 'a'"),
        (EDGES.assign(weight=[1, 2, None, 1, 1, 1, 1]), {}, "weight nan"),
        (EDGES.replace("f", None), {}, "one is missing"),
        (EDGES, {"source": "sender"}, "source='sender' names no column"),
        (EDGES, {"source": "1", "target": "source"}, "different columns"),
        (CONTACTS, {}, "no end of an edge"),
        (CONTACTS, {"bipartite": True}, "no end of an edge"),
        (pd.DataFrame({"x": [0.1, 0.2, 0.4], "y": [0.3, 0.1, 0.5]}), {}, "cannot tell which"),
    ],
)
def test_what_is_no_network_is_refused(graph, options, message):
    with pytest.raises(modmax.InputError, match=message):
        solved(graph, **options)


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("time who whom", lambda k, u, v: (k % 3, u, v)),
        ("count x y", lambda k, u, v: (1, u, v)),
        ("x count y", lambda k, u, v: (NAMES[u], 1, NAMES[v])),
        ("n m p q", lambda k, u, v: (10 + k % 2, 20 + k % 3, NAMES[u], NAMES[v])),
        ("study geneA geneB", lambda k, u, v: (f"s{k % 2}", NAMES[u], NAMES[v])),
        ("who whom age1 age2", lambda k, u, v: (NAMES[u], NAMES[v], 20 + u, 20 + v)),
        ("who whom kind place", lambda k, u, v: (u, v, f"k{k % 2}", f"p{k % 3}")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_frame_and_its_file_have_the_same_columns(headings, row, tmp_path):
    frame = pd.DataFrame([row(k, *ends) for k, ends in enumerate(INDICES)], None, headings.split())
    frame.to_csv(tmp_path / "edges.csv", index=False)
    for form in (frame, tmp_path / "edges.csv"):
        result = solved(form)
        assert (len(result.nodes), result.modularity) == (6, pytest.approx(5 / 14))


@pytest.mark.parametrize("order", [["visits", "plant", "bee"], ["plant", "visits", "bee"]])
def test_two_columns_of_text_beside_counts_are_the_sides(order):
    visits = [(f"p{u}", f"b{v}", 1 + k % 2) for k, (u, v) in enumerate(INDICES)]
    frame = pd.DataFrame(visits, columns=["plant", "bee", "visits"])[order]
    assert set(solved(frame, bipartite=True).nodes) == {*frame.plant, *frame.bee}


ENDS = pd.DataFrame(PAIRS + [pair[::-1] for pair in PAIRS])
CHOICES = pd.DataFrame(
    [[NAMES.index(u), *map(NAMES.index, GRAPH[u]), None][:4] for u in NAMES],
    columns=["id", "friend1", "friend2", "friend3"],
)
DYADS = [(u, v, int(GRAPH.has_edge(u, v))) for u in NAMES for v in NAMES]
NO_DATA = np.pad(DENSE / 2, (0, 1), constant_values=np.nan)
TOTALS = pd.crosstab(ENDS[0], ENDS[1], margins=True)


@pytest.mark.parametrize(
    ("graph", "size"),
    [
        (NO_DATA, 7),
        (pd.DataFrame(NO_DATA), 7),
        (sparse.csr_array(NO_DATA), 7),
        (MATRIX.where(np.triu(np.ones((6, 6), bool), 1)), 6),
        (pd.DataFrame(DYADS, columns=["ego", "alter", "tie"]), 6),
        (pd.DataFrame(DYADS, columns=["a", "b", "met"]).astype({"met": bool}), 6),
        (TOTALS, 6),
        (from_csv(TOTALS), 6),
        (MATRIX.assign(Total=MATRIX.sum(axis=1)), 6),
        (from_csv(MATRIX.assign(Total=MATRIX.sum(axis=1))), 6),
        (pd.crosstab(*np.array(INDICES + [p[::-1] for p in INDICES]).T, margins=True), 6),
    ],
    ids=range(11),
)
@pytest.mark.parametrize("unweighted", [False, True])
def test_gaps_totals_and_absent_ties_are_no_edges(graph, size, unweighted):
    result = solved(graph, unweighted=unweighted)
    assert (len(result.nodes), result.modularity) == (size, pytest.approx(5 / 14))


@pytest.mark.parametrize(
    ("graph", "remedy"),
    [
        (CHOICES, {"format": "adjlist"}),
        (CHOICES.set_axis(["who", "best", "next", "last"], axis=1), {"format": "adjlist"}),
        (pd.crosstab(*np.array(INDICES).T), {"directed": False}),
        (pd.crosstab(*(5 - np.array(INDICES)).T), {"directed": False}),
        (from_csv(pd.crosstab(*np.array(INDICES).T), index_col=0), {"directed": False}),
        (pd.crosstab(*np.array(INDICES).T, margins=True), {"directed": False}),
    ],
    ids=range(6),
)
def test_a_doubt_is_refused_with_a_remedy_that_works(graph, remedy):
    [(name, value)] = remedy.items()
    with pytest.raises(modmax.InputError, match=f"{name}={value!r}"):
        solved(graph)
    result = solved(graph, **remedy)
    assert sorted(map(int, result.nodes)) == list(range(6))
    assert result.modularity == pytest.approx(5 / 14)


@pytest.mark.parametrize("order", [["visits", "plant", "bee"], ["plant", "visits", "bee"]])
@pytest.mark.parametrize("repeats", [1, 2])
def test_where_nothing_else_tells_the_nodes_of_a_frame_are_its_text(order, repeats):
    visits = [(f"p{u}", f"b{v}", 1 + k) for k, (u, v) in enumerate(INDICES * repeats)]
    frame = pd.DataFrame(visits, columns=["plant", "bee", "visits"])[order]
    with pytest.warns(modmax.ModmaxWarning, match="edges run from column 'plant' to 'bee'"):
        assert set(modmax.solve(frame, bipartite=True).nodes) == {*frame.plant, *frame.bee}
