"""Pictures of sweeps and cores claim what is proved, and no more."""

import igraph
import numpy as np
import pytest
from matplotlib.colors import to_rgba
from matplotlib.patches import Wedge
from msgspec.structs import replace

from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import InputError
from modmax.export import table
from modmax.plot import KINDS, figure
from modmax.plot.palette import colour
from modmax.running.run import Run
from tests.oracles import document_of
from tests.plot.support import FULL, TRIANGLES, words

pytestmark = pytest.mark.filterwarnings("error")

KARATE = document_of(igraph.Graph.Famous("Zachary").get_edgelist())


@pytest.fixture(scope="module")
def swept():
    return sweep(KARATE, Run())


@pytest.fixture(scope="module")
def cored():
    return find_cores(KARATE, Run(), within=0.001)


def test_a_sweep_has_a_bar_for_each_range_and_a_column_that_holds_every_node(swept):
    axes = figure(swept, kind="sweep").axes[0]
    assert axes.get_title() == "8 partitions, all proved optimal\nmodularity, resolution 0.5 to 2"
    usual = axes.patches[3]
    assert (axes.get_xscale(), usual.get_height()) == ("log", 4)
    assert usual.get_bbox().intervalx == pytest.approx([104 / 121, 52 / 41])
    assert not any(bar.get_hatch() for bar in axes.patches)
    [lower] = axes.child_axes
    assert sorted(round(34 * b.get_height()) for b in lower.containers[3]) == [5, 6, 11, 12]
    for bands in lower.collections:
        widths = [path.vertices[-2, 1] - path.vertices[0, 1] for path in bands.get_paths()]
        assert sum(widths) == pytest.approx(1)
    assert "0.86 1.26 4 0" in words(lower)


def test_ranges_without_a_proof_are_hatched(swept):
    partial = replace(swept, sweep=replace(swept.sweep, bounds=swept.sweep.bounds[:3]))
    axes = figure(partial, kind="sweep").axes[0]
    assert axes.get_title().startswith("8 partitions, 2 proved optimal\n")
    assert [bool(bar.get_hatch()) for bar in axes.patches[:8]] == [False] * 2 + [True] * 6
    assert "0.86 1.26 4 no bound" in words(axes.child_axes[0])


def test_at_picks_a_partition_for_exports_and_pictures(swept):
    assert table(swept, "communities", at=0.6)["size"] == [17, 17]
    title = figure(swept, kind="matrix", at=0.5).axes[0].get_title()
    assert title.startswith(f"2 communities, modularity {34 / 39 - 1 / 4:.6f}, ")
    assert title.endswith("resolution 0.5")
    with pytest.raises(InputError, match="outside the sweep"):
        figure(swept, at=3)
    with pytest.raises(InputError, match="leave one out"):
        table(swept, nth=2, at=1)
    with pytest.raises(InputError, match="cannot show --at"):
        figure(swept, kind="tree", at=1)


def test_a_waverer_is_set_apart_with_its_destination_and_cost(cored):
    picture = figure(cored, kind="cores")
    assert picture.axes[0].get_title().startswith("5 cores (1 of one node), all proved\n")
    assert " a 0 1 0.000986 1 n9 " in words(picture)
    halves = [patch for patch in picture.axes[0].patches if isinstance(patch, Wedge)]
    outlines = [
        patch
        for patch in picture.axes[0].patches
        if patch.get_edgecolor()[3] and patch not in halves
    ]
    assert [half.get_facecolor() for half in halves] == [to_rgba(colour(0)), to_rgba(colour(1))]
    assert not any(outline.get_path().contains_point(halves[0].center) for outline in outlines)
    assert {outline.get_linestyle() for outline in outlines} == {"solid"}


def test_cores_without_a_proof_are_candidates(cored):
    unproved = replace(cored.cores, bounds=[], join_bounds=[], unique=None)
    document = replace(cored, cores=unproved, bounds=[])
    picture = figure(document, kind="cores")
    assert "0 of the other 4 proved" in words(picture) and "unique" not in words(picture)
    assert "not proved optimal" in words(picture)
    assert sum(patch.get_linestyle() == "dashed" for patch in picture.axes[0].patches) == 4
    assert table(document, "cores")["core_proved"].count(True) == 1


def test_the_cores_of_a_large_network_are_bars(cored):
    size = 600
    large = document_of([(u, u + 1) for u in range(size - 1)])
    best = (np.arange(size) // 300).tolist()
    witness = replace(cored.cores.witnesses[0], nodes=[299], communities=[1])
    cores = type(cored.cores)(
        within=0.1,
        score="1/2",
        best=best,
        membership=[1] * 299 + [2] + [0] * 300,
        witnesses=[witness],
    )
    bars = figure(replace(large, cores=cores), kind="cores").axes[0].patches
    shown = [(bar.get_width(), bool(bar.get_hatch())) for bar in bars]
    assert shown == [(299, True), (1, False), (300, True)]


def test_no_picture_calls_the_score_of_cpm_modularity():
    posed = document_of(TRIANGLES, objective="cpm", resolution=0.5)
    solved = find_cores(sweep(posed, Run(), low=0.0, high=2.0), Run(), within=1.5)
    document = replace(solved, partitions=solved.partitions * 2, tree=FULL.tree, metric=FULL.metric)
    for kind in KINDS:
        shown = words(figure(document, kind=kind))
        assert "constant Potts model" in shown and "modularity" not in shown
