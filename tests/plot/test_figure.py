"""Pictures are read back as SVG, whose text stays text."""

import os
import re
import subprocess
import sys

import igraph
import numpy as np
import pytest
from msgspec.structs import replace
from scipy.spatial.distance import pdist

from modmax.base.errors import InputError, ModmaxWarning
from modmax.document.document import Bound, Metric, Split, Tree, new_document
from modmax.plot import figure
from modmax.plot.kinds.metric import distances
from modmax.plot.layout import Links, place_discs, place_nodes
from modmax.plot.matching import aligned
from modmax.plot.titles import title
from modmax.problem.network import Problem
from tests.plot.support import FULL, NAMES, TRIANGLES, document_of, draw, texts, words

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("network", {"$x^$", "a<&>b", "bell\\x07"}),
        ("matrix", {"$x^$", "a<&>b", "bell\\x07"}),
        ("metric", {"$x^$", "a<&>b", "bell\\x07"}),
        ("tree", {"+0.3571", "3 nodes"}),
        ("agreement", {"bell\\x07", "0.357143", "0.122449"}),
    ],
)
def test_each_kind_shows_its_facts_and_names_as_typed(kind, expected):
    heading = "2 communities, modularity 0.357143, gap 0.042858"  # 0.0428572, rounded up
    assert {heading, *expected} <= set(texts(FULL, kind=kind))


