"""Each sampler against the enumeration of all that it can give."""

from collections import Counter

import numpy as np
import pytest
from msgspec.structs import replace
from scipy.stats import chisquare

from modmax.analysis.sampling import null_models
from modmax.analysis.sampling.null_models import moved_share, null_network, require_counts
from modmax.base.errors import InputError
from modmax.document.document import new_document
from modmax.running.budget import Budget
from tests.analysis.sampling.support import distribution, rows_of
from tests.oracles import document_of, random_document


def layered(edges, layer, **problem):
    plain = document_of(edges, **problem)
    network = replace(plain.network, layers=["a", "b", "c"], layer=layer)
    return new_document(network, replace(plain.problem, layers="ordered"))


SIGNED, DIRECTED, SIDES = {"signed": True}, {"directed": True}, {"bipartite": True}
DEGREES = {
    "plain": document_of([(0, 1), (0, 2), (0, 3), (1, 2), (3, 4), (4, 5)]),
    "dense": document_of([(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 5), (2, 3), (3, 4), (4, 5)]),
    "weighted, with a loop": document_of([(0, 0, 5), (0, 1, 1), (1, 2, 2), (2, 3, 1), (3, 4, 1)]),
    "directed": document_of([(0, 1), (0, 2), (1, 2), (2, 3), (3, 0), (3, 4)], **DIRECTED),
    "a directed triangle": document_of([(0, 1), (1, 2), (2, 0)], **DIRECTED),
    "directed and dense": document_of(
        [(0, 1), (0, 2), (1, 0), (1, 3), (2, 1), (2, 3), (3, 0), (3, 2), (3, 3)], **DIRECTED
    ),
    "bipartite": document_of([(0, 3), (0, 4), (1, 4), (1, 5), (2, 6)], **SIDES),
    "signed": document_of([(0, 1, 1), (0, 3, -1), (1, 2, 1), (2, 4, -1), (3, 4, 1)], **SIGNED),
    "signed and complete": document_of(
        [(u, v, 1 if (v - u) in (1, 4) else -1) for u in range(5) for v in range(u + 1, 5)],
        **SIGNED,
    ),
    "signs that block each other": document_of(
        [(0, 2, 1), (0, 3, -1), (1, 3, 1), (1, 4, -1), (5, 2, -1), (5, 4, 1)], **SIGNED, **SIDES
    ),
    "signed and directed": document_of(
        [(0, 1, 1), (0, 2, -1), (1, 2, 1), (2, 3, 1), (3, 0, 1), (3, 1, -2)], **SIGNED, **DIRECTED
    ),
    "layers": layered([(0, 1), (2, 3), (0, 1, 2), (1, 2), (2, 3)], [0, 0, 2, 2, 2]),
}
STRENGTHS = {
    "plain, with a loop": document_of([(0, 0, 1), (0, 1, 2), (1, 2, 1)]),
    "directed": document_of([(0, 1, 2), (1, 2, 1), (2, 0, 1), (2, 1, 1)], **DIRECTED),
    "bipartite": document_of([(0, 2, 2), (0, 3, 1), (1, 3, 1), (1, 4, 2)], **SIDES),
    "signed": document_of([(0, 1, 2), (1, 2, 1), (0, 2, -1), (2, 3, -1)], **SIGNED),
    "layers": layered([(0, 1, 2), (0, 2, 1), (1, 2, 1)], [0, 2, 2]),
}


def drawn(document, model, rng):
    return null_network(document.network, model, rng, Budget(), oriented=document.problem.oriented)


def assert_distributed_as_enumerated(document, model):
    expected, rng = distribution(document, model), np.random.default_rng(0)
    draws = max(400, int(12 / min(expected.values())))
    seen = Counter(rows_of(drawn(document, model, rng)) for _ in range(draws))
    assert len(expected) > 1 and seen.keys() == expected.keys()
    counts = [seen[rows] for rows in expected]
    assert chisquare(counts, draws * np.array(list(expected.values()))).pvalue > 0.002


