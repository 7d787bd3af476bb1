import json
from pathlib import Path

import jsonschema
import msgspec
import numpy as np
import pytest
from msgspec.structs import replace

from modmax.base.errors import InputError
from modmax.document.certificate import Certificate
from modmax.document.document import Bound, Embedding, Metric, Split, Tree, new_document
from modmax.document.sampling import (
    Bootstrap,
    BootstrapSample,
    Departures,
    NullSample,
    Significance,
)
from modmax.formats.document.codec import decode, encode, schema
from modmax.problem.network import Network, Problem
from modmax.record.results import scored

SCHEMA = Path(__file__).parents[3] / "docs" / "document.schema.json"
LEAF = b'{"part":0,"fixed":[],"denominator":1,"rows":[],"factor":[]}'


@pytest.fixture(scope="module")
def document(read):
    bare = read("a b\nb c\nc d\n", apart=[("a", "d")]).document
    certificate = Certificate(joins=[], parts=[[0, 1, 2, 3]], leaves=[msgspec.Raw(LEAF)])
    return replace(
        bare,
        partitions=scored(bare, np.array([[0, 0, 1, 1], [0, 0, 0, 1]], np.int32), "test"),
        tree=Tree([Split(0, 1 / 6)], [1, 1, 2, 2]),
        metric=Metric([0, 1, 0]),
        embedding=Embedding([[1, 0], [1, 0], [0, 1], [0, 1]]),
        bounds=[Bound(0.2, "all", "test", certificate)],
    )


def changed(document, path, value):
    place = root = json.loads(encode(document))
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        place = place[key]
    place[last] = value
    return json.dumps(root).encode()


def test_a_document_comes_back_unchanged(document, read):
    assert decode(encode(document), "x") == document
    pretty = json.dumps(json.loads(encode(document)), indent=1, sort_keys=True)
    assert read(pretty.encode("utf-16")).document.partitions == document.partitions


def test_the_published_schema_is_current(document):
    """docs/input-formats.md gives the command that renews it."""
    assert json.loads(SCHEMA.read_text()) == schema()
    jsonschema.validate(json.loads(encode(document)), schema())
    with pytest.raises(jsonschema.ValidationError):
        broken = changed(document, "bounds.0.certificate.leaves.0.part", "one")
        jsonschema.validate(json.loads(broken), schema())


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("version", 4, "format version 4"),
        ("format", "other", "neither a modmax document"),
        ("surprise", 1, "unknown field"),
        ("network.source", [0, 1], "differ in length"),
        ("network.source.0", -1, "network.source"),
        ("network.source.0", 2, "source above its target"),
        ("network.target.2", 4, "node that does not exist"),
        ("network.nodes.1", "a", "same name"),
        ("network.weight.0", 0, "not 0"),
        ("network.weight.0", -1, "not signed"),
        ("network.attributes", {"x": [1]}, "one value for each node"),
        ("network", {"nodes": ["a"], "source": [], "target": [], "weight": []}, "without edges"),
        (
            "network",
            {"nodes": ["a"], "source": [0, 0], "target": [0, 0], "weight": [1, 1]},
            "twice",
        ),
        ("problem.bipartite", True, "both sides"),
        ("problem.together", [[0, 4]], "constraint names a node"),
        ("partitions.0.membership", [0, 0, 1], "each of the 4 nodes"),
        ("partitions.0.membership.3", 2**30, "below 4"),
        ("metric.lengths", [0], "one length for each edge"),
        ("embedding.vectors.1", [1], "one dimension"),
        ("embedding.vectors.1", [1, 1], "unit length"),
        ("tree.splits.0.cluster", 1, "before it exists"),
        ("tree.leaf.0", 0, "in a leaf"),
    ],
)
def test_unsound_structure_is_always_refused(path, value, words, document):
    with pytest.raises(InputError, match=words):
        decode(changed(document, path, value), "x", trust_claims=True)


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("network.weight.0", 2, "was changed"),
        ("problem.resolution", 2, "was changed"),
        ("partitions.0.modularity", 0.19, "has modularity 0.1666"),
        ("partitions.0.membership", [1, 1, 0, 0], "not numbered"),
        ("partitions.0.membership", [0, 1, 1, 0], "joins a and d"),
        ("bounds.0.value", 0.1, "lies below"),
    ],
)
def test_false_claims_are_refused_unless_trusted(path, value, words, document):
    data = changed(document, path, value)
    decode(data, "x", trust_claims=True)
    with pytest.raises(InputError, match=words):
        decode(data, "x")


