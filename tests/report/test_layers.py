"""What is reported and exported of a multilayer network."""

import io
import json
from pathlib import Path

import bct
import networkx
import numpy as np
import pytest
from msgspec.structs import replace

from modmax import InputError, Result
from modmax.document.document import new_document
from modmax.document.sweep import BoundAt, Piece, Sweep
from modmax.export import export, table
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.formats.options import Posing, Reading
from modmax.problem.network import Network, Problem
from modmax.record.results import scored, scored_as_given
from modmax.report.summary import summarise
from modmax.report.sweep_summary import summarise_sweep
from tests import oracles
from tests.cli.conftest import modmax  # noqa: F401

# ruff: noqa: F811

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::RuntimeWarning:bct")

# c goes over from a and b to d and e. In May nothing happens.
NETWORK = Network(
    [*"abcde"],
    source=[0, 0, 1, 3, 0, 2, 2, 3],
    target=[1, 2, 2, 4, 1, 3, 4, 4],
    weight=[1.0] * 8,
    attributes={"age": [1, 2, 3, 4, 5]},
    layers=["March", "April", "May"],
    layer=[0, 0, 0, 0, 1, 1, 1, 1],
)
LABELS = [[1, 1, 1, 0, 0], [1, 1, 0, 0, 0], [1, 1, 0, 0, 0]]


def partitioned(document, labels):
    return replace(document, partitions=scored_as_given(document, [np.ravel(labels)], "test"))


def example(layers="ordered"):
    document = new_document(NETWORK, Problem(layers=layers, coupling=0.25))
    return partitioned(document, LABELS[0] if layers == "shared" else LABELS)


def random_partitioned(seed, **fixed):
    document = oracles.layered_document(seed, constraints=(), **fixed)
    labels = np.random.default_rng(seed).integers(3, size=oracles.copies(document))
    document = partitioned(document, labels)
    return document, np.array(document.partitions[0].membership)


def test_the_report(modmax):
    assert modmax("bound", stdin=encode(example())).out.decode().splitlines() == [
        "5 nodes, 8 edges in 3 layers; modularity, ordered layers, coupling 0.25",
        "Modularity   0.500000  2 communities of sizes 8, 7",
        "Upper bound      none  modmax-solve or modmax-lp bounds all partitions",
        "Persistence  0.900000  of the couplings; 1 node changes community",
        "",
        "layer  edges  communities  modularity",
        "March      4            2    0.375000",
        "April      4            2    0.375000",
        "May        0            0           -",
    ]


@pytest.mark.parametrize(
    ("layers", "coupling", "persistence", "flexibility"),
    [
        ("ordered", 0.25, 9 / 10, 1 / 2),
        ("categorical", 0.25, 13 / 15, 2 / 3),
        ("shared", *[None] * 3),
    ],
)
def test_persistence_and_flexibility(modmax, layers, coupling, persistence, flexibility):
    fields = json.loads(modmax("bound --json", stdin=encode(example(layers))).out)
    assert (fields["nodes"], fields["layers"], fields["coupling"]) == (5, 3, coupling)
    assert fields["persistence"] == persistence
    nodes = table(example(layers), "nodes")
    assert nodes.get("flexibility") == (flexibility and [0, 0, flexibility, 0, 0] * 3)
    assert nodes["age"] == [1, 2, 3, 4, 5] * (3 if coupling else 1)


def test_new_columns_come_after_those_of_the_truth(modmax):
    Path("net.txt").write_text("a b\nc d\n")
    header = modmax("bound net.txt --truth net.txt --tsv").out.decode().splitlines()[0].split("\t")
    assert header[24:29] == ["unique", "truth_score", "layers", "coupling", "persistence"]


@pytest.mark.parametrize("objective", oracles.OBJECTIVES)
def test_each_layer_scores_as_it_would_alone(objective):
    for seed in range(30):
        document, labels = random_partitioned(seed, objective=objective)
        network, size = document.network, len(document.network.nodes)
        for layer, score in enumerate(summarise(document).layer_scores):
            own = np.equal(network.layer, layer)
            if not own.any() and objective != "cpm":
                assert score is None
                continue
            edges = (column[own].tolist() for column in network.columns())
            alone = Network(network.nodes, *edges, {}, network.target + network.isolated_targets)
            alone = new_document(alone, replace(document.problem, layers=None))
            row = labels.reshape(-1, size)[layer * document.problem.coupled]
            assert score == pytest.approx(oracles.modularity(alone, row))


@pytest.mark.parametrize("objective", ["modularity", "cpm"])
def test_the_tables_of_communities_add_up_over_the_layers(objective):
    for seed in range(40):
        document, labels = random_partitioned(seed, objective=objective)
        member = np.eye(labels.max() + 1)[labels]
        communities, links = table(document, "communities"), table(document, "links")
        scores = np.diag(member.T @ oracles.modularity_matrix(document) @ member)
        assert communities["score"] == pytest.approx(scores)
        uncoupled = replace(document, problem=replace(document.problem, coupling=0.0))
        whole = 1 if objective == "cpm" else np.abs(document.network.weight).sum()
        blocks = whole * member.T @ oracles.modularity_matrix(uncoupled) @ member
        assert surplus(communities, "_inside") == pytest.approx(np.diag(blocks))
        between = blocks if document.problem.directed else blocks + blocks.T
        assert surplus(links, "") == pytest.approx(between[links["source"], links["target"]])


