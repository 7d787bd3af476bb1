"""What a Result offers: labels, tables, pictures, and its own display."""

import inspect
import io
import pickle
import sys
from xml.etree import ElementTree

import igraph
import networkx
import pandas as pd
import pytest
from matplotlib.figure import Figure

import modmax
from modmax.export import TARGETS, export
from modmax.formats.load import load

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

KARATE = igraph.Graph.Famous("Zachary")
NODES = [("a", 1), 7, "7", "<b>&amp;</b>", "$x$\x00", "long" * 100]
ODD = networkx.relabel_nodes(networkx.barbell_graph(3, 0), dict(enumerate(NODES)))


@pytest.fixture(scope="module")
def karate():
    return modmax.solve(KARATE, threads=1)


def test_igraph_takes_the_labels(karate):
    clustering = igraph.VertexClustering(KARATE, karate.labels)
    assert (len(clustering), clustering.modularity) == (4, pytest.approx(karate.modularity))
    karate.labels[:] = 0  # which changes a copy
    assert karate.labels.dtype.kind == "i" and karate.labels.max() == 3


def test_a_table_holds_what_the_command_exports(karate, tmp_path):
    karate.save(tmp_path / "karate.json")
    for to in ("nodes", "communities", "links"):
        written = pd.read_csv(io.BytesIO(export(load(tmp_path / "karate.json"), to)), sep="\t")
        table = karate.table(to)
        assert list(table.columns) == list(written.columns)
        numbers = list(table.select_dtypes("number").columns)
        pd.testing.assert_frame_equal(table[numbers], written[numbers], check_dtype=False)
    assert karate.table()["degree"].tolist() == KARATE.degree()


def test_tables_hold_the_callers_own_nodes():
    result = modmax.solve(ODD)
    assert result.table("csv")["name"].tolist() == NODES
    edges = result.table(to="graphml")
    assert networkx.utils.edges_equal(zip(edges.source, edges.target, strict=True), ODD.edges)
    assert modmax.refine_partitions(ODD, partition=result.table()).given_score == result.score


def test_without_pandas_a_table_is_a_dict(karate, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert karate.table("tsv") == {"name": list(range(34)), "community": karate.labels.tolist()}


def test_a_plot_is_a_figure_that_shows_known_groups(karate):
    figure = karate.plot(truth=["instructor"] * 17 + ["president"] * 17, labels="none")
    assert isinstance(figure, Figure)
    assert "president" in {
        text.get_text() for text in figure.findobj(lambda a: hasattr(a, "get_text"))
    }


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda result: result.table("xls"), f"to='xls' .* choose from {TARGETS[0]}"),
        (lambda result: result.table(nth=2), "nth=2 is out of range"),
        (lambda result: result.table("newick"), r"modmax\.cut_embedding"),
        (lambda result: result.table("cores"), r"modmax\.find_cores"),
        (lambda result: result.plot("sweep"), r"modmax\.sweep"),
        (lambda result: result.plot("tree", labels=3), "kind='tree' cannot show `labels`"),
        (lambda result: result.plot(truth=[1, 2]), "truth: there are 2 labels for 34 nodes"),
        (lambda result: result.at(1.5), r"modmax\.sweep"),
    ],
)
def test_what_is_not_there_is_asked_for_in_pythons_words(karate, call, message):
    with pytest.raises(modmax.InputError, match=message) as caught:
        call(karate)
    assert "--" not in str(caught.value) and "pipe" not in str(caught.value)


@pytest.mark.parametrize("method", ["at", "table", "plot"])
def test_methods_explain_their_options(method):
    function = getattr(modmax.Result, method)
    _, *names = inspect.signature(function).parameters
    assert all(f"\n{name} : " in function.__doc__ for name in names) and names


def test_the_repr_is_short(karate):
    assert repr(karate) == "<modmax.Result: 34 nodes, 4 communities, modularity 0.419790, optimal>"
    assert repr(modmax.solve_lp(ODD)).startswith("<modmax.Result: 6 nodes, upper bound 0.357")
    assert "modularity" not in repr(modmax.solve(ODD, objective="cpm", resolution=0.5))


def test_the_html_shows_names_as_text_and_stays_small():
    cells = [
        cell.text for cell in ElementTree.fromstring(modmax.solve(ODD)._repr_html_()).iter("td")
    ]
    assert any(cell.startswith("<b>&amp;</b>, $x$") and len(cell) < 60 for cell in cells)
    pairs = modmax.solve([(2 * k, 2 * k + 1) for k in range(60)])._repr_html_()
    assert "50 more" in pairs and len(pairs) < 4000


def test_a_result_can_be_pickled(karate):
    assert modmax.verify_proof(pickle.loads(pickle.dumps(karate))).communities == karate.communities


def test_a_sweep_gives_the_optimum_at_each_resolution():
    swept = modmax.sweep(KARATE, low=0.9, high=1.4, threads=1)
    expected = modmax.solve(KARATE, resolution=1.3, threads=1)
    chosen = swept.at(1.3)
    assert (chosen.resolution, chosen.score) == (1.3, pytest.approx(expected.score))
    assert chosen.labels.tolist() == expected.labels.tolist() != swept.labels.tolist()
    assert swept.table("csv", at=1.3)["community"].tolist() == expected.labels.tolist()
    assert "sweep of 2 partitions" in repr(swept) and "all proved optimal" in swept._repr_html_()
    with pytest.raises(modmax.InputError, match="outside the sweep"):
        swept.at(2)