def test_the_title_gives_the_gap_and_an_unusual_problem():
    proved = replace(FULL, bounds=[Bound(5 / 14, "all", "hand")])
    assert title(proved) == "2 communities, modularity 0.357143, optimal"
    assert title(replace(FULL, partitions=[])) == "upper bound 0.400001"
    directed = document_of(TRIANGLES, [[0] * 6], directed=True)
    assert title(directed) == "1 community, modularity 0.000000, no bound\ndirected modularity"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("image_format", "magic"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_the_bytes_depend_on_the_seed_and_not_the_date(image_format, magic, monkeypatch):
    first = draw(FULL, image_format=image_format)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert first.startswith(magic)
    assert draw(FULL, image_format=image_format) == first
    assert draw(FULL, image_format=image_format, seed=1) != first


def test_known_groups_get_a_key_in_which_the_smallest_are_pooled():
    assert {"_a", "$b$"} <= set(texts(FULL, truth=["_a"] * 3 + ["$b$"] * 3))
    ring = document_of([(u, u + 1) for u in range(19)], [[0] * 20])
    key = texts(ring, truth=["big"] * 3 + [f"g{number}" for number in range(17)])
    assert {"big", "6 others"} <= set(key)


def test_letters_that_the_font_lacks_get_one_note():
    chinese = document_of([(0, 1)], [[0, 0]], ["北京", "上海"])
    assert "北京" in texts(chinese)
    with pytest.warns(ModmaxWarning, match="font lacks") as notes:
        draw(chinese, image_format="png")
    assert len(notes) == 1


@pytest.mark.parametrize("truth", [None, ["x", "y", "y"] * 400])
def test_a_large_network_is_drawn_as_discs(truth):
    path = document_of([(u, u + 1) for u in range(1199)], [np.arange(1200) // 100])
    shown = words(figure(path, truth=truth))
    assert "One disc for each community; the largest has 100 nodes." in shown


@pytest.mark.slow
@pytest.mark.parametrize(
    "document",
    [
        document_of([(0, 0)], [[0]]),
        document_of([(0, 1)], [[0, 1, 2, 3]]),
        document_of([(0, 1), (1, 2)], [[0, 0, 1]], weights=[-1.0, -1e300], signed=True),
        document_of(
            [(0, 1), (1, 0), (1, 1)], [[0, 0, 0]], weights=[1e-300, 1e-300, 1e300], directed=True
        ),
    ],
)
def test_degenerate_networks_are_drawn(document):
    size, count = len(document.network.nodes), len(document.network.weight)
    document = replace(document, metric=Metric([1.0] * count), tree=Tree([], [0] * size))
    for kind in "network", "matrix", "roles", "metric", "tree":
        assert b"nan" not in draw(document, kind=kind, image_format="svg").split(b"base64")[0]


def test_a_deep_tree_is_cut_short():
    path = document_of([(u, u + 1) for u in range(99)], [[0] * 100])
    tree = Tree([Split(2 * index, 0.01) for index in range(99)], [*range(1, 198, 2), 198])
    shown = words(figure(replace(path, tree=tree), kind="tree"))
    assert "These are the first 40 of 99 splits." in shown and "60 nodes" in shown


@pytest.mark.parametrize(
    ("kind", "remedy"),
    {
        "network": "modmax-solve",
        "matrix": "modmax-solve",
        "sweep": "modmax-sweep",
        "cores": "modmax-cores",
        "metric": "modmax-lp",
        "tree": "modmax-cut",
        "agreement": "--keep",
    }.items(),
)
def test_what_is_missing_is_named(kind, remedy):
    with pytest.raises(InputError, match=remedy):
        draw(new_document(FULL.network, Problem()), kind=kind, image_format="svg")


def test_truth_is_refused_where_it_would_not_show():
    with pytest.raises(InputError, match="cannot show --truth"):
        draw(FULL, kind="tree", truth=NAMES, image_format="svg")


def test_a_missing_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(InputError, match=re.escape("modmax[plot]")):
        draw(FULL, image_format="svg")


@pytest.mark.slow
def test_matplotlib_loads_late_and_quietly_without_a_home():
    script = (
        "import sys, modmax.plot as plot; assert 'matplotlib' not in sys.modules;"
        "plot._require_matplotlib()"
    )
    environment = {"PATH": os.environ["PATH"], "HOME": os.devnull}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_distances_are_shortest_paths_capped_at_one():
    assert distances(FULL, FULL.metric, [0, 1, 3, 5]).tolist() == [
        [0, 0, 0.75, 1],
        [0, 0, 0.75, 1],
        [0.75, 0.75, 0, 0.5],
        [1, 1, 0.5, 0],
    ]
    held = replace(FULL, problem=Problem(together=[(0, 5)]))
    assert distances(held, FULL.metric, [1, 4])[0, 1] == 0


def test_communities_are_matched_by_overlap_and_not_by_number():
    assert aligned([0, 0, 0, 1, 1, 2], [1, 1, 0, 0, 0, 0]) == [1, 1, 1, 0, 0, 2]


@pytest.mark.parametrize("seed", range(3))
def test_nodes_do_not_overlap_and_lie_nearest_their_own_community(seed):
    graph = igraph.Graph.Famous("Zachary")
    membership = np.array(graph.community_fastgreedy().as_clustering().membership, np.int32)
    document = document_of(graph.get_edgelist(), [membership])
    places = place_nodes(
        Links.between(document.network, np.arange(34)), membership, np.random.default_rng(seed)
    )
    centres = np.array([places[membership == each].mean(axis=0) for each in range(3)])
    assert pdist(places).min() > 0.8
    nearest = np.linalg.norm(places[:, None] - centres, axis=2).argmin(axis=1)
    assert nearest.tolist() == membership.tolist()


def test_discs_do_not_overlap():
    rng, labels = np.random.default_rng(0), np.arange(40, dtype=np.int32)
    radii = rng.uniform(0.1, 1, 40)
    star = Links.between(document_of([(0, u) for u in range(1, 30)], [labels]).network, labels)
    one, other = np.triu_indices(40, 1)
    assert (pdist(place_discs(star, radii, rng)) > 0.99 * (radii[one] + radii[other])).all()


def test_a_figure_holds_all_that_is_drawn_when_it_is_saved_by_hand():
    picture = figure(FULL, truth=["a long name for a group"] * 6)
    drawn, (width, height) = picture.get_tightbbox(), picture.get_size_inches()
    assert 0 < drawn.x0 < 0.2 and width - 0.2 < drawn.x1 < width
    assert 0 < drawn.y0 < 0.2 and height - 0.2 < drawn.y1 < height


def test_names_stay_text_in_a_figure_that_is_saved_by_hand(tmp_path):
    figure(FULL, kind="matrix").savefig(tmp_path / "matrix.svg")  # "$x^$" is no valid formula
    assert "<!-- $x^$ -->" in (tmp_path / "matrix.svg").read_text()
