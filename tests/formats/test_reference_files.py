"""The small cases, scored by enumeration, and the real networks."""

from fractions import Fraction

import pytest

from modmax.formats.partitions.partition import read_partition
from modmax.problem.objective import Objective
from tests.formats.support import CASES, keywords, optimum, piped, table

REFUSALS = {
    "c and d cannot be both": "c and d cannot be both",
    "only 6 nodes": "only 6 nodes",
    "line 4; points to --signed": r"line 4: .*--signed",
    "line 4": "line 4: ",
    "the input is empty": "the input is empty",
    "modularity is undefined without edges": "modularity is undefined without edges",
    "names the columns that exist": "'Source', 'Target', 'Type', 'Id', 'Label', 'Weight'",
}


@pytest.mark.parametrize(
    "case", table(CASES / "expected.tsv"), ids=lambda c: c["file"] + c["options"]
)
def test_case(case, read, monkeypatch):
    path, options = CASES / case["file"], keywords(case["options"])
    if case["optimum"].startswith("refuse: "):
        with pytest.raises(ValueError, match=REFUSALS[case["optimum"].removeprefix("refuse: ")]):
            read(path, **options)
        return
    document = read(path, **options).document
    assert len(document.network.nodes) == int(case["nodes"])
    assert optimum(document) == pytest.approx(float(Fraction(case["optimum"])), abs=1e-12)
    assert read(piped(monkeypatch, path), **options).document == document


@pytest.mark.parametrize("name", ["triangles.txt", "isolate.graph", "spaces.tsv", "matrix.csv"])
def test_an_ordinary_file_gives_no_note(name, read):
    assert read(CASES / name).notes == []


def test_names_come_back_as_typed(read):
    assert read(CASES / "names.txt").nodes == ["007", "7", "7.0", "NA", "é#1", str(2**64 - 1)]


@pytest.mark.slow
def test_real_networks_have_their_counts(networks, read, monkeypatch):
    for row in table(networks / "reference.tsv"):
        path, options = networks / row["file"], keywords(row["options"])
        document = read(path, **options).document
        counts = len(document.network.nodes), len(document.network.weight)
        assert counts == (int(row["nodes"]), int(row["edges"])), path
        assert not document.problem.directed
        assert read(piped(monkeypatch, path), **options).document == document


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "directed"),
    [
        ("staticTest.gexf", 306, 2148, False),
        ("foodweb-baydry.konect", 128, 2137, True),
        ("wiki-Vote.txt", 7115, 103689, True),
    ],
)
def test_real_quirks(name, nodes, edges, directed, networks, read):
    found = read(networks / name)
    assert (len(found.nodes), len(found.edges)) == (nodes, edges)
    assert found.document.problem.directed == directed == found.noted("--undirected")


@pytest.mark.parametrize(
    ("name", "score"), [("karate", 0.371466), ("polbooks", 0.414940), ("football", 0.553973)]
)
def test_known_groups_score_as_published(name, score, networks, read):
    document = read(networks / f"{name}.gml").document
    objective = Objective.of(document.network, document.problem)
    assert objective.score(read_partition("gt", document)) == pytest.approx(score, abs=1e-6)
