"""Layers in tables: a column, a time, a layer beside each end, or the sheets of a workbook."""

import re

import numpy as np
import pytest
from scipy.io import savemat

from tests.formats.support import keywords, table
from tests.formats.support import written as saved_by
from tests.formats.tables.test_kinds import EDGES, text
from tests.formats.tables.test_tables import workbook

ROWS = [(k, u, v, u + k) for k in (1, 2, 3) for u, v in EDGES if u != k]
WEIGHTED = {(k - 1, str(u), str(v)): w for k, u, v, w in ROWS}
PLAIN = dict.fromkeys(WEIGHTED, 1)
COUPLINGS = [(u, k, u, k + 1, 2) for k in (1, 2) for u in range(1, 7)]


def layered(found):
    network = found.document.network
    rows = zip(network.layer, network.source, network.target, network.weight, strict=True)
    return {(k, *sorted((found.nodes[u], found.nodes[v]))): w for k, u, v, w in rows}


def written(form, top="", separator=" "):
    return text([form(*row) for row in ROWS], top, separator)


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        (written(lambda *row: row, "layer source target weight"), "", WEIGHTED),
        (written(lambda k, u, v, w: (u, v, k), "a b Layer"), "", PLAIN),
        (written(lambda k, u, v, w: (u, f"w{k}", v), "who wave whom"), "--layer wave", PLAIN),
        (written(lambda *row: row), "", WEIGHTED),
        (written(lambda *row: row), "--layer 1", WEIGHTED),
        (written(lambda *row: row), "--source 2 --target 3", WEIGHTED),
        (written(lambda k, u, v, w: (u, v, k, w)), "--layer 3", WEIGHTED),
        (written(lambda k, u, v, w: (u, v, w, k)), "--layer 4", WEIGHTED),
        (written(lambda k, u, v, w: (u, v, w, f"kind{k}")), "", WEIGHTED),
        (written(lambda k, u, v, w: (u, v, 2000 + k)), "", PLAIN),
        (written(lambda k, u, v, w: (u, k, v, k, w)), "", WEIGHTED),
        (written(lambda k, u, v, w: (k, u, k, v, w)), "", WEIGHTED),
        (written(lambda k, u, v, w: (u, k, v, k), "node1 layer1 node2 layer2"), "", PLAIN),
        (written(lambda k, u, v, w: (u, v, k, k), "from to layer_from layer_to"), "", PLAIN),
        (written(lambda k, u, v, w: (1000 * k + 20 * u, u, v, "A", "B")), "--window 1000", PLAIN),
        (written(lambda k, u, v, w: (u, v, f"2024-0{k}-1{u}")), "--window 1mo", PLAIN),
        (
            written(lambda k, u, v, w: (f"2024-01-0{k}T1{u}:00", u, v), "at a b"),
            "--window 1d",
            PLAIN,
        ),
        (written(lambda k, u, v, w: (f"2024-01-0{k}", f"1{u}:00", u, v)), "--window 1d", PLAIN),
        (written(lambda k, u, v, w: (u, k, v, k), "node layer node layer"), "", PLAIN),
        (written(lambda k, u, v, w: (u, k, v, k), "from here to there"), "", PLAIN),
        (written(lambda k, u, v, w: (u, v, k), "from to year"), "", PLAIN),
        (written(lambda *row: row, "# layer node node weight"), "", WEIGHTED),
        (written(lambda k, u, v, w: (u, v, w, 10 * k), "% sym positive"), "--window 10", WEIGHTED),
        (written(lambda k, u, v, w: (10 * k + u, u, v), "t i j"), "--window 10", PLAIN),
        (
            workbook(**{f"w{n}": [r[1:] for r in ROWS if r[0] == n] for n in (1, 2, 3)}),
            "",
            WEIGHTED,
        ),
    ],
    ids=range(25),
)
def test_ways_to_write_three_layers(content, options, edges, read):
    assert layered(read(content, layers="ordered", **keywords(options))) == edges


@pytest.mark.parametrize(
    "content",
    [
        written(lambda k, u, v, w: (u, v, k)),
        written(lambda k, u, v, w: (u, v, k, 1)),
        written(lambda k, u, v, w: (u, v, k, "x"), "from to wave place"),
    ],
    ids=range(3),
)
def test_a_column_that_is_not_plain_is_among_the_remedies(content, read, refusal):
    remedies = re.findall(r"--layer (?:\d|'\w+')", refusal(content, layers="ordered"))
    [remedy] = [remedy for remedy in remedies if remedy.endswith(("3", "'wave'"))]
    assert layered(read(content, layers="ordered", **keywords(remedy))) == PLAIN


def test_listed_couplings_are_used(read, refusal):
    content = written(lambda k, u, v, w: (u, k, v, k, w)) + text(COUPLINGS, "", " ")
    found = read(content, layers="ordered")
    assert (layered(found), found.document.problem.coupling) == (WEIGHTED, 2)
    assert "--layers" in refusal(content)
    few = text([(1, 1, 2, 1, 1), (3, 2, 4, 2, 1), *COUPLINGS], "", " ")
    assert "--source 1 --target 3" in refusal(few, layers="ordered")
    assert len(layered(read(few, layers="ordered", source="1", target="3"))) == 2


def test_without_the_option_a_line_names_it(read, refusal):
    assert read(written(lambda *row: row, "layer source target weight")).noted("--layers")
    assert read(written(lambda k, u, v, w: (u, k, v, k, w))).noted("--layers")
    assert read(written(lambda *row: row), source="2", target="3").noted("--layers")
    assert "--layers ordered, categorical or shared, with --layer 1" in refusal(
        written(lambda *row: row)
    )


@pytest.mark.parametrize("kind", [int, float])
def test_an_array_of_contacts_is_binned(kind, read):
    contacts = np.array([(100 * k + 7 * u, u, v, w) for k, u, v, w in ROWS], kind)
    for content in saved_by(np.save, contacts), saved_by(savemat, {"contacts": contacts}):
        assert layered(read(content, layers="ordered", layer="1", window="100")) == WEIGHTED
    content, chosen = saved_by(np.save, contacts[:, ::-1]), keywords("--source 2 --target 3")
    found = read(content, layers="ordered", layer="4", weight="1", window="100", **chosen)
    assert layered(found) == WEIGHTED


def test_the_public_layered_networks_have_their_counts(benchmarks, read):
    for row in table(benchmarks / "layers.tsv"):
        network = read(benchmarks / "layers" / row["file"], layers="ordered").document.network
        assert (len(network.nodes), len(network.layers)) == (int(row["nodes"]), int(row["count"]))
