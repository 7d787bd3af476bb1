"""Pictures of layers, measured from the figure."""

import numpy as np
import pytest
from matplotlib.colors import to_rgba
from msgspec.structs import replace

from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import InputError
from modmax.document.document import Metric, Partition, Tree, new_document
from modmax.plot import KINDS, figure
from modmax.plot.kinds.metric import distances
from modmax.plot.palette import colour, paler
from modmax.problem.layers import links
from modmax.problem.network import Network, Problem
from modmax.running.run import Run
from modmax.search.stage import solve
from tests.oracles import copies, layered_document
from tests.plot.support import FULL, draw, nodes_of, words

pytestmark = pytest.mark.filterwarnings("error")


def paths(labels, layers="ordered", idle=0):
    """A path in each layer, which leaves out the last `idle` nodes, with a row of labels each."""
    count, size = np.shape(labels)
    ends = list(range(size - 1 - idle))
    network = Network(
        [f"n{node}" for node in range(size)],
        ends * count,
        [node + 1 for node in ends] * count,
        [1.0] * len(ends) * count,
        layers=[f"week {layer}" for layer in range(count)],
        layer=np.repeat(range(count), len(ends)).tolist(),
    )
    partition = Partition(0.25, "hand", np.ravel(labels).tolist())
    return replace(new_document(network, Problem(layers=layers)), partitions=[partition])


def test_a_band_leads_from_each_name_through_the_colours_of_its_communities():
    labels = np.array([[0, 1, 0, 1, 0], [0, 1, 1, 1, 0], [2, 1, 1, 0, 0]])
    picture = figure(paths(labels))
    axes = picture.axes[0]
    cells, bands = axes.collections
    boxes = [path.get_extents() for path in cells.get_paths()]
    leads = {
        (round(path.vertices[0, 0]), round(path.vertices[0, 1] + 0.44, 6)): path.vertices[
            len(path.vertices) // 2 - 1, 1
        ]
        for path in bands.get_paths()
    }
    for y, name in zip(axes.get_yticks(), axes.get_yticklabels(), strict=True):
        for x, community in enumerate(labels[:, int(name.get_text()[1:])]):
            [cell] = [index for index, box in enumerate(boxes) if box.contains(x, y)]
            assert tuple(cells.get_facecolor()[cell]) == to_rgba(colour(community))
            y = leads.get((x, round(y, 6)), 0) + 0.44
    assert len(axes.get_yticks()) == 5 and len(leads) == 10
    assert [label.get_text() for label in axes.get_xticklabels()] == ["week 0", "week 1", "week 2"]
    assert "70.00% of the couplings" in words(picture)


def test_many_nodes_are_a_grid_with_their_flexibility():
    labels = np.random.default_rng(0).integers(3, size=(4, 70))
    axes = figure(paths(labels, idle=1)).axes[0]
    rows = [int(label.get_text()[1:]) for label in axes.get_yticklabels()]
    shades = [
        [to_rgba(paler(colour(n)) if node == 69 else colour(n)) for n in labels[:, node]]
        for node in rows
    ]
    assert sorted(rows) == list(range(70))
    assert np.array(axes.images[0].get_array()) == pytest.approx(np.array(shades))
    changes = (np.diff(labels, axis=0) != 0).mean(axis=0)
    assert axes.child_axes[0].patches[0].get_data().values == pytest.approx(changes[rows])


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(1, 4), (3, 60), (200, 5), (2, 2500)])
def test_layers_of_any_shape_fit_a_column_of_print(shape):
    picture = figure(paths(np.arange(np.prod(shape)).reshape(shape) % 7), width="89mm")
    drawn, (width, height) = picture.get_tightbbox(), picture.get_size_inches()
    assert 0 < drawn.x0 < drawn.x1 < width and height < 9


def test_the_network_has_a_panel_for_each_layer_with_the_nodes_in_the_same_places():
    picture = figure(paths([[0, 0, 1]] * 4), positions=[(0, 0), (2, 0), (1, 1)])
    panels = nodes_of(picture.axes[0])[1].reshape(4, 3, 2)
    assert panels - panels[:, :1] == pytest.approx(np.array([[(0, 0), (1, 0), (0.5, 0.5)]] * 4))
    assert "week 0 week 1 week 2 week 3" in words(picture)
    assert "12 of the 30 layers" in words(figure(paths([[0, 0, 1]] * 30), kind="network"))


def test_distances_run_along_couplings():
    document = paths([[0, 0]] * 2)
    metric = Metric([0.25, 1.0, 0.5, 0.125])  # the two edges, and then the couplings
    assert distances(document, metric, [0, 2, 3])[0].tolist() == [0, 0.5, 0.375]


def test_the_flows_need_coupled_layers():
    with pytest.raises(InputError, match="--layers"):
        figure(FULL, kind="layers")
    with pytest.raises(InputError, match="--kind network"):
        figure(paths([[0, 0]], "shared"), kind="layers")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_every_kind_draws_layers_or_says_what_it_lacks(seed):
    layers = ("ordered", "categorical", "shared")[seed % 3]
    variant = {"bipartite": True} if seed > 3 else {}
    document = solve(layered_document(seed, layers=layers, count=2, **variant), Run(), keep=2)
    document = replace(
        document,
        metric=Metric([0.5] * len(links(document.network, document.problem)[0])),
        tree=Tree([], [0] * copies(document)),
    )
    drawn = set()
    for kind in KINDS:
        try:
            assert b"nan" not in draw(document, "svg", kind=kind).split(b"base64")[0]
            drawn.add(kind)
        except InputError as error:
            assert "\n" not in str(error)
    assert drawn >= {"network", "matrix", "roles", "metric", "tree"}
    assert ("layers" in drawn) == (layers != "shared")


def test_a_sweep_over_the_coupling_is_drawn_over_the_coupling():
    swept = sweep(paths([[0] * 4] * 2), Run(), over="coupling", low=0.0, high=2.0)
    shown = words(figure(swept, kind="sweep", at=1.0))
    assert "coupling 0 to 2" in shown and "dashed line is at coupling 1." in shown
    assert "logarithmic" not in shown and "resolution" not in shown
