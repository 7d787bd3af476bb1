"""What a paper needs of a figure: its width, its words, and a place among other panels."""

import re
import struct
from functools import cache

import igraph
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from msgspec.structs import replace

from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sampling.bootstrap import bootstrap
from modmax.analysis.sampling.significance import significance
from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import InputError
from modmax.document.document import Metric, Split, Tree
from modmax.plot import KINDS, figure
from modmax.running.run import Run
from tests.plot.support import FULL, document_of, draw, texts, words

pytestmark = pytest.mark.filterwarnings("error")

PLAIN_KINDS = [kind for kind in KINDS if kind != "layers"]


@cache
def karate():
    """With long names, and something for every kind to draw."""
    names = [f"The very long name of member {node}" for node in range(34)]
    club = document_of(igraph.Graph.Famous("Zachary").get_edgelist(), [[0] * 34], names)
    found = find_cores(sweep(club, Run()), Run(), within=0.005)
    found = bootstrap(significance(found, Run(), samples=5), Run(), samples=5)
    return replace(
        found,
        partitions=[found.partitions[0], *club.partitions],
        metric=Metric([0.25] * 78),
        tree=Tree([Split(0, 0.3)], [1, 2] * 17),
    )


def overhang(picture):
    drawn, (width, height) = picture.get_tightbbox(), picture.get_size_inches()
    return max(-drawn.x0, -drawn.y0, drawn.x1 - width, drawn.y1 - height)


def least_text(picture):
    return min(t.get_size() for t in picture.findobj(Text) if t.get_text() and t.get_visible())


@pytest.mark.slow
@pytest.mark.parametrize("kind", PLAIN_KINDS)
@pytest.mark.parametrize(("width", "inches"), [("89mm", 89 / 25.4), ("5in", 5)])
def test_every_kind_fits_a_set_width_with_legible_text(kind, width, inches):
    picture = figure(karate(), kind=kind, width=width)
    assert picture.get_figwidth() == inches
    assert overhang(picture) < 0 and least_text(picture) >= 5


def test_each_file_has_exactly_the_width():
    svg, pdf, png = (draw(FULL, each, width="89mm") for each in ("svg", "pdf", "png"))
    points = [re.search(rb'width="([\d.]+)pt', svg), re.search(rb"MediaBox \[ 0 0 ([\d.]+)", pdf)]
    assert [float(found[1]) * 25.4 / 72 for found in points] == pytest.approx([89, 89])
    [pixels], [per_metre] = (
        struct.unpack_from(">I", png, png.index(c) + 4) for c in (b"IHDR", b"pHYs")
    )
    assert 1000 * pixels / per_metre == pytest.approx(89, abs=0.01) and per_metre >= 300 / 0.0254


@pytest.mark.parametrize("width", ["89", 3.5, "wide", "-89mm", "1mm", "1e9in", "9" * 400 + "in"])
def test_a_width_needs_a_unit_and_a_size_that_can_be_printed(width):
    with pytest.raises(InputError, match="--width takes"):
        figure(FULL, width=width)


def test_the_title_of_a_wide_web_is_not_cut_off():
    names = [f"A long name of species {node}" for node in range(90)]
    edges = [(node % 10, node) for node in range(10, 90)]
    picture = figure(document_of(edges, [np.arange(90) % 2], names, bipartite=True), kind="matrix")
    picture.draw_without_rendering()
    axes = picture.axes[0]
    top = max(label.get_window_extent().y1 for label in axes.get_xticklabels())
    heading = axes.title.get_window_extent()
    assert top < heading.y0 and heading.y1 < picture.bbox.y1


def test_the_title_and_the_caption_can_be_changed_or_left_out():
    usual = figure(FULL, kind="matrix")
    bare = figure(FULL, kind="matrix", title="", no_caption=True)
    for phrase in "2 communities", "Nodes by community":
        assert phrase in words(usual) and phrase not in words(bare)
    assert bare.get_figheight() < usual.get_figheight() - 0.4
    assert {"$5 & <b>\\x07$", "second"} <= set(texts(FULL, title="$5 & <b>\a$\nsecond"))
    assert overhang(figure(FULL, title="W" * 300, width="89mm")) < 0


@pytest.mark.slow
@pytest.mark.parametrize("kind", PLAIN_KINDS)
def test_every_kind_is_drawn_in_the_callers_axes_and_leaves_the_rest_alone(kind):
    panels = Figure(figsize=(8, 5))
    other, own = panels.subplots(1, 2)
    place = own.get_position(original=True).bounds
    assert figure(karate(), kind=kind, ax=own) is panels
    assert panels.axes == [other, own] and panels.get_size_inches().tolist() == [8, 5]
    assert own.get_position(original=True).bounds == place
    assert (own.has_data() or own.child_axes) and not other.has_data()
    assert own.get_title() and least_text(own) >= 5
    cell = own.get_position(original=True).transformed(panels.transFigure).padded(3)
    assert cell.count_contains(own.get_tightbbox().corners()) == 4


@pytest.mark.parametrize("layout", ["tight", "constrained"])
def test_a_layout_finds_nothing_to_make_room_for(layout):
    panels = Figure(figsize=(4, 3), layout=layout)
    axes = panels.add_subplot()
    figure(FULL, kind="matrix", ax=axes)
    width = axes.bbox.width
    panels.draw_without_rendering()
    assert overhang(panels) < 0 and width <= axes.bbox.width < 1.3 * width


def test_axes_keep_a_title_that_they_have_and_refuse_another_width():
    axes = Figure().add_subplot(title="Panel A")
    figure(FULL, ax=axes)
    assert axes.get_title() == "Panel A"
    with pytest.raises(InputError, match="has a width"):
        figure(FULL, ax=axes, width="89mm")
    with pytest.raises(InputError, match="one flat Axes"):
        figure(FULL, ax=Figure().subplots(1, 2))