def test_partitions_must_be_best_first(document):
    with pytest.raises(InputError, match="best first"):
        decode(encode(replace(document, partitions=document.partitions[::-1])), "x")


def test_a_rounded_score_is_recomputed(document):
    data = changed(document, "partitions.0.modularity", 0.1666666667)
    assert decode(data, "x").partitions[0].score == 1 / 6


def test_broken_json(document, refusal):
    data = encode(document)
    for end in range(1, len(data) - 1, 7):
        assert "cut off" in refusal(data[:end])
    assert "one document or network per file" in refusal(data * 2)
    assert "neither a modmax document" in refusal('{"nodes": 34, "edges": 78}')


def test_the_same_problem_may_be_named_again(document, read):
    same = {"resolution": 1, "directed": False, "apart": [("d", "a")], "unweighted": True}
    assert read(encode(document), **same).document == document


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("resolution", 2),
        ("directed", True),
        ("bipartite", True),
        ("signed", True),
        ("communities", 2),
        ("max_communities", 2),
        ("together", [("a", "b")]),
        ("apart", [("a", "b")]),
        ("weight", "3"),
        ("source", "2"),
    ],
)
def test_another_problem_may_not(option, value, document, refusal):
    message = refusal(encode(document), **{option: value})
    assert f"--{option.replace('_', '-')} would change the problem" in message


@pytest.fixture(scope="module")
def layered():
    """Two layers with the same edge, and samples of both kinds."""
    network = Network(
        list("abc"), [0, 0, 1], [1, 1, 2], [1.0] * 3, layers=["x", "y"], layer=[0, 1, 1]
    )
    bare, best = new_document(network, Problem(layers="ordered", apart=[(0, 2)])), [0, 0, 1] * 2
    drawn = {"seed": 0, "wanted": 1}
    return replace(
        bare,
        partitions=scored(bare, [np.array(best, np.int32)], "test"),
        metric=Metric([0] * 6),
        significance=Significance(
            model="degrees", observed=0.3, samples=[NullSample(0, 1)], **drawn
        ),
        bootstrap=Bootstrap(
            noise=1,
            best=best,
            samples=[BootstrapSample(0.3, 2, 1)],
            departures=Departures([1], [1], [1]),
            jaccard=[0.75, 0.5],
            **drawn,
        ),
    )


def test_layers_and_samples_come_back_unchanged(layered):
    assert decode(encode(layered), "x") == layered


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("network.layer", [], "one of the `layers`"),
        ("network.layer.2", 2, "one of the `layers`"),
        ("network.layers", [], "one of the `layers`"),
        ("network.layers.1", "x", "two layers have the same name"),
        ("network.layer.0", 1, "listed twice"),
        ("network.layer.2", 0, "was changed"),
        ("problem.coupling", 2, "was changed"),
        ("problem.layers", "categorical", "was changed"),
        ("problem.layers", None, "needs --layers"),
        ("problem.layers", "shared", "each of the 3 nodes"),
        ("problem.max_size", 2, "count nodes"),
        ("problem.apart", [[0, 3]], "constraint names a node"),
        ("partitions.0.membership", [0, 0, 1], "each of the 6"),
        ("partitions.0.membership.5", 0, "joins a in layer y and c in layer y"),
        ("metric.lengths", [0] * 3, "each edge and coupling"),
        ("significance.samples", [{"score": 0, "bound": 0}] * 2, "more samples than"),
        ("significance.observed", 1e200, "too large"),
        ("significance.samples.0.bound", -1, "bound below its score"),
        ("significance.samples.0.name", "mine", "a name and a fingerprint"),
        ("significance.model", "against", "a name and a fingerprint"),
        ("bootstrap.best", [0, 0, 1], "of 6 nodes"),
        ("bootstrap.best", [1, 1, 0] * 2, "by size"),
        ("bootstrap.samples.0.moved", 7, "too large"),
        ("bootstrap.jaccard", [1], "Jaccard"),
        ("bootstrap.jaccard.0", 1.5, "Jaccard"),
        ("bootstrap.departures.node", [], "differ in length"),
        ("bootstrap.departures.node.0", 6, "does not exist"),
        ("bootstrap.departures.community.0", 2, "does not exist"),
        ("bootstrap.departures.count.0", 2, "more often than"),
    ],
)
def test_unsound_layers_and_samples_are_refused(path, value, words, layered):
    with pytest.raises(InputError, match=words):
        decode(changed(layered, path, value), "x")
