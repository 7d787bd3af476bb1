"""Proofs on real networks."""

import csv

import networkx as nx
import pytest

from modmax.formats.load import load
from modmax.formats.options import Posing, Reading
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.search.stage import solve
from tests.oracles import assert_sound, document_of
from tests.verdict import verify

pytestmark = pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")


def proved(document):
    with Threads() as threads:
        solved = solve(document, Run(workers=threads))
    assert summarise(solved).optimal and "proved optimal" in verify(solved)
    return solved.partitions[0]


@pytest.mark.slow
@pytest.mark.parametrize("status", ["easy", "hard"])
def test_the_known_optima_are_proved(networks, status):
    with (networks / "reference.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["status"] == status]
    found = {}
    for row in rows:
        reading = Reading(unweighted=row["options"] == "--unweighted")
        found[row["file"]] = proved(load(networks / row["file"], reading)).score
    assert rows and found == pytest.approx({r["file"]: float(r["best"]) for r in rows}, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "best"),
    [("karate.graph", 0.3718), ("dolphins.graph", 0.4027), ("polbooks.gml", 0.4569)],
)
def test_the_primary_division_is_proved(networks, name, best):
    document = load(networks / name, posing=Posing(max_communities=2))
    assert proved(document).score == pytest.approx(best, abs=5e-5)


@pytest.mark.parametrize("count", [3, 5, 6])
def test_a_set_number_of_communities_is_proved(count):
    partition = proved(document_of(sorted(nx.karate_club_graph().edges), communities=count))
    assert len(set(partition.membership)) == count and 0.39 < partition.score < 0.4197


def test_the_southern_women_are_proved():
    graph = nx.convert_node_labels_to_integers(nx.davis_southern_women_graph())
    document = document_of(sorted(graph.edges), bipartite=True)
    assert proved(document).score == pytest.approx(0.34554, abs=5e-6)  # Barber's value


def test_a_directed_network_scores_as_in_networkx(networks):
    document = load(networks / "foodweb-baydry.konect", posing=Posing(directed=True))
    assert_sound(solved := solve(document, Run(), gap=1e-4))
    graph, network = nx.DiGraph(), document.network
    graph.add_weighted_edges_from(zip(network.source, network.target, network.weight, strict=True))
    groups = nx.utils.groups(dict(enumerate(solved.partitions[0].membership))).values()
    assert solved.partitions[0].score == pytest.approx(nx.community.modularity(graph, groups))
    assert "proved" in verify(solved)
