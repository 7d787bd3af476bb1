"""The picture of a network is measured from the figure, and not from what made it."""

from itertools import combinations

import igraph
import numpy as np
import pytest
from matplotlib.collections import PathCollection
from matplotlib.patches import Circle
from matplotlib.text import Text

from modmax.base.errors import InputError, ModmaxWarning
from modmax.plot import figure
from modmax.plot.shapes import SHAPES
from tests.plot.support import FULL, document_of, nodes_of, words

pytestmark = pytest.mark.filterwarnings("error")


def curves(axes):
    """Points along each line, and its layer."""
    for collection in axes.collections:
        if isinstance(collection, PathCollection) and not len(collection.get_facecolor()):
            for path in collection.get_paths():
                *_, (curve, _) = path.iter_bezier()
                yield curve(np.linspace(0, 1, 200)), collection.zorder


def touched(points, centres, radii):
    distances = np.linalg.norm(points[:, None] - centres, axis=2)
    return tuple(np.flatnonzero((distances < radii).any(axis=0)).tolist())


def paths(count, length, first=0):
    starts = range(first, first + count * length, length)
    return [(u, u + 1) for start in starts for u in range(start, start + length - 1)]


def test_a_line_between_discs_touches_only_two_and_they_are_linked():
    rng = np.random.default_rng(0)
    linked = {tuple(sorted(rng.choice(30, 2, replace=False).tolist())) for _ in range(55)}
    edges = paths(30, 20) + [(20 * one, 20 * other) for one, other in linked]
    picture = figure(document_of(edges, [np.arange(600) // 20]))
    discs = [patch for patch in picture.axes[0].patches if isinstance(patch, Circle)]
    centres, radii = np.array([d.center for d in discs]), np.array([d.radius for d in discs])
    lines = [points for points, _ in curves(picture.axes[0])]
    drawn = {touched(points, centres, radii) for points in lines}
    assert drawn <= linked and len(drawn) >= 0.9 * len(linked)
    assert drawn == linked or f"show {len(drawn)} of the {len(linked)} links" in words(picture)
    assert any(len(touched(np.linspace(p[0], p[-1], 200), centres, radii)) > 2 for p in lines)


def test_no_edge_runs_behind_a_third_node():
    edges = list(combinations(range(40), 2))
    axes = figure(document_of(edges, [np.arange(40) // 20])).axes[0]
    nodes, centres, radius = nodes_of(axes)
    behind = [points for points, layer in curves(axes) if layer < nodes.zorder]
    in_front = len(list(curves(axes))) - len(behind)
    for points in behind:
        assert touched(points, centres, radius) == touched(points[[0, -1]], centres, radius)
    assert in_front > 0 and len(behind) - in_front == len(edges)


@pytest.mark.parametrize("length", [20, 200])
def test_many_small_components_are_summed_up(length):
    edges = paths(1, 3 * length) + paths(100, 2, 3 * length)
    membership = [*np.arange(3 * length) // length, *3 + np.arange(200) // 2, *range(103, 113)]
    picture = figure(document_of(edges, [membership]), labels="none")
    assert "110 communities in small components, of 1 to 2 nodes (210 nodes in" in words(picture)
    [strip] = picture.axes[0].child_axes
    assert len(strip.collections[0].get_offsets()) == 110
    assert len(picture.axes[0].patches) == 3


def test_equal_components_are_not_all_coloured():
    picture = figure(document_of(paths(100, 3), [np.arange(300) // 3]))
    assert "92 communities in small components, of 3 nodes" in words(picture)


def test_labels_name_the_nodes_of_highest_degree():
    graph = igraph.Graph.Famous("Zachary")
    names = [f"member {node}" for node in range(34)]
    document = document_of(graph.get_edgelist(), [np.arange(34) // 17], names)

    def named(labels):
        return {text.get_text() for text in figure(document, labels=labels).axes[0].texts} & {
            *names
        }

    assert named(3) == {"member 33", "member 0", "member 32"}
    assert (named("none"), named("all")) == (set(), set(names))


@pytest.mark.parametrize("size", [50, 300])
def test_a_larger_network_names_the_hub_of_each_community_unasked(size):
    edges = [(0, size)] + [(hub, hub + leaf) for hub in (0, size) for leaf in range(1, size)]
    names = [f"person {node}" for node in range(2 * size)]
    document = document_of(edges, [np.arange(2 * size) // size], names)
    shown = {text.get_text() for text in figure(document).axes[0].texts} & set(names)
    assert {"person 0", f"person {size}"} <= shown and len(shown) <= 15


def test_names_that_discs_have_no_room_for_get_a_note():
    with pytest.warns(ModmaxWarning, match="so 10 are shown"):
        figure(document_of(paths(1, 600), [np.arange(600) // 300]), labels="all")


@pytest.mark.parametrize("labels", ["some", -1, 2.5, "9" * 5000])
def test_labels_that_mean_nothing_are_refused(labels):
    with pytest.raises(InputError, match="all, none or a number"):
        figure(FULL, labels=labels)


def test_twelve_groups_get_shapes_of_which_no_two_nearly_coincide():
    picture = figure(document_of(paths(1, 12), [[0] * 12]), truth=list("abcdefghijkl"))
    assert [text.get_text() for text in picture.axes[0].get_legend().texts] == list("abcdefghijkl")
    grid = np.mgrid[-1.5:1.5:60j, -1.5:1.5:60j].reshape(2, -1).T
    areas = [
        np.logical_xor.reduce(
            [type(shape)(part).contains_points(grid) for part in shape.to_polygons()]
        )
        for shape in SHAPES
    ]
    overlaps = [(a & b).sum() / (a | b).sum() for a, b in combinations(areas, 2)]
    assert max(overlaps) == overlaps[0] < 0.85  # none are more alike than the circle and the square


@pytest.mark.slow
def test_the_sides_of_a_bipartite_network_differ_in_shape_or_else_in_shade():
    web = document_of([(0, 2), (0, 3), (1, 3)], [[0] * 4], bipartite=True)
    picture = figure(web)
    shapes = nodes_of(picture.axes[0])[0].get_paths()
    assert shapes == [SHAPES[0], SHAPES[0], SHAPES[1], SHAPES[1]]
    assert "first side second side" in words(picture)
    brightness = nodes_of(figure(web, truth=list("abab")).axes[0])[0].get_facecolor().sum(axis=1)
    assert brightness[0] == brightness[1] < brightness[2] == brightness[3]


@pytest.mark.slow
@pytest.mark.parametrize("width", [None, "89mm"])
def test_names_that_were_not_asked_for_hide_no_node(width):
    graph = igraph.Graph.Lattice([12, 10], circular=False)
    names = [f"a long name {node}" for node in range(120)]
    axes = figure(
        document_of(graph.get_edgelist(), [np.arange(120) // 40], names), width=width
    ).axes[0]
    centres = axes.transData.transform(nodes_of(axes)[1])
    labels = [text for text in axes.texts if text.get_text() in names]
    axes.figure.draw_without_rendering()
    assert len(labels) >= 3
    assert not any(Text.get_window_extent(label).count_contains(centres) for label in labels)


def test_roles_are_drawn_at_their_participation_and_z_score():
    star = document_of([(0, 1), (0, 2), (0, 3), (3, 4), (4, 5)], [[0, 0, 0, 0, 1, 1]])
    points = figure(star, kind="roles").axes[0].collections[0].get_offsets()[::-1]
    leaf = -(3**-0.5)
    expected = [(0, 3**0.5), (0, leaf), (0, leaf), (0.5, leaf), (0.5, 0), (0, 0)]
    assert np.array(points) == pytest.approx(np.array(expected))
