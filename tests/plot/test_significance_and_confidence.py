"""The two pictures of samples show the figures of their documents."""

import numpy as np
import pytest
from matplotlib.colors import to_hex

from modmax.analysis.sampling.bootstrap import bootstrap
from modmax.analysis.sampling.significance import significance
from modmax.base.errors import InputError
from modmax.formats.load import load
from modmax.plot import figure
from modmax.report.claims import Claims
from modmax.running.run import Run
from tests.cli.support import KARATE
from tests.oracles import document_of
from tests.plot.support import FULL, TRIANGLES, nodes_of, words

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")


@pytest.mark.parametrize("edges", [TRIANGLES, [(0, 1), (0, 2), (0, 3)]])
def test_every_sample_is_in_a_bar_on_its_side_of_the_line(edges):
    document = significance(document_of(edges), Run(), samples=24)
    null, picture = Claims.of(document).significance, figure(document, kind="significance")
    [line], bars = picture.axes[0].lines, picture.axes[0].patches
    assert line.get_xdata()[0] == null.observed
    assert sum(bar.get_height() for bar in bars) == 24
    beyond = sum(bar.get_height() for bar in bars if bar.get_center()[0] > null.observed)
    assert beyond == null.certain.sum() > 0
    assert f"p = {float(null.p):.3f}" in words(picture) and "no certificates" in words(picture)


def test_nodes_darken_as_their_confidence_falls():
    document = bootstrap(load(KARATE), Run(), samples=20)
    picture = figure(document, kind="confidence", width="89mm")
    confidence = Claims.of(document).bootstrap.confidence
    fills = nodes_of(picture.axes[0])[0].get_facecolors()[np.argsort(confidence)]
    assert (np.diff(fills.sum(axis=1)) >= 0).all() and len(set(map(to_hex, fills))) > 2
    assert f"below 0.9 in {(confidence < 0.9).sum()} of 34 nodes" in words(picture)


def test_a_large_network_gets_a_bar_for_each_community(monkeypatch):
    monkeypatch.setattr("modmax.plot.kinds.confidence.MOST_NODES", 10)
    picture = figure(bootstrap(load(KARATE), Run(), samples=5), kind="confidence")
    assert sum(bar.get_width() for bar in picture.axes[0].patches) == pytest.approx(4)


@pytest.mark.parametrize(
    ("kind", "supplier"), [("significance", "significance"), ("confidence", "bootstrap")]
)
def test_without_samples_it_names_the_command(kind, supplier):
    with pytest.raises(InputError, match=f"modmax-{supplier} adds"):
        figure(FULL, kind=kind)
