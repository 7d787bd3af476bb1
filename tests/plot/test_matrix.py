import numpy as np
import pytest

from modmax.plot import figure
from tests.plot.support import document_of, texts, words

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [(0, 1), (0, 2), (0, 3), (1, 3), (2, 2)]
WEIGHTS = [-1.0, 2.0, 3.0, 4.0, 5.0]


def shown(document, **options):
    axes = figure(document, kind="matrix", **options).axes[0]
    rows, columns = (
        [label.get_text() for label in axis.get_ticklabels()] for axis in (axes.yaxis, axes.xaxis)
    )
    return axes.images[0], rows, columns


@pytest.mark.parametrize("directed", [False, True])
def test_cells_are_the_weights_in_the_order_of_the_names(directed):
    document = document_of(EDGES, [[0, 1, 0, 1]], weights=WEIGHTS, signed=True, directed=directed)
    image, rows, _ = shown(document)
    matrix = np.zeros((4, 4))
    matrix[tuple(zip(*EDGES, strict=True))] = WEIGHTS
    if not directed:
        matrix += np.triu(matrix, 1).T
    assert rows == ["2", "0", "3", "1"]
    order = list(map(int, rows))
    assert image.get_array().filled(0) == pytest.approx(matrix[np.ix_(order, order)])
    assert image.norm(0) == 0.5  # the shades of the two signs meet at zero


def test_a_bipartite_network_has_one_side_down_and_one_across():
    edges = [(0, 2), (0, 3), (1, 3), (1, 4)]
    image, rows, columns = shown(document_of(edges, [[0, 1, 0, 0, 1]], bipartite=True))
    assert (rows, columns) == (["0", "1"], ["3", "2", "4"])
    assert image.get_array().filled(0).tolist() == [[1, 1, 0], [1, 0, 1]]


def test_the_nodes_of_a_large_network_share_cells_and_no_weight_is_lost():
    path = document_of([(u, u + 1) for u in range(998)], [np.arange(999) // 333])
    picture = figure(path, kind="matrix")
    assert picture.axes[0].images[0].get_array().sum() == 2 * 998
    assert "A cell sums 5 rows and 5 columns." in words(picture)


def test_a_logarithmic_scale_has_plain_numbers():
    wide = document_of(EDGES, [[0, 0, 1, 1]], weights=[0.01, 0.1, 0.1, 1.0, 100.0])
    assert {"0.1", "1", "10", "100"} <= set(texts(wide, kind="matrix"))
