"""Partitions of four nodes in three coupled layers."""

import json

import numpy as np
import pytest
from scipy.io import savemat

from modmax.base.errors import InputError
from modmax.export import export
from modmax.formats.document.codec import encode
from modmax.formats.partitions.partition import read_partition, read_truth
from modmax.record.results import with_given
from tests.formats.support import written
from tests.formats.tables.test_kinds import text

pytestmark = pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")

NODES, LAYERS = list("abcd"), ["2001", "2002", "2003"]
LABELS = np.array([[0, 0, 1, 1], [0, 1, 1, 1], [0, 0, 0, 1]])
LONG = [(u, t, int(LABELS[k, i])) for k, t in enumerate(LAYERS) for i, u in enumerate(NODES)]
WIDE = [[u, *row] for u, row in zip(NODES, LABELS.T.tolist(), strict=True)]


@pytest.fixture(scope="module")
def document(read):
    edges = [(t, *pair) for t in LAYERS for pair in ("ab", "bc", "cd")]
    return read(text(edges, "layer,from,to"), layers="ordered").document


FORMS = {
    "long": text(LONG[::-1], separator="\t"),
    "long, headed": text(LONG, "name,layer,community"),
    "long, otherwise headed": text(LONG, "who,phase,gang"),
    "long, layers first": text([(t, u, c) for u, t, c in LONG], separator=" "),
    "long, from R": text([(k, *row, 9) for k, row in enumerate(LONG)], '"",actor,layer,cluster,x'),
    "long, layers by place": text([(u, int(t) - 2001, c) for u, t, c in LONG]),
    "long, layers as floats": text([(u, float(t), c) for u, t, c in LONG]),
    "wide": text(WIDE, "name,2001,2002,2003"),
    "wide, in another order": text([[u, *row[::-1]] for u, *row in WIDE], ",2003,2002,2001"),
    "wide, from Excel": text([[*row, ""] for row in WIDE], "sep=;\nname;2001;2002;2003;", ";"),
    "wide, bare": text(WIDE[::-1]),
    "wide, from R": text(WIDE, "V1 V2 V3", " "),
    "wide, turned": text([[t, *row] for t, row in zip(LAYERS, LABELS, strict=True)], ",a,b,c,d"),
    "a row for each layer": written(np.savetxt, LABELS),
    "a column for each layer": text(LABELS.T),
    "one long column": text(LABELS.reshape(-1, 1)),
    "an array": written(np.save, LABELS),
    "JSON lists": json.dumps(LABELS.tolist()),
    "JSON records": json.dumps([{"name": u, "layer": t, "community": c} for u, t, c in LONG]),
    "JSON by layer": json.dumps({t: {u: c for u, s, c in LONG if s == t} for t in LAYERS}),
    "JSON by node": json.dumps({u: row for u, *row in WIDE}),
}


@pytest.mark.parametrize("kind", FORMS)
def test_ways_to_write_one_partition(kind, document, saved):
    assert read_partition(str(saved(FORMS[kind])), document).tolist() == LABELS.ravel().tolist()


@pytest.mark.parametrize("to", ["tsv", "csv", "layers", "nodes", None])
def test_what_is_exported_is_read_again(to, document, saved):
    given = with_given(document, LABELS.ravel().astype(np.int32), "it")
    labels = read_partition(str(saved(export(given, to=to) if to else encode(given))), document)
    assert labels.tolist() == LABELS.ravel().tolist()


@pytest.mark.parametrize(
    "content",
    ["a x\nb x\nc y\nd y\n", "name,community,age,size\na,x,1,1\nb,x,1,2\nc,y,1,1\nd,y,2,2"],
)
def test_one_label_for_each_node_holds_in_every_layer(content, document, saved):
    assert read_truth(str(saved(content)), document) == list("xxyy") * 3


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text(LONG[1:]), r"in each layer, but this has 1 missing name \('a in 2001'\)"),
        (text([*LONG, ("a", 2004, 0)]), r"1 unknown name \('a in 2004'\)"),
        (text([("a", 2001, "NA"), *LONG[1:]]), "line 1: 'a in 2001' has no community"),
        (text([row[:3] for row in WIDE]), "no column for each of the layers"),
        (text(WIDE, "name,early,middle,late"), "no column for each of the layers"),
    ],
    ids=range(5),
)
def test_a_fault_is_refused(content, words, document, saved):
    with pytest.raises(InputError, match=words):
        read_partition(str(saved(content)), document)


@pytest.mark.parametrize("labels", [LABELS.T + 1.0, LABELS.reshape(-1, 1) + 1.0])
def test_genlouvains_result_in_a_file_of_matlab(labels, document, saved):
    path = saved(written(savemat, {"S": labels, "Q": 0.4}))
    assert read_partition(str(path), document).tolist() == LABELS.ravel().tolist()
    path = saved(written(savemat, {"start": np.arange(12), "S": labels}))
    with pytest.raises(InputError, match="one of 'start', 'S' with FILE:VARIABLE"):
        read_partition(str(path), document)
    assert read_partition(f"{path}:S", document).tolist() == LABELS.ravel().tolist()