def surplus(columns, suffix):
    gain, loss = (
        np.subtract(columns.get(f"{p}weight{suffix}", 0), columns.get(f"{p}expected{suffix}", 0))
        for p in ("", "negative_")
    )
    return gain - loss


@pytest.mark.parametrize("seed", range(5))
def test_a_copy_has_its_role_within_its_layer(seed):
    plain = dict.fromkeys(("signed", "directed", "bipartite"), False)
    document, labels = random_partitioned(seed, layers="ordered", count=3, nodes=12, **plain)
    network, nodes = document.network, table(document, "nodes")
    matrices = np.zeros((3, 12, 12))
    matrices[network.layer, network.source, network.target] = network.weight
    pairs = list(zip(matrices + matrices.swapaxes(1, 2), labels.reshape(3, 12), strict=True))
    for title, role in (
        ("participation", bct.participation_coef),
        ("z_score", bct.module_degree_zscore),
    ):
        assert nodes[title] == pytest.approx(np.ravel([role(*pair) for pair in pairs]))


def test_the_long_and_the_wide_table():
    assert export(example()).decode().splitlines()[4:8] == [
        *("e\tMarch\t0", "a\tApril\t1", "b\tApril\t1", "c\tApril\t0")
    ]
    assert export(example(), "csv").startswith(b"name,layer,community\na,March,1\n")
    assert export(example(), "layers").decode().splitlines()[::3] == [
        *("name\tMarch\tApril\tMay", "c\t1\t0\t0")
    ]
    assert export(example("shared")).startswith(b"a\t0\n")
    assert table(example("shared"), "layers")["May"] == [0, 0, 0, 1, 1]
    communities = table(example(), "communities")
    assert (communities["nodes"], communities["layers"]) == ([3, 3], [3, 3])
    assert communities["leading_nodes"] == ["d, e, c", "a, b, c"]


def test_a_layer_does_not_displace_the_names():
    document = replace(example(), network=replace(NETWORK, layers=["name", "layer name", "=1"]))
    assert export(document, "layers").startswith(b"name\tlayer layer name\tlayer name\t'=1\na\t")


def test_an_export_that_cannot_apply_is_refused():
    for to in "groups", "clu":
        with pytest.raises(InputError, match="one in each layer"):
            export(example(), to)
    with pytest.raises(InputError, match="no layers"):
        export(partitioned(oracles.document_of([(0, 1)]), [0, 0]), "layers")


@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
@pytest.mark.parametrize("to", ["graphml", "gexf"])
def test_a_network_is_written_with_its_layers(to, tmp_path):
    (tmp_path / "net").write_bytes(data := export(example(), to))
    graph = getattr(networkx, f"read_{to}")(io.BytesIO(data))
    assert sorted(edge["layer"] for edge in graph["a"]["b"].values()) == ["April", "March"]
    assert graph.nodes["c"].items() >= {"community_March": 1, "community_May": 0}.items()
    again = load(tmp_path / "net", Reading(), Posing(layers="ordered")).network
    assert (again.layers, again.layer, again.target) == (
        ["March", "April"],
        NETWORK.layer,
        NETWORK.target,
    )


def test_a_result_is_in_the_callers_nodes_and_layers():
    result = Result(example(), list(range(5)), layers=[3, 4, 5])
    assert result.labels.tolist() == LABELS
    assert (result.membership[2, 3], result.membership[2, 4]) == (1, 0)
    assert (2, 3) in result.communities[1] and len(result.communities[0]) == 8
    assert list(result.table("nodes").iloc[7][["name", "layer", "community"]]) == [2, 4, 0]
    assert list(result.table("layers")["name"]) == list(range(5))
    assert list(result.table("gexf").iloc[5]) == [2, 3, 1, 0, 0, 4]
    assert "3 layers" in repr(result) and "persistence" in result._repr_html_()
    assert Result(example("shared"), [*"abcde"]).labels.shape == (5,)


def test_only_the_users_own_partition_may_join_what_nothing_connects():
    labels = np.ravel([[0, 0, 0, 1, 1], [2, 2, 3, 3, 3], [0, 0, 0, 1, 1]])
    [found], [given] = (
        scored(example(), [labels], "solve"),
        partitioned(example(), labels).partitions,
    )
    assert (max(given.membership), max(found.membership), found.score) == (3, 8, given.score)


def test_a_sweep_over_the_coupling_is_divided_only_when_it_is_read():
    # Its weight inside, less what is expected, is 3, and nine of the ten couplings are inside.
    piece = Piece(low="0", high="1", inside="3", null="-9", membership=np.ravel(LABELS).tolist())
    bounds = [BoundAt(resolution="0", value="4"), BoundAt(resolution="1", value="15")]
    document = replace(example(), sweep=Sweep(pieces=[piece], bounds=bounds, over="coupling"))
    result = Result(document, NETWORK.nodes)
    assert result.sweep_gaps == [max(1 / 8, 3 / 18)]
    assert "from coupling 0 to 1" in result._repr_html_()
    assert summarise_sweep(document)[0].width == 1
    there = result.at(0.5)
    assert (there.coupling, there.resolution, there.score) == (0.5, 1, 7.5 / 13)
