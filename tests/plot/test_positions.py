"""Coordinates as people have them."""

import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from msgspec.structs import replace

import modmax
from modmax.base.errors import InputError, ModmaxWarning
from modmax.plot import figure
from modmax.plot.positions import read_positions
from tests.plot.support import document_of, draw, nodes_of, words

pytestmark = pytest.mark.filterwarnings("error")

PATH = document_of([(0, 1), (1, 2)], [[0, 0, 1]], ["a", "b c", "NA"])
NUMBERED = document_of([(0, 1), (1, 2)], [[0, 0, 1]], ["2", "0", "1"]).network
PLACES = [[1.5, 2], [0, -1], [2, 4]]


def read(given, network=PATH.network, **options):
    """The places, and the notes."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", ModmaxWarning)
        places = read_positions(given, network, **options)
    return places.tolist(), " ".join(str(note.message) for note in notes)


@pytest.mark.parametrize(
    ("text", "columns", "note"),
    [
        ("NA\t2\t4\na\t1.5\t2\nb c\t0\t-1\n", "", ""),
        ("\ufeffname,x,y\r\na,1.5,2\r\nb c,0,-1\r\nNA,2,4\r\nanother,9,9\r\n", "", ""),
        ("Y;X;region\n2;1,5;a\n-1;0;b c\n4;2;NA\n", "", ""),
        ("city,lat,lon\na,2,1.5\nb c,-1,0\nNA,4,2\n", "", ""),
        ('"V1" "V2"\n"a" 1.5 2\n"b c" 0 -1\n"NA" 2 4\n', "", ""),
        (",0,1\na,1.5,2\nb c,0,-1\nNA,2,4\n", "", ""),
        ("# atlas\nid,x,y,z\na,1.5,2,7\nb c,0,-1,7\nNA,2,4,7\n", "", "'x' across and 'y' up"),
        ("id,x,y,z\na,1.5,7,2\nb c,0,7,-1\nNA,2,7,4\n", ":x,z", ""),
        ("1.5 2\n0 -1\n2 4\n", "", "in the order"),
        ("1.5 2 7\n0 -1 7\n2 4 7\n", "", "first two of 3"),
    ],
)
def test_a_table_is_read_as_it_is_saved(tmp_path, text, columns, note):
    (path := tmp_path / "places.txt").write_text(text, "utf-8", newline="")
    places, notes = read(f"{path}{columns}")
    assert places == PLACES and note in notes and bool(note) == bool(notes)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "no rows"),
        ("a 1 2\nNA 3 4\n", "no position for 1 node: 'b c'"),
        ("p,1,2\nq,1,2\nr,3,4\n", "no position for 3 nodes"),
        ("7,1,2\n8,1,2\n9,3,4\n", "no position for 3 nodes"),
        ("a,1,2\nb c,1,2\nNA,3,4\na,5,6\n", "several positions for 'a'"),
        ("a,1,2\nb c,,2\nNA,3,4\n", "'b c' is not two finite numbers"),
        ("a,1,2\nb c,1e999,2\nNA,3,4\n", "'b c' is not two finite numbers"),
        ("a,1\nb c,2\nNA,3\n", "two columns of coordinates"),
        ("name,id,p,q\na,1,2,3\nb c,2,2,3\nNA,3,2,3\n", "choose with FILE:X,Y"),
        ("1 2\n3 4\n", "2 rows for 3 nodes"),
    ],
)
def test_a_table_that_leaves_a_place_in_doubt_is_refused(tmp_path, text, complaint):
    (path := tmp_path / "places.txt").write_text(text)
    with pytest.raises(InputError, match=complaint):
        read(path)


def test_attributes_hold_one_coordinate_each_or_both():
    attributes = {"u": [1.5, 0, 2], "v": ["2", "-1", "4"], "pos": ["1.5,2!", "(0, -1)", "2 4"]}
    network = replace(PATH.network, attributes=attributes)
    assert read("u,v", network) == read("pos", network) == (PLACES, "")
    with pytest.raises(InputError, match="the nodes have 'u', 'v'"):
        read("x,y", network)


@pytest.mark.parametrize(
    "given",
    [
        {"NA": (2, 4), "a": np.array([1.5, 2]), "b c": [0, -1], "another": None},
        np.array(PLACES),
        igraph.Layout(PLACES),
        pd.DataFrame(PLACES),
        pd.DataFrame(PLACES, index=["a", "b c", "NA"])[::-1],
        pd.DataFrame({"y": [4, 2, -1], "name": ["NA", "a", "b c"], "x": [2, 1.5, 0]}),
        pd.DataFrame({"x": [1.5, 0, 2], "y": [2, -1, 4], "name": ["a", "b c", "NA"]})[::-1],
        pd.Series(PLACES, index=["a", "b c", "NA"])[::-1],
    ],
)
def test_pythons_objects_are_read(given):
    assert read(given) == (PLACES, "")


def test_nodes_that_are_numbers_or_objects_are_found_by_name_and_not_by_order():
    by_number = [PLACES[1], PLACES[2], PLACES[0]]
    assert read(pd.DataFrame(by_number), NUMBERED) == (PLACES, "")
    assert read(dict(enumerate(by_number)), NUMBERED) == (PLACES, "")
    assert "in the order" in read(np.array(by_number), NUMBERED)[1]
    nodes = [(0, 0), (0, 1), object()]
    assert read(dict(zip(nodes, PLACES, strict=True)), nodes=nodes) == (PLACES, "")


@pytest.mark.parametrize(
    "given", [3, [1, 2, 3], ["12", "34", "56"], [[1, None]] * 3, {"a": (1, 2)}]
)
def test_objects_that_are_no_positions_are_refused(given):
    with pytest.raises(InputError, match="--positions: "):
        read(given)


def test_nodes_are_drawn_at_their_positions_to_scale_with_a_key():
    picture = figure(PATH, positions=PLACES)
    axes = picture.axes[0]
    assert nodes_of(axes)[1].tolist() == PLACES and axes.get_aspect() == 1
    assert axes.viewLim.count_contains(np.array(PLACES)) == 3
    assert "Community 0 1" in words(picture)


def test_a_map_under_the_nodes_keeps_its_limits():
    axes = Figure().add_subplot()
    axes.imshow(np.eye(2), extent=(-10, 10, 5, -5))
    figure(PATH, positions=PLACES, ax=axes)
    assert (axes.get_xlim(), axes.get_ylim(), axes.axison) == ((-10, 10), (5, -5), True)


@pytest.mark.parametrize(
    "places", [[[0, 0]] * 3, [[1e9, 5], [1e9, 6], [1e9, 7]], [[0, 1e-9], [1e9, 0], [5, 3e-9]]]
)
def test_positions_that_coincide_or_lie_on_a_line_are_drawn(places):
    assert b"nan" not in draw(PATH, "svg", positions=places, width="89mm")


def test_more_nodes_than_a_layout_takes_are_all_drawn_at_their_positions():
    path = document_of([(u, u + 1) for u in range(799)], [np.arange(800) // 100])
    places = np.random.default_rng(0).normal(size=(800, 2))
    assert nodes_of(figure(path, positions=places).axes[0])[1].tolist() == places.tolist()


def test_a_result_takes_positions_by_the_callers_own_nodes():
    grid = nx.grid_2d_graph(2, 3)
    axes = modmax.solve(grid).plot(positions={node: node for node in grid}, title="").axes[0]
    assert nodes_of(axes)[1].tolist() == list(map(list, grid))


@pytest.mark.parametrize("format", ["gml", "gexf", "graphml", "net"])
def test_the_drawing_in_a_file_of_the_network(format, tmp_path):
    graph, path = nx.Graph([("NA", "b c"), ("b c", "a")]), tmp_path / f"drawn.{format}"
    write = getattr(nx, "write_pajek" if format == "net" else f"write_{format}")
    if format != "net":  # networkx would draw each node at the origin
        write(graph, path)
        with pytest.raises(InputError, match="no position for 3 nodes"):
            read(path)
    for name, (x, y) in zip(PATH.network.nodes, np.array(PLACES).tolist(), strict=True):
        graph.nodes[name].update(
            {
                "gml": {"graphics": {"x": x, "y": y}},
                "gexf": {"viz": {"position": {"x": x, "y": y, "z": 0}}},
                "graphml": {"x": x, "y": y},
                "net": {"x": x, "y": -y},
            }[format]
        )
    write(graph, path)
    assert read_positions(path, PATH.network).tolist() == PLACES