@pytest.mark.slow
@pytest.mark.parametrize("variant", DEGREES)
def test_degrees_is_uniform(variant):
    assert_distributed_as_enumerated(DEGREES[variant], "degrees")


@pytest.mark.parametrize("variant", ["signed", "signed and directed"])
def test_the_chain_for_both_signs_is_uniform_by_itself(variant, monkeypatch):
    monkeypatch.setattr(null_models, "_ATTEMPTS", 0)
    assert_distributed_as_enumerated(DEGREES[variant], "degrees")


@pytest.mark.parametrize("by_cells", [False, True])
@pytest.mark.parametrize("variant", STRENGTHS)
def test_strengths_pairs_the_stubs_at_random(variant, by_cells, monkeypatch):
    monkeypatch.setattr(null_models, "_STUBS_PER_CELL", 0 if by_cells else 100)
    assert_distributed_as_enumerated(STRENGTHS[variant], "strengths")


def totals(rows, oriented, weighted):
    counted = Counter()
    for _, u, v, weight in rows:
        for end in (u, 0), (v, oriented):
            counted[end, weight > 0] += weight if weighted else 1
    return counted


@pytest.mark.parametrize("seed", range(24))
def test_a_larger_sample_keeps_what_its_model_says(seed):
    variant = {"directed": seed % 3 == 1, "bipartite": seed % 3 == 2, "signed": seed % 2 == 1}
    density = (0.1, 0.5, 0.9, 1)[seed // 6]
    document = random_document(seed, nodes=40, density=density, weights=True, loops=True, **variant)
    rows, oriented = rows_of(document.network), document.problem.oriented
    rewired, dealt = (
        rows_of(drawn(document, model, np.random.default_rng(seed)))
        for model in ("degrees", "strengths")
    )
    assert totals(dealt, oriented, True) == totals(rows, oriented, True) and dealt != rows
    assert totals(rewired, oriented, False) == totals(rows, oriented, False) and rewired != rows
    assert len({row[:3] for row in rewired}) == len(rows)
    assert sorted(row[3] for row in rewired) == sorted(row[3] for row in rows)
    assert [r for r in rewired if r[1] == r[2]] == [r for r in rows if r[1] == r[2]]


@pytest.mark.parametrize("density", [0.05, 0.5, 0.97])
def test_the_chain_forgets_its_start(density):
    """A sample shares no more edges with a ring lattice than chance would have it."""
    rng, size = np.random.default_rng(0), 60
    reach = density * size / 2
    ring = [(u, v) for v in range(size) for u in range(v) if min(v - u, size - v + u) <= reach]
    document = document_of(sorted(ring))
    shared = [
        len(set(ring) & {r[1:3] for r in rows_of(drawn(document, "degrees", rng))})
        for _ in range(40)
    ]
    by_chance = len(ring) ** 2 / (size * (size - 1) / 2)  # all nodes are alike
    assert abs(np.mean(shared) - by_chance) < 4 * np.std(shared) / np.sqrt(len(shared))


def test_large_counts_are_dealt_by_cells():
    document = document_of([(0, 2, 2e8), (0, 3, 1), (1, 3, 2e8)], **SIDES)
    require_counts(document.network)
    sample = drawn(document, "strengths", np.random.default_rng(0))
    assert sample.weight == pytest.approx([1e8] * 4, rel=1e-3)


@pytest.mark.parametrize(
    ("weight", "nodes", "words"),
    [(0.5, 2, "0.5 is no whole"), (1e9, 2, "at most 500,000,000"), (1e8, 8000, "7,071 nodes")],
)
def test_what_is_no_count_is_refused(weight, nodes, words):
    with pytest.raises(InputError, match=words):
        require_counts(document_of([(0, 1, weight)], nodes).network)


def test_a_threshold_graph_cannot_move():
    rng, nested = np.random.default_rng(0), document_of([(0, 1), (0, 2), (0, 3), (1, 2)])
    assert moved_share(nested.network, rng, Budget(), oriented=False) == 0
    assert moved_share(DEGREES["a directed triangle"].network, rng, Budget(), oriented=True) == 1
