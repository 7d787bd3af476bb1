"""Tables that would be misread as they stand. Each is refused, or gets a note that says why."""

import json
from itertools import combinations

import pytest

from tests.formats.tables.test_kinds import text

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
NODES = range(1, 7)
FRIENDS = {u: [f"p{v}" for v in NODES if (u, v) in EDGES or (v, u) in EDGES] for u in NODES}


def dyads(no, yes, top=""):
    return text(
        [(f"p{u}", f"p{v}", yes if (u, v) in EDGES else no) for u, v in combinations(NODES, 2)], top
    )


def matrix(no, yes):
    rows = [(f"p{u}", *(yes if f"p{v}" in FRIENDS[u] else no for v in NODES)) for u in NODES]
    return text(rows, ",p1,p2,p3,p4,p5,p6")


REFUSED = {
    "Y and N": (dyads("N", "Y", "a,b,knows"), "not which are linked"),
    "crosses": (dyads("", "x", "a,b,knows"), "not which are linked"),
    "T and F without headings": (dyads("F", "T"), "not which are linked"),
    "dots in a matrix": (matrix(".", 1), "write 0 where there is no edge"),
    "queries in a matrix": (matrix("?", 1), "'?' is not a number"),
    "a dot for a name": (text([*EDGES, (1, ".")]), "'.' for a missing name"),
    "names in one cell": (
        text([(f"p{u}", ";".join(each)) for u, each in FRIENDS.items()], "from,to"),
        "several nodes in one cell",
    ),
    "lists of pandas": (
        text([(f"p{u}", f'"{each}"') for u, each in FRIENDS.items()], "from,to"),
        "several nodes in one cell",
    ),
    "four rows in layers": ("1 1 2 1\n1 2 3 1\n2 1 2 1\n2 1 3 1\n", "with --layer 1"),
    "edges and links": (
        json.dumps(
            {
                "nodes": [1, 2, 3],
                "edges": [{"source": 1, "target": 2}],
                "links": [{"source": 1, "target": 3}],
            }
        ),
        "both 'edges' and 'links'",
    ),
}
NOTED = {
    "a word among numbers": (text([*EDGES, (1, "unknown")]), "'unknown' is read as one node"),
    "a code for a gap": (text([*EDGES, (1, -99)]), "'-99' is read as one node"),
    "leading zeros": (text([(u, f"0{v}") for u, v in EDGES]), "'02' and '2' are two nodes"),
    "decimal commas": (text([(u, f"{v},0") for u, v in EDGES], "", ";"), "'2,0' and '2' are two"),
    "layers that give no loop": ("1 3 4 1\n1 4 5 2\n2 3 5 1\n2 4 5 1\n2 5 6 1\n", "--layer"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_it_is_refused(kind, refusal):
    content, words = REFUSED[kind]
    assert words in refusal(content)


@pytest.mark.parametrize("kind", NOTED)
def test_it_gets_a_note(kind, read):
    content, words = NOTED[kind]
    assert read(content).noted(words)


def test_the_remedies_work(read):
    assert len(read(REFUSED["names in one cell"][0], target="to").edges) == 6
    found = read(REFUSED["four rows in layers"][0], layers="ordered", layer="1")
    assert found.layers == [("1", "1-2 2-3"), ("2", "1-2 1-3")]


@pytest.mark.parametrize("key", ["data", "properties", "attributes"])
def test_a_weight_that_json_nests_is_found(key, read):
    links = [{"source": u, "target": v, key: {"weight": u}} for u, v in EDGES]
    found = read(json.dumps({"nodes": [*NODES], "edges": [], "links": links}))
    assert found.edges == {(str(u), str(v)): u for u, v in EDGES}
