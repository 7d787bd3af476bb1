"""Pictures of sweeps and cores claim what is proved, and no more."""

import igraph
import numpy as np
import pytest
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from msgspec.structs import replace

from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sampling.bootstrap import bootstrap
from modmax.analysis.sampling.significance import significance
from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import InputError
from modmax.export import table
from modmax.plot import KINDS, figure
from modmax.plot.alluvial import draw_alluvial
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
    upper, lower = axes.child_axes
    usual = upper.patches[3]
    assert (upper.get_xscale(), usual.get_height()) == ("log", 4)
    assert usual.get_bbox().intervalx == pytest.approx([104 / 121, 52 / 41])
    assert not any(bar.get_hatch() for bar in upper.patches)
    assert sorted(round(34 * b.get_height()) for b in lower.containers[3]) == [5, 6, 11, 12]
    for bands in lower.collections:
        widths = [path.vertices[-2, 1] - path.vertices[0, 1] for path in bands.get_paths()]
        assert sum(widths) == pytest.approx(1)
    assert "0.86 1.26 4 0" in words(lower)


def test_ranges_without_a_proof_are_hatched(swept):
    partial = replace(swept, sweep=replace(swept.sweep, bounds=swept.sweep.bounds[:3]))
    axes = figure(partial, kind="sweep").axes[0]
    assert axes.get_title().startswith("8 partitions, 2 are proved optimal")
    upper, lower = axes.child_axes
    assert [bool(bar.get_hatch()) for bar in upper.patches[:8]] == [False] * 2 + [True] * 6
    assert "0.86 1.26 4 no bound" in words(lower)
    assert "* among the widest" in words(upper)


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
    assert " a 0 → 1 0.000986 1 n9 " in words(picture)
    halves = [each for each in picture.axes[0].collections if each.get_gid() == "ring"]
    outlines, [centre] = picture.axes[0].patches, halves[0].get_offsets()
    assert [tuple(h.get_facecolor()[0]) for h in halves] == [to_rgba(colour(n)) for n in (0, 1)]
    assert not any(outline.get_path().contains_point(centre) for outline in outlines)
    assert {outline.get_linestyle() for outline in outlines} == {"solid"}


def test_cores_without_a_proof_are_candidates(cored):
    unproved = replace(cored.cores, bounds=[], join_bounds=[], unique=None)
    document = replace(cored, cores=unproved, bounds=[])
    picture = figure(document, kind="cores")
    assert "0 of 4 of several nodes proved" in words(picture) and "unique" not in words(picture)
    assert "not proved optimal" in words(picture)
    assert sum(patch.get_linestyle() == "dashed" for patch in picture.axes[0].patches) == 4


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
    listed = [text.get_text() for text in bars[0].axes.texts]
    assert "0 → 1" in listed and "a" not in listed  # a letter would point at nothing


def test_cores_that_move_together_share_a_row_and_a_letter(cored):
    best, membership = [0] * 6 + [1] * 4, [0, 0, 0, 2, 3, 4, 1, 1, 1, 1]
    joint, single = (
        replace(cored.cores.witnesses[0], nodes=nodes, communities=[1] * len(nodes), loss=loss)
        for nodes, loss in (([4, 5], 0.01), ([3], 0.02))
    )
    cores = type(cored.cores)(
        within=0.1, score="1/2", best=best, membership=membership, witnesses=[joint, single]
    )
    path = replace(document_of([(u, u + 1) for u in range(9)]), cores=cores)
    picture = figure(path, kind="cores", labels="none")
    assert "a 0 → 1 0.01 2 n4, n5 b 0 → 1 0.02 1 n3 " in words(picture)
    assert [text.get_text() for text in picture.axes[0].texts].count("a") == 3


def test_no_colour_repeats_within_a_column_of_a_sweep():
    rng, axes = np.random.default_rng(0), Figure().add_subplot()
    partitions = [rng.permutation(600).astype(np.int32) % count for count in (3, 25, 60, 14, 55)]
    draw_alluvial(axes, partitions, 1)
    colours = [len({block.get_facecolor() for block in column}) for column in axes.containers]
    assert colours == [3, 25, 60, 14, 55]


@pytest.mark.slow
def test_no_picture_calls_the_score_of_cpm_modularity():
    posed = document_of(TRIANGLES, objective="cpm", resolution=0.5)
    solved = find_cores(sweep(posed, Run(), low=0.0, high=2.0), Run(), within=1.5)
    document = replace(solved, partitions=solved.partitions * 2, tree=FULL.tree, metric=FULL.metric)
    document = bootstrap(significance(document, Run(), samples=3), Run(), samples=3)
    for kind in set(KINDS) - {"layers"}:
        shown = words(figure(document, kind=kind))
        assert "constant Potts model" in shown and "modularity" not in shown
